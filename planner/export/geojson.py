"""GeoJSON by RFC 7946, with simplestyle colours for web viewers."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import shapely

from planner.earth.area import area_km2
from planner.export.palette import FILL_OPACITY, GAP_COLOUR, cell_colour
from planner.export.values import beam_table, records, tidy
from planner.plan import Plan
from planner.polygons import Geometries, polygons_of


def write_beams(plan: Plan, folder: Path) -> None:
    rows = (row | style(cell_colour(row["frequency_cell"])) for row in records(beam_table(plan)))
    write_features(folder / "beams.geojson", rows, plan.beams.geometry.to_numpy())


def write_gaps(plan: Plan, folder: Path) -> None:
    """A feature for each piece of ground that is left unserved, if there is any."""
    if plan.gaps_az_el.is_empty:
        return
    gaps, _ = polygons_of(tidy(plan.gaps))
    rows = (
        {"gap_id": number, "area_km2": float(f"{size_km2:.6g}")} | style(GAP_COLOUR)
        for number, size_km2 in enumerate(area_km2(gaps), start=1)
    )
    write_features(folder / "gaps.geojson", rows, gaps)


def style(colour: str, fill_opacity: float = FILL_OPACITY) -> dict[str, Any]:
    return {"stroke": colour, "stroke-width": 1, "fill": colour, "fill-opacity": fill_opacity}


def write_features(path: Path, rows: Iterable[dict[str, Any]], ground: Geometries) -> None:
    """A collection of polygons, a feature a line."""
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.write('{"type":"FeatureCollection","features":[')
        for index, (row, shape) in enumerate(zip(rows, tidy(ground), strict=True)):
            properties = json.dumps(row, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
            file.write(",\n" if index else "\n")
            file.write(f'{{"type":"Feature","properties":{properties},')
            file.write(f'"geometry":{shapely.to_geojson(shape)}}}')
        file.write("\n]}\n")
