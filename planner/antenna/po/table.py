"""The fields of many feeds on one grid of directions, by separated kernels.

From the phase centre, a point of the reflector lies at (x, y, s x + d t): s is the slope of the
rim's plane, d half the dish's depth, and t runs from -1 in the middle to 1 on the rim. Its path
toward (u, v, w) is therefore (u + s w) x + v y + w d t. On a grid of "tilts" (v, u + s w) the first
two terms separate, and w varies so little that a few Chebyshev terms in t give the third.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import jv

from planner.antenna.po.feeds import Feeds, Phasors, Singles, currents, phasors
from planner.antenna.po.interpolation import MARGIN, OVERSAMPLING, interpolate
from planner.antenna.po.radiation import BLOCK_VALUES, blocks, surface_for_slope, widest_slopes
from planner.antenna.po.reflector import Reflector, Surface
from planner.antenna.polarisation import resolve
from planner.common.caching import cached_property
from planner.common.directions import Floats, Ints
from planner.common.progress import track
from planner.common.rows import find_rows

_SERIES_TOLERANCE = 1e-4
_NEGLIGIBLE_CURRENT = 4e-4  # a bound on its share of the peak field, which is far from reached
REFINEMENT = 0.6  # of the surface, whose error need only be below that of the interpolation
_SIZE_STRIDE = 7  # a current's size is judged from every so many points
_LEAST_FACING = 0.3  # nearer to the rim's plane than this cosine, tilts make a poor map
_FEEDS_AT_ONCE = 50
_ROW_SUM_VALUES = 4_000_000


def to_tilts(reflector: Reflector, directions: Floats) -> Floats:
    """(v, u + s w) of each direction; NaN behind the rim's plane, where the pairs repeat."""
    u, v, w = directions.T
    tilts = np.stack([v, u + reflector.rim_slope * w], axis=-1)
    return np.where((w > reflector.rim_slope * u)[:, None], tilts, np.nan)


def _facing(reflector: Reflector, tilts: Floats) -> Floats:
    """The cosine between each direction and the normal of the rim's plane; 0 if there is none."""
    squared = 1 - tilts[..., 0] ** 2 - tilts[..., 1] ** 2 / (1 + reflector.rim_slope**2)
    return np.sqrt(np.maximum(squared, 0))


def _directions(reflector: Reflector, tilts: Floats) -> Floats:
    slope, secant = reflector.rim_slope, math.hypot(1, reflector.rim_slope)
    w = (slope * tilts[..., 1] / secant + _facing(reflector, tilts)) / secant
    return np.stack([tilts[..., 1] - slope * w, tilts[..., 0], w], axis=-1)


@dataclass(frozen=True, eq=False)
class Grid:
    """Evenly spaced tilts, close enough for a reflector's fields to be interpolated."""

    reflector: Reflector
    first: Floats
    step: float
    shape: tuple[int, int]

    @staticmethod
    def over(reflector: Reflector, low: Floats, high: Floats) -> "Grid | None":
        """The grid for a box of tilts, unless that reaches too near the rim's plane."""
        room = (MARGIN + 1) / (OVERSAMPLING * reflector.aperture.diameter_wl)
        corners = _mesh(*np.transpose([low - room, high + room]))
        if not _facing(reflector, corners).min() > _LEAST_FACING:
            return None
        # The dish's depth widens the band, by as much as w changes with the tilts.
        u, v, w = _directions(reflector, corners).T
        w_slope = np.max(np.maximum(abs(u), abs(v)) / (w - reflector.rim_slope * u))
        step = 1 / (2 * OVERSAMPLING * (reflector.radius_wl + w_slope * reflector.half_depth_wl))
        rows, columns = np.ceil((high - low) / step).astype(int) + 2 * MARGIN + 1
        return Grid(reflector, low - MARGIN * step, step, (int(rows), int(columns)))

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @cached_property
    def lines(self) -> list[Floats]:
        return [self.first[i] + self.step * np.arange(self.shape[i]) for i in range(2)]

    @cached_property
    def directions(self) -> Floats:
        return _directions(self.reflector, _mesh(*self.lines))

    @property
    def edge(self) -> Floats:
        sides = [self.directions[[0, -1]], self.directions[:, [0, -1]]]
        return np.concatenate([side.reshape(-1, 3) for side in sides])


@dataclass(frozen=True, eq=False)
class FieldTable:
    """Co-polar fields at a grid's nodes, and perhaps cross-polar: (parts, rows, columns, feeds)."""

    grid: Grid
    feeds: Feeds
    nodes: Phasors

    def with_feeds(self, feeds: Feeds) -> "FieldTable":
        """The table of other feeds of the same horn. Only the new ones are radiated."""
        columns = find_rows(feeds.identity, self.feeds.identity)
        nodes = self.nodes.take(columns, axis=-1)
        if len(new := np.flatnonzero(columns < 0)):
            nodes[..., new] = tabulate(self.grid, feeds[new], len(nodes)).nodes
        return FieldTable(self.grid, feeds, nodes)

    def field(self, feeds: Ints, tilts: Floats, part: int) -> Phasors:
        """The fields of the feeds at these indices: (tilts, feeds)."""
        return interpolate(self.nodes[part], feeds, (tilts - self.grid.first) / self.grid.step)


def tabulate(grid: Grid, feeds: Feeds, parts: int = 1) -> FieldTable:
    """One part is the co-polar field of H beams. Two parts are both fields of any beams.

    A feed needs fewer surface points the nearer its beam is to the middle of the grid, so feeds
    with like needs are radiated together.
    """
    reflector, series = grid.reflector, _depth_series(grid)
    vectors = [
        part(grid.directions) for part in (reflector.co_polar, reflector.cross_polar)[:parts]
    ]
    ludwig = np.transpose(vectors, (1, 0, 3, 2)).astype(np.float32, order="C")
    slopes = widest_slopes(reflector, feeds, grid.edge)
    order = np.argsort(slopes, kind="stable")
    most = BLOCK_VALUES // len(surface_for_slope(reflector, feeds, slopes.max(), REFINEMENT))
    nodes = np.empty((parts, *grid.shape, len(feeds)), np.complex64)
    for some in track(blocks(len(feeds), min(_FEEDS_AT_ONCE, most)), "Radiating the beams"):
        batch = feeds[order[some]]
        surface = surface_for_slope(reflector, batch, slopes[order[some]].max(), REFINEMENT)
        _radiate(grid, surface, batch, series, ludwig, nodes[..., some])
    unsorted = np.argsort(order)
    for line in range(grid.shape[0]):
        fields = nodes[:, line].take(unsorted, axis=-1)
        nodes[:, line] = resolve(fields[0], fields[1], feeds.jones) if parts == 2 else fields
    return FieldTable(grid, feeds, nodes)


def _radiate(
    grid: Grid,
    surface: Surface,
    feeds: Feeds,
    series: tuple[float, Singles],
    ludwig: Singles,
    nodes: Phasors,
) -> None:
    """Sum the currents along each row of the surface, then the rows: two real matrix products.

    `ludwig` holds the vectors of the fields, as (rows, parts, 3, columns).
    """
    reflector, (middle_wl, of_node) = grid.reflector, series
    x_wl, y_wl, _ = (surface.points_wl - reflector.phase_centre_wl).T
    t = 2 * (x_wl**2 + y_wl**2) / reflector.radius_wl**2 - 1
    of_point = np.polynomial.chebyshev.chebvander(t, len(of_node) - 1).T.astype(np.float32, "C")
    along_rows = _hartley(np.outer(grid.lines[0], y_wl))
    across_rows = _hartley(np.outer(x_wl[surface.row_starts], grid.lines[1]))
    sources = currents(reflector, surface, feeds)
    axes = _axes_that_count(sources, ludwig)
    sources = _folded(surface, sources[:, axes], phasors(middle_wl * t))
    values = max(len(across_rows) * sources[0].size, len(surface)) * len(of_point)
    for lines in blocks(grid.shape[0], _ROW_SUM_VALUES // values):
        sums = _row_sums(surface, along_rows[lines, None] * of_point, sources)
        for line, line_sums in enumerate(sums, lines.start):
            factors = of_node[:, None, None, line] * ludwig[line, :, None, None, axes]
            kernel = (factors * across_rows[:, None]).reshape(len(nodes), -1, grid.shape[1])
            nodes[:, line] = (kernel.swapaxes(1, 2) @ line_sums).view(np.complex64)


def _axes_that_count(sources: Phasors, ludwig: Singles) -> slice:
    """Near the boresight, the currents across a linear polarisation add nothing to it."""
    sizes = abs(sources[::_SIZE_STRIDE]).sum(axis=0)
    bounds = (sizes / sizes.max(axis=0)).max(axis=1) * abs(ludwig).max(axis=(0, 1, 3))
    if bounds[1] < _NEGLIGIBLE_CURRENT:
        return slice(0, 3, 2)
    return slice(int(bounds[0] < _NEGLIGIBLE_CURRENT), 3)


def _hartley(path_wl: Floats) -> Singles:
    """cos + sin of the phase, which on folded currents does the work of cos + j sin."""
    kernel = phasors(path_wl)
    return kernel.real + kernel.imag


def _folded(surface: Surface, sources: Phasors, common: Phasors) -> Phasors:
    """Mix each point with its mirror images in x and y, so that real kernels will do.

    Along one axis, Σ S(x) exp(jax) = Σ (cos ax + sin ax) ((1 + j) S(x) + (1 - j) S(-x)) / 2.
    `common` is a factor for each point, and is the same at its images.
    """
    result = np.empty(sources.shape, np.complex64)
    for row, opposite in zip(surface.rows, reversed(surface.rows), strict=True):
        here, there = sources[row], sources[opposite]
        result[row] = 1j * (here - there[::-1]) + here[::-1] + there
    result *= common[:, None, None] / 2
    return result


def _row_sums(surface: Surface, kernel: Singles, sources: Phasors) -> Singles:
    """(lines, terms, points) by (points, n, feeds) gives (lines, terms × rows × n, feeds × 2)."""
    left = kernel.reshape(-1, len(surface))
    right = sources.reshape(len(surface), -1).view(np.float32)
    sums = np.empty((len(left), len(surface.rows), right.shape[1]), np.float32)
    for index, row in enumerate(surface.rows):
        np.matmul(left[:, row], right[row], out=sums[:, index])
    sums.view(np.complex64).reshape(*kernel.shape[:2], -1)[:, 1::2] *= 1j
    return sums.reshape(len(kernel), -1, 2 * sources.shape[-1])


def _depth_series(grid: Grid) -> tuple[float, Singles]:
    """exp(2πj w d t) is exp(2πj middle t) times a Chebyshev series in t (Jacobi-Anger).

    Returns the middle, and the coefficients as (terms, rows, columns). Odd ones still lack their j.
    """
    depth_wl = grid.directions[..., 2] * grid.reflector.half_depth_wl
    middle_wl = (depth_wl.min() + depth_wl.max()) / 2
    phase_rad = 2 * np.pi * (depth_wl - middle_wl)
    count = math.ceil(phase_rad.max())
    while 2 * jv(count, phase_rad.max()) > _SERIES_TOLERANCE:
        count += 1
    orders = np.arange(count)[:, None, None]
    of_node = np.where(orders, 2, 1) * (-1) ** (orders // 2) * jv(orders, phase_rad)
    return middle_wl, of_node.astype(np.float32)


def _mesh(rows: Floats, columns: Floats) -> Floats:
    return np.stack(np.meshgrid(rows, columns, indexing="ij"), axis=-1)
