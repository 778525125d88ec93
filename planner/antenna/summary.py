"""An antenna as plan.json and the commands describe it."""

from typing import Any

from planner.antenna.design import Antenna
from planner.antenna.settings import to_metres


def antenna_summary(antenna: Antenna) -> dict[str, Any]:
    aperture, unscanned = antenna.aperture, antenna.beams()
    lengths_wl = {
        "diameter": aperture.diameter_wl,
        "focal_length": aperture.focal_length_wl,
        "clearance": aperture.clearance_wl,
        "feed_diameter": antenna.feed_diameter_wl,
    }
    return {
        "optics": aperture.optics,
        "horn": antenna.horn,
        **{f"{name}_wl": length for name, length in lengths_wl.items()},
        **{f"{name}_m": to_metres(it, antenna.wavelength_m) for name, it in lengths_wl.items()},
        "f_over_d": antenna.f_over_d,
        "half_angle_deg": aperture.half_angle_deg,
        "offset_deg": aperture.offset_deg,
        "taper_db": unscanned.taper_db,
        "feed_exponent": unscanned.feed_exponent,
        "efficiency": unscanned.efficiency,
        "beamwidth_deg": unscanned.beamwidth_deg,
        "crossover_db": unscanned.crossover_db,
        "peak_dbi": unscanned.peak_dbi,
        **_describe_horn(antenna),
    }


def _describe_horn(antenna: Antenna) -> dict[str, float]:
    if antenna.feed is None:
        return {}
    centre_wl = antenna.feed.phase_centre_wl(antenna.aperture.half_angle_deg)
    return {
        "feed_directivity_dbi": antenna.feed.directivity_dbi,
        "phase_centre_wl": centre_wl,
        "phase_centre_m": centre_wl * antenna.wavelength_m,
    }
