"""The parts of the shaping, each against something that is worked out another way."""

import numpy as np
import pytest
import shapely

from planner.antenna.design import design_antenna
from planner.antenna.po import ring_study
from planner.antenna.po.reflector import AXIS, Reflector, from_uv
from planner.antenna.settings import AntennaSettings
from planner.antenna.shaping import SampledArea, ShapedPattern, focal_feed
from planner.antenna.shaping.loss import LevelLoss, bending_loss
from planner.antenna.shaping.model import QuickModel
from planner.antenna.shaping.surface import Bumps
from planner.common.directions import rims

ANTENNA = design_antenna(AntennaSettings(beam_deg=1.5, diameter="50wl", f_over_d=0.9, taper_db=12))
PARABOLOID = Reflector(ANTENNA.aperture, 0.0)
FEED, BUMPS = focal_feed(ANTENNA, PARABOLOID), Bumps(PARABOLOID, 10)
X_WL, Y_WL = np.meshgrid(BUMPS.centres_wl, BUMPS.centres_wl, indexing="ij")
RANDOM = np.random.default_rng(0)
BUMPY_WL = (X_WL**2 - Y_WL**2) / 900 + RANDOM.normal(0, 0.08, X_WL.shape)
BUMPY_WL -= np.sum(BUMPS.at_middle * BUMPY_WL)  # the origin of phase follows the middle
STATIONS = from_uv(RANDOM.uniform(-0.07, 0.07, (150, 2)))


def solve(heights_wl):
    return ShapedPattern(BUMPS.reflector(heights_wl), FEED)


def test_a_surface_with_no_shaping_gives_the_pencil_beam():
    pencil, pattern = ring_study(ANTENNA), solve(0 * X_WL)
    rim = rims(AXIS, ANTENNA.beam_deg / 2, 360)
    assert pattern.level_dbi(AXIS[None])[0] == pytest.approx(pencil.peak_dbi, abs=0.02)
    assert pattern.level_dbi(rim).min() == pytest.approx(pencil.eoc_dbi, abs=0.02)
    assert pattern.reflector.departure_range_wl == pytest.approx((0, 0), abs=1e-5)


def test_a_paraboloid_is_bent_most_at_its_edge_nearest_the_vertex():
    focal_wl, near_wl = ANTENNA.aperture.focal_length_wl, ANTENNA.aperture.clearance_wl
    across_wl = np.hypot(2 * focal_wl, near_wl)  # along the normal, from the surface to the axis
    assert solve(0 * X_WL).reflector.least_radius_wl == pytest.approx(across_wl, rel=2e-3)


def test_tabulated_fields_are_those_of_the_plain_sum():
    pattern, directions = solve(BUMPY_WL), from_uv(RANDOM.uniform(-0.1, 0.1, (1500, 2)))
    summed = pattern.summed(directions)
    for part in (0, 1):
        assert abs(pattern.field(directions, part) - summed[part]).max() < 2e-3 * abs(summed).max()


def test_the_quick_model_follows_full_physical_optics_to_a_nearby_surface():
    model, moved_wl = QuickModel(BUMPS, BUMPY_WL, FEED, STATIONS), 1.1 * BUMPY_WL
    before, after = (solve(each).summed(STATIONS)[0] for each in (BUMPY_WL, moved_wl))
    assert abs(model.radiate(BUMPY_WL)[0] - before).max() < 0.01 * abs(before).max()
    model.match(before)
    assert abs(model.radiate(moved_wl)[0] - after).max() < 0.02 * abs(after - before).max()


@pytest.mark.parametrize("floor_dbi", [-np.inf, 30])
def test_the_gradient_is_that_of_finite_differences(floor_dbi):
    model, level_loss = (
        QuickModel(BUMPS, BUMPY_WL, FEED, STATIONS),
        LevelLoss(100, 0.3, 20, 2, floor_dbi),
    )

    def losses(heights_wl):
        fields, find_gradient = model.radiate(heights_wl)
        level_db, factors = level_loss(fields)
        return (level_db, find_gradient(factors)), bending_loss(BUMPS, 8 * heights_wl)

    step_wl = np.random.default_rng(1).normal(0, 3e-4, X_WL.shape)
    tried = (losses(BUMPY_WL + sign * step_wl) for sign in (0, 1, -1))
    for (_, gradient), (ahead, _), (behind, _), scale in zip(*tried, (1, 8), strict=True):
        assert scale * np.sum(gradient * step_wl) == pytest.approx((ahead - behind) / 2, rel=0.02)


def test_the_least_is_found_between_the_samples_and_never_in_a_hole():
    ring = shapely.Point(0, 0).buffer(3) - shapely.Point(0, 0).buffer(1, quad_segs=200)
    region = SampledArea(ring, width_deg=2.0)

    def distance_deg(place_deg):
        return lambda toward: np.hypot(*(np.degrees(toward[:, :2]) - place_deg).T)

    assert region.find_least(distance_deg((1.61, 0.93))).level_dbi < 0.012  # the step is 0.25°
    assert region.find_least(distance_deg((0.3, 0))).level_dbi == pytest.approx(0.7, abs=1e-3)
