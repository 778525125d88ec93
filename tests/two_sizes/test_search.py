"""Two beam sizes: coverage, spacing and the served demand, on outlines and demands of any kind."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import shapely
from hypothesis import given
from hypothesis import settings as tuning
from hypothesis import strategies as st

from planner import InputError, Settings, plan_area, read_area
from planner.layout.lattice import search as lattices
from planner.layout.proof import prove
from planner.two_sizes import search
from planner.two_sizes.choice import Goal, choose_narrow
from planner.two_sizes.service import Service
from tests import oracle, shapes

pytestmark = pytest.mark.filterwarnings("ignore::planner.PlanWarning")

KENYA = Settings(sat_lon_deg=38, beam_deg=0.9, narrow_beam_deg=0.35, po_check=False, search="none")
LINKED = replace(KENYA, power_w=40, demand_gbps=6, polarisation="dual-circular")
TOWNS = pd.DataFrame(
    [
        *((36.8, -1.3, 44), (37.1, -1.0, 9), (39.6, -4.0, 12), (34.8, -0.1, 8), (36.1, -0.3, 7)),
        *((35.3, 0.5, 6), (37.6, 0.1, 3), (39.6, -0.5, 2), (35.6, 3.1, 1), (40.1, 1.8, 1)),
    ],
    columns=["lon", "lat", "population"],
)
SOUTH_WEST = shapely.box(35, -1.5, 37.5, 0.5)


@pytest.fixture(autouse=True)
def few_lattices(monkeypatch):
    """Every step is taken, but few times."""
    monkeypatch.setattr(lattices, "COARSE_STEP_DEG", 10)
    monkeypatch.setattr(lattices, "REFINED_ROTATIONS", 1)
    monkeypatch.setattr(lattices, "TIES", 1)
    monkeypatch.setattr(lattices, "FINALISTS", 1)
    monkeypatch.setattr(lattices, "QUICK_ROTATIONS_DEG", [0, 20])


def plan_kenya(settings=LINKED, **changes):
    return plan_area("Kenya", replace(settings, **changes), demand=TOWNS)


def served_gbps(plan):
    return plan.beams["served_mbps"].sum() / 1000


def holds(beams, ground, slot_deg):
    directions = oracle.toward(*oracle.points_of(ground).T, slot_deg)
    off_deg = oracle.apart_deg(oracle.centres_of(beams)[:, None], directions)
    return (off_deg <= beams["beam_deg"].to_numpy()[:, None] / 2 + 1e-5).any(axis=0).all()


def check_sound(plan):
    settings, beams = plan.settings, plan.beams
    assert plan.gaps.is_empty
    assert holds(beams, plan.scene.view.ground, settings.sat_lon_deg)
    assert beams["area_share"].sum() == pytest.approx(1, abs=2e-3)
    assert not [warning for warning in plan.warnings if "would not fit" in warning]
    share = 0.995 * (settings.min_spacing if settings.layout == "free" else 1)
    for beam_deg, own in beams.groupby("beam_deg"):
        centres = oracle.centres_of(own)
        apart_deg = oracle.apart_deg(centres[:, None], centres) + 99 * np.eye(len(own))
        counts = {"aperture": settings.apertures, "frequency_cell": settings.frequency_cells}
        for name, count in counts.items():
            group = own[name].to_numpy() - count * (beam_deg == settings.narrow_beam_deg)
            assert set(group) <= set(range(1, count + 1))
            least_deg = share * np.sqrt(count) * 0.866 * beam_deg
            assert apart_deg[group[:, None] == group].min() >= least_deg


@pytest.mark.parametrize(
    ("kind", "layout", "apertures"),
    [
        (shapes.plain, "lattice", 4),
        (shapes.thin, "free", 3),
        (shapes.scattered, "lattice", 1),
        (shapes.at_the_edge, "free", 4),
    ],
)
@tuning(max_examples=2)
@given(seed=st.integers(1, 2**32))
def test_any_outline_and_demand_is_covered_at_the_reuse_spacing(kind, layout, apertures, seed):
    random = np.random.default_rng(seed)
    area = read_area(kind(random))
    points = oracle.points_of(area.geometry)
    towns = pd.DataFrame(points[random.choice(len(points), 60)], columns=["lon", "lat"])
    towns["population"] = random.pareto(1.2, 60) + 0.1
    sizes = {"beam_deg": 1.8, "narrow_beam_deg": round(random.uniform(0.5, 1.3), 2)}
    settings = Settings(
        **sizes, sat_lon_deg=0, apertures=apertures, layout=layout, max_beams=30, po_check=False
    )
    plan = plan_area(area, replace(settings, power_w=80, demand_gbps=20), demand=towns)
    check_sound(plan)
    assert len(plan.beams) <= 30


def test_the_search_knows_what_the_link_will_serve_and_what_each_beam_changes(monkeypatch):
    seen = []

    def record(service, *rest):
        choose_narrow(service, *rest)
        seen.append(service)

    monkeypatch.setattr(search, "choose_narrow", record)
    plan = plan_kenya(max_beams=12)
    (service,) = seen
    assert service.served_mbps / 1000 == pytest.approx(served_gbps(plan), rel=1e-3)

    # A beam's gain or loss leaves out the interference that it causes, which is small.
    everyone, losses = service.lit, service.find_losses()
    for beam in np.flatnonzero(service.beams.size):
        fewer = Service(service.model, service.beams, everyone & (np.arange(len(everyone)) != beam))
        lost_mbps = service.served_mbps - fewer.served_mbps
        assert losses[beam] == pytest.approx(lost_mbps, abs=0.03 * service.served_mbps)
        assert fewer.find_gains()[0][beam] == pytest.approx(losses[beam], abs=30)


def test_two_sizes_serve_more_than_as_many_beams_of_one_and_sliding_serves_more_still():
    given = {"max_beams": 10, "demand_gbps": 15}
    plan, free = (plan_kenya(**given, layout=layout) for layout in ("lattice", "free"))
    assert len(plan.lattice.beams) <= len(plan.beams) <= 10
    assert served_gbps(free) > served_gbps(plan) > served_gbps(plan.lattice)
    assert plan.layout.narrow_share * 8 in range(1, 8)
    assert plan.beams.equals(plan_kenya(**given).beams)


def test_one_aperture_for_each_size_takes_seven_cells_each():
    plan = plan_kenya(max_beams=14, apertures=1, reuse=7, polarisation="single")
    by_set = plan.beams.groupby("beam_set")
    assert by_set["aperture"].agg(set).to_dict() == {"wide": {1}, "narrow": {2}}
    assert by_set["frequency_cell"].max()["wide"] <= 7 < by_set["frequency_cell"].min()["narrow"]
    assert plan.gaps.is_empty


def test_without_a_limit_each_narrow_beam_is_half_full():
    narrow = plan_kenya().beams.query("beam_set == 'narrow'")
    assert len(narrow) > 1
    assert (narrow["demand_mbps"] >= 0.5 * narrow["capacity_mbps"]).all()


def test_a_target_gets_no_narrow_beam_more_than_it_needs():
    plan = plan_kenya(min_served_gbps=3, narrow_share=0.75)
    assert served_gbps(plan) >= 3
    assert served_gbps(plan_kenya(max_beams=len(plan.beams) - 1, narrow_share=0.75)) < 3


def test_the_share_keeps_a_modcod_on_the_ground_when_power_is_short():
    plan = plan_kenya(max_beams=12, power_w=1.2, demand_gbps=0.6)
    assert plan.beams["no_modcod_fraction"].max() == 0
    starved = plan_kenya(max_beams=12, power_w=1.2, demand_gbps=0.6, narrow_share=0.125)
    assert starved.link.samples.ground["bits_per_hz"].min() == 0
    assert plan.link.samples.ground["bits_per_hz"].min() > 0


def test_a_demand_that_wide_beams_serve_gets_no_narrow_ones():
    plan = plan_kenya(demand_gbps=0.05)
    assert "beam_set" not in plan.beams
    assert any("Two sizes serve no more" in warning for warning in plan.warnings)


@pytest.mark.parametrize("layout", ["lattice", "free"])
def test_narrow_beams_cover_their_area_and_no_wide_beam_is_spare(layout):
    settings = replace(KENYA, beam_deg=0.6, narrow_beam_deg=0.3, search="best", layout=layout)
    plan = plan_area("Kenya", settings, narrow_area=SOUTH_WEST)
    check_sound(plan)
    beams = plan.beams
    assert holds(beams.query("beam_set == 'narrow'"), SOUTH_WEST & plan.scene.view.ground, 38)
    assert plan.layout.narrow_share == 0.5
    for row in np.flatnonzero(~plan.layout.is_narrow):
        others = (np.delete(it, row, 0) for it in (plan.layout.centres, plan.layout.radius_deg))
        assert not prove(plan.scene.target, *others).gaps.is_empty


def test_a_narrow_area_that_is_the_whole_area_needs_no_wide_beam():
    plan = plan_area("Kenya", KENYA, narrow_area="Kenya")
    assert set(plan.beams["beam_set"]) == {"narrow"}


def test_beams_that_a_limit_leaves_beyond_the_narrow_area_go_to_the_demand():
    given = {"demand": TOWNS, "narrow_area": SOUTH_WEST}
    fewest = plan_area("Kenya", LINKED, **given)
    more = plan_area("Kenya", replace(LINKED, max_beams=len(fewest.beams) + 2), **given)
    assert served_gbps(more) > served_gbps(fewest)
    assert holds(more.beams.query("beam_set == 'narrow'"), SOUTH_WEST & more.scene.view.ground, 38)


@pytest.mark.parametrize(
    ("settings", "inputs", "told"),
    [
        (replace(KENYA, narrow_beam_deg=0.9), {"narrow_area": SOUTH_WEST}, "is not smaller"),
        (replace(LINKED, max_beams=3), {"demand": TOWNS}, r"wide beams alone need \d+"),
        (replace(KENYA, max_beams=6), {"narrow_area": SOUTH_WEST}, r"\d+ beams are needed"),
        (KENYA, {"narrow_area": "Uganda"}, "Uganda, lies outside Kenya"),
        (KENYA, {}, "Give a demand.*or.*narrow_area"),
        (KENYA, {"demand": TOWNS}, "needs `power_w` and `demand_gbps`"),
        (replace(LINKED, coverage=0.9), {"demand": TOWNS}, "cover the whole area"),
        (KENYA.without("narrow_beam_deg"), {"narrow_area": SOUTH_WEST}, "give `narrow_beam_deg`"),
    ],
)
def test_bad_requests_name_the_way_out(settings, inputs, told):
    with pytest.raises(InputError, match=told):
        plan_area("Kenya", settings, **inputs)


@pytest.mark.parametrize(
    "flags",
    [
        "--power-w 40 --layout free --uplink-ghz 30",
        "--total-power-w 400 --apertures 3",
        "--power-w 40 --payload flexible --channels 2 --polarisation dual-linear",
    ],
)
def test_a_plans_own_files_give_it_back(beamplan, tmp_path, flags):
    TOWNS.to_csv("towns.csv", index=False)
    beamplan(
        "plan Kenya --sat-lon 38E --beam-deg 0.9 --narrow-beam-deg 0.35 --max-beams 10 --search "
        f"none --demand towns.csv --demand-gbps 6 --no-po-check --formats csv --out a {flags}"
    )
    allocation = "--allocation a/allocation.csv" if "flexible" in flags else ""
    beamplan(f"plan a/plan.json --beams a/beams.csv {allocation} --formats csv --out b")
    first, second = (pd.read_csv(f"{name}/beams.csv") for name in "ab")
    pd.testing.assert_frame_equal(first, second, atol=0.011, rtol=1e-3)
    first, second = (json.loads((tmp_path / name / "plan.json").read_text()) for name in "ab")
    assert second["narrow"]["share"] == first["narrow"]["share"]
    assert set(second["warnings"]) <= set(first["warnings"])


def test_a_goal_ranks_a_plan_within_its_limit_above_one_that_serves_more():
    class Fake:
        def __init__(self, count, served_mbps):
            self.lit, self.served_mbps = np.ones(count), served_mbps

    assert Goal(max_beams=5).rank(Fake(5, 1)) > Goal(max_beams=5).rank(Fake(6, 9))
    assert Goal(served_mbps=2).rank(Fake(5, 2)) > Goal(served_mbps=2).rank(Fake(6, 9))
    assert Goal(served_mbps=2).rank(Fake(6, 2)) > Goal(served_mbps=2).rank(Fake(5, 1.9))


def test_one_more_beam_never_serves_less_than_the_wide_ones_with_the_whole_band():
    wide = plan_kenya(LINKED.without("narrow_beam_deg"), demand_gbps=60)
    plan = plan_kenya(max_beams=len(wide.beams) + 1, demand_gbps=60)
    assert served_gbps(plan) >= served_gbps(wide)


def test_the_lattice_to_compare_with_serves_at_least_what_the_plain_one_does():
    rival = plan_kenya(max_beams=10, demand_gbps=15).lattice
    one_size = replace(LINKED.without("narrow_beam_deg"), search="best", demand_gbps=15)
    assert rival.gaps.is_empty
    assert served_gbps(rival) >= served_gbps(
        plan_kenya(one_size, beam_deg=rival.layout.beam_deg[0])
    )
