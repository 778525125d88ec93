"""The later stages of a plan: what its beams carry, and what its sites and its demand get."""

from dataclasses import dataclass, replace
from functools import partial

from planner.antenna.validity import sidelobe_warnings
from planner.common.columns import Columns
from planner.common.records import Inputs
from planner.common.remarks import Remarks
from planner.link import Link, ReturnLink, assess_link, assess_return_link
from planner.payload import Payload, assess_payload
from planner.performance.antennas import AimedAntenna
from planner.performance.at_sites import ServedSites, serve_sites
from planner.performance.per_beam import Performance
from planner.performance.po_check import PoCheck
from planner.performance.receive import Receive
from planner.performance.serving import share_demand
from planner.placing.scene import Scene
from planner.plan.stages import StageCache
from planner.settings import LinkSettings, PayloadSettings, Settings, UplinkSettings


@dataclass(frozen=True, eq=False)
class Beams:
    """What the earlier stages found: the antennas, and the beams that they make."""

    antennas: tuple[AimedAntenna, ...]
    performance: Performance
    po_check: PoCheck | None
    receive: Receive | None

    @property
    def columns(self) -> Columns:
        return self.performance.figures | (self.receive.figures if self.receive else {})


@dataclass(frozen=True, eq=False)
class Service:
    link: Link | None
    payload: Payload | None
    return_link: ReturnLink | None
    sites: ServedSites | None
    beam_columns: Columns


def assess_service(
    scene: Scene,
    beams: Beams,
    settings: Settings,
    inputs: Inputs,
    remarks: Remarks,
    cache: StageCache,
) -> Service:
    """Each stage runs only if its feature is asked for."""
    run = partial(cache.run, remarks=remarks)
    server, least_deg = beams.performance.best_server, settings.min_elevation_deg
    settings = settings.with_power_for(len(server.layout.centres))
    inputs = replace(inputs, beams=None)
    link = payload = back = sites = None
    columns: Columns = {}
    if settings.payload != "fixed":
        solved = beams.po_check.best_server if beams.po_check else None
        payload = run(assess_payload, scene, server, solved, settings.part(PayloadSettings), inputs)
        link, columns = payload.link, dict(payload.beam_columns)
    elif settings.has_link:
        link = run(assess_link, scene, server, settings.part(LinkSettings), inputs)
    if link:
        columns |= link.beam_columns
        if beams.receive:
            uplink = settings.part(UplinkSettings)
            back = run(assess_return_link, link, beams.receive.best_server, uplink)
            columns |= back.beam_columns
    elif inputs.demand:
        columns["demand_share"] = run(
            share_demand, inputs.demand, scene.satellite, server, least_deg
        )
    if inputs.sites:
        sites = run(serve_sites, inputs.sites, scene.satellite, server, beams.receive, least_deg)
        sites = add_link_columns(sites, link, back)
        if not server.patterns.model.has_sidelobes:
            ci_db = sites.figures["ci_db"].to_numpy(float)
            remarks.warn(*sidelobe_warnings(beams.antennas[0].antenna, ci_db, "site"))
        remarks.warn(*sites.renaming_warnings)
        columns |= sites.beam_columns
    return Service(link, payload, back, sites, columns)


def add_link_columns(sites: ServedSites, *links: Link | ReturnLink | None) -> ServedSites:
    for link in filter(None, links):
        sites = sites.with_columns(link.site_columns(sites))
    return sites
