"""What the search box finds: typed coordinates, the user's sites, and towns."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from planner.common.directions import Floats, Ints
from planner.common.records import Sites
from planner.common.wording import east_west, north_south, strip_accents
from planner.earth.natural_earth import countries
from planner.earth.towns import towns
from planner.export.report.landmarks import spell_site_names
from planner.plan.result import Plan
from planner.read.tables.cells import parse_angle_deg, split_pair

_MOST_SITES = 4
_MOST_TOWNS = 8


@dataclass(frozen=True)
class Match:
    name: str
    kind: str
    lon_lat_deg: tuple[float, float]


def find_places(plan: Plan, text: str) -> list[Match]:
    """The likeliest comes first."""
    sites = _find_sites(plan.inputs.sites, text) if plan.inputs.sites else ()
    return [*_read_coordinates(plan, text), *sites, *_find_towns(plan, text)]


def _read_coordinates(plan: Plan, text: str) -> Iterator[Match]:
    """Without letters for the hemispheres, either number may be the latitude. Both are offered."""
    halves = split_pair(text.upper()) or text.split()
    angles = [parse_angle_deg(half) for half in halves]
    found = [
        (lon_deg, lat_deg)
        for (lon_deg, east), (lat_deg, north) in (
            [angles, angles[::-1]] if len(angles) == 2 else []
        )
        if east in "EW" and north in "NS" and abs(lat_deg) <= 90 and -180 <= lon_deg <= 360
    ]
    middle = plan.view.ground.representative_point()

    def distance_deg(place: tuple[float, float]) -> float:
        return float(np.hypot((place[0] - middle.x + 180) % 360 - 180, place[1] - middle.y))

    for lon_deg, lat_deg in sorted(dict.fromkeys(found), key=distance_deg):
        name = f"{north_south(lat_deg)}, {east_west(lon_deg)}"
        yield Match(name, "coordinates", (lon_deg, lat_deg))


def _find_sites(sites: Sites, text: str) -> Iterator[Match]:
    names, folded = _list_sites(sites)
    rows, misfit = _search(folded, text)
    rows = rows[np.argsort(misfit, kind="stable")]
    for row in rows[~np.isnan(sites.lon_lat_deg[rows, 0])][:_MOST_SITES]:
        yield Match(names[row], "site", _as_pair(sites.lon_lat_deg[row]))


def _find_towns(plan: Plan, text: str) -> Iterator[Match]:
    """Whole names come first, then towns in the service area, then the larger ones."""
    rows, misfit = _search(_fold_town_names(), text)
    found = towns()[rows]
    is_abroad = ~found.lie_in(plan.view.ground)
    found = found[np.lexsort([misfit, is_abroad, misfit > 0])[:_MOST_TOWNS]]
    for name, code, place in zip(found.names, found.country_codes, found.lon_lat_deg, strict=True):
        yield Match(name, f"town, {_name_countries().get(code, code)}", _as_pair(place))


def _search(folded: list[str], text: str) -> tuple[Ints, Ints]:
    """The names that have a word which starts so, and how each fits: 0 whole, 1 its start, or 2."""
    wanted = _fold(text)
    rows = [row for row, name in enumerate(folded) if wanted in name] if wanted.strip() else []
    misfit = [(folded[row] != wanted) + (not folded[row].startswith(wanted)) for row in rows]
    return np.array(rows, int), np.array(misfit, int)


def _fold(name: str) -> str:
    """With a space before each word."""
    return " " + " ".join(strip_accents(name).casefold().replace("-", " ").split())


def _as_pair(lon_lat_deg: Floats) -> tuple[float, float]:
    return float(lon_lat_deg[0]), float(lon_lat_deg[1])


@lru_cache(maxsize=1)
def _list_sites(sites: Sites) -> tuple[list[str], list[str]]:
    names = spell_site_names(sites.table)
    return names, list(map(_fold, names))


@cache
def _fold_town_names() -> list[str]:
    return list(map(_fold, towns().names))


@cache
def _name_countries() -> dict[str, str]:
    return {code: country.names[0] for country in countries().values() for code in country.codes}
