"""The settings of the view, of the layout, of the beams' patterns and of their targets."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from planner.antenna.settings import (
    ANTENNA,
    AntennaSettings,
    BeamSettings,
)
from planner.common import checks
from planner.common.errors import InputError
from planner.common.options import CheckedSettings, setting
from planner.settings.subjects import (
    LAYOUT,
    PATTERN,
    SATELLITE,
    TARGETS,
)

SIDES_DEG = {"east": 0.0, "north": 90.0, "west": 180.0, "south": 270.0}
MAX_BEAMS = 20_000
_DUAL = "polarisation='dual-circular'"


def place_deg(name: str, value: Any) -> tuple[float, float]:
    items = checks.split_items(value)
    if len(items) != 2:
        raise InputError(f"`{name}` is {value}; give LON,LAT, such as -60,-15 or 60W,15S.")
    return checks.longitude_deg(name, items[0]), checks.latitude_deg(name, items[1])


def _sides(name: str, value: Any) -> tuple[str, ...]:
    items = checks.split_items(value)
    if not 1 <= len(items) <= 4:
        raise InputError(f"`{name}` is {value}; give one to four sides, such as east,west.")
    return tuple(checks.choice(name, item, tuple(SIDES_DEG)) for item in items)


@dataclass(frozen=True, kw_only=True)
class ViewSettings(CheckedSettings):
    """Where the satellite stands, and how it points."""

    # fmt: off
    sat_lon_deg: float | str | None = setting(
        SATELLITE, "Orbital slot", "LON", "The orbital slot: -60, 60W or 300.",
        default_help="over the area", check=checks.longitude_deg,
    )
    pointing_error_deg: float = setting(
        SATELLITE, "Pointing error (°)", "DEG", "The area is grown by this angle.",
        default=0.05, limits=(0, 2),
    )
    min_elevation_deg: float = setting(
        SATELLITE, "Least elevation (°)", "DEG", "Ground that sees the satellite lower is clipped.",
        default=5.0, limits=(0, 89),
    )
    boresight: Sequence[float] | str | None = setting(
        ANTENNA, "Boresight (lon, lat)", "LON,LAT", "Where the antenna points.",
        default_help="the middle of the beams", check=place_deg,
    )
    # fmt: on


@dataclass(frozen=True, kw_only=True)
class LayoutSettings(ViewSettings, BeamSettings):
    """How beams of one size are laid out."""

    # fmt: off
    layout: str = setting(
        LAYOUT, "Layout", "", "Keep the beams on a lattice, or let them move to save some.",
        default="lattice", choices=("lattice", "free"), needs="layout='free'",
    )
    min_spacing: float = setting(
        LAYOUT, "Least spacing (0.5 to 1)", "SHARE",
        "With free: beams of one aperture or cell keep this share of the lattice's distance.",
        default=0.95, limits=(0.5, 1), needs="layout='free'",
    )
    search: str = setting(
        LAYOUT, "Search", "", "Turn and shift the lattice for the fewest beams, or only centre it.",
        default="best", choices=("best", "none"),
    )
    coverage: float = setting(
        LAYOUT, "Coverage (0 to 1)", "SHARE", "Use fewer beams, and cover only this share.",
        default=1.0, limits=(0.01, 1),
    )
    coverage_of: str = setting(
        LAYOUT, "Coverage of", "", "What the coverage is a share of.",
        default="area", choices=("area", "demand"), needs="coverage_of='demand'",
    )
    # fmt: on


@dataclass(frozen=True, kw_only=True)
class PatternSettings(ViewSettings, AntennaSettings):
    """How the beams' patterns are worked out."""

    # fmt: off
    pattern: str = setting(
        PATTERN, "Pattern", "", "The paper's Gaussian model, or physical optics.",
        default="gaussian", choices=("gaussian", "po"),
    )
    polarisation: str = setting(
        PATTERN, "Polarisation", "KIND",
        "single; or dual-linear or dual-circular, for two sub-bands in two polarisations.",
        default="single", choices=("single", "dual-linear", "dual-circular"), needs=_DUAL,
    )
    xpd_db: float = setting(
        PATTERN, "Cross-polar discrimination (dB)", "DB",
        "Cross-polar discrimination of the feed and the terminal together.",
        default=25.0, limits=(0, 100), needs=_DUAL,
    )
    offset_sides: Sequence[str] | str = setting(
        PATTERN, "Offset sides", "SIDES", "The sides to which the reflectors are offset, in turn.",
        default=("east", "west"), check=_sides,
    )
    # fmt: on

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.pattern == "po" and self.optics == "lens":
            raise InputError(
                "`pattern='po'` solves a reflector, not a lens. "
                "Use `optics='reflector'`, or `pattern='gaussian'`."
            )

    def offset_directions_deg(self, apertures: int) -> list[float]:
        """The side of each aperture's reflector, anticlockwise from east."""
        sides = self.offset_sides
        return [SIDES_DEG[sides[aperture % len(sides)]] for aperture in range(apertures)]


@dataclass(frozen=True, kw_only=True)
class TargetSettings(CheckedSettings):
    """What every beam must reach."""

    # fmt: off
    min_eoc_dbi: float | None = setting(
        TARGETS, "Least edge directivity (dBi)", "DBI", "Target for every beam's edge directivity.",
        limits=(0, 100),
    )
    min_ci_db: float | None = setting(
        TARGETS, "Least C/I (dB)", "DB", "Target for every beam's C/I.", limits=(-20, 100)
    )
    with_pointing: bool = setting(
        TARGETS, "Targets with pointing error", "",
        "Apply the targets to each rim grown by the pointing error.",
        default=False, needs="with_pointing",
    )
    # fmt: on
