"""The maps of a plan, as PNG, SVG and PDF."""

from pathlib import Path

from matplotlib.figure import Figure

from planner.common.errors import InputError
from planner.common.progress import track
from planner.common.wording import did_you_mean
from planner.export.maps.beams import ground_figure, view_figure
from planner.export.maps.coverage import coverage_figure, efficiency_figure, fade_figure
from planner.export.maps.demand import demand_figure
from planner.export.maps.levels import eirp_figure, gt_figure
from planner.export.maps.payload import allocation_figure, payload_figure
from planner.export.maps.performance import performance_figure
from planner.export.maps.saving import house_style, save
from planner.export.maps.subject import Subject
from planner.export.options import PICTURE_FORMATS, Outputs
from planner.plan.result import Plan

FIGURES = {
    "map": ground_figure,
    "view": view_figure,
    "performance": performance_figure,
    "coverage": coverage_figure,
    "eirp": eirp_figure,
    "gt": gt_figure,
    "efficiency": efficiency_figure,
    "fade": fade_figure,
    "demand": demand_figure,
    "payload": payload_figure,
    "allocation": allocation_figure,
}
_LINK = ("capacity_mbps", "a link; give `power_w`")
# The column of the beams that a map needs, and how a plan gets it.
_NEEDS = {
    "eirp": _LINK,
    "gt": ("eoc_gt_db", "a receive side; give `uplink_ghz`"),
    "efficiency": _LINK,
    "fade": ("capacity_faded_mbps", "a link with rain; give `power_w` and `availability_pct`"),
    "demand": ("demand_share", "a demand; give `demand`, or `power_w` and `demand_gbps`"),
}
_OF_A_PAYLOAD = ("payload", "allocation")


def list_maps(plan: Plan) -> list[str]:
    """The names of the maps that this plan has."""
    return [name for name in FIGURES if not _find_lack(plan, name)]


def _find_lack(plan: Plan, name: str) -> str:
    """What the plan lacks for this map, if anything."""
    if name in _OF_A_PAYLOAD and Subject(plan).payload == "fixed":
        return "`payload='flexible'` or `payload='hopping'`"
    return _NEEDS[name][1] if name in _NEEDS and _NEEDS[name][0] not in plan.beams else ""


def draw_map(plan: Plan, name: str) -> Figure:
    """One map by its name. Raises InputError if the plan has no such map."""
    if lack := _find_lack(plan, name):
        raise InputError(f"The map '{name}' needs {lack}.")
    if name not in FIGURES:
        raise InputError(
            f"There is no map '{name}'. This plan has {', '.join(list_maps(plan))}."
            + did_you_mean(name, FIGURES)
        )
    with house_style():
        return FIGURES[name](Subject(plan))


def write(plan: Plan, folder: Path, outputs: Outputs) -> None:
    """Draw each map once, and save it in each picture format that was asked for."""
    subject = Subject(plan)
    for name in track(list_maps(plan), "Drawing the maps"):
        with house_style():
            figure = FIGURES[name](subject)
        for suffix in PICTURE_FORMATS:
            if suffix in outputs.formats:
                save(figure, folder / f"{name}.{suffix}", suffix)
