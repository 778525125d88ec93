"""A table of cells, found among the titles, comments and empty rows that people save with it."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from planner.directions import Bools, Floats, Ints
from planner.errors import InputError, listed
from planner.read import cells as cell
from planner.read.headers import names_coordinates
from planner.read.layer import Remarks
from planner.read.wkt import starts_as_wkt

Row = Sequence[str]

SAMPLE_ROWS = 200
_UNIT = re.compile(r"(?i)[\s(\[]*(°|deg\b|degree|decimal)")
_TOTAL = re.compile(r"(?i)\s*(grand )?(totale?s?|sum(me|a)?|gesamt)\b")


@dataclass(frozen=True, eq=False)
class Table:
    """Rows with the place that each has in its file."""

    file_name: str
    name: str
    cells: pd.DataFrame
    lines: Ints
    line_word: str = "line"
    has_header: bool = True

    @property
    def headings(self) -> list[str]:
        return [str(heading) for heading in self.cells.columns]

    def keep(self, rows: Bools) -> Self:
        return replace(self, cells=self.cells[rows], lines=self.lines[rows])

    def place(self, row: int) -> str:
        return f"{self.line_word} {self.lines[row]}"

    def error(self, row: int, text: str) -> InputError:
        return InputError(f"{self.file_name}, {self.place(row)}: {text}")

    def title(self, column: int) -> str:
        """A column, for messages."""
        heading = self.headings[column]
        return heading if heading == f"column {column + 1}" else f"column '{heading}'"

    def texts(self, column: int, most: int | None = None) -> list[str]:
        """The cells of a column as text; empty where there is none."""
        values = self.cells.iloc[:most, column]
        return [str(value) for value in values.astype(object).where(values.notna(), "").tolist()]

    def angles_deg(self, column: int) -> tuple[Floats, set[str]]:
        """A column of angles, NaN where blank, and the hemisphere letters that it uses."""
        texts = self.texts(column)
        if (values := _plain_floats(texts, ",")) is not None:
            return values, set()
        found = [cell.angle_deg(text) for text in texts]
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
                    f"{cell.number(doubtful, mark):g}, going by the other columns' decimal mark."
                )
        values = _plain_floats(texts, ".") if mark != "," else None
        if values is None:
            values = np.array([cell.number(text, mark or ".") for text in texts], dtype=float)
            self._check(column, values, texts, "a number")
        return values

    @cached_property
    def decimal_mark(self) -> str:
        columns = (self.texts(column, SAMPLE_ROWS) for column in range(self.cells.shape[1]))
        return cell.decimal_mark(text for texts in columns for text in texts) or "."

    def _check(self, column: int, values: Floats, texts: list[str], wanted: str) -> None:
        for row in np.flatnonzero(np.isnan(values)).tolist():
            if not is_blank(texts[row]):
                found = cell.plain(texts[row])[:60]
                raise self.error(row, f"'{found}' in {self.title(column)} is not {wanted}.")


def is_blank(text: str) -> bool:
    """Whether a cell is empty, or says so."""
    return cell.plain(text).casefold() in ("", "na", "n/a", "nan", "null", "none", "-")


def is_data(row: Row) -> bool:
    """Whether a row could hold a place: two numbers, or a WKT geometry."""
    return sum(map(cell.is_numeric, row)) >= 2 or any(map(starts_as_wkt, row))


def find_header(rows: Sequence[Row]) -> tuple[int | None, int]:
    """The position of the header, if there is one, and of the first row after it."""
    rows = rows[:SAMPLE_ROWS]
    header, n_data = None, 0
    for index, row in enumerate(rows):
        if is_data(row):
            n_data += 1
            if header is not None or n_data > 2:
                break
        elif names_coordinates(row) and not (header is not None and _is_units(row)):
            header = index
    if header is not None:
        return header, header + 1
    return _unknown_header(rows)


def _unknown_header(rows: Sequence[Row]) -> tuple[int | None, int]:
    """A row of words just above the numbers, and as wide as they are."""
    first = next((index for index, row in enumerate(rows) if is_data(row)), 0)
    for index in reversed(range(first)):
        row = rows[index]
        if not "".join(row).strip():
            continue
        if len(row) not in (len(rows[first]), len(rows[first]) - 1):
            break
        if any(map(cell.is_numeric, row)):
            first = index  # a faulty first row, which is to be reported and not passed over
        elif sum(bool(text.strip()) for text in row) >= min(2, len(rows[first])):
            return index, index + 1
        else:
            break
    return None, first


def table_of(
    rows: list[Row], lines: Ints, file_name: str, name: str, word: str, remarks: Remarks
) -> Table:
    """The table in the rows of a text or a sheet, which stand at these line numbers."""
    header, start = find_header(rows)
    above = [line for line, row in zip(lines[:start], rows, strict=False) if "".join(row).strip()]
    if titles := above[: -1 if header is not None else None]:
        remarks.note(f"{file_name}: passed over {word} {listed(titles)} as a title.")
    headings = [] if header is None else [text.strip() for text in rows[header]]
    if header is not None and start < len(rows) and _is_units(rows[start]):
        start += 1
    kept = [index for index in range(start, len(rows)) if _is_content(rows[index], headings)]
    footer = []
    while len(kept) > 1 and _is_footer(rows[kept[-1]]):
        footer.append(lines[kept.pop()])
    if footer:
        remarks.warn(f"{file_name}: passed over {word} {listed(footer[::-1])} as a footnote.")
    body = [rows[index] for index in kept]
    blank = Table(file_name, name, pd.DataFrame(), lines[kept], word, header is not None)
    headings = _fitted(headings, body, blank, remarks)
    width = len(headings)
    body = [row if len(row) == width else [*row, *[""] * width][:width] for row in body]
    return replace(blank, cells=pd.DataFrame(body, columns=_distinct(headings), dtype=object))


def _plain_floats(texts: list[str], decimal_mark: str) -> Floats | None:
    """The quick way, for a column of nothing but plain numbers."""
    try:
        values = np.array([float(text.replace(decimal_mark, ".")) for text in texts], dtype=float)
    except ValueError:
        return None
    return values if np.isfinite(values).all() and "_" not in "".join(texts) else None


def _is_units(row: Row) -> bool:
    return any(map(_UNIT.match, row)) and not any(map(cell.is_numeric, row))


def _is_content(row: Row, headings: list[str]) -> bool:
    text = "".join(row).strip()
    if not text or (headings and row[0].strip() == headings[0] and list(row) == headings):
        return False
    if text[0] not in "#>":
        return True
    # '#12' or '#' may label a row, but a comment has no place in its other cells.
    return is_data(row[1:])


def _is_footer(row: Row) -> bool:
    filled = [text for text in row if text.strip()]
    if is_data(row) and not (_TOTAL.match(filled[0]) and len(filled) < len(row) - 1):
        return False
    is_sentence = len(filled) == 1 and re.search(r"[^\W\d]{3}.*[ :]|^END$", filled[0])
    return bool(is_sentence or _TOTAL.match(filled[0]) or re.match(r"(?i)\s*(source|note)", row[0]))


def _fitted(headings: list[str], body: list[Row], table: Table, remarks: Remarks) -> list[str]:
    """A heading, if only an empty one, for each column of the body."""
    widths = Counter(map(len, body))
    usual = widths.most_common(1)[0][0] if body else 0
    width = len(headings) if table.has_header else usual
    if table.has_header and usual == width + 1 and _counts_rows([row[0] for row in body]):
        return ["", *headings]  # R writes no heading over its row names
    overfull = [index for index, row in enumerate(body) if "".join(row[width:]).strip()]
    if overfull and (len(overfull) < len(body) or not any("." in text for text in body[0])):
        raise table.error(
            overfull[0],
            f"it has {len(body[overfull[0]])} cells where {width} are expected. Put quotes round "
            "a cell that holds the separator, such as a decimal comma or a name of two words.",
        )
    if overfull:
        remarks.warn(f"{table.file_name} has more columns than headings; they were set left.")
        width = max(widths)
    headings = [*headings, *[""] * width][:width]
    while headings and not headings[-1] and not any(_cell(row, len(headings) - 1) for row in body):
        headings.pop()
    return headings


def _cell(row: Row, column: int) -> str:
    return row[column].strip() if column < len(row) else ""


def _counts_rows(texts: list[str]) -> bool:
    return all(text.isdecimal() for text in texts) and len(set(texts)) == len(texts)


def _distinct(headings: list[str]) -> list[str]:
    found: dict[str, None] = {}
    for index, heading in enumerate(headings, 1):
        name = heading or f"column {index}"
        while name in found:
            name = f"{name} ({index})"
        found[name] = None
    return list(found)
