"""What a flexible or hopping payload gives each beam: on a map, and slot by slot on a chart."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import ListedColormap, to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from planner.common.directions import Floats, Ints
from planner.common.polygons import Geometries
from planner.common.wording import counted
from planner.export.maps import marks
from planner.export.maps.backdrop import draw_backdrop
from planner.export.maps.cells import paint_amounts, paint_cells
from planner.export.maps.chart import INNER_PT, Chart
from planner.export.maps.saving import FAINT_INK, INK
from planner.export.maps.scales import Scale, draw_bar
from planner.export.maps.sheet import Panel
from planner.export.maps.subject import PlanSheet, Subject
from planner.export.maps.wording import beams_and_slot, data_rate, span
from planner.export.palette import CELL_COLOURS

_SERVED, _UNSERVED = "#56606B", "#E8897F"
_PALE = 0.45  # the opacity of a wide beam's slots, where there are narrow beams too
_POWERS = ListedColormap(colormaps["YlOrBr"](np.linspace(0.04, 0.95, 256)))
_POWER_RANGE = 1e4
_LEAST_ID_PT = 4.5


def payload_figure(subject: Subject) -> Figure:
    """Each beam's bandwidth and power. With hopping, its share of the time and its mean power."""
    plan, frame = subject.plan, subject.cells_frame
    assert plan.link
    downlink, topic = plan.link.downlink, f"The {subject.payload} payload"
    sheet = PlanSheet(subject, topic, frame, panels=2, bars=True)
    draw_backdrop(sheet, area_line_pt=0.65, on_dark=True)
    cells, (left, right) = frame.place_each(subject.cells), sheet.panels
    uses, band_mhz = downlink.channels.uses, plan.settings.bandwidth_mhz
    power_w, counts = downlink.power_w * downlink.channels.duty, span(uses.sum(axis=1))
    if subject.payload == "hopping":
        paint_amounts(sheet, left, cells, 100 * downlink.channels.duty, "Time lit (%)")
        sheet.caption(left, "Time lit", f"{counts} of {counted(uses.shape[1], 'time slot')}")
        sheet.notes.append(f"A lit beam has {span(downlink.power_w)} W in all {band_mhz:g} MHz.")
    else:
        paint_amounts(sheet, left, cells, plan.beams["bandwidth_mhz"].to_numpy(), "Bandwidth (MHz)")
        channels = f"{counted(uses.shape[1], 'channel')} of {band_mhz / uses.shape[1]:.4g} MHz"
        sheet.caption(left, "Bandwidth", f"{counts} of {channels}")
    title = "Mean power" if subject.payload == "hopping" else "Power"
    _paint_powers(sheet, right, cells, power_w, f"{title} (W)")
    sheet.caption(right, title, f"{span(power_w)} W a beam, {span(power_w.sum())} W in all")
    marks.draw_gaps(sheet, frame.place(plan.gaps), filled=False)
    return sheet.finish()


def _paint_powers(
    sheet: PlanSheet, panel: Panel, cells: Geometries, power_w: Floats, label: str
) -> None:
    """Powers can differ by a thousand times, so the scale is logarithmic."""
    high_w = power_w.max()
    low_w = np.clip(power_w.min(), high_w / _POWER_RANGE, high_w / 10)
    scale = Scale(low_w, high_w, "min" if power_w.min() < low_w else "neither", _POWERS, True)
    texts = [f"{it:.0f}" if it >= 9.95 else "<0.01" if it < 0.01 else f"{it:.2g}" for it in power_w]
    paint_cells(sheet, panel, cells, scale.colours(power_w), texts)
    draw_bar(sheet, panel, scale, label)


def allocation_figure(subject: Subject) -> Figure:
    """The beams in the order of their demand, against the channels or time slots that they use."""
    plan, beams = subject.plan, subject.plan.beams
    order = np.argsort(-beams["demand_mbps"].to_numpy(), kind="stable")
    served = f"{data_rate(beams['served_mbps'].sum())} served"
    title = f"{subject.payload} payload, {served} of {data_rate(1000 * subject.demand_gbps)}"
    subtitle = f"{beams_and_slot(plan)}  ·  {subject.basemap.subtitle}"
    chart = Chart(plan.area.name, title, subtitle, (1.9, 3.4), _list_notes(subject))
    upper, lower = chart.panels
    _draw_demand(upper, subject, order)
    keys = _draw_slots(lower, subject, order)
    _name_beams(lower, plan.layout.beam_id[order])
    chart.write_legend(chart.list_keys() | keys)
    return chart.figure


def _draw_demand(axes: Axes, subject: Subject, order: Ints) -> None:
    edges = np.arange(len(order) + 1) + 0.5
    for name, colour, label in (("demand", _UNSERVED, "Not served"), ("served", _SERVED, "Served")):
        rates_mbps = subject.plan.beams[f"{name}_mbps"].to_numpy()[order]
        axes.stairs(rates_mbps, edges, fill=True, color=colour, lw=0, label=label)
    axes.set_ylabel("Demand (Mbit/s)")
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,g}"))
    axes.grid(axis="y", color=FAINT_INK, lw=0.4, alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)


def _draw_slots(axes: Axes, subject: Subject, order: Ints) -> dict[str, Artist]:
    """A tile for each slot of each beam, in its polarisation's colour. Returns their keys."""
    plan = subject.plan
    assert plan.link
    channels = plan.link.downlink.channels
    uses, hand, is_narrow = channels.uses[order], channels.hand[order], subject.is_narrow[order]
    gaps = np.where(np.array(uses.shape) <= (200, 64), 0.06, 0)  # only where they would show
    corners = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * (0.5 - gaps)
    keys: dict[str, Artist] = {}
    for narrow, its_hand in sorted(set(zip(is_narrow.tolist(), hand.tolist(), strict=True))):
        own = (is_narrow == narrow) & (hand == its_hand)
        colour = to_rgba(CELL_COLOURS[5 * its_hand], _PALE if is_narrow.any() and not narrow else 1)
        tiles = np.argwhere(uses & own[:, None])[:, None] + 1 + corners
        axes.add_collection(PolyCollection(list(tiles), fc=colour, lw=0, antialiased=gaps.all()))
        words = [("Narrow" if narrow else "Wide") + " beams"] * bool(is_narrow.any())
        words += [channels.polarisations[order[own][0]]] * channels.is_dual
        keys[", ".join(words) or "In use"] = Patch(fc=colour)
    width = f"Channel, of {plan.settings.bandwidth_mhz / uses.shape[1]:.4g} MHz"
    axes.set(xlim=(0.5, len(order) + 0.5), ylim=(0.5, uses.shape[1] + 0.5))
    axes.set_ylabel("Time slot" if subject.payload == "hopping" else width)
    axes.yaxis.set_major_locator(MaxNLocator(16, integer=True, steps=[1, 2, 4, 10], min_n_ticks=1))
    return keys


def _name_beams(axes: Axes, beam_ids: Ints) -> None:
    """Each beam's number if they all fit, and otherwise their ranks."""
    room_pt = INNER_PT / len(beam_ids)
    if room_pt < _LEAST_ID_PT:
        axes.set_xlabel("Beams, ranked by their demand")
        return
    upright = room_pt > 6 * len(str(beam_ids.max()))
    style: dict[str, Any] = {
        "size": min(room_pt, 8),
        "rotation": 0 if upright else 90,
        "color": INK,
    }
    axes.set_xticks(np.arange(len(beam_ids)) + 1, list(map(str, beam_ids)), **style)
    for each in axes.figure.axes:
        each.tick_params(axis="x", length=0)
    axes.set_xlabel("Beam, in the order of demand")


def _list_notes(subject: Subject) -> Iterator[str]:
    slot = "time slot" if subject.payload == "hopping" else "channel"
    yield f"Each column is a beam. Beams that use the same {slot} interfere with each other."
    yield f"The rates are under a clear sky, by {subject.plan.model.phrase}."
    if po_link := subject.plan.po_link:
        served = data_rate(po_link.beam_columns["served_mbps"].sum())
        yield f"By physical optics, the demand served is {served}."
    yield "allocation.csv lists every tile."
