"""Beams that are being edited, and the plan that they make with the first plan's antennas."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from planner.common.json_values import json_ready
from planner.common.records import BeamList, Inputs
from planner.common.remarks import Remarks
from planner.earth.area import ServiceArea
from planner.earth.satellite import Satellite
from planner.layout.beams import Layout
from planner.payload import held_allocation, hold_allocation
from planner.plan.build import make_plan
from planner.plan.holding import Hardware, hold_antennas, read_hardware
from planner.plan.records import PlanRecords
from planner.plan.result import Plan
from planner.plan.stages import StageCache
from planner.settings import OPTIONS, SEARCH_SETTINGS, Settings
from planner.settings.subjects import DEMAND, LINK, PAYLOAD

# A change to one of these asks for another layout, which edited beams cannot follow.
LAYOUT_SETTINGS = (
    *("beam_deg", "apertures", "reuse", "search", "beams", "narrow_beam_deg", "narrow_area"),
    *SEARCH_SETTINGS,
)
CENTRE = ("az_deg", "el_deg")
_NUMBERS = ("beam_id", *CENTRE, "beam_deg", "aperture", "frequency_cell")

Table = dict[str, list[Any]]


@dataclass(frozen=True)
class Draft:
    """The beams, with what they keep from the plan that they came from.

    It holds only what JSON can hold, so that a browser can keep it.
    """

    columns: Table
    """None stands for what is still to be chosen."""
    sat_lon_deg: float
    """The slot from which the columns az_deg and el_deg are seen."""
    polarisation: str | None
    """That of the user's own beam list, if it set one."""
    hardware: list[dict[str, Any]]
    """The fields of a `Hardware` for each antenna of the first plan."""
    scenario: dict[str, Any]
    """The settings that those antennas were made with."""
    narrow_share: float | None = None
    allocation: dict[str, Any] | None = None
    """As it stands, for a payload that is not fixed. None asks for a search."""
    allocated_for: dict[str, Any] | None = None
    """The settings of the link and the payload that it was made for. Others ask for a search."""
    allocation_is_stale: bool = False
    """Whether the beams were edited after it was found."""

    @classmethod
    def from_json(cls, kept: Mapping[str, Any]) -> "Draft":
        """Version 0.1 kept one antenna, as plan.json describes it."""
        fields = dict(kept)
        if "antenna" in fields:
            fields["hardware"] = [asdict(read_hardware(fields.pop("antenna")))]
        return cls(**fields)


def start_draft(plan: PlanRecords, settings: Settings) -> Draft:
    """The beams and the antennas, before any edit, of the plan that these settings made."""
    own = plan.inputs.beams
    table = tabulate_layout(plan.layout)
    if own and own.power_w is not None:
        n_added = len(plan.beams) - len(own.power_w)
        table["power_w"] = json_ready(own.power_w) + [None] * n_added
    is_dual = own and own.polarisation and plan.settings.uses("polarisation")
    return Draft(
        columns=table,
        sat_lon_deg=plan.satellite.lon_deg,
        polarisation=plan.settings.polarisation if is_dual else None,
        hardware=[asdict(each) for each in plan.hardware],
        scenario=_list_keys(settings),
        narrow_share=plan.layout.narrow_share,
    )


def settle_draft(draft: Draft, plan: PlanRecords) -> Draft:
    """The draft with the centres, apertures, cells and allocation that its plan has worked out."""
    payload = plan.payload
    return replace(
        draft,
        columns=draft.columns | tabulate_layout(plan.layout),
        sat_lon_deg=plan.satellite.lon_deg,
        allocation=hold_allocation(payload) if payload else None,
        allocated_for=_list_payload_keys(plan.settings) if payload else None,
        allocation_is_stale=draft.allocation_is_stale and bool(plan.inputs.allocation),
    )


def plan_draft(
    draft: Draft,
    area: ServiceArea,
    settings: Settings,
    inputs: Inputs,
    cache: StageCache | None = None,
) -> Plan:
    """What the draft's beams give. From another slot, they stay on the same ground."""
    remarks = Remarks()
    settings = _hold(draft, settings, remarks)
    beams = list_beams(draft.columns, draft.sat_lon_deg, settings, remarks)
    inputs = replace(inputs, beams=beams, narrow_area=None, allocation=None)
    if draft.allocation and draft.allocated_for == _list_payload_keys(settings):
        inputs = replace(inputs, allocation=held_allocation(draft.allocation))
    return make_plan(area, settings, inputs, cache)


def tabulate_layout(layout: Layout) -> Table:
    values = (layout.beam_id, *layout.az_el_deg.T, layout.beam_deg, layout.aperture)
    columns = zip(_NUMBERS, (*values, layout.frequency_cell), strict=True)
    table = {name: each.tolist() for name, each in columns}
    if layout.is_narrow is not None:
        table["beam_set"] = np.where(layout.is_narrow, "narrow", "wide").tolist()
    return table | {"name": list(layout.names) or [""] * len(layout.beam_id)}


def list_beams(columns: Table, from_deg: float, settings: Settings, remarks: Remarks) -> BeamList:
    """Columns whose angles are seen from the slot `from_deg`, as a list for the settings' slot."""
    values = {name: np.array(columns[name], float) for name in _NUMBERS}
    az_el_deg = np.column_stack([values.pop(name) for name in CENTRE])
    lon_lat_deg = np.full_like(az_el_deg, np.nan)
    if settings.sat_lon_deg != from_deg:
        lon_lat_deg = Satellite(from_deg).to_ground(az_el_deg)
        az_el_deg[~np.isnan(lon_lat_deg)] = np.nan
        if not np.isnan(az_el_deg).all():
            remarks.warn("The beams whose centres miss the Earth keep their angles in the view.")
    blank = np.full(len(az_el_deg), np.nan)
    power_w = np.array(columns.get("power_w", blank), float)
    return BeamList(
        file_name="The edited layout",
        places=tuple(f"beam {beam_id:.0f}" for beam_id in values["beam_id"]),
        names=tuple(columns["name"]),
        lon_lat_deg=lon_lat_deg,
        az_el_deg=az_el_deg,
        slant_range_km=blank,
        power_w=None if np.isnan(power_w).all() else power_w,
        sub_band=blank,
        hand=blank,
        beam_id=values["beam_id"],
        beam_deg=values["beam_deg"],
        aperture=values["aperture"],
        frequency_cell=values["frequency_cell"],
        is_narrow=np.equal(columns["beam_set"], "narrow") if "beam_set" in columns else None,
        remarks=remarks,
    )


def _list_keys(settings: Settings) -> dict[str, Any]:
    """A horn's file goes by its name, so that a draft holds no folder."""
    keys = settings.scenario_keys()
    horns = {name: Path(keys[name]).name for name in keys if name.endswith("feed_pattern")}
    return json_ready(keys | horns)


def _list_payload_keys(settings: Settings) -> dict[str, Any]:
    keys = _list_keys(settings)
    names = (it for it, option in OPTIONS.items() if option.subject in (LINK, DEMAND, PAYLOAD))
    return {name: keys[name] for name in (*names, "freq_ghz", "polarisation") if name in keys}


def _hold(draft: Draft, settings: Settings, remarks: Remarks) -> Settings:
    """The first plan's antennas, except for what the user has changed since."""
    now, hardware = _list_keys(settings), [Hardware(**each) for each in draft.hardware]
    changed = [
        name for name in {*now, *draft.scenario} if now.get(name) != draft.scenario.get(name)
    ]
    held = hold_antennas(hardware, now, changed)
    if any(each.boresight_deg is None for each in hardware) and "boresight" not in {*now, *changed}:
        remarks.warn(
            "The boresight misses the Earth, so it cannot be held and follows the edited beams. "
            "Give `boresight` to fix it."
        )
    if settings.sat_lon_deg is None:
        held["sat_lon_deg"] = draft.sat_lon_deg
    if draft.polarisation:
        held["polarisation"] = draft.polarisation
    if draft.narrow_share and settings.narrow_share is None:
        held["narrow_share"] = draft.narrow_share
    return replace(settings.without_search().without("fill_gaps"), **held)
