"""contours.geojson, written as the contours come."""

import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, repeat
from pathlib import Path

import shapely

from planner.contours import Contours
from planner.export.geojson import style
from planner.export.overlays.features import TakeContours, contour_features
from planner.export.palette import cell_colour
from planner.export.values import records
from planner.plan import Plan


@contextmanager
def writing(plan: Plan, folder: Path, levels_db: Sequence[float]) -> Iterator[TakeContours]:
    separators = chain(["\n"], repeat(",\n"))

    def take(contours: Contours) -> None:
        found = contour_features(plan, contours, levels_db)
        for row, shape in zip(records(found.table), found.shapes, strict=True):
            row |= style(cell_colour(row["frequency_cell"]), fill_opacity=0)
            properties = json.dumps(row, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
            file.write(f'{next(separators)}{{"type":"Feature","properties":{properties},')
            file.write(f'"geometry":{shapely.to_geojson(shape)}}}')

    with (folder / "contours.geojson").open("w", encoding="utf-8", newline="\n") as file:
        file.write('{"type":"FeatureCollection","features":[')
        yield take
        file.write("\n]}\n")
