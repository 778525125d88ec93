"""Geometry and the Gaussian model worked out afresh, with none of the planner's code."""

import numpy as np
import shapely

EQUATOR_M = 6_378_137.0
ECCENTRICITY_SQUARED = 6.69437999014e-3
ORBIT_M = EQUATOR_M + 35_786_032.0


def sight_m(lon_deg, lat_deg, sat_lon_deg):
    """From the satellite to the ground, as (east, north, nadir)."""
    lon, lat = np.radians(np.subtract(lon_deg, sat_lon_deg)), np.radians(lat_deg)
    normal_m = EQUATOR_M / np.sqrt(1 - ECCENTRICITY_SQUARED * np.sin(lat) ** 2)
    east = normal_m * np.cos(lat) * np.sin(lon)
    north = normal_m * (1 - ECCENTRICITY_SQUARED) * np.sin(lat)
    return np.stack([east, north, ORBIT_M - normal_m * np.cos(lat) * np.cos(lon)], axis=-1)


def toward(lon_deg, lat_deg, sat_lon_deg):
    sight = sight_m(lon_deg, lat_deg, sat_lon_deg)
    return sight / np.linalg.norm(sight, axis=-1, keepdims=True)


def unit(az_deg, el_deg):
    az, el = np.radians(np.asarray(az_deg, float)), np.radians(np.asarray(el_deg, float))
    return np.stack([np.cos(el) * np.sin(az), np.sin(el), np.cos(el) * np.cos(az)], axis=-1)


def apart_deg(first, second):
    across = np.linalg.norm(np.cross(first, second), axis=-1)
    return np.degrees(np.arctan2(across, (first * second).sum(axis=-1)))


def ring(centres, radius_deg, count):
    """(centres, count, 3) directions at a true angle from each centre."""
    centres = np.atleast_2d(centres)[:, None]
    first = np.cross(centres, (0, 1, 0))
    first /= np.linalg.norm(first, axis=-1, keepdims=True)
    turn = np.linspace(0, 2 * np.pi, count, endpoint=False)[:, None]
    across = np.cos(turn) * first + np.sin(turn) * np.cross(centres, first)
    return centres * np.cos(np.radians(radius_deg)) + across * np.sin(np.radians(radius_deg))


def centres_of(beams):
    return unit(beams.az_deg, beams.el_deg)


def points_of(ground, count=3000):
    """Lon/lat along the outline, and at random inside each part."""
    outline = shapely.get_coordinates(shapely.segmentize(ground, ground.length / count))
    parts, random = shapely.get_parts(ground), np.random.default_rng(0)
    inside = []
    for part in parts:
        points = random.uniform(part.bounds[:2], part.bounds[2:], (count // len(parts) + 1, 2))
        inside.append(points[shapely.contains_xy(part, *points.T)])
    return np.vstack([outline, *inside])


def gain_dbi(beam, directions):
    """A row of a beam table, as a Gaussian lobe."""
    off_deg = apart_deg(unit(beam.az_deg, beam.el_deg), directions)
    return beam.peak_dbi - 12 * (off_deg / beam.beamwidth_deg) ** 2


def ci_db(beams, beam, directions):
    """Eq. 22 toward these directions, from the six closest beams of the same frequency."""
    others = beams[(beams.frequency_cell == beam.frequency_cell) & (beams.beam_id != beam.beam_id)]
    if others.empty:
        return np.full(len(directions), np.nan)
    closest = np.argsort(apart_deg(centres_of(others), unit(beam.az_deg, beam.el_deg)))[:6]
    power = sum(
        10 ** (gain_dbi(other, directions) / 10) for other in others.iloc[closest].itertuples()
    )
    return gain_dbi(beam, directions) - 10 * np.log10(power)


def worst_ci_db(beams, margin_deg=0.0):
    found = []
    for beam in beams.itertuples():
        (rim,) = ring(unit(beam.az_deg, beam.el_deg), beam.beam_deg / 2 + margin_deg, 720)
        found.append(ci_db(beams, beam, rim).min())
    return np.array(found)
