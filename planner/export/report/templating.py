"""The templates, styles and scripts, which the browser's page shares with the report."""

import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

import jinja2

from planner.antenna import equations as eq
from planner.antenna.models import MODELS
from planner.antenna.settings import F_OVER_D_RANGE
from planner.common.columns import BEAM_COLUMNS
from planner.common.version import VERSION
from planner.common.wording import counted, east_west, north_south
from planner.earth.area import area_km2
from planner.export import palette
from planner.export.report import sites, spelling
from planner.export.report.backdrops import VIEWS
from planner.plan import findings
from planner.settings import reworded

STATIC = Path(__file__).parent / "static"
TEMPLATES = Path(__file__).parent / "templates"

_MODULE_SYNTAX = re.compile(r"^import .*\n|^export ", re.MULTILINE)


@cache
def environment(*more_folders: Path) -> jinja2.Environment:
    """Everything that goes into a template is escaped."""
    found = jinja2.Environment(
        loader=jinja2.FileSystemLoader([*more_folders, TEMPLATES]),
        autoescape=True,
        auto_reload=False,
        optimized=False,  # the optimiser takes more time than it saves
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    found.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    found.filters |= {
        "fixed": spelling.fixed,
        "signed": spelling.signed,
        "amount": spelling.amount,
        "percent": spelling.percent,
        "typeset": spelling.typeset,
        "whole_flags": spelling.whole_flags,
        "reworded": reworded,
        "counted": counted,
        "east_west": east_west,
        "north_south": north_south,
    }
    found.globals |= {
        "VERSION": VERSION,
        "area_km2": area_km2,
        "eq": eq,
        "findings": findings,
        "F_OVER_D_RANGE": F_OVER_D_RANGE,
        "BEAM_COLUMNS": BEAM_COLUMNS,
        "MODELS": MODELS,
        "VIEWS": VIEWS,
        "MOST_SITES_DRAWN": sites.MOST_DRAWN,
    }
    return found


def macros(name: str, *more_folders: Path) -> Any:
    """A template's macros, as functions that return markup."""
    return environment(*more_folders).get_template(name).module


def join_styles(paths: Iterable[Path]) -> str:
    sheets = (path.read_text(encoding="utf-8") for path in paths)
    return "\n".join([f":root {{ --gap: {palette.GAP_COLOUR}; }}", *sheets])


def join_scripts(paths: Iterable[Path]) -> str:
    """One script from modules whose imports each take one line. A module follows its imports."""
    return "\n".join(_MODULE_SYNTAX.sub("", path.read_text(encoding="utf-8")) for path in paths)
