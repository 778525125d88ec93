import configparser
import html
import json
import re
import sqlite3
import zipfile
from contextlib import closing
from dataclasses import replace
from functools import cache
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pyogrio
import pyproj
import pytest
import shapely

from planner import Settings, plan_area, write_plan
from planner.common.directions import from_az_el
from planner.common.records import Inputs
from planner.earth.area import area_km2
from planner.export.overlays.features import COLUMNS
from planner.export.palette import cell_colour
from planner.export.values import beam_table
from planner.plan.build import make_plan
from planner.read.area import read_area
from planner.read.beams import read_beams
from planner.read.formats.gxt import parse_gxt
from planner.read.sites import read_sites

pytestmark = [
    pytest.mark.filterwarnings("ignore::planner.PlanWarning"),
    pytest.mark.filterwarnings("error::RuntimeWarning:pyogrio"),  # as GDAL's warnings arrive
]

KML = {"": "http://www.opengis.net/kml/2.2"}
OVERLAYS = "geojson,gpkg,kmz,gxt"
CHOSEN_DB = [-3.0, -20.0]
GXT_LEVELS_DB = [-2.0, -3.0, -4.0, -6.0, -10.0, -20.0]
NAMES = ["<b>x</b> & ]]>", "=SUM(A1) $x$ $[name] 東京", "Åland", "a\n[C9]\ngain=1\u2028p1=0;0\x01"]

LAKE = shapely.box(178, -18, 180, -17) | shapely.box(-180, -18, -179, -17)
ACROSS = (shapely.box(174, -20, 180, -15) | shapely.box(-180, -20, -176, -15)) - LAKE
CASES = {
    "across 180": (ACROSS, Settings(beam_deg=0.7, coverage=0.9)),
    "horizon": (
        shapely.box(165, 45, 180, 75),
        Settings(sat_lon_deg=110, min_elevation_deg=0, search="none"),
    ),
    "po": (shapely.box(152, -1, 158, 1), Settings(pattern="po", taper_db=1, sat_lon_deg=150)),
}
every_case = pytest.mark.parametrize("case", CASES)


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    @cache
    def write(case):
        plan, folder = plan_area(*CASES[case]), tmp_path_factory.mktemp("overlays")
        write_plan(plan, folder, formats=OVERLAYS, contours=CHOSEN_DB)
        return plan, folder

    return write


@pytest.fixture(scope="module")
def named(tmp_path_factory):
    """A user's own beams, and sites with awkward columns."""
    folder = tmp_path_factory.mktemp("named")
    (folder / "beams.csv").write_text(
        "beam_id,az_deg,el_deg,beam_deg\n7,0,0,1\n1200,1,0,1\n3,2,0,0.8\n4,0,1,1.2\n"
    )
    (folder / "sites.csv").write_text(
        "lon,lat,FID,geom,town,Town,zip,people,geometry\n"
        "0.5,0.25,a,b,Åland,x,007,12,g\n"
        "120.5,0.5,a,c,<b>,y,123,,h\n",
        encoding="utf-8",
    )
    area = folder / "[C7] <i>&$[name].geojson"
    area.write_text(shapely.to_geojson(shapely.box(-1, -1, 1, 1)))
    beams, sites = read_beams(folder / "beams.csv"), read_sites(folder / "sites.csv")
    beams = replace(beams, names=tuple(NAMES))
    plan = make_plan(read_area(area), Settings(sat_lon_deg=0), Inputs(beams, sites))
    write_plan(plan, folder / "out", formats=OVERLAYS, contours=[-3])
    return plan, folder / "out"


def layers_of(path):
    return [name for name, _ in pyogrio.list_layers(path)]


def read(path, prefix=""):
    """The layers whose names start so, as one table."""
    names = [name for name in layers_of(path) if name.startswith(prefix)]
    found = pd.concat([pyogrio.read_dataframe(path, layer=name) for name in names])
    if path.suffix == ".kmz":  # whose fields are all text
        for name in found.columns.intersection(list(COLUMNS)):
            found[name] = found[name].fillna("").map(lambda cell: json.loads(cell or "NaN"))
    return found


def geodesic_km2(shapes):
    """Measured by other means than the planner's."""
    geod = pyproj.Geod(ellps="WGS84")
    fine = shapely.orient_polygons(shapely.segmentize(np.asarray(shapes), 0.2))
    return np.array([geod.geometry_area_perimeter(shape)[0] / 1e6 for shape in fine])


def document_of(folder):
    with zipfile.ZipFile(folder / "beams.kmz") as archive:
        return ElementTree.fromstring(archive.read("doc.kml")).find("Document", KML)


def assert_figures(found, plan):
    found = found.sort_values("beam_id")
    for name, values in beam_table(plan).items():
        assert found[name].to_numpy(float) == pytest.approx(values.to_numpy(float), nan_ok=True)


def test_the_cases_are_as_awkward_as_they_claim(written):
    assert written("across 180")[0].beams.total_bounds[[0, 2]].tolist() == [-180, 180]
    assert written("horizon")[0].beams["lon_deg"].isna().any()
    contours = read(written("po")[1] / "contours.geojson")
    assert shapely.get_num_interior_rings(shapely.get_parts(contours.geometry)).any()


@every_case
@pytest.mark.parametrize(
    ("file", "layer"),
    [("beams.geojson", ""), ("plan.gpkg", "footprints"), ("beams.kmz", "Frequency cell")],
)
def test_gdal_reads_every_footprint_with_its_figures(written, case, file, layer):
    plan, folder = written(case)
    found = read(folder / file, layer)
    assert_figures(found, plan)
    assert found.is_valid.all() and np.abs(found.total_bounds).max() <= 180
    assert geodesic_km2(found.geometry) == pytest.approx(found["footprint_km2"], rel=1e-3)


@every_case
@pytest.mark.parametrize(
    ("file", "layer"),
    [("contours.geojson", ""), ("plan.gpkg", "contours"), ("beams.kmz", "Contours at")],
)
def test_gdal_reads_contours_that_hold_the_ground_above_their_level(written, case, file, layer):
    plan, folder = written(case)
    found, satellite = read(folder / file, layer), plan.satellite
    earth = shapely.distance(satellite.horizon, shapely.points(plan.layout.az_el_deg))
    best_db = -12 * (earth / plan.beams["beamwidth_deg"]) ** 2
    expected = [
        (i + 1, level) for i, best in best_db.items() for level in CHOSEN_DB if level < best
    ]
    assert sorted(zip(found["beam_id"], found["level_db"], strict=True)) == sorted(expected)
    assert found.is_valid.all() and np.abs(found.total_bounds).max() <= 180
    assert geodesic_km2(found.geometry) == pytest.approx(found["area_km2"], rel=1e-3)
    places_deg = np.random.default_rng(2).uniform((-180, -85), (180, 85), (40_000, 2))
    places_deg = places_deg[satellite.elevation_deg(places_deg) > 0.1]
    directions = from_az_el(satellite.to_view(places_deg))
    gain_dbi = plan.patterns.gain_dbi(np.arange(len(plan.beams)), directions)
    for row in found.itertuples():
        excess_db = gain_dbi[row.beam_id - 1] - row.directivity_dbi
        inside = shapely.contains_xy(row.geometry, places_deg)
        assert inside.any() and (inside == (excess_db > 0))[np.abs(excess_db) > 0.1].all()


@every_case
@pytest.mark.parametrize(
    ("file", "layer"), [("plan.gpkg", "service_area"), ("beams.kmz", "Service area")]
)
def test_gdal_reads_the_service_area(written, case, file, layer):
    found = read(written(case)[1] / file, layer)
    expected_km2 = geodesic_km2([CASES[case][0]])
    assert geodesic_km2(found.geometry) == pytest.approx(expected_km2, rel=1e-5)
    assert found["area_km2"].to_numpy() == pytest.approx(expected_km2, rel=1e-4)


@pytest.mark.parametrize(("file", "layer"), [("plan.gpkg", "gaps"), ("beams.kmz", "Gaps")])
def test_gaps_are_those_of_the_geojson_and_only_where_there_are_any(written, file, layer):
    plan, folder = written("across 180")
    found, columns = read(folder / file, layer), ["gap_id", "area_km2"]
    assert np.array_equal(found[columns], read(folder / "gaps.geojson")[columns])
    assert geodesic_km2(found.geometry).sum() == pytest.approx(plan.summary()["gaps_km2"], rel=1e-3)
    assert layer not in layers_of(written("po")[1] / file)


@every_case
def test_the_geopackage_has_a_centre_and_a_hexagon_for_each_beam(written, case):
    plan, folder = written(case)
    centres, cells = (read(folder / "plan.gpkg", name) for name in ("centres", "cells"))
    assert_figures(centres, plan)
    assert_figures(cells, plan)
    assert centres.geometry.x.to_numpy() == pytest.approx(plan.beams["lon_deg"], nan_ok=True)
    assert centres.geometry.isna().tolist() == plan.beams["lon_deg"].isna().tolist()
    hexagons = cells.geometry.dropna()
    assert geodesic_km2(hexagons).sum() == pytest.approx(area_km2(hexagons.union_all()), rel=1e-3)
    assert (shapely.area(shapely.difference(hexagons, plan.beams.geometry)).dropna() < 0.05).all()


def test_the_geopackage_has_typed_fields_nulls_and_a_style_for_each_layer(written):
    _, folder = written("horizon")
    with closing(sqlite3.connect(folder / "plan.gpkg")) as database:
        ask = database.execute
        assert ask("PRAGMA user_version").fetchone() == (10200,)
        types = {row[1]: row[2] for row in ask("PRAGMA table_info(footprints)")}
        assert ask("SELECT count(*) FROM footprints WHERE lon_deg IS NULL").fetchone()[0] > 0
        columns = set(ask("SELECT table_name, column_name FROM gpkg_geometry_columns"))
        assert set(ask("SELECT f_table_name, f_geometry_column FROM layer_styles")) == columns
        (qml,) = ask("SELECT styleQML FROM layer_styles WHERE styleName='footprints'").fetchone()
    wanted = {"beam_id": "INTEGER", "ci_db": "REAL", "in_model_range": "BOOLEAN"}
    assert wanted.items() <= types.items()
    assert ElementTree.fromstring(qml).find("renderer-v2").get("attr") == "frequency_cell"


def test_sites_keep_every_column_whatever_its_name(named):
    sites = read(named[1] / "plan.gpkg", "sites")
    first = {"FID": "a", "geom": "b", "town": "Åland", "Town_2": "x", "zip": "007", "people": 12}
    assert first.items() <= sites.iloc[0].to_dict().items()
    assert sites["status"].tolist() == ["served", "out of view"]
    assert sites.loc[1, ["people", "beam_id", "directivity_dbi"]].isna().all()
    assert sites.geometry.x.tolist() == sites["lon"].tolist() == [0.5, 120.5]
    assert "cells" not in layers_of(named[1] / "plan.gpkg")


@every_case
def test_the_kmz_has_translucent_cells_and_labels_and_looks_at_the_plan(written, case):
    plan, folder = written(case)
    document = document_of(folder)
    for cell, beams in plan.beams.groupby("frequency_cell"):
        marks = document.findall(f"Folder[name='Frequency cell {cell}']/Placemark", KML)
        assert len(marks) == len(beams)
        assert f"{beams['eoc_dbi'].iloc[0]:.3f} dBi" in marks[0].findtext("description", "", KML)
        style_id = marks[0].findtext("styleUrl", "", KML)[1:]
        colour = document.findtext(f"Style[@id='{style_id}']/PolyStyle/color", "", KML)
        opacity, *blue_to_red = bytes.fromhex(colour)
        assert 0 < opacity < 255 and bytes(blue_to_red[::-1]) == bytes.fromhex(
            cell_colour(cell)[1:]
        )
    labels = read(folder / "beams.kmz", "Labels")
    assert shapely.intersects(plan.beams.geometry, labels.geometry).all()
    assert document.find(".//href", KML) is None
    lon_deg, lat_deg, range_m = (
        float(document.findtext(f"LookAt/{tag}", "", KML))
        for tag in ("longitude", "latitude", "range")
    )
    camera = pyproj.Proj(proj="nsper", h=range_m, lon_0=lon_deg, lat_0=lat_deg)
    off_m = np.hypot(*camera(*shapely.get_coordinates(plan.beams.geometry).T))
    assert 10 < np.degrees(np.arctan(off_m.max() / range_m)) < 20


def test_names_stay_text_in_the_kmz(named):
    plan, folder = named
    names = {name.replace("\x01", "\ufffd") for name in plan.beams["name"]}
    assert set(NAMES[:3]) < names
    found = read(folder / "beams.kmz", "Frequency cell")
    assert set(found["Name"]) == set(found["given_name"]) == names
    document = document_of(folder)
    assert document.findtext("name", "", KML) == "[C7] <i>&$[name]"
    balloons = [each.text for each in document.iterfind(".//description", KML)]
    tags = {tag for balloon in balloons for tag in re.findall(r"</?(\w+)", balloon)}
    assert tags == {"p", "h3", "table", "tr", "td"} and "$" not in "".join(balloons)
    assert all(name in html.unescape("".join(balloons)) for name in names)


def test_names_add_no_key_or_section_to_a_gxt(named):
    files = sorted((named[1] / "gxt").glob("beam_*.gxt"))
    assert [path.stem for path in files] == ["beam_003", "beam_004", "beam_007", "beam_1200"]
    for path in files:
        ini = configparser.ConfigParser(interpolation=None)
        text = path.read_text(encoding="utf-8")
        ini.read_string("\n".join(text.splitlines()))
        assert ini.sections()[3:] == ["B1", "C1", "C2", "C3", "C4", "C5", "C6"]
        assert text.count("[") == len(ini.sections()) and len(ini["COHeader"]) == 6
    assert b"beam_id=3\r\n" in files[0].read_bytes()


@every_case
def test_our_reader_takes_back_every_gxt_contour(written, case):
    plan, folder = written(case)
    (contours,) = plan.contours(GXT_LEVELS_DB)
    assert len(list((folder / "gxt").iterdir())) == len(plan.beams) + 1
    for beam_id, regions in zip(plan.beams["beam_id"], contours.ground, strict=True):
        for level_db, region in zip(GXT_LEVELS_DB, regions, strict=True):
            if not region.is_empty:
                path = folder / "gxt" / f"beam_{beam_id:03}.gxt"
                found = read_area(path, select=f"gain={level_db:g}")
                assert found.sat_lon_deg == plan.settings.sat_lon_deg and not found.warnings
                assert found.geometry.symmetric_difference(region).area < 0.01 * region.area


@every_case
def test_our_reader_takes_back_the_service_area_in_view(written, case):
    plan, folder = written(case)
    path = folder / "gxt" / "service_area.gxt"
    found = read_area(path)
    assert found.area_km2 == pytest.approx(plan.view.visible_km2, rel=1e-5)
    assert found.sat_lon_deg == plan.settings.sat_lon_deg and not found.warnings


def test_gxt_contours_run_uncut_across_180(written):
    plan, folder = written("across 180")
    beams = [parse_gxt(path.read_text()) for path in sorted(folder.glob("gxt/beam_*"))]
    for gxt, beam in zip(beams, plan.beams.itertuples(), strict=True):
        assert [each.gain_db for each in gxt.contours] == GXT_LEVELS_DB
        assert all(each.is_closed and abs(each.lon_lat_deg).max() <= 180 for each in gxt.contours)
        (peak,) = gxt.boresights
        assert [peak.gain_db, *peak.lon_lat_deg] == pytest.approx([0, beam.lon_deg, beam.lat_deg])


def test_open_contours_end_on_the_horizon_and_a_peak_in_space_is_the_best_ground(written):
    plan, folder = written("horizon")
    satellite, patterns = plan.satellite, plan.patterns
    horizon = from_az_el(shapely.get_coordinates(satellite.horizon))
    for index, beam in plan.beams[plan.beams["lon_deg"].isna()].iterrows():
        gxt = parse_gxt((folder / "gxt" / f"beam_{beam['beam_id']:03}.gxt").read_text())
        best_db = patterns.gain_dbi(np.array([index]), horizon).max() - beam["peak_dbi"]
        assert gxt.boresights[0].gain_db == pytest.approx(best_db, abs=0.02)
        assert [each.gain_db for each in gxt.contours] == [x for x in GXT_LEVELS_DB if x < best_db]
        for contour in gxt.contours:
            elevation_deg = satellite.elevation_deg(contour.lon_lat_deg)
            assert not contour.is_closed and elevation_deg[[0, -1]].max() < 0.06
            assert elevation_deg[1:-1].min() > 0.05


def test_a_level_that_holds_the_whole_earth_is_the_horizon(tmp_path):
    plan = plan_area(shapely.box(-1, -1, 1, 1), Settings(beam_deg=12, sat_lon_deg=0))
    write_plan(plan, tmp_path, formats="gxt")
    found = read_area(tmp_path / "gxt" / "beam_001.gxt")
    earth_km2 = area_km2(plan.satellite.ground_above(0))
    assert found.area_km2 == pytest.approx(earth_km2, rel=1e-3)


def test_without_chosen_levels_only_the_geopackage_and_gxt_have_contours(written, tmp_path):
    write_plan(written("across 180")[0], tmp_path, formats=OVERLAYS)
    assert not (tmp_path / "contours.geojson").exists()
    assert "Contours" not in layers_of(tmp_path / "beams.kmz")
    assert set(read(tmp_path / "plan.gpkg", "contours")["level_db"]) == {-2, -4, -6, -10, -20}


def test_contours_of_many_beams_all_arrive(tmp_path):
    plan = plan_area(shapely.box(-12, -12, 12, 12), Settings(beam_deg=0.3, search="none"))
    write_plan(plan, tmp_path, formats="geojson,gpkg", contours=[-3])
    beam_ids = plan.beams["beam_id"].tolist()
    assert len(beam_ids) > 200
    assert read(tmp_path / "plan.gpkg", "contours")["beam_id"].tolist() == beam_ids
    found = json.loads((tmp_path / "contours.geojson").read_text())["features"]
    assert [each["properties"]["beam_id"] for each in found] == beam_ids


def test_a_rerun_gives_the_same_bytes(written, tmp_path):
    plan, folder = written("across 180")
    write_plan(plan, tmp_path, formats=OVERLAYS, contours=CHOSEN_DB)
    for name in ("beams.kmz", "plan.gpkg", "gxt/beam_001.gxt", "plan.json"):
        assert (tmp_path / name).read_bytes() == (folder / name).read_bytes()
    with zipfile.ZipFile(folder / "beams.kmz") as archive:
        assert archive.getinfo("doc.kml").date_time == (1980, 1, 1, 0, 0, 0)
