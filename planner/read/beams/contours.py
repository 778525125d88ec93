"""Nested gain contours, as operators draw them: each nest is one beam."""

import re

import numpy as np
import shapely

from planner.common.directions import Floats
from planner.common.polygons import Geometries
from planner.common.remarks import Remarks
from planner.common.wording import counted, listed
from planner.read.beams.columns import plan_columns
from planner.read.formats.gxt_beams import EDGE_DB
from planner.read.tables.cells import clean_cell
from planner.read.tables.headers import columns_named, heading_key
from planner.read.tables.table import Table

_NUMBER = r"(?:(?<!\w)[-+])?\d+(?:[.,]\d+)?"
_DECIBELS = r" ?db[wi]?(?:/k)?\b"
_LEVEL = re.compile(  # '58 dBW' or 'Gain 42'
    rf"(?i)(?:(?:gain|eirp|g/t|contour|level)[ :=]*|(?={_NUMBER}{_DECIBELS}))({_NUMBER})"
    rf"(?:{_DECIBELS})?"
)
_LEVEL_HEADING = re.compile(r"(contour|gain|eirp|level|gt|value|db)\w*")
_LABELS = "name label title folder id"
_LEAST_INSIDE = (
    0.98  # of a contour's area, within the next; published ones touch and cross a little
)
_EIRP_RANGE_DBW = (25, 75)


def join_contours(
    table: Table, footprints: Geometries, remarks: Remarks
) -> tuple[Table, Geometries]:
    """One row for each nest: the contour nearest to EDGE_DB below its peak.

    Contours belong together if they have levels, and are labelled alike apart from those. So a
    narrow beam within a wide one stays a beam. A contour round several peaks is no beam's edge.
    """
    if plan_columns(table.headings) or columns_named(table.headings, "set"):
        return table, footprints
    levels_db, labels, level_column = _read_levels(table)
    rows = np.flatnonzero(~np.isnan(levels_db) & ~shapely.is_missing(footprints))
    sizes = shapely.area(footprints)
    inner, outer = rows[shapely.STRtree(footprints[rows]).query(footprints[rows])]
    is_alike = (labels[inner] == labels[outer]) & (levels_db[inner] != levels_db[outer])
    inner, outer = (each[is_alike & (sizes[inner] < sizes[outer])] for each in (inner, outer))
    shared = shapely.area(shapely.intersection(footprints[inner], footprints[outer]))
    inner, outer = (each[shared >= _LEAST_INSIDE * sizes[inner]] for each in (inner, outer))
    if not len(inner):
        return table, footprints
    peaks = np.setdiff1d(inner, outer)
    n_peaks = np.bincount(outer[np.isin(inner, peaks)], minlength=len(sizes))
    is_kept = ~np.isin(np.arange(len(sizes)), np.r_[inner, outer])
    edges = []
    for peak in peaks:
        nest = np.r_[peak, outer[(inner == peak) & (n_peaks[outer] == 1)]]
        nest = nest[np.argsort(sizes[nest])]
        edges.append(nest[_choose_edge(levels_db[nest], sizes[nest])])
    is_kept[edges] = True
    remarks.warn(
        f"{table.file_name} holds nested gain contours, and they were read as "
        f"{counted(len(edges), 'beam')}. The edge of each is its contour nearest to {EDGE_DB:g} dB "
        f"below the peak: {listed(dict.fromkeys(f'{each:g}' for each in levels_db[edges]))}. "
        "For other edges, keep only one contour of each beam in the file."
    )
    cells = table.cells.drop(columns=table.cells.columns[level_column])
    if not columns_named(table.headings, "label title") and "name" in cells:
        cells = cells.assign(name=labels)
    kept = Table(table.file_name, table.name, cells, table.lines, table.line_word).keep(is_kept)
    return kept, footprints[is_kept]


def _read_levels(table: Table) -> tuple[Floats, Geometries, list[int]]:
    """Each row's level or NaN, its labels without the level, and the column of levels, if any."""
    label_columns = columns_named(table.headings, _LABELS)
    label_columns = [c for c in label_columns if table.headings[c].lower() != "id"]  # a row's own
    keys = enumerate(map(heading_key, table.headings))
    headed = [c for c, key in keys if _LEVEL_HEADING.fullmatch(key) and table.is_numeric(c)][:1]
    levels_db, labels = np.full(len(table.lines), np.nan), []
    columns = [*headed, *label_columns]
    cells = [list(map(clean_cell, table.texts(column))) for column in columns]
    are_bare = [c in headed or _are_levels(each) for c, each in zip(columns, cells, strict=True)]
    for row, texts in enumerate(map(list, zip(*cells, strict=True))):
        for index, text in enumerate(texts):
            if level := _LEVEL.search(text) or (
                are_bare[index] and re.fullmatch(f"({_NUMBER})", text)
            ):
                if np.isnan(levels_db[row]):
                    levels_db[row] = float(level[1].replace(",", "."))
                texts[index] = text.replace(level[0], "").strip(" -:_()")
        labels.append(" ".join(dict.fromkeys(filter(None, reversed(texts[len(headed) :])))))
    return levels_db, np.array(labels or [""] * len(levels_db), object), headed


def _are_levels(texts: list[str]) -> bool:
    """Names that are only numbers are levels if any is negative, or all are as large as EIRPs."""
    values = [float(text.replace(",", ".")) for text in texts if re.fullmatch(_NUMBER, text)]
    low_dbw, high_dbw = _EIRP_RANGE_DBW
    return min(values, default=0) < 0 or all(low_dbw <= value <= high_dbw for value in values)


def _choose_edge(levels_db: Floats, sizes: Floats) -> int:
    """Of contours from the inside out. A Gaussian beam falls in step with the area enclosed."""
    if len(sizes) < 2 or sizes[0] == sizes[1]:
        return 0
    drops_db = np.abs(levels_db - levels_db[0])
    drops_db += drops_db[1] * sizes[0] / (sizes[1] - sizes[0])
    is_one_sign = (levels_db <= 0).all() or (levels_db >= 0).all()
    is_relative = is_one_sign and abs(levels_db[0]) < min(abs(levels_db[1]), 2 * EDGE_DB)
    return int(np.argmin(abs((abs(levels_db) if is_relative else drops_db) - EDGE_DB)))
