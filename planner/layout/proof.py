"""Whether beams cover a target, decided exactly in true angles.

Direction x is in beam i when x·cᵢ / cos rᵢ ≥ 1. Give each direction to the beam for which that is
largest: if this beam misses it, all do. In the gnomonic plane those shares are convex polygons, and
so are the discs, so a share of the target is covered just when all of its vertices are.
"""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import ConvexHull

from planner.common.directions import Bools, Floats, Frame, Ints, angle_deg, rims
from planner.common.polygons import Geometries, split_polygons
from planner.common.rows import find_rows, keep_or_make
from planner.layout.target import Target

TOLERANCE_DEG = 1e-6  # the last digit of a written beam centre: 0.6 m on the ground
_FENCE_DEG = 80  # four beams this far off close the outer shares, and are nearest to nothing
_DISC_POINTS = 360
_MANY_PARTS = 100
_SEAM_RAD = 1e-11  # 0.4 mm on the ground, and far more than the rounding of a cell's edge


@dataclass(frozen=True, eq=False)
class Proof:
    """What each beam serves, and what none does. Shapes are in the target's gnomonic plane."""

    shares: Geometries
    """The part of the target that each beam answers for, whether it reaches it or not."""
    gaps: shapely.Geometry
    served: Floats
    """The fraction of the target that is in each beam's share and within its rim."""
    coverage_fraction: float
    cells: Geometries
    """The power diagram, which cuts the target into the shares."""

    @property
    def seamless_gaps(self) -> shapely.Geometry:
        """The gaps without the cracks that rounding leaves where two shares meet."""
        return shapely.buffer(self.gaps, _SEAM_RAD, join_style="mitre")

    def left_of(self, target: Target) -> Target:
        """The gaps in this target, as a target for other beams. Its plane may be empty."""
        return target.part(self.seamless_gaps)


def prove(
    target: Target, centres: Floats, radius_deg: Floats, earlier: Proof | None = None
) -> Proof:
    """Cut the target into the beams' shares, and find the gaps.

    An `earlier` proof for the same target lends the shares of the cells that have not changed.
    """
    cells = _power_cells(target.frame, centres, radius_deg)
    if earlier:
        known = _find_cells(cells, earlier.cells)
        shares = keep_or_make(known, earlier.shares, lambda new: _cut(target.gnomonic, cells[new]))
    else:
        shares = _cut(target.gnomonic, cells)
    gaps, beam_of_gap = split_polygons(gaps_in(shares, target.frame, centres, radius_deg))
    # The inscribed polygons leave slivers that the true discs cover.
    real = overhangs(gaps, target.frame, centres[beam_of_gap], radius_deg[beam_of_gap])
    gaps, beam_of_gap = gaps[real], beam_of_gap[real]

    share_sq_deg = target.solid_angle_sq_deg(shares)
    gap_sq_deg = np.bincount(beam_of_gap, target.solid_angle_sq_deg(gaps), len(centres))
    whole_sq_deg = share_sq_deg.sum()
    return Proof(
        shares=shares,
        gaps=shapely.union_all(gaps) if len(gaps) else shapely.MultiPolygon(),
        served=np.maximum(share_sq_deg - gap_sq_deg, 0) / whole_sq_deg,
        coverage_fraction=max(float(1 - gap_sq_deg.sum() / whole_sq_deg), 0.0),
        cells=cells,
    )


def covers(shape: shapely.Geometry, frame: Frame, centres: Floats, radius_deg: Floats) -> bool:
    """Whether every point of a gnomonic shape is in some beam."""
    shares = cut_shares(shape, frame, centres, radius_deg)
    return not overhangs(shares, frame, centres, radius_deg).any()


def cut_shares(
    shape: shapely.Geometry, frame: Frame, centres: Floats, radius_deg: Floats
) -> Geometries:
    """The shape cut along the beams' power diagram."""
    return _cut(shape, _power_cells(frame, centres, radius_deg))


def _power_cells(frame: Frame, centres: Floats, radius_deg: Floats) -> Geometries:
    """The diagram's corners are the normals of a convex hull."""
    fence = rims(frame.centre, _FENCE_DEG, 4)
    hull = ConvexHull(np.vstack([centres / np.cos(np.radians(radius_deg))[:, None], fence]))
    beam = hull.simplices.ravel()
    order = np.argsort(beam, kind="stable")[: np.count_nonzero(beam < len(centres))]
    corners = frame.to_gnomonic(hull.equations[order // 3, :3])
    shares = np.full(len(centres), shapely.LineString(), dtype=object)
    shapely.linestrings(corners, indices=beam[order], out=shares)
    return shapely.convex_hull(shares)


def _find_cells(cells: Geometries, among: Geometries) -> Ints:
    """The index of each among the others, or -1. The hull's last digits vary from run to run."""
    known = find_rows(shapely.bounds(cells).round(9), shapely.bounds(among).round(9))
    return np.where(shapely.equals_exact(cells, among[known], 1e-13), known, -1)


def _cut(shape: shapely.Geometry, cells: Geometries) -> Geometries:
    shares = cells.copy()
    shapely.prepare(shape)
    cut = ~shapely.contains_properly(shape, shares)
    shares[cut] = shapely.intersection(shares[cut], _parts_near(shares[cut], shape))
    return shares


def _parts_near(shares: Geometries, shape: shapely.Geometry) -> Geometries:
    """For each share, the parts of the shape that it may meet: an archipelago has thousands."""
    parts, _ = split_polygons(shape)
    if len(parts) < _MANY_PARTS:
        return np.full(len(shares), shape, dtype=object)
    share, part = shapely.STRtree(parts).query(shares)
    near = np.full(len(shares), shapely.Polygon(), dtype=object)
    return shapely.multipolygons(parts[part], indices=share, out=near) if len(part) else near


def overhangs(shapes: Geometries, frame: Frame, centres: Floats, radius_deg: Floats) -> Bools:
    """For each shape, whether any of it lies outside the beam that goes with it."""
    points, owner = shapely.get_coordinates(shapes, return_index=True)
    off_deg = angle_deg(frame.from_gnomonic(points), centres[owner])
    outside = owner[off_deg > radius_deg[owner] + TOLERANCE_DEG]
    return np.bincount(outside, minlength=len(shapes)) > 0


def gaps_in(shares: Geometries, frame: Frame, centres: Floats, radius_deg: Floats) -> Geometries:
    """What each beam misses of its share; never less than the truth."""
    short = overhangs(shares, frame, centres, radius_deg)
    gaps = np.full(len(shares), shapely.Polygon(), dtype=object)
    gaps[short] = shapely.difference(shares[short], discs(frame, centres[short], radius_deg[short]))
    return gaps


def discs(frame: Frame, centres: Floats, radius_deg: Floats) -> Geometries:
    """Gnomonic polygons that lie wholly inside the beams."""
    return shapely.polygons(frame.to_gnomonic(rims(centres, radius_deg, _DISC_POINTS)))
