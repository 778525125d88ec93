"""What is marked over the beams: gaps, hatching, the boresight and sites."""

from typing import Any

import numpy as np
import shapely
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from planner.common.directions import Bools, Floats
from planner.common.polygons import Geometries, valid
from planner.common.wording import counted, percent
from planner.export.maps.backdrop import Z_LABELS, Z_LINES, Z_MARKS, add_path
from planner.export.maps.paths import filled_path
from planner.export.maps.saving import INK
from planner.export.maps.sheet import Panel, Sheet
from planner.export.maps.subject import PlanSheet
from planner.export.palette import GAP_COLOUR

MISS_COLOUR = "#8E0B16"
_RING: dict[str, Any] = {"marker": "o", "ls": "", "mew": 1.1}
_FEW_SITES = 100  # these lie over the beams' numbers; more would bury them
_MOST_VECTOR_SITES = 2000  # more are stored as an image, even in SVG and PDF


def draw_gaps(sheet: PlanSheet, placed: Geometries, filled: bool = True) -> None:
    """`placed` is `plan.gaps`, or its like in the view."""
    plan = sheet.subject.plan
    if plan.gaps_az_el.is_empty:
        return
    # Beams that follow the demand leave wide gaps on purpose.
    opacity = 0.14 if plan.settings.coverage_of == "demand" else 0.6
    style: dict[str, Any] = {"ec": GAP_COLOUR, "lw": 0.7, "fc": (GAP_COLOUR, opacity)}
    if not filled:
        style |= {"fc": "none", "hatch": "\\" * 6}
    for panel in sheet.panels:
        add_path(panel.axes, filled_path(placed), Z_LINES - 0.1, **style)
    share = percent(1 - plan.coverage_fraction, 1)
    sheet.key(f"In no beam ({share} of the target)", Patch(**style))


def draw_misses(sheet: Sheet, panel: Panel, placed: Geometries, label: str, **style: Any) -> None:
    """The cells of beams that miss a target, outlined from within so that it is plain whose."""
    style = {"fill": False, "ec": MISS_COLOUR, **style}
    if style["lw"]:
        inner = shapely.buffer(placed, -0.9 * style["lw"] * sheet.frame.per_pt, quad_segs=1)
        placed = np.where(shapely.is_empty(inner), placed, inner)
    add_path(panel.axes, filled_path(placed), Z_LINES + 0.1, **style)
    sheet.key(f"{label} ({counted(len(placed), 'beam')})", Patch(**style))


def draw_boresight(sheet: Sheet, point: Floats, of: str = "") -> None:
    """`of` names the set of beams, if there are two."""
    name = f"boresight of the {of} beams" if of else "antenna boresight"
    if not np.isfinite(point).all():
        sheet.notes.append(f"The {name} misses the Earth.")
        return
    fill, edge = ("white", INK) if of == "narrow" else (INK, "white")
    style: dict[str, Any] = {
        "marker": "P",
        "ms": 10 - 3 * (of == "narrow"),
        "mfc": fill,
        "mec": edge,
        "mew": 0.8,
    }
    for panel in sheet.panels:
        panel.axes.add_line(Line2D(*point[:, None], zorder=Z_MARKS + 0.5, **style))
    sheet.key(name.capitalize(), Line2D([], [], ls="", **style))


def outline_narrow(sheet: PlanSheet, panel: Panel, placed: Geometries, line_pt: float) -> None:
    """The dark line by which every map shows the narrow set. It is backed with white."""
    path = filled_path(placed)
    add_path(panel.axes, path, Z_LINES + 0.03, fill=False, ec=("white", 0.6), lw=2 * line_pt)
    add_path(panel.axes, path, Z_LINES + 0.04, fill=False, ec="black", lw=line_pt)
    count = int(sheet.subject.is_narrow.sum())
    sheet.key(f"Narrow beams ({count:,})", Line2D([], [], **_RING, mfc="none", mec="black", ms=7))


def outline_narrow_set(sheet: PlanSheet) -> None:
    """Around all the ground of the narrow beams, on maps that do not show each beam."""
    if (is_narrow := sheet.subject.is_narrow).any():
        ground = shapely.union_all(valid(sheet.subject.footprints[is_narrow]))
        placed = sheet.frame.thinned(shapely.transform(np.array([ground]), sheet.frame.project))
        for panel in sheet.panels:
            outline_narrow(sheet, panel, placed, 1.0)


def draw_plan_sites(sheet: PlanSheet, most: float = np.inf) -> None:
    """The plan's sites, unless it has more than `most`."""
    if (found := sheet.subject.plan.served_sites) and len(found.served) <= most:
        draw_sites(sheet, found.sites.lon_lat_deg, found.served)


def draw_sites(sheet: Sheet, lon_lat_deg: Floats, served: Bools) -> None:
    points = sheet.frame.project(lon_lat_deg)
    shown = sheet.frame.holds(points)  # not one that is hidden, or has no position
    size_pt = float(np.clip(12 * sheet.frame.size_in[0] / np.sqrt(shown.sum() + 1), 0.7, 5.5))
    zorder = Z_LABELS + 0.5 if shown.sum() <= _FEW_SITES else Z_MARKS
    kinds: list[tuple[str, Any, dict[str, Any]]] = [
        ("Sites served", served, {"marker": "o", "mfc": INK}),
        ("Sites not served", ~served, {"marker": "X", "mfc": MISS_COLOUR}),
    ]
    for grow, (label, which, style) in enumerate(kinds):
        if not which.any():
            continue
        style |= {"ls": "", "mec": "white"}
        own_pt = float(np.clip(120 / np.sqrt(which.sum()), size_pt, 7.5)) if grow else size_pt
        for panel in sheet.panels:
            marks = Line2D(*points[which & shown].T, ms=own_pt, zorder=zorder, **style)
            marks.set(mew=own_pt / 9 * (own_pt > 2), rasterized=shown.sum() > _MOST_VECTOR_SITES)
            panel.axes.add_line(marks)
        sheet.key(f"{label} ({which.sum():,})", Line2D([], [], ms=5.5 + 2 * grow, mew=0.3, **style))
    if not shown.all():
        sheet.notes.append(f"Not in this picture: {counted(int((~shown).sum()), 'site')}.")
