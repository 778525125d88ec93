"""Beams of one size with the whole band, which two sizes are compared with."""

from dataclasses import replace

import numpy as np

from planner.antenna import equations as eq
from planner.common.progress import track
from planner.layout.lattice.exact_count import BeamFinder, unique_indices
from planner.layout.lattice.of_count import draw_lattices, tile_with_count
from planner.layout.lattice.search import Placement
from planner.layout.lattice.tiling import Tiling, tile_with
from planner.layout.two_sets import NARROW, WIDE, Beams
from planner.placing.scene import Scene
from planner.settings import Settings
from planner.two_sizes.model import Model, design_antennas
from planner.two_sizes.service import Service

_NO_SHARE = 1e-9
_SIZES = (1.0, 1.03, 1.07)  # over the smallest that will do; larger beams leave more placements
_PLACEMENTS = 24  # of each size


def serve_alone(model: Model, wide: Beams) -> Service:
    """The wide beams, with all of the band."""
    return Service(replace(model, share=_NO_SHARE, is_flexible=False).aimed_at(wide), wide)


def find_rival(scene: Scene, n_beams: int, model: Model | None) -> Tiling:
    """The best lattice of one size that covers the scene with at most so many beams.

    That is the one with the smallest beams. With a demand, other placements and slightly larger
    beams are tried too, and the one that serves most with the fixed payload is the best.
    """
    smallest = tile_with_count(scene.target, n_beams, float(eq.beam_spacing_deg(1.0)), scene.aim)
    if model is None:
        return smallest
    found, rng = [smallest], np.random.default_rng(0)
    points_deg = scene.target.frame.to_equidistant_deg(model.demand.directions)
    for size in track(_SIZES, "Placing the lattice of one size"):
        beam_deg = float(f"{size * smallest.beam_deg:.3g}")
        own = _resize(model, beam_deg).aimed_at(model.sets.place(smallest.placement, WIDE))
        spacing_deg, scored = float(own.sets.spacing_deg[WIDE]), []
        for lattice in draw_lattices(scene.target, spacing_deg, n_beams, _PLACEMENTS, rng):
            near = unique_indices(lattice.corners_around(points_deg).reshape(-1, 2))[0]
            beams = own.sets.place(Placement(lattice, near), WIDE)
            scored.append((Service(own, beams).served_mbps, lattice))
        finder = BeamFinder(scene.target.plane, spacing_deg)
        for _, lattice in sorted(scored, key=lambda each: -each[0]):
            if len(indices := finder.needed(lattice)) <= n_beams:
                found.append(tile_with(scene.target, Placement(lattice, indices), beam_deg))
                break

    def served_mbps(tiling: Tiling) -> float:
        own = _resize(model, tiling.beam_deg)
        return serve_alone(own, own.sets.place(tiling.placement, WIDE)).served_mbps

    return max(found, key=served_mbps)


def _resize(model: Model, beam_deg: float) -> Model:
    """With wide beams of this size, from an antenna made for them, and with all of the band."""
    sizes_deg = np.array([beam_deg, model.sets.beam_deg[NARROW]])
    sets = replace(model.sets, beam_deg=sizes_deg, spacing_deg=eq.beam_spacing_deg(sizes_deg))
    settings: Settings = replace(
        model.settings, beam_deg=beam_deg, diameter=None, feed_diameter=None
    )
    antennas = design_antennas(settings, model.feed, (1.0, 1.0))
    return replace(model, sets=sets, antennas=antennas, share=_NO_SHARE, is_flexible=False)
