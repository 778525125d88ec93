"""A figure for each beam, as the colour of its cell and a number in it."""

from collections.abc import Sequence

import numpy as np
import shapely

from planner.common.directions import Floats
from planner.common.polygons import Geometries
from planner.export.maps.backdrop import Z_BEAMS, add_shapes
from planner.export.maps.labels import spots_for, write_labels
from planner.export.maps.saving import INK
from planner.export.maps.sheet import Panel
from planner.export.maps.subject import PlanSheet

_LUMINANCE = (0.299, 0.587, 0.114, 0)


def paint_cells(
    sheet: PlanSheet, panel: Panel, cells: Geometries, colours: Floats, texts: Sequence[str]
) -> None:
    order = np.argsort(-sheet.subject.plan.layout.beam_deg, kind="stable")  # small lie on large
    add_shapes(
        panel.axes,
        cells[order],
        Z_BEAMS,
        facecolors=colours[order],
        edgecolors="white" if cell_width_pt(sheet, cells) > 6 else "face",
        linewidths=0.35,
    )
    spots = spots_for(sheet, cells, texts, most_share=0.9)
    ink = np.where(is_light(colours[spots.beams]), INK, "white")
    write_labels(panel.axes, spots, texts, ink, colours[spots.beams])


def cell_width_pt(sheet: PlanSheet, cells: Geometries) -> float:
    return float(np.sqrt(np.median(shapely.area(cells))) / sheet.frame.per_pt)


def is_light(colours: Floats) -> np.ndarray:
    return colours @ _LUMINANCE > 0.5
