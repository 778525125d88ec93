from pathlib import Path

import pytest

from planner.export import geojson
from planner.export.folder import files_in, slug

PLAN = "plan Uruguay --search none --out out"


def contents():
    return {name: Path("out", name).read_bytes() for name in files_in(Path("out"))}


def test_a_rerun_replaces_its_own_files_and_touches_no_others(beamplan):
    beamplan(f"{PLAN} --formats csv,geojson,gxt --beam-deg 0.4")
    Path("out/notes.txt").write_text("mine")
    beamplan(f"{PLAN} --formats csv")
    assert sorted(path.name for path in Path("out").iterdir()) == [
        "beams.csv",
        "notes.txt",
        "plan.json",
    ]


def test_a_full_disk_leaves_the_last_good_files(beamplan, monkeypatch):
    def fill_the_disk(*_):
        raise OSError(28, "No space left on device")

    beamplan(f"{PLAN} --formats csv,geojson")
    before = contents()
    monkeypatch.setattr(geojson, "write_beams", fill_the_disk)
    result = beamplan(f"{PLAN} --formats csv,geojson --beam-deg 0.4", exits=2)
    assert "No space left on device" in result.stderr
    assert contents() == before


def test_a_file_held_open_undoes_the_moves_before_it(beamplan, monkeypatch):
    def rename(source, destination):
        if source == Path("out/plan.json"):
            raise PermissionError(13, "The file is in use")
        return source.replace(destination)

    beamplan(f"{PLAN} --formats csv,geojson")
    before = contents()
    monkeypatch.setattr(Path, "rename", rename)
    beamplan(f"{PLAN} --formats csv,geojson --beam-deg 0.4", exits=2)
    assert contents() == before


def test_an_input_is_never_overwritten(beamplan):
    beamplan(f"{PLAN} --formats csv")
    before = contents()
    result = beamplan(f"{PLAN} --formats csv --beams out/beams.csv", exits=2)
    assert "is an input of this run" in result.stderr
    assert contents() == before


@pytest.mark.parametrize(
    ("name", "folder"), [("Åland Islands", "aland-islands"), ("../<b>", "b"), ("..", "plan")]
)
def test_a_folder_name_is_safe(name, folder):
    assert slug(name) == folder
