"""What each beam radiates: its power and band, its EIRP, and its highest flux density."""

import numpy as np
import shapely

from planner.common.directions import Floats, from_az_el, rims, to_az_el_deg
from planner.earth.satellite import Satellite
from planner.link import equations as eq
from planner.link.downlink import Downlink
from planner.performance.interference import RIM_POINTS

_RINGS = np.array([0.08, 0.2, 0.4, 0.7, 1.0])  # in radii of the beam
_RING_POINTS = 8
_INSIDE_HORIZON = 1 - 1e-6


def radiated_columns(downlink: Downlink) -> dict[str, Floats]:
    """Each figure is from the beam's own pattern, whichever beam serves the place."""
    layout, patterns = downlink.best_server.layout, downlink.best_server.patterns
    centres = layout.centres[:, None]
    rings = rims(centres, layout.radius_deg[:, None] * _RINGS, _RING_POINTS)
    near = np.concatenate([centres, rings.reshape(len(centres), -1, 3)], axis=1)
    near, lon_lat_deg = onto_earth(near, downlink.satellite)
    range_km = downlink.satellite.slant_range_km(lon_lat_deg)
    rim = rims(layout.centres, layout.radius_deg, RIM_POINTS)
    directions = np.concatenate([centres, rim, near], axis=1)
    gain_dbi = [patterns.gain_dbi(np.array([beam]), own) for beam, own in enumerate(directions)]
    eirp_dbw = np.vstack(gain_dbi) + downlink.radiated_dbw[:, None]
    peak_dbw, rim_dbw, near_dbw = np.split(eirp_dbw, [1, 1 + RIM_POINTS], axis=1)
    pfd = eq.pfd_dbw_m2_mhz(near_dbw, range_km, downlink.symbol_rate_mhz[:, None])
    has_own_power = downlink.allocation or layout.power_w is not None
    return {
        **({"power_w": downlink.power_w} if has_own_power else {}),
        "bandwidth_mhz": downlink.bandwidth_mhz,
        **({"duty": downlink.channels.duty} if downlink.channels.payload == "hopping" else {}),
        "peak_eirp_dbw": peak_dbw[:, 0],
        "eoc_eirp_dbw": rim_dbw.min(axis=1),
        "pfd_dbw_m2_mhz": pfd.max(axis=1),
    }


def onto_earth(directions: Floats, satellite: Satellite) -> tuple[Floats, Floats]:
    """The directions, with those that miss the Earth moved to its edge; and their lon/lat."""
    az_el_deg = to_az_el_deg(directions)
    lon_lat_deg = satellite.to_ground(az_el_deg)
    if (missing := np.isnan(lon_lat_deg[..., 0])).any():
        to_edge = shapely.shortest_line(satellite.horizon, shapely.points(az_el_deg[missing]))
        az_el_deg[missing] = shapely.get_coordinates(to_edge)[::2] * _INSIDE_HORIZON
        lon_lat_deg[missing] = satellite.to_ground(az_el_deg[missing])
    return from_az_el(az_el_deg), lon_lat_deg
