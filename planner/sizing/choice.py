"""From the targets to the plan of the chosen design: the antenna first, and then the demand."""

from concurrent.futures import Executor
from dataclasses import asdict, dataclass, replace

import numpy as np
import pandas as pd

from planner.antenna.shaped import shaped_beam
from planner.common.errors import InputError
from planner.common.options import declared_options
from planner.common.records import Inputs
from planner.common.remarks import Remarks
from planner.common.wording import counted
from planner.earth.area import ServiceArea
from planner.layout.beams import Layout
from planner.plan.build import check_settings, view_area
from planner.plan.result import Plan
from planner.plan.stages import StageCache
from planner.plan.trade_table import TRADE_COLUMNS, Trade
from planner.settings import Limits, Settings
from planner.sizing.binding_limit import AT_LIMIT, explain_failure, verdict
from planner.sizing.designs import NO_TARGET_DB, AntennaTargets, Design
from planner.sizing.free_sweep import FreeSweep
from planner.sizing.narrow import add_narrow_beams, fit_narrow_reflector, resize_narrow_reflector
from planner.sizing.planning import Planned, Planner, lack_db
from planner.sizing.served import ServedSearch
from planner.sizing.space import span_space
from planner.sizing.sweep import Sweep

_NARROW = tuple(name for name in declared_options(Settings) if name.startswith("narrow_"))
_RESIZINGS = 3
_RESIZING_SPARE_DB = 0.02
_TARGET_NAMES = ("min_eoc_dbi", "min_ci_db", "min_gt_db")


@dataclass(frozen=True, eq=False)
class _Swept:
    """The design of one size with the fewest beams that meets the antenna's targets."""

    planner: Planner
    """With the kind of layout that was chosen."""
    design: Design
    layout: Layout
    designs: list[Design]
    failure: str
    remarks: Remarks
    on_lattice: "_Swept | None" = None
    """If the layout is free."""


@dataclass(frozen=True, eq=False)
class _Sized:
    planned: Planned
    designs: list[Design]
    failure: str
    remarks: Remarks


def sized_plan(
    area: ServiceArea,
    settings: Settings,
    limits: Limits,
    inputs: Inputs,
    executor: Executor | None = None,
) -> Plan:
    """The plan of the best design, or of the nearest, with the trade that led to it."""
    remarks, cache = Remarks(), StageCache()
    space = span_space(settings, limits, inputs, remarks)
    check_settings(space.settings, inputs)
    planner = Planner(view_area(area, settings, cache), space, _antenna_targets(settings), cache)
    if settings.narrow_beam_deg or inputs.narrow_area:
        sized = _size_two(planner, executor)
    else:
        sized = _size_one(_sweep(planner, executor))
    plan, design, target = sized.planned.plan, sized.planned.design, planner.scene.target
    failure = sized.failure or _explain_miss(sized.planned, planner)
    shaped = shaped_beam(plan.antenna, target.area_sq_deg, scan_deg=target.radius_deg)
    trade = Trade(_table(sized.designs, design, not failure, planner), shaped.eoc_dbi, failure)
    return replace(plan, trade=trade, remarks=remarks + sized.remarks + plan.remarks)


def _antenna_targets(settings: Settings) -> AntennaTargets:
    if settings.min_eoc_dbi is settings.min_gt_db is settings.min_served_gbps is None:
        raise InputError(
            "Sizing needs `min_eoc_dbi`, such as 43, or `min_gt_db` or `min_served_gbps`: without "
            "one, a single wide beam would always do."
        )
    given = (getattr(settings, name) for name in _TARGET_NAMES)
    return AntennaTargets(*(NO_TARGET_DB if each is None else each for each in given))


def _sweep(planner: Planner, executor: Executor | None) -> _Swept:
    scene, space, targets, settings = (
        planner.scene,
        planner.space,
        planner.targets,
        planner.space.settings,
    )
    lattices = replace(space, settings=settings.without("layout", "min_spacing"))

    def conclude(sweep: Sweep, found: Design | None, design: Design, by: Planner) -> _Swept:
        will_do = design.score_db(targets) >= 0 and space.allows(design.n_beams)
        failure = "" if will_do else verdict(design, found, space, targets)
        return _Swept(by, design, sweep.layout(design), sweep.designs(), failure, Remarks())

    sweep = Sweep(scene, lattices, targets, executor)
    found = sweep.fewest()
    design = found if found and space.allows(found.n_beams) else sweep.nearest()
    on_lattice = conclude(sweep, found, design, replace(planner, space=lattices))
    swept = on_lattice
    if settings.layout == "free":
        free = FreeSweep(scene, space, targets, executor, found or design)
        freed = free.fewest()
        if found and not (freed and freed.n_beams <= found.n_beams):
            swept.remarks.warn(_lattice_is_better(found, settings))
        else:
            design = freed if freed and space.allows(freed.n_beams) else free.nearest_beside(design)
            sweep, swept = free, replace(conclude(free, freed, design, planner), on_lattice=swept)
            swept.remarks.note(*[_on_lattice(found, settings)] if found else [])
    sweep.add_context(swept.design)
    return replace(swept, designs=sweep.designs())


def _size_one(swept: _Swept) -> _Sized:
    """More beams, if the fewest that meet the antenna's targets do not serve enough."""
    planner = swept.planner
    planned = planner.plan(swept.design, swept.layout)
    has_edge_target = max(planner.targets.eoc_dbi, planner.targets.gt_db) > NO_TARGET_DB
    if swept.failure or (planned.serves_enough and has_edge_target):
        design = planned.design if planned.design.served_gbps is not None else swept.design
        return _Sized(replace(planned, design=design), swept.designs, swept.failure, swept.remarks)
    if swept.on_lattice and not swept.on_lattice.failure:
        sized = _size_one(swept.on_lattice)
        sized.remarks.warn(
            "`min_served_gbps` decides the number of beams here. A free layout would only save "
            "beams that it needs, so they are on a lattice."
        )
        return sized
    if swept.on_lattice:
        return _Sized(planned, swept.designs, "", swept.remarks)
    search = ServedSearch(planner, planned)
    best, failure = search.fewest(), ""
    if not best.serves_enough:
        failure = explain_failure(
            search.name_limit(best.design), best.design, planner.space, planner.targets
        )
    fewer = [each for each in swept.designs if each.n_beams < planned.design.n_beams]
    return _Sized(best, [*fewer, planned.design, *search.designs()], failure, swept.remarks)


def _size_two(planner: Planner, executor: Executor | None) -> _Sized:
    """The wide set is sized alone. Among the narrow beams its lattice may move and miss a target
    by a little, and it is then sized again for so much more.
    """
    settings, space, targets = planner.space.settings, planner.space, planner.targets
    if settings.min_eoc_dbi is settings.min_gt_db is None and not settings.gives("beam_deg"):
        raise InputError(
            "With `narrow_beam_deg`, sizing needs `min_eoc_dbi` or `min_gt_db` to size the wide "
            "beams, such as `min_eoc_dbi=40`."
        )
    remarks, swept = Remarks(), None
    narrow = {name: getattr(settings, name) for name in _NARROW}
    alone = replace(space, settings=settings.without(*_NARROW))
    for _ in range(_RESIZINGS):
        swept = swept or _sweep(replace(planner, space=alone, targets=targets), executor)
        asked = replace(swept.planner.settings_for(swept.design), **narrow)
        if swept.failure:
            return _size_one(swept)
        if asked.narrow_beam_deg:
            asked = fit_narrow_reflector(planner, asked, remarks)
        mixed = add_narrow_beams(planner, swept.design, asked)
        designs = [*swept.designs, *(each.design for each in mixed.tried)]
        sized = _Sized(mixed.chosen, designs, "", remarks + swept.remarks)
        plan = mixed.chosen.plan
        is_narrow = np.zeros(len(plan.beams), bool) | (plan.beams.get("beam_set") == "narrow")
        wide_db = lack_db(plan)[:, ~is_narrow].max(axis=1, initial=0)
        diameter_m = not settings.narrow_diameter and resize_narrow_reflector(planner, mixed.chosen)
        if diameter_m:
            narrow["narrow_diameter"] = diameter_m
        if wide_db.any():
            targets, swept = (
                targets.raised_by(*(wide_db + _RESIZING_SPARE_DB * (wide_db > 0))),
                None,
            )
        elif not diameter_m:
            break
    return sized


def _explain_miss(planned: Planned, planner: Planner) -> str:
    """The last word: why the whole plan misses a target, or nothing if it meets them all."""
    plan, limits, settings = planned.plan, planner.space.limits, planned.plan.settings
    lacking_db = lack_db(plan)
    if lacking_db.any():
        names = [
            f"`{name}`" for name, it in zip(_TARGET_NAMES, lacking_db, strict=True) if it.any()
        ]
        missing = plan.beams[lacking_db.any(axis=0)]
        cause = (
            f"{' and '.join(names)}, which the whole plan misses by up to "
            f"{max(lacking_db.max(), 0.01):.2f} dB in {counted(len(missing), 'beam')}"
        )
        if "beam_set" in missing and (missing["beam_set"] == "narrow").any():
            cause += "; try another `narrow_beam_deg` or `narrow_diameter`"
    elif planned.serves_enough:
        return ""
    elif (demand_gbps := plan.beams["demand_mbps"].sum() / 1000) < (settings.min_served_gbps or 0):
        cause = f"the demand, which is {demand_gbps:,.2f} Gbit/s in all"
    elif limits.max_beams and len(plan.beams) >= AT_LIMIT * limits.max_beams:
        cause = f"`max_beams={limits.max_beams}`"
    else:
        cause = (
            "`narrow_beam_deg`, since more narrow beams of that size serve no more; try a smaller "
            "one, or more `power_w` or `bandwidth_mhz`"
        )
    return explain_failure(cause, planned.design, planner.space, planner.targets)


def _on_lattice(design: Design, settings: Settings) -> str:
    return (
        f"On a lattice, the targets need {counted(design.n_beams, 'beam')} of {design.beam_deg:g}° "
        f"from {design.diameter_wl * settings.wavelength_m:.3f} m."
    )


def _lattice_is_better(design: Design, settings: Settings) -> str:
    advice = " A larger `min_spacing` may do better." if settings.min_spacing < 1 else ""
    return (
        f"No free layout met the targets with the lattice's {counted(design.n_beams, 'beam')} or "
        f"fewer, so the beams are on a lattice.{advice}"
    )


def _table(designs: list[Design], chosen: Design, is_met: bool, planner: Planner) -> pd.DataFrame:
    space, targets, settings = planner.space, planner.targets, planner.space.settings

    def meets(design: Design) -> bool:
        """A design that was passed over for too thin a margin does not count."""
        served_gbps = min(it.served_gbps or 0 for it in (design, design.also) if it)
        serves = served_gbps >= (settings.min_served_gbps or 0)
        return serves and design.is_sure_to_meet(targets) and space.allows(design.n_beams)

    rows = [
        asdict(design)
        | {
            "diameter_m": design.diameter_wl * settings.wavelength_m,
            "ci_db": design.ci_db if np.isfinite(design.ci_db) else np.nan,
            "served_gbps": np.nan if design.served_gbps is None else design.served_gbps,
            "binding": design.binding(targets),
            "meets_targets": is_met if design == chosen else meets(design),
            "chosen": design == chosen,
        }
        for design in dict.fromkeys([*designs, chosen])
    ]
    applies = {
        "n_narrow": settings.narrow_beam_deg is not None,
        "eoc_gt_db": targets.has_uplink,
        "binding": targets.has_uplink,
        "served_gbps": settings.min_served_gbps is not None,
    }
    table = pd.DataFrame(rows)[[name for name in TRADE_COLUMNS if applies.get(name, True)]]
    order = ["n_beams", "beam_deg", "apertures"]
    return table.sort_values(order, ascending=[True, False, True], ignore_index=True)
