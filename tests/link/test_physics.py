"""What must hold of any link, in any band: better equipment never serves less."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from planner import InputError, Settings, plan_area
from planner.common.remarks import Remarks
from planner.link import assess_link
from planner.link.capacity import carried_bits_per_hz
from planner.link.equations import air_mass

SETTINGS = Settings(sat_lon_deg=30, beam_deg=0.5, search="none", po_check=False, power_w=5)
AREA = shapely.box(29, -3, 32, 0)


def said(**given):
    plan = plan_area(AREA, replace(SETTINGS, **given))
    return " ".join(plan.notes), " ".join(plan.warnings)


def relink(plan, **changes):
    changed = replace(plan.settings, **changes)
    return assess_link(plan.scene, plan.best_server, changed, plan.inputs, Remarks(), plan.link)


@settings(max_examples=4)
@given(seed=st.integers(0, 10_000), freq_ghz=st.sampled_from([1.5, 4, 12, 20, 40]))
def test_more_power_a_larger_dish_or_less_margin_never_serves_less(seed, freq_ghz):
    """The powers run from a link that closes nowhere to one that closes everywhere."""
    random = np.random.default_rng(seed)
    corner = random.uniform((-10, -55), (60, 50))
    towns = pd.DataFrame(corner + random.uniform(0, 5, (12, 2)), columns=["lon", "lat"])
    plan = plan_area(
        shapely.box(*corner, *corner + 5),
        replace(SETTINGS, beam_deg=1, freq_ghz=freq_ghz, bandwidth_mhz=200, demand_gbps=0.3),
        demand=towns.assign(users=random.exponential(size=12)),
    )
    least_w = 5 * 10 ** (-(plan.link.samples.demand.cn_db.max() + 2.5) / 10)
    for name, values in (
        ("power_w", least_w * np.array([1, 1.3, 1.7, 2.2, 3, 9])),
        ("terminal_m", [0.3, 0.5, 0.6, 1.2]),
        ("margin_db", [4, 1.5, 1, 0]),
    ):
        links = [relink(plan, **{"power_w": 1.7 * least_w, name: value}) for value in values]
        for column in ("capacity_mbps", "served_mbps"):
            rates_mbps = np.array([link.beam_columns[column] for link in links])
            assert (np.diff(rates_mbps, axis=0) >= 0).all()
            assert rates_mbps[0].sum() < rates_mbps[-1].sum()


def test_a_place_with_no_modcod_takes_the_slowest_ones_time():
    bits_per_hz = np.array([[2.0, 2], [0, 0.5], [0, 0]])
    carried = carried_bits_per_hz(bits_per_hz, np.array([3.0, 1, 1]), np.array([0, 0, 1]), 3, 0.5)
    assert carried == pytest.approx(np.array([[3 / 3.5, 4 / 3.5], [0, 0], [0, 0]]))


@pytest.fixture(scope="module")
def plan():
    return plan_area(AREA, SETTINGS)


@pytest.mark.parametrize(
    ("name", "worse"),
    [
        *{"power_w": 2, "bandwidth_mhz": 100, "loss_db": 4, "terminal_gt_db": 12}.items(),
        *{"terminal_m": 0.4, "clear_sky_db": 3, "roll_off": 0.5, "margin_db": 4}.items(),
    ],
)
def test_each_setting_has_an_effect(plan, name, worse):
    capacity_mbps = relink(plan, **{name: worse}).beam_columns["capacity_mbps"]
    assert (capacity_mbps < 0.98 * plan.beams.capacity_mbps).all()


def test_the_terminal_and_the_air_follow_the_dish_and_the_frequency():
    usual = Settings()
    assert (usual.terminal_gt_db, usual.clear_sky_db) == (15.9, 0.5)
    assert replace(usual, terminal_m=2.4).terminal_gt_db == pytest.approx(15.9 + 12.04, abs=0.01)
    assert replace(usual, freq_ghz=2).terminal_gt_db == pytest.approx(15.9 - 20)
    assert replace(usual, freq_ghz=60).clear_sky_db > 100
    given = replace(Settings(terminal_gt_db=15.9, clear_sky_db=0.5), terminal_m=2.4, freq_ghz=12)
    assert (given.terminal_gt_db, given.clear_sky_db) == (15.9, 0.5)


def test_a_plan_that_is_opened_again_still_follows_the_dish(beamplan):
    beamplan("plan Rwanda --power-w 2 --search none --no-po-check --formats csv --out a")
    beamplan("plan a/plan.json --terminal-m 1.2 --formats csv --out b")
    small, large = (pd.read_csv(Path(name, "beams.csv")).capacity_mbps.sum() for name in "ab")
    assert large > 1.5 * small


def test_a_gt_that_overrules_the_dish_or_is_impossible_is_remarked_on():
    assert "overrules" not in "".join(said(terminal_gt_db=15.9, terminal_m=0.6))
    notes, warnings = said(terminal_gt_db=17)
    assert "overrules the dish" in notes
    assert "G/T" not in warnings
    assert "overrules the dish" in said(terminal_gt_db=15.9, terminal_m=0.3)[1]
    assert "1.5 K, which is unlikely" in said(terminal_gt_db=15.9, freq_ghz=1.5)[1]


def test_the_band_must_suit_its_frequency():
    with pytest.raises(InputError, match="no less than the frequency"):
        replace(SETTINGS, freq_ghz=1.5, bandwidth_mhz=5000)
    assert Settings(freq_ghz=0.4).bandwidth_mhz == 500, "which matters only to a link"
    assert "33 % of its frequency" in said(freq_ghz=1.5)[1]
    assert "of its frequency" not in said(freq_ghz=1.5, bandwidth_mhz=34)[1]


def test_the_oxygen_band_has_no_link():
    warnings = said(freq_ghz=60, power_w=60)[1]
    assert "oxygen" in warnings
    assert "closes nowhere" in warnings
    assert "counts only the 0.5 dB" in said(freq_ghz=60, clear_sky_db=0.5)[1]


def test_the_path_through_the_air_is_finite_and_flat_from_5_degrees():
    elevation_deg = np.linspace(0, 90, 9001)
    mass = air_mass(elevation_deg)
    assert 35 < mass[0] < 85, "the Chapman function gives 47 for oxygen and 82 for water vapour"
    assert (np.diff(mass) < 0).all()
    assert (mass[:-1] / mass[1:]).max() < 1.01
    assert mass[500:] == pytest.approx(1 / np.sin(np.radians(elevation_deg[500:])))


def test_an_idle_part_of_the_band_is_noted():
    assert "375 MHz is idle" in said(beam_deg=2)[0]
    assert "idle" not in said(beam_deg=0.3)[0]
