"""What the page shows of a plan: markup by element id, and data for its scripts."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from planner.antenna.equations import MAX_TRUSTED_CI_DB
from planner.app.find import Match
from planner.app.form import in_form_words
from planner.app.headline import Pinned, keep_figure, list_changes, list_next_steps, stored_value
from planner.app.jobs import Answer
from planner.app.page import macros
from planner.app.plan_cache import PlannedWork
from planner.app.work import spell_values
from planner.common.columns import BEAM_COLUMNS, SITE_COLUMNS
from planner.common.errors import InputError
from planner.common.wording import east_west, north_south
from planner.export.continuous import list_quantities
from planner.export.report import sizing
from planner.export.report.colourings import Colouring, choose_colourings, colour_by_column
from planner.export.report.explorer import explore
from planner.export.report.landmarks import name_sites
from planner.export.report.spelling import fixed
from planner.plan.figure import Headline
from planner.plan.findings import is_underserved
from planner.plan.headlines import list_headlines, suggest_next_step
from planner.plan.result import Plan

_NO_FIGURES = ("beam_id", "az_deg", "el_deg", "lon_deg", "lat_deg")
_NOT_FOR_A_PLACE = ("status", "frequency_cell", "slant_range_km")
_MOST_LISTED = 200  # sites that are not served
_SIDELOBES = f"A Gaussian C/I above {MAX_TRUSTED_CI_DB:g} dB ignores sidelobes."


@dataclass(frozen=True)
class PageState:
    """What the page has, and what its user has chosen to see."""

    backdrops: str = ""
    colour: str = ""
    pinned: Pinned | None = None


def show_plan(planned: PlannedWork, page: PageState) -> Answer:
    plan, parts = planned.plan, macros("results.html")
    colourings = choose_colourings(plan)
    more = _list_other_figures(plan, colourings)
    chosen = [colour_by_column(plan, page.colour)] if page.colour in more else []
    explorer = explore(plan, planned.backdrops.views, colourings + chosen)
    tiles = sorted(list_headlines(plan), key=lambda tile: tile.key != "served_gbps")
    fields = {name: quantity.label for name, quantity in list_quantities(plan).items()}
    filled = explorer.plan_parts() | {
        "colour-by": parts.colour_choices(colourings, more, fields),
        "headline": _show_headline(tiles, page.pinned, planned.awaits_check),
        "advice": _show_advice(planned),
        "unserved": _show_unserved(planned),
    }
    if page.backdrops != planned.backdrops.id:
        filled |= explorer.backdrop_parts()
    if not planned.awaits_check:  # until then, general warnings would stand in for the check
        remarks = [list(map(in_form_words, each)) for each in (plan.warnings, _list_notes(plan))]
        filled |= {"remarks": parts.remarks(*remarks), "remark-count": parts.count(*remarks)}
    title = f"{plan.area.name} from {east_west(plan.satellite.lon_deg)}"
    return {
        "work": planned.work.to_json(),
        "backdrops": planned.backdrops.id,
        "awaitsCheck": planned.awaits_check,
        "title": title,
        "figures": {each.key: keep_figure(each) for tile in tiles for each in tile.figures},
        "hasGaps": plan.coverage_fraction < 1,
        "editable": _list_editable(plan),
        "choices": _list_choices(plan),
        "parts": filled,
        "data": explorer.for_script(),
    }


def _list_editable(plan: Plan) -> dict[str, list[str]]:
    """What the fields of each beam's card hold."""
    beams, found = plan.beams, {"name": list(plan.layout.names)}
    for name in ("lon_deg", "lat_deg", "beam_deg", "frequency_cell", "aperture"):
        values = beams[name].to_numpy(float).round(4 if name == "beam_deg" else 3).tolist()
        found[name] = ["" if math.isnan(value) else f"{value:g}" for value in values]
    if plan.link and plan.settings.payload != "flexible":  # which chooses the powers itself
        found["power_w"] = [f"{each:g}" for each in plan.link.downlink.power_w]
    return found | ({"beam_set": beams["beam_set"].tolist()} if "beam_set" in beams else {})


def _list_choices(plan: Plan) -> dict[str, dict[str, list[Any]]]:
    """What the card offers a beam of each set. Two sets divide the apertures, and most often the
    cells too."""
    layout, is_one = plan.layout, plan.layout.is_narrow is None

    def numbers(count: int, half: int, is_shared: bool) -> list[Any]:
        return list(np.arange(1, count + 1).reshape(1 if is_shared else 2, -1)[-half].tolist())

    return {
        name: {
            "beam_set": ["wide", "narrow"],
            "frequency_cell": numbers(layout.n_cells, half, layout.narrow_share is None),
            "aperture": numbers(layout.n_apertures, half, is_one),
        }
        for half, name in enumerate(("wide", "narrow"))
    }


def _show_headline(tiles: list[Headline], pinned: Pinned | None, awaits_check: bool) -> str:
    rows = [
        (it, stored_value(it), pinned and list_changes(it, pinned, awaits_check)) for it in tiles
    ]
    return str(macros("results.html").headline(rows, awaits_check, in_form_words))


def _show_advice(planned: PlannedWork) -> str:
    """Where much of the demand is not served: how much, and buttons for what may serve more.

    When no button is left, the library's advice takes their place.
    """
    plan, has_own_beams = planned.plan, "beams" in planned.work.files
    demand = plan.link.figures.demand if plan.link else None
    if demand is None or not is_underserved(plan):
        return ""
    unserved = 1 - demand.served_gbps / demand.demand_gbps
    steps = list(list_next_steps(plan, has_own_beams))
    words = "" if steps else in_form_words(suggest_next_step(plan))
    return str(macros("results.html").advice(unserved, steps, words))


def _show_unserved(planned: PlannedWork) -> str:
    found = planned.plan.served_sites
    if found is None or found.served.all():
        return ""
    named, count = name_sites(found), int((~found.served).sum())
    rows = zip(named.names, named.statuses, named.lon_lat_deg.tolist(), strict=True)
    return str(macros("results.html").unserved(list(rows)[: min(count, _MOST_LISTED)], count))


def show_matches(planned: PlannedWork, matches: list[Match]) -> list[Answer]:
    places_deg = np.reshape([match.lon_lat_deg for match in matches], (-1, 2))
    points = {view.name: view.locate(places_deg) for view in planned.backdrops.views}
    return [
        vars(match) | {"points": {name: each[row] for name, each in points.items()}}
        for row, match in enumerate(matches)
    ]


def show_trade(plan: Plan) -> Answer:
    assert plan.trade
    designs = [
        {name: row[name] for name in ("beam_deg", "apertures", "f_over_d")}
        | {"diameter": f"{row['diameter_wl']}wl"}
        for row in plan.trade.designs.to_dict("records")
    ]
    failure = in_form_words(plan.trade.failure)
    return {
        "markup": macros("results.html").trade(sizing.show_trade(plan), failure),
        "designs": list(map(spell_values, designs)),
    }


def show_place(plan: Plan, place: Mapping[str, Any]) -> Answer:
    """`place` has `lon_lat_deg` or `az_el_deg`."""
    if "az_el_deg" in place:
        lon_lat_deg = plan.satellite.to_ground(np.array(place["az_el_deg"], float))
    else:
        lon_lat_deg = np.array(place["lon_lat_deg"], float)
    if not abs(lon_lat_deg[1]) <= 90:
        return {"title": "Not on the Earth", "facts": []}
    row = plan.serve_place(lon_lat_deg)
    title = f"{north_south(lon_lat_deg[1])}, {east_west(lon_lat_deg[0])}"
    # The link's figures follow the allocation, but the C/I stays the antenna's own.
    labels = {} if plan.settings.payload == "fixed" else {"ci_db": "C/I with fixed reuse"}
    facts = [
        [labels.get(name, SITE_COLUMNS[name].label), _spell_figure(name, value)]
        for name, value in row.items()
        if name not in _NOT_FOR_A_PLACE
    ]
    if row.get("ci_db", 0) > plan.model.trusted_ci_db:
        facts.append([_SIDELOBES, ""])
    return {"title": title if "beam_id" in row else f"{title}: {row['status']}", "facts": facts}


def show_field(planned: PlannedWork, name: str, view: str) -> Answer:
    from planner.app.field import draw_field  # matplotlib loads only when it is needed

    if (quantity := list_quantities(planned.plan).get(name)) is None:
        raise InputError(f"This plan has no map of {name}.")
    backdrop = next(each for each in planned.backdrops.views if each.name == view)
    picture, parts = draw_field(planned.plan, backdrop, name), macros("results.html")
    is_in_doubt = not planned.plan.model.has_sidelobes and name.startswith("ci_")
    return {
        "picture": parts.field(picture, backdrop),
        "legend": parts.field_legend(picture, quantity, is_in_doubt and _SIDELOBES),
    }


def _list_notes(plan: Plan) -> list[str]:
    """With the limits of the check, which plan.json holds under `po_check`."""
    check, notes = plan.po_check, list(plan.notes)
    if check and check.why_not:
        what = "One set of beams" if check.figures else "The plan"
        notes.append(f"{what} was not checked by physical optics: {check.why_not}.")
    elif check and len(check.beam_id) < len(plan.beams):
        notes.append(
            f"Physical optics checked only the {len(check.beam_id):,} beams that were likeliest "
            "to be the worst, so others may be worse."
        )
    return notes


def _list_other_figures(plan: Plan, colourings: list[Colouring]) -> dict[str, str]:
    """The labels of those that the report does not colour by. A unit tells like labels apart."""
    taken = {*_NO_FIGURES, *(colouring.name for colouring in colourings)}
    labels = {colouring.label for colouring in colourings}
    columns = [
        BEAM_COLUMNS[name]
        for name, kind in plan.beams.dtypes.items()
        if name not in taken and kind.kind in "fi"
    ]
    return {
        each.name: f"{each.label} ({each.unit})" if each.label in labels else each.label
        for each in columns
    }


def _spell_figure(name: str, value: Any) -> str:
    if isinstance(value, str):
        return value
    text = (
        str(int(value)) if name == "beam_id" else fixed(value, 1 if name == "elevation_deg" else 2)
    )
    return f"{text} {SITE_COLUMNS[name].unit}".replace(" °", "°").strip()
