"""The columns that sort beams into groups: aperture, frequency cell, sub-band and polarisation."""

import re

import numpy as np

from planner.common.directions import Floats
from planner.common.errors import InputError
from planner.common.wording import listed
from planner.read.base.matching import fold
from planner.read.beams.columns import Columns
from planner.read.tables.cells import clean_cell, parse_angle_deg
from planner.read.tables.table import is_blank

_HIGHEST_LABEL = 12

# Headings as headers.heading_key gives them, the surest first.
_APERTURES = "aperture apertureid apertureno aperturenumber reflector antenna dish"
_COLOURS = (
    "frequencycell freqcell colour color frequencycolour frequencycolor reusecolour reusecolor "
    "colourid colorid cell"
)
_SUB_BANDS = "subband channel frequency freq frequencyghz freqghz frequencymhz freqmhz"
_VAGUE_CELLS = "reuse band"
_POLARISATIONS = "polarisation polarization pol polar polarity polarizacion polarizacao"
_HANDS = {
    "dual-linear": (r"(linear)?(h|hp|hor\w*|x)", r"(linear)?(v|vp|ver\w*|y)"),
    "dual-circular": (
        r"(circular)?(r|rhc?|rh?cp|cr|right\w*)",
        r"(circular)?(l|lhc?|lh?cp|cl|left\w*)",
    ),
}


def read_apertures(columns: Columns) -> Floats:
    return _numbered(columns, columns.take(_APERTURES), "aperture", _HIGHEST_LABEL)


def read_cells_and_sub_bands(
    columns: Columns, has_polarisations: bool, n_sets: int
) -> tuple[Floats, Floats]:
    """Without polarisations the two mean the same, so only one of them is read."""
    cell = columns.take(_COLOURS)
    has_cells = cell is not None and any(columns.table.texts(cell))
    keys = _SUB_BANDS if has_polarisations else f"channel {_SUB_BANDS}"
    sub_band = columns.take(keys) if has_polarisations or not has_cells else None
    if cell is None and sub_band is None:
        cell = columns.take(_VAGUE_CELLS)
    highest = n_sets * _HIGHEST_LABEL
    return (
        _numbered(columns, cell, "frequency cell", highest),
        _numbered(columns, sub_band, "sub-band", highest // (1 + has_polarisations)),
    )


def read_polarisations(columns: Columns, is_needed: bool) -> tuple[str | None, Floats]:
    """dual-linear or dual-circular, if any beam says; and 0 for H or RHCP, 1 for V or LHCP.

    A faulty column is an error only if two polarisations were asked for.
    """
    try:
        return _polarisations(columns)
    except InputError as error:
        if is_needed:
            raise
        columns.remarks.warn(f"{error} That column was not used, so the plan has one polarisation.")
        return None, columns.blank()


def _polarisations(columns: Columns) -> tuple[str | None, Floats]:
    table, kind, hands = columns.table, None, columns.blank()
    if (column := columns.take(_POLARISATIONS)) is None:
        return kind, hands
    for row, text in enumerate(table.texts(column)):
        if is_blank(text):
            continue
        said = f"'{clean_cell(text)[:60]}' in {table.title(column)}"
        if (found := _polarisation(text)) is None:
            raise table.error(
                row,
                f"{said} is not H, V, RHCP or LHCP. Give a beam that has both polarisations "
                "a row for each.",
            )
        if kind not in (None, found[0]):
            raise table.error(
                row,
                f"{said} mixes linear and circular polarisation in one list. "
                "Use H and V, or RHCP and LHCP.",
            )
        kind, hands[row] = found
    return kind, hands


def _polarisation(text: str) -> tuple[str, int] | None:
    word = re.sub(r"[\s._-]|pol\w*", "", fold(clean_cell(text)))
    for kind, spellings in _HANDS.items():
        for hand, spelling in enumerate(spellings):
            if re.fullmatch(spelling, word):
                return kind, hand
    return None


def _numbered(columns: Columns, column: int | None, noun: str, highest: int) -> Floats:
    """The labels in a column, as numbers from 1. Small whole numbers stay as they are."""
    if column is None:
        return columns.blank()
    labels = [_label(text) for text in columns.table.texts(column)]
    there = sorted({label for label in labels if label is not None}, key=_natural_order)
    allowed = range(1, max(highest, len(there)) + 1)
    if all(label in allowed for label in there):
        return np.array(labels, dtype=float)
    numbers = {label: index for index, label in enumerate(there, 1)}
    pairs = (f"{it if isinstance(it, str) else f'{it:g}'} = {numbers[it]}" for it in there)
    title = columns.table.title(column)
    columns.remarks.note(f"{columns.name}: numbered each {noun} in {title}: {listed(pairs, 12)}.")
    return np.array([np.nan if label is None else numbers[label] for label in labels], float)


def _label(text: str) -> float | str | None:
    if is_blank(text):
        return None
    value, side = parse_angle_deg(text)
    is_word = side or np.isnan(value) or re.search(r"[^-\d.,\s]", text)
    return fold(clean_cell(text)).rstrip(".,;") if is_word else value


def _natural_order(label: float | str) -> tuple[float, str]:
    """Numbers by size, then F2 before F10."""
    if isinstance(label, str):
        return np.inf, re.sub(r"\d+", lambda digits: digits[0].zfill(12), label)
    return label, ""
