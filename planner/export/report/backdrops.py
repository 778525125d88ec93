"""What lies under the beams in each of the two maps. It stays the same while beams are edited."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
import shapely

from planner.common.directions import Floats
from planner.common.polygons import Geometries
from planner.common.wording import east_west, north_south
from planner.earth.antimeridian import about_meridian
from planner.earth.footprints import discs_az_el
from planner.earth.towns import towns
from planner.export.report import geography
from planner.export.report.colourings import round_step
from planner.export.report.drawing import Canvas
from planner.export.report.landmarks import RankedTowns, rank_towns
from planner.plan.result import Plan

VIEWS = {"ground": "On the ground", "satellite": "From the satellite"}
FINE = 1 / 4000  # of the map's longer side: how true an outline is drawn
_COARSE = 1 / 800  # the same for land far from the beams
_GRID_LINES = 8
_NAMED_REACH = 0.65  # longer sides from the middle: how far out towns are named
_STATES_REACH = 0.005  # longer sides: half as far as states are drawn beyond the area
_MOST_REPORT_TOWNS = 1_000
KM_PER_DEG = 111.2  # of latitude

_Ticks = list[tuple[int, str]]


@dataclass(frozen=True, eq=False)
class Backdrop:
    name: str
    canvas: Canvas
    layers: dict[str, str]
    """The data of SVG paths."""
    project: Callable[[Floats], Floats]
    """From lon/lat to the degrees of this view."""
    km_per_deg: float
    """On the ground of the area, on average."""
    towns: RankedTowns
    meridians: _Ticks
    """For a viewer without scripts, which would draw the grid for each zoom."""
    parallels: _Ticks
    drawn: dict[tuple[float, ...], tuple[str, list[int]]] = field(default_factory=dict)
    """The path and the anchor of each beam drawn over it so far, by its az, el and diameter."""

    def locate(self, lon_lat_deg: Floats) -> list[list[int] | None]:
        return self.canvas.list_points(self.project(lon_lat_deg))

    def for_script(self) -> dict[str, Any]:
        units_per_km = abs(self.canvas.units_per_deg[1]) / self.km_per_deg
        return self.canvas.for_script() | {"unitsPerKm": units_per_km}


def draw_backdrops(plan: Plan, most_towns: int | None = _MOST_REPORT_TOWNS) -> list[Backdrop]:
    """In the order of VIEWS, each framed round the area and the plan's beams."""
    ground, borders = _on_ground(plan, most_towns)
    return [ground, _from_satellite(plan, ground.towns, borders)]


def _on_ground(plan: Plan, most_towns: int | None) -> tuple[Backdrop, Geometries]:
    """Equirectangular, true to shape at the area's middle latitude. With its states' borders."""
    scene, slot_deg = plan.scene, plan.satellite.lon_deg
    shapes = {"earth": plan.satellite.ground_above(0), "area": scene.view.ground}
    if scene.view.visible_km2 < scene.area.area_km2:
        shapes["clipped"] = scene.area.geometry
    if narrow := plan.inputs.narrow_area:
        shapes["narrow-area"] = narrow.geometry
    joined = about_meridian(np.array(list(shapes.values())), slot_deg)
    shapes = dict(zip(shapes, joined, strict=True))
    beams = about_meridian(plan.beams.geometry.to_numpy(), slot_deg)
    _, south_deg, _, north_deg = shapes["area"].bounds
    canvas = Canvas.around(shapes["area"], beams, np.cos(np.radians(south_deg + north_deg) / 2))
    window = canvas.box_deg() & shapely.box(slot_deg - 180, -90, slot_deg + 180, 90)
    project, near = partial(geography.unwrap_deg, slot_deg=slot_deg), canvas.box_deg(_NAMED_REACH)
    reach_deg = _STATES_REACH * canvas.side / abs(canvas.units_per_deg[1])
    around = shapes["area"].simplify(reach_deg).buffer(2 * reach_deg, quad_segs=2)
    borders = geography.borders_in_sight(around, plan.satellite)
    layers = _layers(canvas, shapes, geography.land_on_ground(window, slot_deg), borders)
    found = towns()[shapely.intersects_xy(near, project(towns().lon_lat_deg))]
    named = rank_towns(found, most_towns, scene.view.ground)
    ticks = _grid(canvas, window, east_west, north_south)
    return Backdrop("ground", canvas, layers, project, KM_PER_DEG, named, *ticks), borders


def _from_satellite(plan: Plan, named: RankedTowns, borders: Geometries) -> Backdrop:
    shapes = {"earth": plan.satellite.horizon, "area": plan.view.az_el}
    beams = discs_az_el(plan.layout.centres, plan.layout.radius_deg)
    canvas = Canvas.around(shapes["area"], beams)
    window = canvas.box_deg()
    project = plan.satellite.to_view
    land = geography.land_in_view(window, plan.satellite)
    layers = _layers(canvas, shapes, land, shapely.transform(borders, project))
    ticks = _grid(canvas, window, _signed("az"), _signed("el"))
    km_per_deg = float(np.sqrt(plan.view.visible_km2 / plan.view.az_el.area))
    return Backdrop("satellite", canvas, layers, project, km_per_deg, named, *ticks)


def _layers(
    canvas: Canvas, shapes: dict[str, Any], land: Geometries, borders: Geometries
) -> dict[str, str]:
    layers = {name: canvas.path(shape, FINE * canvas.side) for name, shape in shapes.items()}
    layers["states"] = canvas.lines(borders, 2 * FINE * canvas.side)
    boxes = shapely.envelope(land)
    tolerance = np.where(shapely.intersects(boxes, canvas.box_deg(0.5)), FINE, _COARSE)
    tolerance *= canvas.side
    seen = shapely.length(boxes) * abs(canvas.units_per_deg[1]) > 12 * tolerance
    return layers | {"land": "".join(canvas.paths(land[seen], tolerance[seen]))}


def _grid(
    canvas: Canvas, window: shapely.Geometry, *spellers: Callable[[float], str]
) -> tuple[_Ticks, _Ticks]:
    """The lines of each axis, at round numbers of degrees."""
    found = []
    for axis, spell in enumerate(spellers):
        step_deg = round_step(canvas.side / abs(canvas.units_per_deg[axis]) / _GRID_LINES)
        step_deg = min(step_deg, 30)  # which divides 180
        low, high = np.array(window.bounds[axis::2]) / step_deg
        lines_deg = np.arange(np.ceil(low), np.floor(high) + 1) * step_deg
        places = canvas.points(np.column_stack([lines_deg, lines_deg]))[:, axis]
        found.append(list(zip(places.tolist(), map(spell, lines_deg), strict=True)))
    return found[0], found[1]


def _signed(axis: str) -> Callable[[float], str]:
    return lambda angle_deg: f"{axis} {angle_deg:zg}°".replace("-", "−")
