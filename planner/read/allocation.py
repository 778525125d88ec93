"""An allocation.csv: the channels or time slots that each beam has."""

from pathlib import Path
from typing import Any

import numpy as np

from planner.common.directions import Floats, Ints
from planner.common.errors import InputError
from planner.common.records import Allocation
from planner.common.remarks import Remarks
from planner.common.wording import listed
from planner.read.points import choose_table, read_list_parts
from planner.read.tables.headers import columns_named
from planner.read.tables.table import Table

# Headings as headers.heading_key gives them, the surest first.
_BEAMS = "id beam no number"
_SLICES = {
    "channel": "channel channelid channelno channelnumber chan",
    "time_slot": "timeslot slot timeslotid timeslotno timeslotnumber",
}
_LAYOUT = "Give a table with the columns beam_id and channel, or beam_id and time_slot."
_LARGEST_NUMBER = 1e9


def read_allocation(allocation: Any, encoding: str | None = None) -> Allocation:
    """The rows of a table or a DataFrame. Whether they fit the plan is checked by the payload."""
    remarks = Remarks()
    try:
        table, source = _read_table(allocation, encoding, remarks)
        beam_column, kind, slice_column = _find_columns(table)
        pairs = np.column_stack([_count(table, it, remarks) for it in (beam_column, slice_column)])
        table, pairs = _drop_repeats(table, pairs, remarks)
        return Allocation(
            file_name=Path(source["allocation"]).name if source else table.file_name,
            places=tuple(map(table.place, range(len(pairs)))),
            kind=kind,
            beam_id=pairs[:, 0],
            number=pairs[:, 1],
            start_mhz=_optional(table, "startmhz", remarks),
            stop_mhz=_optional(table, "stopmhz", remarks),
            power_w=_optional(table, "powerw", remarks),
            source=source,
            remarks=remarks,
        )
    except InputError as error:
        message = str(error)
        if " holds no coordinates" in message:
            message = f"{message.partition(' holds no ')[0]} is not an allocation. {_LAYOUT}"
        raise InputError(message, setting="allocation") from None


def _read_table(given: Any, encoding: str | None, remarks: Remarks) -> tuple[Table, dict[str, str]]:
    parts, source = read_list_parts(given, "allocation", remarks, encoding=encoding)
    if not any(isinstance(part, Table) for part in parts):
        raise InputError(f"{parts[0].file_name} is a map, not an allocation. {_LAYOUT}")
    return choose_table(parts, remarks)[0], source


def _find_columns(table: Table) -> tuple[int, str, int]:
    """The column of beams, the kind of allocation, and the column of channels or time slots."""
    beams = columns_named(table.headings, _BEAMS)
    beams.sort(key=lambda column: "beam" not in table.headings[column].lower())
    slices = {
        kind: at[0] for kind, keys in _SLICES.items() if (at := columns_named(table.headings, keys))
    }
    if not beams or len(slices) != 1:
        has = f"the columns {listed(table.headings)}" if table.has_header else "no headings"
        raise InputError(f"{table.file_name} has {has}. {_LAYOUT}")
    return beams[0], *slices.popitem()


def _count(table: Table, column: int, remarks: Remarks) -> Ints:
    values = table.numbers(column, remarks)
    is_right = (values >= 1) & (values < _LARGEST_NUMBER) & (values % 1 == 0)
    if not is_right.all():
        row = int(np.argmin(is_right))
        found = "empty" if np.isnan(values[row]) else f"{values[row]:g}"
        raise table.error(row, f"{table.title(column)} is {found}; give a whole number from 1.")
    return values.astype(np.int64)


def _drop_repeats(table: Table, pairs: Ints, remarks: Remarks) -> tuple[Table, Ints]:
    is_first = np.zeros(len(pairs), bool)
    is_first[np.unique(pairs, axis=0, return_index=True)[1]] = True
    if repeats := np.flatnonzero(~is_first).tolist():
        remarks.warn(
            f"{table.file_name}: left out {listed(map(table.place, repeats), 5)}, since an earlier "
            "row gives the same beam the same channel or time slot."
        )
    return table.keep(is_first), pairs[is_first]


def _optional(table: Table, key: str, remarks: Remarks) -> Floats | None:
    found = columns_named(table.headings, key) or columns_named(table.full_headings, key)
    return table.numbers(found[0], remarks) if found else None
