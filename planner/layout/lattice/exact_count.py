"""The beams that one placement of the lattice needs, by exact geometry in the plane."""

from collections import Counter

import numpy as np
import shapely

from planner.common.directions import Ints
from planner.layout.lattice import geometry
from planner.layout.lattice.geometry import NEIGHBOURS, Lattice
from planner.layout.scanlines import ring_edges, runs_inside

_ARC_STEPS = 12
_CORE = geometry.core(_ARC_STEPS)
_LENSES = [geometry.lens(side, _ARC_STEPS) for side in range(3)]
DISC = geometry.disc(_ARC_STEPS) * (1 + 1e-5)  # Eq. 1 rounds the spacing down by 3e-5
_BLOCK = np.array([(i, j) for i in range(-1, 2) for j in range(-1, 2)])


class BeamFinder:
    """Holds what all placements over one target share."""

    def __init__(self, plane: shapely.Geometry, spacing_deg: float) -> None:
        self._plane = plane
        self._edges_deg = ring_edges(plane)
        self._coast_deg = shapely.get_coordinates(shapely.segmentize(plane, spacing_deg / 4))
        shapely.prepare(plane)

    def needed(self, placed: Lattice, preferred: Ints | None = None) -> Ints:
        """Indices of the beams whose core the target meets, and of those that its lenses add.

        Where either of two beams would do, a `preferred` one is taken.
        """
        inside = _keys(runs_inside(placed.to_indices(self._edges_deg)).whole_points())
        # A disc reaches 2/3 of an index, the coast 1/6 from a sample, and rounding moves 1/2.
        nearest = np.unique(_keys(np.rint(placed.to_indices(self._coast_deg)).astype(np.int64)))
        offshore = np.setdiff1d(nearest[:, None] + _keys(_BLOCK), inside)
        cores = shapely.polygons(placed.around_deg(_indices(offshore), _CORE))
        forced = shapely.intersects(self._plane, cores)
        liked = set() if preferred is None else set(_keys(preferred).tolist())
        spare = self._for_lenses(placed, offshore[~forced], liked)
        return _indices(np.concatenate([inside, offshore[forced], spare]))

    def _for_lenses(self, placed: Lattice, unused: Ints, liked: set[int]) -> Ints:
        """One beam of each pair whose lens holds an island; the one that serves most goes first."""
        pairs: list[tuple[int, int]] = []
        for step, lens in zip(_keys(NEIGHBOURS), _LENSES, strict=False):
            firsts = unused[np.isin(unused + step, unused)]
            lenses = shapely.polygons(placed.around_deg(_indices(firsts), lens))
            pairs += [(key, key + step) for key in firsts[shapely.intersects(self._plane, lenses)]]
        chosen = []
        while pairs:
            counts = Counter(key for pair in pairs for key in pair)
            key = max(counts, key=lambda key: (key in liked, counts[key]))
            chosen.append(key)
            pairs = [pair for pair in pairs if key not in pair]
        return np.array(chosen, dtype=np.int64)


_STRIDE = 1 << 24


def _keys(indices: Ints) -> Ints:
    """One number for each (i, j), such that keys add as indices do."""
    return indices[:, 0] * _STRIDE + indices[:, 1]


def unique_indices(indices: Ints) -> tuple[Ints, Ints]:
    """Each lattice point once, and which of those each row is."""
    keys, which = np.unique(_keys(indices), return_inverse=True)
    return _indices(keys), which


def _indices(keys: Ints) -> Ints:
    i = (keys + _STRIDE // 2) // _STRIDE
    return np.column_stack([i, keys - i * _STRIDE])
