"""The rows and shapes that the overlays have in common."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import shapely

from planner.common.columns import BEAM_COLUMNS, Column, by_name
from planner.common.polygons import Geometries, polygonal
from planner.earth.outlines import LONGEST_EDGE_DEG
from planner.export.values import COORDINATE_DECIMALS, tidy

AREA_COLOUR = "#222222"
COLUMNS = BEAM_COLUMNS | by_name(
    Column("level_db", "Level", "dB", None, "Relative to the beam's peak"),
    Column("directivity_dbi", "Directivity", "dBi", 3, "On the contour"),
    Column("eirp_dbw", "EIRP", "dBW", 3, "On the contour"),
    Column("gt_db", "G/T", "dB/K", 3, "On the contour"),
    Column("gap_id", "Gap", "", None, "From 1"),
    Column("area_km2", "Area", "km²", None, "On the ellipsoid"),
    Column("visible_km2", "In view", "km²", None, "Above the minimum elevation"),
    Column("sat_lon_deg", "Satellite longitude", "°", None, "East positive"),
)


@dataclass(frozen=True, eq=False)
class Features:
    table: pd.DataFrame
    shapes: Geometries
    """In lon/lat, one for each row; empty or None for what misses the Earth."""


def points_at(lon_lat_deg: np.ndarray) -> Geometries:
    points = shapely.points(lon_lat_deg.round(COORDINATE_DECIMALS))
    points[np.isnan(lon_lat_deg).any(axis=1)] = None
    return points


def outline(ground: shapely.Geometry, **row: object) -> Features:
    """An area as it was read, with edges short enough to stay in place on a globe."""
    fine = shapely.segmentize(polygonal(ground), LONGEST_EDGE_DEG)
    return Features(pd.DataFrame([row]), tidy(np.array([fine])))
