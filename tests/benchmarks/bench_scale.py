"""What ten times the beams cost, and the time and memory of the largest jobs.

python -m tests.benchmarks.bench_scale
"""

import tempfile

import numpy as np
import pandas as pd
import shapely

from planner import Settings, plan_area, read_area, write_plan
from tests.benchmarks.measure import best_of_three, in_fresh_process, peak_mb, timed

EARTH = shapely.box(-90, -90, 90, 90)
JOBS = {
    "South America at 1°": ("South America", {"sat_lon_deg": -60}, 0),
    "The visible Earth at 0.15°": (EARTH, {"sat_lon_deg": 0, "beam_deg": 0.15}, 0),
    "100,000 sites": ("South America", {"sat_lon_deg": -60, "beam_deg": 0.26}, 100_000),
    "PO at 0.7°": ("South America", {"sat_lon_deg": -60, "beam_deg": 0.7, "pattern": "po"}, 0),
    "PO at 0.26°": ("South America", {"sat_lon_deg": -60, "beam_deg": 0.26, "pattern": "po"}, 0),
}


def growth():
    area, before_s = read_area("South America"), None
    for beam_deg in (0.7, 0.205, 0.0632):
        plan, seconds = best_of_three(plan_area, area, Settings(sat_lon_deg=-60, beam_deg=beam_deg))
        ratio = f", {seconds / before_s:.1f} times the last" if before_s else ""
        print(f"{len(plan.beams):,} beams: {seconds:.2f} s{ratio}")
        before_s = seconds


def job(area, given, n_sites):
    """Plan, and write the default outputs."""
    places_deg = np.random.default_rng(0).uniform((-80, -40), (-35, 10), (n_sites, 2))
    sites = pd.DataFrame(places_deg, columns=["lon", "lat"]) if n_sites else None
    plan, plan_s = timed(plan_area, read_area(area), Settings(**given), sites=sites)
    with tempfile.TemporaryDirectory() as folder:
        _, write_s = timed(write_plan, plan, folder)
    return f"{len(plan.beams):,} | {plan_s:.1f} s | {write_s:.1f} s | {peak_mb() / 1000:.2f} GB"


if __name__ == "__main__":
    growth()
    print("| Job | Beams | Plan | Default outputs | Peak memory |")
    for name, arguments in JOBS.items():
        print(f"| {name} | {in_fresh_process(job, *arguments)} |", flush=True)
