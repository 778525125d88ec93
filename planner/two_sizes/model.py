"""The link as the search sees it: terminals, two Gaussian antennas and each set's band."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from planner.antenna.design import Antenna, design_antenna
from planner.antenna.horn.pattern import FeedPattern
from planner.common.caching import cached_property
from planner.common.directions import Bools, Floats, angle_deg, from_az_el, to_az_el_deg
from planner.common.records import Demand
from planner.layout.beams import EVEN_SHARE
from planner.layout.quota import Places, Quota
from planner.layout.target import enclosing_centre
from planner.layout.two_sets import NARROW, WIDE, Beams, TwoSets
from planner.link import equations as eq
from planner.link import total_demand_mbps
from planner.link.downlink import cn_per_density_db
from planner.link.modcods import Modem, forward_modem
from planner.placing.scene import Scene, aim_boresight
from planner.settings import Settings

_EIGHTHS = (4, 5, 3, 6, 2, 7, 1)  # of equals, the first is taken
# What a flexible payload gives a busy wide and a busy narrow beam, over a fixed one of one size.
# The sum passes 1 because sets that lie apart use the same channels, and idle beams lend theirs.
_FLEXIBLE_SHARES = (0.5, 1.3)
_NAMES = ("wide", "narrow")
_DEMAND_GRAIN = 1 / 6  # of a narrow beam's diameter: a dense demand is merged into such squares
_GROUND_GRAIN = 1 / 5  # of a wide beam's diameter


@dataclass(frozen=True, eq=False)
class Terminals:
    """Places that the satellite sees."""

    directions: Floats
    mbps: Floats
    cn_per_density: Floats
    """The C/N, as a ratio, that 1 W/MHz gives from 0 dBi."""

    @cached_property
    def tree(self) -> KDTree:
        return KDTree(self.directions)


@dataclass(frozen=True, eq=False)
class Model:
    """Pairs of values are (wide, narrow)."""

    sets: TwoSets
    settings: Settings
    feed: FeedPattern | None
    modem: Modem
    demand: Terminals
    """With a dense demand merged, so that it can be weighed again and again."""
    whole_demand: Terminals
    ground: Terminals
    """Spread evenly over the area."""
    aims: tuple[Floats | None, ...]
    """The boresights that the user fixed."""
    boresights: tuple[Floats, ...]
    antennas: tuple[Antenna, ...]
    share: float
    """The narrow set's share of the band."""
    is_flexible: bool = False
    """Whether an allocation will take the place of the share."""
    zone: tuple[Floats, float] | None = None
    """The centre and the radius of the circle in which the demand may draw narrow beams.

    A remote beam pulls the boresight away from the others, which can cost more than it serves.
    """

    def is_in_zone(self, directions: Floats) -> Bools:
        if self.zone is None:
            return np.ones(len(directions), bool)
        return angle_deg(directions, self.zone[0]) <= self.zone[1]

    @property
    def shares(self) -> tuple[float, ...]:
        """Those that the search may give the narrow set."""
        given = self.share if self.is_flexible else self.settings.narrow_share
        return (given,) if given else tuple(eighths / 8 for eighths in _EIGHTHS)

    @property
    def at_its_poorest(self) -> "Model":
        """An allocation may leave the wide beams very little, so more narrow ones still help."""
        return replace(self, is_flexible=False, share=7 / 8) if self.is_flexible else self

    def aimed_at(self, beams: Beams) -> "Model":
        """With the boresights that these beams would have."""
        boresights = list(self.boresights)
        for size in (WIDE, NARROW):
            if self.aims[size] is None and len(own := beams.of_size(size)):
                boresights[size] = enclosing_centre(own.centres, passes=2)
        return replace(self, boresights=tuple(boresights))

    def fitted_to(self, beams: Beams, narrow_spacing: float | None = None) -> "Model":
        """With the antennas and the boresights that these beams would have in a free layout."""
        wide, narrow = (self.sets.measure_feed_spacing(beams, size) for size in (WIDE, NARROW))
        antennas = design_antennas(self.settings, self.feed, (wide, narrow_spacing or narrow))
        return replace(self.aimed_at(beams), antennas=antennas)

    @cached_property
    def leakage(self) -> Floats:
        """The share of a beam's power that a terminal hears, by their two frequency cells."""
        cells = np.arange(self.sets.counts[1])
        if not self.settings.uses("polarisation"):
            return np.eye(len(cells))
        is_crossed = cells[:, None] == cells ^ 1
        return np.eye(len(cells)) + is_crossed * eq.from_db(-self.settings.xpd_db)

    @cached_property
    def bandwidth_mhz(self) -> Floats:
        """Of one beam."""
        n_sub_bands = self.sets.counts[1] / (2 if self.settings.uses("polarisation") else 1)
        shares = np.array(_FLEXIBLE_SHARES if self.is_flexible else [1 - self.share, self.share])
        return self.settings.bandwidth_mhz * shares / n_sub_bands

    def density_w_per_mhz(self, n_beams: int) -> Floats:
        settings = self.settings
        power_w = settings.power_w or (settings.total_power_w or 0) / max(n_beams, 1)
        return power_w / self.bandwidth_mhz


def build_model(
    scene: Scene, sets: TwoSets, settings: Settings, demand: Demand, feed: FeedPattern | None
) -> Model:
    """The settings must give the link, and the demand a unit."""
    satellite, frame = scene.satellite, sets.target.frame
    is_high = satellite.elevation_deg(demand.lon_lat_deg) >= settings.min_elevation_deg
    mbps = demand.values / demand.values.sum() * (total_demand_mbps(demand, settings) or 0)
    is_wanted = is_high & (mbps > 0)
    places = Places(from_az_el(satellite.to_view(demand.lon_lat_deg[is_wanted])), mbps[is_wanted])
    merged = places
    if not places.are_few:
        merged = places.merged(frame, _DEMAND_GRAIN * sets.beam_deg[NARROW])
    whole = _link_terminals(scene, settings, places)
    ground = Quota(sets.target, 1).sample(_GROUND_GRAIN * sets.beam_deg[WIDE])
    aims = tuple(aim_boresight(satellite, settings.for_set(name)) for name in _NAMES)
    return Model(
        sets=sets,
        settings=settings,
        feed=feed,
        modem=forward_modem(settings),
        demand=whole if merged is places else _link_terminals(scene, settings, merged),
        whole_demand=whole,
        ground=_link_terminals(scene, settings, ground),
        aims=aims,
        boresights=tuple(frame.centre if aim is None else aim for aim in aims),
        antennas=design_antennas(settings, feed, (1.0, 1.0)),
        share=settings.narrow_share or EVEN_SHARE,
    )


def _link_terminals(scene: Scene, settings: Settings, places: Places) -> Terminals:
    lon_lat_deg = scene.satellite.to_ground(to_az_el_deg(places.directions))
    seen = scene.satellite.elevation_deg(lon_lat_deg) >= settings.min_elevation_deg
    cn_db = cn_per_density_db(scene.satellite, settings, lon_lat_deg[seen])
    return Terminals(places.directions[seen], places.weights[seen], eq.from_db(cn_db))


def design_antennas(
    settings: Settings, feed: FeedPattern | None, feed_spacings: tuple[float, float]
) -> tuple[Antenna, ...]:
    return tuple(
        design_antenna(settings.for_set(name), settings.frequency_cells, feed_spacing, feed)
        for name, feed_spacing in zip(_NAMES, feed_spacings, strict=True)
    )
