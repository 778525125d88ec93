"""From a target to beams on a lattice: placed, pruned, numbered and proved."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from planner.common.directions import Floats, Frame, Ints, from_az_el, to_az_el_deg
from planner.common.polygons import Geometries
from planner.common.progress import announce
from planner.layout import prune
from planner.layout.beams import Layout, number_in_order, reading_order
from planner.layout.lattice import geometry, search
from planner.layout.lattice.for_places import choose_placements, nudge_lattice, propose_lattices
from planner.layout.lattice.search import Placement, round_centres
from planner.layout.proof import Proof, prove
from planner.layout.quota import Places, Quota
from planner.layout.steady import steady
from planner.layout.target import Target

_CELL_SIDE_POINTS = 8
_DEMAND_GRAIN = 0.25  # in beam radii
_DEMAND_WORK = 8_000_000  # placements tried, times the places that each weighs
_DEMAND_TRIALS = (150, 4000)


@dataclass(frozen=True, eq=False)
class Tiling:
    """Beams from north to south and west to east. It depends on no antenna."""

    target: Target
    beam_deg: float
    placement: Placement
    proof: Proof
    quota: Quota | None = None
    """What it holds, if that need not be the whole target."""
    whole: "Tiling | None" = None
    """With a quota: the tiling of the whole target."""

    def __len__(self) -> int:
        return len(self.placement.indices)

    @property
    def az_el_deg(self) -> Floats:
        return round_centres(self.target.frame, self.placement)

    def layout(self, apertures: int, cells: int) -> Layout:
        count = len(self)
        return Layout(
            kind="lattice",
            az_el_deg=self.az_el_deg,
            beam_deg=np.full(count, self.beam_deg),
            beam_id=np.arange(1, count + 1),
            aperture=self.groups(apertures),
            frequency_cell=self.groups(cells),
            n_apertures=apertures,
            n_cells=cells,
            proof=self.proof,
            n_given_up=len(self.whole) - count if self.whole else 0,
            rotation_deg=self.placement.lattice.rotation_deg,
            cells_az_el=hexagons_az_el(self.target.frame, self.placement),
        )

    def groups(self, count: int) -> Ints:
        """Each beam's aperture or frequency cell, numbered from 1 in order of appearance."""
        return number_in_order(geometry.colours(self.placement.indices, count))


def hexagons_az_el(frame: Frame, placement: Placement) -> Geometries:
    """The cell of each beam."""
    corners = geometry.hexagon()
    sides = np.linspace(corners, np.roll(corners, -1, axis=0), _CELL_SIDE_POINTS, False, axis=1)
    plane_deg = placement.lattice.around_deg(placement.indices, sides.reshape(-1, 2))
    return shapely.polygons(to_az_el_deg(frame.from_equidistant(plane_deg)))


def tile(
    target: Target,
    beam_deg: float,
    spacing_deg: float,
    *,
    best: bool = True,
    coverage: float = 1.0,
    demand: Places | None = None,
    margin_deg: float = 0.0,
    boresight: Floats | None = None,
) -> Tiling:
    """The lattice centred on the target, or the best one found, with no beam to spare.

    `coverage` is a share of the demand if there is one, and otherwise of the target.
    `margin_deg` is as for a `Quota`.
    """
    tiling = tile_with(target, search.centred(target, spacing_deg), beam_deg)
    if best and len(tiling) > 1:
        found = tile_with(target, search.fewest_beams(target, spacing_deg, boresight), beam_deg)
        tiling = min(found, tiling, key=len)
    if demand:
        return _tile_demand(tiling, Quota(target, coverage, demand, margin_deg), demand, best)
    if coverage == 1:
        return tiling
    centres = from_az_el(tiling.az_el_deg)
    keep, proof = prune.worth_keeping(target, centres, beam_deg / 2, tiling.proof, coverage)
    kept = Placement(tiling.placement.lattice, tiling.placement.indices[keep])
    return Tiling(target, beam_deg, kept, proof, Quota(target, coverage), tiling)


def _tile_demand(whole: Tiling, quota: Quota, demand: Places, best: bool) -> Tiling:
    """The whole target's placement is among those tried, so this has no more beams than that."""
    target, radius_deg = whole.target, whole.beam_deg / 2
    lattices = [whole.placement.lattice]
    if best:
        places = quota.sample(_DEMAND_GRAIN * radius_deg)
        trials = int(np.clip(_DEMAND_WORK / len(places.weights), *_DEMAND_TRIALS))
        spacing_deg = whole.placement.lattice.spacing_deg
        lattices += propose_lattices(
            places, target.frame, spacing_deg, radius_deg, quota.spare, trials
        )
    found = choose_placements(lattices, demand, target.frame, radius_deg, quota.spare)
    if not found or len(found[0]) > len(whole):
        found = [whole.placement]
    placement = _steady(found, quota, radius_deg) if best else found[0]
    return replace(_proved(target, placement, whole.beam_deg), quota=quota, whole=whole)


def _steady(placements: list[Placement], quota: Quota, radius_deg: float) -> Placement:
    rng, frame = np.random.default_rng(0), quota.target.frame

    def move(placement: Placement, stride: float) -> Placement:
        lattice = placement.lattice
        reach = max(
            np.hypot(*lattice.points_deg(placement.indices).T).max() / lattice.spacing_deg, 1
        )
        moved = nudge_lattice(lattice, stride * geometry.RADIUS, reach, rng)
        return Placement(moved, placement.indices) if abs(moved.rotation_deg) <= 30 else placement

    return steady(
        placements, lambda it: from_az_el(round_centres(frame, it)), move, quota, radius_deg
    )


def _proved(target: Target, placement: Placement, beam_deg: float) -> Tiling:
    announce("Proving the coverage")
    az_el_deg = round_centres(target.frame, placement)
    order = reading_order(az_el_deg, placement.lattice.spacing_deg)
    proof = prove(target, from_az_el(az_el_deg[order]), np.full(len(order), beam_deg / 2))
    return Tiling(target, beam_deg, Placement(placement.lattice, placement.indices[order]), proof)


def tile_with(target: Target, placement: Placement, beam_deg: float) -> Tiling:
    """The beams of a placement that covers the target, without those that are spare."""
    tiling = _proved(target, placement, beam_deg)
    centres = from_az_el(tiling.az_el_deg)
    keep = prune.indispensable(target, centres, beam_deg / 2, tiling.proof)
    if keep.all():
        return tiling
    kept = Placement(placement.lattice, tiling.placement.indices[keep])
    proof = prove(target, centres[keep], np.full(len(kept.indices), beam_deg / 2))
    return Tiling(target, beam_deg, kept, proof)
