"""Where a sizing may look."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from planner.antenna.settings import (
    APERTURES,
    DIAMETER_RANGE_WL,
    F_OVER_D_RANGE,
    Length,
    parse_length,
    to_wavelengths,
)
from planner.common import checks
from planner.common.errors import InputError
from planner.common.options import CheckedSettings, setting
from planner.settings.beams import MAX_BEAMS
from planner.settings.subjects import (
    LIMITS,
)


def _aperture_counts(name: str, value: Any) -> tuple[int, ...]:
    counts = {checks.choice(name, count, APERTURES) for count in checks.split_items(value)}
    if not counts:
        raise InputError(f"`{name}` is empty; choose from 1, 3, 4.")
    return tuple(sorted(counts))


@dataclass(frozen=True, kw_only=True)
class Limits(CheckedSettings):
    """Where `size_antenna` may look. None sets no limit beyond the model's own range.

    Args:
        max_diameter: The largest aperture, in metres or as text with a unit.
        max_f_over_d: The longest focal length, over the diameter.
        max_beams: The most beams.
        apertures: The numbers of apertures to compare.
        f_over_d: Fixes F/D.

    >>> Limits(max_diameter="80in", apertures=4).apertures
    (4,)
    """

    # fmt: off
    max_diameter: Length | None = setting(
        LIMITS, "Largest diameter (m)", "LENGTH", "The largest aperture: 2 (metres), 80in or 130wl."
    )
    max_f_over_d: float = setting(
        LIMITS, "Largest F/D", "RATIO", "The longest focal length, over the diameter.",
        default=2.0, limits=(F_OVER_D_RANGE[0], 10),
    )
    max_beams: int | None = setting(
        LIMITS, "Most beams", "COUNT", "The most beams.",
        check=partial(checks.whole, low=1, high=MAX_BEAMS),
    )
    apertures: Sequence[int] | int = setting(
        LIMITS, "Apertures to compare", "LIST", "The numbers of apertures to compare.",
        default=(3, 4), check=_aperture_counts,
    )
    f_over_d: float | None = setting(LIMITS, "Fixed F/D", "RATIO", "Fix F/D.")
    # fmt: on

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.max_diameter is not None:
            parse_length("max_diameter", self.max_diameter)
        if self.f_over_d is not None:
            in_range = (F_OVER_D_RANGE[0], self.highest_f_over_d)
            object.__setattr__(
                self, "f_over_d", checks.number("f_over_d", self.f_over_d, *in_range)
            )

    @property
    def highest_f_over_d(self) -> float:
        return min(self.max_f_over_d, F_OVER_D_RANGE[1])

    def max_diameter_wl(self, wavelength_m: float) -> float:
        if self.max_diameter is None:
            return DIAMETER_RANGE_WL[1]
        return to_wavelengths("max_diameter", self.max_diameter, wavelength_m, *DIAMETER_RANGE_WL)
