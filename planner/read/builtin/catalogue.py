"""Every built-in name, and how one is looked up. States are loaded only if no other name fits."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

from planner.common.caching import cached_property
from planner.earth import natural_earth
from planner.read.base.matching import split_words
from planner.read.builtin import groups, regions
from planner.read.builtin.state_codes import list_state_codes

_TITLES = {
    "BHS": "Bahamas",
    "CHN": "China",
    "CIV": "Côte d'Ivoire",
    "CYN": "Northern Cyprus",
    "CZE": "Czechia",
    "GMB": "Gambia",
    "TUR": "Türkiye",
    "USA": "United States",
}
_ALIASES = {
    "ARE": ("UAE", "Emirates"),
    "ATF": ("French Southern Territories",),
    "BIH": ("Bosnia", "Bosnia-Herzegovina"),
    "BRA": ("Brasil",),
    "CHN": ("PRC",),
    "COD": ("DRC", "DR Congo", "Congo-Kinshasa"),
    "COG": ("Congo-Brazzaville",),
    "FLK": ("Falklands", "Malvinas", "Falkland Islands (Malvinas)"),
    "GBR": ("UK", "Britain", "Great Britain"),
    "HKG": ("Hong Kong, China",),
    "KOR": ("Korea",),
    "MAC": ("Macao, China",),
    "MKD": ("Macedonia", "Macedonia, FYR"),
    "NLD": ("Holland",),
    "PCN": ("Pitcairn",),
    "PRI": ("Puerto Rico (US)",),
    "PRK": ("DPRK",),
    "PSX": ("State of Palestine",),
    "SWZ": ("Swaziland",),
    "TWN": ("Republic of China", "Taiwan, China", "Taiwan, Province of China"),
    "VAT": ("Holy See", "Holy See (Vatican City State)"),
    "VIR": ("US Virgin Islands", "Virgin Islands (U.S.)"),
    "VNM": ("Viet Nam",),
}
_CONUS_ALIASES = ("Contiguous United States", "Contiguous US", "Continental US", "Lower 48")
_MOST_WORDS = 16
_ABBREVIATIONS = {"rep": "republic", "dem": "democratic", "fed": "federated", "sts": "states"}
_ABBREVIATIONS |= {"is": "islands", "isds": "islands"}
# 'State' and 'province' are not among these, since the State of Georgia is no country.
_FORM_OF_GOVERNMENT = re.compile(
    r"\b(republic|democratic|people s|peoples|islamic|arab|bolivarian|rb|federal|socialist"
    r"|federated( states)?|plurinational state|kingdom|sar"
    r"|special administrative region|pdr|united(?= rep))\b"
)


@dataclass(frozen=True)
class AreaName:
    """A built-in area, as it is listed."""

    name: str
    """A state's is followed by its country's: 'Texas, United States'."""
    code: str
    """ISO 3166 alpha-3, or Natural Earth's own code where there is none; else empty."""
    kind: str
    """'continent', 'region', 'country' (which includes territories) or 'state'."""


@dataclass(frozen=True, eq=False)
class Entry:
    listing: AreaName
    spellings: tuple[str, ...]
    """The first is its own name, without a country's."""
    region: Callable[[], regions.NamedGround]
    country_id: str = ""
    """The country that it is, or that it is a state of."""

    @cached_property
    def keys(self) -> tuple[str, ...]:
        return tuple(map(make_key, self.spellings))

    @property
    def title(self) -> str:
        """The shortest name that stands for nothing else."""
        return self.spellings[0] if find(self.spellings[0]) == [self] else self.listing.name


def make_key(text: str) -> str:
    """A name as it is compared."""
    return "".join(_words(text))


def find(text: str) -> list[Entry]:
    """All that a name may mean. A state counts only if nothing larger has the name."""
    if entry := _main_by_key().get(key := make_key(text)):
        return [entry]
    if not key:
        return []
    states, words = _prefer_titles(_states_by_key().get(key, []), key), _words(text)
    return states or _find_in_country(words) or _find_by_formal_name(text)


def find_states(text: str) -> list[Entry]:
    """The states that have this name or postal code, even if a country has it too."""
    return _states_by_key().get(key := make_key(text), []) or _states_by_code().get(key, [])


@cache
def main_entries() -> list[Entry]:
    """The continents, regions and countries."""
    entries = [
        _entry(name, "continent", partial(regions.continent, name)) for name in regions.CONTINENTS
    ]
    entries += [
        _entry("World", "region", regions.world),
        _entry("Earth", "region", regions.earth, aliases=("Globe", "Global")),
        _entry("CONUS", "region", regions.conus, aliases=_CONUS_ALIASES),
    ]
    entries += [
        _entry(name, "region", partial(regions.outlier, name), place.codes)
        for name, place in regions.OUTLIERS.items()
    ]
    entries += [
        _entry(name, "region", partial(groups.build_group, name), aliases=group.aliases)
        for name, group in groups.GROUPS.items()
    ]
    for each in natural_earth.countries().values():
        title, codes = country_titles()[each.id], (*each.codes, each.id)
        aliases, region = (*each.names, *_ALIASES.get(each.id, ())), regions.country
        entries.append(_entry(title, "country", partial(region, each.id), codes, aliases, each.id))
    kinds = ["continent", "region", "country"]
    return sorted(entries, key=lambda one: (kinds.index(one.listing.kind), one.keys[0]))


@cache
def state_entries() -> list[Entry]:
    entries = []
    for each in natural_earth.states():
        names = tuple(name.replace("/", "-") for name in each.names)  # a slash makes it a path
        listing = AreaName(f"{names[0]}, {country_titles()[each.country_id]}", "", "state")
        entries.append(Entry(listing, names, partial(regions.state, each), each.country_id))
    return sorted(entries, key=lambda one: (one.keys[0], one.listing.name))


@cache
def country_titles() -> dict[str, str]:
    found = natural_earth.countries().values()
    return {each.id: _TITLES.get(each.id, each.names[0]) for each in found}


def _find_in_country(words: list[str]) -> list[Entry]:
    """The states that a name means when a country follows it: 'Amazonas, Brazil' or 'TX, US'."""
    if len(words) == 2 and len(words[0]) == 2 and (country := _main_by_key().get(words[0])):
        coded = _states_by_code().get(words[1], [])  # as ISO writes it: US-TX
        if found := [one for one in coded if one.country_id == country.country_id]:
            return found
    for cut in range(1, min(len(words), _MOST_WORDS)):
        key, country = "".join(words[:cut]), _main_by_key().get("".join(words[cut:]))
        if country and country.country_id:
            ids = (country.country_id, regions.DRAWN_APART.get(country.country_id))
            for states in (_states_by_key(), _states_by_code()):
                if found := [one for one in states.get(key, []) if one.country_id in ids]:
                    return _prefer_titles(found, key)
    return []


def _find_by_formal_name(text: str) -> list[Entry]:
    """The country that ISO or the World Bank means by 'Korea, Republic of' or 'Egypt, Arab Rep.'.

    The words may come in any order. The form of government counts only between two countries.
    """
    if not re.search(r"(?i)[,(]|\bof\b", text):  # 'Dominica Republic' is a slip, and not Dominica
        return []
    core, form = _split_formal_name(_words(text))
    rivals = _countries_by_core().get(core, [])
    for chosen in (
        {entry for entry, _ in rivals},
        {entry for entry, its_form in rivals if form == its_form},
        {entry for entry, its_form in rivals if form < its_form},
    ):
        if len(chosen) == 1 and core:
            return list(chosen)
    return []


def _split_formal_name(words: list[str]) -> tuple[frozenset[str], frozenset[str]]:
    """The words that name the place, and those that give its form of government."""
    text = " ".join(_ABBREVIATIONS.get(word, word) for word in words if word != "of")
    core = frozenset(_FORM_OF_GOVERNMENT.sub("", text).split())
    return core, frozenset(text.split()) - core


@cache
def _countries_by_core() -> dict[frozenset[str], list[tuple[Entry, frozenset[str]]]]:
    found = defaultdict(list)
    for entry in main_entries():
        for spelling in entry.spellings if entry.country_id else ():
            core, form = _split_formal_name(_words(spelling))
            found[core].append((entry, form))
    return dict(found)


@cache
def _states_by_code() -> dict[str, list[Entry]]:
    found: dict[str, list[Entry]] = defaultdict(list)
    for country_id, code, name in list_state_codes():
        states = _prefer_titles(_states_by_key()[key := make_key(name)], key)
        found[make_key(code)] += [one for one in states if one.country_id == country_id]
    return dict(found)


def _prefer_titles(entries: list[Entry], key: str) -> list[Entry]:
    """Within one country, a state's own name wins over another spelling of its neighbour's."""
    titled = {entry.country_id for entry in entries if entry.keys[0] == key}
    return [each for each in entries if each.keys[0] == key or each.country_id not in titled]


def _words(text: str) -> list[str]:
    words = split_words(text.replace("&", " and "))
    return ["saint" if word == "st" else word for word in words if word != "the"]


@cache
def _main_by_key() -> dict[str, Entry]:
    return {key: entry for entry in main_entries() for key in entry.keys}


@cache
def _states_by_key() -> dict[str, list[Entry]]:
    found = defaultdict(list)
    for entry in state_entries():
        for key in dict.fromkeys(entry.keys):
            found[key].append(entry)
    return dict(found)


def _entry(
    name: str,
    kind: str,
    region: Callable[[], regions.NamedGround],
    codes: tuple[str, ...] = (),
    aliases: tuple[str, ...] = (),
    country_id: str = "",
) -> Entry:
    code = next((code for code in codes if len(code) == 3), "")
    return Entry(AreaName(name, code, kind), (name, *codes, *aliases), region, country_id)
