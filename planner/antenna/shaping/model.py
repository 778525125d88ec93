"""A quick model of the field at the stations, for surfaces near one that is known.

The currents of the known surface are held on a square grid, and a change of height only turns
their phase. A point lies at (x, y, s x + t), where s is the slope of the rim's plane, so its path
toward (u, v, w) is (u + s w) x + v y + w t. The first two terms separate, so two small matrices
give the field on a grid of tilts, and cubic B-splines carry it to the stations. w is nearly the
same for all stations, and a short series in its variation gives the third term.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.interpolate import BSpline
from scipy.sparse import csr_array

from planner.antenna.po.feeds import Feeds, Phasors, currents, phasors
from planner.antenna.po.interpolation import OVERSAMPLING
from planner.antenna.po.reflector import Surface
from planner.antenna.shaping.surface import Bumps
from planner.common.directions import Floats, Ints

_POINTS_PER_SPAN = 3
_LEAST_POINTS = 36
_SERIES_TOLERANCE = 3e-3


class QuickModel:
    """The co-polar field at the stations, with its gradient by the heights of the bumps."""

    def __init__(self, bumps: Bumps, heights_wl: Floats, feed: Feeds, stations: Floats) -> None:
        reflector, self._known_wl = bumps.reflector(heights_wl), heights_wl
        line_wl, areas_wl2 = _cut_aperture(bumps)
        self._basis = bumps.basis(line_wl).astype(np.float32)
        x_wl, y_wl = np.meshgrid(reflector.centre_x_wl + line_wl, line_wl, indexing="ij")
        points_wl = reflector.points_wl(x_wl.ravel(), y_wl.ravel())
        sources = currents(reflector, Surface(points_wl, areas_wl2.ravel(), np.zeros(1, int)), feed)

        u, v, w = stations.T
        middle_w, slope = (w.min() + w.max()) / 2, reflector.rim_slope
        from_centre_wl = points_wl - reflector.phase_centre_wl
        depth_wl = from_centre_wl[:, 2] - slope * from_centre_wl[:, 0]
        along_x, _, along_z = sources[..., 0].T * phasors(middle_w * depth_wl)
        co_polar = reflector.co_polar(stations)
        terms = [(along_z, co_polar[:, 2])]
        widest_rad = np.pi * np.ptp(w) * abs(depth_wl[areas_wl2.ravel() > 0]).max()
        for order in range(_count_terms(widest_rad)):
            of_station = (2j * np.pi * (w - middle_w)) ** order / math.factorial(order)
            terms.append((along_x * depth_wl**order, co_polar[:, 0] * of_station))
        of_points, of_stations = (np.array(each, np.complex64) for each in zip(*terms, strict=True))

        self._sources = of_points.reshape(-1, *x_wl.shape)
        turn_rad = 2 * np.pi * (middle_w - feed.rays_to(points_wl)[0, :, 2])
        self._rad_per_wl = turn_rad.reshape(x_wl.shape).astype(np.float32)
        self._of_stations = np.ascontiguousarray(of_stations.T)
        step = 1 / (OVERSAMPLING * reflector.aperture.diameter_wl)
        self._to_rows, rows, by_row = _grid_axis(u + slope * w, line_wl, step)
        self._to_columns, columns, by_column = _grid_axis(v, line_wl, step)
        nodes = rows[:, :, None] * len(self._to_columns) + columns[:, None]
        weights = (by_row[:, :, None] * by_column[:, None]).astype(np.float32)
        self._to_stations = csr_array(
            (weights.ravel(), nodes.ravel(), nodes[0].size * np.arange(len(stations) + 1)),
            shape=(len(stations), len(self._to_rows) * len(self._to_columns)),
        )
        self._from_stations = self._to_stations.T
        self._missing = np.zeros(len(stations), np.complex64)

    def match(self, true_fields: Phasors) -> None:
        """From now on, add what the model lacks of the known surface's true fields."""
        self._missing += true_fields - self.radiate(self._known_wl)[0]

    def radiate(self, heights_wl: Floats) -> tuple[Phasors, Callable[[Phasors], Floats]]:
        """The field E at each station, and the gradient of Re Σ a E for any factors a."""
        change_wl = self._basis @ (heights_wl - self._known_wl).astype(np.float32) @ self._basis.T
        turn_rad = self._rad_per_wl * change_wl
        turns = np.empty(turn_rad.shape, np.complex64)
        turns.real, turns.imag = np.cos(turn_rad), np.sin(turn_rad)
        sources = self._sources * turns
        on_grid = self._to_rows @ sources @ self._to_columns.T
        terms = _apply(self._to_stations, on_grid.reshape(len(sources), -1).T)
        fields = np.einsum("st,st->s", terms, self._of_stations) + self._missing

        def gradient(factors: Phasors) -> Floats:
            back = _apply(self._from_stations, factors[:, None] * self._of_stations)
            back = np.ascontiguousarray(back.T).reshape(on_grid.shape)
            kernels = self._to_rows.T @ back @ self._to_columns
            by_point = -(kernels * sources).imag.sum(axis=0) * self._rad_per_wl
            return (self._basis.T @ by_point @ self._basis).astype(float)

        return fields, gradient


def _cut_aperture(bumps: Bumps) -> tuple[Floats, Floats]:
    """The middles of square cells along one side, and each cell's area within the rim."""
    count, radius_wl = (
        max(_POINTS_PER_SPAN * bumps.spans, _LEAST_POINTS),
        bumps.paraboloid.radius_wl,
    )
    step_wl = 2 * radius_wl / count
    line_wl = step_wl * (np.arange(count) + 0.5) - radius_wl
    inside_wl = radius_wl - np.hypot(line_wl, line_wl[:, None])
    return line_wl, step_wl**2 * np.clip(0.5 + inside_wl / step_wl, 0, 1)


def _count_terms(phase_rad: float) -> int:
    """Of the Taylor series of exp(j phase)."""
    count = 1
    while phase_rad**count / math.factorial(count) > _SERIES_TOLERANCE:
        count += 1
    return count


def _grid_axis(tilts: Floats, line_wl: Floats, step: float) -> tuple[Phasors, Ints, Floats]:
    """The kernel from the points to a line of nodes, and each tilt's four nodes and weights.

    A B-spline tapers the aperture as sinc⁴, so the kernel undoes that beforehand.
    """
    places = (tilts - tilts.min()) / step + 1
    count = int(places.max()) + 3
    splines = BSpline.design_matrix(places, np.arange(-2.0, count + 2), 3)
    kernel = phasors(np.outer(tilts.min() + step * np.arange(-1, count - 1), line_wl))
    kernel /= np.sinc(step * line_wl) ** 4
    return kernel, splines.indices.reshape(-1, 4), splines.data.reshape(-1, 4)


def _apply(real_matrix: csr_array, columns: Phasors) -> Phasors:
    parts = np.ascontiguousarray(columns, np.complex64).view(np.float32)
    return (real_matrix @ parts).view(np.complex64)
