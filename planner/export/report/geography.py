"""What the two maps show, in the degrees of each."""

import numpy as np
import shapely
from shapely.affinity import translate

from planner.common.directions import Floats
from planner.common.polygons import Geometries, split_polygons, valid
from planner.earth.antimeridian import about_meridian
from planner.earth.natural_earth import country_outlines
from planner.earth.satellite import Satellite
from planner.earth.state_borders import state_borders

_LOWEST_LAND_DEG = 1.0  # of elevation; lower land is thinner than the horizon's line
_BEND_STEP_DEG = 1.0


def land_on_ground(window: shapely.Geometry, slot_deg: float) -> Geometries:
    """The countries' polygons that reach into a box of lon/lat about the slot."""
    parts = split_polygons(country_outlines())[0]
    turn_deg = 360 if slot_deg > 0 else -360
    beyond = parts[shapely.intersects(shapely.envelope(parts), translate(window, -turn_deg))]
    both = np.concatenate([parts, shapely.transform(beyond, lambda points: points + (turn_deg, 0))])
    both = both[shapely.intersects(shapely.envelope(both), window)]
    on_seam = np.isin(shapely.bounds(both)[:, ::2], turn_deg / 2).any(axis=1)
    joined = shapely.union_all(valid(both[on_seam]))
    return _clipped(np.append(both[~on_seam], joined), window)


def land_in_view(window: shapely.Geometry, satellite: Satellite) -> Geometries:
    """The countries' polygons that the satellite sees in a box of az/el."""
    seen = satellite.ground_above(_LOWEST_LAND_DEG).simplify(0.02)
    seen = about_meridian(seen, satellite.lon_deg)
    shapely.prepare(seen)
    parts = land_on_ground(seen.envelope, satellite.lon_deg)
    parts = parts[shapely.intersects(seen, parts)]
    cut = ~shapely.contains(seen, parts)
    parts[cut] = shapely.intersection(valid(parts[cut]), seen)
    parts = shapely.segmentize(split_polygons(parts)[0], _BEND_STEP_DEG)
    return _clipped(shapely.transform(parts, satellite.to_view), window)


def unwrap_deg(lon_lat_deg: Floats, slot_deg: float) -> Floats:
    """The same places, with longitudes within 180° of the slot."""
    return lon_lat_deg - (np.round((lon_lat_deg[..., :1] - slot_deg) / 360) * (360, 0))


def borders_in_sight(window: shapely.Geometry, satellite: Satellite) -> Geometries:
    """The states' borders that reach into a shape in lon/lat about the slot, above the horizon."""
    shapely.prepare(window)
    lines = state_borders()
    corners_deg = shapely.bounds(lines)[:, [[0, 1], [2, 1], [2, 3], [0, 3]]]
    lines = lines[(satellite.elevation_deg(corners_deg) > _LOWEST_LAND_DEG).all(axis=1)]
    lines = shapely.transform(lines, lambda points: unwrap_deg(points, satellite.lon_deg))
    return np.asarray(shapely.segmentize(lines[shapely.intersects(window, lines)], _BEND_STEP_DEG))


def _clipped(shapes: Geometries, box: shapely.Geometry) -> Geometries:
    parts = split_polygons(shapes)[0]
    boxes = shapely.envelope(parts)
    cut = shapely.overlaps(boxes, box) | shapely.contains(boxes, box)
    parts[cut] = shapely.intersection(valid(parts[cut]), box)
    return split_polygons(parts[shapely.intersects(boxes, box)])[0]
