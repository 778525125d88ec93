"""The search for the allocation that serves the most, on plain arrays.

Method: simulated annealing from a given start, and then a descent that also trims the power. A
small problem is annealed several times. The search proves no optimum. It is bounded by steps, and
its random numbers are seeded, so the same problem gets the same answer.
"""

import numpy as np

from planner.common.progress import announce
from planner.payload.anneal import Annealer
from planner.payload.problem import Problem, Shares

LABEL = "Allocating the payload"
_SWEEPS = 110
_LEAST_STEPS = 5000
_MOST_RUNS = 8
_HOTTEST, _COLDEST = (0.06, 0.2, 0.6), 0.003  # the runs start from each of the first in turn
_PATIENCE_STEPS = 60


def anneal(problem: Problem, start: Shares, effort: float = 1.0) -> Shares:
    """A good allocation, which `descend` can finish. `effort` scales the number of steps."""
    best = descend(problem, start, 3)
    wanted_mbps = problem.importance @ problem.demand_mbps
    if not problem.count_failing(best) and problem.served_mbps(best) >= wanted_mbps * (1 - 1e-9):
        return best
    sweeps = round(effort * _SWEEPS)
    runs = int(np.clip(effort * _LEAST_STEPS / (_SWEEPS * problem.n_beams), 1, _MOST_RUNS))
    for run in range(runs):
        annealer = Annealer(problem, best, seed=run)
        hottest = _HOTTEST[run % len(_HOTTEST)]
        for sweep, temperature in enumerate(np.geomspace(hottest, _COLDEST, sweeps).tolist()):
            announce(LABEL, run * sweeps + sweep, runs * sweeps)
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


def _rank(problem: Problem, shares: Shares) -> tuple[int, float, float]:
    """Greater is better: first the ground, then the demand, and then the power."""
    served_mbps = float(f"{problem.served_mbps(shares):.9g}")
    return -problem.count_failing(shares), served_mbps, -problem.supply.power_w(shares).sum()
