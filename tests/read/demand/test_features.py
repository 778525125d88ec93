import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from planner.common.errors import InputError
from planner.read.area import read_area
from planner.read.demand import read_demand
from planner.read.tables.kinds import unit_mbps

SQUARE = read_area(shapely.box(0, 0, 2, 2))


def layer(shapes, values, crs=4326):
    return gpd.GeoDataFrame({"people": values}, geometry=shapes, crs=crs)


def test_points_keep_their_places_and_what_is_outside_is_told(save, said):
    path = save("towns.csv", "lon,lat,Mbps\n1,1,60\n1.5,1,0\n2.05,1,10\n9,9,30\n")
    found = read_demand(path, SQUARE)
    assert (found.lon_lat_deg.tolist(), found.values.tolist()) == ([[1, 1]], [60])
    assert (found.outside, found.unit_mbps, found.name) == (40, 1, "Mbps in towns.csv")
    assert found.source == {"demand": str(path), "demand_column": "Mbps"}
    assert "40.0 % lies outside" in said(found)
    assert "10.0 % of the demand is outside by 10 km or less. Give `buffer_km" in said(found)


@pytest.mark.parametrize(
    ("text", "total"),
    [
        ("name,lon,lat\na,1,1\nb,1,1.5\n", 2),
        ("id,lon,lat\n7,1,1\n8,1,1.5\n", 2),
        (",lon,lat,ships\n0,1,1,4\n1,1,1.5,5\n", 9),
        ("lon,lat,size,Population\n1,1,3,40\n1,1.5,3,\n", 40),
        ('wkt,users\n"POLYGON ((0 0,1 0,1 1,0 0))",7\n"MULTIPOINT (1 1,5 5)",4\n', 9),
    ],
)
def test_the_column_is_found_where_there_is_no_doubt(save, text, total):
    assert read_demand(save("a.csv", text), SQUARE).values.sum() == pytest.approx(total)


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        ("lon,lat,a\n1,1,5\n1,1,-2\n", None, "line 3: the demand in column 'a' is -2"),
        ("lon,lat,a,b\n1,1,5,6\n", None, "several columns of numbers: a, b"),
        ("lon,lat,users\n1,1,5\n", "user", "Did you mean users"),
        ("lon,lat,demand\n1,1,high\n", None, "'high' in column 'demand' is not a number"),
        ("lon,lat,a\n1,1,0\n", None, "adds up to 0"),
        ("lon,lat,a\n50,1,3\n", None, "All the demand in a.csv lies outside"),
        ('wkt,a\n"LINESTRING (0 0,1 1)",3\n', None, "no point or polygon"),
        ('<VRTDataset rasterXSize="1"/>', None, "is a VRT"),
    ],
)
def test_bad_input_is_named(save, text, column, message):
    with pytest.raises(InputError, match=message):
        read_demand(save("a.csv", text), SQUARE, column)


@pytest.mark.parametrize(
    ("headings", "expected_mbps"),
    [
        (["demand_mbps", "Load (Mbit/s)", "peakMbps", "Mb/s", "MBit/s"], 1),
        (["demand_gbps", "Gb/s", "gigabits per second"], 1000),
        (["Load (kbit/s)", "kbps", "Kb/s"], 0.001),
        (["MB/s", "MBps", "GBps", "Mbit/month", "Mbps per km2", "pop"], None),
    ],
)
def test_a_heading_gives_the_unit_only_of_a_bit_rate(headings, expected_mbps):
    assert {unit_mbps(heading) for heading in headings} == {expected_mbps}


def test_a_misspelt_population_is_recognised():
    with pytest.raises(InputError, match="Did you mean population"):
        read_demand("populaton", SQUARE)


def test_a_polygon_is_spread_over_its_true_ground():
    area = read_area(shapely.box(0, 0, 1, 60))
    found = read_demand(layer([shapely.box(0, 0, 1, 90)], [1000]), area)
    # On a sphere, the ground up to a latitude goes as its sine. WGS84 differs by under 0.4 %.
    assert found.values.sum() == pytest.approx(1000 * np.sin(np.radians(60)), rel=0.002)
    assert found.values[found.lon_lat_deg[:, 1] < 30].sum() == pytest.approx(500, rel=0.005)


def test_tiny_and_thin_polygons_are_kept_where_they_are():
    strip = shapely.LineString([(0.1, 0.1), (1.9, 1.9)]).buffer(1e-5)
    found = read_demand(layer([shapely.Point(1.5, 0.2).buffer(1e-7), strip], [5, 100]), SQUARE)
    lon_deg, lat_deg = found.lon_lat_deg.T
    assert found.values[lon_deg - lat_deg > 1].sum() == pytest.approx(5)
    assert found.values[lon_deg < 0.55].sum() == pytest.approx(25, abs=1)


def test_a_projected_polygon_across_180_is_shared_by_both_sides():
    shapes = layer([shapely.box(179, -1, 181, 1)], [10]).to_crs(3832)
    found = read_demand(shapes, read_area(shapely.box(-180, -2, -178, 2)))
    assert (found.values.sum(), found.outside) == pytest.approx((5, 5))


@settings(max_examples=15, derandomize=True, deadline=None)
@given(st.integers(0, 10_000))
def test_the_total_is_conserved(seed):
    random = np.random.default_rng(seed)
    centres = shapely.points(np.vstack([(1, 1), random.uniform(-1, 3, (11, 2))]))
    shapes = np.r_[shapely.buffer(centres[:8], 10 ** random.uniform(-6, 0, 8)), centres[8:]]
    values = random.uniform(1, 100, 12)
    area = read_area(shapely.Point(1, 1).buffer(1.2) - shapely.box(1.1, 0.9, 3, 1))
    found = read_demand(layer(shapes, values), area)
    assert found.values.sum() + found.outside == pytest.approx(values.sum(), rel=1e-12)
    assert (found.values > 0).all()
    assert shapely.dwithin(area.geometry, shapely.points(found.lon_lat_deg), 1e-9).all()


def test_many_points_are_summed_without_moving_their_centre(monkeypatch):
    monkeypatch.setattr("planner.read.demand.tally.MAX_POINTS", 500)
    rows = np.random.default_rng(1).uniform(0, 2, (3000, 3))
    found = read_demand(pd.DataFrame(rows, columns=["lon", "lat", "users"]), SQUARE)
    assert 200 < len(found.values) <= 500
    assert found.values @ found.lon_lat_deg == pytest.approx(rows[:, 2] @ rows[:, :2])


@pytest.mark.parametrize(
    ("name", "millions"), [("Brazil", 209.5), ("Norway", 5.3), ("Ethiopia", 109.2), ("Fiji", 0.88)]
)
def test_a_country_has_its_own_people_and_coastal_towns(name, millions):
    """The figures are the World Bank's for 2018, which GeoNames gives too."""
    area = read_area(name)
    found = read_demand("Population", area)
    assert found.values.sum() == pytest.approx(millions * 1e6, rel=0.01)
    assert shapely.intersects_xy(area.geometry, *found.lon_lat_deg.T).all()
    assert "rural" in found.caveat
    assert found.source == {"demand": "population"}


def test_an_area_with_no_town_has_no_population():
    with pytest.raises(InputError, match="no town in"):
        read_demand("population", SQUARE)
