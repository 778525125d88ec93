"""beamplan shaped --pattern po: from the command's words to written files, through the library."""

import json
import warnings
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from planner.cli.options import given_flags
from planner.cli.terminal import EXIT_TARGET_MISSED, Terminal
from planner.common.errors import PlanWarning
from planner.common.remarks import Remarks
from planner.contoured.summary import list_headlines
from planner.export.folder import SHAPED_FILE, check_writable, output_folder, recover, slug
from planner.export.options import drop_unused, outputs_for
from planner.read.area import read_area
from planner.read.request import read_request
from planner.settings import AREA_OPTIONS, OUTPUT_OPTIONS
from planner.settings.shaped import SHAPED_OPTIONS
from planner.shaped_api import shape_beam, write_shaped_beam


def run_shaping(terminal: Terminal, area: str, flags: Mapping[str, Any]) -> None:
    """`flags` has the flags that a scenario may also give. Exits 1 if the isolation is missed."""
    remarks = Remarks()
    recording = warnings.catch_warnings(record=True, action="always", category=PlanWarning)
    with terminal.working(), recording as issued:
        if Path(area).name == SHAPED_FILE:
            recover(output_folder(area).parent, remarks)
        request = read_request(area, given_flags(flags), flags.keys())
        terminal.explain = request.explain
        outputs = request.pick(OUTPUT_OPTIONS.keys() - {"folder"})
        outputs = drop_unused(outputs, request.inherited, remarks)
        outputs_for("po", **outputs)  # fail before the work
        settings = request.settings()
        service_area = read_area(request.values["area"], **request.pick(AREA_OPTIONS))
        folder = output_folder(request.values.get("folder") or f"{slug(service_area.name)}-shaped")
        check_writable(folder)
        beam = shape_beam(
            service_area, settings, **request.pick([*SHAPED_OPTIONS, "sites", "encoding"])
        )
        beam = replace(beam, scenario_file=request.scenario_file)
        files = write_shaped_beam(beam, folder, **outputs)
        terminal.json(json.loads((folder / SHAPED_FILE).read_bytes()))
    remarks += request.remarks + beam.remarks
    remarks.warn(*(str(each.message) for each in issued if each.category is PlanWarning))

    terminal.tell(f"Read {beam.area.describe()}")
    terminal.note(remarks.notes)
    rows = [(it.label, it.value, it.unit, it.detail) for it in list_headlines(beam)]
    terminal.table(rows, align="lrll")
    names = (path.relative_to(folder).as_posix() for path in files)
    terminal.tell("", f"Wrote {folder}/: {', '.join(names)}")
    terminal.warn(remarks.warnings)
    if not beam.meets_targets:
        terminal.complain(
            "The isolation is not met. The files hold the best surface that was found."
        )
        raise click.exceptions.Exit(EXIT_TARGET_MISSED)
