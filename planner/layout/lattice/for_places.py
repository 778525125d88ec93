"""The search for the placement of the lattice whose fewest beams hold a share of some places.

Method: random rotations and shifts, each scored by a quick choice of its beams, and then a hill
climb from the best of them. The finalists' beams are chosen with care, in true angles.
It is not a proof of the fewest.
"""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from planner.common.directions import Floats, Frame, Ints, chord_length, from_az_el
from planner.common.progress import track
from planner.layout.lattice.geometry import ROW_HEIGHT, Lattice
from planner.layout.lattice.search import Placement, round_centres
from planner.layout.lattice.selection import choose_beams, estimate_count
from planner.layout.quota import Places

_FINALISTS = 12
_FIRST_STEP, _LAST_STEP = 0.15, 0.02  # of the hill climb, in spacings
_LABEL = "Searching for the best placement"


def propose_lattices(
    places: Places, frame: Frame, spacing_deg: float, radius_deg: float, spare: float, trials: int
) -> list[Lattice]:
    """The most promising placements first. The beams may miss a weight of `spare`."""
    rng = np.random.default_rng(0)
    points_deg = frame.to_equidistant_deg(places.directions)
    reach = max(float(np.hypot(*points_deg.T).max()) / spacing_deg, 1.0)

    def score(lattice: Lattice) -> tuple[float, Lattice]:
        _, holders = _find_holders(lattice, points_deg, radius_deg)
        return estimate_count(holders, places.weights, spare), lattice

    def nudge(lattice: Lattice, step: float) -> Lattice:
        lattice = nudge_lattice(lattice, step, reach, rng)
        return replace(lattice, rotation_deg=(lattice.rotation_deg + 30) % 60 - 30)

    drawn = rng.uniform((-30, 0, 0), (30, 1, ROW_HEIGHT), (trials * 2 // 3, 3)).tolist()
    scored = [score(Lattice(spacing_deg, turn, (x, y))) for turn, x, y in track(drawn, _LABEL)]
    best = sorted(scored, key=_count)[:_FINALISTS]
    for step in track(np.geomspace(_FIRST_STEP, _LAST_STEP, trials // 3 // _FINALISTS), _LABEL):
        best = [min(each, score(nudge(each[1], step)), key=_count) for each in best]
    return [lattice for _, lattice in sorted(best, key=_count)]


def nudge_lattice(lattice: Lattice, step: float, reach: float, rng: np.random.Generator) -> Lattice:
    """Turned and shifted at random, so that points `reach` spacings out move by about `step`."""
    turn, *move = rng.normal(0, step, 3)
    along, across = np.add(lattice.shift, move).tolist()
    rotation_deg = lattice.rotation_deg + np.degrees(turn / reach)
    return replace(lattice, rotation_deg=float(rotation_deg), shift=(along, across))


def choose_placements(
    lattices: Iterable[Lattice], places: Places, frame: Frame, radius_deg: float, spare: float
) -> list[Placement]:
    """Those on these lattices that have the fewest beams, the one that misses least first.

    There are none if each lattice misses too much between its beams.
    """
    points_deg, found = frame.to_equidistant_deg(places.directions), []
    for lattice in track(lattices, "Choosing the beams"):
        indices, holders = _find_holders(lattice, points_deg, 1.1 * radius_deg)
        indices = indices[np.unique(holders[holders > 0])]
        if not len(indices):
            continue
        tree = KDTree(from_az_el(round_centres(frame, Placement(lattice, indices))))
        near = tree.query(places.directions, 3, distance_upper_bound=chord_length(radius_deg))[1]
        keep, missed = choose_beams((near.T + 1) % (len(indices) + 1), places.weights, spare)
        if missed <= spare:
            found.append((len(keep), missed, Placement(lattice, indices[keep - 1])))
    found.sort(key=lambda each: each[:2])
    return [placement for count, _, placement in found if count == found[0][0]]


def _count(scored: tuple[float, Lattice]) -> float:
    return scored[0]


def _find_holders(lattice: Lattice, points_deg: Floats, radius_deg: float) -> tuple[Ints, Ints]:
    """Lattice points, and the numbers of those that hold each place, as `selection` takes them.

    Only the corners of the lattice's triangle that a place lies in can hold it.
    """
    i, j = lattice.to_indices(points_deg).T
    i, j = i - (first_i := np.floor(i.min()) - 1), j - (first_j := np.floor(j.min()))
    low_i, low_j = np.floor(i), np.floor(j)
    upper = i - low_i + j - low_j > 1
    corner_i = np.stack([low_i + upper, low_i + 1, low_i])
    corner_j = np.stack([low_j + upper, low_j, low_j + 1])
    along, across = corner_i - i, corner_j - j
    holds = along * (along + across) + across**2 <= (radius_deg / lattice.spacing_deg) ** 2
    shape = int(low_i.max()) + 2, int(low_j.max()) + 2
    indices = np.indices(shape).reshape(2, -1).T + (int(first_i), int(first_j))
    return indices, ((corner_i * shape[1] + corner_j) * holds).astype(np.int64)
