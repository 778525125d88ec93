"""What the antenna needs to know of a user's horn: taper, directivity and phase centre."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from planner.antenna.horn.harmonics import Fields
from planner.common.caching import cached_property
from planner.common.directions import Floats, Values
from planner.common.errors import InputError
from planner.common.remarks import Remarks

LEAST_TAPER_DB = 0.1
_TAPER_NODES = 7201
_PHASE_NODES = 400
_SEARCH_TURNS = np.linspace(-24, 24, 385)  # of phase, between the horn's axis and the rim


def spline(places: Floats, values: Any) -> Any:
    """The cubic spline along the first axis. SciPy's module is slow to load, and seldom needed."""
    from scipy.interpolate import CubicSpline

    return CubicSpline(places, values)


def radiated_power(theta_deg: Floats, harmonics: Fields) -> float:
    """The mean of |E|² over the sphere. Nothing is radiated beyond the last angle."""
    theta_rad = np.radians(theta_deg)
    power = np.sum(abs(harmonics) ** 2, axis=(1, 2))
    # The power is even in θ. Its mirror image keeps a coarse spline true at the axis.
    both_rad, both = np.r_[-theta_rad[:0:-1], theta_rad], np.r_[power[:0:-1], power]
    fine_rad = np.linspace(0, theta_rad[-1], 4 * len(theta_rad) - 3)
    density = spline(both_rad, both)(fine_rad) * np.sin(fine_rad)
    return float(spline(fine_rad, density).integrate(0, theta_rad[-1])) / 2


@dataclass(frozen=True, eq=False)
class FeedPattern:
    """A horn's far field, with its phase about the origin of its file."""

    name: str
    theta_deg: Floats
    """Evenly spaced from 0."""
    pair: Fields
    """The harmonics of the horn polarised along x, and along y: (2, θ, orders, 2)."""
    remarks: Remarks
    source: dict[str, Any]
    """The scenario key that names the file."""
    hand: int = 0
    """Of the file's own horn: 0 if it is linear, 1 for x + jy, or -1 for x - jy."""

    @cached_property
    def directivity_dbi(self) -> float:
        """On the axis."""
        on_axis = np.sum(abs(self._own[0]) ** 2)
        return float(10 * np.log10(on_axis / radiated_power(self.theta_deg, self._own)))

    @property
    def least_diameter_wl(self) -> float:
        """Of the evenly lit round aperture that has this directivity."""
        return float(10 ** (self.directivity_dbi / 20) / np.pi)

    def taper_db(self, half_angle_deg: Values) -> Floats:
        """The drop from the axis to the co-polar power at this angle, averaged over φ."""
        return np.maximum(np.interp(half_angle_deg, *self._drops_db), LEAST_TAPER_DB)

    def require_rim(self, half_angle_deg: float) -> None:
        """The pattern must reach a rim at this angle, and be lower there than on the axis."""
        self.require_reach(half_angle_deg, "the feed")
        if self.taper_db(half_angle_deg) <= LEAST_TAPER_DB:
            raise InputError(
                f"{self.name} is about as strong at the rim, {half_angle_deg:.1f}° from its axis, "
                f"as on the axis. The model needs a taper above {LEAST_TAPER_DB:g} dB; use a "
                "smaller `f_over_d` or a narrower pattern."
            )

    def require_reach(self, rim_deg: float, seen_by: str) -> None:
        if rim_deg > self.theta_deg[-1]:
            raise InputError(
                f"{self.name} stops at θ = {self.theta_deg[-1]:g}°, short of the rim, which "
                f"{seen_by} sees {rim_deg:.1f}° from its axis. Give the pattern of the horn alone, "
                "out to 90° or more."
            )

    def phase_centre_wl(self, half_angle_deg: float) -> float:
        """How far in front of the file's origin the point lies that is best put on the focus.

        It gives a paraboloid of this half angle its highest directivity.
        """
        theta_rad = np.radians(half_angle_deg) * (np.arange(_PHASE_NODES) + 0.5) / _PHASE_NODES
        mean_field = self._co_polar[:, self.pair.shape[2] // 2]
        lit = spline(np.radians(self.theta_deg), mean_field)(theta_rad) * np.tan(theta_rad / 2)
        sag = 1 - np.cos(theta_rad)
        tried_wl = _SEARCH_TURNS / sag[-1]
        for _ in range(4):
            best_wl = tried_wl[abs(np.exp(2j * np.pi * np.outer(tried_wl, sag)) @ lit).argmax()]
            tried_wl = best_wl + (tried_wl[1] - tried_wl[0]) * np.linspace(-1, 1, 41)
        return float(best_wl)

    def pair_about(self, centre_wl: float, theta_deg: Floats) -> Fields:
        """`pair` at other angles, with its phase about a point on the axis."""
        sag = 1 - np.cos(np.radians(self.theta_deg))
        moved = self.pair * np.exp(2j * np.pi * centre_wl * sag)[:, None, None]
        return np.swapaxes(spline(self.theta_deg, np.swapaxes(moved, 0, 1))(theta_deg), 0, 1)

    @cached_property
    def _own(self) -> Fields:
        """The file's own horn. In a circular horn's `pair`, its two hands are added together."""
        return self.pair[0] + 1j * self.hand * self.pair[1]

    @cached_property
    def _co_polar(self) -> Fields:
        return self._own @ np.array([1, -1j * self.hand])

    @cached_property
    def _drops_db(self) -> tuple[Floats, Floats]:
        power = np.sum(abs(self._co_polar) ** 2, axis=1)
        theta_deg = np.linspace(0, self.theta_deg[-1], _TAPER_NODES)
        finer = spline(self.theta_deg, power / power[0])(theta_deg)
        return theta_deg, -10 * np.log10(np.maximum(finer, 1e-10))
