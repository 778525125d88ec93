"""The user's sites: those that the map draws, and those that the page lists."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from planner.common.columns import BEAM_COLUMNS, SITE_COLUMNS, Column
from planner.common.directions import Floats
from planner.export.report.tables import Shown, decimals_of_amounts, shown
from planner.performance.at_sites import ServedSites

MOST_DRAWN = 4_000  # of the served, and again of the others
MOST_LISTED = 25  # the same

_WORD = re.compile(r"[^\W\d_]{2}")
_LISTED = {
    **{"status": None, "beam_id": None, "directivity_dbi": 2, "ci_db": 2, "ci_total_db": 2},
    **{"eirp_dbw": 2, "cni_db": 2, "modcod": None, "fade_db": 2, "modcod_faded": None},
    **{"gt_db": 2, "return_cni_db": 2, "return_modcod": None, "elevation_deg": 1},
}


def drawn(found: ServedSites) -> dict[str, Floats]:
    """Lon/lat of the sites, served and not; of too many, an even sample."""
    lon_lat_deg, served = found.sites.lon_lat_deg, found.served
    return {
        name: points[np.linspace(0, len(points) - 1, min(len(points), MOST_DRAWN)).astype(int)]
        for name, points in (("served", lon_lat_deg[served]), ("unserved", lon_lat_deg[~served]))
    }


def listed(found: ServedSites) -> dict[str, Shown]:
    """The worst off: sites not served, the heaviest first, then those with least directivity."""
    sites = found.sites
    unserved = np.flatnonzero(~found.served)
    if sites.weights is not None:
        unserved = unserved[np.argsort(-sites.weights[unserved], kind="stable")]
    weakest = found.table["directivity_dbi"][found.served].nsmallest(MOST_LISTED).index
    rows = np.concatenate([unserved[:MOST_LISTED], weakest])
    figures = found.table.iloc[rows, sites.table.shape[1] :]  # after the user's own columns
    columns = [
        shown(Column("site", "Site", "", None, ""), site_names(sites.table.iloc[rows]), None),
        *(
            shown(SITE_COLUMNS[name], figures[name], decimals)
            for name, decimals in _LISTED.items()
            if name in figures
        ),
        *(
            shown(BEAM_COLUMNS[name], pd.Series(values), 2)
            for name, values in zip(("lon_deg", "lat_deg"), sites.lon_lat_deg[rows].T, strict=True)
        ),
    ]
    if sites.weights is not None:
        weight = replace(BEAM_COLUMNS["load"], label=str(sites.weight_column))
        weights = pd.Series(sites.weights[rows])
        columns.append(shown(weight, weights, decimals_of_amounts(weights)))
    return {column.name: column for column in columns}


def site_names(table: pd.DataFrame) -> pd.Series:
    """A column headed as a name, else the first that holds words, else each row's number."""
    columns = [table.iloc[:, index].astype("string") for index in range(table.shape[1])]
    named = [column for column in columns if "name" in str(column.name).casefold()]
    worded = [column for column in columns if any(map(_WORD.search, column.dropna()))]
    return next(iter(named + worded), pd.Series(table.index + 1))
