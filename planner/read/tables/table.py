"""A table of cells, and its columns as numbers."""

from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Any, Self

import numpy as np
import pandas as pd

from planner.common.caching import cached_property
from planner.common.directions import Bools, Floats, Ints
from planner.common.errors import InputError
from planner.common.remarks import Remarks
from planner.common.wording import counted, did_you_mean, listed
from planner.read.base.matching import find_heading
from planner.read.tables import cells as cell

SAMPLE_ROWS = 200


@dataclass(frozen=True, eq=False)
class Table:
    """Rows with the place that each has in its file."""

    file_name: str
    name: str
    cells: pd.DataFrame
    lines: Ints
    line_word: str = "line"
    has_header: bool = True
    units: tuple[str, ...] = ()
    """The row of units under the header, if there is one."""

    @cached_property
    def headings(self) -> list[str]:
        return [str(heading) for heading in self.cells.columns]

    @cached_property
    def full_headings(self) -> list[str]:
        """Each heading with the unit that stands under it: 'Latitude deg S'."""
        pairs = zip_longest(self.headings, self.units[: len(self.headings)], fillvalue="")
        return [f"{heading} {unit}".strip() for heading, unit in pairs]

    def keep(self, rows: Bools) -> Self:
        return replace(self, cells=self.cells[rows], lines=self.lines[rows])

    def with_column(self, column: int, texts: list[str]) -> Self:
        return replace(self, cells=self.cells.assign(**{self.headings[column]: texts}))

    def place(self, row: int) -> str:
        return f"{self.line_word} {self.lines[row]}"

    def error(self, row: int, text: str) -> InputError:
        return InputError(f"{self.file_name}, {self.place(row)}: {text}")

    def title(self, column: int) -> str:
        """A column, for messages."""
        heading = self.full_headings[column]
        return heading if heading == f"column {column + 1}" else f"column '{heading}'"

    def find(self, setting: str, heading: str) -> int:
        """The column that a setting names."""
        if (column := find_heading(heading, self.headings)) is None:
            raise InputError(
                f"`{setting}` is {heading}, but {self.file_name} has no such column."
                f"{did_you_mean(heading, self.headings)} "
                f"Its columns are: {listed(self.headings, 20) or 'none'}."
            )
        return column

    def texts(self, column: int, most: int | None = None) -> list[str]:
        """The cells of a column as text; empty where there is none."""
        return list(map(str, self._values[:most, column].tolist()))

    @cached_property
    def _values(self) -> Any:
        """Taken out of the frame once, because pandas is slow to hand over one column."""
        values = self.cells.astype(object).to_numpy()
        return np.where(pd.isna(values), "", values)

    def is_numeric(self, column: int) -> bool:
        """Whether most of the first cells that are filled in are numbers or angles."""
        texts = [text for text in self.texts(column, SAMPLE_ROWS) if not is_blank(text)]
        return 2 * sum(map(cell.is_numeric, texts)) > len(texts)

    def angles_deg(self, column: int) -> tuple[Floats, set[str]]:
        """A column of angles, NaN where blank, and the hemisphere letters that it uses."""
        texts = self.texts(column)
        if (values := _plain_floats(texts, ",")) is not None:
            return values, set()
        found = [cell.parse_angle_deg(text) for text in texts]
        values = np.array([value for value, _ in found], dtype=float)
        self._check(column, values, texts, "an angle such as -12.5, 12.5 S or 12°30'S")
        return values, {side for _, side in found if side}

    def numbers(self, column: int, remarks: Remarks) -> Floats:
        """A column of numbers, which may have thousands separators; NaN where blank."""
        texts = self.texts(column)
        marked = [text for text in texts if "," in text or "." in text]
        mark = cell.decimal_mark(marked[:: len(marked) // SAMPLE_ROWS + 1])
        if mark is None and (doubtful := next(filter(cell.is_ambiguous, marked), None)):
            mark = self.decimal_mark
            if "," in doubtful or mark == ",":
                remarks.warn(
                    f"{self.file_name}: read {doubtful.strip()} in {self.title(column)} as "
                    f"{cell.parse_number(doubtful, mark):g}, going by the other columns' "
                    "decimal mark."
                )
        values = _plain_floats(texts, ".") if mark != "," else None
        if values is None:
            values = np.array([cell.parse_number(text, mark or ".") for text in texts], dtype=float)
            self._check(column, values, texts, "a number")
        return values

    def amounts(self, column: int, noun: str, remarks: Remarks) -> Floats:
        """A column of numbers that are 0 or more. A blank counts as 0."""
        values, title = self.numbers(column, remarks), self.title(column)
        for row in np.flatnonzero(values < 0)[:1].tolist():
            raise self.error(row, f"the {noun} in {title} is {values[row]:g}; give 0 or more.")
        if blanks := np.flatnonzero(np.isnan(values)).tolist():
            remarks.warn(
                f"{self.file_name}: {title} is empty in {counted(len(blanks), 'row')}, "
                f"the first on {self.place(blanks[0])}; that counts as 0."
            )
        return np.nan_to_num(values)

    @cached_property
    def decimal_mark(self) -> str:
        columns = (self.texts(column, SAMPLE_ROWS) for column in range(self.cells.shape[1]))
        return cell.decimal_mark(text for texts in columns for text in texts) or "."

    def _check(self, column: int, values: Floats, texts: list[str], wanted: str) -> None:
        for row in np.flatnonzero(np.isnan(values)).tolist():
            if not is_blank(texts[row]):
                found = cell.clean_cell(texts[row])[:60]
                raise self.error(row, f"'{found}' in {self.title(column)} is not {wanted}.")


def is_blank(text: str) -> bool:
    """Whether a cell is empty, or says so."""
    return cell.clean_cell(text).casefold() in ("", "na", "n/a", "nan", "null", "none", "-")


def _plain_floats(texts: list[str], decimal_mark: str) -> Floats | None:
    """The quick way, for a column of nothing but plain numbers."""
    try:
        values = np.array([float(text.replace(decimal_mark, ".")) for text in texts], dtype=float)
    except ValueError:
        return None
    return values if np.isfinite(values).all() and "_" not in "".join(texts) else None
