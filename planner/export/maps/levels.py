"""The two maps that specify a satellite's coverage: EIRP and G/T, as labelled contours."""

import numpy as np
import shapely
from matplotlib.figure import Figure

from planner.common.directions import Floats
from planner.common.polygons import Geometries, split_polygons, valid
from planner.common.wording import counted
from planner.earth.footprints import discs_az_el
from planner.export.continuous import list_quantities
from planner.export.maps import marks
from planner.export.maps.backdrop import draw_backdrop
from planner.export.maps.caveats import note_extrapolated
from planner.export.maps.field import sample_plan
from planner.export.maps.frames import GroundFrame
from planner.export.maps.isolines import draw_contours
from planner.export.maps.sheet import WHOLE_WITH_BAR
from planner.export.maps.subject import PlanSheet, Subject
from planner.export.maps.wording import span, with_unit
from planner.performance.antennas import join_beam_figures

_STEPS_DB = (1, 2, 3, 5, 10, 20)
_MOST_STEPS = 6  # from the lowest edge to the highest peak; twice as many of 5 dB or more
_OUTER_DB = np.array([4, 2])  # below those, for the contours around the whole plan
_SPARE = 1.3  # a real main lobe may be this much wider than the Gaussian one
_MOST_RADII = 4  # a beam that is scanned far beyond the model's range would reach everywhere
_DEEPEST_DB = 25  # below the highest peak; a few edges that lie lower do not stretch the levels
_MOST_SITES = 100  # more would hide the labels


def eirp_figure(subject: Subject) -> Figure:
    plan = subject.plan
    assert plan.link
    downlink = plan.link.downlink
    sheet = _draw_levels(subject, "eirp_dbw", plan.beams["beamwidth_deg"].to_numpy(), "YlOrRd")
    lit = " while it is lit" if subject.payload == "hopping" else ""
    sheet.notes.append(
        f"Each beam has {span(downlink.power_w)} W in {span(plan.beams['bandwidth_mhz'])} MHz"
        f"{lit}, less {plan.settings.loss_db:g} dB of loss."
    )
    note_extrapolated(sheet)
    return sheet.finish()


def gt_figure(subject: Subject) -> Figure:
    receive = subject.plan.receive
    assert receive
    beams = join_beam_figures(receive.antennas)
    sheet = _draw_levels(subject, "gt_db", beams.beamwidth_deg, "GnBu")
    sheet.topic = f"G/T, receiving at {receive.freq_ghz:g} GHz"
    sheet.notes.append(
        f"The system noise is {receive.noise_k:g} K. Each place keeps its downlink beam."
    )
    note_extrapolated(sheet, beams.scan_beamwidths > subject.plan.model.trusted_scan_beamwidths)
    if (check := receive.po_check) and check.figures:
        among = "" if len(check.beam_id) == len(subject.names) else " of the beams checked"
        worst = with_unit(check.figures["eoc_gt_db"].min(), "dB/K", 1)
        sheet.notes.append(f"By physical optics, the worst edge{among} is {worst}.")
    return sheet.finish()


def _draw_levels(subject: Subject, name: str, beamwidth_deg: Floats, palette: str) -> PlanSheet:
    """The contours of a quantity whose columns are `peak_` and `eoc_` before its name."""
    plan, quantity = subject.plan, list_quantities(subject.plan)[name]
    peak_db, edge_db = (plan.beams[f"{where}_{name}"].to_numpy() for where in ("peak", "eoc"))
    levels_db = _choose_levels_db(peak_db.max(), edge_db)
    # How far from its centre each Gaussian beam stays above the lowest level.
    reach_deg = beamwidth_deg * np.sqrt(np.maximum(peak_db - levels_db[0], 0) / 12)
    reach_deg = np.clip(reach_deg, plan.layout.radius_deg, _MOST_RADII * plan.layout.radius_deg)

    frame = GroundFrame(subject.fit_ground(_ground_within(subject, reach_deg)), WHOLE_WITH_BAR)
    sheet = PlanSheet(subject, quantity.label, frame, bars=True)
    draw_backdrop(sheet, area_line_pt=0.9)
    sampled = frame.place_each(_ground_within(subject, _SPARE * reach_deg))
    field, (panel,) = sample_plan(sheet, sampled, [name], with_dots=False), sheet.panels
    draw_contours(
        sheet, panel, field, name, levels_db, f"{quantity.label} ({quantity.unit})", palette
    )
    marks.outline_narrow_set(sheet)
    marks.draw_gaps(sheet, frame.place(plan.gaps), filled=False)
    marks.draw_plan_sites(sheet, most=_MOST_SITES)

    peak, edge = (with_unit(it, quantity.unit, 1) for it in (peak_db.max(), edge_db.min()))
    title = f"{quantity.label} of the serving beam, in {quantity.unit}"
    sheet.caption(panel, title, f"Peak {peak}, worst edge {edge}")
    sheet.notes.append(
        "There is no pointing error. "
        "Outside the rims, the contours follow the nearby beam with the highest directivity."
    )
    if weak := int((edge_db < levels_db[0]).sum()):
        sheet.notes.append(f"The edge of {counted(weak, 'beam')} lies below the lowest contour.")
    return sheet


def _choose_levels_db(peak_db: float, edges_db: Floats) -> Floats:
    """Whole dB from under the lowest edge to the highest peak. Small beams get fewer levels."""
    floor_db = min(peak_db - _DEEPEST_DB, np.quantile(edges_db, 0.1, method="higher"))
    edge_db, most = max(edges_db.min(), floor_db), _MOST_STEPS / (1 + (len(edges_db) > 150))
    fitting = (it for it in _STEPS_DB if (peak_db - edge_db) / it <= most * (1 + (it >= 5)))
    step_db = next(fitting, _STEPS_DB[-1])
    inner_db = step_db * np.arange(edge_db // step_db, max(peak_db, edge_db) // step_db + 1)
    return np.r_[inner_db[0] - _OUTER_DB, inner_db]


def _ground_within(subject: Subject, radius_deg: Floats) -> Geometries:
    discs = discs_az_el(subject.plan.layout.centres, radius_deg)
    joined = split_polygons(shapely.union_all(valid(discs)))[0]
    return subject.basemap.weld(subject.plan.satellite.ground_under(joined))
