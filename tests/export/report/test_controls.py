"""The map and the table, under a mouse, a keyboard and a finger."""

import numpy as np
import pytest

from tests.export.report.reader import number

PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "is_mobile": True}
VIEWS = ("ground", "satellite")


def test_hovering_shows_a_beams_figures_in_both_views(read):
    reader = read("lattice")
    for view in VIEWS:
        reader.page.click(f"[data-view={view}]")
        assert reader.page.is_visible(f"#view-{view}")
        for beam in reader.beams.iloc[::24].itertuples():
            reader.hover(beam.beam_id)
            facts = reader.facts("#tooltip")
            assert reader.text("#tooltip h3") == f"Beam {beam.beam_id}"
            assert number(facts["Edge of coverage"]) == pytest.approx(beam.eoc_dbi, abs=0.0056)
            assert number(facts["C/I"]) == pytest.approx(beam.ci_db, abs=0.0056)
            assert reader.texts("tr.hovered th") == [str(beam.beam_id)]
    reader.page.mouse.move(0, 0)
    assert reader.page.is_hidden("#tooltip")


def test_each_view_is_its_own_coordinates_unbroken_at_180(read):
    reader = read("lattice")
    beams = reader.beams.assign(lon_deg=reader.beams["lon_deg"] % 360).iloc[::6]
    assert beams["lon_deg"].min() < 175 and beams["lon_deg"].max() > 185
    for view, axes in zip(VIEWS, (("lon_deg", "lat_deg"), ("az_deg", "el_deg")), strict=True):
        reader.page.click(f"[data-view={view}]")
        x, y = np.array([reader.place(beam_id) for beam_id in beams.index]).T
        for pixels, axis in zip((x, -y), axes, strict=True):
            line = np.polyfit(beams[axis], pixels, 1)
            assert line[0] > 0
            assert np.abs(np.polyval(line, beams[axis]) - pixels).max() < 3


def test_clicking_a_beam_marks_its_interferers_on_the_map_and_in_the_table(read):
    reader = read("lattice")
    reader.click(14)
    others = {label.removeprefix("Beam ") for label in reader.shares()}
    assert reader.selected() == 14 and len(others) == 6
    assert reader.texts("#beams tr.selected th") == ["14"]
    assert set(reader.texts("#beams tr.interferer th")) == others
    for view in VIEWS:
        reader.page.click(f"[data-view={view}]")
        marked = reader.page.locator(f"#view-{view} .outlines .interferer").all()
        outlines = {reader.footprint(int(other)).get_attribute("d") for other in others}
        assert {path.get_attribute("d") for path in marked} == outlines
        assert reader.texts(f"#view-{view} .share") == reader.texts(".shares li > :last-child")

    strongest = reader.page.locator(".shares button").first
    other = int(strongest.inner_text().split()[1])
    strongest.click()
    assert reader.selected() == other
    reader.page.click("#map", position={"x": 5, "y": 5})  # the sea
    assert reader.selected() is None
    assert reader.texts(".view:not(.off) .share") == reader.texts("#beams tr.interferer") == []


def test_rows_and_links_select_beams_whose_numbers_are_not_their_rows(read):
    reader = read("named")
    reader.sort("eoc_dbi")
    reader.page.click("#beams tbody tr:has(button:text-is('41'))")
    assert reader.selected() == 41
    assert reader.shares() == {"Beam 5": 1}
    outline = reader.page.get_attribute("#view-ground .selected", "d")
    assert outline == reader.footprint(41).get_attribute("d")
    reader.page.locator("#answer a").last.click()
    assert reader.selected() == reader.summary["worst"]["ci_beam_id"]


def test_sorting_runs_both_ways_with_empty_values_last(read):
    reader = read("named")
    for column in ("beam_id", "ci_db", "lon_deg", "load"):
        for ascending in (True, False):
            reader.sort(column)
            expected = reader.beams[column].sort_values(ascending=ascending)
            np.testing.assert_array_equal(reader.beams[column][reader.listed()], expected)
    assert reader.beams["ci_db"].isna().sum() == 2


def test_filters_add_up_and_dim_the_other_beams(read):
    reader = read("lattice")
    page, beams = reader.page, reader.beams

    def inputs(wanted):
        assert 0 < wanted.sum() < len(beams)
        assert reader.listed() == beams.index[wanted].tolist()
        dimmed = reader.footprints.evaluate_all("all => all.map(one => one.matches('.dimmed'))")
        assert dimmed == (~wanted).tolist()
        assert reader.text("#row-count") == f"{wanted.sum()} of {len(beams)} beams."

    def clear():
        page.click("button[type=reset]")
        page.wait_for_selector(".dimmed", state="detached")

    page.select_option("[name=frequency_cell]", "2")
    inputs(beams["frequency_cell"] == 2)
    page.select_option("[name=aperture]", "1")
    inputs((beams["frequency_cell"] == 2) & (beams["aperture"] == 1))
    clear()
    page.select_option("[name=figure]", "lat_deg")
    page.fill("[name=limit]", "-10.5")
    inputs(beams["lat_deg"] < -10.5)
    page.select_option("[name=side]", "above")
    inputs(beams["lat_deg"] > -10.5)
    clear()
    page.check("[name=missing]")
    inputs(~beams["meets_targets"])
    clear()
    page.fill("[name=search]", "Beam 12")
    inputs(beams["beam_id"] == 12)


@pytest.mark.parametrize(
    ("case", "columns"),
    [
        ("lattice", ("aperture", "eoc_dbi", "ci_db", "scan_beamwidths", "frequency_cell")),
        ("named", ("ci_db", "n_sites", "load")),
        ("po", ("ci_apart_db",)),
    ],
)
def test_each_beam_has_the_colour_that_the_legend_gives_its_figure(read, case, columns):
    reader = read(case)
    beams = reader.beams
    if case == "po":
        beams["ci_apart_db"] = beams["ci_gaussian_db"] - beams["ci_db"]
    for view, column in zip(VIEWS * 3, columns, strict=False):
        reader.page.select_option("#colour-by", column)
        reader.page.click(f"[data-view={view}]")
        keys = reader.page.locator("[data-colouring]:visible li").evaluate_all(
            "lis => lis.map(e => [getComputedStyle(e.querySelector('circle')).fill, e.innerText])"
        )
        legend = dict(keys)
        assert len(legend) == len(keys) > 1
        fills = reader.footprints.evaluate_all("all => all.map(one => getComputedStyle(one).fill)")
        for fill, value in zip(fills, beams[column], strict=True):
            assert key_holds(legend[fill], value), (column, legend[fill], value)


def key_holds(key, value):
    words = key.split()
    if words[0] == "No":
        return np.isnan(value) if key == "No interferer" else value == 0
    if words[0] in ("Cell", "Aperture"):
        return value == int(words[1])
    high = np.inf if words[-1] == "over" else number(words[-1])
    return number(words[0]) - 0.001 <= value <= high + 0.001


def test_the_map_pans_and_zooms_about_the_pointer(read):
    reader = read("lattice")
    mouse, (x, y), width = reader.page.mouse, reader.place(9), reader.width(9)
    mouse.move(x, y)
    mouse.wheel(0, -300)
    reader.page.wait_for_selector("#map.zoomed")
    assert reader.width(9) == pytest.approx(2 * width, rel=0.03)
    assert reader.place(9) == pytest.approx([x, y], abs=2)
    mouse.down()
    mouse.move(x + 60, y + 40, steps=2)
    mouse.up()
    assert reader.place(9) == pytest.approx([x + 60, y + 40], abs=2)
    assert reader.selected() is None
    reader.page.click("[data-key='0']")
    assert reader.width(9) == pytest.approx(width)


def test_the_keyboard_alone_works_the_map_and_the_table(read):
    reader = read("lattice")
    press = reader.page.keyboard.press

    def tab_to(selector):
        for _ in range(40):
            press("Tab")
            if reader.page.evaluate("css => document.activeElement.matches(css)", selector):
                return
        pytest.fail(f"Tab does not reach {selector}")

    tab_to("[data-view=satellite]")
    press("Enter")
    assert reader.page.is_visible("#view-satellite")
    tab_to("#colour-by")
    press("ArrowDown")
    assert reader.text("[data-colouring]:visible h3") == "Aperture (beams)"
    tab_to("#map")
    (x, _), width = reader.place(9), reader.width(9)
    press("ArrowRight")
    assert reader.place(9)[0] < x - 50
    press("+")
    assert reader.width(9) > 1.5 * width
    press("0")
    assert reader.width(9) == pytest.approx(width)
    for key in "nnnp":
        press(key)
    assert reader.selected() == 2
    assert reader.page.text_content("#announcer").startswith("Beam 2. Edge ")
    press("Escape")
    assert reader.selected() is None

    tab_to("[data-column=beam_id] button")
    press("Enter")
    press("Space")
    last = len(reader.beams)
    assert reader.listed() == list(range(last, 0, -1))
    tab_to("#beams tbody button")
    press("Enter")
    assert reader.selected() == last
    press("ArrowDown")
    assert reader.selected() == last - 1


@pytest.mark.parametrize("case", ["named", "unmet"])
def test_a_phone_shows_the_whole_width_and_takes_a_tap(read, case):
    reader = read(case, **PHONE)
    beam_id = reader.beams.index[-1]
    reader.page.touchscreen.tap(*reader.place(beam_id))
    assert reader.selected() == beam_id
    assert not reader.is_too_wide()


def test_two_thousand_beams_are_paged_on_screen_and_whole_on_paper(read):
    reader = read("2,000 beams")
    count = len(reader.beams)
    assert count == reader.footprints.count() > 2000
    assert reader.listed() == list(range(1, 201))
    reader.page.click("#page-on")
    assert reader.listed() == list(range(201, 401))
    reader.click(1500)
    assert reader.selected() == 1500
    assert reader.texts("#beams tr.selected th") == ["1500"]
    assert reader.width(1500) > 30
    reader.sort("ci_db")
    assert reader.beams["ci_db"][reader.listed()[0]] == reader.beams["ci_db"].min()

    # In one call, since laying out so many rows would take longer than the rest of the test.
    on_paper = reader.page.evaluate("""() => ["beforeprint", "afterprint"].map((type) => {
      dispatchEvent(new Event(type));
      return document.querySelectorAll("#beams tbody tr").length;
    })""")
    assert on_paper == [count, 200]
