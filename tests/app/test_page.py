"""The page in Chromium, as a user works with it."""

import json
import re

import pytest

from planner import Settings, plan_area
from tests.app.driver import LAPTOP, TABLET, User, serving

pytest.importorskip("playwright")
from playwright.sync_api import expect

expect.set_options(timeout=60_000)
HEADLINE = ("n_beams", "coverage_fraction", "eoc_dbi", "ci_db")


def headline(summary):
    return {key: (summary | summary["worst"])[key] for key in HEADLINE}


def shown(user):
    return {key: user.figures()[key] for key in HEADLINE}


def test_the_whole_path(visit, download_and_replan):
    user = visit()
    page = user.page
    page.fill("#first-area", "keny")
    user.click("#first-area-names li:has-text('Kenya')")
    user.set("beam_deg", "0.5")
    whole = shown(user)
    assert whole == headline(plan_area("Kenya", Settings(beam_deg=0.5, po_check=False)).summary())
    assert page.locator("[data-beam-id]").count() == whole["n_beams"]
    gaps, diameter_m = page.locator("#view-ground .gaps"), user.figures()["diameter_m"]

    x, y, width = user.locate_beam(8)
    user.drag(8, 0.5, 0.25)
    assert user.locate_beam(8)[:2] == pytest.approx((x + width / 2, y + width / 4), abs=2)
    edited = shown(user)
    assert edited["coverage_fraction"] < 1
    assert user.figures()["diameter_m"] == diameter_m
    expect(gaps).to_be_visible()
    expect(page.locator("#view-ground .crowded")).to_be_visible()
    expect(page.locator("#headline")).to_contain_text(re.compile(r"PO \d"))

    user.click("#undo")
    assert (shown(user), gaps.count()) == (whole, 0)
    user.press("Control+Shift+Z")
    assert shown(user) == edited

    assert headline(download_and_replan(user)) == edited


def test_edits_outlast_bad_values_other_settings_a_reload_and_another_tab(visit):
    user = visit()
    page = user.page
    user.type_setting("po_check", False)
    user.pick_area("Kenya")
    user.drag(2, 0.4, 0)

    user.type_setting("sat_lon_deg", "500")
    expect(page.locator("#plan-sat_lon_deg")).to_have_attribute("aria-invalid", "true")
    expect(page.locator("#plan-sat_lon_deg-fault")).to_contain_text("“Orbital slot” is 500")
    user.drag(2, 0.1, 0)
    edited = shown(user)
    expect(page.locator("#problem")).to_contain_text("Check “Orbital slot”")
    expect(page.locator("#problem")).to_be_visible()
    user.set("sat_lon_deg", "")
    user.set("min_eoc_dbi", "60")
    expect(page.locator("#view-ground .misses")).to_be_visible()
    user.type_setting("beam_deg", "0.8")
    page.click("#question button:has-text('Cancel')")
    expect(page.locator("#plan-beam_deg")).to_have_value("")
    assert shown(user) == edited

    visit().pick_area("Uruguay")
    page.reload()
    assert shown(user) == edited

    user.type_setting("beam_deg", "0.8")
    user.click("#question [value=anew]")
    assert shown(user)["coverage_fraction"] == 1
    user.click("#undo")
    assert shown(user) == edited


def test_a_late_answer_is_never_shown(visit):
    user = visit()
    user.pick_area("Kenya")
    user.page.evaluate("""() => {
      const fetchNow = window.fetch;
      window.fetch = async (address, { signal, ...options } = {}) => {
        const response = await fetchNow(address, options);
        if (options.body?.includes('"0.8"')) await new Promise((go) => (window.release = go));
        return response;
      };
    }""")
    user.type_setting("beam_deg", "0.8")
    user.page.evaluate("async () => { while (!window.release) await new Promise(setTimeout); }")
    user.set("beam_deg", "0.5")
    newer = shown(user)
    user.page.evaluate("window.release()")
    user.page.wait_for_timeout(400)
    assert shown(user) == newer


def test_keys_and_the_card_edit_beams_and_a_pin_compares(visit):
    user = visit()
    page = user.page
    user.pick_area("Kenya")
    count = user.figures()["n_beams"]
    user.pin("First")
    page.click("#compare-tab")
    page.click("[data-view=satellite]")
    page.focus("#map")
    user.press("a")
    expect(page.locator("#card h3")).to_have_text(f"Beam {count + 1:.0f}")
    expect(page.locator("#headline .change").first).to_have_text(f"+1 from {count:.0f}")
    x, y, width = user.locate_beam(int(count + 1))
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowRight")  # before the first is answered
    page.evaluate("import('./static/session.js').then((session) => session.editsDone())")
    assert user.locate_beam(int(count + 1))[:2] == pytest.approx((x + 0.2 * width, y), abs=1)
    cell = str(int(page.input_value("#beam-frequency_cell")) % 4 + 1)
    with user.awaiting_plan():
        page.select_option("#beam-frequency_cell", cell)
    expect(page.locator("#card .facts dd").first).to_have_text(cell)
    page.focus("#map")
    user.press("Delete")
    expect(page.locator("#headline .change").first).to_have_text("no change")


def test_a_tablet_draws_an_outline_moves_a_beam_and_asks_what_a_place_gets(
    visit, download_and_replan
):
    user = visit(TABLET)
    page = user.page
    page.tap("#welcome [data-draw]")
    expect(page.locator("#drawing")).to_be_visible()
    for corner in ((540, 600), (560, 600), (560, 620), (540, 620), (540, 600)):
        page.touchscreen.tap(*corner)
    expect(page.locator("#title")).to_contain_text("Drawn area")
    assert user.figures()["coverage_fraction"] == 1

    x, y, width = user.locate_beam(5)
    touch = page.context.new_cdp_session(page)
    with user.awaiting_plan():
        for kind, points in (("Start", [x]), ("Move", [x + width / 2]), ("End", [])):
            points = [{"x": each, "y": y} for each in points]
            touch.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
    assert user.locate_beam(5)[0] == pytest.approx(x + width / 2, abs=2)

    page.touchscreen.tap(*user.locate_beam(1)[:2])
    peak = page.locator("#card dt:text-is('Peak') + dd").first.inner_text()
    expect(page.locator("#place")).to_contain_text(f"Beam 1Directivity {peak[:2]}")
    page.select_option("#colour-by", "field:directivity_dbi")
    expect(page.locator("#field-ground image")).to_be_visible()
    page.select_option("#colour-by", "elevation_deg")
    expect(page.locator("#legend [data-colouring=elevation_deg]")).to_be_visible()
    assert headline(download_and_replan(user)) == shown(user)


def test_a_dropped_scenario_asks_for_its_file_and_names_stay_text(visit, tmp_path):
    markup = "<img src=x onerror=alert(1)>"
    scenario, beams = tmp_path / "mine.toml", tmp_path / "own.csv"
    scenario.write_text('area = "Kenya"\nbeams = "/elsewhere/own.csv"\npo_check = false\n')
    beams.write_text(f"name,lon,lat,{markup}\n{markup},37,0,x\nB,39,2,x\n")
    user = visit()
    user.drop(scenario)
    expect(user.page.locator("#problem")).to_contain_text("needs the file own.csv")
    with user.awaiting_plan():
        user.drop(beams)
    user.page.click('[data-beam-id="1"]')
    expect(user.page.locator("#card h3")).to_have_text(f"Beam 1: {markup}")
    expect(user.page.locator("#remarks")).to_contain_text(markup)
    assert user.page.locator("img").count() == 0


def test_a_long_search_is_cancelled_and_a_design_is_taken_from_a_sizing(visit):
    user = visit()
    page = user.page
    user.type_setting("po_check", False)
    user.type_setting("beam_deg", "0.02")
    page.fill("#area", "Kenya")
    page.press("#area", "Enter")
    expect(page.locator("#progress-label")).not_to_have_text("Working…")
    page.click("#cancel")
    expect(page.locator("#progress")).to_be_hidden()
    user.set("beam_deg", "")

    page.click("#size")
    page.fill("#sizing-min_ci_db", "5")
    page.click("#sizing [type=submit]")
    expect(page.locator("#sizing-min_eoc_dbi-fault")).to_contain_text("Sizing needs")
    page.keyboard.press("Escape")
    page.click("#size")
    expect(page.locator("#sizing")).to_be_visible()
    expect(page.locator("#sizing-min_ci_db")).to_have_value("5")
    page.fill("#sizing-min_ci_db", "")
    page.fill("#sizing-min_eoc_dbi", "42")
    page.fill("#sizing-apertures", "4")
    user.click("#sizing [type=submit]")
    assert user.figures()["n_beams_missing"] == 0
    row = page.locator("#trade tbody tr:not(.selected)").last
    count, edge = (cell.inner_text() for cell in row.locator("td").all()[1:3])
    with user.awaiting_plan():
        row.locator("button").click()
    assert user.figures()["n_beams"] == int(count)
    assert user.figures()["eoc_dbi"] == pytest.approx(float(edge), abs=0.006)


def test_ctrl_c_stops_the_work_cleanly_and_the_page_says_so(window, visit, tmp_path):
    (scratch := tmp_path / "scratch").mkdir()
    with serving("Kenya", "--beam-deg", "0.8", "--no-po-check", TMPDIR=str(scratch)) as server:
        user = User(window(LAPTOP).new_page())
        user.page.goto(server.address)
        expect(user.page.locator("#plan-beam_deg")).to_have_value("0.8")
        user.figures()
        user.drag(2, 0.4, 0)
        slow = {"work": {"values": {"area": "Africa", "beam_deg": "0.15"}}}
        response = server.send("plan", json.dumps(slow))
        assert b"progress" in response.readline()
        assert server.stop() == 0
    assert list(scratch.iterdir()) == []
    expect(user.page.locator("#stopped")).to_contain_text("The server has stopped")

    with user.page.expect_download() as saved:
        user.page.click("#save-work")
    saved.value.save_as(tmp_path / "work.json")
    later = visit()
    later.drop(tmp_path / "work.json")
    assert later.figures() == user.figures()
    user.page.close()


def test_the_page_says_why_a_plan_was_not_checked(server):
    answer = server.ask("plan", work={"values": {"area": "Kenya", "optics": "lens"}})["result"]
    assert "not checked by physical optics: it cannot model a lens" in answer["parts"]["remarks"]


def test_the_coverage_says_when_it_is_of_a_part_of_the_area(server):
    def headline_from(slot):
        values = {"area": "Norway", "sat_lon_deg": slot, "po_check": False}
        return server.ask("plan", work={"values": values})["result"]["parts"]["headline"]

    plan = plan_area("Norway", Settings(sat_lon_deg=-50, po_check=False)).summary()
    share = float(re.search(r"only ([\d.]+)\s% in view", headline_from("50W"))[1])
    assert share == pytest.approx(100 * plan["visible_km2"] / plan["area_km2"], abs=0.01)
    assert "in view" not in headline_from("20E")


def test_advice_in_words_follows_the_last_button(server):
    beams = server.upload("beams.csv", "lon,lat\n37,0\n39,2\n")
    values = {"area": "Kenya", "power_w": "40", "demand_gbps": "50", "payload": "hopping"}
    work = {"values": values | {"po_check": False}, "files": {"beams": beams}}
    advice = server.ask("plan", work=work)["result"]["parts"]["advice"]
    assert "data-values" not in advice
    assert "cover more of the area" in advice or "Try " in advice
