"""beamplan antenna"""

from dataclasses import asdict, astuple
from pathlib import Path
from typing import Any

import click

from planner.antenna.settings import BEAMS, AntennaSettings
from planner.cli.options import Command, flags, given_flags, json_flag, quiet_flag
from planner.cli.terminal import Terminal
from planner.common.errors import InputError
from planner.common.options import Option, declared_options
from planner.common.remarks import Remarks
from planner.settings import OUTPUT, PATTERN, Settings, reworded

STEP_HEADER = ("Step", "", "Value", "Unit", "From")
STEP_ALIGN = "llrll"
FLAGS = tuple(declared_options(AntennaSettings))
SCAN = Option(BEAMS, "", "DEG", "The beam's angle from the boresight.", "0", limits=(0, 30))
_TOWARD = Option(
    PATTERN, "", "DEG", "With po: 0 scans toward the reflector's offset.", "0", limits=(-360, 360)
)
_OUT = Option(OUTPUT, "", "FOLDER", "With po: draw the pattern's cuts and contours there.")


@click.command(cls=Command, short_help="One antenna, one beam: the paper's hand calculation.")
@flags([*FLAGS, "pattern"], scan_deg=SCAN, scan_direction_deg=_TOWARD, out=_OUT)
@json_flag
@quiet_flag
def antenna(
    scan_deg: str | None,
    scan_direction_deg: str | None,
    out: str | None,
    as_json: bool,
    quiet: bool,
    **values: Any,
) -> None:
    """Work out one antenna and one of its beams step by step, by Rao (1999)."""
    terminal = Terminal(as_json, quiet, own_flags=("scan_deg", "scan_direction_deg"))
    remarks = Remarks()
    with terminal.working():
        from planner.antenna import validity, worksheet
        from planner.antenna.summary import antenna_summary
        from planner.common.json_values import json_ready

        settings = Settings(**given_flags(values))
        scan = SCAN.checked("scan_deg", scan_deg or 0)
        toward = _TOWARD.checked("scan_direction_deg", scan_direction_deg or 0)
        if out and settings.pattern != "po":
            raise InputError("--out draws physical optics beside the model; add --pattern po.")
        design = design_with_horn(settings, remarks)
        beam = design.beams(scan)
        figures = asdict(beam) | {"ci_db": design.ring_ci_db(beam.beamwidth_deg)}
        warnings = remarks.warnings + validity.shape_warnings(design, beam)
        warnings += validity.horn_warnings(design, beam) + validity.overlap_warnings(design)
        warnings += validity.scan_warnings(beam.scan_beamwidths)
        if settings.pattern == "po":
            figures |= _by_physical_optics(design, scan, toward, out, figures, warnings)
        else:
            warnings += validity.pattern_warnings(design, beam, figures["ci_db"])

    terminal.note(remarks.notes)
    steps = worksheet.design_steps(design) + worksheet.beam_steps(design, scan)
    terminal.table(map(astuple, steps), STEP_HEADER, STEP_ALIGN)
    if settings.pattern == "po":
        terminal.table(_comparison(figures), ("", "Gaussian", "Physical optics", ""), "lrrl")
    if out:
        terminal.tell(f"\nWrote {Path(out) / 'pattern.png'}")
    given = {"beam_deg": settings.beam_deg, "scan_deg": scan, "pattern": settings.pattern}
    terminal.json(
        json_ready(
            antenna_summary(design) | given | figures | {"warnings": list(map(reworded, warnings))}
        )
    )
    terminal.warn(warnings)


def design_with_horn(settings: Settings, remarks: Remarks) -> Any:
    """The antenna, with the user's horn if the settings name a file."""
    from planner.antenna.design import design_antenna
    from planner.read.inputs import read_horn

    settings.refuse_idle()
    if feed := read_horn(settings):
        remarks.note(*feed.remarks.notes)
        remarks.warn(*feed.remarks.warnings)
    return design_antenna(settings, feed=feed)


def _by_physical_optics(
    design: Any,
    scan_deg: float,
    toward_deg: float,
    out: str | None,
    gaussian: dict[str, Any],
    warnings: list[str],
) -> dict[str, Any]:
    """The figures under their usual names, with the Gaussian ones beside them."""
    from planner.antenna.po import ring_study
    from planner.common.columns import gaussian_name

    study = ring_study(design, scan_deg, toward_deg)
    warnings += study.warnings
    if out:
        from planner.export.folder import output_folder, staged
        from planner.export.pattern_plot import write_pattern_plot

        with staged(output_folder(out)) as stage:
            write_pattern_plot(study, stage / "pattern.png")
    shared = ("peak_dbi", "eoc_dbi", "ci_db")
    figures = {name: getattr(study, name) for name in (*shared, "sidelobe_db", "cross_polar_db")}
    return figures | {gaussian_name(name): gaussian[name] for name in shared}


def _comparison(figures: dict[str, Any]) -> list[list[str]]:
    rows = (
        ("Peak directivity", "peak_gaussian_dbi", "peak_dbi", "dBi"),
        ("Edge-of-coverage directivity", "eoc_gaussian_dbi", "eoc_dbi", "dBi"),
        ("C/I in a ring of six", "ci_gaussian_db", "ci_db", "dB"),
        ("Highest sidelobe", "", "sidelobe_db", "dB from the peak"),
        ("Highest cross-polar level", "", "cross_polar_db", "dB from the peak"),
    )
    return [
        [label, *("-" if figures.get(key) is None else f"{figures[key]:.2f}" for key in keys), unit]
        for label, *keys, unit in rows
    ]
