"""Places whose service is asked for."""

import re
from typing import Any

import numpy as np
from pandas.api.types import is_numeric_dtype

from planner.common.directions import Floats
from planner.common.errors import InputError
from planner.common.records import Sites
from planner.common.remarks import Remarks
from planner.common.wording import counted, listed
from planner.earth.area import ServiceArea
from planner.read.points import lon_lat_columns, point_rows, read_list_parts, without_crs_advice
from planner.read.tables.cells import decimal_mark
from planner.read.tables.coordinates import check_pairs
from planner.read.tables.table import Table

# A float holds 15 digits. A leading zero or plus sign marks a postcode or a telephone number.
_QUANTITY = re.compile(r"-?(0|[1-9][0-9]{0,14})([.,][0-9]+([eE][-+]?[0-9]{1,2})?)?")


@without_crs_advice()
def read_sites(
    sites: Any,
    weight: str | None = None,
    *,
    area: ServiceArea | None = None,
    encoding: str | None = None,
) -> Sites:
    """The sites in a table, a point layer or a (Geo)DataFrame, with the weights in a column."""
    remarks = Remarks()
    parts, source = read_list_parts(sites, "sites", remarks, encoding=encoding)
    table, lon_lat_deg = point_rows(parts, remarks, keep_blank=True)
    numbers: dict[int, Floats] = {}
    if lon_lat_deg is None:
        found = lon_lat_columns(table, remarks, area=area)
        check_pairs(table, found, allow_blank=True)
        lon_lat_deg = found.xy
        if found.columns[0] != found.columns[1]:
            numbers = dict(zip(found.columns, lon_lat_deg.T, strict=True))
    _report_missing_positions(table, lon_lat_deg, remarks)
    weights = None
    if weight is not None:
        column = table.find("weight", str(weight))
        numbers[column] = table.numbers(column, remarks)
        weights, weight = table.amounts(column, "weight", remarks), table.headings[column]
        if not 0 < weights.sum() < np.inf:
            raise InputError(
                f"{table.file_name}: the weights in {table.title(column)} add up to "
                f"{weights.sum():g}. Give `weight` another column."
            )
        source |= {"weight": weight} if source else {}
    cells = table.cells.reset_index(drop=True)
    numeric = _numeric_columns(table, numbers)
    return Sites(cells, lon_lat_deg, weights, weight, source, remarks, numeric)


def _report_missing_positions(table: Table, lon_lat_deg: Floats, remarks: Remarks) -> None:
    rows = np.flatnonzero(np.isnan(lon_lat_deg[:, 0])).tolist()
    if len(rows) == len(lon_lat_deg):
        raise InputError(f"{table.file_name}: no site has a position. Fill in lon and lat.")
    if rows:
        remarks.warn(
            f"{table.file_name} gives no position for {counted(len(rows), 'site')}: "
            f"{listed(map(table.place, rows), 5)}. Such a site is kept, and counts as not served."
        )


def _numeric_columns(table: Table, known: dict[int, Floats]) -> dict[str, Floats]:
    """The columns that were read as numbers, and the other columns of text that are numbers."""
    found = {}
    for column, (heading, kind) in enumerate(zip(table.headings, table.cells.dtypes, strict=True)):
        if not is_numeric_dtype(kind):
            values = known[column] if column in known else _quantities(table.texts(column))
            if values is not None:
                found[heading] = values
    return found


def _quantities(texts: list[str]) -> Floats | None:
    """The values, unless a cell is a word, a code such as 00123, or a number such as 1,234."""
    texts = [text.strip() for text in texts]
    if not any(texts) or not all(_QUANTITY.fullmatch(text) for text in texts if text):
        return None
    with_comma = [text for text in texts if "," in text]
    if with_comma and (decimal_mark(with_comma) is None or "." in "".join(texts)):
        return None
    return np.array([float(text.replace(",", ".") or "nan") for text in texts])
