"""Longitude and latitude from their columns, with the minutes and hemispheres in other ones."""

import re

import numpy as np

from planner.common.directions import Floats
from planner.common.errors import InputError
from planner.common.remarks import Remarks
from planner.read.geometry.crs import MAX_LAT_DEG, MAX_LON_DEG
from planner.read.tables import headers, hemispheres
from planner.read.tables.cells import clean_cell, parse_angle_deg
from planner.read.tables.table import SAMPLE_ROWS, Table

EAST_WEST, NORTH_SOUTH = frozenset("EW"), frozenset("NS")
NO_POSITION_DEG = (181, 91)  # the longitude and latitude that AIS sends for "not available"

_SIDES = {"longitude": EAST_WEST, "latitude": NORTH_SOUTH}
_LETTERS = {word: word[0] for word in ("NORTH", "SOUTH", "EAST", "WEST")}
_HEMISPHERE = re.compile(r"(lat\w*|lon\w*)?(ns|ew|we|hem\w*)|\w*(lat|lon)\w*(ref|dir|direction)")


def lon_lat_deg(table: Table, east: int, north: int, remarks: Remarks) -> Floats:
    """The pairs in these two columns, NaN where a cell is blank."""
    lon = _Axis(table, "longitude", east, north, remarks)
    lat = _Axis(table, "latitude", north, east, remarks)
    if sides_in(table, lat.last + 1) & EAST_WEST and sides_in(table, lon.last + 1) & NORTH_SOUTH:
        raise lon.wrong_side(0, sides_in(table, lon.last + 1))
    lon_deg, lat_deg = lon.degrees(lat), lat.degrees(lon)
    is_unknown = lon_deg == NO_POSITION_DEG[0], lat_deg == NO_POSITION_DEG[1]
    if np.all(is_unknown, axis=0).any():
        is_lost = np.any(is_unknown, axis=0)
        lon_deg[is_lost] = lat_deg[is_lost] = np.nan
    for axis, values, limit in (("latitude", lat_deg, 90), ("longitude", lon_deg, MAX_LON_DEG)):
        if (is_outside := np.abs(values) > limit + MAX_LAT_DEG - 90).any():
            row = int(np.argmax(is_outside))
            could_swap = axis == "latitude" and np.nanmax(np.abs(lon_deg), initial=0) <= 90
            hint = "Are the columns swapped?" if could_swap else "Is a decimal mark missing?"
            raise table.error(
                row, f"{axis} {values[row]:.10g} is outside -{limit}..{limit}. {hint}"
            )
    return np.column_stack([lon_deg, lat_deg])


def sides_in(table: Table, column: int) -> set[str]:
    """The hemispheres in a column, if it holds nothing but north and south, or east and west."""
    if column >= len(table.headings):
        return set()
    for most in (SAMPLE_ROWS, None):
        letters = set(map(_letter, set(table.texts(column, most)))) - {""}
        if not (letters <= EAST_WEST or letters <= NORTH_SOUTH):
            return set()
    return letters


class _Axis:
    """The column of one coordinate, and those that belong to it."""

    def __init__(self, table: Table, name: str, column: int, other: int, remarks: Remarks) -> None:
        self.table, self.name, self.column, self.remarks = table, name, column, remarks
        self.n_headed = _count_parts(table, column, headed=True)
        # Under a merged heading, or none, it takes both coordinates to show what the numbers are.
        n_bare = min(_count_parts(table, each, headed=False) for each in (column, other))
        self.last = column + max(self.n_headed, min(n_bare, abs(other - column) - 1))
        columns = range(len(table.headings))
        self.side_columns = [c for c in columns if sides_in(table, c) & _SIDES[name]]

    def degrees(self, other: "_Axis") -> Floats:
        values, sides = self._angles_deg()
        for power, part in enumerate(range(self.column + 1, self.last + 1), 1):
            sixtieths = np.nan_to_num(self.table.angles_deg(part)[0])
            values = values + np.copysign(sixtieths, values) / 60**power
            self._say(
                power <= self.n_headed,
                f"took {self.table.title(part)} for the {('minutes', 'seconds')[power - 1]} of "
                f"the {self.name}.",
            )
        if wrong := sides - _SIDES[self.name]:
            texts = enumerate(self.table.texts(self.column))
            raise self.wrong_side(
                next(r for r, t in texts if parse_angle_deg(t)[1] in wrong), wrong
            )
        if sides:
            return values
        if (found := self._hemisphere_column(other)) is not None:
            letters = list(map(_letter, self.table.texts(found)))
            return np.where(np.isin(letters, ("S", "W")), -np.abs(values), values)
        return self._as_headed(values)

    def wrong_side(self, row: int, sides: set[str]) -> InputError:
        return self.table.error(
            row, f"a {self.name} cannot be {min(sides)}. Are the columns swapped?"
        )

    def _angles_deg(self) -> tuple[Floats, set[str]]:
        """O is oeste, ouest or ovest under a heading in those languages; in German it is east."""
        table = self.table
        if "longitud" in headers.heading_key(table.headings[self.column]):
            texts = table.texts(self.column)
            if re.search("[Oo]", "".join(texts)):
                respelt = [re.sub(r"(?i)(?<=[\d\W])O\s*$", "W", text) for text in texts]
                if respelt != texts:
                    self._say(False, f"took O in {table.title(self.column)} for west.")
                    table = table.with_column(self.column, respelt)
        return table.angles_deg(self.column)

    def _hemisphere_column(self, other: "_Axis") -> int | None:
        """A lone column of North and South may name regions, so it takes more than that."""
        for column in sorted(self.side_columns, key=lambda each: abs(each - self.last - 0.75)):
            are_letters = (
                max(len(clean_cell(t)) for t in self.table.texts(column, SAMPLE_ROWS)) == 1
            )
            is_next = column == self.last + 1
            is_headed = _HEMISPHERE.fullmatch(headers.heading_key(self.table.headings[column]))
            is_sure = bool(is_headed) or (is_next and are_letters)
            is_beside = is_next or column == self.column - 1
            if is_sure or (other.side_columns and (is_beside or are_letters)):
                self._say(is_sure, f"took the hemisphere from {self.table.title(column)}.")
                return column
        return None

    def _as_headed(self, values: Floats) -> Floats:
        """'Longitude (W)' counts westward, unless its values have signs."""
        title = self.table.title(self.column)
        heading = self.table.full_headings[self.column]
        words = headers.heading_words(heading)
        if self.name == "longitude" and "o" in words and (values > 0).all():
            raise InputError(
                f"{self.table.file_name}: {title} may count east or west. Head it "
                "'lon (W)' or 'lon (E)'."
            )
        if not hemispheres.counts_backwards(heading, self.name[:3]):
            return values
        is_backwards = not (values < 0).any()
        back, forward = ("west", "east") if self.name == "longitude" else ("south", "north")
        way = f"degrees {back}" if is_backwards else f"signed, with {forward} positive"
        self._say(False, f"took the values in {title} as {way}.")
        return -values if is_backwards else values

    def _say(self, is_sure: bool, text: str) -> None:
        say = self.remarks.note if is_sure else self.remarks.warn
        say(f"{self.table.file_name}: {text}")


def _count_parts(table: Table, column: int, headed: bool) -> int:
    """How many of the next columns, headed so or not at all, are minutes and then seconds."""
    for count, units in enumerate((headers.MINUTES, headers.SECONDS)):
        part = column + count + 1
        if part >= table.cells.shape[1] or not table.is_numeric(part):
            return count
        words = [word for word in headers.heading_words(table.headings[part]) if word.isalpha()]
        is_unit = bool(words) and words[-1] in units
        if headed:
            fits = is_unit and (len(words[-1]) > 1 or words[0][:2] in ("la", "lo"))
        else:
            values = _sample(table, part)
            has_side = any(sides_in(table, each) for each in range(part + 1, column + 4))
            could_be = is_unit or has_side or words == ["column"]
            fits = could_be and bool(((values >= 0) & (values <= 60)).all())
        if not fits or (_sample(table, part - 1) % 1).any():
            return count
    return 2


def _sample(table: Table, column: int) -> Floats:
    return np.nan_to_num([parse_angle_deg(text)[0] for text in table.texts(column, SAMPLE_ROWS)])


def _letter(cell: str) -> str:
    text = clean_cell(cell).upper()
    return _LETTERS.get(text, text)
