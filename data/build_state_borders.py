"""Rebuild state_borders.npz, the lines between the states of each country, from states.zip.

Usage: python -m data.build_state_borders
"""

import json
import zipfile
from pathlib import Path

import numpy as np
import shapely

from planner.earth.natural_earth import countries
from planner.earth.state_borders import GRID_DEG

FOLDER = Path(__file__).parent
TOLERANCE_DEG = 0.015


def main() -> None:
    found = []
    with zipfile.ZipFile(FOLDER / "states.zip") as archive:
        for country_id in json.loads(archive.read("names.json")):
            zones = shapely.from_wkt(json.loads(archive.read(f"{country_id}.json"))["zones"])
            seams = shapely.line_merge(shapely.union_all(shapely.boundary(zones)))
            inland = shapely.get_parts(seams.intersection(countries()[country_id].outline))
            found.extend(inland[shapely.length(inland) > TOLERANCE_DEG])
    lines = shapely.simplify(found, TOLERANCE_DEG)
    points = (shapely.get_coordinates(lines) / GRID_DEG).round().astype(np.int32)
    np.savez_compressed(
        FOLDER / "state_borders.npz",
        steps=np.diff(points, axis=0, prepend=0).astype(np.int32).T,
        counts=shapely.get_num_coordinates(lines),
    )


if __name__ == "__main__":
    main()
