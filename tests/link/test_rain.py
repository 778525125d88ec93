import json
import socket
import sys
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import shapely
from scipy.integrate import trapezoid

from planner import InputError, Settings, plan_area
from planner.common.remarks import Remarks
from planner.earth.satellite import Satellite
from planner.link import assess_link
from planner.link.equations import horizontal_tilt_deg
from planner.link.rain import Rain
from planner.settings.link import usual_zenith_db
from tests import oracle

SETTINGS = Settings(
    sat_lon_deg=0,
    beam_deg=0.8,
    search="none",
    po_check=False,
    power_w=60,
    availability_pct=99.7,
    boresight=(38, 0),
)
SITES = pd.DataFrame({"lon": [36.82, 39.67, 37.31, 35.6], "lat": [-1.29, -4.04, -0.15, 3.12]})


@pytest.fixture(autouse=True, scope="module")
def no_network():
    """It is in force when itur loads its maps."""

    def refuse(*_, **__):
        raise AssertionError("The fade must not need the network.")

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(socket.socket, "connect", refuse)
        patch.setattr(socket, "getaddrinfo", refuse)
        yield


@pytest.fixture(scope="module")
def plan(no_network):
    return plan_area("Kenya", SETTINGS, sites=SITES, demand="population")


def fade_by_itur_db(sites, tilt_deg):
    import itur

    return [
        itur.atmospheric_attenuation_slant_path(
            site.lat, site.lon, 20, site.elevation_deg, 0.3, 0.6, eta=0.65, tau=tilt
        ).value
        for site, tilt in zip(sites.itertuples(), tilt_deg, strict=True)
    ]


@pytest.mark.parametrize(
    ("lat_deg", "lon_deg", "freq_ghz", "elevation_deg", "tilt_deg", "exceeded_pct", "total_db"),
    [
        (51.5, -0.14, 14.25, 31.07699, 0, 1, 1.2128),
        (41.9, 12.49, 29, 40.23204, 0, 0.1, 12.4758),
        (25.78, -80.22, 29, 52.67898, 0, 0.001, 96.3819),
        (28.717, 77.3, 14.25, 48.24117, 90, 0.01, 15.8524),
        (3.133, 101.7, 29, 85.80460, 90, 0.1, 52.0232),
        (9.05, 38.7, 29, 20.14336, 90, 1, 7.0083),
    ],
)
def test_the_itus_cases(
    lat_deg, lon_deg, freq_ghz, elevation_deg, tilt_deg, exceeded_pct, total_db
):
    """ITU-R Study Group 3's validation examples for P.618-13, as ITU-Rpy's tests give them."""
    rain = Rain(Satellite(0), freq_ghz, exceeded_pct, dish_m=1)
    weather = rain.predict(np.array([[lon_deg, lat_deg]]), np.array([elevation_deg]))
    assert weather.fade_db(np.array([tilt_deg])) == pytest.approx([total_db], abs=0.05)


def test_the_sites_get_iturs_fade_even_on_a_mountain(plan):
    assert list(plan.sites.fade_db) == pytest.approx(
        fade_by_itur_db(plan.sites, [45] * 4), abs=0.01
    )
    assert "ITU-R P.618-13" in plan.summary()["link"]["recommendations"]


def test_a_linear_polarisation_is_skewed():
    """H is level on the slot's meridian, and upright on the equator."""
    places_deg = np.array([[0.0, 45], [40, 0], [20, 45]])
    tilt_deg = horizontal_tilt_deg(places_deg, oracle.toward(*places_deg.T, 0))
    usual_deg = np.degrees(np.arctan(np.sin(np.radians(20)) / np.tan(np.radians(45))))
    assert tilt_deg == pytest.approx([0, 90, usual_deg], abs=0.5)

    plan = plan_area("Kenya", replace(SETTINGS, polarisation="dual-linear"), sites=SITES)
    tilt_deg = horizontal_tilt_deg(SITES.to_numpy(), oracle.toward(SITES.lon, SITES.lat, 0))
    is_vertical = plan.beams.set_index("beam_id").polarisation[plan.sites.beam_id] == "V"
    assert 0 < is_vertical.sum() < len(SITES)
    expected_db = fade_by_itur_db(plan.sites, np.where(is_vertical, 90 - tilt_deg, tilt_deg))
    assert list(plan.sites.fade_db) == pytest.approx(expected_db, abs=0.01)


def test_the_faded_budget_adds_up_by_hand(plan):
    site = plan.sites.dropna().iloc[0]
    line = {line.label: line.value[0] for line in plan.link.budgets((site.lon, site.lat))}
    clear_db = 0.5 / np.sin(np.radians(site.elevation_deg))
    system_k = 0.65 * (np.pi * 0.6 * 20e9 / 299_792_458) ** 2 / 10**1.59
    sky_k = 275 * (10 ** (-clear_db / 10) - 10 ** (-line["Absorption"] / 10))
    cn_db = site.cn_db + clear_db - site.fade_db - 10 * np.log10(1 + sky_k / system_k)
    cni_db = -10 * np.log10(10 ** (-cn_db / 10) + 10 ** (-site.ci_db / 10))
    assert site.fade_db - 0.1 < line["Absorption"] < site.fade_db
    assert (line["Faded C/N"], site.cni_faded_db) == pytest.approx((cn_db, cni_db))
    assert line["Faded MODCOD"] == site.modcod_faded
    assert (plan.beams.capacity_faded_mbps < plan.beams.capacity_mbps).all()


def test_an_earlier_plan_saves_the_fades_of_the_other_beams(plan, monkeypatch):
    beams = plan.beams.drop(columns=["lon_deg", "lat_deg", "geometry"])
    beams.loc[0, "az_deg"] += 0.1
    afresh = plan_area("Kenya", plan.held_settings, beams=beams, sites=SITES, demand="population")
    counts, predict = [], Rain.predict
    monkeypatch.setattr(
        Rain, "predict", lambda *given: counts.append(len(given[1])) or predict(*given)
    )
    again = assess_link(
        plan.scene, afresh.best_server, afresh.settings, plan.inputs, Remarks(), plan.link
    )
    assert 0 < sum(counts) < len(plan.link.weather.parts_db) / 2
    np.testing.assert_equal(again.beam_columns, afresh.link.beam_columns)

    wetter = replace(plan.settings, availability_pct=99.9)
    again = assess_link(plan.scene, plan.best_server, wetter, plan.inputs, Remarks(), plan.link)
    assert (again.site_columns(plan.served_sites).fade_db > plan.sites.fade_db + 1).all()


def test_outside_the_recommendations_range_there_are_warnings(plan):
    assert not any("P.618" in warning for warning in plan.warnings)
    settings = replace(SETTINGS, freq_ghz=2, availability_pct=90, min_elevation_deg=0)
    said = "\n".join(plan_area("Rwanda", settings).warnings)
    for words in ("from 4 to 55 GHz", "from 95 to 99.999 %", "from 5°"):
        assert words in said


@pytest.mark.parametrize("freq_ghz", [1.5, 4, 12, 19, 20, 22.2, 30, 44, 51, 55, 60])
def test_the_clear_sky_is_that_of_p676(freq_ghz):
    """Its spectral lines, summed through P.835's standard atmosphere with 16.8 g/m³ of vapour."""
    from itur.models import itu676, itu835

    km = np.r_[0, np.geomspace(0.3, 60, 24)]
    kelvin, vapour = itu835.standard_temperature(km).value, 16.8 * np.exp(-km / 2)
    dry_hpa = itu835.standard_pressure(km).value - vapour * kelvin / 216.7
    db_per_km = itu676.gamma_exact(freq_ghz, dry_hpa, vapour, kelvin).value
    assert usual_zenith_db(freq_ghz) == pytest.approx(trapezoid(db_per_km, km), rel=0.05)


@pytest.mark.parametrize(
    ("area", "given"),
    [
        ("Egypt", {"freq_ghz": 12, "clear_sky_db": 0.5, "power_w": 20}),
        ("Rwanda", {"freq_ghz": 30, "power_w": 2, "availability_pct": 99.9}),
        ("Namibia", {"availability_pct": 95, "power_w": 0.5}),
    ],
)
def test_a_fade_never_gives_more(area, given):
    plan = plan_area(area, replace(SETTINGS, boresight=None, beam_deg=1.5, **given))
    ground = plan.link.samples.ground
    assert (ground.fade_db >= ground.clear_sky_db).all()
    assert (ground.cni_faded_db <= ground.cni_db).all()
    assert (plan.beams.capacity_faded_mbps <= plan.beams.capacity_mbps).all()
    assert (plan.beams.no_modcod_faded_fraction >= plan.beams.no_modcod_fraction).all()


def test_no_place_is_worse_in_rain_than_the_worst_place_in_rain(plan):
    figures = plan.link.figures
    worst = figures.rain.worst_place_faded
    places_deg = np.random.default_rng(0).uniform((33.9, -4.7), (41.9, 5), (5000, 2))
    places_deg = places_deg[shapely.contains_xy(plan.area.geometry, *places_deg.T)]
    least_db = plan.link.at(places_deg)["cni_faded_db"].min()
    assert least_db - 1.5 < worst.cni_faded_db <= least_db
    assert worst.cni_faded_db < figures.worst_place.cni_faded_db
    again_db = plan.link.at((worst.lon_deg, worst.lat_deg))["cni_faded_db"]
    assert again_db == pytest.approx(worst.cni_faded_db, abs=0.002)


def test_the_fade_is_finite_on_the_horizon():
    weather = Rain(Satellite(0), 20, 0.3, 0.6).predict(np.array([[0.0, -81]]), np.array([0.001]))
    assert 3 < weather.fade_db(np.array([45.0]))[0] < 60


def test_the_command_writes_the_fade(beamplan, tmp_path):
    result = beamplan("plan Rwanda --power-w 60 --availability-pct 99.5 --formats csv --out a")
    summary = json.loads((tmp_path / "a/plan.json").read_text())
    total_gbps = pd.read_csv("a/beams.csv").capacity_faded_mbps.sum() / 1000
    assert summary["link"]["capacity_faded_gbps"] == pytest.approx(total_gbps, abs=1e-5)
    assert summary["po_check"]["capacity_faded_gbps"] == pytest.approx(total_gbps, rel=0.2)
    assert "at 99.5 % availability" in result.output


def test_without_itur_the_error_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "itur", None)
    with pytest.raises(InputError, match=r"beamplan\[rain\].*pip install"):
        plan_area("Rwanda", SETTINGS)
    assert plan_area("Rwanda", replace(SETTINGS, availability_pct=None)).link
