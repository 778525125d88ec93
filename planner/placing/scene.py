"""A service area from one slot: what stays the same whatever the beams and the antenna."""

from dataclasses import dataclass

import numpy as np

from planner.antenna import equations as eq
from planner.common.directions import Floats, from_az_el, to_az_el_deg
from planner.common.errors import InputError
from planner.common.progress import announce
from planner.common.remarks import Remarks
from planner.common.wording import east_west, north_south
from planner.earth.area import ServiceArea
from planner.earth.satellite import Satellite
from planner.earth.view import View, project_area, slot_over
from planner.layout.beams import CENTRE_DECIMALS
from planner.layout.target import Target, enclosing_centre, grow_target
from planner.settings import ViewSettings


@dataclass(frozen=True, eq=False)
class Scene:
    area: ServiceArea
    satellite: Satellite
    view: View
    target: Target
    aim: Floats | None
    """The boresight, if the user fixed it."""
    remarks: Remarks

    def boresight(self, centres: Floats) -> Floats:
        """The antenna's axis for these beams, rounded as it is written."""
        axis = enclosing_centre(centres) if self.aim is None else self.aim
        return from_az_el(to_az_el_deg(axis).round(CENTRE_DECIMALS))

    def minimum_beams(self, beam_deg: float) -> float:
        return float(eq.minimum_beams(self.target.area_sq_deg, beam_deg))


def build_scene(area: ServiceArea, settings: ViewSettings) -> Scene:
    """Choose the slot, clip the area to the view, and grow it by the pointing error."""
    announce("Projecting the area")
    remarks = Remarks()
    satellite = Satellite(choose_slot_deg(area, settings, remarks))
    view = project_area(area, satellite, settings.min_elevation_deg, remarks)
    target = grow_target(view.az_el, settings.pointing_error_deg)
    if target.thinned_deg:
        remarks.note(
            f"The outline is very fine. It was thinned by up to {target.thinned_deg:g}° in the "
            "satellite's view and grown by as much, so the beams still cover all of it."
        )
    return Scene(
        area, satellite, view, target, aim_boresight(satellite, settings), area.remarks + remarks
    )


def choose_slot_deg(area: ServiceArea, settings: ViewSettings, remarks: Remarks) -> float:
    if settings.sat_lon_deg is not None:
        return float(settings.sat_lon_deg)
    if area.sat_lon_deg is not None:
        return area.sat_lon_deg
    slot_deg = slot_over(area)
    remarks.note(f"No `sat_lon_deg` was given: took {east_west(slot_deg)}.")
    return slot_deg


def aim_boresight(satellite: Satellite, settings: ViewSettings) -> Floats | None:
    if settings.boresight is None:
        return None
    lon_lat_deg = np.array(settings.boresight, dtype=float)
    az_el_deg = satellite.to_view(lon_lat_deg)
    if np.isnan(az_el_deg).any():
        raise InputError(
            f"`boresight` {east_west(lon_lat_deg[0])}, {north_south(lon_lat_deg[1])} "
            f"is below the horizon from {east_west(satellite.lon_deg)}. "
            "Give LON,LAT of a place in view, or leave it out."
        )
    return from_az_el(az_el_deg)
