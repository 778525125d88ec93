"""Capacity and demand with the other features, and with bad input."""

import json
import re
from dataclasses import replace
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import rasterio
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from planner import Settings, plan_area, read_area
from planner.common.remarks import Remarks
from planner.link import assess_link

AREA = read_area(shapely.box(0, 50, 12, 68))
SETTINGS = Settings(sat_lon_deg=0, beam_deg=0.6, search="none", po_check=False, power_w=20)
RWANDA = "plan Rwanda --sat-lon 30 --beam-deg 0.3 --search none --formats csv --out a"


def make_demand(kind, values_mbps, random, folder):
    """Some of it lies outside the area."""
    if kind == "raster":
        grid = rasterio.transform.Affine(2, 0, -2, 0, -2, 67)
        shape = {"width": 3, "height": 8, "count": 1, "dtype": "float64"}
        with rasterio.open(folder / "a.tif", "w", crs=4326, transform=grid, **shape) as file:
            file.write(values_mbps.reshape(1, 8, 3))
            file.units = ["Mbit/s"]
        return folder / "a.tif"
    shapes = shapely.points(random.uniform((-2, 48), (14, 70), (len(values_mbps), 2)))
    shapes = shapely.buffer(shapes, 0.4) if kind == "polygons" else shapes
    return gpd.GeoDataFrame({"mbps": values_mbps}, geometry=shapes, crs=4326)


@pytest.mark.parametrize("kind", ["points", "polygons", "raster"])
@settings(max_examples=3)
@given(seed=st.integers(0, 10_000))
def test_served_unserved_and_outside_add_up_to_the_whole(tmp_path, kind, seed):
    """Demand goes unserved for want of capacity, of a MODCOD, of a beam or of elevation."""
    random = np.random.default_rng(seed)
    values_mbps = random.exponential(10 ** random.uniform(0, 2), 24)
    chosen = replace(
        SETTINGS,
        power_w=10 ** random.uniform(-0.2, 1),
        coverage=random.choice([0.6, 1]),
        min_elevation_deg=random.choice([5, 20]),
    )
    plan = plan_area(AREA, chosen, demand=make_demand(kind, values_mbps, random, tmp_path))
    summary, beams, demand = plan.link.summary(), plan.beams, plan.inputs.demand
    parts_mbps = [1000 * summary[f"{part}_gbps"] for part in ("served", "unserved", "outside")]
    assert sum(parts_mbps) == pytest.approx(values_mbps.sum())

    got = plan.link.at(demand.lon_lat_deg)
    closes = got["bits_per_hz"] > 0
    asked_mbps = np.bincount(got["beam"][closes], demand.values[closes], len(beams))
    overload_mbps = np.maximum(asked_mbps - beams.capacity_mbps, 0).sum()
    expected_mbps = beams.served_mbps.sum(), demand.values[~closes].sum() + overload_mbps
    assert parts_mbps[:2] == pytest.approx(expected_mbps, abs=1e-5)


def test_the_demand_is_shared_in_the_same_way_without_a_power():
    demand = pd.DataFrame({"lon": [1, 11, 6, 6], "lat": [51, 52, 67, 0], "users": [1, 3, 4, 9]})
    high = replace(SETTINGS, min_elevation_deg=20)  # which hides the third place
    linked, bare = (plan_area(AREA, replace(high, power_w=w), demand=demand) for w in (20, None))
    assert list(bare.beams.demand_share) == pytest.approx(list(linked.beams.demand_share))
    assert bare.summary()["demand_covered_fraction"] == 0.5
    assert "demand_mbps" not in linked.beams, "users are not a bit rate"


def test_the_demand_in_the_area_is_scaled_to_the_total():
    demand = pd.DataFrame({"lon": [1, 11, 6], "lat": [51, 52, 0], "Gbps": [1, 3, 12]})
    for total_gbps, expected_gbps in ((None, [4, 12]), (2, [2, 6])):
        plan = plan_area(AREA, replace(SETTINGS, demand_gbps=total_gbps), demand=demand)
        link = plan.link.summary()
        assert [link["demand_gbps"], link["outside_gbps"]] == expected_gbps
        assert plan.beams.demand_mbps.max() == pytest.approx(750 * expected_gbps[0])


def test_a_total_alone_lies_evenly_over_the_ground():
    plan = plan_area(AREA, replace(SETTINGS, demand_gbps=1))
    even = gpd.GeoDataFrame({"mbps": [1000]}, geometry=[AREA.geometry], crs=4326)
    expected_mbps = plan_area(AREA, SETTINGS, demand=even).beams.demand_mbps
    assert list(plan.beams.demand_mbps) == pytest.approx(list(expected_mbps), abs=3)
    assert any("evenly over the visible ground" in note for note in plan.notes)


def test_a_link_that_closes_nowhere_is_a_result_that_names_the_shortfall():
    weak = plan_area(AREA, replace(SETTINGS, power_w=0.01, demand_gbps=1))
    link = weak.summary()["link"]
    assert (link["capacity_gbps"], link["served_gbps"], link["no_modcod_fraction"]) == (0, 0, 1)
    (short_db,) = re.findall(r"closes nowhere.* ([\d.]+) dB short", "\n".join(weak.warnings))
    for more_db, closes in ((-0.2, False), (0.3, True)):
        power_w = 0.01 * 10 ** ((float(short_db) + more_db) / 10)
        plan = plan_area(AREA, replace(SETTINGS, power_w=power_w))
        assert plan.beams.capacity_mbps.any() == closes


def test_beams_that_miss_the_area_still_have_a_capacity():
    beams = pd.DataFrame({"lon": [10, 10], "lat": [0, 0]})
    plan = plan_area(AREA, SETTINGS, beams=beams, demand="population")
    assert list(plan.beams.capacity_mbps > 0) == [True, False]
    assert plan.summary()["link"]["worst_place"] is None
    assert any("The capacity is 0 for 1 beam" in warning for warning in plan.warnings)


def test_the_check_gives_the_capacity_of_a_plan_by_physical_optics():
    dual = replace(SETTINGS, po_check=True, polarisation="dual-circular", demand_gbps=9)
    checked = plan_area(AREA, dual).summary()
    solved = plan_area(AREA, replace(dual, pattern="po")).link.summary()
    for name in ("capacity_gbps", "served_gbps"):
        assert checked["po_check"][name] == pytest.approx(solved[name])
        assert checked["link"][name] != pytest.approx(solved[name], rel=1e-3)


def test_the_link_only_adds_to_a_plan():
    sites = pd.DataFrame({"lon": [1, 40], "lat": [51, 0]})
    linked, bare = (plan_area(AREA, replace(SETTINGS, power_w=w), sites=sites) for w in (20, None))
    pd.testing.assert_frame_equal(linked.beams[bare.beams.columns], bare.beams)
    pd.testing.assert_frame_equal(linked.sites[bare.sites.columns], bare.sites)
    words = " ".join([*bare.beams, *bare.sites, json.dumps(bare.summary())])
    assert not re.search("link|demand|power|eirp|bandwidth|modcod", words)


def test_a_scenario_makes_the_same_link_again(beamplan):
    Path("towns.csv").write_text("lon,lat,a,b\n30,-2,1,5\n29,-2.6,1,2\n")
    flags = "--power-w 5 --roll-off 0.2 --demand towns.csv --demand-column b --demand-gbps 2"
    result = beamplan(f"{RWANDA} --no-po-check {flags}")
    beamplan("plan a/plan.json --formats csv --out b")
    assert Path("a/beams.csv").read_text() == Path("b/beams.csv").read_text()
    assert re.search(r"Demand served +[\d.]+ .bit/s of 2.00 Gbit/s", result.output)
    assert re.search(r"Most overloaded +beam \d+ \(demand 1,429, capacity", result.output)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--power-w 0", "--power-w is 0; give a number from"),
        ("--margin-db 1", "--margin-db has no effect without --power-w"),
        ("--availability-pct 99.7", "--availability-pct has no effect without --power-w"),
        ("--demand-gbps 4", "--demand-gbps has no effect without --power-w"),
        ("--power-w 5 --availability-pct 0.997", "give a number from 50 to 99.999"),
        ("--power-w 5 --demand-gbps -1", "--demand-gbps is -1"),
        ("--power-w 5 --demand a.csv", "line 2: the demand in column 'users' is -1"),
        ("--power-w 5 --demand a.csv --demand-column homes", "a.csv has no such column"),
        ("--demand-column users", "give --demand too"),
        ("--beams a.csv --power-w 9", "gives 0 W"),
    ],
)
def test_bad_input_is_named_and_nothing_is_written(beamplan, flags, message):
    Path("a.csv").write_text("lon,lat,users,power_w\n30,-2,-1,0\n")
    assert message in " ".join(beamplan(f"{RWANDA} {flags}", exits=2).output.split())
    assert not Path("a").exists()


def test_a_rate_for_each_user_is_not_taken_for_the_demand():
    demand = pd.DataFrame(
        {"lon": [1, 11], "lat": [51, 52], "subs": [900, 5], "Mbps per user": [2, 50]}
    )
    assert list(plan_area(AREA, SETTINGS, demand=demand).inputs.demand.values) == [900, 5]


def test_the_air_is_doubted_near_the_horizon():
    settings = replace(SETTINGS, sat_lon_deg=0, min_elevation_deg=0, po_check=False)
    near, far = (plan_area(shapely.box(0, 70, 5, top), settings) for top in (80, 74))
    assert ["curved atmosphere" in "".join(plan.warnings) for plan in (near, far)] == [True, False]


def test_an_even_demand_is_shared_by_ground_and_not_by_view():
    """Far from the slot, a degree of the view holds much more ground. Some is in no beam."""
    beams = pd.DataFrame({"lon": [3, 9, 6], "lat": [53, 53, 63]})
    plan = plan_area(AREA, replace(SETTINGS, demand_gbps=1), beams=beams)
    lon_deg, lat_deg = (np.mgrid[:120, :180].reshape(2, -1) + 0.5) / 10 + [[0], [50]]
    got, weight = plan.link.at(np.c_[lon_deg, lat_deg]), np.cos(np.radians(lat_deg))
    shares = np.bincount(got["beam"], weight * got["within_rim"]) / weight.sum()
    assert plan.beams.demand_share.to_numpy() == pytest.approx(shares, abs=0.005)
    assert plan.link.figures.no_modcod_fraction == pytest.approx(1 - shares.sum(), abs=0.005)
    assert shares.sum() < 0.95


def test_an_earlier_link_does_not_lend_its_demand():
    towns = pd.DataFrame({"lon": [1, 11], "lat": [51, 66], "users": [1, 3]})
    first, second = (plan_area(AREA, SETTINGS, demand=it) for it in (towns, towns[:1]))
    link = assess_link(
        first.scene, first.best_server, SETTINGS, second.inputs, Remarks(), first.link
    )
    assert list(link.beam_columns["demand_share"]) == list(second.beams.demand_share)
