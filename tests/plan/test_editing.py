"""Edited beams give what the same beams give as a list, with the first plan's antenna."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from planner import InputError, Settings, plan_area
from planner.export.continuous import sample_places
from planner.plan.draft import Draft, plan_draft, start_draft
from planner.plan.editing import edit_draft
from planner.plan.stages import StageCache

SETTINGS = Settings(sat_lon_deg=38, beam_deg=0.5, search="none", po_check=False)


@pytest.fixture(scope="module")
def first():
    return plan_area("Kenya", SETTINGS)


def make_edits(plan, *edits):
    draft, cache = start_draft(plan, SETTINGS), StageCache()
    for edit in edits:
        draft = edit_draft(draft, plan, edit)
        plan = plan_draft(draft, plan.area, SETTINGS, plan.inputs, cache)
    return plan


def test_what_an_earlier_plan_lends_changes_no_figure(first):
    random, edits = np.random.default_rng(1), []
    for beam_id in random.choice(first.layout.beam_id, 4, replace=False).tolist():
        edits.append({"kind": "nudge", "beam_id": beam_id, "east_north": random.normal(size=2)})
    edits += [{"kind": "delete", "beam_id": 1}, {"kind": "add", "lon_lat_deg": [40, 3]}]
    edited = make_edits(first, *edits)
    afresh = plan_area("Kenya", first.held_settings, beams=edited.beams.drop(columns="geometry"))
    assert edited.antenna == first.antenna
    assert edited.boresight.tolist() == first.boresight.tolist()
    assert edited.coverage_fraction == pytest.approx(afresh.coverage_fraction, abs=1e-12)
    assert edited.coverage_fraction < 1
    pd.testing.assert_frame_equal(edited.beams, afresh.beams, atol=1e-9)


def test_the_gap_of_a_deleted_beam_has_no_cracks(first):
    for beam_id in range(5, 13):
        edited = make_edits(first, {"kind": "delete", "beam_id": beam_id})
        closed = edited.gaps_az_el.buffer(1e-7, join_style="mitre")
        assert edited.gaps_az_el.length == pytest.approx(closed.length, abs=1e-3)


def test_a_beam_goes_where_it_is_put_and_keeps_its_number(first):
    edited = make_edits(
        first,
        {"kind": "delete", "beam_id": 2},
        {"kind": "move", "beam_id": 3, "lon_lat_deg": [36.8, -1.3]},
        {"kind": "assign", "beam_id": 3, "frequency_cell": 2, "aperture": 4},
    )
    beam = edited.beams.set_index("beam_id").loc[3]
    assert [beam.lon_deg, beam.lat_deg] == pytest.approx([36.8, -1.3], abs=1e-4)
    assert (beam.frequency_cell, beam.aperture) == (2, 4)


def test_from_another_slot_the_beams_stay_on_the_same_ground(first):
    moved = replace(SETTINGS, sat_lon_deg=10)
    plan = plan_draft(start_draft(first, SETTINGS), first.area, moved, first.inputs)
    places = ["lon_deg", "lat_deg"]
    assert plan.beams[places].to_numpy() == pytest.approx(first.beams[places].to_numpy(), abs=1e-4)
    assert plan.antenna == first.antenna


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        ({"kind": "move", "beam_id": 1, "lon_lat_deg": [-140, 0]}, "below the horizon"),
        ({"kind": "move", "beam_id": 1, "az_el_deg": [12, 0]}, "would miss the Earth"),
        ({"kind": "assign", "beam_id": 1, "aperture": 5}, "aperture"),
        ({"kind": "delete", "beam_id": 999}, "no beam 999"),
    ],
)
def test_an_impossible_edit_is_refused(first, edit, message):
    with pytest.raises(InputError, match=message):
        make_edits(first, edit)


def test_a_place_gets_what_a_site_there_gets():
    place_deg = np.array([36.8, -1.3])
    sites = pd.DataFrame([place_deg], columns=["lon", "lat"])
    plan = plan_area("Kenya", replace(SETTINGS, power_w=20), sites=sites)
    site = plan.sites.iloc[0, 2:].to_dict()
    assert plan.serve_place(place_deg) == site
    for name in ("directivity_dbi", "cni_db"):
        sampled = sample_places(plan, [name], place_deg[None])[name]
        assert sampled == pytest.approx([site[name]])


def test_typed_values_and_several_beams_at_once(first):
    edited = make_edits(
        first,
        {"kind": "assign", "beam_id": 3, "lon_deg": "36.8E", "beam_deg": "0.6°", "name": "Hub"},
        {"kind": "move", "beam_id": 5, "beam_ids": [5, 6], "az_el_deg": [0.1, 0.2]},
        {"kind": "delete", "beam_ids": [1, 2]},
    )
    old, new = (each.beams.set_index("beam_id") for each in (first, edited))
    assert new.loc[3, ["lon_deg", "lat_deg", "beam_deg"]].tolist() == pytest.approx(
        [36.8, old.lat_deg[3], 0.6], abs=1e-4
    )
    assert (new.name[3], new.index.min()) == ("Hub", 3)
    assert new.az_deg[6] - old.az_deg[6] == pytest.approx(0.1 - old.az_deg[5], abs=1e-6)


def test_filling_the_gaps_moves_no_beam(first):
    edited = make_edits(first, {"kind": "delete", "beam_ids": [6, 7]}, {"kind": "fill_gaps"})
    kept = first.beams[~first.beams.beam_id.isin([6, 7])]
    assert edited.gaps.is_empty
    assert len(edited.beams) <= len(first.beams)
    assert edited.beams.az_deg[: len(kept)].tolist() == kept.az_deg.tolist()


def test_an_edit_keeps_both_antennas_and_the_allocation_until_it_is_asked_for():
    link = {"power_w": 40, "demand_gbps": 5, "payload": "flexible", "channels": 4}
    settings = replace(SETTINGS, beam_deg=1.2, narrow_beam_deg=0.5, max_beams=9, **link)
    plan = plan_area("Kenya", settings, demand="population")
    draft, wide_id = start_draft(plan, settings), plan.layout.beam_id[0]
    draft = edit_draft(draft, plan, {"kind": "nudge", "beam_id": wide_id, "east_north": [0.01, 0]})
    edited = plan_draft(draft, plan.area, settings, plan.inputs)
    assert [each.antenna for each in edited.antennas] == [each.antenna for each in plan.antennas]
    assert edited.hardware == plan.hardware
    assert draft.allocation_is_stale
    assert (edited.payload.uses == plan.payload.uses).all()
    assert not edited.payload.is_searched

    draft = edit_draft(draft, edited, {"kind": "assign", "beam_id": wide_id, "beam_set": "narrow"})
    edited = plan_draft(draft, plan.area, settings, plan.inputs)
    draft = edit_draft(draft, edited, {"kind": "allocate"})
    edited = plan_draft(draft, plan.area, settings, plan.inputs)
    assert edited.beams.loc[0, ["beam_set", "beam_deg"]].tolist() == ["narrow", 0.5]
    assert edited.payload.is_searched


def test_a_draft_that_the_first_browser_kept_still_opens(first):
    kept = vars(start_draft(first, SETTINGS)) | {"antenna": first.summary()}
    kept = {
        it: kept[it] for it in ("columns", "sat_lon_deg", "polarisation", "antenna", "scenario")
    }
    plan = plan_draft(Draft.from_json(kept), first.area, SETTINGS, first.inputs)
    assert plan.beams.eoc_dbi.to_numpy() == pytest.approx(first.beams.eoc_dbi, abs=1e-5)


def test_a_plan_with_no_narrow_beam_can_be_edited():
    settings = replace(SETTINGS, beam_deg=1.2, narrow_beam_deg=0.5, max_beams=7, power_w=40)
    settings = replace(settings, demand_gbps=5)
    plan = plan_area("Kenya", settings, demand="population")
    assert "beam_set" not in plan.beams
    draft = edit_draft(start_draft(plan, settings), plan, {"kind": "delete", "beam_id": 1})
    assert len(plan_draft(draft, plan.area, settings, plan.inputs).beams) == 6
