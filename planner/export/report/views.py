"""A plan's beams and marks over the two backdrops, as SVG paths."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import compress
from typing import Any

import numpy as np
import shapely

from planner.common.directions import Bools, Floats, Ints, to_az_el_deg
from planner.common.polygons import Geometries
from planner.earth.antimeridian import about_meridian
from planner.earth.footprints import discs_az_el
from planner.export.report.backdrops import FINE, Backdrop
from planner.export.report.drawing import Canvas
from planner.export.report.geography import unwrap_deg
from planner.performance.antennas import crowded_pairs
from planner.plan.result import Plan

_MANY_BEAMS = 1_000  # above which a rim is drawn with fewer sides


@dataclass(frozen=True, eq=False)
class MapView:
    backdrop: Backdrop
    layers: dict[str, str]
    """Path data, empty where the plan has none."""
    beams: list[str]
    anchors: list[list[int]]
    """Where each beam's label goes, and the room there: x, y, width."""
    boresights: list[list[int]]
    sites_box: list[list[int]] | None
    """Two opposite corners of the sites that are drawn."""

    def for_script(self) -> dict[str, Any]:
        found = {"anchors": self.anchors, "boresights": self.boresights, "sitesBox": self.sites_box}
        return self.backdrop.for_script() | found


@dataclass(frozen=True, eq=False)
class _Placed:
    """What one view draws, in its own degrees."""

    shape_beams: Callable[[Bools], Geometries]
    """The footprints of some of the beams."""
    centres_deg: Floats
    boresights_deg: Floats
    gaps: shapely.Geometry


def draw_views(plan: Plan, backdrops: list[Backdrop], sites: dict[str, Floats]) -> list[MapView]:
    crowded = np.concatenate(
        [it.indices[crowded_pairs(it.layout, it.antenna)] for it in plan.antennas]
    )
    return [
        _draw_view(plan, backdrop, place(plan), crowded, sites)
        for backdrop, place in zip(backdrops, (_on_ground, _from_satellite), strict=True)
    ]


def _on_ground(plan: Plan) -> _Placed:
    satellite, slot_deg = plan.satellite, plan.satellite.lon_deg

    return _Placed(
        lambda rows: about_meridian(plan.beams.geometry.to_numpy()[rows], slot_deg),
        unwrap_deg(satellite.to_ground(plan.layout.az_el_deg), slot_deg),
        unwrap_deg(satellite.to_ground(_aim_deg(plan)), slot_deg),
        about_meridian(plan.gaps, slot_deg),
    )


def _from_satellite(plan: Plan) -> _Placed:
    return _Placed(
        lambda rows: discs_az_el(plan.layout.centres[rows], plan.layout.radius_deg[rows]),
        plan.layout.az_el_deg,
        _aim_deg(plan),
        plan.gaps_az_el,
    )


def _draw_view(
    plan: Plan, backdrop: Backdrop, placed: _Placed, crowded: Ints, sites: dict[str, Floats]
) -> MapView:
    canvas = backdrop.canvas
    paths, anchors = _draw_beams(plan, backdrop, placed)
    missing = np.flatnonzero(~plan.beams["meets_targets"]) if "meets_targets" in plan.beams else ()
    ties = ("M{} {}L{} {}".format(*anchors[one][:2], *anchors[other][:2]) for one, other in crowded)
    sites_deg = {name: backdrop.project(points) for name, points in sites.items()}
    layers = {
        "gaps": canvas.path(placed.gaps, FINE * canvas.side),
        "misses": "".join(paths[beam] for beam in missing),
        "crowded": "".join([*(paths[beam] for beam in np.unique(crowded)), *ties]),
        **{name: canvas.dots(points) for name, points in sites_deg.items()},
    }
    boresights = [point for point in canvas.list_points(placed.boresights_deg) if point]
    return MapView(backdrop, layers, paths, anchors, boresights, _enclose(canvas, sites_deg))


def _draw_beams(
    plan: Plan, backdrop: Backdrop, placed: _Placed
) -> tuple[list[str], list[list[int]]]:
    """Each beam's path and anchor. Those that this backdrop has had before are not drawn again."""
    layout, drawn = plan.layout, backdrop.drawn
    keys = list(zip(*layout.az_el_deg.T.tolist(), layout.beam_deg.tolist(), strict=True))
    if (is_new := np.array([key not in drawn for key in keys])).any():
        fineness = 120 if len(keys) > _MANY_BEAMS else 1500
        new = _trace(
            backdrop.canvas, placed.shape_beams(is_new), placed.centres_deg[is_new], fineness
        )
        drawn.update(zip(compress(keys, is_new), new, strict=True))
    return [drawn[key][0] for key in keys], [drawn[key][1] for key in keys]


def _trace(
    canvas: Canvas, beams: Geometries, centres_deg: Floats, fineness: int
) -> Iterator[tuple[str, list[int]]]:
    """A beam whose centre is in space is labelled on its footprint."""
    room = np.sqrt(shapely.area(beams) * abs(canvas.units_per_deg.prod()))
    in_space = np.isnan(centres_deg[:, 0])
    centres_deg[in_space] = shapely.bounds(shapely.point_on_surface(beams[in_space]))[:, :2]
    anchors = np.column_stack([canvas.points(np.nan_to_num(centres_deg)), room.astype(int)])
    return zip(canvas.paths(beams, room / fineness), anchors.tolist(), strict=True)


def _aim_deg(plan: Plan) -> Floats:
    """The az/el of each antenna's boresight, unless it would only hide a lone beam's label."""
    scan_deg = plan.beams["scan_deg"].to_numpy()
    aims = [each.boresight for each in plan.antennas if scan_deg[each.indices].max() > 1e-3]
    return to_az_el_deg(np.reshape(aims, (-1, 3)))


def _enclose(canvas: Canvas, sites_deg: dict[str, Floats]) -> list[list[int]] | None:
    points_deg = np.concatenate([np.empty((0, 2)), *sites_deg.values()])
    points = canvas.points(points_deg[~np.isnan(points_deg).any(axis=1)])
    return [points.min(axis=0).tolist(), points.max(axis=0).tolist()] if len(points) else None
