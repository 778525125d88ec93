"""The one way in for a list of beams."""

import os
from pathlib import Path
from typing import Any

import numpy as np

from planner.common.errors import InputError
from planner.common.records import BeamList
from planner.common.remarks import Remarks
from planner.earth.area import ServiceArea
from planner.read.base.layer import Layer
from planner.read.beams import channels
from planner.read.beams.columns import Columns
from planner.read.beams.footprints import (
    are_footprints,
    footprint_rows,
    plan_footprints,
    without_labels,
)
from planner.read.beams.sets import read_beam_sets
from planner.read.formats.gxt_beams import of_one_direction
from planner.read.points import point_rows, read_list_parts, without_crs_advice
from planner.read.scenario import is_scenario


@without_crs_advice()
def read_beams(
    beams: Any,
    *,
    area: ServiceArea | None = None,
    encoding: str | None = None,
    needs_polarisations: bool = False,
    needs_powers: bool = False,
) -> BeamList:
    """The beams in a table, a layer or a (Geo)DataFrame, with whatever it says of each."""
    if isinstance(beams, str | os.PathLike) and is_scenario(os.fspath(beams)):
        raise InputError(
            f"{Path(beams).name} holds settings, and no beams. Give it in place of the area, "
            "and give that plan's beams.csv with `beams`."
        )
    remarks = Remarks()
    parts, source = read_list_parts(beams, "beams", remarks, encoding=encoding)
    parts = [without_labels(it, remarks) if isinstance(it, Layer) else it for it in parts]
    layers = of_one_direction([part for part in parts if isinstance(part, Layer)], remarks)
    lon_lat_deg = footprints = None
    if are_footprints(layers):
        table, footprints = footprint_rows(layers, remarks)
    else:
        table, lon_lat_deg = point_rows(layers or parts, remarks)
    columns = Columns(table, remarks)
    drawn = plan_footprints(layers, table) if footprints is None else footprints
    lon_lat_deg, az_el_deg = columns.centres(lon_lat_deg, drawn, area)
    is_lost = np.isnan(lon_lat_deg[:, 0]) & np.isnan(az_el_deg[:, 0])
    if footprints is None and drawn is not None and is_lost.any():
        footprints = drawn.copy()
        footprints[~is_lost] = None
    beam_id, names = columns.ids_and_names()
    polarisation, hand = channels.read_polarisations(columns, needs_polarisations)
    beam_deg = columns.diameters_deg()
    is_narrow = read_beam_sets(columns, beam_deg)
    n_sets = 1 if is_narrow is None else 2
    cell, sub_band = channels.read_cells_and_sub_bands(columns, polarisation is not None, n_sets)
    found = BeamList(
        file_name=Path(source["beams"]).name if source else table.file_name,
        places=tuple(map(table.place, range(len(table.lines)))),
        names=names,
        beam_id=beam_id,
        lon_lat_deg=lon_lat_deg,
        az_el_deg=az_el_deg,
        beam_deg=beam_deg,
        aperture=channels.read_apertures(columns),
        frequency_cell=cell,
        sub_band=sub_band,
        hand=hand,
        slant_range_km=columns.slant_ranges_km(),
        is_from_a_plan=columns.is_ours,
        polarisation=polarisation,
        power_w=columns.powers_w(needs_powers),
        footprints=footprints,
        drawn=drawn,
        sat_lon_deg=next((it.sat_lon_deg for it in layers if it.sat_lon_deg is not None), None),
        source=source,
        remarks=remarks,
        is_narrow=is_narrow,
        bandwidth_mhz=columns.bandwidths_mhz(),
    )
    columns.report_unused()
    return found
