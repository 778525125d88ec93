"""The beams in their frequency colours: on the ground, and as the satellite sees them."""

from typing import Any

import numpy as np
import shapely
from matplotlib.colors import to_rgba, to_rgba_array
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from planner.common.directions import Bools, Floats, Ints
from planner.common.polygons import Geometries
from planner.common.wording import counted
from planner.export.maps import marks
from planner.export.maps.backdrop import Z_BEAMS, Z_LABELS, add_shapes, draw_backdrop
from planner.export.maps.frames import GroundFrame, ViewFrame
from planner.export.maps.labels import Spots, spots_for, write_labels
from planner.export.maps.saving import INK
from planner.export.maps.sheet import WHOLE
from planner.export.maps.subject import PlanSheet, Subject
from planner.export.maps.wording import (
    describe_cell,
    describe_targets,
    fit_name,
    verbatim,
    width_pt,
)
from planner.export.palette import FILL_OPACITY, cell_colour
from planner.layout.beams import Layout

# For each aperture: a marker, its size for an equal look, and the dashes of the rim.
_APERTURES: tuple[tuple[Any, float, Any], ...] = (
    ("o", 1.0, "solid"),
    ("s", 0.88, (0, (5, 2))),
    ("D", 0.92, (0, (1, 1.4))),
    ((3, 0, 0), 1.75, (0, (6, 1.6, 1, 1.6))),
)
_PLATE = "#FFFFFFCC"
_NAME: dict[str, Any] = {
    "ha": "center",
    "va": "top",
    "zorder": Z_LABELS,
    "bbox": {"boxstyle": "round,pad=0.12,rounding_size=0.3", "fc": _PLATE, "ec": "none"},
}
_SET_OPACITY = {"wide": 0.17, "narrow": 0.6}
_BORESIGHT_PT = 5.5
_LEAST_NAME_PT = 5.5


def ground_figure(subject: Subject) -> Figure:
    frame = GroundFrame(subject.ground, WHOLE)
    sheet = PlanSheet(subject, "Beams on the ground", frame)
    footprints = frame.place_each(subject.footprints)
    _draw_beams(sheet, footprints, ["solid"] * len(footprints))
    draw_backdrop(sheet)
    boresight = frame.project(subject.boresight_lon_lat_deg)
    spots = _spots(sheet, footprints, boresight, most_share=0.7)
    _write_numbers(sheet, spots, backed=True)
    marks.draw_gaps(sheet, frame.place(subject.plan.gaps))
    if (missing := _missing(subject)).any():
        _draw_misses(sheet, frame.place_each(subject.cells[missing]))
    _draw_boresights(sheet, boresight)
    marks.draw_plan_sites(sheet)
    return sheet.finish()


def view_figure(subject: Subject) -> Figure:
    plan, boresight = subject.plan, subject.boresight_az_el_deg
    shapes = [*subject.discs_az_el, plan.view.az_el, *shapely.points(boresight)]
    frame = ViewFrame(plan.satellite, shapely.total_bounds(shapes).reshape(2, 2), WHOLE)
    sheet = PlanSheet(subject, "As the satellite sees it", frame)
    discs = frame.thinned(subject.discs_az_el)
    _draw_beams(sheet, discs, [_APERTURES[kind][2] for kind in _number_badges(plan.layout)])
    spots = _spots(sheet, discs, boresight, most_share=0.46)
    _draw_apertures(sheet, spots)
    draw_backdrop(sheet, area_line_pt=0.7)
    _write_numbers(sheet, spots, backed=False)
    marks.draw_gaps(sheet, frame.thinned(shapely.get_parts(plan.gaps_az_el)))
    if (missing := _missing(subject)).any():
        _draw_misses(sheet, frame.thinned(subject.cells_az_el[missing]))
    _draw_boresights(sheet, boresight)
    marks.draw_plan_sites(sheet)
    return sheet.finish()


def _draw_beams(sheet: PlanSheet, placed: Geometries, dashes: list[Any]) -> None:
    """With two sizes, the wide beams are pale, and the narrow ones lie on them with dark rims."""
    plan, has_two = sheet.subject.plan, sheet.subject.is_narrow.any()
    for each in plan.layout.sets:
        rows, is_narrow = each.indices, each.name == "narrow"
        cells = plan.layout.frequency_cell[rows]
        colours = to_rgba_array([cell_colour(cell) for cell in cells])
        opacity = _SET_OPACITY[each.name] if has_two else FILL_OPACITY
        across_pt = np.sqrt(np.median(shapely.area(placed[rows]))) / sheet.frame.per_pt
        add_shapes(
            sheet.panels[0].axes,
            placed[rows],
            Z_BEAMS,
            facecolors=colours * (1, 1, 1, opacity),
            edgecolors="black" if is_narrow else colours,
            linewidths=np.clip(across_pt / (25 if is_narrow else 35), 0.2, 1.2),
            linestyles=[dashes[row] for row in rows],
        )
        for cell, count in zip(*np.unique(cells, return_counts=True), strict=True):
            colour = cell_colour(cell)
            handle = Patch(fc=to_rgba(colour, opacity), ec="black" if is_narrow else colour)
            beams = counted(count, f"{each.name} beam" if has_two else "beam")
            sheet.key(f"{describe_cell(plan, cell)} ({beams})", handle)
    if sheet.subject.payload != "fixed":
        sheet.notes.append(
            f"The colours are the cells of fixed reuse, which the {sheet.subject.payload} payload "
            "replaces: see its allocation."
        )


def _draw_boresights(sheet: PlanSheet, points: Floats) -> None:
    for each, point in zip(sheet.subject.plan.antennas, points, strict=True):
        marks.draw_boresight(sheet, point, each.name if each.is_one_of_two else "")


def _spots(sheet: PlanSheet, placed: Geometries, boresights: Floats, most_share: float) -> Spots:
    """Where the numbers go."""
    ids = sheet.subject.plan.layout.beam_id
    spots = spots_for(sheet, placed, [str(ids.max()).zfill(2)] * len(ids), most_share)
    for boresight in boresights:
        _step_aside(sheet, spots, boresight, most_share)
    if len(spots.beams) < len(ids):
        some = "Beams are numbered where there is room." if len(spots.beams) else ""
        sheet.notes.append(some or "The beams are too small or too crowded to number.")
    return spots


def _step_aside(sheet: PlanSheet, spots: Spots, boresight: Floats, most_share: float) -> None:
    """Move each number that would hide the boresight, or whose name would."""
    frame = sheet.frame
    aside_pt, up_pt = ((spots.points - boresight) / frame.per_pt).T
    letters = np.array([len(name) for name in sheet.subject.names])[spots.beams]
    above_pt = _BORESIGHT_PT + spots.size_pt * 0.45 / most_share
    below_pt = above_pt + np.where(letters, 1.4 * spots.size_pt, 0)
    wide_pt = np.maximum(1.2 * above_pt, _BORESIGHT_PT + 0.3 * letters * spots.size_pt)
    close = (np.abs(aside_pt) < wide_pt) & (-above_pt < up_pt) & (up_pt < below_pt)
    moved_pt = np.where(up_pt > (below_pt - above_pt) / 2 + 1, below_pt, -above_pt)
    spots.points[close, 1] = boresight[1] + moved_pt[close] * frame.per_pt


def _write_numbers(sheet: PlanSheet, spots: Spots, backed: bool) -> None:
    """And below each, the beam's name if it has one, shrunk or cut to fit."""
    subject, axes = sheet.subject, sheet.panels[0].axes
    numbers = [str(beam_id) for beam_id in subject.plan.layout.beam_id]
    write_labels(axes, spots, numbers, INK, _PLATE if backed else "none")
    for beam, point, size_pt, room_pt in zip(
        spots.beams, spots.points, spots.size_pt, spots.room_pt, strict=True
    ):
        if name := subject.names[beam]:
            x, y = point - (0, size_pt * (0.8 if backed else 1.3) * sheet.frame.per_pt)
            text = axes.text(
                x, y, name, size=size_pt, **_NAME, **verbatim(subject.basemap.fonts[0])
            )
            shrunk_pt = size_pt * min(2 * room_pt / max(width_pt(text), 1), 0.85)
            text.set_fontsize(max(shrunk_pt, min(_LEAST_NAME_PT, size_pt)))
            fit_name(text, name, "", 2.1 * room_pt)


def _draw_apertures(sheet: PlanSheet, spots: Spots) -> None:
    """A badge of the aperture's shape behind each number, or a small one where there is none."""
    layout = sheet.subject.plan.layout
    points = layout.az_el_deg.copy()
    size_pt = np.minimum(0.3 * layout.beam_deg / sheet.frame.per_pt, 6)
    points[spots.beams] = spots.points
    digits = len(str(layout.beam_id.max()))
    size_pt[spots.beams] = spots.size_pt * max(0.64 * digits + 0.55, 1.7)
    badges = _number_badges(layout)
    for badge in np.unique(badges):
        (marker, scale, dashes), own = _APERTURES[badge], badges == badge
        sheet.panels[0].axes.scatter(
            points[own, 0],
            points[own, 1],
            s=(scale * size_pt[own]) ** 2,
            marker=marker,
            facecolors="white",
            edgecolors=INK,
            linewidths=np.clip(np.median(size_pt) / 15, 0.15, 0.6),
            zorder=Z_LABELS - 0.7,
        )
        handle = Line2D(
            [], [], ls=dashes, lw=0.9, color=INK, marker=marker, ms=7 * scale, mfc="white", mew=0.6
        )
        numbers = list(map(str, np.unique(layout.aperture[own])))
        which = f"Aperture{'s' * (len(numbers) > 1)} {' and '.join(numbers)}"
        sheet.key(f"{which} ({counted(int(own.sum()), 'beam')})", handle)


def _number_badges(layout: Layout) -> Ints:
    """Each beam's row of `_APERTURES`. With two sizes, each set starts again at the first."""
    return (layout.aperture - 1) % layout.sets[0].layout.n_apertures % len(_APERTURES)


def _missing(subject: Subject) -> Bools:
    beams = subject.plan.beams
    return ~beams["meets_targets"].to_numpy() if "meets_targets" in beams else np.zeros(0, bool)


def _draw_misses(sheet: PlanSheet, placed: Geometries) -> None:
    label = f"Misses the target of {describe_targets(sheet.subject.plan)}"
    marks.draw_misses(sheet, sheet.panels[0], placed, label, hatch="////", lw=0)
