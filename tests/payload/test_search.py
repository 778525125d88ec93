"""The search against every allocation of a small case, worked out without its code."""

from itertools import product

import numpy as np
import pytest
from scipy import sparse

from planner import Settings
from planner.link.modcods import forward_modem
from planner.payload.problem import Ladder, Places, Problem, Shares, Supply
from planner.payload.search import anneal, descend

pytestmark = pytest.mark.usefixtures("full_searches")

MODEM = forward_modem(Settings(power_w=1))
LADDER = Ladder(10 ** (MODEM.steps_db[1:] / 10), MODEM.steps_bits_per_hz[1:])
BAND_MHZ, TOWNS = 500, 2


def scatter_towns(n_beams, seed):
    """Beams in a zigzag, each with two towns: (beams, towns) of C/N per W/MHz, and the demand."""
    rng = np.random.default_rng(seed)
    centres = np.column_stack([np.arange(n_beams) * 0.5, np.arange(n_beams) % 2 * 0.87])
    towns = np.repeat(centres, TOWNS, axis=0) + rng.uniform(-0.3, 0.3, (n_beams * TOWNS, 2))
    drop_db = 12 * np.square(centres[:, None] - towns).sum(axis=2)
    return 10 ** ((rng.uniform(12, 24) - drop_db) / 10), rng.lognormal(5.3, 1, len(towns))


def served_mbps(coupling, demand_mbps, sent):
    """Of (allocations, beams, slots) densities. It is 0 if a town is left with no MODCOD."""
    beam = np.arange(len(demand_mbps)) // TOWNS
    wanted = coupling[beam, np.arange(len(beam)), None] * sent[:, beam]
    with np.errstate(divide="ignore"):
        bits = MODEM.bits_per_hz(10 * np.log10(wanted / (1 + coupling.T @ sent - wanted)))

    def by_beam(values):
        return (demand_mbps[:, None] * values).reshape(*sent.shape[:2], TOWNS, -1).sum(axis=2)

    carried = by_beam(bits > 0) / by_beam(1 / np.maximum(bits, MODEM.slowest_bits_per_hz))
    served = np.minimum(BAND_MHZ * carried.mean(axis=2), demand_mbps.reshape(-1, TOWNS).sum(axis=1))
    return served.sum(axis=1) * bits.any(axis=2).all(axis=1)


def every_use(n_beams, n_slots):
    """The order of the slots does not matter, so only one order of each set is kept."""
    rows = np.array(list(product((False, True), repeat=n_slots))[1:])
    uses = rows[np.array(list(product(range(len(rows)), repeat=n_beams)))]
    return uses[(np.diff(2 ** np.arange(n_beams) @ uses, axis=1) >= 0).all(axis=1)]


def search(coupling, demand_mbps, supply):
    n_beams, count = coupling.shape
    beam = np.arange(count) // TOWNS
    own = coupling[beam, np.arange(count)]
    leakage = coupling / own * (np.arange(n_beams)[:, None] != beam)
    least = np.full(count, 1.002 * LADDER.threshold[0])
    leakage = sparse.csr_array(leakage, dtype=np.float32)
    places = Places(beam, 1 / own, leakage, least, least > 0, demand_mbps, 0 * beam)
    problem = Problem(supply, places, LADDER)
    uses = np.arange(n_beams)[:, None] % supply.n_slots == np.arange(supply.n_slots)
    start = Shares(uses, supply.most_w / BAND_MHZ / (1 if supply.hops else 4))
    return descend(problem, anneal(problem, start), 30)


def compare_hopping(seed, n_beams, n_slots, most_lit):
    towns, uses = scatter_towns(n_beams, seed), every_use(n_beams, n_slots)
    best_mbps = served_mbps(*towns, uses[uses.sum(axis=1).max(axis=1) <= most_lit] * 0.24).max()
    found = search(*towns, Supply(n_slots, BAND_MHZ, np.full(n_beams, 120.0), most_lit=most_lit))
    assert found.uses.sum(axis=0).max() <= most_lit
    return served_mbps(*towns, found.uses[None] * 0.24)[0], best_mbps


def compare_flexible(seed, n_beams, n_slots, levels=7):
    towns, uses = scatter_towns(n_beams, seed), every_use(n_beams, n_slots)
    powers_w = np.array(list(product(np.geomspace(4, 120, levels), repeat=n_beams)))
    powers_w *= np.minimum(60 * n_beams / powers_w.sum(axis=1, keepdims=True), 1)
    spread = uses / uses.sum(axis=2, keepdims=True) * n_slots / BAND_MHZ
    best_mbps = max(served_mbps(*towns, each * powers_w[..., None]).max() for each in spread)
    supply = Supply(n_slots, BAND_MHZ, np.full(n_beams, 120.0), total_w=60 * n_beams)
    found = search(*towns, supply)
    power_w = supply.power_w(found)
    assert power_w.max() <= 120.0001
    assert power_w.sum() <= 60.0001 * n_beams
    return served_mbps(*towns, found.uses[None] * found.density_w_mhz[:, None])[0], best_mbps


@pytest.mark.parametrize(("seed", "size"), [(1, (4, 4, 2))])
def test_hopping_is_within_one_per_cent_of_the_best_of_all(seed, size):
    found_mbps, best_mbps = compare_hopping(seed, *size)
    assert found_mbps >= 0.99 * best_mbps > 0


@pytest.mark.parametrize(("seed", "size"), [(2, (3, 4))])
def test_flexible_is_within_one_per_cent_of_the_best_on_a_grid_of_powers(seed, size):
    found_mbps, best_mbps = compare_flexible(seed, *size)
    assert found_mbps >= 0.99 * best_mbps > 0


def test_a_light_demand_is_served_with_about_the_least_power():
    """A lone beam needs just the MODCOD that carries its demand, on the best number of channels."""
    supply = Supply(4, BAND_MHZ, np.array([120.0]), total_w=120)
    found = search(np.full((1, TOWNS), 100.0), np.full(TOWNS, 250.0), supply)
    band_mhz = np.arange(1, 5)[:, None] * supply.slot_mhz
    power_w = LADDER.threshold / 100 * band_mhz
    least_w = power_w[LADDER.bits_per_hz * band_mhz >= 500].min()
    assert least_w <= supply.power_w(found)[0] <= 1.03 * least_w
