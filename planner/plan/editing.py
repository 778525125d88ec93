"""Moving, adding and deleting the beams of a plan, while its antennas stay as they are."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from planner.antenna.settings import BEAM_RANGE_DEG
from planner.common import checks
from planner.common.errors import InputError
from planner.common.remarks import Remarks
from planner.common.wording import east_west
from planner.earth.satellite import Satellite
from planner.placing.lists import adopt_list
from planner.plan.draft import CENTRE, Draft, list_beams, settle_draft, tabulate_layout
from planner.plan.records import PlanRecords
from planner.settings import POWER_RANGE_W

Edit = Mapping[str, Any]
_Beam = dict[str, Any]
_UNASSIGNED = {"aperture": None, "frequency_cell": None}


def edit_draft(draft: Draft, plan: PlanRecords, edit: Edit) -> Draft:
    """Make one edit to the draft of this plan. Its `kind` is one of:

    add: a beam at `lon_lat_deg` or `az_el_deg`, like the nearest one of any `beam_set` given.
    move: beam `beam_id` to such a place, and any other `beam_ids` by the same step.
    nudge: the beams by `east_north`, in their own diameters.
    assign: the beams a `lon_deg`, `lat_deg`, `beam_deg`, `power_w`, `name`, `beam_set`,
        `aperture` or `frequency_cell`. The values may be text, as it was typed.
    delete: the beams.
    fill_gaps: add the fewest beams that close the gaps.
    choose_cells: choose every aperture and frequency cell again.
    allocate: let the payload share the band and the power again.

    "The beams" are those of `beam_ids`, or the one of `beam_id`.
    """
    draft = settle_draft(draft, plan)
    if edit["kind"] == "allocate":
        return replace(draft, allocation=None, allocation_is_stale=False)
    if edit["kind"] not in _EDITS:
        raise InputError(f"{edit['kind']} is not a kind of edit.")
    beams = _list_rows(draft.columns)
    _EDITS[edit["kind"]](beams, plan, edit)
    names = dict.fromkeys(name for beam in beams for name in beam)
    columns = {name: [beam.get(name) for beam in beams] for name in names}
    return replace(draft, columns=columns, allocation_is_stale=draft.allocation is not None)


def _add(beams: list[_Beam], plan: PlanRecords, edit: Edit) -> None:
    """Its aperture and cell are left for the layout to choose."""
    centre = _aim(plan.satellite, edit)
    alike = [beam for beam in beams if beam.get("beam_set") == edit.get("beam_set")] or beams
    nearest = min(alike, key=lambda beam: math.hypot(*(beam[it] - centre[it] for it in CENTRE)))
    beam_id = max(beam["beam_id"] for beam in beams) + 1
    beam = nearest | centre | _UNASSIGNED | {"beam_id": beam_id, "name": ""}
    if edit.get("beam_set"):
        beam |= _join_set(beam, plan, edit["beam_set"])
    _check_reach(beam, plan.satellite)
    beams.append(beam)


def _move(beams: list[_Beam], plan: PlanRecords, edit: Edit) -> None:
    centre, (held,) = _aim(plan.satellite, edit), _find(beams, {"beam_id": edit["beam_id"]})
    steps_deg = {name: centre[name] - held[name] for name in CENTRE}
    for beam in (held, *(each for each in _find(beams, edit) if each is not held)):
        beam |= {name: beam[name] + step_deg for name, step_deg in steps_deg.items()}
        _check_reach(beam, plan.satellite)


def _nudge(beams: list[_Beam], plan: PlanRecords, edit: Edit) -> None:
    for beam in _find(beams, edit):
        steps = zip(CENTRE, edit["east_north"], strict=True)
        beam |= {name: beam[name] + step * beam["beam_deg"] for name, step in steps}
        _check_reach(beam, plan.satellite)


def _assign(beams: list[_Beam], plan: PlanRecords, edit: Edit) -> None:
    counts = {"aperture": plan.layout.n_apertures, "frequency_cell": plan.layout.n_cells}
    values: _Beam = {it: checks.whole(it, edit[it], 1, counts[it]) for it in counts if it in edit}
    if "beam_deg" in edit:
        values["beam_deg"] = checks.number("beam_deg", edit["beam_deg"], *BEAM_RANGE_DEG)
    if "power_w" in edit:
        values["power_w"] = _check_power_w(plan, edit["power_w"])
    if "name" in edit:
        values["name"] = str(edit["name"] or "").strip()
    for beam in _find(beams, edit):
        if "beam_set" in edit:
            beam |= _join_set(beam, plan, edit["beam_set"])
        beam |= values
        if edit.keys() & {"lon_deg", "lat_deg"}:
            place_deg = _type_place_deg(beam, plan.satellite, edit)
            beam |= _aim(plan.satellite, {"lon_lat_deg": place_deg})
        if edit.keys() & {"beam_deg", "beam_set"}:
            _check_reach(beam, plan.satellite)


def _delete(beams: list[_Beam], plan: PlanRecords, edit: Edit) -> None:
    if len(found := _find(beams, edit)) == len(beams):
        raise InputError("A plan needs at least one beam. Keep one, or add another first.")
    for beam in found:
        beams.remove(beam)


def _fill_gaps(beams: list[_Beam], plan: PlanRecords, edit: Edit) -> None:
    if plan.layout.proof.gaps.is_empty:
        raise InputError("The beams leave no gap to fill.")
    settings = replace(plan.held_settings, fill_gaps=True)
    own = list_beams(tabulate_layout(plan.layout), plan.satellite.lon_deg, settings, Remarks())
    filled = adopt_list(plan.scene, own, settings, Remarks(), plan.layout.proof)
    beams += _list_rows(tabulate_layout(filled))[len(beams) :]


def _choose_cells(beams: list[_Beam], plan: PlanRecords, edit: Edit) -> None:
    for beam in beams:
        beam |= _UNASSIGNED


_EDITS: dict[str, Callable[[list[_Beam], PlanRecords, Edit], None]] = {
    each.__name__[1:]: each
    for each in (_add, _move, _nudge, _assign, _delete, _fill_gaps, _choose_cells)
}


def _list_rows(columns: Mapping[str, list[Any]]) -> list[_Beam]:
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _find(beams: list[_Beam], edit: Edit) -> list[_Beam]:
    by_id = {beam["beam_id"]: beam for beam in beams}
    wanted = dict.fromkeys(map(int, edit.get("beam_ids") or [edit["beam_id"]]))
    for beam_id in wanted.keys() - by_id.keys():
        raise InputError(f"There is no beam {beam_id} any more.")
    return [by_id[beam_id] for beam_id in wanted]


def _join_set(beam: _Beam, plan: PlanRecords, name: str) -> _Beam:
    """A beam that changes its set takes that set's size, and another aperture and cell."""
    name = checks.choice("beam_set", name, ("wide", "narrow"))
    if name == beam.get("beam_set", "wide"):
        return {}
    settings = plan.held_settings
    sizes_deg = {"wide": settings.design_beam_deg or settings.beam_deg}
    beam_deg = sizes_deg.get(name, settings.narrow_beam_deg)
    if beam_deg is None or "beam_set" not in beam:
        raise InputError(
            "This plan has one beam size. Give `narrow_beam_deg` for a plan that has two.",
            setting="beam_set",
        )
    return {"beam_set": name, "beam_deg": beam_deg} | _UNASSIGNED


def _check_power_w(plan: PlanRecords, typed: Any) -> float | None:
    """A blank stands for the plan's power."""
    if not plan.link:
        raise InputError("This plan has no link budget. Give `power_w` for all the beams first.")
    if typed is None or not str(typed).strip():
        return None
    return checks.number("power_w", typed, *POWER_RANGE_W)


def _type_place_deg(beam: _Beam, satellite: Satellite, edit: Edit) -> tuple[float, float]:
    lon_deg, lat_deg = satellite.to_ground(np.array([beam[name] for name in CENTRE]))
    if "lon_deg" in edit:
        lon_deg = checks.longitude_deg("lon_deg", edit["lon_deg"])
    if "lat_deg" in edit:
        lat_deg = checks.latitude_deg("lat_deg", edit["lat_deg"])
    if np.isnan([lon_deg, lat_deg]).any():
        raise InputError("This beam's centre misses the Earth. Drag it onto the ground first.")
    return lon_deg, lat_deg


def _aim(satellite: Satellite, edit: Edit) -> _Beam:
    if "az_el_deg" in edit:
        az_el_deg = np.array(edit["az_el_deg"], float)
    else:
        az_el_deg = satellite.to_view(np.array(edit["lon_lat_deg"], float))
    if not np.isfinite(az_el_deg).all():
        raise InputError(f"That place is below the horizon from {east_west(satellite.lon_deg)}.")
    return dict(zip(CENTRE, az_el_deg.tolist(), strict=True))


def _check_reach(beam: _Beam, satellite: Satellite) -> None:
    centre = shapely.Point([beam[name] for name in CENTRE])
    if not satellite.horizon.distance(centre) < beam["beam_deg"] / 2:
        raise InputError("There, the beam would miss the Earth. Choose a place nearer to it.")
