"""What lies under and over the beams on every map: sea, land, graticule and service area."""

from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from matplotlib.ticker import StrMethodFormatter

from planner.common.directions import Floats
from planner.common.polygons import Geometries
from planner.common.wording import east_west, percent
from planner.earth.natural_earth import country_outlines
from planner.export.maps.frames import GroundFrame, ViewFrame
from planner.export.maps.graticule import Graticule
from planner.export.maps.paths import filled_path, filled_paths, line_path, outline_lines
from planner.export.maps.saving import FAINT_INK, INK
from planner.export.maps.sheet import Sheet

SEA, LAND, SPACE, AREA = "#DFEAF3", "#E6E2D6", "#CDD1D8", "#FFFFFF99"
_GRID = "#ADBCC8"
_CLIPPED: dict[str, Any] = {"fc": "#CFCBC2", "ec": "#7C776C", "hatch": "xxx", "lw": 0}
_SPECK_PT = 9

# What is drawn over what.
Z_LAND, Z_BEAMS, Z_LINES, Z_MARKS, Z_LABELS = 1, 2, 3, 4, 5


def add_path(axes: Axes, path: Path, zorder: float, **style: Any) -> None:
    """`add_artist`, since `add_patch` would walk the whole path to find its limits."""
    if len(path):
        patch = PathPatch(path, zorder=zorder, joinstyle="round", snap=False, **style)
        patch.set_clip_path(axes.patch)
        axes.add_artist(patch)


def add_shapes(axes: Axes, placed: Geometries, zorder: float, **style: Any) -> None:
    """Polygons that each have their own colours."""
    shapes = PathCollection(filled_paths(placed), zorder=zorder, joinstyle="round", **style)
    shapes.set_snap(False)
    axes.add_collection(shapes, autolim=False)


def draw_backdrop(sheet: Sheet, area_line_pt: float = 0.9, on_dark: bool = False) -> None:
    """On each of the sheet's panels. `on_dark` backs the area's edge with white."""
    frame = sheet.frame
    if isinstance(frame, GroundFrame):
        _draw_ground(sheet, frame)
    elif isinstance(frame, ViewFrame):
        _draw_globe(sheet, frame)
    countries, their_edges = frame.place_with_edges(country_outlines())
    land, borders = filled_path(countries), line_path(their_edges)
    area, area_edge = filled_path(sheet.area), line_path(sheet.area_and_edges[1])
    opacity, border_pt = (0.85, 0.45) if sheet.basemap.is_crowded else (0.6, 0.35)
    lines = [(borders, (INK, opacity), border_pt), (area_edge, (INK, 1.0), area_line_pt)]
    if on_dark:
        lines.insert(1, (area_edge, ("white", 0.3), area_line_pt + 1.2))
    for panel in sheet.panels:
        add_path(panel.axes, land, Z_LAND, fc=LAND, lw=0)
        add_path(panel.axes, area, Z_LAND, fc=AREA, lw=0)
        for path, ink, line_pt in lines:
            add_path(panel.axes, path, Z_LINES, fill=False, ec=ink, lw=line_pt, capstyle="round")
    sheet.key("Service area", Patch(fc=AREA, ec=INK, lw=area_line_pt))
    _ring_a_speck(sheet, shapely.get_coordinates(sheet.area))
    _draw_clipped(sheet)


def _ring_a_speck(sheet: Sheet, outline: Floats) -> None:
    """An area that is too small to see, or would hide under the boresight."""
    if not len(outline) or np.ptp(outline, axis=0).max() > _SPECK_PT * sheet.frame.per_pt:
        return
    style: dict[str, Any] = {"marker": "o", "mfc": "none", "mec": INK, "ls": ""}
    for panel in sheet.panels:
        panel.axes.add_line(Line2D(*outline.mean(axis=0)[:, None], ms=19, zorder=Z_LINES, **style))
    sheet.key("Rings the service area", Line2D([], [], ms=9, **style))


def _draw_ground(sheet: Sheet, frame: GroundFrame) -> None:
    graticule = Graticule(frame)
    lines = line_path(graticule.lines)
    for panel in sheet.panels:
        axes: Any = panel.axes
        axes.set_boundary(filled_path(frame.outline), transform=axes.transData)
        axes.set_facecolor(SEA)
        add_path(axes, lines, Z_LAND + 0.5, fill=False, ec=_GRID, lw=0.4)
        graticule.label(axes)
    if frame.is_round:
        sheet.notes.append(graticule.describe())
    if sheet.basemap.shows_horizon:
        _draw_elevation(sheet, 0, "Horizon", color=FAINT_INK, lw=0.8)


def _draw_globe(sheet: Sheet, frame: ViewFrame) -> None:
    axes, satellite = sheet.panels[0].axes, frame.satellite
    axes.set_facecolor(SPACE)
    axes.set_xlabel(f"Azimuth from the satellite at {east_west(satellite.lon_deg)}, east positive")
    axes.set_ylabel("Elevation from the satellite, north positive")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(StrMethodFormatter("{x:g}°"))
    axes.set_axisbelow(False)
    axes.grid(color=FAINT_INK, lw=0.3, alpha=0.3)
    earth = filled_path(frame.thinned(np.array([satellite.horizon])))
    add_path(axes, earth, 0, fc=SEA, lw=0)
    if not satellite.horizon.contains(frame.outline):
        add_path(axes, earth, Z_LINES, fill=False, ec=FAINT_INK, lw=1.1)
        sheet.key("Earth’s edge", Line2D([], [], color=FAINT_INK, lw=1.1))


def _draw_clipped(sheet: Sheet) -> None:
    frame, basemap = sheet.frame, sheet.basemap
    if basemap.clipped.is_empty:
        return
    limit_deg = basemap.min_elevation_deg
    clipped = filled_path(frame.place(basemap.clipped))
    for panel in sheet.panels:
        add_path(panel.axes, clipped, Z_LAND, fc=_CLIPPED["fc"], lw=0)
        add_path(panel.axes, clipped, Z_LINES - 0.2, fill=False, **_CLIPPED)
    share = percent(1 - basemap.view.visible_km2 / basemap.service_area.area_km2, 1)
    sheet.key(f"Clipped, below {limit_deg:g}° elevation ({share})", Patch(**_CLIPPED))
    if limit_deg > 0:
        label = f"{limit_deg:g}° elevation"
        _draw_elevation(sheet, limit_deg, label, color="#6B4F1D", lw=0.8, ls=(0, (5, 2.5)))


def _draw_elevation(sheet: Sheet, elevation_deg: float, label: str, **style: Any) -> None:
    above = sheet.basemap.satellite.ground_above(elevation_deg)
    lines = sheet.frame.place(outline_lines(above))
    if shapely.intersects(lines, sheet.frame.outline).any():
        for panel in sheet.panels:
            add_path(panel.axes, line_path(lines), Z_LINES, fill=False, **style)
        sheet.key(label, Line2D([], [], **style))
