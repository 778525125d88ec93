"""The demand that two beam sizes serve, and what the search costs beside a free layout.

python -m tests.benchmarks.bench_two_sizes [PART ...] [--reference FOLDER]

The parts are served, free, flexible and cost. FOLDER holds areas/NAME.geojson and
demand/NAME-towns.csv, which then stand in for the built-in areas and population.
"""

import argparse
from dataclasses import replace
from pathlib import Path

from planner import Settings, plan_area
from tests.benchmarks.bench_free import find_area
from tests.benchmarks.measure import cpu_timed

# The area, its slot, its demand in Gbit/s, the most beams, and the wide and the narrow size.
CASES = (
    ("CONUS", -101, 60, 76, 1.0, 0.35),
    ("Indonesia", 118, 40, 98, 0.8, 0.3),
    ("Europe", 9, 70, 89, 0.9, 0.3),
    ("Australia", 140, 15, 71, 1.0, 0.3),
)


def set_up(folder, name, slot_deg, demand_gbps, max_beams, wide_deg, narrow_deg):
    demand = folder / "demand" / f"{name.lower()}-towns.csv" if folder else "population"
    settings = Settings(
        sat_lon_deg=slot_deg,
        beam_deg=wide_deg,
        narrow_beam_deg=narrow_deg,
        max_beams=max_beams,
        polarisation="dual-circular",
        power_w=60,
        demand_gbps=demand_gbps,
        po_check=False,
    )
    return find_area(name, folder), settings, demand


def tabulate(folder, target_gbps, **changes):
    print("| Area | Wide | Narrow | Share | Gbit/s | One size | Seconds |")
    total_gbps = 0
    for case in CASES:
        area, settings, demand = set_up(folder, *case)
        plan, seconds = cpu_timed(plan_area, area, replace(settings, **changes), demand=demand)
        assert plan.gaps.is_empty
        assert len(plan.beams) <= settings.max_beams
        n_narrow = plan.layout.is_narrow.sum()
        gbps, one_gbps = (each.beams["served_mbps"].sum() / 1000 for each in (plan, plan.lattice))
        print(
            f"| {case[0]} | {len(plan.beams) - n_narrow} | {n_narrow} | {plan.layout.narrow_share} "
            f"| {gbps:.1f} | {one_gbps:.1f} | {seconds:.1f} |",
            flush=True,
        )
        total_gbps += gbps
    print(f"All: {total_gbps:.1f} Gbit/s; the target for the reference is {target_gbps}")


def served(folder):
    tabulate(folder, 122.8)


def free(folder):
    tabulate(folder, 122.8, layout="free")


def flexible(folder):
    tabulate(folder, 149.0, payload="flexible")


def cost(folder):
    area, settings, _ = set_up(folder, "CONUS", -101, 60, 100, 1.0, 0.33)
    demand = "population"  # a thousand towns would not fill a thousand beams
    one_size = replace(settings.without("narrow_beam_deg", "max_beams"), beam_deg=0.49)
    plan, free_s = cpu_timed(plan_area, area, replace(one_size, layout="free"), demand=demand)
    print(f"One size, free: {len(plan.beams)} beams in {free_s:.1f} s")
    larger = replace(
        settings, beam_deg=0.22, narrow_beam_deg=0.12, f_over_d=2, max_beams=1000, demand_gbps=5000
    )
    for layout in ("lattice", "free"):
        for each, most in ((settings, 1), (larger, 15)):
            plan, seconds = cpu_timed(plan_area, area, replace(each, layout=layout), demand=demand)
            print(
                f"Two sizes, {layout}: {len(plan.beams):,} beams in {seconds:.1f} s, "
                f"{seconds / free_s:.2f} times that (at most {most})",
                flush=True,
            )


if __name__ == "__main__":
    parts = {part.__name__: part for part in (served, free, flexible, cost)}
    parser = argparse.ArgumentParser()
    parser.add_argument("parts", nargs="*", default=list(parts))
    parser.add_argument("--reference", type=Path)
    arguments = parser.parse_args()
    for name in arguments.parts:
        parts[name](arguments.reference)
