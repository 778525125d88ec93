"""The receive side is the same hardware at another frequency."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from planner import InputError, Settings, plan_area
from planner.common.directions import angle_deg, rims

DOWN = Settings(sat_lon_deg=20, beam_deg=0.6, search="none", po_check=False)
BOTH = replace(DOWN, uplink_ghz=30)


def at_the_uplink(plan):
    """A plan of the same hardware that transmits at the uplink's frequency."""
    held = plan.held_settings.without("uplink_ghz")
    beams = plan.beams.drop(columns="geometry")
    return plan_area("Kenya", replace(held, freq_ghz=plan.settings.uplink_ghz), beams=beams)


@pytest.mark.parametrize(
    ("given", "within_db"),
    [
        ({}, 1e-6),
        ({"optics": "lens"}, 1e-6),
        ({"uplink_ghz": 14, "horn": "te11"}, 1e-6),
        # That plan aims its feeds anew. Here they stand, and the deeper taper moves a beam by
        # half a per cent of its scan, which costs up to 0.2 dB on its steep edge.
        ({"pattern": "po"}, 0.25),
    ],
)
def test_the_patterns_are_those_of_a_plan_at_that_frequency(given, within_db):
    plan = plan_area("Kenya", replace(BOTH, **given))
    other = at_the_uplink(plan)
    assert other.antenna.diameter_m == pytest.approx(plan.antenna.diameter_m)
    for name in ("peak_dbi", "eoc_dbi", "eoc_pointing_dbi"):
        wanted = other.beams[name].to_numpy()
        assert plan.beams[f"rx_{name}"].to_numpy() == pytest.approx(wanted, abs=within_db)
    assert plan.beams.rx_peak_dbi.to_numpy() == pytest.approx(other.beams.peak_dbi, abs=0.005)


def test_the_feeds_stay_where_they_stand():
    plan = plan_area("Kenya", replace(BOTH, pattern="po"))
    (_, sent), (_, received) = *plan.patterns.solved, *plan.receive.patterns.solved
    assert received.feeds.position_wl / 30 == pytest.approx(sent.feeds.position_wl / 20)


def test_the_gaussian_c_over_i_by_the_nearest_point_of_each_rim():
    plan = plan_area("Kenya", replace(BOTH, beam_deg=0.45))
    beams, centres = at_the_uplink(plan).beams, plan.layout.centres
    apart_deg = angle_deg(centres[:, None], centres)
    cells, width_deg = beams.frequency_cell.to_numpy(), beams.beamwidth_deg.to_numpy()[:, None]
    shares = (cells[:, None] == cells) & (apart_deg > 0.1)
    taken = shares * 10 ** (-1.2 * ((apart_deg - 0.225) / width_deg) ** 2)
    wanted_db = -12 * (0.225 / width_deg[:, 0]) ** 2 - 10 * np.log10(taken.sum(axis=1))
    assert plan.beams.rx_ci_db.to_numpy() == pytest.approx(wanted_db, abs=0.005)


def test_the_c_over_i_of_physical_optics_by_direct_sums_and_its_check():
    plan = plan_area("Kenya", replace(BOTH, pattern="po"))
    ((_, solved),), layout = plan.receive.patterns.solved, plan.layout
    for beam in (0, 6):
        levels_dbi = {
            other: solved.components_dbi(beam, rims(layout.centres[other], 0.3, 360))[0]
            for other in np.flatnonzero(layout.frequency_cell == layout.frequency_cell[beam])
        }
        edge_dbi = levels_dbi.pop(beam).min()
        taken = sum(10 ** (each.max() / 10) for each in levels_dbi.values())
        assert plan.beams.rx_ci_db[beam] == pytest.approx(edge_dbi - 10 * np.log10(taken), abs=0.1)
    check = plan_area("Kenya", replace(BOTH, po_check=True)).po_check
    for name in ("rx_ci_db", "eoc_gt_db"):
        assert check.worst(name) == pytest.approx(plan.beams[name].min(), abs=0.05)


def test_g_over_t_at_a_site_and_against_its_target():
    beam = plan_area("Kenya", BOTH).beams.iloc[5]
    site = pd.DataFrame({"lon": [beam.lon_deg, -170], "lat": [beam.lat_deg, 0]})
    settings = replace(BOTH, sat_noise_k=1000, min_gt_db=beam.rx_eoc_dbi - 30.01)
    plan = plan_area("Kenya", settings, sites=site)
    assert plan.sites.gt_db.tolist() == pytest.approx([beam.rx_peak_dbi - 30, np.nan], nan_ok=True)
    assert plan.beams.meets_targets[5]
    assert not plan_area("Kenya", replace(settings, with_pointing=True)).beams.meets_targets[5]


def test_a_frequency_beyond_the_gaussian_model_is_warned_of():
    assert not any("Receiving" in each for each in plan_area("Kenya", BOTH).warnings)
    warnings = plan_area("Kenya", replace(BOTH, uplink_ghz=50)).warnings
    assert any(each.startswith("Receiving at 50 GHz: A feed's taper") for each in warnings)


def test_an_uplink_setting_needs_the_frequency():
    with pytest.raises(InputError, match="`sat_noise_k` has no effect without `uplink_ghz`"):
        plan_area("Kenya", replace(DOWN, sat_noise_k=500))
