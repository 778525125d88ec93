"""Which columns of a table are its coordinates, and their values."""

import re
from dataclasses import dataclass

import numpy as np

from planner.directions import Floats
from planner.errors import InputError, listed
from planner.read import headers
from planner.read.cells import angle_deg, is_numeric, number, plain
from planner.read.crs import MAX_LAT_DEG, MAX_LON_DEG
from planner.read.layer import Layer, Remarks, geometries
from planner.read.table import SAMPLE_ROWS, Table, is_blank
from planner.read.wkt import starts_as_wkt, wkt_shapes

_SIDES = {"longitude": {"E", "W"}, "latitude": {"N", "S"}}
_COUNTED_BACKWARDS = {"longitude": {"w", "west"}, "latitude": {"s", "south"}}


@dataclass(frozen=True, eq=False)
class Coordinates:
    xy: Floats
    """NaN where a cell is blank."""
    columns: tuple[int, int]


def first_table(tables: list[Table], remarks: Remarks, way_out: str) -> Table:
    """The first of several sheets or files whose header names coordinates; else the first."""
    table = max(tables, key=lambda each: headers.names_coordinates(each.headings))
    if others := [f"'{each.name}'" for each in tables if each is not table]:
        remarks.warn(f"{table.file_name}: read '{table.name}', not {listed(others)}. {way_out}")
    if not len(table.lines):
        raise InputError(f"{table.file_name} has a header and no rows. Is it cut off?")
    return table


def wkt_column_layer(table: Table, remarks: Remarks) -> Layer | None:
    """The table as a layer, if one of its columns holds WKT."""
    for column in range(table.cells.shape[1]):
        if any(map(starts_as_wkt, table.texts(column, SAMPLE_ROWS))):
            pieces = [(table.place(row), text) for row, text in enumerate(table.texts(column))]
            shapes, crs = wkt_shapes(pieces, table.file_name, remarks)
            return Layer(table.file_name, table.name, geometries(shapes), table.cells, crs)
    return None


def coordinates(table: Table, remarks: Remarks, projected: bool = False) -> Coordinates:
    """Longitude and latitude, or easting and northing, by their headings or else by a guess."""
    east, north = named_columns(table, remarks, projected) or _guessed(table, remarks, projected)
    if projected:
        metres = [table.numbers(east, remarks), table.numbers(north, remarks)]
        return Coordinates(np.column_stack(metres), (east, north))
    _refuse_metres(table, east, north)
    lon_deg = _degrees(table, east, "longitude", remarks)
    lat_deg = _degrees(table, north, "latitude", remarks)
    for axis, values, limit in (("latitude", lat_deg, 90), ("longitude", lon_deg, MAX_LON_DEG)):
        if (is_outside := np.abs(values) > limit + MAX_LAT_DEG - 90).any():
            row = int(np.argmax(is_outside))
            could_swap = axis == "latitude" and np.nanmax(np.abs(lon_deg), initial=0) <= 90
            hint = "Are the columns swapped?" if could_swap else "Is a decimal mark missing?"
            raise table.error(
                row, f"{axis} {values[row]:.10g} is outside -{limit}..{limit}. {hint}"
            )
    return Coordinates(np.column_stack([lon_deg, lat_deg]), (east, north))


def check_pairs(table: Table, found: Coordinates, allow_blank: bool) -> None:
    """Refuse a row that has half of a pair and, unless that is allowed, one that has neither."""
    is_missing = np.isnan(found.xy)
    is_faulty = is_missing.any(axis=1) & ~(allow_blank & is_missing.all(axis=1))
    if is_faulty.any():
        row = int(np.argmax(is_faulty))
        title = table.title(found.columns[np.argmax(is_missing[row])])
        raise table.error(row, f"{title} is empty. Fill it in, or remove the row.")


def named_columns(
    table: Table, remarks: Remarks, projected: bool = False
) -> tuple[int, int] | None:
    """The columns whose headings say that they are the coordinates."""
    pairs = [headers.lon_lat_columns(table.headings), headers.x_y_columns(table.headings)]
    for pair in reversed(pairs) if projected else pairs:
        east, north = (sorted(each, key=lambda c: not _is_numeric(table, c)) for each in pair)
        if not east or not north or east[0] == north[0]:
            continue
        taken = _taken(table, east[0], north[0], projected)
        if others := [table.title(c) for c in east[1:] + north[1:] if _is_numeric(table, c)]:
            remarks.warn(f"{taken}, not {listed(others)}. Rename the columns to change that.")
        elif pair is pairs[1]:
            remarks.note(f"{taken}.")
        return east[0], north[0]
    return None


def _taken(table: Table, east: int, north: int, projected: bool) -> str:
    axes = ("easting", "northing") if projected else ("longitude", "latitude")
    return (
        f"{table.file_name}: took {table.title(east)} for {axes[0]} "
        f"and {table.title(north)} for {axes[1]}"
    )


def _is_numeric(table: Table, column: int) -> bool:
    texts = [text for text in table.texts(column, SAMPLE_ROWS) if not is_blank(text)]
    return 2 * sum(map(is_numeric, texts)) > len(texts)


def _numbers_rows(table: Table, column: int) -> bool:
    texts = [text.strip() for text in table.texts(column, SAMPLE_ROWS)]
    counts = (list(map(str, range(first, first + len(texts)))) for first in (0, 1))
    return len(texts) > 4 and texts in counts


def _guessed(table: Table, remarks: Remarks, projected: bool) -> tuple[int, int]:
    columns = range(table.cells.shape[1])
    numeric = [c for c in columns if _is_numeric(table, c) and not _numbers_rows(table, c)]
    if len(numeric) < 2 or all(headers.az_el_columns(table.headings)):
        raise InputError(
            f"{table.file_name} has no columns of longitude and latitude: it has "
            f"{listed(table.headings, 12)}. Head two columns lon and lat."
        )
    lon_named, lat_named = headers.lon_lat_columns(table.headings)
    found = {c: [angle_deg(text) for text in table.texts(c, 5 * SAMPLE_ROWS)] for c in numeric}
    sides = {c: {side for _, side in found[c]} | _sides_beside(table, c) for c in numeric}
    values = {c: np.nan_to_num([value for value, _ in found[c]]) for c in numeric}
    is_east = {c: c in lon_named or bool(sides[c] & _SIDES["longitude"]) for c in numeric}
    is_north = {c: c in lat_named or bool(sides[c] & _SIDES["latitude"]) for c in numeric}

    def unlikeliness(column: int) -> tuple[bool, ...]:
        each, steps = values[column], np.diff(values[column])
        is_whole = bool((each % 1 == 0).all())
        is_counter = is_whole and len(each) > 1 and bool(np.isin(steps, (0, 1)).all())
        is_large = bool(np.median(np.abs(each)) > 360)
        is_marked = is_east[column] or is_north[column]
        return not is_marked, is_counter, is_large != projected, is_whole and len(numeric) > 3

    first, second = sorted(sorted(numeric, key=unlikeliness)[:2])
    if re.fullmatch(r"(\D+)2 \1[1]", f"{table.headings[first]} {table.headings[second]}"):  # X2, X1
        first, second = second, first
    is_wide = {c: not projected and (np.abs(values[c]) > 90).sum() > 1 for c in numeric}
    if is_north[first] or is_east[second] or (is_wide[second] and not is_wide[first]):
        first, second = second, first
    taken = _taken(table, first, second, projected)
    if is_east[first] and is_north[second]:
        remarks.note(f"{taken}.")
    else:
        remarks.warn(f"{taken}. That is a guess; head the columns lon and lat to settle it.")
    return first, second


def _refuse_metres(table: Table, east: int, north: int) -> None:
    rows = zip(table.texts(east, SAMPLE_ROWS), table.texts(north, SAMPLE_ROWS), strict=True)
    # 12,345 is read as an angle here, and only 4,512,345 as a number with thousands.
    xy = np.array([[number(text, "," if "," in text else ".") for text in row] for row in rows])
    is_large = (np.abs(xy) > MAX_LON_DEG).any(axis=1)
    if 2 * is_large.sum() > len(xy):
        x, y = xy[np.argmax(is_large)]
        raise InputError(
            f"{table.file_name} has coordinates such as ({x:.10g}, {y:.10g}), which are not "
            "degrees. Say what they are with --crs, such as --crs EPSG:32633 for UTM zone 33N."
        )


def _degrees(table: Table, column: int, axis: str, remarks: Remarks) -> Floats:
    """A column of angles, with the minutes, seconds and hemisphere that stand in the next ones."""
    values, sides = table.angles_deg(column)
    last = column
    for power, units in enumerate((headers.MINUTES, headers.SECONDS), 1):
        if _is_part(table, last + 1, units, values):
            last += 1
            values = (
                values + np.copysign(np.nan_to_num(table.angles_deg(last)[0]), values) / 60**power
            )
            remarks.note(f"{table.file_name}: added {table.title(last)} to the {axis}.")
    if not sides and (sides := _sides_beside(table, last)):
        letters = [plain(text).upper() for text in table.texts(last + 1)]
        values = np.where(np.isin(letters, ("S", "W")), -np.abs(values), values)
        remarks.note(f"{table.file_name}: took the hemisphere from {table.title(last + 1)}.")
    if wrong := sides - _SIDES[axis]:
        texts = enumerate(table.texts(column))
        row = next((row for row, text in texts if angle_deg(text)[1] in wrong), 0)
        raise table.error(row, f"a {axis} cannot be {min(wrong)}. Are the columns swapped?")
    words = set(headers.heading_words(table.headings[column]))
    if axis == "longitude" and words & {"o", "oeste", "ouest"} and (values > 0).all():
        raise InputError(
            f"{table.file_name}: {table.title(column)} may count east or west. Head it "
            "'lon (W)' or 'lon (E)'."
        )
    forwards = {"e", "east", "n", "north", "negative", "neg"}
    if not sides and words & _COUNTED_BACKWARDS[axis] and not words & forwards:
        is_backwards = not (values < 0).any()
        values = -values if is_backwards else values
        way = "west or south of zero" if is_backwards else "signed, east and north positive"
        remarks.warn(f"{table.file_name}: took the values in {table.title(column)} as {way}.")
    return values


def _is_part(table: Table, column: int, units: frozenset[str], so_far_deg: Floats) -> bool:
    if column >= table.cells.shape[1] or not _is_numeric(table, column):
        return False
    words = headers.heading_words(table.headings[column])
    is_whole = np.allclose(np.nan_to_num(so_far_deg * 60), np.round(np.nan_to_num(so_far_deg * 60)))
    named = [word for word in words if word.isalpha()]
    says_so = (
        bool(named) and named[-1] in units and (len(named[-1]) > 1 or named[0][:2] in ("la", "lo"))
    )
    return says_so and bool(is_whole)


def _sides_beside(table: Table, column: int) -> set[str]:
    """The letters of the next column, if it holds nothing but N and S, or E and W."""
    if column + 1 >= table.cells.shape[1]:
        return set()
    for most in (SAMPLE_ROWS, None):
        letters = {plain(text).upper() for text in set(table.texts(column + 1, most))} - {""}
        if not any(letters <= sides for sides in _SIDES.values()):
            return set()
    return letters
