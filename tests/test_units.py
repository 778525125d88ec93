"""Values that are typed with their units."""

import pytest

from planner import InputError, Settings, read_area
from planner.common import checks


@pytest.mark.parametrize(
    ("name", "typed", "expected"),
    [
        ("beam_deg", "0.5°", 0.5),
        ("beam_deg", "0,5 deg", 0.5),
        ("pointing_error_deg", "3 arcmin", 0.05),
        ("coverage", "95%", 0.95),
        ("roll_off", "20 %", 0.2),
        ("availability_pct", "99.7%", 99.7),
        ("power_w", "20 dBW", 100),
        ("power_w", "50dBm", 100),
        ("power_w", "0.06 kW", 60),
        ("power_w", "1e2W", 100),
        ("freq_ghz", "11700 MHz", 11.7),
        ("bandwidth_mhz", "2.5 GHz", 2500),
        ("demand_gbps", "800 Mbit/s", 0.8),
        ("terminal_m", "74 cm", 0.74),
        ("terminal_gt_db", "−3 dB/K", -3),
        ("min_eoc_dbi", "43 dBi", 43),
        ("sat_lon_deg", "60 deg West", -60),
    ],
)
def test_a_value_is_converted_to_the_settings_unit(name, typed, expected):
    assert getattr(Settings(**{name: typed}), name) == expected


@pytest.mark.parametrize(
    ("name", "typed", "message"),
    [
        ("beam_deg", "300 km", "km is not a unit of that setting; give it in °"),
        ("power_w", "20 dB", "give it in W, kW, dBW or dBm"),
        ("power_w", "5 MW", "MW is not a unit"),
        ("power_w", "60 dBW", r"which is 1e\+06 W; give a number from"),
        ("power_w", "1,500", "give a number from"),
        ("demand_gbps", "2 GB/s", "GB/s is not a unit"),
        ("f_over_d", "1.2 m", "give a number with no unit"),
        ("coverage", "95", "or write 95%"),
        ("coverage", True, "give a number from"),
    ],
)
def test_a_unit_that_does_not_fit_is_refused(name, typed, message):
    with pytest.raises(InputError, match=message) as caught:
        Settings(**{name: typed})
    assert caught.value.setting == name


def test_an_eirp_may_be_in_watts():
    assert checks.number("terminal_eirp_dbw", "10 kW", 0, 100) == 40


def test_a_buffer_may_be_in_nautical_miles():
    assert read_area("Malta", buffer_km="200 NM").source["buffer_km"] == 370.4
