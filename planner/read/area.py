"""The one way in for a service area: a name, a file or a geometry."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pyproj
import shapely

from planner.common.errors import InputError
from planner.common.progress import announce
from planner.common.remarks import Remarks
from planner.common.wording import listed
from planner.earth.area import ServiceArea
from planner.read.base.encodings import check_encoding
from planner.read.base.layer import Layer
from planner.read.base.select import selected_rows
from planner.read.base.text import local_path
from planner.read.builtin.names import is_name, named_area
from planner.read.formats.detect import Part, read_parts
from planner.read.formats.memory import memory_layers
from planner.read.geometry.corridors import build_buffered_ground, grow_ground
from planner.read.geometry.crs import Georeference, parse_crs
from planner.read.geometry.outline import build_ground
from planner.read.tables.coordinates import first_table, wkt_column_layer
from planner.read.tables.table import Table
from planner.read.tables.vertices import vertex_layer
from planner.settings import AREA_OPTIONS


def read_area(
    area: Any,
    *,
    select: str | Sequence[str] = (),
    layer: str | None = None,
    crs: Any = None,
    include_remote: bool = False,
    buffer_km: float = 0.0,
    encoding: str | None = None,
) -> ServiceArea:
    """The service area that a name, a path, a geometry or a GeoDataFrame stands for.

    `select` holds COLUMN=VALUE conditions, `layer` names a layer, folder or sheet, and `crs` says
    what the coordinates are. `include_remote` adds the far-off parts of a named area. `buffer_km`
    grows the area, and `encoding` is that of a text file that is not Unicode.
    """
    select = [select] if isinstance(select, str) else list(select or ())
    layer = None if layer is None else str(layer)
    buffer_km = AREA_OPTIONS["buffer_km"].checked(
        "buffer_km", 0 if buffer_km is None else buffer_km
    )
    encoding = check_encoding(encoding)
    if isinstance(area, ServiceArea):
        options = {"select": select, "layer": layer, "crs": crs}
        _refuse_options(
            "an area that was read already", **options, include_remote=include_remote or None
        )
        return _grown(area, buffer_km) if buffer_km else area
    is_text = isinstance(area, str | os.PathLike)
    if is_text and not _is_path(text := os.fspath(area)):
        named = named_area(text, include_remote)
        _refuse_options(f"the built-in area {named.name}", select=select, layer=layer, crs=crs)
        return _grown(named, buffer_km) if buffer_km else named
    remarks, given = Remarks(), None if crs is None else parse_crs(crs)
    parts: Sequence[Part]
    if is_text:
        path = local_path(area)
        _refuse_options(f"the file {path.name}", include_remote=include_remote or None)
        announce(f"Reading {path.name}")
        parts = read_parts(path, remarks, layer, every_folder=bool(select), encoding=encoding)
        name = re.sub(r"(?i)\.(geojson|json|geo|topo|shp|gdb|csv|kml)$", "", path.stem) or path.name
        options = {"select": select, "layer": layer, "crs": given and _spelt(crs, given)}
        options |= {"buffer_km": buffer_km, "encoding": encoding}
        source = {"area": str(path)} | {key: value for key, value in options.items() if value}
    else:
        _refuse_options("a geometry", layer=layer, include_remote=include_remote or None)
        name, source, parts = "area", {}, memory_layers(area, remarks)
    layers = _chosen(parts, select, given, buffer_km > 0, remarks)
    if buffer_km:
        ground, n_features = build_buffered_ground(layers, given, buffer_km, remarks)
    else:
        ground, n_features = build_ground(layers, given, remarks)
    slot_deg = next((each.sat_lon_deg for each in layers if each.sat_lon_deg is not None), None)
    return ServiceArea(name, ground, n_features, slot_deg, source, remarks)


def _grown(area: ServiceArea, buffer_km: float) -> ServiceArea:
    ground = grow_ground(area.geometry, buffer_km)
    total = {"buffer_km": area.source.get("buffer_km", 0) + buffer_km} if area.source else {}
    return replace(area, geometry=ground, source={**area.source, **total})


def _is_path(text: str) -> bool:
    """A file wins over a built-in name. A folder, such as an earlier plan's, does not."""
    if os.path.isfile(text):  # noqa: PTH113  (Path.is_file raises on a name that is too long)
        return True
    if is_name(text) and not re.search(r"[/\\]", text):
        return False
    return bool(re.search(r"[/\\]|\.\w+$", text)) or os.path.exists(text)  # noqa: PTH110


def _refuse_options(subject: str, **options: Any) -> None:
    for option, value in options.items():
        if value is not None and not (isinstance(value, list) and not value):
            raise InputError(f"`{option}` does not apply to {subject}; leave it out.")


def _spelt(crs: Any, parsed: pyproj.CRS) -> str:
    return crs if isinstance(crs, str) else parsed.to_string()


def _chosen(
    parts: Sequence[Part],
    select: list[str],
    crs: pyproj.CRS | None,
    buffered: bool,
    remarks: Remarks,
) -> list[Layer]:
    """The selected features, as layers that are not empty unless all are."""
    layers = [part for part in parts if isinstance(part, Layer)]
    if tables := [part for part in parts if isinstance(part, Table)]:
        table = first_table(tables, remarks, "Choose with `layer`.")
        if drawn := wkt_column_layer(table, remarks):
            layers.append(drawn)
        else:
            table = table.keep(selected_rows([table.cells], select, table.file_name, remarks)[0])
            projected = crs is not None and not Georeference(table.file_name, crs).in_degrees
            layers, select = [*layers, vertex_layer(table, projected, remarks, buffered)], []
    file_name = layers[0].file_name.partition("/")[0]
    rows = selected_rows([each.attributes for each in layers], select, file_name, remarks)
    kept = [each.keep(found) for each, found in zip(layers, rows, strict=True) if found.any()]
    with_area = [each.name for each in kept if (shapely.get_dimensions(each.shapes) > 0).any()]
    if len(set(with_area)) > 1:
        remarks.warn(
            f"{file_name} has several layers, and all were read: {listed(with_area, 20)}. "
            "Choose one with `layer`."
        )
    return kept or layers[:1]
