"""All the files of a shaped beam."""

from importlib import import_module
from pathlib import Path

import pandas as pd

from planner.antenna.shaping.pattern import POLARISATION
from planner.common.columns import FEED_COLUMNS
from planner.common.progress import announce
from planner.common.remarks import Remarks
from planner.contoured.records import SURFACE_COLUMNS
from planner.contoured.result import ContouredBeam
from planner.export.folder import SHAPED_FILE, staged
from planner.export.folder.record import write_record
from planner.export.grd import write_field
from planner.export.inputs import list_inputs, make_names_readable, store_scenario
from planner.export.options import PICTURE_FORMATS, Outputs
from planner.export.overlays import write_content
from planner.export.shaped.layers import ShapedContent
from planner.export.tables import write_table

# Each of these modules has `write(beam, folder, outputs)`, and loads only when it is asked for.
_WRITERS = {"pictures": PICTURE_FORMATS, "report": ("html",)}
_FEED_NAMES = [
    *("aperture", "beam_id", "offset_side"),
    *(name.format(xyz) for name in ("{}_wl", "{}_m", "axis_{}") for xyz in "xyz"),
    "diameter_wl",
]


def write_files(
    beam: ContouredBeam, folder: Path, outputs: Outputs, remarks: Remarks
) -> list[Path]:
    """Write the beam, sparing the files that it was made from. Returns what was written."""
    protected = list(list_inputs(beam).values())
    if beam.scenario_file and beam.scenario_file.name != SHAPED_FILE:
        protected.append(beam.scenario_file)
    with staged(folder, protected, remarks) as stage:
        scenario = store_scenario(beam, folder)
        beam = make_names_readable(beam)
        _write_tables(beam, stage)
        announce("Writing the overlays")
        write_content(ShapedContent(beam), stage, outputs, remarks)
        if "grd" in outputs.formats:
            _write_grid(beam, stage)
        for module, formats in _WRITERS.items():
            if set(formats) & set(outputs.formats):
                announce(f"Writing the {module}")
                import_module(f"{__name__}.{module}").write(beam, stage, outputs)
        inputs = {
            "scenario": scenario.keys | outputs.scenario_keys(),
            "input_checksums": scenario.checksums,
        }
        names = write_record(stage, beam.summary() | inputs, SHAPED_FILE)
    return [folder / name for name in names]


def _write_tables(beam: ContouredBeam, folder: Path) -> None:
    """These are the result itself, so they come whatever the formats."""
    write_table(beam.surface, SURFACE_COLUMNS, folder / "surface.csv")
    feed = beam.pattern.feed
    position_wl, position_m = feed.position_wl[0], feed.position_wl[0] * beam.antenna.wavelength_m
    row = [1, 1, "east", *position_wl, *position_m, *feed.axis[0], feed.diameter_wl[0]]
    write_table(pd.DataFrame([row], columns=_FEED_NAMES), FEED_COLUMNS, folder / "feeds.csv")
    if sites := beam.served_sites:
        write_table(sites.table, sites.columns, folder / "sites.csv")


def _write_grid(beam: ContouredBeam, folder: Path) -> None:
    (folder / "grd").mkdir()
    write_field(
        beam.pattern.field_grid([beam.target, *([beam.avoided.area] if beam.avoided else [])]),
        POLARISATION,
        beam.frame.centre,
        beam.settings.freq_ghz,
        f"{beam.area.name}, shaped beam",
        folder / "grd" / "beam_001.grd",
        beam.satellite,
    )
