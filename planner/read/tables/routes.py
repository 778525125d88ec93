"""A table that is read with a buffer, and whose rows are waypoints, whole legs or places."""

import re

import numpy as np
import pandas as pd
import shapely

from planner.common.directions import Floats, Ints
from planner.common.remarks import Remarks
from planner.common.wording import counted, listed
from planner.read.base.layer import Layer, attribute_table, geometries
from planner.read.geometry.buffer import WGS84
from planner.read.tables import headers
from planner.read.tables.coordinates import Coordinates, check_pairs
from planner.read.tables.degrees import lon_lat_deg
from planner.read.tables.kinds import Kind, column_kind
from planner.read.tables.rings import Vertices
from planner.read.tables.table import SAMPLE_ROWS, Table

OTHER_READINGS = (
    "For a corridor along the rows, add a column 'route'. For a disc round each, add a column "
    "'site' that names it. For an outline, end on the first vertex."
)
_LABELLED = r"(id|no|nr|number|name)?"
_ROUTE = r"route|track|flight|lane|voyage|trip|ruta|rota"
_WAYPOINT = r"waypoint|wpt?"
_VEHICLES = (  # the surest first
    r"mmsi|ssvid|icao(24)?|hex",
    r"vessel|ship|boat|aircraft|vehicle|tail|registration|imo",
    r"callsign",
)
_ENDS = (
    r"start\w*|from|orig\w*|source|src|dep|depart\w*|begin\w*|o|1|a",
    r"end\w*|to|dest\w*|target|dst|arr|arriv\w*|stop|finish|d|2|b",
)
_GREAT_CIRCLE_STEP_M = 50_000


def find_vehicle_column(table: Table) -> int | None:
    """The column that says which ship or aircraft each row belongs to."""
    found = (column for words in _VEHICLES for column in _columns_headed(table, words))
    return next((column for column in found if all(table.texts(column, SAMPLE_ROWS))), None)


def route_layer(rows: Vertices, remarks: Remarks) -> Layer | None:
    """A line for each route, if a heading says that the rows are waypoints, or they are timed."""
    table = rows.table
    if not len(rows.xy):
        return None
    columns = _columns_headed(table, _ROUTE)[:1]
    clocks = [column for column in rows.others if _is_clock(table, column)]
    times, vehicle = _read_times(table, clocks), find_vehicle_column(table)
    if vehicle is not None and _repeats(table, vehicle) and (clocks or columns):
        # Beside an aircraft's name, 'track' may be its course in degrees.
        columns = [vehicle, *(c for c in columns if not _is_course(table, c))]
    elif not (columns or _columns_headed(table, _WAYPOINT)):
        if not clocks or (guessed := _guess_tracks(rows, clocks, times)) is None:
            return None
        columns = guessed
        remarks.warn(
            f"{rows.name}: joined the rows into tracks, because {table.title(clocks[0])} holds "
            "times. For a disc round each row, add a column 'site' that names it."
        )
    lines = rows.lines(columns, times)
    parted = f", by {' and '.join(map(table.title, columns))}" if columns else ""
    read_as = f"{rows.name} was read as {counted(len(lines), 'route')}{parted}."
    remarks.note(*rows.remarks.notes, read_as)
    if lone := [table.place(line[0]) for line in lines.values() if len(line) == 1]:
        remarks.warn(
            f"{rows.name}, {listed(lone, 5)}: the route has only one waypoint, and became a disc. "
            "Is its name spelt the same in each row?"
        )
    shapes = geometries(_line_or_point(rows.xy[line]) for line in lines.values())
    names = attribute_table([{"name": label or table.name} for label in lines])
    return Layer(table.file_name, table.name, shapes, names)


def has_legs(table: Table) -> bool:
    """Whether each row has both an origin and a destination."""
    return len(_find_ends(table)) == 2


def leg_layer(table: Table, remarks: Remarks) -> Layer:
    """A great circle for each row of such a table."""
    pairs = [Coordinates(lon_lat_deg(table, *end, remarks), end) for end in _find_ends(table)]
    for each in pairs:
        check_pairs(table, each, allow_blank=False)
    first, second = (table.title(each.columns[0]) for each in pairs)
    is_sure = not re.search(r"\d", first)  # lon1 and lon2 may be the corners of a box
    (remarks.note if is_sure else remarks.warn)(
        f"{table.file_name}: read each row as a route along the great circle, from the place in "
        f"{first} to that in {second}."
    )
    legs_deg = np.hstack([each.xy for each in pairs])
    return Layer(table.file_name, table.name, geometries(map(_great_circle, legs_deg)), table.cells)


def _find_ends(table: Table) -> list[tuple[int, int]]:
    """The columns of longitude and latitude of the origin, and those of the destination."""
    ends = []
    for words in _ENDS:
        pattern = re.compile(rf"({words})(lon\w*|lng|lat\w*)?|(lon|lat)({words})")
        headings = [
            heading if any(map(pattern.fullmatch, headers.heading_words(heading))) else ""
            for heading in table.headings
        ]
        lon, lat = headers.lon_lat_columns(headings)
        ends += [(lon[0], lat[0])] if len(lon) == len(lat) == 1 and lon != lat else []
    return list(dict.fromkeys(ends))


def _great_circle(leg_deg: Floats) -> shapely.Geometry:
    lon_1, lat_1, lon_2, lat_2 = leg_deg
    n_between = int(WGS84.inv(lon_1, lat_1, lon_2, lat_2)[2] // _GREAT_CIRCLE_STEP_M)
    between = WGS84.npts(lon_1, lat_1, lon_2, lat_2, n_between) if n_between else []
    return _line_or_point(np.array([leg_deg[:2], *between, leg_deg[2:]]))


def _line_or_point(xy: Floats) -> shapely.Geometry:
    return shapely.LineString(xy) if np.ptp(xy, axis=0).any() else shapely.Point(xy[0])


def _columns_headed(table: Table, words: str) -> list[int]:
    keys = enumerate(map(headers.heading_key, table.headings))
    return [column for column, key in keys if re.fullmatch(f"({words}){_LABELLED}", key)]


def _repeats(table: Table, column: int) -> bool:
    return len(set(table.texts(column))) < len(table.lines)


def _holds_words(table: Table, column: int) -> bool:
    return all(re.search(r"[^\W\d]", text) for text in table.texts(column, SAMPLE_ROWS))


def _is_course(table: Table, column: int) -> bool:
    is_bare = headers.heading_key(table.headings[column]) == "track"
    return is_bare and table.is_numeric(column)


def _is_clock(table: Table, column: int) -> bool:
    """Whether a column holds dates or times of day, and not only years or the like."""
    if column_kind(table, column) is not Kind.TIME:
        return False
    is_headed = re.search("time|utc|epoch", headers.heading_key(table.headings[column]))
    return bool(is_headed or re.search(r"\d[-/:.]\d+[-/:.]|\d:\d|\d{8}", table.texts(column, 1)[0]))


def _read_times(table: Table, clocks: list[int]) -> Floats | None:
    """Numbers that put the rows in the order of time. None if that order is in doubt."""
    texts = pd.Series(map(" ".join, zip(*map(table.texts, clocks), strict=True)), dtype=object)
    for each in (texts, *(pd.Series(table.texts(column), dtype=object) for column in clocks)):
        numbers = pd.to_numeric(each, errors="coerce")
        if len(each) and numbers.notna().all() and (len(clocks) == 1 or numbers.min() > 1e9):
            return np.asarray(numbers, float)
        moments = pd.to_datetime(each, format="ISO8601", errors="coerce", utc=True)
        if len(each) and moments.notna().all():
            return np.asarray((moments - moments.min()).dt.total_seconds(), float)
    return None


def _guess_tracks(rows: Vertices, clocks: list[int], times: Floats | None) -> list[int] | None:
    """The column that parts timed rows into tracks, if any does. None if they are no tracks.

    The right column makes the lines much shorter, since they no longer jump between the tracks.
    """
    table, others = rows.table, [column for column in rows.others if column not in clocks]

    def length(columns: list[int]) -> float:
        lines: list[Ints] = list(rows.lines(columns, times).values())
        return sum(float(np.hypot(*np.diff(rows.xy[line], axis=0).T).sum()) for line in lines)

    labels = [
        column
        for column in others
        if 1 < len(set(table.texts(column))) <= len(rows.xy) / 2
        and (_holds_words(table, column) or column_kind(table, column) is Kind.IDENTIFIER)
    ]
    for column in labels:
        stamps = zip(*map(table.texts, [column, *clocks]), strict=True)
        is_headed = headers.heading_key(table.headings[column]) in ("id", "name")
        if len(set(stamps)) == len(rows.xy) and (is_headed or length([column]) < length([]) / 2):
            return [column]
    are_named = any(
        not _repeats(table, column) and _holds_words(table, column) for column in others
    )
    n_moments = len(set(zip(*map(table.texts, clocks), strict=True)))
    is_one_track = n_moments > max(0.9 * len(rows.xy), 1) and not are_named
    is_one_track &= find_vehicle_column(table) is None
    return [] if is_one_track and not rows.is_closed(np.arange(len(rows.xy))) else None


def place_layer(rows: Vertices, remarks: Remarks) -> Layer:
    """A point for each row."""
    table = rows.table
    say = remarks.note if rows.others or len(rows.xy) == 1 else remarks.warn
    say(
        f"{rows.name} was read as {counted(len(rows.xy), 'place')}, each with a disc round it. "
        "For a corridor along the rows, add a column 'route'."
    )
    return Layer(table.file_name, table.name, shapely.points(rows.xy), table.cells)
