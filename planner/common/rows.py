"""Using again what was worked out for the same row of an earlier table."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from planner.common.directions import Bools, Ints


def find_rows(rows: NDArray[Any], among: NDArray[Any]) -> Ints:
    """The index of each row among the others, or -1."""
    places = {tuple(row): index for index, row in enumerate(among.tolist())}
    return np.array([places.get(tuple(row), -1) for row in rows.tolist()])


def keep_or_make(known: Ints, earlier: NDArray[Any], make: Callable[[Bools], Any]) -> NDArray[Any]:
    """The `earlier` values at the `known` indices. `make` gets a mask of the rows that have -1."""
    is_new = known < 0
    values = np.empty(len(known), earlier.dtype)
    values[~is_new] = earlier[known[~is_new]]
    if is_new.any():
        values[is_new] = make(is_new)
    return values
