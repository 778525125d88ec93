"""The search over beam sizes for a free layout.

A free layout costs many lattices, so only a few are made. The search starts from the best design on
a lattice, and keeps its number of apertures. What each layout lacks tells the largest beam that
would meet the targets. The other layouts are made about that size, where one may save a beam more.

Guarantee: the result meets the targets, and no design on any layout that was made has fewer beams.
"""

from concurrent.futures import Executor
from dataclasses import replace

import numpy as np

from planner.placing.scene import Scene
from planner.sizing.designs import AntennaTargets, Design
from planner.sizing.space import BEAM_STEP, Space
from planner.sizing.sweep import CONTEXT_STEPS, GAIN_PER_STEP_DB, Sweep

_LAYOUTS = (3, 8)
_BEAMS_IN_ALL = 560  # of the layouts together, as far as those bounds allow
_OFFSETS = (0.15, 0.7, -0.4, 1.3, -1.0, 2.0, -1.6, 3.0)  # steps from the largest beam that would do
_SAME_STEP = 0.2
_BLIND_STEPS = 4
_CONTEXT_EFFORT = 0.1


class FreeSweep(Sweep):
    def __init__(
        self,
        scene: Scene,
        space: Space,
        targets: AntennaTargets,
        executor: Executor | None,
        start: Design,
    ) -> None:
        limits = replace(space.limits, apertures=start.apertures)
        super().__init__(scene, replace(space, limits=limits), targets, executor)
        self._start = start

    def fewest(self) -> Design | None:
        self._try([self._whole_step(self._start)])
        for _ in range(int(np.clip(_BEAMS_IN_ALL / self._start.n_beams, *_LAYOUTS)) - 1):
            self._try(self._propose_steps()[:1])
        return self._best()

    def nearest_beside(self, on_lattice: Design) -> Design:
        """The design that lacks least. The lattice's nearest gives a size that the limits allow."""
        self._try([step := self._whole_step(on_lattice)])
        if max_beams := self._space.limits.max_beams:  # saved beams allow smaller ones
            more = np.log(max_beams / self._trials[step].n_beams) / np.log(BEAM_STEP**2)
            self._try(step + round(share * more) for share in (0.5, 1))
        return self._least_lacking()

    def add_context(self, chosen: Design) -> None:
        steps = (self._step(chosen) + offset for offset in CONTEXT_STEPS)
        self._try(steps, by_po=False, effort=_CONTEXT_EFFORT)

    def _whole_step(self, design: Design) -> int:
        return int(np.abs(self._sizes_deg - design.beam_deg).argmin())

    def _propose_steps(self) -> list[float]:
        lacks_db = {step: trial.antennas[0].lack_db for step, trial in self._trials.items()}
        met = [step for step, trial in self._trials.items() if trial.antennas[0].smallest]
        enough = [
            step + lack_db / GAIN_PER_STEP_DB
            for step, lack_db in lacks_db.items()
            if step not in met and np.isfinite(lack_db)
        ]
        if len(met) == len(lacks_db):
            return [min(met) - _BLIND_STEPS]
        if met:
            edge = min(*met, float(np.median(enough or met)))
        elif enough:
            edge = max(enough)
        else:  # the C/I is out of reach, and smaller beams make it no easier
            return [max(lacks_db) + _BLIND_STEPS] if len(lacks_db) == 1 else []
        steps = [round(edge + offset, 2) for offset in _OFFSETS if met or offset > 0]
        return [step for step in steps if min(abs(step - old) for old in lacks_db) > _SAME_STEP]
