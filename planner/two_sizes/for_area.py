"""The fewest beams of two sizes, of which the narrow ones cover a given area.

Method: the best few placements of the narrow lattice, each with the best placement of the wide one
over what it leaves.
"""

import numpy as np
import shapely

from planner.common.errors import InputError
from planner.common.polygons import polygonal
from planner.common.progress import announcing_as, track
from planner.common.records import NarrowArea
from planner.common.remarks import Remarks
from planner.common.wording import percent
from planner.earth.area import EDGE_STEP_DEG, area_km2
from planner.layout.lattice import search
from planner.layout.lattice.geometry import Lattice
from planner.layout.lattice.search import Placement
from planner.layout.lattice.tiling import tile, tile_with
from planner.layout.target import Target, grow_target
from planner.layout.two_sets import NARROW, WIDE, TwoSets
from planner.placing.scene import Scene

_ROTATIONS_DEG = np.arange(-30, 30, 1.0)
_PLACEMENTS = 12
_FINALISTS = 3
_COASTLINE_SHARE = 0.001  # two drawings of one coast differ by more than nothing


def locate_narrow_area(
    scene: Scene, area: NarrowArea, pointing_error_deg: float, remarks: Remarks
) -> Target:
    """The part of it that the plan serves, with the pointing margin, in the target's plane."""
    inside = polygonal(area.geometry & scene.view.ground)
    share = float(area_km2(inside) / area_km2(area.geometry))
    served = scene.area.name
    if scene.view.visible_km2 < scene.area.area_km2:
        served = f"the part of {served} that is in view"
    # Where two areas only meet along a border, slivers of one lie in the other.
    if share < _COASTLINE_SHARE and area_km2(inside) < _COASTLINE_SHARE * scene.view.visible_km2:
        raise InputError(
            f"`narrow_area`, {area.name}, lies outside {served}. Choose a part of the service "
            "area, or add this one to it."
        )
    if share < 1 - _COASTLINE_SHARE:
        remarks.warn(
            f"{percent(1 - share, 1)} of the narrow area, {area.name}, lies outside {served}, and "
            "need not be covered."
        )
    az_el = shapely.transform(shapely.segmentize(inside, EDGE_STEP_DEG), scene.satellite.to_view)
    return grow_target(az_el, pointing_error_deg, scene.target.frame)


def cover_area(sets: TwoSets, area: Target, best: bool) -> tuple[Placement, Placement]:
    """The wide and the narrow beams. Unless the `best` is wanted, both lattices stay centred."""
    beam_deg, spacing_deg = float(sets.beam_deg[NARROW]), float(sets.spacing_deg[NARROW])
    narrows = [tile(area, beam_deg, spacing_deg, best=best).placement]
    if best:
        narrows += [
            tile_with(area, each, beam_deg).placement
            for each in search.promising_placements(area, spacing_deg, _ROTATIONS_DEG, _PLACEMENTS)
        ]
        narrows = sorted(
            track(narrows, "Placing the narrow beams"), key=lambda it: _count_quickly(sets, it)
        )
    pairs = []
    for done, narrow in enumerate(narrows[:_FINALISTS]):
        with announcing_as("Placing the wide beams", done, _FINALISTS):
            pairs.append((_cover_rest(sets, narrow, best), narrow))
    return min(pairs, key=lambda pair: (len(pair[WIDE]) + len(pair[NARROW]), len(pair[NARROW])))


def _count_quickly(sets: TwoSets, narrow: Placement) -> int:
    left, spacing_deg = sets.left_on_lattice(narrow), float(sets.spacing_deg[WIDE])
    if left.plane.is_empty:
        return len(narrow)
    with announcing_as("Placing the narrow beams"):
        (wide,) = search.promising_placements(left, spacing_deg, _ROTATIONS_DEG[::2], 1)
    return len(narrow) + len(wide)


def _cover_rest(sets: TwoSets, narrow: Placement, best: bool) -> Placement:
    left, spacing_deg = sets.left_on_lattice(narrow), float(sets.spacing_deg[WIDE])
    if left.plane.is_empty:
        return Placement(Lattice(spacing_deg), np.empty((0, 2), np.int64))
    return tile(left, float(sets.beam_deg[WIDE]), spacing_deg, best=best).placement
