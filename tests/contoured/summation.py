"""Physical optics of a written surface.csv, from the files alone and without the planner's code."""

import json

import numpy as np
import pandas as pd
from scipy.interpolate import RectBivariateSpline

from tests import oracle
from tests.antenna.horn.summation import gaussian

HALF_POWER_DEG_WL = {"potter": 35, "te11": 31}  # Eq. 10
TO_SOUTH = np.array([1, -1, 1])  # east, south and the boresight are right-handed


class WrittenAntenna:
    """A horn is as in tests/antenna/horn/summation.py; without one it is the paper's feed."""

    def __init__(self, folder, horn=None, points_across=70):
        self.facts = facts = json.loads((folder / "shaped.json").read_text())
        horn = horn or gaussian(HALF_POWER_DEG_WL[facts["horn"]] / facts["feed_diameter_wl"])
        self.points, normals = _surface(folder, facts, points_across)
        tilt = np.radians(facts["offset_deg"])
        axes = np.array(
            [[np.cos(tilt), 0, np.sin(tilt)], [0, -1, 0], [np.sin(tilt), 0, -np.cos(tilt)]]
        )
        rays = self.points - (0, 0, facts["focal_length_wl"])
        reach = np.linalg.norm(rays, axis=1, keepdims=True)
        x, y, z = axes @ (rays / reach).T
        theta, phi = np.arccos(z), np.arctan2(y, x)
        along = np.c_[np.cos(theta) * np.cos(phi), np.cos(theta) * np.sin(phi), -np.sin(theta)]
        across = np.c_[-np.sin(phi), np.cos(phi), 0 * phi]
        e_theta, e_phi = horn(theta, phi)
        electric = (e_theta[:, None] * along + e_phi[:, None] * across) @ axes
        magnetic = np.cross(rays / reach, electric) * np.exp(-2j * np.pi * reach) / reach
        self.currents = np.cross(normals, magnetic) / np.sqrt(_mean_power(horn))

    def levels_dbi(self, directions):
        """Co- and cross-polar directivity toward (east, north, nadir) unit vectors."""
        boresight = oracle.unit(self.facts["boresight_az_deg"], self.facts["boresight_el_deg"])
        east = np.cross((0, 1, 0), boresight)
        east /= np.linalg.norm(east)
        local = directions @ np.array([east, np.cross(boresight, east), boresight]).T * TO_SOUTH
        pieces = np.array_split(local, len(local) // 200 + 1)
        sums = np.vstack([np.exp(2j * np.pi * it @ self.points.T) @ self.currents for it in pieces])
        lean = (local + (0, 0, 1)) / (1 + local[:, 2:])
        parts = [(np.eye(3)[axis] - local[:, [axis]] * lean) * sums for axis in (0, 1)]
        return 20 * np.log10(abs(np.sum(parts, axis=-1)))

    def over(self, ground, count=300):
        """The co-polar levels over an area and its pointing margin."""
        places = oracle.toward(*oracle.points_of(ground, count).T, self.facts["sat_lon_deg"])
        places = places[:: len(places) // (2 * count) + 1]
        shifted = oracle.ring(places, self.facts["pointing_error_deg"], 6).reshape(-1, 3)
        return self.levels_dbi(shifted)[0]


def _surface(folder, facts, count):
    """Points on rings about the rim's centre, and their normals times their areas."""
    grid = pd.read_csv(folder / "surface.csv").pivot(index="x_wl", columns="y_wl", values="z_wl")
    height = RectBivariateSpline(grid.index, grid.columns, grid.to_numpy())
    radius = facts["diameter_wl"] / 2
    nodes, weights = np.polynomial.legendre.leggauss(count // 2)
    rings, turns = radius * (nodes[:, None] + 1) / 2, np.arange(2 * count) * np.pi / count
    x, y = facts["clearance_wl"] + radius + rings * np.cos(turns), rings * np.sin(turns)
    areas = rings * weights[:, None] * radius / 2 * np.pi / count
    points = np.stack([x, y, height.ev(x, y)], axis=-1)
    normals = np.stack([-height.ev(x, y, dx=1), -height.ev(x, y, dy=1), 1 + 0 * x], axis=-1)
    return points.reshape(-1, 3) * TO_SOUTH, (normals * areas[..., None]).reshape(-1, 3) * TO_SOUTH


def _mean_power(horn):
    theta, phi = np.meshgrid((np.arange(2000) + 0.5) * np.pi / 2000, np.arange(12) * np.pi / 6)
    return np.mean(np.sum(np.abs(horn(theta, phi)) ** 2, axis=0) * np.sin(theta)) * np.pi / 2
