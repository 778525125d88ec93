"""Outlines from a table of vertices, unless its rows are places or out of order."""

import re

import numpy as np
import shapely

from planner.common.directions import Ints
from planner.common.errors import InputError
from planner.common.remarks import Remarks
from planner.common.wording import counted
from planner.read.base.layer import Layer, attribute_table, geometries
from planner.read.base.matching import fold
from planner.read.geometry.crossings import count_crossings, describe_fault
from planner.read.geometry.repair import enclosed
from planner.read.tables.cells import is_numeric
from planner.read.tables.coordinates import check_pairs, coordinates
from planner.read.tables.headers import columns_named, heading_words
from planner.read.tables.rings import Vertices
from planner.read.tables.routes import OTHER_READINGS, has_legs, leg_layer, place_layer, route_layer
from planner.read.tables.table import SAMPLE_ROWS, Table

_PLACES = {"city", "town", "village", "site", "station", "place", "address"}
_PLACES |= {"airport", "customer", "gateway", "terminal", "capital", "ciudad", "ville", "stadt"}
_WAY_OUT = (
    "Give places with `sites`, beside an area, or give `buffer_km` for a disc round each. If it is "
    "an outline, list its vertices in order round the edge, and end on the first."
)


class _NoOutlineError(InputError):
    """The rows are sound as places, but they do not go round an area."""


def vertex_layer(table: Table, projected: bool, remarks: Remarks, buffered: bool = False) -> Layer:
    """A feature for each polygon in the table, drawn as closed lines.

    With a buffer the rows may also be routes, which give open lines, or places, which give points.
    """
    if columns_named(table.headings, "frequencycell"):
        raise InputError(
            f"{table.file_name} is a list of beams, not an outline. Give it with `beams`, "
            "beside an area."
        )
    if buffered and not projected and has_legs(table):
        return leg_layer(table, remarks)
    found = coordinates(table, remarks, projected)
    check_pairs(table, found, allow_blank=True)
    is_blank = np.isnan(found.xy[:, 0])
    if is_blank.any():
        first = table.place(int(np.argmax(is_blank)))
        skipped = counted(int(is_blank.sum()), "row")
        remarks.warn(f"{table.file_name}: left out {skipped} with no coordinates, from {first}.")
    others = [column for column in range(table.cells.shape[1]) if column not in found.columns]
    rows = Vertices(table.keep(~is_blank), found.xy[~is_blank], others, projected, Remarks())
    if buffered and (routes := route_layer(rows, remarks)):
        return routes
    try:
        layer = _outline_layer(rows, buffered)
    except _NoOutlineError:
        if not buffered:
            raise
        return place_layer(rows, remarks)
    is_open = not buffered and not rows.is_closed(np.arange(len(rows.xy)))
    if is_open and (route_layer(rows, Remarks()) or has_legs(table)):
        remarks.warn(
            f"{table.file_name} was read as an outline, but its rows seem to be routes or timed "
            "tracks. For corridors along them, give `buffer_km`."
        )
    remarks.note(*rows.remarks.notes)
    remarks.warn(*rows.remarks.warnings)
    return layer


def _outline_layer(rows: Vertices, buffered: bool) -> Layer:
    table = rows.table
    if len(rows.xy) < 3:
        raise _NoOutlineError(
            f"{table.file_name} has {counted(len(rows.xy), 'row')} of coordinates, and an outline "
            "needs three. Give single places with `sites`, beside an area, or give "
            "`buffer_km` for a disc round each."
        )
    features = rows.features()
    every_ring = [ring for rings in features.values() for ring in rings]
    if not all(map(rows.is_closed, every_ring)):
        _refuse_places(rows, every_ring, buffered)
        if buffered:
            rows.remarks.warn(
                f"{rows.name} was read as an outline, and the ground inside it is served. "
                f"{OTHER_READINGS}"
            )
    shapes = geometries(
        shapely.GeometryCollection([_line(rows, ring) for ring in rings])
        for rings in features.values()
    )
    names = [{"name": label or table.name} for label in features]
    return Layer(
        table.file_name, table.name, shapes, attribute_table(names), lines_are_outlines=True
    )


def _refuse_places(rows: Vertices, rings: list[Ints], buffered: bool) -> None:
    """Places that happen to lie in a ring are told by a column that names or counts each."""
    if buffered and not any(map(rows.encloses_ground, rings)):
        raise _NoOutlineError(f"{rows.name} has no three rows that enclose anything.")
    for column in rows.others:
        words = set(heading_words(rows.table.headings[column]))
        texts = rows.table.texts(column, SAMPLE_ROWS)
        if len(set(texts)) < 0.7 * len(texts):
            continue
        are_names = 2 * sum(is_numeric(text) or _is_corner(text) for text in texts) < len(texts)
        is_headed = bool(words & _PLACES)
        is_plain = (is_headed and are_names) or bool(words & {"population", "pop"})
        is_plain |= buffered and (is_headed or are_names)
        if is_plain or ((is_headed or are_names) and not all(map(rows.is_simple, rings))):
            raise _NoOutlineError(
                f"{rows.name} is a list of places, going by {rows.table.title(column)}, and "
                f"no outline. {_WAY_OUT}"
            )
        if are_names:
            rows.remarks.warn(
                f"{rows.name}: joined the places in {rows.table.title(column)} into an "
                "outline, in their order. If they are places to serve, give them with `sites`."
            )


def _line(rows: Vertices, ring: Ints) -> shapely.Geometry:
    if len(ring) > 2 and not rows.is_closed(ring):
        _report_closing(rows, ring)
    if len(ring) < 3 or rows.is_simple(ring):
        return shapely.linestrings(rows.closed(ring))
    xy = rows.drawn(ring)
    n_crossings = count_crossings(xy) if len(xy) > 3 else 0
    if not n_crossings:
        return shapely.linestrings(rows.closed(ring))
    polygon = shapely.polygons(xy)
    span = f"{rows.table.place(ring.min())} to {rows.table.lines[ring.max()]}"
    if len(xy) == 5:
        rows.remarks.warn(
            f"{rows.name}: the four corners in {span} cross over ({describe_fault(polygon)}); "
            "they were put in order round the edge."
        )
        return polygon.convex_hull.exterior
    is_tangled = n_crossings > min(max(2, len(xy) / 20), 2_000)
    if not is_tangled and np.isclose(polygon.area, enclosed(xy).area, rtol=0.02, atol=0):
        return shapely.linestrings(rows.closed(ring))  # a small knot, repaired like any other
    kind = "a list of places, not an outline" if is_tangled else "no sound outline"
    raise _NoOutlineError(
        f"{rows.name}, {span}, is {kind}: joined in order, its rows cross "
        f"{'about ' * (len(xy) > 200)}{counted(n_crossings, 'time')}, with a "
        f"{describe_fault(polygon)}. {_WAY_OUT}"
    )


def _report_closing(rows: Vertices, ring: Ints) -> None:
    """A table that is cut off shows only by its gap. Its last row may be cut short too."""
    lengths = np.hypot(*np.diff(rows.drawn(ring), axis=0).T)
    if len(lengths) > 10 and lengths[-1] > 3 * lengths[:-2].max():
        rows.remarks.warn(
            f"{rows.name}: an outline stops on {rows.table.place(ring[-1])}, far from its start, "
            "and was closed with a straight line. Is the file cut off?"
        )
    else:
        rows.remarks.note(f"{rows.name}: joined the last vertex of an outline to its first.")


def _is_corner(text: str) -> bool:
    """Whether a label is of the kind that vertices get: P1, B, NW, top left."""
    compass = r"(north|south|east|west|top|bottom|upper|lower|left|right|corner|\W)*"
    return len(text.strip()) <= 2 or bool(re.fullmatch(rf"{compass}|.*\d+\W*", fold(text)))
