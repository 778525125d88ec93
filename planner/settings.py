"""All that a user may say of a plan, checked once. Loads no numerical library."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

from planner import checks
from planner.antenna.settings import AntennaSettings, key_of
from planner.errors import InputError

SEARCHES = ("best", "none")
PATTERNS = ("gaussian", "po")
SIDES_DEG = {"east": 0.0, "north": 90.0, "west": 180.0, "south": 270.0}
MAX_BEAMS = 20_000


@dataclass(frozen=True, kw_only=True)
class Settings(AntennaSettings):
    """The settings of a plan, named as the flags are. None asks for the default in the comment."""

    sat_lon_deg: float | str | None = None  # over the area
    pointing_error_deg: float = 0.05
    min_elevation_deg: float = 5.0
    boresight: Sequence[float] | str | None = None  # (lon, lat); the middle of the beams
    search: str = "best"
    coverage: float = 1.0
    pattern: str = "gaussian"
    offset_sides: Sequence[str] | str = ("east", "west")  # taken by the apertures in turn
    min_eoc_dbi: float | None = None  # no target
    min_ci_db: float | None = None  # no target

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check("sat_lon_deg", checks.longitude_deg)
        self._check("pointing_error_deg", checks.number, 0, 2)
        self._check("min_elevation_deg", checks.number, 0, 89)
        self._check("boresight", _place_deg)
        self._check("search", checks.choice, SEARCHES)
        self._check("coverage", checks.number, 0.01, 1)
        self._check("pattern", checks.choice, PATTERNS)
        self._check("offset_sides", _sides)
        self._check("min_eoc_dbi", checks.number, 0, 100)
        self._check("min_ci_db", checks.number, -20, 100)
        if self.pattern == "po" and self.optics == "lens":
            raise InputError(
                "--pattern po solves a reflector, not a lens. "
                "Use --optics reflector, or --pattern gaussian."
            )

    def offset_directions_deg(self, apertures: int) -> list[float]:
        """The side of each aperture's reflector, anticlockwise from east."""
        sides = self.offset_sides
        return [SIDES_DEG[sides[aperture % len(sides)]] for aperture in range(apertures)]

    def scenario_keys(self) -> dict[str, Any]:
        """The settings as a scenario file spells them."""
        values = {key_of(field.name): getattr(self, field.name) for field in fields(self)}
        return {key: value for key, value in values.items() if value is not None}


def items_of(value: Any) -> list[Any]:
    """A list, from a list or from text with commas."""
    if isinstance(value, str):
        return [item for item in re.split(r"\s*[,;]\s*", value.strip()) if item]
    try:
        return list(value)
    except TypeError:
        return [value]


def _place_deg(flag: str, value: Any) -> tuple[float, float]:
    items = items_of(value)
    if len(items) != 2:
        raise InputError(f"{flag} is {value}; give LON,LAT, such as -60,-15 or 60W,15S.")
    return checks.longitude_deg(flag, items[0]), checks.latitude_deg(flag, items[1])


def _sides(flag: str, value: Any) -> tuple[str, ...]:
    items = items_of(value)
    if not 1 <= len(items) <= 4:
        raise InputError(f"{flag} is {value}; give one to four sides, such as east,west.")
    return tuple(checks.choice(flag, item, tuple(SIDES_DEG)) for item in items)
