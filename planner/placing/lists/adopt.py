"""A layout from a user's list of beams, with what the list leaves out filled in."""

from dataclasses import replace
from statistics import median_high

import numpy as np

from planner.antenna import equations as eq
from planner.antenna.settings import BEAM_RANGE_DEG
from planner.common.directions import Bools, Floats, Ints, from_az_el
from planner.common.errors import InputError
from planner.common.records import BeamList
from planner.common.remarks import Remarks
from planner.common.wording import counted, listed, percent
from planner.earth.footprints import discs_az_el
from planner.layout.beams import CENTRE_DECIMALS, EVEN_SHARE, Layout
from planner.layout.fill import Stock, fill_gaps
from planner.layout.proof import Proof, prove
from planner.layout.reuse import UNASSIGNED, assign_groups
from planner.layout.target import reach_beyond_rim_deg
from planner.layout.two_sets import prove_two_sets
from planner.placing.from_search import check_count
from planner.placing.lists.centres import centres_az_el_deg
from planner.placing.lists.channels import cells_needed, fill_half_given, group_numbers
from planner.placing.lists.sets import Division, divide_list
from planner.placing.scene import Scene
from planner.settings import Settings

_SAME_MHZ = 1e-3  # of a bandwidth; the file's figures are rounded


def adopt_list(
    scene: Scene,
    beams: BeamList,
    settings: Settings,
    remarks: Remarks,
    earlier: Proof | None = None,
) -> Layout:
    """The user's beams over the scene, in the list's order, and then any that fill the gaps.

    The list and the settings are those that `follow_list` gave. `earlier` is as for `prove`.
    """
    az_el_deg = centres_az_el_deg(beams, scene.satellite, remarks).round(CENTRE_DECIMALS)
    beam_deg = _diameters_deg(beams, settings, remarks)
    _check_on_earth(beams, scene, az_el_deg, beam_deg, settings.pointing_error_deg)
    beams = replace(beams, az_el_deg=az_el_deg, beam_deg=beam_deg, beam_id=_ids(beams, remarks))
    division = divide_list(beams, settings, Remarks())
    layout = _lay_out(scene, division, settings, remarks, earlier)
    if settings.fill_gaps and layout.proof.gaps.is_empty:
        remarks.note(f"{beams.file_name} leaves no gap to fill.")
    elif settings.fill_gaps:
        filled = _add_fillers(scene, division.beams, layout, settings, remarks)
        layout = _lay_out(scene, replace(division, beams=filled), settings, Remarks(), layout.proof)
    if not layout.proof.gaps.is_empty:
        share = percent(max(1 - layout.proof.coverage_fraction, 1e-9))
        remarks.warn(f"The beams leave {share} of the area and its pointing margin unserved.")
    return layout


def bandwidth_warnings(beams: BeamList | None, bandwidth_mhz: Floats) -> list[str]:
    """A plan's own table shows each beam's bandwidth, and an edit of it has no effect."""
    if beams is None or beams.bandwidth_mhz is None:
        return []
    used_mhz = bandwidth_mhz[: len(beams.bandwidth_mhz)]
    differs = np.abs(beams.bandwidth_mhz - used_mhz) > np.maximum(_SAME_MHZ * used_mhz, 0.05)
    if not differs.any():
        return []
    first, two_sets = differs.argmax(), "" if beams.is_narrow is None else ", `narrow_share`"
    return [
        f"{beams.locate(differs)}: bandwidth_mhz is a result, and the list's "
        f"{beams.bandwidth_mhz[first]:g} MHz was not used; the beam has {used_mhz[first]:g} MHz. "
        f"To change that, give `bandwidth_mhz`{two_sets} or `reuse`, or an `allocation` with "
        "`payload='flexible'`."
    ]


def _lay_out(
    scene: Scene, division: Division, settings: Settings, remarks: Remarks, earlier: Proof | None
) -> Layout:
    """Every beam of the divided list has its az and el, its diameter and its number."""
    beams, is_narrow = division.beams, division.beams.is_narrow
    centres, radius_deg = from_az_el(beams.az_el_deg), beams.beam_deg / 2
    n_apertures = division.n_apertures
    n_cells = division.n_cells or max(settings.frequency_cells, cells_needed(beams, settings).max())
    apertures, cells = _choose_groups(division, settings, int(n_cells), remarks)
    if is_narrow is None:
        proof = prove(scene.target, centres, radius_deg, earlier)
    else:
        proof, _ = prove_two_sets(scene.target, centres, radius_deg, is_narrow, earlier)
        apertures, n_apertures = apertures + n_apertures * is_narrow, 2 * n_apertures
        if division.n_cells:
            cells, n_cells = cells + n_cells * is_narrow, 2 * n_cells
    return Layout(
        kind="list",
        az_el_deg=beams.az_el_deg,
        beam_deg=beams.beam_deg,
        beam_id=beams.beam_id.astype(np.int64),
        aperture=apertures,
        frequency_cell=cells,
        n_apertures=n_apertures,
        n_cells=int(n_cells),
        proof=proof,
        names=beams.names if any(beams.names) else (),
        power_w=_powers_w(beams, settings),
        is_narrow=is_narrow,
        narrow_share=(settings.narrow_share or EVEN_SHARE) if division.n_cells else None,
    )


def _add_fillers(
    scene: Scene, beams: BeamList, layout: Layout, settings: Settings, remarks: Remarks
) -> BeamList:
    """The divided list with new beams at its end. The old ones keep what was chosen for them."""
    stocks, sets = [], layout.sets
    for own in (each.layout for each in sets):
        beam_deg = median_high(own.beam_deg.tolist())
        size = beam_deg, float(eq.beam_spacing_deg(beam_deg))
        stocks.append(Stock(own.centres, own.radius_deg, own.aperture, own.n_apertures, *size))
    check_count(layout.proof.left_of(scene.target), max(each.beam_deg for each in stocks))
    added = fill_gaps(scene.target, stocks)
    counts = [len(each) for each in added]
    ids = beams.beam_id.max() + 1 + np.arange(sum(counts))
    remarks.note(
        f"Added {counted(len(ids), 'beam')} to fill the gaps: {listed(ids.astype(np.int64))}."
    )

    def longer(values: Floats, more: Floats | None = None) -> Floats:
        return np.concatenate([values, np.full(len(ids), np.nan) if more is None else more])

    apertures, cells = np.empty((2, len(layout.beam_id)))
    for each in sets:
        apertures[each.indices] = each.layout.aperture
        cells[each.indices] = each.layout.frequency_cell
    is_narrow = np.repeat([each.name == "narrow" for each in sets], counts)
    return replace(
        beams,
        names=beams.names + ("",) * len(ids),
        beam_id=longer(beams.beam_id, ids),
        az_el_deg=np.concatenate([beams.az_el_deg, *added]),
        beam_deg=longer(beams.beam_deg, np.repeat([each.beam_deg for each in stocks], counts)),
        aperture=longer(apertures),
        frequency_cell=longer(cells),
        sub_band=longer(beams.sub_band),
        hand=longer(beams.hand),
        power_w=None if beams.power_w is None else longer(beams.power_w),
        is_narrow=None if beams.is_narrow is None else np.append(beams.is_narrow, is_narrow),
    )


def _powers_w(beams: BeamList, settings: Settings) -> Floats | None:
    usual_w = settings.with_power_for(len(beams.beam_deg)).power_w
    if beams.power_w is None or usual_w is None:
        return None
    return np.where(np.isnan(beams.power_w), usual_w, beams.power_w)


def _diameters_deg(beams: BeamList, settings: Settings, remarks: Remarks) -> Floats:
    missing, beam_deg = np.isnan(beams.beam_deg), beams.beam_deg.copy()
    low_deg, high_deg = BEAM_RANGE_DEG
    for row in np.flatnonzero((beam_deg < low_deg) | (beam_deg > high_deg))[:1]:
        raise InputError(
            f"{beams.file_name}, {beams.places[row]}: the diameter is {beam_deg[row]:g}; give it "
            f"in degrees as the satellite sees it, from {low_deg:g} to {high_deg:g}."
        )
    for rows, name in zip(_rows_of_sets(beams), ("beam_deg", "narrow_beam_deg"), strict=False):
        if count := int((rows & missing).sum()):
            beam_deg[rows & missing] = getattr(settings, name)
            remarks.note(
                f"{beams.file_name} gives no diameter for {counted(count, 'beam')}: "
                f"took `{name}`, {getattr(settings, name):g}°."
            )
        if rows.any() and np.ptp(own_deg := beam_deg[rows]) > 0:
            is_narrow = name == "narrow_beam_deg"
            design_deg = settings.narrow_beam_deg if is_narrow else settings.design_beam_deg
            kind = "" if beams.is_narrow is None else "narrow " if is_narrow else "wide "
            remarks.note(
                f"The {kind}beams are {own_deg.min():g}° to {own_deg.max():g}° across, and the "
                f"antenna is made for {design_deg or own_deg.min():g}°. Each feed is in proportion "
                "to its beam: a larger feed lights less of the same aperture, and so widens the "
                "beam (Eqs 12-13)."
            )
    return beam_deg


def _rows_of_sets(beams: BeamList) -> list[Bools]:
    if beams.is_narrow is None:
        return [np.ones(len(beams.beam_deg), bool)]
    return [~beams.is_narrow, beams.is_narrow]


def _check_on_earth(
    beams: BeamList, scene: Scene, az_el_deg: Floats, beam_deg: Floats, margin_deg: float
) -> None:
    discs = discs_az_el(from_az_el(az_el_deg), beam_deg / 2 + reach_beyond_rim_deg(margin_deg))
    behind = (np.abs(az_el_deg) > 45).any(axis=1)
    for row in np.flatnonzero(behind | ~scene.satellite.horizon.intersects(discs))[:1]:
        raise InputError(
            f"{beams.file_name}, {beams.places[row]}: az {az_el_deg[row, 0]:g}°, el "
            f"{az_el_deg[row, 1]:g}° misses the Earth, which reaches 8.7° from nadir. "
            "If these are places on the ground, name the columns lon and lat."
        )


def _choose_groups(
    division: Division, settings: Settings, n_cells: int, remarks: Remarks
) -> tuple[Ints, Ints]:
    """Each beam's aperture and frequency cell, counted from 1 in its own set."""
    beams, n_apertures = division.beams, division.n_apertures
    centres, radius_deg = from_az_el(beams.az_el_deg), beams.beam_deg / 2
    apertures, given = group_numbers(beams.aperture), group_numbers(beams.frequency_cell)
    for own, count, noun in (
        (apertures, n_apertures, "aperture"),
        (given, n_cells, "frequency cell"),
    ):
        if missing := int(np.count_nonzero(own == UNASSIGNED)):
            remarks.note(
                f"Chose the {noun} (of {count}) for {counted(missing, 'beam')}, "
                "keeping equal ones far apart."
            )
    sets = [rows for rows in _rows_of_sets(beams) if rows.any()]
    sharing = sets if division.n_cells else [np.ones(len(given), bool)]
    cells = given.copy()
    for rows in sharing:
        if settings.uses("polarisation"):
            given[rows] = fill_half_given(beams, rows, centres, radius_deg, n_cells)
        cells[rows] = assign_groups(centres[rows], radius_deg[rows], given[rows], n_cells)
    if len(sharing) == len(sets) and n_apertures == n_cells and np.array_equal(apertures, given):
        return cells, cells
    for rows in sets:
        apertures[rows] = assign_groups(
            centres[rows], radius_deg[rows], apertures[rows], n_apertures
        )
    return apertures, cells


def _ids(beams: BeamList, remarks: Remarks) -> Floats:
    """The list's own numbers, which the reader leaves distinct; a row with none gets the next."""
    ids = np.nan_to_num(beams.beam_id, nan=0)
    new = ids == 0
    if new.any() and ids.any():
        remarks.note(f"Gave new numbers to {counted(int(new.sum()), 'beam')} without their own.")
    ids[new] = ids.max() + 1 + np.arange(new.sum())
    return ids
