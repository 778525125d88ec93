"""The link as stages of a plan: sample the ground and the demand, and add up each beam."""

import numpy as np
import pandas as pd

from planner.common.directions import Floats
from planner.common.progress import announce
from planner.common.records import Demand, Inputs, Sites
from planner.common.remarks import Remarks
from planner.link import ground, validity
from planner.link.capacity import Samples
from planner.link.direction import LON_LAT, Direction
from planner.link.downlink import Downlink
from planner.link.flux import Flux
from planner.link.radiated import radiated_columns
from planner.link.rain import Weather
from planner.link.result import Link, OneWay, ReturnLink
from planner.link.uplink import Uplink
from planner.performance.best_server import BestServer
from planner.performance.channels import Channels
from planner.placing.scene import Scene
from planner.settings import LinkSettings, UplinkSettings


def assess_link(
    scene: Scene,
    best_server: BestServer,
    settings: LinkSettings,
    inputs: Inputs,
    remarks: Remarks,
    earlier: Link | None = None,
    allocation: Channels | None = None,
) -> Link:
    """Work out what the beams carry to the terminals. `settings.power_w` must be given.

    An `allocation` takes the place of the beams' fixed sub-bands and powers. Any `earlier` link
    may be passed. It saves time where its samples and fades still apply, and it never changes the
    result.
    """
    announce("Working out the link")
    downlink = Downlink.of(scene.satellite, best_server, settings, allocation)
    scattered, located = _sample(scene, downlink, inputs.demand, earlier)
    samples, weather = _add_budgets(located, inputs.sites, downlink, earlier)
    demand_mbps = total_demand_mbps(inputs.demand, settings)
    columns = radiated_columns(downlink) | _capacity_columns(samples, downlink)
    if flux := Flux.of(downlink):
        columns["pfd_margin_db"] = flux.margin_db(downlink.channels)
    if inputs.demand or demand_mbps is not None:
        columns["demand_share"] = samples.per_beam(samples.wanted)
    if demand_mbps is not None:
        closing = samples.per_beam(samples.wanted, samples.wanted["bits_per_hz"] > 0)
        columns["demand_mbps"] = demand_mbps * columns["demand_share"]
        columns["served_mbps"] = np.minimum(columns["capacity_mbps"], demand_mbps * closing)
    link = Link(
        direction=downlink,
        scene=scene,
        samples=samples,
        beam_columns=columns,
        weather=weather,
        demand=inputs.demand,
        demand_mbps=demand_mbps,
        sites=inputs.sites,
        flux=flux,
        scattered=scattered,
    )
    validity.review_forward(link, remarks)
    return link


def assess_return_link(
    link: Link,
    receive_server: BestServer,
    settings: UplinkSettings,
    remarks: Remarks,
    earlier: ReturnLink | None = None,
) -> ReturnLink:
    """Work out what the beams carry from the terminals, which stand where the `link`'s do.

    `receive_server` has the same beams with their receive patterns. An `earlier` return link saves
    the fades that it knows.
    """
    announce("Working out the return link")
    uplink = Uplink.of(link.downlink, receive_server, settings, link.samples.own)
    samples, weather = _add_budgets(link.samples, link.sites, uplink, earlier)
    capacities = uplink.capacity_mbps(samples.own)
    columns = {f"return_capacity{sky}_mbps": rates for sky, rates in capacities.items()}
    result = ReturnLink(uplink, link.scene, samples, columns, weather)
    validity.review_return(result, remarks)
    return result


def _sample(
    scene: Scene, downlink: Downlink, demand: Demand | None, earlier: Link | None
) -> tuple[ground.Scattered, Samples]:
    """The places and their beams, which depend on no setting of the link."""
    layout = downlink.best_server.layout
    if earlier and earlier.scene is scene and earlier.downlink.best_server.layout is layout:
        scattered = earlier.scattered
        if earlier.downlink.best_server is downlink.best_server and earlier.demand is demand:
            return scattered, earlier.samples
    else:
        every = np.arange(downlink.n_beams)
        scattered = ground.scatter_beams(ground.area_in_view(scene), layout, every)
    in_area = ground.sample_ground(scattered, downlink)
    covered = ground.ground_covered_fraction(scene, layout)
    in_area = in_area.assign(weight=in_area["km2"] / in_area["km2"].sum() * covered)
    outside = np.setdiff1d(scattered.beams, in_area["beam"])
    footprints = ground.sample_footprints(outside, downlink) if len(outside) else in_area[:0]
    wanted = None
    if demand:
        wanted = downlink.locate(demand.lon_lat_deg)
        wanted = wanted.assign(weight=demand.values / demand.values.sum())[wanted["served"]]
    footprints = footprints.assign(weight=footprints["km2"])
    return scattered, Samples(downlink.n_beams, in_area, footprints, wanted)


def _add_budgets(
    located: Samples, sites: Sites | None, direction: Direction, earlier: OneWay | None
) -> tuple[Samples, Weather | None]:
    """The samples with every term, and the weather at them and at the sites."""
    samples = located.apply(direction.add_budget)
    if (rain := direction.rain) is None:
        return samples, None
    announce("Working out the rain fade")
    known = earlier.weather if earlier and earlier.direction.rain == rain else None
    found = [rain.look_up(sites.lon_lat_deg, known)] if sites else []

    def fade(places: pd.DataFrame) -> pd.DataFrame:
        found.append(rain.look_up(places[LON_LAT].to_numpy(), known))
        return direction.add_fade(places, found[-1])

    faded = samples.apply(fade)
    places_deg = np.vstack([weather.lon_lat_deg for weather in found])
    return faded, Weather(places_deg, np.vstack([weather.parts_db for weather in found]))


def _capacity_columns(samples: Samples, downlink: Downlink) -> dict[str, Floats]:
    columns = {}
    for sky, capacity_mbps in downlink.capacity_mbps(samples.own).items():
        columns[f"capacity{sky}_mbps"] = capacity_mbps
        columns[f"no_modcod{sky}_fraction"] = samples.beams_without_modcod(sky)
    return columns


def total_demand_mbps(demand: Demand | None, settings: LinkSettings) -> float | None:
    """The demand in the area, or None if nothing gives it a unit."""
    if settings.demand_gbps is not None:
        return 1000 * settings.demand_gbps
    return float(demand.values.sum() * demand.unit_mbps) if demand and demand.unit_mbps else None
