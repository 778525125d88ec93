"""The ways to colour the beams: for each, a legend and every beam's place in it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from planner.common.columns import BEAM_COLUMNS
from planner.common.directions import Floats
from planner.export.palette import FILL_OPACITY, cell_colour
from planner.export.report.spelling import fixed
from planner.plan.result import Plan

_LINK_FIGURES = (
    *("power_w", "duty", "eoc_eirp_dbw", "pfd_dbw_m2_mhz", "pfd_margin_db", "capacity_mbps"),
    *("capacity_faded_mbps", "demand_mbps", "served_mbps", "return_capacity_mbps"),
)
_LIMITS = ("nothing", "band", "power", "neighbours", "flux")
_MOST_STEPS = 8
_RAMP_OPACITY = 0.62
_NO_VALUE = "#C3C9D0"
# Points along viridis (van der Walt and Smith, CC0), whose order survives a grey print.
_RAMP_RGB = np.array([(68, 1, 84), (59, 82, 139), (33, 145, 140), (94, 201, 98), (253, 231, 37)])
# The printed demand map's scale (ColorBrewer's RdBu), in steps from 0 %, and its end.
LOAD_COLOURS = (
    *("#3C8ABE", "#59A1CA", "#7BB6D6", "#9DCBE1"),
    *("#F6AF8E", "#E17860", "#C43B3C", "#991027", "#7C0722"),
)
_LOAD_STEP_PCT = 25
_LOAD_OPACITY = 0.72


@dataclass(frozen=True, eq=False)
class Colouring:
    name: str
    label: str
    title: str
    """Of the legend."""
    keys: list[tuple[str, str]]
    """A colour, and what it stands for."""
    key_of_beam: list[int]
    opacity: float

    def for_script(self) -> dict[str, Any]:
        colours = [colour for colour, _ in self.keys]
        return {"colours": colours, "keys": self.key_of_beam, "opacity": self.opacity}


def choose_colourings(plan: Plan) -> list[Colouring]:
    """The first is the one that the page opens with."""
    return [*_by_layout(plan), *_by_pattern(plan), *_by_sites(plan), *_by_link(plan.beams)]


def colour_by_column(plan: Plan, name: str) -> Colouring:
    """By any column of the beams that holds numbers."""
    column, values = BEAM_COLUMNS[name], plan.beams[name]
    unit, scale = ("%", 100) if name.endswith("_share") else (column.unit, 1)
    title = f"{column.label}, {unit}" if unit else column.label
    step = 1 if values.dtype.kind == "i" else 0.001
    return _ramp(values * scale, column.label, title, step, "ci_" in name, "No value")


def _by_layout(plan: Plan) -> Iterator[Colouring]:
    beams = plan.beams
    cells = "Cell " + beams["frequency_cell"].astype(str)
    if "polarisation" in beams:
        cells += ": sub-band " + beams["sub_band"].astype(str) + ", " + beams["polarisation"]
    yield _groups(beams["frequency_cell"], "Frequency cell", cells)
    yield _groups(beams["aperture"], "Aperture", "Aperture " + beams["aperture"].astype(str))
    if "beam_set" in beams:
        is_narrow = (beams["beam_set"] == "narrow") + 1
        yield _groups(is_narrow, "Set", beams["beam_set"].str.capitalize())
    if "polarisation" in beams:
        hands = beams["polarisation"].isin(["V", "LHCP"]) + 1
        yield _groups(hands, "Polarisation", beams["polarisation"])
        yield _groups(beams["sub_band"], "Sub-band", "Sub-band " + beams["sub_band"].astype(str))


def _by_pattern(plan: Plan) -> Iterator[Colouring]:
    beams = plan.beams
    yield _ramp(beams["eoc_dbi"], "Directivity", "Edge-of-coverage directivity, dBi")
    yield _ramp(beams["ci_db"], "C/I", "C/I on the rim, dB", tail=True)
    if "ci_total_db" in beams:
        yield _ramp(beams["ci_total_db"], "Total C/I", "Total C/I on the rim, dB", tail=True)
    yield _ramp(beams["scan_beamwidths"], "Scan", "Scan, beamwidths")
    if plan.receive:
        yield _ramp(beams["eoc_gt_db"], "G/T", "Edge-of-coverage G/T, dB/K")
        yield _ramp(beams["rx_ci_db"], "Receive C/I", "Receive C/I, dB", tail=True)
    if "ci_gaussian_db" in beams:
        apart_db = (beams["ci_gaussian_db"] - beams["ci_db"]).rename("ci_apart_db")
        yield _ramp(apart_db, "Gaussian error in C/I", "Gaussian C/I less PO’s, dB", tail=True)


def _by_sites(plan: Plan) -> Iterator[Colouring]:
    if not plan.served_sites:
        return
    idle = plan.beams["n_sites"] == 0
    counts = plan.beams["n_sites"].astype("Int64").mask(idle)
    yield _ramp(counts, "Sites", "Sites served", least_step=1, blank="No site")
    if weight := plan.served_sites.sites.weight_column:
        loads = plan.beams["load"].mask(idle)
        yield _ramp(loads, "Load", f"Load, {weight}", least_step=1e-6, blank="No site")


def _by_link(beams: pd.DataFrame) -> Iterator[Colouring]:
    is_shared = "bandwidth_mhz" in beams and (
        beams["bandwidth_mhz"].nunique() > 1 or "limited_by" in beams
    )
    for name in ("bandwidth_mhz",) * is_shared + _LINK_FIGURES:
        if name in beams:
            label, unit = BEAM_COLUMNS[name].label, BEAM_COLUMNS[name].unit
            yield _ramp(beams[name], label, f"{label}, {unit}", blank="Serves no ground")
    if "limited_by" in beams:
        limits = beams["limited_by"].fillna("nothing")
        numbers = limits.map({name: at for at, name in enumerate(_LIMITS, 1)})
        yield _groups(numbers, "Limited by", limits.str.capitalize())
    if "demand_mbps" in beams:
        yield _by_load((100 * beams["demand_mbps"] / beams["capacity_mbps"]).fillna(0).to_numpy())
    elif "demand_share" in beams:
        yield _ramp(100 * beams["demand_share"], "Share of the demand", "Share of the demand, %")


def _by_load(load_pct: Floats) -> Colouring:
    """The same scale for every plan. A beam is red as soon as it is over 100 %."""
    last = len(LOAD_COLOURS) - 1
    lows_pct = range(0, last * _LOAD_STEP_PCT, _LOAD_STEP_PCT)
    ranges = [f"{low} to {low + _LOAD_STEP_PCT}" for low in lows_pct]
    keys = list(zip(LOAD_COLOURS, [*ranges, f"over {last * _LOAD_STEP_PCT}"], strict=True))[::-1]
    steps = np.clip(np.ceil(load_pct / _LOAD_STEP_PCT - 1e-9) - 1, 0, last).astype(int)
    label, title = "Demand against capacity", "Demand, % of the capacity"
    return Colouring("fill", label, title, keys, (last - steps).tolist(), _LOAD_OPACITY)


def round_step(least: float) -> float:
    """The first of 1, 2, 5, 10, 20 … (or 0.1, 0.2 …) that is at least this."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * digit for digit in (1, 2, 5, 10) if power * digit >= least * (1 - 1e-9))


def _groups(values: pd.Series, label: str, names: pd.Series) -> Colouring:
    """`values` count from 1, and `names` has the legend's words for each beam."""
    groups, first, key_of_beam, counts = np.unique_all(values.to_numpy())
    keys = [
        (cell_colour(group), f"{name} ({count:,})")
        for group, name, count in zip(groups, names.iloc[first], counts, strict=True)
    ]
    title = f"{label} (beams)"
    return Colouring(values.name, label, title, keys, key_of_beam.tolist(), FILL_OPACITY)


def _ramp(
    values: pd.Series,
    label: str,
    title: str,
    least_step: float = 0.01,
    tail: bool = False,
    blank: str = "No interferer",
) -> Colouring:
    """Even steps between round numbers, the highest first. A `tail` of far values shares one.

    `blank` is the legend's word for a beam with no value.
    """
    keys, key_of_beam = [], np.zeros(len(values), dtype=int)
    known = values.notna().to_numpy()
    if known.any():
        figures = values[known].to_numpy(float)
        lower, upper = np.quantile(figures, [0.25, 0.75])
        top = min(figures.max(), upper + 3 * (upper - lower) + 2) if tail else figures.max()
        span = top - figures.min() or abs(top) / 10
        step = round_step(max(span / _MOST_STEPS, least_step))
        levels = np.floor(np.minimum(figures, top) / step + 1e-9).astype(int)
        lows = np.arange(levels.max(), levels.min() - 1, -1) * step
        ranges = [_range(low, step, whole=values.dtype.kind == "i") for low in lows]
        if top < figures.max():
            ranges[0] = ranges[0].partition(" to ")[0] + " and over"
        keys = list(zip(_ramp_colours(len(lows)), ranges, strict=True))
        key_of_beam[known] = levels.max() - levels
    if not known.all():
        key_of_beam[~known] = len(keys)
        keys.append((_NO_VALUE, blank))
    return Colouring(values.name, label, title, keys, key_of_beam.tolist(), _RAMP_OPACITY)


def _range(low: float, step: float, whole: bool) -> str:
    """A range of counts names its last; any other names the start of the next."""
    decimals = max(0, -math.floor(math.log10(step) + 1e-9))
    ends = (fixed(low, decimals), fixed(low + step - whole, decimals))
    return " to ".join(dict.fromkeys(ends))


def _ramp_colours(count: int) -> list[str]:
    along = np.linspace(1, 0, count) if count > 1 else np.array([0.5])
    stops = np.linspace(0, 1, len(_RAMP_RGB))
    rgb = np.column_stack([np.interp(along, stops, channel) for channel in _RAMP_RGB.T])
    return ["#{:02X}{:02X}{:02X}".format(*row) for row in rgb.round().astype(int)]
