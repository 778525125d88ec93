"""The feeds of all the beams, placed in batches or kept from an earlier plan."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from planner.antenna.design import Antenna
from planner.antenna.po.feeds import Feeds, Names
from planner.antenna.po.horn_table import HornTable, tabulate_horn
from planner.antenna.po.placement import place_feeds, require_reach
from planner.antenna.po.radiation import blocks
from planner.antenna.po.reflector import Reflector
from planner.antenna.polarisation import jones_vectors
from planner.common.directions import Bools, Floats, Ints
from planner.common.progress import track
from planner.common.rows import find_rows
from planner.common.wording import counted

_FEEDS_AT_ONCE = 64


@dataclass(frozen=True, eq=False)
class Cluster:
    """The arrays have a row for each beam."""

    antenna: Antenna
    feeds: Feeds
    outshone: Bools
    """Which beams have a higher lobe away from their centre."""
    requests: NDArray[Any]
    """All that decides where a feed of this antenna goes."""

    @property
    def warnings(self) -> tuple[str, ...]:
        if not self.outshone.any():
            return ()
        return (
            f"Scanning breaks {counted(int(self.outshone.sum()), 'beam')} into lobes of like "
            "height; the peak given is that of the lobe on the beam's centre, and another is a "
            "little higher. A larger `f_over_d` keeps beams whole.",
        )


def place_cluster(
    antenna: Antenna,
    sides_deg: Floats,
    centres: Floats,
    beam_deg: Floats,
    polarisations: Names,
    earlier: Cluster | None,
) -> Cluster:
    """`centres` are in the boresight's frame. An `earlier` cluster must be of the same antenna."""
    diameter_wl = antenna.beams(0.0, beam_deg).feed_diameter_wl
    requests = np.column_stack([centres, sides_deg, diameter_wl, jones_vectors(polarisations)])
    known = find_rows(requests, earlier.requests if earlier else requests[:0])
    placed = []
    if earlier:
        kept = np.flatnonzero(known >= 0)
        placed.append((kept, earlier.feeds[known[kept]], earlier.outshone[known[kept]]))
    horn = _choose_horn(antenna)
    for beams in track(_batch(np.flatnonzero(known < 0), sides_deg, centres), "Placing the feeds"):
        reflector = Reflector(antenna.aperture, float(sides_deg[beams[0]]))
        local = centres[beams] @ reflector.axes.T
        found = place_feeds(reflector, local, diameter_wl[beams], polarisations[beams], horn)
        placed.append((beams, *found))
    indices, feeds, outshone = zip(*placed, strict=True)
    order = np.argsort(np.concatenate(indices))
    return Cluster(
        antenna, Feeds.joined(list(feeds))[order], np.concatenate(outshone)[order], requests
    )


def retune_cluster(cluster: Cluster, antenna: Antenna) -> Cluster:
    """The feeds where they stand, for the same hardware at another frequency."""
    scale, feeds = cluster.antenna.wavelength_m / antenna.wavelength_m, cluster.feeds
    feeds = replace(
        feeds,
        position_wl=scale * feeds.position_wl,
        diameter_wl=scale * feeds.diameter_wl,
        horn=_choose_horn(antenna),
    )
    require_reach(Reflector(antenna.aperture, 0.0), feeds)
    return Cluster(antenna, feeds, np.zeros(len(feeds), bool), cluster.requests)


def _choose_horn(antenna: Antenna) -> str | HornTable:
    feed = antenna.feed
    return tabulate_horn(feed, antenna.aperture.half_angle_deg) if feed else antenna.horn


def _batch(beams: Ints, sides_deg: Floats, centres: Floats) -> list[Ints]:
    """Beams of one reflector and of like scan, which need like numbers of surface points."""
    by_scan = beams[np.argsort(centres[beams, 2], kind="stable")]
    sides = [by_scan[sides_deg[by_scan] == each] for each in np.unique(sides_deg[beams])]
    return [side[some] for side in sides for some in blocks(len(side), _FEEDS_AT_ONCE)]
