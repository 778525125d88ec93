import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from planner.antenna import equations as eq
from planner.antenna.design import design_antenna
from planner.antenna.settings import AntennaSettings


def designed(**settings):
    return design_antenna(AntennaSettings(**settings))


@given(
    beam_deg=st.floats(0.1, 4),
    apertures=st.sampled_from([1, 3, 4]),
    optics=st.sampled_from(["reflector", "lens"]),
    horn=st.sampled_from(["potter", "te11"]),
    f_over_d=st.floats(0.6, 2),
)
def test_the_default_diameter_gives_a_4_db_crossover_from_feeds_that_fit(**settings):
    antenna = designed(**settings)
    assert antenna.beams().crossover_db == pytest.approx(4, abs=1e-6)
    assert antenna.feed_diameter_wl == pytest.approx(antenna.touching_feed_wl)


def test_one_aperture_pays_the_papers_2_to_3_db():
    one, four = (designed(apertures=n, diameter="65wl").beams() for n in (1, 4))
    assert 2 < four.peak_dbi - one.peak_dbi < 3.5


def test_apertures_size_the_feed_and_cells_place_the_interferers():
    four, seven, three = designed(), designed(reuse=7), designed(apertures=3, reuse=4)
    assert seven.feed_diameter_wl == four.feed_diameter_wl
    assert seven.ring_ci_db(0.9) > three.ring_ci_db(0.9) == four.ring_ci_db(0.9)


def test_a_lens_follows_its_own_equations():
    lens = designed(optics="lens", diameter="100wl", f_over_d=1, beam_deg=0.7)
    assert lens.aperture.half_angle_deg == pytest.approx(26.565, abs=1e-3)
    assert lens.feed_diameter_wl == pytest.approx(100 * np.tan(np.radians(2 * 0.866 * 0.7)))
    beam = lens.beams(2.0)
    assert beam.scan_loss_db == pytest.approx(0.07 * beam.scan_beamwidths)


def test_a_te11_horn_tapers_more_than_a_potter_horn_of_its_size():
    potter, te11 = (
        designed(horn=horn, diameter="80wl", feed_diameter="3wl").beams().taper_db
        for horn in ("potter", "te11")
    )
    assert te11 / potter == pytest.approx((35 / 31) ** 2)


def test_a_given_taper_is_the_taper():
    assert designed(taper_db=9.5).beams().taper_db == pytest.approx(9.5)


def test_a_dish_deeper_than_its_focus_fills_more_than_a_right_angle():
    half_deg, offset_deg = eq.reflector_angles_deg(100, 40, 0)
    assert half_deg == offset_deg == pytest.approx(np.degrees(np.arctan(100 / 80)))


@pytest.mark.parametrize("length", [1.651, "1.651 m", "65in", "165.1cm", "110.1429wl"])
def test_a_length_reads_in_any_unit(length):
    assert designed(diameter=length).aperture.diameter_wl == pytest.approx(110.1429, abs=1e-3)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--scan-deg 6.5", "beyond the model's range of 7"),
        ("--f-over-d 0.5", "F/D is 0.5, outside"),
        ("--f-over-d 2.1", "F/D is 2.1, outside"),
        ("--diameter 70wl --feed-diameter 5wl", "feeds would overlap"),
        ("--reuse 7", "ignores sidelobes"),
    ],
)
def test_the_model_says_where_it_is_not_to_be_trusted(beamplan, flags, words):
    assert json.loads(beamplan("antenna --apertures 3 --json").stdout)["warnings"] == []
    assert words in beamplan(f"antenna --apertures 3 {flags}").stderr


def test_a_shaped_beam_takes_its_size_and_scan_from_a_real_area(beamplan):
    real = json.loads(beamplan("shaped Brazil --sat-lon 60W --diameter 30wl --json").stdout)
    flags = f"--area-sq-deg {real['area_sq_deg']} --scan-deg {real['scan_deg']}"
    typed = json.loads(beamplan(f"shaped {flags} --diameter 30wl --json").stdout)
    # 8.5 million km² nearly under the satellite, where a degree is 625 km.
    assert real["area_sq_deg"] == pytest.approx(8.5e6 / 625**2, rel=0.05)
    assert real["scan_loss_db"] > 0
    assert real["eoc_dbi"] == pytest.approx(typed["eoc_dbi"])
