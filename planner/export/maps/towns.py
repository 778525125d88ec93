"""The names of the largest towns, placed clear of each other and of the beams' numbers."""

from typing import Any

import numpy as np
import shapely

from planner.common.directions import Floats, Ints
from planner.common.polygons import Geometries
from planner.earth.natural_earth import country_outlines
from planner.earth.towns import Towns, towns
from planner.export.maps.backdrop import Z_LABELS
from planner.export.maps.saving import INK, measure_in
from planner.export.maps.sheet import Panel, Sheet
from planner.export.maps.wording import verbatim

_MOST = 8
_CANDIDATES = 300
_COAST_DEG = 0.05  # a port may lie this far outside a coarse outline
_APART_PT = 12  # a town that lies nearer to a larger one is left out
_NAME: dict[str, Any] = {
    "size": 7,
    "style": "oblique",
    "ha": "center",
    "va": "center",
    "zorder": Z_LABELS + 0.2,
    "bbox": {"boxstyle": "round,pad=0.12,rounding_size=0.3", "fc": "#FFFFFFE0", "ec": "none"},
}
_GAPS_PT = np.repeat([3.5, 7, 12, 18, 26, 36], 16)
_TURNS = np.tile(np.exp(2j * np.pi * np.arange(16) / 16), 6)
_COVER_PT = 100  # hiding a number costs as much as standing this far from the town
_OFF_CELLS_PT = 20


def name_towns(sheet: Sheet, panel: Panel, spared: Geometries, cells: Geometries) -> None:
    """A name keeps off the `spared` shapes, such as numbers, and prefers to be off the `cells`."""
    frame, axes = sheet.frame, panel.axes
    found = _find_towns(sheet.basemap.visible_area)
    points = frame.project(found.lon_lat_deg)
    chosen: list[int] = []
    for town in np.flatnonzero(frame.holds(points)).tolist():
        apart_pt = np.hypot(*(points[chosen] - points[town]).T) / frame.per_pt
        if len(chosen) < _MOST and (apart_pt > _APART_PT).all():
            chosen.append(town)
    if not chosen:
        return
    x, y = points[chosen].T
    dots = axes.scatter(x, y, 8, "white", ec=INK, lw=0.6, zorder=Z_LABELS - 0.2)
    sheet.key("Largest towns", dots)
    sheet.notes.append("Towns: GeoNames (CC BY 4.0).")
    taken = list(shapely.buffer(shapely.points(points[chosen]), 2 * frame.per_pt))
    for point, name in zip(points[chosen], found.names[chosen], strict=True):
        text = axes.text(point[0], point[1], name, **_NAME, **verbatim(sheet.basemap.fonts[0]))
        boxes = _surround(point, (36 * measure_in(text) + 0.5) * frame.per_pt, frame.per_pt)
        leaders = shapely.shortest_line(shapely.Point(point), boxes)
        cost_pt = _GAPS_PT + _COVER_PT * _count_hits(boxes, spared)
        cost_pt += _OFF_CELLS_PT * (_count_hits(boxes, cells) > 0)
        cost_pt += _COVER_PT / 4 * _count_hits(leaders, spared)
        cost_pt[(_count_hits(boxes, np.array(taken)) > 0) | ~frame.outline.contains(boxes)] = np.inf
        if np.isinf(cost_pt[best := cost_pt.argmin()]):
            text.remove()
            continue
        text.set_position(boxes[best].centroid.coords[0])
        axes.plot(*leaders[best].xy, color=INK, lw=0.5, zorder=Z_LABELS - 0.3)
        taken += [boxes[best], leaders[best]]


def _find_towns(area: shapely.Geometry) -> Towns:
    """The largest in the area, with its ports, but with no town just across its border."""
    shapely.prepare(area)
    near = towns()[shapely.dwithin(area, shapely.points(towns().lon_lat_deg), _COAST_DEG)]
    near = near[:_CANDIDATES]
    on_land = shapely.STRtree(shapely.points(near.lon_lat_deg)).query(
        country_outlines(), "contains"
    )
    return near[near.lie_in(area) | ~np.isin(np.arange(len(near)), on_land[1])]


def _surround(point: Floats, half: Floats, per_pt: float) -> Geometries:
    """Boxes of this half size all round a point, at each of the gaps from it."""
    toward = np.c_[_TURNS.real, _TURNS.imag]
    middles = point + toward * (_GAPS_PT * per_pt)[:, None] + half * np.clip(1.5 * toward, -1, 1)
    return shapely.box(*(middles - half).T, *(middles + half).T)


def _count_hits(shapes: Geometries, others: Geometries) -> Ints:
    return np.bincount(
        shapely.STRtree(others).query(shapes, "intersects")[0], minlength=len(shapes)
    )
