"""Which search a layout gets, and how many steps. Every result is checked by the exact measure."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np
import shapely

from planner.common.directions import Floats
from planner.layout.free.arrangement import Arrangement, Sphere
from planner.layout.free.gaps import AreaToCover
from planner.layout.free.partial import PartialSearch
from planner.layout.free.patches import improve_patches
from planner.layout.free.relax import Relaxer
from planner.layout.free.search import Search
from planner.layout.free.spacing import Spacing
from planner.layout.free.spread import draw_in, spread_beams
from planner.layout.free.starts import arrange_tiling, draw_starts, widen_lattices
from planner.layout.lattice.tiling import Tiling
from planner.layout.proof import covers, prove
from planner.layout.prune import indispensable
from planner.layout.quota import Places, Quota
from planner.layout.steady import steady
from planner.layout.target import Target

MOST_MOVING = 400  # in a layout with more beams, only those near the outline move
_STEPS, _STEPS_PER_BEAM = 3200, 160
_PATCH_STEPS = 400
_PARTIAL_STEPS, _PARTIAL_STEPS_PER_BEAM = 16_000, 600
_SPREAD_TRIES = 12
_FAR_ENOUGH = 1.5  # of the lattice's distance between like beams
_SPECK = 0.001  # the size, in beam radii, that a place is given as a region
_KEPT = 0.999  # of the spacing that was reached, while the outer beams are drawn in
_NEARLY_WHOLE = 0.8  # a lattice that keeps this share of its beams may lose to a whole free cover


@dataclass(frozen=True, eq=False)
class Thinner:
    """Takes beams out of a lattice, and then moves the like beams that are left apart."""

    sphere: Sphere
    spacing: Spacing
    reuse: Floats
    """The lattice's distance between like beams, for each grouping."""
    restart: bool
    effort: float
    rng: np.random.Generator = field(default_factory=lambda: np.random.default_rng(0))

    def thin(self, tiling: Tiling) -> Arrangement:
        beams = arrange_tiling(self.sphere, tiling, self.spacing.counts)
        if tiling.quota:
            return self._thin_to_quota(beams, tiling, tiling.quota)
        if len(beams) > MOST_MOVING:
            thinned = improve_patches(beams, tiling.target, self.spacing, self._thin_patch)
            thinned = _drop_spare(thinned, tiling.target)
            return _last_valid([beams, thinned], self._covering(tiling.target.gnomonic))
        return self._thin_whole(beams, tiling)

    def _thin_whole(self, beams: Arrangement, tiling: Tiling) -> Arrangement:
        shape = tiling.target.gnomonic
        region, is_covered = AreaToCover(shape, self.sphere), self._covering(shape)
        search = Search(beams, region, self.spacing, self.rng)
        starts = draw_starts(tiling.target, self.sphere, self.spacing, self.reuse, self.rng)
        steps = self._allow_steps(beams)
        search.run(steps, starts if self.restart else None)
        beams = self._spread(search, _FAR_ENOUGH, is_covered)
        reached = np.minimum(_KEPT * self.spacing.measure(beams), _FAR_ENOUGH * self.reuse)
        spacing = replace(self.spacing, least=np.maximum(reached, self.spacing.least))
        beams = _last_valid(draw_in(beams, Relaxer(region, spacing)), is_covered)
        return _drop_spare(beams, tiling.target)

    def _thin_patch(self, patch: Arrangement, shape: shapely.Geometry) -> Arrangement:
        search = Search(patch, AreaToCover(shape, self.sphere), self.spacing, self.rng)
        search.run(self.effort * _PATCH_STEPS)
        if len(search.found) == 1:
            return patch
        return self._spread(search, 1.0, self._covering(shape))

    def _thin_to_quota(self, beams: Arrangement, tiling: Tiling, quota: Quota) -> Arrangement:
        def meets_quota(beams: Arrangement) -> bool:
            return quota.missed(beams.rounded_centres, self.sphere.beam_radius_deg) <= quota.spare

        starts = []
        if tiling.whole and len(tiling) > _NEARLY_WHOLE * len(tiling.whole):
            starts.append(self.thin(tiling.whole))
        if self.restart:
            starts += widen_lattices(quota, self.sphere, self.spacing.counts)
        search = PartialSearch(beams, quota, self.spacing, self.rng)
        steps = self.effort * min(_PARTIAL_STEPS_PER_BEAM * len(beams), _PARTIAL_STEPS)
        search.run(steps, starts)
        if quota.demand and quota.demand.are_few:
            search.found += self._cover_held(search.found[-1], quota.demand)
        return self._steady(self._spread(search, 1.0, meets_quota), quota)

    def _steady(self, beams: Arrangement, quota: Quota) -> Arrangement:
        """One beam moves at a time, and no like beams come closer than the closest are now."""
        spacing = replace(self.spacing, least=np.minimum(self.spacing.measure(beams), self.reuse))

        def move(beams: Arrangement, stride: float) -> Arrangement:
            steps = np.zeros_like(beams.positions)
            steps[self.rng.integers(len(beams))] = self.rng.normal(0, stride, 2)
            moved = beams.moved(steps)
            return beams if (spacing.find_crowding(moved).excess > 1e-12).any() else moved

        radius_deg = self.sphere.beam_radius_deg
        return steady([beams], lambda it: it.rounded_centres, move, quota, radius_deg)

    def _cover_held(self, beams: Arrangement, demand: Places) -> list[Arrangement]:
        """Fewer beams for the very places that these hold. A blurred rim misses the tight fits."""
        held = beams.tree.query(self.sphere.to_points(demand.directions))[0] <= 1
        points = shapely.points(self.sphere.frame.to_gnomonic(demand.directions[held]))
        specks = shapely.union_all(shapely.buffer(points, _SPECK / self.sphere.radius, quad_segs=1))
        search = Search(beams, AreaToCover(specks, self.sphere), self.spacing, self.rng)
        search.run(self._allow_steps(beams) / 4)
        return search.found[1:]

    def _allow_steps(self, beams: Arrangement) -> float:
        return self.effort * min(_STEPS_PER_BEAM * len(beams), _STEPS)

    def _spread(
        self, search: Search | PartialSearch, enough: float, valid: Callable[[Arrangement], bool]
    ) -> Arrangement:
        fewest = _last_valid(search.found, valid)
        tries = int(np.ceil(_SPREAD_TRIES * np.sqrt(self.effort)))
        found = spread_beams(fewest, self.spacing, enough * self.reuse, search.refit, tries)
        return _last_valid(found, valid)

    def _covering(self, shape: shapely.Geometry) -> Callable[[Arrangement], bool]:
        def is_covered(beams: Arrangement) -> bool:
            radii_deg = np.full(len(beams), self.sphere.beam_radius_deg)
            return covers(shape, self.sphere.frame, beams.rounded_centres, radii_deg)

        return is_covered


def _drop_spare(beams: Arrangement, target: Target) -> Arrangement:
    """Moving one beam can leave another with nothing of its own to cover."""
    centres, radius_deg = beams.rounded_centres, beams.sphere.beam_radius_deg
    proof = prove(target, centres, np.full(len(beams), radius_deg))
    return beams.only(indispensable(target, centres, radius_deg, proof))


def _last_valid(found: list[Arrangement], valid: Callable[[Arrangement], bool]) -> Arrangement:
    """The first one is known to be valid."""
    return next(filter(valid, found[:0:-1]), found[0])
