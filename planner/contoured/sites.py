"""The shaped beam's level at each of the user's sites."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from planner.common.directions import from_az_el
from planner.common.records import Sites
from planner.performance.at_sites import HIDDEN, NO_POSITION, OUTSIDE, SERVED, TOO_LOW, ServedSites

if TYPE_CHECKING:
    from planner.contoured.result import ContouredBeam

_ROUNDING_DB = 0.005  # so that the weakest place of the area itself is served


def serve_sites(sites: Sites, beam: "ContouredBeam") -> ServedSites:
    """Every site in view has its level. It is served if that is at least the edge directivity."""
    satellite, places_deg = beam.satellite, sites.lon_lat_deg
    elevation_deg, az_el_deg = satellite.elevation_deg(places_deg), satellite.to_view(places_deg)
    in_view = (elevation_deg >= 0) & np.isfinite(az_el_deg[:, 0])
    level_dbi = np.full(len(places_deg), np.nan)
    level_dbi[in_view] = beam.level_dbi(from_az_el(az_el_deg[in_view]))
    reasons = {
        NO_POSITION: np.isnan(places_deg[:, 0]),
        HIDDEN: ~in_view,
        TOO_LOW: elevation_deg < beam.settings.min_elevation_deg,
        OUTSIDE: level_dbi < beam.eoc_dbi - _ROUNDING_DB,
    }
    status = np.select(list(reasons.values()), list(reasons), SERVED).astype(object)
    figures = {
        "status": status,
        "directivity_dbi": level_dbi,
        "elevation_deg": elevation_deg,
        "slant_range_km": np.where(in_view, satellite.slant_range_km(places_deg), np.nan),
        **({} if beam.radiated_dbw is None else {"eirp_dbw": level_dbi + beam.radiated_dbw}),
    }
    served = status == SERVED
    return ServedSites(sites, pd.DataFrame(figures), served, np.array([served.sum()]), None)
