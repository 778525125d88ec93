"""The page as it arrives, before it has a plan."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from planner.app.form import list_forms
from planner.app.plan_cache import DESIGN_SETTINGS
from planner.app.work import POPULATION
from planner.earth.natural_earth import country_outlines
from planner.earth.state_borders import state_borders
from planner.earth.towns import towns
from planner.export.report import templating
from planner.export.report.backdrops import KM_PER_DEG
from planner.export.report.drawing import Canvas
from planner.export.report.landmarks import rank_towns
from planner.plan.draft import LAYOUT_SETTINGS
from planner.settings import AREA_OPTIONS, DEFAULT_FORMATS, FORMATS

STATIC = Path(__file__).parent / "static"
TEMPLATES = Path(__file__).parent / "templates"

_WORLD_UNITS_PER_DEG = 100
_WORLD_TOLERANCE = 4  # in those units
_MOST_WORLD_TOWNS = 5_000


def render_page(start: Mapping[str, Any]) -> str:
    rules = {
        "layoutSettings": [*LAYOUT_SETTINGS, "allocation"],  # a file is for the beams of its plan
        "areaSettings": list(AREA_OPTIONS),
        "designSettings": DESIGN_SETTINGS,
        "defaultFormats": DEFAULT_FORMATS,
        "population": POPULATION,
    }
    template = templating.environment(TEMPLATES).get_template("app.html")
    return template.render(data={"start": start, **rules}, forms=list_forms(), FORMATS=FORMATS)


def join_style() -> str:
    shared = [templating.STATIC / f"{name}.css" for name in ("base", "map")]
    return templating.join_styles([*shared, *sorted(STATIC.glob("*.css"))])


def macros(name: str) -> Any:
    return templating.macros(name, TEMPLATES)


@cache
def draw_world() -> dict[str, Any]:
    """The map on which an outline is drawn."""
    scale = _WORLD_UNITS_PER_DEG
    canvas = Canvas(np.array([-180.0, 90.0]), np.array([scale, -scale]), 360 * scale, 180 * scale)
    named = rank_towns(towns(), _MOST_WORLD_TOWNS)
    return canvas.for_script() | {
        "land": canvas.path(country_outlines(), _WORLD_TOLERANCE),
        "states": canvas.lines(state_borders(), 2 * _WORLD_TOLERANCE),
        "towns": named.for_script() | {"points": {"world": canvas.list_points(named.lon_lat_deg)}},
        "unitsPerKm": scale / KM_PER_DEG,
    }
