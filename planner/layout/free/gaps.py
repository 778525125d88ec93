"""Where a region lies farthest from the beams, and how that distance changes as they move.

The distance to the nearest beam peaks at a corner of that beam's share: where three shares meet,
where the border of two crosses the outline, or at a vertex of the outline. The gradient of such a
peak is a weighted mean of the directions to its beams, with the weights that balance them.
"""

import numpy as np
import shapely
from scipy.spatial import Delaunay

from planner.common.caching import cached_property
from planner.common.directions import Bools, Floats, Ints
from planner.common.polygons import split_polygons
from planner.layout.free.arrangement import Arrangement, Faults, Sphere, dot
from planner.layout.scanlines import ring_edges, runs_inside

# Lengths are in beam radii.
NEARLY = 0.06  # a condition with less room than this is watched, since a step may break it
DETAIL = 0.003  # the outline is grown by this much, and then simplified by as much
_SPARE_VERTICES = 300  # the detail is finer if that adds no more vertices than this
_LONGEST_EDGE = 0.5
_SAMPLE_STEP = 0.4
_STALE = 0.15  # once a beam has moved this far, the triangles are found again
_LEAST_WEIGHT = -0.2  # a corner with a weight far below 0 lies on the slope of a higher one
_FENCE = np.array([(1, 0), (0, 1), (-1, 0), (0, -1)])  # lets even one beam be triangulated


class AreaToCover:
    """A shape of the gnomonic plane, all of which must be covered."""

    def __init__(self, gnomonic: shapely.Geometry, sphere: Sphere) -> None:
        self._sphere = sphere
        shapes = [_enclose(gnomonic, DETAIL / sphere.radius / finer) for finer in (1, 3, 10)]
        outlines = shapely.segmentize(shapes, _LONGEST_EDGE / sphere.radius)
        sizes = shapely.get_num_coordinates(outlines)
        finest = np.flatnonzero(sizes <= sizes[0] + _SPARE_VERTICES)[-1]
        self._shape, outline = shapes[finest], outlines[finest]
        shapely.prepare(self._shape)

        rings = shapely.get_rings(split_polygons(outline)[0])
        self._vertices = self._to_points(ring_edges(outline)[:, 0])
        sizes = shapely.get_num_coordinates(rings) - 1
        self._next = np.arange(1, len(self._vertices) + 1)
        self._next[sizes.cumsum() - 1] -= sizes
        self._ahead = self._vertices[self._next] - self._vertices
        self._behind = -self._ahead[np.argsort(self._next)]
        self._triangulated = np.empty((0, 2))

    @cached_property
    def samples(self) -> Floats:
        """Points spread evenly over the region and along its outline."""
        step = _SAMPLE_STEP / self._sphere.radius
        inside = runs_inside(ring_edges(self._shape) / step).whole_points()
        squares = np.floor(self._vertices[:, :2] / (_SAMPLE_STEP / 2))
        coast = self._vertices[np.unique(squares, axis=0, return_index=True)[1]]
        return np.concatenate([self._to_points(inside.astype(float) * step), coast])

    def find_gaps(self, beams: Arrangement) -> Faults:
        """The peaks of the distance to the nearest beam that are outside a rim, or nearly so."""
        before = self._triangulated
        if before.shape != beams.positions.shape or np.abs(beams.positions - before).max() > _STALE:
            self._triangulate(beams)
        owner = beams.find_nearest(self._vertices)
        corners = (
            self._far_vertices(beams, owner),
            self._crossings(beams, owner),
            self._meetings(beams),
        )
        gaps = _measure_gaps(beams, *(np.concatenate(each) for each in zip(*corners, strict=True)))
        if self._triangulated is beams.positions or (gaps.excess > 0).any():
            return gaps
        self._triangulate(beams)  # old triangles may guide a step, but cannot show that all is well
        return self.find_gaps(beams)

    def _triangulate(self, beams: Arrangement) -> None:
        # The stereographic map keeps circles, so its Delaunay triangles are those of the sphere.
        flat = beams.positions / (beams.points[:, 2:] + self._sphere.radius)
        trios = Delaunay(np.concatenate([flat, _FENCE])).simplices
        self._triangulated, self._trios = beams.positions, trios[trios.max(axis=1) < len(beams)]

    def _far_vertices(self, beams: Arrangement, owner: Ints) -> tuple[Floats, Ints, Floats]:
        outward = self._vertices - beams.points.take(owner, axis=0)
        far = (dot(outward, self._ahead) <= 0) & (dot(outward, self._behind) <= 0)
        return self._vertices[far], *_alone(owner[far])

    def _crossings(self, beams: Arrangement, owner: Ints) -> tuple[Floats, Ints, Floats]:
        edge = np.flatnonzero(owner != owner[self._next])
        first, second = owner[edge], owner[self._next[edge]]
        places, weight = self._cross(beams, edge, first, second)
        third = beams.find_nearest(places)
        if (cut := (third != first) & (third != second)).any():  # a third share lies between
            edge = np.concatenate([edge, edge[cut]])
            first, second = (
                np.concatenate([first, third[cut]]),
                np.concatenate([np.where(cut, third, second), second[cut]]),
            )
            places, weight = self._cross(beams, edge, first, second)
        peak = np.minimum(weight, 1 - weight) > _LEAST_WEIGHT
        trios = np.column_stack([first, second, second])
        return places[peak], trios[peak], np.column_stack([weight, 1 - weight, 0 * weight])[peak]

    def _cross(
        self, beams: Arrangement, edge: Ints, first: Ints, second: Ints
    ) -> tuple[Floats, Floats]:
        """Where each edge is equally far from two beams, and the weight of the first."""
        start, along, ahead = self._vertices[edge], self._ahead[edge], beams.points[second]
        apart = ahead - beams.points[first]
        rate = np.maximum(dot(apart, along), 1e-12)
        places = self._sphere.project(start - along * (dot(apart, start) / rate)[:, None])
        return places, dot(ahead - places, along) / rate

    def _meetings(self, beams: Arrangement) -> tuple[Floats, Ints, Floats]:
        corners = beams.points.take(self._trios, axis=0)
        sides = corners[:, [1, 2, 0]] - corners[:, [2, 0, 1]]
        squares = dot(sides, sides)
        weights = squares * (squares.sum(axis=1, keepdims=True) - 2 * squares)
        weights /= np.maximum(weights.sum(axis=1, keepdims=True), 1e-12)
        peak = (weights.min(axis=1) > _LEAST_WEIGHT) & (weights.max(axis=1) > 0.3)
        trios, weights = self._trios[peak], weights[peak]
        places = self._sphere.project(np.einsum("ij,ijk->ik", weights, corners[peak]))
        inside = self._holds(places)
        return places[inside], trios[inside], weights[inside]

    def _holds(self, points: Floats) -> Bools:
        x, y, z = points.T
        return shapely.intersects_xy(self._shape, x / z, y / z)

    def _to_points(self, gnomonic: Floats) -> Floats:
        return self._sphere.project(np.column_stack([gnomonic, np.ones(len(gnomonic))]))


def _enclose(shape: shapely.Geometry, detail: float) -> shapely.Geometry:
    """A shape with fewer vertices that holds this one."""
    rough = shapely.simplify(shape, detail / 4)
    grown = shapely.buffer(rough, 1.3 * detail, join_style="mitre", mitre_limit=1.5)
    return shapely.simplify(grown, detail)


def _alone(owner: Ints) -> tuple[Ints, Floats]:
    """The beams and weights of peaks that each depend on one beam."""
    weights = np.zeros((len(owner), 3))
    weights[:, 0] = 1
    return owner[:, None].repeat(3, axis=1), weights


def _measure_gaps(beams: Arrangement, places: Floats, trios: Ints, weights: Floats) -> Faults:
    """How far each place is outside the rims of its beams, which are all equally far from it."""
    inward = beams.points[trios] - places[:, None]
    distance = np.sqrt(dot(inward[:, 0], inward[:, 0]))
    near = distance > 1 - NEARLY
    slopes = inward[near] * (weights[near] / distance[near, None])[..., None]
    return Faults(distance[near] - 1, trios[near], slopes, places[near])
