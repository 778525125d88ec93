"""Text inside beams, where it fits."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree

from planner.directions import Floats, Ints
from planner.export.maps.frames import MapFrame
from planner.polygons import Geometries

LEAST_PT, MOST_PT = 4.5, 10.0
LETTER_EMS = 0.64  # the width of a digit


@dataclass(frozen=True, eq=False)
class Spots:
    """The beams whose labels fit, and where and how large each is."""

    beams: Ints
    points: Floats
    size_pt: Floats
    room_pt: Floats
    """The radius of the free circle about each point."""


def spots_for(
    frame: MapFrame, placed: Geometries, texts: Sequence[str], most_share: float = 0.7
) -> Spots:
    """No label leaves its shape, takes more than this share of its width, or touches another."""
    reach_ems = np.hypot(LETTER_EMS * np.array([len(text) for text in texts]), 0.8) / 2
    roomy = shapely.area(placed) > np.pi * (LEAST_PT * reach_ems * frame.per_pt) ** 2
    beams = np.flatnonzero(roomy)
    middles = shapely.centroid(placed[beams])
    room_pt = shapely.distance(middles, shapely.boundary(placed[beams])) / frame.per_pt
    size_pt = most_share * room_pt / reach_ems[beams]
    fits = (size_pt >= LEAST_PT) & shapely.contains(placed[beams], middles)
    if not fits.any() or fits.sum() < 0.2 * len(placed) > 20:  # a few strays in a crowd
        return Spots(beams[:0], np.empty((0, 2)), np.empty(0), np.empty(0))
    beams, points, room_pt = beams[fits], shapely.get_coordinates(middles[fits]), room_pt[fits]
    size_pt = size_pt[fits].clip(max=min(np.quantile(size_pt[fits], 0.25), MOST_PT))
    keep = _apart(points / frame.per_pt, size_pt * reach_ems[beams], np.argsort(room_pt))
    return Spots(beams[keep], points[keep], size_pt[keep].round(1), room_pt[keep])


def _apart(points_pt: Floats, reach_pt: Floats, order: Ints) -> Ints:
    """Taken in this order, the labels that touch none taken before."""
    near = KDTree(points_pt).query_ball_point(points_pt, reach_pt + reach_pt.max())
    taken = np.zeros(len(points_pt), bool)
    for label in order:
        others = np.array(near[label])[taken[near[label]]]
        apart_pt = np.hypot(*(points_pt[others] - points_pt[label]).T)
        taken[label] = (apart_pt >= reach_pt[others] + reach_pt[label]).all()
    return np.flatnonzero(taken)
