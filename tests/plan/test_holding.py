"""Editing a plan's beams does not redesign its antenna."""

import json
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

from planner import InputError, Settings, plan_area, read_area, write_plan

EDIT = "plan first/plan.json --beams mine.csv --formats csv --out second"


def summary(folder):
    return json.loads(Path(folder, "plan.json").read_text(encoding="utf-8"))


@pytest.fixture
def edited(beamplan):
    """One beam is made half as wide, and the southernmost is deleted."""

    def edit(flags=""):
        beamplan(f"plan Brazil --search none --formats csv --out first {flags}")
        beams = pd.read_csv("first/beams.csv").iloc[:-1]
        beams.loc[20, "beam_deg"] = 0.5
        beams.to_csv("mine.csv", index=False)
        return beams

    return edit


@pytest.mark.parametrize("flags", ["", "--coverage 0.99", "--taper-db 6", "--diameter 65in"])
def test_the_other_beams_keep_their_figures(beamplan, edited, flags):
    before = edited(flags).drop(20)
    beamplan(EDIT)
    after = pd.read_csv("second/beams.csv").drop(20)
    for column in ("scan_deg", "peak_dbi", "eoc_dbi"):
        assert after[column].to_numpy() == pytest.approx(before[column].to_numpy(), abs=1.1e-3)
    assert summary("second")["antenna"] == pytest.approx(summary("first")["antenna"])


def test_the_edited_plan_can_be_made_again_and_edited_again(beamplan, edited):
    edited()
    beamplan(EDIT)
    beamplan("plan second/plan.json --formats csv --out third")
    beamplan("plan second/plan.json --beams second/beams.csv --formats csv --out fourth")
    second = Path("second/beams.csv").read_text()
    assert Path("third/beams.csv").read_text() == Path("fourth/beams.csv").read_text() == second


def test_a_flag_goes_before_what_is_held(beamplan, edited):
    edited()
    beamplan(f"{EDIT} --diameter 0.9 --boresight 50W,10S")
    second = summary("second")
    assert second["antenna"]["diameter_m"] == pytest.approx(0.9)
    assert second["boresight_lon_deg"] == pytest.approx(-50, abs=1e-4)
    assert not any("feeds" in warning for warning in second["warnings"])


@pytest.mark.parametrize("as_table", [lambda beams: beams, pd.DataFrame], ids=["geo", "plain"])
def test_the_library_takes_its_own_beams_back(as_table):
    plan = plan_area("Peru", Settings(search="none", coverage=0.98, beam_deg=0.6))
    again = plan_area("Peru", plan.held_settings, beams=as_table(plan.beams).iloc[2:])
    assert again.beams.beam_id.to_list() == plan.beams.beam_id.to_list()[2:]
    assert again.beams.eoc_dbi.to_numpy() == pytest.approx(plan.beams.eoc_dbi[2:], abs=1e-5)


def test_a_second_edit_is_not_warned_of_a_flag_that_nobody_gave(beamplan, edited):
    beams = edited()
    beamplan(EDIT)
    beams.loc[20, "beam_deg"] = 0.4
    beams.to_csv("again.csv", index=False)
    told = beamplan("plan second/plan.json --beams again.csv --formats csv --out third").stderr
    assert "--beam-deg" not in told


def test_a_smaller_beam_that_redesigns_the_antenna_is_warned_of(beamplan, edited):
    edited()
    assert "--design-beam-deg 1" in beamplan("plan Brazil --beams mine.csv --formats csv").stderr


def test_held_settings_leave_the_search_behind():
    plan = plan_area("Kenya", Settings(coverage=0.9, search="none"))
    again = plan_area("Kenya", plan.held_settings, beams=plan.beams)
    assert not any("coverage" in warning for warning in again.warnings)


def test_a_plan_json_whose_beams_were_in_memory_asks_for_them(beamplan):
    plan = plan_area("Kenya", Settings(search="none"))
    write_plan(plan_area("Kenya", beams=plan.beams.iloc[1:]), "first", formats="csv")
    assert "came from a program" in beamplan("plan first/plan.json --out second", exits=2).stderr
    beamplan("plan first/plan.json --beams first/beams.csv --formats csv --out second")
    assert summary("second")["worst"] == pytest.approx(summary("first")["worst"])


def test_a_list_with_a_blank_power_is_planned_without_a_link():
    beams = pd.DataFrame({"lon": [36, 39], "lat": 0, "Power (W)": [10, None]})
    plan = plan_area("Kenya", beams=beams)
    assert "link" not in plan.summary()
    assert any("no link budget" in warning for warning in plan.warnings)


@pytest.mark.parametrize(
    "call", [lambda: plan_area("Kenya", {"beam_deg": 1}), lambda: write_plan("Kenya", "out")]
)
def test_an_argument_of_the_wrong_type_is_named(call):
    with pytest.raises(InputError, match="is of type"):
        call()


def test_an_area_that_was_read_can_be_grown():
    grown = read_area(read_area("Kenya", buffer_km=40), buffer_km=60)
    assert grown.area_km2 == pytest.approx(read_area("Kenya", buffer_km=100).area_km2, rel=1e-3)
    assert grown.source["buffer_km"] == 100


@pytest.mark.parametrize("given", [{}, {"diameter": "90wl", "clearance": "40wl"}])
def test_another_frequency_keeps_the_hardware(given):
    plan = plan_area("Kenya", Settings(search="none", po_check=False, **given))
    again = plan_area("Kenya", replace(plan.held_settings, freq_ghz=30), beams=plan.beams)
    before, after = (each.summary()["antenna"] for each in (plan, again))
    lengths = [name for name in before if name.endswith("_m")]
    assert [after[it] for it in lengths] == pytest.approx([before[it] for it in lengths])
    assert not any(str(value).endswith("wl") for value in plan.scenario().values())


def test_a_reflector_too_large_to_launch_is_warned_of():
    for freq_ghz, is_warned in ((1.5, True), (20, False)):
        plan = plan_area("Belize", Settings(freq_ghz=freq_ghz, beam_deg=0.3, po_check=False))
        assert any("does not fit a launcher" in each for each in plan.warnings) == is_warned
