"""What each built-in name stands for: its home ground, and the remote parts left out of it.

A part of a country is remote if it holds under a quarter of the land, and no chain of sea crossings
shorter than 500 km joins it to the rest. Countries under 30,000 km² are kept whole. OUTLIERS names
every part that this rule finds, and Svalbard, which Bear Island would join to Norway.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

import numpy as np
import shapely

from planner.common.directions import Bools
from planner.common.polygons import Geometries, split_polygons
from planner.earth.natural_earth import State, countries

CONTINENTS = ("Africa", "Antarctica", "Asia", "Europe", "North America", "Oceania", "South America")


@dataclass(frozen=True)
class Outlier:
    """A part of a country that has a name of its own, found by a box in lon/lat."""

    country: str
    box_deg: tuple[float, float, float, float]
    continent: str | None = None
    """The continent that counts it as home ground, if one does."""
    codes: tuple[str, ...] = ()


OUTLIERS = {
    "Alaska": Outlier("USA", (-180, 50, 180, 72), "North America"),
    "Hawaii": Outlier("USA", (-180, 18, -150, 30)),
    "French Guiana": Outlier("FRA", (-55, 2, -51, 6), "South America", ("GUF", "GF")),
    "Guadeloupe": Outlier("FRA", (-62, 15.5, -60, 17), "North America", ("GLP", "GP")),
    "Martinique": Outlier("FRA", (-62, 14, -60, 15.5), "North America", ("MTQ", "MQ")),
    "Mayotte": Outlier("FRA", (44, -14, 46, -12), "Africa", ("MYT", "YT")),
    "Réunion": Outlier("FRA", (55, -22, 56, -20), "Africa", ("REU", "RE")),
    "Caribbean Netherlands": Outlier("NLD", (-69, 11, -62, 18), "North America", ("BES", "BQ")),
    "Canary Islands": Outlier("ESP", (-19, 27, -13, 30)),
    "Azores": Outlier("PRT", (-32, 36, -24, 40)),
    "Madeira": Outlier("PRT", (-18, 32, -16, 34)),
    "Svalbard": Outlier("NOR", (10, 74, 35, 81), None, ("SJM", "SJ")),
    "Jan Mayen": Outlier("NOR", (-10, 70, -7, 72)),
    "Galápagos Islands": Outlier("ECU", (-93, -2, -89, 2)),
    "Easter Island": Outlier("CHL", (-110, -28, -109, -27)),
    "Juan Fernández Islands": Outlier("CHL", (-81, -34, -78, -33)),
    "Andaman and Nicobar Islands": Outlier("IND", (92, 6, 95, 14), "Asia"),
    "Bonin Islands": Outlier("JPN", (141, 24, 143, 28)),
    "Chatham Islands": Outlier("NZL", (-177, -45, -176, -43), "Oceania"),
    "Tokelau": Outlier("NZL", (-173, -10, -171, -8), "Oceania", ("TKL", "TK")),
    "Macquarie Island": Outlier("AUS", (158, -55, 160, -54)),
    "Prince Edward Islands": Outlier("ZAF", (37, -48, 39, -46)),
}

_SLIVER_DEG2 = 2e-5  # about 0.2 km², which is less than the Vatican, the smallest true hole
_SPECK_DEG2 = 1e-8
# Natural Earth draws these apart from the country that their ISO code belongs to.
DRAWN_APART = {"CYP": "CYN", "FIN": "ALD", "SOM": "SOL"}
# Countries that belong to a continent besides, or in place of, the one they are filed under.
_ALSO_IN = {"Africa": ("MUS", "SYC"), "Asia": ("MDV", "RUS"), "Europe": ("CYP",)}
_OCEAN_TERRITORIES = {
    "Africa": ("SHN",),
    "Antarctica": ("ATF", "HMD"),
    "Asia": ("IOT", "IOA"),
    "South America": ("SGS",),
}
# Along the Ural river and crest, then through the Kara Sea east of Novaya Zemlya.
_WEST_OF_URALS = shapely.from_wkt(
    "POLYGON ((0 40, 58.6 40, 58.6 51.2, 59 54, 60 56.8, 59 59, 59.3 64, 66 67.5, 66 69.3, "
    "62 71, 72 76.5, 72 85, 0 85, 0 40))"
)


@dataclass(frozen=True, eq=False)
class NamedGround:
    """The polygons of a name."""

    home: Geometries
    remote: dict[str, Geometries]
    """By the name of each remote part."""


@cache
def country(country_id: str) -> NamedGround:
    """A country. The fifty states are all home ground, since CONUS has a name of its own."""
    return _set_apart(_parts([country_id, DRAWN_APART.get(country_id)]), country_id)


def state(place: State) -> NamedGround:
    """A state. One that lies wholly in a remote part of its country is at home there."""
    parts = split_polygons(place.outline())[0]
    found = _set_apart(parts, place.country_id)
    return found if len(found.home) else NamedGround(parts, {})


def join_countries(members: list[str], outliers: tuple[str, ...], side: str | None) -> NamedGround:
    """Countries, and some far-off parts of countries. `side` takes one continent's part of each."""
    home, remote = [outlier(title).home for title in outliers], {}
    for member in members:
        if is_far(member):
            remote[countries()[member].names[0]] = country(member).home
        else:
            home.append(_part_in_continent(member, side) if side else country(member).home)
            remote |= country(member).remote
    return NamedGround(np.concatenate(home), remote)


def is_far(country_id: str) -> bool:
    """Whether it is an ocean territory, which is a remote part of any region that it is in."""
    return any(country_id in each for each in _OCEAN_TERRITORIES.values())


def fill_seams(ground: shapely.Geometry) -> shapely.Geometry:
    """The ground without the slivers and specks that are left where a state meets a neighbour."""
    filled = []
    for part in split_polygons(ground)[0]:
        holes = [ring for ring in part.interiors if shapely.Polygon(ring).area > _SLIVER_DEG2]
        if part.area > _SPECK_DEG2:
            filled.append(shapely.Polygon(part.exterior, holes))
    return shapely.union_all(filled)


def outlier(name: str) -> NamedGround:
    parts = _parts([OUTLIERS[name].country])
    return NamedGround(parts[_inside(parts, OUTLIERS[name])], {})


def conus() -> NamedGround:
    parts = _parts(["USA"])
    return NamedGround(
        parts[~_inside(parts, OUTLIERS["Alaska"]) & ~_inside(parts, OUTLIERS["Hawaii"])], {}
    )


def continent(name: str) -> NamedGround:
    """The home ground of its countries, and the parts of others that lie on it."""
    territories = _OCEAN_TERRITORIES.get(name, ())
    filed = [each.id for each in countries().values() if each.continent == name]
    members = [each for each in (*filed, *_ALSO_IN.get(name, ())) if each not in territories]
    home = [
        _part_in_continent(member, name) for member in members if member not in DRAWN_APART.values()
    ]
    remote = {countries()[each].names[0]: _parts([each]) for each in territories}
    for title, place in OUTLIERS.items():
        if place.continent == name:
            home.append(outlier(title).home)
        elif place.country in members and place.continent is None:
            remote[title] = outlier(title).home
    return NamedGround(np.concatenate(home), remote)


def world() -> NamedGround:
    return NamedGround(_parts(countries()), {})


def earth() -> NamedGround:
    return NamedGround(shapely.get_parts(shapely.box(-180, -90, 180, 90)), {})


def _set_apart(parts: Geometries, country_id: str) -> NamedGround:
    """Polygons of a country, with those in its remote parts set apart."""
    if country_id == "USA":
        return NamedGround(parts, {})
    remote = {}
    for name, place in OUTLIERS.items():
        if place.country == country_id and (is_remote := _inside(parts, place)).any():
            remote[name], parts = parts[is_remote], parts[~is_remote]
    return NamedGround(parts, remote)


def _part_in_continent(country_id: str, continent_name: str) -> Geometries:
    if country_id == "USA":
        return conus().home
    parts = country(country_id).home
    if country_id != "RUS":
        return parts
    cut = shapely.intersection if continent_name == "Europe" else shapely.difference
    return shapely.get_parts(cut(shapely.multipolygons(parts), _WEST_OF_URALS))


def _parts(country_ids: Iterable[str | None]) -> Geometries:
    return shapely.get_parts([countries()[each].outline for each in country_ids if each])


def _inside(parts: Geometries, place: Outlier) -> Bools:
    return shapely.within(parts, shapely.box(*place.box_deg))
