"""Warnings for where the Gaussian model, or the antenna itself, is not to be trusted."""

import numpy as np

from planner.antenna import equations as eq
from planner.antenna.design import Antenna, BeamFigures
from planner.antenna.settings import F_OVER_D_RANGE
from planner.common.directions import Values
from planner.common.wording import counted

MAX_TRUSTED_TAPER_DB = 40.0  # beyond it, Eq. 13's straight line leaves the true width behind
MAX_TRUSTED_CROSSOVER_DB = 10.0  # beyond it, a real main lobe falls faster than a Gaussian
LARGEST_SOLID_M = 5.0  # about the widest launcher's fairing
_LEAST_CROSSOVER_DB = 1.0  # under it, a beam is nearly twice as wide at half power as its rim
_LEAST_STEPS_TO_RIM = 4
_CUT_OFF_WL = 0.586  # a narrower circular guide carries no mode


def shape_warnings(antenna: Antenna, beams: BeamFigures) -> list[str]:
    """About the optics and the feeds."""
    found = []
    low, high = F_OVER_D_RANGE
    if not low - 1e-9 <= antenna.f_over_d <= high + 1e-9:
        found.append(
            f"F/D is {antenna.f_over_d:.3g}, outside the model's range of {low:g} to {high:g}; "
            "the Gaussian figures are extrapolated."
        )
    if antenna.diameter_m > LARGEST_SOLID_M:
        found.append(
            f"The aperture is {antenna.diameter_m:.3g} m across, and a solid one above about "
            f"{LARGEST_SOLID_M:g} m does not fit a launcher. Mesh reflectors unfold to about 20 m, "
            "but a satellite seldom has more than one. Use wider beams or a higher `freq_ghz`."
        )
    return found + feed_warnings(antenna, beams)


def feed_warnings(antenna: Antenna, beams: BeamFigures) -> list[str]:
    """About the feeds' taper and size."""
    found = []
    if (taper_db := np.max(beams.taper_db)) > MAX_TRUSTED_TAPER_DB:
        way_out = (
            "a larger `f_over_d`"
            if antenna.feed
            else "a smaller feed or diameter (a bare number is metres)"
        )
        found.append(
            f"A feed's taper is {taper_db:.0f} dB. Above {MAX_TRUSTED_TAPER_DB:g} dB most of the "
            f"aperture is dark and Eq. 13 overstates the beamwidth; use {way_out}."
        )
    if (feed_wl := np.min(beams.feed_diameter_wl)) < _CUT_OFF_WL:
        found.append(
            f"A horn is {feed_wl:.2f} wavelengths across, below the cut-off of {_CUT_OFF_WL}, and "
            "would not radiate. Use a larger diameter, F/D or feed, or more apertures."
        )
    return found


def horn_warnings(antenna: Antenna, beams: BeamFigures) -> list[str]:
    """About a user's horn that does not suit the antenna or its beams."""
    if (feed := antenna.feed) is None:
        return []
    found, half_angle_deg = [], antenna.aperture.half_angle_deg
    if feed.least_diameter_wl > antenna.feed_diameter_wl:
        found.append(
            f"The horn of {feed.name} would not fit: its {feed.directivity_dbi:.1f} dBi need a "
            f"diameter of at least {feed.least_diameter_wl:.2f} wavelengths, and each feed has "
            f"{antenna.feed_diameter_wl:.2f}. Use a smaller horn, or make room with a larger "
            "`f_over_d`, `diameter` or `beam_deg`, or with more apertures."
        )
    if (step_deg := feed.theta_deg[1]) > half_angle_deg / _LEAST_STEPS_TO_RIM:
        found.append(
            f"{feed.name} has steps of {step_deg:.3g}° in θ, and the rim is only "
            f"{half_angle_deg:.1f}° from the feed's axis. The pattern between the steps is "
            "uncertain; export it in finer steps."
        )
    sizes_deg = eq.edge_width_deg(beams.crossover_db, beams.beamwidth_deg)
    if np.max(sizes_deg) > 1.001 * np.min(sizes_deg):
        found.append(
            f"The beams are from {np.min(sizes_deg):.3g}° to {np.max(sizes_deg):.3g}° across, but "
            f"all have the one horn of {feed.name}. The larger beams are therefore no wider than "
            "the others, and their rims lie lower. Without `feed_pattern`, each gets its own feed."
        )
    return found


def overreach_warnings(beams: BeamFigures, ci_db: Values) -> list[str]:
    """About an aperture too small to part one beam from the next."""
    if np.max(beams.crossover_db) >= _LEAST_CROSSOVER_DB or np.isnan(ci_db).all():
        return []
    return [
        f"The beams are {np.min(beams.beamwidth_deg):.3g}° wide at half power, and reach far into "
        "each other: the aperture is small for this beam size. Raise `diameter` or `beam_deg`."
    ]


def pointing_warnings(peak_dbi: Values, eoc_dbi: Values, pointing_dbi: Values) -> list[str]:
    """About rims that only the pointing error takes too far down the Gaussian main lobe."""
    nominal_db, grown_db = (np.max(peak_dbi - edge_dbi) for edge_dbi in (eoc_dbi, pointing_dbi))
    if not nominal_db <= MAX_TRUSTED_CROSSOVER_DB < grown_db:
        return []
    return [
        f"The pointing error is large for these beams: it takes a rim {grown_db:.1f} dB below its "
        "peak, and the Gaussian figures with pointing error are extrapolated. Use wider beams, or "
        "check `pointing_error_deg`."
    ]


def overlap_warnings(antenna: Antenna) -> list[str]:
    """About the feeds of a regular lattice."""
    if not antenna.feeds_overlap(antenna.feed_diameter_wl, antenna.closest_pair_deg):
        return []
    return [
        f"The feeds would overlap: they are {antenna.feed_diameter_wl:.3f} wavelengths across, and "
        f"there is room for {antenna.touching_feed_wl:.3f}. Use a smaller feed or taper, more "
        "apertures, or a longer focal length."
    ]


def scan_warnings(scan_beamwidths: Values) -> list[str]:
    beyond = np.atleast_1d(scan_beamwidths) > eq.MAX_SCAN_BEAMWIDTHS
    if not beyond.any():
        return []
    limit, most = eq.MAX_SCAN_BEAMWIDTHS, np.max(scan_beamwidths)
    if len(beyond) == 1:
        which = f"The scan is {most:.1f} beamwidths, beyond the model's range of {limit:g}"
    else:
        which = (
            f"The scan is beyond the model's range of {limit:g} beamwidths for {beyond.sum():,} of "
            f"{counted(len(beyond), 'beam')} (up to {most:.1f})"
        )
    return [f"{which}; the Gaussian figures there are extrapolated."]


def pattern_warnings(antenna: Antenna, beams: BeamFigures, ci_db: Values) -> list[str]:
    """About what a Gaussian main lobe leaves out."""
    return crossover_warnings(antenna, beams) + sidelobe_warnings(antenna, ci_db, "beam")


def crossover_warnings(antenna: Antenna, beams: BeamFigures) -> list[str]:
    if (crossover_db := np.max(beams.crossover_db)) <= MAX_TRUSTED_CROSSOVER_DB:
        return []
    return [
        f"A rim lies {crossover_db:.1f} dB below its peak, where a real beam falls faster than "
        f"the Gaussian model; the aperture is large for this beam size.{_way_out(antenna)}"
    ]


def sidelobe_warnings(antenna: Antenna, ci_db: Values, noun: str) -> list[str]:
    """About Gaussian figures of C/I, one for each of what the noun names."""
    high = np.atleast_1d(ci_db) > eq.MAX_TRUSTED_CI_DB
    if not high.any():
        return []
    which = "" if len(high) == 1 else f" ({high.sum():,} of {counted(len(high), noun)})"
    return [
        f"A Gaussian C/I above {eq.MAX_TRUSTED_CI_DB:g} dB{which} ignores sidelobes, and the "
        f"real one will be lower.{_way_out(antenna)}"
    ]


def _way_out(antenna: Antenna) -> str:
    return " Check with `pattern='po'`." if antenna.aperture.optics == "reflector" else ""
