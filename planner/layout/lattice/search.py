"""The search over the lattice's rotation and shift for the fewest beams."""

from dataclasses import dataclass

import numpy as np
import shapely

from planner.common.directions import Floats, Frame, Ints
from planner.common.progress import track
from planner.layout.beams import round_az_el_deg
from planner.layout.lattice.exact_count import BeamFinder
from planner.layout.lattice.geometry import ROW_HEIGHT, Lattice
from planner.layout.lattice.raster_count import Scorer
from planner.layout.target import Target

COARSE_STEP_DEG = 0.5
QUICK_ROTATIONS_DEG = np.arange(-30, 30, 2.0)
COARSE_SHIFTS = (24, 96)  # across and along the rows
FINE_OFFSETS_DEG = (-0.2, -0.1, 0.0, 0.1, 0.2)
FINE_SHIFTS = (48, 192)
REFINED_ROTATIONS = 8
FINALISTS = 8
TIES = 64  # placements with the best score that are compared for their scan


@dataclass(frozen=True, eq=False)
class Placement:
    """A lattice, and the points of it that carry a beam."""

    lattice: Lattice
    indices: Ints

    def __len__(self) -> int:
        return len(self.indices)


@dataclass(frozen=True, eq=False)
class _Scored:
    """The shifts of one rotation that need its fewest beams, the least marginal first."""

    rotation_deg: float
    count: int
    nearby_count: float
    shifts: Floats

    def rank(self) -> tuple[int, float]:
        return self.count, self.nearby_count


def round_centres(frame: Frame, placement: Placement) -> Floats:
    """The beams' az and el, as they are written."""
    centres = frame.from_equidistant(placement.lattice.points_deg(placement.indices))
    return round_az_el_deg(centres)


def centred(target: Target, spacing_deg: float) -> Placement:
    """One beam on the target's centre, rows east-west."""
    lattice = Lattice(spacing_deg)
    return Placement(lattice, BeamFinder(target.plane, spacing_deg).needed(lattice))


def fewest_beams(target: Target, spacing_deg: float, boresight: Floats | None = None) -> Placement:
    """The best placement found; among equals, the one with the smallest worst scan."""
    scorer = Scorer(target.plane, spacing_deg, *COARSE_SHIFTS)
    rotations_deg = np.arange(-30, 30, COARSE_STEP_DEG)
    coarse = _ranked(scorer, rotations_deg, "Turning the lattice")
    promising_deg = [[scored.rotation_deg] for scored in coarse[:REFINED_ROTATIONS]]
    rotations_deg = np.add(promising_deg, FINE_OFFSETS_DEG).ravel()
    scorer = Scorer(target.plane, spacing_deg, *FINE_SHIFTS)
    fine = _ranked(scorer, rotations_deg, "Refining the best rotations")

    finder = BeamFinder(target.plane, spacing_deg)
    aim_deg = None if boresight is None else target.frame.to_equidistant_deg(boresight)
    lattices = [Lattice(spacing_deg), *_finalists(spacing_deg, fine)]
    placements = [
        Placement(lattice, finder.needed(lattice))
        for lattice in track(lattices, "Counting exactly")
    ]
    fewest = min(len(placement.indices) for placement in placements)
    return min(
        (placement for placement in placements if len(placement.indices) == fewest),
        key=lambda placement: round(_worst_scan_deg(placement, aim_deg), 9),
    )


def count_quickly(plane: shapely.Geometry, spacing_deg: float) -> int:
    """Nearly the fewest beams, from a few rotations and with no exact count."""
    scorer = Scorer(plane, spacing_deg, *COARSE_SHIFTS)
    return min(int(scorer.counts(rotation_deg).min()) for rotation_deg in QUICK_ROTATIONS_DEG)


def promising_placements(
    target: Target, spacing_deg: float, rotations_deg: Floats, count: int
) -> list[Placement]:
    """A quick search: the best shift of each of the best few rotations, the fewest beams first."""
    ranked = _ranked(
        Scorer(target.plane, spacing_deg, *COARSE_SHIFTS), rotations_deg, "Turning the lattice"
    )
    finder = BeamFinder(target.plane, spacing_deg)
    lattices = [
        Lattice(spacing_deg, each.rotation_deg, (each.shifts[0, 0], each.shifts[0, 1]))
        for each in ranked[:count]
    ]
    return sorted((Placement(it, finder.needed(it)) for it in lattices), key=len)


def _ranked(scorer: Scorer, rotations_deg: Floats, label: str) -> list[_Scored]:
    found = []
    for rotation_deg in track(rotations_deg, label):
        counts = scorer.counts(rotation_deg)
        row, column = np.nonzero(counts == counts.min())
        # A shift whose neighbours also need few is the likeliest to pass the exact count.
        nearby = _mean_nearby(counts)[row, column]
        order = np.argsort(nearby.round(6), kind="stable")
        best = np.column_stack([column / scorer.columns, row / scorer.rows * ROW_HEIGHT])[order]
        found.append(_Scored(float(rotation_deg), counts.min(), nearby.min().round(6), best))
    return sorted(found, key=_Scored.rank)


def _mean_nearby(counts: Ints) -> Floats:
    """Over 3 rows and 9 columns. The columns wrap around, and the end rows count twice."""
    taller = np.vstack([counts[:1], counts, counts[-1:]], dtype=np.int64)
    threes = taller[:-2] + taller[1:-1] + taller[2:]
    running = threes.take(np.arange(-5, counts.shape[1] + 4), axis=1, mode="wrap").cumsum(axis=1)
    return (running[:, 9:] - running[:, :-9]) / 27


def _finalists(spacing_deg: float, ranked: list[_Scored]) -> list[Lattice]:
    """The best shift of the best rotations, and an even sample of all that tie with the first."""
    tied = [scored for scored in ranked if scored.count == ranked[0].count]
    ties = np.concatenate(
        [np.insert(scored.shifts, 0, scored.rotation_deg, axis=1) for scored in tied]
    )
    # An exact count costs by the outline, so large plans, which seldom tie, check fewer.
    sample = int(np.clip(TIES * 30 / max(ranked[0].count, 1), FINALISTS, TIES))
    chosen = [(scored.rotation_deg, *scored.shifts[0]) for scored in ranked[:FINALISTS]]
    chosen += [tuple(tie) for tie in ties[np.linspace(0, len(ties) - 1, sample).astype(int)]]
    return [
        Lattice(spacing_deg, float(rotation_deg), (float(along), float(across)))
        for rotation_deg, along, across in dict.fromkeys(chosen)
    ]


def _worst_scan_deg(placement: Placement, aim_deg: Floats | None) -> float:
    points_deg = placement.lattice.points_deg(placement.indices)
    if aim_deg is not None:
        return float(np.hypot(*(points_deg - aim_deg).T).max())
    return float(shapely.minimum_bounding_radius(shapely.multipoints(points_deg)))
