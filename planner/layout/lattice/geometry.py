"""The hexagonal lattice of beam centres, and the parts into which its discs cut the plane.

Where discs of the lattice's own radius meet three at a point, every point lies in one disc only
(that beam's *core*, a six-pointed star) or in the *lens* that two neighbours share.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from planner.common.directions import Floats, Ints

ROW_HEIGHT = np.sqrt(3) / 2  # in spacings
RADIUS = 1 / np.sqrt(3)  # of the discs and of the hexagonal cells, in spacings
NEIGHBOURS = np.array([(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)])


@dataclass(frozen=True)
class Lattice:
    """Point (i, j) lies i spacings along a row and j along the line at 60° to it.

    *Aligned* coordinates are those of the plane turned so that rows run along x, in spacings,
    from point (0, 0).
    """

    spacing_deg: float
    rotation_deg: float = 0.0
    shift: tuple[float, float] = (0.0, 0.0)
    """Of point (0, 0) from the plane's centre, along and across the rows, in spacings."""

    @property
    def _step_deg(self) -> complex:
        """One spacing along a row."""
        return complex(self.spacing_deg * np.exp(1j * np.radians(self.rotation_deg)))

    def to_aligned(self, points_deg: Floats) -> Floats:
        return (_complex(points_deg) * (1 / self._step_deg) - complex(*self.shift)).view(float)

    def from_aligned(self, aligned: Floats) -> Floats:
        return ((_complex(aligned) + complex(*self.shift)) * self._step_deg).view(float)

    def points_deg(self, indices: Ints) -> Floats:
        return self.from_aligned(aligned_xy(indices))

    def around_deg(self, indices: Ints, outline: Floats) -> Floats:
        """A copy of an outline, given in aligned coordinates, about each point."""
        return self.from_aligned(aligned_xy(indices)[:, None] + outline)

    def to_indices(self, points_deg: Floats) -> Floats:
        """Fractional (i, j)."""
        x, y = np.moveaxis(self.to_aligned(points_deg), -1, 0)
        return np.stack([x - y / ROW_HEIGHT / 2, y / ROW_HEIGHT], axis=-1)

    def corners_around(self, points_deg: Floats) -> Ints:
        """The indices of the three lattice points that can hold each point: (3, points, 2)."""
        indices = self.to_indices(points_deg)
        low = np.floor(indices).astype(np.int64)
        is_upper = (indices - low).sum(axis=1, keepdims=True) > 1
        return np.stack([low + is_upper, low + (1, 0), low + (0, 1)])


def fit_lattice(points_deg: Floats) -> tuple[Lattice, Ints]:
    """The lattice that nearest neighbours among these points suggest, and their indices on it."""
    origin_deg = points_deg[np.argmin(np.hypot(*points_deg.T))]
    length_deg, nearest = KDTree(points_deg).query(points_deg, k=[2])
    east, north = (points_deg[nearest[:, 0]] - points_deg).T
    rotation_deg = np.degrees(np.angle(np.exp(6j * np.arctan2(north, east)).sum())) / 6
    lattice = Lattice(max(float(np.median(length_deg)), 1e-6), float(rotation_deg))
    along, across = lattice.to_aligned(origin_deg).tolist()
    lattice = replace(lattice, shift=(along, across))
    return lattice, np.rint(lattice.to_indices(points_deg)).astype(np.int64)


def aligned_xy(indices: Ints) -> Floats:
    i, j = indices.T
    return np.column_stack([i + j / 2, j * ROW_HEIGHT])


def colours(indices: Ints, count: int) -> Ints:
    """Groups from 0 whose members lie √count spacings apart (Eqs 3-4)."""
    i, j = indices.T
    return {1: 0 * i, 3: (i - j) % 3, 4: i % 2 + 2 * (j % 2), 7: (i + 3 * j) % 7}[count]


def hexagon() -> Floats:
    return _arc((0, 0), np.arange(30, 390, 60))


def disc(steps: int) -> Floats:
    """A polygon inside the disc, with the same chords as `core` and `lens`."""
    return _arc((0, 0), np.linspace(30, 390, 6 * steps, endpoint=False))


def core(steps: int) -> Floats:
    """A polygon that holds the core: its sides are chords of the neighbours' discs."""
    sweep_deg = np.linspace(210, 150, steps, endpoint=False)
    centres = aligned_xy(NEIGHBOURS)
    return np.concatenate([_arc(centres[k], sweep_deg + 60 * k) for k in range(6)])


def lens(side: int, steps: int) -> Floats:
    """The lens toward one neighbour: what the two polygons of `core` leave between them."""
    sweep_deg = np.linspace(-30, 30, steps, endpoint=False) + 60 * side
    return np.concatenate(
        [_arc((0, 0), sweep_deg), _arc(aligned_xy(NEIGHBOURS)[side], sweep_deg + 180)]
    )


def core_half_width(y: Floats) -> Floats:
    """Half the core's width at a height of at most RADIUS above or below its centre."""
    beside = np.abs(y) <= RADIUS / 2
    rise = np.where(beside, y, ROW_HEIGHT - np.abs(y))
    return np.maximum(np.where(beside, 1, 0.5) - np.sqrt(np.maximum(RADIUS**2 - rise**2, 0)), 0)


def hexagon_half_width(y: Floats) -> Floats:
    return np.clip((RADIUS - np.abs(y)) * np.sqrt(3), 0, 0.5)


def _complex(points: Floats) -> NDArray[np.complex128]:
    """Pairs as x + iy, which turn faster than by a matrix, and on one thread."""
    return np.ascontiguousarray(points, dtype=float).view(complex)


def _arc(centre: Floats | tuple[float, float], angles_deg: Floats | Ints) -> Floats:
    angles_rad = np.radians(angles_deg)
    return np.add(centre, RADIUS * np.column_stack([np.cos(angles_rad), np.sin(angles_rad)]))
