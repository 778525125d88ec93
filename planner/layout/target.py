"""What the beams must cover: the visible area and its pointing margin, in a plane about it."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree

from planner.common.caching import cached_property
from planner.common.directions import Floats, Frame, angle_deg, from_az_el, to_az_el_deg
from planner.common.polygons import Geometries, polygonal, split_polygons, valid

MOST_VERTICES = 30_000
THINNING_STEPS_DEG = (1e-4, 3e-4, 1e-3, 2e-3)  # 60 m to 1.2 km under the satellite
LEAST_GROWTH_DEG = 1e-7  # welds the two halves of an area that was cut at 180°
STRAIGHT_DEG = 0.02  # an edge this short is straight in every plane used, to about 1e-7°

_CIRCLE_SAMPLE = 64
_FEW_VERTICES = 1000
_QUARTER_STEPS = 16
_INSCRIBED = np.cos(1.5 * np.pi / 4 / _QUARTER_STEPS)  # GEOS may stretch an arc's step by half


@dataclass(frozen=True, eq=False)
class Target:
    """A region of directions."""

    frame: Frame
    plane: shapely.Geometry
    """In the frame's equidistant plane: what a layout covers there, it covers in true angles."""
    thinned_deg: float = 0.0
    """By how much a very fine outline was simplified, and grown to make up for it."""

    @cached_property
    def gnomonic(self) -> shapely.Geometry:
        def project(points_deg: Floats) -> Floats:
            return self.frame.to_gnomonic(self.frame.from_equidistant(points_deg))

        shape = shapely.transform(shapely.segmentize(self.plane, STRAIGHT_DEG), project)
        return valid(shape)

    @cached_property
    def area_sq_deg(self) -> float:
        return float(self.solid_angle_sq_deg(self.gnomonic))

    @cached_property
    def radius_deg(self) -> float:
        """How far it reaches from its centre."""
        return float(np.hypot(*shapely.get_coordinates(self.plane).T).max())

    def solid_angle_sq_deg(self, gnomonic: shapely.Geometry | Geometries) -> Floats:
        def flatten(points: Floats) -> Floats:
            return self.frame.to_equal_area_deg(self.frame.from_gnomonic(points))

        return shapely.area(shapely.transform(gnomonic, flatten))

    def part(self, gnomonic: shapely.Geometry) -> "Target":
        """Some of this target, in the same plane."""

        def flatten(points: Floats) -> Floats:
            return self.frame.to_equidistant_deg(self.frame.from_gnomonic(points))

        fine = shapely.segmentize(gnomonic, np.radians(STRAIGHT_DEG))
        return Target(self.frame, polygonal(valid(shapely.transform(fine, flatten))))

    def to_az_el(self, gnomonic: shapely.Geometry) -> shapely.Geometry:
        fine = shapely.segmentize(gnomonic, np.radians(STRAIGHT_DEG))
        return valid(shapely.transform(fine, lambda xy: to_az_el_deg(self.frame.from_gnomonic(xy))))


def grow_target(az_el: shapely.Geometry, margin_deg: float, frame: Frame | None = None) -> Target:
    """The polygons grown by a true angle. Every approximation errs outward.

    The plane touches the middle of the polygons, unless a `frame` is given.
    """
    outline = from_az_el(shapely.get_coordinates(shapely.convex_hull(az_el)))
    frame = frame or Frame(enclosing_centre(outline))
    plane = shapely.transform(az_el, lambda points: frame.to_equidistant_deg(from_az_el(points)))
    parts, thinned_deg = _thinned(split_polygons(plane)[0])

    # Across the radius, the plane's degrees are shorter than true ones.
    reach_deg = angle_deg(outline, frame.centre).max() + margin_deg
    growth_deg = margin_deg / np.sinc(reach_deg / 180) + thinned_deg + LEAST_GROWTH_DEG
    return Target(frame, _grown(_pieces(parts), growth_deg), thinned_deg)


def reach_beyond_rim_deg(margin_deg: float) -> float:
    """How far outside its rim a beam can matter: the most by which a target is grown."""
    return 1.05 * margin_deg + 2 * THINNING_STEPS_DEG[-1]


def enclosing_centre(directions: Floats, passes: int = 6) -> Floats:
    """The centre of the smallest circle around the directions. Two passes come close to it."""
    centre = directions[0]
    for _ in range(passes):  # distances from the plane's centre are true, so recentring converges
        frame = Frame(centre)
        centre = frame.from_equidistant(_circle_centre(frame.to_equidistant_deg(directions)))
    return centre


def _circle_centre(points: Floats) -> Floats:
    """From a sample and the points that it misses: GEOS is slow on thousands along one circle."""
    sample = list(range(0, len(points), len(points) // _CIRCLE_SAMPLE + 1))
    while True:
        circle = shapely.minimum_bounding_circle(shapely.LineString(points[[*sample, 0]]))
        centre = points[0] if circle.is_empty else np.reshape(circle.bounds, (2, 2)).mean(axis=0)
        distance = np.hypot(*(points - centre).T)
        if distance.max() <= distance[sample].max() + 1e-9:
            return centre
        sample.append(int(distance.argmax()))


def _grown(pieces: Geometries, growth_deg: float) -> shapely.Geometry:
    """In widening steps: at one go, GEOS crosses each tooth of a jagged coast with every other."""
    points = shapely.get_coordinates(pieces)
    step_deg = np.median(KDTree(points).query(points, k=[2])[0])
    step_deg = max(step_deg, growth_deg / 1000) if len(points) > _FEW_VERTICES else growth_deg
    while growth_deg > 0:
        step_deg = growth_deg if growth_deg < 4 * step_deg else step_deg
        grown = shapely.buffer(pieces, step_deg / _INSCRIBED, quad_segs=_QUARTER_STEPS)
        pieces, _ = split_polygons(shapely.union_all(grown))
        growth_deg, step_deg = growth_deg - step_deg, 3 * step_deg
    return shapely.MultiPolygon(list(pieces))


def _thinned(parts: Geometries) -> tuple[Geometries, float]:
    """Fewer vertices, each ring within the returned distance of what it was."""
    if shapely.get_num_coordinates(parts).sum() <= MOST_VERTICES:
        return parts, 0.0
    rings, part_of_ring = shapely.get_rings(parts, return_index=True)
    points, ring_of_point = shapely.get_coordinates(rings, return_index=True)
    lines = shapely.linestrings(points, indices=ring_of_point)  # as a line, no island vanishes
    moved_deg = 0.0
    for tolerance_deg in THINNING_STEPS_DEG:
        lines = shapely.simplify(lines, tolerance_deg - moved_deg, preserve_topology=False)
        moved_deg = tolerance_deg
        if shapely.get_num_coordinates(lines).sum() <= MOST_VERTICES:
            break
    points, ring_of_point = shapely.get_coordinates(lines, return_index=True)
    repeats = np.where(np.bincount(ring_of_point) < 4, 2, 1)[ring_of_point]  # a ring needs four
    rings = shapely.linearrings(points.repeat(repeats, 0), indices=ring_of_point.repeat(repeats))
    return shapely.polygons(rings, indices=part_of_ring), moved_deg


def _pieces(parts: Geometries) -> Geometries:
    """Valid shapes that hold all of the parts, even what has collapsed to a line or a point."""
    broken = ~shapely.is_valid(parts)
    mended = shapely.make_valid(parts[broken], method="structure", keep_collapsed=True)
    return np.concatenate([parts[~broken], mended])
