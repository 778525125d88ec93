"""From degrees to SVG: whole-number coordinates, and short path strings."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from planner.common.directions import Floats, Ints, Values
from planner.common.polygons import Geometries, split_polygons

_MARGIN = 0.06  # of the longer side, round what is framed
_LEAST_UNITS = 20_000  # along the longer side
_UNITS_PER_BEAM = 300  # across the smallest
_REACH = 1.9  # longer sides from the middle: as far as the script lets a reader look


@dataclass(frozen=True, eq=False)
class Canvas:
    """A rectangle of degrees, with x to the east and y to the south of its corner."""

    corner_deg: Floats
    units_per_deg: Floats
    width: int
    height: int

    @classmethod
    def around(cls, area: shapely.Geometry, beams: Geometries, squeeze: float = 1) -> "Canvas":
        """`squeeze` is the length of a degree eastward, against one northward."""
        bounds_deg = shapely.total_bounds([area, *beams]).reshape(2, 2)
        stretch = np.array([squeeze, 1.0])
        size = np.ptp(bounds_deg, axis=0) * stretch
        size += 2 * _MARGIN * size.max()
        boxes_deg = shapely.bounds(beams)
        smallest = np.nanmin(((boxes_deg[:, 2:] - boxes_deg[:, :2]) * stretch).max(axis=1))
        units = np.clip(_UNITS_PER_BEAM * size.max() / smallest, _LEAST_UNITS, 50 * _LEAST_UNITS)
        scale = units / size.max()
        corner_deg = bounds_deg.mean(axis=0) + size / stretch * (-0.5, 0.5)
        width, height = (size * scale).round().astype(int).tolist()
        return cls(corner_deg, scale * stretch * (1, -1), width, height)

    @property
    def side(self) -> int:
        return max(self.width, self.height)

    def box_deg(self, reach: float = _REACH) -> shapely.Polygon:
        """A square about the middle, reaching out by this many longer sides."""
        middle_deg = self.corner_deg + np.array([self.width, self.height]) / 2 / self.units_per_deg
        half_deg = reach * self.side / np.abs(self.units_per_deg)
        return shapely.box(*(middle_deg - half_deg), *(middle_deg + half_deg))

    def points(self, points_deg: Floats) -> Ints:
        return self._place(points_deg).round().astype(np.int64)

    def list_points(self, points_deg: Floats) -> list[list[int] | None]:
        """With None for a point that this view cannot show."""
        is_blank = np.isnan(points_deg.sum(axis=-1)).tolist()
        points = self.points(np.nan_to_num(points_deg)).tolist()
        return [None if blank else point for point, blank in zip(points, is_blank, strict=True)]

    def dots(self, points_deg: Floats) -> str:
        """One path of strokes without length, which a round cap turns into dots."""
        points = self.points(points_deg[~np.isnan(points_deg).any(axis=1)])
        return "".join(f"M{x} {y}h0" for x, y in points.tolist())

    def path(self, shapes: Any, tolerance: float) -> str:
        """One path for all the polygons."""
        return "".join(self.paths(np.array(shapes, dtype=object, ndmin=1), tolerance))

    def lines(self, lines: Geometries, tolerance: float) -> str:
        """One path for all the lines."""
        return "".join(self._trace(lines, tolerance))

    def paths(self, shapes: Geometries, tolerance: Values) -> list[str]:
        """A path for each shape, true to within its tolerance in units. No island vanishes."""
        parts, shape_of_part = split_polygons(shapes)
        found = [""] * len(shapes)
        rings, part_of_ring = shapely.get_rings(parts, return_index=True)
        shape_of_ring = shape_of_part[part_of_ring]
        tolerances = np.broadcast_to(tolerance, len(shapes))[shape_of_ring]
        for shape, line in zip(shape_of_ring, self._trace(rings, tolerances), strict=True):
            found[shape] += f"{line}z"
        return found

    def for_script(self) -> dict[str, Any]:
        return {
            "width": self.width,
            "height": self.height,
            "cornerDeg": self.corner_deg.tolist(),
            "unitsPerDeg": self.units_per_deg.tolist(),
        }

    def _trace(self, lines: Geometries, tolerance: Values) -> Iterator[str]:
        if not len(lines):
            return
        points_deg, line_of_point = shapely.get_coordinates(lines, return_index=True)
        placed = shapely.linestrings(self._place(points_deg), indices=line_of_point)
        placed = shapely.simplify(placed, tolerance, preserve_topology=False)
        points = shapely.get_coordinates(placed).round().astype(np.int64)
        counts = shapely.get_num_coordinates(placed)
        firsts = counts.cumsum() - counts
        steps = np.diff(points, axis=0, prepend=0)
        steps[firsts] = points[firsts]
        words = list(map(str, steps.ravel().tolist()))
        for first, count in zip(2 * firsts, 2 * counts, strict=True):
            x, y, *rest = words[first : first + count]
            yield f"M{x} {y}l{' '.join(rest)}".replace(" -", "-")

    def _place(self, points_deg: Floats) -> Floats:
        return (points_deg - self.corner_deg) * self.units_per_deg
