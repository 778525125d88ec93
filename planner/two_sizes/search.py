"""From a scene to a layout of two sizes: what is asked for, which search that takes, the result."""

from dataclasses import dataclass, replace

import numpy as np

from planner.antenna import equations as eq
from planner.common.errors import InputError
from planner.common.records import Inputs
from planner.common.remarks import Remarks
from planner.common.wording import counted
from planner.layout.beams import EVEN_SHARE, Layout
from planner.layout.lattice.geometry import Lattice
from planner.layout.lattice.tiling import Tiling, tile
from planner.layout.target import Target
from planner.layout.two_sets import NARROW, WIDE, Beams, TwoSets
from planner.link import total_demand_mbps
from planner.performance.channels import check_cells
from planner.placing.from_search import check_count, loosen, search_layout, tile_scene
from planner.placing.scene import Scene
from planner.settings import Settings
from planner.two_sizes.choice import Goal, choose_narrow
from planner.two_sizes.for_area import cover_area, locate_narrow_area
from planner.two_sizes.model import Model, build_model
from planner.two_sizes.on_lattices import LatticeSearch
from planner.two_sizes.one_size import find_rival, serve_alone
from planner.two_sizes.pairing import pair_cells
from planner.two_sizes.service import Service
from planner.two_sizes.sliding import Slider

_SWEEPS = (16, 32)  # before and after the wide beams slide
_EFFORT = 0.18  # of a free layout's, for each set
_TARGET_MARGIN = 1.002  # the plan's own interferers differ a little from the search's


@dataclass(frozen=True, eq=False)
class _Found:
    beams: Beams
    share: float
    lattices: tuple[Lattice, Lattice] | None
    """None once the beams have left them."""


def search_two_sizes(scene: Scene, settings: Settings, inputs: Inputs, remarks: Remarks) -> Layout:
    """Wide and narrow beams that cover the scene, with the lattice of one size to compare with.

    If no narrow beam is worth adding, the layout has only one size, and a warning says so.
    """
    _check_request(settings, inputs)
    beam_deg = np.array([settings.beam_deg, settings.narrow_beam_deg])
    counts = settings.apertures, settings.frequency_cells
    sets = TwoSets(scene.target, beam_deg, eq.beam_spacing_deg(beam_deg), counts)
    check_cells(settings.frequency_cells, settings.polarisation)
    check_count(scene.target, settings.beam_deg)
    model = _model_demand(scene, sets, settings, inputs)
    target_gbps = None if settings.max_beams else settings.min_served_gbps
    goal = Goal(settings.max_beams, target_gbps and 1000 * target_gbps * _TARGET_MARGIN)
    if model and settings.payload == "flexible" and settings.max_beams:
        model = replace(model, is_flexible=True)

    if inputs.narrow_area:
        area = locate_narrow_area(scene, inputs.narrow_area, settings.pointing_error_deg, remarks)
        check_count(area, beam_deg[NARROW], "narrow_beam_deg")
        found = _cover_area(sets, settings, area, model, goal)
    else:
        assert model
        found = _serve_demand(tile_scene(scene, settings), model, goal)
    if not len(found.beams.of_size(NARROW)):
        remarks.warn(_explain_no_narrow(found, goal))
        return search_layout(scene, settings)
    if model and model.is_flexible:  # the fixed payload that the allocation is compared with
        found = _divide_band(found, replace(model, is_flexible=False), goal)
    layout = sets.lay_out(found.beams, found.share, found.lattices)
    return replace(layout, lattice=find_rival(scene, len(found.beams), model).layout(*counts))


def choose_share(scene: Scene, layout: Layout, settings: Settings, inputs: Inputs) -> Layout:
    """A user's two sets with the share of the band that is best for the demand, if none is given.

    Each set is weighed as if all of its beams had its usual size and power.
    """
    if layout.narrow_share is None or settings.narrow_share or len(layout.sets) < 2:
        return layout
    wide, narrow = (each.layout for each in layout.sets)
    beam_deg = np.array([np.median(wide.beam_deg), np.median(narrow.beam_deg)])
    counts = wide.n_apertures, wide.n_cells
    sets = TwoSets(scene.target, beam_deg, eq.beam_spacing_deg(beam_deg), counts)
    settings = replace(settings, beam_deg=beam_deg[WIDE], narrow_beam_deg=beam_deg[NARROW])
    if (model := _model_demand(scene, sets, settings, inputs)) is None:
        return layout
    beams = Beams.of_layout(wide, WIDE) + Beams.of_layout(narrow, NARROW)
    return replace(layout, narrow_share=_best_share(model.aimed_at(beams), beams, Goal()))


def _model_demand(scene: Scene, sets: TwoSets, settings: Settings, inputs: Inputs) -> Model | None:
    if inputs.demand and settings.has_link and total_demand_mbps(inputs.demand, settings):
        return build_model(scene, sets, settings, inputs.demand, inputs.feed)
    return None


def _check_request(settings: Settings, inputs: Inputs) -> None:
    if settings.narrow_beam_deg is None:
        raise InputError("`narrow_area` needs the size of its beams; give `narrow_beam_deg`.")
    if settings.narrow_beam_deg >= settings.beam_deg:
        raise InputError(
            f"`narrow_beam_deg={settings.narrow_beam_deg:g}` is not smaller than the wide beams, "
            f"which `beam_deg` makes {settings.beam_deg:g}° across. Try "
            f"`narrow_beam_deg={settings.beam_deg / 3:.2g}`, or a larger `beam_deg`."
        )
    if settings.coverage < 1 or settings.coverage_of != "area":
        raise InputError(
            "Two beam sizes cover the whole area. Leave out `coverage` and `coverage_of`, or "
            "`narrow_beam_deg`."
        )
    if inputs.narrow_area:
        return
    if inputs.demand is None:
        raise InputError(
            "`narrow_beam_deg` needs to know where the narrow beams go. Give a demand, such as "
            "`demand='population'`, or the area that they must cover as `narrow_area`."
        )
    lacking = [] if settings.has_link else ["`power_w`"]
    lacking += [] if total_demand_mbps(inputs.demand, settings) else ["`demand_gbps`"]
    if lacking:
        raise InputError(
            f"Narrow beams go where they serve the most Gbit/s, and that needs "
            f"{' and '.join(lacking)}. Without a link, give `narrow_area`."
        )


def _serve_demand(whole: Tiling, model: Model, goal: Goal) -> _Found:
    settings = model.settings
    if goal.room(len(whole)) >= 0:
        trial = LatticeSearch(model, goal, whole.placement).run(settings.search == "best")
        found = _Found(trial.beams, trial.model.share, (trial.wide.lattice, trial.lattice))
        model = replace(model, zone=trial.model.zone)
    else:
        wide = loosen(whole, settings) if settings.layout == "free" else whole.layout(1, 3)
        if goal.room(count := len(wide.beam_id)) < 0:
            raise InputError(
                f"`max_beams={goal.max_beams}` is too few: the wide beams alone need {count:,} to "
                "cover the area. Allow more than that, or give a larger `beam_deg`."
            )
        found = _Found(Beams.of_layout(wide, WIDE), model.share, None)
    found = _settle(_slide(found, model, goal) if settings.layout == "free" else found, model, goal)
    if settings.narrow_share is None and settings.payload == "fixed":
        alone = serve_alone(model, model.sets.place(whole.placement, WIDE))
        if goal.pick([alone, Service(_fit(model, found), found.beams)]) is alone:
            return replace(found, beams=alone.beams)
    return found


def _cover_area(
    sets: TwoSets, settings: Settings, area: Target, model: Model | None, goal: Goal
) -> _Found:
    """With a demand and a limit or a target, further narrow beams go where the demand is."""
    wide, narrow = cover_area(sets, area, settings.search == "best")
    beams = sets.drop_spare_wide(sets.place(wide, WIDE) + sets.place(narrow, NARROW))
    found = _Found(beams, settings.narrow_share or EVEN_SHARE, (wide.lattice, narrow.lattice))
    is_free, adds_more = settings.layout == "free", model and goal.counts_beams
    if is_free and not (adds_more and goal.room(len(beams)) >= 0):
        loose = _loosen(sets, settings, area, NARROW)
        loose += _loosen(sets, settings, sets.left_by(loose), WIDE)
        beams = min(beams, sets.drop_spare_wide(loose), key=len)
        found = replace(found, beams=beams, lattices=None)
    if goal.room(len(beams)) < 0:
        raise InputError(
            f"`max_beams={goal.max_beams}` is too few: {counted(len(beams), 'beam')} are needed, "
            f"{len(beams.of_size(NARROW)):,} of them for the narrow area. Allow that many, or give "
            "larger beams or a smaller `narrow_area`."
        )
    if model is None:
        return found
    if not adds_more:
        return _divide_band(found, model, goal)
    if found.lattices:
        trial = LatticeSearch(model, goal, wide, narrow).run(settings.search == "best")
        found = _Found(trial.beams, trial.model.share, (trial.wide.lattice, trial.lattice))
    return _settle(_slide(found, model, goal, area) if is_free else found, model, goal, area)


def _slide(start: _Found, model: Model, goal: Goal, area: Target | None = None) -> _Found:
    """The narrow beams slide, then the wide ones, and the narrow ones take up what that saved."""
    sets, model = model.sets, replace(model, share=start.share)

    def slide_narrow(beams: Beams, sweeps: int) -> Beams:
        return Slider(model, goal, sets.find_owed(beams, area)).slide(beams, sweeps)

    beams = slide_narrow(start.beams, _SWEEPS[0])
    narrow = beams.of_size(NARROW)
    wide = _loosen(sets, model.settings, sets.left_by(narrow), WIDE)
    beams = sets.drop_spare_wide(min(beams, wide + narrow, key=len))
    beams = sets.drop_spare_wide(slide_narrow(beams, _SWEEPS[1]))
    services = [Service(model.fitted_to(each), each) for each in (start.beams, beams)]
    found = _Found(goal.pick(services).beams, start.share, None)
    return _divide_band(found, model, goal) if goal.counts_beams else found


def _loosen(sets: TwoSets, settings: Settings, target: Target, size: int) -> Beams:
    """The free layout of one set over this part of the target."""
    if target.plane.is_empty:
        return Beams(np.empty((0, 3)), np.empty(0, np.int64), np.empty((0, 2), np.int64))
    beam_deg, spacing_deg = float(sets.beam_deg[size]), float(sets.spacing_deg[size])
    tiling = tile(target, beam_deg, spacing_deg, best=settings.search == "best")
    return Beams.of_layout(loosen(tiling, settings, _EFFORT), size)


def _fit(model: Model, found: _Found) -> Model:
    model = replace(model, share=found.share)
    return model.aimed_at(found.beams) if found.lattices else model.fitted_to(found.beams)


def _divide_band(found: _Found, model: Model, goal: Goal) -> _Found:
    return replace(found, share=_best_share(_fit(model, found), found.beams, goal))


def _best_share(model: Model, beams: Beams, goal: Goal) -> float:
    services = [Service(replace(model, share=share), beams) for share in model.shares]
    return goal.pick(services).model.share


def _settle(found: _Found, model: Model, goal: Goal, area: Target | None = None) -> _Found:
    """Put out the beams that the whole demand, with no merging, shows to be idle or spare."""
    model = _fit(model, found)
    beams = pair_cells(model, found.beams)
    service = Service(model.at_its_poorest, beams, terminals=model.whole_demand)
    owed = model.sets.find_duties(beams, model.sets.find_owed(beams, area))[1]
    choose_narrow(service, goal, np.isin(np.arange(len(beams)), owed))
    return replace(found, beams=service.lit_beams)


def _explain_no_narrow(found: _Found, goal: Goal) -> str:
    if goal.room(len(found.beams)) <= 0:
        reason = f"the wide beams take all of `max_beams={goal.max_beams}`"
    elif goal.served_mbps:
        reason = "none is needed for `min_served_gbps`, or none would serve more"
    elif goal.max_beams:
        reason = "they would serve no more than the wide beams do with their part of the band"
    else:
        reason = "those that would be half full would serve no more"
    return f"Two sizes serve no more than one here. The plan has no narrow beams, since {reason}."
