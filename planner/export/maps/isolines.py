"""Contours of a field: the bands between them, their lines, and the labels on the lines."""

from typing import Any

import contourpy
import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.path import Path

from planner.common.directions import Bools, Floats
from planner.export.maps.backdrop import Z_BEAMS, Z_LINES, add_path
from planner.export.maps.field import Field
from planner.export.maps.labels import Spots, write_labels
from planner.export.maps.sheet import Panel, Sheet

_LINE = "#7A2E0E"
_LABEL_PT = 6.5
_LEAST_LENGTH_PT = 45  # a label would hide much of a shorter line
_ROOM_PT = np.array([17.0, 10.0])  # across and up, between the middles of two labels
_REPEAT_PT = 105  # between two labels of one level
_TRIED_EVERY = 6  # vertices of a line
_AROUND = np.array([[-1, 0], [1, 0], [0, -1], [0, 1]])  # pixels


def draw_contours(
    sheet: Sheet,
    panel: Panel,
    field: Field,
    name: str,
    levels: Floats,
    label: str,
    palette: str = "YlOrRd",
) -> None:
    """Fill the band above each of the rising levels. A panel that has a bar gets their key."""
    axes, colours = panel.axes, colormaps[palette](np.linspace(0.03, 0.72, len(levels)))
    x, y = (field.locate(np.arange(n)[:, None])[:, i] for i, n in enumerate(field.counts))
    values = np.ma.masked_invalid(field.values[name])
    tracer = contourpy.contour_generator(x, y, values, line_type="Separate", fill_type="OuterCode")
    for low, high, colour in zip(levels, [*levels[1:], np.inf], colours, strict=True):
        band = Path.make_compound_path(*map(Path, *tracer.filled(low, high)))
        add_path(axes, band, Z_BEAMS, fc=colour, lw=0)
    lines: list[Any] = [tracer.lines(level) for level in levels]
    path = Path.make_compound_path(*(Path(line) for each in lines for line in each))
    add_path(axes, path, Z_LINES - 0.3, fill=False, ec=(_LINE, 0.75), lw=0.35)
    _label(axes, field, name, levels, lines)
    if panel.bar:
        key = ScalarMappable(
            BoundaryNorm(levels, len(levels), extend="max"), ListedColormap(colours)
        )
        side = "vertical" if sheet.stacked else "horizontal"
        sheet.figure.colorbar(key, cax=panel.bar, ticks=levels, label=label, orientation=side)


def _label(axes: Axes, field: Field, name: str, levels: Floats, lines: list[list[Floats]]) -> None:
    """A label is upright, so it goes where its line runs most nearly across the page."""
    per_pt = field.frame.per_pt
    taken_pt, taken_level = np.empty((0, 2)), np.empty(0, int)
    for level in np.argsort([len(each) for each in lines], kind="stable"):
        free_pt = _rank_places(lines[level], per_pt)
        free_pt = free_pt[field.frame.holds(free_pt * per_pt)]
        free_pt = free_pt[_is_smooth(field, name, free_pt * per_pt, levels)]
        for other_pt in taken_pt:
            free_pt = free_pt[(np.abs(free_pt - other_pt) > _ROOM_PT).any(axis=1)]
        while len(free_pt):
            taken_pt, taken_level = np.vstack([taken_pt, free_pt[0]]), np.append(taken_level, level)
            free_pt = free_pt[np.hypot(*(free_pt - free_pt[0]).T) > _REPEAT_PT]
    size_pt = np.full(len(taken_pt), _LABEL_PT)
    spots = Spots(np.arange(len(taken_pt)), taken_pt * per_pt, size_pt, size_pt)
    texts = [f"{level + 0:g}".replace("-", "−") for level in levels[taken_level]]
    write_labels(axes, spots, texts, "#4A1B06", "#FFFFFFE6")


def _is_smooth(field: Field, name: str, points: Floats, levels: Floats) -> Bools:
    """Where a strong beam meets a weak one, several lines lie together, and no label fits."""
    frame, values = field.frame, field.values[name]
    pixels = ((points - frame.low) / (frame.high - frame.low) * field.counts).astype(int)
    column, row = np.clip(pixels[:, None] + _AROUND, 0, field.counts - 1).T
    return np.ptp(values[row, column], axis=0) < np.diff(levels).min(initial=np.inf)


def _rank_places(lines: list[Floats], per_pt: float) -> Floats:
    """Points on the lines that are long enough, the most level first."""
    points, slopes = [np.empty((0, 2))], [np.empty(0)]
    for line in lines:
        line_pt = line[::_TRIED_EVERY] / per_pt
        if np.hypot(*np.diff(line_pt, axis=0).T).sum() > _LEAST_LENGTH_PT:
            before, at, after = line_pt[:-4], line_pt[2:-2], line_pt[4:]
            rise = np.abs(before - at)[:, 1] + np.abs(after - at)[:, 1]
            points.append(at)
            slopes.append(rise / (np.abs(after - before)[:, 0] + 0.1))
    return np.vstack(points)[np.argsort(np.concatenate(slopes), kind="stable")]
