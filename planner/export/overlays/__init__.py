"""The files that a GIS, Google Earth and a filing take."""

from pathlib import Path

from planner.export.options import Outputs
from planner.plan import Plan


def write(plan: Plan, folder: Path, outputs: Outputs) -> None:
    """beams.geojson and gaps.geojson are written with the tables."""
