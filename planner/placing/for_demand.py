"""The demand as the places that a layout must hold, for `coverage_of='demand'`."""

import math

import numpy as np

from planner.common.directions import from_az_el
from planner.common.errors import InputError
from planner.common.records import Demand
from planner.common.wording import east_west, percent
from planner.layout.beams import Layout
from planner.layout.quota import Places, Quota
from planner.placing.scene import Scene
from planner.settings import LayoutSettings


def locate_demand(scene: Scene, demand: Demand | None, settings: LayoutSettings) -> Places | None:
    """The demand that is in view, or None if the coverage is of the area."""
    if demand is None or settings.coverage_of != "demand":
        return None
    az_el_deg = scene.satellite.to_view(demand.lon_lat_deg)
    high = scene.satellite.elevation_deg(demand.lon_lat_deg) >= settings.min_elevation_deg
    seen = high & ~np.isnan(az_el_deg[:, 0])
    directions = from_az_el(az_el_deg[seen])
    weights = demand.values[seen] / demand.values.sum()
    places = Places(directions[weights > 0], weights[weights > 0])
    if Quota(scene.target, settings.coverage, places).spare < 0:
        raise InputError(_out_of_reach(scene, float(weights.sum()), settings))
    return places


def pointing_notes(
    scene: Scene, layout: Layout, demand: Demand | None, settings: LayoutSettings
) -> list[str]:
    """A place counts when it is within a rim, so a pointing error can take it out again."""
    error_deg, places = settings.pointing_error_deg, locate_demand(scene, demand, settings)
    if places is None or error_deg == 0:
        return []
    inner_deg = max(float(layout.radius_deg[0]) - error_deg, 0)
    sure = float(np.clip(places.weights.sum() - places.missed(layout.centres, inner_deg), 0, 1))
    return [
        f"A place counts as covered when it is within a rim. At least {percent(round(sure, 12), 1)}"
        f" of the demand stays covered with the pointing error of {error_deg:g}°."
    ]


def _out_of_reach(scene: Scene, in_view: float, settings: LayoutSettings) -> str:
    most = math.floor(in_view * 1000) / 1000
    lower = f"give `coverage={most:g}` or less, or " if most >= 0.01 else ""
    return (
        f"`coverage={settings.coverage:g}` cannot be reached: {percent(1 - in_view, 1)} of the "
        f"demand lies below {settings.min_elevation_deg:g}° elevation from "
        f"{east_west(scene.satellite.lon_deg)}. To go on, {lower}change `sat_lon_deg` or "
        "`min_elevation_deg`."
    )
