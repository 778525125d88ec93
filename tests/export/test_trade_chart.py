from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
import shapely
from matplotlib.text import Text

from planner import Settings, plan_area, size_antenna
from planner.export.maps.wording import SIDELOBES_NOTE
from planner.export.options import Outputs
from planner.export.trade_chart import trade_figure, write
from planner.plan.trade_table import Trade
from planner.read.area import read_area

BOX = shapely.box(-8, -4, 8, 4)
NAME = "<b>&$x$ Åland"
COLUMNS = ["n_beams", "apertures", "eoc_dbi", "ci_db", "meets_targets", "chosen", "pattern"]
DESIGNS = [
    (20, 4, 41.0, 19.0, False, False, "gaussian"),
    (30, 4, 43.2, 16.0, True, False, "gaussian"),
    (30, 4, 43.05, 14.4, True, True, "po"),
    (33, 4, 43.5, 13.4, False, False, "gaussian"),
    (40, 4, 44.0, 11.0, False, False, "gaussian"),
    (20, 3, 40.5, 15.0, False, False, "gaussian"),
    (40, 3, 43.5, 9.0, False, False, "gaussian"),
]


@pytest.fixture(scope="module")
def sized():
    settings = Settings(search="none", min_eoc_dbi=43, min_ci_db=14)
    plan = plan_area(replace(read_area(BOX), name=NAME), settings)
    return lambda rows, failure="": replace(
        plan, trade=Trade(pd.DataFrame(rows, columns=COLUMNS), 30.0, failure)
    )


def split_words(figure):
    return " ".join(" ".join(each.get_text() for each in figure.findobj(Text)).split())


def points_of(axes, label):
    found = [each.get_offsets() for each in axes.collections if each.get_label() == label]
    return np.vstack(found).tolist()


def sample_area(axes):
    labels = ("Target", "One shaped beam")
    return {x.get_label(): x.get_ydata()[0] for x in axes.lines if x.get_label() in labels}


def test_the_chart_shows_the_designs_the_targets_the_choice_and_the_shaped_beam(sized):
    figure = trade_figure(sized(DESIGNS))
    upper, lower = figure.axes
    assert sample_area(upper) == {"Target": 43, "One shaped beam": 30}
    assert sample_area(lower) == {"Target": 14}
    assert upper.get_ylim()[0] < 30 and upper.get_ylim()[1] > 44
    assert points_of(upper, "Chosen design") == [[30, 43.05]]
    assert points_of(lower, "Chosen design") == [[30, 14.4]]
    lines = [line.get_xydata().tolist() for line in lower.lines]
    assert [[20, 19], [30, 16], [33, 13.4], [40, 11]] in lines and [[20, 15], [40, 9]] in lines
    is_hollow = (upper.collections[1].get_facecolors() == 1).all(axis=1)
    assert is_hollow.tolist() == [True, False, True, True]
    words = split_words(figure)
    for wanted in ("30 beams, 43.05 dBi (physical optics)", "30 beams, 14.40 dB (physical optics)"):
        assert wanted in words
    assert SIDELOBES_NOTE not in words


def test_each_count_has_one_point_for_each_model_and_the_legend_names_the_models(sized):
    more = [
        (30, 4, 43.4, 17.0, True, False, "po"),  # better than the choice, but larger
        (29, 4, 42.7, 15.0, False, False, "po"),
        (29, 4, 42.9, 14.5, False, False, "po"),
        (31, 4, 43.6, 13.0, False, False, "po"),
        (31, 4, 43.1, 14.8, True, False, "po"),
    ]
    lower = trade_figure(sized(DESIGNS + more)).axes[1]
    assert lower.collections[2].get_offsets().tolist() == [[29, 14.5], [30, 14.4], [31, 14.8]]
    markers = {line.get_label(): line.get_marker() for line in lower.lines}
    assert markers["4 apertures, Gaussian model"] == markers["3 apertures, Gaussian model"]
    assert markers["4 apertures, Gaussian model"] != markers["4 apertures, physical optics"]


@pytest.mark.parametrize("chosen", [0, 2, 4])
def test_the_choices_label_is_in_the_panel_and_hides_no_design(sized, chosen):
    rows = [(*row[:5], index == chosen, row[6]) for index, row in enumerate(DESIGNS)]
    for axes in trade_figure(sized(rows)).axes:
        box = axes.texts[-1].get_window_extent()
        assert (box.min > axes.bbox.min).all() and (box.max < axes.bbox.max).all()
        points = np.vstack([each.get_offsets() for each in axes.collections])
        assert box.padded(6).count_contains(axes.transData.transform(points)) == 0


def test_a_failure_is_told_in_full_above_the_panels(sized):
    failure = "The limit that binds: --max-diameter 2 (a perfect aperture gives $52$ dBi). " * 4
    figure = trade_figure(sized([(*row[:4], False, *row[5:]) for row in DESIGNS], failure))
    words = split_words(figure)
    assert failure.strip() in words and "no design meets 43 dBi, C/I 14 dB" in words
    assert "Nearest design" in words and "hosen" not in words
    for text in figure.texts[:-1]:
        box = text.get_window_extent()
        assert box.y0 > figure.axes[0].bbox.y1 and box.x1 < figure.bbox.x1


def test_a_few_beams_with_a_huge_ci_or_none_do_not_flatten_the_rest(sized):
    few = [(1, 4, 30.0, np.nan, *DESIGNS[0][4:]), (5, 4, 35.0, 300.0, *DESIGNS[0][4:])]
    figure = trade_figure(sized(few + DESIGNS))
    lower = figure.axes[1]
    assert lower.get_ylim()[1] < 35 and lower.get_xscale() == "log"
    assert [count for count, _ in points_of(lower, "Higher than shown")] == [5]
    assert SIDELOBES_NOTE in split_words(figure) and "no reuse" in split_words(figure)


def test_one_design_with_no_reuse_says_that_there_is_no_ci(sized):
    words = split_words(trade_figure(sized([(1, 4, 43.5, np.nan, True, True, "gaussian")])))
    assert "No design reuses a frequency" in words and "1 beam, 43.50 dBi" in words


def test_the_served_demand_and_the_gt_get_panels_that_tell_what_binds(sized):
    plan = sized([*DESIGNS[:3], (20, 4, 40.0, 19.0, False, False, "gaussian"), DESIGNS[4]])
    designs = plan.trade.designs.assign(
        served_gbps=[3.0, 7.0, 6.5, 4.0, np.nan],
        eoc_gt_db=[14.0, 16.0, 15.1, 14.0, 17.0],
        binding=["downlink", "downlink", "uplink", "downlink", "downlink"],
        n_narrow=[0, 0, 8, 0, 0],
    )
    figure = trade_figure(replace(plan, trade=replace(plan.trade, designs=designs)))
    *_, gt, served = figure.axes
    assert points_of(gt, "Chosen design") == [[30, 15.1]]
    assert points_of(served, "Chosen design") == [[30, 6.5]]
    assert served.lines[0].get_xydata()[:2].tolist() == [[20, 4], [30, 7]]
    counts = {line.get_label(): sorted(line.get_xdata()) for line in gt.lines}
    assert (counts["The uplink binds"], counts["The downlink binds"]) == ([30], [20, 40])
    assert "4 apertures for each of two sizes, physical optics" in split_words(figure)


def test_the_png_is_always_written_and_the_name_stays_text(sized, tmp_path):
    write(sized(DESIGNS), tmp_path, Outputs(("svg",), ()))
    assert sorted(path.name for path in tmp_path.iterdir()) == ["trade.png", "trade.svg"]
    texts = [each.text for each in ElementTree.parse(tmp_path / "trade.svg").iterfind(".//{*}text")]
    assert f"{NAME}: the fewest beams for 43 dBi, C/I 14 dB" in texts


def test_a_real_sizing_marks_the_plan_that_it_chose():
    plan = size_antenna(BOX, Settings(search="none", min_eoc_dbi=41, apertures=4))
    upper, lower = trade_figure(plan).axes
    for axes, column in ((upper, "eoc_dbi"), (lower, "ci_db")):
        (point,) = points_of(axes, "Chosen design")
        solved = plan.summary()["po_check"][column]
        assert point == pytest.approx([len(plan.beams), solved], abs=0.05)
    assert not sample_area(lower)
