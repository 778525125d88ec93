import numpy as np
import pytest
import shapely

from planner.earth.state_borders import state_borders
from planner.earth.towns import towns


def test_towns_have_their_names_and_places():
    found = towns()[towns().lie_in(shapely.box(-118, 14, -86, 31))]
    assert (found.names[0], found.country_codes[0]) == ("Mexico City", "MX")
    assert found.lon_lat_deg[0] == pytest.approx((-99.13, 19.43), abs=0.02)
    assert (np.diff(towns().people) <= 0).all()
    assert "NA" in towns().country_codes  # Namibia is no missing value


def test_a_lone_small_town_is_more_prominent_than_a_large_suburb():
    prominence_km = dict(zip(towns().names[::-1], towns().prominence_km[::-1], strict=True))
    assert prominence_km["Coober Pedy"] > prominence_km["Bekasi"]


def test_states_have_borders_and_coasts_are_none():
    def count_near(lon_deg, lat_deg):
        return shapely.dwithin(state_borders(), shapely.Point(lon_deg, lat_deg), 0.1).sum()

    assert count_near(129, -20) == 1  # Western Australia ends at 129°E
    assert count_near(115.7, -32) == 0
