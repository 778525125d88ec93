"""Each beam's directivity and C/I at the edge of its coverage."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from planner.antenna.equations import MAX_SCAN_BEAMWIDTHS
from planner.common.columns import BEAM_COLUMNS
from planner.common.directions import Floats
from planner.common.polygons import Geometries
from planner.common.wording import counted
from planner.export.maps import marks
from planner.export.maps.backdrop import Z_BEAMS, add_path, draw_backdrop
from planner.export.maps.caveats import find_extrapolated, note_fixed_reuse, note_sidelobes
from planner.export.maps.cells import cell_width_pt, is_light, paint_cells
from planner.export.maps.paths import filled_path
from planner.export.maps.saving import INK
from planner.export.maps.scales import COLOURS, NO_VALUE, choose_scale, draw_bar
from planner.export.maps.sheet import Panel
from planner.export.maps.subject import PlanSheet, Subject
from planner.export.maps.wording import with_unit
from planner.performance.targets import target_columns

_MOST_GAUSSIAN_CI_DB = 50  # a lone beam gets hundreds, which mean nothing
_HATCH: dict[str, Any] = {"lw": 0, "hatch": "\\" * 5}


def performance_figure(subject: Subject) -> Figure:
    """It shows the two columns that targets apply to."""
    plan, settings = subject.plan, subject.plan.settings
    frame = subject.cells_frame
    sheet = PlanSheet(subject, "Each beam at its worst point", frame, panels=2, bars=True)
    draw_backdrop(sheet, area_line_pt=0.65, on_dark=True)
    cells = frame.place_each(subject.cells)
    (left, right), (edge, ci) = sheet.panels, target_columns(settings, plan.beams)
    ci_title = "Total edge C/I" if plan.best_server.channels.has_total_ci else "Edge C/I"
    _draw_figure(sheet, left, cells, edge, "Edge directivity", settings.min_eoc_dbi)
    _draw_figure(sheet, right, cells, ci, ci_title, settings.min_ci_db)
    if alone := int(plan.beams[ci].isna().sum()):
        sheet.key(f"No interferer, so no C/I ({counted(alone, 'beam')})", Patch(fc=NO_VALUE))
    marks.draw_gaps(sheet, frame.place(plan.gaps))
    grown = ", grown by the pointing error" if settings.with_pointing else ""
    sheet.notes.append(f"Each beam is coloured by the least value on its rim{grown}.")
    note_fixed_reuse(sheet)
    note_sidelobes(sheet, plan.beams[ci].to_numpy())
    _note_po_check(sheet, edge, ci)
    return sheet.finish()


def _draw_figure(
    sheet: PlanSheet, panel: Panel, cells: Geometries, column: str, title: str, target: float | None
) -> None:
    plan, unit = sheet.subject.plan, BEAM_COLUMNS[column].unit
    values = plan.beams[column].to_numpy()
    scale = choose_scale(plan, column, values)
    colours = scale.colours(values) if scale else COLOURS(values)
    misleads = target is not None and ((values.round(1) < target) != (values < target)).any()
    texts = [
        with_unit(it, "", 2 if misleads else 1) if np.isfinite(it) else "none" for it in values
    ]
    if column.startswith("ci_") and not plan.model.has_sidelobes:
        texts = np.where(values > _MOST_GAUSSIAN_CI_DB, f">{_MOST_GAUSSIAN_CI_DB}", texts).tolist()
    paint_cells(sheet, panel, cells, colours, texts)
    _hatch_extrapolated(sheet, panel, cells, colours)
    if target is not None and (low := values < target).any():
        line_pt = np.clip(cell_width_pt(sheet, cells) / 15, 0.2, 1.5)
        label = f"{title} under {target:g} {unit}"
        marks.draw_misses(sheet, panel, cells[low], label, ec="#FF4D1A", lw=line_pt)
    draw_bar(sheet, panel, scale, f"{title} ({unit})", target)
    detail = "No beam shares its frequency with another"
    if scale:
        worst = int(np.nanargmin(values))
        detail = (
            f"Worst {with_unit(values[worst], unit)} (beam {plan.layout.beam_id[worst]}), "
            f"median {with_unit(np.nanmedian(values), unit)}"
        )
    sheet.caption(panel, title, detail)


def _hatch_extrapolated(sheet: PlanSheet, panel: Panel, cells: Geometries, colours: Floats) -> None:
    """In white on the dark cells, and in ink on the light ones."""
    if (beyond := find_extrapolated(sheet.subject.plan)).any():
        for ink, which in (("white", ~is_light(colours)), (INK, is_light(colours))):
            path = filled_path(cells[beyond & which])
            add_path(panel.axes, path, Z_BEAMS + 0.1, fill=False, ec=ink, **_HATCH)
        sheet.key(
            f"Extrapolated: scan over {MAX_SCAN_BEAMWIDTHS:g} beamwidths "
            f"({counted(int(beyond.sum()), 'beam')})",
            Patch(fc=COLOURS(0.2), ec="white", **_HATCH),
        )


def _note_po_check(sheet: PlanSheet, edge: str, ci: str) -> None:
    plan = sheet.subject.plan
    if not (check := plan.po_check) or not check.figures:
        return
    edge_dbi, ci_db = (np.fmin.reduce(check.figures[name]) for name in (edge, ci))
    among = "" if len(check.beam_id) == len(plan.beams) else " of the beams checked"
    worst_ci = "" if np.isnan(ci_db) else f", and the worst C/I is {with_unit(ci_db, 'dB')}"
    sheet.notes.append(
        f"By physical optics, the worst edge{among} is {with_unit(edge_dbi, 'dBi')}{worst_ci}."
    )
