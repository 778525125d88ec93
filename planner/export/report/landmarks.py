"""The named places of the map: towns, and the user's sites."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import shapely

from planner.common.directions import Floats
from planner.earth.towns import Towns
from planner.export.report import sites
from planner.performance.at_sites import ServedSites

MOST_SITES_NAMED = 1_000  # of the served, and again of the others
_ABROAD = 0.4  # of its prominence is left to a town outside the service area


@dataclass(frozen=True, eq=False)
class RankedTowns:
    """The most prominent comes first."""

    names: list[str]
    lon_lat_deg: Floats
    prominence_km: Floats

    def for_script(self) -> dict[str, Any]:
        return {
            "names": self.names,
            "prominenceKm": self.prominence_km.round().astype(int).tolist(),
        }


def rank_towns(found: Towns, most: int | None, area: shapely.Geometry | None = None) -> RankedTowns:
    prominence_km = found.prominence_km
    if area is not None:
        prominence_km *= np.where(found.lie_in(area), 1, _ABROAD)
    rows = np.argsort(-prominence_km, kind="stable")[:most]
    return RankedTowns(found.names[rows].tolist(), found.lon_lat_deg[rows], prominence_km[rows])


@dataclass(frozen=True, eq=False)
class NamedSites:
    """Those that are not served come first. In each group, the heaviest leads."""

    names: list[str]
    statuses: list[str]
    lon_lat_deg: Floats

    def for_script(self) -> dict[str, Any]:
        return {"names": self.names, "statuses": self.statuses}


def name_sites(found: ServedSites) -> NamedSites:
    weights = found.sites.weights
    order = np.arange(len(found.served)) if weights is None else np.argsort(-weights, kind="stable")
    groups = (order[~found.served[order]], order[found.served[order]])
    rows = np.concatenate([group[:MOST_SITES_NAMED] for group in groups])
    return NamedSites(
        spell_site_names(found.sites.table.iloc[rows]),
        found.figures["status"].iloc[rows].tolist(),
        found.sites.lon_lat_deg[rows],
    )


def spell_site_names(table: pd.DataFrame) -> list[str]:
    """A site with no name goes by its row's number."""
    names = sites.site_names(table).tolist()
    return [
        name if isinstance(name, str) and name else f"Site {row + 1}"
        for name, row in zip(names, table.index, strict=True)
    ]
