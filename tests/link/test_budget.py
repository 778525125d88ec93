"""The clear-sky link, against 3GPP and against sums that use none of the planner's code."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import shapely
from scipy.optimize import brentq

from planner import Settings, plan_area
from planner.link.modcods import forward_modem, return_modem
from tests import oracle

AREA = shapely.box(8, 38, 20, 50)
SETTINGS = Settings(sat_lon_deg=-10, beam_deg=0.6, search="none", po_check=False, power_w=15)
SITES = pd.DataFrame(np.random.default_rng(0).uniform((8, 38), (20, 50), (200, 2))).set_axis(
    ["lon", "lat"], axis=1
)
MODEM = forward_modem(SETTINGS)
BITS_PER_SYMBOL, THRESHOLD_DB = MODEM.bits_per_symbol, MODEM.threshold_db


def look_up(lon_deg, lat_deg, sat_lon_deg):
    """The slant range in metres, and the sine of the elevation."""
    sight_m = oracle.sight_m(lon_deg, lat_deg, sat_lon_deg)
    lon, lat = np.radians(lon_deg - sat_lon_deg), np.radians(lat_deg)
    up = np.stack([np.cos(lat) * np.sin(lon), np.sin(lat), -np.cos(lat) * np.cos(lon)], axis=-1)
    range_m = np.linalg.norm(sight_m, axis=-1)
    return range_m, -(sight_m * up).sum(axis=-1) / range_m


def recompute(beams, lon_deg, lat_deg, n_sub_bands):
    """The budget at the default settings, from the table of beams alone."""
    directions, centres = oracle.toward(lon_deg, lat_deg, -10), oracle.centres_of(beams)
    gain_dbi = np.array([oracle.gain_dbi(beam, directions) for beam in beams.itertuples()])
    holds = oracle.apart_deg(centres[:, None], directions) <= beams.beam_deg.to_numpy()[:, None] / 2
    beam, places = np.where(holds, gain_dbi, -np.inf).argmax(axis=0), np.arange(len(directions))
    watts = np.broadcast_to(beams.get("power_w", 15), len(beams))[:, None] * 10 ** (gain_dbi / 10)
    cell = beams.frequency_cell.to_numpy()
    band = np.asarray(beams.get("sub_band", cell))
    coupling = np.where(cell[:, None] == cell, 1, (band[:, None] == band) * 10**-2.5)
    assert np.bincount(cell).max() <= 7, "so that all the co-frequency beams are the six closest"
    leaked = ((coupling - np.eye(len(cell)))[:, beam] * watts).sum(axis=0) / watts[beam, places]
    range_m, sine = look_up(lon_deg, lat_deg, -10)
    eirp_dbw = 10 * np.log10(watts[beam, places]) - 1.5
    loss_db = 20 * np.log10(4 * np.pi * range_m * 20e9 / 299_792_458) + 0.5 / sine
    cn_db = eirp_dbw - loss_db + 15.9 + 228.6 - 10 * np.log10(500e6 / n_sub_bands / 1.1)
    cni_db = -10 * np.log10(10 ** (-cn_db / 10) + leaked)
    bits = np.where(cni_db[:, None] >= THRESHOLD_DB + 1, BITS_PER_SYMBOL, 0).max(axis=1)
    found = {"eirp_dbw": eirp_dbw, "cn_db": cn_db, "cni_db": cni_db, "bits_per_hz": bits / 1.1}
    return pd.DataFrame({"beam_id": beams.beam_id.to_numpy()[beam], **found})


def assert_sites_agree(plan, n_sub_bands):
    expected = recompute(plan.beams, SITES.lon.to_numpy(), SITES.lat.to_numpy(), n_sub_bands)
    assert plan.sites[expected.columns].to_numpy(float) == pytest.approx(expected.values, abs=1e-6)


@pytest.fixture(scope="module")
def plan():
    return plan_area(AREA, SETTINGS, sites=SITES)


@pytest.fixture(scope="module")
def ground(plan):
    lon_deg, lat_deg = (np.mgrid[:240, :240].reshape(2, -1) + 0.5) / 20 + [[8], [38]]
    return recompute(plan.beams, lon_deg, lat_deg, 4).assign(weight=np.cos(np.radians(lat_deg)))


def harmonic_mean(places, slowest=0.434841 / 1.1):
    """A place with no MODCOD takes the time of the slowest, and receives nothing."""
    time = (places.weight / places.bits_per_hz.clip(slowest)).groupby(places.beam_id).sum()
    return (places.weight * (places.bits_per_hz > 0)).groupby(places.beam_id).sum() / time


@pytest.mark.parametrize(
    ("eirp_dbw_mhz", "elevation_deg", "path_loss_db", "atmosphere_db", "cn_db"),
    [(40, 12.5, 210.6, 2.3, 11.6), (32, 20, 210.4, 1.3, 4.8)],
)
def test_the_budgets_of_3gpp(eirp_dbw_mhz, elevation_deg, path_loss_db, atmosphere_db, cn_db):
    """TR 38.821, sets 1 and 2: geostationary, 20 GHz, 15.9 dB/K. It rounds to 0.1 dB."""
    sine = np.sin(np.radians(elevation_deg))
    lat_deg = brentq(lambda lat_deg: look_up(0, lat_deg, 0)[1] - sine, 0, 80)
    area, site = shapely.Point(0, lat_deg).buffer(0.1), pd.DataFrame({"lon": [0], "lat": [lat_deg]})
    settings = replace(SETTINGS, sat_lon_deg=0, bandwidth_mhz=400, roll_off=0, loss_db=0)
    directivity_dbi = plan_area(area, settings, sites=site).sites.directivity_dbi[0]
    power_w = 100 * 10 ** ((eirp_dbw_mhz - directivity_dbi) / 10)  # a beam has 100 MHz
    settings = replace(settings, power_w=power_w, clear_sky_db=atmosphere_db * sine)
    plan = plan_area(area, settings, sites=site)
    lines = {line.label: line.value[0] for line in plan.link.budgets((0, lat_deg))}
    assert lines["Free-space loss"] == pytest.approx(path_loss_db, abs=0.1)
    assert plan.sites.cn_db[0] == pytest.approx(cn_db, abs=0.1)


def test_the_most_efficient_modcod_that_works_is_chosen():
    """ETSI's thresholds are -2.85 dB for QPSK 2/9, 1 dB for QPSK 1/2 and 19.57 dB at the top."""
    chosen = MODEM.names[MODEM.choose(np.array([np.nan, -1.86, -1.84, 1.99, 2, 60]))]
    assert list(chosen) == [None, None, "QPSK 2/9", "QPSK 9/20", "QPSK 1/2", "256APSK 3/4"]
    for modem in (MODEM, return_modem(SETTINGS)):
        assert (np.diff(modem.threshold_db) > 0).all()
        assert (np.diff(modem.bits_per_symbol) > 0).all()
        shannon = np.log2(1 + 10 ** (modem.threshold_db / 10))
        assert (shannon >= modem.bits_per_symbol).all()


@pytest.mark.parametrize(
    ("given", "n_sub_bands"),
    [({}, 4), ({"apertures": 3}, 3), ({"reuse": 7}, 7), ({"polarisation": "dual-linear"}, 2)],
)
def test_the_sites_columns_recomputed(given, n_sub_bands):
    plan = plan_area(AREA, replace(SETTINGS, **given), sites=SITES)
    assert_sites_agree(plan, n_sub_bands)
    assert set(plan.beams.bandwidth_mhz) == {500 / n_sub_bands}


@pytest.mark.parametrize(("polarisation", "n_sub_bands"), [("single", 4), ("dual-circular", 2)])
def test_interference_follows_each_beams_power(plan, polarisation, n_sub_bands):
    beams = plan.beams.assign(power_w=np.resize([5, 80, 20], len(plan.beams)))
    settings = replace(plan.held_settings, polarisation=polarisation)
    uneven = plan_area(AREA, settings, beams=beams, sites=SITES)
    assert_sites_agree(uneven, n_sub_bands)
    noise, interference = (10 ** (-uneven.sites[name] / 10) for name in ("cn_db", "ci_total_db"))
    assert np.allclose(-10 * np.log10(noise + interference.fillna(0)), uneven.sites.cni_db)
    assert uneven.summary()["link"]["total_power_w"] == beams.power_w.sum()
    assert any("powers range from 5 to 80 W" in warning for warning in uneven.warnings)


def test_the_capacity_recomputed_over_the_ground(plan, ground):
    """The planner samples a thousand places in each beam, which leaves a few parts in 1,000."""
    expected_mbps = 125 * harmonic_mean(ground)
    capacity_mbps = plan.beams.set_index("beam_id").capacity_mbps[expected_mbps.index]
    assert capacity_mbps.values == pytest.approx(expected_mbps.values, rel=0.005)
    assert capacity_mbps.sum() == pytest.approx(expected_mbps.sum(), rel=0.001)


def test_the_capacity_and_what_is_served_recomputed_over_a_demand():
    """The power is so low that some places have no MODCOD."""
    demand = SITES.assign(users=np.random.default_rng(1).exponential(size=len(SITES)))
    plan = plan_area(AREA, replace(SETTINGS, power_w=0.7, demand_gbps=0.6), demand=demand)
    places = recompute(plan.beams.assign(power_w=0.7), SITES.lon.values, SITES.lat.values, 4)
    places["weight"] = 600 * demand.users / demand.users.sum()
    closing = places[places.bits_per_hz > 0]
    assert 0 < len(closing) < len(places)
    expected = pd.DataFrame(
        {
            "demand_mbps": places.groupby("beam_id").weight.sum(),
            "capacity_mbps": 125 * harmonic_mean(places),
            "served_mbps": closing.groupby("beam_id").weight.sum(),
        }
    ).fillna(0)
    expected["no_modcod_fraction"] = 1 - expected.served_mbps / expected.demand_mbps
    expected["served_mbps"] = expected[["served_mbps", "capacity_mbps"]].min(axis=1)
    found = plan.beams.set_index("beam_id").loc[expected.index, expected.columns]
    assert found.values == pytest.approx(expected.values)
    excess_mbps, link = expected.demand_mbps - expected.capacity_mbps, plan.summary()["link"]
    assert link["most_overloaded"][0]["beam_id"] == excess_mbps.idxmax()
    assert link["n_beams_overloaded"] == (excess_mbps > 0).sum()


def test_the_beams_levels_recomputed(plan):
    beams, radiated_dbw = plan.beams, 10 * np.log10(15) - 1.5
    assert np.allclose(beams.peak_eirp_dbw, beams.peak_dbi + radiated_dbw)
    assert np.allclose(beams.eoc_eirp_dbw, beams.eoc_dbi + radiated_dbw)
    solved = plan_area(AREA, replace(SETTINGS, beam_deg=1.5, pattern="po")).beams
    assert np.allclose(solved.eoc_eirp_dbw, solved.eoc_dbi + radiated_dbw, atol=0.01)
    spread_db = 10 * np.log10(4 * np.pi * (1000 * beams.slant_range_km) ** 2 * 125 / 1.1)
    assert np.allclose(beams.pfd_dbw_m2_mhz, beams.peak_eirp_dbw - spread_db, atol=0.01)


def test_no_place_is_worse_than_the_worst_place(plan, ground):
    worst = plan.summary()["link"]["worst_place"]
    assert ground.cni_db.min() - 0.3 < worst["cni_db"] <= ground.cni_db.min()
    assert shapely.dwithin(AREA, shapely.Point(worst["lon_deg"], worst["lat_deg"]), 1e-3)
    each_db = pd.Series(plan.link.at(plan.link.beam_worst_places_deg)["cni_db"], plan.beams.beam_id)
    assert (each_db - ground.groupby("beam_id").cni_db.min()).max() < 0.05


def test_the_worst_place_with_the_pointing_error(plan, ground):
    """Each terminal stays with its beam, while the whole pattern turns in one of 24 directions."""
    beams, figures = plan.beams.set_index("beam_id"), plan.link.figures
    places = ground.nsmallest(1500, "cni_db")
    lon_deg, lat_deg = (np.c_[np.divmod(places.index, 240)].T + 0.5) / 20 + [[8], [38]]
    directions, own = oracle.toward(lon_deg, lat_deg, -10), beams.index.get_indexer(places.beam_id)
    cell, rows = beams.frequency_cell.to_numpy(), np.arange(len(own))
    noise = 10 ** ((places.eirp_dbw - places.cn_db + 1.5) / 10).to_numpy() / 15
    least_db = np.inf
    for angle in np.linspace(0, 2 * np.pi, 24, endpoint=False):
        turned = directions + np.radians(0.05) * np.array([np.cos(angle), np.sin(angle), 0])
        turned /= np.linalg.norm(turned, axis=1, keepdims=True)
        gain = 10 ** (np.array([oracle.gain_dbi(it, turned) for it in beams.itertuples()]) / 10)
        others = (gain * (cell[:, None] == cell[own])).sum(axis=0) - gain[own, rows]
        least_db = min(least_db, 10 * np.log10(gain[own, rows] / (noise + others)).min())
    assert least_db - 0.4 < figures.worst_place_pointing.cni_db < least_db + 0.02
    assert figures.worst_place_pointing.cni_db < figures.worst_place.cni_db - 1
    steady = plan_area(AREA, replace(SETTINGS, pointing_error_deg=0))
    assert "worst_place_pointing" not in steady.link.summary()


def test_a_site_that_is_not_served_has_no_link():
    sites = pd.DataFrame({"lon": [14, -40, 170], "lat": [44, 0, 0]})
    table = plan_area(AREA, SETTINGS, sites=sites).sites
    assert table.loc[:, "eirp_dbw":].notna().sum(axis=1).tolist() == [5, 0, 0]
