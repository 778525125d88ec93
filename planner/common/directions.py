"""Directions from the satellite as unit vectors (east, north, nadir), and true angles."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from planner.common.caching import cached_property

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Values = float | NDArray[Any]  # one number, or one for each beam


def direction(az_deg: Values, el_deg: Values) -> Floats:
    """Unit vectors along a new last axis."""
    az_rad, el_rad = np.broadcast_arrays(np.radians(az_deg), np.radians(el_deg))
    cos_el = np.cos(el_rad)
    return np.stack([cos_el * np.sin(az_rad), np.sin(el_rad), cos_el * np.cos(az_rad)], axis=-1)


def from_az_el(az_el_deg: Floats) -> Floats:
    """Unit vectors from (az, el) pairs along the last axis."""
    return direction(az_el_deg[..., 0], az_el_deg[..., 1])


def to_az_el_deg(directions: Floats) -> Floats:
    """(az, el) pairs along the last axis."""
    east, north, nadir = np.moveaxis(directions, -1, 0)
    return np.degrees(np.stack([np.arctan2(east, nadir), np.arcsin(north)], axis=-1))


def angle_deg(first: Floats, second: Floats) -> Floats:
    """The true angle between directions, from the chord so that small angles stay exact."""
    apart = first - second
    chord = np.sqrt(np.einsum("...i,...i->...", apart, apart))
    return np.degrees(2 * np.arcsin(np.minimum(chord / 2, 1)))


def chord_length(apart_deg: Values) -> Floats:
    """The straight distance between unit vectors this far apart, for spatial indexes."""
    return 2 * np.sin(np.radians(apart_deg) / 2)


def east_and_north(centres: Floats) -> tuple[Floats, Floats]:
    """The unit vectors across each direction."""
    east = np.stack([centres[..., 2], np.zeros(centres.shape[:-1]), -centres[..., 0]], axis=-1)
    east /= np.linalg.norm(east, axis=-1, keepdims=True)
    return east, np.cross(centres, east)


def rims(centres: Floats, radius_deg: Values, count: int) -> Floats:
    """Directions evenly round each centre, anticlockwise from east: shape (..., count, 3)."""
    east, north = east_and_north(centres)
    turn_rad = np.linspace(0, 2 * np.pi, count, endpoint=False)[:, None]
    across = np.cos(turn_rad) * east[..., None, :] + np.sin(turn_rad) * north[..., None, :]
    radius_rad = np.asarray(np.radians(radius_deg))[..., None, None]
    return np.cos(radius_rad) * centres[..., None, :] + np.sin(radius_rad) * across


@dataclass(frozen=True, eq=False)
class Frame:
    """Axes (east, north, centre) about one direction, and the flat maps that touch it there."""

    centre: Floats

    @cached_property
    def axes(self) -> Floats:
        return np.stack([*east_and_north(self.centre), self.centre])

    def to_local(self, directions: Floats) -> Floats:
        return directions @ self.axes.T

    def from_local(self, local: Floats) -> Floats:
        return local @ self.axes

    def to_equidistant_deg(self, directions: Floats) -> Floats:
        """Onto the azimuthal equidistant plane, where no distance is less than the true angle."""
        local = self.to_local(directions)
        off_rad = np.arctan2(np.hypot(local[..., 0], local[..., 1]), local[..., 2])
        return np.degrees(local[..., :2] / np.sinc(off_rad / np.pi)[..., None])

    def from_equidistant(self, points_deg: Floats) -> Floats:
        points_rad = np.radians(points_deg)
        off_rad = np.linalg.norm(points_rad, axis=-1, keepdims=True)
        across = points_rad * np.sinc(off_rad / np.pi)
        return self.from_local(np.concatenate([across, np.cos(off_rad)], axis=-1))

    def to_gnomonic(self, directions: Floats) -> Floats:
        """Onto the gnomonic plane, where great circles are straight and beams are convex."""
        local = self.to_local(directions)
        return local[..., :2] / local[..., 2:]

    def from_gnomonic(self, points: Floats) -> Floats:
        local = np.concatenate([points, np.ones_like(points[..., :1])], axis=-1)
        return self.from_local(local / np.linalg.norm(local, axis=-1, keepdims=True))

    def to_equal_area_deg(self, directions: Floats) -> Floats:
        """Onto Lambert's azimuthal plane, where areas are solid angles in square degrees."""
        local = self.to_local(directions)
        return np.degrees(local[..., :2] * np.sqrt(2 / (1 + local[..., 2:])))
