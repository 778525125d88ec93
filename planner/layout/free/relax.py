"""Sliding beams until no condition is broken: damped Gauss-Newton steps on the squared excesses.

The conditions come and go with every step, which `scipy.optimize.least_squares` does not allow.
Each touches only neighbours, so the normal equations are banded.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import solveh_banded

from planner.common.directions import Floats
from planner.layout.free.arrangement import Arrangement, Faults
from planner.layout.free.gaps import DETAIL, AreaToCover
from planner.layout.free.spacing import Spacing

# Lengths are in beam radii.
_ROOM = 4e-4  # the steps aim this far inside each condition, so that they soon meet it
_LONGEST_STEP = 0.4
_MOST_STEPS = 40
_SOLVES = 3  # for one step, as it finds which conditions it would break
_DAMPING = 0.3
_PATIENCE = 3  # steps over which the fall of the strain is measured
_HORIZON = 2  # times as many steps are looked ahead


@dataclass(frozen=True, eq=False)
class Relaxed:
    beams: Arrangement
    faults: Faults
    strain: float
    """The sum of the squared excesses."""

    @property
    def holds(self) -> bool:
        return not (self.faults.excess > 0).any()


class Relaxer:
    """Counts its steps, which are the measure of a search's effort.

    With no area, it only restores the spacing.
    """

    def __init__(self, area: AreaToCover | None, spacing: Spacing) -> None:
        self.area, self.spacing = area, spacing
        self.steps = 0

    def relax(self, beams: Arrangement, to_beat: float = 0.0) -> Relaxed:
        """The least strained state found. It stops early if it will hardly get below `to_beat`."""
        best = now = self.inspect(beams)
        strains = [best.strain]
        caution = 1.0
        while not now.holds and len(strains) < _MOST_STEPS and not _hopeless(strains, to_beat):
            beams = now.beams.moved(_step(now, caution))
            if len(strains) % 3 == 0:
                beams = self.spacing.regroup(beams)
            before, now = now, self.inspect(beams)
            caution = caution * 4 if now.strain > before.strain else max(caution / 2, 0.1)
            if now.holds or now.strain < best.strain:
                best = now
            strains.append(best.strain)
        return best

    def inspect(self, beams: Arrangement) -> Relaxed:
        self.steps += 1
        faults = self.spacing.find_crowding(beams)
        if self.area:
            faults += self.area.find_gaps(beams)
        if not beams.movable.all():  # fixed beams cover the true outline, but not the grown one
            can_mend = beams.movable[faults.beams].any(axis=1)
            faults = faults.only(can_mend | (faults.excess > 4 * DETAIL))
        return Relaxed(beams, faults, float(np.square(np.maximum(faults.excess, 0)).sum()))


def _hopeless(strains: list[float], to_beat: float) -> bool:
    if len(strains) <= _PATIENCE:
        return False
    rate = strains[-1] / strains[-1 - _PATIENCE]
    return rate > 0.93 or (0 < to_beat < strains[-1] * rate**_HORIZON)


def _step(state: Relaxed, caution: float) -> Floats:
    """The move of each beam. Beams are ranked along the layout, which keeps the band narrow."""
    beams, faults = state.beams, state.faults
    points = beams.points[faults.beams]
    slopes = faults.slopes[..., :2] - faults.slopes[..., 2:] * points[..., :2] / points[..., 2:]
    slopes = (slopes * beams.movable[faults.beams, None]).reshape(-1, 6)

    along = beams.positions[:, np.ptp(beams.positions, axis=0).argmax()]
    rank = np.argsort(np.argsort(along, kind="stable"))
    unknowns = (2 * rank[faults.beams][..., None] + (0, 1)).reshape(-1, 6)
    size = 2 * len(beams)
    below = unknowns[:, :, None] - unknowns[:, None]
    height = int(below.max()) + 1
    slots = np.abs(below) + height * unknowns[:, None]
    products = slopes[:, :, None] * slopes[:, None] * (below >= 0)

    excess = faults.excess + _ROOM
    damping = caution * _DAMPING * (np.sqrt(state.strain) + _ROOM)
    active = excess > 0
    for _ in range(_SOLVES):
        band = np.bincount(slots[active].ravel(), products[active].ravel(), size * height)
        band[::height] += damping
        pull = np.bincount(unknowns.ravel(), (slopes * (excess * active)[:, None]).ravel(), size)
        matrix = band.reshape(size, height).T
        step = -solveh_banded(matrix, pull, overwrite_ab=True, lower=True, check_finite=False)
        before, active = active, excess + np.einsum("ij,ij->i", slopes, step[unknowns]) > 0
        if np.array_equal(active, before) or not active.any():
            break
    step = step.reshape(-1, 2)[rank]
    return step * min(1, _LONGEST_STEP / max(np.abs(step).max(), 1e-12))
