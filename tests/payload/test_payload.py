"""A flexible or hopping plan keeps its promises, and its allocation gives it back."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import shapely

from planner import InputError, Settings, plan_area, read_area, write_plan
from planner.plan.draft import plan_draft, settle_draft, start_draft
from planner.plan.editing import edit_draft
from planner.plan.headlines.link import describe_payload

GROUND = read_area(shapely.box(30, -4, 41, 5))
TOWNS = pd.DataFrame(
    {
        "lon": [36.8, 39.7, 32.6, 34.8, 30.5, 40.5, 35.3],
        "lat": [-1.3, -3.8, 0.3, -0.1, 4.5, 3.9, 0.5],
        "demand": [50, 12, 20, 6, 0.2, 0.5, 5],
    }
)
FIXED = Settings(
    sat_lon_deg=38,
    beam_deg=0.8,
    search="none",
    po_check=False,
    polarisation="dual-circular",
    power_w=60,
    demand_gbps=6,
)
FLEXIBLE = replace(FIXED, payload="flexible")
HOPPING = replace(FIXED, payload="hopping", time_slots=8, lit_beams=4)


def make(settings, demand=TOWNS, **inputs):
    return plan_area(GROUND, settings, demand=demand, **inputs)


@pytest.fixture(scope="module")
def fixed():
    return make(FIXED)


@pytest.fixture(scope="module")
def flexible():
    return make(FLEXIBLE)


@pytest.fixture(scope="module")
def hopping():
    return make(HOPPING)


def test_flexible_serves_more_within_its_limits(fixed, flexible):
    payload, beams = flexible.payload, flexible.beams
    assert payload.served_fixed_gbps == pytest.approx(fixed.beams.served_mbps.sum() / 1000)
    assert 1.15 * payload.served_fixed_gbps < payload.served_gbps <= payload.served_bound_gbps
    assert beams.power_w.max() <= 240
    assert payload.spare_power_w == pytest.approx(60 * len(beams) - beams.power_w.sum())
    assert beams.power_w[beams.demand_mbps == 0].between(0.06, 3).all()
    assert (beams.bandwidth_mhz[beams.demand_mbps == 0] < 100).all()


@pytest.mark.parametrize("kind", ["flexible", "hopping"])
def test_all_the_ground_keeps_a_modcod(kind, request):
    lon_lat_deg = np.stack(np.meshgrid(np.linspace(30, 41, 90), np.linspace(-4, 5, 70)), axis=-1)
    plan = request.getfixturevalue(kind)
    assert (plan.link.at(lon_lat_deg)["bits_per_hz"] > 0).mean() > 0.999
    assert plan.payload.uses.any(axis=1).all()


def test_the_worst_place_between_the_samples_keeps_a_modcod_too():
    plan = make(replace(FLEXIBLE, narrow_beam_deg=0.4, max_beams=20, demand_gbps=20))
    assert (plan.link.worst.clear["modcod"] > 0).all()


def test_hopping_lights_no_more_beams_than_it_may(hopping):
    assert hopping.payload.table().groupby("time_slot").size().max() <= 4
    assert hopping.beams.duty.tolist() == hopping.payload.uses.mean(axis=1).tolist()


def test_hopping_names_the_power_of_the_fixed_payload_that_it_is_compared_with():
    plan = make(replace(HOPPING.without("power_w"), total_power_w=480))
    (line,) = (each for each in describe_payload(plan) if each.key == "served_fixed_gbps")
    assert f"at {480 / len(plan.beams):.1f} W a beam and 480 W in all" in line.detail


def test_a_city_beyond_one_beam_points_to_narrow_beams(flexible):
    beams = flexible.beams
    assert beams.limited_by[beams.demand_mbps.idxmax()] in ("band", "neighbours")
    assert beams.limited_by[beams.served_mbps >= beams.demand_mbps].isna().all()
    assert any("`narrow_beam_deg`" in note for note in flexible.notes)


def test_the_same_input_gives_the_same_allocation(flexible):
    pd.testing.assert_frame_equal(make(FLEXIBLE).payload.table(), flexible.payload.table())


@pytest.mark.parametrize(("kind", "settings"), [("flexible", FLEXIBLE), ("hopping", HOPPING)])
def test_allocation_csv_gives_its_plan_back(kind, settings, request, tmp_path):
    plan = request.getfixturevalue(kind)
    write_plan(plan, tmp_path, formats="csv")
    again = make(settings, allocation=tmp_path / "allocation.csv")
    assert again.payload.allocated_by == "file"
    pd.testing.assert_frame_equal(again.beams, plan.beams)


def test_channels_that_the_sub_bands_do_not_divide_still_serve_as_much():
    settings = replace(FLEXIBLE, polarisation="single", apertures=3, demand_gbps=100)
    payload = make(settings, demand=None).payload
    assert payload.served_gbps >= payload.served_fixed_gbps


def test_a_demand_that_the_fixed_payload_meets_is_met_by_both_models_on_less_power():
    payload = make(replace(FLEXIBLE, demand_gbps=1, po_check=True)).payload
    assert payload.allocated_by == "po"
    assert (payload.served_gbps, payload.served_po_gbps) == pytest.approx((1, 1), abs=1e-9)
    assert payload.used_power_w < 0.1 * payload.total_power_w


def test_flexible_keeps_under_the_flux_limit(fixed):
    most = float(fixed.beams.pfd_dbw_m2_mhz.max()) - 4
    beams = make(replace(FLEXIBLE, max_pfd=most)).beams
    assert 0 <= beams.pfd_margin_db.min() < 0.5
    assert beams.pfd_dbw_m2_mhz.max() <= most


@pytest.mark.parametrize(
    ("changes", "limit"), [({}, "band"), ({"power_w": 0.2}, "power"), ({"max_pfd": -124}, "flux")]
)
def test_what_holds_back_a_lone_city(changes, limit):
    city = pd.DataFrame({"lon": [36.8], "lat": [-1.3], "demand": [1]})
    plan = plan_area(shapely.box(36.5, -1.5, 37, -1), replace(FLEXIBLE, **changes), demand=city)
    assert plan.beams.limited_by.tolist() == [limit]


def test_spare_power_keeps_the_ground_in_rain():
    pytest.importorskip("itur")
    payload = make(replace(FLEXIBLE, demand_gbps=1, availability_pct=99)).payload
    assert payload.served_gbps == pytest.approx(1)
    assert payload.fixed_links[0].samples.ground_without_modcod("_faded") == 0
    assert payload.link.samples.ground_without_modcod("_faded") < 0.01


def test_ground_that_hopping_cannot_reach_is_warned_of():
    plan = make(replace(HOPPING, power_w=2))
    assert any("spreads its power over the whole band" in each for each in plan.warnings)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        (replace(FLEXIBLE, demand_gbps=None), "needs a demand in Mbit/s"),
        (replace(FIXED, demand_gbps=None, min_served_gbps=1), "`min_served_gbps` needs a demand"),
        (replace(HOPPING, time_slots=2), "gives a turn to only 8"),
        (replace(FLEXIBLE, polarisation="single", channels=1), "too few to keep neighbouring"),
    ],
)
def test_an_impossible_request_is_refused(settings, words):
    with pytest.raises(InputError, match=words):
        make(settings)


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda rows: rows[rows.beam_id != 3], "gives nothing to 1 beam: 3"),
        (lambda rows: rows.replace({"beam_id": {3: 99}}), "has no beam 99"),
        (lambda rows: rows.assign(channel=rows.channel + 16), "the payload has 16"),
        (lambda rows: rows.assign(start_mhz=2 * rows.start_mhz), "other edges"),
        (lambda rows: rows.assign(power_w=rows.channel), "more than one power_w"),
        (lambda rows: rows.assign(power_w=0), "watts above 0"),
        (lambda rows: rows.assign(power_w=241), "`max_power_w`"),
        (lambda rows: rows.assign(power_w=61), "`total_power_w`"),
        (lambda rows: rows.rename(columns={"channel": "time_slot"}), "payload='hopping'"),
    ],
)
def test_an_allocation_that_does_not_fit_is_refused(flexible, spoil, words):
    with pytest.raises(InputError, match=words):
        make(FLEXIBLE, allocation=spoil(flexible.payload.table()))


def test_too_many_lit_beams_are_refused(hopping):
    rows = pd.DataFrame({"beam_id": hopping.beams.beam_id, "time_slot": 8})
    with pytest.raises(InputError, match="can light 4"):
        make(HOPPING, allocation=rows)


@pytest.mark.parametrize(("kind", "settings"), [("flexible", FLEXIBLE), ("hopping", HOPPING)])
def test_edits_keep_the_allocation_and_seat_a_new_beam(kind, settings, request):
    plan = first = request.getfixturevalue(kind)
    draft = start_draft(plan, settings)
    for edit in ({"kind": "delete", "beam_id": 1}, {"kind": "add", "lon_lat_deg": [37, 7]}):
        draft = edit_draft(draft, plan, edit)
        plan = plan_draft(draft, plan.area, settings, first.inputs)
        draft = settle_draft(draft, plan)
    uses = plan.payload.uses
    assert plan.payload.allocated_by == "edit"
    assert uses[-1].sum() == 1
    assert (uses[:-1] != first.payload.uses[1:]).sum() <= (kind == "hopping")
    assert uses.sum(axis=0).max() <= (plan.payload.lit_beams or len(uses))
