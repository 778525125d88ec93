"""The search for the surface that gives a region the highest least directivity."""

import math
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
import shapely
from scipy.integrate import cumulative_trapezoid
from scipy.optimize import minimize

from planner.antenna.po.feeds import Feeds
from planner.antenna.po.reflector import Reflector
from planner.antenna.shaping.loss import LevelLoss, bending_loss
from planner.antenna.shaping.model import QuickModel
from planner.antenna.shaping.pattern import ShapedPattern
from planner.antenna.shaping.sampling import SampledArea
from planner.antenna.shaping.surface import Bumps
from planner.common.directions import Floats, Ints
from planner.common.progress import announce

_SPANS_PER_WIDTH, _SPARE_SPANS = 1.2, 10
_LEAST_SPAN_WL = 1.5
_STEP_WL = 0.05  # the scale of the heights for L-BFGS, whose first step has unit length
_NEAR_MISS_DB = 6.0
_FULL_EFFORT_WIDTHS = 24.0  # a wider job keeps fewer surfaces, down to two starts at 50 widths
_LABEL = "Shaping the reflector"


@dataclass(frozen=True)
class _Round:
    surfaces: int
    """How many of the best surfaces go into it."""
    steps: int
    sharpness: float
    worth: float
    """These two are those of its `LevelLoss`."""
    is_matched: bool = True
    """Whether its stations and its model first follow full physical optics."""


_ROUNDS = (
    _Round(8, 70, 1.0, 0.1, is_matched=False),
    _Round(6, 150, 3.0, 0.5, is_matched=False),
    _Round(3, 250, 6.0, 2.0),
    _Round(1, 300, 15.0, 2.0),
    _Round(1, 250, 40.0, 2.0),
    _Round(1, 80, 80.0, 2.0),
)
_FOR_A_NEAR_MISS = (
    _Round(1, 500, 15.0, 10.0),
    _Round(1, 300, 40.0, 10.0),
    _Round(1, 80, 80.0, 10.0),
)


@dataclass(frozen=True, eq=False)
class Goal:
    target: SampledArea
    avoid: SampledArea | None = None
    isolation_db: float = 0.0
    """How far the greatest directivity in `avoid` must lie below the least in the target."""
    floor_dbi: float = -math.inf
    """The least directivity in the target is not traded far below this for the isolation."""

    @property
    def regions(self) -> list[SampledArea]:
        return [self.target, *([self.avoid] if self.avoid else [])]

    @property
    def widths_across(self) -> float:
        """How far the regions stretch, in wavelengths over the diameter. It sets the work."""
        bounds_deg = shapely.total_bounds([region.plane for region in self.regions])
        return float(np.ptp(bounds_deg.reshape(2, 2), axis=0).max() / self.target.width_deg)

    def find_missing_db(self, pattern: ShapedPattern) -> float:
        """By how much a pattern falls short of the isolation; 0 if it does not."""
        if not self.avoid:
            return 0.0
        least, greatest = self.target.find_least, self.avoid.find_greatest
        found_db = least(pattern.level_dbi).level_dbi - greatest(pattern.level_dbi).level_dbi
        return max(self.isolation_db - found_db, 0.0)


@dataclass(frozen=True, eq=False)
class _Candidate:
    heights_wl: Floats
    stations: list[Ints]
    """For each region, indices into its samples."""
    loss_db: float = math.inf


def shape_reflector(paraboloid: Reflector, feed: Feeds, goal: Goal) -> ShapedPattern:
    """The best surface that L-BFGS finds from up to eight defocused starts, with its pattern.

    It works in rounds, each of a bounded number of steps. From one round to the next, the worse
    surfaces drop out and the soft minimum grows sharper. Nothing is random. The result is a local
    optimum, and a better one may exist.
    """
    spans = _SPANS_PER_WIDTH * goal.widths_across + _SPARE_SPANS
    bumps = Bumps(paraboloid, math.ceil(min(spans, 2 * paraboloid.radius_wl / _LEAST_SPAN_WL)))
    search = _Search(bumps, feed, goal)
    best = search.run(search.make_starts(), _ROUNDS)
    pattern = search.solve(best)
    if 0 < goal.find_missing_db(pattern) < _NEAR_MISS_DB:
        pressed = search.solve(search.run([best], _FOR_A_NEAR_MISS))
        return min(pattern, pressed, key=goal.find_missing_db)
    return pattern


@dataclass(frozen=True, eq=False)
class _Search:
    bumps: Bumps
    feed: Feeds
    goal: Goal

    def make_starts(self) -> list[_Candidate]:
        """Domes, bowls and saddles whose rays fill an ellipse that has the target's spread."""
        regions, paraboloid = self.goal.regions, self.bumps.paraboloid
        stations = [each.pick_stations(-np.hypot(*each.samples_deg.T)) for each in regions]
        places_rad = np.radians(self.goal.target.samples_deg[stations[0]])
        variances, axes = np.linalg.eigh(np.cov(places_rad.T, bias=True))
        at_wl = np.stack(np.meshgrid(*[self.bumps.centres_wl] * 2, indexing="ij"), axis=-1)
        path_per_height = 1 + math.cos(math.radians(paraboloid.aperture.offset_deg))
        out = np.linalg.norm(at_wl, axis=-1) / paraboloid.radius_wl
        evened = _even_out(out, float(self.feed.taper_db(paraboloid)[0]))
        starts = []
        for factor, *signs in product((evened, 1.0), (1, -1), (1, -1)):
            half_axes_rad = 2 * np.sqrt(variances.clip(0)) * signs
            path_wl = factor * ((at_wl @ axes) ** 2 @ half_axes_rad) / (2 * paraboloid.radius_wl)
            heights_wl = -(path_wl + at_wl @ places_rad.mean(axis=0)) / path_per_height
            starts.append(_Candidate(self._pin(heights_wl), stations))
        return starts

    def run(self, candidates: list[_Candidate], rounds: tuple[_Round, ...]) -> _Candidate:
        share = min((_FULL_EFFORT_WIDTHS / self.goal.widths_across) ** 2, 1)
        rounds = tuple(replace(it, surfaces=math.ceil(share * it.surfaces)) for it in rounds)
        done, total = 0, sum(each.surfaces * each.steps for each in rounds)
        for turn in rounds:
            improved = []
            for candidate in candidates[: turn.surfaces]:
                announce(_LABEL, done, total)
                improved.append(self._improve(candidate, turn))
                done += turn.steps
            candidates = sorted(improved, key=lambda each: each.loss_db)
        return candidates[0]

    def solve(self, candidate: _Candidate) -> ShapedPattern:
        return ShapedPattern(self.bumps.reflector(candidate.heights_wl), self.feed)

    def _improve(self, start: _Candidate, turn: _Round) -> _Candidate:
        start, model = self._match(start) if turn.is_matched else (start, self._model(start))
        goal, middle = self.goal, self.bumps.at_middle
        level_loss = LevelLoss(
            len(start.stations[0]), turn.sharpness, goal.isolation_db, turn.worth, goal.floor_dbi
        )

        def heights_wl(steps: Floats) -> Floats:
            return self._pin(start.heights_wl + _STEP_WL * steps.reshape(middle.shape))

        def loss(steps: Floats) -> tuple[float, Floats]:
            tried_wl = heights_wl(steps)
            fields, find_gradient = model.radiate(tried_wl)
            level_db, factors = level_loss(fields)
            bending_db, gradient = bending_loss(self.bumps, tried_wl)
            gradient += find_gradient(factors)
            return level_db + bending_db, _STEP_WL * (gradient - gradient.sum() * middle).ravel()

        options = {"maxiter": turn.steps, "maxfun": 2 * turn.steps, "ftol": 1e-9, "gtol": 1e-7}
        found = minimize(loss, np.zeros(middle.size), jac=True, method="L-BFGS-B", options=options)
        return _Candidate(heights_wl(found.x), start.stations, found.fun)

    def _match(self, start: _Candidate) -> tuple[_Candidate, QuickModel]:
        """Add stations where the true pattern is worst, and correct the model by that pattern."""
        pattern, stations, fields = self.solve(start), [], []
        for region, known in zip(self.goal.regions, start.stations, strict=True):
            field, sign = pattern.field(region.samples), 1 if region is self.goal.target else -1
            stations.append(
                np.union1d(known, region.pick_stations(sign * abs(field).astype(float)))
            )
            fields.append(field[stations[-1]])
        start = replace(start, stations=stations)
        model = self._model(start)
        model.match(np.concatenate(fields))
        return start, model

    def _model(self, start: _Candidate) -> QuickModel:
        pairs = zip(self.goal.regions, start.stations, strict=True)
        stations = np.vstack([region.samples[indices] for region, indices in pairs])
        return QuickModel(self.bumps, start.heights_wl, self.feed, stations)

    def _pin(self, heights_wl: Floats) -> Floats:
        """The middle of the dish stays on the paraboloid, so that F/D keeps its meaning."""
        return heights_wl - np.sum(self.bumps.at_middle * heights_wl)


def _even_out(out: Floats, taper_db: float) -> Floats:
    """The factor on a plain defocus that spreads a tapered feed's power evenly, by ray optics.

    `out` is the distance from the middle of the dish, in radii. Each ring of the dish must light
    the ring of the target that encloses the same share of the whole.
    """
    radii, decay = np.linspace(0, out.max(), 200), taper_db * math.log(10) / 10
    lit = np.sqrt(np.expm1(-decay * radii**2) / math.expm1(-decay))
    return np.interp(out, radii[1:], 2 * cumulative_trapezoid(lit, radii) / radii[1:] ** 2)
