"""The centres and diameters of beams that a user's list gives as footprints on the ground."""

from dataclasses import replace

import numpy as np
import shapely

from planner.common.directions import Bools, Floats, Frame, from_az_el, to_az_el_deg
from planner.common.errors import InputError
from planner.common.polygons import Geometries, polygonal, valid
from planner.common.records import BeamList
from planner.common.remarks import Remarks
from planner.common.wording import counted, east_west
from planner.earth.area import EDGE_STEP_DEG
from planner.earth.satellite import Satellite
from planner.placing.lists.moved_footprints import check_footprints

_ROUND_SHARE = 0.85  # of a footprint lies in its circle, if it is an ellipse of 1.6 to 1
_LOWEST_ELEVATION_DEG = 0.1
_DIAMETER_DECIMALS = 3  # as beams.csv has them


def measure_footprints(beams: BeamList, satellite: Satellite, remarks: Remarks) -> BeamList:
    """The list with what its columns leave out taken from its footprints.

    A footprint becomes the circle of the same solid angle, about the footprint's centroid in the
    view. Where columns give the centre, as a GXT file's boresight does, it stays there.
    """
    check_footprints(beams, satellite, remarks)
    if beams.footprints is None:
        return beams
    is_lost = np.isnan(beams.lon_lat_deg[:, 0]) & np.isnan(beams.az_el_deg[:, 0])
    is_needed = (is_lost | np.isnan(beams.beam_deg)) & ~shapely.is_missing(beams.footprints)
    az_el_deg, beam_deg = beams.az_el_deg.copy(), beams.beam_deg.copy()
    is_odd, ground = np.zeros_like(is_needed), satellite.ground_above(_LOWEST_ELEVATION_DEG)
    shapely.prepare(ground)
    for row in np.flatnonzero(is_needed):
        footprint = beams.footprints[row]
        is_whole = ground.contains(footprint)
        if (seen := footprint if is_whole else polygonal(footprint & ground)).is_empty:
            raise InputError(
                f"{beams.file_name}, {beams.places[row]}: the footprint is below the horizon from "
                f"{east_west(satellite.lon_deg)}. Check `sat_lon_deg`."
            )
        centre_deg, diameter_deg, share = _fit_circle(seen, satellite)
        az_el_deg[row] = centre_deg if is_lost[row] else az_el_deg[row]
        beam_deg[row] = diameter_deg if np.isnan(beam_deg[row]) else beam_deg[row]
        is_odd[row] = share < _ROUND_SHARE or not is_whole
    if is_needed.any():
        remarks.note(
            f"{beams.file_name}: measured {counted(int(is_needed.sum()), 'footprint')} as seen "
            f"from {east_west(satellite.lon_deg)}. Each became a round beam of the same size."
        )
        _warn_of_nesting(beams, beams.footprints, is_needed, remarks)
    if is_odd.any():
        remarks.warn(
            f"{beams.locate(is_odd)}: the footprint is far from round in the satellite's view, or "
            "reaches the horizon, so a round beam fits it poorly. Check `sat_lon_deg` and the map."
        )
    return replace(beams, az_el_deg=az_el_deg, beam_deg=beam_deg)


def _fit_circle(footprint: shapely.Geometry, satellite: Satellite) -> tuple[Floats, float, float]:
    """The centre in az/el, the diameter, and the share of the footprint that the circle holds."""
    in_view = shapely.transform(shapely.segmentize(footprint, EDGE_STEP_DEG), satellite.to_view)
    frame = Frame(from_az_el(shapely.get_coordinates(in_view.centroid)[0]))
    flat = valid(shapely.transform(in_view, lambda xy: frame.to_equal_area_deg(from_az_el(xy))))
    radius_deg = np.sqrt(flat.area / np.pi)
    share = (flat & shapely.Point(0, 0).buffer(radius_deg)).area / max(flat.area, 1e-300)
    return to_az_el_deg(frame.centre), round(2 * radius_deg, _DIAMETER_DECIMALS), share


def _warn_of_nesting(
    beams: BeamList, footprints: Geometries, is_measured: Bools, remarks: Remarks
) -> None:
    outer = shapely.STRtree(footprints).query(footprints, "contains_properly")[0]
    if (is_outer := np.isin(np.arange(len(footprints)), outer) & is_measured).any():
        remarks.warn(
            f"{beams.locate(is_outer)}: the outline lies round "
            "another, and each became a beam. If they are the contours of one beam, keep only one."
        )
