"""Every beam of a plan by physical optics, each from its own feed and reflector."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from planner.antenna import equations as eq
from planner.antenna.design import Antenna
from planner.antenna.models import PHYSICAL_OPTICS, Model
from planner.antenna.po.cluster import Cluster, place_cluster, retune_cluster
from planner.antenna.po.feeds import Feeds, Phasors
from planner.antenna.po.field_cache import CONTOUR_MARGIN_WIDTHS, FieldCache, Pages
from planner.antenna.po.interpolation import resample_round, samples_round
from planner.antenna.po.placement import ray_spread_rad, width_rad
from planner.antenna.po.radiation import blocks, decibels, far_field
from planner.antenna.po.reflector import Reflector, from_uv
from planner.common.caching import cached_property
from planner.common.directions import Floats, Frame, Ints, rims
from planner.common.errors import InputError, UnsolvableError
from planner.common.progress import announce_again
from planner.common.wording import counted

TABLE_BYTES = 1_000_000_000
_NODE_BYTES = np.dtype(np.complex64).itemsize
_GRID_WIDTHS = 4.0  # each way from a beam's centre, which takes in its closest interferers
_VALUES_AT_ONCE = 4_000_000
_DIRECTIONS_AT_ONCE = 50_000


@dataclass(frozen=True, eq=False)
class FieldGrid:
    """One beam's far field, of which the squared magnitude is the directivity.

    u and v are the east and north components of a direction in the boresight's frame. The fields
    are Ludwig-3 components, as (v, u).
    """

    u: Floats
    v: Floats
    co_polar: Phasors
    cross_polar: Phasors


@dataclass(frozen=True, eq=False)
class PoPatterns:
    """The patterns of all the beams. Reflectors offset to the same side share a field cache."""

    frame: Frame
    centres: Floats
    beam_deg: Floats
    _cluster: Cluster
    _caches: list[FieldCache]
    _cache_of_beam: Ints
    _feed_of_beam: Ints
    model: ClassVar[Model] = PHYSICAL_OPTICS

    @property
    def antenna(self) -> Antenna:
        return self._cluster.antenna

    @property
    def solved(self) -> tuple[tuple[Ints, "PoPatterns"], ...]:
        return ((np.arange(len(self.centres)), self),)

    @property
    def feeds(self) -> Feeds:
        return self._cluster.feeds

    @property
    def warnings(self) -> tuple[str, ...]:
        return self._cluster.warnings

    def gain_dbi(self, beams: Ints, directions: Floats) -> Floats:
        """Co-polar directivity of the beams at these indices toward (n, 3) directions."""
        return self._part_dbi(beams, directions, 0)

    def cross_dbi(self, beams: Ints, directions: Floats) -> Floats:
        """As `gain_dbi`, in the polarisation that is orthogonal to each beam's own."""
        return self._part_dbi(beams, directions, 1)

    def leaked_dbi(self, beams: Ints, directions: Floats, xpd_db: float) -> Floats:
        """The co-polar pattern less the terminal's discrimination, and the cross-polar pattern."""
        parts_dbi = self.gain_dbi(beams, directions) - xpd_db, self.cross_dbi(beams, directions)
        return eq.interference_dbi(np.stack(parts_dbi), axis=0)

    def rim_dbi(self, beams: Ints, centres: Floats, radius_deg: Floats, n_points: int) -> Floats:
        """The gain of (circles, k) beams on the `rims` about the centres: (circles, k, points).

        The field round a rim has few harmonics, so a few points give all the others.
        """
        reflector = self.reflector(0)
        reach_wl = np.linalg.norm(reflector.probes_wl - reflector.phase_centre_wl, axis=1).max()
        n_samples = min(samples_round(reach_wl * np.radians(radius_deg.max())), n_points)
        local = self.frame.to_local(rims(centres, radius_deg, n_samples).reshape(-1, 3))
        needed, column = np.unique(beams, return_inverse=True)
        fields = np.empty((len(local), len(needed)), np.complex64)
        for rows, piece, field in self._part_fields(needed, local, 0):
            fields[piece, rows] = field
        by_rim = fields.reshape(len(centres), n_samples, -1)
        asked = np.take_along_axis(by_rim, column.reshape(len(centres), 1, -1), axis=2)
        return decibels(resample_round(asked, n_points)).swapaxes(1, 2)

    @cached_property
    def peak_dbi(self) -> Floats:
        """Each beam's co-polar directivity at its own centre."""
        every = np.arange(len(self.centres))
        return np.concatenate(
            [
                self.gain_dbi(every[some], self.centres[some]).diagonal()
                for some in blocks(len(every), 64)
            ]
        )

    def _part_dbi(self, beams: Ints, directions: Floats, part: int) -> Floats:
        announce_again()
        beams, local = np.asarray(beams, dtype=int), self.frame.to_local(directions)
        result = np.empty((len(beams), len(local)))
        for rows, piece, field in self._part_fields(beams, local, part):
            result[rows, piece] = decibels(field).T
        return result

    def _part_fields(
        self, beams: Ints, local: Floats, part: int
    ) -> Iterator[tuple[Ints, slice, Phasors]]:
        """Blocks of fields, as (directions, beams), each after its beams and its directions."""
        for index in np.unique(self._cache_of_beam[beams]):
            cache, rows = self._caches[index], np.flatnonzero(self._cache_of_beam[beams] == index)
            feeds = self._feed_of_beam[beams[rows]]
            for piece in blocks(len(local), min(_VALUES_AT_ONCE // len(rows), _DIRECTIONS_AT_ONCE)):
                yield rows, piece, cache.field(feeds, local[piece] @ cache.reflector.axes.T, part)

    def reflector(self, beam: int) -> Reflector:
        return self._caches[self._cache_of_beam[beam]].reflector

    def field_grid(self, beam: int, points: int = 81) -> FieldGrid:
        """A square grid centred on a beam, some four beams wide each way; wider if it blurs."""
        reflector, feed = self.reflector(beam), self.feeds[np.array([beam])]
        centre = self.frame.to_local(self.centres[beam])
        width = max(np.radians(self.beam_deg[beam]), width_rad(reflector, feed)[0])
        spread = ray_spread_rad(reflector, feed, centre[None] @ reflector.axes.T)[0]
        visible = 0.7 * (1 - np.hypot(*centre[:2]))  # keeps the corners within u² + v² < 1
        line = min(_GRID_WIDTHS * width + spread, visible) * np.linspace(-1, 1, points)
        u, v = centre[0] + line, centre[1] + line
        local = from_uv(np.stack(np.meshgrid(u, v), axis=-1).reshape(-1, 2))
        return FieldGrid(u, v, *self._fields(beam, local).reshape(2, points, points))

    def components_dbi(self, beam: int, directions: Floats) -> Floats:
        """One beam's co- and cross-polar directivity toward (n, 3) directions: (2, n)."""
        return decibels(self._fields(beam, self.frame.to_local(directions)))

    def _fields(self, beam: int, local: Floats) -> Phasors:
        reflector = self.reflector(beam)
        return far_field(reflector, self.feeds[np.array([beam])], local @ reflector.axes.T)[..., 0]


def solve_beams(
    antenna: Antenna,
    *,
    boresight: Floats,
    centres: Floats,
    beam_deg: Floats,
    aperture: Ints,
    offset_direction_deg: Sequence[float],
    reach: Floats,
    polarisations: Sequence[str] | None = None,
    margin_widths: float = CONTOUR_MARGIN_WIDTHS,
    earlier: PoPatterns | None = None,
    standing: PoPatterns | None = None,
) -> PoPatterns:
    """Place a feed for each beam, and tabulate the fields over the directions of `reach`.

    `aperture` counts from 1 into `offset_direction_deg`, the side of the paraboloid's axis on
    which each reflector lies: 0 is east of the boresight and 90 north. `polarisations` holds
    H, V, RHCP or LHCP for each beam. Without it all are H, and `cross_dbi` is not tabulated.
    Beams that are also among the `earlier` patterns of the same antenna are not solved again.
    With `standing` patterns of the same beams at another frequency, their feeds stay in place.
    """
    if antenna.aperture.optics != "reflector":
        raise InputError(
            "`pattern='po'` computes the currents on a reflector, and `optics` is lens. "
            "Use `pattern='gaussian'`, or `optics='reflector'`."
        )
    frame, beam_deg = Frame(boresight), np.broadcast_to(beam_deg, len(centres))
    sides_deg, side = np.unique(_sides_deg(aperture, offset_direction_deg), return_inverse=True)
    reflectors = [Reflector(antenna.aperture, float(side_deg)) for side_deg in sides_deg]
    local, wanted = frame.to_local(centres), frame.to_local(np.concatenate([centres, reach]))
    pages = [Pages.around(each, wanted @ each.axes.T, margin_widths) for each in reflectors]
    names = np.array(["H"] * len(centres) if polarisations is None else polarisations, dtype=str)
    parts = 1 if polarisations is None else 2
    table_nodes = _table_nodes(antenna, pages, len(centres), parts)

    old_cluster, old_caches = None, []
    if earlier and earlier.antenna == antenna:
        old_cluster, old_caches = earlier._cluster, earlier._caches
    if standing:
        cluster = retune_cluster(standing._cluster, antenna)
    else:
        cluster = place_cluster(antenna, sides_deg[side], local, beam_deg, names, old_cluster)
    # Beams of one aperture are mostly asked for together, which is faster if they lie together.
    by_aperture = np.argsort(aperture, kind="stable")
    caches, feed_of_beam = [], np.empty(len(centres), int)
    for index, its_pages in enumerate(pages):
        beams = by_aperture[side[by_aperture] == index]
        caches.append(FieldCache(its_pages, cluster.feeds[beams], table_nodes, parts, old_caches))
        feed_of_beam[beams] = np.arange(len(beams))
    return PoPatterns(frame, centres, beam_deg, cluster, caches, side, feed_of_beam)


def _sides_deg(aperture: Ints, offset_direction_deg: Sequence[float]) -> Floats:
    aperture, sides_deg = np.asarray(aperture), np.asarray(offset_direction_deg, dtype=float)
    if aperture.min() < 1 or aperture.max() > len(sides_deg):
        raise InputError(
            f"The beams use apertures {aperture.min()} to {aperture.max()}, with "
            f"{counted(len(sides_deg), 'offset direction')}; give one for each aperture from 1."
        )
    return sides_deg[aperture - 1] % 360


def _table_nodes(antenna: Antenna, pages: list[Pages], beams: int, parts: int) -> int:
    """How many nodes each beam may have in memory, which the home pages must not exceed."""
    needed = max(grid.size if (grid := each.grid()) else 0 for each in pages)
    node_bytes = beams * parts * _NODE_BYTES
    if needed * node_bytes > TABLE_BYTES:
        raise UnsolvableError(
            f"physical optics of {counted(beams, 'beam')} from a reflector of "
            f"{antenna.aperture.diameter_wl:,.0f} wavelengths needs "
            f"{needed * node_bytes / 1e9:,.1f} GB for the patterns over this area, and "
            f"takes {TABLE_BYTES / 1e9:g}",
            "Use a larger `beam_deg`, plan the area in parts, or use `pattern='gaussian'`.",
        )
    return TABLE_BYTES // node_bytes
