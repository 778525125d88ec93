"""Two real jobs in Chromium, each from an empty page to a download that the command reproduces."""

import csv

import pytest

pytest.importorskip("playwright")
from playwright.sync_api import expect

expect.set_options(timeout=30_000)


def assert_reproduced(user, summary, *keys):
    figures, keys = user.figures(), ("n_beams", "coverage_fraction", "eoc_dbi", "ci_db", *keys)
    assert {key: summary[key] for key in keys} == {key: figures[key] for key in keys}


def test_broadband_for_indonesia_is_compared_three_ways(visit, download_and_replan):
    user = visit()
    page = user.page
    user.type_setting("po_check", False)
    user.type_setting("beam_deg", "2.5°")
    user.type_setting("power_w", "100 W")
    user.type_setting("demand_gbps", "100")
    page.click("#use-population")
    user.pick_area("Indonesia")
    expect(page.locator("#headline [data-figure]").first).to_have_attribute(
        "data-figure", "served_gbps"
    )
    rows = page.eval_on_selector_all("#headline > :visible", "all => all.map(it => it.offsetTop)")
    assert len(set(rows)) == 1
    served = {"Fixed": user.figures()["served_gbps"]}
    user.pin("Fixed")

    user.click("#advice button:has-text('narrow beams')")
    served["Two sizes"] = user.figures()["served_gbps"]
    user.pin("Two sizes")

    user.click("[data-pinned=Fixed] button:has-text('Go back')")
    assert user.figures()["served_gbps"] == served["Fixed"]
    user.click("#advice button:has-text('flexible')")
    served["=Flexible"] = user.figures()["served_gbps"]
    user.pin("=Flexible")
    assert served["Fixed"] < min(served["Two sizes"], served["=Flexible"])

    with page.expect_download() as table:
        page.click("#save-comparison")
    head, *rows = csv.reader(table.value.path().read_text("utf-8-sig").splitlines())
    rows = {row[0]: row[2:] for row in rows}
    assert head[2:] == ["Fixed", "Two sizes", "'=Flexible"]
    assert list(map(float, rows["Demand served"])) == pytest.approx([*served.values()], abs=0.006)
    assert rows["Payload"] == ["", "", "flexible"]

    user.find("jakarta")
    expect(page.locator("#place")).to_contain_text("C/I with fixed reuse")
    page.click("#map [data-key='0']")
    page.click("#allocation-tab")
    assert (
        page.locator("#place").bounding_box()["x"] > page.locator(".zoom").first.bounding_box()["x"]
    )
    expect(page.locator("#allocation [data-beam]")).to_have_count(int(user.figures()["n_beams"]))
    user.drag(3, 0.3, 0)
    expect(page.locator("#stale")).to_be_visible()
    assert_reproduced(user, download_and_replan(user), "served_gbps", "capacity_gbps")
    user.click("#allocate")
    expect(page.locator("#stale")).to_be_hidden()


def test_australia_gets_narrow_beams_over_a_drawn_coast(visit, download_and_replan):
    user = visit()
    page = user.page
    user.type_setting("po_check", False)
    user.type_setting("sat_lon_deg", "140E")
    user.type_setting("beam_deg", "2")
    user.pick_area("Australia")
    expect(page.locator("#plan-min_gt_db")).to_be_disabled()
    user.set("uplink_ghz", "30")
    user.set("min_gt_db", "5")
    user.type_setting("narrow_beam_deg", "0.8")
    page.click("#problem button:has-text('Draw the narrow area')")
    expect(page.locator("#world [data-town=Sydney]")).to_be_visible()
    expect(page.locator("#world-plan .beams path")).to_have_count(int(user.figures()["n_beams"]))
    user.draw((150, -25), (155, -25), (152, -39), (144, -39), (144, -36), (148, -33))
    assert user.figures()["coverage_fraction"] == 1
    narrow = page.locator("#view-ground .beams .narrow")
    assert 3 < narrow.count() < user.figures()["n_beams"]

    user.find("sydney")
    expect(page.locator("#place")).to_contain_text("Sydney")
    expect(page.locator("#place")).to_contain_text("G/T")
    beam_id = page.locator("#place span").first.inner_text().split()[-1]
    user.find(beam_id)
    expect(page.locator("[data-edit=beam_set]")).to_have_value("narrow")
    user.edit("name", "Sydney")
    user.edit("lat_deg", "33.9S")
    user.edit("lon_deg", "151.2")
    summary = download_and_replan(user)
    assert_reproduced(user, summary, "eoc_gt_db")
    assert summary["narrow"]["n_beams"] == narrow.count()
    assert summary["scenario"]["min_gt_db"] == 5
