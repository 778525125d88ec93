"""The search over beam sizes.

Method: a descent with a bound, then bisection. Making a layout is the slow step, so each beam size
is laid out at most once. antennas.py finds the best antenna on a layout by the Gaussian model, and
po_search.py by physical optics.

1. `_descend` starts at the largest beam that could meet the targets at the edge, and goes to
   smaller beams until a design meets them all. A beam that is one step smaller gains at most
   `GAIN_PER_STEP_DB`, so the sizes that cannot make up the shortfall are skipped.
2. `_shrink_at_same_count` finds the smallest beam that needs no more beams than that design,
   since it may allow a smaller reflector.
3. `_close_gaps` bisects on both sides of the best design, until both neighbours have been tried.
4. By physical optics, `_rescue_near_miss` then looks between two steps. A layout with fewer beams
   may miss by less than one step gains, and a beam only just smaller may need no more beams.

Guarantee: the result meets the targets, and no design on any layout that was made has fewer beams.
The beam sizes next to it were both tried. It is a local optimum: the count does not rise smoothly
as beams shrink, so a size that was skipped can do better by luck.
"""

import math
from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from planner.common.progress import announcing_as
from planner.layout.beams import Layout
from planner.placing.from_search import loosen, tile_scene
from planner.placing.scene import Scene
from planner.sizing.antennas import AntennaGrid
from planner.sizing.bounds import bound_designs
from planner.sizing.designs import AntennaTargets, BestAntennas, Design
from planner.sizing.po_search import choose_by_po
from planner.sizing.space import BEAM_STEP, Space

GAIN_PER_STEP_DB = 20 * np.log10(BEAM_STEP)
_LUCK_DB = 0.15  # what a layout may gain over its neighbours by where its beams happen to fall
_BATCH = 3  # sizes tried at once when the target is near
_SHORT_STEP_ROUNDS = 6  # after so many rounds without success, the steps grow
_MOST_CI_FAILURES = 2
_RESCUES = 2
_SAFETY, _LEAST_MOVE = 1.2, 0.05  # a smaller beam is scanned further, and so gains a little less
CONTEXT_STEPS = (-70, -30, 35)  # beam sizes about the choice, for the trade


@dataclass(frozen=True, eq=False)
class Trial:
    """One beam size: for each number of apertures, the layout and its best antennas."""

    layouts: dict[int, Layout]
    antennas: list[BestAntennas]

    @property
    def n_beams(self) -> int:
        return min(best.balanced.n_beams for best in self.antennas)


class Sweep:
    """Steps index the space's beam sizes, so a later step has smaller and more beams.

    A step that is not whole lies between two of those sizes.
    """

    def __init__(
        self, scene: Scene, space: Space, targets: AntennaTargets, executor: Executor | None
    ) -> None:
        self._scene, self._space, self._targets = scene, space, targets
        self._map = executor.map if executor else map
        self._bounds = bound_designs(scene, space)
        self._sizes_deg = space.beam_sizes_deg[: self._bounds.eoc_dbi.shape[1]]
        self._trials: dict[float, Trial] = {}

    def fewest(self) -> Design | None:
        """The design with the fewest beams, and of those the smallest reflector."""
        self._descend()
        if first := self._best():
            self._shrink_at_same_count(first)
            self._close_gaps()
            if self._space.by_po:
                self._rescue_near_miss()
        return self._best()

    def nearest(self) -> Design:
        """The design that lacks least, when `fewest` found none within the limits."""
        if self._best() is None:
            step = self._bounds.nearest_step(self._targets)
            self._try(step + offset for offset in (-16, -8, 0, 8))
        crowded = [
            step for step, trial in self._trials.items() if not self._space.allows(trial.n_beams)
        ]
        if crowded and (max_beams := self._space.limits.max_beams):
            self._bisect_for_count(max_beams, 0, math.ceil(min(crowded)))
        return self._least_lacking()

    def add_context(self, chosen: Design) -> None:
        """Try some quite different beam sizes, by the Gaussian model, to show the trade."""
        self._try((self._step(chosen) + offset for offset in CONTEXT_STEPS), by_po=False)

    def layout(self, design: Design) -> Layout:
        return self._trials[self._step(design)].layouts[design.apertures]

    def designs(self) -> list[Design]:
        """The balanced design of each layout and number of apertures."""
        return [best.balanced for trial in self._trials.values() for best in trial.antennas]

    def _descend(self) -> None:
        possible = self._bounds.possible_steps(self._targets)
        steps, rounds, ci_failures = list(possible[:1]), 0, 0
        while steps and ci_failures < _MOST_CI_FAILURES:
            self._try(steps)
            if self._best() is not None:
                return
            shortfall_db = min(best.lack_db for best in self._trials[steps[-1]].antennas)
            rounds += 1
            ci_failures += bool(np.isinf(shortfall_db))  # smaller beams make the C/I no easier
            steps = [steps[-1] + offset for offset in _next_offsets(shortfall_db, rounds)]
            steps = [step for step in steps if step in possible]

    def _shrink_at_same_count(self, found: Design) -> None:
        """Double the stride until the count rises, then bisect for the step where it does."""
        low = high = self._step(found)
        stride, end = 1, len(self._sizes_deg) - 1
        while high < end and self._trials[high].n_beams <= found.n_beams:
            low, high, stride = high, min(high + stride, end), stride * 2
            self._try([high])
        self._bisect_for_count(found.n_beams, low, high)

    def _close_gaps(self) -> None:
        while best := self._best():
            middle = self._step(best)
            below = max((step for step in self._trials if step < middle), default=middle)
            above = min((step for step in self._trials if step > middle), default=middle)
            halfway = {(below + middle + 1) // 2, (middle + above) // 2} - set(self._trials)
            if not halfway:
                return
            self._try(halfway)

    def _rescue_near_miss(self) -> None:
        for _ in range(_RESCUES):
            fewest = min(design.n_beams for design in self._meeting())
            wanted = [
                round(step + _SAFETY * best.lack_db / GAIN_PER_STEP_DB + _LEAST_MOVE, 2)
                for step, trial in self._trials.items()
                for best in trial.antennas
                if best.balanced.n_beams < fewest and best.lack_db < GAIN_PER_STEP_DB
            ]
            self._try([step for step in sorted(wanted) if step not in self._trials][:1])

    def _bisect_for_count(self, n_beams: int, low: float, high: float) -> None:
        """Try steps until the smallest beam size that needs at most so many beams is known."""
        self._try([low])
        while high - low > 1:
            middle = (low + high) // 2
            self._try([middle])
            low, high = (middle, high) if self._trials[middle].n_beams <= n_beams else (low, middle)

    def _least_lacking(self) -> Design:
        allowed = [design for design in self.designs() if self._space.allows(design.n_beams)]
        return max(
            allowed or self.designs(),
            key=lambda design: (design.score_db(self._targets), -design.n_beams),
        )

    def _meeting(self) -> list[Design]:
        antennas = [best for trial in self._trials.values() for best in trial.antennas]
        return [best.smallest for best in antennas if best.smallest]

    def _best(self) -> Design | None:
        return min(self._meeting(), key=Design.rank, default=None)

    def _step(self, design: Design) -> float:
        return min(self._trials, key=lambda step: abs(self._size_deg(step) - design.beam_deg))

    def _size_deg(self, step: float) -> float:
        if step == int(step):
            return float(self._sizes_deg[int(step)])
        size_deg = np.interp(step, np.arange(len(self._sizes_deg)), self._sizes_deg)
        return round(float(size_deg), 4 if size_deg > 0.4 else 6)

    def _try(self, steps: Iterable[float], by_po: bool = True, effort: float = 1.0) -> None:
        last = len(self._sizes_deg) - 1
        new = sorted({step for step in steps if 0 <= step <= last} - set(self._trials))
        sizes_deg = [self._size_deg(step) for step in new]
        by_po &= self._space.by_po
        trials = self._map(
            partial(_trial, self._scene, self._space, self._targets, by_po, effort), sizes_deg
        )
        for step, beam_deg in zip(new, sizes_deg, strict=True):
            kind, number = self._space.settings.layout, len(self._trials) + 1
            with announcing_as(f"Sizing: {kind} layout {number}, beams of {beam_deg:g}°"):
                self._trials[step] = next(trials)


def _next_offsets(shortfall_db: float, rounds: int) -> list[int]:
    """One jump over the sizes that cannot make up the shortfall, or else the next few sizes."""
    stride = 1 + max(rounds - _SHORT_STEP_ROUNDS, 0) ** 2
    skipped = 0 if np.isinf(shortfall_db) else int((shortfall_db - _LUCK_DB) / GAIN_PER_STEP_DB)
    if skipped > _BATCH:
        return [max(skipped, stride)]
    return [stride * count for count in range(1, _BATCH + 1)]


def _trial(
    scene: Scene, space: Space, targets: AntennaTargets, by_po: bool, effort: float, beam_deg: float
) -> Trial:
    layouts = lay_out(scene, space, beam_deg, effort)
    grids = [AntennaGrid(each, scene.boresight(each.centres), space) for each in layouts]
    antennas = [choose_by_po(grid, targets) if by_po else grid.choose(targets) for grid in grids]
    return Trial({layout.n_apertures: layout for layout in layouts}, antennas)


def lay_out(scene: Scene, space: Space, beam_deg: float, effort: float = 1.0) -> list[Layout]:
    """The layouts that `plan` would make. One lattice serves any number of apertures."""
    each = [replace(space.settings, beam_deg=beam_deg, apertures=n) for n in space.apertures]
    tiling = tile_scene(scene, each[0], space.inputs.demand)
    if space.settings.layout == "free":
        return [loosen(tiling, settings, effort) for settings in each]
    return [tiling.layout(settings.apertures, settings.frequency_cells) for settings in each]
