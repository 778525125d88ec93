"""A list with two sets of beams: how its apertures and its frequency cells are divided."""

from dataclasses import dataclass, replace

import numpy as np

from planner.antenna.settings import APERTURES, BEAM_RANGE_DEG, REUSES
from planner.common.directions import Floats, Ints
from planner.common.errors import InputError
from planner.common.records import BeamList
from planner.common.remarks import Remarks
from planner.placing.lists.channels import cells_needed, group_numbers
from planner.settings import Settings

_NARROW_SETTINGS = (
    *("narrow_beam_deg", "narrow_share"),
    *("narrow_diameter", "narrow_feed_diameter", "narrow_boresight"),
)
_VERY_DIFFERENT = 1.6  # the edge taper grows with the square of this ratio of sizes


@dataclass(frozen=True, eq=False)
class Division:
    """A list in which each set counts its apertures and its cells from 1, and what that took."""

    beams: BeamList
    n_apertures: int
    """Of each set."""
    n_cells: int | None
    """Of each set, if they divide the band. None if they use the same cells."""


def settle_sets(beams: BeamList, settings: Settings, remarks: Remarks) -> tuple[BeamList, Settings]:
    """The list has two sets just when the settings have a narrow size."""
    if beams.is_narrow is None:
        if settings.narrow_beam_deg is not None:
            remarks.warn(
                f"{beams.file_name} has no column beam_set, so one antenna makes all of its "
                "beams, and `narrow_beam_deg` is not used."
            )
            settings = settings.without(*_NARROW_SETTINGS)
        remarks.warn(*_mixed_size_warnings(beams))
        return beams, settings
    if settings.narrow_beam_deg is not None:
        return beams, settings
    if not beams.is_narrow.any():
        return replace(beams, is_narrow=None), settings
    if (is_blank := beams.is_narrow & np.isnan(beams.beam_deg)).any():
        raise InputError(
            f"{beams.locate(is_blank)}: the narrow beam has no diameter. Fill it in, or give "
            "`narrow_beam_deg`."
        )
    return beams, replace(settings, narrow_beam_deg=smallest_deg(beams.beam_deg[beams.is_narrow]))


def divide_list(beams: BeamList, settings: Settings, remarks: Remarks) -> Division:
    """The cells must be settled. A list of one set stays as it is."""
    if (is_narrow := beams.is_narrow) is None:
        return Division(beams, settings.apertures, None)
    n_apertures, offset = _divide_apertures(beams, settings, remarks)
    beams = replace(beams, aperture=beams.aperture - offset * is_narrow)
    n_cells = _divide_cells(beams, replace(settings, apertures=n_apertures))
    if n_cells is None:
        return Division(beams, n_apertures, None)
    beams = replace(
        beams,
        frequency_cell=beams.frequency_cell - n_cells * is_narrow,
        sub_band=beams.sub_band - n_cells // 2 * is_narrow,
    )
    return Division(beams, n_apertures, n_cells)


def follow_division(division: Division, settings: Settings, remarks: Remarks) -> Settings:
    """The settings, with as many apertures and cells as each set has."""
    beams = division.beams
    if beams.is_narrow is None:
        return settings
    if division.n_apertures != settings.apertures:
        said = f"{beams.file_name} gives each set {division.n_apertures} of the apertures"
        if settings.gives("apertures"):
            remarks.warn(
                f"{said}, and the figures follow it, not `apertures={settings.apertures}`."
            )
        else:
            remarks.note(f"{said}.")
        settings = replace(settings, apertures=division.n_apertures)
    if division.n_cells is None:
        remarks.note(
            f"{beams.file_name} takes the frequency cells of both sets from one plan of the band, "
            "so wide and narrow beams of the same cell interfere."
        )
        if settings.narrow_share is not None:
            remarks.warn(
                f"`narrow_share` is not used, because the two sets of {beams.file_name} do not "
                "divide the band. Clear its frequency cells to divide it."
            )
        return settings.without("narrow_share")
    if settings.narrow_share is None and (share := _read_share(division, settings)):
        remarks.note(f"The bandwidths in {beams.file_name} make `narrow_share` {share:g}.")
        settings = replace(settings, narrow_share=share)
    if division.n_cells != settings.frequency_cells and division.n_cells in REUSES:
        remarks.note(f"{beams.file_name} gives each set {division.n_cells} frequency cells.")
        return replace(settings, reuse=division.n_cells)
    return settings


def _read_share(division: Division, settings: Settings) -> float | None:
    """The share that a plan's own table shows, if its bandwidths still make up the whole band."""
    bandwidth_mhz, is_narrow = division.beams.bandwidth_mhz, division.beams.is_narrow
    if bandwidth_mhz is None or is_narrow is None or is_narrow.all() or not is_narrow.any():
        return None
    n_sub_bands = (division.n_cells or 0) / (2 if settings.uses("polarisation") else 1)
    wide_mhz, narrow_mhz = (np.median(bandwidth_mhz[rows]) for rows in (~is_narrow, is_narrow))
    if not np.isclose((wide_mhz + narrow_mhz) * n_sub_bands, settings.bandwidth_mhz, rtol=1e-3):
        return None
    share = round(float(narrow_mhz / (wide_mhz + narrow_mhz)), 3)
    return share if 0.01 <= share <= 0.99 else None


def smallest_deg(beam_deg: Floats) -> float:
    """Within the range of a setting. A beam outside it is refused later, with its line."""
    return float(np.clip(beam_deg.min(), *BEAM_RANGE_DEG))


def _divide_apertures(beams: BeamList, settings: Settings, remarks: Remarks) -> tuple[int, int]:
    """How many each set has, and the number after which the narrow set's begin."""
    wide, narrow = _given_in_sets(beams, group_numbers(beams.aperture))
    counts = list(dict.fromkeys([settings.apertures, *APERTURES]))
    ways = [(count, offset) for count in counts for offset in (count, 0)]
    if beams.is_from_a_plan:
        ways.sort(key=lambda way: way[1] == 0)
    for count, offset in ways:
        if (wide <= count).all() and ((narrow > offset) & (narrow <= offset + count)).all():
            if not offset:
                remarks.note(
                    "The narrow beams have reflectors of their own, so their apertures were "
                    f"renumbered from {count + 1}."
                )
            return count, offset
    count = settings.apertures
    is_off = ((beams.aperture > count) != beams.is_narrow) | (beams.aperture > 2 * count)
    raise InputError(
        f"{beams.locate(is_off & ~np.isnan(beams.aperture))}: the aperture is not one of the "
        f"beam's own set. Wide beams have apertures up to {count}, and narrow ones from "
        f"{count + 1} to {2 * count}. Correct it, or clear it."
    )


def _divide_cells(beams: BeamList, settings: Settings) -> int | None:
    """The sets divide the band if the narrow one has the later half of some number of cells."""
    wide, narrow = _given_in_sets(beams, cells_needed(beams, settings))
    usual, step = settings.frequency_cells, 2 if settings.uses("polarisation") else 1
    if not len(narrow):
        return max(usual, int(wide.max(initial=0)))
    if narrow.max() <= usual and settings.narrow_share is None:
        return None
    least = max(wide.max(initial=1), (narrow.max() + 1) // 2)
    fitting = [count for count in range(least, narrow.min()) if count % step == 0]
    return next((count for count in (usual, *REUSES, *fitting) if count in fitting), None)


def _given_in_sets(beams: BeamList, numbers: Ints) -> tuple[Ints, Ints]:
    is_narrow = np.asarray(beams.is_narrow)
    return numbers[~is_narrow & (numbers > 0)], numbers[is_narrow & (numbers > 0)]


def _mixed_size_warnings(beams: BeamList) -> list[str]:
    sizes_deg = beams.beam_deg[~np.isnan(beams.beam_deg)]
    if not len(sizes_deg) or sizes_deg.max() <= _VERY_DIFFERENT * sizes_deg.min():
        return []
    return [
        f"{beams.file_name} has beams of {sizes_deg.min():g}° to {sizes_deg.max():g}°, and one "
        "antenna makes them all, which serves such different sizes poorly. For two antennas, add "
        "a column beam_set that says wide or narrow."
    ]
