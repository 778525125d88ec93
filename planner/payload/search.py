"""The search for the allocation that serves the most, on plain arrays.

Method: simulated annealing from a given start, and then a descent that also trims the power. A
small problem is annealed several times, and one with many slots is first solved with fewer.
The search proves no optimum. It is bounded by steps, and its random numbers are seeded, so the
same problem gets the same answer.
"""

from dataclasses import replace

import numpy as np

from planner.common.progress import announce
from planner.payload.anneal import Annealer
from planner.payload.problem import Problem, Shares, Supply

LABEL = "Allocating the payload"
_SWEEPS = 125
_LEAST_STEPS = 5000
_MOST_RUNS = 8
# The temperature, against the share of the sweeps that are done. The short hot start lets a busy
# beam win or give up a whole slot, and most of the gain comes after it.
_COOLING = ((0, 0.15, 1), (0.6, 0.06, 0.003))
_PATIENCE_STEPS = 60
_FEW_SLOTS = 32


def anneal(problem: Problem, start: Shares) -> Shares:
    """A good allocation, which `descend` can finish."""
    done, levels = _COOLING
    temperatures = np.exp(np.interp(np.linspace(0, 1, _SWEEPS), done, np.log(levels)))
    if coarse := _merge_slots(problem):
        rough = anneal(coarse, _recut(start, problem.supply, coarse.supply))
        start = _recut(rough, coarse.supply, problem.supply)
        temperatures = temperatures[_SWEEPS // 2 :]
    best = descend(problem, start, 3)
    wanted_mbps = problem.importance @ problem.demand_mbps
    if not problem.count_failing(best) and problem.served_mbps(best) >= wanted_mbps * (1 - 1e-9):
        return best
    runs = int(np.clip(_LEAST_STEPS / (_SWEEPS * problem.n_beams), 1, _MOST_RUNS))
    for run in range(runs):
        annealer = Annealer(problem, start, seed=run)
        for sweep, temperature in enumerate(temperatures.tolist()):
            announce(LABEL, run * len(temperatures) + sweep, runs * len(temperatures))
            annealer.sweep(temperature)
        found = descend(problem, annealer.shares, 2 if runs == 1 else 20)
        best = max(best, found, key=lambda shares: _rank(problem, shares))
    return best


def descend(problem: Problem, start: Shares, most_sweeps: int) -> Shares:
    """Take only gains, in the demand served or else in power saved, until they die away."""
    annealer = Annealer(problem, start)
    failing, served_mbps, saved_w = _rank(problem, start)
    idle_steps = 0
    for _ in range(most_sweeps):
        announce(LABEL)
        annealer.sweep(0)
        now = _rank(problem, annealer.shares)
        gains = now[0] > failing or now[1] > served_mbps * 1.00005 or now[2] > saved_w * 0.997
        idle_steps = 0 if gains else idle_steps + problem.n_beams
        if idle_steps > max(_PATIENCE_STEPS, problem.n_beams):
            break
        failing, served_mbps, saved_w = now
    return annealer.shares


def _merge_slots(problem: Problem) -> Problem | None:
    """The same with fewer slots, if there are too many to move one at a time."""
    supply = problem.supply
    needed = -(-2 * problem.n_beams // supply.most_lit) if supply.most_lit else 0
    n_slots = max(-(-supply.n_slots // 4), _FEW_SLOTS // 2, needed)
    if supply.n_slots <= _FEW_SLOTS or 2 * n_slots > supply.n_slots:
        return None
    return replace(problem, supply=replace(supply, n_slots=n_slots))


def _recut(shares: Shares, old: Supply, new: Supply) -> Shares:
    """About the same allocation in another number of slots, with no more power."""
    uses = shares.uses[:, np.arange(new.n_slots) * old.n_slots // new.n_slots]
    unseated = np.flatnonzero(~uses.any(axis=1))
    uses[unseated, shares.uses[unseated].argmax(axis=1) * new.n_slots // old.n_slots] = True
    growth = uses.mean(axis=1) / shares.uses.mean(axis=1)
    return Shares(uses, shares.density_w_mhz / (1 if new.hops else np.maximum(growth, 1)))


def _rank(problem: Problem, shares: Shares) -> tuple[int, float, float]:
    """Greater is better: first the ground, then the demand, and then the power."""
    served_mbps = float(f"{problem.served_mbps(shares):.9g}")
    return -problem.count_failing(shares), served_mbps, -problem.supply.power_w(shares).sum()
