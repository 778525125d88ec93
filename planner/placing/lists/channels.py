"""The frequency cells of a user's list, from its cells, its sub-bands and its polarisations.

With two polarisations, cells 1 and 2 are the first sub-band, and odd cells are H or RHCP.
"""

from dataclasses import replace

import numpy as np

from planner.common.directions import Bools, Floats, Ints
from planner.common.errors import InputError
from planner.common.records import BeamList
from planner.common.remarks import Remarks
from planner.layout.reuse import UNASSIGNED, assign_groups
from planner.settings import Settings


def choose_polarisation(beams: BeamList, settings: Settings, remarks: Remarks) -> Settings:
    """A list that uses two polarisations turns them on. So does any part of a plan that had two."""
    if beams.polarisation is None:
        return settings
    has_both = np.nanmin(beams.hand) < np.nanmax(beams.hand)
    if not (has_both or beams.is_from_a_plan or settings.uses("polarisation")):
        remarks.note(
            f"{beams.file_name} names one polarisation only, so each frequency cell is a sub-band."
        )
        return settings
    said = f"{beams.file_name} uses `polarisation='{beams.polarisation}'`"
    if not settings.gives("polarisation"):
        remarks.note(f"{said}.")
    elif settings.polarisation != beams.polarisation:
        remarks.warn(
            f"{said}, and the figures follow it, not `polarisation='{settings.polarisation}'`. "
            "Clear that column to apply the setting."
        )
    return replace(settings, polarisation=beams.polarisation)


def settle_cells(beams: BeamList, settings: Settings, remarks: Remarks) -> BeamList:
    """The list with a cell for each beam whose columns fix one."""
    cell, sub_band, hand = beams.frequency_cell, beams.sub_band, beams.hand
    if not settings.uses("polarisation"):
        return replace(beams, frequency_cell=sub_band) if np.isnan(cell).all() else beams
    if beams.is_from_a_plan or beams.polarisation is None:
        _warn_of_edits(beams, remarks)
        cell = np.where(np.isnan(cell), _cells(sub_band, hand), cell)
        return replace(beams, frequency_cell=cell)
    if not np.isnan(cell).all():
        if np.isnan(sub_band).all():
            sub_band = _sub_bands_from_cells(beams, remarks)
        else:
            _check_cells_agree(beams)
        sub_band, hand = (_shared_within(cell, each) for each in (sub_band, hand))
    return replace(beams, frequency_cell=_cells(sub_band, hand), sub_band=sub_band, hand=hand)


def fill_half_given(
    beams: BeamList, among: Bools, centres: Floats, radius_deg: Floats, n_cells: int
) -> Ints:
    """Some beams' cells, with a sub-band chosen for a polarisation given alone, and the reverse."""
    is_given = ~np.isnan(beams.frequency_cell)
    sub_band = np.where(is_given, (beams.frequency_cell + 1) // 2, beams.sub_band)
    side = np.where(is_given, (beams.frequency_cell - 1) % 2, beams.hand) + 1
    for known, wanted, count in ((side, sub_band, n_cells // 2), (sub_band, side, 2)):
        for value in np.unique(known[among & ~np.isnan(known)]):
            rows = among & (known == value)
            given = group_numbers(wanted[rows])
            wanted[rows] = assign_groups(centres[rows], radius_deg[rows], given, count)
    return group_numbers(_cells(sub_band, side - 1)[among])


def cells_needed(beams: BeamList, settings: Settings) -> Ints:
    """For each beam. With two polarisations, a sub-band always has both of its cells."""
    cells = group_numbers(beams.frequency_cell)
    if not settings.uses("polarisation"):
        return cells
    return np.where(cells == UNASSIGNED, 2 * group_numbers(beams.sub_band), cells + cells % 2)


def group_numbers(given: Floats) -> Ints:
    """A column of apertures or frequency cells, with UNASSIGNED where it is empty."""
    return np.nan_to_num(given, nan=UNASSIGNED).astype(np.int64)


def _cells(sub_band: Floats, hand: Floats) -> Floats:
    return 2 * sub_band - 1 + hand


def _warn_of_edits(beams: BeamList, remarks: Remarks) -> None:
    """In a plan's own table the three columns agree, until one of them is edited."""
    cell = beams.frequency_cell
    differ = (np.abs((cell + 1) // 2 - beams.sub_band) > 0) | (
        np.abs((cell - 1) % 2 - beams.hand) > 0
    )
    if differ.any():
        remarks.warn(
            f"{beams.locate(differ)}: frequency_cell disagrees with sub_band or polarisation; "
            "took frequency_cell. To use those two instead, clear frequency_cell there."
        )


def _sub_bands_from_cells(beams: BeamList, remarks: Remarks) -> Floats:
    """A cell in both polarisations is a sub-band. Otherwise the cells are paired in their order."""
    cell = beams.frequency_cell
    first, second = (np.unique(cell[(beams.hand == hand) & (cell > 0)]) for hand in (0, 1))
    way_out = "Add a column sub_band to say which beams share a frequency."
    if len(np.intersect1d(first, second)):
        remarks.warn(
            f"{beams.file_name} has a frequency cell in both polarisations, so each cell was "
            f"taken for a sub-band. {way_out}"
        )
        return cell
    if (first % 2 == 1).all() and (second % 2 == 0).all():
        return (cell + 1) // 2
    remarks.warn(
        f"{beams.file_name}: the first cell of each polarisation was put in sub-band 1, the second "
        f"in sub-band 2, and so on. {way_out}"
    )
    sub_band = np.full(len(cell), np.nan)
    for cells in (first, second):
        rows = np.isin(cell, cells)
        sub_band[rows] = np.searchsorted(cells, cell[rows]) + 1
    return sub_band


def _check_cells_agree(beams: BeamList) -> None:
    """The list may number its colours in its own way, but each must be one channel."""
    channel = _cells(beams.sub_band, beams.hand)
    rows = np.flatnonzero(~np.isnan(channel + beams.frequency_cell))
    pair = channel[rows], beams.frequency_cell[rows]
    for same, other in (pair, pair[::-1]):
        _, firsts, group = np.unique(same, return_index=True, return_inverse=True)
        for clash in np.flatnonzero(other != other[firsts[group]])[:1]:
            raise InputError(
                f"{beams.file_name}, {beams.places[rows[firsts[group[clash]]]]} and "
                f"{beams.places[rows[clash]]}: the frequency cells disagree with the sub-bands and "
                "polarisations. Each cell is one sub-band in one polarisation. Correct them, or "
                "delete the column that you do not mean."
            )


def _shared_within(cell: Floats, values: Floats) -> Floats:
    """An empty value is taken from the other beams of its cell, if they agree."""
    values = values.copy()
    for number in np.unique(cell[np.isnan(values) & (cell > 0)]):
        if len(known := np.unique(values[(cell == number) & ~np.isnan(values)])) == 1:
            values[cell == number] = known[0]
    return values
