"""The five cases of Rao (1999), as its equations give them, through the commands.

docs/model.md sets these values beside the printed ones. Each holds to its last digit.
"""

import json

import pytest

CASE_1 = "--diameter 106.9wl --f-over-d 1.324 --clearance 50.31wl --beam-deg 0.545"
CASES = {
    f"antenna {CASE_1}": {
        "half_angle_deg": "18.97",
        "offset_deg": "39.12",
        "feed_diameter_wl": "2.685",
        "taper_db": "6.38",
        "feed_exponent": "53.4",
        "efficiency": "0.741",
        "beamwidth_deg": "0.5921",
        "crossover_db": "2.54",
        "peak_dbi": "49.22",
        "eoc_dbi": "46.68",
        "ci_db": "11.86",
    },
    f"antenna {CASE_1} --scan-deg 1.666": {
        "scan_beamwidths": "2.81",
        "scan_loss_db": "0.379",
        "beamwidth_deg": "0.6185",
        "crossover_db": "2.33",
        "peak_dbi": "48.84",
        "eoc_dbi": "46.51",
        "ci_db": "10.6",
    },
    "antenna --diameter 79.32wl --f-over-d 1.667 --clearance 39.66wl --beam-deg 1.07 "
    "--taper-db 13": {
        "feed_exponent": "159",
        "efficiency": "0.802",
        "beamwidth_deg": "0.8616",
        "crossover_db": "4.63",
        "peak_dbi": "46.97",
        "eoc_dbi": "42.35",
        "ci_db": "23.2",
    },
    "shaped --diameter 28.45wl --f-over-d 0.824 --clearance 3.18wl --taper-db 14 "
    "--area-sq-deg 23.7 --scan-loss-db 0.45": {"beamwidth_deg": "2.429", "eoc_dbi": "27.68"},
    "shaped --diameter 29wl --f-over-d 0.625 --clearance 0 --taper-db 13 "
    "--area-sq-deg 79.7 --scan-loss-db 1.57": {
        "efficiency": "0.789",
        "beamwidth_deg": "2.357",
        "eoc_dbi": "21.22",
    },
}


@pytest.mark.parametrize("command", CASES, ids=[f"case {n}" for n in range(1, 6)])
def test_a_case_gives_its_figures(beamplan, command):
    found = json.loads(beamplan(command, "--json").stdout)
    for name, text in CASES[command].items():
        last_digit = 10.0 ** -len(text.partition(".")[2])
        assert found[name] == pytest.approx(float(text), abs=0.6 * last_digit), name


def test_the_hand_calculation_shows_each_step_with_its_unit_and_equation(beamplan):
    lines = [" ".join(line.split()) for line in beamplan(f"antenna {CASE_1}").stdout.splitlines()]
    assert "Edge taper T 6.38 dB Eqs 9-12" in lines
    assert "Peak directivity 49.22 dBi Eq. 17" in lines


def test_the_shaped_beam_stands_beside_the_gain_area_range(beamplan):
    found = json.loads(beamplan("shaped --area-sq-deg 20 --json").stdout)
    assert found["gain_area_low_dbi"] == pytest.approx(28.13, abs=0.005)  # 13,000 / 20
    assert found["gain_area_high_dbi"] == pytest.approx(30)  # 20,000 / 20
