"""An allocation that needs no search: a user's allocation.csv, or one held during edits."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from planner.common.directions import Bools, Floats, Ints
from planner.common.errors import InputError
from planner.common.records import Allocation
from planner.common.remarks import Remarks
from planner.common.wording import counted, listed
from planner.link import Link
from planner.link import equations as eq
from planner.payload.problem import Supply
from planner.payload.result import Payload
from planner.performance.channels import Channels

_ROUNDING = 1e-4  # of a power limit
_EDGE_TOLERANCE = 0.02  # of a channel


@dataclass(frozen=True, eq=False)
class HeldAllocation(Allocation):
    """That of an earlier plan, whose beams may since have been moved, added or deleted."""


def hold_allocation(payload: Payload) -> dict[str, Any]:
    """The allocation in what JSON can hold."""
    table = payload.table().drop(columns=["start_mhz", "stop_mhz"], errors="ignore")
    return {str(name): column.tolist() for name, column in table.items()}


def held_allocation(kept: Mapping[str, Any]) -> Allocation:
    """The reverse of `hold_allocation`, for `Inputs.allocation`."""
    kind = "channel" if "channel" in kept else "time_slot"
    return HeldAllocation(
        file_name="The allocation of the edited plan",
        places=tuple(f"beam {beam_id}" for beam_id in kept["beam_id"]),
        kind=kind,
        beam_id=np.array(kept["beam_id"], int),
        number=np.array(kept[kind], int),
        power_w=np.array(kept["power_w"], float) if "power_w" in kept else None,
    )


def adopt_allocation(given: Allocation, fixed: Link, supply: Supply, remarks: Remarks) -> Channels:
    """A file that does not fit the plan is an error. A held allocation is made to fit."""
    downlink, is_held = fixed.downlink, isinstance(given, HeldAllocation)
    beam = pd.Index(downlink.best_server.layout.beam_id).get_indexer(given.beam_id)
    _check_slots(given, supply)
    if not is_held:
        _check_beams(given, beam, downlink.best_server.layout.beam_id)
    uses = np.zeros((downlink.n_beams, supply.n_slots), bool)
    uses[beam[beam >= 0], given.number[beam >= 0] - 1] = True
    if supply.hops:
        if is_held:
            _make_room(_seat_newcomers(uses, fixed, supply), supply)
        _check_lit(given, uses, supply, remarks)
        return downlink.channels.allocate("hopping", uses, supply.most_w)
    power_w = _read_powers(given, beam, downlink.power_w)
    if is_held:
        is_new = ~uses.any(axis=1)
        power_w[is_new] *= np.minimum(supply.slot_mhz / downlink.bandwidth_mhz[is_new], 1)
        _seat_newcomers(uses, fixed, supply)
        power_w = np.minimum(power_w, supply.most_w)
        if power_w.sum() > supply.total_w:
            remarks.note("Every beam's power was turned down, to stay within the total.")
            power_w *= supply.total_w / power_w.sum()
    _check_powers(given, beam, power_w, supply)
    return downlink.channels.allocate("flexible", uses, power_w)


def _refuse(message: str) -> InputError:
    return InputError(message, setting="allocation")


def _check_slots(given: Allocation, supply: Supply) -> None:
    setting, noun = ("time_slots", "time slot") if supply.hops else ("channels", "channel")
    if (beyond := given.number > supply.n_slots).any():
        raise _refuse(
            f"{given.locate(beyond)}: there is no {noun} {given.number[beyond][0]}, since the "
            f"payload has {supply.n_slots}. Give `{setting}={given.number.max()}`, or correct it."
        )
    for edge_mhz, count in ((given.start_mhz, given.number - 1), (given.stop_mhz, given.number)):
        if edge_mhz is None or supply.hops:
            continue
        if (differs := np.abs(edge_mhz / supply.slot_mhz - count) > _EDGE_TOLERANCE).any():
            number = given.number[differs][0]
            raise _refuse(
                f"{given.locate(differs)}: channel {number} of {supply.n_slots} runs from "
                f"{(number - 1) * supply.slot_mhz:g} to {number * supply.slot_mhz:g} MHz, but the "
                "file has other edges. Give the `channels` and the `bandwidth_mhz` that it was "
                "made for, or correct or delete its columns start_mhz and stop_mhz."
            )


def _check_beams(given: Allocation, beam: Ints, beam_id: Ints) -> None:
    if (unknown := beam < 0).any():
        raise _refuse(
            f"{given.locate(unknown)}: the plan has no beam {given.beam_id[unknown][0]}. Give the "
            "settings or the `beams` that the allocation was made for, or delete such rows."
        )
    if len(missing := np.setdiff1d(beam_id, given.beam_id)):
        raise _refuse(
            f"{given.file_name} gives nothing to {counted(len(missing), 'beam')}: "
            f"{listed(missing)}. Every beam needs a row. Add rows, or give the settings or the "
            "`beams` that the allocation was made for."
        )


def _check_lit(given: Allocation, uses: Bools, supply: Supply, remarks: Remarks) -> None:
    lit = uses.sum(axis=0)
    if lit.max() > supply.most_lit:
        raise _refuse(
            f"{given.file_name} lights {lit.max()} beams in time slot {lit.argmax() + 1}, and the "
            f"payload can light {supply.most_lit}. Give `lit_beams={lit.max()}`, or light fewer."
        )
    if (last := given.number.max()) < supply.n_slots and not isinstance(given, HeldAllocation):
        remarks.warn(
            f"{given.file_name} lights no beam after time slot {last} of {supply.n_slots}. If its "
            f"cycle ends there, give `time_slots={last}`."
        )


def _read_powers(given: Allocation, beam: Ints, default_w: Floats) -> Floats:
    """The file's power for each beam, or else the beam list's, or else that of the settings."""
    power_w = default_w.astype(float)
    if given.power_w is None:
        return power_w
    if (is_bad := (given.power_w <= 0) | np.isinf(given.power_w)).any():
        raise _refuse(
            f"{given.locate(is_bad)}: power_w is {given.power_w[is_bad][0]:g}; give watts above 0."
        )
    stated = ~np.isnan(given.power_w) & (beam >= 0)
    power_w[beam[stated]] = given.power_w[stated]
    if (differs := stated & (power_w[beam] != given.power_w)).any():
        beam_id = given.beam_id[differs][0]
        raise _refuse(
            f"{given.locate(stated & (given.beam_id == beam_id))}: beam {beam_id} has more than "
            "one power_w. It is the beam's whole power, so give the same in each of its rows."
        )
    return power_w


def _check_powers(given: Allocation, beam: Ints, power_w: Floats, supply: Supply) -> None:
    if (is_over := power_w > supply.most_w * (1 + _ROUNDING)).any():
        first = int(is_over.argmax())
        raise _refuse(
            f"{given.file_name}: beam {given.beam_id[beam == first][0]} has {power_w[first]:g} W, "
            f"and one beam may have {supply.most_w[first]:g} W. Raise `max_power_w`, or lower it."
        )
    if power_w.sum() > supply.total_w * (1 + _ROUNDING):
        raise _refuse(
            f"{given.file_name}: the beams have {power_w.sum():,.1f} W in all, and the payload has "
            f"{supply.total_w:,.1f} W. Raise `total_power_w`, or lower their powers."
        )


def _seat_newcomers(uses: Bools, fixed: Link, supply: Supply) -> Bools:
    """Give each beam that has no slot the one in which the others are weakest at its centre."""
    server = fixed.downlink.best_server
    for beam in np.flatnonzero(~uses.any(axis=1)):
        gain_dbi = server.patterns.gain_dbi(np.arange(len(uses)), server.layout.centres[[beam]])
        is_full = uses.sum(axis=0) >= (supply.most_lit or np.inf)
        uses[beam, np.lexsort([eq.from_db(gain_dbi[:, 0]) @ uses, is_full])[0]] = True
    return uses


def _make_room(uses: Bools, supply: Supply) -> None:
    """Where too many beams are lit, those with the most time slots give way."""
    while (lit := uses.sum(axis=0)).max() > supply.most_lit:
        slot, counts = lit.argmax(), uses.sum(axis=1)
        beam = (counts * uses[:, slot]).argmax()
        uses[beam, slot] = False
        if counts[beam] == 1:
            if lit[emptiest := lit.argmin()] >= supply.most_lit:
                emptiest = uses[counts.argmax()].argmax()
                uses[counts.argmax(), emptiest] = False
            uses[beam, emptiest] = True
