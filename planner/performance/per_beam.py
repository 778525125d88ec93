"""Every beam's figures, by the Gaussian model and by physical optics."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from planner.antenna import equations as eq
from planner.antenna import validity
from planner.antenna.design import BeamFigures
from planner.common.columns import Columns, gaussian_name
from planner.common.remarks import Remarks
from planner.common.wording import counted
from planner.layout.beams import Layout
from planner.performance.antennas import AimedAntenna, gather, join_beam_figures
from planner.performance.best_server import BestServer
from planner.performance.interference import Rims, assess_interference, closest_cofrequency
from planner.performance.models import model_gaussian, solve_antennas
from planner.settings import PatternSettings

_MORE_INTERFERERS = 24
_NOTABLE_DB = 1.0


@dataclass(frozen=True, eq=False)
class Performance:
    """What one model says of all the beams."""

    figures: Columns
    rims: Rims
    best_server: BestServer


def assess_beams(
    layout: Layout,
    antennas: Sequence[AimedAntenna],
    settings: PatternSettings,
    remarks: Remarks,
    earlier: Performance | None = None,
) -> Performance:
    """The figures by the pattern that the settings choose. An `earlier` result may save work."""
    beams = join_beam_figures(antennas)
    gaussian = assess_rims(model_gaussian(layout, beams, settings), settings)
    figures = _scan_figures(antennas, beams) | _channel_figures(gaussian)
    for each in antennas:
        remarks.warn(*each.label(_antenna_warnings(each, gaussian)))
    if settings.pattern == "gaussian":
        remarks.warn(*_gaussian_warnings(layout, beams, gaussian))
        return replace(gaussian, figures=figures | gaussian.figures)
    patterns = solve_antennas(antennas, settings, earlier.best_server.patterns if earlier else None)
    solved = assess_rims(replace(gaussian.best_server, patterns=patterns), settings)
    remarks.warn(*patterns.warnings)
    figures |= {gaussian_name(name): values for name, values in gaussian.figures.items()}
    return replace(solved, figures=figures | solved.figures)


def assess_rims(best_server: BestServer, settings: PatternSettings) -> Performance:
    """The figures that depend on the pattern: on the nominal rims, and with the pointing error.

    The latter are the worse of the nominal rim and the grown one. A grown rim can be the better,
    as when it steps past a small beam that lies inside a wide one.
    """
    radius_deg = best_server.layout.radius_deg
    rim = best_server.on_rims(radius_deg)
    grown = best_server.on_rims(radius_deg + settings.pointing_error_deg)
    figures = {
        "peak_dbi": best_server.patterns.peak_dbi,
        "eoc_dbi": rim.eoc_dbi,
        "ci_db": rim.ci_db,
        "eoc_pointing_dbi": np.minimum(rim.eoc_dbi, grown.eoc_dbi),
        "ci_pointing_db": np.minimum(rim.ci_db, grown.ci_db),
    }
    if best_server.channels.has_total_ci:
        figures["ci_total_db"] = rim.ci_total_db
        figures["ci_total_pointing_db"] = np.minimum(rim.ci_total_db, grown.ci_total_db)
    return Performance(figures, rim, best_server)


def _channel_figures(performance: Performance) -> Columns:
    channels = performance.best_server.channels
    if not channels.is_dual:
        return {}
    return {"sub_band": channels.sub_band, "polarisation": np.array(channels.polarisations, object)}


def _scan_figures(antennas: Sequence[AimedAntenna], beams: BeamFigures) -> Columns:
    rings_db = [
        it.antenna.ring_ci_db(it.beams.beamwidth_deg, it.layout.beam_deg) for it in antennas
    ]
    return {
        "scan_deg": gather(antennas, [each.scan_deg for each in antennas]),
        "scan_beamwidths": beams.scan_beamwidths,
        "scan_loss_db": beams.scan_loss_db,
        "beamwidth_deg": beams.beamwidth_deg,
        "in_model_range": beams.scan_beamwidths <= eq.MAX_SCAN_BEAMWIDTHS,
        "ci_ring_db": gather(antennas, rings_db),
    }


def _antenna_warnings(aimed: AimedAntenna, gaussian: Performance) -> list[str]:
    antenna, beams = aimed.antenna, aimed.beams
    return [
        *validity.shape_warnings(antenna, beams),
        *validity.horn_warnings(antenna, beams),
        *validity.scan_warnings(beams.scan_beamwidths),
        *validity.overreach_warnings(beams, gaussian.rims.ci_db[aimed.indices]),
    ]


def _gaussian_warnings(layout: Layout, beams: BeamFigures, gaussian: Performance) -> list[str]:
    eoc_dbi, pointing_dbi = gaussian.rims.eoc_dbi, gaussian.figures["eoc_pointing_dbi"]
    return [
        *validity.pointing_warnings(beams.peak_dbi, eoc_dbi, pointing_dbi),
        *_wide_interferer_warnings(layout, gaussian),
    ]


def _wide_interferer_warnings(layout: Layout, gaussian: Performance) -> list[str]:
    """Among beams of mixed sizes, a wide one may interfere most and not be among the closest."""
    if np.ptp(layout.beam_deg) == 0:
        return []
    cells, patterns = layout.frequency_cell, gaussian.best_server.patterns
    more = closest_cofrequency(layout.centres, cells, _MORE_INTERFERERS)
    with_more = assess_interference(patterns, layout.radius_deg, cells, more)
    lower_db = np.nan_to_num(gaussian.rims.ci_db - with_more.ci_db)
    if lower_db.max() < _NOTABLE_DB:
        return []
    return [
        f"For {counted(int((lower_db >= _NOTABLE_DB).sum()), 'beam')}, wide beams beyond the six "
        f"closest would lower the C/I by up to {lower_db.max():.1f} dB (beam "
        f"{layout.beam_id[lower_db.argmax()]}). `pattern='po'` counts all co-frequency beams."
    ]
