"""From places on the ground to the satellite's view, and to the beam that serves each."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from planner.common.directions import Bools, Floats, Ints, from_az_el
from planner.common.records import Demand
from planner.earth.satellite import Satellite
from planner.performance.best_server import BestServer

NO_BEAM = -1


@dataclass(frozen=True, eq=False)
class Service:
    """A row for each place. Where no beam was looked up, it is NO_BEAM and the levels are NaN."""

    lon_lat_deg: Floats
    directions: Floats
    """From the satellite."""
    elevation_deg: Floats
    range_km: Floats
    """NaN for a place that is not in view."""
    in_view: Bools
    is_high: Bools
    """In view, and at or above the least elevation."""
    beam: Ints
    within_rim: Bools
    directivity_dbi: Floats
    ci_db: Floats
    ci_total_db: Floats

    @property
    def served(self) -> Bools:
        return self.is_high & self.within_rim


def serve_places(
    satellite: Satellite,
    best_server: BestServer,
    lon_lat_deg: Floats,
    min_elevation_deg: float,
    everywhere: bool = False,
) -> Service:
    """What each of (n, 2) places gets.

    Only places that may be served are looked up, unless `everywhere` asks for all that are in view.
    """
    elevation_deg = satellite.elevation_deg(lon_lat_deg)
    directions = from_az_el(satellite.to_view(lon_lat_deg))
    in_view = (elevation_deg >= 0) & ~np.isnan(directions[:, 0])
    is_high = in_view & (elevation_deg >= min_elevation_deg)
    rows = np.flatnonzero(in_view if everywhere else is_high)
    if not everywhere:
        rows = rows[best_server.may_reach(directions[rows])]
    got = best_server.toward(directions[rows])

    def spread(values: NDArray[Any], otherwise: float) -> NDArray[Any]:
        column = np.full(len(in_view), otherwise)
        column[rows] = values
        return column

    return Service(
        lon_lat_deg=lon_lat_deg,
        directions=directions,
        elevation_deg=elevation_deg,
        range_km=np.where(in_view, satellite.slant_range_km(lon_lat_deg), np.nan),
        in_view=in_view,
        is_high=is_high,
        beam=spread(got.beam, NO_BEAM),
        within_rim=spread(got.within_rim, False),
        directivity_dbi=spread(got.directivity_dbi, np.nan),
        ci_db=spread(got.ci_db, np.nan),
        ci_total_db=spread(got.ci_total_db, np.nan),
    )


def share_demand(
    demand: Demand, satellite: Satellite, best_server: BestServer, min_elevation_deg: float
) -> Floats:
    """Each beam's `demand_share`: the fraction of the area's demand that lies where it serves."""
    got = serve_places(satellite, best_server, demand.lon_lat_deg, min_elevation_deg)
    shares = demand.values[got.served] / demand.values.sum()
    return np.bincount(got.beam[got.served], shares, len(best_server.layout.centres)).astype(float)
