"""Lattices to start from: stretched as far as the spacing allows, and a little too wide."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import shapely

from planner.common.directions import Floats, Ints, from_az_el
from planner.layout.free.arrangement import Arrangement, Sphere
from planner.layout.free.spacing import Spacing
from planner.layout.lattice import geometry
from planner.layout.lattice.exact_count import BeamFinder
from planner.layout.lattice.for_places import choose_placements, propose_lattices
from planner.layout.lattice.geometry import ROW_HEIGHT, Lattice
from planner.layout.lattice.raster_count import Scorer
from planner.layout.lattice.tiling import Tiling
from planner.layout.quota import Quota
from planner.layout.target import Target

_SHIFTS = (12, 24)
_ROTATIONS = 10
_MOST_STRETCH = 0.08
_OVERHANG = 0.45  # how much too wide a start is, in beam radii across the whole target
_WIDTHS = (1.02, 1.05, 1.09, 1.14)  # of the lattice's spacing; at 1.155 the beams only touch
_WIDE_GRAIN = 0.25  # in beam radii
_WIDE_WORK = 1_000_000  # placements tried, times the places that each weighs
_WIDE_TRIALS = (12, 400)


def arrange_tiling(sphere: Sphere, tiling: Tiling, counts: tuple[int, ...]) -> Arrangement:
    return _arrange(sphere, from_az_el(tiling.az_el_deg), tiling.placement.indices, counts)


def widen_lattices(quota: Quota, sphere: Sphere, counts: tuple[int, ...]) -> Iterator[Arrangement]:
    """Lattices whose beams overlap less, and so leave gaps, as far as the quota allows."""
    frame, radius_deg = sphere.frame, sphere.beam_radius_deg
    places = quota.sample(_WIDE_GRAIN * radius_deg)
    trials = int(np.clip(_WIDE_WORK / len(places.weights), *_WIDE_TRIALS))
    for width in _WIDTHS:
        spacing_deg = width * np.sqrt(3) * radius_deg
        lattices = propose_lattices(places, frame, spacing_deg, radius_deg, quota.spare, trials)
        for found in choose_placements(lattices[:2], places, frame, radius_deg, quota.spare)[:1]:
            centres = frame.from_equidistant(found.lattice.points_deg(found.indices))
            yield _arrange(sphere, centres, found.indices, counts)


def _arrange(
    sphere: Sphere, centres: Floats, indices: Ints, counts: tuple[int, ...]
) -> Arrangement:
    """Beams with the groups of their lattice points."""
    groups = np.column_stack([geometry.colours(indices, count) for count in counts])
    return Arrangement(sphere, sphere.to_points(centres)[:, :2], groups, np.ones(len(groups), bool))


def draw_starts(
    target: Target,
    sphere: Sphere,
    spacing: Spacing,
    reuse: Floats,
    rng: np.random.Generator,
) -> Iterator[Arrangement]:
    """Without end. `reuse` holds the lattice's distances between like beams."""
    give = float(np.clip(1 - (spacing.least / reuse).max(), 0, _MOST_STRETCH))
    radius_deg = sphere.beam_radius_deg
    plane = shapely.simplify(target.plane, radius_deg / 30)
    size = np.sqrt(plane.area) / radius_deg
    while True:
        # A stretch that keeps the area costs a lattice almost none of its coverage.
        stretch = give * np.sqrt(rng.random()) * np.exp(2j * np.pi * rng.random())
        matrix = np.eye(2) + [[stretch.real, stretch.imag], [stretch.imag, -stretch.real]]
        spacing_deg = np.sqrt(3) * radius_deg * (1 + _OVERHANG * rng.uniform(0.5, 1.5) / (size + 2))
        shape = shapely.transform(plane, partial(_apply, np.linalg.inv(matrix)))
        lattice = _best_of_some(shape, spacing_deg, rng)
        indices = BeamFinder(shape, spacing_deg).needed(lattice)
        centres = target.frame.from_equidistant(lattice.points_deg(indices) @ matrix)
        yield _arrange(sphere, centres, indices, spacing.counts)


def _apply(matrix: Floats, points: Floats) -> Floats:
    return points @ matrix


def _best_of_some(shape: shapely.Geometry, spacing_deg: float, rng: np.random.Generator) -> Lattice:
    scorer = Scorer(shape, spacing_deg, *_SHIFTS)
    rotations_deg = (np.arange(_ROTATIONS) + rng.random()) * 60 / _ROTATIONS
    counts = np.array([scorer.counts(rotation_deg) for rotation_deg in rotations_deg])
    turn, row, column = np.unravel_index(np.argmin(counts + rng.random(counts.shape)), counts.shape)
    shift = (float(column / scorer.columns), float(row / scorer.rows * ROW_HEIGHT))
    return Lattice(spacing_deg, float(rotations_deg[turn]), shift)
