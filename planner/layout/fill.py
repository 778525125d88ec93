"""The fewest beams that close the gaps of a layout, whose own beams stay where they are.

Method: gaps that one beam could join are filled together. The candidates are one beam in their
middle, the lattice of the beams around them carried on, the best lattice of their own, and a free
search from the best of these. Beams whose feeds fit win over slightly fewer whose feeds do not.
Each is checked by the exact proof, but it is not a proof of the fewest.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from planner.common.caching import cached_property
from planner.common.directions import Floats, Ints, angle_deg, chord_length, from_az_el
from planner.common.polygons import split_polygons
from planner.common.progress import announcing_as
from planner.layout.beams import reading_order, round_az_el_deg
from planner.layout.free.arrangement import Arrangement, Sphere
from planner.layout.free.gaps import AreaToCover
from planner.layout.free.search import Search
from planner.layout.free.spacing import Spacing
from planner.layout.free.thinning import MOST_MOVING
from planner.layout.lattice.exact_count import BeamFinder
from planner.layout.lattice.geometry import fit_lattice
from planner.layout.lattice.tiling import tile
from planner.layout.proof import covers, prove
from planner.layout.reuse import UNASSIGNED, assign_groups
from planner.layout.target import Target, enclosing_centre

_STEPS, _STEPS_PER_BEAM = 1200, 120
_AROUND = 8  # beams within so many radii of a gap matter to it
_HAIR = 1e-3  # in radii: a gap is drawn a little too large
_LEAST_FEED_SPACING = 0.85  # that is taken over from the beams, as a share of a lattice's
_NO_ROOM = 0.01
_FEED_ALLOWANCE = 0.996  # a lattice's own true spacing is this short at the Earth's edge


@dataclass(frozen=True, eq=False)
class Stock:
    """The beams of one antenna, and the size of those that may join them."""

    centres: Floats
    radius_deg: Floats
    aperture: Ints
    n_apertures: int
    beam_deg: float
    spacing_deg: float
    """Of a lattice of such beams."""

    def joined(self, centres: Floats) -> "Stock":
        """With new beams, each in the aperture in which it has most room."""
        given = np.append(self.aperture, np.full(len(centres), UNASSIGNED))
        radius_deg = np.append(self.radius_deg, np.full(len(centres), self.beam_deg / 2))
        centres = np.concatenate([self.centres, centres])
        aperture = assign_groups(centres, radius_deg, given, self.n_apertures)
        return replace(self, centres=centres, radius_deg=radius_deg, aperture=aperture)

    def near(self, directions: Floats) -> "Stock":
        reach = chord_length(_AROUND * np.maximum(self.radius_deg, self.beam_deg / 2))
        rows = KDTree(directions).query(self.centres)[0] < reach
        return replace(
            self,
            centres=self.centres[rows],
            radius_deg=self.radius_deg[rows],
            aperture=self.aperture[rows],
        )

    @cached_property
    def room(self) -> Floats:
        """From each beam to the nearest of its aperture, as a share of what their feeds need."""
        room = np.full(len(self.centres), np.inf)
        needed_per_deg = np.sqrt(self.n_apertures) * self.spacing_deg / self.beam_deg
        for aperture in np.unique(self.aperture):
            if len(rows := np.flatnonzero(self.aperture == aperture)) > 1:
                other = rows[KDTree(self.centres[rows]).query(self.centres[rows], k=[2])[1][:, 0]]
                needed_deg = needed_per_deg * (self.radius_deg[rows] + self.radius_deg[other])
                room[rows] = angle_deg(self.centres[rows], self.centres[other]) / needed_deg
        return room


def fill_gaps(target: Target, stocks: list[Stock]) -> list[Floats]:
    """For each antenna, the az and el of the beams that it gains, in reading order."""
    centres, radius_deg = _gather(stocks)
    gaps = prove(target, centres, radius_deg).seamless_gaps
    clusters = _cluster(gaps, np.radians(max(each.beam_deg for each in stocks)))
    rooms = [np.clip(each.room.min(initial=1), _LEAST_FEED_SPACING, 1) for each in stocks]
    grown = list(stocks)
    for done, gap in enumerate(clusters):
        with announcing_as("Filling the gaps", done, len(clusters)):
            fillers = [_Filler(target.part(gap), gap, grown, *each) for each in enumerate(rooms)]
            fillers.sort(key=_Filler.distance)
            best = min((each.fill() for each in fillers), key=lambda found: found.cost)
        grown[best.stock] = grown[best.stock].joined(best.centres)
    added = [
        round_az_el_deg(new.centres[len(old.centres) :])
        for new, old in zip(grown, stocks, strict=True)
    ]
    return [it[reading_order(it, old.spacing_deg)] for it, old in zip(added, stocks, strict=True)]


def _gather(stocks: list[Stock]) -> tuple[Floats, Floats]:
    return (
        np.concatenate([each.centres for each in stocks]),
        np.concatenate([each.radius_deg for each in stocks]),
    )


def _cluster(gaps: shapely.Geometry, reach_rad: float) -> list[shapely.Geometry]:
    parts, _ = split_polygons(gaps)
    if not len(parts):
        return []
    first, second = shapely.STRtree(parts).query(parts, "dwithin", distance=reach_rad)
    count, labels = connected_components(coo_array((np.ones(len(first)), (first, second))))
    return [shapely.multipolygons(parts[labels == label]) for label in range(count)]


@dataclass(frozen=True, eq=False)
class _Filling:
    stock: int
    centres: Floats
    cost: float
    """The number of beams, and more if their feeds do not fit."""


class _Filler:
    """Fills one cluster of gaps from one antenna. Its beams need `room`, as `Stock` has it."""

    def __init__(
        self, gap: Target, gnomonic: shapely.Geometry, stocks: list[Stock], index: int, room: float
    ) -> None:
        self._gap, self._gnomonic, self._index, self._room = gap, gnomonic, index, room
        self._outline = gap.frame.from_gnomonic(shapely.get_coordinates(gap.gnomonic))
        near = [each.near(self._outline) for each in stocks]
        self._own, self._around = near[index], _gather(near)
        self._is_alike = np.isclose(self._own.radius_deg, self._own.beam_deg / 2, rtol=0.01)

    def distance(self) -> float:
        """From the middle of the gaps to this antenna's nearest beam."""
        return float(angle_deg(self._own.centres, self._middle).min(initial=180))

    def fill(self) -> _Filling:
        best = self._weigh(self._middle[None])
        if best.cost > 1:
            best = self._cheapest(best, self._on_lattices())
        if 1 < best.cost < MOST_MOVING:
            best = self._cheapest(best, self._loosen(best.centres, self._room))
        if 1 < len(best.centres) < best.cost < MOST_MOVING:  # the feeds overlap in any case
            best = self._cheapest(best, self._loosen(best.centres, _NO_ROOM))
        return best

    def _cheapest(self, best: _Filling, others: Iterator[Floats]) -> _Filling:
        return min([best, *map(self._weigh, others)], key=lambda each: each.cost)

    @cached_property
    def _middle(self) -> Floats:
        return enclosing_centre(self._outline)

    def _weigh(self, centres: Floats) -> _Filling:
        centres = from_az_el(round_az_el_deg(centres))
        everyone = np.concatenate([self._around[0], centres])
        radii_deg = np.append(self._around[1], np.full(len(centres), self._own.beam_deg / 2))
        if not (len(centres) and covers(self._gnomonic, self._gap.frame, everyone, radii_deg)):
            return _Filling(self._index, centres, np.inf)
        fit = self._own.joined(centres).room[-len(centres) :].min() >= _FEED_ALLOWANCE * self._room
        return _Filling(self._index, centres, len(centres) if fit else 1.25 * len(centres) + 1)

    def _on_lattices(self) -> Iterator[Floats]:
        gap, own, frame = self._gap, self._own, self._gap.frame
        inner = shapely.buffer(gap.plane, -_HAIR * own.beam_deg / 2)
        if self._is_alike.sum() > 1 and not inner.is_empty:
            alike_deg = frame.to_equidistant_deg(own.centres[self._is_alike])
            lattice, taken = fit_lattice(alike_deg)
            if 0.8 < lattice.spacing_deg / own.spacing_deg < 1.001:
                needed = BeamFinder(inner, lattice.spacing_deg).needed(lattice, taken)
                is_new = KDTree(taken).query(needed)[0] > 0
                yield frame.from_equidistant(lattice.points_deg(needed[is_new]))
        yield from_az_el(tile(gap, own.beam_deg, own.spacing_deg).az_el_deg)

    def _loosen(self, centres: Floats, room: float) -> Iterator[Floats]:
        """The same beams moved until they have this room, and ever fewer."""
        own = self._own.joined(centres)
        sphere = Sphere(self._gap.frame, own.beam_deg / 2)
        movable = np.arange(len(own.centres)) >= len(self._own.centres)
        beams = Arrangement(
            sphere, sphere.to_points(own.centres)[:, :2], own.aperture[:, None] - 1, movable
        ).only(own.radius_deg >= own.beam_deg / 2)
        least_deg = room * 0.998 * np.sqrt(own.n_apertures) * own.spacing_deg
        spacing = Spacing((own.n_apertures,), np.array([sphere.length(least_deg)]))
        search = Search(
            beams, AreaToCover(self._gnomonic, sphere), spacing, np.random.default_rng(0)
        )
        refitted = search.refit(beams, spacing)
        search.run(min(_STEPS_PER_BEAM * len(centres), _STEPS))
        for each in filter(None, [refitted, *search.found[1:][-3:]]):
            yield each.centres[each.movable]
