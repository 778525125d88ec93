"""The chart of a sizing: what each count of beams gives, beside the targets."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.text import Annotation
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter, StrMethodFormatter

from planner.antenna.equations import MAX_TRUSTED_CI_DB
from planner.antenna.models import MODELS
from planner.common.wording import counted
from planner.export.maps.chart import Chart
from planner.export.maps.marks import MISS_COLOUR
from planner.export.maps.saving import FAINT_INK, INK, house_style, save
from planner.export.maps.wording import (
    SIDELOBES_NOTE,
    antenna_line,
    beams_and_slot,
    describe_targets,
    with_unit,
)
from planner.export.options import PICTURE_FORMATS, Outputs
from planner.export.palette import CELL_COLOURS
from planner.plan.result import Plan
from planner.settings import reworded

_PANEL_IN, _MOST_PANELS_IN = 2.65, 8.0
_APERTURE_COLOURS = {1: CELL_COLOURS[2], 3: CELL_COLOURS[1], 4: CELL_COLOURS[0]}
_TWO_SIZES, _UPLINK = CELL_COLOURS[8], CELL_COLOURS[3]
_SERIES = ["two_sizes", "apertures", "pattern"]
_MODEL_STYLES = {"gaussian": ("o", "--"), "po": ("D", "-")}  # marker and line
_PLATE = {"boxstyle": "round,pad=0.2", "fc": "#FFFFFFD9", "ec": "none"}
_CORNERS_PT = [(aside, up) for up in (-14, 14, -26, 26) for aside in (11, -11)]
_CI_REACH_DB = 12.0  # above the target or the choice; a few beams give a C/I of hundreds
_WIDE_RATIO = 8  # of the most beams to the fewest, beyond which the axis is logarithmic


@dataclass(frozen=True)
class _Panel:
    column: str
    label: str
    unit: str
    target: float | None


def write(plan: Plan, folder: Path, outputs: Outputs) -> None:
    """trade.png, and the other picture formats that were asked for."""
    figure = trade_figure(plan)
    for suffix in PICTURE_FORMATS:
        if suffix == "png" or suffix in outputs.formats:
            save(figure, folder / f"trade.{suffix}", suffix)


def trade_figure(plan: Plan) -> Figure:
    """The chart of a plan that has a `trade`. Write it with `maps.saving.save`."""
    assert plan.trade is not None
    designs = _one_for_each_count(plan.trade.designs)
    panels, failure = _list_panels(plan, designs), reworded(plan.trade.failure)
    targets = _describe_targets(plan) or "the limits"
    title = f"no design meets {targets}" if failure else f"the fewest beams for {targets}"
    choice = f"{'Nearest' if failure else 'Chosen'}: {beams_and_slot(plan)}"
    subtitle = f"{choice}  ·  {antenna_line(plan)}  ·  F/D {plan.antenna.f_over_d:.3g}"
    heights_in = [min(_PANEL_IN, _MOST_PANELS_IN / len(panels))] * len(panels)
    with house_style():
        chart = Chart(plan.area.name, title, subtitle, heights_in, _notes(plan, designs), failure)
        _scale_beams(chart.panels[-1], designs["n_beams"])
        _draw_shaped(chart.panels[0], plan.trade.shaped_dbi)
        for axes, panel in zip(chart.panels, panels, strict=True):
            _draw_panel(axes, plan, designs, panel)
            if panel.column == "eoc_gt_db" and "binding" in designs:
                _mark_binding(axes, designs)
        keys = chart.list_keys()
        chart.write_legend(
            {it: keys[it] for it in sorted(keys, key=lambda it: "aperture" not in it)}
        )
    return chart.figure


def _list_panels(plan: Plan, designs: pd.DataFrame) -> list[_Panel]:
    settings, total = plan.settings, "total " if plan.best_server.channels.is_dual else ""
    panels = [
        _Panel("eoc_dbi", "Worst edge directivity", "dBi", settings.min_eoc_dbi),
        _Panel("ci_db", f"Worst {total}edge C/I", "dB", settings.min_ci_db),
        _Panel("eoc_gt_db", "Worst edge G/T", "dB/K", settings.min_gt_db),
        _Panel("served_gbps", "Demand served", "Gbit/s", settings.min_served_gbps),
    ]
    return [panel for panel in panels if panel.column in designs]


def _describe_targets(plan: Plan) -> str:
    served_gbps = plan.settings.min_served_gbps
    served = "" if served_gbps is None else f"{served_gbps:g} Gbit/s"
    return ", ".join(filter(None, [describe_targets(plan), served]))


def _one_for_each_count(designs: pd.DataFrame) -> pd.DataFrame:
    """For each series: the chosen design, or else the one that serves most or is strongest."""
    merits = [name for name in ("served_gbps", "eoc_dbi") if name in designs]
    ranked = designs.assign(two_sizes=designs.get("n_narrow", 0) > 0).sort_values(
        ["chosen", "meets_targets", *merits], kind="stable", na_position="first"
    )
    best = ranked.drop_duplicates(["n_beams", *_SERIES], keep="last")
    return best.sort_values("n_beams", kind="stable")


def _scale_beams(axes: Axes, counts: pd.Series) -> None:
    if counts.max() > _WIDE_RATIO * counts.min():
        axes.set_xscale("log")
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.xaxis.set_minor_formatter(NullFormatter())
        axes.set_xlim(counts.min() / 1.15, counts.max() * 1.15)
    else:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
        spare = max(0.04 * (counts.max() - counts.min()), 0.9)
        axes.set_xlim(counts.min() - spare, counts.max() + spare)
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    axes.set_xlabel("Number of beams")


def _draw_panel(axes: Axes, plan: Plan, designs: pd.DataFrame, panel: _Panel) -> None:
    column, unit, target = panel.column, panel.unit, panel.target
    axes.set_ylabel(f"{panel.label} ({unit})")
    values = designs[column].astype(float)
    chosen = designs["chosen"].astype(bool)
    ceiling = float("inf")
    if column == "ci_db":
        ceiling = pd.Series([target, *values[chosen], values.quantile(0.25)]).max() + _CI_REACH_DB
    designs = designs.assign(value=values.clip(upper=ceiling))
    for _, series in designs.groupby(_SERIES):
        _draw_series(axes, series)
    if (beyond := designs[values > ceiling]).size:
        style: dict[str, Any] = {"marker": 6, "s": 130, "c": FAINT_INK, "lw": 0}
        axes.scatter(beyond["n_beams"], beyond["value"], label="Higher than shown", **style)
    if column == "ci_db" and values.isna().all():
        note = "No design reuses a frequency, so there is no C/I"
        axes.text(0.5, 0.8, note, transform=axes.transAxes, ha="center", color=FAINT_INK)
    if target is not None:
        axes.axhline(target, color=MISS_COLOUR, lw=1.1, label="Target")
        _name_level(axes, target, f"Target {target:g} {unit}", MISS_COLOUR, side=0)
    elif values.isna().all():
        axes.set_yticks([])
    axes.margins(y=0.2 if column == "eoc_gt_db" else 0.14)  # the first has marks along its foot
    for _, design in designs[chosen].iterrows():
        _draw_choice(axes, plan, design, unit)
    axes.grid(color=FAINT_INK, lw=0.4, alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)


def _draw_series(axes: Axes, series: pd.DataFrame) -> None:
    """A design's marker is filled if it meets every target and limit."""
    two_sizes, apertures, pattern = series[_SERIES].iloc[0]
    colour = _TWO_SIZES if two_sizes else _APERTURE_COLOURS[apertures]
    marker, line = _MODEL_STYLES[pattern]
    axes.plot(series["n_beams"], series["value"], color=colour, ls=line, lw=1.1)
    each = " for each of two sizes" if two_sizes else ""
    label = f"{counted(int(apertures), 'aperture')}{each}, {MODELS[pattern].label}"
    axes.plot([], [], color=colour, ls=line, lw=1.1, marker=marker, ms=5.5, label=label)
    faces = [colour if meets else "white" for meets in series["meets_targets"]]
    axes.scatter(series["n_beams"], series["value"], 30, faces, marker=marker, ec=colour, zorder=3)


def _draw_choice(axes: Axes, plan: Plan, design: pd.Series, unit: str) -> None:
    label = "Nearest design" if plan.trade and plan.trade.failure else "Chosen design"
    count, value = design["n_beams"], design["value"]
    axes.scatter(count, value, 210, "none", ec=INK, lw=1.5, zorder=4, label=label)
    if not pd.isna(value):
        words = f"{counted(int(count), 'beam')}, {with_unit(value, unit)}"
        words += f" ({MODELS[design['pattern']].label})"
        text = axes.annotate(words, (count, value), (0, 0), textcoords="offset points")
        text.set(va="center", weight="bold", zorder=2.5, bbox=_PLATE)
        _move_clear(axes, text)
    axes.axvline(count, color=INK, lw=0.6, ls=(0, (2, 3)))


def _move_clear(axes: Axes, text: Annotation) -> None:
    """To the nearest corner of its point that is in the panel, and off the lines and words."""
    axes.autoscale_view()
    lines = [line.get_transform().transform(line.get_xydata()) for line in axes.lines]
    lines = [points[np.isfinite(points).all(axis=1)] for points in lines]
    drawn = [shapely.LineString(points) for points in lines if len(points) > 1]
    drawn += [shapely.box(*each.get_window_extent().extents) for each in axes.texts[:-1]]

    def move(corner: tuple[int, int]) -> int:
        """Returns how much is in the way there."""
        text.xyann = corner
        text.set_horizontalalignment("left" if corner[0] > 0 else "right")
        box = shapely.box(*text.get_window_extent().padded(5).extents)
        outside = not shapely.box(*axes.bbox.extents).contains(box)
        return int(shapely.intersects(box, drawn).sum()) + 100 * outside

    move(min(_CORNERS_PT, key=move))


def _mark_binding(axes: Axes, designs: pd.DataFrame) -> None:
    """Along the foot of the panel: for each count, the direction with the least margin."""
    ranked = designs.assign(is_po=designs["pattern"] == "po")
    ranked = ranked.sort_values(["chosen", "meets_targets", "is_po"], kind="stable")
    best = ranked.drop_duplicates("n_beams", keep="last")
    for direction, marker, colour in (("downlink", "v", FAINT_INK), ("uplink", "^", _UPLINK)):
        if len(counts := best["n_beams"][best["binding"] == direction]):
            style: dict[str, Any] = {"marker": marker, "color": colour, "ls": "", "ms": 5}
            style |= {"transform": axes.get_xaxis_transform(), "label": f"The {direction} binds"}
            axes.add_line(Line2D(counts, np.full(len(counts), 0.04), **style))


def _draw_shaped(axes: Axes, shaped_dbi: float) -> None:
    axes.axhline(shaped_dbi, color=FAINT_INK, lw=1.1, ls="-.", label="One shaped beam")
    _name_level(axes, shaped_dbi, f"One shaped beam {with_unit(shaped_dbi, 'dBi')}", FAINT_INK, 1)


def _name_level(axes: Axes, level: float, text: str, colour: str, side: int) -> None:
    """Above a level line, at its left (0) or right (1) end."""
    axes.annotate(
        text,
        (side, level),
        (-4 if side else 4, 4),
        xycoords=("axes fraction", "data"),
        textcoords="offset points",
        ha="right" if side else "left",
        color=colour,
        size=8.5,
    )


def _notes(plan: Plan, designs: pd.DataFrame) -> Iterator[str]:
    yield "Each point is the best design found for its count, by the model that its marker names."
    if "binding" in designs:
        direction = plan.trade.binding if plan.trade else ""
        yield f"In the ringed design, the {direction} binds: it has the least margin."
    if plan.settings.with_pointing:
        yield "Each rim is grown by the pointing error."
    if designs["meets_targets"][designs["chosen"]].any():
        yield "The chosen antenna is the smallest that will do, so it may lie below its neighbours."
    yield "A filled point meets every target and limit; a hollow one does not."
    if designs["ci_db"].isna().any():
        yield "With no reuse there is no C/I."
    if ((designs["ci_db"] > MAX_TRUSTED_CI_DB) & (designs["pattern"] != "po")).any():
        yield SIDELOBES_NOTE
