"""The output folder. A run moves all of its files into place or none, and destroys no others."""

from planner.export.folder.names import (
    PLAN_FILE,
    SCENARIO_FILE,
    SHAPED_FILE,
    files_in,
    output_folder,
    slug,
)
from planner.export.folder.staging import check_writable, recover, staged

__all__ = [
    "PLAN_FILE",
    "SCENARIO_FILE",
    "SHAPED_FILE",
    "check_writable",
    "files_in",
    "output_folder",
    "recover",
    "slug",
    "staged",
]
