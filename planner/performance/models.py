"""The two models of a layout's beams, each as the best server that answers for it."""

from collections.abc import Sequence

from planner.antenna import po
from planner.antenna.design import Antenna, BeamFigures
from planner.antenna.patterns import GaussianPatterns, JoinedPatterns, Patterns
from planner.antenna.po.field_cache import CONTOUR_MARGIN_WIDTHS
from planner.common.directions import Floats, rims
from planner.layout.beams import Layout
from planner.performance.antennas import AimedAntenna
from planner.performance.best_server import BestServer
from planner.performance.channels import assign_channels
from planner.settings import PatternSettings


def model_gaussian(layout: Layout, beams: BeamFigures, settings: PatternSettings) -> BestServer:
    """The paper's patterns, with the six closest co-frequency beams as interferers (Eq. 22)."""
    patterns = GaussianPatterns(layout.centres, beams.peak_dbi, beams.beamwidth_deg)
    return BestServer(layout, patterns, assign_channels(layout, settings))


def model_po(
    layout: Layout, antenna: Antenna, boresight: Floats, settings: PatternSettings
) -> BestServer:
    """Each beam from its own feed, with every co-frequency beam as an interferer."""
    patterns = solve_antennas([AimedAntenna(layout.sets[0], antenna, boresight)], settings)
    return BestServer(layout, patterns, assign_channels(layout, settings))


def solve_antennas(
    antennas: Sequence[AimedAntenna],
    settings: PatternSettings,
    earlier: Patterns | None = None,
    standing: Patterns | None = None,
) -> Patterns:
    """The patterns of these antennas' beams by physical optics, in the order of their indices.

    `earlier` patterns may save work. `standing` ones are of the same beams at another frequency,
    and their feeds stay where they are.
    """
    known = {part.antenna: part for _, part in earlier.solved} if earlier else {}
    placed = [part for _, part in standing.solved] if standing else [None] * len(antennas)
    parts = tuple(
        (each.indices, _solve(each, settings, known.get(each.antenna), feeds))
        for each, feeds in zip(antennas, placed, strict=True)
    )
    return parts[0][1] if len(parts) == 1 else JoinedPatterns(parts)


def _solve(
    aimed: AimedAntenna,
    settings: PatternSettings,
    earlier: po.PoPatterns | None,
    standing: po.PoPatterns | None,
) -> po.PoPatterns:
    layout = aimed.layout
    channels = assign_channels(layout, settings)
    reach_deg = layout.radius_deg + settings.pointing_error_deg
    return po.solve_beams(
        aimed.antenna,
        boresight=aimed.boresight,
        centres=layout.centres,
        beam_deg=layout.beam_deg,
        aperture=layout.aperture,
        offset_direction_deg=settings.offset_directions_deg(aimed.antenna.apertures),
        reach=rims(layout.centres, reach_deg, 12).reshape(-1, 3),
        polarisations=channels.polarisations if channels.is_dual else None,
        margin_widths=CONTOUR_MARGIN_WIDTHS if settings.pattern == "po" else 0.0,
        earlier=earlier,
        standing=standing,
    )
