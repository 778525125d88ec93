"""Dropping beams: those that serve nothing of their own, then those that serve least."""

import heapq

import numpy as np
import shapely
from scipy.spatial import KDTree

from planner.common.directions import Bools, Floats, Values, chord_length, rims
from planner.common.progress import announce
from planner.layout.proof import TOLERANCE_DEG, Proof, covers, discs, prove
from planner.layout.target import Target

_LENS_SHARE = 0.1731  # of a disc: the halves of its six lenses that lie in its own cell


def indispensable(
    target: Target, centres: Floats, radius_deg: Values, proof: Proof, may_go: Bools | bool = True
) -> Bools:
    """Which beams to keep so that none can go without opening a gap, of those that `may_go`."""
    radii_deg = np.broadcast_to(radius_deg, len(centres))
    keep = np.ones(len(centres), dtype=bool)
    tree = KDTree(centres)
    points, owner = shapely.get_coordinates(proof.shares, return_index=True)
    samples = np.vstack([target.frame.from_gnomonic(points), centres])
    owner = np.append(owner, np.arange(len(centres)))
    counted = np.append(
        np.ones(len(points), dtype=bool),
        shapely.contains_xy(target.gnomonic, target.frame.to_gnomonic(centres)),
    )
    holders = sum(
        KDTree(centres[radii_deg == each]).query_ball_point(
            samples, chord_length(each + TOLERANCE_DEG), return_length=True
        )
        for each in np.unique(radii_deg)
    )
    reach = chord_length(4 * radii_deg.max())
    for beam in np.setdiff1d(np.flatnonzero(keep & may_go), owner[counted & (holders <= 1)]):
        keep[beam] = False
        near = [k for k in tree.query_ball_point(centres[beam], reach) if keep[k]]
        corners = rims(centres[beam], 1.5 * radii_deg[beam], 4)
        around = target.gnomonic & shapely.Polygon(target.frame.to_gnomonic(corners))
        keep[beam] = not (near and covers(around, target.frame, centres[near], radii_deg[near]))
    return keep


def worth_keeping(
    target: Target, centres: Floats, radius_deg: float, proof: Proof, coverage: float
) -> tuple[Bools, Proof]:
    """Give up the beam that alone serves least, again and again, while the coverage holds."""
    radii_deg = np.full(len(centres), radius_deg)
    dropped = _least_useful(target, centres, radii_deg, proof, 1 - coverage)
    while True:
        keep = ~np.isin(np.arange(len(centres)), dropped)
        proof = prove(target, centres[keep], radii_deg[keep])
        if proof.coverage_fraction >= coverage or not dropped:
            return keep, proof
        dropped.pop()


def _least_useful(
    target: Target, centres: Floats, radii_deg: Floats, proof: Proof, spare_fraction: float
) -> list[int]:
    neighbours = KDTree(centres).query_ball_point(centres, chord_length(2 * radii_deg))
    keep = np.ones(len(centres), dtype=bool)

    def loss(beam: int) -> float:
        group = [beam, *(k for k in neighbours[beam] if keep[k] and k != beam)]
        own, *others = discs(target.frame, centres[group], radii_deg[group])
        if not target.gnomonic.contains_properly(own):
            own = shapely.intersection(own, target.gnomonic)
        for other in others:
            own = shapely.difference(own, other)
        return float(target.solid_angle_sq_deg(own)) / target.area_sq_deg

    # A loss only grows as neighbours go, so the queue holds lower bounds, checked at its head.
    shared = _LENS_SHARE * 1.02 * np.pi * radii_deg**2 / target.area_sq_deg
    queue = sorted(zip(proof.served - shared, range(len(centres)), strict=True))
    dropped: list[int] = []
    while len(queue) > 1:
        announce("Giving up the least useful beams")
        _, beam = heapq.heappop(queue)
        lost = loss(beam)
        if lost > queue[0][0]:
            heapq.heappush(queue, (lost, beam))
        elif lost > spare_fraction:
            break
        else:
            keep[beam] = False
            spare_fraction -= lost
            dropped.append(beam)
    return dropped
