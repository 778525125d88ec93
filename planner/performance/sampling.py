"""Sampling the ground from the view: the weight of each sample, and the least between them."""

from collections.abc import Callable

import numpy as np
import shapely

from planner.common.directions import Floats, Ints, Values
from planner.earth.satellite import Satellite

_PATCH = np.array([(x, y) for x in range(-2, 3) for y in range(-2, 3)]) / 2
_LEAST_GRAZING_DEG = 0.5  # a ray that grazes the ground would stand for an endless strip of it


def ground_per_view(satellite: Satellite, az_el_deg: Floats) -> Floats:
    """The km² of ground under a square degree of az and el at (n, 2) places; 0 off the Earth."""
    lon_lat_deg = satellite.to_ground(az_el_deg)
    elevation_deg = np.maximum(satellite.elevation_deg(lon_lat_deg), _LEAST_GRAZING_DEG)
    steradians = np.radians(1) ** 2 * np.cos(np.radians(az_el_deg[:, 1]))
    across_km2 = steradians * satellite.slant_range_km(lon_lat_deg) ** 2
    return np.nan_to_num(across_km2 / np.sin(np.radians(elevation_deg)))


def zoom_to_minima(
    level: Callable[[Floats, Ints], Floats],
    seeds_deg: Floats,
    step_deg: Values,
    region: shapely.Geometry,
    zooms: int,
) -> tuple[Floats, Floats]:
    """The lowest place near each of (n, 2) seeds within an az/el region, and its level.

    Method: a pattern search, on 5 × 5 places that reach one step each way and halve at each zoom.
    No result is above its seed. `level` takes places and the seed of each, and may give NaN.
    """
    every = np.arange(len(seeds_deg))
    for zoom in range(zooms):
        patches_deg = seeds_deg[:, None] + _PATCH * np.reshape(step_deg, (-1, 1, 1)) / 2**zoom
        allowed = shapely.intersects_xy(region, patches_deg[..., 0], patches_deg[..., 1])
        allowed[:, len(_PATCH) // 2] = True
        values = np.full(allowed.shape, np.inf)
        values[allowed] = level(patches_deg[allowed], np.nonzero(allowed)[0])
        values[np.isnan(values)] = np.inf
        seeds_deg = patches_deg[every, values.argmin(axis=1)]
    return seeds_deg, values.min(axis=1)
