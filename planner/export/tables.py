"""The CSV files."""

import csv
import io
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from planner.antenna.po import PoPatterns
from planner.common.columns import BEAM_COLUMNS, FEED_COLUMNS, Column
from planner.common.directions import Ints
from planner.export.values import beam_table, rounded
from planner.plan.result import Plan
from planner.plan.trade_table import TRADE_COLUMNS

_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_NUMBER = re.compile(r"\s*[+-]?(\d[\d.,]*|[.,]\d+)([eE][+-]?\d+)?\s*")


def write_beams(plan: Plan, folder: Path) -> None:
    write_table(beam_table(plan), BEAM_COLUMNS, folder / "beams.csv")


def write_companions(plan: Plan, folder: Path) -> None:
    """The tables that come with sites, a sizing, a payload and PO, whatever the formats."""
    if served := plan.served_sites:
        write_table(served.table, served.columns, folder / "sites.csv")
    if plan.trade:
        write_table(plan.trade.designs, TRADE_COLUMNS, folder / "trade.csv")
    if plan.payload:  # unrounded, so that it gives the same plan back
        write_table(plan.payload.table(), {}, folder / "allocation.csv")
    if feeds := [_feed_table(plan, *each) for each in plan.patterns.solved]:
        table = pd.concat(feeds).sort_values("aperture", kind="stable")
        write_table(table, FEED_COLUMNS, folder / "feeds.csv")


def _feed_table(plan: Plan, indices: Ints, patterns: PoPatterns) -> pd.DataFrame:
    """The feeds of one antenna, whose own apertures take the offset sides in turn."""
    feeds, antenna, sides = patterns.feeds, patterns.antenna, plan.settings.offset_sides
    apertures = plan.layout.aperture[indices]
    columns = [
        apertures,
        plan.layout.beam_id[indices],
        [sides[(aperture - 1) % antenna.apertures % len(sides)] for aperture in apertures],
        *feeds.position_wl.T,
        *feeds.position_wl.T * antenna.wavelength_m,
        *feeds.axis.T,
        feeds.diameter_wl,
    ]
    return pd.DataFrame(dict(zip(FEED_COLUMNS, columns, strict=True)))


def write_table(table: pd.DataFrame, columns: Mapping[str, Column], path: Path) -> None:
    table = rounded(table, columns)
    decimals = [columns[name].decimals if name in columns else None for name in table.columns]
    cells = [_cells(table.iloc[:, index], places) for index, places in enumerate(decimals)]
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    writer.writerow(_cell(name) for name in table.columns)
    writer.writerows(zip(*cells, strict=True))
    text = buffer.getvalue()
    # Excel reads UTF-8 only behind a byte-order mark, which plain ASCII is better without.
    path.write_bytes(text.encode("ascii" if text.isascii() else "utf-8-sig"))


def _cells(values: pd.Series, decimals: int | None) -> list[str]:
    spell = _cell if decimals is None else f"{{:.{decimals}f}}".format
    return [
        "" if empty else spell(value) for value, empty in zip(values, values.isna(), strict=True)
    ]


def _cell(value: Any) -> str:
    """Text that a spreadsheet would run as a formula goes behind an apostrophe."""
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    text = str(value)
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text
