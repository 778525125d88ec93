"""The offset paraboloid in its own coordinates, and the points at which it is sampled.

Lengths are in wavelengths from the vertex. z is the paraboloid's axis, toward the Earth, with the
focus at (0, 0, F); x points to the reflector's centre; y is turned from x as north is from east.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.special import roots_legendre

from planner.antenna.design import Aperture
from planner.common.caching import cached_property
from planner.common.directions import Floats, Ints

AXIS = np.array([0.0, 0.0, 1.0])


@dataclass(frozen=True, eq=False)
class Surface:
    """Quadrature points in rows of equal x, mirrored in x and y, and their projected areas."""

    points_wl: Floats
    areas_wl2: Floats
    row_starts: Ints

    @cached_property
    def rows(self) -> list[slice]:
        return list(map(slice, self.row_starts, [*self.row_starts[1:], len(self)]))

    def __len__(self) -> int:
        return len(self.areas_wl2)


@dataclass(frozen=True)
class Reflector:
    """A reflector whose centre lies toward `offset_direction_deg` (0 is east, 90 is north)."""

    aperture: Aperture
    offset_direction_deg: float

    @cached_property
    def axes(self) -> Floats:
        """Rows x, y and z in the boresight's frame (east, north, boresight)."""
        turn_rad = math.radians(self.offset_direction_deg)
        cos, sin = math.cos(turn_rad), math.sin(turn_rad)
        return np.array([[cos, sin, 0], [-sin, cos, 0], AXIS])

    @property
    def radius_wl(self) -> float:
        return self.aperture.diameter_wl / 2

    @property
    def centre_x_wl(self) -> float:
        return self.aperture.clearance_wl + self.radius_wl

    @property
    def rim_slope(self) -> float:
        """dz/dx of the plane that holds the rim."""
        return self.centre_x_wl / (2 * self.aperture.focal_length_wl)

    @property
    def half_depth_wl(self) -> float:
        """Half the distance along z from the rim's plane to the middle of the dish."""
        return self.radius_wl**2 / (8 * self.aperture.focal_length_wl)

    @cached_property
    def phase_centre_wl(self) -> Floats:
        """The origin of far-field phase: half way from the middle of the dish to the rim plane."""
        return self.points_wl(np.array(self.centre_x_wl), np.array(0.0)) + self.half_depth_wl * AXIS

    @cached_property
    def probes_wl(self) -> Floats:
        """Points of the rim and the centre, where rays and phase slopes take their extremes."""
        turn_rad = np.linspace(0, 2 * np.pi, 16, endpoint=False)
        x, y = np.append(np.cos(turn_rad), 0), np.append(np.sin(turn_rad), 0)
        return self.points_wl(self.centre_x_wl + self.radius_wl * x, self.radius_wl * y)

    def points_wl(self, x_wl: Floats, y_wl: Floats) -> Floats:
        z_wl = (x_wl**2 + y_wl**2) / (4 * self.aperture.focal_length_wl)
        return np.stack([x_wl, y_wl, z_wl], axis=-1)

    def slopes(self, points_wl: Floats) -> Floats:
        """dz/dx and dz/dy along the last axis."""
        return points_wl[..., :2] / (2 * self.aperture.focal_length_wl)

    def path_slopes(self, rays: Floats) -> Floats:
        """Path gained for each step in x and y by rays (..., 1 or probes, 3), at each probe."""
        return rays[..., :2] + rays[..., 2:] * self.slopes(self.probes_wl)

    def co_polar(self, directions: Floats) -> Floats:
        """Ludwig's third co-polar vectors: east on the boresight, whatever the offset side."""
        return _ludwig_3(directions, self.axes[:, 0])

    def cross_polar(self, directions: Floats) -> Floats:
        """Ludwig's third cross-polar vectors: north on the boresight."""
        return _ludwig_3(directions, self.axes[:, 1])

    def surface(self, degree: float, chord_degree: float) -> Surface:
        """Gauss points that integrate polynomials of `degree` over the aperture.

        Rows stand at Gauss-Chebyshev nodes and hold Gauss-Legendre nodes. Of the degree,
        `chord_degree` is oscillation, of which a shorter row sees less.
        """
        count = math.ceil((degree + 1) / 2)
        turn_rad = np.pi * (np.arange(count) - (count - 1) / 2) / (count + 1)
        x, y, areas = [], [], []
        for row_x, chord in zip(np.sin(turn_rad), np.cos(abs(turn_rad)), strict=True):
            nodes, weights = _legendre(math.ceil((degree - (1 - chord) * chord_degree + 1) / 2))
            x.append(np.full(len(nodes), row_x))
            y.append(chord * nodes)
            areas.append(np.pi / (count + 1) * chord**2 * weights)
        x_wl, y_wl = self.radius_wl * np.concatenate(x), self.radius_wl * np.concatenate(y)
        return Surface(
            points_wl=self.points_wl(self.centre_x_wl + x_wl, y_wl),
            areas_wl2=self.radius_wl**2 * np.concatenate(areas),
            row_starts=np.cumsum([0, *map(len, x[:-1])]),
        )


def from_uv(uv: Floats) -> Floats:
    """Forward unit vectors from their first two components."""
    return np.concatenate([uv, np.sqrt(1 - np.sum(uv**2, axis=-1, keepdims=True))], axis=-1)


def _ludwig_3(directions: Floats, on_axis: Floats) -> Floats:
    along = (directions @ on_axis) / np.maximum(1 + directions[..., 2], 1e-12)
    return on_axis - along[..., None] * (directions + AXIS)


@cache
def _legendre(count: int) -> tuple[Floats, Floats]:
    return roots_legendre(count)
