import numpy as np
import pytest

from planner.antenna.po.feeds import feeds_on_cap
from planner.antenna.po.radiation import far_field
from planner.antenna.po.reflector import AXIS, Reflector, from_uv
from planner.common.directions import rims

NAMES = ["H", "V", "RHCP", "LHCP"]


@pytest.fixture(scope="module")
def antenna(antenna_of):
    return antenna_of(beam_deg=0.545, diameter="106.9wl", f_over_d=1.4)


@pytest.mark.parametrize(("hand", "northward"), [("RHCP", 1), ("LHCP", -1)])
def test_a_focused_circular_feed_squints_as_adatia_and_rudge_found(antenna, hand, northward):
    """By asin(λ sin θ2 / 4πF). Looking along the beam, with the reflector above its feed, an RHCP
    beam moves to the left. With the reflector to the east and the Earth ahead, left is north.
    """
    reflector = Reflector(antenna.aperture, 0.0)
    feed = feeds_on_cap(
        reflector, AXIS[None], np.array([antenna.feed_diameter_wl]), np.array([hand]), "potter"
    )
    north_deg = np.linspace(-0.05, 0.05, 21)
    directions = from_uv(np.radians(north_deg)[:, None] * [0, 1])
    curve, slope, _ = np.polyfit(
        north_deg, np.log(abs(far_field(reflector, feed, directions)[0, :, 0])), 2
    )
    assert -slope / (2 * curve) == pytest.approx(northward * 0.0189, abs=2e-4)


def test_every_polarisation_peaks_on_its_centre(antenna, solve):
    patterns = solve(antenna, [(1, 2)] * 4, [0, 90, 180, 35], polarisations=NAMES)
    close = rims(patterns.centres[0], 0.004, 12)
    for beam in range(4):
        levels_dbi = patterns.components_dbi(beam, np.vstack([patterns.centres[0], close]))[0]
        assert levels_dbi.argmax() == 0
        assert patterns.peak_dbi[beam] == pytest.approx(levels_dbi[0], abs=0.002)


@pytest.mark.parametrize("polarisations", [None, NAMES])
def test_the_tables_hold_both_components(antenna, solve, polarisations):
    patterns = solve(antenna, [(1, 2), (0, 2), (1, 1), (2, 2)], 30, polarisations=polarisations)
    directions = rims(patterns.centres, 0.3, 9).reshape(-1, 3)
    found = [part([3, 2, 1, 0], directions) for part in (patterns.gain_dbi, patterns.cross_dbi)]
    summed = np.stack([patterns.components_dbi(beam, directions) for beam in (3, 2, 1, 0)], axis=1)
    np.testing.assert_allclose(10 ** (np.array(found) / 20), 10 ** (summed / 20), atol=0.06)


def test_an_offset_reflector_depolarises_linear_beams_but_not_circular_ones(antenna, solve):
    patterns = solve(antenna, [(0, 0)] * 4, polarisations=NAMES)
    rim = rims(patterns.centres[0], 0.4, 36)
    cross_db = patterns.cross_dbi(np.arange(4), rim).max(axis=1) - patterns.peak_dbi
    assert cross_db[0] == pytest.approx(cross_db[1], abs=0.05)
    assert -32 < cross_db[0] < -26
    assert cross_db[2:].max() < -55
