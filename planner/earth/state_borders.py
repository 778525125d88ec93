"""The packaged lines between states and provinces, from Natural Earth, for maps."""

from functools import cache

import numpy as np
import shapely

from planner.common.polygons import Geometries
from planner.earth.natural_earth import data_file

GRID_DEG = 0.005


@cache
def state_borders() -> Geometries:
    """Each line once, in lon/lat. Coasts and the borders between countries are not among them."""
    with np.load(data_file("state_borders.npz")) as stored:
        lon_lat_deg, counts = stored["steps"].T.cumsum(axis=0) * GRID_DEG, stored["counts"]
    return np.asarray(
        shapely.linestrings(lon_lat_deg, indices=np.arange(len(counts)).repeat(counts))
    )
