"""What the link and the rain add to a plan of 1,000 beams with 100,000 sites, in CPU time.

Usage: python -m tests.benchmarks.bench_link

A run makes the plan and its summary. It reads and writes no file, which would hide the link's cost.
"""

import sys
import warnings
from dataclasses import replace

import numpy as np
import pandas as pd
import shapely

from planner import Settings, plan_area, read_area
from planner.common.remarks import Remarks
from planner.plan.build import evaluate
from planner.plan.stages import StageCache
from tests.benchmarks.measure import cpu_timed

SETTINGS = Settings(sat_lon_deg=-60, beam_deg=0.26)
N_SITES = 100_000
MOST_LINK_SHARE, MOST_RAIN_SHARE, MOST_ERROR_DB = 0.5, 0.2, 0.3


def run(area, sites, **given):
    plan = plan_area(area, replace(SETTINGS, **given), sites=sites)
    plan.summary()
    return plan


def least_s(area, sites, **given):
    return min(cpu_timed(run, area, sites, **given)[1] for _ in range(2))


def sites_within(area):
    places_deg = np.random.default_rng(0).uniform((-82, -56), (-34, 13), (4 * N_SITES, 2))
    inside_deg = places_deg[shapely.contains_xy(area.geometry, *places_deg.T)]
    return pd.DataFrame(inside_deg[:N_SITES], columns=["lon", "lat"])


def fade_by_itur_db(sites):
    import itur

    lon_deg, lat_deg, elevation_deg = sites[["lon", "lat", "elevation_deg"]].to_numpy(float).T
    return itur.atmospheric_attenuation_slant_path(
        lat_deg, lon_deg, 20, elevation_deg, 0.3, 0.6, eta=0.65
    ).value


def measure_link(area, sites):
    """The target is for a plan with its check by physical optics, which is the default."""
    is_met = True
    for polarisation in ("single", "dual-circular"):
        for po_check in (True, False):
            given = {"polarisation": polarisation, "po_check": po_check}
            plan_s, both_s = (least_s(area, sites, power_w=w, **given) for w in (None, 20))
            share = both_s / plan_s - 1
            print(f"{given}: {plan_s:.2f} s, and the link adds {share:.0%}")
            is_met &= share <= MOST_LINK_SHARE or not po_check
    return is_met


def measure_rain(area, sites):
    clear = {"power_w": 20, "po_check": False}
    _, first_s = cpu_timed(run, area, sites, availability_pct=99.7, **clear)
    plan, again_s = cpu_timed(run, area, sites, availability_pct=99.7, **clear)
    clear_s = least_s(area, sites, **clear)
    exact_db, itur_s = cpu_timed(fade_by_itur_db, plan.sites)
    clear_sky = plan.link.downlink.clear_sky(plan.sites[["lon", "lat"]].to_numpy(float))
    exact_db = np.maximum(exact_db, clear_sky["clear_sky_db"].to_numpy())  # the least fade
    share, error_db = (again_s - clear_s) / itur_s, np.abs(plan.sites["fade_db"] - exact_db).max()
    print(
        f"{len(plan.beams):,} beams: rain at the sites and over the area adds "
        f"{again_s - clear_s:.1f} s, which is {share:.0%} of itur's {itur_s:.1f} s for the sites "
        f"alone, and {(first_s - clear_s) / itur_s:.0%} with loading itur. The fades differ by at "
        f"most {error_db:.4f} dB."
    )
    return plan, share < MOST_RAIN_SHARE and error_db < MOST_ERROR_DB


def measure_edit(plan):
    """As the browser evaluates a plan again after one beam has moved."""
    az_el_deg = plan.layout.az_el_deg.copy()
    az_el_deg[len(az_el_deg) // 2] += 0.02
    moved = replace(plan.layout, az_el_deg=az_el_deg)
    cache, others = StageCache(), (plan.held_settings, plan.inputs, Remarks())
    _, afresh_s = cpu_timed(evaluate, plan.scene, plan.layout, *others, cache)
    _, again_s = cpu_timed(evaluate, plan.scene, moved, *others, cache)
    print(f"Moving one beam takes {again_s:.1f} s, and {afresh_s:.1f} s without the earlier plan.")


def main():
    warnings.simplefilter("ignore")
    area = read_area("South America")
    sites = sites_within(area)
    is_link_met = measure_link(area, sites)
    plan, is_rain_met = measure_rain(area, sites)
    measure_edit(plan)
    return 0 if is_link_met and is_rain_met else 1


if __name__ == "__main__":
    sys.exit(main())
