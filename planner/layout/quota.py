"""A share of the target, or of a demand, that the beams must hold."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree

from planner.common.directions import Floats, Frame, chord_length
from planner.layout.proof import prove
from planner.layout.scanlines import ring_edges, runs_inside
from planner.layout.target import Target

_ROUNDING = 1e-13  # of a sum of fractions
_FEW_PLACES = 3000
_SAMPLES_ACROSS = 3  # a square of the target is measured by 3 × 3 points


@dataclass(frozen=True, eq=False)
class Places:
    """Directions, each with its fraction of the whole."""

    directions: Floats
    weights: Floats
    grain_deg: float = 0.0
    """The side of the square that each stands for; 0 for true points."""

    @property
    def are_few(self) -> bool:
        """Whether a search can afford to weigh each of them."""
        return len(self.weights) <= _FEW_PLACES

    def missed(self, centres: Floats, radius_deg: float) -> float:
        """The weight of the places that are within no rim."""
        chords = KDTree(centres).query(self.directions)[0]
        return float(self.weights[chords > chord_length(radius_deg)].sum())

    def merged(self, frame: Frame, grain_deg: float) -> "Places":
        """One place for each square, at the centroid of the weight in it."""
        column, row = np.floor(frame.to_equidistant_deg(self.directions) / grain_deg).T
        square = np.unique(row * 2**26 + column, return_inverse=True)[1]
        weights = np.bincount(square, self.weights).astype(float)
        parts = self.weights / weights[square]
        sums = np.column_stack([np.bincount(square, parts * axis) for axis in self.directions.T])
        return Places(sums / np.linalg.norm(sums, axis=1, keepdims=True), weights, grain_deg)


@dataclass(frozen=True, eq=False)
class Quota:
    """The share is of the demand if there is one, and otherwise of the target's solid angle."""

    target: Target
    share: float
    demand: Places | None = None
    """Only what is in view, so the weights may add up to less than 1."""
    margin_deg: float = 0.0
    """The pointing error. Of equally few beams, those that hold most demand despite it are best."""

    @property
    def spare(self) -> float:
        """The fraction that the beams may miss. It is negative if no beams can meet the quota."""
        if self.demand is None:
            return 1 - self.share
        return float(self.demand.weights.sum()) - self.share + _ROUNDING

    def missed(self, centres: Floats, radius_deg: float) -> float:
        """The fraction that these beams miss, exactly."""
        if self.demand is None:
            radii_deg = np.full(len(centres), radius_deg)
            return 1 - prove(self.target, centres, radii_deg).coverage_fraction
        return self.demand.missed(centres, radius_deg)

    def sample(self, grain_deg: float) -> Places:
        """Few enough places for a search to weigh again and again."""
        if self.demand and self.demand.are_few:
            return self.demand
        places = self.demand or _scatter(self.target, grain_deg / _SAMPLES_ACROSS)
        return places.merged(self.target.frame, grain_deg)


def _scatter(target: Target, step_deg: float) -> Places:
    """A grid over the target. A target that is too thin for it gets points along its outline."""
    points_deg = (
        runs_inside(ring_edges(target.plane) / step_deg - 0.5).whole_points() + 0.5
    ) * step_deg
    if len(points_deg) * step_deg < target.plane.length / 4:
        points_deg = shapely.get_coordinates(shapely.segmentize(target.plane, step_deg))
    weights = np.sinc(np.hypot(*points_deg.T) / 180)
    return Places(target.frame.from_equidistant(points_deg), weights / weights.sum())
