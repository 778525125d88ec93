"""The return link, against 3GPP and against sums that use none of the planner's code."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import shapely
from scipy.optimize import brentq

from planner import InputError, Settings, plan_area
from tests import oracle
from tests.link import test_budget as forward
from tests.link.test_budget import AREA, SITES, harmonic_mean, look_up

SETTINGS = replace(forward.SETTINGS, uplink_ghz=30)
TOWNS = SITES.assign(users=np.random.default_rng(1).exponential(size=len(SITES)))
RCS2_DB = np.array([-0.51, 1.71, 3.69, 4.73, 5.94, 7.49, 8.77, 10.23, 10.72, 12.04])
RCS2_BITS = np.array([0.61, 0.93, 1.30, 1.47, 1.64, 1.75, 1.98, 2.19, 2.66, 2.96])


@pytest.mark.parametrize(
    ("gt_db", "elevation_deg", "path_loss_db", "atmosphere_db", "cn_db"),
    [(28, 12.5, 214.1, 2.2, (0.5, 3.5, 5.2)), (20, 20, 213.9, 1.2, (-6.3, -3.3, -1.6))],
)
def test_the_budgets_of_3gpp(gt_db, elevation_deg, path_loss_db, atmosphere_db, cn_db):
    """TR 38.821, sets 1 and 2: geostationary, 30 GHz, 46.2 dBW. It rounds to 0.1 dB."""
    sine = np.sin(np.radians(elevation_deg))
    lat_deg = brentq(lambda lat_deg: look_up(0, lat_deg, 0)[1] - sine, 0, 80)
    area, site = shapely.Point(0, lat_deg).buffer(0.1), pd.DataFrame({"lon": [0], "lat": [lat_deg]})
    settings = replace(SETTINGS, sat_lon_deg=0, roll_off=0, return_bandwidth_mhz=1600)
    noise_k = 700 * 10 ** ((plan_area(area, settings, sites=site).sites.gt_db[0] - gt_db) / 10)
    settings = replace(settings, sat_noise_k=noise_k, return_clear_sky_db=atmosphere_db * sine)
    for carrier_mhz, expected_db in zip((400, 200, 133.3), cn_db, strict=True):
        plan = plan_area(area, replace(settings, return_carrier_mhz=carrier_mhz), sites=site)
        assert plan.sites.return_cn_db[0] == pytest.approx(expected_db, abs=0.1)
    lines = {line.label: line.value[0] for line in plan.return_link.budgets((0, lat_deg))}
    assert lines["Free-space loss"] == pytest.approx(path_loss_db, abs=0.1)
    assert lines["G/T"] == pytest.approx(gt_db)


@pytest.mark.parametrize(
    ("polarisation", "beam_deg", "n_sub_bands", "freq_ghz"),
    [("single", 0.6, 4, 14), ("dual-circular", 0.25, 2, 30)],
)
def test_the_sites_and_the_capacity_recomputed(polarisation, beam_deg, n_sub_bands, freq_ghz):
    """A terminal stands at the demand of each beam, or on its ground if it has none."""
    settings = replace(SETTINGS, polarisation=polarisation, beam_deg=beam_deg, terminal_m=0.3)
    settings = replace(settings, uplink_ghz=freq_ghz, clear_sky_db=0.41)
    plan = plan_area(AREA, settings, sites=SITES, demand=TOWNS)
    beams, terminals = plan.beams, plan.link.samples.own
    drop_db = beams.rx_peak_dbi - beams.rx_eoc_dbi
    width_deg = beam_deg * np.sqrt(3 / drop_db)
    receiving = beams.assign(peak_dbi=beams.rx_peak_dbi, beamwidth_deg=width_deg)

    def cn_db(lon_deg, lat_deg):
        directions = oracle.toward(lon_deg, lat_deg, -10)
        range_m, sine = look_up(lon_deg, lat_deg, -10)
        gain_dbi = np.array([oracle.gain_dbi(it, directions) for it in receiving.itertuples()])
        loss_db = 20 * np.log10(4 * np.pi * range_m * freq_ghz * 1e9 / 299_792_458) + 0.41 / sine
        eirp_dbw = 46.2 + 20 * np.log10(0.5 * freq_ghz / 30)
        return eirp_dbw - loss_db + gain_dbi - 10 * np.log10(700 * 10e6 / 1.1) + 228.6

    cell, sender = beams.frequency_cell.to_numpy(), terminals.beam.to_numpy()
    band = np.asarray(beams.get("sub_band", cell))
    coupling = np.where(cell[:, None] == cell, 1, (band[:, None] == band) * 10**-2.5)
    share = (terminals.weight / terminals.groupby("beam").weight.transform("sum")).to_numpy()
    arriving = 10 ** (cn_db(terminals.lon_deg.to_numpy(), terminals.lat_deg.to_numpy()) / 10)
    others = ((coupling - np.eye(len(cell)))[:, sender] * arriving) @ share
    own = pd.Index(beams.beam_id).get_indexer(plan.sites.beam_id)
    wanted_db = cn_db(SITES.lon.to_numpy(), SITES.lat.to_numpy())[own, np.arange(len(own))]
    cni_db = wanted_db - 10 * np.log10(1 + others[own])
    assert plan.sites.return_cn_db.to_numpy() == pytest.approx(wanted_db, abs=0.005)
    assert plan.sites.return_cni_db.to_numpy() == pytest.approx(cni_db, abs=0.005)
    assert (wanted_db - cni_db).max() > 0.02, "so that the interference shows"

    works = plan.sites.return_cni_db.to_numpy()[:, None] >= RCS2_DB + 1
    bits_per_hz = (works * RCS2_BITS).max(axis=1) / 1.1
    places = plan.sites.assign(bits_per_hz=bits_per_hz, weight=TOWNS.users)
    expected_mbps = 500 / n_sub_bands * harmonic_mean(places, 0.61 / 1.1)
    found_mbps = beams.set_index("beam_id").return_capacity_mbps[expected_mbps.index]
    assert found_mbps.to_numpy() == pytest.approx(expected_mbps.to_numpy())
    uplink = plan.return_link.summary()
    assert uplink["return_capacity_gbps"] == pytest.approx(beams.return_capacity_mbps.sum() / 1000)
    assert uplink["return_worst_place"]["cni_db"] <= cni_db.min()
    assert uplink["return_worst_place_pointing"]["cni_db"] < cni_db.min() - 0.5


def test_with_sidelobes_a_few_places_stand_for_each_far_beam():
    settings = replace(SETTINGS, pattern="po", beam_deg=0.25, apertures=3, terminal_eirp_dbw=70)
    plan = plan_area(AREA, settings)
    places, cell = plan.return_link.samples.own, plan.beams.frequency_cell.to_numpy()
    places, beams = places[cell[places.beam] == 1], np.flatnonzero(cell == 1)
    assert len(beams) > 14, "so that there are far beams"
    directions = oracle.toward(places.lon_deg.to_numpy(), places.lat_deg.to_numpy(), -10)
    gain_dbi = plan.receive.patterns.gain_dbi(beams, directions)
    arriving = 10 ** ((gain_dbi + (places.cn_db - places.rx_dbi).to_numpy()) / 10)
    share = places.weight / places.groupby("beam").weight.transform("sum")
    others = (beams[:, None] != places.beam.to_numpy()) * arriving @ share
    expected_db = places.cn_db - 10 * np.log10(1 + others[beams.searchsorted(places.beam)])
    assert places.cni_db.to_numpy() == pytest.approx(expected_db.to_numpy(), abs=0.05)


def test_a_fade_weakens_only_the_wanted_terminal():
    import itur

    plan = plan_area(AREA, replace(SETTINGS, availability_pct=99.7), sites=SITES[:3])
    sites = plan.sites
    for site in sites.itertuples():
        fade_db = itur.atmospheric_attenuation_slant_path(
            site.lat, site.lon, 30, site.elevation_deg, 0.3, 0.6, eta=0.65
        ).value
        assert site.return_fade_db == pytest.approx(fade_db, abs=0.02)
    deeper_db = sites.return_fade_db - 0.41 / np.sin(np.radians(sites.elevation_deg))
    assert np.allclose(sites.return_cn_db - sites.return_cn_faded_db, deeper_db, atol=0.005)
    assert np.allclose(sites.return_cni_db - sites.return_cni_faded_db, deeper_db, atol=0.005)
    assert (plan.beams.return_capacity_faded_mbps < plan.beams.return_capacity_mbps).all()


def test_the_terminal_follows_its_dish_and_the_uplinks_frequency():
    usual = Settings(uplink_ghz=30, power_w=1, bandwidth_mhz=80)
    assert (usual.terminal_eirp_dbw, usual.return_bandwidth_mhz) == (46.2, 80)
    assert replace(usual, terminal_m=6, uplink_ghz=3).terminal_eirp_dbw == 46.2
    assert replace(usual, uplink_ghz=60).return_clear_sky_db > 100
    assert replace(usual, clear_sky_db=0.2).return_clear_sky_db == 0.2


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"return_carrier_mhz": 126}, "wider than a beam's 125 MHz"),
        ({"uplink_ghz": None, "terminal_eirp_dbw": 40}, "no effect without `uplink_ghz`"),
        ({"power_w": None, "return_carrier_mhz": 5}, "no effect without `power_w`"),
        ({"uplink_ghz": 0.4}, "`return_bandwidth_mhz` is 500 MHz"),
    ],
)
def test_bad_settings_are_named(given, message):
    with pytest.raises(InputError, match=message):
        plan_area(AREA, replace(SETTINGS, **given))


def test_a_return_link_that_does_not_close_is_warned_of():
    plan = plan_area(AREA, replace(SETTINGS, terminal_eirp_dbw=10))
    assert not plan.beams.return_capacity_mbps.any()
    assert any("the return link closes nowhere" in warning for warning in plan.warnings)
