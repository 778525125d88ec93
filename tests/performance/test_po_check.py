import json
from dataclasses import replace
from unittest.mock import Mock

import pytest
import shapely

from planner import InputError, Settings, plan_area
from planner.antenna.po import cluster, table
from planner.common.remarks import Remarks
from planner.performance import po_check
from planner.plan.build import evaluate
from planner.plan.stages import StageCache

GROUND = shapely.box(10, 5, 34, 25)
SETTINGS = Settings(sat_lon_deg=0, search="none")


def sidelobe_warnings(plan):
    return [warning for warning in plan.warnings if "sidelobes" in warning]


@pytest.fixture(scope="module")
def solved():
    return plan_area(GROUND, replace(SETTINGS, pattern="po"))


def test_the_check_gives_the_worst_figures_of_physical_optics(solved):
    plan = plan_area(GROUND, SETTINGS)
    check = plan.summary()["po_check"]
    assert check["eoc_dbi"] == pytest.approx(solved.beams.eoc_dbi.min(), abs=0.003)
    assert check["ci_db"] == pytest.approx(solved.beams.ci_db.min(), abs=0.003)
    assert plan.beams.ci_db.to_list() == solved.beams.ci_gaussian_db.to_list()
    assert "n_beams_missing" not in check
    assert "po_check" not in solved.summary()


def test_the_general_warning_stays_only_where_there_is_no_check():
    unchecked = plan_area(GROUND, replace(SETTINGS, po_check=False, diameter=1.4))
    assert "po_check" not in unchecked.summary()
    assert sidelobe_warnings(unchecked)
    assert not sidelobe_warnings(plan_area(GROUND, replace(SETTINGS, diameter=1.4)))


def test_a_miss_is_a_warning_and_leaves_the_exit_status(beamplan, solved, tmp_path):
    (tmp_path / "box.geojson").write_text(shapely.to_geojson(GROUND))
    target_db = round(solved.beams.ci_gaussian_db.min() - 0.1, 1)
    result = beamplan(
        f"plan box.geojson --sat-lon 0 --search none --formats csv --json --min-ci-db {target_db}"
    )
    missing = (solved.beams.ci_db < target_db).sum()
    assert json.loads(result.stdout)["po_check"]["n_beams_missing"] == missing > 0
    assert f"missed by {missing} of {len(solved.beams)} beams" in result.stderr
    assert f"the C/I by up to {target_db - solved.beams.ci_db.min():.2f} dB" in result.stderr


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        ({"optics": "lens"}, "lens"),
        ({"diameter": "2000wl"}, "slow"),
        ({"f_over_d": 0.15, "clearance": "0wl", "boresight": "-60,0"}, "no feed position"),
    ],
)
def test_a_check_that_cannot_be_made_says_why(given, reason):
    check = plan_area(GROUND, replace(SETTINGS, **given)).summary()["po_check"]
    assert (check["eoc_dbi"], check["ci_db"], check["n_beams_checked"]) == (None, None, 0)
    assert reason in check["not_done_because"]


def test_of_many_beams_the_worst_are_checked(monkeypatch):
    settings = replace(SETTINGS, beam_deg=0.5)
    whole = plan_area(GROUND, settings).summary()["po_check"]
    monkeypatch.setattr(po_check, "MOST_BEAMS", 50)
    part = plan_area(GROUND, settings).summary()["po_check"]
    assert part["n_beams_checked"] < whole["n_beams_checked"] / 2
    assert part["eoc_dbi"] == pytest.approx(whole["eoc_dbi"], abs=0.01)
    assert part["ci_db"] == pytest.approx(whole["ci_db"], abs=0.05)


def test_targets_with_pointing_apply_to_the_grown_rim():
    plan = plan_area(GROUND, replace(SETTINGS, min_eoc_dbi=42.2, with_pointing=True))
    assert (plan.beams.eoc_dbi >= 42.2).all()
    assert plan.beams.meets_targets.to_list() == (plan.beams.eoc_pointing_dbi >= 42.2).to_list()
    assert not plan.meets_targets
    with pytest.raises(InputError, match="applies to the targets"):
        plan_area(GROUND, replace(SETTINGS, with_pointing=True))


@pytest.mark.parametrize(
    ("given", "moved_deg", "n_radiated"),
    [({}, 0.1, 1), ({"pattern": "po", "polarisation": "dual-circular"}, 0.1, 1), ({}, 9, 0)],
)
def test_after_an_edit_only_the_changed_beam_is_solved(monkeypatch, given, moved_deg, n_radiated):
    plan = plan_area(GROUND, replace(SETTINGS, **given))
    az_el_deg = plan.layout.az_el_deg.copy()
    az_el_deg[7, 0] -= moved_deg
    edit = plan.scene, replace(plan.layout, az_el_deg=az_el_deg), plan.settings, plan.inputs
    monkeypatch.setattr(type(plan.scene), "boresight", lambda *_: plan.boresight)
    fresh, cache = evaluate(*edit, Remarks()), StageCache()
    evaluate(plan.scene, plan.layout, *edit[2:], Remarks(), cache)
    spies = [Mock(wraps=each) for each in (cluster.place_feeds, table.tabulate)]
    monkeypatch.setattr(cluster, "place_feeds", spies[0])
    monkeypatch.setattr(table, "tabulate", spies[1])
    again = evaluate(*edit, Remarks(), cache)
    placed, radiated = (sum(len(call.args[1]) for call in spy.call_args_list) for spy in spies)
    assert (placed, radiated) == (1, n_radiated)  # beyond the old grid, a new one is made
    ours, theirs = ((each.po_check or each.performance).figures for each in (again, fresh))
    for name in ("peak_dbi", "eoc_dbi", "ci_db", "ci_pointing_db"):
        assert ours[name] == pytest.approx(theirs[name], abs=0.002)


def test_patterns_of_another_antenna_are_not_used_again(solved):
    other = solved.scene, solved.layout, replace(solved.settings, horn="te11"), solved.inputs
    evaluate(*other[:2], solved.settings, solved.inputs, Remarks(), cache := StageCache())
    fresh, again = evaluate(*other, Remarks()), evaluate(*other, Remarks(), cache)
    assert again.beams.eoc_dbi.to_list() == fresh.beams.eoc_dbi.to_list()


def test_a_partial_check_says_so(beamplan, monkeypatch, tmp_path):
    (tmp_path / "box.geojson").write_text(shapely.to_geojson(GROUND))
    monkeypatch.setattr(po_check, "MOST_BEAMS", 50)
    flags = "--sat-lon 0 --search none --beam-deg 0.5 --formats csv --min-ci-db 14"
    output = beamplan(f"plan box.geojson {flags}").output
    assert "others may be worse" in output
    assert "by physical optics, missed by at least" in output
