"""The one list of headline figures, and the four faces that lay it out."""

import json
import re
from pathlib import Path

import pytest

from planner import Settings, plan_area
from planner.app.files import Files
from planner.app.plan_cache import PlanCache
from planner.app.screen import PageState, show_plan
from planner.app.work import Work
from planner.plan import headlines
from planner.plan.figure import Figure, Headline, decimals_by_target
from planner.plan.headlines import list_headlines, suggest_next_step

pytestmark = pytest.mark.filterwarnings("ignore::planner.PlanWarning")


@pytest.fixture(scope="module")
def plan():
    settings = Settings(
        **{"beam_deg": 0.6, "search": "none", "polarisation": "dual-circular", "min_ci_db": 5},
        **{"power_w": 60, "demand_gbps": 20},
    )
    return plan_area("Kenya", settings, demand="population")


@pytest.fixture(scope="module")
def figures(plan):
    return {each.key: each for headline in list_headlines(plan) for each in headline.figures}


def test_a_new_figure_is_one_edit_that_every_face_shows(beamplan, monkeypatch):
    def weigh(plan):
        yield Headline("mass_kg", "Dry mass", 1234.5, "kg", 1, po_value=987.6, group="link", rank=0)

    monkeypatch.setattr(headlines, "DESCRIBERS", (*headlines.DESCRIBERS, weigh))
    work = Work.from_json({"values": {"area": "Uruguay", "search": "none", "po_check": False}})
    faces = [
        show_plan(PlanCache(Files(Path())).plan(work), PageState())["parts"]["headline"],
        beamplan("plan Uruguay --search none --no-po-check --formats html").stdout,
        Path("uruguay/report.html").read_text(encoding="utf-8"),
        plan_area("Uruguay", Settings(search="none", po_check=False))._repr_html_(),
    ]
    for face in faces:
        assert re.search(r"Dry mass.*1,234\.5.*kg.*987\.6", face, re.DOTALL)


def test_the_figures_are_those_of_plan_json(plan, figures):
    summary = json.loads(json.dumps(plan.summary()))
    link, check = summary["link"], summary["po_check"]
    stored = summary | summary["antenna"] | summary["worst"] | summary["targets"] | link
    stored |= {f"{key}_po": value for key, value in check.items()}
    for suffix, section in (("", link), ("_po", check)):
        stored[f"worst_cni_db{suffix}"] = section["worst_place"]["cni_db"]
        stored[f"worst_cni_pointing_db{suffix}"] = section["worst_place_pointing"]["cni_db"]
    stored["served_share"] = link["served_gbps"] / link["demand_gbps"]
    for key, figure in figures.items():
        assert figure.value == pytest.approx(stored[key], rel=1e-6, abs=6e-4), key


def test_keys_and_labels_tell_the_figures_apart(plan, figures):
    count = sum(len(headline.figures) for headline in list_headlines(plan))
    assert len(figures) == len({figure.label for figure in figures.values()}) == count


def test_physical_optics_stands_beside_every_figure_of_the_link(plan, figures):
    for key in ("served_gbps", "capacity_gbps", "worst_cni_db", "worst_cni_pointing_db"):
        assert figures[key].po_value < figures[key].value
    assert figures["worst_cni_pointing_db"].value < figures["worst_cni_db"].value
    assert str(figures["worst_cni_pointing_db"]) in figures["worst_cni_db"].line


def test_what_is_served_comes_before_what_is_covered(plan):
    listed = list_headlines(plan)
    first = min(listed, key=lambda headline: headline.rank)
    assert first.key == "served_gbps" and first.is_bad
    keys = [headline.key for headline in listed]
    assert keys.index("served_gbps") < keys.index("demand_covered_fraction")


def test_rounding_never_hides_a_miss_or_a_gap():
    assert decimals_by_target(43, [42.9996, 44]) == 4
    assert Figure("share", "Share", 1 - 1e-9, "%").amount == "over 99.99 %"


@pytest.mark.parametrize(
    ("more", "advice"),
    [
        ({"demand_gbps": 0.1}, None),
        ({"demand_gbps": 5}, "`payload='flexible'`"),
        ({"demand_gbps": 5, "power_w": 0.01}, "no MODCOD"),
    ],
)
def test_the_next_step_follows_the_cause(more, advice):
    settings = Settings(**{"search": "none", "po_check": False, "power_w": 60, **more})
    step = suggest_next_step(plan_area("Kenya", settings, demand="population"))
    assert advice in step if advice else step == ""


def test_a_served_target_that_is_missed_is_told_and_exits_with_1(beamplan):
    words = "plan Uruguay --no-po-check --formats csv --power-w 60 --demand-gbps 9"
    result = beamplan(f"{words} --min-served-gbps 8", exits=1)
    assert "the target of 8 Gbit/s is missed" in result.stdout
    assert re.search("Targets +missed for the served demand", result.stdout)
    assert "misses the target of 8 Gbit/s" in result.stderr
    targets = json.loads(Path("uruguay/plan.json").read_text(encoding="utf-8"))["targets"]
    assert (targets["min_served_gbps"], targets["met"]) == (8, False)
