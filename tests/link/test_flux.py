"""The flux density against its limit, recomputed on a fine grid of the ground."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import shapely

from planner import Settings, plan_area
from planner.link.flux import find_limits
from tests import oracle
from tests.link.test_budget import look_up

SETTINGS = Settings(
    sat_lon_deg=0, beam_deg=0.6, search="none", po_check=False, power_w=60, freq_ghz=11.2
)
TROPICS = shapely.box(0, 0, 5, 5)


@pytest.mark.parametrize(
    ("freq_ghz", "elevation_deg", "dbw_m2_mhz"),
    [
        *[(11.2, 0, -126.02), (11.2, 15, -121.02), (11.2, 90, -116.02), (3.7, 25, -118.02)],
        *[(2.6, 5, -136), (18, 10, -112.5), (38, 20, -107), (41, 15, -110), (40, 5, -127)],
    ],
)
def test_the_limits_of_table_21_4(freq_ghz, elevation_deg, dbw_m2_mhz):
    level = find_limits(freq_ghz)[0].dbw_m2_mhz(elevation_deg)
    assert level == pytest.approx(dbw_m2_mhz, abs=0.01)


@pytest.mark.parametrize(
    ("area", "polarisation"),
    [(TROPICS, "single"), (TROPICS, "dual-linear"), (shapely.box(10, 52, 25, 60), "dual-circular")],
)
def test_the_margin_counts_every_beam_on_the_frequency_at_every_elevation(area, polarisation):
    plan = plan_area(area, replace(SETTINGS, polarisation=polarisation))
    beams, (west, south, east, north) = plan.beams, area.bounds
    lon_deg, lat_deg = np.mgrid[west - 4 : east + 35 : 0.15, south - 4 : north + 22 : 0.15]
    range_m, sine = look_up(lon_deg.ravel(), lat_deg.ravel(), 0)
    directions = oracle.toward(lon_deg.ravel(), lat_deg.ravel(), 0)[sine > 0]
    range_m, elevation_deg = range_m[sine > 0], np.degrees(np.arcsin(sine[sine > 0]))
    gain = 10 ** (np.array([oracle.gain_dbi(it, directions) for it in beams.itertuples()]) / 10)
    w_per_4_khz = 60 * 10**-0.15 * 0.004 / (beams.bandwidth_mhz[0] / 1.1)
    limit_db = -150 + np.clip(elevation_deg - 5, 0, 20) / 2
    shares = gain * w_per_4_khz / (4 * np.pi * range_m**2) / 10 ** (limit_db / 10)
    band = beams.get("sub_band", beams.frequency_cell)
    highest = pd.DataFrame(shares).groupby(band).sum().max(axis=1)
    found_db = beams.pfd_margin_db.groupby(band).min()
    assert found_db.to_numpy() == pytest.approx(-10 * np.log10(highest.to_numpy()), abs=0.06)
    assert (beams.pfd_margin_db < -10 * np.log10(shares.max(axis=1)) + 0.06).all()


def test_the_warning_says_how_much_less_power_is_legal():
    over = plan_area(TROPICS, SETTINGS)
    flux = over.link.figures.flux
    assert flux.n_beams_over_pfd == (over.beams.pfd_margin_db < 0).sum() > 0
    assert any("limit for 10.7 to 11.7 GHz" in warning for warning in over.warnings)
    legal = plan_area(TROPICS, replace(SETTINGS, power_w=59.9 * 10 ** (flux.pfd_margin_db / 10)))
    assert 0 < legal.beams.pfd_margin_db.min() < 0.02
    assert not any("flux" in warning for warning in legal.warnings)


def test_a_given_limit_applies_where_the_table_has_none():
    free = plan_area(TROPICS, replace(SETTINGS, freq_ghz=20))
    assert "pfd_margin_db" not in free.beams
    assert "pfd_margin_db" not in free.link.summary()
    assert any("FCC" in note for note in free.notes)
    held = plan_area(TROPICS, replace(SETTINGS, freq_ghz=20, max_pfd=-118)).beams
    assert np.allclose(held.pfd_margin_db, -118 - held.pfd_dbw_m2_mhz, atol=0.01)
    wide = plan_area(TROPICS, replace(SETTINGS, freq_ghz=20, bandwidth_mhz=2000))
    assert any("17.7 to 19.7 GHz" in note for note in wide.notes)


def test_a_beam_has_the_margin_of_its_most_crowded_channel():
    """Two beams nearly coincide. Each has a channel to itself, and they share the second."""
    beams = pd.DataFrame({"lon": [2, 2.001], "lat": [2, 2]})
    link = plan_area(TROPICS, SETTINGS, beams=beams).link
    uses, power_w = np.array([[1, 1, 0, 0], [0, 1, 1, 0]], bool), np.array([60.0, 180])
    shared = link.downlink.channels.allocate("flexible", uses, power_w)
    expected_db = link.beam_columns["pfd_margin_db"] - 10 * np.log10(240 / 250 / (60 / 125))
    assert link.flux.margin_db(shared) == pytest.approx(expected_db, abs=0.01)
    linear = link.flux.share_of_limit @ (power_w / 250)
    assert -10 * np.log10(linear) == pytest.approx(expected_db, abs=0.01)
