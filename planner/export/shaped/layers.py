"""A shaped beam as the overlays show it."""

import numpy as np
import pandas as pd

from planner.common.caching import cached_property
from planner.common.wording import east_west
from planner.contoured import ContouredBeam
from planner.export.legend import Legend, Look
from planner.export.overlays.content import Content, Radiation
from planner.export.overlays.features import COLUMNS, Features, outline
from planner.export.palette import cell_colour
from planner.export.values import rounded, six_digits, tidy
from planner.settings import reworded

_DECIMALS = 3  # of a level
_LEAST_DROP_DB = 0.1  # a contour needs some room under the peak


class ShapedContent(Content):
    """One beam, whose centre is its peak and whose footprint is the contour of its edge level."""

    gpkg_name, kmz_name = "shaped.gpkg", "shaped.kmz"

    def __init__(self, beam: ContouredBeam) -> None:
        self._beam, self.scene, self.sites = beam, beam.scene, beam.served_sites
        self.legend = Legend(
            ("beam_id",), {"1": Look("Shaped beam", "Shaped beam", cell_colour(1))}
        )
        about = f"One shaped beam from {east_west(beam.satellite.lon_deg)}."
        self.paragraphs = [about, *map(reworded, beam.warnings)]
        self._peaks = {"directivity_dbi": beam.peak_dbi}
        if beam.radiated_dbw is not None:
            self._peaks["eirp_dbw"] = beam.peak_dbi + beam.radiated_dbw
        self._labelled_peak = list(self._peaks.values())[-1]
        self._edge_db = min(round(beam.eoc_dbi - beam.peak_dbi, _DECIMALS), -_LEAST_DROP_DB)
        levels_db = (beam.round_levels - self._labelled_peak).round(_DECIMALS).tolist()
        self.own_levels_db = tuple(sorted({self._edge_db, *levels_db}, reverse=True))
        peaks = {name: np.array([value]) for name, value in self._peaks.items()}
        self.radiations = [Radiation(False, self._table, peaks, beam.gain_dbi, beam.contours)]

    def footprints(self) -> Features:
        return self._footprint

    def avoided_area(self) -> Features | None:
        if not (avoid := self._beam.inputs.avoid):
            return None
        return outline(avoid.geometry, name=avoid.name, area_km2=six_digits(avoid.area_km2))

    def name_level(self, level_db: float) -> str:
        unit = "dBi" if self._beam.radiated_dbw is None else "dBW"
        return f"{round(self._labelled_peak + level_db, 2) + 0:g} {unit}"

    @cached_property
    def _footprint(self) -> Features:
        return Features(self._table, tidy(next(self._beam.contours([self._edge_db])).ground[0]))

    @cached_property
    def _table(self) -> pd.DataFrame:
        summary = self._beam.summary()
        row = {f"{name}_deg": summary[f"peak_{name}_deg"] for name in ("az", "el", "lon", "lat")}
        figures = ("peak_dbi", "eoc_dbi", "peak_eirp_dbw", "eoc_eirp_dbw")
        row |= {name: summary[name] for name in figures if name in summary}
        table = pd.DataFrame([row], dtype=float)
        table.insert(0, "beam_id", 1)
        return rounded(table, COLUMNS)
