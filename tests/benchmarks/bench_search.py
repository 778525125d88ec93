"""The beam counts of the search, and their times.

python -m tests.benchmarks.bench_search
"""

from planner import Settings, plan_area, read_area
from tests.benchmarks.measure import best_of_three

ROWS = [
    ("South America", -60, 1.07),
    ("South America", -60, 1.0),
    ("South America", -60, 0.7),
    ("South America", -60, 0.545),
    ("CONUS", -101, 0.7),
    ("CONUS", -101, 0.6),
    ("Australia", 140, 0.5),
    ("Indonesia", 118, 0.5),
    ("Europe", 9, 0.45),
]


def counts():
    print("| Area | θ0 | Eq. 2 | 1.2 × | `--search none` | Best | Seconds |")
    for name, slot_deg, beam_deg in ROWS:
        area, given = read_area(name), {"sat_lon_deg": slot_deg, "beam_deg": beam_deg}
        plan, seconds = best_of_three(plan_area, area, Settings(**given))
        centred = plan_area(area, Settings(search="none", **given))
        least = plan.scene.minimum_beams(beam_deg)
        print(
            f"| {name} | {beam_deg}° | {least:.1f} | {1.2 * least:.1f} | {len(centred.beams)} "
            f"| {len(plan.beams)} | {seconds:.2f} |"
        )


if __name__ == "__main__":
    counts()
