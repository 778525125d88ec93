"""Shares are of the ground, and count only what lies within a rim."""

import numpy as np
import pandas as pd
import pytest
import shapely

from planner import Settings, plan_area
from planner.common.directions import from_az_el
from planner.earth.area import area_km2
from planner.earth.satellite import Satellite
from planner.performance.sampling import ground_per_view, zoom_to_minima

QUICK = {"sat_lon_deg": 0, "po_check": False}


@pytest.mark.parametrize("az_el_deg", [(0, 0), (3, 7), (-8, 1)])
def test_the_ground_under_a_small_square_of_the_view(az_el_deg):
    satellite, centre_deg = Satellite(0.0), np.array(az_el_deg, float)
    square = shapely.box(*centre_deg - 0.01, *centre_deg + 0.01)
    km2 = ground_per_view(satellite, centre_deg[None])[0] * 0.02**2
    assert km2 == pytest.approx(area_km2(satellite.ground_under(square)), rel=0.002)


def test_the_level_over_95_percent_weighs_the_ground_and_not_the_view():
    """Near the limb, where this beam is weakest, a little of the view holds much ground."""
    beam = pd.DataFrame({"lon": [0], "lat": [40], "beam_deg": [5]})
    plan = plan_area(shapely.box(-2, 35, 2, 74), Settings(**QUICK), beams=beam)
    lon, lat = np.meshgrid(np.linspace(-2, 2, 21), np.linspace(35, 74, 1000))
    directions = from_az_el(plan.satellite.to_view(np.c_[lon.ravel(), lat.ravel()]))
    levels_dbi = plan.patterns.gain_dbi(np.array([0]), directions)[0]
    weights = np.cos(np.radians(lat.ravel()))
    wanted_dbi = np.quantile(levels_dbi, 0.05, weights=weights, method="inverted_cdf")
    assert plan.over_area.directivity_95_dbi == pytest.approx(wanted_dbi, abs=0.02)
    assert plan.over_area.directivity_100_dbi == pytest.approx(levels_dbi.min(), abs=0.01)


@pytest.mark.parametrize("link", [{}, {"power_w": 60}])
def test_demand_that_is_near_a_narrow_beam_but_outside_it_is_not_covered(link):
    beams = pd.DataFrame({"lon": [0, 20], "lat": [0, 0], "beam_deg": [0.3, 2]})
    demand = pd.DataFrame({"lon": [0, 2, 20], "lat": [0, 0, 0], "users": [1, 2, 5]})
    plan = plan_area(
        shapely.box(-5, -5, 25, 5), Settings(**QUICK, **link), beams=beams, demand=demand
    )
    assert plan.beams.demand_share.tolist() == pytest.approx([1 / 8, 5 / 8])


def test_the_zoom_finds_a_minimum_between_samples_and_keeps_to_the_region():
    def level(places_deg, _):
        return np.hypot(*(places_deg - (0.37, -0.21)).T)

    for east_deg, least in ((1, 0), (0.25, 0.12)):
        _, found = zoom_to_minima(level, np.zeros((1, 2)), 0.5, shapely.box(-1, -1, east_deg, 1), 9)
        assert found == pytest.approx([least], abs=0.002)
