"""Moves each feed over its cap until the peak of its beam lands on the beam's centre."""

from dataclasses import dataclass

import numpy as np

from planner.antenna.po.feeds import Feeds, Names, Phasors, currents, feeds_on_cap, phasors
from planner.antenna.po.horn_table import HornTable
from planner.antenna.po.radiation import decibels, surface_for_slope
from planner.antenna.po.reflector import AXIS, Reflector, Surface, from_uv
from planner.antenna.polarisation import jones_vectors
from planner.common.directions import Bools, Floats, Ints, angle_deg
from planner.common.errors import UnsolvableError

# Angles are in widths, about the half-power width of each unscanned beam.
_TOLERANCE = 5e-4
_LONGEST_STEP = 0.25
_DIFFERENCE = 0.02
_SEARCH_STEP = 0.2
_MAX_RAY_SPREAD = 12.0
_LEAST_CURVATURE_DB = 1.5  # for each width squared; a focused beam has 24
_RIVAL_DB = 0.01
_SEARCHES = 3
_MAX_STEPS = 100
_REFINEMENT = 0.6  # of the surface; finding a peak needs less precision than a sidelobe does
_STENCIL = np.array([[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, -1]])


def place_feeds(
    reflector: Reflector,
    centres: Floats,
    diameter_wl: Floats,
    polarisations: Names,
    horn: str | HornTable,
) -> tuple[Feeds, Bools]:
    """The feeds of beams with these centres, and which beams keep a higher lobe elsewhere.

    Far off the boresight a beam breaks into lobes, and moving one to the centre can raise another
    above it. The centre is then the top of a lobe, but not of the highest.
    """
    placing = _Placing(reflector, centres, diameter_wl, polarisations, horn, centres[:, :2].copy())
    beams = np.arange(len(centres))
    placing.require(centres[:, 2] > 0, beams)
    _, offsets_uv = placing.highest_lobes(beams)
    for _ in range(_SEARCHES):
        placing.aims_uv[beams] -= offsets_uv
        placing.climb(beams)
        higher, offsets_uv = placing.highest_lobes(beams)
        beams, offsets_uv = beams[higher], offsets_uv[higher]
        if not len(beams):
            break
    every = np.arange(len(centres))
    feeds = placing.feeds(every)
    require_reach(reflector, feeds)
    return feeds, np.isin(every, beams)


def require_reach(reflector: Reflector, feeds: Feeds) -> None:
    """A user's horn must be known out to the rim, as each feed sees it."""
    if not isinstance(feeds.horn, HornTable):
        return
    pattern = feeds.horn.pattern
    rim_deg = angle_deg(feeds.rays_to(reflector.probes_wl), feeds.axis[:, None]).max()
    if rim_deg > pattern.theta_deg[-1]:
        raise UnsolvableError(
            f"the horn of {pattern.name} stops at θ = {pattern.theta_deg[-1]:g}°, short of the "
            f"rim, which the feed of a scanned beam sees {rim_deg:.1f}° from its axis",
            "Give the pattern of the horn alone, out to 90° or more.",
        )


def width_rad(reflector: Reflector, feeds: Feeds) -> Floats:
    """The scale of each unscanned beam. Unlike Eq. 13, it holds roughly for any taper."""
    return np.sqrt(1 + feeds.taper_db(reflector) / 20) / reflector.aperture.diameter_wl


def ray_spread_rad(reflector: Reflector, feeds: Feeds, centres: Floats) -> Floats:
    """How far from its centre the reflected rays of each beam stray."""
    arriving = reflector.path_slopes(feeds.rays_to(reflector.probes_wl))
    return np.linalg.norm(reflector.path_slopes(centres[:, None]) - arriving, axis=-1).max(axis=1)


@dataclass(frozen=True, eq=False)
class _Placing:
    """Beams whose feeds are on the move. `aims_uv` is where each central ray goes for now."""

    reflector: Reflector
    centres: Floats
    diameter_wl: Floats
    polarisations: Names
    horn: str | HornTable
    aims_uv: Floats

    def feeds(self, beams: Ints) -> Feeds:
        aims = self._directions(self.aims_uv[beams], beams)
        feeds = feeds_on_cap(
            self.reflector, aims, self.diameter_wl[beams], self.polarisations[beams], self.horn
        )
        x_wl, y_wl, z_wl = feeds.position_wl.T
        # Only from inside the paraboloid is all of the reflector lit from the front.
        self.require(z_wl > self.reflector.points_wl(x_wl, y_wl)[:, 2], beams)
        return feeds

    def climb(self, beams: Ints) -> None:
        """Bring the top of the lobe that lies over each centre onto it."""
        last_steps, damping = np.zeros((len(beams), 2)), np.ones((len(beams), 1))
        for _ in range(_MAX_STEPS):
            feeds = self.feeds(beams)
            width = width_rad(self.reflector, feeds)[:, None]
            surface = self._surface(feeds, beams, 0.0)
            sources = currents(self.reflector, surface, feeds)
            offsets_uv = _DIFFERENCE * width[..., None] * _STENCIL
            steps = _steps_to_top(self._levels_dbi(surface, sources, beams, offsets_uv))
            # In a deep dish the peak can move much faster than the central ray, and overshoot.
            overshot = np.sum(steps * last_steps, axis=1) < -0.5 * np.sum(last_steps**2, axis=1)
            damping[overshot] /= 2
            self.aims_uv[beams] -= damping * steps * width
            moving = np.hypot(*steps.T) > _TOLERANCE
            beams, last_steps, damping = beams[moving], steps[moving], damping[moving]
            if not len(beams):
                return
        self.require(np.zeros(len(beams), bool), beams)

    def highest_lobes(self, beams: Ints) -> tuple[Bools, Floats]:
        """Whether each beam is higher elsewhere than at its centre, and how far off that is."""
        reflector, feeds, centres = self.reflector, self.feeds(beams), self.centres[beams]
        width, spread = width_rad(reflector, feeds), ray_spread_rad(reflector, feeds, centres)
        self.require(spread < _MAX_RAY_SPREAD * width, beams)
        step = _SEARCH_STEP * width.min()
        count = np.ceil(spread.max() / step)
        line = step * np.arange(-count, count + 1)
        tilts = np.stack(np.meshgrid(line, line), axis=-1).reshape(-1, 2)
        tilts = tilts[np.hypot(*tilts.T) <= line[-1]]
        surface = self._surface(feeds, beams, line[-1])
        sources = currents(reflector, surface, feeds)
        # Near its centre, a beam is nearly the Fourier transform of its aperture field.
        aperture_field = self._co_polar_terms(surface, sources, beams, centres[:, None])[:, 0]
        across_wl = (surface.points_wl - reflector.phase_centre_wl)[:, :2]
        best = tilts[np.abs(aperture_field @ phasors(across_wl @ tilts.T)).argmax(axis=1)]
        lean = reflector.rim_slope * centres[:, :2] / centres[:, 2:]
        best[:, 0] = (best[:, 0] + lean[:, 1] * best[:, 1]) / (1 - lean[:, 0])
        levels_dbi = self._levels_dbi(surface, sources, beams, np.stack([0 * best, best], axis=1))
        return levels_dbi[:, 1] > levels_dbi[:, 0] + _RIVAL_DB, best

    def require(self, placeable: Bools, beams: Ints) -> None:
        if not placeable.all():
            scan_deg = angle_deg(self.centres[beams[~placeable]], AXIS).min()
            raise UnsolvableError(
                f"no feed position makes a beam {scan_deg:.3g}° from the boresight: this "
                "reflector no longer focuses there",
                "Scan less, or use a larger `f_over_d` or `beam_deg`, a smaller `clearance`, or "
                "`pattern='gaussian'`.",
            )

    def _directions(self, uv: Floats, beams: Ints) -> Floats:
        self.require((np.sum(uv**2, axis=-1) < 1).reshape(len(beams), -1).all(axis=1), beams)
        return from_uv(uv)

    def _surface(self, feeds: Feeds, beams: Ints, beyond_rad: float) -> Surface:
        spread_rad = ray_spread_rad(self.reflector, feeds, self.centres[beams]).max()
        return surface_for_slope(self.reflector, feeds, spread_rad + beyond_rad, _REFINEMENT)

    def _levels_dbi(
        self, surface: Surface, sources: Phasors, beams: Ints, offsets_uv: Floats
    ) -> Floats:
        """Each beam's directivity at its own (beams, n, 2) offsets from its centre."""
        directions = self._directions(self.centres[beams, None, :2] + offsets_uv, beams)
        terms = self._co_polar_terms(surface, sources, beams, directions)
        return decibels(terms.sum(axis=-1, dtype=complex))

    def _co_polar_terms(
        self, surface: Surface, sources: Phasors, beams: Ints, directions: Floats
    ) -> Phasors:
        """What each point sends toward each beam's own directions: (beams, n, points)."""
        points_wl = surface.points_wl - self.reflector.phase_centre_wl
        east, north = jones_vectors(self.polarisations[beams]).conj().T[..., None, None]
        vectors = east * self.reflector.co_polar(directions)
        vectors = (vectors + north * self.reflector.cross_polar(directions)).astype(np.complex64)
        return (vectors @ np.ascontiguousarray(sources.T)) * phasors(directions @ points_wl.T)


def _steps_to_top(levels_dbi: Floats) -> Floats:
    """Newton's steps, in widths, from levels on the stencil; uphill even where it is no dome."""
    middle, east, west, north, south, north_east, south_west = levels_dbi.T
    slope = np.stack([east - west, north - south], axis=-1) / (2 * _DIFFERENCE)
    uu, vv = east + west - 2 * middle, north + south - 2 * middle
    uv = (north_east + south_west - 2 * middle - uu - vv) / 2
    curvatures, axes = np.linalg.eigh(np.array([[uu, uv], [uv, vv]]).T / _DIFFERENCE**2)
    along = np.einsum("bij,bi->bj", axes, slope) / np.maximum(-curvatures, _LEAST_CURVATURE_DB)
    steps = np.einsum("bij,bj->bi", axes, along)
    return steps / np.maximum(np.hypot(*steps.T) / _LONGEST_STEP, 1)[:, None]
