"""An area in the view: its stations, and the search between them for a pattern's extremes."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.ndimage import minimum_filter

from planner.antenna.po.reflector import AXIS
from planner.common.caching import cached_property
from planner.common.directions import Bools, Floats, Frame, Ints

Levels = Callable[[Floats], Floats]  # of directions in the reflector's axes

# In widths, which are wavelengths over the diameter. No detail of a pattern is finer than one.
_INNER_STEP, _EDGE_STEP = 1 / 8, 1 / 60
_INNER_CELL, _EDGE_CELL = 3 / 8, 1 / 5
_LEAST_STEPS_ACROSS = 12
_MOST_DIPS = 200
_ZOOMS = 4
_STENCIL = np.stack(np.meshgrid(*[np.linspace(-1, 1, 5)] * 2), axis=-1).reshape(-1, 2)
_BORESIGHT = Frame(AXIS)


@dataclass(frozen=True, eq=False)
class Extreme:
    level_dbi: float
    direction: Floats
    """In the reflector's axes."""


@dataclass(frozen=True, eq=False)
class SampledArea:
    """Polygons in the equidistant plane about the boresight, with x east and y north in degrees."""

    plane: shapely.Geometry
    width_deg: float
    """A wavelength over the reflector's diameter."""

    @cached_property
    def samples_deg(self) -> Floats:
        """A fine grid within the region, and then finer points along all of its edges."""
        grid_deg, inside = self._grid
        return np.vstack([grid_deg[inside], self._edge_deg])

    @cached_property
    def samples(self) -> Floats:
        """The same as directions."""
        return _BORESIGHT.from_equidistant(self.samples_deg)

    def surroundings(self, widths: float) -> "SampledArea":
        """The region's convex hull, grown by so many widths."""
        return SampledArea(self.plane.convex_hull.buffer(widths * self.width_deg), self.width_deg)

    def pick_stations(self, levels: Floats) -> Ints:
        """The index of the lowest sample in each small cell. The edges have cells of their own."""
        order = np.argsort(levels, kind="stable")
        return order[np.unique(self._cells[order], return_index=True)[1]]

    def find_least(self, levels: Levels) -> Extreme:
        """The least level anywhere: on the edges, or at the bottom of a dip between the samples."""
        (grid_deg, inside), sampled = self._grid, levels(self.samples)
        on_grid = np.full(inside.shape, np.inf)
        on_grid[inside] = sampled[: inside.sum()]
        is_dip = inside & (on_grid == minimum_filter(on_grid, size=3))
        lowest = np.argsort(on_grid[is_dip], kind="stable")[:_MOST_DIPS]
        places_deg = np.vstack([grid_deg[is_dip][lowest], self.samples_deg[sampled.argmin()]])
        found = np.r_[on_grid[is_dip][lowest], sampled.min()]
        every = np.arange(len(found))
        for zoom in range(_ZOOMS):
            near_deg = places_deg[:, None] + self._step_deg / 2**zoom * _STENCIL
            near = levels(_BORESIGHT.from_equidistant(near_deg.reshape(-1, 2)))
            near = np.where(self._holds(near_deg), near.reshape(len(found), -1), np.inf)
            best = near.argmin(axis=1)
            better = near[every, best] < found
            places_deg[better], found[better] = near_deg[every, best][better], near.min(1)[better]
        return Extreme(float(found.min()), _BORESIGHT.from_equidistant(places_deg[found.argmin()]))

    def find_greatest(self, levels: Levels) -> Extreme:
        """The greatest level anywhere, in the same way."""
        least = self.find_least(lambda directions: -levels(directions))
        return Extreme(-least.level_dbi, least.direction)

    @cached_property
    def _step_deg(self) -> float:
        across_deg = np.ptp(np.reshape(self.plane.bounds, (2, 2)), axis=0).max()
        return float(min(_INNER_STEP * self.width_deg, across_deg / _LEAST_STEPS_ACROSS))

    @cached_property
    def _grid(self) -> tuple[Floats, Bools]:
        """Rows and columns of points over the region's bounds, and which of them lie in it."""
        low_deg, high_deg = np.reshape(self.plane.bounds, (2, 2))
        lines_deg = map(np.arange, low_deg, high_deg, [self._step_deg] * 2)
        grid_deg = np.stack(np.meshgrid(*lines_deg), axis=-1)
        return grid_deg, self._holds(grid_deg)

    @cached_property
    def _edge_deg(self) -> Floats:
        """The vertices, with more where they are far apart, and fewer where they crowd."""
        step_deg = _EDGE_STEP * self.width_deg
        points_deg = shapely.get_coordinates(shapely.segmentize(self.plane, step_deg))
        squares = np.floor(points_deg / (step_deg / 16)) @ np.array([1, 1j])
        return points_deg[np.unique(squares, return_index=True)[1]]

    @cached_property
    def _cells(self) -> Ints:
        on_edge = np.arange(len(self.samples_deg)) >= self._grid[1].sum()
        size_deg = np.where(on_edge, _EDGE_CELL, _INNER_CELL) * self.width_deg
        places = np.floor(self.samples_deg / size_deg[:, None]) @ np.array([1, 1j])
        return 2 * np.unique(places, return_inverse=True)[1] + on_edge

    def _holds(self, points_deg: Floats) -> Bools:
        shapely.prepare(self.plane)
        return shapely.intersects_xy(self.plane, points_deg[..., 0], points_deg[..., 1])
