"""The one way in for a service area: a name, a file or a geometry."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import geopandas as gpd
import pandas as pd
import shapely

from planner.earth.area import ServiceArea
from planner.read.choose import selected_rows
from planner.read.crs import parse_crs
from planner.read.geojson import geojson_layers
from planner.read.layer import Layer, Remarks, geometries
from planner.read.names import named_area
from planner.read.outline import ground_of
from planner.read.text import read_text


def read_area(
    area: Any,
    *,
    select: str | Sequence[str] = (),
    layer: str | None = None,
    crs: Any = None,
    include_remote: bool = False,
) -> ServiceArea:
    """The service area that a name, a path or a geometry in lon/lat stands for."""
    remarks, name, source = Remarks(), "area", {}
    if isinstance(area, shapely.Geometry):
        area = gpd.GeoSeries([area], crs=crs or 4326)
    if isinstance(area, gpd.GeoSeries):
        area = area.to_frame()
    if isinstance(area, gpd.GeoDataFrame):
        table = pd.DataFrame(area).reset_index(drop=True)
        layers = [Layer(name, name, geometries(area.geometry), table, area.crs)]
    elif (path := Path(area)).is_file():
        name, source = path.stem, {"area": str(path.resolve())}
        layers = geojson_layers(json.loads(read_text(path)), path.name, name, remarks)
    else:
        return named_area(str(area), include_remote)
    select = [select] if isinstance(select, str) else select
    rows = selected_rows([each.attributes for each in layers], select, name, remarks)
    layers = [each.keep(kept) for each, kept in zip(layers, rows, strict=True)]
    ground, count = ground_of(layers, parse_crs(crs) if crs else None, remarks)
    said = tuple(remarks.notes), tuple(remarks.warnings)
    return ServiceArea(name, ground, count, None, source, *said)
