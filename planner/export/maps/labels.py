"""Numbers inside beams, where they fit.

They are drawn as one collection of outlines: hundreds of matplotlib's Texts would take seconds.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.font_manager import FontProperties
from matplotlib.patches import BoxStyle
from matplotlib.path import Path
from matplotlib.textpath import TextPath
from matplotlib.transforms import IdentityTransform
from scipy.spatial import KDTree

from planner.common.directions import Bools, Floats, Ints
from planner.common.polygons import Geometries, valid
from planner.export.maps.backdrop import Z_LABELS
from planner.export.maps.saving import FONT
from planner.export.maps.subject import PlanSheet

_LEAST_PT, _MOST_PT = 4.5, 10.0
_AMPLE_PT = 60  # with this much room, a label leaves the middle of its beam in view,
_SPARSE = 0.2  # if the area is under this share of the footprints, and may well lie there
_CROWD = 100  # among more beams, a few labels here and there would only distract
_PILE = 12  # so many like beams in one place cannot be told apart by a label
_LETTER_EMS = 0.64  # the width of a digit
_DIGIT_EMS = 0.73  # and its height


@dataclass(frozen=True, eq=False)
class Spots:
    """The beams whose labels fit, and where and how large each is."""

    beams: Ints
    points: Floats
    size_pt: Floats
    room_pt: Floats
    """The radius of the free circle about each point."""
    width_ems: Floats | float = 2.0

    def boxes(self, per_pt: float) -> Geometries:
        """What the labels cover, in the panel's coordinates."""
        half = np.c_[self.size_pt * self.width_ems, self.size_pt * 0.84] * per_pt / 2
        return shapely.box(*(self.points - half).T, *(self.points + half).T)


def spots_for(
    sheet: PlanSheet, placed: Geometries, texts: Sequence[str], most_share: float
) -> Spots:
    """No label leaves its shape, takes more than this share of its width, or touches another."""
    width_ems = _LETTER_EMS * np.array([len(text) for text in texts])
    reach_ems = np.hypot(width_ems, 0.8) / 2
    frame, plan = sheet.frame, sheet.subject.plan
    roomy = shapely.area(placed) > np.pi * (_LEAST_PT * reach_ems * frame.per_pt) ** 2
    beams = np.flatnonzero(roomy)
    beams = beams[~_buried(placed[beams])]
    middles, room = _middles(valid(placed), plan.layout.beam_deg, beams)
    room_pt = room / frame.per_pt
    size_pt = most_share * room_pt / reach_ems[beams]
    fits = size_pt >= _LEAST_PT
    for each in plan.layout.sets:  # the labels of a set have one size, and it has many or none
        own = fits & np.isin(beams, each.indices)
        if len(each.indices) > _CROWD and own.sum() < len(each.indices) / 4:
            fits &= ~own
        elif own.any():
            size_pt[own] = size_pt[own].clip(max=min(np.quantile(size_pt[own], 0.25), _MOST_PT))
    if not fits.any():
        return Spots(beams[:0], np.empty((0, 2)), np.empty(0), np.empty(0))
    beams, points = beams[fits], shapely.get_coordinates(middles[fits])
    room_pt, size_pt = room_pt[fits], size_pt[fits]
    if plan.view.visible_km2 < _SPARSE * plan.beams["footprint_km2"].sum():
        points[:, 1] += np.where(room_pt > _AMPLE_PT, 0.5 * room_pt * frame.per_pt, 0)
    keep = _apart(points / frame.per_pt, size_pt * reach_ems[beams], np.argsort(room_pt))
    return Spots(
        beams[keep], points[keep], size_pt[keep].round(1), room_pt[keep], width_ems[beams[keep]]
    )


def write_labels(axes: Axes, spots: Spots, texts: Sequence[str], ink: Any, backing: Any) -> None:
    """`texts` has one for every beam; the colours are one for all, or one for each spot."""
    if not len(spots.beams):
        return
    words, backings = zip(*(_word(texts[beam]) for beam in spots.beams), strict=True)
    for paths, colours, name in ((backings, backing, "backings"), (words, ink, "labels")):
        labels = PathCollection(
            paths, spots.size_pt**2, offsets=spots.points, offset_transform=axes.transData
        )
        labels.set(transform=IdentityTransform(), facecolor=colours, linewidth=0, snap=False)
        labels.set(zorder=Z_LABELS, label=name)
        axes.add_collection(labels, autolim=False)


def _word(text: str) -> tuple[Path, Path]:
    """The outline of the text about the origin, in ems, and of a plate behind it."""
    letters, widths = zip(*map(_letter, text), strict=True)
    lefts = np.cumsum(widths) - widths - sum(widths) / 2
    points = [it.vertices + (x, -_DIGIT_EMS / 2) for it, x in zip(letters, lefts, strict=True)]
    outline = Path(np.concatenate(points), np.concatenate([it.codes for it in letters]))
    return outline, _plate(sum(widths))


@cache
def _letter(letter: str) -> tuple[Path, float]:
    """Its outline and its width, in ems. Labels are numbers, so their letters need no kerning."""
    font = FontProperties(family=[FONT], size=1)
    own, bar, both = (TextPath((0, 0), text, prop=font) for text in (letter, "|", f"{letter}|"))
    return Path(own.vertices, own.codes), float(both.vertices[len(own), 0] - bar.vertices[0, 0])


@cache
def _plate(width: float) -> Path:
    return BoxStyle.Round(pad=0.14, rounding_size=0.3)(-width / 2, -0.42, width, 0.84, 1)


def _buried(shapes: Geometries) -> Bools:
    """Whether each lies in a pile of shapes of about its own size."""
    sizes = np.sqrt(shapely.area(shapes))
    points = np.column_stack([shapely.get_coordinates(shapely.centroid(shapes)), sizes])
    return KDTree(points).query(points, k=[_PILE])[0][:, 0] < sizes / 2


def _middles(shapes: Geometries, beam_deg: Floats, beams: Ints) -> tuple[Geometries, Floats]:
    """A point well inside each of these beams and off any much smaller one, and its room."""
    own = shapes[beams]
    middles = shapely.centroid(own)
    room = shapely.distance(middles, shapely.boundary(own)) * shapely.contains(own, middles)
    large, small = shapely.STRtree(shapes).query(middles, "dwithin", 0.75 * room)
    under = beam_deg[small] < 0.75 * beam_deg[beams[large]]
    for row in np.unique(large[under]):
        smaller = shapes[beam_deg < 0.75 * beam_deg[beams[row]]]
        free = own[row] - shapely.union_all(smaller[shapely.intersects(own[row], smaller)])
        if free.is_empty:
            room[row] = 0
        else:
            radius = shapely.maximum_inscribed_circle(free, np.sqrt(shapely.area(own[row])) / 40)
            middles[row], room[row] = shapely.get_point(radius, 0), radius.length
    return middles, room


def _apart(points_pt: Floats, reach_pt: Floats, order: Ints) -> Ints:
    """Taken in this order, the labels that touch none taken before."""
    near = KDTree(points_pt).query_ball_point(points_pt, reach_pt + reach_pt.max())
    taken = np.zeros(len(points_pt), bool)
    for label in order:
        others = np.array(near[label])[taken[near[label]]]
        apart_pt = np.hypot(*(points_pt[others] - points_pt[label]).T)
        taken[label] = (apart_pt >= reach_pt[others] + reach_pt[label]).all()
    return np.flatnonzero(taken)
