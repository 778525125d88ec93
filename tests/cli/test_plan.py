import json
import subprocess
import sys
from pathlib import Path

import geopandas as gpd
import pandas as pd
import pytest
import shapely

QUICK = "plan Peru --sat-lon 60W --search none --formats csv,geojson"


def contents(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def test_a_plan_is_told_and_written_and_its_files_agree(beamplan):
    told = beamplan(QUICK).stdout
    summary = json.loads(Path("peru/plan.json").read_text(encoding="utf-8"))
    table, shapes = pd.read_csv("peru/beams.csv"), gpd.read_file("peru/beams.geojson")
    assert told.startswith(f"Read Peru: 1 feature, {summary['area_km2']:,.0f} km²")
    worst = summary["worst"]
    assert f"{worst['eoc_dbi']:.2f} dBi (beam {worst['eoc_beam_id']})" in told
    assert table.eoc_dbi[worst["eoc_beam_id"] - 1] == table.eoc_dbi.min()
    assert "peru/: plan.json, beams.csv, beams.geojson" in told
    assert summary["n_beams"] == len(table)
    assert summary["n_min"] == pytest.approx(summary["area_sq_deg"] / 0.866**3)
    assert summary["worst"]["ci_db"] == pytest.approx(table.ci_db.min(), abs=5e-4)
    pd.testing.assert_frame_equal(table, shapes[table.columns], check_dtype=False)
    assert shapely.contains_xy(shapes.geometry, table.lon_deg, table.lat_deg).all()
    equal_area_km2 = shapes.to_crs("ESRI:54034").area / 1e6
    assert table.footprint_km2.to_numpy() == pytest.approx(equal_area_km2, rel=1e-4)


def test_geojson_follows_rfc_7946_across_180_and_at_the_horizon(beamplan):
    Path("edge.wkt").write_text("POLYGON ((140 50, 220 50, 220 85, 140 85, 140 50))")
    beamplan("plan edge.wkt --sat-lon 179E --min-elevation-deg 0 --search none --formats geojson")
    text = Path("edge/beams.geojson").read_text(encoding="utf-8")
    collection = json.loads(text, parse_constant=pytest.fail)
    shapes = [shapely.geometry.shape(feature["geometry"]) for feature in collection["features"]]
    assert "crs" not in collection
    assert shapely.is_valid(shapes).all()
    assert all(part.exterior.is_ccw for part in shapely.get_parts(shapes))
    assert tuple(shapely.total_bounds(shapes)[::2]) == (-180, 180)
    assert any(feature["properties"]["lon_deg"] is None for feature in collection["features"])


def test_the_same_input_gives_the_same_bytes(beamplan):
    beamplan("plan Peru --sat-lon 60W --formats csv,geojson")
    first = contents("peru")
    beamplan("plan Peru --sat-lon 300 --formats csv,geojson")
    assert contents("peru") == first


def test_json_stands_alone_on_standard_output_and_quiet_leaves_warnings(beamplan):
    summary = json.loads(beamplan(f"{QUICK} --json").stdout)
    assert summary == json.loads(Path("peru/plan.json").read_text(encoding="utf-8"))
    quiet = beamplan(f"{QUICK} --quiet --f-over-d 3")
    assert quiet.stdout == ""
    assert "Warning: F/D is 3" in quiet.stderr


def test_beams_that_miss_a_target_are_marked_and_the_exit_is_1(beamplan):
    beamplan(f"{QUICK} --min-eoc-dbi 30 --min-ci-db 5")
    middle_db = pd.read_csv("peru/beams.csv").ci_db.median() + 0.0006
    result = beamplan(f"{QUICK} --min-ci-db {middle_db}", exits=1)
    table = pd.read_csv("peru/beams.csv")
    assert (table.meets_targets == ~(table.ci_db < middle_db)).all()
    assert f"missed by {(~table.meets_targets).sum()} of {len(table)} beams" in result.stderr


def test_physical_optics_writes_feeds_and_grids(beamplan):
    beamplan("plan Uruguay --pattern po --offset-sides north,south --formats csv,grd")
    beams, feeds = pd.read_csv("uruguay/beams.csv"), pd.read_csv("uruguay/feeds.csv")
    assert sorted(feeds.beam_id) == beams.beam_id.to_list()
    assert (feeds.offset_side == feeds.aperture.mod(2).map({1: "north", 0: "south"})).all()
    assert len(list(Path("uruguay/grd").iterdir())) == len(beams)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("plan Peru --beam-deg -1", "--beam-deg is -1"),
        ("plan Peru --beam-deg nan", "--beam-deg is nan"),
        ("plan Peru --beam-deg 0.01", "the limit is 20,000"),
        ("plan Peru --diameter inf", "--diameter"),
        ("plan Peru --diameter 3furlongs", "give a length such as"),
        ("plan Peru --apertures 2", "choose from 1, 3, 4"),
        ("plan Peru --sat-lon -60W", "give a longitude"),
        ("plan Peru --sat-lon 100E", "try --sat-lon"),
        ("plan Peru --boresight 100,0", "below the horizon"),
        ("plan Peru --coverage 99", "from 0.01 to 1"),
        ("plan Peru --taper-db 10 --feed-diameter 3wl", "give only one"),
        ("plan Peru --optics lens --pattern po", "not a lens"),
        ("plan Peru --formats gjson", "Did you mean geojson"),
        ("plan Peru --formats grd", "add --pattern po"),
        ("plan Peru --sites none.csv", "none.csv"),
        ("plan Peru --out peru/plan.json/deeper", "is a file, not a folder"),
        ("plan Perru --out peru", "Peru"),
        ("size Peru --min-eoc-dbi 40 --diameter 3 --max-diameter 2", "larger than --max-diameter"),
        ("shaped", "Give an AREA or --area-sq-deg"),
        ("areas zzzz", "No built-in area"),
    ],
)
def test_bad_input_exits_2_with_its_cause_and_spares_earlier_results(beamplan, words, cause):
    Path("peru").mkdir()
    Path("peru/plan.json").write_text("earlier")
    result = beamplan(words, exits=2)
    assert cause in result.stderr
    assert contents(".") == {Path("peru/plan.json"): b"earlier"}


def test_help_loads_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "planner", "plan", "--help"]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in result.stderr.splitlines()}
    assert "--beam-deg" in result.stdout
    assert "click" in loaded
    assert not loaded & {"cartopy", "geopandas", "matplotlib", "numpy"}


def test_the_library_loads_no_optimiser_until_it_needs_one():
    code = "import sys, planner.api; sys.exit('scipy.optimize' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize(
    ("flags", "warning"),
    [
        ("--diameter 1.5 --freq-ghz 2", "the aperture is small for this beam size"),
        ("--diameter 1.5 --freq-ghz 2", "below the cut-off"),
        ("--pointing-error-deg 0.5", "it takes a rim 16.0 dB below its peak"),
    ],
)
def test_an_antenna_that_does_not_suit_its_beams_is_warned_of(beamplan, flags, warning):
    assert warning in beamplan(f"{QUICK} {flags}").stderr
    assert warning not in beamplan(QUICK).stderr


@pytest.mark.parametrize("flag", ["--reuse 7", "--reuse 3", "--apertures 3", "--beam-deg 0.8"])
def test_a_flag_that_a_beam_list_overrules_is_warned_of(beamplan, flag):
    beamplan(QUICK)
    again = f"{QUICK} --beams peru/beams.csv --out again"
    assert "the figures follow it" not in beamplan(again).stderr
    assert f"the figures follow it, not {flag}" in beamplan(f"{again} {flag}").stderr


def test_one_beam_is_said_to_use_one_reflector(beamplan):
    assert "reflector, 1 in use" in beamplan("plan Malta --formats csv").stdout


def test_ground_far_from_every_beam_is_not_given_a_directivity(beamplan):
    Path("one.csv").write_text("lon,lat\n-77,-5\n", encoding="utf-8")
    told = beamplan("plan Peru --beams one.csv --beam-deg 0.4 --formats csv").stdout
    assert "Over 100 % of the area  no service" in told
    assert "no service" not in beamplan(f"{QUICK} --coverage 0.95").stdout


def test_the_feeds_of_two_sizes_are_each_in_their_own_antenna(beamplan):
    Path("coast.wkt").write_text("POLYGON ((-56.3 -34.6, -56 -34.6, -56 -34.4, -56.3 -34.6))")
    sizes = "--beam-deg 1.5 --narrow-beam-deg 0.3 --narrow-area coast.wkt"
    told = beamplan(f"plan Uruguay {sizes} --pattern po --formats csv").stdout
    summary = json.loads(Path("uruguay/plan.json").read_text(encoding="utf-8"))
    feeds = pd.read_csv("uruguay/feeds.csv")
    focal_lengths_m = [each["antenna"]["focal_length_m"] for each in (summary, summary["narrow"])]
    assert feeds["aperture"].tolist() == [1, 5]
    assert feeds["z_m"].tolist() == pytest.approx(focal_lengths_m, rel=1e-4)
    assert "1 wide of 1.5° and 1 narrow of 0.3°" in told and "Edge with one size" in told
