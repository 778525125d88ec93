"""What the second release, commit c75337a, wrote. It made the files in v2/: never edit them."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

from tests.app.driver import serving

V2 = Path(__file__).parent / "v2"


@pytest.fixture
def stored(tmp_path):
    """A copy of the stored folders, with the browser's archive unpacked."""
    shutil.copytree(V2, tmp_path / "old")
    shutil.unpack_archive(V2 / "browser.zip", tmp_path / "old" / "browser")
    return tmp_path / "old"


def assert_same_tables(folder):
    for path in folder.glob("*.csv"):
        old = pd.read_csv(path)
        new = pd.read_csv(Path("new", path.name))[old.columns]
        pd.testing.assert_frame_equal(new, old, atol=2e-3)


def list_keys(content, above=""):
    nested = [list_keys(it, f"{above}{key}.") for key, it in content.items() if type(it) is dict]
    return {above + key for key in content}.union(*nested)


@pytest.mark.parametrize(
    "file", ["link/plan.json", "free/plan.json", "browser/plan.json", "browser/scenario.toml"]
)
def test_a_stored_file_gives_the_same_plan_and_keeps_its_keys(beamplan, stored, file):
    beamplan("plan --formats csv --out new", stored / file)
    folder = (stored / file).parent
    assert_same_tables(folder)
    old, new = (json.loads(Path(at, "plan.json").read_bytes()) for at in (folder, "new"))
    assert new["antenna"] == pytest.approx(new["antenna"] | old["antenna"])
    for each in (old, new):
        each.pop("input_checksums")  # by paths from each folder
    assert list_keys(old) <= list_keys(new)


@pytest.mark.parametrize("name", ["link", "free"])
def test_a_stored_beam_list_gives_the_same_figures(beamplan, stored, name):
    folder = stored / name
    beamplan("plan --formats csv --out new", folder / "plan.json", "--beams", folder / "beams.csv")
    assert_same_tables(folder)


def test_a_stored_folder_is_known_as_unedited(beamplan, stored):
    beamplan("plan --formats csv --power-w 30 --out", stored / "link", stored / "link/plan.json")
    assert not list(stored.rglob("*.kept-*"))


def test_the_browser_opens_its_archive_whole(stored):
    old = json.loads((stored / "browser/plan.json").read_bytes())
    with serving() as server:
        archive = server.upload("browser.zip", (V2 / "browser.zip").read_bytes())
        work = server.ask("open", uploads=[archive])["result"]["scenario"]["work"]
        figures = server.ask("plan", work=work)["result"]["figures"]
    assert set(work["files"]) == {"area", "beams", "sites", "demand", "feed_pattern"}
    assert figures["n_beams"]["value"] == old["n_beams"]
    assert figures["capacity_gbps"]["value"] == pytest.approx(
        old["link"]["capacity_gbps"], rel=1e-4
    )
