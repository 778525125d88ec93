"""What ten times the vertices cost to read, in time and in peak memory.

Usage: python -m tests.benchmarks.bench_read

Each file is read in a fresh process, after a small one of its kind has loaded the libraries.
"""

import json
import multiprocessing
import sys
import tempfile
import time
from pathlib import Path

import geopandas as gpd
import numpy as np
import shapely

from planner.read.area import read_area
from planner.read.sites import read_sites
from tests.benchmarks.measure import peak_mb

SIZES = (100_000, 1_000_000)
FORMATS = ("geojson", "kml", "wkt", "csv", "shp", "gpkg", "sites.csv")
REPEATS = 3


def coast(n_vertices):
    """A closed ring with bays at three scales."""
    turn_rad = np.linspace(0, 2 * np.pi, n_vertices, endpoint=False)
    radius_deg = 12 + sum(np.sin(bays * turn_rad) * 8 / bays**0.8 for bays in (7, 131, 4001))
    ring_deg = (-55, -10) + radius_deg[:, None] * np.c_[np.cos(turn_rad), np.sin(turn_rad)]
    return np.vstack([ring_deg, ring_deg[0]]).round(7)


def save(path, n_vertices):
    ring_deg = coast(n_vertices)
    pairs = "\n".join(f"{lon},{lat}" for lon, lat in ring_deg.tolist())
    if path.suffix == ".geojson":
        path.write_text(json.dumps({"type": "Polygon", "coordinates": [ring_deg.tolist()]}))
    elif path.suffix == ".kml":
        ring = f"<LinearRing><coordinates>{pairs}</coordinates></LinearRing>"
        path.write_text(f"<kml><Placemark>{ring}</Placemark></kml>")
    elif path.suffix == ".wkt":
        path.write_text(shapely.Polygon(ring_deg).wkt)
    elif path.suffix == ".csv":
        path.write_text(f"lon,lat\n{pairs}")
    else:
        shapes = gpd.GeoSeries([shapely.Polygon(ring_deg)], crs=4326)
        shapes.to_crs(5880 if path.suffix == ".gpkg" else 4326).to_file(path)


def cost(small, path):
    """Seconds of processor time, the least of a few runs, and the rise in peak memory in MB."""
    read = read_sites if "sites" in path.name else read_area
    read(small)
    before_mb, seconds, rises_mb = peak_mb(), [], []
    for _ in range(REPEATS):
        start = time.process_time()
        read(path)
        seconds.append(time.process_time() - start)
        rises_mb.append(peak_mb() - before_mb)
    return min(seconds), rises_mb[0]


def main(formats):
    print(f"{'':10}{'100,000':>18}{'1,000,000':>18}{'time':>8}{'memory':>8}")
    fresh = multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1)
    with tempfile.TemporaryDirectory() as folder, fresh:
        for suffix in formats:
            small, *paths = (Path(folder, f"{size}.{suffix}") for size in (100, *SIZES))
            for path, size in zip((small, *paths), (100, *SIZES), strict=True):
                save(path, size)
            (few_s, few_mb), (many_s, many_mb) = (fresh.apply(cost, (small, p)) for p in paths)
            print(
                f"{suffix:10}{few_s:8.2f} s{few_mb:5.0f} MB{many_s:8.2f} s{many_mb:5.0f} MB"
                f"{many_s / few_s:7.1f}×{many_mb / few_mb:7.1f}×"
            )


if __name__ == "__main__":
    main(sys.argv[1:] or FORMATS)
