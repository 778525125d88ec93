"""What part of the ground, or of the satellite's view, a panel shows, and how large."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

import cartopy.crs as ccrs
import numpy as np
import pyproj
import shapely

from planner.common.caching import cached_property
from planner.common.directions import Bools, Floats, from_az_el, rims, to_az_el_deg
from planner.common.polygons import Geometries, split_polygons
from planner.earth.satellite import Satellite
from planner.export.maps.paths import outline_lines, touches_seam
from planner.layout.target import enclosing_centre

_MARGIN = 0.04
_DETAIL_PT = 0.12  # finer than this, an outline only makes the file larger
_STEP_DEG = 0.5  # an edge this short is straight on any of the maps
_HEMISPHERE_M = 6_371_007 * 2**0.5  # its radius in the equal-area projection
_MOST_CONTEXT = 0.35  # of the frame's size, on each side
_LEAST_SPAN_M = 2_000.0


@dataclass(frozen=True)
class Room:
    """The width that a panel takes, and the heights that it may."""

    width_in: float
    least_height_in: float
    most_height_in: float


class Ground:
    """Lambert's azimuthal equal-area projection about some content: it has no seam at 180°."""

    def __init__(self, content_deg: Floats, context: shapely.Geometry) -> None:
        """The content is points in lon/lat. Of the context, what lies near them is taken in."""
        self.centre_deg = _middle_deg(content_deg)
        self.crs = ccrs.LambertAzimuthalEqualArea(*self.centre_deg)
        self._proj = pyproj.Proj(self.crs.proj4_init)
        corners_m = _corners(self.project(content_deg))
        reach_m = _MOST_CONTEXT * np.ptp(corners_m, axis=0).max()
        around_m = self.project(shapely.get_coordinates(shapely.segmentize(context, _STEP_DEG)))
        near = ((around_m > corners_m[0] - reach_m) & (around_m < corners_m[1] + reach_m)).all(1)
        near &= np.hypot(*around_m.T) < _HEMISPHERE_M
        least_m = corners_m.mean(axis=0) + np.outer([-0.5, 0.5], [_LEAST_SPAN_M] * 2)
        self.corners_m = _corners(np.vstack([corners_m, around_m[near], least_m]))

    @property
    def aspect(self) -> float:
        """The content's width over its height."""
        width_m, height_m = np.ptp(self.corners_m, axis=0)
        return float(width_m / height_m)

    def project(self, lon_lat_deg: Floats) -> Floats:
        return np.stack(self._proj(lon_lat_deg[..., 0], lon_lat_deg[..., 1]), axis=-1)

    def unproject(self, points_m: Floats) -> Floats:
        found_deg = np.stack(self._proj(points_m[..., 0], points_m[..., 1], inverse=True), axis=-1)
        return np.where(np.isfinite(found_deg), found_deg, np.nan)


def _corners(points: Floats) -> Floats:
    return np.array([points.min(axis=0), points.max(axis=0)])


def _middle_deg(lon_lat_deg: Floats) -> Floats:
    """The centre of the smallest circle around places: lon and lat turn as az and el do."""
    places = from_az_el(lon_lat_deg[:: len(lon_lat_deg) // 20_000 + 1])
    around = rims(places[0], np.array([90.0, 135.0]), 32).reshape(-1, 3)
    outermost = np.unique((around @ places.T).argmax(axis=1))
    return to_az_el_deg(enclosing_centre(places[outermost])).round(3)


class MapFrame(ABC):
    """A rectangle about some content, at one scale both ways."""

    def __init__(self, content: Floats, room: Room) -> None:
        """`content` holds the lower left and upper right corners."""
        span = (content[1] - content[0]) + 2 * _MARGIN * (content[1] - content[0]).max()
        height_in = np.clip(
            room.width_in * span[1] / span[0], room.least_height_in, room.most_height_in
        )
        self.size_in = np.array([room.width_in, height_in])
        self.per_pt = float((span / self.size_in).max() / 72)
        self.low, self.high = content.mean(axis=0) + np.outer(
            [-0.5, 0.5], self.size_in * 72 * self.per_pt
        )

    @abstractmethod
    def project(self, lon_lat_deg: Floats) -> Floats:
        """Points on the ground, in the panel's coordinates."""

    @abstractmethod
    def unproject(self, points: Floats) -> Floats:
        """Points in the panel, as longitude and latitude. NaN off the Earth."""

    @abstractmethod
    def _cut(self, ground: Geometries) -> tuple[Bools, Geometries]:
        """Which single polygons or lines cannot be projected whole, and their pieces that can."""

    @property
    @abstractmethod
    def _surroundings(self) -> Floats:
        """West, south, east and north of all that shows, which spares projecting the rest."""

    @cached_property
    def outline(self) -> shapely.Polygon:
        return shapely.box(*self.low, *self.high)

    def holds(self, points: Floats) -> Any:
        return shapely.intersects_xy(self.outline, points[..., 0], points[..., 1])

    def place(self, ground: Any) -> Geometries:
        """The parts of any polygons or lines in lon/lat that show in the panel."""
        parts = self._select_near(shapely.get_parts(ground))
        is_cut, pieces = self._cut(parts)
        return self._project_shapes(np.r_[parts[~is_cut], pieces])

    def place_with_edges(self, ground: Any) -> tuple[Geometries, Geometries]:
        """Polygons as `place` gives them, and their true edges: those that no cut has made."""
        parts = self._select_near(split_polygons(ground)[0])
        is_cut, pieces = self._cut(parts)
        on_seam = touches_seam(parts)
        whole = self._project_shapes(parts[~is_cut & ~on_seam])
        others = self._project_shapes(np.r_[parts[~is_cut & on_seam], pieces])
        edges = self.place(outline_lines(parts[is_cut | on_seam]))
        return np.r_[whole, others], np.r_[shapely.boundary(whole), edges]

    def _select_near(self, parts: Geometries) -> Geometries:
        west, south, east, north = self._surroundings + np.array([-1, -1, 1, 1])
        left, bottom, right, top = shapely.bounds(parts).T
        turns_deg = np.array([[-360], [0], [360]])
        beside = ((left + turns_deg <= east) & (right + turns_deg >= west)).any(axis=0)
        return parts[beside & (bottom <= north) & (top >= south)]

    def _project_shapes(self, parts: Geometries) -> Geometries:
        placed = shapely.transform(shapely.segmentize(parts, _STEP_DEG), self.project)
        bounds = shapely.bounds(placed)
        shows = ((bounds[:, :2] <= self.high) & (bounds[:, 2:] >= self.low)).all(axis=1)
        return self.thinned(placed[shows])

    def _trace(self, shape: shapely.Geometry) -> Floats:
        """Points along the edge of a shape in the panel, a few pixels apart."""
        return shapely.get_coordinates(shapely.segmentize(shape, 2 * self.per_pt))

    def thinned(self, placed: Geometries) -> Geometries:
        """Without the vertices that nobody could see. No speck vanishes."""
        thin = shapely.simplify(placed, _DETAIL_PT * self.per_pt, preserve_topology=False)
        return np.where(shapely.is_empty(thin), placed, thin)


class GroundFrame(MapFrame):
    """A map of the ground, in metres."""

    def __init__(self, ground: Ground, room: Room) -> None:
        self.ground = ground
        super().__init__(ground.corners_m, room)
        # Where the corners lie far round the Earth, it is better shown as a disc.
        self.is_round = bool(np.hypot(*np.maximum(-self.low, self.high)) > 1.15 * _HEMISPHERE_M)
        if self.is_round:
            super().__init__(np.outer([-1, 1], [_HEMISPHERE_M] * 2) / (1 + 1.9 * _MARGIN), room)

    def project(self, lon_lat_deg: Floats) -> Floats:
        return self.ground.project(lon_lat_deg)

    def unproject(self, points: Floats) -> Floats:
        return self.ground.unproject(points)

    def _cut(self, ground: Geometries) -> tuple[Bools, Geometries]:
        """A shape about the antipode would come out inside out: cut it open along that meridian."""
        lon_deg, lat_deg = self.ground.centre_deg
        far_deg = lon_deg + np.array([-180, 180])
        hole = shapely.box(far_deg - 8, -lat_deg - 8, far_deg + 8, -lat_deg + 8)
        slit = shapely.box(far_deg - 1e-7, -91, far_deg + 1e-7, 91)
        cut = shapely.union_all([*hole, *slit])
        shapely.prepare(cut)
        hit = shapely.intersects(cut, ground)
        return hit, shapely.get_parts(shapely.difference(ground[hit], cut))

    @cached_property
    def _surroundings(self) -> Floats:
        if self.is_round:
            return np.array([-180.0, -90, 180, 90])
        edge_deg = self.ground.unproject(self._trace(self.outline))
        box_deg = _bound_deg(edge_deg, self.ground.centre_deg[0])
        for lat_deg, side in ((-90, 1), (90, 3)):
            pole = shapely.Point(self.project(np.array([0.0, lat_deg])))
            if self.outline.dwithin(pole, 10 * self.per_pt):
                box_deg[[0, 2, side]] = -180, 180, lat_deg
        return box_deg

    def place_each(self, ground: Geometries) -> Geometries:
        """Footprints and cells, which are all in view and have short edges, one for one."""
        return self.thinned(shapely.transform(ground, self.project))

    @cached_property
    def outline(self) -> shapely.Polygon:
        if self.is_round:
            return shapely.Point(0, 0).buffer(_HEMISPHERE_M, 90)
        return shapely.box(*self.low, *self.high)


class ViewFrame(MapFrame):
    """Azimuth and elevation from the satellite, in degrees."""

    def __init__(self, satellite: Satellite, content: Floats, room: Room) -> None:
        self.satellite = satellite
        super().__init__(content, room)

    def project(self, lon_lat_deg: Floats) -> Floats:
        return self.satellite.to_view(lon_lat_deg)

    def unproject(self, points: Floats) -> Floats:
        return self.satellite.to_ground(points)

    def _cut(self, ground: Geometries) -> tuple[Bools, Geometries]:
        cut = ~shapely.contains(self._seen, ground)
        return cut, shapely.get_parts(shapely.intersection(ground[cut], self._seen))

    @cached_property
    def _seen(self) -> shapely.Geometry:
        seen = shapely.simplify(self.satellite.ground_above(1.0), 0.02)
        shapely.prepare(seen)
        return seen

    @cached_property
    def _surroundings(self) -> Floats:
        earth = self.outline & self.satellite.horizon
        return _bound_deg(self.satellite.to_ground(self._trace(earth)), self.satellite.lon_deg)


def _bound_deg(lon_lat_deg: Floats, middle_lon_deg: float) -> Floats:
    """West, south, east and north of points, with longitudes that run on past 180°."""
    lon_deg, lat_deg = lon_lat_deg[np.isfinite(lon_lat_deg[:, 0])].T
    lon_deg = (lon_deg - middle_lon_deg + 180) % 360 - 180 + middle_lon_deg
    return _corners(np.column_stack([lon_deg, lat_deg])).ravel()
