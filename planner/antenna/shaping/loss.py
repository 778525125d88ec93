"""What the search lowers, in dB, with its gradients: a weak target, spill, and tight bends."""

import math
from dataclasses import dataclass

import numpy as np

from planner.antenna.po.feeds import Phasors
from planner.antenna.shaping.surface import Bumps
from planner.common.directions import Floats

SOUGHT_RADIUS_WL = 10.0  # of curvature; a tighter bend costs more than it is likely to gain

_SMOOTHING_DB = 0.15  # if all of the dish were bent as tightly as its rim is
_KINK_DB = 30.0
_ISOLATION_SPARE_DB = 0.1  # for what lies between the stations
_SIDELOBE_SOFTNESS = 4.0  # a small change of the surface moves a sidelobe by many dB
_FLOOR_STIFFNESS = 3.0
_DB_PER_NEPER = 10 / math.log(10)
_FAINTEST = 1e-12


@dataclass(frozen=True)
class LevelLoss:
    """Minus a soft minimum of the target's levels, plus a price for any missing isolation."""

    n_target: int
    """The target's stations come first, and any to avoid follow."""
    sharpness: float
    """Of the soft minimum, for each dB."""
    isolation_db: float
    worth: float
    """The dB of directivity that it gives up for one missing dB of isolation."""
    floor_dbi: float
    """Below this, no isolation is worth any more directivity."""

    def __call__(self, fields: Phasors) -> tuple[float, Phasors]:
        """The loss, and the factors a for which it changes with the fields E as Re Σ a E does."""
        power = abs(fields).astype(float) ** 2 + _FAINTEST
        levels_db = _DB_PER_NEPER * np.log(power)
        loss_db, weights = _soft_max(-levels_db[: self.n_target], self.sharpness)
        by_level = -weights
        if len(fields) > self.n_target:
            sharpness, worth = self.sharpness / _SIDELOBE_SOFTNESS, self.worth
            greatest_db, weights = _soft_max(levels_db[self.n_target :], sharpness)
            excess_db = greatest_db + loss_db + self.isolation_db + _ISOLATION_SPARE_DB
            missing_db, (pull, _) = _soft_max(np.array([excess_db, 0]), sharpness)
            under_db = max(self.floor_dbi + loss_db, 0)
            loss_db += worth * (missing_db + _FLOOR_STIFFNESS * under_db**2)
            on_target = 1 + worth * (pull + 2 * _FLOOR_STIFFNESS * under_db)
            by_level = np.r_[on_target * by_level, worth * pull * weights]
        return loss_db, 2 * _DB_PER_NEPER * by_level / power * fields.conj()


def bending_loss(bumps: Bumps, heights_wl: Floats) -> tuple[float, Floats]:
    """A little for all curvature and much for a tight one, with the gradient by the heights."""
    level, slope, bend = bumps.at_knots
    pairs = ((bend, level), (level, bend), (math.sqrt(2) * slope, slope))
    bends = np.array([SOUGHT_RADIUS_WL * in_x @ heights_wl @ in_y.T for in_x, in_y in pairs])
    squared = np.sum(bends**2, axis=0)
    beyond = np.maximum(squared - 1, 0)
    smoothing_db = _SMOOTHING_DB * (bumps.paraboloid.radius_wl / SOUGHT_RADIUS_WL) ** 2
    by_bend = (smoothing_db + 2 * _KINK_DB * beyond) * 2 * SOUGHT_RADIUS_WL / squared.size * bends
    gradient = [in_x.T @ each @ in_y for (in_x, in_y), each in zip(pairs, by_bend, strict=True)]
    return float(np.mean(smoothing_db * squared + _KINK_DB * beyond**2)), np.sum(gradient, axis=0)


def _soft_max(values_db: Floats, sharpness: float) -> tuple[float, Floats]:
    """A smooth bound on the greatest value, and its derivative by each."""
    top_db = values_db.max()
    weights = np.exp(np.maximum(sharpness * (values_db - top_db), -30))
    total = weights.sum()
    return top_db + math.log(total) / sharpness, weights / total
