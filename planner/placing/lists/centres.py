"""Where the beams of a user's list point, when it gives lon/lat, az/el or both."""

import numpy as np

from planner.common.directions import Bools, Floats
from planner.common.errors import InputError
from planner.common.records import BeamList
from planner.common.remarks import Remarks
from planner.common.wording import east_west
from planner.earth.satellite import Satellite

AGREEMENT_DEG = 0.002  # in the view: about 1 km on the ground
ROUNDED_DEG = 0.02  # coordinates cut to two decimals still agree this well
RANGE_AGREEMENT_KM = 0.6


def implied_slot_deg(beams: BeamList) -> float | None:
    """The slot from which most rows' az/el point at their lon/lat, if there is one."""
    off_deg = beams.lon_lat_deg - Satellite(0).to_ground(beams.az_el_deg)
    off_deg = off_deg[~np.isnan(off_deg).any(axis=1)]
    if not len(off_deg):
        return None
    first_deg = off_deg[0, 0]
    slots_deg = first_deg + (off_deg[:, 0] - first_deg + 180) % 360 - 180
    slot_deg = np.median(slots_deg)
    if np.mean(np.hypot(slots_deg - slot_deg, off_deg[:, 1]) < 0.01) <= 0.5:
        return None
    return round(float(slot_deg + 180) % 360 - 180, 3)


def centres_az_el_deg(beams: BeamList, satellite: Satellite, remarks: Remarks) -> Floats:
    """Each centre. Where a row's two pairs disagree, the edited one counts."""
    from_ground_deg = satellite.to_view(beams.lon_lat_deg)
    has_ground, has_view = ~np.isnan(beams.lon_lat_deg[:, 0]), ~np.isnan(beams.az_el_deg[:, 0])
    apart_deg = np.hypot(*(from_ground_deg - beams.az_el_deg).T)
    disagree = has_ground & has_view & ~(apart_deg <= AGREEMENT_DEG)

    # An earlier plan's slant range still fits the pair that was left alone.
    def misfit_km(lon_lat_deg: Floats) -> Floats:
        misfit = np.abs(satellite.slant_range_km(lon_lat_deg) - beams.slant_range_km)
        return np.nan_to_num(misfit, nan=np.inf)

    of_ground_km = misfit_km(beams.lon_lat_deg)
    of_view_km = misfit_km(satellite.to_ground(beams.az_el_deg))
    told = np.minimum(of_ground_km, of_view_km) < RANGE_AGREEMENT_KM
    ground_edited = disagree & told & (of_ground_km > of_view_km)
    puzzling = disagree & ~told & ~(apart_deg <= ROUNDED_DEG)
    _check_slot(beams, satellite, has_ground & has_view, disagree, puzzling)

    by_ground = ~has_view | ground_edited
    if (hidden := by_ground & np.isnan(from_ground_deg[:, 0])).any():
        raise InputError(
            f"{beams.locate(hidden)}: the centre is below the horizon from "
            f"{east_west(satellite.lon_deg)}. Check `sat_lon_deg`, and that longitude and latitude "
            "are not swapped."
        )
    warnings = [
        f"{beams.locate(rows)}: lon/lat and az/el disagree; took {taken}."
        for rows, taken in (
            (ground_edited, "lon/lat, which was edited"),
            (disagree & told & ~ground_edited, "az/el, which was edited"),
            (disagree & ~told, "az/el. To use lon/lat, clear the az/el cells"),
        )
        if rows.any()
    ]
    remarks.warn(*warnings)
    return np.where(by_ground[:, None], from_ground_deg, beams.az_el_deg)


def _check_slot(
    beams: BeamList, satellite: Satellite, both: Bools, disagree: Bools, puzzling: Bools
) -> None:
    """A list that was made for another slot disagrees nearly everywhere."""
    slot_deg = implied_slot_deg(beams)
    if slot_deg is not None and disagree.sum() > both.sum() / 2:
        way_out = f"It was made for {east_west(slot_deg)}: give `sat_lon_deg={slot_deg:g}`"
    elif puzzling.sum() > both.sum() / 2:
        way_out = "Give the `sat_lon_deg` that it was made for"
    else:
        return
    raise InputError(
        f"{beams.file_name}: az/el do not point at lon/lat from {east_west(satellite.lon_deg)}. "
        f"{way_out}, or delete the pair of columns that you do not mean."
    )
