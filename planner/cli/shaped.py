"""beamplan shaped"""

from dataclasses import asdict, astuple, replace
from typing import Any

import click

from planner.antenna.settings import BEAMS
from planner.cli.antenna import FLAGS, SCAN, STEP_ALIGN, STEP_HEADER, design_with_horn
from planner.cli.options import Command, flags, given_flags, json_flag, quiet_flag
from planner.cli.terminal import Terminal
from planner.common.errors import InputError
from planner.common.options import Option
from planner.common.remarks import Remarks
from planner.settings import AREA, AREA_OPTIONS, OPTIONS, OUTPUT_OPTIONS, Settings, reworded

_AREA_FLAGS = ("sat_lon_deg", "pointing_error_deg", "min_elevation_deg", *AREA_OPTIONS)
# fmt: off
_OWN_FLAGS = {
    "area_sq_deg": Option(
        AREA, "", "SQ_DEG", "The area's size in the satellite's view, in place of AREA.",
        limits=(1e-6, 2000),
    ),
    "scan_deg": Option(
        BEAMS, "", "DEG", "The angle from the boresight to the farthest edge.",
        default_help="AREA's own", limits=SCAN.limits,
    ),
    "scan_loss_db": Option(
        BEAMS, "", "DB", "The scan loss there, in place of --scan-deg.", limits=(0, 60)
    ),
    "edge_db": OPTIONS["edge_db"],
}
# fmt: on
_SPOT_FLAGS = ("beam_deg", "apertures", "reuse")  # they size the feed of the estimate alone
_PO_FLAGS = {
    "pattern": replace(OPTIONS["pattern"], help="The estimate by Eq. 28, or a shaped reflector."),
    **{name: OPTIONS[name] for name in ("avoid", "isolation_db", "loss_db", *OUTPUT_OPTIONS)},
    "power_w": replace(OPTIONS["power_w"], help="With po: the RF power; gives contours in dBW."),
    "sites": replace(OPTIONS["sites"], help="With po: places whose level goes into sites.csv."),
    "folder": replace(
        OPTIONS["folder"], help="With po: where to write.", default_help="AREA-shaped"
    ),
}


@click.command(cls=Command, short_help="One contoured beam over a whole area.")
@click.argument("area", required=False)
@flags([*FLAGS, *_AREA_FLAGS], **_OWN_FLAGS, **_PO_FLAGS)
@json_flag
@quiet_flag
def shaped(area: str | None, as_json: bool, quiet: bool, **values: Any) -> None:
    """The least directivity of one shaped beam over AREA (Eqs 28-29), step by step.

    With no --diameter and --taper-db, the antenna is the one that `plan` would use.

    With --pattern po, shape a reflector to AREA instead, solve it by physical optics, and write
    its surface, maps and report. The default diameter and taper then suit the area.
    """
    terminal = Terminal(as_json, quiet, _OWN_FLAGS)
    with terminal.working():
        is_po = OPTIONS["pattern"].checked("pattern", values["pattern"] or "gaussian") == "po"
        _refuse_idle(area, given_flags(values), is_po)
    if area is not None and is_po:
        from planner.cli.shaping import run_shaping

        idle = {*_SPOT_FLAGS, *_OWN_FLAGS} - {"edge_db", *given_flags(values)}
        run_shaping(terminal, area, {name: values[name] for name in values if name not in idle})
    else:
        _estimate(terminal, area, {name: values[name] for name in values if name not in _PO_FLAGS})


def _refuse_idle(area: str | None, given: dict[str, Any], is_po: bool) -> None:
    if is_po and area is None:
        raise InputError("`pattern='po'` shapes a reflector to an outline; give an AREA.")
    for name in given:
        if is_po and name in _OWN_FLAGS and name != "edge_db":
            raise InputError(
                f"`{name}` is for the estimate alone; with `pattern='po'`, leave it out."
            )
        if not is_po and name in _PO_FLAGS and name != "pattern":
            raise InputError(
                f"`{name}` needs a shaped reflector; add `pattern='po'`, or leave it out."
            )


def _estimate(terminal: Terminal, area: str | None, values: dict[str, Any]) -> None:
    remarks = Remarks()
    with terminal.working():
        from planner.antenna.shaped import shaped_beam
        from planner.antenna.summary import antenna_summary
        from planner.antenna.worksheet import shaped_steps
        from planner.common.json_values import json_ready

        texts = given_flags({name: values.pop(name) for name in _OWN_FLAGS})
        given = {name: _OWN_FLAGS[name].checked(name, text) for name, text in texts.items()}
        if "scan_deg" in given and "scan_loss_db" in given:
            raise InputError("--scan-deg and --scan-loss-db fix each other; give only one.")
        if (area is None) == ("area_sq_deg" not in given):
            raise InputError("Give an AREA or --area-sq-deg, and not both.")
        if area is None:
            settings = _settings_without_area(given_flags(values))
            if "scan_deg" not in given and "scan_loss_db" not in given:
                remarks.note("No --scan-deg or --scan-loss-db was given: took no scan loss.")
        else:
            settings, measured, remarks = _measure(terminal, area, values)
            given = measured | given
        if "scan_loss_db" in given:
            given.pop("scan_deg", None)
        design = design_with_horn(settings, remarks)
        beam = shaped_beam(design, **given)

    remarks.warn(*beam.warnings)
    terminal.note(remarks.notes)
    steps = map(astuple, shaped_steps(design, beam))
    terminal.table(steps, STEP_HEADER, STEP_ALIGN)
    figures = given | asdict(beam) | {"warnings": list(map(reworded, remarks.warnings))}
    terminal.json(json_ready(antenna_summary(design) | figures))
    terminal.warn(remarks.warnings)


def _settings_without_area(given: dict[str, Any]) -> Settings:
    for name in _AREA_FLAGS:
        if name in given:
            raise InputError(f"`{name}` applies to an AREA; with --area-sq-deg, leave it out.")
    return Settings(**given)


def _measure(
    terminal: Terminal, area: str, values: dict[str, Any]
) -> tuple[Settings, dict[str, float], Remarks]:
    """The size and reach of the area with its pointing margin, seen with the boresight amid it."""
    from planner.placing.scene import build_scene
    from planner.read.area import read_area
    from planner.read.request import read_request

    request = read_request(area, given_flags(values), values)
    terminal.explain = request.explain
    settings = request.settings()
    scene = build_scene(read_area(request.values["area"], **request.pick(AREA_OPTIONS)), settings)
    terminal.tell(f"Read {scene.area.describe()}")
    measured = {"area_sq_deg": scene.target.area_sq_deg, "scan_deg": scene.target.radius_deg}
    return settings, measured, request.remarks + scene.remarks
