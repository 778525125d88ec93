"""The payload as one stage of a plan: allocate, work out the link, and say what limits it."""

from dataclasses import replace

import numpy as np

from planner.common.directions import Bools
from planner.common.errors import InputError
from planner.common.records import Inputs
from planner.common.remarks import Remarks
from planner.common.wording import counted, listed, percent
from planner.link import Link, assess_link
from planner.link.direction import FADED
from planner.payload.allocate import allocate, find_lost, find_lost_spots
from planner.payload.given import HeldAllocation, adopt_allocation
from planner.payload.limits import bound_mbps, find_limits
from planner.payload.problem import Supply
from planner.payload.result import Payload, served_gbps
from planner.performance.best_server import BestServer
from planner.placing.scene import Scene
from planner.settings import POWER_RANGE_W, PayloadSettings

_MOST_OVER_MEAN = 4  # the power that one beam may have, unless `max_power_w` is given
_LEAST_OVER_MEAN = 1e-3
_KINDS = {"channel": "flexible", "time_slot": "hopping"}
_MOST_LOST = 0.01  # of the ground, beyond which a loss is more than a fringe
_ROUNDING = 1e-4  # of the served demand


def check_payload(settings: PayloadSettings, inputs: Inputs) -> None:
    """Refuse what is wrong whatever the beams are."""
    given, kind = inputs.allocation, f"`payload='{settings.payload}'`"
    if given and _KINDS[given.kind] != settings.payload:
        raise InputError(
            f"{given.file_name} allocates {given.kind.replace('_', ' ')}s, so `allocation` needs "
            f"`payload='{_KINDS[given.kind]}'`."
        )
    if settings.payload == "fixed" and settings.min_served_gbps is None:
        return
    asking = "`min_served_gbps`" if settings.payload == "fixed" else kind
    if not settings.has_link:
        raise InputError(f"{asking} needs a link; give `power_w` or `total_power_w`.")
    if settings.demand_gbps is None and not (inputs.demand and inputs.demand.unit_mbps):
        raise InputError(
            f"{asking} needs a demand in Mbit/s. Give `demand_gbps`, and `demand` to say where it "
            "lies, such as `demand='population'`."
        )


def assess_payload(
    scene: Scene,
    best_server: BestServer,
    po_server: BestServer | None,
    settings: PayloadSettings,
    inputs: Inputs,
    remarks: Remarks,
    earlier: Payload | None = None,
) -> Payload:
    """Share out a flexible or a hopping payload. `settings.power_w` must be given.

    `po_server` has the patterns of a Gaussian plan's check, and the search then goes by those.
    Any `earlier` payload may be passed: it saves time, and never changes the result.
    """
    servers = [best_server, po_server] if po_server else [best_server]
    supply = _count_supply(best_server, settings)
    fixed = _assess_fixed(scene, servers, settings, inputs, earlier)
    if inputs.allocation:
        channels = adopt_allocation(inputs.allocation, fixed[0], supply, remarks)
        allocated_by = "edit" if isinstance(inputs.allocation, HeldAllocation) else "file"
    elif earlier and _is_same_search(earlier, fixed, settings):
        channels, allocated_by = earlier.channels, earlier.allocated_by
    else:
        outcome = allocate(fixed[::-1], supply)
        channels, allocated_by = outcome.channels, servers[-1].patterns.model.name
    links = [
        assess_link(scene, server, settings, inputs, said, link, channels)
        for server, said, link in zip(servers, (remarks, Remarks()), fixed, strict=False)
    ]
    limited_by, is_own = find_limits(links[0], supply)
    payload = Payload(
        link=links[0],
        po_link=links[1] if po_server else None,
        fixed_links=tuple(fixed),
        supply=supply,
        settings=settings,
        allocated_by=allocated_by,
        bound_mbps=bound_mbps(links[0], supply),
        limited_by=limited_by,
    )
    for before, after in zip(fixed, links, strict=True):
        label = f"By {after.downlink.best_server.patterns.model.phrase}, " * (after is not links[0])
        found = _ground_warning(payload, before, after) or _loss_warning(payload, before, after)
        if found:
            remarks.warn(label + found if label else found[0].upper() + found[1:])
            break
    remarks.warn(*_rain_warnings(fixed[0], links[0]))
    remarks.note(*_narrow_notes(payload, is_own))
    return payload


def _is_same_search(earlier: Payload, fixed: list[Link], settings: PayloadSettings) -> bool:
    """The search does not read the target."""
    inputs = [
        [(link.scene, link.downlink.best_server, link.demand) for link in links]
        for links in (earlier.fixed_links, fixed)
    ]
    is_same = replace(earlier.settings, min_served_gbps=settings.min_served_gbps) == settings
    return earlier.is_searched and is_same and inputs[0] == inputs[1]


def _count_supply(server: BestServer, settings: PayloadSettings) -> Supply:
    """A beam list's own powers raise the limits that are not given."""
    n_beams, power_w, listed_w = len(server.layout.centres), settings.power_w, server.layout.power_w
    assert power_w is not None
    each_w = np.full(n_beams, float(power_w)) if listed_w is None else listed_w
    if settings.payload == "flexible":
        most_w = settings.max_power_w or max(_MOST_OVER_MEAN * power_w, each_w.max())
        total_w = settings.total_power_w or max(n_beams * power_w, each_w.sum())
        least_w = max(_LEAST_OVER_MEAN * min(total_w / n_beams, most_w), POWER_RANGE_W[0])
        each_w = np.full(n_beams, float(most_w))
        return Supply(int(settings.channels), settings.bandwidth_mhz, each_w, total_w, least_w)
    n_slots, most_lit = int(settings.time_slots), settings.count_lit(n_beams)
    if n_slots * most_lit < n_beams:
        raise InputError(
            f"`time_slots={n_slots}` with {counted(most_lit, 'lit beam')} gives a turn to only "
            f"{n_slots * most_lit:,} of the {n_beams:,} beams. Give "
            f"`time_slots={-(-n_beams // most_lit)}` or more, or "
            f"`lit_beams={-(-n_beams // n_slots)}` or more."
        )
    return Supply(n_slots, settings.bandwidth_mhz, each_w, most_lit=most_lit)


def _assess_fixed(
    scene: Scene,
    servers: list[BestServer],
    settings: PayloadSettings,
    inputs: Inputs,
    earlier: Payload | None,
) -> list[Link]:
    """The links that the same settings give with the fixed payload."""
    if settings.payload == "hopping" and settings.total_power_w:
        each_w = max(settings.total_power_w / len(servers[0].layout.centres), POWER_RANGE_W[0])
        settings = replace(settings, power_w=each_w)
    found = [earlier.fixed_links[0] if earlier else None]
    for server in servers:
        found.append(assess_link(scene, server, settings, inputs, Remarks(), found[-1]))
    return list(filter(None, found[1:]))


def _ground_warning(payload: Payload, fixed: Link, link: Link) -> str:
    """If ground lost its MODCOD, the cause. It is an error if the search had too few slots."""
    before, after, supply = fixed.samples.ground, link.samples.ground, payload.supply
    if not (is_lost := find_lost(before, after)).any():
        return _spot_warning(fixed, link)
    lost = after[is_lost]
    beam_id = link.downlink.best_server.layout.beam_id[np.unique(lost["beam"])]
    what = (
        f"{percent(float(lost['weight'].sum()))} of the ground loses the MODCOD that the fixed "
        f"payload gives it, in {counted(len(beam_id), 'beam')} ({listed(beam_id, 5)})"
    )
    if not payload.is_searched:
        return f"with this allocation, {what}. A new search would mend that where it can."
    setting = "time_slots" if supply.hops else "channels"
    crowded = lost["weight"][lost["cn_db"] > link.downlink.modem.needed_db + 3].sum()
    n_sub_bands = fixed.downlink.channels.n_sub_bands
    if supply.n_slots < n_sub_bands and crowded > _MOST_LOST:
        raise InputError(
            f"`{setting}={supply.n_slots}` is too few to keep neighbouring beams apart: {what}. "
            f"Give `{setting}={n_sub_bands}` or more."
        )
    if crowded > lost["weight"].sum() / 2:
        return f"{what}, because of interference. Give more `{setting}`."
    if supply.hops:
        return f"{what}, because a lit beam spreads its power over the whole band. Raise `power_w`."
    if _is_over_limit(fixed):
        return f"{what}, because the fixed payload is over the flux limit, and this one is not."
    return f"{what}, for lack of power. Raise `max_power_w` or `total_power_w`."


def _spot_warning(fixed: Link, link: Link) -> str:
    if (spots := find_lost_spots(fixed, link)).empty:
        return ""
    beam_id = link.downlink.best_server.layout.beam_id[spots["beam"]]
    return (
        f"the worst place of {counted(len(spots), 'beam')} ({listed(beam_id, 5)}) loses the MODCOD "
        "that the fixed payload gives it. That ground is too small to count in the share without "
        "a MODCOD."
    )


def _rain_warnings(fixed: Link, link: Link) -> list[str]:
    if link.downlink.rain is None:
        return []
    ground = link.samples.ground
    lost = float(ground["weight"][find_lost(fixed.samples.ground, ground, FADED)].sum())
    if lost <= _MOST_LOST:
        return []
    return [
        f"In the fade, {percent(lost)} of the ground loses the MODCOD that the fixed payload gives "
        "it, because the allocation serves the demand of a clear sky first. Give more power, or a "
        "larger `margin_db` to allocate for."
    ]


def _loss_warning(payload: Payload, fixed: Link, link: Link) -> str:
    """A flexible payload serves less than the fixed one only if it cannot copy it."""
    supply, before_gbps = payload.supply, served_gbps(fixed)
    is_less = served_gbps(link) < before_gbps * (1 - _ROUNDING)
    if supply.hops or not (payload.is_searched and is_less):
        return ""
    power_w, shares = fixed.downlink.power_w, fixed.downlink.channels.slot_share
    if _is_over_limit(fixed):
        cause = "keeps under the flux limit, and the fixed one does not"
    elif power_w.sum() > supply.total_w * 1.001 or (power_w > supply.most_w).any():
        cause = "has less power: see `total_power_w` and `max_power_w`"
    elif not np.allclose(shares * supply.n_slots, np.round(shares * supply.n_slots)):
        cause = f"cannot make the {len(shares)} sub-bands from `channels={supply.n_slots}`"
    else:
        cause = "counts every beam in a channel as an interferer, and not only the six closest"
    return (
        f"the flexible payload serves {served_gbps(link):,.2f} Gbit/s, and the fixed one "
        f"{before_gbps:,.2f}. It {cause}."
    )


def _is_over_limit(link: Link) -> bool:
    return bool(link.flux and link.beam_columns["pfd_margin_db"].min() < 0)


def _narrow_notes(payload: Payload, is_own: Bools) -> list[str]:
    """No allocation helps a beam whose demand is more than one beam can carry."""
    layout, demand_mbps = (
        payload.link.downlink.best_server.layout,
        payload.link.beam_columns["demand_mbps"],
    )
    beyond_mbps = demand_mbps - payload.bound_mbps
    beams = np.flatnonzero(is_own | (beyond_mbps > 0.005 * demand_mbps))
    if not len(beams):
        return []
    beam_id = layout.beam_id[beams[np.argsort(-beyond_mbps[beams], kind="stable")]]
    way_out = "Give" if layout.is_narrow is None else "Give a smaller"
    return [
        f"In {counted(len(beams), 'beam')} ({listed(beam_id, 5)}), the demand is more than one "
        f"beam can carry, even with the whole band. {way_out} `narrow_beam_deg` to split it."
    ]
