"""Physical optics of a whole plan, beside a direct summation beam by beam; and its memory.

python -m tests.benchmarks.bench_po
"""

import multiprocessing
import resource
import tempfile
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

from planner import PlanWarning, Settings, plan_area
from planner.antenna import equations as eq
from planner.antenna.design import design_antenna
from planner.antenna.po import solve_beams
from planner.antenna.po.atlas import Pages
from planner.antenna.po.feeds import currents
from planner.antenna.po.radiation import far_field
from planner.antenna.po.table import tabulate
from planner.antenna.settings import AntennaSettings
from planner.directions import Frame, direction, rims
from planner.export.grd import write_grd

SIDES_DEG = [0, 180, 0, 180]
VALUES_AT_ONCE = 3_000_000
SAMPLE = 4


def timed(function, *args, **keywords):
    start = time.perf_counter()
    result = function(*args, **keywords)
    return result, time.perf_counter() - start


def south_america(beam_deg):
    """The arguments of `solve_beams`, and each beam's frequency cell."""
    beams = plan_area("South America", Settings(sat_lon_deg=-60, beam_deg=beam_deg)).beams
    centres = direction(beams.az_deg.to_numpy(), beams.el_deg.to_numpy())
    middle = (centres.min(axis=0) + centres.max(axis=0)) / 2
    problem = {
        "antenna": design_antenna(AntennaSettings(beam_deg=beam_deg)),
        "boresight": middle / np.linalg.norm(middle),
        "centres": centres,
        "beam_deg": np.full(len(centres), beam_deg),
        "aperture": beams.aperture.to_numpy(),
        "offset_direction_deg": SIDES_DEG,
        "reach": rims(centres, beam_deg / 2 + 0.05, 12).reshape(-1, 3),
    }
    return problem, beams.frequency_cell.to_numpy()


def direct_sum(reflector, surface, feed, directions):
    """One beam's co-polar field, with a kernel of its own in double precision."""
    sources = currents(reflector, surface, feed)[..., 0].astype(complex)
    points_wl = surface.points_wl - reflector.phase_centre_wl
    pieces = np.array_split(directions, len(directions) // 64)  # faster than all at once
    sums = [np.exp(2j * np.pi * (piece @ points_wl.T)) @ sources for piece in pieces]
    return np.sum(np.concatenate(sums) * reflector.co_polar(directions), axis=-1)


def worst_ci_db(patterns, problem, cells):
    """Each beam's C/I on its rim against all the beams of its frequency cell."""
    result = np.empty(len(cells))
    for cell in np.unique(cells):
        beams = np.flatnonzero(cells == cell)
        at_once = max(1, VALUES_AT_ONCE // (72 * len(beams)))
        for own in np.array_split(np.arange(len(beams)), -(-len(beams) // at_once)):
            rim = rims(problem["centres"][beams[own]], problem["beam_deg"][beams[own]] / 2, 72)
            dbi = patterns.gain_dbi(beams, rim.reshape(-1, 3)).reshape(len(beams), len(own), 72)
            wanted_dbi = dbi[own, np.arange(len(own))]
            dbi[own, np.arange(len(own))] = -np.inf
            result[beams[own]] = eq.ci_db(wanted_dbi, dbi, axis=0).min(axis=-1)
    return result


def compare(problem):
    """Every beam toward the nodes of its table, on the same surface points, in three ways.

    The two slow ways cost the same for each beam, so they are timed on a sample and scaled.
    """
    patterns, solve_s = timed(solve_beams, **problem)
    shared_s = double_s = single_s = error = 0.0
    for side_deg in set(SIDES_DEG):
        beams = np.flatnonzero(np.take(SIDES_DEG, problem["aperture"] - 1) == side_deg)
        reflector, feeds = patterns.reflector(beams[0]), patterns.feeds[beams]
        reach = patterns.frame.to_local(problem["reach"]) @ reflector.axes.T
        grid = Pages.around(reflector, reach).grid()
        surface, directions = grid.surface(feeds), grid.directions.reshape(-1, 3)
        table, seconds = timed(tabulate, grid, feeds)
        shared_s += seconds
        for index in np.linspace(0, len(beams) - 1, SAMPLE).astype(int):
            feed = feeds[index : index + 1]
            exact, seconds = timed(direct_sum, reflector, surface, feed, directions)
            double_s += seconds * len(beams) / SAMPLE
            single_s += (
                timed(far_field, reflector, feed, directions, surface)[1] * len(beams) / SAMPLE
            )
            error = max(
                error, abs(table.nodes[..., index].ravel() - exact).max() / abs(exact).max()
            )
    print(f"  {len(surface):,} surface points, {grid.size:,} directions")
    print(f"  shared kernels {shared_s:.2f} s; with the feeds placed {solve_s:.2f} s")
    for name, seconds in [("direct NumPy", double_s), ("direct, single precision", single_s)]:
        print(
            f"  {name}, from {SAMPLE} beams a side: {seconds:.1f} s,"
            f" {seconds / shared_s:.0f} and {seconds / solve_s:.0f} times as long"
        )
    print(f"  largest difference in field: {20 * np.log10(error):.0f} dB from the peak")


def best_dbi(patterns, directions):
    beams = np.arange(len(patterns.centres))
    pieces = np.array_split(directions, -(-len(directions) * len(beams) // VALUES_AT_ONCE))
    return np.concatenate([patterns.gain_dbi(beams, piece).max(axis=0) for piece in pieces])


def write_grids(patterns, count):
    with tempfile.TemporaryDirectory() as folder:
        for beam in np.linspace(0, len(patterns.centres) - 1, count).astype(int):
            write_grd(patterns, beam, 20.0, "Benchmark", Path(folder) / "beam.grd")


def whole_job(problem, cells):
    """All that a plan asks of the patterns, in a process of its own so that its memory shows."""
    patterns, solve_s = timed(solve_beams, **problem)
    frame = Frame(problem["boresight"])
    reach_deg = frame.to_equidistant_deg(problem["reach"])
    low, high = reach_deg.min(axis=0), reach_deg.max(axis=0)
    raster = np.stack(np.meshgrid(*np.linspace(low, high, 200).T), axis=-1).reshape(-1, 2)
    sites = np.random.default_rng(0).uniform(low, high, (100_000, 2))
    world = direction(*np.random.default_rng(0).uniform(-6, 6, (2, 10_000)))
    line_deg = np.linspace(-2, 2, 61) * problem["beam_deg"][0]
    patch = np.stack(np.meshgrid(line_deg, line_deg), axis=-1).reshape(-1, 2)
    jobs = {
        "C/I": lambda: worst_ci_db(patterns, problem, cells),
        "raster of 40,000": lambda: best_dbi(patterns, frame.from_equidistant(raster)),
        "100,000 sites": lambda: best_dbi(patterns, frame.from_equidistant(sites)),
        "a grid round each beam": lambda: [
            patterns.gain_dbi(np.array([beam]), Frame(centre).from_equidistant(patch)).max()
            for beam, centre in enumerate(problem["centres"])
        ],
        "150 .grd files": lambda: write_grids(patterns, 150),
        "10,000 sites all over the Earth": lambda: best_dbi(patterns, world),
    }
    times = ", ".join(f"{name} {timed(job)[1]:.2f} s" for name, job in jobs.items())
    peak_gb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e9
    return f"  solve {solve_s:.2f} s, {times}; peak memory {peak_gb:.2f} GB"


def main():
    warnings.simplefilter("ignore", PlanWarning)  # of the Gaussian model's range
    for beam_deg in (0.7, 0.26):
        problem, cells = south_america(beam_deg)
        diameter_wl = problem["antenna"].aperture.diameter_wl
        print(f"South America at {beam_deg}°: {len(cells):,} beams, {diameter_wl:.0f} wavelengths")
        with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as pool:
            print(pool.submit(whole_job, problem, cells).result())
        if beam_deg == 0.7:
            compare(problem)


if __name__ == "__main__":
    main()
