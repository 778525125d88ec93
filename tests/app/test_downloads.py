"""The command gives the page's figures from a download, whatever went into the plan."""

import numpy as np
import pytest

from tests.app.driver import flattened

FILES = {
    "area": ("coast.wkt", "POLYGON ((34 -4, 41 -4, 41 3, 34 3, 34 -4))"),
    "sites": ("places.csv", "name,lon,lat,people\nNairobi,36.8,-1.3,4\nMombasa,39.7,-3.9,1\n"),
    "demand": ("places.csv", "lon,lat,mbps\n36.8,-1.3,900\n35,2,300\n40,0,50\n"),
}
OWN_BEAMS = """name,lon,lat,beam_deg,sub_band,polarisation,power_w
=North,37.5,2,0.9,1,RHCP,20
Süd,37.5,-2,0.9,1,LHCP,40
West,35,0,1.1,2,RHCP,30
"""


def horn_file():
    field = np.cos(np.radians(np.arange(-180, 181)) / 2) ** 90
    rows = "".join(f"{value:.6e} 0 0 0\n" for value in field)
    return "".join(f"horn\n-180 1 361 {phi} 3 1 2\n{rows}" for phi in (0, 45, 90, 135))


def edited(server, values, files):
    work = {"values": values, "files": {key: server.upload(*it) for key, it in files.items()}}
    for edit in (
        {"kind": "move", "beam_id": 2, "lon_lat_deg": [39.5, -1]},
        {"kind": "add", "lon_lat_deg": [35, -3]},
        {"kind": "delete", "beam_id": 3},
    ):
        work = server.ask("plan", work=work, edit=edit)["result"]["work"]
    return work


def download(server, work, archive):
    prepared = server.ask("prepare", work=work, outputs={"formats": "csv"})["result"]
    response = server.send(f"download/{prepared['bundle']}/{prepared['files'][0][0]}")
    assert response.headers["Content-Disposition"].startswith("attachment")
    archive.write_bytes(response.read())
    return archive


@pytest.mark.parametrize(
    ("values", "files"),
    [
        (
            {"beam_deg": "0.8", "power_w": "30", "weight": "people", "pattern": "po"},
            FILES | {"feed_pattern": ("horn.cut", horn_file())},
        ),
        ({"area": "Kenya", "apertures": "3"}, {"beams": ("beams.csv", OWN_BEAMS.encode())}),
        ({"area": "Kenya", "beam_deg": "0.8", "coverage": "0.9", "buffer_km": "20"}, {}),
    ],
    ids=["uploads", "own beams", "partial coverage"],
)
def test_an_edited_plan_is_made_again(server, replan, tmp_path, values, files):
    work = edited(server, values, files)
    shown = server.ask("plan", work=work)["result"]["figures"]
    archive = download(server, work, tmp_path / "plan.zip")
    unpacked, again = replan(archive)
    for name in ("beams.csv", *(["sites.csv"] if "sites" in files else [])):
        assert (unpacked / name).read_bytes() == (again / name).read_bytes()
    summary = flattened(again / "plan.json")
    keys = shown.keys() & summary.keys() - {"beam_deg"}
    assert keys >= {"n_beams", "coverage_fraction", "eoc_dbi", "diameter_m"}
    # Physical optics keeps the fields of unmoved beams, which differ by a millionth of a decibel.
    figures = {key: shown[key]["value"] for key in keys}
    assert {key: summary[key] for key in keys} == pytest.approx(figures, abs=1e-4)
    assert "beamplan-" not in (unpacked / "plan.json").read_text(encoding="utf-8")

    opened = server.ask("open", uploads=[server.upload("plan.zip", archive.read_bytes())])
    work = opened["result"]["scenario"]["work"]
    reopened = server.ask("plan", work=work)["result"]["figures"]
    assert {key: reopened[key]["value"] for key in keys} == pytest.approx(figures, abs=1e-4)
