"""Footnotes on where the Gaussian model is not to be believed."""

import numpy as np

from planner.antenna.equations import MAX_SCAN_BEAMWIDTHS
from planner.common.directions import Bools, Floats
from planner.common.wording import counted
from planner.export.maps.subject import PlanSheet
from planner.export.maps.wording import SIDELOBES_NOTE, data_rate
from planner.plan.result import Plan


def find_extrapolated(plan: Plan) -> Bools:
    """The beams whose figures come from the Gaussian model, beyond its range."""
    return ~plan.beams["in_model_range"].to_numpy() & np.isfinite(
        plan.model.trusted_scan_beamwidths
    )


def note_extrapolated(sheet: PlanSheet, which: Bools | None = None) -> None:
    """Of the downlink's beams, unless `which` says which are."""
    if beyond := int((find_extrapolated(sheet.subject.plan) if which is None else which).sum()):
        sheet.notes.append(
            f"The figures of {counted(beyond, 'beam')} are extrapolated: the scan is over "
            f"{MAX_SCAN_BEAMWIDTHS:g} beamwidths."
        )


def note_fixed_reuse(sheet: PlanSheet) -> None:
    if (payload := sheet.subject.payload) != "fixed":
        sheet.notes.append(
            f"The C/I is the antenna's with fixed reuse, not the {payload} payload's."
        )


def note_sidelobes(sheet: PlanSheet, ci_db: Floats) -> None:
    if (ci_db > sheet.subject.plan.model.trusted_ci_db).any():
        sheet.notes.append(f"{SIDELOBES_NOTE} Its colours are paler.")


def note_po_capacity(sheet: PlanSheet, column: str, noun: str) -> None:
    """Sidelobes cost capacity too. `column` is a rate of each beam, in Mbit/s."""
    plan = sheet.subject.plan
    if plan.po_link:
        rate = data_rate(plan.po_link.beam_columns[column].sum())
        sheet.notes.append(f"By physical optics, the {noun} is {rate}.")
    elif not plan.model.has_sidelobes:
        sheet.notes.append("The Gaussian model has no sidelobes, so these figures are optimistic.")
