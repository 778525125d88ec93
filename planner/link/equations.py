"""The equations of the link budget, one function each. They work on arrays, in both directions."""

import numpy as np

from planner.common.directions import Floats, Values, east_and_north

BOLTZMANN_DB = 228.6  # −10 log k, with k in J/K
RAIN_TEMPERATURE_K = 275.0  # the mean radiating temperature that ITU-R P.618 suggests
DISH_EFFICIENCY = 0.65
FLAT_FROM_DEG = 5.0  # the elevation from which ITU-R P.676 and P.618 take the air as flat
_CURVATURE = 2 * 4 / (np.pi * 8500)  # a scale height of 4 km, on a refracted Earth of 8,500 km


def to_db(ratio: Values) -> Floats:
    return 10 * np.log10(np.asarray(ratio))


def from_db(level_db: Values) -> Floats:
    return 10 ** (np.asarray(level_db) / 10)


def free_space_loss_db(range_km: Values, wavelength_m: float) -> Floats:
    """Free-space loss, 20 log(4πd/λ) (ITU-R P.525), in the far field of both antennas."""
    return 2 * to_db(4 * np.pi * range_km * 1000 / wavelength_m)


def air_mass(elevation_deg: Values) -> Floats:
    """The length of the path through the air over its length at the zenith, from 0° to 90°.

    From 5° it is 1 / sin(elevation) (ITU-R P.676, Annex 2). Below that it follows a curved
    atmosphere that thins exponentially, scaled to meet the flat one at 5°. That is an estimate,
    which reaches 59 on the horizon.
    """
    sine, low = np.sin(np.radians(elevation_deg)), np.sin(np.radians(FLAT_FROM_DEG))
    curved = np.sqrt((sine**2 + _CURVATURE) / (1 + _CURVATURE / low**2))
    return np.asarray(1 / np.where(sine >= low, sine, curved))


def cn_db(eirp_dbw: Values, loss_db: Values, gt_db: Values, symbol_rate_mhz: Values) -> Floats:
    """C/N in a bandwidth equal to the symbol rate, which makes it Es/N0 (3GPP TR 38.821).

    It holds for a linear amplifier and a matched filter.
    """
    return eirp_dbw - loss_db + gt_db + BOLTZMANN_DB - to_db(symbol_rate_mhz * 1e6)


def cni_db(cn_db: Floats, ci_db: Floats) -> Floats:
    """Noise and interference, added in power (3GPP TR 38.821).

    It takes the interference as noise. A C/I of NaN means that there is none.
    """
    per_db = np.log(10) / 10
    with np.errstate(invalid="ignore"):
        return -np.logaddexp(-per_db * cn_db, -per_db * np.fmin(ci_db, np.inf)) / per_db


def spreading_db(range_km: Values) -> Floats:
    """The area of the sphere over which an EIRP spreads, 10 log(4πd²) in dBm² (ITU-R P.525)."""
    return to_db(4 * np.pi * (range_km * 1000) ** 2)


def pfd_dbw_m2_mhz(eirp_dbw: Values, range_km: Values, symbol_rate_mhz: Values) -> Floats:
    """The flux density in free space, in the 1 MHz at the middle of a carrier of any width."""
    return eirp_dbw - spreading_db(range_km) - to_db(np.maximum(symbol_rate_mhz, 1))


def system_temperature_k(gt_db: float, dish_m: float, wavelength_m: float) -> float:
    """The noise temperature that a dish must have to give this G/T.

    Its gain is η(πD/λ)², which holds for an aperture of several wavelengths.
    """
    return float(DISH_EFFICIENCY * (np.pi * dish_m / wavelength_m) ** 2 / from_db(gt_db))


def sky_noise_rise_k(absorbed_db: Values, clear_sky_db: Values) -> Floats:
    """The sky's noise in a fade, less the clear sky's, which the G/T already includes.

    Each is Tmr (1 − 10^(−A/10)) (ITU-R P.618, section 3). It holds while rain absorbs more than
    it scatters, which is up to about 60 GHz.
    """
    return RAIN_TEMPERATURE_K * np.maximum(from_db(-clear_sky_db) - from_db(-absorbed_db), 0)


def horizontal_tilt_deg(from_slot_deg: Floats, directions: Floats) -> Floats:
    """The skew: the angle from a terminal's horizontal to the satellite's H polarisation.

    H lies across the line of sight and parallel to the equator. Places are lon/lat with the
    longitude counted from the slot, and `directions` lead to them from the satellite.
    """
    lon_rad, lat_rad = np.radians(from_slot_deg).T
    cos_lat = np.cos(lat_rad)
    up = np.column_stack([cos_lat * np.sin(lon_rad), np.sin(lat_rad), -cos_lat * np.cos(lon_rad)])
    along_h, along_v = (np.abs((up * axis).sum(axis=1)) for axis in east_and_north(directions))
    return np.degrees(np.arctan2(along_h, along_v))
