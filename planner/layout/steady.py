"""Moving beams that hold a share of a demand, so that a pointing error takes least of it away.

Method: a hill climb on the demand that lies deeper within a rim than the pointing error.
"""

from collections.abc import Callable
from typing import TypeVar

import numpy as np
from scipy.spatial import KDTree

from planner.common.directions import Floats, chord_length
from planner.common.progress import track
from planner.layout.quota import Places, Quota

_Beams = TypeVar("_Beams")
_GRAIN = 0.05  # in beam radii
_FIRST_STRIDE, _LAST_STRIDE = 0.5, 0.01  # in beam radii
_WORK = 1_500_000  # moves tried, times the places that each weighs
_MOVES = (40, 600)


def steady(
    starts: list[_Beams],
    locate: Callable[[_Beams], Floats],
    move: Callable[[_Beams, float], _Beams],
    quota: Quota,
    radius_deg: float,
) -> _Beams:
    """The starts meet the quota, and so does the result.

    `locate` gives the beams' centres, and `move` moves them at random by about so many radii.
    """
    if quota.demand is None or not 0 < quota.margin_deg < radius_deg:
        return starts[0]
    rim, inner = chord_length(np.array([radius_deg, radius_deg - quota.margin_deg]))

    def risk(beams: _Beams, places: Places) -> tuple[float, float]:
        """By how much the quota is missed, and the weight that is not sure to be held."""
        chords = KDTree(locate(beams)).query(places.directions, distance_upper_bound=2 * rim)[0]
        missed, unsure = (float(places.weights[chords > each].sum()) for each in (rim, inner))
        return max(missed - quota.spare, 0), unsure

    demand, sample = quota.demand, quota.sample(_GRAIN * radius_deg)
    count = int(np.clip(_WORK / len(sample.weights), *_MOVES))
    found = [min(starts, key=lambda each: risk(each, demand))]
    least = risk(found[0], sample)
    for stride in track(np.geomspace(_FIRST_STRIDE, _LAST_STRIDE, count), "Steadying the beams"):
        moved = move(found[-1], stride)
        if (own := risk(moved, sample)) < least:
            found.append(moved)
            least = own
    return min([found[0], *found[-8:]], key=lambda each: risk(each, demand))
