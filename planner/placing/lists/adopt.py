"""A layout from a user's list of beams, with what the list leaves out filled in."""

import numpy as np

from planner.antenna.settings import BEAM_RANGE_DEG
from planner.common.directions import Floats, Ints, from_az_el
from planner.common.errors import InputError
from planner.common.records import BeamList
from planner.common.remarks import Remarks
from planner.common.wording import counted, percent
from planner.earth.footprints import discs_az_el
from planner.layout.beams import CENTRE_DECIMALS, Layout
from planner.layout.proof import Proof, prove
from planner.layout.reuse import UNASSIGNED, assign_groups
from planner.layout.target import reach_beyond_rim_deg
from planner.placing.lists.centres import centres_az_el_deg
from planner.placing.lists.channels import fill_half_given, group_numbers
from planner.placing.lists.settings import count_cells
from planner.placing.scene import Scene
from planner.settings import Settings


def adopt_list(
    scene: Scene,
    beams: BeamList,
    settings: Settings,
    remarks: Remarks,
    earlier: Proof | None = None,
) -> Layout:
    """The user's beams over the scene, in the list's order. `earlier` is as for `prove`."""
    az_el_deg = centres_az_el_deg(beams, scene.satellite, remarks)
    az_el_deg = az_el_deg.round(CENTRE_DECIMALS)
    centres = from_az_el(az_el_deg)
    beam_deg = _diameters_deg(beams, settings, remarks)
    _check_on_earth(beams, scene, az_el_deg, beam_deg, settings.pointing_error_deg)

    n_cells = count_cells(beams, settings)
    apertures, cells = _groups(beams, centres, beam_deg / 2, settings, n_cells, remarks)
    proof = prove(scene.target, centres, beam_deg / 2, earlier)
    if not proof.gaps.is_empty:
        share = percent(max(1 - proof.coverage_fraction, 1e-9))
        remarks.warn(f"The beams leave {share} of the area and its pointing margin unserved.")
    return Layout(
        kind="list",
        az_el_deg=az_el_deg,
        beam_deg=beam_deg,
        beam_id=_ids(beams, remarks),
        aperture=apertures,
        frequency_cell=cells,
        n_apertures=settings.apertures,
        n_cells=n_cells,
        proof=proof,
        names=beams.names if any(beams.names) else (),
        power_w=_powers_w(beams, settings),
    )


def _powers_w(beams: BeamList, settings: Settings) -> Floats | None:
    if beams.power_w is None or settings.power_w is None:
        return None
    return np.where(np.isnan(beams.power_w), settings.power_w, beams.power_w)


def _diameters_deg(beams: BeamList, settings: Settings, remarks: Remarks) -> Floats:
    missing = np.isnan(beams.beam_deg)
    beam_deg = np.where(missing, settings.beam_deg, beams.beam_deg)
    low_deg, high_deg = BEAM_RANGE_DEG
    for row in np.flatnonzero((beam_deg < low_deg) | (beam_deg > high_deg))[:1]:
        raise InputError(
            f"{beams.file_name}, {beams.places[row]}: the diameter is {beam_deg[row]:g}; give it "
            f"in degrees as the satellite sees it, from {low_deg:g} to {high_deg:g}."
        )
    if missing.any():
        remarks.note(
            f"{beams.file_name} gives no diameter for {counted(int(missing.sum()), 'beam')}: "
            f"took `beam_deg`, {settings.beam_deg:g}°."
        )
    if np.ptp(beam_deg) > 0:
        design_deg = settings.design_beam_deg or beam_deg.min()
        remarks.note(
            f"The beams are {beam_deg.min():g}° to {beam_deg.max():g}° across, and the antenna is "
            f"made for {design_deg:g}°. Each feed is in proportion to its beam: a larger feed "
            "lights less of the same aperture, and so widens the beam (Eqs 12-13)."
        )
    return beam_deg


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


def _groups(
    beams: BeamList,
    centres: Floats,
    radius_deg: Floats,
    settings: Settings,
    n_cells: int,
    remarks: Remarks,
) -> tuple[Ints, Ints]:
    """Each beam's aperture and frequency cell."""
    apertures = group_numbers(beams.aperture), settings.apertures
    cells = group_numbers(beams.frequency_cell), n_cells
    for (given, count), noun in ((apertures, "aperture"), (cells, "frequency cell")):
        if missing := int(np.count_nonzero(given == UNASSIGNED)):
            remarks.note(
                f"Chose the {noun} (of {count}) for {counted(missing, 'beam')}, "
                "keeping equal ones far apart."
            )
    if settings.uses("polarisation"):
        cells = group_numbers(fill_half_given(beams, centres, radius_deg, n_cells)), n_cells
    cell = assign_groups(centres, radius_deg, *cells)
    if np.array_equal(apertures[0], cells[0]) and apertures[1] == cells[1]:
        return cell, cell
    return assign_groups(centres, radius_deg, *apertures), cell


def _ids(beams: BeamList, remarks: Remarks) -> Ints:
    """The list's own numbers, which the reader leaves distinct; a row with none gets the next."""
    ids = np.nan_to_num(beams.beam_id, nan=0).astype(np.int64)
    new = ids == 0
    if new.any() and ids.any():
        remarks.note(f"Gave new numbers to {counted(int(new.sum()), 'beam')} without their own.")
    ids[new] = ids.max() + 1 + np.arange(new.sum())
    return ids
