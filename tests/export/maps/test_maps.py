"""The maps are read as a person reads them: by their words, and by the colour at a place."""

import logging
import socket
from dataclasses import replace
from functools import cache
from xml.etree import ElementTree

import cartopy.io
import matplotlib
import numpy as np
import pytest
import shapely
from matplotlib import font_manager
from matplotlib.colors import to_rgb

from planner import Settings, plan_area, write_plan
from planner.common.directions import from_az_el
from planner.common.records import Inputs
from planner.common.wording import percent
from planner.export.maps import FIGURES
from planner.export.maps.backdrop import LAND, SEA, SPACE
from planner.export.maps.paths import outline_lines
from planner.export.maps.saving import INK, house_style, save
from planner.export.maps.scales import NO_VALUE, choose_scale, fit_scale
from planner.export.maps.subject import Subject
from planner.export.maps.wording import LETTERS_NOTE, SIDELOBES_NOTE, fonts_for
from planner.export.palette import FILL_OPACITY, GAP_COLOUR, cell_colour
from planner.plan.build import make_plan
from planner.read.area import read_area
from planner.read.beams import read_beams
from planner.read.sites import read_sites
from tests.export.maps.picture import Picture, spells

NAMES = ("<b>x</b> &", "=SUM(A1)", "$x$ \\frac{", "Åland 東京")
AREA_NAME = "<i>&$y$\x01\U0010fffd"  # no font has the last, which is for private use
OCEAN = shapely.box(-140, -12, -122, -2)  # no coast crosses its colours
ACROSS = shapely.box(172, -36, 180, -30) | shapely.box(-180, -36, -172, -30)
CASES = {
    "ocean": (OCEAN, Settings(sat_lon_deg=-110, search="none", min_ci_db=19.5)),
    "across 180": (ACROSS, Settings(beam_deg=0.8, search="none", apertures=3)),
    "alaska": ("Alaska", Settings(sat_lon_deg=-100, search="none")),
    "speck": (shapely.box(10, 50, 10.01, 50.01), Settings()),
    "earth": ("Earth", Settings(sat_lon_deg=180, beam_deg=1.1, search="none")),
    "po": (OCEAN, Settings(pattern="po", apertures=1, beam_deg=2, search="none")),
}


@pytest.fixture(scope="module")
def plans(tmp_path_factory):
    def own():
        """Four named beams that leave gaps, with a site at a centre, one outside and one hidden."""
        folder = tmp_path_factory.mktemp("own")
        (folder / "beams.csv").write_text(
            "lon,lat,beam_deg\n-137,-7,1\n-131,-6.9,1\n-125,-7,1\n-131,-11,0.5\n"
        )
        (folder / "sites.csv").write_text("lon,lat\n-137,-7\n-139,-3\n40,0\n")
        beams, sites = read_beams(folder / "beams.csv"), read_sites(folder / "sites.csv")
        area = replace(read_area(OCEAN), name=AREA_NAME)
        return make_plan(
            area, Settings(sat_lon_deg=-131), Inputs(replace(beams, names=NAMES), sites)
        )

    return cache(lambda case: own() if case == "own" else plan_area(*CASES[case]))


@pytest.fixture(scope="module")
def drawn(plans):
    return cache(lambda case, name: Picture(plans(case), name))


def over(colour, opacity, under):
    return opacity * np.array(to_rgb(colour)) + (1 - opacity) * np.array(under)


AREA_AT_SEA = over("white", 0.6, to_rgb(SEA))


def beside_centres(plan):
    """A place in each beam that is in no other, clear of its label and of the area's edge."""
    places_deg = plan.satellite.to_ground(plan.layout.az_el_deg + (0.27, 0))
    return places_deg, shapely.contains_xy(OCEAN.buffer(-0.3), places_deg)


@pytest.mark.parametrize(
    ("case", "name"),
    [
        *((case, name) for case in ("across 180", "alaska") for name in ("map", "view")),
        *(("speck", name) for name in ("map", "performance", "coverage")),
    ],
)
def test_the_frame_holds_the_plan_closely_and_the_page_holds_every_word(drawn, case, name):
    picture = drawn(case, name)
    shapes = [picture.plan.view.ground]
    if name != "coverage":
        shapes += list(picture.plan.beams.geometry)
    points = picture.place(shapely.get_coordinates(shapes))
    points, box = points[np.isfinite(points[:, 0])], picture.panels[0].bbox
    assert (points > box.min).all() and (points < box.max).all()
    assert (np.ptp(points, axis=0) / box.size).max() > 0.5
    page = picture.figure.bbox
    for each in [*picture.figure.texts, *picture.figure.legends, *picture.panels[0].texts]:
        extent = each.get_window_extent()
        assert (extent.min > page.min).all() and (extent.max < page.max).all()


@pytest.mark.parametrize("name", ["map", "view"])
def test_each_beam_has_its_cells_colour_and_its_own_number(drawn, name):
    picture = drawn("ocean", name)
    beams, (places_deg, clear) = picture.plan.beams, beside_centres(picture.plan)
    clear &= beams["meets_targets"]
    wanted = [
        over(cell_colour(c), FILL_OPACITY, AREA_AT_SEA) for c in beams["frequency_cell"][clear]
    ]
    assert clear.sum() > 1
    assert picture.colours(places_deg[clear]) == pytest.approx(np.array(wanted), abs=0.02)
    labels = picture.labels()
    assert all(map(spells, labels.get_paths(), map(str, beams["beam_id"])))
    at = picture.panels[0].transData.transform(labels.get_offsets())
    apart = np.linalg.norm(at[:, None] - picture.place(beams[["lon_deg", "lat_deg"]]), axis=-1)
    assert apart.argmin(axis=1).tolist() == list(range(len(beams)))
    for cell, count in beams["frequency_cell"].value_counts().items():
        assert f"Frequency cell {cell} ({count} beams)" in picture.keys
    assert f"{len(beams)} beams of 1° from 110°W" in picture.words


def test_the_view_gives_each_aperture_its_own_badge(drawn):
    picture = drawn("across 180", "view")
    layout, badges = picture.plan.layout, picture.panels[0].collections[1:4]
    assert len({each.get_paths()[0].vertices.tobytes() for each in badges}) == 3
    for aperture, each in enumerate(badges, start=1):
        own_deg = layout.az_el_deg[layout.aperture == aperture]
        assert np.asarray(each.get_offsets()) == pytest.approx(own_deg, abs=0.15)
        assert f"Aperture {aperture} ({len(own_deg)} beams)" in picture.keys


def test_nothing_shows_the_cut_at_180(drawn):
    picture = drawn("across 180", "map")
    assert "180°" in picture.words
    lines = shapely.union_all(outline_lines(ACROSS))
    assert lines.length == pytest.approx(2 * 16 + 2 * 6)
    for column, row in picture.place([[180, -31], [180, -35]]).astype(int):
        assert picture.pixels[row, column - 3 : column + 4].max(axis=1).min() > 100
    beams = picture.panels[0].collections[0].get_paths()
    assert [(path.codes == path.MOVETO).sum() for path in beams] == [1] * len(picture.plan.beams)


def test_land_sea_and_space_are_where_they_belong(drawn):
    picture = drawn("alaska", "map")
    found = picture.colours([[-122, 62], [-140, 50]])
    assert found == pytest.approx(np.array([to_rgb(LAND), to_rgb(SEA)]), abs=0.01)
    view = drawn("alaska", "view")
    column, row = (view.panels[0].bbox.corners()[1] + (9, -9)).astype(int)
    assert view.pixels[row, column] / 255 == pytest.approx(to_rgb(SPACE), abs=0.01)


def test_what_is_clipped_is_keyed_with_its_share(drawn):
    picture = drawn("alaska", "map")
    summary = picture.plan.summary()
    share = 100 * (1 - summary["visible_km2"] / summary["area_km2"])
    clipped = f"Clipped, below 5° elevation ({share:.1f} %)"
    assert {clipped, "Horizon", "5° elevation"} <= set(picture.keys)
    assert not {"Horizon", "5° elevation"} & set(drawn("ocean", "map").keys)


@pytest.mark.parametrize(("panel", "column"), [(0, "eoc_dbi"), (1, "ci_db")])
def test_each_beam_shows_its_figure_in_the_colour_of_the_bar(drawn, panel, column):
    picture = drawn("ocean", "performance")
    values, (places_deg, clear) = picture.plan.beams[column], beside_centres(picture.plan)
    wanted = picture.bar_colours(values[clear], panel)
    assert picture.colours(places_deg[clear], panel) == pytest.approx(wanted, abs=0.02)
    labels = picture.labels(panel).get_paths()
    assert len(labels) == len(values)
    for label, value in zip(labels, values, strict=True):
        assert spells(label, f"{value:.1f}") or spells(label, f"{value:.2f}")
    assert f"Worst {values.min():.2f} dB" in picture.words


def test_beams_that_miss_a_target_are_marked_and_counted(drawn, plans):
    beams = plans("ocean").beams
    missing = (beams["ci_db"] < 19.5).to_numpy()
    assert 1 < missing.sum() < len(beams)
    picture = drawn("ocean", "map")
    assert f"Misses the target of C/I 19.5 dB ({missing.sum()} beams)" in picture.keys
    (hatch,) = (each for each in picture.panels[0].patches if each.get_hatch())
    centres = picture.place(beams[["lon_deg", "lat_deg"]])
    assert hatch.get_path().contains_points(centres, hatch.get_transform()).tolist() == list(
        missing
    )
    assert f"Edge C/I under 19.5 dB ({missing.sum()} beams)" in drawn("ocean", "performance").keys


def test_a_label_never_rounds_to_the_other_side_of_the_target(plans):
    plan = plans("speck")
    settings, beams = replace(plan.settings, min_eoc_dbi=43), plan.beams.assign(eoc_dbi=42.97)
    picture = Picture(replace(plan, settings=settings, beams=beams), "performance")
    assert spells(picture.labels().get_paths()[0], "42.97")


@pytest.mark.parametrize("case", ["ocean", "po"])
def test_the_continuous_maps_show_the_best_beams_own_pattern(drawn, case):
    picture = drawn(case, "coverage")
    plan = picture.plan
    places_deg = np.random.default_rng(3).uniform((-139.5, -11.5), (-122.5, -2.5), (300, 2))
    directions = from_az_el(plan.satellite.to_view(places_deg))
    gain_dbi = plan.patterns.gain_dbi(np.arange(len(plan.beams)), directions)
    ci_db = plan.best_server.toward(directions).ci_db
    for panel, values in enumerate([gain_dbi.max(axis=0), ci_db]):
        off = np.abs(picture.colours(places_deg, panel) - picture.bar_colours(values, panel))
        assert np.quantile(off.max(axis=1), 0.9) < 0.03  # the rest lie on a line between beams
    levels = plan.summary()["levels"]
    most, whole = levels["directivity_95_dbi"], levels["directivity_100_dbi"]
    assert f"At least {most:.2f} dBi over 95 %, {whole:.2f} dBi over 100 %" in picture.words
    assert picture.colours([-140.4, -7])[0] == pytest.approx(to_rgb(SEA), abs=0.01)
    assert (SIDELOBES_NOTE in picture.words) == (case != "po")
    assert ("physical optics" in picture.words) == (case == "po")


def test_a_gaussian_ci_is_pale_where_it_is_not_to_be_believed(plans):
    ci_db = np.linspace(15, 90, 50)
    gaussian, solved = (choose_scale(plans(case), "ci_db", ci_db) for case in ("ocean", "po"))
    assert (gaussian.high, gaussian.extend) == (30, "max") and solved.high > 40
    for scale, is_pale in ((gaussian, [False, True]), (solved, [False, False])):
        assert (scale.colours(np.array([19.8, 20.2])).min(axis=1) > 0.5).tolist() == is_pale


def test_one_beam_over_a_speck_is_ringed_and_has_no_ci(drawn):
    assert "Rings the service area" in drawn("speck", "map").keys
    picture = drawn("speck", "performance")
    assert "No interferer, so no C/I (1 beam)" in picture.keys
    assert picture.colours([10, 47], 1)[0] == pytest.approx(to_rgb(NO_VALUE), abs=0.01)
    assert "No interferer anywhere in the area" in drawn("speck", "coverage").words


@pytest.mark.parametrize("name", ["map", "view"])
def test_gaps_sites_and_the_boresight_show(drawn, name):
    picture = drawn("own", name)
    plan = picture.plan
    summary = plan.summary()
    share = 100 * (1 - summary["coverage_fraction"])
    wanted = {
        f"In no beam ({share:.1f} % of the target)",
        "Sites served (1)",
        "Sites not served (2)",
    }
    assert wanted <= set(picture.keys) and "Not in this picture: 1 site." in picture.words
    boresight = [summary["boresight_lon_deg"], summary["boresight_lat_deg"]]
    gap, site, cross = picture.colours([[-123, -11], [-137, -7], boresight])
    assert gap == pytest.approx(over(GAP_COLOUR, 0.6, AREA_AT_SEA), abs=0.02)
    assert site == pytest.approx(to_rgb(INK), abs=0.02) == cross


def test_the_whole_earth_is_a_disc_that_owns_up_to_its_extrapolation(drawn):
    picture = drawn("earth", "performance")
    beyond = (~picture.plan.beams["in_model_range"]).sum()
    assert f"Extrapolated: scan over 7 beamwidths ({beyond} beams)" in picture.keys
    assert "centred on 180°" in picture.words
    column, row = (picture.panels[0].bbox.min + 20).astype(int)
    assert picture.pixels[row, column].tolist() == [255] * 3


def test_names_stay_text(drawn, tmp_path):
    picture = drawn("own", "map")
    save(picture.figure, tmp_path / "map.svg", "svg")
    texts = [each.text for each in ElementTree.parse(tmp_path / "map.svg").iterfind(".//{*}text")]
    assert set(NAMES) < set(texts)
    assert "<i>&$y$ \U0010fffd: 4 beams of 0.5° to 1° from 131°W" in texts
    assert LETTERS_NOTE in picture.words and LETTERS_NOTE not in drawn("ocean", "map").words


def test_a_letter_that_the_font_lacks_is_borrowed_quietly(caplog):
    families, has_all = fonts_for("Åland \u2313")  # matplotlib's STIX has this one
    assert has_all and len(families) == 3 and fonts_for("Åland")[0][1:] == ["sans-serif"]
    with house_style(), caplog.at_level(logging.WARNING):
        font_manager.findfont(font_manager.FontProperties(family=["cmr10"], weight="bold"))
    assert not caplog.records


def test_all_files_come_with_no_network_and_whatever_the_users_style(plans, tmp_path, monkeypatch):
    def refuse(*_, **__):
        pytest.fail("The maps asked for the network.")

    monkeypatch.setattr(socket.socket, "connect", refuse)
    monkeypatch.setattr(socket, "getaddrinfo", refuse)
    monkeypatch.setattr(cartopy.io.Downloader, "path", refuse)  # even if it has a copy
    write_plan(plans("speck"), tmp_path, formats="png,svg")
    with matplotlib.rc_context({"font.size": 30, "text.usetex": True, "savefig.bbox": "tight"}):
        with house_style():
            figure = FIGURES["map"](Subject(plans("speck")))
        for suffix in ("svg", "pdf"):
            save(figure, tmp_path / f"again.{suffix}", suffix)
        assert matplotlib.rcParams["font.size"] == 30
    assert len(list(tmp_path.glob("*.png"))) == 4
    for name in ("map", "view", "performance", "coverage"):
        png, svg = ((tmp_path / f"{name}.{suffix}").read_bytes() for suffix in ("png", "svg"))
        assert png[1:4] == b"PNG" and int.from_bytes(png[16:20], "big") == 1600
        assert "from 10°E</text>".encode() in svg and b'href="http' not in svg
    assert (tmp_path / "again.svg").read_bytes() == (tmp_path / "map.svg").read_bytes()
    pdf = (tmp_path / "again.pdf").read_bytes()
    assert pdf.startswith(b"%PDF") and b"/FontFile2" in pdf and b"CreationDate" not in pdf


@pytest.mark.parametrize(
    ("values_db", "is_ci", "wanted"),
    [
        ([42.8], False, (42.55, 43.05, "neither")),
        ([-60, *[43] * 40, 47], False, (33, 47, "min")),
        ([17, 18, 18, 19, 19, 300, np.nan], True, (17, 22, "max")),
        ([-11, *[-8] * 40, 35], True, (-11, 20, "max")),
    ],
)
def test_a_scale_is_not_flattened_by_far_values_and_never_flatters(values_db, is_ci, wanted):
    scale = fit_scale(np.array(values_db, float), is_ci)
    assert (scale.low, scale.high, scale.extend) == pytest.approx(wanted)


def test_a_fine_outline_is_thinned_once_and_keeps_its_shape_and_its_islets(plans):
    turn_rad = np.linspace(0, 2 * np.pi, 200_000, endpoint=False)
    radius_deg = 4 + np.sin(9 * turn_rad) / 2
    coast = shapely.Polygon(
        np.c_[np.cos(turn_rad), np.sin(turn_rad)] * radius_deg[:, None] - (131, 7)
    )
    fine = shapely.MultiPolygon([coast, shapely.box(-125, -7, -124.9999, -6.9999)])
    plan = plans("ocean")
    scene = replace(plan.scene, area=replace(plan.area, geometry=fine))
    thin = Subject(replace(plan, scene=scene)).basemap.area
    assert shapely.get_num_coordinates(thin) < 20_000 and len(thin.geoms) == 2
    assert thin.area == pytest.approx(fine.area, rel=1e-4)


def test_a_share_never_rounds_to_none_or_all():
    assert [percent(share, 1) for share in (1e-6, 0.05, 0.9999)] == [
        "under 0.1 %",
        "5.0 %",
        "over 99.9 %",
    ]
