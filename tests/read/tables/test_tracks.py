"""Timed tracks, and rows that hold both ends of a route."""

import math

import pytest
import shapely

from planner.read.area import read_area

# A corridor of 10 km to each side of 2° of the equator, with its two round ends.
CORRIDOR_KM2 = 2 * 111.32 * 20 + math.pi * 100
DISC_KM2 = math.pi * 100


def two_ships(heading):
    fixes = [(ship, step) for step in (0, 2, 1) for ship in (0, 1)]
    rows = (f"S{ship},2031-03-01T0{step}:00Z,0,{10 * ship + step}\n" for ship, step in fixes)
    return f"{heading},time,lat,lon\n{''.join(rows)}"


@pytest.mark.parametrize(
    ("text", "expected_km2"),
    [
        (two_ships("MMSI"), 2 * CORRIDOR_KM2),
        (two_ships("Rufzeichen"), 2 * CORRIDOR_KM2),
        ("timestamp,lat,lon\n1930000000,0,0\n1930000600,0,1\n1930001200,0,2\n", CORRIDOR_KM2),
        ("icao24,time,lat,lon,track\nab,1,0,0,90.1\nab,2,0,1,90.4\nab,3,0,2,89\n", CORRIDOR_KM2),
        ("site,date,lat,lon\nAb,2031-01-01,0,0\nCd,2031-01-02,0,2\n", 2 * DISC_KM2),
        ("ship,time,lat,lon\nAb,08:00,0,0\nCd,08:01,0,2\n", 2 * DISC_KM2),
        ("from_lat,from_lon,to_lat,to_lon\n0,0,0,2\n0,179,0,-179\n", 2 * CORRIDOR_KM2),
        ("OriginLon,OriginLat,DestLon,DestLat\n0,0,2,0\n9,0,9,0\n", CORRIDOR_KM2 + DISC_KM2),
    ],
)
def test_each_vessel_or_leg_is_its_own_corridor(save, text, expected_km2):
    found = read_area(save("a.csv", text), buffer_km=10)
    assert found.area_km2 == pytest.approx(expected_km2, rel=0.005)


def test_fixes_are_joined_in_the_order_of_time(save):
    text = "callsign,time,lat,lon\nA,2031-03-01 09:00,0,0\nA,2031-03-01 11:00,2,2\n"
    found = read_area(save("a.csv", f"{text}A,2031-03-01 10:00,0,2\n"), buffer_km=10)
    assert shapely.intersects_xy(found.geometry, [1, 1], [0, 1]).tolist() == [True, False]


def test_a_leg_follows_the_great_circle(save):
    """Halfway between two places at 60°N and 90° apart, tan(lat) = tan 60° / cos 45°."""
    found = read_area(save("a.csv", "dep_lat,dep_lon,arr_lat,arr_lon\n60,0,60,90\n"), buffer_km=20)
    assert shapely.intersects_xy(found.geometry, 45, [67.8, 60]).tolist() == [True, False]
    assert not found.warnings


def test_a_track_without_a_buffer_is_warned_of(save):
    found = read_area(save("a.csv", "time,lat,lon\n08:00,0,0\n09:00,0,2\n10:00,2,2\n"))
    assert "For corridors along them, give `buffer_km`" in found.warnings[0]
