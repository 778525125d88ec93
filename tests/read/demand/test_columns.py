"""Which column is the demand, in what unit, and for which period."""

import pytest
import shapely

from planner.common.errors import InputError
from planner.read.area import read_area
from planner.read.demand import read_demand
from planner.read.sites import read_sites
from planner.read.tables.kinds import Kind, heading_kind

SQUARE = read_area(shapely.box(0, 0, 2, 2))
HEADINGS = {
    Kind.DEMAND: "demand; Population 2020; pop_year_2020; Load (Mbit/s); busy hour traffic; "
    "data rate (Mbps); number of users; users_peak_hour; traffic per day; speed_mbps",
    Kind.COUNT: "count; flights per day; n_ships; No. of boats; total",
    Kind.UNKNOWN: "TOT_P; revenue; avg_d_kbps; total rainfall",
    Kind.RATIO: "POP_DENS; users/km2; pop_km2; Mbit/s per user; % of households; growth rate; SOG; "
    "population density; pop_share; Einwohnerdichte; pop_sqmi",
    Kind.TIME: "year; BaseDateTime; population_year; hour of day; timestamp; Año",
    Kind.IDENTIFIER: "MMSI; customer_id; terminal no; pop_rank; ID_2; icao24; zip code",
    Kind.MEASURE: "altitude (ft); Shape_Area; area_km2; z",
}
YEARS = "town,year,lon,lat,mbps\nA,2030,1,1,30\nB,2030,1,1.5,10\nA,2031,1,1,60\nB,2031,1,1.5,20\n"


@pytest.mark.parametrize("kind", HEADINGS)
def test_a_heading_tells_the_kind_of_its_column(kind):
    headings = HEADINGS[kind].split("; ")
    assert {each: heading_kind(each) for each in headings} == dict.fromkeys(headings, kind)


@pytest.mark.parametrize(
    ("text", "total", "warning"),
    [
        ("lon,lat,users,pop_density\n1,1,4,90\n1,1.5,5,80\n", 9, None),
        ("lon,lat,TOT_P,POP_DENS\n1,1,4,90\n1,1.5,5,80\n", 9, "took column 'TOT_P'"),
        ("X,Y,Z\n1,1,4.5\n1,1.5,0\n", 4.5, "took column 'Z'"),
        ("mmsi,lon,lat\n100000001,1,1\n900000004,1,1.5\n", 2, "seems to hold identifiers"),
        ("hull,lon,lat\n100000001,1,1\n900000004,1,1.5\n", 2, "seems to hold identifiers"),
        ("built,lon,lat\n1998,1,1\n2021,1,1.5\n", 2, "seems to hold times"),
        ("lon,lat,mbps\n1,1,30\n181,91,10\n,,10\n", 30, "line 3, line 4. That demand, 40.0 %"),
    ],
)
def test_only_a_heading_that_names_an_amount_is_taken_without_a_warning(save, text, total, warning):
    found = read_demand(save("a.csv", text), SQUARE)
    assert found.values.sum() == total
    assert [warning in each for each in found.remarks.warnings] == [True] * bool(warning)


def test_rows_are_counted_when_asked(save):
    path = save("a.csv", "MMSI,LAT,LON,SOG\n100000001,1,1,11.2\n100000002,1,1.5,3\n")
    with pytest.raises(InputError, match="`demand_column='rows'`"):
        read_demand(path, SQUARE)
    found = read_demand(path, SQUARE, "Rows")
    assert (found.values.tolist(), found.remarks.warnings) == ([1, 1], [])
    assert found.source["demand_column"] == "Rows"
    assert "ratio" in read_demand(path, SQUARE, "SOG").remarks.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        "lat,lon,demand\ndeg,deg,Gbit/s\n1,1,1.5\n1,1.5,0.5\n",
        "lat,lon,demand\n,,Gb/s\n1,1,1.5\n1,1.5,0.5\n",
        "lat,lon,demand,unit\n1,1,1.5,Gbit/s\n1,1.5,500,Mbps\n",
    ],
)
def test_the_unit_may_have_a_row_or_a_column(save, text):
    found = read_demand(save("a.csv", text), SQUARE)
    assert found.values.sum() * found.unit_mbps == 2000


def test_periods_are_warned_of_and_one_can_be_chosen(save):
    path = save("a.csv", YEARS)
    (warning,) = read_demand(path, SQUARE).remarks.warnings
    assert "column 'year' (2030, 2031)" in warning
    assert "`demand_period='2031'`" in warning
    found = read_demand(path, SQUARE, period=2030)
    assert (found.values.tolist(), found.outside, found.remarks.warnings) == ([30, 10], 0, [])
    assert found.source["demand_period"] == "2030"
    with pytest.raises(InputError, match="column 'year' has 2030, 2031"):
        read_demand(path, SQUARE, period="2040")


def test_a_period_may_take_two_columns(save):
    rows = "".join(f"2031-03-0{d},{h:02},1,1,{10 * d + h}\n" for d in (1, 2) for h in (7, 8))
    path = save("a.csv", f"date,hour,lon,lat,users\n{rows}")
    (warning,) = read_demand(path, SQUARE, period="2031-03-02").remarks.warnings
    assert "`demand_period='2031-03-02,hour=08'`" in warning
    assert read_demand(path, SQUARE, period="2031-03-02,hour=8").values.tolist() == [28]


def test_a_year_that_only_describes_each_place_is_no_period(save):
    path = save("a.csv", "year,lon,lat,users\n2030,1,1,5\n2031,1,1.5,6\n")
    assert not read_demand(path, SQUARE).remarks.warnings


def test_polygons_have_periods_too(save):
    rows = "".join(f'"POLYGON ((0 0,1 0,1 1,0 0))",{year},7\n' for year in (2030, 2031))
    path = save("a.csv", f"wkt,year,users\n{rows}")
    assert "column 'year'" in read_demand(path, SQUARE).remarks.warnings[0]
    assert read_demand(path, SQUARE, period=2031).values.sum() == pytest.approx(7)


def test_a_ship_with_no_position_is_a_site_without_one(save):
    sites = read_sites(save("a.csv", "lat,lon\n1,1\n91,181\n"))
    assert "no position for 1 site: line 3" in sites.remarks.warnings[0]
