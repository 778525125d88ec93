"""Finding places, typing a beam's figures and comparing plans, in Chromium."""

import re
from itertools import combinations

import pytest

from tests.app.driver import PHONE

pytest.importorskip("playwright")
from playwright.sync_api import expect

expect.set_options(timeout=30_000)
SITES = "name,lon,lat\nGateway,36.8,-1.3\nLamu port,40.9,-2.2\nKigali,30.06,-1.95\nLost,,\n"
_BOXES = "all => all.map(it => it.getBoundingClientRect().toJSON())"


def open_kenya(visit, **device):
    user = visit(**device)
    user.type_setting("po_check", False)
    user.type_setting("beam_deg", "0.6")
    user.pick_area("Kenya")
    return user


def overlap(one, other):
    across = one["left"] < other["right"] and other["left"] < one["right"]
    return across and one["top"] < other["bottom"] and other["top"] < one["bottom"]


def test_places_are_named_and_found(visit, tmp_path):
    user = open_kenya(visit)
    page, readout = user.page, user.page.locator("#place")

    def read_labels(kind):
        boxes = page.eval_on_selector_all("#view-ground .labels text", _BOXES)
        assert not any(overlap(*pair) for pair in combinations(boxes, 2))
        return set(page.locator(f"#view-ground .labels {kind}").all_text_contents())

    whole, lines = read_labels("[data-town]"), read_labels(".tick")
    assert {"Nairobi", "Mombasa"} <= whole
    user.find("NAKURU")
    expect(readout).to_contain_text("Nakuru, 0.3")
    expect(readout).to_contain_text("Directivity")
    assert len(read_labels("[data-town]") - whole) > 3
    assert len(read_labels(".tick") - lines) > 3
    user.find("0.5 39.5")
    expect(readout).to_contain_text("0.5°N, 39.5°E")
    user.find("paris")
    expect(readout).to_contain_text("outside the beams")
    assert read_labels("[data-town]") == whole  # Paris is too far off to show

    (sites := tmp_path / "sites.csv").write_text(SITES)
    user.drop(sites)
    user.click("#question [value=sites]")
    assert read_labels("[data-site]") >= {"Gateway", "Lamu port"}
    page.click("#unserved-tab")
    expect(page.locator("#unserved tbody td:first-child")).to_have_text(["Kigali", "Lost"])
    expect(page.locator("[data-site=Kigali]")).to_be_visible()
    expect(page.locator("#sites-outside")).to_be_hidden()
    page.click("#unserved button")
    expect(readout).to_contain_text("Kigali, 1.95°S, 30.06°E: outside the beams")


def test_beams_are_typed_selected_together_and_mended(visit, download_and_replan):
    user = open_kenya(visit)
    page, count = user.page, user.figures()["n_beams"]
    expect(page.locator("#plan-margin_db")).to_be_disabled()
    user.set("power_w", "40")
    user.drag(5, 0.3, 0)
    user.press("Delete")
    assert user.figures()["n_beams"] == count - 1

    user.find("beam 1")
    for column, text in (("lon_deg", "36E"), ("beam_deg", "0.7°"), ("power_w", "80")):
        user.edit(column, text)
    user.edit("name", "North")
    expect(page.locator("#card h3")).to_have_text("Beam 1: North")
    page.fill("[data-edit=lat_deg]", "95")
    page.keyboard.press("Enter")
    expect(page.locator("#problem")).to_contain_text("“Latitude”")
    page.keyboard.press("Escape")
    values = page.eval_on_selector_all("input[data-edit]", "all => all.map(it => it.value)")
    assert [values[at] for at in (0, 1, 3, 4)] == ["North", "36", "0.7", "80"]
    expect(page.locator("#legend h3").first).to_be_in_viewport()

    page.mouse.click(*user.locate_beam(7)[:2])
    page.keyboard.down("Shift")
    page.mouse.click(*user.locate_beam(8)[:2])
    page.keyboard.up("Shift")
    expect(page.locator("#card h3")).to_have_text("2 beams")
    x, y, _ = user.locate_beam(8)
    user.drag(7, 0, 0.4)
    assert user.locate_beam(8)[:2] == pytest.approx((x, y + 0.4 * user.locate_beam(7)[2]), abs=3)
    user.press("Delete")
    assert user.figures()["n_beams"] == count - 3

    user.click("#fill-gaps")
    assert user.figures()["coverage_fraction"] == 1
    page.focus("#map")
    page.keyboard.press("Control+a")
    user.edit("frequency_cell", "1")
    one_cell_db = user.figures()["ci_db"]
    user.click("#choose-cells")
    assert user.figures()["ci_db"] > one_cell_db + 5
    assert download_and_replan(user)["capacity_gbps"] == user.figures()["capacity_gbps"]


def test_six_plans_are_pinned_and_every_figure_of_a_tile_is_compared(visit):
    user = open_kenya(visit)
    page = user.page
    user.set("power_w", "40")
    for number in range(1, 8):
        user.set("demand_gbps", str(100 * number))
        if number == 2:
            change = page.locator("#headline > :has([data-figure=served_gbps]) .change")
            expect(change).to_have_attribute("title", re.compile(r"Demand \+100"))
        if number < 7:
            user.pin(f"<b>{number}")
    page.click("#pin")
    expect(page.locator("#problem")).to_contain_text("6 plans are pinned already")
    page.reload()
    expect(page.locator("[data-pinned]")).to_have_count(6)
    expect(page.locator("[data-pinned]").first).to_have_attribute("data-pinned", "<b>1")


def test_on_a_phone_the_readout_hides_none_of_the_map(visit):
    user = open_kenya(visit, device=PHONE)
    user.set("power_w", "40")
    user.page.locator("#map").tap()
    expect(user.page.locator("#place")).to_contain_text("MODCOD")
    assert not overlap(*user.page.eval_on_selector_all("#map, #place", _BOXES))
    assert user.page.evaluate("document.documentElement.scrollWidth") == 390
    user.type_setting("narrow_beam_deg", "0.3")
    expect(user.page.locator("#problem-remedy")).to_be_visible()
    assert user.page.locator("#problem-text").bounding_box()["width"] > 300
