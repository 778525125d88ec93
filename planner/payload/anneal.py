"""Simulated annealing of an allocation.

Each step takes one beam or two, works out some dozens of changes to them at once, and draws one
by its merit (a heat bath). Merit is the demand served, less a heavy fine for each limit that is
broken, less a slight price on power. The price breaks ties, and it rises while the total power
binds. A step looks only at the beams that the change can reach, so its cost does not grow with
the plan.
"""

import numpy as np
from scipy import sparse

from planner.common.directions import Floats, Ints
from planner.payload.moves import Move, Mover
from planner.payload.problem import Ladder, Problem, Shares

# Merit is counted in what one slot carries, and power in the mean power of a beam.
_GROUND_FINE = 0.01  # over the temperature, so that the search may cross bad ground while hot
_SOFT_FINE = 0.003
_LIMIT_FINE = 1e4
_LEAST_PRICE = 1e-3
_NEIGHBOURS = 30
_FAINTEST = 2e-5  # a leakage below this makes no neighbour
_PARTNERS = 8
_PAIRED = 0.4  # the share of the steps that take two neighbours
_IDLE_VISITS = 0.1  # to a beam with no demand, against one more to a beam that could fill the band
# The leading bits of a float32 are a logarithm, which indexes a table faster than a search would.
_DROPPED_BITS = 14


class Annealer:
    """An allocation that improves with each `sweep`."""

    def __init__(self, problem: Problem, start: Shares, seed: int = 0) -> None:
        self.problem, self.supply, places = problem, problem.supply, problem.places
        self.rng = np.random.default_rng(seed)
        self.mover = Mover(self.supply, self.rng)
        self.uses, self.density = start.uses.copy(), start.density_w_mhz.astype(float)
        self.price = 0.0
        unit_mbps = _slot_mbps(problem) / problem.importance
        self.demand = problem.demand_mbps / unit_mbps
        self.worth = problem.correction * self.supply.slot_mhz / unit_mbps
        self.weight = (places.demand_mbps / problem.demand_mbps[problem.account]).astype(np.float32)
        self.closes = np.float32(problem.ladder.threshold[0])
        self.least = np.maximum(places.least_cni, self.closes).astype(np.float32)
        self.noise = places.noise_w_mhz.astype(np.float32)
        self.seconds = _tabulate_seconds(problem.ladder)
        self.neighbours = _find_neighbours(problem)
        filling = np.minimum(self.demand[: problem.n_beams] / self.supply.n_slots, 1)
        self.visits = (busy := _IDLE_VISITS + np.sqrt(filling)) / busy.mean()
        self._refresh()

    @property
    def shares(self) -> Shares:
        return Shares(self.uses.copy(), self.density.copy())

    def sweep(self, temperature: float) -> None:
        """One step for each beam on average; while hot, more for the busy ones.

        At a temperature of 0 only gains are taken, and more densities are tried.
        """
        rng, count = self.rng, self.problem.n_beams
        places, firm = self.problem.places, _GROUND_FINE / max(temperature, 1e-4)
        self.fine = np.where(places.is_firm, firm, _SOFT_FINE * (places.least_cni > 0))
        times = self.visits + rng.random(count) if temperature else np.ones(count)
        for beam in rng.permutation(np.repeat(np.arange(count), times.astype(int))).tolist():
            if len(others := self._draw_partners(beam, _PAIRED if temperature else _PAIRED / 2)):
                pair = [beam, int(others[int(rng.random() * len(others))])]
                move = self.mover.between(pair, self.uses[pair], self.density[pair].tolist())
            else:
                n_levels = 2 if temperature else 6
                move = self.mover.alone(beam, self.uses[beam], self.density[beam], n_levels)
            self._step(move, temperature)
        self._refresh()

    def _draw_partners(self, beam: int, chance: float) -> Ints:
        """Some close neighbours; or the beams that fill a time slot, however far; or none."""
        draw = self.rng.random()
        if draw < chance:
            return self.neighbours[beam][1 : 2 + int(draw / chance * _PARTNERS)]
        slot = int(self.rng.random() * self.supply.n_slots)
        is_full = self.lit[slot] == self.supply.most_lit and not self.uses[beam, slot]
        return np.flatnonzero(self.uses[:, slot] & (is_full and draw > 1 - _PAIRED))

    def _refresh(self) -> None:
        """Work out the sums anew, with the faint leakage that the steps leave out."""
        places, sent = self.problem.places, (self.uses * self.density[:, None]).astype(np.float32)
        disturbance = places.noise_w_mhz + (places.leakage.T @ sent).T
        self.disturbance = np.ascontiguousarray(disturbance, np.float32)
        self.signal = np.ascontiguousarray(sent[places.beam].T)
        self.lit = self.uses.sum(axis=0)
        self.spent_w = float(self.supply.power_w(self.shares).sum())
        if self.supply.flux is not None:
            self.flux = (self.supply.flux.T @ sent).T

    def _step(self, move: Move, temperature: float) -> None:
        places = self.problem.places
        reached = np.zeros(self.problem.n_beams, bool)
        for beam in move.beams:
            reached[self.neighbours[beam]] = True
        rows = np.flatnonzero(reached[places.beam])
        owner = places.beam[rows]
        leakage = np.array([_row(places.leakage, beam)[rows] for beam in move.beams])
        own = (owner == np.array(move.beams)[:, None]).astype(np.float32)
        states = move.states.astype(np.float32)
        before = states[move.picks[0]]
        rest = self.disturbance.take(rows, axis=1) - before @ leakage
        np.maximum(rest, self.noise[rows], out=rest)
        signal = self.signal.take(rows, axis=1) * (1 - own.sum(axis=0))
        added, sent = states @ leakage, states @ own
        cni = (signal + sent[:, None]) / (rest + added[:, None])

        chosen = (move.picks[:, None] == np.arange(len(states))[:, None]).astype(np.float32)
        accounts = np.flatnonzero(reached * self.demand.reshape(-1, len(reached)))
        merit = self._serving_merit(cni, rows, accounts, chosen)
        merit -= self._supply_cost(move, chosen)
        merit[0] += 1e-9
        if temperature:
            merit += temperature * self.rng.gumbel(size=len(merit))
        if best := int(merit.argmax()):
            pick = move.picks[best]
            self.disturbance[:, rows] = rest + added[pick]
            self.signal[:, rows] = signal + sent[pick]
            self._adopt(move, pick)
        self._set_price(temperature)

    def _set_price(self, temperature: float) -> None:
        """While hot, the price keeps a little power spare, so that any beam can bid for it."""
        if temperature and not self.supply.hops:
            excess = self.spent_w / self.supply.total_w - 0.995
            self.price = max(self.price + 0.1 * max(excess, -0.1), 0.0)
        else:
            self.price *= 0.98

    def _serving_merit(self, cni: Floats, rows: Ints, accounts: Ints, chosen: Floats) -> Floats:
        """The demand served in these accounts, less the fines for ground that loses its MODCOD."""
        n_slots, count = self.supply.n_slots, int(rows.searchsorted(len(self.weight)))
        first = rows[:count]
        weights = ((self.problem.account[first] == accounts[:, None]) * self.weight[first]).T
        chosen = chosen.reshape(len(chosen), -1)
        wanted = cni.reshape(-1, len(rows))[:, :count]
        closes = wanted >= self.closes
        seconds = self.seconds.take(wanted.view(np.int32) >> _DROPPED_BITS)
        carried = (closes.astype(np.float32) @ weights) / (seconds @ weights + np.float32(1e-30))
        capacity = chosen @ (carried * self.worth[accounts])

        least = self.least[rows]
        unsure = np.flatnonzero(cni.min(axis=0).max(axis=0) < least)
        level = cni.reshape(-1, len(rows))[:, unsure] / least[unsure]
        # One slot that is good enough makes the sum 1. All the others together cannot.
        near = np.square(np.square(np.maximum(level, np.float32(1e-3)))) / np.float32(n_slots + 1)
        kept = np.minimum(chosen @ np.where(level >= 1, np.float32(1), near), 1)
        lost = unsure[: unsure.searchsorted(count)]
        reachable = 1 - (kept[:, : len(lost)] < 1).astype(np.float32) @ weights[lost]
        served = np.minimum(capacity, self.demand[accounts] * reachable).sum(axis=1)
        return served + np.log(kept) @ self.fine[rows[unsure]] / 4

    def _supply_cost(self, move: Move, chosen: Floats) -> Floats:
        """The price of each candidate's power, and the fines for the limits that it breaks."""
        supply, is_on = self.supply, move.states > 0
        times = chosen.sum(axis=2)
        power_w = times @ move.states * supply.slot_mhz
        barred = (power_w == 0) | (power_w < np.minimum(supply.least_w, power_w[0]) * (1 - 1e-9))
        barred |= power_w > supply.most_w[move.beams] * (1 + 1e-9)
        spent_w = power_w.sum(axis=1)
        spent_w += self.spent_w - spent_w[0]
        mean_w = min(supply.total_w / self.problem.n_beams, supply.most_w[move.beams[0]])
        cost = (self.price + _LEAST_PRICE) * spent_w / mean_w + 1e12 * barred.any(axis=1)
        if supply.hops:
            lit = is_on.sum(axis=1)
            excess = self.lit - lit[move.picks[0]] + lit[:, None] - supply.most_lit
        else:
            cost += _LIMIT_FINE * np.maximum(spent_w - supply.total_w, 0) / mean_w
            if supply.flux is None:
                return cost
            shares = np.array([_row(supply.flux, beam) for beam in move.beams])
            points = np.flatnonzero(shares.any(axis=0))
            added = move.states @ shares[:, points]
            flux = self.flux[:, points] - added[move.picks[0]] + added[:, None]
            excess = np.maximum(flux - 1, 0).sum(axis=2)
        return cost + _LIMIT_FINE * (
            chosen.reshape(len(chosen), -1) @ np.maximum(excess, 0).ravel()
        )

    def _adopt(self, move: Move, pick: Ints) -> None:
        before, after = move.states[move.picks[0]], move.states[pick]
        self.uses[move.beams], self.density[move.beams] = after.T > 0, after.max(axis=0)
        self.lit += (after > 0).sum(axis=1) - (before > 0).sum(axis=1)
        self.spent_w += (after - before).sum() * self.supply.slot_mhz
        if (flux := self.supply.flux) is not None:
            self.flux += (after - before) @ np.array([_row(flux, beam) for beam in move.beams])


def _slot_mbps(problem: Problem) -> float:
    """About what one slot carries among the others, but no more than any beam is asked for."""
    supply, places = problem.supply, problem.places
    count = len(places.demand_mbps)
    density = np.minimum(supply.most_w / supply.band_mhz, supply.legal_w_mhz)
    alone = problem.ladder.efficiency((density[places.beam] / places.noise_w_mhz)[:count])
    bits_per_hz = alone @ places.demand_mbps / places.demand_mbps.sum() if count else 0
    slot_mbps = supply.slot_mhz * max(bits_per_hz, problem.ladder.bits_per_hz[0]) / 1.5
    return float(min(slot_mbps, problem.demand_mbps.max() or np.inf))


def _tabulate_seconds(ladder: Ladder) -> Floats:
    """The time that a bit takes in a hertz, by the leading bits of C/(N+I). It errs to the slow."""
    cni = (np.arange(2 ** (31 - _DROPPED_BITS), dtype=np.int32) << _DROPPED_BITS).view(np.float32)
    step = ladder.threshold.astype(np.float32).searchsorted(cni, side="right")
    return (1 / ladder.bits_per_hz[np.maximum(step - 1, 0)]).astype(np.float32)


def _row(matrix: sparse.csr_array, row: int) -> Floats:
    """One row in full. Indexing the matrix would cost more than a whole step."""
    values, span = np.zeros(matrix.shape[1], matrix.dtype), slice(*matrix.indptr[row : row + 2])
    values[matrix.indices[span]] = matrix.data[span]
    return values


def _find_neighbours(problem: Problem) -> list[Ints]:
    """For each beam: itself, and then the beams whose places it disturbs most."""
    leakage, found = problem.places.leakage, []
    for beam in range(problem.n_beams):
        span, strength = slice(*leakage.indptr[beam : beam + 2]), np.zeros(problem.n_beams)
        np.maximum.at(strength, problem.places.beam[leakage.indices[span]], leakage.data[span])
        strongest = np.argsort(-strength, kind="stable")[:_NEIGHBOURS]
        found.append(np.append(beam, strongest[strength[strongest] > _FAINTEST]))
    return found
