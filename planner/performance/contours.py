"""Where each beam gives at least so many dB below its peak, from its own scanned pattern."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, cast

import contourpy
import numpy as np
import shapely

from planner.antenna.patterns import Gains
from planner.common.caching import cached_property
from planner.common.directions import (
    Floats,
    Frame,
    Ints,
    Values,
    angle_deg,
    direction,
    rims,
    to_az_el_deg,
)
from planner.common.polygons import Geometries, valid
from planner.common.progress import announce
from planner.earth.antimeridian import cut_at_180
from planner.earth.area import area_km2
from planner.earth.satellite import Satellite

_BEAMS_AT_ONCE = 200
_EARTH_RADIUS_DEG = 9.0  # as the satellite sees it, with some to spare

_MANY_CORNERS = 500
_THINNING = 1e-4  # of a contour's size

_SAG_DB = 0.015  # how much the gain may vary along one side of a circle's polygon
_LEAST_CORNERS = 72
_PROBES = 5  # round each circle
_PROBE_DB = 30.0  # no real antenna is still round and Gaussian this far down
_ROUND_WITHIN = 1e-4

# A lobe is a wavelength over the diameter: the distance from one sidelobe to the next.
_SURVEY_STEP_LOBES = 0.25
_SURVEY_MISS_DB = 2.0  # the most by which steps that long can miss the top of a sidelobe
_CLEAR_LOBES = 2.0
_STEP_LOBES = 1 / 12
_DEEP_DB = -25.0  # below this, the nulls between sidelobes are thin enough to need half the step
_HALVINGS = 4


@dataclass(frozen=True, eq=False)
class Contours:
    """Some beams' contours, as (beams, levels) of polygons that are empty if all is in space."""

    beams: Ints
    """Indices into the plan's beams."""
    levels_db: Floats
    uncut: Geometries
    """In lon/lat and closed along the horizon, with longitudes that run on past ±180°."""

    @cached_property
    def ground(self) -> Geometries:
        """The same, cut at 180°."""
        return _once_each(cut_at_180, self.uncut)

    @cached_property
    def area_km2(self) -> Floats:
        return _once_each(area_km2, self.uncut)


def trace_contours(
    patterns: Gains,
    centres: Floats,
    satellite: Satellite,
    diameter_wl: Values,
    levels_db: Sequence[float],
    least_reach_deg: float = 0.0,
) -> Iterator[Contours]:
    """All the beams' contours at these negative levels, a few beams at a time to bound memory.

    Lobes are sought at least `least_reach_deg` from a centre, however low the gain is between.
    """
    levels = np.array(levels_db, dtype=float)
    lobe_deg = np.degrees(1 / np.broadcast_to(diameter_wl, len(centres)))
    for first in range(0, len(centres), _BEAMS_AT_ONCE):
        beams = np.arange(first, min(first + _BEAMS_AT_ONCE, len(centres)))
        seen = np.empty((len(beams), len(levels)), dtype=object)
        for row, beam in enumerate(beams.tolist()):
            announce("Tracing the contours", beam, len(centres))
            pattern = Pattern(patterns, beam, centres[beam], lobe_deg[beam], least_reach_deg)
            seen[row] = pattern.contours_az_el(levels)
        seen[shapely.within(satellite.horizon, seen)] = satellite.horizon
        yield Contours(beams, levels, _once_each(partial(_uncut_ground, satellite.lon_deg), seen))


def _once_each(function: Callable[[Geometries], Any], shapes: Geometries) -> Any:
    """The function of every shape. For far-scanned beams, most are one and the same Earth."""
    identities = [id(shape) for shape in shapes.ravel()]
    _, firsts, which = np.unique(identities, return_index=True, return_inverse=True)
    return function(shapes.ravel()[firsts])[which].reshape(shapes.shape)


def _uncut_ground(slot_deg: float, seen: Geometries) -> Geometries:
    """A simple outline that follows the horizon far sheds corners that it does not need."""
    ground = Satellite(0.0).ground_under(seen)  # from 0°, nothing in view comes near 180°
    is_long = shapely.get_num_points(shapely.get_exterior_ring(ground)) > _MANY_CORNERS
    is_long &= shapely.get_num_interior_rings(ground) == 0
    tolerance_deg = _THINNING * np.sqrt(shapely.area(ground[is_long]))
    ground[is_long] = valid(
        shapely.simplify(ground[is_long], tolerance_deg, preserve_topology=False)
    )
    return shapely.transform(ground, lambda points: points + (slot_deg, 0))


@dataclass(frozen=True, eq=False)
class Pattern:
    """One beam's pattern, of which nothing is known but its gain in any direction."""

    patterns: Gains
    beam: int
    centre: Floats
    lobe_deg: float
    """The width of its finest detail."""
    least_reach_deg: float = 0.0

    def contours_az_el(self, levels_db: Floats) -> Geometries:
        """A polygon for each level. It is cut short, if at all, only beyond the Earth's edge."""
        radii_deg = self._radii_if_round_deg(levels_db)
        if radii_deg is None:
            return self.traced_az_el(levels_db)
        return np.array(list(map(self._circle_az_el, radii_deg, levels_db)))

    def traced_az_el(self, levels_db: Floats) -> Geometries:
        """The contours of a pattern of any shape, with their islands and holes."""
        line_deg = self._grid_line_deg(levels_db.min())
        grid = contourpy.contour_generator(z=self._grid_db(line_deg), fill_type="OuterOffset")
        regions = np.full(len(levels_db), shapely.Polygon(), dtype=object)
        for index, level_db in enumerate(levels_db):
            places, offsets = cast("tuple[list[Floats], list[Ints]]", grid.filled(level_db, np.inf))
            points_deg = self._crossings_deg(np.concatenate(places), line_deg, level_db)
            az_el_deg = to_az_el_deg(self._frame.from_equidistant(points_deg))
            ring_sizes = np.concatenate([np.diff(each) for each in offsets], dtype=int)
            rings = shapely.linearrings(az_el_deg, indices=_owners(ring_sizes))
            parts = shapely.polygons(rings, indices=_owners([len(each) - 1 for each in offsets]))
            regions[index] = shapely.multipolygons(parts)
        return valid(regions)

    @cached_property
    def _frame(self) -> Frame:
        return Frame(self.centre)

    @cached_property
    def _past_earth_deg(self) -> float:
        """No ground is as far as this from the centre."""
        return float(angle_deg(self.centre, direction(0, 0))) + _EARTH_RADIUS_DEG

    def _relative_db(self, points_deg: Floats) -> Floats:
        """The gain over the centre's, at points of the equidistant plane about it."""
        directions = self._frame.from_equidistant(points_deg.reshape(-1, 2))
        gain_dbi = self.patterns.gain_dbi(
            np.array([self.beam]), np.vstack([self.centre, directions])
        )[0]
        return (gain_dbi[1:] - gain_dbi[0]).reshape(points_deg.shape[:-1])

    def _radii_if_round_deg(self, levels_db: Floats) -> Floats | None:
        """A loss that grows as the square of the angle, all round, needs no grid."""
        turn_rad = np.linspace(0, 2 * np.pi, _PROBES, endpoint=False)
        across = np.column_stack([np.cos(turn_rad), np.sin(turn_rad)])
        near_deg = min(2 * self.lobe_deg, self._past_earth_deg)
        near = -self._relative_db(near_deg * across) / near_deg**2
        db_per_sq_deg = near.mean()
        if not np.ptp(near) < _ROUND_WITHIN * db_per_sq_deg:
            return None
        radii_deg = np.sqrt(np.r_[_PROBE_DB, -levels_db] / db_per_sq_deg)
        radii_deg = np.minimum(radii_deg, self._past_earth_deg)[:, None]
        found = -self._relative_db(radii_deg[..., None] * across) / radii_deg**2
        return radii_deg[1:, 0] if np.abs(found / db_per_sq_deg - 1).max() < _ROUND_WITHIN else None

    def _circle_az_el(self, radius_deg: float, level_db: float) -> shapely.Polygon:
        """The polygon with the circle's area."""
        corners = max(_LEAST_CORNERS, math.ceil(math.pi * math.sqrt(-level_db / _SAG_DB)))
        corner_deg = radius_deg / math.sqrt(np.sinc(2 / corners))
        return shapely.polygons(to_az_el_deg(rims(self.centre, corner_deg, corners)))

    def _grid_db(self, line_deg: Floats) -> Floats:
        return self._relative_db(np.stack(np.meshgrid(line_deg, line_deg), axis=-1))

    def _reach_deg(self, level_db: float) -> float:
        """Half the side of a square, outside which a band of whole sidelobes is below the level."""
        step_deg, clear_deg = _SURVEY_STEP_LOBES * self.lobe_deg, _CLEAR_LOBES * self.lobe_deg
        half_deg = max(2 * clear_deg, self.least_reach_deg + clear_deg)
        while True:
            count = math.ceil(min(half_deg, self._past_earth_deg) / step_deg)
            line_deg: Floats = step_deg * np.arange(-count, count + 1.0)
            above = np.argwhere(self._grid_db(line_deg) >= level_db - _SURVEY_MISS_DB)
            reach_deg = np.abs(line_deg[above]).max() + step_deg
            if reach_deg + clear_deg <= half_deg or half_deg >= self._past_earth_deg:
                return min(reach_deg, self._past_earth_deg)
            half_deg = max(reach_deg + clear_deg, 1.4 * half_deg)

    def _grid_line_deg(self, level_db: float) -> Floats:
        """The nodes along each axis. They crowd at the centre, where contours are small."""
        reach_deg = self._reach_deg(level_db)
        step_deg = _STEP_LOBES * min(self.lobe_deg, reach_deg) / (2 if level_db < _DEEP_DB else 1)
        steps = np.arange(reach_deg / step_deg + 11)
        outward_deg = step_deg * (steps - 10 * np.tanh(steps / 12))
        outward_deg = np.r_[outward_deg[outward_deg < reach_deg], reach_deg]
        return np.r_[-outward_deg[:0:-1], outward_deg]

    def _crossings_deg(self, places: Floats, line_deg: Floats, level_db: float) -> Floats:
        """Where the pattern itself crosses the level, on the grid's edge that holds each place."""
        places = places.round(9)
        ends_deg = line_deg[np.stack([np.floor(places), np.ceil(places)]).astype(int)]
        excess_db = self._relative_db(ends_deg) - level_db
        every = np.arange(len(places))
        for _ in range(_HALVINGS):
            middle_deg = ends_deg.mean(axis=0)
            middle_db = self._relative_db(middle_deg) - level_db
            end = ((middle_db > 0) != (excess_db[0] > 0)).astype(int)
            ends_deg[end, every], excess_db[end, every] = middle_deg, middle_db
        fall_db = excess_db[0] - excess_db[1]
        share = np.divide(excess_db[0], fall_db, out=np.zeros(len(places)), where=fall_db != 0)
        return ends_deg[0] + share.clip(0, 1)[:, None] * (ends_deg[1] - ends_deg[0])


def _owners(sizes: Sequence[int] | Ints) -> Ints:
    """For each item, the index of its group, from the sizes of the groups."""
    return np.repeat(np.arange(len(sizes)), sizes)
