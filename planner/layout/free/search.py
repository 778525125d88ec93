"""The search for the fewest beams that cover all of a region.

Method: basin hopping with one beam fewer than the best cover so far. Several lattices are relaxed
first. The least strained of them then hop: a beam jumps to a gap, or the beams about a gap are
shaken, and the result is kept unless it is much more strained. The pool of attempts shrinks to one
as the steps run out. It is not a proof of the fewest.
"""

from collections.abc import Iterator

import numpy as np

from planner.common.directions import Floats
from planner.common.progress import announce
from planner.layout.free import moves
from planner.layout.free.arrangement import Arrangement
from planner.layout.free.gaps import AreaToCover
from planner.layout.free.relax import Relaxed, Relaxer
from planner.layout.free.spacing import Spacing

_START_SHARE = 0.5  # of the steps
_START_STEPS = 10  # what it costs to draw a start
_POOL = 6
_ROUND = 5  # hops of each attempt before the pool is ranked again
_SHAKE_SHARE = 0.15
_NOISE = 0.7
_UPHILL = 1.1  # a hop may raise the strain by this factor
_REFIT_HOPS = 5


class Search:
    """`found` holds arrangements that cover the region, each with fewer beams than the last."""

    def __init__(
        self, beams: Arrangement, region: AreaToCover, spacing: Spacing, rng: np.random.Generator
    ) -> None:
        self.found, self._region, self._rng = [beams], region, rng
        self._relaxer = Relaxer(region, spacing)
        self._weighed: tuple[Arrangement, Floats] | None = None

    def run(self, steps: float, starts: Iterator[Arrangement] | None = None) -> None:
        relaxer = self._relaxer
        pool = [self._settle(self._best)]
        while starts and relaxer.steps < _START_SHARE * steps and not self._done:
            self._announce(steps)
            relaxer.steps += _START_STEPS
            pool.append(self._settle(next(starts)))
        hopping_steps = steps - relaxer.steps
        while relaxer.steps < steps and not self._done:
            size = 1 + int(_POOL * ((steps - relaxer.steps) / hopping_steps) ** 2)
            pool = sorted(pool, key=lambda state: (len(state.beams), state.strain))[:size]
            for index in np.arange(len(pool)).repeat(_ROUND):
                self._announce(steps)
                pool[index] = self._hop(pool[index])

    def refit(self, beams: Arrangement, spacing: Spacing) -> Arrangement | None:
        """As many beams at another spacing, if they can still cover the region."""
        relaxer = Relaxer(self._region, spacing)
        state = relaxer.relax(beams)
        for _ in range(_REFIT_HOPS):
            if state.holds:
                break
            tried = relaxer.relax(self._disturb(state, spacing), state.strain)
            state = min(state, tried, key=lambda each: each.strain)
        return state.beams if state.holds else None

    @property
    def _best(self) -> Arrangement:
        return self.found[-1]

    @property
    def _done(self) -> bool:
        return bool(self._best.movable.sum() <= 1)

    def _announce(self, steps: float) -> None:
        announce("Moving the beams", int(min(self._relaxer.steps, steps)), int(steps))

    def _hop(self, state: Relaxed) -> Relaxed:
        if self._done:
            return state
        if len(state.beams) >= len(self._best):
            return self._settle(state.beams)
        tried = self._settle(self._disturb(state, self._relaxer.spacing), state.strain * _UPHILL)
        is_kept = len(tried.beams) < len(state.beams) or tried.strain < state.strain * _UPHILL
        return tried if is_kept else state

    def _disturb(self, state: Relaxed, spacing: Spacing) -> Arrangement:
        beams, rng = state.beams, self._rng
        place = moves.pick_gap(state, rng)
        if rng.random() < _SHAKE_SHARE or len(beams) == 1:
            return moves.shake(beams, place, rng)
        rest = beams.without(moves.pick_spare(self._weigh(beams), rng, _NOISE))
        return moves.add_beam(rest, place, spacing, rng)

    def _settle(self, beams: Arrangement, to_beat: float = 0.0) -> Relaxed:
        """Relax with one beam fewer than the best has, and go on down for as long as that holds."""
        while True:
            state = self._relaxer.relax(self._thin(beams), to_beat)
            beams, to_beat = state.beams, 0.0
            if not state.holds and len(beams) < len(self._best) - 1:
                place = moves.pick_gap(state, self._rng)
                beams = moves.add_beam(beams, place, self._relaxer.spacing, self._rng)
            elif state.holds and len(beams) < len(self._best):
                self.found.append(beams)
            else:
                return state

    def _thin(self, beams: Arrangement) -> Arrangement:
        """Fewer beams than the best has. After each one that goes, the rest close in a little."""
        while len(beams) >= len(self._best) and beams.movable.sum() > 1:
            beams = beams.without(moves.pick_spare(self._weigh(beams), self._rng, 0.1))
            if len(beams) >= len(self._best):
                beams = self._relaxer.relax(beams, 1e-9).beams
        return beams

    def _weigh(self, beams: Arrangement) -> Floats:
        if self._weighed is None or self._weighed[0] is not beams:
            self._weighed = beams, moves.weigh_beams(beams, self._region.samples)
        return self._weighed[1]
