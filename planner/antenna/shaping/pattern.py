"""The far field of a shaped reflector, by full physical optics."""

import numpy as np

from planner.antenna.design import Antenna
from planner.antenna.po import FieldGrid
from planner.antenna.po.feeds import Feeds, Phasors, feeds_on_cap
from planner.antenna.po.horn_table import tabulate_horn
from planner.antenna.po.radiation import decibels, far_field, surface_for
from planner.antenna.po.reflector import AXIS, Reflector, from_uv
from planner.antenna.po.table import FieldTable, Grid, to_tilts
from planner.antenna.shaping.sampling import SampledArea
from planner.antenna.shaping.surface import ShapedReflector
from planner.common.directions import Floats

POLARISATION = "H"

_PAGE_WIDTHS = 12.0  # a width is a wavelength over the diameter
_WIDEST_PAGE = 0.3  # in tilts, for a small reflector
_DIRECTIONS_WORTH_A_TABLE = 1000
_GRID_MARGIN_WIDTHS, _GRID_STEP_WIDTHS = 4.0, 0.125
_VISIBLE = 0.7  # keeps a grid's corners within u² + v² < 1
_REFINEMENT = 1.3  # of the surface points, for bumps that a paraboloid does not have


def focal_feed(antenna: Antenna, paraboloid: Reflector) -> Feeds:
    """The one feed. It stands at the paraboloid's focus, and looks along θ2."""
    own = antenna.feed
    horn = tabulate_horn(own, antenna.aperture.half_angle_deg) if own else antenna.horn
    diameter_wl = np.array([antenna.feed_diameter_wl])
    return feeds_on_cap(paraboloid, AXIS[None], diameter_wl, np.array([POLARISATION]), horn)


class ShapedPattern:
    """Fields toward directions in the reflector's axes. Their squares are directivities.

    The plane of tilts is cut into square pages. A page is tabulated once many directions have been
    asked of it, and until then each direction is summed directly.
    """

    def __init__(self, reflector: ShapedReflector, feed: Feeds) -> None:
        self.reflector, self.feed = reflector, feed
        self._size = min(_PAGE_WIDTHS / reflector.aperture.diameter_wl, _WIDEST_PAGE)
        self._corner = to_tilts(reflector, AXIS[None])[0] - self._size / 2
        self._tables: dict[complex, FieldTable | None] = {}

    def summed(self, directions: Floats) -> Phasors:
        """The co- and cross-polar fields with no interpolation: (2, directions)."""
        corners = directions[np.r_[directions.argmin(axis=0), directions.argmax(axis=0)]]
        surface = surface_for(self.reflector, self.feed, corners, _REFINEMENT)
        return far_field(self.reflector, self.feed, directions, surface)[..., 0]

    def field(self, directions: Floats, part: int = 0) -> Phasors:
        """The co-polar (part 0) or the cross-polar (1) field."""
        tilts = to_tilts(self.reflector, directions)
        pages = np.floor((tilts - self._corner) / self._size) @ np.array([1, 1j])
        result, left = np.empty(len(directions), np.complex64), np.ones(len(directions), bool)
        for page in np.unique(pages[np.isfinite(pages)]):
            members = np.flatnonzero(pages == page)
            if page not in self._tables and len(members) >= _DIRECTIONS_WORTH_A_TABLE:
                self._tables[page] = self._tabulate(page)
            if table := self._tables.get(page):
                result[members] = table.field(np.zeros(1, int), tilts[members], part)[:, 0]
                left[members] = False
        if left.any():
            result[left] = self.summed(directions[left])[part]
        return result

    def level_dbi(self, directions: Floats) -> Floats:
        """The co-polar directivity."""
        return decibels(self.field(directions)).astype(float)

    def cross_dbi(self, directions: Floats) -> Floats:
        """The cross-polar directivity, by Ludwig's third definition."""
        return decibels(self.field(directions, 1)).astype(float)

    def xpd_db(self, directions: Floats) -> Floats:
        """How far the one lies above the other."""
        return self.level_dbi(directions) - self.cross_dbi(directions)

    def field_grid(self, regions: list[SampledArea]) -> FieldGrid:
        """The fields over these regions and some sidelobes around them."""
        width = 1 / self.reflector.aperture.diameter_wl
        places = np.vstack([region.samples[:, :2] for region in regions])
        low = np.maximum(places.min(axis=0) - _GRID_MARGIN_WIDTHS * width, -_VISIBLE)
        high = np.minimum(places.max(axis=0) + _GRID_MARGIN_WIDTHS * width, _VISIBLE)
        # Both sides get one count, since python-graspfile reads no other grid.
        count = int(np.ceil((high - low).max() / (_GRID_STEP_WIDTHS * width))) + 1
        u, v = np.linspace(low, high, count).T
        directions = from_uv(np.stack(np.meshgrid(u, v), axis=-1).reshape(-1, 2))
        co, cross = (self.field(directions, part).reshape(len(v), len(u)) for part in (0, 1))
        return FieldGrid(u, v, co, cross)

    def _tabulate(self, page: complex) -> FieldTable | None:
        low = self._corner + self._size * np.array([page.real, page.imag])
        if (grid := Grid.over(self.reflector, low, low + self._size)) is None:
            return None
        nodes = self.summed(grid.directions.reshape(-1, 3)).reshape(2, *grid.shape, 1)
        return FieldTable(grid, self.feed, nodes)
