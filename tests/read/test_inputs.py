"""The inputs of two beam sizes and of the payload."""

import numpy as np
import pandas as pd
import pytest

from planner import InputError, Settings
from planner.read.allocation import read_allocation
from planner.read.area import read_area
from planner.read.beams import read_beams
from planner.read.inputs import read_inputs
from planner.read.request import read_request

TWO_SETS = "lon,lat,beam_deg,Beam set\n35,0,1,Wide\n36,1,0.3, NARROW\n"


def test_beam_sets_are_read_in_any_case(save):
    beams = read_beams(save("b.csv", TWO_SETS))
    assert beams.is_narrow.tolist() == [False, True]
    assert not beams.remarks.warnings


def test_a_beam_with_no_set_joins_the_nearest_in_size(save):
    beams = read_beams(save("b.csv", TWO_SETS + "37,1,0.35,\n38,1,,\n"))
    assert beams.is_narrow.tolist() == [False, True, True, False]
    assert "line 4 is narrow, line 5 is wide" in beams.remarks.warnings[0]


def test_an_unknown_set_is_refused(save):
    with pytest.raises(InputError, match=r"line 4: 'medium' .* neither wide nor narrow"):
        read_beams(save("b.csv", TWO_SETS + "37,1,0.5,medium\n"))


def test_an_edit_of_a_plan_holds_both_of_its_antennas(save):
    def describe(beam_deg, diameter_m):
        antenna = {"diameter_m": diameter_m, "feed_diameter_m": 0.04}
        boresight = {"boresight_lon_deg": 38, "boresight_lat_deg": beam_deg}
        return {"beam_deg": beam_deg, "antenna": antenna, **boresight}

    plan = {"format_version": 1, "scenario": {"area": "Kenya"}, **describe(1, 1.1)}
    path = save("plan.json", plan | {"narrow": describe(0.3, 3.5) | {"share": 0.625}})
    held = read_request(str(path), {"beams": "beams.csv"}, ["beams"]).values
    assert (held["diameter"], held["narrow_diameter"], held["narrow_share"]) == (1.1, 3.5, 0.625)
    assert held["narrow_boresight"] == (38, 0.3)


def test_the_bandwidths_of_a_plans_list_are_kept(save):
    text = "lon,lat,eoc_dbi,bandwidth_mhz\n35,0,42,125\n36,1,42,250 MHz\n"
    assert read_beams(save("b.csv", text)).bandwidth_mhz.tolist() == [125, 250]


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        (
            "beam_id,channel,start_mhz,stop_mhz\n1,1,0,31.25\n1,2,31.25,62.5\n7,1,0,31.25\n",
            "channel",
        ),
        ("beam_id,time_slot\n1,1\n1,2\n7,1\n", "time_slot"),
        ("Hopping plan\n\nTime slot;Beam\n1;1\n2;1\n1;7,0\n", "time_slot"),
    ],
)
def test_an_allocation_is_read_however_it_was_saved(save, text, kind):
    found = read_allocation(save("allocation.csv", text))
    assert (found.kind, found.beam_id.tolist()) == (kind, [1, 1, 7])
    assert found.number.tolist() == [1, 2, 1]


def test_a_repeated_row_of_an_allocation_counts_once():
    found = read_allocation(pd.DataFrame({"beam_id": [1, 1, 2], "channel": [3, 3, 1]}))
    assert found.locate(np.array([False, True])) == "allocation, row 3"
    assert "left out row 2" in found.remarks.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("beam_id,channel\n1,1\n2,0\n", "line 3: column 'channel' is 0; give a whole number"),
        ("beam_id,channel\n1,1\n2,\n", "line 3: column 'channel' is empty"),
        ("beam_id,channel\n1,1\n2.5,1\n", "line 3: column 'beam_id' is 2.5"),
        ("beam_id,channel,time_slot\n1,1,1\n", "or beam_id and time_slot"),
        ("beam_id,channel\n", "is not an allocation"),
        ("POINT (1 2)", "is a map"),
    ],
)
def test_a_bad_allocation_is_refused(save, text, message):
    with pytest.raises(InputError, match=message) as caught:
        read_allocation(save("allocation.csv", text))
    assert caught.value.setting == "allocation"


def test_a_narrow_area_is_a_name_or_a_file(save):
    kenya = read_area("Kenya")
    named = read_inputs(kenya, Settings(), narrow_area="uganda")
    assert named.source == {"narrow_area": "Uganda"}
    path = save("city.wkt", "POLYGON ((36 -2, 37 -2, 37 -1, 36 -1, 36 -2))")
    drawn = read_inputs(kenya, Settings(), narrow_area=path)
    assert drawn.narrow_area.geometry.area == pytest.approx(1)
    assert drawn.source == {"narrow_area": str(path)}


def test_a_narrow_areas_error_gives_no_advice_that_only_the_area_can_take(save):
    with pytest.raises(InputError, match="a file of polygons") as caught:
        read_inputs(read_area("Kenya"), Settings(), narrow_area=save("p.wkt", "POINT (36 -1)"))
    assert caught.value.setting == "narrow_area"
    assert "buffer_km" not in str(caught.value)


def test_a_sizings_limit_on_the_beams_is_left_out_of_a_plan(save):
    path = str(save("s.toml", 'area = "Kenya"\nmax_beams = 9\n'))
    assert "max_beams" not in read_request(path, {}, ["max_beams"]).values
    assert read_request(path, {"narrow_beam_deg": 0.3}, ["max_beams"]).values["max_beams"] == 9
    assert read_request(path, {}, ["max_beams", "max_diameter"]).values["max_beams"] == 9


def test_stored_wavelengths_get_a_warning_at_another_frequency(save):
    path = str(save("s.toml", 'area = "Kenya"\nfreq_ghz = 20\ndiameter = "100wl"\n'))
    readable = ["freq_ghz", "diameter"]
    (warning,) = read_request(path, {"freq_ghz": "30 GHz"}, readable).remarks.warnings
    assert "`diameter=1.49896`" in warning
    assert not read_request(path, {"freq_ghz": "20"}, readable).remarks.warnings


def test_a_doubt_about_a_scenarios_encoding_is_a_warning(save):
    path = str(save("s.toml", 'area = "Łódź.csv"\n', "cp1250"))
    (warning,) = read_request(path, {}, []).remarks.warnings
    assert warning.endswith("save the file as UTF-8.")


def test_a_scenario_names_the_population_as_a_flag_does(save):
    path = str(save("s.toml", 'area = "Kenya"\ndemand = " Populatión"\n'))
    assert read_request(path, {}, ["demand"]).values["demand"] == " Populatión"
