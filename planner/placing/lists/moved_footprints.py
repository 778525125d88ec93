"""Whether the footprints that a list draws still fit the centres in its columns."""

import numpy as np
import shapely

from planner.common.directions import Bools, Floats, angle_deg, from_az_el
from planner.common.polygons import Geometries
from planner.common.records import BeamList
from planner.common.remarks import Remarks
from planner.common.wording import listed
from planner.earth.satellite import Satellite
from planner.placing.lists.centres import AGREEMENT_DEG, RANGE_AGREEMENT_KM

_HORIZON_DEG = 0.5  # of elevation: vertices this near the horizon may lie on it and not on the rim
_RIM_SPREAD = 0.04  # of the radius; a footprint that is moved by half of this is noticed


def check_footprints(beams: BeamList, satellite: Satellite, remarks: Remarks) -> None:
    """The columns count, so a footprint that was moved in a GIS must not pass in silence."""
    if beams.drawn is None:
        return
    from_ground_deg = satellite.to_view(beams.lon_lat_deg)
    centres_deg = np.where(np.isnan(beams.az_el_deg), from_ground_deg, beams.az_el_deg)
    ground_deg = satellite.to_ground(centres_deg)
    is_checked = ~np.isnan(centres_deg[:, 0]) & ~shapely.is_missing(beams.drawn)
    if beams.is_from_a_plan:
        is_off = is_checked & _is_off_centre(beams.drawn, centres_deg, satellite)
    else:  # others' footprints have any shape
        is_checked &= ~np.isnan(ground_deg[:, 0])
        is_off = is_checked & ~shapely.intersects_xy(beams.drawn, *ground_deg.T)
    do_pairs_differ = np.hypot(*(from_ground_deg - beams.az_el_deg).T) > AGREEMENT_DEG
    is_off |= is_checked & do_pairs_differ & beams.is_from_a_plan
    is_edited = do_pairs_differ | (
        np.abs(satellite.slant_range_km(ground_deg) - beams.slant_range_km) > RANGE_AGREEMENT_KM
    )
    if (is_off & is_edited).any():
        remarks.note(
            f"{_name(beams, is_off & is_edited)}: the centre or the slot was changed, so the "
            "footprint in the file was not used."
        )
    if (is_off & ~is_edited).any():
        remarks.warn(
            f"{_name(beams, is_off & ~is_edited)}: the footprint does not fit the centre in the "
            "columns, and the centre was used. To move a beam, edit its lon and lat. To use its "
            "footprint instead, clear its lon, lat, az and el, or delete those columns."
        )


def _is_off_centre(footprints: Geometries, centres_deg: Floats, satellite: Satellite) -> Bools:
    """A plan's footprint is a circle about its centre, but for cuts at the horizon and at 180°."""
    lon_lat_deg, rows = shapely.get_coordinates(footprints, return_index=True)
    elevation_deg = satellite.elevation_deg(lon_lat_deg)
    is_hidden = np.isin(np.arange(len(footprints)), rows[elevation_deg < -_HORIZON_DEG])
    on_rim = (elevation_deg > _HORIZON_DEG) & (np.abs(lon_lat_deg[:, 0]) < 179.999)
    rim, rows = from_az_el(satellite.to_view(lon_lat_deg[on_rim])), rows[on_rim]
    radii_deg = angle_deg(rim, from_az_el(centres_deg)[rows])
    least_deg, most_deg = np.full(len(footprints), np.inf), np.zeros(len(footprints))
    np.fmin.at(least_deg, rows, radii_deg)
    np.fmax.at(most_deg, rows, radii_deg)
    return is_hidden | (most_deg - least_deg > _RIM_SPREAD * most_deg)


def _name(beams: BeamList, rows: Bools) -> str:
    ids = beams.beam_id[rows]
    named = "" if np.isnan(ids).any() else f" (beam {listed(ids.astype(int), most=5)})"
    return beams.locate(rows) + named
