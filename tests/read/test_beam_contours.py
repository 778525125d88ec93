"""Nested gain contours as a list of beams."""

import geopandas as gpd
import numpy as np
import pytest
import shapely

from planner.read.beams import read_beams


def draw(circles, **columns):
    shapes = [shapely.Point(lon, 0).buffer(radius) for lon, radius in circles]
    return read_beams(gpd.GeoDataFrame(columns, geometry=shapes, crs=4326))


def radii(beams):
    return np.sqrt(shapely.area(beams.footprints) / np.pi).round(1).tolist()


# The beams fall by 1 dB at a radius of 1°, so by 4 dB at 2°.
@pytest.mark.parametrize(
    "columns",
    [
        {"name": ["59 dBW", "56 dBW", "51 dBW"] * 2, "folder": [*"AAABBB"]},
        {"name": [f"Spot {spot} {db}dB" for spot in "12" for db in (-1, -4, -9)]},
        {"name": ["59", "56", "51"] * 2},
        {"name": ["Gain 42", "Gain 39", "Gain 34"] * 2},
        {"name": ["2", "-1", "-6"] * 2},
        {"gain": [1, 4, 9] * 2},
    ],
)
def test_a_nest_of_contours_is_one_beam(columns):
    beams = draw([(lon, radius) for lon in (0, 10) for radius in (1, 2, 3)], **columns)
    assert radii(beams) == [2, 2]
    (warning,) = beams.remarks.warnings
    assert "read as 2 beams" in warning


def test_a_contour_round_two_peaks_is_no_beam():
    assert radii(draw([(0, 1), (3, 1), (1.5, 4)], name=["58 dBW", "58 dBW", "54 dBW"])) == [1, 1]


def test_a_narrow_beam_inside_a_wide_one_stays():
    assert radii(draw([(0, 1), (0, 3)], name=["City", "Land"], eirp=[58, 50])) == [1, 3]
    assert radii(draw([(0, 1), (0, 3)], name=["1", "2"])) == [1, 3]
