"""Physical optics: beside a direct summation, as a share of the default run, and after an edit.

OPENBLAS_NUM_THREADS=1 python -m tests.benchmarks.bench_po

All times are processor times, and each is the least of three.
"""

import subprocess
import sys
import tempfile
from dataclasses import replace

import numpy as np

from planner import Settings, plan_area
from planner.antenna.po.field_cache import Pages
from planner.antenna.po.radiation import far_field, surface_for_slope, widest_slopes
from planner.antenna.po.table import REFINEMENT, tabulate
from planner.common.remarks import Remarks
from planner.performance.per_beam import assess_beams
from planner.performance.po_check import check_by_po
from tests.benchmarks.measure import cpu_timed

AREA, SAT_LON_DEG = "South America", -60
SAMPLE = 6


def least_of_three(function, *args, **keywords):
    return min((cpu_timed(function, *args, **keywords) for _ in range(3)), key=lambda run: run[1])


def against_direct_sum(plan):
    """The beams of one reflector toward the nodes of their table.

    Both ways use single precision and the same rule for the surface points. The direct sum takes
    one beam at a time, and is timed on a sample of them.
    """
    patterns = plan.po_server.patterns
    beams = np.flatnonzero(plan.layout.aperture % 2 == 1)
    reflector, feeds = patterns.reflector(beams[0]), patterns.feeds[beams]
    reach = patterns.frame.to_local(patterns.centres) @ reflector.axes.T
    grid = Pages.around(reflector, reach, 1.0).grid()
    table, shared_s = least_of_three(tabulate, grid, feeds)
    slopes, directions = widest_slopes(reflector, feeds, grid.edge), grid.directions.reshape(-1, 3)
    direct_s = error = 0.0
    for index in np.argsort(slopes)[(len(beams) * (np.arange(SAMPLE) + 0.5) / SAMPLE).astype(int)]:
        feed = feeds[index : index + 1]
        surface = surface_for_slope(reflector, feed, slopes[index], REFINEMENT)
        fields, seconds = least_of_three(far_field, reflector, feed, directions, surface)
        direct_s += seconds * len(beams) / SAMPLE
        exact = fields[0, :, 0]
        error = max(error, abs(table.nodes[0, ..., index].ravel() - exact).max() / abs(exact).max())
    print(
        f"  shared kernels are {direct_s / shared_s:.0f} times as fast as a direct sum "
        f"({shared_s:.3f} s against {direct_s:.2f} s), and within {20 * np.log10(error):.0f} dB"
    )


def share_of_default_run(plan):
    check_s = least_of_three(check_by_po, plan.performance, plan.antennas, plan.settings)[1]
    with tempfile.TemporaryDirectory() as folder:
        flags = f"--sat-lon {SAT_LON_DEG} --beam-deg {plan.settings.beam_deg} --quiet".split()
        command = [sys.executable, "-m", "planner", "plan", AREA, *flags, "--out", folder]
        run_s = least_of_three(subprocess.run, command, check=True, capture_output=True)[1]
    print(
        f"  the check is {check_s / run_s:.1%} of the default run ({check_s:.2f} of {run_s:.2f} s)"
    )


def after_an_edit(plan):
    az_el_deg = plan.layout.az_el_deg.copy()
    az_el_deg[len(az_el_deg) // 2] += 0.1
    layout = replace(plan.layout, az_el_deg=az_el_deg)
    antennas = [replace(it, beam_set=replace(it.beam_set, layout=layout)) for it in plan.antennas]
    moved = assess_beams(layout, antennas, plan.settings, Remarks()), antennas, plan.settings
    fresh, fresh_s = least_of_three(check_by_po, *moved)
    again, again_s = least_of_three(check_by_po, *moved, plan.po_check)
    apart_db = max(abs(again.figures[name] - fresh.figures[name]).max() for name in fresh.figures)
    print(
        f"  after one beam is moved, it takes {again_s / fresh_s:.0%} as long ({again_s:.3f} s), "
        f"and is within {apart_db:.4f} dB of a fresh check"
    )


if __name__ == "__main__":
    for beam_deg in (1.0, 0.7, 0.5):
        made = plan_area(AREA, Settings(sat_lon_deg=SAT_LON_DEG, beam_deg=beam_deg))
        print(f"{AREA}, {len(made.beams)} beams of {beam_deg}°")
        against_direct_sum(made)
        share_of_default_run(made)
        after_an_edit(made)
