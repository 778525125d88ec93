"""Places that stand for the ground that each beam serves.

Each beam gets its own points, spread over the part of the area within its rim, and keeps those
that it serves. A small island therefore gets as many points as a whole footprint, and beams may
overlap and differ in size.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import shapely

from planner.common.directions import Floats, Ints, rims, to_az_el_deg
from planner.common.polygons import Geometries, polygonal, split_polygons, valid
from planner.earth.area import area_km2
from planner.layout.beams import Layout
from planner.link.downlink import Downlink
from planner.link.scatter import scatter_points
from planner.performance.sampling import ground_per_view
from planner.placing.scene import Scene

_ALL_POINTS = 100_000
_POINTS_PER_BEAM = (128, 1024)
_DISC_POINTS = 24
_POINT_DECIMALS = 9
_ZOOMS = 3
_MOST_PROBES = 20_000


@dataclass(frozen=True, eq=False)
class Scattered:
    """Points over a piece of the view for each of some beams."""

    beams: Ints
    pieces: Geometries
    az_el_deg: Floats
    piece: Ints
    """For each point."""

    @classmethod
    def over(cls, beams: Ints, pieces: Geometries, count: int) -> "Scattered":
        """Rounding keeps a beam's points exactly the same, whatever the other pieces are."""
        az_el_deg, piece = scatter_points(pieces, count)
        return cls(beams, pieces, az_el_deg.round(_POINT_DECIMALS), piece)


def points_per_beam(layout: Layout) -> int:
    """A power of two, so that adding a beam seldom moves the points of the others."""
    return int(
        np.clip(2 ** np.floor(np.log2(_ALL_POINTS / len(layout.centres))), *_POINTS_PER_BEAM)
    )


def area_in_view(scene: Scene) -> shapely.Geometry:
    """The visible service area in az/el, valid and prepared."""
    region = valid(polygonal(scene.view.az_el))
    shapely.prepare(region)
    return region


def scatter_beams(region: shapely.Geometry, layout: Layout, beams: Ints) -> Scattered:
    """Points over the part of an az/el region that each of these beams can reach."""
    around_deg = layout.radius_deg[beams] / np.cos(np.pi / _DISC_POINTS)
    pieces = shapely.polygons(to_az_el_deg(rims(layout.centres[beams], around_deg, _DISC_POINTS)))
    cut = ~shapely.contains_properly(region, pieces)
    # Clipping to a box first is many times faster than an overlay with the whole coast.
    boxes = shapely.bounds(pieces[cut]) + np.array([-1, -1, 1, 1]) * 1e-3
    near = [shapely.clip_by_rect(region, *box) for box in boxes]
    pieces[cut] = shapely.intersection(valid(near), pieces[cut])
    return Scattered.over(beams, pieces, points_per_beam(layout))


def sample_ground(scattered: Scattered, downlink: Downlink) -> pd.DataFrame:
    """The points that their own beam serves, with their ground in `km2`.

    A beam that keeps under half of its points gets new ones, closer about those that it kept.
    """
    count = points_per_beam(downlink.best_server.layout)
    places = _keep_served(scattered, downlink)
    for _ in range(_ZOOMS):
        n_kept = np.bincount(places["beam"], minlength=downlink.n_beams)[scattered.beams]
        few = (n_kept < count / 2) & (shapely.area(scattered.pieces) > 0)
        if not few.any():
            break
        beams = scattered.beams[few]
        pieces = _close_in(beams, scattered.pieces[few], places, downlink, count)
        scattered = Scattered.over(beams, pieces, 2 * count)
        again = _keep_served(scattered, downlink)
        places = pd.concat([places[~places["beam"].isin(again["beam"])], again], ignore_index=True)
    return places


def sample_footprints(beams: Ints, downlink: Downlink) -> pd.DataFrame:
    """The same for these beams' whole footprints, down to the least elevation."""
    satellite = downlink.satellite
    usable = satellite.ground_above(downlink.settings.min_elevation_deg)
    outline_deg = satellite.to_view(shapely.get_coordinates(usable))
    region = shapely.convex_hull(shapely.linestrings(outline_deg))
    shapely.prepare(region)
    return sample_ground(scatter_beams(region, downlink.best_server.layout, beams), downlink)


def ground_covered_fraction(scene: Scene, layout: Layout) -> float:
    """The share of the visible area's ground that lies within some rim."""
    if layout.proof.gaps.is_empty:
        return 1.0
    gaps = scene.satellite.ground_under(valid(scene.target.to_az_el(layout.proof.gaps)))
    missed_km2 = area_km2(polygonal(shapely.intersection(valid(gaps), scene.view.ground)))
    return max(float(1 - missed_km2 / scene.view.visible_km2), 0.0)


def _keep_served(scattered: Scattered, downlink: Downlink) -> pd.DataFrame:
    az_el_deg, piece = scattered.az_el_deg, scattered.piece
    places = downlink.locate(downlink.satellite.to_ground(az_el_deg))
    sq_deg = shapely.area(scattered.pieces)[piece] / np.bincount(piece)[piece]
    places["km2"] = sq_deg * ground_per_view(downlink.satellite, az_el_deg)
    places["az_deg"], places["el_deg"] = az_el_deg.T
    return places[places["served"] & (places["beam"] == scattered.beams[piece])]


def _close_in(
    beams: Ints, pieces: Geometries, places: pd.DataFrame, downlink: Downlink, count: int
) -> Geometries:
    """The part of each piece near what its beam serves. Corners and islands are tried too."""
    parts, piece_of_part = split_polygons(pieces)
    corners_deg, piece_of_corner = shapely.get_coordinates(pieces, return_index=True)
    every = len(corners_deg) // _MOST_PROBES + 1
    inner_deg = shapely.get_coordinates(shapely.point_on_surface(parts))
    probes_deg = np.vstack([corners_deg[::every], inner_deg])
    owner = beams[np.r_[piece_of_corner[::every], piece_of_part]]
    got = downlink.locate(downlink.satellite.to_ground(probes_deg))
    own = (got["within_rim"] & (got["beam"] == owner)).to_numpy()

    kept = places[places["beam"].isin(beams)]
    served_deg = np.vstack([probes_deg[own], kept[["az_deg", "el_deg"]]])
    piece = np.searchsorted(beams, np.concatenate([owner[own], kept["beam"].to_numpy(int)]))
    order = np.argsort(piece, kind="stable")
    served = np.full(len(beams), shapely.MultiPoint(), dtype=object)
    if len(order):
        shapely.multipoints(served_deg[order], indices=piece[order], out=served)
    reach_deg = 2 * np.sqrt(shapely.area(pieces) / count)
    around = shapely.buffer(shapely.convex_hull(served), reach_deg, quad_segs=2)
    return np.array([polygonal(part) for part in shapely.intersection(pieces, around)])
