"""What each beam could serve alone, and what holds back one that does not serve its demand."""

import numpy as np
from numpy.typing import NDArray

from planner.common.directions import Floats
from planner.link import Link
from planner.link import equations as eq
from planner.link.capacity import carried_bits_per_hz
from planner.payload.problem import Supply

LIMITS = {
    "band": "its band",
    "power": "its power",
    "neighbours": "its neighbours",
    "flux": "the flux limit",
}
_OVERLOADED = 0.995  # a beam serves less than this share of its demand
_NEARLY = 0.9


def bound_mbps(link: Link, supply: Supply) -> Floats:
    """What each beam could serve alone, with the whole band and the most power.

    A weak beam can close its link better on a part of the band. It then counts what it does serve.
    """
    alone_mbps = _serve_alone(link, supply.band_mhz, np.minimum(supply.most_w, supply.total_w))
    return np.maximum(alone_mbps, link.beam_columns["served_mbps"])


def find_limits(link: Link, supply: Supply) -> tuple[NDArray[np.object_], NDArray[np.bool_]]:
    """A key of LIMITS for each overloaded beam, and whether it would be little better off alone.

    Such a beam is held by the flux limit if that caps its power, and else by its band or its
    power, whichever would gain more from being doubled. Any other beam is held by its neighbours,
    unless it loses more to the flux limit, or to the limit on the total power or the lit beams.
    """
    downlink, band_mhz = link.downlink, supply.band_mhz
    served_mbps, uses = link.beam_columns["served_mbps"], downlink.channels.uses
    most_w = np.minimum(supply.most_w, supply.total_w)
    legal_w = np.full(len(most_w), np.inf)
    if link.flux and not supply.hops:
        legal_w = band_mhz / link.flux.share_of_limit.diagonal()
    best_w = np.minimum(most_w, legal_w)
    alone_mbps = _serve_alone(link, band_mhz, best_w)
    wider, stronger = _carry(link, 2 * band_mhz, best_w)[0], _carry(link, band_mhz, 2 * best_w)[0]
    own = np.where(legal_w < most_w, "flux", np.where(wider > stronger, "band", "power"))

    if supply.hops:
        is_open = uses | (uses.sum(axis=0) < supply.most_lit)
        capacity_mbps = is_open.mean(axis=1) * _carry(link, band_mhz, most_w)[0]
        unshared_mbps = np.minimum(capacity_mbps, alone_mbps)
    else:
        spare_w = supply.total_w - downlink.power_w.sum()
        unshared_mbps = _serve_alone(link, band_mhz, np.minimum(downlink.power_w + spare_w, best_w))
    levels_mbps = [served_mbps, unshared_mbps, alone_mbps, _serve_alone(link, band_mhz, most_w)]
    shared = np.array(["neighbours", "power", "flux"])[np.diff(levels_mbps, axis=0).argmax(axis=0)]

    demand_mbps = link.beam_columns["demand_mbps"]
    is_overloaded = served_mbps < _OVERLOADED * demand_mbps
    is_own = (served_mbps >= _NEARLY * alone_mbps) & (alone_mbps < _OVERLOADED * demand_mbps)
    words = np.where(is_own, own, shared).astype(object)
    words[~is_overloaded] = None
    return words, is_overloaded & is_own


def _serve_alone(link: Link, band_mhz: float, power_w: Floats) -> Floats:
    return np.minimum(*_carry(link, band_mhz, power_w))


def _carry(link: Link, band_mhz: float, power_w: Floats) -> tuple[Floats, Floats]:
    """Each beam's capacity with no interference, and its demand that then has a MODCOD."""
    downlink, places = link.downlink, link.samples.wanted
    beam, weight = places["beam"].to_numpy(int), places["weight"].to_numpy()
    denser_db = eq.to_db(power_w / band_mhz * downlink.bandwidth_mhz / downlink.power_w)
    bits_per_hz = downlink.modem.bits_per_hz(places["cn_db"].to_numpy() + denser_db[beam])
    slowest = downlink.modem.slowest_bits_per_hz
    carried = carried_bits_per_hz(bits_per_hz, weight, beam, downlink.n_beams, slowest)
    closing = np.bincount(beam, weight * (bits_per_hz > 0), downlink.n_beams).astype(float)
    return band_mhz * carried, closing * (link.demand_mbps or 0)
