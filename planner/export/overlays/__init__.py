"""The files that a GIS, Google Earth and a filing take."""

from contextlib import ExitStack
from importlib import import_module
from pathlib import Path

from planner.common.remarks import Remarks
from planner.export.options import FILING_LEVELS_DB, Outputs
from planner.export.overlays.content import Content
from planner.export.overlays.gxt_header import make_header
from planner.export.overlays.of_plan import PlanContent
from planner.plan.result import Plan


def write(plan: Plan, folder: Path, outputs: Outputs, remarks: Remarks) -> None:
    write_content(PlanContent(plan), folder, outputs, remarks)


def write_content(content: Content, folder: Path, outputs: Outputs, remarks: Remarks) -> None:
    """Open each file, then trace the contours once and hand them to all, some beams at a time.

    Each format's module has a context manager, `writing`, that yields a function to take them.
    """
    levels_by_format = _levels_by_format(outputs, content.own_levels_db)
    every_level_db = sorted(set().union(*levels_by_format.values()), reverse=True)
    with ExitStack() as files:
        takers = []
        for name, levels_db in levels_by_format.items():
            extras = [make_header(content, outputs, remarks)] if name == "gxt" else []
            writing = import_module(f"{__name__}.{name}").writing
            takers.append(files.enter_context(writing(content, folder, levels_db, *extras)))
        for radiation in content.radiations if every_level_db else ():
            for contours in radiation.trace(every_level_db):
                for take in takers:
                    take(radiation, contours)


def _levels_by_format(outputs: Outputs, own_db: tuple[float, ...]) -> dict[str, tuple[float, ...]]:
    drawn_db = outputs.contours_db or own_db
    levels_db = {
        **({"geojson": drawn_db} if drawn_db else {}),  # the beams go out with the tables
        "gpkg": drawn_db or FILING_LEVELS_DB,
        "kmz": drawn_db,
        "gxt": tuple(sorted({*outputs.contours_db, *FILING_LEVELS_DB}, reverse=True)),
    }
    return {name: levels for name, levels in levels_db.items() if name in outputs.formats}
