"""The maps of the link and the demand, and those of two polarisations."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest
import shapely
from matplotlib.colors import to_hex, to_rgb

from planner import Settings, plan_area, write_plan
from planner.common.directions import from_az_el
from planner.export.continuous import list_quantities, sample_places
from planner.export.maps import list_maps
from planner.export.maps.demand import _LOADS
from planner.export.maps.scales import NO_MODCOD
from planner.export.report.colourings import LOAD_COLOURS
from tests.export.maps.picture import Picture, spells

OCEAN = shapely.box(-140, -12, -122, -2)  # no coast crosses its colours
PLAIN = Settings(sat_lon_deg=-110, search="none", po_check=False)
TOWNS = pd.DataFrame({"lon": [-137, -131, -124], "lat": [-4, -7, -10], "$a$": [90, 9, 1]})
PLACES_DEG = np.random.default_rng(5).uniform((-139.5, -11.5), (-122.5, -2.5), (300, 2))
CASES = {
    "link": {"power_w": 50, "polarisation": "dual-circular", "xpd_db": 20, "demand_gbps": 2},
    "weak": {"power_w": 1.5},
    "rain": {"power_w": 50, "availability_pct": 99.5},
    "no link": {},
}


@cache
def make(case):
    demand = TOWNS if case in ("link", "no link") else None
    return plan_area(OCEAN, replace(PLAIN, **CASES[case]), demand=demand)


@cache
def draw(case, name):
    return Picture(make(case), name)


def share_in_the_right_colour(picture, panel, values):
    off = np.abs(picture.colours(PLACES_DEG, panel) - picture.bar_colours(values, panel))
    return (off.max(axis=1) < 0.03).mean()


def test_a_map_appears_only_with_its_feature(tmp_path):
    assert list_maps(make("weak"))[4:] == ["eirp", "efficiency"]
    assert list_maps(make("link"))[4:] == ["eirp", "efficiency", "demand"]
    paths = write_plan(make("no link"), tmp_path, formats="png")
    assert {path.stem for path in paths if path.suffix == ".png"} == {
        "map",
        "view",
        "performance",
        "coverage",
        "demand",
    }


def test_a_hidden_place_has_no_beam_and_no_figures():
    plan = make("link")
    names = list(list_quantities(plan))
    found = sample_places(plan, names, np.array([[-131, -7], [70, 0], [np.nan, np.nan]]))
    assert found["beam"][0] >= 0 and found["beam"][1:].tolist() == [-1, -1]
    assert all(np.isnan(found[name]).tolist() == [False, True, True] for name in names)


def eirp_dbw(plan, lon_lat_deg):
    directions = from_az_el(plan.satellite.to_view(lon_lat_deg))
    gain_dbi = plan.patterns.gain_dbi(np.arange(len(plan.beams)), directions)
    return 10 * np.log10(50) - 1.5 + gain_dbi.max(axis=0)


def test_each_label_of_the_eirp_map_tells_the_eirp_where_it_stands():
    picture = draw("link", "eirp")
    labels, crs = picture.labels(), picture.panels[0].projection
    places_deg = crs.as_geodetic().transform_points(crs, *np.array(labels.get_offsets()).T)[:, :2]
    there_dbw = eirp_dbw(picture.plan, places_deg)
    assert there_dbw == pytest.approx(there_dbw.round(), abs=0.02)
    assert all(map(spells, labels.get_paths(), (f"{level:.0f}" for level in there_dbw)))
    assert set(there_dbw.round()) == set(picture.figure.axes[1].get_yticks())


def test_the_bands_of_the_eirp_map_have_the_colours_of_its_bar():
    picture = draw("link", "eirp")
    bar = picture.figure.axes[1].collections[-1]
    wanted = bar.cmap(bar.norm(eirp_dbw(picture.plan, PLACES_DEG)))[:, :3]
    assert (np.abs(picture.colours(PLACES_DEG) - wanted).max(axis=1) < 0.02).mean() > 0.85


def test_the_efficiency_map_shows_the_link_and_where_it_does_not_close():
    picture = draw("weak", "efficiency")
    got = picture.plan.link.at(PLACES_DEG)
    assert share_in_the_right_colour(picture, 0, got["cni_db"]) > 0.9
    assert share_in_the_right_colour(picture, 1, got["bits_per_hz"]) > 0.85
    fails = got["bits_per_hz"] == 0
    assert 0.1 < fails.mean() < 0.9
    shown = np.median(picture.colours(PLACES_DEG[fails], 1), axis=0)
    assert shown == pytest.approx(to_rgb(NO_MODCOD), abs=0.01)
    share = picture.plan.summary()["link"]["no_modcod_fraction"]
    assert f"No MODCOD ({100 * share:.1f} % of the ground)" in picture.keys


def test_the_fade_map_shows_the_fade_and_what_it_leaves():
    picture = draw("rain", "fade")
    got = picture.plan.link.at(PLACES_DEG)
    assert share_in_the_right_colour(picture, 0, got["fade_db"]) > 0.95
    assert share_in_the_right_colour(picture, 1, got["bits_per_hz_faded"]) > 0.8
    assert "Fade at 99.5 % availability" in picture.words and "P.618" in picture.words


def test_the_demand_map_gives_each_beams_demand_and_load():
    picture = draw("link", "demand")
    beams = picture.plan.beams
    load_pct = 100 * beams["demand_mbps"] / beams["capacity_mbps"]
    for panel, values in enumerate([beams["demand_mbps"], load_pct]):
        labels = picture.labels(panel).get_paths()
        assert len(labels) == len(beams)
        assert all(map(spells, labels, (f"{value:,.0f}" for value in values)))
    red, _, blue, _ = picture.labels(1).axes.collections[0].get_facecolors().T
    assert (red > blue).tolist() == (load_pct > 100).tolist()
    assert "1 beam overloaded" in picture.words
    assert not any(text.get_parse_math() for text in picture.texts if "$a$" in text.get_text())
    assert "$a$" in picture.words


def test_a_demand_with_no_link_is_shown_as_shares():
    picture = draw("no link", "demand")
    assert len(picture.panels) == 1 and "capacity" not in picture.words.lower()
    assert any(spells(label, "90.0") for label in picture.labels().get_paths())


def test_two_polarisations_are_named_and_their_ci_is_the_total():
    beams = make("link").beams
    for (cell, band, hand), own in beams.groupby(["frequency_cell", "sub_band", "polarisation"]):
        assert (
            f"Cell {cell}: sub-band {band}, {hand} ({len(own)} beams)" in draw("link", "map").keys
        )
    assert f"Worst {beams['ci_total_db'].min():.2f} dB" in draw("link", "performance").words
    picture, levels = draw("link", "coverage"), make("link").summary()["levels"]
    served = picture.plan.best_server.toward(from_az_el(picture.plan.satellite.to_view(PLACES_DEG)))
    assert share_in_the_right_colour(picture, 1, served.ci_total_db) > 0.85
    assert beams["ci_total_db"].min() <= levels["ci_total_100_db"] <= served.ci_total_db.min()
    assert f"{levels['ci_total_100_db']:.2f} dB over 100 %" in picture.words
    assert "ci_total_100_db" not in make("weak").summary()["levels"]


def test_the_pages_colour_the_load_as_the_printed_map_does():
    middles_pct = 25 * (np.arange(len(LOAD_COLOURS)) + 0.5)
    assert tuple(to_hex(each).upper() for each in _LOADS(middles_pct / 200)) == LOAD_COLOURS
