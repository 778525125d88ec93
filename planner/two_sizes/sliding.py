"""Sliding the narrow beams off their lattice, to where they serve more.

Method: annealing, one frequency cell at a time. The beams of a cell lie far apart, so each can take
the best of some random moves at once. After each sweep, beams may also jump to unserved demand. A
beam that covers what no wide beam does keeps all the corners of that piece within its rim.
"""

from dataclasses import replace

import numpy as np
import shapely
from scipy.spatial import KDTree

from planner.common.directions import (
    Bools,
    Floats,
    Ints,
    angle_deg,
    chord_length,
    east_and_north,
    from_az_el,
)
from planner.common.progress import track
from planner.layout.beams import CENTRE_DECIMALS, round_az_el_deg
from planner.layout.two_sets import NARROW, Beams
from planner.two_sizes.choice import Goal, choose_narrow
from planner.two_sizes.model import Model
from planner.two_sizes.service import Service

_MOVES = 20  # that each beam weighs in a sweep
_STRIDES = (0.02, 0.8)  # the shortest and the longest, in beam radii
_REGROUPED = 0.2  # the share of moves that also change the aperture and the cell
_HEAT = (0.06, 0.002)  # at first and at last, in Mbit/s for each MHz of a beam
_JUMPS = 2  # places that are offered in a sweep, for each narrow beam
_LEAST_APART = 0.4  # of the lattice's spacing, for any two narrow beams
_ROUNDING_DEG = 2 * 10.0**-CENTRE_DECIMALS


class Slider:
    """`owed` is the gnomonic shape that the narrow beams cover now, and must go on covering."""

    def __init__(self, model: Model, goal: Goal, owed: shapely.Geometry) -> None:
        self._model, self._goal, self._owed, self._sets = model, goal, owed, model.sets
        self._rng = np.random.default_rng(0)
        spacing_deg = self._sets.spacing_deg[NARROW]
        like_deg = model.settings.min_spacing * spacing_deg * np.sqrt(self._sets.counts)
        self._like_chords = chord_length(like_deg + _ROUNDING_DEG)
        self._least_chord = float(chord_length(_LEAST_APART * spacing_deg))
        self._radius_deg = self._sets.beam_deg[NARROW] / 2

    def slide(self, beams: Beams, sweeps: int) -> Beams:
        """The best beams that were met on the way. The wide ones stay."""
        model = self._model.fitted_to(beams, self._model.settings.min_spacing)
        duties = self._sets.find_duties(beams, self._owed)
        best = now = self._jump(Service(model, beams), duties[1])
        for heat in track(np.geomspace(*_HEAT, sweeps), "Sliding the narrow beams"):
            beams = now.lit_beams
            model, duties = model.aimed_at(beams), self._sets.find_duties(beams, self._owed)
            for cell in range(self._sets.counts[1]):
                beams = self._move(model, beams, cell, duties, heat)
            now = self._jump(Service(model, beams), duties[1])
            best = max(best, now, key=self._goal.rank)
        return best.lit_beams

    def _move(
        self, model: Model, beams: Beams, cell: int, duties: tuple[Floats, Ints], heat: float
    ) -> Beams:
        """Each beam of this cell takes a good move, or stays."""
        rng, moving = self._rng, (beams.size == NARROW) & (beams.groups[:, 1] == cell)
        parent = np.flatnonzero(moving).repeat(_MOVES)
        strides = np.exp(rng.uniform(np.log(_STRIDES[0]), np.log(_STRIDES[1]), len(parent)))
        offers = self._draw(beams.centres[parent], strides)
        stays = rng.random((len(parent), 1)) > _REGROUPED
        offers = replace(offers, groups=np.where(stays, beams.groups[parent], offers.groups))
        offer, other = self._find_clashes(offers, beams)
        allowed = self._keep_duties(offers, parent, duties)
        allowed[offer[other != parent[offer]]] = False
        if not allowed.any():
            return beams

        both = beams + offers.only(allowed)
        parent = np.append(np.arange(len(beams)), parent[allowed])
        gains = Service(model, both, ~moving[parent], parent).find_gains()[0]
        gains += heat * model.bandwidth_mhz[NARROW] * rng.gumbel(size=len(both))
        order = np.lexsort((-gains, parent))
        chosen = np.where(
            moving, order[np.diff(parent[order], prepend=-1) > 0], parent[: len(beams)]
        )
        # Two beams that both moved may now clash, and then they stay.
        first, second = self._find_clashes(both.only(chosen), both.only(chosen))
        chosen[first[first != second]] = first[first != second]
        return both.only(chosen)

    def _jump(self, service: Service, owing: Ints) -> Service:
        """Offer new beams where demand is unserved, and choose among the old and the new."""
        model, beams, unserved_mbps = service.model, service.beams, service.unserved_mbps
        kept = np.isin(np.arange(len(beams)), owing)
        if unserved_mbps.sum() > 0:
            count = _JUMPS * max(int(np.count_nonzero(beams.size == NARROW)), 20)
            places = self._rng.choice(
                len(unserved_mbps), count, p=unserved_mbps / unserved_mbps.sum()
            )
            offers = self._draw(model.demand.directions[places], np.sqrt(self._rng.random(count)))
            offers = offers.only(~np.isin(np.arange(count), self._find_clashes(offers, beams)[0]))
            first, second = self._find_clashes(offers, offers)
            offers = offers.only(~np.isin(np.arange(len(offers)), first[first > second]))
            lit = np.arange(len(beams) + len(offers)) < len(beams)
            service, kept = Service(model, beams + offers, lit), np.pad(kept, (0, len(offers)))
        choose_narrow(service, self._goal, kept, rounds=1)
        return service

    def _draw(self, around: Floats, radii: Floats) -> Beams:
        """Narrow beams so many radii from these directions, in random groups."""
        rng, counts, (east, north) = self._rng, self._sets.counts, east_and_north(around)
        turn_rad = rng.uniform(0, 2 * np.pi, (len(around), 1))
        across = np.cos(turn_rad) * east + np.sin(turn_rad) * north
        moved = around + across * np.radians(radii * self._radius_deg)[:, None]
        centres = from_az_el(round_az_el_deg(moved / np.linalg.norm(moved, axis=1, keepdims=True)))
        groups = rng.integers(0, counts, (len(around), 2))
        if counts[0] == counts[1]:
            groups[:, 0] = groups[:, 1]
        return Beams(centres, np.full(len(around), NARROW), groups)

    def _find_clashes(self, offers: Beams, beams: Beams) -> tuple[Ints, Ints]:
        """The pairs of narrow beams, one from each of these, that are too close."""
        near = KDTree(offers.centres).sparse_distance_matrix(
            KDTree(beams.centres), self._like_chords.max(), output_type="ndarray"
        )
        offer, beam = near["i"], near["j"]
        least = ((offers.groups[offer] == beams.groups[beam]) * self._like_chords).max(axis=1)
        clash = near["v"] < np.maximum(least, self._least_chord)
        clash &= (offers.size[offer] == NARROW) & (beams.size[beam] == NARROW)
        return offer[clash], beam[clash]

    def _keep_duties(self, offers: Beams, parent: Ints, duties: tuple[Floats, Ints]) -> Bools:
        """Which offers hold all that their beam owes. A beam's offers follow one another."""
        moves = np.isin(duties[1], parent)
        corners, owner = duties[0][moves], duties[1][moves]
        rows = np.searchsorted(parent, owner)[:, None] + np.arange(_MOVES)
        is_lost = angle_deg(offers.centres[rows], corners[:, None]) > self._radius_deg
        return ~np.isin(np.arange(len(offers)), rows[is_lost])
