"""The table among the titles, comments and empty rows that people save with it."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, zip_longest

import pandas as pd

from planner.common.directions import Ints
from planner.common.remarks import Remarks
from planner.common.wording import listed
from planner.read.base.limits import check_columns
from planner.read.geometry.wkt import starts_as_wkt
from planner.read.tables import cells as cell
from planner.read.tables import hemispheres
from planner.read.tables.headers import names_coordinates
from planner.read.tables.table import SAMPLE_ROWS, Table

Row = Sequence[str]

_UNIT = re.compile(r"(?i)[\s(\[]*(°|deg\b|degree|decimal|dd?$)")
_OTHER_UNIT = re.compile(
    r"(?i)\s*(\(.*\)|\[.*\]|[-%]|k?[mW]|ms|dB[iW]?|[kMGT]?(Hz|bps|b(its?)?/s)|)\s*"
)
_TOTAL = re.compile(r"(?i)\s*(grand )?(totale?s?|sum(me|a)?|gesamt)\W*$")
_SHEET_ERROR = re.compile(r"#(N/[AD]|NV|[¡¿]?[A-Z/0]+[!?]|##+)$")


def is_data(row: Row) -> bool:
    """Whether a row could hold a place: two numbers, in one cell or two, or a WKT geometry."""
    return has_numbers_or_wkt(row) or any(map(cell.split_pair, row))


def has_numbers_or_wkt(row: Row) -> bool:
    has_two = len(list(islice(filter(cell.is_numeric, row), 2))) == 2
    return has_two or any(map(starts_as_wkt, row))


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
    if rows and _numbers_columns(rows[first], rows[first + 1 : first + 4]):
        return first, first + 1
    for index in reversed(range(first)):
        row = rows[index]
        if not "".join(row).strip():
            continue
        if len(row) not in (len(rows[first]), len(rows[first]) - 1):
            break
        if any(map(cell.is_numeric, row)):
            first = index  # a faulty first row, which is to be reported and not passed over
        elif index and _is_units(row) and len(rows[index - 1]) == len(row):
            continue
        elif sum(bool(text.strip()) for text in row) >= min(2, len(rows[first])):
            return index, index + 1
        else:
            break
    return None, first


def _numbers_columns(row: Row, following: Sequence[Row]) -> bool:
    """pandas heads columns that have no names 0, 1, 2."""
    has_index = bool(row) and not row[0]
    is_count = list(row[has_index:]) == list(map(str, range(len(row) - has_index)))
    return is_count and (has_index or _have_decimals(following))


def _have_decimals(rows: Sequence[Row]) -> bool:
    return bool(rows) and all("." in "".join(row) for row in rows)


def build_table(
    rows: list[Row], lines: Ints, file_name: str, name: str, word: str, remarks: Remarks
) -> Table:
    """The table in the rows of a text or a sheet, which stand at these line numbers."""
    check_columns(file_name, max(map(len, rows), default=0))
    header, start = find_header(rows)
    titles = [index for index in range(start) if "".join(rows[index]).strip() and index != header]
    sides = _sides_above(rows[titles[-1]]) if titles and header is not None else []
    titles = titles[:-1] if sides else titles
    if titles:
        remarks.note(f"{file_name}: passed over {word} {listed(lines[titles])} as a title.")
    headings = [] if header is None else [text.strip() for text in rows[header]]
    units: Row = ()
    below = next((index for index in range(start, len(rows)) if "".join(rows[index]).strip()), None)
    if header is not None and below is not None and _is_units(rows[below]):
        units, start = rows[below], below + 1
    units = [" ".join(both).strip() for both in zip_longest(units, sides, fillvalue="")]
    kept, comments, footer = _body(rows, start, headings)
    if header is None and _states_length([rows[index] for index in kept[:4]], len(kept) - 1):
        remarks.warn(f"{file_name}: took {word} {lines[kept.pop(0)]} for the number of rows.")
    if turning := [
        index for index in titles + comments if hemispheres.may_turn_signs(" ".join(rows[index]))
    ]:
        remarks.warn(
            f"{file_name}: {word} {listed(lines[turning])} speaks of south or west, but a title or "
            "comment changes no sign. To do that, head the columns 'lat (S)' or 'lon (W)'."
        )
    if comments:
        has_numbers = any(cell.is_numeric(text) for index in comments for text in rows[index])
        say = remarks.warn if has_numbers else remarks.note
        say(f"{file_name}: passed over {word} {listed(lines[comments])} as a comment.")
    if footer:
        remarks.warn(
            f"{file_name}: passed over {word} {listed(lines[footer])} as a total or footnote."
        )
    body = [rows[index] for index in kept]
    blank = Table(
        file_name, name, pd.DataFrame(), lines[kept], word, header is not None, tuple(units)
    )
    headings = _fitted(headings, body, blank, remarks)
    width = len(headings)
    body = [row if len(row) == width else [*row, *[""] * width][:width] for row in body]
    return replace(blank, cells=pd.DataFrame(body, columns=_distinct(headings), dtype=object))


def _sides_above(row: Row) -> list[str]:
    """The hemispheres in a row over the header. One word in its first cell may name a region."""
    sides = [text.strip() if hemispheres.named_alone(text) else "" for text in row]
    return sides if any(sides[1:]) else []


def _is_units(row: Row) -> bool:
    has_sides = sum(len(hemispheres.named_alone(text)) for text in row) > 1
    has_unit = all(map(_OTHER_UNIT.fullmatch, row)) or has_sides or any(map(_UNIT.match, row))
    return has_unit and not any(map(cell.is_numeric, row))


def _body(rows: list[Row], start: int, headings: list[str]) -> tuple[list[int], ...]:
    """The positions of the rows of data, of the comments among them, and of the footer."""
    kept: list[int] = []
    comments: list[int] = []
    footer = []
    for index in range(start, len(rows)):
        row = rows[index]
        if (text := "".join(row).strip()) and row != headings:
            (comments if text[0] in "#>" and _is_comment(row) else kept).append(index)
    while len(kept) > 1 and _is_footer(rows[kept[-1]], rows[kept[0]]):
        footer.append(kept.pop())
    return kept, comments, footer[::-1]


def _states_length(rows: list[Row], n_following: int) -> bool:
    """Lists of vertices for some programs, such as Surfer, open with their length."""
    if len(rows) < 4 or rows[0][0].strip() != str(n_following):
        return False
    rest = "".join(rows[0][1:]).strip()
    return not rest or (rest in ("0", "1") and _have_decimals(rows[1:]))


def _is_comment(row: Row) -> bool:
    """'#12' may label a row, and #REF! is a cell gone wrong."""
    first = next(text.strip() for text in row if text.strip())
    is_error = _SHEET_ERROR.match(first) and len(row) > 1
    return not is_error and not is_data(row[1:])


def _is_footer(row: Row, first: Row) -> bool:
    """A few words under other names, in a row of full width, are a place with no position."""
    filled = [text for text in row if text.strip()]
    is_sentence = len(filled) == 1 and re.search(r"[^\W\d]{3}.*[ :]|^END$", filled[0])
    if (
        is_sentence
        and len(row) == len(first)
        and re.fullmatch(r"[^\s:]+( [^\s:]+){1,3}", filled[0])
    ):
        above = first[row.index(filled[0])]
        is_sentence = None if above.strip() and not cell.is_numeric(above) else is_sentence
    is_note = re.match(r"(?i)\s*(sources?|notes?)\s*:", row[0])
    return bool(_TOTAL.match(filled[0]) or ((is_sentence or is_note) and not is_data(row)))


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
