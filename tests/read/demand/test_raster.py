import gzip
import sys

import numpy as np
import pyproj
import pytest
import rasterio
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from rasterio.enums import ColorInterp
from rasterio.transform import Affine

from planner.common.errors import InputError
from planner.read.area import read_area
from planner.read.demand import read_demand

SQUARE = read_area(shapely.box(0, 0, 2, 2))


def write(folder, cells, corner=(0, 2), cell=0.5, crs="EPSG:4326", edit=None, **profile):
    cells = np.array(cells, ndmin=3)
    profile |= dict(zip(("count", "height", "width"), cells.shape, strict=True))
    grid = Affine(cell, 0, corner[0], 0, -cell, corner[1])
    path = folder / "cells.tif"
    with rasterio.open(path, "w", dtype=cells.dtype, crs=crs, transform=grid, **profile) as file:
        file.write(cells)
        if edit:
            edit(file)
    return path


def test_no_data_is_skipped_and_the_scale_is_applied(tmp_path):
    def scale(file):
        file.scales, file.offsets, file.units = [2], [1], ["Mbit/s"]

    path = write(tmp_path, [[1, np.nan], [-99, 3]], nodata=-99, edit=scale)
    found = read_demand(path, SQUARE)
    assert (found.values.sum(), found.outside, found.unit_mbps) == (pytest.approx(10), 0, 1)
    assert found.values[found.lon_lat_deg[:, 1] > 1.5].sum() == pytest.approx(3)


def test_a_coarse_cell_is_spread_over_its_ground(tmp_path):
    found = read_demand(write(tmp_path, [[1000.0]], (-20, 45), 50), SQUARE)
    sines = np.sin(np.radians([2, 45, -5]))
    share = 2 / 50 * sines[0] / (sines[1] - sines[2])
    assert found.values.sum() == pytest.approx(1000 * share, rel=0.02)
    assert found.values.max() < found.values.sum() / 2000


def test_fine_cells_are_parted_at_the_outline_across_windows(tmp_path, monkeypatch):
    monkeypatch.setattr("planner.read.demand.raster._WINDOW_CELLS", 50_000)
    cells = np.random.default_rng(0).exponential(size=(500, 500))
    found = read_demand(write(tmp_path, cells, (1.8, 0.3), 0.001), SQUARE)
    inside = cells[:300, :200]
    assert found.values.sum() == pytest.approx(inside.sum(), rel=1e-12)
    moment = inside.sum(axis=0) @ (1.8005 + 0.001 * np.arange(200))
    assert found.values @ found.lon_lat_deg[:, 0] == pytest.approx(moment, rel=1e-9)


@settings(max_examples=12, derandomize=True, deadline=None)
@given(
    st.sampled_from(["ESRI:54009", "EPSG:3832", "EPSG:32760", "EPSG:3857"]),
    st.sampled_from([300, 4_000, 60_000]),
)
def test_the_total_is_conserved_across_180(tmp_path_factory, crs, cell_m):
    x, y = pyproj.Transformer.from_crs(4326, crs, always_xy=True).transform(179.99, -17)
    cells = np.random.default_rng(cell_m).exponential(size=(30, 30))
    corner = (x - 15 * cell_m, y + 15 * cell_m)
    path = write(tmp_path_factory.mktemp("raster"), cells, corner, cell_m, crs)
    area = read_area(shapely.box(179.5, -17.5, 180.5, -16.5))
    found = read_demand(path, area)
    assert found.values.sum() + found.outside == pytest.approx(cells.sum(), rel=1e-12)
    assert shapely.dwithin(area.geometry, shapely.points(found.lon_lat_deg), 1e-9).all()


def test_mollweide_cells_land_in_their_place(tmp_path):
    x, y = pyproj.Transformer.from_crs(4326, "ESRI:54009", always_xy=True).transform(140, 36)
    path = write(tmp_path, [[7.0]], (x - 500, y + 500), 1000, "ESRI:54009")
    found = read_demand(path, read_area("Japan"))
    assert found.values @ found.lon_lat_deg / 7 == pytest.approx((140, 36), abs=1e-4)


def test_longitudes_past_180_are_west(tmp_path):
    path = write(tmp_path, [[3.0, 5.0]], (179, 1), 1)
    found = read_demand(path, read_area(shapely.box(-180, -1, -178, 2)))
    assert (found.values.sum(), found.outside) == pytest.approx((5, 3))


def test_a_band_is_chosen_by_number_or_name(tmp_path):
    path = write(tmp_path, [[[1.0]], [[2.0]]], edit=lambda f: f.set_band_description(2, "y2030"))
    for band in (2, "Y2030"):
        assert read_demand(path, SQUARE, band).values.sum() == pytest.approx(2)
    for band, message in ((None, r"several bands: 1, 2 \(y2030\)"), ("3", "no such band")):
        with pytest.raises(InputError, match=message):
            read_demand(path, SQUARE, band)


@pytest.mark.parametrize(
    ("cells", "options", "message"),
    [
        ([[1.0, -200]], {}, "row 1, column 2: the demand is -200"),
        ([[np.inf]], {}, "the demand is inf"),
        ([[0.0]], {}, "adds up to 0"),
        ([[1.0]], {"corner": (50, 50)}, "lies outside"),
        ([[1.0]], {"corner": (5e5, 5e6), "crs": None}, "no known CRS"),
        (np.ones((3, 1, 1), "uint8"), {"photometric": "RGB"}, "picture in colour"),
        (np.uint8([[1]]), {"edit": lambda f: f.write_colormap(1, {1: (9, 9, 9)})}, "of classes"),
        ([[1.0]], {"edit": lambda f: f.update_tags(1, LAYER_TYPE="thematic")}, "of classes"),
    ],
)
def test_a_raster_that_cannot_be_a_demand_is_refused(tmp_path, cells, options, message):
    with pytest.raises(InputError, match=message):
        read_demand(write(tmp_path, cells, **options), SQUARE)


def test_what_may_be_classes_gets_a_warning(tmp_path, said):
    cells = np.random.default_rng(0).choice(np.uint8([1, 2, 3]), (20, 20))
    assert "stand for classes" in said(read_demand(write(tmp_path, cells, cell=0.01), SQUARE))


def test_codes_are_refused_unless_their_band_is_asked_for(tmp_path):
    """These are the codes of GHSL's settlement model, whose colours lie in another file."""
    cells = np.random.default_rng(0).choice(np.int16([10, 11, 12, 13, 21, 22, 23, 30]), (20, 20))
    path = write(tmp_path, cells, cell=0.01)
    with pytest.raises(InputError, match="raster of classes"):
        read_demand(path, SQUARE)
    assert read_demand(path, SQUARE, "1").values.sum() == pytest.approx(cells.sum())


def test_a_long_legend_is_refused_and_codes_stored_as_fractions_get_a_warning(tmp_path, said):
    cells = np.random.default_rng(0).choice(np.arange(10, 220, 6), (30, 30))
    with pytest.raises(InputError, match="raster of classes"):
        read_demand(write(tmp_path, cells.astype("uint8"), cell=0.01), SQUARE)
    found = read_demand(write(tmp_path, cells.astype("float32"), cell=0.01), SQUARE)
    assert "stand for classes" in said(found)


def test_a_no_data_mark_that_is_not_declared_gets_a_warning(tmp_path, said):
    cells = np.random.default_rng(0).integers(0, 900, (20, 20), dtype="uint16")
    cells[0, :3] = 65535
    assert "65535 in 3 cells" in said(read_demand(write(tmp_path, cells, cell=0.01), SQUARE))


def test_whole_numbers_of_people_are_added_without_overflow(tmp_path, said):
    cells = np.random.default_rng(0).integers(0, 256, (40, 40), dtype="uint8")
    found = read_demand(write(tmp_path, cells, cell=0.01), SQUARE)
    assert (found.values.sum(), said(found)) == (pytest.approx(cells.sum(dtype=int)), "")


@pytest.mark.parametrize("name", ["a.vrt", "a.tif"])
@pytest.mark.parametrize(
    "link",
    [
        '<VRTDataset rasterXSize="1" rasterYSize="1"><GeoTransform>0,1,0,1,0,-1</GeoTransform>'
        '<VRTRasterBand dataType="Float64" band="1"><SimpleSource><SourceFilename>PATH'
        "</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>",
        "<GDALTileIndexDataset><IndexDataset>PATH</IndexDataset></GDALTileIndexDataset>",
        "<MRF_META><CachedSource><Source>PATH</Source></CachedSource></MRF_META>",
    ],
    ids=["vrt", "tile index", "mrf"],
)
@pytest.mark.parametrize("start", ["", "II*\0"], ids=["plain", "disguised"])
def test_a_link_to_another_raster_is_refused(tmp_path, save, name, link, start):
    path = save(name, start + link.replace("PATH", str(write(tmp_path, [[4.0]]))))
    with pytest.raises(InputError, match=name):
        read_demand(path, SQUARE)


def test_a_mask_or_a_position_beside_the_file_is_not_used(tmp_path, save):
    path = write(tmp_path, [[4.0]])
    with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=False), rasterio.open(path, "r+") as file:
        file.write_mask(False)
    save("cells.tfw", "1\n0\n0\n-1\n50\n50\n")
    assert (tmp_path / "cells.tif.msk").exists()
    assert read_demand(path, SQUARE).values.sum() == pytest.approx(4)


def test_a_name_is_never_taken_for_an_address(tmp_path):
    path = write(tmp_path, [[4.0]]).rename(tmp_path / "zip:a!b?c#d é.tif")
    assert read_demand(path, SQUARE).values.sum() == pytest.approx(4)


def test_a_sidecar_changes_no_value(tmp_path, save, said):
    path = write(tmp_path, [[4.0]])
    band = '<PAMRasterBand band="1"><Scale>10</Scale></PAMRasterBand>'
    save("cells.tif.aux.xml", f"<PAMDataset>{band}</PAMDataset>")
    found = read_demand(path, SQUARE)
    assert found.values.sum() == pytest.approx(4)
    assert "was not used" in said(found)


def test_a_file_that_is_cut_off_is_named(tmp_path, save):
    content = write(tmp_path, np.ones((100, 100))).read_bytes()
    with pytest.raises(InputError, match="cut off or damaged"):
        read_demand(save("short.tif", content[:30_000]), SQUARE)


def test_a_packed_raster_is_read(tmp_path, save, pack):
    content = write(tmp_path, [[3.0, 4.0]]).read_bytes()
    for path in (
        save("a.tif.gz", gzip.compress(content)),
        pack("a.zip", {"in/a.tif": content, "notes.pdf": "%PDF-"}),
    ):
        found = read_demand(path, SQUARE)
        assert (found.values.sum(), found.source) == (pytest.approx(7), {"demand": str(path)})
    with pytest.raises(InputError, match=r"several rasters: a\.tif, b\.tif"):
        read_demand(pack("b.zip", {"a.tif": content, "b.tif": content}), SQUARE)


def test_an_ascii_grid_is_read_in_the_crs_of_its_prj(save, pack):
    grid = "ncols 2\nnrows 1\nxllcorner {0}\nyllcorner {0}\ncellsize {0}\nNODATA_value -9999\n"
    grid += "2.5 -9999\n"
    projected = {"a.asc": grid.format(1000), "a.prj": pyproj.CRS(3857).to_wkt("WKT1_ESRI")}
    for path in (save("a.asc", grid.format(0.5)), pack("a.zip", projected)):
        assert read_demand(path, SQUARE).values.sum() == pytest.approx(2.5)


def test_no_data_a_mask_and_an_alpha_band_all_count(tmp_path):
    def hide(file):
        file.colorinterp = [ColorInterp.gray, ColorInterp.alpha]
        file.write_mask(np.array([[True, True, False, True]]))

    cells = np.float32([[[5, 65535, 70, 900]], [[255, 255, 255, 0]]])
    found = read_demand(write(tmp_path, cells, nodata=65535, edit=hide, alpha="YES"), SQUARE)
    assert found.values.sum() == pytest.approx(5)


@pytest.mark.parametrize("fills", [[99999], [1e20], [65534, 65534]])
def test_a_fill_among_floats_gets_a_warning(tmp_path, fills):
    found = read_demand(write(tmp_path, np.float32([[300.5, 20, *fills]])), SQUARE)
    assert "far above all other values" in found.remarks.warnings[0]


def test_without_rasterio_the_error_says_how_to_install_it(tmp_path, monkeypatch):
    path = write(tmp_path, [[1.0]])
    monkeypatch.setitem(sys.modules, "rasterio", None)
    with pytest.raises(InputError, match=r'pip install "\.\[raster\]"'):
        read_demand(path, SQUARE)


@pytest.mark.parametrize("dtype", ["float32", "int32"])
def test_the_largest_integer_is_left_out_with_a_warning(tmp_path, dtype):
    found = read_demand(write(tmp_path, np.array([[300, 20, 2**31 - 1]], dtype)), SQUARE)
    assert found.values.sum() == pytest.approx(320)
    assert "in 1 cell. That value usually marks" in found.remarks.warnings[0]
