"""A quick model of the field at the stations, for surfaces near one that is known.

The currents of the known surface are held on a square grid, and a change of height only turns
their phase. A point lies at (x, y, s x + t), where s is the slope of the rim's plane, so its path
toward (u, v, w) is (u + s w) x + v y + w t. The first two terms separate into two small matrices.
w is nearly the same for all stations, and a short series in its variation gives the third.
"""

import math
from collections.abc import Callable

import numpy as np

from planner.antenna.po.feeds import Feeds, Phasors, currents, phasors
from planner.antenna.po.reflector import Surface
from planner.antenna.shaping.surface import Bumps
from planner.common.directions import Floats

_POINTS_PER_SPAN = 3
_LEAST_POINTS = 36
_SERIES_TOLERANCE = 3e-3
_RANK_TOLERANCE = 3e-4


class QuickModel:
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
        in_x, self._x_modes = _factor(phasors(np.outer(u + slope * w, line_wl)))
        self._in_y, self._y_modes = _factor(phasors(np.outer(v, line_wl)))
        self._in_x = (of_stations.T[..., None] * in_x[:, None]).reshape(len(stations), -1)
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
        modes = self._x_modes @ sources @ self._y_modes.T
        rows = self._in_x @ modes.reshape(-1, modes.shape[-1])
        fields = np.einsum("sm,sm->s", rows, self._in_y) + self._missing

        def gradient(factors: Phasors) -> Floats:
            back = self._in_x.T @ (factors.astype(np.complex64)[:, None] * self._in_y)
            kernels = self._x_modes.T @ back.reshape(modes.shape) @ self._y_modes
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


def _factor(kernel: Phasors) -> tuple[Phasors, Phasors]:
    """(stations, points) as (stations, modes) by (modes, points). The modes are few."""
    exact = kernel.astype(complex)
    powers, vectors = np.linalg.eigh(exact.conj().T @ exact)
    kept = vectors[:, powers > _RANK_TOLERANCE**2 * powers.max()].astype(np.complex64)
    return kernel @ kept, np.ascontiguousarray(kept.conj().T)
