"""Rows that each stand for a place, from a table or a layer of points."""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import shapely

from planner.common.directions import Floats, Ints
from planner.common.errors import InputError
from planner.common.progress import announce
from planner.common.remarks import Remarks
from planner.common.wording import counted
from planner.earth.area import ServiceArea
from planner.read.base.encodings import check_encoding
from planner.read.base.layer import Layer
from planner.read.base.text import local_path
from planner.read.formats.detect import Part, read_parts
from planner.read.formats.memory import has_geometry, memory_layers
from planner.read.geometry.antimeridian import wrapped_deg
from planner.read.geometry.crs import place
from planner.read.geometry.outline import simple_parts
from planner.read.tables.coordinates import Coordinates, coordinates, first_table, wkt_column_layer
from planner.read.tables.degrees import NO_POSITION_DEG
from planner.read.tables.headers import names_coordinates
from planner.read.tables.table import Table

_AREA_OPTION = re.compile(r"`(crs|select|layer|include_remote|buffer_km)\b")


def read_list_parts(
    given: Any, name: str, remarks: Remarks, *, encoding: str | None = None
) -> tuple[list[Part], dict[str, str]]:
    """The content of a path, a DataFrame or a GeoDataFrame, and the scenario keys that read it."""
    encoding = check_encoding(encoding)
    if isinstance(given, str | os.PathLike):
        path = local_path(given)
        announce(f"Reading {path.name}")
        parts = read_parts(path, remarks, encoding=encoding, as_beams=name == "beams")
        parts = [_clear_unknown_points(it) if isinstance(it, Layer) else it for it in parts]
        return parts, {name: str(path)} | ({"encoding": encoding} if encoding else {})
    if has_geometry(given):
        return [*memory_layers(given, remarks, name)], {}
    if isinstance(given, pd.DataFrame):
        cells = given.reset_index(drop=not any(given.index.names), allow_duplicates=True)
        return [Table(name, name, cells, np.arange(1, len(cells) + 1), "row")], {}
    raise InputError(f"`{name}` is a {type(given).__name__}; give a path or a DataFrame.")


def _clear_unknown_points(layer: Layer) -> Layer:
    is_unknown = shapely.equals_exact(layer.shapes, shapely.Point(NO_POSITION_DEG))
    return replace(layer, shapes=np.where(is_unknown, np.full(1, None), layer.shapes))


def choose_table(parts: Sequence[Part], remarks: Remarks) -> tuple[Table, Layer | None]:
    """The one table to read, and its shapes if its places are in a column of WKT."""
    tables = [part for part in parts if isinstance(part, Table)]
    table = first_table(tables, remarks, "Save another as a file of its own to use it.")
    return table, None if names_coordinates(table.headings) else wkt_column_layer(table, remarks)


def point_rows(
    parts: Sequence[Part], remarks: Remarks, *, keep_blank: bool = False
) -> tuple[Table, Floats | None]:
    """The rows of a file, with their lon/lat if that comes from geometry and not from columns.

    With `keep_blank`, a feature that has no geometry stays, and its lon/lat is NaN.
    """
    layers = [part for part in parts if isinstance(part, Layer)]
    if not layers:
        table, drawn = choose_table(parts, remarks)
        if drawn is None:
            return table, None
        rows, lon_lat_deg = _points(drawn, remarks, keep_blank)
        if np.isnan(lon_lat_deg).all():
            raise _no_points(table.file_name)
        return replace(table, cells=table.cells.iloc[rows], lines=table.lines[rows]), lon_lat_deg
    if any((shapely.get_dimensions(simple_parts(each.shapes)[0]) == 0).any() for each in layers):
        found = [_points(layer, remarks, keep_blank) for layer in layers]
        frames = [each.attributes.iloc[rows] for each, (rows, _) in zip(layers, found, strict=True)]
        return layer_table(layers[0], frames), np.vstack([lon_lat_deg for _, lon_lat_deg in found])
    table = layer_table(layers[0], [layer.attributes for layer in layers])
    if not len(table.lines) or not names_coordinates(table.headings):
        raise _no_points(table.file_name)
    remarks.note(f"{table.file_name} holds no points; the places were read from its attributes.")
    return table, None


def lon_lat_columns(
    table: Table, remarks: Remarks, *, area: ServiceArea | None = None
) -> Coordinates:
    """The coordinates in a table, in degrees, with longitudes in -180..180."""
    found = coordinates(table, remarks, area=area and area.geometry)
    return replace(found, xy=wrap_lon_lat(found.xy))


def _points(layer: Layer, remarks: Remarks, keep_blank: bool) -> tuple[Ints, Floats]:
    """The row of each point in the layer, and its lon/lat."""
    shapes, rows = simple_parts(layer.shapes)
    blank = np.setdiff1d(np.arange(len(layer.shapes) * keep_blank), rows)
    is_point = shapely.get_dimensions(shapes) == 0
    xy, rows = shapely.get_coordinates(shapes[is_point]), rows[is_point]
    if len(others := np.setdiff1d(np.arange(len(layer.shapes)), np.r_[rows, blank])):
        remarks.warn(
            f"{layer.file_name}: left out {counted(len(others), 'feature')} with no point: "
            f"{layer.label(others)}."
        )
    if len(repeated := rows[1:][np.diff(rows) == 0]):
        remarks.warn(f"{layer.file_name}: each point of {layer.label(repeated)} became a row.")
    lon_lat_deg = np.vstack([_placed(layer, xy, remarks), np.full((len(blank), 2), np.nan)])
    order = np.argsort(rows := np.r_[rows, blank], kind="stable")
    return rows[order], lon_lat_deg[order]


def _placed(layer: Layer, xy: Floats, remarks: Remarks) -> Floats:
    if not len(xy):
        return xy
    placement = place(layer, xy, None, remarks)
    return wrap_lon_lat(placement.to_lon_lat(xy) if placement.moves(xy) else xy)


def layer_table(layer: Layer, frames: list[pd.DataFrame]) -> Table:
    frames = [frame for frame in frames if len(frame)] or frames[:1]
    cells = frames[0] if len(frames) == 1 else pd.concat(frames)
    return Table(layer.file_name, layer.name, cells, cells.index.to_numpy() + 1, "feature")


def wrap_lon_lat(lon_lat_deg: Floats) -> Floats:
    return np.column_stack([wrapped_deg(lon_lat_deg[:, 0]), np.clip(lon_lat_deg[:, 1], -90, 90)])


def _no_points(file_name: str) -> InputError:
    return InputError(
        f"{file_name} holds no points. Give a layer of points, or a table of lon, lat."
    )


@contextmanager
def without_crs_advice() -> Iterator[None]:
    """Rewords the errors of a list's reader. `crs` is for the area's file, so it cannot help."""
    try:
        yield
    except InputError as error:
        if "`crs" not in str(error):
            raise
        way_out = (
            "Save it in degrees of longitude and latitude, or as a layer that declares its CRS."
        )
        raise InputError(without_area_options(str(error), way_out)) from None


def without_area_options(message: str, way_out: str = "") -> str:
    """The message, with `way_out` in place of advice on settings that only the area has."""
    first, *rest = re.split(r"(?<=\.) ", message)
    kept = [each for each in rest if not _AREA_OPTION.search(each)]
    return message if kept == rest else " ".join([first, *kept, way_out]).strip()
