"""The two sets of a list with wide and narrow beams."""

import numpy as np

from planner.common.directions import Bools, Floats
from planner.common.wording import listed
from planner.read.base.matching import fold
from planner.read.beams.columns import Columns
from planner.read.tables.cells import clean_cell
from planner.read.tables.table import is_blank


def read_beam_sets(columns: Columns, beam_deg: Floats) -> Bools | None:
    """Which beams are narrow. None if the list has no column beam_set, or leaves it empty."""
    table = columns.table
    if (column := columns.take_exactly("beamset")) is None:
        return None
    words = np.array(["" if is_blank(it) else fold(clean_cell(it)) for it in table.texts(column)])
    for row in np.flatnonzero(~np.isin(words, ("wide", "narrow", "")))[:1].tolist():
        raise table.error(
            row, f"'{words[row][:60]}' in {table.title(column)} is neither wide nor narrow."
        )
    is_narrow, is_given = words == "narrow", words != ""
    if not is_given.any():
        return None
    models = np.flatnonzero(is_given & ~np.isnan(beam_deg))
    for row in np.flatnonzero(~is_given).tolist():
        if len(models) and not np.isnan(beam_deg[row]):
            is_narrow[row] = is_narrow[models[np.argmin(abs(beam_deg[models] - beam_deg[row]))]]
    if blanks := np.flatnonzero(~is_given).tolist():
        taken = (
            f"{table.place(row)} is {'narrow' if is_narrow[row] else 'wide'}" for row in blanks
        )
        columns.remarks.warn(
            f"{columns.name}: where {table.title(column)} is empty, a beam joins the set that is "
            f"nearest to it in size, or the wide set if it has no size: {listed(taken, 5)}."
        )
    return is_narrow
