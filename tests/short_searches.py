"""Short searches for an allocation and for two sizes, which take every step, but few times.

What holds for a plan must hold however short its search is. A test of how good a search is asks
for the fixture `full_searches`.
"""

import numpy as np

from planner.payload import search as allocating
from planner.two_sizes import for_area, on_lattices, one_size
from planner.two_sizes import search as mixing

SHORT = {
    (allocating, "_SWEEPS"): 15,
    (allocating, "_MOST_RUNS"): 1,
    (on_lattices, "_TRIALS"): 400,
    (on_lattices, "_CHOSEN_FROM"): 4,
    (on_lattices, "_FINALISTS"): 1,
    (on_lattices, "_NUDGES"): np.array([0.05]),
    (for_area, "_PLACEMENTS"): 2,
    (one_size, "_PLACEMENTS"): 4,
    (mixing, "_SWEEPS"): (3, 4),
    (mixing, "_EFFORT"): 0.03,
}
FULL = {constant: getattr(*constant) for constant in SHORT}


def set_searches(lengths):
    for constant, length in lengths.items():
        setattr(*constant, length)
