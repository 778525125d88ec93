import zipfile

import numpy as np
import pytest
import shapely

from planner.common.errors import InputError
from planner.earth.area import area_km2
from planner.earth.satellite import Satellite
from planner.read.area import read_area
from planner.read.beams import read_beams
from planner.read.formats.gxt import parse_gxt


def gxt(contours, boresights=(), slot_deg=134):
    lines = ["[FormatInfo]", "format_ver=2", "[GeoMain]", f"long_nom={slot_deg:.2f} ", "n_diag=1"]
    lines += ["[COHeader]", "beam_id=K1", f"n_bore={len(boresights)}", f"n_cont={len(contours)}"]
    for number, (gain_db, (lon, lat)) in enumerate(boresights, 1):
        lines += [f"[B{number}]", f"gain={gain_db}", f"p={lon};{lat}"]
    for number, (gain_db, points) in enumerate(contours, 1):
        lines += [f"[C{number}]", f"gain={gain_db}", f"n_point={len(points)}"]
        lines += [f"P{index}={lon};{lat}" for index, (lon, lat) in enumerate(points, 1)]
    return "\r\n".join(lines) + "\r\n"


def square(half_deg, lon_deg=130):
    ring = shapely.get_coordinates(shapely.Point(lon_deg, 0).buffer(half_deg, cap_style="square"))
    return [((lon + 180) % 360 - 180, lat) for lon, lat in ring]


def parallel(lat_deg, slot_deg):
    """From horizon to horizon."""
    reach_deg = np.degrees(np.arccos(np.cos(np.radians(81.3)) / np.cos(np.radians(lat_deg))))
    lons_deg = np.linspace(slot_deg - reach_deg, slot_deg + reach_deg, 30)
    return [((lon + 180) % 360 - 180, lat_deg) for lon in lons_deg]


def test_the_parser_gives_slot_boresights_and_contours():
    found = parse_gxt(gxt([(-2, square(1)), (-4, parallel(9, 0))], [(0, (130, 1))], 300))
    assert found.sat_lon_deg == -60
    assert found.diagrams[0].header["beam_id"] == "K1"
    assert [(each.gain_db, *each.lon_lat_deg) for each in found.boresights] == [(0, 130, 1)]
    assert [(each.gain_db, each.is_closed) for each in found.contours] == [(-2, True), (-4, False)]


@pytest.mark.parametrize(("peak", "gains"), [(0, (-2, -6, -4)), (56, (55, 51, 53)), (0, (2, 6, 4))])
def test_the_outermost_contour_is_the_default(peak, gains, save):
    contours = list(zip(gains, (square(1), square(3), square(2)), strict=True))
    path = save("a.GXT", gxt(contours, [(peak, (130, 0))]))
    area = read_area(path)
    assert (area.geometry.area, area.sat_lon_deg, area.warnings) == (36, 134, ())
    assert read_area(path, select=f"gain={gains[2]}.00").geometry.area == 16


def test_contours_of_one_gain_make_holes_and_islands_across_180(save):
    rings = [square(5, 180), square(3, 180), square(1, 180), square(1, 150)]
    area = read_area(save("a.gxt", gxt([(-4, ring) for ring in rings], slot_deg=-175)))
    assert area.geometry.area == 100 - 36 + 4 + 4
    assert (area.bounds_deg, area.warnings) == ((149, -5, -175, 5), ())


@pytest.mark.parametrize("slot_deg", [0, 170])
@pytest.mark.parametrize(
    ("lats_deg", "boresight_deg", "between_deg"),
    [([30], 50, (30, 90)), ([30], 0, (-90, 30)), ([-20, 30], 0, (-20, 30))],
)
def test_an_open_contour_is_closed_along_the_horizon_round_the_boresight(
    lats_deg, boresight_deg, between_deg, slot_deg, save
):
    contours = [(-4, parallel(lat_deg, slot_deg)) for lat_deg in lats_deg]
    area = read_area(save("a.gxt", gxt(contours, [(0, (slot_deg, boresight_deg))], slot_deg)))
    band = shapely.box(-180, between_deg[0], 180, between_deg[1])
    expected = Satellite(slot_deg).ground_above(0) & band
    assert area_km2(area.geometry ^ expected) < 1e-4 * area.area_km2
    assert area.warnings == ()


def test_several_diagrams_add_up_with_a_warning(save):
    second = gxt([(-4, square(1, 140))]).replace("K1", "K2").partition("n_diag=1")[2]
    path = save("a.gxt", gxt([(-4, square(1))]).replace("n_diag=1", "n_diag=2") + second)
    assert read_area(path).geometry.area == pytest.approx(8)
    assert "all were read: K1, K2" in read_area(path).warnings[0]
    assert read_area(path, select="beam_id=k2").bounds_deg == pytest.approx((139, -1, 141, 1))


def test_a_choice_that_the_file_leaves_open_is_reported(save):
    area = read_area(save("a.gxt", gxt([(0, parallel(30, 134))])))
    assert area.bounds_deg[1] == pytest.approx(30, abs=0.1)
    assert "smaller side" in area.warnings[0]
    area = read_area(save("a.gxt", gxt([(0, square(1)[:-1])])))
    assert area.geometry.area == 4
    assert "straight line" in area.warnings[0]


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda text: text[: text.rindex("P4")], "n_point=5 but holds 3"),
        (lambda text: text[: text.index("[C2]")], "n_cont=2 but holds 1"),
        (lambda text: text.replace("P2=131.0", "P2=13l.0"), "line 14: '13l"),
        (lambda text: text.replace("134.00", "east"), "long_nom"),
    ],
)
def test_a_damaged_file_is_refused(spoil, message, save):
    with pytest.raises(InputError, match=message):
        read_area(save("a.gxt", spoil(gxt([(-2, square(1)), (-4, square(2))]))))


def service_area(*regions, n_diag=1):
    lines = ["[FormatInfo]", "format_ver=1", "[GeoMain]", "long_nom=134", f"n_diag={n_diag}"]
    lines += ["[SAHeader]", "beam_id=K1", "srv_area=MAIN", f"n_rgn={len(regions)}"]
    for number, (discrete, points) in enumerate(regions, 1):
        lines += [f"[SR{number}]", f"discrete={discrete}", f"n_point={len(points)}"]
        lines += [f"P{index}={lon};{lat}" for index, (lon, lat) in enumerate(points, 1)]
    return "\r\n".join(lines) + "\r\n"


def test_a_service_area_is_its_regions(save):
    text = service_area(("N", square(3)), ("N", square(1)), ("N", square(2, 179)[:-1]))
    area = read_area(save("a.gxt", text))
    assert (area.geometry.area, area.sat_lon_deg, area.warnings) == (36 - 4 + 16, 134, ())
    with pytest.raises(InputError, match="n_rgn=3 but holds 2"):
        read_area(save("cut.gxt", text[: text.index("[SR3]")]))


def test_a_service_area_goes_before_the_contours_beside_it(save):
    gains = gxt([(-4, square(5))])
    path = save("a.gxt", service_area(("N", square(3)), n_diag=2) + gains[gains.index("[COH") :])
    assert read_area(path).geometry.area == 36
    assert read_area(path, select="gain=-4").geometry.area == 100


def test_discrete_points_are_places_and_no_outline(save):
    path = save("a.gxt", service_area(("Y", [(130, 0), (135, 0), (135, 5)])))
    with pytest.raises(InputError, match="only 3 points"):
        read_area(path)
    assert read_area(path, buffer_km=10).area_km2 == pytest.approx(3 * np.pi * 100, rel=0.002)


def test_the_service_area_of_the_first_release_is_a_contour_with_no_boresight(save):
    assert read_area(save("a.gxt", gxt([(0, square(3)), (0, square(1))]))).geometry.area == 32


@pytest.mark.parametrize(("directions", "n_beams"), [("ERER", 2), ("RR", 2), ("EEE", 3)])
def test_a_beam_that_sends_and_receives_is_one_beam(directions, n_beams, tmp_path):
    with zipfile.ZipFile(tmp_path / "gxt.zip", "w") as archive:
        for number, direction in enumerate(directions):
            centre = (130 + 5 * number, -25)
            ring = shapely.Point(centre).buffer(2).exterior.coords
            text = gxt([(-4, ring)], [(0, centre)])
            archive.writestr(f"{number}.gxt", text.replace("K1", f"K{number}\nemi_rcp={direction}"))
    beams = read_beams(tmp_path / "gxt.zip")
    assert len(beams.names) == n_beams
    assert ("left out 2 with emi_rcp=R" in str(beams.remarks.warnings)) == (directions == "ERER")
    assert "receives" not in str(beams.remarks)
