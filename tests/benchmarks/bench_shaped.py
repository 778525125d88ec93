"""The shaped beam: its directivity on four areas, its time, and the memory of a large one.

python -m tests.benchmarks.bench_shaped

The figures to beat are those of a simpler search, which took the bumps as a phase alone.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import shapely

from planner import Settings, read_area, shape_beam, write_shaped_beam
from tests.benchmarks.measure import cpu_timed, in_fresh_process, peak_mb
from tests.contoured.summation import WrittenAntenna

# That search's South America had Robinson Crusoe Island, which costs about 0.1 dB.
ISLANDS = {"South America": shapely.box(-78.99, -33.67, -78.77, -33.57)}
CASES = (  # the area, one to avoid, the slot, D, F/D, h, the taper, and the figure to beat
    ("South America", None, -60, 28.45, 0.824, 3.18, 14, 26.14),
    ("CONUS", None, -101, 80, 1, 20, 12, 31.61),
    ("Australia", None, 140, 60, 1, 15, 12, 30.51),
    ("Australia", "New Zealand", 140, 60, 1, 15, 12, 30.33),
)
DEFAULT_RUN = ["plan", "South America"]
SHAPED_RUN = [
    *("shaped", "CONUS", "--pattern", "po", "--sat-lon", "101W", "--diameter", "80wl"),
    *("--f-over-d", "1", "--clearance", "20wl", "--taper-db", "12"),
]


def compare_directivity(folder):
    for area, avoid, slot_deg, diameter_wl, f_over_d, clearance_wl, taper_db, old_dbi in CASES:
        lengths = {"diameter": f"{diameter_wl}wl", "clearance": f"{clearance_wl}wl"}
        settings = Settings(sat_lon_deg=slot_deg, f_over_d=f_over_d, taper_db=taper_db, **lengths)
        ground = read_area(area).geometry | ISLANDS.get(area, shapely.Polygon())
        beam, spent_s = cpu_timed(shape_beam, ground, settings, avoid=avoid)
        write_shaped_beam(beam, folder, formats="csv")
        summed_dbi = WrittenAntenna(folder).over(beam.area.geometry, 1000).min()
        isolation = f", {beam.isolation_db:.1f} dB from {avoid}" if avoid else ""
        print(
            f"{area}: {beam.eoc_dbi:.2f} dBi ({beam.eoc_dbi - old_dbi:+.2f} dB){isolation}; "
            f"{summed_dbi:.2f} by another summation; Eq. 28 {beam.estimate.eoc_dbi:.2f}; "
            f"{spent_s:.1f} s"
        )


def compare_time(folder):
    def run_s(words):
        command = [sys.executable, "-m", "planner", *words, "--out", str(folder / words[0])]
        return cpu_timed(subprocess.run, command, check=True, capture_output=True)[1]

    turns_s = [(run_s(DEFAULT_RUN), run_s(SHAPED_RUN)) for _ in range(2)]
    default_s, shaped_s = map(min, zip(*turns_s, strict=True))
    print(
        f"80 λ: {shaped_s:.1f} s, or {shaped_s / default_s:.1f} default runs of {default_s:.1f} s"
    )


def shape_large(folder):
    beam, spent_s = cpu_timed(shape_beam, "CONUS", Settings(sat_lon_deg=-101, diameter="160wl"))
    spent_s += cpu_timed(write_shaped_beam, beam, folder, formats="all")[1]
    return (
        f"160 λ: {beam.eoc_dbi:.2f} dBi in {spent_s:.0f} s and {peak_mb():.0f} MB, with all files"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        compare_directivity(Path(scratch, "cases"))
        compare_time(Path(scratch))
        print(in_fresh_process(shape_large, Path(scratch, "large")))
