"""Apertures and frequency cells for beams that lie anywhere, keeping equal ones far apart."""

import heapq

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from planner.common.directions import Bools, Floats, Frame, Ints, angle_deg
from planner.layout.lattice import geometry

UNASSIGNED = 0
_NEIGHBOURS = 30
_STEEPNESS = 12  # so steep that the closest pair outweighs all others
_MOST_SWEEPS = 20
_ALIKE = 1.15  # beams whose sizes differ by less are of one size
_UNLIKE = 1.3
_TOUCHING = 1.1  # of the sum of two radii
_REGULAR = 0.9  # of the lattice's distance between like beams


def assign_groups(centres: Floats, radius_deg: Floats, given: Ints, count: int) -> Ints:
    """Numbers from 1 to count where none is given: the best of several starts, each polished."""
    free = np.flatnonzero(given == UNASSIGNED)
    if count == 1 or len(centres) == 1 or not len(free):
        return np.where(given == UNASSIGNED, 1, given)
    near = KDTree(centres).query(centres, k=min(_NEIGHBOURS + 1, len(centres)))[1]
    apart = angle_deg(centres[:, None], centres[near]) / (radius_deg[:, None] + radius_deg[near])
    apart[near == np.arange(len(centres))[:, None]] = np.inf
    apart = np.maximum(apart, 0.01)
    cost = apart**-_STEEPNESS

    if radius_deg.max() > _UNLIKE * radius_deg.min():
        given = _colour_patches(centres, radius_deg, near, cost, given, count)
        free = np.flatnonzero(given == UNASSIGNED)

    spacing = np.median(apart.min(axis=1))
    starts = [
        _most_constrained_first(near, cost, apart < share * np.sqrt(count) * spacing, given, count)
        for share in (0.95, 0.8, 0.65)
    ]
    if len(free) == len(given) and count in (3, 4, 7):
        starts.append(geometry.colours(_nearest_lattice_indices(centres), count) + 1)
    polished = [_polished(groups, near, cost, free, count) for groups in starts]
    return min(polished, key=lambda groups: cost[groups[near] == groups[:, None]].sum())


def _cheapest(groups: Ints, near: Ints, cost: Floats, count: int) -> int:
    return int(np.argmin(np.bincount(groups[near], cost, minlength=count + 1)[1 : count + 1])) + 1


def _most_constrained_first(
    near: Ints, cost: Floats, too_close: Bools, given: Ints, count: int
) -> Ints:
    """Brélaz's colouring: next is the beam whose close neighbours rule out most groups."""
    groups = given.copy()

    def entry(beam: int) -> tuple[int, float, int]:
        taken = groups[near[beam]]
        ruled_out = set(taken[too_close[beam]].tolist()) - {UNASSIGNED}
        return -len(ruled_out), -float(cost[beam][taken != UNASSIGNED].sum()), beam

    queue = sorted(entry(int(beam)) for beam in np.flatnonzero(given == UNASSIGNED))
    while queue:
        beam = heapq.heappop(queue)[-1]
        if groups[beam] == UNASSIGNED:
            groups[beam] = _cheapest(groups, near[beam], cost[beam], count)
            for other in near[beam][too_close[beam]]:
                if groups[other] == UNASSIGNED:
                    heapq.heappush(queue, entry(int(other)))
    return groups


def _nearest_lattice_indices(centres: Floats) -> Ints:
    middle = centres.mean(axis=0)
    frame = Frame(middle / np.linalg.norm(middle))
    return geometry.fit_lattice(frame.to_equidistant_deg(centres))[1]


def _colour_patches(
    centres: Floats, radius_deg: Floats, near: Ints, cost: Floats, given: Ints, count: int
) -> Ints:
    """Give each regular patch of like beams its own best groups, before beams of other sizes can
    spoil them. Only which group is which is chosen for the beams around it.
    """
    from scipy.optimize import linear_sum_assignment  # slow to load, and few plans need it

    beam, other = np.arange(len(near)).repeat(near.shape[1]), near.ravel()
    reach = _TOUCHING * (radius_deg[beam] + radius_deg[other])
    touch = (angle_deg(centres[beam], centres[other]) < reach) & (
        np.abs(np.log(radius_deg[beam] / radius_deg[other])) < np.log(_ALIKE)
    )
    links = coo_array((touch[touch], (beam[touch], other[touch])), shape=(len(near),) * 2)
    labels, groups = connected_components(links)[1], given.copy()
    sizes = np.bincount(labels)
    for label in np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes > count)]:
        rows = labels == label
        if (given[rows] != UNASSIGNED).any():
            continue
        own = np.zeros_like(given)
        own[rows] = assign_groups(
            centres[rows], np.full(rows.sum(), radius_deg[rows].mean()), given[rows], count
        )
        if _is_regular(centres[rows], own[rows], count):
            clash = np.zeros((count + 1, count + 1))
            np.add.at(clash, (own[beam], groups[other]), cost.ravel())
            np.add.at(clash, (own[other], groups[beam]), cost.ravel())
            groups[rows] = linear_sum_assignment(clash[1:, 1:])[1][own[rows] - 1] + 1
    return groups


def _is_regular(centres: Floats, groups: Ints, count: int) -> bool:
    """Whether beams of one group lie as far apart as on a lattice (Eqs 3-4)."""
    tree = KDTree(centres)
    spacing = np.median(tree.query(centres, k=[2])[0])
    pairs = tree.query_pairs(_REGULAR * np.sqrt(count) * spacing, output_type="ndarray")
    return not (groups[pairs[:, 0]] == groups[pairs[:, 1]]).any()


def _polished(groups: Ints, near: Ints, cost: Floats, free: Ints, count: int) -> Ints:
    """Move single beams to their cheapest group until none gains."""
    for _ in range(_MOST_SWEEPS):
        before = groups.copy()
        for beam in free:
            groups[beam] = _cheapest(groups, near[beam], cost[beam], count)
        if np.array_equal(groups, before):
            break
    return groups
