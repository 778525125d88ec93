"""GeoJSON by RFC 7946, with simplestyle colours for web viewers."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import chain, repeat
from pathlib import Path
from typing import Any

import shapely

from planner.export.legend import legend_of
from planner.export.palette import FILL_OPACITY, GAP_COLOUR
from planner.export.values import beam_table, numbered_gaps, records, tidy
from planner.plan.result import Plan


def write_beams(plan: Plan, folder: Path) -> None:
    footprints, legend = tidy(plan.beams.geometry.to_numpy()), legend_of(plan)
    with collection(folder / "beams.geojson") as add:
        for row, shape in zip(records(beam_table(plan)), footprints, strict=True):
            look = legend.look(row)
            add(row | style(look.colour, look.opacity, look.weight), shape)


def write_gaps(plan: Plan, folder: Path) -> None:
    """A feature for each piece of ground that is left unserved, if there is any."""
    if plan.gaps_az_el.is_empty:
        return
    table, shapes = numbered_gaps(plan)
    with collection(folder / "gaps.geojson") as add:
        for row, shape in zip(records(table), shapes, strict=True):
            add(row | style(GAP_COLOUR), shape)


def style(colour: str, fill_opacity: float = FILL_OPACITY, width: int = 1) -> dict[str, Any]:
    return {"stroke": colour, "stroke-width": width, "fill": colour, "fill-opacity": fill_opacity}


@contextmanager
def collection(path: Path) -> Iterator[Callable[[dict[str, Any], shapely.Geometry], None]]:
    """Yields a function that adds a feature, on a line of its own. Shapes must be `tidy`.

    An empty shape is written as null, since GeoJSON has no empty polygon.
    """
    separators = chain(["\n"], repeat(",\n"))

    def add(row: dict[str, Any], shape: shapely.Geometry) -> None:
        properties = json.dumps(row, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
        file.write(f'{next(separators)}{{"type":"Feature","properties":{properties},')
        file.write(f'"geometry":{shapely.to_geojson(shape) if shape else "null"}}}')

    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.write('{"type":"FeatureCollection","features":[')
        yield add
        file.write("\n]}\n")
