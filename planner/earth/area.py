"""A service area on the WGS84 ellipsoid, and how it is measured."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyproj
import shapely

from planner.common.caching import cached_property
from planner.common.directions import Floats
from planner.common.remarks import Remarks
from planner.common.wording import counted, east_west, north_south

EDGE_STEP_DEG = 0.1  # an edge this short bends by under 3 m in any projection used here

_EQUAL_AREA = pyproj.Proj("+proj=cea +ellps=WGS84 +over")


def area_km2(ground: Any) -> Any:
    """The area on the ellipsoid of a geometry, or of each in an array, in lon/lat."""

    def flatten(lon_lat_deg: Floats) -> Floats:
        return np.column_stack(_EQUAL_AREA(*lon_lat_deg.T))

    return shapely.area(shapely.transform(shapely.segmentize(ground, EDGE_STEP_DEG), flatten)) / 1e6


def bounds_deg(ground: shapely.Geometry) -> tuple[float, float, float, float]:
    """West, south, east, north by the shortest way round: across 180°, west exceeds east."""
    boxes = shapely.bounds(shapely.get_parts(ground))
    boxes = boxes[np.argsort(boxes[:, 0])]
    reached = np.maximum.accumulate(boxes[:, 2])
    before = np.r_[reached[-1] - 360, reached[:-1]]
    first = int(np.argmax(boxes[:, 0] - before))
    south, north = boxes[:, 1].min(), boxes[:, 3].max()
    return float(boxes[first, 0]), float(south), float(reached[first - 1]), float(north)


@dataclass(frozen=True, eq=False)
class ServiceArea:
    """The ground to be served, with what was found on reading it."""

    name: str
    geometry: shapely.Geometry
    """Valid polygons in degrees, cut at 180°, whose edges are straight in lon/lat."""
    n_features: int = 1
    sat_lon_deg: float | None = None
    """The slot that the file names, if it does."""
    source: Mapping[str, Any] = field(default_factory=dict)
    """The scenario keys that read this area again; empty for a geometry from memory."""
    remarks: Remarks = field(default_factory=Remarks)

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(self.remarks.notes)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(self.remarks.warnings)

    @cached_property
    def area_km2(self) -> float:
        return float(area_km2(self.geometry))

    @cached_property
    def bounds_deg(self) -> tuple[float, float, float, float]:
        return bounds_deg(self.geometry)

    def describe(self) -> str:
        """One line: features, size and bounds."""
        west, south, east, north = self.bounds_deg
        size = f"{self.area_km2:,.0f}" if self.area_km2 >= 100 else f"{self.area_km2:.3g}"
        span = "all longitudes" if east - west == 360 else f"{east_west(west)} to {east_west(east)}"
        return (
            f"{self.name}: {counted(self.n_features, 'feature')}, {size} km², "
            f"{span}, {north_south(south)} to {north_south(north)}"
        )
