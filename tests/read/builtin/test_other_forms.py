"""Names as ISO, the World Bank and the post write them."""

import pytest

from planner.common.errors import InputError
from planner.read.area import read_area
from planner.read.builtin import catalogue
from planner.read.builtin.state_codes import list_state_codes

FORMS = {
    "Korea, Republic of": "South Korea",
    "Korea, Rep.": "South Korea",
    "Korea, Dem. People's Rep.": "North Korea",
    "Korea, Dem. Rep.": "North Korea",
    "Congo, Dem. Rep.": "Democratic Republic of the Congo",
    "Congo, Rep.": "Republic of the Congo",
    "Iran (Islamic Republic of)": "Iran",
    "Egypt, Arab Rep.": "Egypt",
    "Venezuela, RB": "Venezuela",
    "Bolivia, Plurinational State of": "Bolivia",
    "Tanzania, United Republic of": "Tanzania",
    "Micronesia, Fed. Sts.": "Federated States of Micronesia",
    "Hong Kong SAR, China": "Hong Kong",
    "China, Republic of": "Taiwan",
    "Virgin Islands, British": "British Virgin Islands",
    "TX, US": "Texas, United States",
    "US-CA": "California, United States",
    "WA, Australia": "Western Australia, Australia",
    "CA": "Canada",
}


def test_other_forms_of_a_name_are_understood():
    found = {text: [each.listing.name for each in catalogue.find(text)] for text in FORMS}
    assert found == {text: [name] for text, name in FORMS.items()}
    assert not [each for each in catalogue.find("State of Georgia") if each.listing.kind != "state"]


def test_every_postal_code_names_its_state():
    for country_id, code, name in list_state_codes():
        (state,) = catalogue.find(f"{name}, {country_id}")
        assert catalogue.find(f"{code}, {country_id[:2]}") == [state]


@pytest.mark.parametrize(
    ("text", "states"),
    [
        ("Alabama+Georgia", ["Georgia, United States"]),
        ("CO+AZ", ["Colorado, United States", "Arizona, United States"]),
        ("Georgia+Armenia", []),
        ("Texas+Mexico", []),
        ("DE+NL", []),
    ],
)
def test_a_country_among_states_gets_a_warning(text, states):
    assert [each.split("'")[1] for each in read_area(text).warnings] == states


def test_a_bare_code_says_how_to_write_it():
    with pytest.raises(InputError, match="TX is the code of 'Texas, United States'"):
        read_area("TX")
