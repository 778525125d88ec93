"""Figures that vary from place to place, as pixels over a part of the ground."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.image import AxesImage

from planner.common.caching import cached_property
from planner.common.directions import Bools, Floats
from planner.common.polygons import Geometries, split_polygons
from planner.export.continuous import sample_places
from planner.export.maps.backdrop import Z_BEAMS, Z_LINES
from planner.export.maps.paths import filled_path
from planner.export.maps.saving import INK
from planner.export.maps.sheet import Sheet
from planner.export.maps.subject import PlanSheet
from planner.layout.scanlines import ring_edges, runs_inside

_PIXEL_PT = 0.7
_STRIDE = 3  # pixels between the first samples
_DOT_PT = 3.6
_DOT: dict[str, Any] = {"ec": INK, "lw": 0.25, "zorder": Z_LINES + 0.2}

Sampler = Callable[[Floats], Floats]
"""From (n, 2) points of a panel to a row that changes wherever the figures jump, such as the
serving beam, and then a row for each quantity."""


class Field:
    """Named quantities within polygons of a sheet's frame, and a pixel beyond them."""

    def __init__(
        self,
        sheet: Sheet,
        area: Geometries,
        names: Sequence[str],
        sample: Sampler,
        with_dots: bool = True,
    ) -> None:
        self.frame, self._sample, self._names = sheet.frame, sample, names
        self._area = split_polygons(area)[0]
        self.counts = np.ceil(self.frame.size_in * 72 / _PIXEL_PT).astype(int)
        self._pixel_m = (self.frame.high - self.frame.low) / self.counts
        self.inside = self._find_inside()
        self._drawn = _grow(self.inside)
        self.values = dict(zip(names, self._sample_pixels(), strict=True))
        """Rows and columns of each, from the bottom up. NaN away from the area."""
        self._dots_m = self._find_lone_specks() if with_dots else np.empty((0, 2))
        self._at_dots = dict(zip(names, self._sample_at(self._dots_m)[1:], strict=True))
        if len(self._dots_m):
            sheet.notes.append("Dots stand for parts too small to see.")

    def within(self, name: str) -> Floats:
        """The values of one quantity in the area."""
        return np.r_[self.values[name][self.inside], self._at_dots[name]]

    def paint(self, axes: Axes, name: str, colours: Callable[[Floats], Floats]) -> None:
        pixels = np.full((*self.inside.shape, 4), 255, np.uint8)
        pixels[self._drawn] = np.round(255 * colours(self.values[name][self._drawn]))
        (left, bottom), (right, top) = self.frame.low, self.frame.high
        image = AxesImage(axes, origin="lower", interpolation="bilinear", zorder=Z_BEAMS)
        image.set(data=pixels, extent=(left, right, bottom, top))
        axes.add_image(image)
        image.set_clip_path(self.clip, axes.transData)
        if len(self._dots_m):
            x, y = self._dots_m.T
            axes.scatter(x, y, _DOT_PT**2, colours(self._at_dots[name]), **_DOT)

    @cached_property
    def clip(self) -> Any:
        return filled_path(self._area)

    def locate(self, pixels: Floats) -> Floats:
        """The centres of (column, row) pixels, in the panel's coordinates."""
        return self.frame.low + (pixels + 0.5) * self._pixel_m

    def _find_inside(self) -> Bools:
        """The pixels that the area touches."""
        area = shapely.transform(self._area, lambda m: (m - self.frame.low) / self._pixel_m - 0.5)
        within = runs_inside(ring_edges(area)).whole_points()
        along = shapely.get_coordinates(shapely.segmentize(shapely.boundary(area), 1)).round()
        column, row = np.vstack([within, along]).astype(int).clip(0, self.counts - 1).T
        inside = np.zeros(self.counts[::-1], bool)
        inside[row, column] = True
        return inside

    def _sample_pixels(self) -> Floats:
        """Sample a coarse grid, and interpolate between four samples that share a beam.

        The figures are smooth within a beam. Each pixel where beams meet is sampled by itself.
        """
        row, column = np.nonzero(self._drawn)
        (down, up), (left, right) = np.divmod(row, _STRIDE), np.divmod(column, _STRIDE)
        wide = self.counts[0] // _STRIDE + 2
        corners = down * wide + left + np.array([[0], [1], [wide], [wide + 1]])
        needed = np.flatnonzero(np.bincount(corners.ravel()))
        found = self._sample_at(self.locate(_STRIDE * np.c_[needed % wide, needed // wide]))
        coarse = np.empty((len(found), needed[-1] + 1))
        coarse[:, needed] = found

        up, right = up / _STRIDE, right / _STRIDE
        weights = [(1 - up) * (1 - right), (1 - up) * right, up * (1 - right), up * right]
        fine = sum(w * coarse[1:].take(at, axis=1) for w, at in zip(weights, corners, strict=True))
        beams = coarse[0].take(corners)
        rough = (beams != beams[0]).any(axis=0)
        values = np.full((len(found) - 1, *self.inside.shape), np.nan)
        values[:, row, column] = fine
        row, column = row[rough], column[rough]
        values[:, row, column] = self._sample_at(self.locate(np.c_[column, row]))[1:]
        return values

    def _sample_at(self, points_m: Floats) -> Floats:
        return self._sample(points_m) if len(points_m) else np.empty((1 + len(self._names), 0))

    def _find_lone_specks(self) -> Floats:
        """A point in each island too small to show a colour, and far from any that does."""
        dot_m, bounds = _DOT_PT * self.frame.per_pt, shapely.bounds(self._area)
        small = (bounds[:, 2:] - bounds[:, :2]).max(axis=1) < dot_m
        points = shapely.point_on_surface(self._area[small])
        beside = shapely.STRtree(points).query(self._area[~small], "dwithin", 3 * dot_m)[1]
        found = shapely.get_coordinates(np.delete(points, beside))
        return found[np.unique(found // dot_m, axis=0, return_index=True)[1]]


def sample_plan(
    sheet: PlanSheet, area: Geometries, names: Sequence[str], with_dots: bool = True
) -> Field:
    """The field of the named quantities of the sheet's plan."""

    def sample(points: Floats) -> Floats:
        found = sample_places(sheet.subject.plan, names, sheet.frame.unproject(points))
        piece = found["beam"]
        for name in names:
            if "bits_per_hz" in name:
                piece = 1e5 * piece + np.round(1e4 * found[name])  # it steps with the MODCOD
        return np.array([piece, *(found[name] for name in names)])

    return Field(sheet, area, names, sample, with_dots)


def _grow(mask: Bools) -> Bools:
    """By one pixel in each of eight directions."""
    padded = np.pad(mask, 1)
    taller = padded[:-2] | padded[1:-1] | padded[2:]
    return taller[:, :-2] | taller[:, 1:-1] | taller[:, 2:]
