"""Lists with two sets or with very different sizes, and filling the gaps of a list."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from planner import InputError, Settings, plan_area
from planner.layout import fill
from planner.layout.lattice import search

pytestmark = pytest.mark.filterwarnings("ignore::planner.PlanWarning")

KENYA = Settings(sat_lon_deg=38, po_check=False)


@pytest.fixture(autouse=True)
def short_searches(monkeypatch):
    monkeypatch.setattr(fill, "_STEPS", 60)
    monkeypatch.setattr(search, "COARSE_STEP_DEG", 5)


def patch(beam_deg, rows, columns, turn_deg=0):
    """A regular patch under the satellite, with each beam's regular colour."""
    i, j = np.indices((columns, rows)).reshape(2, -1)
    points = 0.866 * beam_deg * (i + j * np.exp(1j * np.pi / 3)) * np.exp(1j * np.radians(turn_deg))
    points -= points.mean()
    table = {"az_deg": points.real, "el_deg": points.imag, "beam_deg": beam_deg}
    return pd.DataFrame(table), i % 2 + 2 * (j % 2) + 1


def two_sets(**columns):
    (wide, wide_cells), (narrow, narrow_cells) = patch(0.9, 3, 3), patch(0.3, 5, 5, 17)
    beams = pd.concat([wide.assign(beam_set="wide"), narrow.assign(beam_set="narrow")])
    beams["regular"] = np.append(wide_cells, narrow_cells)
    is_narrow = beams["beam_set"] == "narrow"
    numbered = {name: beams["regular"] + after * is_narrow for name, after in columns.items()}
    return beams.assign(**numbered).reset_index(drop=True)


def evaluate(beams, **changes):
    return plan_area("Kenya", replace(KENYA, **changes), beams=beams.drop(columns="regular"))


def is_regular(plan, beams):
    cells = beams.assign(cell=plan.beams["frequency_cell"].to_numpy())
    return len(cells.groupby(["beam_deg", "regular", "cell"])) == 8


def said(plan, words):
    return any(words in each for each in plan.warnings)


def test_each_set_gets_its_own_antenna_apertures_and_half_of_the_band():
    plan = evaluate(beams := two_sets(), power_w=20)
    wide, narrow = plan.antennas
    assert narrow.antenna.diameter_m == pytest.approx(3 * wide.antenna.diameter_m, rel=0.01)
    for name in ("aperture", "frequency_cell"):
        by_set = plan.beams.groupby("beam_set")[name].agg(set)
        assert by_set.to_dict() == {"wide": {1, 2, 3, 4}, "narrow": {5, 6, 7, 8}}
    assert is_regular(plan, beams)
    assert set(plan.beams["bandwidth_mhz"]) == {62.5}
    assert plan.beams["ci_db"].min() > 15
    assert not said(plan, "would not fit")


def test_sets_with_the_same_cells_share_the_band_and_interfere():
    plan = evaluate(two_sets(frequency_cell=0, aperture=0), power_w=20, narrow_share=0.75)
    assert set(plan.beams["bandwidth_mhz"]) == {125}
    assert plan.beams["ci_db"].min() < 5
    assert plan.beams["aperture"].max() == 8
    assert said(plan, "`narrow_share` is not used")


def test_a_list_gets_the_share_that_suits_the_demand():
    city = pd.DataFrame({"lon": [38.0], "lat": [0.1], "demand_mbps": [5000]})
    settings, beams = replace(KENYA, power_w=20), two_sets().drop(columns="regular")
    assert plan_area("Kenya", settings, beams=beams, demand=city).layout.narrow_share == 7 / 8


def test_an_aperture_of_the_other_set_is_refused():
    beams = two_sets(aperture=4)
    beams.loc[2, "aperture"] = 6
    with pytest.raises(InputError, match=r"row 3: the aperture is not one of the beam's own set"):
        evaluate(beams)


def test_very_different_sizes_without_the_column_keep_one_antenna_and_regular_cells():
    plan = evaluate(beams := two_sets().drop(columns="beam_set"))
    assert len(plan.antennas) == 1
    assert said(plan, "add a column beam_set")
    assert is_regular(plan, beams)


def test_an_edited_bandwidth_is_warned_of():
    plan = plan_area("Kenya", replace(KENYA, power_w=20, search="none"))
    beams = plan.beams.copy()
    assert not said(plan_area("Kenya", plan.held_settings, beams=beams), "bandwidth_mhz")
    beams.loc[1, "bandwidth_mhz"] = 250
    assert said(plan_area("Kenya", plan.held_settings, beams=beams), "250 MHz was not used")


@pytest.mark.parametrize("gone", [[7], [0], [6, 7, 11]])
def test_filling_closes_the_gaps_with_no_more_beams_than_were_deleted_and_moves_none(gone):
    plan = plan_area("Kenya", replace(KENYA, beam_deg=0.45, search="none"))
    kept = plan.beams.drop(index=gone)
    filled = plan_area("Kenya", replace(plan.held_settings, fill_gaps=True), beams=kept)
    assert filled.gaps.is_empty
    assert len(kept) < len(filled.beams) <= len(plan.beams)
    own = ["beam_id", "az_deg", "el_deg", "aperture", "frequency_cell"]
    assert np.array_equal(filled.beams[own][: len(kept)], kept[own])
    assert not said(filled, "would not fit")


def test_a_hole_among_narrow_beams_gets_a_narrow_one_and_the_rest_wide_ones():
    beams = two_sets().drop(index=[*range(1, 9), 21])
    plan = evaluate(beams, fill_gaps=True)
    assert plan.gaps.is_empty
    assert "wide" in set(plan.beams["beam_set"][len(beams) :])
    assert len(plan.beams) <= len(beams) + 7
    beams = two_sets().drop(index=[4, 21])
    added = evaluate(beams, fill_gaps=True).beams[len(beams) :]
    assert list(added.query("abs(az_deg) < 0.01")["beam_set"]) == ["narrow"]


def test_a_plans_table_alone_tells_its_share_of_the_band():
    beams = evaluate(two_sets(), power_w=20, narrow_share=0.3).beams
    again = plan_area("Kenya", replace(KENYA, power_w=20), beams=beams)
    assert again.layout.narrow_share == 0.3
    assert not said(again, "bandwidth_mhz")
