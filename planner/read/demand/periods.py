"""Tables in which one place has a row for each year or hour."""

import re

import numpy as np
import pandas as pd

from planner.common import checks
from planner.common.directions import Bools, Ints
from planner.common.errors import InputError
from planner.common.remarks import Remarks
from planner.common.wording import listed
from planner.read.base.matching import fold
from planner.read.tables.kinds import Kind, column_kind
from planner.read.tables.table import Table


def choose_period(
    table: Table, wanted: str | None, places: Ints, demand_column: int | None, remarks: Remarks
) -> Bools:
    """The rows of the wanted period, with a warning if a place still has rows of several.

    `wanted` is a value of a column of times, or COLUMN=VALUE, or several of these with commas.
    `places` has the same number for all the rows of one place.
    """
    others = (column for column in range(len(table.headings)) if column != demand_column)
    times = [column for column in others if column_kind(table, column) is Kind.TIME]
    is_kept, terms = np.ones(len(table.lines), bool), checks.split_items(wanted or "")
    for term in terms:
        is_kept &= _match_rows(table, term, times)
    if not is_kept.any():
        raise InputError(
            f"`demand_period` is {wanted}, but no row of {table.file_name} has all that."
        )
    if terms:
        remarks.note(f"{table.file_name}: read only the rows of {wanted}.")
    for column in times:
        periods, labels = pd.factorize(np.array(table.texts(column), object)[is_kept])
        if len(np.unique(places[is_kept] * len(labels) + periods)) > len(
            np.unique(places[is_kept])
        ):
            term = labels[-1] if len(times) == 1 else f"{table.headings[column]}={labels[-1]}"
            remarks.warn(
                f"{table.file_name} gives the same places for several values of "
                f"{table.title(column)} ({listed(labels, 5)}), and they were all added up. "
                f"To choose one, give `demand_period='{','.join([*terms, term])}'`."
            )
            break
    return is_kept


def _match_rows(table: Table, term: str, times: list[int]) -> Bools:
    """A whole value is sought first, and then the start of one: 2031 is in 2031-03-01."""
    heading, _, value = term.rpartition("=")
    columns = [table.find("demand_period", heading)] if heading else times
    if not columns:
        raise InputError(
            f"`demand_period` is {term}, but {table.file_name} has no column of times. Name the "
            "column, as in `demand_period='phase=2'`. If each period has a column of its own, "
            "give `demand_column` instead."
        )
    for ending in ("", r"[-/: ].*"):
        pattern, found = re.compile(re.escape(_normalise(value)) + ending), {}
        for column in columns:
            codes, labels = pd.factorize(np.array(table.texts(column), object))
            hits = np.array([bool(pattern.fullmatch(_normalise(label))) for label in labels])
            if hits.any():
                found[table.headings[column]] = hits[codes]
        first = next(iter(found.values()), None)
        if any((rows != first).any() for rows in found.values()):
            raise InputError(
                f"`demand_period` is {term}, which {table.file_name} has in the columns "
                f"{listed(found)}. Name one, as in `demand_period='{next(iter(found))}={value}'`."
            )
        if first is not None:
            return first
    there = (f"{table.title(c)} has {listed(dict.fromkeys(table.texts(c)), 12)}" for c in columns)
    raise InputError(f"`demand_period` is {term}, but in {table.file_name}, {'; '.join(there)}.")


def _normalise(text: str) -> str:
    """So that 7, 07 and 7.0 are alike, and so are the two ways to write a date with its time."""
    return re.sub(r"\b0+(?=\d)|\.0+$|(?<=\d)z$", "", re.sub(r"(?<=\d)t(?=\d)", " ", fold(text)))
