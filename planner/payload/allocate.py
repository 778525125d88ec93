"""From the links of the fixed payload to an allocation that the full link has checked.

The search sees only a few places. The link then works out its answer at all of them, and what the
search got wrong is handed back to it: capacities, ground that lost its MODCOD, and flux.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import sparse

from planner.common.directions import Bools, Floats
from planner.common.progress import announcing_as
from planner.common.records import Inputs
from planner.common.remarks import Remarks
from planner.link import Link, assess_link
from planner.link import equations as eq
from planner.link.direction import CLEAR, FADED, LON_LAT
from planner.payload.places import couple, find_edges, thin_demand
from planner.payload.problem import SECOND_MODEL, Ladder, Places, Problem, Shares, Supply
from planner.payload.search import LABEL, anneal, descend
from planner.performance.channels import Channels

_COARSE_PLACES, _FINE_PLACES, _LEAST_PLACES = 7, 14, 300  # two for each beam, and one in all
_EDGE_MARGIN_DB = 0.25  # for the ground between the places
_RAIN_MARGIN_DB = 0.7
_DEMAND_MARGIN_DB = 0.02
_CHECKS = 4
_MENDING_SWEEPS = (30, 7)  # at most, before the first check and before each other
_DEAR_MENDING = 0.995  # if it leaves less of the served demand, the search starts again
_HEADROOM = 0.002  # of capacity, and more at each check
_FLUX_HEADROOM = 1.003
_LOST_PLACES = 3  # of each beam, which a check hands back


@dataclass(frozen=True, eq=False)
class Outcome:
    """An allocation, and its link by each model."""

    channels: Channels
    links: list[Link]


def allocate(fixed: Sequence[Link], supply: Supply) -> Outcome:
    """The allocation that serves the most by the first of the `fixed` links' models.

    The ground and the flux are held by every model. Power that the demand does not need keeps the
    ground's MODCODs in rain too. A flexible payload falls back on the fixed plan, if that serves
    more and its channels and its power allow it.
    """
    modem, n_beams = fixed[0].downlink.modem, len(supply.most_w)
    ladder = Ladder(eq.from_db(modem.steps_db[1:]), modem.steps_bits_per_hz[1:])
    supply = replace(supply, flux=None if supply.hops else _share_flux(fixed))
    tables = [(link, supply, find_edges(link)) for link in fixed]
    edges = [couple(*each, _EDGE_MARGIN_DB) for each in tables]
    edges += [couple(*each, _RAIN_MARGIN_DB, sky=FADED) for each in tables if each[0].downlink.rain]

    def thin(model: int, each: int) -> Places:
        table = thin_demand(fixed[model], max(each * n_beams, _LEAST_PLACES))
        return couple(fixed[model], supply, table, _DEMAND_MARGIN_DB, model)

    start = _follow_fixed(fixed[0].downlink.channels, supply)
    coarse = Problem(supply, Places.join([thin(0, _COARSE_PLACES), edges[0]]), ladder)
    shares = anneal(coarse, start)
    demands = [
        thin(model, _COARSE_PLACES if model else _FINE_PLACES) for model in range(len(fixed))
    ]
    problem = Problem(supply, Places.join(demands + edges), ladder)
    found = _check_and_mend(fixed, problem, shares)
    if not supply.hops and _falls_short(found, fixed):
        plain = _keep_legal(fixed, supply, _assess(fixed, supply, start))
        return max(found, plain, key=lambda each: _rank(each, fixed))
    return found


def _relink(fixed: Link, channels: Channels) -> Link:
    """The same places with this allocation."""
    downlink, inputs = fixed.downlink, Inputs(demand=fixed.demand)
    return assess_link(
        fixed.scene, downlink.best_server, downlink.settings, inputs, Remarks(), fixed, channels
    )


def find_lost(before: pd.DataFrame, after: pd.DataFrame, sky: str = CLEAR) -> Bools:
    """Which of the same places had a MODCOD, and have none now."""
    return (before[f"modcod{sky}"].to_numpy() > 0) & (after[f"modcod{sky}"].to_numpy() == 0)


def find_lost_spots(before: Link, after: Link) -> pd.DataFrame:
    """The same for each beam's worst place, which lies between the samples. As they were before."""
    worst = after.worst.clear
    spots = before.downlink.clear_sky(worst.loc[worst["modcod"] == 0, LON_LAT].to_numpy())
    return spots[spots["modcod"] > 0]


def served_mbps(link: Link) -> float:
    return float(link.beam_columns["served_mbps"].sum())


def _check_and_mend(fixed: Sequence[Link], problem: Problem, shares: Shares) -> Outcome:
    supply, tried = problem.supply, []
    for check in range(1, _CHECKS + 1):
        before, shares = shares, descend(problem, shares, _MENDING_SWEEPS[check > 1])
        if check == 2 and problem.served_mbps(shares) < _DEAR_MENDING * problem.served_mbps(before):
            shares = descend(problem, anneal(problem, shares), _MENDING_SWEEPS[0])
        tried.append(outcome := _assess(fixed, supply, shares))
        correction, is_short = _correct_capacity(problem, shares, outcome.links)
        lost = _list_lost(fixed, outcome.links, supply)
        flux = _correct_flux(problem.supply, shares, outcome.links)
        if not (is_short or lost or flux is not problem.supply.flux):
            break
        problem = Problem(
            replace(supply, flux=flux),
            Places.join([problem.places, *lost]),
            problem.ladder,
            correction * (1 - _HEADROOM * check**2),
        )
    legal = [each for each in tried if _flux_excess(each.links).max() <= 1]
    if not legal or legal[-1] is not tried[-1]:
        legal.append(_keep_legal(fixed, supply, tried[-1]))
    return max(legal, key=lambda each: _rank(each, fixed))


def _follow_fixed(channels: Channels, supply: Supply) -> Shares:
    """The fixed reuse as nearly as the slots allow, or one time slot for each beam."""
    n_beams, slots = len(channels.uses), np.arange(supply.n_slots)
    if supply.hops:
        turn = np.argsort(np.argsort(channels.frequency_cell, kind="stable"))
        uses = turn[:, None] * supply.n_slots // n_beams == slots
        return Shares(uses, supply.most_w / supply.band_mhz)
    edges = np.cumsum(np.append(0, channels.slot_share)) * supply.n_slots
    sub_band = channels.uses.argmax(axis=1)
    first, last = edges[sub_band, None], edges[sub_band + 1, None]
    uses = ((first <= slots + 0.5) & (slots + 0.5 < last)) | (slots == (first + last) // 2)
    power_w = np.minimum(np.asarray(channels.power_w), supply.most_w)
    density = power_w * min(supply.total_w / power_w.sum(), 1) / uses.sum(axis=1) / supply.slot_mhz
    if supply.flux is not None:
        density = np.minimum(density, supply.legal_w_mhz)
        density /= max((supply.flux.T @ (uses * density[:, None])).max(), 1)
    return Shares(uses, density)


def _assess(fixed: Sequence[Link], supply: Supply, shares: Shares) -> Outcome:
    reuse = fixed[0].downlink.channels
    if supply.hops:
        channels = reuse.allocate("hopping", shares.uses, supply.most_w)
    else:
        channels = reuse.allocate("flexible", shares.uses, _as_written(supply.power_w(shares)))
    with announcing_as(LABEL):
        return Outcome(channels, [_relink(link, channels) for link in fixed])


def _as_written(power_w: Floats) -> Floats:
    """Rounded down to the milliwatts of beams.csv, or to four digits if those are too coarse."""
    per_watt = 10.0 ** np.maximum(3, 3 - np.floor(np.log10(power_w)))
    return np.floor(power_w * per_watt + 1e-6) / per_watt


def _correct_capacity(problem: Problem, shares: Shares, links: list[Link]) -> tuple[Floats, bool]:
    """The true capacities over the search's, and whether it wrongly took a demand to be met."""
    count, thought_mbps = len(problem.importance), problem.capacity_mbps(shares)
    true_mbps = np.concatenate([link.beam_columns["capacity_mbps"] for link in links])[:count]
    correction = np.divide(true_mbps, thought_mbps, out=np.ones(count), where=thought_mbps > 0)
    is_met = thought_mbps * problem.correction >= 0.999 * problem.demand_mbps
    return np.clip(correction, 0.5, 2), bool((is_met & (true_mbps < problem.demand_mbps)).any())


def _list_lost(fixed: Sequence[Link], links: list[Link], supply: Supply) -> list[Places]:
    """The worst of each beam's places that lost their MODCOD, and could have kept it."""
    found = []
    for before, after in zip(fixed, links, strict=True):
        for name in ("ground", "demand") if before.demand else ("ground",):
            old, new = getattr(before.samples, name), getattr(after.samples, name)
            if (is_lost := find_lost(old, new)).any():
                order = np.argsort(new["cni_db"].to_numpy()[is_lost], kind="stable")
                worst = old[is_lost].iloc[order].groupby("beam").head(_LOST_PLACES)
                found.append(couple(before, supply, worst, 2 * _EDGE_MARGIN_DB))
        if len(spots := find_lost_spots(before, after)):
            found.append(couple(before, supply, spots, 2 * _EDGE_MARGIN_DB))
    return [places for places in found if places.least_cni.any()]


def _share_flux(fixed: Sequence[Link]) -> sparse.csr_array | None:
    """A point for each beam, by each model in turn."""
    shares = [link.flux.share_of_limit.T for link in fixed if link.flux]
    return sparse.hstack(shares, format="csr") * _FLUX_HEADROOM if shares else None


def _flux_excess(links: list[Link]) -> Floats:
    """The flux over its limit, as a ratio, for each beam by each model. Hopping may pass it."""
    if links[0].flux is None or links[0].downlink.channels.payload == "hopping":
        return np.zeros(1)
    return eq.from_db(-np.concatenate([link.beam_columns["pfd_margin_db"] for link in links]))


def _correct_flux(supply: Supply, shares: Shares, links: list[Link]) -> sparse.csr_array | None:
    """Where the true worst point is over the limit, the search's point is weighted up to it."""
    excess = _flux_excess(links)
    if supply.flux is None or excess.max() <= 1:
        return supply.flux
    thought = supply.flux.T @ (shares.uses * shares.density_w_mhz[:, None])
    thought = (thought * np.tile(shares.uses, (len(links), 1))).max(axis=1)
    scale = np.where(excess > 0.99, np.maximum(excess * 1.01 / thought, 1), 1)
    return sparse.csr_array(supply.flux @ sparse.diags_array(scale))


def _keep_legal(fixed: Sequence[Link], supply: Supply, outcome: Outcome) -> Outcome:
    """With all the powers turned down together, if the flux is still over its limit."""
    if (excess := _flux_excess(outcome.links).max()) <= 1:
        return outcome
    downlink = outcome.links[0].downlink
    density = downlink.power_w / downlink.bandwidth_mhz / (excess * 1.0001)
    return _assess(fixed, supply, Shares(outcome.channels.uses, density))


def _falls_short(outcome: Outcome, fixed: Sequence[Link]) -> bool:
    return _rank(outcome, fixed)[:2] != (0, 0)


def _rank(outcome: Outcome, fixed: Sequence[Link]) -> tuple[float, ...]:
    """Greater is better: the ground, no less than the fixed payload, the demand, and the power."""
    pairs = list(zip(fixed, outcome.links, strict=True))
    lost = sum(find_lost(old.samples.ground, new.samples.ground).sum() for old, new in pairs)
    lost += sum(len(find_lost_spots(old, new)) for old, new in pairs)
    served = [round(served_mbps(new) / (old.demand_mbps or 1), 9) for old, new in pairs]
    is_less = [served_mbps(new) < served_mbps(old) * (1 - 1e-9) for old, new in pairs]
    power_w = outcome.channels.duty @ np.asarray(outcome.channels.power_w)
    return -lost, -sum(is_less), served[0] + SECOND_MODEL * sum(served[1:]), -power_w
