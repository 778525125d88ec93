"""What each of a list of places gets."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from planner.common.caching import cached_property
from planner.common.columns import SITE_COLUMNS, Column, Columns
from planner.common.directions import Bools, Floats, Ints
from planner.common.progress import announce
from planner.common.records import Sites
from planner.common.remarks import Remarks
from planner.common.wording import counted, listed
from planner.earth.satellite import Satellite
from planner.performance.best_server import BestServer
from planner.performance.receive import Receive
from planner.performance.serving import Service, serve_places

SERVED = "served"
OUTSIDE = "outside the beams"
TOO_LOW = "below minimum elevation"
HIDDEN = "out of view"
NO_POSITION = "no position"


@dataclass(frozen=True, eq=False)
class ServedSites:
    sites: Sites
    figures: pd.DataFrame
    """A row for each site, with those of SITE_COLUMNS that this plan has."""
    served: Bools
    n_sites: Ints
    """For each beam."""
    load: Floats | None
    """For each beam, if the sites have weights."""
    service: Service | None = None
    """From a plan's beams, for the link to go on from."""

    def with_columns(self, more: pd.DataFrame) -> "ServedSites":
        figures = self.figures.assign(**more)
        return replace(self, figures=figures[[it for it in SITE_COLUMNS if it in figures]])

    @cached_property
    def table(self) -> pd.DataFrame:
        """The user's columns, then the figures. Only `figures` tells which features are on."""
        own = self.sites.table.rename(columns=self._renamed).reset_index(drop=True)
        return pd.concat([own, self.figures], axis=1)

    @property
    def columns(self) -> dict[str, Column]:
        """Of the figures. A user's column may have the name of one that this plan lacks."""
        return {name: SITE_COLUMNS[name] for name in self.figures}

    @property
    def renaming_warnings(self) -> list[str]:
        warning = (
            "Some columns of the sites have the names of columns that beamplan writes. "
            f"They are kept as {listed(self._renamed.values())}."
        )
        return [warning] if self._renamed else []

    @property
    def _renamed(self) -> dict[Any, str]:
        """New names for the user's columns that clash with the figures, or with `beam_name`."""
        own, ours, renamed = self.sites.table.columns, {*self.figures, "beam_name"}, {}
        for name in own:
            if str(name).casefold() in ours:
                renamed[name] = f"input_{name}"
                while renamed[name] in own:
                    renamed[name] = f"input_{renamed[name]}"
        return renamed

    @property
    def beam_columns(self) -> Columns:
        return {"n_sites": self.n_sites} | ({} if self.load is None else {"load": self.load})

    @property
    def weight_served_fraction(self) -> float | None:
        weights = self.sites.weights
        if weights is None or not weights.sum():
            return None
        return float(weights[self.served].sum() / weights.sum())


def serve_sites(
    sites: Sites,
    satellite: Satellite,
    best_server: BestServer,
    receive: Receive | None,
    min_elevation_deg: float,
    remarks: Remarks,
) -> ServedSites:
    """Every site stays, and says whether it is served."""
    announce("Serving the sites")
    got = serve_places(satellite, best_server, sites.lon_lat_deg, min_elevation_deg)
    rows = np.flatnonzero(got.served)
    beams = got.beam[rows]
    status = np.select(
        [np.isnan(sites.lon_lat_deg[:, 0]), ~got.in_view, ~got.is_high, ~got.within_rim],
        [NO_POSITION, HIDDEN, TOO_LOW, OUTSIDE],
        SERVED,
    ).astype(object)
    layout, has_total = best_server.layout, best_server.channels.has_total_ci
    figures = pd.DataFrame(
        {
            "beam_id": pd.array(layout.beam_id[beams], dtype="Int64"),
            **({"beam_name": np.array(layout.names, dtype=object)[beams]} if layout.names else {}),
            "frequency_cell": pd.array(layout.frequency_cell[beams], dtype="Int64"),
            "directivity_dbi": got.directivity_dbi[rows],
            "ci_db": got.ci_db[rows],
            **({"ci_total_db": got.ci_total_db[rows]} if has_total else {}),
        },
        index=rows,
    ).reindex(range(len(status)))
    figures.insert(0, "status", status)
    figures["elevation_deg"] = got.elevation_deg
    figures["slant_range_km"] = got.range_km
    if receive:
        gt_db = receive.gt_db(beams, got.directions[rows])
        figures["gt_db"] = pd.Series(gt_db, index=rows)

    if len(rows) < len(status):
        reasons = pd.Series(status[status != SERVED]).value_counts().sort_index()
        remarks.warn(
            f"Not served: {len(status) - len(rows):,} of {counted(len(status), 'site')} "
            f"({', '.join(f'{count:,} {reason}' for reason, count in reasons.items())})."
        )
    count, weights = len(layout.centres), sites.weights
    return ServedSites(
        sites=sites,
        figures=figures,
        served=status == SERVED,
        n_sites=np.bincount(beams, minlength=count),
        load=None if weights is None else np.bincount(beams, weights[rows], count).astype(float),
        service=got,
    )
