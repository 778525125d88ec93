"""Demand from a table or a layer: points and polygons, each with a value."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
import shapely

from planner.common.directions import Bools, Floats, Ints
from planner.common.errors import InputError
from planner.common.polygons import Geometries, split_polygons
from planner.common.records import Demand
from planner.common.remarks import Remarks
from planner.common.wording import counted, listed, percent
from planner.earth.area import ServiceArea, area_km2
from planner.read.base.layer import Layer
from planner.read.base.limits import check_vertices
from planner.read.demand.columns import read_amounts
from planner.read.demand.periods import choose_period
from planner.read.demand.polygons import add_polygons
from planner.read.demand.tally import Tally
from planner.read.formats.detect import Part
from planner.read.geometry.crs import place
from planner.read.geometry.outline import simple_parts
from planner.read.geometry.repair import sound_polygons
from planner.read.points import (
    choose_table,
    layer_table,
    lon_lat_columns,
    point_rows,
    read_list_parts,
    without_crs_advice,
    wrap_lon_lat,
)
from planner.read.tables.coordinates import check_pairs
from planner.read.tables.routes import find_vehicle_column
from planner.read.tables.table import Table


@dataclass(frozen=True, eq=False)
class _Places:
    """Points and polygons in lon/lat, with the row of the table that each belongs to."""

    lon_lat_deg: Floats
    point_rows: Ints
    polygons: Geometries
    polygon_rows: Ints


@without_crs_advice()
def read_features(
    given: Any, area: ServiceArea, column: str | None, period: str | None, encoding: str | None
) -> Demand:
    remarks, tally = Remarks(), Tally(area)
    parts, source = read_list_parts(given, "demand", remarks, encoding=encoding)
    table, layers = _table_and_layers(parts, remarks)
    if layers:
        shapes = np.concatenate([layer.shapes for layer in layers])
        amounts = read_amounts(table, column, (), remarks)
        is_placed, places = shapely.get_num_coordinates(shapes) > 0, shapely.to_wkb(shapes)
    else:
        found = lon_lat_columns(table, remarks, area=area)
        check_pairs(table, found, allow_blank=True)
        amounts = read_amounts(table, column, found.columns, remarks)
        is_placed, places = ~np.isnan(found.xy[:, 0]), found.xy @ (1, 1j)
    if amounts.column is not None and (vehicle := find_vehicle_column(table)) is not None:
        places = np.array(table.texts(vehicle), object)
    codes = np.where(is_placed, pd.factorize(places)[0], -1 - np.arange(len(places)))
    values = amounts.values * choose_period(table, period, codes, amounts.column, remarks)
    values = _leave_out_unplaced(table, values, is_placed, remarks)
    if layers:
        starts = np.cumsum([len(layer.shapes) for layer in layers])[:-1]
        for layer, own_values in zip(layers, np.split(values, starts), strict=True):
            _add_layer(layer, own_values, tally, remarks)
    else:
        tally.add(found.xy[is_placed], values[is_placed])
    heading = None if amounts.column is None else table.headings[amounts.column]
    choices = {"demand_column": heading or column, "demand_period": period}
    source |= {key: value for key, value in choices.items() if source and value}
    name = (heading or "Places") + (f" for {period}" if period else "")
    name += f" in {table.file_name}" if source else ""
    file_name = table.file_name if source else "the DataFrame"
    return tally.finish(name, file_name, source, remarks, amounts.unit_mbps)


def _leave_out_unplaced(table: Table, values: Floats, is_placed: Bools, remarks: Remarks) -> Floats:
    if not is_placed.any():
        raise InputError(f"{table.file_name}: no row has a position. Fill in lon and lat.")
    if rows := np.flatnonzero(~is_placed & (values > 0)).tolist():
        remarks.warn(
            f"{table.file_name} gives no position for {listed(map(table.place, rows), 5)}. That "
            f"demand, {percent(values[rows].sum() / values.sum(), 1)} of all, was left out."
        )
    return values * is_placed


def _table_and_layers(parts: Sequence[Part], remarks: Remarks) -> tuple[Table, list[Layer]]:
    """All the rows, and their shapes unless the places are in columns."""
    layers = [part for part in parts if isinstance(part, Layer)]
    if not layers:
        table, drawn = choose_table(parts, remarks)
        return table, [drawn] if drawn else []
    drawn_layers = [layer for layer in layers if len(simple_parts(layer.shapes)[0])]
    if not drawn_layers:
        return point_rows(parts, remarks)[0], []
    first = drawn_layers[0]
    if len(names := dict.fromkeys(layer.name for layer in drawn_layers)) > 1:
        remarks.warn(
            f"{first.file_name} has several layers, and their demand was added up: "
            f"{listed(names)}. If they describe the same people, save one as a file of its own."
        )
    return layer_table(first, [layer.attributes for layer in drawn_layers]), drawn_layers


def _add_layer(layer: Layer, values: Floats, tally: Tally, remarks: Remarks) -> None:
    """A feature's value is shared among its polygons by area, or else among its points equally."""
    places = _locate(layer, remarks)
    is_alone = ~np.isin(places.point_rows, places.polygon_rows)  # not the label of a polygon
    if not is_alone.all():
        remarks.note(
            f"{layer.file_name}: where a feature has both polygons and points, its demand was "
            "spread over the polygons, and the points were taken for labels."
        )
    places = replace(
        places, lon_lat_deg=places.lon_lat_deg[is_alone], point_rows=places.point_rows[is_alone]
    )
    rows = places.point_rows
    _check_placed(layer, values, np.r_[rows, places.polygon_rows])
    tally.add(places.lon_lat_deg, values[rows] / np.bincount(rows)[rows])
    if len(rows := places.polygon_rows):
        sizes_km2 = np.maximum(area_km2(places.polygons), 1e-12)
        shares = sizes_km2 / np.bincount(rows, sizes_km2)[rows]
        add_polygons(places.polygons, values[rows] * shares, tally)


def _locate(layer: Layer, remarks: Remarks) -> _Places:
    check_vertices(layer.file_name, int(shapely.get_num_coordinates(layer.shapes).sum()))
    shapes, rows = simple_parts(layer.shapes)
    is_point, is_polygon = (shapely.get_dimensions(shapes) == each for each in (0, 2))
    drawn, drawn_rows = shapes[is_polygon], rows[is_polygon]
    placement = place(layer, shapely.get_coordinates(shapes), None, remarks)
    ground = sound_polygons(drawn, drawn_rows, layer, placement, remarks) if len(drawn) else drawn
    is_flat = shapely.is_empty(ground)  # too small to enclose anything, so it is a point
    xy = shapely.get_coordinates(np.r_[shapes[is_point], shapely.centroid(drawn[is_flat])])
    xy = placement.to_lon_lat(xy) if len(xy) and placement.moves(xy) else xy
    polygons, index = split_polygons(ground)
    xy_rows = np.r_[rows[is_point], drawn_rows[is_flat]]
    return _Places(wrap_lon_lat(xy), xy_rows, polygons, drawn_rows[index])


def _check_placed(layer: Layer, values: Floats, rows: Ints) -> None:
    """Refuse a demand that is drawn as a line."""
    unplaced = np.setdiff1d(np.flatnonzero(values), rows)
    if len(unplaced):
        raise InputError(
            f"{layer.file_name} has {counted(len(unplaced), 'feature')} with a demand but with no "
            f"point or polygon: {layer.label(unplaced)}. Give each a point or a polygon, or "
            "remove it."
        )
