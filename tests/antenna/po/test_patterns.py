import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad

from planner.antenna.po import patterns as patterns_module
from planner.antenna.po import solve_beams
from planner.antenna.po.interpolation import MARGIN, OVERSAMPLING, interpolate
from planner.antenna.po.radiation import far_field, surface_for
from planner.common.directions import Frame, direction, rims, to_az_el_deg
from planner.common.errors import InputError
from planner.common.progress import announcing_as, reporting_to


def unit(vectors):
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def ludwig(directions, x, y, z):
    """The textbook form: θ̂ cos φ − φ̂ sin φ, and θ̂ sin φ + φ̂ cos φ."""
    theta = np.arccos(np.clip(directions @ z, -1, 1))[:, None]
    phi = np.arctan2(directions @ y, directions @ x)[:, None]
    theta_hat = np.cos(theta) * (np.cos(phi) * x + np.sin(phi) * y) - np.sin(theta) * z
    phi_hat = np.cos(phi) * y - np.sin(phi) * x
    return (
        theta_hat * np.cos(phi) - phi_hat * np.sin(phi),
        theta_hat * np.sin(phi) + phi_hat * np.cos(phi),
    )


def plain_sum(antenna, patterns, beam, side_deg, directions, rings=70):
    """|co| and |cross| in double precision on a polar grid, sharing no code with the solver."""
    dish, feeds = antenna.aperture, patterns.feeds
    nodes, weights = np.polynomial.legendre.leggauss(rings)
    radius = (nodes + 1) * dish.diameter_wl / 4
    spot = np.outer(radius, np.exp(2j * np.pi * np.arange(3 * rings) / (3 * rings))).ravel()
    areas = np.repeat(radius * weights * dish.diameter_wl * np.pi / (6 * rings), 3 * rings)
    x, y = spot.real + dish.clearance_wl + dish.diameter_wl / 2, spot.imag
    points = np.c_[x, y, (x**2 + y**2) / (4 * dish.focal_length_wl)]
    normals = np.c_[-points[:, :2] / (2 * dish.focal_length_wl), np.ones_like(x)]

    def horn(theta):
        return np.exp(-0.3467 * (np.degrees(theta) * feeds.diameter_wl[beam] / 35) ** 2)

    gain = 2 / quad(lambda t: horn(t) ** 2 * np.sin(t), 0, np.pi, points=[0.05, 0.2, 1])[0]
    apart, axis, along = (
        points - feeds.position_wl[beam],
        feeds.axis[beam],
        feeds.polarisation[beam],
    )
    rays, distance = unit(apart), np.linalg.norm(apart, axis=1)
    wave = np.sqrt(gain) * horn(np.arccos(rays @ axis)) * np.exp(-2j * np.pi * distance) / distance
    magnetic = np.cross(rays, ludwig(rays, along, np.cross(axis, along), axis)[0])
    cos, sin = np.cos(np.radians(side_deg)), np.sin(np.radians(side_deg))
    to_frame = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
    sources = np.cross(normals, magnetic) @ to_frame * (wave * areas)[:, None]
    local = patterns.frame.to_local(directions)
    sums = np.exp(2j * np.pi * local @ (points @ to_frame).T) @ sources
    return [abs(np.sum(sums * vector, axis=1)) for vector in ludwig(local, *np.eye(3))]


def scattered(centre, radius_deg, count):
    points_deg = np.random.default_rng(0).uniform(-radius_deg, radius_deg, (count, 2))
    return Frame(centre).from_equidistant(points_deg)


def field(dbi):
    return 10 ** (np.asarray(dbi) / 20)


@pytest.mark.parametrize(
    "chosen",
    [
        {"beam_deg": 0.7},
        {"beam_deg": 1.5, "f_over_d": 0.6, "clearance": 0},
        {"beam_deg": 1.0, "f_over_d": 2, "clearance": "150wl", "taper_db": 30},
        {"beam_deg": 12},  # so small a dish that nothing is tabulated
    ],
)
def test_the_fast_path_agrees_with_a_plain_summation(antenna_of, solve, chosen):
    antenna, sides_deg = antenna_of(**chosen), [35, 180, 35]
    patterns = solve(antenna, [(5, -1), (0, -4), (1, 1)], sides_deg, boresight_deg=(2, -1))
    directions = np.vstack([patterns.centres, scattered(patterns.frame.centre, 4, 50)])
    for beam, dbi in zip([2, 1, 0], patterns.gain_dbi([2, 1, 0], directions), strict=True):
        exact = plain_sum(antenna, patterns, beam, sides_deg[beam], directions, rings=45)[0]
        np.testing.assert_allclose(field(dbi), exact, atol=2e-4 * exact.max())


@pytest.mark.parametrize("beam_deg", [0.7, 0.01])
def test_single_precision_is_enough_even_for_thousands_of_wavelengths(antenna_of, solve, beam_deg):
    antenna = antenna_of(beam_deg=beam_deg)
    patterns = solve(antenna, [(6 * beam_deg, 3 * beam_deg)], 90)
    directions = np.vstack([patterns.centres, scattered(patterns.centres[0], 6 * beam_deg, 50)])
    exact = np.array(plain_sum(antenna, patterns, 0, 90, directions, rings=40))
    found = field(patterns.components_dbi(0, directions))
    np.testing.assert_allclose(found, exact, atol=3e-6 * exact.max())  # -110 dB


@pytest.mark.parametrize("count", [20, 3000], ids=["summed", "tabulated later"])
def test_directions_outside_the_reach_get_their_true_values(antenna_of, solve, count):
    antenna = antenna_of(beam_deg=0.5)
    patterns = solve(antenna, [(0, 0)])
    directions = scattered(patterns.frame.centre, 12, count)
    found = field(patterns.gain_dbi([0], directions))[0, :20]
    exact = plain_sum(antenna, patterns, 0, 0, directions[:20])[0]
    np.testing.assert_allclose(found, exact, atol=1e-3 * exact.max())


def test_directions_behind_the_rim_are_not_mistaken_for_their_images(antenna_of, solve):
    antenna = antenna_of(beam_deg=4)
    patterns = solve(antenna, [(0, 0)])
    image = direction(np.array([180 - 2 * np.degrees(np.arctan(1 / 2.8))]), 0.0)
    exact = plain_sum(antenna, patterns, 0, 0, image)[0]
    np.testing.assert_allclose(field(patterns.gain_dbi([0], image))[0], exact, rtol=1e-3)


@pytest.mark.parametrize(
    ("chosen", "widest_deg"),
    [
        ({"beam_deg": 0.7}, 0.5),
        ({"beam_deg": 0.7}, 17),
        ({"beam_deg": 0.2}, 8),
        ({"beam_deg": 1, "taper_db": 60}, 1),
        ({"beam_deg": 2, "f_over_d": 0.3, "clearance": 0}, 10),
        ({"beam_deg": 15}, 40),
    ],
)
def test_the_quadrature_has_converged(antenna_of, solve, chosen, widest_deg):
    patterns = solve(antenna_of(**chosen), [(1, 2)])
    reflector, feeds = patterns.reflector(0), patterns.feeds
    directions = np.vstack([patterns.centres, rims(patterns.centres[0], widest_deg, 16)])
    coarse, used, fine = (
        far_field(reflector, feeds, directions, surface_for(reflector, feeds, directions, scale))
        for scale in (0.3, 1, 2)
    )
    assert abs(used - fine).max() < 1e-5 * abs(fine).max() < abs(coarse - fine).max()


def test_interpolation_holds_to_the_edge_of_the_band():
    turns = np.linspace(-0.5, 0.5, 21) / OVERSAMPLING
    waves = np.stack(np.meshgrid(turns, turns)).reshape(2, -1)
    nodes = np.exp(2j * np.pi * np.moveaxis(np.mgrid[:23, :30], 0, -1) @ waves).astype("F")
    places = np.random.default_rng(0).uniform(MARGIN - 1, [23 - MARGIN, 30 - MARGIN], (400, 2))
    inside = np.flatnonzero(np.hypot(*waves) <= turns[-1])
    error = interpolate(nodes, inside, places) - np.exp(2j * np.pi * places @ waves[:, inside])
    assert abs(error).max() < 1.5e-3


@settings(max_examples=8)
@given(st.floats(-8, 8), st.floats(-8, 8), st.floats(-360, 360))
def test_a_pattern_turns_with_its_boresight_and_offset_side(case_1, solve, az, el, side_deg):
    """Only the polarisation stays east, which moves the co-polar field by a few thousandths."""
    points_deg = np.array([[2, 1], [2.2, 1], [2, 0.7], [2.9, 1], [1.1, 1], [0, 0]])
    cos, sin = np.cos(np.radians(side_deg)), np.sin(np.radians(side_deg))
    plain = Frame(direction(0, 0)).from_equidistant(points_deg)
    turned = Frame(direction(az, el)).from_equidistant(points_deg @ [[cos, sin], [-sin, cos]])
    expected = field(solve(case_1, to_az_el_deg(plain[:1])).gain_dbi([0], plain))
    found = field(solve(case_1, to_az_el_deg(turned[:1]), side_deg, (az, el)).gain_dbi([0], turned))
    np.testing.assert_allclose(found, expected, atol=2e-3 * expected.max())


def test_east_and_west_reflectors_mirror_each_other(case_1, solve):
    patterns = solve(case_1, [(3, 1), (-3, 1), (3, 1)], [0, 180, 180])
    directions = scattered(patterns.centres[0], 1, 100)
    east, _, other_side = field(patterns.gain_dbi([0, 1, 2], directions))
    west = field(patterns.gain_dbi([1], directions * [-1, 1, 1]))[0]
    np.testing.assert_allclose(west, east, atol=2e-4 * east.max())
    assert abs(other_side - east).max() > 0.02 * east.max()


def test_any_choice_of_beams_and_directions_keeps_its_shape(case_1, solve):
    patterns = solve(case_1, [(0, 0), (1, 0), (2, 0), (3, 0)], [0, 180, 0, 0])
    every = patterns.gain_dbi(np.arange(4), patterns.centres)
    chosen = [3, 1, 0, 3]
    np.testing.assert_allclose(
        patterns.gain_dbi(chosen, patterns.centres), every[chosen], atol=1e-3
    )
    assert patterns.gain_dbi([], patterns.centres).shape == (0, 4)
    assert patterns.gain_dbi([1], np.empty((0, 3))).shape == (1, 0)


def test_full_memory_costs_time_but_not_accuracy(case_1, solve, monkeypatch):
    directions = scattered(direction(0, 0), 15, 6000)
    expected = field(solve(case_1, [(0, 0)]).gain_dbi([0], directions))
    monkeypatch.setattr(patterns_module, "TABLE_BYTES", 80_000)
    patterns, labels = solve(case_1, [(0, 0)]), []
    with reporting_to(lambda label, *_: labels.append(label)):
        found = field(patterns.gain_dbi([0], directions))
    assert not labels  # nothing more was tabulated
    np.testing.assert_allclose(found, expected, atol=2e-4 * expected.max())


def test_progress_is_reported(case_1, solve):
    labels = set()
    with reporting_to(lambda label, *_: labels.add(label)):
        solve(case_1, [(0, 0)])
    assert labels == {"Placing the feeds", "Radiating the beams"}


def test_a_listener_can_stop_the_reading_of_solved_patterns(case_1, solve):
    patterns, heard = solve(case_1, [(0, 0)]), []

    def stop_the_second_time(label, *_):
        heard.append(label)
        if len(heard) == 2:
            raise InterruptedError

    listening = reporting_to(stop_the_second_time)
    with listening, announcing_as("Checking"), pytest.raises(InterruptedError):
        patterns.gain_dbi([0], patterns.centres)
    assert heard == ["Checking", "Checking"]


def test_too_large_a_plan_is_refused_before_any_work(antenna_of, solve):
    corners_deg = np.random.default_rng(0).uniform(-4, 4, (5000, 2))
    with pytest.raises(InputError, match=r"5,000 beams.* GB .*`beam_deg`"):
        solve(antenna_of(beam_deg=0.1), corners_deg)


def test_too_wide_an_angle_for_a_huge_dish_is_refused(antenna_of, solve):
    patterns = solve(antenna_of(beam_deg=0.01), [(0, 0)])
    with pytest.raises(InputError, match=r"surface points.*`pattern='gaussian'`"):
        patterns.gain_dbi([0], direction(np.array([15.0]), 0.0))


def test_an_aperture_without_an_offset_side_is_refused(case_1):
    centres = direction(np.zeros(1), 0.0)
    with pytest.raises(InputError, match="2 offset directions"):
        solve_beams(
            case_1,
            boresight=centres[0],
            centres=centres,
            beam_deg=np.ones(1),
            aperture=np.array([3]),
            offset_direction_deg=[0, 180],
            reach=centres,
        )
