"""The reflector and the feed from which the shaping starts, and the limits on its size."""

import math
from dataclasses import replace

import numpy as np
import shapely

from planner.antenna import equations as eq
from planner.antenna.design import Antenna, design_antenna
from planner.antenna.horn.pattern import FeedPattern
from planner.common.errors import InputError
from planner.common.options import declared_options
from planner.common.remarks import Remarks
from planner.common.wording import listed
from planner.settings import Settings
from planner.settings.shaped import SHARED_SETTINGS

DEFAULT_TAPER_DB = 15.0
GAP_BEAMWIDTHS = 2.0  # over which a beam can fall by the usual isolation
MOST_WIDTHS = 50.0  # wavelengths over the diameter, across the areas; the work grows as its cube
MOST_DIAMETER_WL = 1000.0

_BEAMWIDTHS_ACROSS = 8.0  # of the target, for the default diameter
_USUAL_DIAMETER_M = 2.5
_USUAL_RANGE_WL = (20.0, 200.0)


def keep_shared(settings: Settings) -> tuple[Settings, Remarks]:
    """Only the settings that a shaped beam uses, and a warning if others were given."""
    if settings.optics == "lens":
        raise InputError(
            "`optics` is lens, but only a reflector can be shaped. Use `optics='reflector'`."
        )
    remarks, given = Remarks(), list(filter(settings.gives, declared_options(settings)))
    if others := [f"`{name}`" for name in given if name not in SHARED_SETTINGS]:
        remarks.warn(f"These settings have no effect on a shaped beam: {listed(others, 20)}.")
    kept = Settings(**{name: getattr(settings, name) for name in given if name in SHARED_SETTINGS})
    kept.refuse_idle()
    return kept, remarks


def width_deg(antenna: Antenna) -> float:
    """A wavelength over the diameter."""
    return math.degrees(1 / antenna.aperture.diameter_wl)


def choose_antenna(
    settings: Settings, planes: list[shapely.Geometry], feed: FeedPattern | None, remarks: Remarks
) -> tuple[Settings, Antenna]:
    """The settings with a taper and a diameter filled in, and their antenna.

    `planes` holds the target, and then any area to avoid, in degrees about the boresight.
    """
    if feed is None and settings.taper_db is None and settings.feed_diameter is None:
        settings = replace(settings, taper_db=DEFAULT_TAPER_DB)
        remarks.note(f"No `taper_db` was given: took {DEFAULT_TAPER_DB:g} dB.")
    across_deg = float(np.ptp(shapely.total_bounds(planes).reshape(2, 2), axis=0).max())
    most_wl = min(math.degrees(MOST_WIDTHS) / across_deg, MOST_DIAMETER_WL)
    if settings.diameter is None:
        diameter_m, reason = _choose_diameter_m(planes, most_wl, settings.wavelength_m)
        settings = replace(settings, diameter=diameter_m)
        remarks.note(f"No `diameter` was given: took {diameter_m:g} m, {reason}.")
    antenna = design_antenna(settings, feed=feed)
    if (diameter_wl := antenna.aperture.diameter_wl) > most_wl * (1 + 1e-9):
        raise InputError(
            f"`diameter` is {diameter_wl:,.0f} wavelengths, which is too large to shape for a view "
            f"{across_deg:.3g}° across. In wavelengths, the limit is "
            f"{math.degrees(MOST_WIDTHS):,.0f} divided by that angle, and never over "
            f"{MOST_DIAMETER_WL:,g}. Give up to "
            f"{math.floor(most_wl)}wl ({_round_down(most_wl * settings.wavelength_m, 3):g} m)."
        )
    if feed and settings.feed_diameter is None:  # a lone horn has no neighbours to fix its size
        antenna = replace(antenna, feed_diameter_wl=feed.least_diameter_wl)
    return settings, antenna


def _choose_diameter_m(
    planes: list[shapely.Geometry], most_wl: float, wavelength_m: float
) -> tuple[float, str]:
    """A diameter that can follow the outline, within the usual sizes, and the reason for it."""
    one_wl_deg = float(eq.beamwidth_deg(DEFAULT_TAPER_DB, 1.0))
    length_deg = 2 * shapely.minimum_bounding_radius(shapely.convex_hull(planes[0]))
    wanted_wl = one_wl_deg * _BEAMWIDTHS_ACROSS / length_deg
    reason = f"so that about {_BEAMWIDTHS_ACROSS:g} beamwidths span the area's {length_deg:.3g}°"
    gap_deg = shapely.distance(planes[0], planes[-1])
    if gap_deg > 0 and (parting_wl := one_wl_deg * GAP_BEAMWIDTHS / gap_deg) > wanted_wl:
        wanted_wl = parting_wl
        reason = f"so that about {GAP_BEAMWIDTHS:g} beamwidths part the two areas"
    usual_wl = float(np.clip(_USUAL_DIAMETER_M / wavelength_m, *_USUAL_RANGE_WL))
    if wanted_wl > min(usual_wl, most_wl):
        why = "that is chosen unasked" if usual_wl < most_wl else "that can be shaped for this view"
        reason = f"the largest {why}; {wanted_wl * wavelength_m:,.3g} m would be needed {reason}"
    return _round_down(min(wanted_wl, usual_wl, most_wl) * wavelength_m, 2), reason


def _round_down(value: float, digits: int) -> float:
    decimals = digits - 1 - math.floor(math.log10(value))
    return round(math.floor(value * 10**decimals + 1e-9) / 10**decimals, decimals)
