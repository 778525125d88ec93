"""Which side of the service area's outline a place is on, and how far from it."""

import numpy as np
import shapely
from scipy.spatial import KDTree

from planner.common.caching import cached_property
from planner.common.directions import Bools, Floats

EARTH_RADIUS_KM = 6371.0
KM_PER_DEG = EARTH_RADIUS_KM * np.pi / 180
_MOST_MARKS = 500_000


def to_xyz_km(lon_lat_deg: Floats) -> Floats:
    """Places on a sphere, where distances are right across 180° and at the poles."""
    lon_rad, lat_rad = np.radians(lon_lat_deg).T
    across = np.cos(lat_rad)
    directions = [across * np.cos(lon_rad), across * np.sin(lon_rad), np.sin(lat_rad)]
    return EARTH_RADIUS_KM * np.column_stack(directions)


class Border:
    """The outline of some ground. Distances are measured to marks set closely along it."""

    def __init__(self, ground: shapely.Geometry, spacing_deg: float) -> None:
        shapely.prepare(ground)
        self.ground = ground
        self.spacing_deg = max(spacing_deg, ground.length / _MOST_MARKS)

    def contains(self, lon_lat_deg: Floats) -> Bools:
        return shapely.intersects_xy(self.ground, *lon_lat_deg.T)

    def distance_km(self, lon_lat_deg: Floats, limit_km: float) -> Floats:
        """The straight distance to the outline, or infinity beyond the limit."""
        return self._tree.query(to_xyz_km(lon_lat_deg), distance_upper_bound=limit_km)[0]

    def may_cross(self, lon_lat_deg: Floats, radius_km: Floats) -> Bools:
        """False only where the outline is sure to miss a disc round the place."""
        reach_km = radius_km + self.spacing_deg * KM_PER_DEG / 2
        return self.distance_km(lon_lat_deg, reach_km.max(initial=0)) <= reach_km

    def move_inside(self, lon_lat_deg: Floats) -> Floats:
        """The places, with each that is outside moved to the nearest point of the outline."""
        moved, is_outside = lon_lat_deg.copy(), ~self.contains(lon_lat_deg)
        lines = shapely.shortest_line(self.ground, shapely.points(moved[is_outside]))
        moved[is_outside] = shapely.get_coordinates(lines)[::2]
        return moved

    @cached_property
    def _tree(self) -> KDTree:
        marks = shapely.get_coordinates(shapely.segmentize(self.ground.boundary, self.spacing_deg))
        return KDTree(to_xyz_km(marks), leafsize=32, balanced_tree=False)
