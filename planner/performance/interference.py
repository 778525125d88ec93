"""Directivity and C/I at the worst point of each beam's rim."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from planner.antenna import equations as eq
from planner.antenna.patterns import Patterns
from planner.common.directions import Floats, Ints, rims
from planner.common.progress import track

CLOSEST = 6  # the interferers that Eq. 22 counts
NOBODY = -1
RIM_POINTS = 72
BLOCK_VALUES = 2_000_000
_RECEIVED_FROM = 18  # two rings of a lattice; a main lobe takes nothing from farther off
_OWN_RIMS_AT_ONCE = 32

# All the interference on some beams' rims, given the rims, the co-polar interferers and their gain.
Total = Callable[[Ints, Floats, Ints, Floats], Floats]


@dataclass(frozen=True, eq=False)
class Rims:
    """A row for each beam."""

    eoc_dbi: Floats
    ci_db: Floats
    """NaN for a beam with no interferer."""
    ci_total_db: Floats
    """With the other polarisation and the beams' powers. Without either, it equals `ci_db`."""
    interferers: Ints
    """Indices of the six strongest at the worst point, padded with NOBODY."""
    shares: Floats
    """The fraction of the interference there that each of them contributes."""


def closest_cofrequency(centres: Floats, frequency_cell: Ints, count: int = CLOSEST) -> Ints:
    """For each beam, the nearest others of its cell, padded with NOBODY."""
    closest = np.full((len(centres), count), NOBODY)
    for cell in np.unique(frequency_cell):
        members = np.flatnonzero(frequency_cell == cell)
        found = KDTree(centres[members]).query(centres[members], k=count + 1)[1]
        found = np.append(members, NOBODY)[found]
        itself_last = np.argsort(found == members[:, None], axis=1, kind="stable")
        closest[members] = np.take_along_axis(found, itself_last[:, :count], axis=1)
    return closest


def assess_interference(
    patterns: Patterns,
    radius_deg: Floats,
    frequency_cell: Ints,
    closest: Ints | None,
    total: Total | None = None,
) -> Rims:
    """Eqs 20 and 22. Each beam's interferers are its `closest`, or else all of its cell."""
    count = len(radius_deg)
    levels = np.empty(count), np.empty(count), np.empty(count)
    found = Rims(*levels, np.full((count, CLOSEST), NOBODY), np.zeros((count, CLOSEST)))
    for beams, others, gain_dbi in _gains_on_rims(patterns, radius_deg, frequency_cell, closest):
        own_dbi, others_dbi = gain_dbi[:, 0].astype(float), gain_dbi[:, 1:]
        others_dbi[others == NOBODY] = -np.inf
        alone = (others == NOBODY).all(axis=1)
        total_db = None
        if total:
            rim = rims(patterns.centres[beams], radius_deg[beams], RIM_POINTS)
            total_db = own_dbi - total(beams, rim, others, others_dbi)
        others_dbi[alone, 0] = 0.0  # keeps the sums finite
        ci_db = eq.ci_db(own_dbi, others_dbi, axis=1)
        found.eoc_dbi[beams] = _least(own_dbi)
        found.ci_db[beams] = np.where(alone, np.nan, _least(ci_db))
        found.ci_total_db[beams] = found.ci_db[beams]
        if total_db is not None:
            disturbed = np.isfinite(total_db).all(axis=1)
            found.ci_total_db[beams[disturbed]] = _least(total_db[disturbed])

        worst_dbi = others_dbi[np.arange(len(beams)), :, ci_db.argmin(axis=1)]
        shares = 10 ** (0.1 * (worst_dbi - eq.interference_dbi(worst_dbi)[:, None]))
        shares[alone] = 0
        strongest = np.argsort(-worst_dbi, axis=1, kind="stable")[:, :CLOSEST]
        found.interferers[beams, : strongest.shape[1]] = np.take_along_axis(others, strongest, 1)
        found.shares[beams, : strongest.shape[1]] = np.take_along_axis(shares, strongest, 1)
    return found


def least_on_own_rims_dbi(patterns: Patterns, radius_deg: Floats) -> Floats:
    """Each beam's least directivity on a circle of this radius about its centre."""
    every, least_dbi = np.arange(len(radius_deg)), []
    for beams in np.array_split(every, len(every) // _OWN_RIMS_AT_ONCE + 1):
        own = patterns.rim_dbi(
            beams[:, None], patterns.centres[beams], radius_deg[beams], RIM_POINTS
        )
        least_dbi.append(_least(own[:, 0].astype(float)))
    return np.concatenate(least_dbi)


def received_interference_dbi(patterns: Patterns, radius_deg: Floats, cells: Ints) -> Floats:
    """For each beam, the sum of its greatest directivities on the rims of the others of its cell.

    It is NaN for a beam that is alone in its cell.
    """
    closest = None
    if not patterns.model.has_sidelobes:
        closest = closest_cofrequency(patterns.centres, cells, _RECEIVED_FROM)
    per_db, total = np.log(10) / 10, np.full(len(cells), -np.inf)
    for _, others, gain_dbi in _gains_on_rims(patterns, radius_deg, cells, closest):
        greatest_dbi = -_least(-gain_dbi[:, 1:][others != NOBODY].astype(float))
        np.logaddexp.at(total, others[others != NOBODY], per_db * greatest_dbi)
    return np.where(np.isfinite(total), total / per_db, np.nan)


def _gains_on_rims(
    patterns: Patterns, radius_deg: Floats, cells: Ints, closest: Ints | None
) -> Iterator[tuple[Ints, Ints, Floats]]:
    """Some beams at a time: the others of each, and its own gain and then theirs on its rim."""
    groups = [np.flatnonzero(cells == cell) for cell in np.unique(cells)]
    width = max(map(len, groups)) if closest is None else closest.shape[1]
    work = [(members, beams) for members in groups for beams in _split(members, width + 1)]
    for members, beams in track(work, "Adding up the interference"):
        itself = beams[:, None]
        others = np.where(members == itself, NOBODY, members) if closest is None else closest[beams]
        asked = np.hstack([itself, np.where(others == NOBODY, itself, others)])
        centres = patterns.centres[beams]
        yield beams, others, patterns.rim_dbi(asked, centres, radius_deg[beams], RIM_POINTS)


def _split(beams: Ints, patterns_each: int) -> list[Ints]:
    return np.array_split(
        beams, min(len(beams) * patterns_each * RIM_POINTS // BLOCK_VALUES + 1, len(beams))
    )


def _least(round_rim: Floats) -> Floats:
    """Each row's minimum, by a parabola through its least sample and the two beside it."""
    around = (round_rim.argmin(axis=1)[:, None] + (-1, 0, 1)) % round_rim.shape[1]
    before, least, after = np.take_along_axis(round_rim, around, axis=1).T
    return least - (after - before) ** 2 / (8 * np.maximum(before + after - 2 * least, 1e-9))
