"""The settings as a user's list of beams changes them: its slot, apertures, cells and power."""

from dataclasses import replace
from statistics import median_high, median_low

import numpy as np

from planner.antenna.settings import APERTURES, REUSES
from planner.common.directions import Floats
from planner.common.errors import InputError
from planner.common.records import Allocation, BeamList
from planner.common.remarks import Remarks
from planner.common.wording import counted, east_west
from planner.earth.area import ServiceArea
from planner.earth.satellite import Satellite
from planner.layout.reuse import UNASSIGNED
from planner.placing.lists.centres import implied_slot_deg
from planner.placing.lists.channels import (
    cells_needed,
    choose_polarisation,
    group_numbers,
    settle_cells,
)
from planner.placing.lists.footprints import measure_footprints
from planner.placing.lists.sets import divide_list, follow_division, settle_sets, smallest_deg
from planner.placing.scene import choose_slot_deg
from planner.settings import MAX_BEAMS, Settings

MAX_CELLS = 12


def follow_list(
    beams: BeamList,
    area: ServiceArea,
    settings: Settings,
    remarks: Remarks,
    allocation: Allocation | None = None,
) -> tuple[BeamList, Settings]:
    """The list as these settings read it, and the settings as the list changes them.

    What the list gives goes before the settings, with a warning where they disagree.
    """
    if len(beams.places) > MAX_BEAMS:
        raise InputError(f"{beams.file_name} has more than the limit of {MAX_BEAMS:,} beams.")
    settings = _with_slot(beams, settings, remarks)
    slot_deg = choose_slot_deg(area, settings, Remarks())
    beams = measure_footprints(beams, Satellite(slot_deg), remarks)
    beams = _without_allocated_power(beams, settings, allocation, remarks)
    beams, settings = settle_sets(beams, settings, remarks)
    beams, settings = _with_channels(beams, settings, remarks)
    division = divide_list(beams, settings, remarks)
    settings, own = follow_division(division, settings, remarks), division.beams
    remarks.warn(*_overruled(own, settings), *_redesign_warnings(own, settings))
    settings = _with_power(own, _with_room_for(own, settings, remarks), remarks)
    if len(wide_deg := _wide_deg(own)) and not np.isnan(wide_deg).any():
        settings = replace(settings, beam_deg=settings.design_beam_deg or smallest_deg(wide_deg))
    return beams, _without_search(settings, remarks)


def _wide_deg(beams: BeamList) -> Floats:
    """The diameters of the beams that the first antenna makes."""
    return beams.beam_deg if beams.is_narrow is None else beams.beam_deg[~beams.is_narrow]


def _with_channels(
    beams: BeamList, settings: Settings, remarks: Remarks
) -> tuple[BeamList, Settings]:
    """Polarisations that nobody asked for are left out if they do not fit the rest."""
    said = Remarks()
    try:
        chosen = choose_polarisation(beams, settings, said)
        settled = settle_cells(beams, chosen, said)
        _with_room_for(divide_list(settled, chosen, Remarks()).beams, chosen, Remarks())
    except InputError as error:
        if beams.polarisation is None or settings.uses("polarisation"):
            raise
        remarks.warn(f"{error} The list's polarisations were not used, so the plan has only one.")
        return _with_channels(replace(beams, polarisation=None), settings, remarks)
    remarks.note(*said.notes)
    remarks.warn(*said.warnings)
    return settled, chosen


def _with_slot(beams: BeamList, settings: Settings, remarks: Remarks) -> Settings:
    slot_deg = implied_slot_deg(beams) if beams.sat_lon_deg is None else beams.sat_lon_deg
    if slot_deg is not None and settings.sat_lon_deg is None:
        remarks.note(
            f"No `sat_lon_deg` was given: took {east_west(slot_deg)}, as the beam list does."
        )
        return replace(settings, sat_lon_deg=slot_deg)
    if beams.sat_lon_deg is not None and beams.sat_lon_deg != settings.sat_lon_deg:
        remarks.warn(
            f"{beams.file_name} was made for {east_west(beams.sat_lon_deg)}. Its beams were aimed "
            "at the same ground from `sat_lon_deg`; leave that out to use the file's slot."
        )
    return settings


def _without_allocated_power(
    beams: BeamList, settings: Settings, allocation: Allocation | None, remarks: Remarks
) -> BeamList:
    """The powers in a flexible plan's own table are a result, unless an allocation needs them."""
    is_result = beams.is_from_a_plan and settings.payload == "flexible" and settings.has_link
    if beams.power_w is None or not is_result or (allocation and allocation.power_w is None):
        return beams
    remarks.note(
        f"The flexible payload's allocation sets each beam's power, so power_w in "
        f"{beams.file_name} was not used. To set it yourself, edit allocation.csv and give that as "
        "`allocation`."
    )
    return replace(beams, power_w=None)


def _with_power(beams: BeamList, settings: Settings, remarks: Remarks) -> Settings:
    """A list that gives every power turns the link on. The setting is then its median."""
    if beams.power_w is None:
        return settings
    is_blank = np.isnan(beams.power_w)
    if settings.total_power_w and settings.power_w is None:
        return _with_total_power(beams.file_name, beams.power_w, settings, remarks)
    if settings.power_w is None and is_blank.any():
        remarks.warn(
            f"{beams.locate(is_blank)}: the beam has no power, and others have, so there is no "
            "link budget. Fill it in, or give `power_w` for the beams without one."
        )
        return settings
    if settings.power_w is None:
        return replace(settings, power_w=median_low(beams.power_w.tolist()))
    if is_blank.any():
        remarks.note(
            f"{beams.file_name} gives no power for {counted(int(is_blank.sum()), 'beam')}: "
            f"took `power_w`, {settings.power_w:g} W."
        )
    return settings


def _with_total_power(name: str, power_w: Floats, settings: Settings, remarks: Remarks) -> Settings:
    """The beams without a power of their own get an even share of the total."""
    even_w = settings.with_power_for(len(power_w)).power_w or 0
    mean_w = np.nan_to_num(power_w, nan=even_w).mean()
    if settings.payload != "flexible" and not np.isclose(mean_w, even_w, rtol=1e-3):
        remarks.warn(
            f"{name} gives powers that come to {mean_w / even_w:.3g} times `total_power_w`, and "
            "the figures follow it. Clear that column to apply the setting."
        )
    return settings


def _without_search(settings: Settings, remarks: Remarks) -> Settings:
    if settings.coverage < 1:
        remarks.warn("`coverage` has no effect on a beam list: every beam in the list is kept.")
    return settings.without_search()


def _overruled(beams: BeamList, settings: Settings) -> list[str]:
    """A warning for each setting that a column of the list stands in for."""
    apertures, cells = group_numbers(beams.aperture), group_numbers(beams.frequency_cell)
    found = []
    is_sized = len(_wide_deg(beams)) and not np.isnan(_wide_deg(beams)).any()
    is_used = settings.beam_deg in (*beams.beam_deg, settings.design_beam_deg)
    if is_sized and settings.gives("beam_deg") and not is_used:
        found.append(("gives every diameter", f"`beam_deg={settings.beam_deg:g}`"))
    power_w = np.nan if beams.power_w is None else beams.power_w
    is_powered = settings.payload != "flexible" and not np.isnan(power_w).any()
    if settings.power_w and is_powered and not np.isin(settings.power_w, power_w):
        found.append(("gives every power", f"`power_w={settings.power_w:g}`"))
    if apertures.max() > settings.apertures:
        found.append((f"uses aperture {apertures.max()}", f"`apertures={settings.apertures}`"))
    used = len(np.unique(cells[cells != UNASSIGNED]))
    too_few = UNASSIGNED not in cells and used < min(settings.frequency_cells, len(cells))
    if settings.reuse and (too_few or cells.max() > settings.reuse):
        found.append((f"uses {counted(used, 'frequency cell')}", f"`reuse={settings.reuse}`"))
    way_out = "Clear that column" if beams.footprints is None else "Give only the beams' centres"
    return [
        f"{beams.file_name} {fact}, and the figures follow it, not {setting}. "
        f"{way_out} to apply the setting."
        for fact, setting in found
    ]


def _redesign_warnings(beams: BeamList, settings: Settings) -> list[str]:
    """One beam that was made smaller in a plan's own table would silently change the antenna."""
    wide_deg = _wide_deg(beams)
    is_sized = len(wide_deg) and not np.isnan(wide_deg).any()
    if not beams.is_from_a_plan or settings.design_beam_deg or not is_sized:
        return []
    usual_deg, least_deg = median_high(wide_deg.tolist()), wide_deg.min()
    if usual_deg == least_deg or settings.diameter is not None:
        return []
    return [
        f"The antenna was designed for the smallest beam of {beams.file_name}, {least_deg:g}°, "
        f"which changes the figures of all the others. To keep an earlier plan's antenna, give "
        f"its plan.json as the area, or give `design_beam_deg={usual_deg:g}`."
    ]


def _with_room_for(beams: BeamList, settings: Settings, remarks: Remarks) -> Settings:
    """The settings, with as many apertures and frequency cells as the list uses."""
    apertures, cells = group_numbers(beams.aperture), cells_needed(beams, settings)
    for groups, most, noun in ((apertures, APERTURES[-1], "aperture"), (cells, MAX_CELLS, "cell")):
        if groups.max() > most:
            raise InputError(
                f"{beams.file_name}, {beams.places[groups.argmax()]}: {noun} {groups.max()} is "
                f"beyond the limit of {most}. Renumber them, or clear the column."
            )
    if apertures.max() > settings.apertures:
        count = min(count for count in APERTURES if count >= apertures.max())
        settings = replace(settings, apertures=count)
    if beams.polarisation and settings.uses("polarisation") and settings.frequency_cells % 2:
        settings = settings if settings.reuse else replace(settings, reuse=4)
    if cells.max() > settings.frequency_cells:
        remarks.note(f"{beams.file_name} uses {cells.max()} frequency cells: took as many.")
        if cells.max() in REUSES:
            settings = replace(settings, reuse=int(cells.max()))
    return settings
