"""Sizing for the served demand and for the uplink."""

from dataclasses import replace

import pandas as pd
import pytest
import shapely

from planner import InputError, Limits, Settings, plan_area, read_area, size_antenna

GROUND = read_area(shapely.box(32, -3, 40, 4))
TOWNS = pd.DataFrame(
    {
        "lon": [36.8, 39.7, 32.6, 34.8, 33.0, 38.5, 35.3],
        "lat": [-1.3, -2.8, 0.3, -0.1, 3.5, 2.9, 1.5],
        "demand": [20, 12, 20, 6, 8, 9, 5],
    }
)
ANTENNA = Settings(sat_lon_deg=38, min_eoc_dbi=41, min_ci_db=12, search="none", po_check=False)
LINK = replace(ANTENNA, power_w=60, demand_gbps=5)
LIMITS = Limits(apertures=4, f_over_d=1.5)


def size(limits=LIMITS, **changes):
    return size_antenna(GROUND, replace(LINK, **changes), limits, demand=TOWNS)


def served_gbps(plan):
    return plan.beams.served_mbps.sum() / 1000


@pytest.fixture(scope="module")
def sized():
    return size(min_served_gbps=3)


def test_more_beams_serve_the_target_and_the_settings_give_the_plan_back(sized):
    assert sized.meets_targets
    assert served_gbps(size()) < 3 <= served_gbps(sized)
    assert isinstance(sized.settings.diameter, float)
    again = plan_area(GROUND, sized.settings, demand=TOWNS)
    pd.testing.assert_frame_equal(again.beams, sized.beams)


def test_the_trade_shows_that_fewer_beams_serve_too_little(sized):
    designs = sized.trade.designs
    fewer = designs[designs.n_beams < len(sized.beams)]
    assert fewer.served_gbps.count() > 2
    assert fewer.served_gbps.max() < 3
    assert not fewer.meets_targets.any()
    assert designs.query("chosen").served_gbps.tolist() == [pytest.approx(served_gbps(sized))]


def test_a_flexible_payload_needs_fewer_beams(sized):
    plan = size(min_served_gbps=3, payload="flexible", channels=8)
    assert plan.meets_targets
    assert len(plan.beams) < len(sized.beams)


def test_narrow_beams_are_added_to_the_wide_set_until_enough_is_served():
    plan = size(min_served_gbps=3, narrow_beam_deg=0.4)
    assert plan.meets_targets
    assert plan.settings.beam_deg == size().settings.beam_deg
    one_less = replace(plan.settings, max_beams=len(plan.beams) - 1)
    assert served_gbps(plan_area(GROUND, one_less, demand=TOWNS)) < 3 <= served_gbps(plan)


@pytest.mark.parametrize(
    ("gbps", "limits", "words"),
    [
        (6, {}, "the demand, which is 5.00"),
        (4.5, {"max_beams": 8}, "`max_beams=8`"),
        (4.5, {"max_diameter": 1.2}, "`max_diameter="),
    ],
)
def test_a_target_out_of_reach_names_what_binds(gbps, limits, words):
    plan = size(replace(LIMITS, **limits), min_served_gbps=gbps)
    assert not plan.meets_targets
    assert words in plan.trade.failure


def test_narrow_beams_need_a_target_that_sizes_the_wide_ones():
    with pytest.raises(InputError, match="to size the wide"):
        size(min_eoc_dbi=None, min_served_gbps=3, narrow_beam_deg=0.4)


def test_the_uplink_binds_and_holds_by_physical_optics_with_the_pointing_error():
    both = replace(ANTENNA, uplink_ghz=30, min_gt_db=13, with_pointing=True, po_check=True)
    plan = size_antenna(GROUND, both, LIMITS)
    solved = plan_area(GROUND, replace(plan.settings, pattern="po"))
    assert plan.meets_targets
    assert plan.trade.binding == "uplink"
    least_db = [each.beams.eoc_gt_pointing_db.min() for each in (plan, solved)]
    assert 13 <= min(least_db) < 13.3


def test_a_gt_beyond_the_reflector_is_not_met():
    settings = replace(ANTENNA, uplink_ghz=30, min_gt_db=25)
    plan = size_antenna(GROUND, settings, replace(LIMITS, max_diameter=1.2))
    assert not plan.meets_targets
    assert "The uplink falls short" in plan.trade.failure
