"""Regions that are made of whole countries: geographic ones, and unions such as the EU."""

from dataclasses import dataclass

from planner.common.wording import listed
from planner.earth.natural_earth import countries
from planner.read.base.matching import split_words
from planner.read.builtin import regions


@dataclass(frozen=True)
class Group:
    """The members are named by Natural Earth's columns, by its ids, or by both."""

    aliases: tuple[str, ...] = ()
    filed_under: tuple[str, ...] = ()
    """Continents, subregions of the United Nations, or regions of the World Bank."""
    ids: str = ""
    outliers: tuple[str, ...] = ()
    """The far-off parts of countries that lie in the region."""
    remark: str = ""


def _subregion(name: str, *aliases: str, outliers: tuple[str, ...] = ()) -> Group:
    return Group(aliases, (name,), outliers=outliers)


_ANTILLES = ("Caribbean Netherlands", "Guadeloupe", "Martinique")
_MASCARENE = ("Mayotte", "Réunion")
_ANDAMANS = ("Andaman and Nicobar Islands",)
_MIDDLE_EAST = "ARE BHR CYP EGY IRN IRQ ISR JOR KWT LBN OMN PSX QAT SAU SYR TUR YEM"

GROUPS = {
    "Australia and New Zealand": _subregion(
        "Australia and New Zealand", "ANZ", outliers=("Chatham Islands",)
    ),
    "Caribbean": _subregion("Caribbean", "West Indies", outliers=_ANTILLES),
    "Central Africa": _subregion("Middle Africa", "Middle Africa"),
    "Central Asia": _subregion("Central Asia"),
    "East Africa": _subregion("Eastern Africa", "Eastern Africa", outliers=_MASCARENE),
    "East Asia": _subregion("Eastern Asia", "Eastern Asia"),
    "Eastern Europe": _subregion("Eastern Europe", "East Europe"),
    "Melanesia": _subregion("Melanesia"),
    "Micronesia region": _subregion("Micronesia"),
    "North Africa": _subregion("Northern Africa", "Northern Africa"),
    "Northern America": _subregion("Northern America"),
    "Northern Europe": _subregion("Northern Europe", "North Europe"),
    "Polynesia": _subregion("Polynesia", outliers=("Tokelau",)),
    "South Asia": _subregion("South Asia", outliers=_ANDAMANS),
    "Southern Asia": _subregion("Southern Asia", outliers=_ANDAMANS),
    "Southeast Asia": _subregion("South-Eastern Asia", "South-Eastern Asia", "SE Asia"),
    "Southern Africa": _subregion("Southern Africa"),
    "Southern Europe": _subregion("Southern Europe", "South Europe"),
    "West Africa": _subregion("Western Africa", "Western Africa"),
    "West Asia": _subregion("Western Asia", "Western Asia"),
    "Western Europe": _subregion("Western Europe", "West Europe"),
    "East Asia and Pacific": _subregion(
        "East Asia & Pacific", outliers=("Chatham Islands", "Tokelau")
    ),
    "Europe and Central Asia": _subregion("Europe & Central Asia"),
    "Latin America": _subregion(
        "Latin America & Caribbean",
        "Latin America and the Caribbean",
        "LATAM",
        outliers=(*_ANTILLES, "French Guiana"),
    ),
    "Middle East and North Africa": _subregion("Middle East & North Africa", "MENA"),
    "Sub-Saharan Africa": _subregion("Sub-Saharan Africa", outliers=_MASCARENE),
    "Americas": Group(
        filed_under=("North America", "South America"), outliers=(*_ANTILLES, "French Guiana")
    ),
    "Asia-Pacific": Group(
        ("APAC",),
        ("East Asia & Pacific", "South Asia"),
        outliers=(*_ANDAMANS, "Chatham Islands", "Tokelau"),
    ),
    "EMEA": Group(
        ("Europe, Middle East and Africa",), ("Europe", "Africa", "Sub-Saharan Africa"),
        _MIDDLE_EAST, _MASCARENE,
    ),
    "Middle East": Group(("Mideast",), ids=_MIDDLE_EAST),
    "Central America": Group(
        ids="BLZ CRI GTM HND NIC PAN SLV",
        remark="The United Nations counts Mexico too; for that, write Mexico+Central America.",
    ),
    "Baltic states": Group(("Baltics",), ids="EST LTU LVA"),
    "Benelux": Group(ids="BEL LUX NLD"),
    "British Isles": Group(ids="GBR GGY IMN IRL JEY"),
    "Horn of Africa": Group(ids="DJI ERI ETH SOM"),
    "Iberia": Group(("Iberian Peninsula",), ids="AND ESP PRT"),
    "Maghreb": Group(ids="DZA LBY MAR MRT SAH TUN"),
    "Nordic countries": Group(
        ("Nordics",), ids="DNK FIN FRO ISL NOR SWE",
        remark="To add Greenland, write Nordics+Greenland.",
    ),
    "Pacific Islands": Group(
        filed_under=("Melanesia", "Micronesia", "Polynesia"), outliers=("Tokelau",)
    ),
    "Scandinavia": Group(
        ids="DNK NOR SWE", remark="For Finland and Iceland too, write Nordics."
    ),
    "Southern Cone": Group(ids="ARG CHL URY"),
    "Andean Community": Group(ids="BOL COL ECU PER"),
    "ASEAN": Group(ids="BRN IDN KHM LAO MMR MYS PHL SGP THA TLS VNM"),
    "European Union": Group(
        ("EU", "EU27"),
        ids="AUT BEL BGR CYP CZE DEU DNK ESP EST FIN FRA GRC HRV HUN IRL ITA LTU LUX LVA MLT NLD "
        "POL PRT ROU SVK SVN SWE",
    ),
    "Gulf Cooperation Council": Group(("GCC", "Gulf states"), ids="ARE BHR KWT OMN QAT SAU"),
    "Mercosur": Group(("Mercosul",), ids="ARG BOL BRA PRY URY"),
}  # fmt: skip
_END_AT_URALS = ("Eastern Europe", "EMEA")


def list_members(name: str) -> list[str]:
    """The ids of the region's countries and territories."""
    group = GROUPS[name]
    filed = [
        each.id
        for each in countries().values()
        if {each.continent, each.subregion, each.world_bank_region} & {*group.filed_under}
    ]
    found = dict.fromkeys([*filed, *group.ids.split()])
    return [each for each in found if each not in regions.DRAWN_APART.values()]


def build_group(name: str) -> regions.NamedGround:
    side = "Europe" if name in _END_AT_URALS else None
    return regions.join_countries(list_members(name), GROUPS[name].outliers, side)


def name_members(name: str, titles: dict[str, str]) -> list[str]:
    """The names of the members that are not remote, given the title of each country."""
    at_urals = {"RUS": "Russia west of the Urals"} if name in _END_AT_URALS else {}
    members = [(titles | at_urals)[each] for each in list_members(name) if not regions.is_far(each)]
    return sorted([*members, *GROUPS[name].outliers], key=split_words)


def describe_group(name: str, titles: dict[str, str]) -> str:
    members = name_members(name, titles)
    text = f"{name} holds {len(members)} countries or territories: {listed(members, len(members))}."
    return f"{text} {GROUPS[name].remark}".strip()
