"""Which of the narrow beams on offer are lit.

Method: a greedy choice in batches, each of which takes the beams that gain nearly as much as the
best one. Then some of the weaker beams are put out and chosen again, and what is better is kept.
"""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from planner.common.directions import Bools, Floats, Ints, chord_length
from planner.layout.two_sets import NARROW
from planner.settings import MAX_BEAMS
from planner.two_sizes.service import Service

_NEARLY = 0.85  # of the best gain
_USELESS = 1e-3  # in Mbit/s for each MHz of the beam
_DARK = 0.002  # of the ground, which is sampled too coarsely to tell less
_SHAKEN = 0.25  # the share of the narrow beams that is chosen again in a round


@dataclass(frozen=True)
class Goal:
    """Narrow beams are added up to a number of beams, or up to a served demand.

    With neither, they are added while each is at least half full.
    """

    max_beams: int | None = None
    served_mbps: float | None = None

    @property
    def counts_beams(self) -> bool:
        """Whether a wide beam that is saved makes the result better."""
        return self.max_beams is not None or self.served_mbps is not None

    @property
    def least_fill(self) -> float:
        return 0.0 if self.counts_beams else 0.5

    def room(self, n_beams: int) -> int:
        return (self.max_beams or MAX_BEAMS) - n_beams

    def lacking_mbps(self, served_mbps: float) -> float:
        return np.inf if self.served_mbps is None else self.served_mbps - served_mbps

    def rank(self, service: Service) -> tuple[float, ...]:
        """Greater is better."""
        n_beams, served_mbps = int(service.lit.sum()), service.served_mbps
        lacking_mbps = max(self.lacking_mbps(served_mbps), 0) if self.served_mbps else -served_mbps
        return min(self.room(n_beams), 0), -round(lacking_mbps, 3), -n_beams, served_mbps

    def pick(self, services: Collection[Service]) -> Service:
        """The best of those that leave no more ground without a MODCOD than the others do."""
        closed = {
            it: Service(it.model, it.lit_beams, terminals=it.model.ground).closed_share
            for it in services
        }
        enough = max(closed.values()) - _DARK
        return max((it for it in services if closed[it] >= enough), key=self.rank)


def choose_narrow(service: Service, goal: Goal, kept: Bools, rounds: int = 0) -> None:
    """Light the best narrow beams. Those that are `kept` stay lit, and so do the wide ones."""
    may_go, rng = ~kept & (service.beams.size == NARROW), np.random.default_rng(0)
    _grow(service, goal)
    _trim(service, goal, may_go)
    for _ in range(rounds):
        before, rank = service.lit, goal.rank(service)
        rows = np.flatnonzero(before & may_go)
        weakness = np.argsort(service.find_losses()[rows] * rng.lognormal(0, 0.5, len(rows)))
        service.light(_switched(before, rows[weakness[: int(_SHAKEN * len(rows)) + 1]]))
        _grow(service, goal)
        _trim(service, goal, may_go)
        if goal.rank(service) < rank:
            service.light(before)


def _grow(service: Service, goal: Goal) -> None:
    is_near = service.model.is_in_zone(service.beams.centres)
    while (room := goal.room(int(service.lit.sum()))) > 0:
        lacking_mbps = goal.lacking_mbps(service.served_mbps)
        gains, fill = service.find_gains()
        gains *= is_near & (fill >= goal.least_fill) & (gains > _useless_mbps(service))
        if lacking_mbps <= 0 or not gains.any():
            return
        rows = np.flatnonzero(gains >= _NEARLY * gains.max())
        rows = _far_apart(service, rows[np.argsort(-gains[rows], kind="stable")], (room + 1) // 2)
        rows = rows[: np.searchsorted(gains[rows].cumsum(), lacking_mbps) + 1]
        service.light(_switched(service.lit, rows))


def _trim(service: Service, goal: Goal, may_go: Bools) -> None:
    """Put out the beams that pass the limit, that the target can do without, or that are idle."""
    while len(rows := np.flatnonzero(service.lit & may_go)):
        losses, before = service.find_losses(), service.lit
        rows = rows[np.argsort(losses[rows], kind="stable")]
        is_idle = (service.fill < goal.least_fill) | (losses <= _useless_mbps(service))
        spare_mbps = -goal.lacking_mbps(service.served_mbps)
        if is_idle[rows].any():
            service.light(_switched(before, _far_apart(service, rows[is_idle[rows]], len(rows))))
        elif (excess := -goal.room(int(before.sum()))) > 0:
            service.light(_switched(before, _far_apart(service, rows, (excess + 1) // 2)))
        elif count := int(np.searchsorted(losses[rows].cumsum(), spare_mbps)):
            service.light(_switched(before, _far_apart(service, rows[:count], (count + 1) // 2)))
            if goal.lacking_mbps(service.served_mbps) > 0:
                service.light(before)
                break
        else:
            break


def _useless_mbps(service: Service) -> float:
    return _USELESS * float(service.model.bandwidth_mhz[NARROW])


def _far_apart(service: Service, rows: Ints, most: int) -> Ints:
    """The first of these beams that do not overlap, so that their gains add up."""
    centres: Floats = service.beams.centres
    least_cosine = 1 - chord_length(service.model.sets.beam_deg[NARROW]) ** 2 / 2
    chosen: list[int] = []
    while len(rows) and len(chosen) < most:
        chosen.append(rows[0])
        rows = rows[centres[rows] @ centres[rows[0]] < least_cosine]
    return np.array(chosen, dtype=np.int64)


def _switched(lit: Bools, rows: Ints) -> Bools:
    lit = lit.copy()
    lit[rows] ^= True
    return lit
