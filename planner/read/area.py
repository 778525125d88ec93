"""The one way in for a service area: a name, a file or a geometry."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import geopandas as gpd
import shapely

from planner.earth.area import ServiceArea
from planner.read.names import named_area


def read_area(
    area: Any,
    *,
    select: str | Sequence[str] = (),
    layer: str | None = None,
    crs: Any = None,
    include_remote: bool = False,
) -> ServiceArea:
    """The service area that a name, a path or a geometry in lon/lat stands for."""
    if isinstance(area, shapely.Geometry):
        return ServiceArea("area", shapely.normalize(shapely.make_valid(area)))
    path = Path(area)
    if not path.is_file():
        return named_area(str(area), include_remote)
    frame = gpd.read_file(path).to_crs(4326)
    ground = shapely.normalize(frame.make_valid().union_all())
    return ServiceArea(path.stem, ground, len(frame), source={"area": str(path.resolve())})
