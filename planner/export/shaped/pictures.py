"""The shaped beam's contours on the ground and in the satellite's view, and its surface."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import contourpy
import numpy as np
import shapely
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, Patch
from matplotlib.ticker import MaxNLocator

from planner.common.directions import Floats, from_az_el, to_az_el_deg
from planner.common.errors import InputError
from planner.common.progress import track
from planner.common.wording import did_you_mean, east_west
from planner.contoured import ContouredBeam
from planner.export.maps import marks
from planner.export.maps.backdrop import Z_LINES, Z_MARKS, add_path, draw_backdrop
from planner.export.maps.basemap import Basemap
from planner.export.maps.field import Field
from planner.export.maps.frames import GroundFrame, MapFrame, ViewFrame
from planner.export.maps.isolines import draw_contours
from planner.export.maps.paths import filled_path, line_path
from planner.export.maps.saving import FAINT_INK, INK, Page, house_style, save
from planner.export.maps.sheet import WHOLE_WITH_BAR, Sheet
from planner.export.maps.wording import fit_name, verbatim, with_unit
from planner.export.options import PICTURE_FORMATS, Outputs

_AROUND_WIDTHS = 1.2  # beyond the target; the beam has fallen by some 10 dB there
_LOWEST_FRAMED_DEG = 5.0  # of elevation; lower ground would stretch the map far
_MOST_SITES = 300  # more would hide the labels
_EDGE_LINE: dict[str, Any] = {"color": "#0B4F8A", "lw": 1.3}
_AVOIDED: dict[str, Any] = {"fill": False, "ec": marks.MISS_COLOUR, "lw": 0.9, "hatch": "////"}


def ground_figure(beam: ContouredBeam) -> Figure:
    basemap, satellite = _basemap(beam), beam.satellite
    places_deg = satellite.to_ground(_framed_az_el_deg(beam))
    places_deg = places_deg[satellite.elevation_deg(places_deg) > _LOWEST_FRAMED_DEG]
    frame = GroundFrame(basemap.fit_ground(places_deg), WHOLE_WITH_BAR)
    sheet = Sheet(basemap, "On the ground", frame, bars=True)
    return _draw_beam(sheet, beam, lambda points: satellite.to_view(frame.unproject(points)))


def view_figure(beam: ContouredBeam) -> Figure:
    az_el_deg = _framed_az_el_deg(beam)
    corners_deg = np.array([az_el_deg.min(axis=0), az_el_deg.max(axis=0)])
    frame = ViewFrame(beam.satellite, corners_deg, WHOLE_WITH_BAR)
    sheet = Sheet(_basemap(beam), "As the satellite sees it", frame, bars=True)
    return _draw_beam(sheet, beam, lambda points: points)


def surface_figure(beam: ContouredBeam) -> Figure:
    """The height above the paraboloid, in the axes of surface.csv."""
    reflector, wavelength_m, basemap = (
        beam.pattern.reflector,
        beam.antenna.wavelength_m,
        _basemap(beam),
    )
    low_mm, high_mm = 1000 * wavelength_m * np.array(reflector.departure_range_wl)
    figure = Page(9.0)
    axes, bar = figure.add_axes((0.08, 0.08, 0.72, 0.8)), figure.add_axes((0.83, 0.08, 0.016, 0.8))
    grid = (reflector.x_wl * wavelength_m, reflector.y_wl * wavelength_m)
    above_mm = 1000 * wavelength_m * reflector.departure_wl.T
    levels_mm = MaxNLocator(14).tick_values(low_mm, high_mm)
    most_mm = np.abs(levels_mm).max()
    bands = axes.contourf(*grid, above_mm, levels_mm, cmap="RdBu_r", vmin=-most_mm, vmax=most_mm)
    lines = axes.contour(*grid, above_mm, levels_mm, colors=INK, linewidths=0.35, linestyles="-")
    centre_m, radius_m = reflector.centre_x_wl * wavelength_m, reflector.radius_wl * wavelength_m
    rim = axes.add_patch(Circle((centre_m, 0), radius_m, fill=False, ec=INK, lw=1.1))
    bands.set_clip_path(rim)
    lines.set_clip_path(rim)
    axes.set(aspect="equal", xlabel="x from the paraboloid's axis, east positive (m)")
    axes.set_ylabel("y, north positive (m)")
    figure.colorbar(bands, cax=bar, label="Height above the paraboloid, toward the Earth (mm)")
    title = figure.text(0.08, 0.95, "", size=15, weight="bold", **verbatim(basemap.fonts[0]))
    fit_name(title, beam.area.name, ": the reflector's surface", 0.88 * 72 * figure.get_figwidth())
    detail = (
        f"From {with_unit(low_mm, '', 1)} to {with_unit(high_mm, 'mm', 1)}  ·  least radius of "
        f"curvature {1000 * wavelength_m * reflector.least_radius_wl:,.0f} mm  ·  "
    )
    figure.text(0.08, 0.92, detail + basemap.subtitle, size=9.5, color=FAINT_INK)
    return figure


FIGURES = {"map": ground_figure, "view": view_figure, "surface": surface_figure}


def draw(beam: ContouredBeam, name: str) -> Figure:
    if name not in FIGURES:
        raise InputError(
            f"There is no picture '{name}'. A shaped beam has {', '.join(FIGURES)}."
            + did_you_mean(name, FIGURES)
        )
    with house_style():
        return FIGURES[name](beam)


def write(beam: ContouredBeam, folder: Path, outputs: Outputs) -> None:
    for name in track(FIGURES, "Drawing the maps"):
        figure = draw(beam, name)
        for suffix in PICTURE_FORMATS:
            if suffix in outputs.formats:
                save(figure, folder / f"{name}.{suffix}", suffix)


def _basemap(beam: ContouredBeam) -> Basemap:
    settings, satellite = beam.settings, beam.satellite
    diameter_m = beam.antenna.aperture.diameter_wl * beam.antenna.wavelength_m
    return Basemap(
        beam.area,
        satellite,
        beam.scene.view,
        settings.min_elevation_deg,
        title=f"one shaped beam from {east_west(satellite.lon_deg)}",
        subtitle=f"{diameter_m:.3g} m reflector  ·  {settings.freq_ghz:g} GHz  ·  physical optics",
        shows_horizon=True,
    )


def _framed_az_el_deg(beam: ContouredBeam) -> Floats:
    """Points around the target and its skirts, and around any avoided area."""
    planes = [beam.target.plane.convex_hull.buffer(_AROUND_WIDTHS * beam.target.width_deg)]
    planes += [beam.avoided.area.plane] if beam.avoided else []
    points_deg = shapely.get_coordinates(shapely.segmentize(planes, 0.1))
    return to_az_el_deg(beam.frame.from_equidistant(points_deg))


def _draw_beam(sheet: Sheet, beam: ContouredBeam, to_view: Callable[[Floats], Floats]) -> Figure:
    """`to_view` gives the az and el of points in the panel, or NaN."""
    frame, panel, added_db = sheet.frame, sheet.panels[0], beam.radiated_dbw or 0.0
    name, unit = ("Directivity", "dBi") if beam.radiated_dbw is None else ("EIRP", "dBW")

    def sample(points: Floats) -> Floats:
        az_el_deg, levels = to_view(points), np.full(len(points), np.nan)
        seen = np.isfinite(az_el_deg[:, 0])
        levels[seen] = beam.level_dbi(from_az_el(az_el_deg[seen])) + added_db
        return np.array([seen, levels])

    draw_backdrop(sheet)
    field = Field(sheet, np.array([frame.outline]), [name], sample, with_dots=False)
    draw_contours(sheet, panel, field, name, beam.round_levels, f"{name} ({unit})")
    least, peak = beam.eoc_dbi + added_db, beam.peak_dbi + added_db
    _draw_edge(sheet, field, name, least)
    sheet.key(f"Edge of coverage, {with_unit(least, unit)}", Line2D([], [], **_EDGE_LINE))
    detail = f"At least {with_unit(least, unit)} over the area; peak {with_unit(peak, unit)}"
    if avoid := beam.inputs.avoid:
        add_path(panel.axes, filled_path(frame.place(avoid.geometry)), Z_LINES, **_AVOIDED)
        sheet.key("Avoided area", Patch(**_AVOIDED))
        detail += f"; isolation {with_unit(beam.isolation_db or 0.0, 'dB', 1)}"
    sheet.caption(panel, f"Co-polar {name.replace('D', 'd')}, in {unit}", detail)
    _mark_peak(sheet, frame, beam)
    if (sites := beam.served_sites) and len(sites.served) <= _MOST_SITES:
        marks.draw_sites(sheet, sites.sites.lon_lat_deg, sites.served)
    _add_notes(sheet, beam)
    return sheet.finish()


def _draw_edge(sheet: Sheet, field: Field, name: str, level: float) -> None:
    tracer = contourpy.contour_generator(z=np.ma.masked_invalid(field.values[name]))
    lines = [shapely.LineString(field.locate(np.asarray(line))) for line in tracer.lines(level)]
    style = {"fill": False, "ec": _EDGE_LINE["color"], "lw": _EDGE_LINE["lw"]}
    add_path(sheet.panels[0].axes, line_path(np.array(lines, dtype=object)), Z_LINES + 0.1, **style)


def _mark_peak(sheet: Sheet, frame: MapFrame, beam: ContouredBeam) -> None:
    point = beam.az_el_deg(beam.peak)
    if isinstance(frame, GroundFrame):
        point = frame.project(beam.satellite.to_ground(point))
    if np.isfinite(point).all():
        style: dict[str, Any] = {"marker": "^", "ms": 7, "mfc": INK, "mec": "white", "ls": ""}
        sheet.panels[0].axes.add_line(Line2D(*point[:, None], zorder=Z_MARKS, **style))
        sheet.key("Peak", Line2D([], [], **style))


def _add_notes(sheet: Sheet, beam: ContouredBeam) -> None:
    settings = beam.settings
    if settings.pointing_error_deg:
        sheet.notes.append(
            f"The edge of coverage allows for a pointing error of {settings.pointing_error_deg:g}°."
        )
    if settings.power_w is not None:
        sheet.notes.append(
            f"The beam has {settings.power_w:g} W, less {settings.loss_db:g} dB of loss."
        )
