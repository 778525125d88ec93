"""Two beam sizes, the payload and the receive side in the overlays and the grids."""

import json
import zipfile
from xml.etree import ElementTree

import geopandas as gpd
import numpy as np
import pandas as pd
import pyogrio
import pytest
import shapely
from graspfile.grid import GraspGrid

from planner import Settings, plan_area, write_plan
from tests import oracle

AREA = shapely.box(-62, -3, -58, 1)
BEAMS = pd.DataFrame(
    {
        "beam_id": [7, 2, 5],
        "beam_set": ["narrow", "wide", "narrow"],
        "lon_deg": [-61, -60, -59],
        "lat_deg": [-2, -1, 0],
        "beam_deg": [0.4, 1.4, 0.4],
    }
)
FORMATS = "csv,geojson,gpkg,kmz,gxt,grd"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    link = {"power_w": 20, "demand_gbps": 1, "uplink_ghz": 30}
    plan = plan_area(AREA, Settings(sat_lon_deg=-60, pattern="po", **link), beams=BEAMS)
    folder = tmp_path_factory.mktemp("sets")
    write_plan(plan, folder, formats=FORMATS, contours=[-3])
    return folder


@pytest.fixture(scope="module")
def beams(folder):
    return pd.read_csv(folder / "beams.csv").set_index("beam_id")


def width_deg(contour):
    """Twice the mean angle from the middle of a contour to its corners."""
    toward = oracle.toward(*shapely.get_coordinates(contour).T, -60)
    return 2 * oracle.apart_deg(toward, toward.mean(axis=0)).mean()


def test_narrow_beams_stand_out_in_each_format(folder):
    features = json.loads((folder / "beams.geojson").read_text())["features"]
    looks = {it["properties"]["beam_set"]: it["properties"] for it in features}
    for style in ("stroke-width", "fill-opacity"):
        assert looks["narrow"][style] >= 2 * looks["wide"][style]
    with zipfile.ZipFile(folder / "beams.kmz") as archive:
        kml = archive.read("doc.kml").decode()
    styles = pyogrio.read_dataframe(folder / "plan.gpkg", layer="layer_styles")
    for text in (kml, styles["styleQML"][0]):
        assert 0 < text.index("Wide beams, frequency cell") < text.index("Narrow beams, frequency")


def test_each_beam_in_the_geopackage_has_a_category_of_its_style(folder):
    styles = pyogrio.read_dataframe(folder / "plan.gpkg", layer="layer_styles")
    for layer, qml in zip(styles["f_table_name"], styles["styleQML"], strict=True):
        if layer in ("footprints", "rx_contours"):
            renderer = ElementTree.fromstring(qml)[0]
            query = f"SELECT {renderer.get('attr')} FROM {layer}"  # QGIS spells this as SQL does
            found = pyogrio.read_dataframe(folder / "plan.gpkg", sql=query).iloc[:, 0]
            assert set(found) == {each.get("value") for each in renderer.iter("category")}


def test_each_sets_contours_come_from_its_own_antenna(folder, beams):
    for contour in gpd.read_file(folder / "contours.geojson").itertuples():
        beam = beams.loc[contour.beam_id]
        assert contour.beam_set == beam.beam_set
        assert width_deg(contour.geometry) == pytest.approx(beam.beamwidth_deg, rel=0.03)


def test_receive_contours_are_narrower_and_give_the_gt(folder, beams):
    sent, received = (gpd.read_file(folder / f"{it}contours.geojson") for it in ("", "rx_"))
    wanted_db = beams.peak_gt_db[received.beam_id] - 3
    assert list(received.gt_db) == pytest.approx(list(wanted_db), abs=2e-3)
    assert "eirp_dbw" not in received and "gt_db" not in sent
    assert (received.area_km2 < 0.85 * sent.area_km2).all()
    assert len(gpd.read_file(folder / "plan.gpkg", layer="rx_contours")) == 3
    assert "Receive contours at -3 dB" in pyogrio.list_layers(folder / "beams.kmz")[:, 0]


def test_gxt_files_say_their_direction(folder):
    texts = {path.name: path.read_text() for path in (folder / "gxt").iterdir()}
    assert len(texts) == 2 * (len(BEAMS) + 1)
    for name, text in texts.items():
        assert f"emi_rcp={'R' if name.startswith('rx_') else 'E'}\n" in text
    assert (
        texts["rx_beam_007.gxt"].partition("[C1]")[2] != texts["beam_007.gxt"].partition("[C1]")[2]
    )


@pytest.mark.parametrize(("prefix", "freq_ghz"), [("", 20), ("rx_", 30)])
def test_each_grid_peaks_as_its_own_beam_does(folder, beams, prefix, freq_ghz):
    for beam_id, peak_dbi in beams[f"{prefix}peak_dbi"].items():
        with (folder / "grd" / f"{prefix}beam_{beam_id:03}.grd").open() as file:
            (grid := GraspGrid()).read(file)
        assert grid.freqs[0] == freq_ghz
        assert 20 * np.log10(abs(grid.fields[0].field).max()) == pytest.approx(peak_dbi, abs=0.05)


def test_a_payloads_columns_reach_the_overlays(tmp_path):
    link = {"power_w": 20, "demand_gbps": 2, "payload": "hopping"}
    plan = plan_area(AREA, Settings(sat_lon_deg=-60, beam_deg=0.5, po_check=False, **link))
    write_plan(plan, tmp_path, formats="csv,geojson,gpkg,kmz", contours=[-3])
    table = pd.read_csv(tmp_path / "beams.csv")
    for found in (
        gpd.read_file(tmp_path / "beams.geojson"),
        gpd.read_file(tmp_path / "plan.gpkg", layer="footprints"),
    ):
        assert list(found.duty) == list(table.duty)
    with zipfile.ZipFile(tmp_path / "beams.kmz") as archive:
        assert archive.read("doc.kml").decode().count('<Data name="duty">') == len(table)
    assert not list(tmp_path.glob("rx_*"))
