"""The whole plan of a design, which has the last word on whether it meets the targets."""

from dataclasses import dataclass, field, replace

import numpy as np

from planner.antenna.settings import to_metres
from planner.common.directions import Floats
from planner.common.remarks import Remarks
from planner.layout.beams import Layout
from planner.performance.targets import gt_column, shortfalls_db, target_columns
from planner.placing.scene import Scene
from planner.plan.build import evaluate
from planner.plan.result import Plan
from planner.plan.stages import StageCache
from planner.settings import Settings
from planner.sizing.designs import AntennaTargets, Design
from planner.sizing.space import Space


@dataclass(frozen=True, eq=False)
class Planned:
    """A design, with the figures of its plan."""

    design: Design
    plan: Plan

    @classmethod
    def of(cls, design: Design, plan: Plan) -> "Planned":
        """The figures are by physical optics, if the plan or its check has that for every beam."""
        design = replace(design, n_beams=len(plan.beams), also=None)
        if plan.layout.is_narrow is not None:
            design = replace(design, n_narrow=int(plan.layout.is_narrow.sum()))
        design = _with_figures(design, plan, by_check=False)
        if plan.po_check and plan.po_check.best_server:
            design = replace(_with_figures(design, plan, by_check=True), also=design)
        return cls(design, plan)

    @property
    def served_gbps(self) -> float:
        """By the model that gives less; 0 if there is no target for it."""
        return min(each.served_gbps or 0.0 for each in (self.design, self.design.also) if each)

    @property
    def serves_enough(self) -> bool:
        return self.served_gbps >= (self.plan.settings.min_served_gbps or 0)

    @property
    def meets_targets(self) -> bool:
        return self.serves_enough and not lack_db(self.plan).any()


@dataclass(frozen=True, eq=False)
class Planner:
    """Makes the plans of one sizing, which share their stages."""

    scene: Scene
    space: Space
    targets: AntennaTargets
    cache: StageCache = field(default_factory=StageCache)

    def settings_for(self, design: Design) -> Settings:
        settings = self.space.settings
        return replace(
            settings,
            beam_deg=design.beam_deg,
            apertures=design.apertures,
            diameter=settings.diameter or to_metres(design.diameter_wl, settings.wavelength_m),
            f_over_d=design.f_over_d,
        )

    def plan(self, design: Design, layout: Layout) -> Planned:
        return Planned.of(design, self._evaluate(layout, self.settings_for(design)))

    def antenna_will_do(self, design: Design, layout: Layout) -> bool:
        """Whether every beam meets its targets. It needs no link, which may be slow."""
        link = ("power_w", "total_power_w", "payload", "min_served_gbps")
        return not lack_db(self._evaluate(layout, self.settings_for(design).without(*link))).any()

    def _evaluate(self, layout: Layout, settings: Settings) -> Plan:
        return evaluate(self.scene, layout, settings, self.space.inputs, Remarks(), self.cache)


def lack_db(plan: Plan) -> Floats:
    """By how much each beam misses the edge directivity, the C/I and the G/T, by either model."""
    found_db = shortfalls_db(plan.settings, plan.beams)
    if (check := plan.po_check) and check.figures:
        rows = np.flatnonzero(np.isin(plan.layout.beam_id, check.beam_id))
        checked_db = shortfalls_db(plan.settings, check.figures)[:, np.argsort(check.beam_id)]
        found_db[:, rows] = np.maximum(found_db[:, rows], checked_db)
    return found_db


def _with_figures(design: Design, plan: Plan, by_check: bool) -> Design:
    settings = plan.settings
    figures = plan.po_check.figures if plan.po_check and by_check else plan.beams

    def worst(name: str) -> float:
        return float(np.fmin.reduce(np.asarray(figures.get(name, []), float), initial=np.inf))

    served_gbps = None
    if settings.min_served_gbps and (link := plan.po_link if by_check else plan.link):
        served_gbps = float(link.beam_columns["served_mbps"].sum() / 1000)
    eoc_dbi, ci_db = map(worst, target_columns(settings, figures))
    return replace(
        design,
        eoc_dbi=eoc_dbi,
        ci_db=ci_db,
        eoc_gt_db=np.inf if settings.min_gt_db is None else worst(gt_column(settings)),
        served_gbps=served_gbps,
        pattern="po" if by_check else settings.pattern,
    )
