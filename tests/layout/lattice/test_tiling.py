"""What holds for the beams of any area, checked with vectors of the tests' own."""

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from planner import Settings, plan_area
from planner.layout.proof import prove
from tests import oracle, shapes


def planned(ground, **given):
    return plan_area(ground, Settings(**{"sat_lon_deg": 0} | given))


def worst_reach_deg(plan, ground, margin_deg):
    """The farthest that a point of the visible ground, mispointed, lies from every centre."""
    points = oracle.points_of(ground, 600)
    points = points[plan.satellite.elevation_deg(points) >= 5]
    seen = oracle.toward(*points.T, plan.settings.sat_lon_deg)
    strayed = oracle.ring(seen, margin_deg, 12).reshape(-1, 3)
    nearest = (strayed @ oracle.centres_of(plan.beams).T).max(axis=1)
    return np.degrees(np.arccos(nearest.min()))


@pytest.mark.parametrize("kind", shapes.KINDS)
@settings(max_examples=3)
@given(st.data(), st.floats(0.6, 1.6), st.sampled_from([0.05, 0.0, 0.15]))
def test_there_is_no_gap_no_spare_beam_and_no_more_than_without_a_search(
    kind, data, beam_deg, margin_deg
):
    ground = data.draw(shapes.areas(kind))
    best, centred = (
        planned(ground, beam_deg=beam_deg, pointing_error_deg=margin_deg, search=search)
        for search in ("best", "none")
    )
    assert len(best.beams) <= len(centred.beams)
    for plan in (best, centred):
        assert worst_reach_deg(plan, ground, margin_deg) <= beam_deg / 2 + 2e-6
        assert plan.gaps.is_empty
        assert plan.beams.area_share.sum() == pytest.approx(1)
    centres, radii_deg = best.layout.centres, best.layout.radius_deg
    for beam in np.argsort(best.beams.area_share)[: min(4, len(centres) - 1)]:
        without = prove(best.scene.target, np.delete(centres, beam, axis=0), radii_deg[1:])
        assert not without.gaps.is_empty


@settings(max_examples=8)
@given(shapes.areas(shapes.plain), st.sampled_from([1, 3, 4]), st.sampled_from([3, 4, 7]))
def test_equal_apertures_and_cells_keep_the_reuse_distance(ground, apertures, reuse):
    beams = planned(ground, beam_deg=0.5, apertures=apertures, reuse=reuse, search="none").beams
    centres = oracle.centres_of(beams)
    apart_deg = oracle.apart_deg(centres[:, None], centres) + np.diag(np.full(len(beams), np.inf))
    for column, count in (("aperture", apertures), ("frequency_cell", reuse)):
        groups = beams[column].to_numpy()
        assert set(groups) == set(range(1, count + 1))
        closest_deg = apart_deg[groups[:, None] == groups].min()
        assert closest_deg == pytest.approx(np.sqrt(count) * 0.866 * 0.5, rel=2e-3)


def test_without_a_search_one_beam_is_centred_and_the_rows_run_east_to_west():
    beams = planned(shapely.box(-12, -9, 12, 9), search="none").beams
    middle = beams[beams.el_deg.abs() < 1e-5]
    assert middle.az_deg.to_list() == pytest.approx(0.866 * np.arange(-2, 3), abs=1e-5)


def test_beams_are_numbered_from_north_to_south_and_west_to_east():
    beams = planned(shapely.box(-12, -9, 12, 9), search="none").beams
    in_order = beams.assign(row=-beams.el_deg.round(1)).sort_values(["row", "az_deg"])
    assert in_order.beam_id.to_list() == list(range(1, len(beams) + 1))


def test_a_mirrored_area_needs_as_many_beams():
    ground = shapes.plain(np.random.default_rng(3))
    mirrored = shapely.transform(ground, lambda points: points * (-1, 1))
    assert len(planned(ground).beams) == len(planned(mirrored).beams)


def test_an_area_across_180_is_planned_as_it_is_anywhere_else():
    across = shapely.box(172, -20, 180, -8) | shapely.box(-180, -20, -170, -8)
    there, here = planned(across, sat_lon_deg=180), planned(shapely.box(-8, -20, 10, -8))
    assert len(there.beams) == len(here.beams)
    assert there.scene.target.area_sq_deg == pytest.approx(here.scene.target.area_sq_deg, rel=1e-4)


def test_a_speck_gets_one_beam_on_it_and_no_interference():
    (beam,) = planned(shapely.Point(30, 40).buffer(0.05)).beams.itertuples()
    assert (beam.lon_deg, beam.lat_deg) == pytest.approx((30, 40), abs=0.01)
    assert np.isnan(beam.ci_db)


def test_a_very_fine_outline_is_thinned_and_still_covered():
    turn = np.linspace(0, 2 * np.pi, 40_000, endpoint=False)
    reach_deg = 8 + np.random.default_rng(1).uniform(0, 0.002, len(turn))
    ground = shapely.Polygon(reach_deg[:, None] * np.c_[np.cos(turn), np.sin(turn)])
    plan = planned(ground, pointing_error_deg=0)
    assert "thinned" in plan.notes[-1]
    assert worst_reach_deg(plan, ground, 0) <= 0.5 + 2e-6


@pytest.mark.parametrize(
    ("name", "slot_deg", "beam_deg", "fewest_known"),
    [("South America", -60, 1.0, 82), ("CONUS", -101, 0.7, 57), ("Indonesia", 118, 0.5, 98)],
)
def test_the_search_beats_a_brute_force_search(name, slot_deg, beam_deg, fewest_known):
    """A separate program tried 34,560 placements, and needed one beam more for each."""
    assert len(planned(name, sat_lon_deg=slot_deg, beam_deg=beam_deg).beams) <= fewest_known
