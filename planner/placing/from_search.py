"""A layout that beamplan finds for a scene."""

import numpy as np

from planner.antenna import equations as eq
from planner.common.errors import InputError
from planner.common.records import Demand
from planner.layout.beams import Layout
from planner.layout.free.layout import free_layout
from planner.layout.lattice.search import count_quickly
from planner.layout.lattice.tiling import Tiling, tile
from planner.layout.target import Target
from planner.placing.for_demand import locate_demand
from planner.placing.scene import Scene
from planner.settings import MAX_BEAMS, LayoutSettings


def search_layout(scene: Scene, settings: LayoutSettings, demand: Demand | None = None) -> Layout:
    """The beams that the settings ask for."""
    tiling = tile_scene(scene, settings, demand)
    if settings.layout == "free":
        return loosen(tiling, settings)
    return tiling.layout(settings.apertures, settings.frequency_cells)


def loosen(tiling: Tiling, settings: LayoutSettings, effort: float = 1.0) -> Layout:
    """The free layout that starts from this lattice, which is `tile_scene`'s for the settings."""
    return free_layout(
        tiling,
        settings.apertures,
        settings.frequency_cells,
        settings.min_spacing,
        restart=settings.search == "best",
        effort=effort,
    )


def tile_scene(scene: Scene, settings: LayoutSettings, demand: Demand | None = None) -> Tiling:
    """The lattice, which is the same for any antenna and any number of apertures."""
    beam_deg = settings.beam_deg
    check_count(scene.target, beam_deg, is_whole=settings.coverage == 1)
    tiling = tile(
        scene.target,
        beam_deg,
        float(eq.beam_spacing_deg(beam_deg)),
        best=settings.search == "best",
        coverage=settings.coverage,
        demand=locate_demand(scene, demand, settings),
        margin_deg=settings.pointing_error_deg,
        boresight=scene.aim,
    )
    _refuse_count(len(tiling), beam_deg, "beam_deg")
    return tiling


def check_count(
    target: Target, beam_deg: float, name: str = "beam_deg", is_whole: bool = True
) -> None:
    """Refuse too many beams before the search for them. `name` is the setting of their size."""
    least = float(eq.minimum_beams(target.area_sq_deg, beam_deg))
    _refuse_count(least, beam_deg, name)
    spacing_deg = float(eq.beam_spacing_deg(beam_deg))
    if is_whole and least + target.plane.length / spacing_deg > MAX_BEAMS:
        _refuse_count(count_quickly(target.plane, spacing_deg), beam_deg, name)


def _refuse_count(count: float, beam_deg: float, name: str) -> None:
    if count > MAX_BEAMS:
        enough_deg = beam_deg * np.sqrt(count / MAX_BEAMS) * 1.1
        raise InputError(
            f"`{name}={beam_deg:g}` needs about {count:,.0f} beams here; the limit is "
            f"{MAX_BEAMS:,}. Try `{name}={enough_deg:.2g}` or more, or a smaller area."
        )
