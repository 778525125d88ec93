"""Which column holds the demand, and in what unit."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from planner.common.directions import Floats
from planner.common.errors import InputError
from planner.common.remarks import Remarks
from planner.common.wording import listed
from planner.read.base.matching import find_heading, fold
from planner.read.tables import headers
from planner.read.tables.kinds import Kind, column_kind, heading_kind, unit_mbps
from planner.read.tables.table import Table

ROWS = "rows"
_WAY_OUT = (
    "Say which column holds the demand with `demand_column`, or give `demand_column='rows'` to "
    "count each row as 1."
)


@dataclass(frozen=True, eq=False)
class Amounts:
    values: Floats
    """The demand of each row."""
    column: int | None = None
    """None if each row counts as 1."""
    unit_mbps: float | None = None


def read_amounts(
    table: Table, wanted: str | None, coordinates: Collection[int], remarks: Remarks
) -> Amounts:
    if wanted is None:
        column = _choose_column(table, coordinates, remarks)
    elif fold(wanted) == ROWS and find_heading(wanted, table.headings) is None:
        column = None
    else:
        column = table.find("demand_column", wanted)
        subject = f"{table.file_name}: {table.title(column)}"
        warn_unless_amounts(heading_kind(table.full_headings[column]), subject, remarks)
    if column is None:
        return Amounts(np.ones(len(table.lines)))
    values, units = table.amounts(column, "demand", remarks), _units_of_rows(table)
    if (unit := unit_mbps(table.full_headings[column])) or units is None:
        return Amounts(values, column, unit)
    return Amounts(values * units, column, 1.0)


def warn_unless_amounts(kind: Kind, subject: str, remarks: Remarks) -> None:
    """For values that the user has chosen, which are used whatever they seem to be."""
    if kind in (Kind.RATIO, Kind.TIME, Kind.IDENTIFIER):
        advice = " A density must be multiplied by the area first." * (kind is Kind.RATIO)
        remarks.warn(
            f"{subject} seems to hold {kind.value}, but its values were added up as amounts."
            f"{advice}"
        )


def _choose_column(table: Table, coordinates: Collection[int], remarks: Remarks) -> int | None:
    """The only column of the likeliest kind. Identifiers, times and ratios are never taken."""
    kinds = _classify(table, coordinates)
    numeric = [column for column in kinds if table.is_numeric(column)]
    for kind in (Kind.DEMAND, Kind.COUNT, Kind.UNKNOWN):
        choices = [column for column in numeric if kinds[column] is kind]
        if len(choices) > 1:
            raise InputError(
                f"{table.file_name} has several columns of numbers: "
                f"{listed((table.headings[c] for c in dict.fromkeys(choices + numeric)), 20)}. "
                f"{_WAY_OUT}"
            )
        if choices:
            taken = f"{table.file_name}: took {table.title(choices[0])} for the demand"
            if kind is Kind.UNKNOWN:
                remarks.warn(f"{taken}, though its heading does not say so. {_WAY_OUT}")
            else:
                others = " Give `demand_column` to choose another." * (len(numeric) > 1)
                remarks.note(f"{taken}.{others}")
            return choices[0]
    if faulty := [column for column, kind in kinds.items() if kind is Kind.DEMAND]:
        return faulty[0]  # it holds no numbers, which must be reported and not passed over
    firsts = {kinds[column]: column for column in reversed(numeric)}
    passed = "; ".join(f"{table.title(c)} seems to hold {kind.value}" for kind, c in firsts.items())
    if Kind.RATIO in firsts:
        raise InputError(
            f"{table.file_name} has no column that can be added up: {passed}. {_WAY_OUT}"
        )
    each = f"{table.file_name} has no column of demand, so each row counts as 1"
    if numeric:
        remarks.warn(f"{each}: {passed}. {_WAY_OUT}")
    else:
        remarks.note(f"{each}.")
    return None


def _classify(table: Table, coordinates: Collection[int]) -> dict[int, Kind]:
    """The columns that are no coordinates. In a grid of X, Y and Z, Z is the value."""
    x_y = headers.x_y_columns(table.headings)
    pairs = (*headers.lon_lat_columns(table.headings), *x_y)
    taken = {*coordinates, *(column for each in pairs for column in each)}
    kinds = {c: column_kind(table, c) for c in range(len(table.headings)) if c not in taken}
    if coordinates and (all(x_y) or len(kinds) == 1):
        kinds |= dict.fromkeys(headers.columns_named(table.headings, "z"), Kind.UNKNOWN)
    return kinds


def _units_of_rows(table: Table) -> Floats | None:
    """In Mbit/s, if a column `unit` gives a bit rate in every row."""
    for column in headers.columns_named(table.headings, "unit units"):
        texts = table.texts(column)
        units = {text: unit_mbps(text) for text in set(texts)}
        if all(units.values()):
            return np.array([units[text] for text in texts])
    return None
