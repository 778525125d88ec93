"""The places with the lowest C/(N+I): under a clear sky, in rain, and with the pointing error."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
import shapely

from planner.common.caching import cached_property
from planner.common.directions import Floats, to_az_el_deg
from planner.link.capacity import Samples
from planner.link.direction import AZ_EL, LON_LAT, Direction
from planner.link.ground import area_in_view, points_per_beam
from planner.performance.sampling import zoom_to_minima
from planner.placing.scene import Scene

_INWARD = (0.002, 0.02, 0.08)  # shares of the way from a corner to the beam's centre
_MOST_PROBES = 40_000  # on the outline
_PLACE_DECIMALS = 5
_TURNS_DEG = np.array([0, -15, 15, -35, 35, -60, 60, -100, 100, 180])  # from straight outward

_Budget = Callable[[pd.DataFrame], pd.DataFrame]


@dataclass(frozen=True, eq=False)
class WorstPlaces:
    """Each table has the worst place of each beam that serves some of the area, worst first.

    A search starts from the samples, the area's outline and the corners where beams meet. For the
    worst beams it then closes in on the minimum with ever finer grids.
    """

    scene: Scene
    direction: Direction
    samples: Samples

    @cached_property
    def clear(self) -> pd.DataFrame:
        starts = [self.samples.ground, self._probes]
        return self._search(starts, self.direction.add_budget, "cni_db", n_beams=30, zooms=7)

    @cached_property
    def faded(self) -> pd.DataFrame:
        """By `cni_faded_db`. The demand's places start the search too, as their fade is known."""

        def in_rain(places: pd.DataFrame) -> pd.DataFrame:
            return self.direction.add_fade(self.direction.add_budget(places))

        starts = [self.samples.ground, self.samples.wanted, in_rain(self._probes)]
        return self._search(starts, in_rain, "cni_faded_db", n_beams=10, zooms=5)

    @cached_property
    def mispointed(self) -> pd.DataFrame:
        """Each place with the pointing error that is worst for it. Empty if there is no error."""
        if not self.direction.settings.pointing_error_deg:
            return self.clear[:0]
        starts = [self._mispoint(self.clear), self._mispoint(self._probes, _TURNS_DEG[:1])]
        return self._search(starts, self._mispoint, "cni_db", n_beams=6, zooms=5)

    @cached_property
    def of_each_beam_deg(self) -> Floats:
        """Lon/lat under a clear sky for every beam: in the area, or in its footprint, or NaN."""
        lon_lat_deg = np.full((self.samples.n_beams, 2), np.nan)
        for places in (_least_of_each_beam([self.samples.footprints], "cni_db"), self.clear):
            lon_lat_deg[places["beam"]] = places[LON_LAT]
        return lon_lat_deg

    def _search(
        self, starts: list[pd.DataFrame], budget: _Budget, figure: str, n_beams: int, zooms: int
    ) -> pd.DataFrame:
        worst, layout = _least_of_each_beam(starts, figure), self.direction.best_server.layout
        if (seeds := worst[:n_beams]).empty:
            return worst

        def level(az_el_deg: Floats, _: object) -> Floats:
            found = budget(self._locate(az_el_deg))
            return found[figure].reindex(range(len(az_el_deg))).to_numpy()

        step_deg = 2 * layout.beam_deg[seeds["beam"]] / np.sqrt(points_per_beam(layout))
        lowest_deg, _ = zoom_to_minima(level, seeds[AZ_EL].to_numpy(), step_deg, self._area, zooms)
        return _least_of_each_beam([worst, budget(self._locate(lowest_deg))], figure)

    def _locate(self, az_el_deg: Floats) -> pd.DataFrame:
        """Those of the places that are served, rounded as a user would type them."""
        lon_lat_deg = self.scene.satellite.to_ground(az_el_deg).round(_PLACE_DECIMALS)
        places = self.direction.locate(lon_lat_deg)
        return places[places["served"]]

    def _mispoint(self, places: pd.DataFrame, turns_deg: Floats = _TURNS_DEG) -> pd.DataFrame:
        """The worst of some directions of the error. It is nearly always away from the centre."""
        tries = places.iloc[np.repeat(np.arange(len(places)), len(turns_deg))]
        centre_deg = self.direction.best_server.layout.az_el_deg[tries["beam"]]
        east, north = (tries[AZ_EL].to_numpy() - centre_deg).T
        angle_rad = np.arctan2(north, east) + np.radians(np.tile(turns_deg, len(places)))
        error_deg = self.direction.settings.pointing_error_deg
        got = self.direction.mispoint(
            tries, error_deg * np.c_[np.cos(angle_rad), np.sin(angle_rad)]
        )
        worst = got["cni_db"].to_numpy().reshape(len(places), len(turns_deg)).argmin(axis=1)
        got = got.iloc[np.arange(len(places)) * len(turns_deg) + worst]
        return got.assign(az_deg=places["az_deg"], el_deg=places["el_deg"])

    @cached_property
    def _area(self) -> shapely.Geometry:
        return area_in_view(self.scene)

    @cached_property
    def _probes(self) -> pd.DataFrame:
        """The clear-sky link on the area's outline, and just inside each corner of each beam."""
        layout, outline_deg = self.direction.best_server.layout, self.scene.view.outline_az_el_deg
        hulls = shapely.convex_hull(layout.proof.shares)
        corners, beam = shapely.get_coordinates(hulls, return_index=True)
        corners_deg = to_az_el_deg(self.scene.target.frame.from_gnomonic(corners))
        inward_deg = layout.az_el_deg[beam] - corners_deg
        near_deg = np.vstack([corners_deg + share * inward_deg for share in _INWARD])
        near_deg = near_deg[shapely.intersects_xy(self._area, *near_deg.T)]
        probes_deg = np.vstack([outline_deg[:: len(outline_deg) // _MOST_PROBES + 1], near_deg])
        return self.direction.add_budget(self._locate(probes_deg))


def _least_of_each_beam(tables: list[pd.DataFrame], figure: str) -> pd.DataFrame:
    def least(places: pd.DataFrame) -> pd.DataFrame:
        order = np.argsort(places[figure].to_numpy(), kind="stable")
        _, first = np.unique(places["beam"].to_numpy()[order], return_index=True)
        return places.iloc[order[np.sort(first)]]

    return least(pd.concat(map(least, tables), ignore_index=True, join="inner"))
