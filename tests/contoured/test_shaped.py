"""The shaped beam as a user asks for it, with its files read back and solved again."""

import json
import zipfile
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import pyogrio
import pytest
import shapely
from click.testing import CliRunner
from graspfile.grid import GraspGrid

from planner import InputError, PlanWarning, Settings, cli, read_area, shape_beam, write_shaped_beam
from tests import oracle
from tests.antenna.horn.summation import about, cut_text, uneven
from tests.contoured.summation import WrittenAntenna

PAPER = {"diameter": "28.45wl", "f_over_d": 0.824, "clearance": "3.18wl", "taper_db": 14}
ANTENNA = "--sat-lon 140E --diameter 30wl --f-over-d 1 --taper-db 14"
SITES = "name,lon,lat\nPerth,115.86,-31.95\nAuckland,174.76,-36.85\nLima,-77.04,-12.05\n"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    home = tmp_path_factory.mktemp("shaped")
    (home / "sites.csv").write_text(SITES)
    words = f"shaped Australia {ANTENNA} --pattern po --power-w 100 --formats".split()
    words += ["geojson,gpkg,kmz,gxt,grd,png,html", "--avoid", "New Zealand"]
    result = CliRunner().invoke(
        cli.beamplan, [*words, "--sites", str(home / "sites.csv"), "--out", str(home / "out")]
    )
    assert result.exit_code == 0, result.output
    return home / "out"


@pytest.fixture(scope="module")
def written(folder):
    return WrittenAntenna(folder, points_across=40)


def levels_on(written, shape):
    places = shapely.get_coordinates(shape)[::5]
    return written.levels_dbi(oracle.toward(*places.T, written.facts["sat_lon_deg"]))[0]


def test_the_papers_antenna_covers_south_america_with_a_smooth_surface():
    beam = shape_beam("South America", Settings(sat_lon_deg=-60, **PAPER))
    assert beam.eoc_dbi > 26.34  # docs/shaped.md shows 26.50; other optima lie 0.1 dB lower
    assert beam.summary()["gain_area_product"] > 13_600  # the paper's, by its physical optics
    assert beam.summary()["surface"]["least_radius_wl"] > 8 and not beam.warnings


def test_an_independent_summation_of_the_written_surface_gives_its_figures(written):
    facts, levels_dbi = written.facts, written.over(read_area("Australia").geometry)
    assert -0.01 < levels_dbi.min() - facts["eoc_dbi"] < 0.05
    peak = oracle.unit([facts["peak_az_deg"]], [facts["peak_el_deg"]])
    assert written.levels_dbi(peak)[0, 0] == pytest.approx(facts["peak_dbi"], abs=0.01)
    assert levels_dbi.max() < facts["peak_dbi"] + 0.01
    spill_dbi = written.over(read_area("New Zealand").geometry, 100).max()
    assert facts["eoc_dbi"] - spill_dbi == pytest.approx(facts["isolation_db"], abs=0.2)
    assert facts["isolation_db"] >= 27
    around = oracle.unit(*np.meshgrid(np.linspace(-7, 5, 40), np.linspace(-10, 2, 40)))
    cross_dbi = written.levels_dbi(around.reshape(-1, 3))[1].max()
    assert cross_dbi - facts["peak_dbi"] == pytest.approx(facts["cross_polar_db"], abs=0.15)


def test_the_estimate_keeps_its_keys_and_stands_beside_the_result(beamplan, written):
    estimate = json.loads(beamplan(f"shaped Australia {ANTENNA} --json").stdout)
    assert estimate.keys() <= written.facts.keys() and not list(Path().iterdir())
    assert written.facts["eoc_gaussian_dbi"] == estimate["eoc_dbi"]


def test_contours_lie_at_their_levels_in_dbw_and_the_edge_holds_the_area(folder, written):
    contours = gpd.read_file(folder / "contours.geojson")
    assert list(contours.eirp_dbw - contours.directivity_dbi) == pytest.approx(
        [18.5] * len(contours), abs=2e-3
    )
    assert (contours.eirp_dbw % 1 == 0).sum() == len(contours) - 1
    for contour in contours.query("level_db > -8").itertuples():
        near = contour.geometry.boundary & shapely.box(100, -50, 170, 0)
        assert abs(levels_on(written, near) - contour.directivity_dbi).max() < 0.03
    edge = gpd.read_file(folder / "shaped.gpkg", layer="footprints").geometry[0]
    assert edge.contains(read_area("Australia").geometry)


def test_each_overlay_holds_the_beam(folder):
    layers = set(pyogrio.list_layers(folder / "shaped.gpkg")[:, 0])
    assert layers >= {"contours", "service_area", "avoided_area", "sites", "layer_styles"}
    with zipfile.ZipFile(folder / "shaped.kmz") as archive:
        assert "Contours at 47 dBW" in archive.read("doc.kml").decode()
    assert "gain=-4.00" in (folder / "gxt" / "beam_001.gxt").read_text()
    assert (folder / "report.html").read_text().count("data:image/png") == 3


def test_the_grid_holds_the_field_with_u_to_the_west(folder, written):
    with (folder / "grd" / "beam_001.grd").open() as file:
        (grid := GraspGrid()).read(file)
    facts, field = written.facts, grid.fields[0]
    co_dbi = 20 * np.log10(abs(field.field[..., 0]))
    west, north = (each.flat[co_dbi.argmax()] for each in field.positions)
    assert co_dbi.max() == pytest.approx(facts["peak_dbi"], abs=0.05)
    off_deg = [facts[f"peak_{it}_deg"] - facts[f"boresight_{it}_deg"] for it in ("az", "el")]
    assert np.degrees([-west, north]) == pytest.approx(off_deg, abs=0.25)


def test_each_site_in_view_has_its_level(folder, written):
    sites = pd.read_csv(folder / "sites.csv")
    assert list(sites.status) == ["served", "outside the beams", "out of view"]
    wanted_dbi = written.levels_dbi(oracle.toward(sites.lon[:2], sites.lat[:2], 140))[0]
    assert list(sites.eirp_dbw[:2]) == pytest.approx(wanted_dbi + 18.5, abs=0.1)


def test_shaped_json_gives_the_same_surface_and_an_edited_file_is_kept(beamplan):
    beamplan("shaped Kenya --diameter 60wl --pattern po --formats csv")
    surface = Path("kenya-shaped/surface.csv")
    first = surface.read_bytes()
    surface.write_text("mine")
    result = beamplan("shaped kenya-shaped/shaped.json --pattern po --formats csv --json")
    assert surface.read_bytes() == first
    assert surface.with_name("surface.kept-1.csv").read_text() == "mine"
    assert json.loads(result.stdout) == json.loads(surface.with_name("shaped.json").read_text())


def test_an_own_horn_lights_islands_across_180_at_the_limb(tmp_path):
    (tmp_path / "horn.cut").write_text(cut_text(uneven()))
    ring = shapely.box(174, -8, 180, 8) - shapely.box(176, -3, 178, 3)
    ground = shapely.union_all(
        [ring, shapely.box(-180, -8, -178, 8), shapely.box(168, 30, 170, 32)]
    )
    settings = Settings(sat_lon_deg=108, diameter="60wl", feed_pattern=tmp_path / "horn.cut")
    beam = shape_beam(ground, settings)
    write_shaped_beam(beam, tmp_path / "out", formats="geojson")
    horn = about(uneven(), beam.summary()["phase_centre_wl"])
    found_dbi = WrittenAntenna(tmp_path / "out", horn, 40).over(ground).min()
    assert found_dbi == pytest.approx(beam.eoc_dbi, abs=0.05)
    highest_whole = gpd.read_file(tmp_path / "out" / "contours.geojson").set_index(
        "directivity_dbi"
    )
    assert highest_whole.geometry[round(beam.eoc_dbi, 3)].contains(ground.buffer(-0.01))


def test_an_isolation_out_of_reach_exits_1_with_a_beam_that_still_serves(beamplan):
    words = "shaped Kenya --diameter 20wl --avoid Zambia --pattern po --formats csv --json"
    result = beamplan(words, exits=1)
    facts = json.loads(result.stdout)
    assert "too close for this diameter" in result.stderr and not facts["meets_targets"]
    assert 10 < facts["isolation_db"] < 27
    assert facts["eoc_dbi"] > facts["avoid"]["eoc_without_dbi"] - 6.5


def test_a_default_diameter_is_explained_and_idle_settings_are_named():
    with pytest.warns(PlanWarning, match="no effect on a shaped beam: `beam_deg`"):
        beam = shape_beam("Uruguay", Settings(freq_ghz=4, beam_deg=0.5))
    assert beam.settings.diameter == 2.5
    assert any("took 2.5 m" in note for note in beam.notes)


def test_a_surface_that_is_bent_too_tightly_is_a_warning():
    beam = shape_beam("Kenya", Settings(diameter="4wl", f_over_d=0.4, clearance=0))
    assert any("least radius of curvature" in warning for warning in beam.warnings)
    with pytest.raises(InputError, match="map, view, surface"):
        beam.plot("eirp")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("Kenya --pattern po --optics lens", "reflector"),
        ("Brazil --pattern po --diameter 600wl", "too large to shape"),
        ("Kenya --pattern po --avoid Peru", "below the horizon"),
        ("Kenya --pattern po --avoid Africa", "both serve and avoid"),
        ("Kenya --pattern po --avoid Tanzana", "--avoid"),
        ("Kenya --pattern po --isolation-db 20", "without --avoid"),
        ("Kenya --pattern po --loss-db 1", "without --power-w"),
        ("Kenya --pattern po --scan-deg 1", "--scan-deg is for the estimate"),
        ("--area-sq-deg 20 --pattern po", "give an AREA"),
        ("Kenya --avoid Zambia", "add --pattern po"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(beamplan, words, cause):
    assert cause in beamplan(f"shaped {words}", exits=2).stderr
    assert not list(Path().iterdir())
