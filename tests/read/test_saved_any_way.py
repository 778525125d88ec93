"""One outline gives one area and one plan, however it was saved."""

import json
import tempfile
import zipfile
from pathlib import Path

import geopandas as gpd
import numpy as np
import openpyxl
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from planner import Settings, plan_area, write_plan
from planner.earth.area import area_km2
from planner.read.area import read_area
from planner.read.beams import read_beams

pytestmark = pytest.mark.filterwarnings("ignore::planner.PlanWarning")


@st.composite
def outlines(draw):
    """A star-shaped ring, in whole minutes of arc, whose longitudes may run past 180°."""
    centre_deg = draw(st.sampled_from([-60, 0, 100, 179])), draw(st.integers(-40, 40))
    radii_deg = np.array(draw(st.lists(st.integers(30, 90), min_size=5, max_size=9))) / 10
    bearing_rad = np.linspace(0, 2 * np.pi, len(radii_deg), endpoint=False) + 0.3
    offset_deg = radii_deg[:, None] * np.column_stack([np.cos(bearing_rad), np.sin(bearing_rad)])
    return np.round((centre_deg + offset_deg) * 60) / 60


def dms(angle_deg, sides):
    degrees, minutes = divmod(round(abs(angle_deg) * 60), 60)
    return f"{degrees}°{minutes}'{sides[angle_deg < 0]}"


def texts(ring_deg):
    """File names and contents, for the formats that are text."""
    closed = np.vstack([ring_deg, ring_deg[0]])
    uncut = [((lon + 180) % 360 - 180, lat) for lon, lat in closed.tolist()]
    tuples = " ".join(f"{lon},{lat},0" for lon, lat in uncut[::-1])
    points = "".join(f"p{n}={lon};{lat}\r\n" for n, (lon, lat) in enumerate(uncut, 1))
    return {
        "a.geojson": json.dumps({"type": "Polygon", "coordinates": [uncut]}),
        "line.json": json.dumps({"type": "LineString", "coordinates": closed[::-1].tolist()}),
        "a.wkt": shapely.Polygon(np.roll(ring_deg, 2, axis=0)).wkt,
        "a.kml": f"<kml><Placemark><LinearRing><coordinates>{tuples}</coordinates></LinearRing>"
        "</Placemark></kml>",
        "a.gxt": f"[GeoMain]\r\nlong_nom={ring_deg[0, 0]:.1f}\r\n[C1]\r\ngain=-4\r\n{points}",
        "360.csv": "Title\nY;X\n"
        + "".join(f"{lat};{lon % 360}\n" for lon, lat in uncut[1:]).replace(".", ","),
        "dms.txt": "".join(f"{dms(lat, 'NS')} {dms(lon, 'EW')}\n" for lon, lat in uncut),
    }


def saved_every_way(ring_deg, folder, encoding):
    for name, text in texts(ring_deg).items():
        (folder / name).write_text(text, encoding=encoding)
    frame = gpd.GeoSeries([shapely.Polygon(ring_deg)], crs=4326)
    frame.to_file(folder / "a.shp")
    frame.segmentize(0.01).to_crs(f"+proj=laea +lon_0={ring_deg[0, 0]}").to_file(folder / "a.gpkg")
    with zipfile.ZipFile(folder / "a.kmz", "w") as archive:
        archive.write(folder / "a.kml", "doc.kml")
    book = openpyxl.Workbook()
    for row in [["Longitude", "Latitude"], *ring_deg.tolist()]:
        book.active.append(row)
    book.save(folder / "a.xlsx")
    return [folder / name for name in (*texts(ring_deg), "a.shp", "a.gpkg", "a.kmz", "a.xlsx")]


@settings(max_examples=3)
@given(outlines(), st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
def test_the_same_area_and_beams_however_it_is_saved(ring_deg, encoding):
    design = Settings(beam_deg=1.0, sat_lon_deg=round(ring_deg[0, 0]), search="none")
    expected = read_area(shapely.Polygon(ring_deg))
    beams = plan_area(expected, design).beams[["az_deg", "el_deg"]].to_numpy()
    with tempfile.TemporaryDirectory() as folder:
        for path in saved_every_way(ring_deg, Path(folder), encoding):
            area = read_area(path)
            assert area.area_km2 == pytest.approx(area_km2(shapely.Polygon(ring_deg)), rel=1e-5)
            assert area.bounds_deg == pytest.approx(expected.bounds_deg, abs=1e-6)
            found = plan_area(area, design).beams[["az_deg", "el_deg"]].to_numpy()
            assert found == pytest.approx(beams, abs=1e-3), path.name


def test_our_own_files_read_back_across_180(tmp_path):
    area = read_area(shapely.box(170, -25, 190, -10))
    plan = plan_area(area, Settings(sat_lon_deg=178, search="none"))
    write_plan(plan, tmp_path, formats="geojson,csv")
    footprints = read_area(tmp_path / "beams.geojson")
    assert footprints.area_km2 == pytest.approx(area_km2(plan.beams.union_all()), rel=1e-4)
    assert area.area_km2 < footprints.area_km2 < plan.beams["footprint_km2"].sum()
    assert footprints.geometry.covers(area.geometry)
    assert (footprints.n_features, footprints.warnings) == (len(plan.beams), ())
    for name in ("beams.csv", "beams.geojson"):
        beams = read_beams(tmp_path / name)
        assert beams.az_el_deg == pytest.approx(
            plan.beams[["az_deg", "el_deg"]].to_numpy(), abs=1e-4
        )
        assert (beams.beam_deg == 1).all()
        assert beams.remarks.warnings == []
