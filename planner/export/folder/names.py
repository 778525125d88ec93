"""The names of output folders, and of the files in them."""

import os
import re
from os import PathLike
from pathlib import Path

from planner.common.wording import strip_accents

PLAN_FILE = "plan.json"
SHAPED_FILE = "shaped.json"
RECORD_FILES = (PLAN_FILE, SHAPED_FILE)
"""A run writes one of these, and lists all its files in it."""
SCENARIO_FILE = "scenario.toml"


def slug(name: str) -> str:
    """A name that is safe for a file or folder anywhere: 'Åland Islands' gives 'aland-islands'."""
    return "-".join(re.findall(r"\w+", strip_accents(name.casefold())))[:80] or "plan"


def output_folder(folder: str | PathLike[str]) -> Path:
    """The path, with ~ for the home folder. A shell does not expand it in quotes."""
    return Path(os.path.expanduser(folder))  # noqa: PTH111  (Path.expanduser raises for ~name)


def files_in(folder: Path) -> list[str]:
    return sorted(
        path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()
    )
