"""What every map of one service area shares, whatever beams are drawn on it."""

from dataclasses import dataclass

import numpy as np
import shapely

from planner.common.caching import cached_property
from planner.common.directions import Floats
from planner.common.polygons import Geometries, polygonal, split_polygons
from planner.earth.antimeridian import about_meridian
from planner.earth.area import ServiceArea
from planner.earth.satellite import Satellite
from planner.earth.view import View
from planner.export.maps.frames import Ground
from planner.export.maps.paths import thin_outline
from planner.export.maps.wording import fonts_for, one_line

_MOST_VERTICES = 30_000  # an outline with more is thinned once, for all the maps
_STEPS_ACROSS = 3000  # twice the pixels across a map


@dataclass(frozen=True, eq=False)
class Basemap:
    """A service area as one satellite sees it, and the words that head its maps."""

    service_area: ServiceArea
    satellite: Satellite
    view: View
    min_elevation_deg: float
    title: str
    """What follows the area's name, such as '131 beams of 1° from 60°W'."""
    subtitle: str
    """What follows each map's topic, such as the antenna and the model."""
    other_names: str = ""
    """Any other words of the user's that a map shows. Fonts are found for their letters."""
    is_crowded: bool = False
    """Whether so many rims are drawn that a fine coast would be lost among them."""
    shows_horizon: bool = False
    """Whether maps of the ground draw the horizon, because a beam reaches past it."""

    @cached_property
    def fonts(self) -> tuple[list[str], bool]:
        return fonts_for(one_line(self.service_area.name, 120) + self.other_names)

    @cached_property
    def area(self) -> shapely.Geometry:
        """The service area, with no more detail than a map can show."""
        return self._thin(self.service_area.geometry)

    @cached_property
    def visible_area(self) -> shapely.Geometry:
        return self.area if self._is_all_visible else self._thin(self.view.ground)

    @cached_property
    def clipped(self) -> shapely.Geometry:
        """The part of the area that lies below the minimum elevation."""
        if self._is_all_visible:
            return shapely.MultiPolygon()
        in_view = self.satellite.ground_above(self.min_elevation_deg)
        return polygonal(shapely.difference(split_polygons(self.area)[0], in_view))

    @cached_property
    def area_ground(self) -> Ground:
        """The projection about the visible area alone."""
        return self.fit_ground(np.empty((0, 2)))

    def fit_ground(self, lon_lat_deg: Floats) -> Ground:
        """The projection about the visible area and these places. Any NaN is left out."""
        content_deg = np.vstack([self._outline_deg, lon_lat_deg])
        return Ground(content_deg[np.isfinite(content_deg[:, 0])], self.clipped)

    def weld(self, ground: Geometries) -> Geometries:
        """Shapes that were cut at 180°, whole again: their longitudes run on past it."""
        return about_meridian(ground, self.satellite.lon_deg)

    @cached_property
    def _outline_deg(self) -> Floats:
        return shapely.get_coordinates(shapely.segmentize(self.visible_area, 1.0))

    @property
    def _is_all_visible(self) -> bool:
        return self.view.ground is self.service_area.geometry

    def _thin(self, ground: shapely.Geometry) -> shapely.Geometry:
        if shapely.get_num_coordinates(ground) <= _MOST_VERTICES:
            return ground
        # The view's extent stands for the map's: a degree there is at least 5.6° on the ground.
        span_deg = 5.6 * np.ptp(np.reshape(self.view.az_el.bounds, (2, 2)), axis=0).max()
        return thin_outline(ground, span_deg / _STEPS_ACROSS)
