"""What any direction gets from a plan: its beam, directivity and C/I."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from planner.antenna import equations as eq
from planner.antenna.patterns import Patterns
from planner.common.caching import cached_property
from planner.common.directions import Bools, Floats, Ints, Values, angle_deg, chord_length
from planner.layout.beams import Layout
from planner.layout.proof import TOLERANCE_DEG
from planner.performance.channels import Channels
from planner.performance.interference import (
    BLOCK_VALUES,
    NOBODY,
    Rims,
    assess_interference,
    closest_cofrequency,
)
from planner.performance.leakage import Leakage

_FEW_CANDIDATES = 100


@dataclass(frozen=True, eq=False)
class Served:
    """A row for each direction."""

    beam: Ints
    """Index of the strongest beam whose rim holds it; if none does, of the strongest nearby."""
    within_rim: Bools
    directivity_dbi: Floats
    ci_db: Floats
    """NaN where the beam has no interferer."""
    ci_total_db: Floats
    """With the other polarisation too, and with each beam at its own power."""


@dataclass(frozen=True, eq=False)
class BestServer:
    """Works on any patterns, a beam's neighbourhood at a time, so its memory is bounded."""

    layout: Layout
    patterns: Patterns
    channels: Channels

    @cached_property
    def closest(self) -> Ints | None:
        """Each beam's interferers, or None if all the co-frequency beams count."""
        if self.patterns.model.has_sidelobes:
            return None
        return closest_cofrequency(self.layout.centres, self.layout.frequency_cell)

    def may_reach(self, directions: Floats) -> Bools:
        """False for directions that no rim can hold. It needs no pattern, so it is cheap."""
        widest = chord_length(self.layout.radius_deg.max() + 2 * TOLERANCE_DEG)
        return self._tree.query(directions)[0] <= widest

    def toward(self, directions: Floats, beam: Ints | None = None) -> Served:
        """The service toward (n, 3) directions, from the best beam or from the `beam` of each."""
        count = len(directions)
        served = Served(np.empty(count, np.int64), np.empty(count, bool), *np.empty((3, count)))
        rim_cosines = np.cos(np.radians(self.layout.radius_deg + TOLERANCE_DEG))
        if beam is None:
            groups = self._group_by_candidates(directions)
        else:
            groups = ((np.array([each]), rows) for each, rows in group_rows(beam))
        for beams, rows in groups:
            gain_dbi = self.patterns.gain_dbi(beams, directions[rows])
            holds = self.layout.centres[beams] @ directions[rows].T >= rim_cosines[beams, None]
            within_rim = holds.any(axis=0)
            best = np.where(holds | ~within_rim, gain_dbi, -np.inf).argmax(axis=0)
            served.beam[rows], served.within_rim[rows] = beams[best], within_rim
            served.directivity_dbi[rows] = gain_dbi[best, np.arange(len(rows))]
        self._add_interference(served, directions)
        return served

    def _add_interference(self, served: Served, directions: Floats) -> None:
        for beam, rows in group_rows(served.beam):
            co_polar, cross_polar = self.interferers(beam), self.leakage.interferers(beam)
            relative_db = self.channels.relative_db(np.append(co_polar, cross_polar), beam)[:, None]
            for block in np.array_split(rows, len(rows) * len(relative_db) // BLOCK_VALUES + 1):
                levels_dbi = np.empty((len(relative_db), len(block)))
                levels_dbi[: len(co_polar)] = self.patterns.gain_dbi(co_polar, directions[block])
                if len(cross_polar):
                    leaked_dbi = self.leakage.gain_dbi(cross_polar, directions[block])
                    levels_dbi[len(co_polar) :] = leaked_dbi
                wanted_dbi = served.directivity_dbi[block]
                served.ci_db[block] = _ci_db(wanted_dbi, levels_dbi[: len(co_polar)])
                if len(cross_polar) or relative_db.any():
                    served.ci_total_db[block] = _ci_db(wanted_dbi, levels_dbi + relative_db)
                else:
                    served.ci_total_db[block] = served.ci_db[block]

    def on_rims(self, radius_deg: Floats) -> Rims:
        """Each beam's worst figures on a circle of this radius about its centre."""
        total = self._total_dbi if self.channels.has_total_ci else None
        cells = self.layout.frequency_cell
        return assess_interference(self.patterns, radius_deg, cells, self.closest, total)

    def _total_dbi(self, beams: Ints, rims: Floats, others: Ints, others_dbi: Floats) -> Floats:
        levels_dbi = others_dbi + self.channels.relative_db(others, beams[:, None])[..., None]
        if self.channels.is_dual:
            leaked_dbi = self.leakage.on_rims_dbi(beams, rims)
            levels_dbi = np.concatenate([levels_dbi, leaked_dbi[:, None]], axis=1)
        return eq.interference_dbi(levels_dbi, axis=1)

    @cached_property
    def leakage(self) -> Leakage:
        return Leakage(self.patterns, self.channels)

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self.layout.centres)

    @cached_property
    def _known_candidates(self) -> dict[int, Ints]:
        return {}

    def _find_candidates(self, nearest: int) -> Ints:
        """The beams that can hold a direction to which this one is the nearest.

        Only short lists are kept, since all lists of heavily overlapping beams would fill memory.
        """
        if (beams := self._known_candidates.get(nearest)) is None:
            centres, reach_deg = self.layout.centres, self.layout.beam_deg
            widest = chord_length(1.001 * self._widest_deg)
            near = np.array(
                self._tree.query_ball_point(centres[nearest], widest, return_sorted=True)
            )
            beams = near[angle_deg(centres[near], centres[nearest]) <= 1.001 * reach_deg[near]]
            if len(beams) <= _FEW_CANDIDATES:
                self._known_candidates[nearest] = beams
        return beams

    @cached_property
    def _widest_deg(self) -> float:
        return float(self.layout.beam_deg.max())

    def _group_by_candidates(self, directions: Floats) -> Iterator[tuple[Ints, Ints]]:
        """Some rows of the directions at a time, with the beams that may serve them."""
        for nearest, rows in group_rows(self._tree.query(directions)[1]):
            beams = self._find_candidates(nearest)
            count = BLOCK_VALUES // 4 // len(beams)
            for first in range(0, len(rows), count):
                yield beams, rows[first : first + count]

    def interferers(self, beam: int) -> Ints:
        """The co-frequency beams that count against this one."""
        if self.closest is not None:
            return self.closest[beam][self.closest[beam] != NOBODY]
        cell = self.channels.members(self.layout.frequency_cell[beam])
        return cell[cell != beam]


def _ci_db(wanted_dbi: Floats, levels_dbi: Floats) -> Values:
    return eq.ci_db(wanted_dbi, levels_dbi, axis=0) if len(levels_dbi) else np.nan


def group_rows(beam_of_row: Ints) -> Iterator[tuple[int, Ints]]:
    """Each beam that occurs, with its rows."""
    order = np.argsort(beam_of_row, kind="stable")
    beams, firsts = np.unique(beam_of_row[order], return_index=True)
    return zip(beams.tolist(), np.split(order, firsts[1:]), strict=False)
