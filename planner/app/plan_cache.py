"""From the page's work to a plan, through the library. Recent inputs and plans are kept."""

import secrets
from collections import OrderedDict, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from planner import api
from planner.app.files import Files
from planner.app.work import Work, refuse_unknown, spell_values
from planner.common.errors import InputError
from planner.common.options import declared_options
from planner.common.records import Inputs
from planner.earth.area import ServiceArea
from planner.export.report.backdrops import Backdrop, draw_backdrops
from planner.plan.build import make_plan
from planner.plan.draft import plan_draft, settle_draft, start_draft
from planner.plan.editing import edit_draft
from planner.plan.result import Plan
from planner.plan.stages import StageCache
from planner.read.inputs import read_inputs
from planner.read.request import Request
from planner.settings import AREA_OPTIONS, LIST_OPTIONS, Limits, Settings

DESIGN_SETTINGS = ("beam_deg", "apertures", "diameter", "f_over_d")  # what a sizing chooses
_READ_WITH = {  # each of the lists, and the keywords that its reader needs
    "sites": ("sites", "weight"),
    "demand": ("demand", "demand_column", "demand_period"),
    "narrow_area": ("narrow_area",),
    "allocation": ("allocation",),
    "feed": ("feed_pattern", "feed_set", "freq_ghz"),
    "uplink_feed": ("uplink_feed_pattern", "uplink_ghz"),
}
_MOST_PLANS = 24
_MOST_BEAMS = 12_000  # in all the plans that are kept


@dataclass(frozen=True, eq=False)
class Backdrops:
    """What lies under the beams. All the edits of one plan share it, so it is sent only once."""

    views: list[Backdrop]
    id: str = field(default_factory=lambda: secrets.token_hex(8))


@dataclass(frozen=True, eq=False)
class PlannedWork:
    work: Work
    plan: Plan
    backdrops: Backdrops
    awaits_check: bool = False
    """Whether the check by physical optics was put off, so that a change is answered at once."""


class PlanCache:
    """Only one job uses it at a time."""

    def __init__(self, files: Files) -> None:
        self.files = files
        self._stages = StageCache()
        self._reads: dict[str, StageCache] = defaultdict(StageCache)
        self._plans: OrderedDict[tuple[str, str], PlannedWork] = OrderedDict()

    def plan(self, work: Work, quick: bool = False) -> PlannedWork:
        """A `quick` plan may lack its check by physical optics."""
        planned = self._plans.get(work.key)
        if planned is None or (planned.awaits_check and not quick):
            planned = self._make(work, quick)
        return self._remember(planned)

    def edit(self, work: Work, edit: Mapping[str, Any]) -> PlannedWork:
        before = self.plan(work, quick=True).plan
        draft = work.draft or start_draft(before, work.locate(self.files).settings())
        draft = edit_draft(draft, before, edit)
        planned = self._make(replace(work, draft=draft), quick=True)
        settled = replace(work, draft=settle_draft(draft, planned.plan))
        return self._remember(replace(planned, work=settled))

    def size(self, work: Work, limits: Mapping[str, Any]) -> PlannedWork:
        """The plan of the best design, with the work that makes that plan again."""
        refuse_unknown(limits, declared_options(Limits))
        for name in {"beams", "design_beam_deg"} & {*work.values, *work.files}:
            raise InputError(f"Sizing lays out beams of its own; remove `{name}` first.")
        kept = {name: work.values[name] for name in work.values if name not in DESIGN_SETTINGS}
        request = Work(kept, work.files).locate(self.files)
        area, inputs = self._read_area(request), request.pick(LIST_OPTIONS)
        plan = api.size_antenna(area, request.settings(), Limits(**limits), **inputs)
        design = spell_values({name: getattr(plan.settings, name) for name in DESIGN_SETTINGS})
        sized = Work(kept | design, work.files)
        return self._remember(PlannedWork(sized, plan, self._draw_backdrops(plan, is_edited=False)))

    def _make(self, work: Work, quick: bool) -> PlannedWork:
        """A search for an allocation uses the check's patterns, so it is never made without."""
        request = work.locate(self.files)
        settings, area = request.settings(), self._read_area(request)
        inputs = self._read_inputs(area, request)
        searches = settings.payload != "fixed" and not (work.draft and work.draft.allocation)
        awaits_check = (
            quick and settings.pattern == "gaussian" and settings.po_check and not searches
        )
        if awaits_check:
            settings = replace(settings, po_check=False)
        if work.draft:
            plan = plan_draft(work.draft, area, settings, inputs, self._stages)
        else:
            if "beams" in request.values:
                own = read_inputs(area, settings, **request.pick(("beams", "encoding")))
                inputs = replace(inputs, beams=own.beams)
            plan = make_plan(area, settings, inputs, self._stages)
        return PlannedWork(work, plan, self._draw_backdrops(plan, bool(work.draft)), awaits_check)

    def _read_area(self, request: Request) -> ServiceArea:
        if "area" not in request.values:
            raise InputError("Choose a service area first.", setting="area")
        try:
            return self._reads["area"].run(api.read_area, **request.pick(("area", *AREA_OPTIONS)))
        except InputError as error:
            raise InputError(str(error), setting=error.setting or "area") from None

    def _read_inputs(self, area: ServiceArea, request: Request) -> Inputs:
        """Each stays the same object while its own keywords do, so that later stages are reused."""
        found = {}
        for name, keywords in _READ_WITH.items():
            given = request.pick((*keywords, "encoding"))
            if keywords[0] in given or given.keys() & LIST_OPTIONS.keys() - {"encoding"}:
                options = {key: given.pop(key) for key in given.keys() & LIST_OPTIONS.keys()}
                inputs = self._reads[name].run(read_inputs, area, Settings(**given), **options)
                found[name] = getattr(inputs, name)
        return Inputs(**found)

    def _draw_backdrops(self, plan: Plan, is_edited: bool) -> Backdrops:
        """Edited beams keep the frame of the plan that they came from."""
        for earlier in reversed(self._plans.values()):
            other = earlier.plan
            is_alike = other.inputs.narrow_area is plan.inputs.narrow_area and np.array_equal(
                other.layout.centres, plan.layout.centres
            )
            if other.scene.target is plan.scene.target and (is_edited or is_alike):
                return earlier.backdrops
        return Backdrops(draw_backdrops(plan, most_towns=None))

    def _remember(self, planned: PlannedWork) -> PlannedWork:
        kept = self._plans
        kept[planned.work.key] = planned
        kept.move_to_end(planned.work.key)
        while len(kept) > _MOST_PLANS or (
            len(kept) > 2 and sum(len(each.plan.beams) for each in kept.values()) > _MOST_BEAMS
        ):
            kept.popitem(last=False)
        return planned
