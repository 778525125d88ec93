"""A figure for each beam, as the colour of its cell and a number in it."""

from collections.abc import Sequence

import numpy as np
import shapely
from matplotlib import colormaps
from matplotlib.colors import ListedColormap

from planner.common.directions import Floats
from planner.common.polygons import Geometries
from planner.export.maps.backdrop import Z_BEAMS, add_shapes
from planner.export.maps.labels import Spots, spots_for, write_labels
from planner.export.maps.marks import outline_narrow
from planner.export.maps.saving import INK
from planner.export.maps.scales import Scale, draw_bar
from planner.export.maps.sheet import Panel
from planner.export.maps.subject import PlanSheet

_LUMINANCE = (0.299, 0.587, 0.114, 0)
_PALE_EDGE = "#A9B3BC"  # a pale cell with a white edge would be lost in the sea


def paint_cells(
    sheet: PlanSheet, panel: Panel, cells: Geometries, colours: Floats, texts: Sequence[str]
) -> Spots:
    order = np.argsort(-sheet.subject.plan.layout.beam_deg, kind="stable")  # small lie on large
    edges = np.where(colours @ _LUMINANCE > 0.85, _PALE_EDGE, "white")
    add_shapes(
        panel.axes,
        cells[order],
        Z_BEAMS,
        facecolors=colours[order],
        edgecolors=edges[order] if cell_width_pt(sheet, cells) > 6 else "face",
        linewidths=0.35,
    )
    if (is_narrow := sheet.subject.is_narrow).any():
        line_pt = np.clip(cell_width_pt(sheet, cells[is_narrow]) / 20, 0.25, 0.9)
        outline_narrow(sheet, panel, cells[is_narrow], line_pt)
    spots = spots_for(sheet, cells, texts, most_share=0.9)
    ink = np.where(is_light(colours[spots.beams]), INK, "white")
    write_labels(panel.axes, spots, texts, ink, colours[spots.beams])
    return spots


def paint_amounts(
    sheet: PlanSheet,
    panel: Panel,
    cells: Geometries,
    values: Floats,
    label: str,
) -> Spots:
    """The scale starts at nothing, and one great city does not leave all other beams pale."""
    high = min(values.max(), 1.5 * np.quantile(values[values > 0], 0.9)) if values.any() else 1.0
    colours = ListedColormap(colormaps["YlGnBu"](np.linspace(0.04, 1, 256)))
    scale = Scale(0.0, float(high), "max" if values.max() > high else "neither", colours)
    decimals = int(np.clip(2 - np.floor(np.log10(high)), 0, 4))
    texts = [f"{value:,.{decimals}f}" for value in values]
    draw_bar(sheet, panel, scale, label)
    return paint_cells(sheet, panel, cells, scale.colours(values), texts)


def cell_width_pt(sheet: PlanSheet, cells: Geometries) -> float:
    return float(np.sqrt(np.median(shapely.area(cells))) / sheet.frame.per_pt)


def is_light(colours: Floats) -> np.ndarray:
    return colours @ _LUMINANCE > 0.5
