"""A set of beams, whether from a search or from a user's list."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from planner.common.caching import cached_property
from planner.common.directions import Bools, Floats, Ints, from_az_el, to_az_el_deg
from planner.common.polygons import Geometries
from planner.layout.proof import Proof

EVEN_SHARE = 0.5  # of the band for the narrow set, unless a demand or the user says otherwise
CENTRE_DECIMALS = 6  # centres are rounded as they are written, before anything is computed


@dataclass(frozen=True, eq=False)
class Layout:
    """The arrays have a row for each beam. Apertures and frequency cells count from 1.

    With two sizes, each set has half of the apertures, and the narrow set has the later half. So
    it is with the frequency cells, unless both sets use the same ones.
    """

    kind: Literal["lattice", "free", "list"]
    az_el_deg: Floats
    beam_deg: Floats
    beam_id: Ints
    aperture: Ints
    frequency_cell: Ints
    n_apertures: int
    n_cells: int
    """How many there are to choose from. A small layout does not use them all."""
    proof: Proof
    names: tuple[str, ...] = ()
    """Empty where no beam has one."""
    power_w: Floats | None = None
    """Only if a list gives powers."""
    n_given_up: int = 0
    """Beams saved by covering less than the whole target."""
    feed_spacing: float = 1.0
    """The distance between the closest beams of one aperture, as a share of a lattice's.
    With two sizes, this and `rotation_deg` are the wide set's."""
    rotation_deg: float | None = None
    """Of a lattice's rows."""
    cells_az_el: Geometries | None = None
    """The piece of the view that belongs to each beam, if a search made the layout."""
    lattice: "Layout | None" = None
    """The layout to compare with. For a free layout, it is the lattice that it started from.
    For two sizes, it is the best lattice of one size with as many beams."""
    is_narrow: Bools | None = None
    """Which beams are of the narrow set. None for one size."""
    narrow_share: float | None = None
    """The narrow set's share of the band. None for one size, and where a list gives both sets the
    same frequency cells, so that they interfere."""
    narrow_feed_spacing: float = 1.0
    narrow_rotation_deg: float | None = None

    @cached_property
    def centres(self) -> Floats:
        return from_az_el(self.az_el_deg)

    @property
    def radius_deg(self) -> Floats:
        return self.beam_deg / 2

    @property
    def sets(self) -> tuple["BeamSet", ...]:
        """Each set that has beams, the wide one first. One size makes one set, which is wide."""
        return self._two_sets or (BeamSet("wide", np.arange(len(self.beam_id)), self),)

    @cached_property
    def _two_sets(self) -> tuple["BeamSet", ...]:
        if self.is_narrow is None:
            return ()
        wide, narrow = np.flatnonzero(~self.is_narrow), np.flatnonzero(self.is_narrow)
        sets = (
            BeamSet("wide", wide, self._alone(wide, self.feed_spacing, self.rotation_deg)),
            BeamSet(
                "narrow",
                narrow,
                self._alone(narrow, self.narrow_feed_spacing, self.narrow_rotation_deg),
            ),
        )
        return tuple(each for each in sets if len(each.indices))

    def _alone(self, rows: Ints, feed_spacing: float, rotation_deg: float | None) -> "Layout":
        n_apertures = self.n_apertures // 2
        n_cells = self.n_cells if self.narrow_share is None else self.n_cells // 2
        proof = self.proof
        return Layout(
            kind=self.kind,
            az_el_deg=self.az_el_deg[rows],
            beam_deg=self.beam_deg[rows],
            beam_id=self.beam_id[rows],
            aperture=(self.aperture[rows] - 1) % n_apertures + 1,
            frequency_cell=(self.frequency_cell[rows] - 1) % n_cells + 1,
            n_apertures=n_apertures,
            n_cells=n_cells,
            proof=replace(
                proof, shares=proof.shares[rows], served=proof.served[rows], cells=proof.cells[rows]
            ),
            names=tuple(self.names[row] for row in rows) if self.names else (),
            power_w=None if self.power_w is None else self.power_w[rows],
            feed_spacing=feed_spacing,
            rotation_deg=rotation_deg,
            cells_az_el=None if self.cells_az_el is None else self.cells_az_el[rows],
        )


@dataclass(frozen=True, eq=False)
class BeamSet:
    """The beams that one antenna makes."""

    name: Literal["wide", "narrow"]
    indices: Ints
    """Their rows in the whole layout."""
    layout: Layout
    """These beams alone, with apertures and frequency cells counted from 1. Its proof is their
    part of the whole layout's."""


def round_az_el_deg(centres: Floats) -> Floats:
    """The az and el of these directions as they are written, with no negative zero."""
    return to_az_el_deg(centres).round(CENTRE_DECIMALS) + 0.0


def reading_order(az_el_deg: Floats, spacing_deg: float) -> Ints:
    """Bands under half a spacing high from the north, each from the west."""
    az_deg, el_deg = az_el_deg.T
    band, top_deg = np.empty(len(el_deg)), np.inf
    for beam in np.argsort(-el_deg, kind="stable"):
        if el_deg[beam] < top_deg - 0.45 * spacing_deg:
            top_deg = el_deg[beam]
        band[beam] = -top_deg
    return np.lexsort((az_deg, band))


def number_in_order(groups: Ints) -> Ints:
    """The same groups, numbered from 1 in order of appearance."""
    _, first, which = np.unique(groups, return_index=True, return_inverse=True)
    return first.argsort().argsort()[which] + 1
