"""Service areas by name: countries, states, regions and continents, and sums of them."""

import difflib

import numpy as np
import shapely

from planner.common.errors import InputError
from planner.common.remarks import Remarks
from planner.common.wording import listed
from planner.earth.area import ServiceArea, area_km2
from planner.read.base.matching import fold
from planner.read.builtin import catalogue, groups, regions
from planner.read.builtin.catalogue import AreaName, Entry, make_key

_CRIMEA = (
    "Natural Earth draws Crimea as part of Russia, not Ukraine; give a file for other borders."
)
_SHORTEST_PART = 4  # fewer letters than this are looked for only at the start of a state's name


def area_names(text: str = "") -> list[AreaName]:
    """The built-in areas that have the text in a name or code, with the best matches first.

    With no text, states are left out. A country's whole name also lists its states.
    """
    if not (wanted := make_key(text)):
        return [entry.listing for entry in catalogue.main_entries()]
    named = catalogue.find(text)
    found = [one for one in catalogue.main_entries() if any(wanted in key for key in one.keys)]
    found += _search_states(text, wanted)
    found.sort(key=lambda one: not one.keys[0].startswith(wanted))
    if len(wanted) >= _SHORTEST_PART and named and named[0].listing.kind == "country":
        found += [one for one in catalogue.state_entries() if one.country_id == named[0].country_id]
    return [entry.listing for entry in dict.fromkeys(named + found)]


def find_members(areas: list[AreaName]) -> dict[str, list[str]]:
    """The countries of each of these areas that is a region of several."""
    names = [area.name for area in areas if area.name in groups.GROUPS]
    return {name: groups.name_members(name, catalogue.country_titles()) for name in names}


def suggest_names(text: str) -> str:
    """A sentence that offers the names which a misspelt one may mean; empty if there is none."""
    found = [each.name for each in area_names(text)] if len(make_key(text)) > 3 else []
    found = found or [each.listing.name for each in catalogue.find_states(text.split(",")[0])]
    found = found or _closest(make_key(text), "," in text)
    quoted = [f"'{name}'" if "," in name else name for name in found[:3]]
    return f" Did you mean {' or '.join(quoted)}?" if found else ""


def is_name(text: str) -> bool:
    """Whether the text is a built-in name, even one that states share, or a sum of such names."""
    has_slash = "/" in text or "\\" in text  # ../brazil is a folder, though punctuation is ignored
    return not has_slash and all(catalogue.find(term) for term in text.split("+"))


def is_population(text: str) -> bool:
    """Whether the text names the built-in demand. ./population is a file."""
    return fold(text) == "population"


def named_area(text: str, include_remote: bool = False) -> ServiceArea:
    """The area that a name, or a sum such as Brazil+Argentina, stands for."""
    by_term = {term.strip(): _look_up(term.strip(), text) for term in text.split("+")}
    entries = list(dict.fromkeys(by_term.values()))
    name, remarks = "+".join(entry.title for entry in entries), Remarks()
    remarks.note(*filter(None, map(_describe, entries)))
    has_state = any(it.listing.kind == "state" or it.title in regions.OUTLIERS for it in entries)
    if len(entries) > 1 and (has_state or all(len(term) == 2 for term in by_term)):
        _warn_of_states(by_term, remarks)
    ground = _join([entry.region() for entry in entries], name, include_remote, remarks)
    if any(entry.listing.kind == "state" for entry in entries):
        ground = regions.fill_seams(ground)
    if _is_parted_at_crimea(entries):
        remarks.note(_CRIMEA)
    return ServiceArea(
        name,
        shapely.normalize(ground),
        n_features=len(entries),
        source={"area": name} | ({"include_remote": True} if include_remote else {}),
        remarks=remarks,
    )


def _warn_of_states(by_term: dict[str, Entry], remarks: Remarks) -> None:
    """Among states, a name or code that a country shares with a state was probably meant so too.

    So it is if every name of the sum could be a state of one country, as in CO+AZ.
    """
    states = {
        term: [entry] if entry.listing.kind == "state" else catalogue.find_states(term)
        for term, entry in by_term.items()
    }
    likely = set.intersection(*({one.country_id for one in each} for each in states.values()))
    named = {entry.country_id for entry in by_term.values() if entry.listing.kind == "state"}
    for term, entry in by_term.items():
        rivals = [one for one in states[term] if one.country_id != entry.country_id]
        rivals = [one for one in rivals if one.country_id in likely | named] or rivals * bool(named)
        if entry.listing.kind == "country" and rivals:
            remarks.warn(
                f"{term} was read as the country {entry.title}, but it is also a state or "
                f"province. For that, write '{rivals[0].listing.name}'."
            )


def _join(
    found: list[regions.NamedGround], name: str, include_remote: bool, remarks: Remarks
) -> shapely.Geometry:
    ground = shapely.union_all(np.concatenate([region.home for region in found]))
    remote = {
        title: shapely.multipolygons(parts)
        for region in found
        for title, parts in region.remote.items()
        if not ground.intersects(parts[0].representative_point())
    }
    if remote and include_remote:
        ground = shapely.union_all([ground, *remote.values()])
    elif remote:
        size_km2 = area_km2(list(remote.values())).sum()
        remarks.note(
            f"Left out of {name} as remote: {listed(remote, 12)} ({size_km2:,.0f} km²). "
            "Give `include_remote=True` to add that."
        )
    elif include_remote:
        remarks.warn(f"`include_remote` changes nothing: {name} has no remote parts.")
    return ground


def _describe(entry: Entry) -> str:
    """What a name was taken for, where that is not plain."""
    if entry.listing.kind == "state":
        is_plain = entry.title == entry.listing.name
        return "" if is_plain else f"{entry.title} was read as {entry.listing.name}."
    if entry.title in groups.GROUPS:
        return groups.describe_group(entry.title, catalogue.country_titles())
    return ""


def _is_parted_at_crimea(entries: list[Entry]) -> bool:
    ids = {entry.listing.code for entry in entries}
    for entry in entries:
        ids.update(groups.list_members(entry.title) if entry.title in groups.GROUPS else ())
    is_on_it = any(entry.title in ("Crimea", "Sevastopol") for entry in entries)
    return is_on_it or len(ids & {"RUS", "UKR"}) == 1


def _look_up(term: str, text: str) -> Entry:
    found = catalogue.find(term)
    if len(found) == 1:
        return found[0]
    if found:
        choices = listed((f"'{entry.listing.name}'" for entry in found), len(found))
        raise InputError(f"Several states or provinces are called {term}. Write one of: {choices}.")
    if states := [f"'{one.listing.name}'" for one in catalogue.find_states(term)]:
        raise InputError(
            f"{term} is the code of {' and of '.join(states)}. Write that, or add the country's "
            "code, as in 'TX, US'."
        )
    if not make_key(term):
        raise InputError(f"The area '{text}' lacks a name; write Brazil, or Brazil+Argentina.")
    raise InputError(
        f"'{term}' is neither a built-in area nor a file.{suggest_names(term)} "
        "`beamplan areas` lists the names."
    )


def _search_states(text: str, wanted: str) -> list[Entry]:
    """After a comma, the text may go on with the start of a country's name."""
    states = catalogue.state_entries()
    if len(wanted) < _SHORTEST_PART:
        return [one for one in states if one.keys[0].startswith(wanted)]
    name, _, country = text.rpartition(",")
    titles, start = catalogue.country_titles(), make_key(country)
    found = [
        one
        for one in catalogue.find_states(name)
        if make_key(titles[one.country_id]).startswith(start)
    ]
    return found + [one for one in states if any(wanted in key for key in one.keys)]


def _closest(wanted: str, has_country: bool) -> list[str]:
    """The names most like a key. Among so many states, only a close likeness means anything."""
    main = {key: one for one in catalogue.main_entries() for key in one.keys if len(key) > 3}
    states = catalogue.state_entries()
    pairs = [(make_key(one.listing.name) if has_country else one.keys[0], one) for one in states]
    matcher, scores = difflib.SequenceMatcher(b=wanted), {}
    for key, entry in [*main.items(), *pairs]:
        handicap = 0.1 if entry.listing.kind == "state" else 0
        matcher.set_seq1(key)
        if matcher.quick_ratio() >= 0.6 and (score := matcher.ratio() - handicap) >= 0.6:
            scores[entry.listing.name, key] = score
    best = sorted(scores, key=scores.__getitem__, reverse=True)
    return list(dict.fromkeys(each[0] for each in best if scores[each] > scores[best[0]] - 0.1))
