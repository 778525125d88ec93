"""The maps that colour every point of the service area: the antenna's figures, and the link's."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from planner.common.wording import percent
from planner.export.continuous import list_quantities
from planner.export.maps import marks
from planner.export.maps.backdrop import draw_backdrop
from planner.export.maps.caveats import (
    note_extrapolated,
    note_fixed_reuse,
    note_po_capacity,
    note_sidelobes,
)
from planner.export.maps.field import Field, sample_plan
from planner.export.maps.scales import COLOURS, NO_MODCOD, NO_VALUE, choose_scale, draw_bar
from planner.export.maps.sheet import paired_frame
from planner.export.maps.subject import PlanSheet, Subject
from planner.export.maps.wording import data_rate, describe_terminal, with_unit

_MOST_SITES = 2000  # more would hide the colours


def coverage_figure(subject: Subject) -> Figure:
    """The best beam's directivity, and its C/I."""
    directivity, ci = list(list_quantities(subject.plan).values())[:2]
    levels = subject.plan.over_area
    met = {directivity.name: levels.met(directivity.name), ci.name: levels.met(ci.name)}
    sheet, field = _paint(subject, "Across the service area", met)
    for panel, quantity, which in zip(
        sheet.panels, (directivity, ci), ("the best", "that"), strict=True
    ):
        detail = _describe_levels(quantity.unit, *met[quantity.name])
        sheet.caption(panel, f"{quantity.label} of {which} beam", detail)
    ci_db = field.within(ci.name)
    if (np.isnan(ci_db) & ~np.isnan(field.within(directivity.name))).any():
        sheet.key("No interferer, so no C/I", Patch(fc=NO_VALUE))
    sheet.notes.append("Shares are of the visible service area, with no pointing error.")
    note_fixed_reuse(sheet)
    note_sidelobes(sheet, ci_db)
    return sheet.finish()


def efficiency_figure(subject: Subject) -> Figure:
    """C/(N+I) under a clear sky, and the efficiency of the MODCOD that it allows."""
    assert subject.plan.link
    link = subject.plan.link.figures
    least_db = (link.worst_place.cni_db,) if link.worst_place else ()
    sheet, _ = _paint(
        subject, "The link under a clear sky", {"cni_db": least_db, "bits_per_hz": ()}
    )
    left, right = sheet.panels
    least = f"At least {with_unit(least_db[0], 'dB')} within the beams" if least_db else ""
    sheet.caption(left, "Carrier over noise and interference", least)
    capacity = f"Capacity {data_rate(1000 * link.capacity_gbps)}"
    sheet.caption(right, "Efficiency", f"{capacity}, mean {link.mean_bits_per_hz:.2f} bit/s/Hz")
    _key_no_modcod(sheet, link.no_modcod_fraction)
    _note_terminal(sheet)
    note_po_capacity(sheet, "capacity_mbps", "capacity")
    return sheet.finish()


def fade_figure(subject: Subject) -> Figure:
    """The fade at the availability, and the efficiency that is left."""
    assert subject.plan.link
    link = subject.plan.link.figures
    rain = link.rain
    assert rain
    sheet, field = _paint(subject, "The link in rain", {"fade_db": (), "bits_per_hz_faded": ()})
    left, right = sheet.panels
    fade_db = field.within("fade_db")
    span = f"From {np.nanmin(fade_db):.1f} to {np.nanmax(fade_db):.1f} dB"
    sheet.caption(left, f"Fade at {rain.availability_pct:g} % availability", span)
    faded, clear = data_rate(1000 * rain.capacity_faded_gbps), data_rate(1000 * link.capacity_gbps)
    sheet.caption(right, "Efficiency in that fade", f"Capacity {faded}, from {clear} in clear sky")
    _key_no_modcod(sheet, rain.no_modcod_faded_fraction)
    sheet.notes.append(f"The fade is the total attenuation by {rain.recommendations[0]}.")
    _note_terminal(sheet)
    note_po_capacity(sheet, "capacity_faded_mbps", "faded capacity")
    return sheet.finish()


def _paint(
    subject: Subject, topic: str, known: Mapping[str, tuple[float, ...]]
) -> tuple[PlanSheet, Field]:
    """A panel for each named quantity. Its scale also holds the values that are `known`."""
    plan, frame = subject.plan, paired_frame(subject.basemap.area_ground)
    sheet = PlanSheet(subject, topic, frame, panels=2, bars=True)
    draw_backdrop(sheet, area_line_pt=0.4)
    field, quantities = sample_plan(sheet, sheet.area, list(known)), list_quantities(plan)
    for panel, name in zip(sheet.panels, known, strict=True):
        scale = choose_scale(plan, name, np.r_[field.within(name), known[name]])
        field.paint(panel.axes, name, scale.colours if scale else COLOURS)
        label = f"{quantities[name].label} ({quantities[name].unit})"
        draw_bar(sheet, panel, scale, label)
    marks.outline_narrow_set(sheet)
    marks.draw_gaps(sheet, frame.place(plan.gaps), filled=False)
    marks.draw_plan_sites(sheet, most=_MOST_SITES)
    note_extrapolated(sheet)
    return sheet, field


def _note_terminal(sheet: PlanSheet) -> None:
    sheet.notes.append(describe_terminal(sheet.subject.plan))
    if slot := {"flexible": "channel", "hopping": "time slot"}.get(sheet.subject.payload):
        sheet.notes.append(f"Each place shows the best {slot} of its beam.")


def _describe_levels(unit: str, most: float, whole: float) -> str:
    if np.isnan(whole):
        return "No interferer anywhere in the area"
    if np.isnan(most):
        return f"At least {with_unit(whole, unit)}; over 95 % has no interferer"
    return f"At least {with_unit(most, unit)} over 95 %, {with_unit(whole, unit)} over 100 %"


def _key_no_modcod(sheet: PlanSheet, share: float) -> None:
    if share:
        sheet.key(f"No MODCOD ({percent(share, 1)} of the ground)", Patch(fc=NO_MODCOD))
