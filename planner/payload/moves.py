"""The changes that the search tries: to one beam's slots and power, or between two beams."""

from dataclasses import dataclass

import numpy as np

from planner.common.directions import Bools, Floats, Ints
from planner.payload.problem import Supply

_MOST_SLOTS_TRIED = 32


@dataclass(frozen=True, eq=False)
class Move:
    """Many candidates that are built from a few states of a slot, so that they share their cost."""

    beams: list[int]
    states: Floats
    """(states, beams): the densities that these beams may have in a slot; 0 for off."""
    picks: Ints
    """(candidates, slots): the state of each slot. The first candidate changes nothing."""


class Mover:
    """Draws moves at random."""

    def __init__(self, supply: Supply, rng: np.random.Generator) -> None:
        self.supply, self.rng = supply, rng
        self.one_slot = np.eye(supply.n_slots, dtype=bool)
        self.most_w_mhz = (supply.most_w / supply.slot_mhz).tolist()
        self.legal_w_mhz = (0.999 * supply.legal_w_mhz).tolist()

    def alone(self, beam: int, uses: Bools, density: float, n_levels: int) -> Move:
        """Take or drop any slot, or move one anywhere; each also at some other densities."""
        held = np.flatnonzero(uses)
        others = self._some(self.one_slot)
        moved = (uses ^ self.one_slot[self._pick(held)]) | others
        rows = np.concatenate([uses[None], uses ^ others, moved])
        levels = [density]
        if not self.supply.hops:
            levels += [self._draw_density(beam, density, len(held), k % 2) for k in range(n_levels)]
        picks = np.arange(1, len(levels) + 1)[:, None, None] * rows
        return Move([beam], np.array([0, *levels])[:, None], picks.reshape(-1, len(uses)))

    def between(self, beams: list[int], uses: Bools, densities: list[float]) -> Move:
        """Hand any slot from the second beam to the first, or swap it for one of the first's."""
        now = uses[0] + 2 * uses[1]
        others = self._some(self.one_slot[uses[1]])
        handed = np.where(others, 1, now)
        first, second = densities
        states = [(0, 0), (first, 0), (0, second), (first, second)]
        counts = uses.sum(axis=1).tolist()
        if not self.supply.hops and self.rng.random() < 0.5:
            first = min(first, self._highest(beams[0], counts[0] + 1))
            if second >= 0.99 * self._highest(beams[1], counts[1]):
                second = self._highest(beams[1], counts[1] - 1)
            states += [(first, 0), (0, second), (first, second)]
            return Move(beams, np.array(states), np.vstack([now, handed + 3 * (handed > 0)]))
        swapped = handed.copy()
        swapped[:, self._pick(np.flatnonzero(uses[0]))] = 2
        return Move(beams, np.array(states), np.concatenate([now[None], handed, swapped]))

    def _draw_density(self, beam: int, density: float, count: int, up: int) -> float:
        """A step of any size. At the most power, the density that suits one slot more or less."""
        step = np.exp(np.exp(self.rng.uniform(-4, 0.5)))
        highest = self._highest(beam, count)
        if up:
            at_most = density >= 0.999 * highest
            return min(density * step, self._highest(beam, count - at_most))
        spread = self._highest(beam, count + 1)
        if spread < density and self.rng.random() < 0.5:
            return spread
        return max(density / step, min(self.supply.least_w / self.supply.slot_mhz, density))

    def _highest(self, beam: int, count: int) -> float:
        return min(self.most_w_mhz[beam] / max(count, 1), self.legal_w_mhz[beam])

    def _pick(self, items: Ints) -> int:
        return items[int(self.rng.random() * len(items))]

    def _some(self, rows: Bools) -> Bools:
        if len(rows) <= _MOST_SLOTS_TRIED:
            return rows
        return rows[self.rng.permutation(len(rows))[:_MOST_SLOTS_TRIED]]
