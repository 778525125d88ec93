"""A shaped reflector: a grid of heights, and the smooth bumps on a paraboloid that make one."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import BSpline, RectBivariateSpline

from planner.antenna.po.reflector import Reflector
from planner.common.caching import cached_property
from planner.common.directions import Floats

DECIMALS = 6  # of a wavelength, as the grid is written

_BEYOND_RIM = 1.01  # the grid's half width over the rim's radius
_NODES_PER_SPAN = 4
_LEAST_NODES = 64
_PROBES_ACROSS = 25
_SAMPLES_PER_NODE = 2


@dataclass(frozen=True, eq=False)
class ShapedReflector(Reflector):
    """The cubic spline through a grid of heights, within the rim of the starting paraboloid."""

    x_wl: Floats
    y_wl: Floats
    z_wl: Floats
    """As (x, y)."""

    __eq__, __hash__ = object.__eq__, object.__hash__  # a paraboloid's would ignore the heights

    @cached_property
    def _spline(self) -> RectBivariateSpline:
        return RectBivariateSpline(self.x_wl, self.y_wl, self.z_wl)

    def points_wl(self, x_wl: Floats, y_wl: Floats) -> Floats:
        return np.stack([x_wl, y_wl, self._spline.ev(x_wl, y_wl)], axis=-1)

    def slopes(self, points_wl: Floats) -> Floats:
        x_wl, y_wl = points_wl[..., 0], points_wl[..., 1]
        along = self._spline.ev(x_wl, y_wl, dx=1), self._spline.ev(x_wl, y_wl, dy=1)
        return np.stack(along, axis=-1)

    @cached_property
    def probes_wl(self) -> Floats:
        """Points all over the dish, since its rays may take their extremes anywhere."""
        return self.points_wl(*self._sample(_PROBES_ACROSS))

    @cached_property
    def departure_wl(self) -> Floats:
        """The grid's heights above the paraboloid, along z."""
        x_wl, y_wl = np.meshgrid(self.x_wl, self.y_wl, indexing="ij")
        return self.z_wl - super().points_wl(x_wl, y_wl)[..., 2]

    @cached_property
    def departure_range_wl(self) -> tuple[float, float]:
        """The least and the greatest height above the paraboloid, within the rim."""
        x_wl, y_wl = self._sample(_SAMPLES_PER_NODE * len(self.x_wl))
        above_wl = self._spline.ev(x_wl, y_wl) - super().points_wl(x_wl, y_wl)[:, 2]
        return float(above_wl.min()), float(above_wl.max())

    @cached_property
    def least_radius_wl(self) -> float:
        """The least principal radius of curvature within the rim."""
        at_wl = self._sample(_SAMPLES_PER_NODE * len(self.x_wl) - 1)  # these include the knots
        orders = ((1, 0), (0, 1), (2, 0), (1, 1), (0, 2))
        p, q, r, s, t = (self._spline.ev(*at_wl, dx=dx, dy=dy) for dx, dy in orders)
        stretch = 1 + p**2 + q**2
        gaussian = (r * t - s**2) / stretch**2
        mean = ((1 + q**2) * r - 2 * p * q * s + (1 + p**2) * t) / (2 * stretch**1.5)
        return float(1 / (abs(mean) + np.sqrt(np.maximum(mean**2 - gaussian, 0))).max())

    def _sample(self, across: int) -> tuple[Floats, Floats]:
        """x and y of a square grid within the rim, and of the rim itself."""
        line_wl = np.linspace(self.y_wl[0], self.y_wl[-1], across)
        grid_wl = (line_wl + 1j * line_wl[:, None]).ravel()
        rim_wl = self.radius_wl * np.exp(2j * np.pi * np.arange(4 * across) / (4 * across))
        places_wl = np.r_[grid_wl[abs(grid_wl) < self.radius_wl], rim_wl]
        return self.centre_x_wl + places_wl.real, places_wl.imag


@dataclass(frozen=True, eq=False)
class Bumps:
    """Cubic B-splines on a square about the rim. Their heights are a matrix, as (x, y)."""

    paraboloid: Reflector
    spans: int
    """Between the knots, along each side."""

    @property
    def half_width_wl(self) -> float:
        return _BEYOND_RIM * self.paraboloid.radius_wl

    @property
    def span_wl(self) -> float:
        return 2 * self.half_width_wl / self.spans

    @cached_property
    def centres_wl(self) -> Floats:
        """Of the bumps along one side, from the middle of the dish."""
        return self.span_wl * np.arange(-1, self.spans + 2) - self.half_width_wl

    @cached_property
    def at_middle(self) -> Floats:
        """Each bump's share in the height at the middle of the dish."""
        return np.outer(*self.basis(np.zeros(2)))

    @cached_property
    def at_knots(self) -> list[Floats]:
        """`basis` at the knots, with its first and its second derivative."""
        return [self.basis(self.centres_wl[1:-1], derivative) for derivative in range(3)]

    def basis(self, line_wl: Floats, derivative: int = 0) -> Floats:
        """Each bump along one side, at these distances from the middle: (places, bumps)."""
        knots_wl = self.span_wl * np.arange(-3, self.spans + 4) - self.half_width_wl
        return BSpline(knots_wl, np.eye(self.spans + 3), 3)(line_wl, derivative)

    def reflector(self, heights_wl: Floats) -> ShapedReflector:
        """The paraboloid with these bumps. Each knot is a node, so the grid loses nothing."""
        per_span = max(_NODES_PER_SPAN, -(-_LEAST_NODES // self.spans))
        line_wl = self.half_width_wl * np.linspace(-1, 1, per_span * self.spans + 1)
        paraboloid, basis = self.paraboloid, self.basis(line_wl)
        x_wl, y_wl = ((middle + line_wl).round(DECIMALS) for middle in (paraboloid.centre_x_wl, 0))
        z_wl = paraboloid.points_wl(*np.meshgrid(x_wl, y_wl, indexing="ij"))[..., 2]
        z_wl = (z_wl + basis @ heights_wl @ basis.T).round(DECIMALS)
        return ShapedReflector(
            paraboloid.aperture, paraboloid.offset_direction_deg, x_wl, y_wl, z_wl
        )
