"""What a sizing costs, in single plans of the design that it chooses.

python -m tests.benchmarks.bench_sizing
"""

from planner import Limits, Settings, plan_area, read_area, size_antenna
from tests.benchmarks.measure import best_of_three


def main():
    area = read_area("CONUS")
    settings = Settings(sat_lon_deg=-101, min_eoc_dbi=43, min_ci_db=14)
    limits = Limits(max_diameter=2, max_f_over_d=1.6, apertures=4)
    chosen, sizing_s = best_of_three(size_antenna, area, settings, limits)
    _, plan_s = best_of_three(plan_area, area, chosen.settings)
    print(f"Sizing CONUS: {len(chosen.beams)} beams in {sizing_s:.1f} s")
    print(f"One plan: {plan_s:.2f} s; the sizing costs {sizing_s / plan_s:.1f} plans")


if __name__ == "__main__":
    main()
