import json
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import shapely

from planner import InputError, Limits, Settings, read_area, size_antenna
from planner.placing.from_search import tile_scene
from planner.placing.scene import build_scene
from planner.sizing.space import Space
from tests import oracle

GROUND = shapely.Polygon([(0, 10), (21, 12), (24, 26), (10, 22), (2, 28)])
SETTINGS = Settings(sat_lon_deg=0, min_eoc_dbi=40, min_ci_db=13, po_check=False)
LIMITS = Limits(max_diameter="90wl", max_f_over_d=0.9)
CONUS = Path(__file__).parents[2] / "examples" / "size-conus.toml"


def designs_that_meet(settings, space, scene, beam_deg, chosen):
    """(count, diameter) of each design of this beam size that meets the targets and is no worse."""
    tiling = tile_scene(scene, replace(settings, beam_deg=beam_deg))
    centres = oracle.unit(*tiling.az_el_deg.T)
    if len(centres) > chosen[0]:
        return
    scan_deg = oracle.apart_deg(centres, scene.boresight(centres))
    off_deg = oracle.apart_deg(oracle.ring(centres, beam_deg / 2, 180)[:, None], centres[:, None])
    mesh = np.meshgrid(space.diameters_wl(beam_deg), space.f_over_ds)
    diameters_wl, f_over_ds = (axis.reshape(-1, 1) for axis in mesh)
    for apertures in space.apertures:
        cells = tiling.groups(apertures)
        interferes = (cells[:, None] == cells) & ~np.eye(len(cells), dtype=bool)
        beams = space.family(apertures, beam_deg, diameters_wl, f_over_ds).beams(scan_deg)
        in_range = (beams.scan_beamwidths <= 7) & (beams.crossover_db <= 10)
        in_range &= (len(centres) < chosen[0]) | (diameters_wl <= chosen[1])
        for k in np.flatnonzero((in_range & (beams.eoc_dbi >= settings.min_eoc_dbi)).all(axis=1)):
            drop_db = 12 * (off_deg / beams.beamwidth_deg[k, :, None]) ** 2
            power = 10 ** ((beams.peak_dbi[k, :, None] - drop_db) / 10)
            noise = (power * interferes[..., None]).sum(axis=1).max(axis=1)
            if (noise <= 10 ** ((beams.eoc_dbi[k] - settings.min_ci_db) / 10)).all():
                yield len(centres), diameters_wl[k, 0]


@pytest.mark.parametrize(("min_eoc_dbi", "min_ci_db"), [(40, 13), (39, 19)])
def test_the_sweep_matches_an_exhaustive_grid(min_eoc_dbi, min_ci_db):
    settings = replace(SETTINGS, min_eoc_dbi=min_eoc_dbi, min_ci_db=min_ci_db, search="none")
    space, scene = Space(settings, LIMITS), build_scene(read_area(GROUND), settings)
    plan = size_antenna(GROUND, settings, LIMITS)
    sizes_deg = [size for size in space.beam_sizes_deg if 1.15 < size < 1.9]
    assert sizes_deg[-10] < plan.settings.beam_deg < sizes_deg[10]
    chosen = (len(plan.beams), plan.antenna.aperture.diameter_wl)
    assert chosen == min(
        design
        for beam_deg in sizes_deg
        for design in designs_that_meet(settings, space, scene, beam_deg, chosen)
    )


def test_other_processes_find_the_same_design():
    settings = replace(SETTINGS, search="none", po_check=True, min_eoc_dbi=35)
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as executor:
        shared = size_antenna(GROUND, settings, LIMITS, executor=executor)
    assert shared.summary() == size_antenna(GROUND, settings, LIMITS).summary()


def test_conus_needs_31_gaussian_beams_and_its_scenario_makes_the_same_plan(beamplan):
    summary = json.loads(beamplan("size --formats csv --json --no-po-check", CONUS).stdout)
    beams, trade = pd.read_csv("conus/beams.csv"), pd.read_csv("conus/trade.csv")
    assert len(beams) == 31
    assert beams.eoc_dbi.min() >= 43
    assert oracle.worst_ci_db(beams).min() >= 14 - 0.005
    assert summary["antenna"]["diameter_m"] <= 2
    assert summary["antenna"]["f_over_d"] <= 1.6
    assert trade.n_beams[trade.chosen].item() == trade.n_beams[trade.meets_targets].min() == 31
    beamplan("plan conus/scenario.toml --formats csv --out again")
    assert Path("again/beams.csv").read_bytes() == Path("conus/beams.csv").read_bytes()


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--min-eoc-dbi 58", "--max-diameter 2 (a perfect aperture of that size peaks at 52.4"),
        ("--max-beams 20", "--max-beams 20; the targets need"),
    ],
)
def test_an_impossible_target_names_the_limit_and_writes_the_nearest(beamplan, flags, words):
    result = beamplan(f"size --formats csv --search none {flags}", CONUS, exits=1)
    summary = json.loads(Path("conus/plan.json").read_text(encoding="utf-8"))
    assert words in result.stderr
    assert f"The nearest design has {summary['n_beams']} beams" in result.stderr
    assert summary["targets"]["met"] is False


def test_sizing_says_what_it_needs():
    with pytest.raises(InputError, match="needs `min_eoc_dbi`"):
        size_antenna(GROUND, Settings(min_ci_db=14))


@pytest.mark.parametrize(
    "given", [{"f_over_d": 1.4}, {"f_over_d": 1.0}, {"apertures": 4}, {"beam_deg": 1.0}], ids=str
)
def test_a_setting_that_is_given_is_not_searched_even_if_it_equals_the_default(given):
    plan = size_antenna(GROUND, replace(SETTINGS, min_eoc_dbi=38, search="none", **given))
    ((name, value),) = given.items()
    assert getattr(plan.settings, name) == value
    assert set(plan.trade.designs[name]) == {value}
