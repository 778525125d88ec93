"""What the uplink adds to a plan, against what the downlink costs, in CPU time.

Usage: python -m tests.benchmarks.bench_uplink

A run makes the plan and its summary, with the link, the population's demand and the check by
physical optics. It writes no file, which would hide the cost.
"""

import sys
from dataclasses import replace

from planner import Limits, Settings, plan_area, read_area, size_antenna
from tests.benchmarks.measure import cpu_timed

SETTINGS = Settings(sat_lon_deg=-60, beam_deg=0.6, power_w=60, demand_gbps=40)
CASES = {
    "Gaussian": {},
    "physical optics, two polarisations": {"pattern": "po", "polarisation": "dual-circular"},
    "rain": {"availability_pct": 99.5},
    "narrow beams, no check": {"beam_deg": 0.2, "po_check": False},
}
MOST_SHARE, MOST_SIZING_RATIO = 1.0, 2.5


def run(area, settings):
    plan = plan_area(area, settings, demand="population")
    plan.summary()
    return plan


def compare_sizings():
    """The first target for G/T leaves the downlink to bind, and the second binds itself."""
    down = Settings(sat_lon_deg=-101, min_eoc_dbi=43, min_ci_db=14)
    area, limits = read_area("CONUS"), Limits(apertures=4, max_diameter=2, max_f_over_d=1.6)
    down_s = min(cpu_timed(size_antenna, area, down, limits)[1] for _ in range(2))
    ratios = []
    for min_gt_db in (10, 15):
        both = replace(down, uplink_ghz=30, min_gt_db=min_gt_db)
        plan, both_s = cpu_timed(size_antenna, area, both, limits)
        assert plan.meets_targets
        ratios.append(both_s / down_s)
        print(
            f"Sizing for {min_gt_db} dB/K too: {len(plan.beams)} beams, in {ratios[-1]:.1f} times "
            f"the {down_s:.1f} s for the downlink"
        )
    return max(ratios) <= MOST_SIZING_RATIO


def main():
    area, is_met = read_area("Brazil"), compare_sizings()
    for name, given in CASES.items():
        down, both = (replace(SETTINGS, uplink_ghz=ghz, **given) for ghz in (None, 30))
        n_beams = len(run(area, both).beams)  # which also loads what is loaded only once
        down_s, both_s = (min(cpu_timed(run, area, it)[1] for _ in range(2)) for it in (down, both))
        share = both_s / down_s - 1
        print(f"{name}, {n_beams} beams: {down_s:.1f} s, and the uplink adds {share:.0%}")
        is_met &= share <= MOST_SHARE
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main())
