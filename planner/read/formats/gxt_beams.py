"""A GXT file as a list of beams: their boresights, and a contour that gives each its size."""

import math
from dataclasses import replace

import numpy as np
import shapely

from planner.common.remarks import Remarks
from planner.read.base.layer import Layer, attribute_table, geometries
from planner.read.formats.gxt import Boresight, Diagram, Gxt
from planner.read.formats.gxt_contours import contour_ground

EDGE_DB = 4.0  # below the peak: about where the beams of a lattice cross over
_RECEIVES = "gxt_receives"


def gxt_beam_layer(gxt: Gxt, file_name: str, name: str, remarks: Remarks) -> Layer:
    """A feature for each beam, with its footprint as the shape and its boresight as lon and lat."""
    shapes, records = [], []
    for diagram in gxt.diagrams:
        if diagram.header.get("polar_disc", "").upper() == "X":
            remarks.note(f"{file_name}: passed over the cross-polar diagrams.")
            continue
        edge = _edge(diagram, gxt.sat_lon_deg, file_name, remarks)
        for footprint, peak in _spots(diagram, edge):
            lon_deg, lat_deg = (math.nan, math.nan) if peak is None else peak.lon_lat_deg
            shapes.append(footprint)
            records.append({"name": diagram.header.get("beam_id"), "lon": lon_deg, "lat": lat_deg})
            if diagram.header.get("emi_rcp", "").upper() == "R":
                records[-1][_RECEIVES] = True
    table = attribute_table(records)
    return Layer(file_name, name, geometries(shapes), table, None, True, gxt.sat_lon_deg)


def of_one_direction(layers: list[Layer], remarks: Remarks) -> list[Layer]:
    """Where there are diagrams of both directions, each beam is there twice. Keep one of each."""
    if not any(_RECEIVES in layer.attributes for layer in layers):
        return layers
    sends = [it.attributes.filter([_RECEIVES]).isna().to_numpy().all(axis=1) for it in layers]
    if (is_sent := np.concatenate(sends)).any():
        remarks.warn(
            f"Took the transmit diagrams, and left out {np.sum(~is_sent):,} with "
            "emi_rcp=R. To evaluate the receive beams, give those files alone."
        )
        layers = [layer.keep(rows) for layer, rows in zip(layers, sends, strict=True) if rows.any()]
    return [
        replace(it, attributes=it.attributes.drop(columns=_RECEIVES, errors="ignore"))
        for it in layers
    ]


def _edge(
    diagram: Diagram, sat_lon_deg: float | None, file_name: str, remarks: Remarks
) -> shapely.Geometry | None:
    """The ground inside the contour that is nearest to EDGE_DB below the peak."""
    if not diagram.contours:
        return None
    gains_db = np.nan_to_num([each.gain_db for each in diagram.contours])
    peaks_db = [each.gain_db for each in diagram.boresights if not math.isnan(each.gain_db)]
    peak_db = max(peaks_db, default=max(gains_db.max(), 0))
    drops_db = np.abs(gains_db - peak_db)  # some files count down from the peak in positive dB
    drop_db = min(np.unique(drops_db), key=lambda each: abs(each - EDGE_DB))
    say = remarks.note if abs(drop_db - EDGE_DB) <= 1 else remarks.warn
    say(f"{file_name}: took the contour {drop_db:g} dB below the peak for the edge of a beam.")
    contours = [diagram.contours[index] for index in np.flatnonzero(drops_db == drop_db)]
    return contour_ground(contours, diagram, sat_lon_deg, file_name, remarks)


def _spots(
    diagram: Diagram, edge: shapely.Geometry | None
) -> list[tuple[shapely.Geometry | None, Boresight | None]]:
    """One diagram may hold several spots. Boresights inside one contour are one shaped beam."""
    peaks = sorted(diagram.boresights, key=lambda each: -np.nan_to_num(each.gain_db))
    if edge is None:
        return [(None, peak) for peak in peaks]
    if len(peaks) < 2:
        return [(edge, peaks[0] if peaks else None)]
    parts = shapely.get_parts(edge)
    spots: dict[int, Boresight] = {}
    for peak in peaks if len(parts) else ():
        lon_deg, lat_deg = peak.lon_lat_deg
        place = shapely.Point((lon_deg + 180) % 360 - 180, lat_deg)
        spots.setdefault(int(shapely.distance(parts, place).argmin()), peak)
    return [(parts[index], peak) for index, peak in spots.items()] or [(None, peaks[0])]
