"""Channels and time slots that are given to the beams at random, recomputed from the tables."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from planner import plan_area
from planner.common.remarks import Remarks
from planner.link import assess_link
from tests import oracle
from tests.link.test_budget import AREA, BITS_PER_SYMBOL, SETTINGS, SITES, THRESHOLD_DB, look_up

N_SLOTS = 6
TOWNS = SITES.assign(users=np.random.default_rng(1).exponential(size=len(SITES)))


@pytest.fixture(scope="module")
def plan():
    dual = replace(SETTINGS, polarisation="dual-circular", demand_gbps=3)
    return plan_area(AREA, dual, demand=TOWNS, sites=SITES)


def allocate(plan, payload):
    random, count = np.random.default_rng(2), len(plan.beams)
    uses = random.random((count, N_SLOTS)) < 0.3
    uses[np.arange(count), random.integers(N_SLOTS, size=count)] = True
    channels = plan.best_server.channels.allocate(payload, uses, random.uniform(2, 40, count))
    arguments = plan.scene, plan.best_server, plan.settings, plan.inputs, Remarks()
    return channels, assess_link(*arguments, earlier=plan.link, allocation=channels)


def couple(plan):
    """Each town's beam, and the C/N that 1 W/MHz from each beam gives it."""
    beams, lon_deg, lat_deg = plan.beams, SITES.lon.to_numpy(), SITES.lat.to_numpy()
    own = pd.Index(beams.beam_id).get_indexer(plan.sites.beam_id)
    directions = oracle.toward(lon_deg, lat_deg, -10)
    gain_dbi = np.array([oracle.gain_dbi(beam, directions) for beam in beams.itertuples()])
    side = beams.polarisation.to_numpy()
    range_m, sine = look_up(lon_deg, lat_deg, -10)
    loss_db = 20 * np.log10(4 * np.pi * range_m * 20e9 / 299_792_458) + 0.5 / sine + 1.5
    cn_db = gain_dbi - 25 * (side[:, None] != side[own]) - loss_db + 15.9 + 228.6 - 60
    return own, 1.1 * 10 ** (cn_db / 10)


def test_the_coupling_of_beams_and_places(plan):
    assert plan.link.downlink.coupling(plan.link.samples.demand) == pytest.approx(couple(plan)[1])


@pytest.mark.parametrize("payload", ["flexible", "hopping"])
def test_the_capacity_is_the_sum_over_the_slots(plan, payload):
    (channels, link), (own, coupling) = allocate(plan, payload), couple(plan)
    uses, towns, columns = channels.uses, np.arange(len(own)), pd.DataFrame(link.beam_columns)
    mhz = np.full(len(uses), 500) if payload == "hopping" else 500 * uses.mean(axis=1)
    received = coupling * (channels.power_w / mhz)[:, None]
    wanted = received[own, towns][:, None]
    cni_db = np.where(uses[own], wanted / (1 + received.T @ uses - wanted * uses[own]), 1e-9)
    cni_db = 10 * np.log10(cni_db)
    bits = np.where(cni_db[..., None] >= THRESHOLD_DB + 1, BITS_PER_SYMBOL, 0).max(axis=-1) / 1.1
    assert 0 < (bits[uses[own]] == 0).mean() < 0.5, "some towns lose some of their slots"
    demand_mbps = 3000 * TOWNS.users.to_numpy() / TOWNS.users.sum()
    for beam in np.unique(own):
        its, asked = bits[own == beam], demand_mbps[own == beam]
        carried = asked @ (its > 0) / (asked @ (1 / np.maximum(its, 0.434841 / 1.1)))
        capacity_mbps = 500 / N_SLOTS * carried.sum()
        assert columns.capacity_mbps[beam] == pytest.approx(capacity_mbps)
        assert columns.served_mbps[beam] == pytest.approx(min(capacity_mbps, asked @ its.any(1)))

    sites = link.site_columns(plan.served_sites)
    assert sites.cni_db.to_numpy() == pytest.approx(cni_db.max(axis=1), abs=1e-3)
    assert link.figures.worst_place.cni_db <= sites.cni_db.min()
    assert columns.bandwidth_mhz.to_numpy() == pytest.approx(mhz)
    duty = uses.mean(axis=1) if payload == "hopping" else 1
    assert np.allclose(columns.get("duty", 1), duty)
    assert link.figures.total_power_w == pytest.approx((channels.power_w * duty).sum())
    mean_bits_per_hz = columns.capacity_mbps.sum() / (500 * uses.mean(axis=1)).sum()
    assert link.figures.mean_bits_per_hz == pytest.approx(mean_bits_per_hz, abs=1e-4)
    line = {it.label: it.value for it in link.budgets(SITES.to_numpy())}
    by_hand = -10 * np.log10(10 ** (-line["C/N"] / 10) + np.nan_to_num(10 ** (-line["C/I"] / 10)))
    assert by_hand == pytest.approx(sites.cni_db.to_numpy())


@pytest.mark.parametrize("pattern", ["gaussian", "po"])
def test_the_fixed_reuse_as_an_allocation_gives_the_fixed_link(pattern):
    chosen = replace(SETTINGS, beam_deg=0.9, pattern=pattern, polarisation="dual-linear")
    chosen = replace(chosen, availability_pct=99.9 if pattern == "gaussian" else None)
    plan = plan_area(AREA, chosen)
    fixed = plan.link.downlink.channels
    same = fixed.allocate("flexible", np.repeat(fixed.uses, 2, axis=1), fixed.power_w)
    link = assess_link(plan.scene, plan.best_server, chosen, plan.inputs, Remarks(), None, same)
    for name, values in plan.link.beam_columns.items():
        assert link.beam_columns[name] == pytest.approx(values, rel=1e-4)
