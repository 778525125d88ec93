"""From a service area and settings to a plan: area, view, beams, figures, link, payload, plan.

Each stage is given only the settings that it reads, and runs through a `StageCache`.
"""

from dataclasses import dataclass, replace
from functools import partial

from planner.common.errors import InputError
from planner.common.options import declared_options
from planner.common.progress import announce
from planner.common.records import BeamList, Inputs
from planner.common.remarks import Remarks
from planner.earth.area import ServiceArea
from planner.layout.beams import Layout
from planner.layout.target import Target
from planner.link import check_rain_available
from planner.payload import check_payload
from planner.performance.antennas import fit_antennas
from planner.performance.per_beam import assess_beams
from planner.performance.po_check import check_by_po, unchecked_warnings
from planner.performance.receive import assess_receive, check_receive_by_po
from planner.performance.targets import miss_warnings
from planner.placing.for_demand import pointing_notes
from planner.placing.from_search import search_layout
from planner.placing.lists import adopt_list, bandwidth_warnings, follow_list
from planner.placing.scene import Scene, aim_boresight, build_scene, choose_slot_deg
from planner.plan.beam_table import tabulate_beams, trace_footprints
from planner.plan.result import Plan
from planner.plan.service import Beams, assess_service
from planner.plan.stages import StageCache
from planner.settings import (
    LayoutSettings,
    LinkSettings,
    NarrowSettings,
    PatternSettings,
    ReceiveSettings,
    Settings,
    UplinkSettings,
    ViewSettings,
)
from planner.two_sizes import choose_share, search_two_sizes

_NOT_FOR_TWO_SIZES = (
    *("po_check", "availability_pct", "min_eoc_dbi", "min_ci_db", "with_pointing"),
    *(declared_options(UplinkSettings).keys() - declared_options(LinkSettings).keys()),
)


def make_plan(
    area: ServiceArea,
    settings: Settings,
    inputs: Inputs,
    cache: StageCache | None = None,
    compare: bool = True,
) -> Plan:
    """Lay out beams over the area, or take the user's, and work out what they give.

    Without `compare`, the lattice that a layout is compared with is not worked out.
    """
    cache, remarks = cache or StageCache(), Remarks()
    if beams := inputs.beams:
        beams, settings = follow_list(beams, area, settings, remarks, inputs.allocation)
    check_settings(settings, inputs)
    scene = view_area(area, settings, cache)
    if beams:
        layout = cache.run(_adopt_list, scene, beams, settings, remarks=remarks).layout
        layout = cache.run(choose_share, scene, layout, settings, inputs)
    elif settings.narrow_beam_deg or inputs.narrow_area:
        wanted = Inputs(demand=inputs.demand, feed=inputs.feed, narrow_area=inputs.narrow_area)
        placing = settings.without(*_NOT_FOR_TWO_SIZES)
        layout = cache.run(search_two_sizes, scene, placing, wanted, remarks=remarks)
    else:
        layout = cache.run(search_layout, scene, settings.part(LayoutSettings), inputs.demand)
    return evaluate(scene, layout, settings, inputs, remarks, cache, compare)


def evaluate(
    scene: Scene,
    layout: Layout,
    settings: Settings,
    inputs: Inputs,
    remarks: Remarks,
    cache: StageCache | None = None,
    compare: bool = True,
) -> Plan:
    """The plan that this layout makes."""
    announce("Working out each beam")
    cache = cache or StageCache()
    lattice = _evaluate_lattice(scene, layout, settings, inputs, cache) if compare else None
    remarks = scene.remarks + inputs.remarks + remarks
    remarks.note(*pointing_notes(scene, layout, inputs.demand, settings))
    beams = _assess_beams(scene, layout, settings, inputs, remarks, cache)
    service = assess_service(scene, beams, settings, inputs, remarks, cache)
    footprints = cache.run(
        trace_footprints, scene, layout, settings.pointing_error_deg, remarks=remarks
    )
    columns = beams.columns | service.beam_columns
    if inputs.beams and service.link and not (service.payload and service.payload.is_searched):
        remarks.warn(*bandwidth_warnings(inputs.beams, columns["bandwidth_mhz"]))
    plan = Plan(
        beams=tabulate_beams(scene, layout, footprints, columns, settings),
        settings=replace(settings, sat_lon_deg=scene.satellite.lon_deg),
        remarks=remarks,
        scene=scene,
        inputs=inputs,
        layout=layout,
        antennas=beams.antennas,
        performance=beams.performance,
        po_check=beams.po_check,
        receive=beams.receive,
        link=service.link,
        payload=service.payload,
        return_link=service.return_link,
        served_sites=service.sites,
        lattice=lattice,
    )
    remarks.warn(*_shortfall_warnings(plan))
    return plan


def check_settings(settings: Settings, inputs: Inputs) -> None:
    """Refuse now what would otherwise fail after the search for a layout."""
    settings.refuse_idle()
    if inputs.beams is None:
        for name in filter(settings.gives, ("design_beam_deg", "fill_gaps")):
            if getattr(settings, name):
                raise InputError(f"`{name}` applies to a beam list; give `beams`, or leave it out.")
    elif inputs.narrow_area:
        raise InputError(
            "`narrow_area` shapes a layout that beamplan makes; with `beams`, leave it out."
        )
    if settings.coverage_of == "demand" and inputs.demand is None:
        raise InputError(
            "`coverage_of='demand'` needs a demand. Give `demand` a file of points, polygons or "
            "a GeoTIFF, or use `demand='population'`."
        )
    check_payload(settings, inputs)
    if settings.availability_pct is not None:
        check_rain_available()


def view_area(area: ServiceArea, settings: Settings, cache: StageCache) -> Scene:
    """The scene. Filling in the slot or fixing the boresight does not project the area again."""
    view, said = settings.part(ViewSettings), Remarks()
    slot_deg = cache.run(choose_slot_deg, area, view, remarks=said)
    scene = cache.run(build_scene, area, replace(view, sat_lon_deg=slot_deg, boresight=None))
    return cache.run(_aim_scene, scene, view, said)


def _aim_scene(scene: Scene, settings: ViewSettings, said: Remarks) -> Scene:
    aim = aim_boresight(scene.satellite, settings)
    return replace(scene, aim=aim, remarks=scene.area.remarks + said + scene.remarks)


@dataclass(frozen=True, eq=False)
class _Adopted:
    target: Target
    layout: Layout


def _adopt_list(
    scene: Scene, beams: BeamList, settings: Settings, remarks: Remarks, earlier: _Adopted | None
) -> _Adopted:
    """The proof for the same target is kept for the beams that an edit has not touched."""
    proof = earlier.layout.proof if earlier and earlier.target is scene.target else None
    return _Adopted(scene.target, adopt_list(scene, beams, settings, remarks, proof))


def _assess_beams(
    scene: Scene,
    layout: Layout,
    settings: Settings,
    inputs: Inputs,
    remarks: Remarks,
    cache: StageCache,
) -> Beams:
    run = partial(cache.run, remarks=remarks)
    optics, uplink = settings.part(PatternSettings), settings.part(ReceiveSettings)
    hardware = inputs.feed, settings.design_beam_deg, settings.part(NarrowSettings)
    antennas = run(fit_antennas, scene, layout, *hardware)
    performance = run(assess_beams, layout, antennas, optics)
    check = receive = None
    if settings.po_check and settings.pattern == "gaussian":
        check = run(check_by_po, performance, antennas, optics)
    remarks.warn(*unchecked_warnings(performance, antennas, check))
    if settings.uplink_ghz:
        receive = run(assess_receive, performance.best_server, antennas, inputs.uplink_feed, uplink)
        if check:
            receive = run(check_receive_by_po, receive, check, uplink)
            check = check.with_figures(receive.po_check)
    remarks.warn(*miss_warnings(check, settings))
    return Beams(antennas, performance, check, receive)


def _shortfall_warnings(plan: Plan) -> list[str]:
    least_gbps = plan.settings.min_served_gbps
    if least_gbps is None or plan.po_link is None:
        return []
    if (served_gbps := plan.po_link.beam_columns["served_mbps"].sum() / 1000) >= least_gbps:
        return []
    return [
        f"By physical optics, the plan serves {served_gbps:.2f} Gbit/s, which is less than "
        f"`min_served_gbps={least_gbps:g}`."
    ]


def _evaluate_lattice(
    scene: Scene, layout: Layout, settings: Settings, inputs: Inputs, cache: StageCache
) -> Plan | None:
    """The lattice to compare with, from an antenna of its own.

    A free layout is compared by its beams' figures, and two sizes by what they serve too.
    """
    if layout.lattice is None:
        return None
    settings = settings.without("uplink_ghz", "min_served_gbps")
    if settings.payload == "fixed":  # a search keeps the MODCODs in rain too, which costs it some
        settings = settings.without("availability_pct")
    inputs = Inputs(demand=inputs.demand, feed=inputs.feed)
    if layout.is_narrow is None:
        settings, inputs = (
            settings.without("power_w", "total_power_w", "payload"),
            Inputs(feed=inputs.feed),
        )
    else:
        settings = settings.without("narrow_beam_deg", "diameter", "feed_diameter")
    return evaluate(scene, layout.lattice, settings, inputs, Remarks(), cache)
