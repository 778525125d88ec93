"""Each beam's demand, and that demand against the beam's capacity."""

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure

from planner.common.polygons import Geometries
from planner.common.wording import counted, percent
from planner.export.maps import marks
from planner.export.maps.backdrop import draw_backdrop
from planner.export.maps.caveats import note_extrapolated, note_po_capacity
from planner.export.maps.cells import paint_amounts, paint_cells
from planner.export.maps.frames import GroundFrame
from planner.export.maps.scales import Scale, draw_bar
from planner.export.maps.sheet import WHOLE_WITH_BAR, Panel
from planner.export.maps.subject import PlanSheet, Subject
from planner.export.maps.towns import name_towns
from planner.export.maps.wording import data_rate
from planner.plan.findings import demand_covered_fraction

# The scale jumps at 100 %, so that every overloaded beam is red and no blue is as pale as the sea.
_BLUE_TO_RED = np.r_[np.linspace(0.16, 0.34, 128), np.linspace(0.64, 0.97, 128)]
_LOADS = ListedColormap(colormaps["RdBu_r"](_BLUE_TO_RED))
_MOST_LOAD_PCT = 200


def demand_figure(subject: Subject) -> Figure:
    """A demand with no unit is shown as shares, beside the capacities if there is a link."""
    plan, ground = subject.plan, subject.ground
    frame = subject.cells_frame if plan.link else GroundFrame(ground, WHOLE_WITH_BAR)
    topic = "Demand against capacity" if plan.link else "Demand"
    sheet = PlanSheet(subject, topic, frame, panels=2 if plan.link else 1, bars=True)
    draw_backdrop(sheet, area_line_pt=0.65, on_dark=True)
    cells = frame.place_each(subject.cells)
    if demand := plan.inputs.demand:
        sheet.notes.append(f"Demand: {subject.demand_name}.")
        if demand.caveat:
            sheet.notes.append(demand.caveat)
    else:
        sheet.notes.append("The demand is even over the ground.")
    _draw_demand(sheet, sheet.panels[0], cells)
    if plan.link:
        draw = _draw_load if "demand_mbps" in plan.beams else _draw_capacity
        draw(sheet, sheet.panels[1], cells)
        note_extrapolated(sheet)
    marks.draw_gaps(sheet, frame.place(plan.gaps), filled=False)
    return sheet.finish()


def _draw_demand(sheet: PlanSheet, panel: Panel, cells: Geometries) -> None:
    plan = sheet.subject.plan
    covered = percent(demand_covered_fraction(plan) or 0, 1)
    if plan.link and "demand_mbps" in plan.beams:
        demand_mbps = plan.beams["demand_mbps"].to_numpy()
        spots = paint_amounts(sheet, panel, cells, demand_mbps, "Demand (Mbit/s)")
        total = data_rate(1000 * sheet.subject.demand_gbps)
        sheet.caption(panel, "Demand", f"{total}, of which {covered} lies within a beam")
    else:
        share_pct = 100 * plan.beams["demand_share"].to_numpy()
        spots = paint_amounts(sheet, panel, cells, share_pct, "Share of the demand (%)")
        sheet.caption(panel, "Share of the demand", f"{covered} lies within a beam")
    spared = np.r_[spots.boxes(sheet.frame.per_pt), cells[sheet.subject.is_narrow]]
    name_towns(sheet, panel, spared, cells)


def _draw_capacity(sheet: PlanSheet, panel: Panel, cells: Geometries) -> None:
    capacity_mbps = sheet.subject.plan.beams["capacity_mbps"].to_numpy()
    paint_amounts(sheet, panel, cells, capacity_mbps, "Capacity (Mbit/s)")
    sheet.caption(panel, "Capacity", f"{data_rate(capacity_mbps.sum())} under a clear sky")
    note_po_capacity(sheet, "capacity_mbps", "capacity")


def _draw_load(sheet: PlanSheet, panel: Panel, cells: Geometries) -> None:
    beams = sheet.subject.plan.beams
    load_pct = 100 * (beams["demand_mbps"] / beams["capacity_mbps"]).fillna(0).to_numpy()
    scale = Scale(
        0, _MOST_LOAD_PCT, "max" if load_pct.max() > _MOST_LOAD_PCT else "neither", _LOADS
    )
    rounded_pct = np.where(load_pct > 100, np.maximum(load_pct, 101), load_pct)
    texts = [f"{value:,.0f}" if np.isfinite(value) else "∞" for value in rounded_pct]
    paint_cells(sheet, panel, cells, scale.colours(np.minimum(load_pct, _MOST_LOAD_PCT)), texts)
    draw_bar(sheet, panel, scale, "Demand over capacity (%)")
    served = data_rate(beams["served_mbps"].sum())
    overloaded = counted(int((load_pct > 100).sum()), "beam")
    sheet.caption(panel, "Demand over capacity", f"{served} served; {overloaded} overloaded")
    sheet.notes.append("The capacity is under a clear sky.")
    note_po_capacity(sheet, "served_mbps", "demand served")
