"""Beams while they move, on a sphere whose unit of length is the beam's radius."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from planner.common.caching import cached_property
from planner.common.directions import Bools, Floats, Frame, Ints, chord_length, from_az_el
from planner.layout.beams import round_az_el_deg

_FEW_BEAMS = 400
_LARGEST_PRODUCT = 2_000_000


@dataclass(frozen=True, eq=False)
class Sphere:
    """Directions as points, such that a beam holds what is within a straight distance of 1.

    The z axis is the frame's centre, and a beam's *position* is its x and y. Straight distances
    stand for true angles exactly, so no map distorts them.
    """

    frame: Frame
    beam_radius_deg: float

    @cached_property
    def radius(self) -> float:
        return 1 / float(chord_length(self.beam_radius_deg))

    def length(self, angle_deg: float) -> float:
        return float(chord_length(angle_deg)) * self.radius

    def to_points(self, directions: Floats) -> Floats:
        return self.frame.to_local(directions) * self.radius

    def to_directions(self, points: Floats) -> Floats:
        return self.frame.from_local(points / self.radius)

    def lift(self, positions: Floats) -> Floats:
        """The points above these positions."""
        return np.column_stack([positions, np.sqrt(self.radius**2 - dot(positions, positions))])

    def project(self, vectors: Floats) -> Floats:
        """The points that these vectors aim at."""
        return vectors * (self.radius / np.sqrt(dot(vectors, vectors)))[:, None]


@dataclass(frozen=True, eq=False)
class Arrangement:
    """The arrays have a row for each beam."""

    sphere: Sphere
    positions: Floats
    groups: Ints
    """Numbers from 0, with a column for each grouping: by aperture, and by frequency cell."""
    movable: Bools

    def __len__(self) -> int:
        return len(self.positions)

    @cached_property
    def points(self) -> Floats:
        return self.sphere.lift(self.positions)

    @cached_property
    def tree(self) -> KDTree:
        return KDTree(self.points, balanced_tree=False, compact_nodes=False)

    @property
    def centres(self) -> Floats:
        return self.sphere.to_directions(self.points)

    @property
    def rounded_az_el_deg(self) -> Floats:
        return round_az_el_deg(self.centres)

    @property
    def rounded_centres(self) -> Floats:
        return from_az_el(self.rounded_az_el_deg)

    def find_nearest(self, points: Floats) -> Ints:
        """The nearest beam to each point. A small matrix product is faster than the tree."""
        if len(self) > _FEW_BEAMS or len(self) * len(points) > _LARGEST_PRODUCT:
            return self.tree.query(points)[1]
        return (points @ self.points.T).argmax(axis=1)

    def moved(self, steps: Floats) -> "Arrangement":
        return replace(self, positions=self.positions + steps * self.movable[:, None])

    def only(self, keep: Bools | Ints) -> "Arrangement":
        return Arrangement(self.sphere, self.positions[keep], self.groups[keep], self.movable[keep])

    def without(self, beam: int) -> "Arrangement":
        return self.only(np.arange(len(self)) != beam)

    def with_beam(self, point: Floats, groups: Ints) -> "Arrangement":
        new = Arrangement(self.sphere, point[None, :2], groups[None], np.ones(1, dtype=bool))
        return self.joined(new)

    def joined(self, other: "Arrangement") -> "Arrangement":
        return Arrangement(
            self.sphere,
            np.concatenate([self.positions, other.positions]),
            np.concatenate([self.groups, other.groups]),
            np.concatenate([self.movable, other.movable]),
        )


@dataclass(frozen=True, eq=False)
class Faults:
    """Conditions that are broken or nearly so. Each depends on up to three beams."""

    excess: Floats
    """By how much each is broken, in beam radii; negative where it holds."""
    beams: Ints
    slopes: Floats
    """The gradient of the excess by each of the three beams' points, as (fault, beam, xyz)."""
    places: Floats

    def __add__(self, other: "Faults") -> "Faults":
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return Faults(*(np.concatenate(pair) for pair in pairs))

    def only(self, keep: Bools) -> "Faults":
        return Faults(*(values[keep] for values in vars(self).values()))


def dot(first: Floats, second: Floats) -> Floats:
    return np.einsum("...i,...i->...", first, second)
