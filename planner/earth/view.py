"""The part of a service area that a satellite sees, and the slot from which to see it."""

from dataclasses import dataclass

import numpy as np
import shapely

from planner.common.caching import cached_property
from planner.common.directions import Floats
from planner.common.errors import InputError
from planner.common.polygons import polygonal, split_polygons
from planner.common.remarks import Remarks
from planner.common.wording import east_west, percent
from planner.earth.area import EDGE_STEP_DEG, ServiceArea, area_km2
from planner.earth.satellite import Satellite

_WIDEST_IN_VIEW_DEG = 150  # of longitude; no slot sees both ends of a wider area


@dataclass(frozen=True, eq=False)
class View:
    """What lies above the minimum elevation."""

    ground: shapely.Geometry
    """In lon/lat, cut at 180°."""
    az_el: shapely.Geometry
    """Vertex for vertex from the ground, so edges that crowd at the horizon may cross."""
    visible_km2: float

    @cached_property
    def outline_az_el_deg(self) -> Floats:
        return shapely.get_coordinates(self.az_el)


def project_area(
    area: ServiceArea, satellite: Satellite, min_elevation_deg: float, remarks: Remarks
) -> View:
    """The area as the satellite sees it. What is clipped is said in a warning."""
    in_view = satellite.ground_above(min_elevation_deg)
    shapely.prepare(in_view)
    ground, visible_km2 = area.geometry, area.area_km2
    if not in_view.covers(ground):
        ground = polygonal(shapely.intersection(ground, in_view))
        if ground.is_empty:
            raise InputError(_out_of_view(area, satellite, min_elevation_deg))
        visible_km2 = min(float(area_km2(ground)), area.area_km2)
        remarks.warn(_clipped(area, visible_km2, satellite, min_elevation_deg))
    az_el = shapely.transform(shapely.segmentize(ground, EDGE_STEP_DEG), satellite.to_view)
    return View(ground, az_el, visible_km2)


def slot_over(area: ServiceArea) -> float:
    """The slot midway along the area; for one too wide to see whole, over most of it."""
    west_deg, _, east_deg, _ = area.bounds_deg
    span_deg = east_deg - west_deg + (360 if west_deg > east_deg else 0)
    middle_deg = west_deg + span_deg / 2
    if span_deg > _WIDEST_IN_VIEW_DEG:
        middle_deg = _slot_over_most_deg(area.geometry, middle_deg)
    return round((middle_deg + 180) % 360 - 180, 1) + 0.0


def _slot_over_most_deg(ground: shapely.Geometry, middle_deg: float) -> float:
    """The slot from which the area looks largest; of equals, the nearest to the middle."""
    lon_deg, lat_deg = np.meshgrid(np.arange(-179.5, 180), np.arange(-80.5, 81))
    shapely.prepare(ground)
    inside = shapely.contains_xy(ground, lon_deg, lat_deg)
    weights = (inside * np.cos(np.radians(lat_deg)) ** 2).sum(axis=0)
    if not weights.any():
        parts, _ = split_polygons(ground)
        return float(parts[np.argmax(shapely.area(parts))].centroid.x)
    slots_deg = round(middle_deg) + np.array(sorted(range(-180, 180), key=abs))
    facing = np.cos(np.radians(slots_deg[:, None] - lon_deg[0])).clip(0)
    seen = facing @ weights
    return float(slots_deg[np.argmax(seen >= seen.max() * (1 - 1e-9))])


def _clipped(
    area: ServiceArea, visible_km2: float, satellite: Satellite, min_elevation_deg: float
) -> str:
    lost_km2 = area.area_km2 - visible_km2
    share = percent(min(lost_km2 / area.area_km2, 1 - 1e-9) or 1e-9, 1)
    size = f"{lost_km2:,.0f}" if lost_km2 >= 10 else f"{lost_km2:.2g}"
    return (
        f"{size} km² of {area.name} ({share}) lies below {min_elevation_deg:g}° elevation from "
        f"{east_west(satellite.lon_deg)}, and is clipped from the plan. "
        "Change `sat_lon_deg` or `min_elevation_deg` to see more."
    )


def _out_of_view(area: ServiceArea, satellite: Satellite, min_elevation_deg: float) -> str:
    outline_deg = shapely.get_coordinates(shapely.segmentize(area.geometry, 1.0))
    outline_deg = outline_deg[:: len(outline_deg) // 2000 + 1]
    hidden = satellite.elevation_deg(outline_deg).max() < 0
    limit = "the horizon" if hidden else f"{min_elevation_deg:g}° elevation"
    problem = f"{area.name} is below {limit} from {east_west(satellite.lon_deg)}."

    slots_deg = round(slot_over(area)) + np.arange(-180.0, 180)
    seen = np.array(
        [Satellite(slot).elevation_deg(outline_deg) >= min_elevation_deg for slot in slots_deg]
    )
    if not seen.any():
        return (
            f"{problem} No geostationary slot sees it at {min_elevation_deg:g}° elevation; "
            "lower `min_elevation_deg`, or check that its longitude and latitude are not swapped."
        )
    whole_deg = slots_deg[seen.all(axis=1)]
    if not len(whole_deg):
        best = east_west(slots_deg[np.argmax(seen.sum(axis=1))]).replace("°", "")
        return f"{problem} No slot sees all of it; try `sat_lon_deg='{best}'`."
    best = east_west(round(whole_deg.mean())).replace("°", "")
    return (
        f"{problem} It is in view from about {east_west(whole_deg[0])} to "
        f"{east_west(whole_deg[-1])}; try `sat_lon_deg='{best}'`."
    )
