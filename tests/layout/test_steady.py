"""Of equally few beams, those that hold most demand despite the pointing error are taken."""

import pandas as pd
import pytest

from planner import InputError, Settings, plan_area
from planner.placing import from_search
from tests import oracle


@pytest.mark.filterwarnings("ignore::planner.PlanWarning")
def test_one_beam_holds_the_city_well_inside_its_rim_and_lets_the_village_go():
    towns = pd.DataFrame({"lon": [36.8, 38.3, 40.0], "lat": [0, 0, 2], "people": [60, 5, 35]})
    given = {"sat_lon_deg": 38, "beam_deg": 0.3, "coverage": 0.5, "coverage_of": "demand"}
    beams = plan_area("Kenya", Settings(**given, po_check=False), demand=towns).beams
    (centre,) = oracle.centres_of(beams)
    assert oracle.apart_deg(centre, oracle.toward(36.8, 0, 38)) <= 0.15 - 0.05


def test_just_too_many_beams_are_refused_before_the_search(monkeypatch):
    monkeypatch.delattr(from_search, "tile")
    with pytest.raises(InputError, match=r"needs about 20,\d\d\d beams"):
        plan_area("Brazil", Settings(sat_lon_deg=-60, beam_deg=0.0408))
