"""The maps of two beam sizes, of a payload and of the receive side, and the names of towns."""

from functools import cache
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
import shapely

from planner import InputError, Settings, plan_area, read_area
from planner.export.maps import draw_map, list_maps
from planner.export.maps.towns import _find_towns
from tests.export.maps.picture import Picture, spells

OCEAN = shapely.box(-140, -12, -122, -2)  # no coast crosses its colours
TOWNS = pd.DataFrame({"lon": [-137, -131, -124], "lat": [-4, -7, -10], "mbps": [4000, 900, 100]})
COMMON = {"sat_lon_deg": -110, "search": "none", "po_check": False, "power_w": 50}
CASES = {
    "two sizes": {"narrow_beam_deg": 0.3, "uplink_ghz": 30},
    "flexible": {"payload": "flexible", "channels": 8, "polarisation": "dual-circular"},
    "hopping": {"payload": "hopping", "time_slots": 8, "lit_beams": 4},
}


@cache
def make(case):
    return plan_area(OCEAN, Settings(**COMMON, **CASES[case]), demand=TOWNS)


def centres_deg(plan):
    return plan.beams[["lon_deg", "lat_deg"]].to_numpy()


def read_contours(picture, lon_lat_deg):
    """The levels below and above each place, by the band of the map that holds it."""
    axes, levels = picture.panels[0], [*picture.figure.axes[1].get_yticks(), np.inf]
    bands = [each for each in axes.patches if each.get_zorder() == 2]
    assert len(bands) == len(levels) - 1
    points = axes.transData.inverted().transform(picture.place(lon_lat_deg))
    is_in = [
        sum(shapely.contains_xy(shapely.Polygon(ring), points) for ring in rings) % 2
        for rings in (each.get_path().to_polygons() for each in bands)
    ]
    assert (np.sum(is_in, axis=0) == 1).all()
    return np.take(levels, np.argmax(is_in, axis=0) + np.array([[0], [1]]))


def test_each_new_map_comes_only_with_its_feature():
    new = {"gt", "payload", "allocation"}
    assert new & set(list_maps(make("two sizes"))) == {"gt"}
    assert new & set(list_maps(make("hopping"))) == {"payload", "allocation"}
    for case, name, way_out in (("hopping", "gt", "uplink_ghz"), ("two sizes", "payload", "flex")):
        with pytest.raises(InputError, match=way_out):
            draw_map(make(case), name)


@pytest.mark.parametrize("name", ["map", "view", "performance", "coverage", "gt", "demand"])
def test_every_map_tells_the_two_sizes_apart_and_piles_up_no_labels(name):
    plan = make("two sizes")
    figure, counts = draw_map(plan, name), plan.beams["beam_set"].value_counts()
    words = " ".join(each.get_text() for each in [*figure.texts, *figure.legends[0].get_texts()])
    assert f"{counts['wide']} beams of 1° and {counts['narrow']} of 0.3°" in words
    assert "narrow beam" in words.lower()
    figure.draw_without_rendering()
    for labels in (each for each in figure.axes[0].collections if each.get_label() == "labels"):
        middles = labels.get_offset_transform().transform(labels.get_offsets())
        boxes = [
            shapely.box(*(path.get_extents().extents * scale[0, 0] + np.tile(middle, 2)))
            for path, scale, middle in zip(
                labels.get_paths(), labels.get_transforms(), middles, strict=True
            )
        ]
        assert not any(one.intersects(other) for one, other in combinations(boxes, 2))


@pytest.mark.parametrize(
    ("case", "name", "column"),
    [("two sizes", "gt", "peak_gt_db"), ("flexible", "eirp", "peak_eirp_dbw")],
)
def test_the_contours_hold_each_beams_own_peak(case, name, column):
    plan = make(case)
    is_own = [plan.serve_place(it).get("beam_id") for it in centres_deg(plan)] == plan.beams.beam_id
    peaks_db = plan.beams[column][is_own]
    assert np.ptp(peaks_db) > 8
    low, high = read_contours(Picture(plan, name), centres_deg(plan)[is_own])
    assert ((low - 0.2 < peaks_db) & (peaks_db < high + 0.2)).all()


@pytest.mark.parametrize(
    ("case", "column", "factor"), [("flexible", "bandwidth_mhz", 1), ("hopping", "duty", 100)]
)
def test_each_beam_has_the_colour_of_its_share(case, column, factor):
    plan = make(case)
    picture, values = Picture(plan, "payload"), factor * plan.beams[column].to_numpy()
    beside_deg = centres_deg(plan) + (0, 1.4)  # clear of the number
    wanted = picture.bar_colours(values, 0)
    assert np.ptp(values) > 0
    assert (np.abs(picture.colours(beside_deg) - wanted).max(axis=1) < 0.03).mean() > 0.7
    mean_w = plan.beams["power_w"] * plan.beams.get("duty", 1)
    assert any(spells(path, f"{mean_w.max():.0f}") for path in picture.labels(1).get_paths())


@pytest.mark.parametrize("case", ["flexible", "hopping"])
def test_the_chart_has_a_tile_for_each_row_of_the_allocation(case):
    plan = make(case)
    lower = draw_map(plan, "allocation").axes[1]
    ids = [int(label.get_text()) for label in lower.get_xticklabels()]
    tiles = [path.vertices[:4].mean(axis=0) for it in lower.collections for path in it.get_paths()]
    drawn = sorted([ids[round(x) - 1], round(y)] for x, y in tiles)
    assert drawn == sorted(plan.payload.table().iloc[:, :2].to_numpy().tolist())
    assert ids[0] == plan.beams["beam_id"][plan.beams["demand_mbps"].idxmax()]


def test_the_demand_map_names_the_largest_towns_of_its_own_area_apart():
    settings = Settings(sat_lon_deg=38, search="none", po_check=False)
    picture = Picture(plan_area("Kenya", settings, demand="population"), "demand")
    names = {it.get_text(): it for it in picture.panels[0].texts if it.get_style() == "oblique"}
    assert {"Nairobi", "Mombasa"} <= set(names)
    assert "Kampala" not in names
    boxes = [each.get_window_extent() for each in names.values()]
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))
    assert "GeoNames" in picture.words


def test_ports_are_among_the_towns_and_those_across_the_border_are_not():
    assert "Salvador" in _find_towns(read_area("Brazil").geometry).names
    assert "Tijuana" not in _find_towns(read_area("CONUS").geometry).names
