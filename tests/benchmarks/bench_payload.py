"""What a flexible and a hopping payload serve on four areas, and what the allocation costs.

python -m tests.benchmarks.bench_payload [served|cost] [--areas DIR] [--towns DIR] [--out DIR]

The areas and the population are the built-in ones. With folders, they are NAME.geojson and
NAME-towns.csv, for the names conus, indonesia, europe and australia.
"""

import argparse
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from planner import Settings, plan_area, read_area, write_plan
from tests.benchmarks.measure import cpu_timed, in_fresh_process, peak_mb

# The slot, Gbit/s of demand, the beam size, the lit beams, and the two sizes.
CASES = {
    "conus": (-101, 60, 0.6, 19, (1.0, 0.35)),
    "indonesia": (118, 40, 0.5, 24, (0.8, 0.3)),
    "europe": (9, 70, 0.45, 22, (0.9, 0.3)),
    "australia": (140, 15, 0.7, 18, (1.0, 0.3)),
}
LINK = Settings(polarisation="dual-circular", power_w=60, po_check=False)
LEAST_GBPS = {"flexible": 124.1, "hopping": 110.8, "two-sizes": 149.0}


def compare_payloads(areas, towns, out):
    totals = dict.fromkeys(["fixed", "bound", *LEAST_GBPS], 0.0)
    for name, (slot_deg, gbps, beam_deg, lit, (wide_deg, narrow_deg)) in CASES.items():
        area = read_area(areas / f"{name}.geojson" if areas else name)
        demand = towns / f"{name}-towns.csv" if towns else "population"
        fixed = replace(LINK, sat_lon_deg=slot_deg, demand_gbps=gbps, beam_deg=beam_deg)
        flexible = replace(fixed, payload="flexible")
        count = len(plan_area(area, fixed, demand=demand).beams)
        kinds = {
            "flexible": flexible,
            "hopping": replace(fixed, payload="hopping", power_w=120, lit_beams=lit),
            "two-sizes": replace(
                flexible, beam_deg=wide_deg, narrow_beam_deg=narrow_deg, max_beams=count
            ),
        }
        for kind, settings in kinds.items():
            plan, time_s = cpu_timed(plan_area, area, settings, demand=demand)
            payload = plan.payload
            totals[kind] += payload.served_gbps
            if kind == "flexible":
                totals["fixed"] += payload.served_fixed_gbps
                totals["bound"] += payload.served_bound_gbps
            print(
                f"{name}, {kind}: {len(plan.beams)} beams serve {payload.served_gbps:.2f} Gbit/s "
                f"(fixed {payload.served_fixed_gbps:.2f}, bound {payload.served_bound_gbps:.2f}) "
                f"on {payload.used_power_w:,.0f} of {payload.total_power_w:,.0f} W; {time_s:.1f} s",
                flush=True,
            )
            if out:
                write_plan(plan, out / f"{name}-{kind}", formats="csv")
    for kind, total in totals.items():
        least = f" (at least {LEAST_GBPS[kind]})" if kind in LEAST_GBPS else ""
        print(f"All, {kind}: {total:.2f} Gbit/s{least}")


def allocate_brazil(beam_deg, po_check):
    """The beams, the seconds that the flexible payload adds to the fixed plan, and the peak."""
    area, gbps = read_area("Brazil"), 30 / beam_deg
    fixed = replace(LINK, sat_lon_deg=-60, beam_deg=beam_deg, demand_gbps=gbps, po_check=po_check)
    (_, fixed_s), (plan, flexible_s) = (
        cpu_timed(plan_area, area, settings, demand="population")
        for settings in (fixed, replace(fixed, payload="flexible"))
    )
    return len(plan.beams), flexible_s - fixed_s, peak_mb()


def measure_cost():
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "planner", "plan", "Brazil", "--quiet", "--out", folder]
        default_s = cpu_timed(subprocess.run, command, check=True, capture_output=True)[1]
    print(f"The default run: {default_s:.1f} s")
    for beam_deg, po_check, most_runs in ((0.6, False, 5), (0.6, True, 5), (0.175, False, 75)):
        count, time_s, most_mb = in_fresh_process(allocate_brazil, beam_deg, po_check)
        print(
            f"{count:,} beams{' by physical optics' * po_check}: {time_s:.1f} s, or "
            f"{time_s / default_s:.1f} default runs (at most {most_runs}); {most_mb:,.0f} MB",
            flush=True,
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=("served", "cost"))
    for flag in ("--areas", "--towns", "--out"):
        parser.add_argument(flag, type=Path)
    given = parser.parse_args()
    if given.part != "cost":
        compare_payloads(given.areas, given.towns, given.out)
    if given.part != "served":
        measure_cost()
