"""The smallest beams of which a given number cover a target.

Method: bisection on a quick count, and then the whole search, which is a little better,
from the largest size that the quick count found too small.
"""

import numpy as np
import shapely

from planner.common.directions import Floats
from planner.common.progress import announcing_as
from planner.layout.lattice.geometry import ROW_HEIGHT, Lattice
from planner.layout.lattice.raster_count import Scorer
from planner.layout.lattice.search import COARSE_SHIFTS, QUICK_ROTATIONS_DEG, count_quickly
from planner.layout.lattice.tiling import Tiling, tile
from planner.layout.target import Target

_STEP = 1.01  # between the sizes that are tried


def tile_with_count(
    target: Target, count: int, spacing_per_deg: float, boresight: Floats | None = None
) -> Tiling:
    """It has at most `count` beams. A beam's diameter times `spacing_per_deg` is the spacing."""

    low_deg = np.sqrt(target.area_sq_deg / count / ROW_HEIGHT) / spacing_per_deg  # Eq. 2
    plane = shapely.simplify(target.plane, low_deg / 300)

    def is_enough(beam_deg: float) -> bool:
        return count_quickly(plane, beam_deg * spacing_per_deg) <= count

    def tile_at(beam_deg: float) -> Tiling:
        beam_deg = float(f"{beam_deg:.3g}")
        return tile(target, beam_deg, beam_deg * spacing_per_deg, boresight=boresight)

    with announcing_as("Finding the best lattice of one size"):
        while not is_enough(high_deg := 1.3 * low_deg):
            low_deg = high_deg
        while high_deg > _STEP * low_deg:
            middle_deg = np.sqrt(low_deg * high_deg)
            low_deg, high_deg = (
                (low_deg, middle_deg) if is_enough(middle_deg) else (middle_deg, high_deg)
            )
        best = tile_at(low_deg)
        while len(best) > count:
            best = tile_at(best.beam_deg * _STEP)
    return best


def draw_lattices(
    target: Target, spacing_deg: float, count: int, how_many: int, rng: np.random.Generator
) -> list[Lattice]:
    """Random placements among those that need at most `count` beams, by the quick count."""
    scorer = Scorer(shapely.simplify(target.plane, spacing_deg / 300), spacing_deg, *COARSE_SHIFTS)
    fitting = np.argwhere([scorer.counts(turn_deg) <= count for turn_deg in QUICK_ROTATIONS_DEG])
    return [
        Lattice(
            spacing_deg,
            float(QUICK_ROTATIONS_DEG[turn]),
            (column / scorer.columns, row / scorer.rows * ROW_HEIGHT),
        )
        for turn, row, column in rng.permutation(fitting)[:how_many].tolist()
    ]
