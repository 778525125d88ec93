"""A plan as the overlays show it."""

from functools import partial

from planner.common.directions import Floats
from planner.common.wording import counted, east_west
from planner.export.legend import legend_of
from planner.export.overlays.content import Content, Radiation
from planner.export.overlays.features import Features
from planner.export.values import beam_table, numbered_gaps, tidy
from planner.plan.result import Plan
from planner.settings import reworded


class PlanContent(Content):
    gpkg_name, kmz_name = "plan.gpkg", "beams.kmz"

    def __init__(self, plan: Plan) -> None:
        self._plan, beams = plan, plan.beams
        self.scene, self.legend, self.sites = plan.scene, legend_of(plan), plan.served_sites
        about = f"{counted(len(beams), 'beam')} from {east_west(plan.satellite.lon_deg)}."
        self.paragraphs = [about, *map(reworded, plan.warnings)]
        peaks = self._peaks(directivity_dbi="peak_dbi", eirp_dbw="peak_eirp_dbw")
        self.radiations = [Radiation(False, beams, peaks, plan.patterns.gain_dbi, plan.contours)]
        if plan.receive:
            peaks = self._peaks(directivity_dbi="rx_peak_dbi", gt_db="peak_gt_db")
            trace = partial(plan.contours, receive=True)
            self.radiations += [
                Radiation(True, beams, peaks, plan.receive.patterns.gain_dbi, trace)
            ]

    def footprints(self) -> Features:
        return Features(beam_table(self._plan), tidy(self._plan.beams.geometry.to_numpy()))

    def cells(self) -> Features | None:
        if (cells_az_el := self._plan.layout.cells_az_el) is None:
            return None
        cells = tidy(self._plan.satellite.ground_under(cells_az_el))
        return Features(beam_table(self._plan), cells)

    def gaps(self) -> Features | None:
        found = Features(*numbered_gaps(self._plan))
        return found if len(found.shapes) else None

    def _peaks(self, **columns: str) -> dict[str, Floats]:
        beams = self._plan.beams
        return {name: beams[its].to_numpy() for name, its in columns.items() if its in beams}
