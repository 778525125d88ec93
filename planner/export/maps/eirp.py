"""The EIRP on the ground, as labelled contours."""

import numpy as np
import shapely
from matplotlib.figure import Figure

from planner.common.directions import Floats
from planner.common.polygons import Geometries, split_polygons, valid
from planner.earth.footprints import discs_az_el
from planner.export.maps import marks
from planner.export.maps.backdrop import draw_backdrop
from planner.export.maps.caveats import note_extrapolated
from planner.export.maps.field import sample_plan
from planner.export.maps.frames import GroundFrame
from planner.export.maps.isolines import draw_contours
from planner.export.maps.sheet import WHOLE_WITH_BAR
from planner.export.maps.subject import PlanSheet, Subject
from planner.export.maps.wording import span, with_unit
from planner.plan.result import Plan

_STEPS_DB = (1, 2, 3, 5, 10, 20)
_MOST_STEPS = 6  # from the lowest edge to the highest peak
_OUTER_DB = np.array([4, 2])  # below those, for the contours around the whole plan
_SPARE = 1.3  # a real main lobe may be this much wider than the Gaussian one
_MOST_RADII = 4  # a beam that is scanned far beyond the model's range would reach everywhere
_DEEPEST_DB = 25  # no edge that lies further below the highest peak stretches the levels
_MOST_SITES = 100  # more would hide the labels


def eirp_figure(subject: Subject) -> Figure:
    plan = subject.plan
    levels_dbw = _choose_levels_dbw(plan)
    reach_deg = _reach_deg(plan, levels_dbw[0])
    frame = GroundFrame(subject.fit_ground(_ground_within(subject, reach_deg)), WHOLE_WITH_BAR)
    sheet = PlanSheet(subject, "EIRP", frame, bars=True)
    draw_backdrop(sheet, area_line_pt=0.9)
    sampled = frame.place_each(_ground_within(subject, _SPARE * reach_deg))
    field = sample_plan(sheet, sampled, ["eirp_dbw"], with_dots=False)
    draw_contours(sheet, sheet.panels[0], field, "eirp_dbw", levels_dbw, "EIRP (dBW)")
    marks.draw_gaps(sheet, frame.place(plan.gaps), filled=False)
    marks.draw_plan_sites(sheet, most=_MOST_SITES)
    _describe(sheet)
    return sheet.finish()


def _choose_levels_dbw(plan: Plan) -> Floats:
    """Whole dB from under the lowest edge to the highest peak. Small beams get fewer levels."""
    peak_dbw = plan.beams["peak_eirp_dbw"].max()
    edge_dbw = max(plan.beams["eoc_eirp_dbw"].min(), peak_dbw - _DEEPEST_DB)
    most = _MOST_STEPS if len(plan.beams) <= 150 else _MOST_STEPS / 2
    step_db = next(step for step in _STEPS_DB if (peak_dbw - edge_dbw) / step <= most)
    inner_dbw = step_db * np.arange(edge_dbw // step_db, max(peak_dbw, edge_dbw) // step_db + 1)
    return np.r_[inner_dbw[0] - _OUTER_DB, inner_dbw]


def _reach_deg(plan: Plan, level_dbw: float) -> Floats:
    """How far from each beam's centre a Gaussian beam stays above this level."""
    drop_db = np.maximum(plan.beams["peak_eirp_dbw"].to_numpy() - level_dbw, 0)
    reach_deg = plan.beams["beamwidth_deg"].to_numpy() * np.sqrt(drop_db / 12)
    return np.clip(reach_deg, plan.layout.radius_deg, _MOST_RADII * plan.layout.radius_deg)


def _ground_within(subject: Subject, radius_deg: Floats) -> Geometries:
    discs = discs_az_el(subject.plan.layout.centres, radius_deg)
    joined = split_polygons(shapely.union_all(valid(discs)))[0]
    return subject.basemap.weld(subject.plan.satellite.ground_under(joined))


def _describe(sheet: PlanSheet) -> None:
    plan = sheet.subject.plan
    assert plan.link
    peak, edge = plan.beams["peak_eirp_dbw"].max(), plan.beams["eoc_eirp_dbw"].min()
    detail = f"Peak {with_unit(peak, 'dBW', 1)}, worst edge {with_unit(edge, 'dBW', 1)}"
    sheet.caption(sheet.panels[0], "EIRP of the serving beam, in dBW", detail)
    power, band = (span(plan.link.downlink.power_w), span(plan.beams["bandwidth_mhz"]))
    sheet.notes += [
        f"Each beam has {power} W in {band} MHz, less "
        f"{plan.settings.loss_db:g} dB of loss. There is no pointing error.",
        "Outside the rims, the contours follow the strongest beam nearby.",
    ]
    note_extrapolated(sheet)
