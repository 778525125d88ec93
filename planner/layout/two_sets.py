"""The geometry of wide and narrow beams that cover one target together."""

from dataclasses import dataclass, replace

import numpy as np
import shapely
from scipy.spatial import KDTree

from planner.common.directions import Bools, Floats, Ints, chord_length, from_az_el
from planner.common.polygons import Geometries, polygonal
from planner.common.progress import announce
from planner.layout.beams import Layout, number_in_order, reading_order, round_az_el_deg
from planner.layout.lattice import geometry
from planner.layout.lattice.exact_count import DISC
from planner.layout.lattice.geometry import Lattice
from planner.layout.lattice.search import Placement, round_centres
from planner.layout.lattice.tiling import hexagons_az_el
from planner.layout.proof import Proof, cut_shares, discs, prove
from planner.layout.prune import indispensable
from planner.layout.target import Target

WIDE, NARROW = 0, 1


@dataclass(frozen=True, eq=False)
class Beams:
    """Beams of either size while a search chooses them. The arrays have a row for each."""

    centres: Floats
    size: Ints
    """WIDE or NARROW."""
    groups: Ints
    """The aperture and the frequency cell within the beam's own set, both counted from 0."""

    def __len__(self) -> int:
        return len(self.size)

    def __add__(self, other: "Beams") -> "Beams":
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return Beams(*(np.concatenate(pair) for pair in pairs))

    def only(self, keep: Bools | Ints) -> "Beams":
        return Beams(self.centres[keep], self.size[keep], self.groups[keep])

    def of_size(self, size: int) -> "Beams":
        return self.only(self.size == size)

    @classmethod
    def of_layout(cls, layout: Layout, size: int) -> "Beams":
        groups = np.column_stack([layout.aperture, layout.frequency_cell]) - 1
        return cls(layout.centres, np.full(len(groups), size), groups)


@dataclass(frozen=True, eq=False)
class TwoSets:
    """A target and the two sizes that are to cover it. Pairs of values are (wide, narrow)."""

    target: Target
    beam_deg: Floats
    spacing_deg: Floats
    """Of each set's lattice."""
    counts: tuple[int, int]
    """The apertures and the frequency cells that each set has."""

    def radii_deg(self, beams: Beams) -> Floats:
        return self.beam_deg[beams.size] / 2

    def place(self, placement: Placement, size: int) -> Beams:
        """Beams on a lattice, with its regular apertures and cells."""
        groups = np.column_stack([geometry.colours(placement.indices, n) for n in self.counts])
        centres = from_az_el(round_centres(self.target.frame, placement))
        return Beams(centres, np.full(len(centres), size), groups)

    def find_on(self, lattice: Lattice, beams: Beams) -> Placement:
        """The reverse of `place`."""
        indices = lattice.to_indices(self.target.frame.to_equidistant_deg(beams.centres))
        return Placement(lattice, np.rint(indices).astype(np.int64))

    def left_by(self, beams: Beams) -> Target:
        """The part of the target that other beams must cover."""
        if not len(beams):
            return self.target
        return prove(self.target, beams.centres, self.radii_deg(beams)).left_of(self.target)

    def left_on_lattice(self, placement: Placement) -> Target:
        """As `left_by`, but many times quicker, and larger by a thousandth of a beam's radius."""
        held = shapely.polygons(placement.lattice.around_deg(placement.indices, DISC))
        return Target(self.target.frame, polygonal(self.target.plane - shapely.union_all(held)))

    def find_owed(self, beams: Beams, area: Target | None = None) -> shapely.Geometry:
        """The gnomonic shape that narrow beams must cover: `area`, and what wide ones leave."""
        left = self.left_by(beams.of_size(WIDE)).gnomonic
        return left | area.gnomonic if area else left

    def find_duties(self, beams: Beams, owed: shapely.Geometry) -> tuple[Floats, Ints]:
        """The corners of each narrow beam's piece of what they owe, and the index of that beam."""
        rows, frame = np.flatnonzero(beams.size == NARROW), self.target.frame
        if owed.is_empty or not len(rows):
            return np.empty((0, 3)), np.empty(0, np.int64)
        shares = cut_shares(owed, frame, beams.centres[rows], self.radii_deg(beams)[rows])
        corners, owner = shapely.get_coordinates(shapely.convex_hull(shares), return_index=True)
        return frame.from_gnomonic(corners), rows[owner]

    def drop_spare_wide(self, beams: Beams) -> Beams:
        """Without the wide beams that the others make spare, by the exact proof."""
        centres, radii_deg = beams.centres, self.radii_deg(beams)
        proof = prove(self.target, centres, radii_deg)
        return beams.only(indispensable(self.target, centres, radii_deg, proof, beams.size == WIDE))

    def measure_feed_spacing(self, beams: Beams, size: int) -> float:
        """The distance between the closest beams of one aperture, over a lattice's; at most 1."""
        own = beams.of_size(size)
        closest = chord_length(reuse_deg := self.spacing_deg[size] * np.sqrt(self.counts[0]))
        for aperture in np.unique(own.groups[:, 0]):
            like = own.centres[own.groups[:, 0] == aperture]
            closest = KDTree(like).query(like, k=[2])[0].min(initial=closest)
        return min(float(np.degrees(2 * np.arcsin(closest / 2)) / reuse_deg), 1.0)

    def lay_out(
        self, beams: Beams, narrow_share: float, lattices: tuple[Lattice, Lattice] | None
    ) -> Layout:
        """The beams numbered and proved. With no `lattices`, the layout is free."""
        announce("Proving the coverage")
        beams = self._number(beams.of_size(WIDE), WIDE) + self._number(
            beams.of_size(NARROW), NARROW
        )
        az_el_deg, is_narrow = round_az_el_deg(beams.centres), beams.size == NARROW
        centres, radii_deg = from_az_el(az_el_deg), self.radii_deg(beams)
        proof, pieces = prove_two_sets(self.target, centres, radii_deg, is_narrow)
        aperture, cell = (beams.groups + 1 + np.outer(is_narrow, self.counts)).T
        layout = Layout(
            kind="lattice" if lattices else "free",
            az_el_deg=az_el_deg,
            beam_deg=2 * radii_deg,
            beam_id=np.arange(1, len(beams) + 1),
            aperture=aperture,
            frequency_cell=cell,
            n_apertures=2 * self.counts[0],
            n_cells=2 * self.counts[1],
            proof=proof,
            is_narrow=is_narrow,
            narrow_share=narrow_share,
        )
        if lattices is None:
            return replace(
                layout,
                feed_spacing=self.measure_feed_spacing(beams, WIDE),
                narrow_feed_spacing=self.measure_feed_spacing(beams, NARROW),
                cells_az_el=np.array([self.target.to_az_el(polygonal(it)) for it in pieces]),
            )
        hexagons = [
            hexagons_az_el(self.target.frame, self.find_on(lattice, beams.of_size(size)))
            for size, lattice in enumerate(lattices)
        ]
        return replace(
            layout,
            rotation_deg=lattices[WIDE].rotation_deg,
            narrow_rotation_deg=lattices[NARROW].rotation_deg,
            cells_az_el=np.concatenate(hexagons),
        )

    def _number(self, beams: Beams, size: int) -> Beams:
        """One set in reading order, with its first beam in the first aperture and cell."""
        beams = beams.only(reading_order(round_az_el_deg(beams.centres), self.spacing_deg[size]))
        # Of four cells, those that share a sub-band or a polarisation must go on sharing it.
        groups = [
            own ^ own[:1] if count == 4 else number_in_order(own) - 1
            for own, count in zip(beams.groups.T, self.counts, strict=True)
        ]
        return replace(beams, groups=np.column_stack(groups))


def prove_two_sets(
    target: Target,
    centres: Floats,
    radius_deg: Floats,
    is_narrow: Bools,
    earlier: Proof | None = None,
) -> tuple[Proof, Geometries]:
    """The proof for all the beams, and the gnomonic piece of the target that each serves.

    A narrow beam is the stronger one, so it serves all that it reaches, even inside a wide beam.
    """
    proof = prove(target, centres, radius_deg, earlier)
    pieces, rest = np.full(len(centres), shapely.Polygon(), dtype=object), target
    for rows in (is_narrow, ~is_narrow):
        if rows.any() and not rest.plane.is_empty:
            own = prove(rest, centres[rows], radius_deg[rows])
            reach = discs(target.frame, centres[rows], radius_deg[rows])
            pieces[rows], rest = shapely.intersection(own.shares, reach), own.left_of(target)
    served_sq_deg = target.solid_angle_sq_deg(pieces)
    served = proof.coverage_fraction * served_sq_deg / max(served_sq_deg.sum(), 1e-300)
    return replace(proof, served=served), pieces
