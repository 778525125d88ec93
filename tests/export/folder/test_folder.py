import errno
import hashlib
import itertools
import json
import os
import shutil
import sqlite3
import sys
import tomllib
from contextlib import closing
from pathlib import Path

import pytest
from matplotlib import image

from planner.common.remarks import Remarks
from planner.export import geojson
from planner.export.folder import PLAN_FILE, SHAPED_FILE, files_in, slug, staged
from planner.export.folder.record import write_record

PLAN = "plan Uruguay --search none --no-po-check --out out"

RELEASED = Path(__file__).parents[2] / "released" / "v1"
needs_links = pytest.mark.skipif(sys.platform == "win32", reason="links need special rights")


def list_names(folder):
    return sorted(path.name for path in Path(folder).iterdir())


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
    assert "No space left on device. Free some space" in result.stderr
    assert contents() == before


def test_a_file_held_open_undoes_the_moves_before_it(beamplan, monkeypatch):
    def rename(source, destination):
        if source == Path("out/plan.json"):
            raise PermissionError(13, "The file is in use")
        return source.replace(destination)

    beamplan(f"{PLAN} --formats csv,geojson")
    before = contents()
    monkeypatch.setattr(Path, "rename", rename)
    result = beamplan(f"{PLAN} --formats csv,geojson --beam-deg 0.4", exits=2)
    assert "plan.json: The file is in use. If another program has it open" in result.stderr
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


def test_a_strangers_files_are_kept_each_time(beamplan):
    Path("out").mkdir()
    Path("out/plan.json").write_text('{"files": ["notes.txt"]}')
    Path("out/notes.txt").write_text("notes")
    Path("out/beams.csv").write_text("first")
    assert "beams.csv as beams.kept-1.csv" in beamplan(f"{PLAN} --formats csv --quiet").stderr
    Path("out/beams.csv").write_text("second")
    assert "have been changed since" in beamplan(f"{PLAN} --formats csv").stderr
    assert "kept" not in beamplan(f"{PLAN} --formats csv --beam-deg 0.4").stderr
    assert {
        "plan.kept-1.json": b'{"files": ["notes.txt"]}',
        "notes.txt": b"notes",
        "beams.kept-1.csv": b"first",
        "beams.kept-2.csv": b"second",
    }.items() <= contents().items()


@pytest.mark.parametrize("name", ["beams.csv", "plan.json", "gxt/beam_001.gxt"])
def test_an_edited_file_is_kept_whatever_its_date_and_size(beamplan, name):
    beamplan(f"{PLAN} --formats csv,gxt")
    path = Path("out", name)
    edited = path.read_bytes().replace(b"2", b"3", 1)
    path.write_bytes(edited)
    os.utime(path, (1e9, 1e9))
    beamplan(f"{PLAN} --formats csv")
    kept = name.replace(".", ".kept-1.")
    assert contents()[kept] == edited and set(contents()) == {"beams.csv", "plan.json", kept}


def test_a_copied_folder_keeps_nothing_of_the_last_plan(beamplan):
    beamplan("plan Belize --no-po-check --formats csv,kmz")
    shutil.copytree("belize", "out", copy_function=shutil.copyfile)
    os.utime("out/plan.json", (1e9, 1e9))
    beamplan(f"{PLAN} --formats csv")
    assert set(contents()) == {"beams.csv", "plan.json"}
    stated = json.loads(contents()["plan.json"])["checksums"]["beams.csv"]
    assert stated == hashlib.sha256(contents()["beams.csv"]).hexdigest()


def test_a_folder_of_the_release_is_run_into_itself_and_loses_nothing(beamplan):
    shutil.copytree(RELEASED / "plan", "out")
    Path("out/beams.csv").write_text("edited")
    before = contents()
    result = beamplan("plan out/plan.json --no-po-check --formats geojson --out out")
    assert "has no checksums" in result.stderr
    assert set(before.values()) < set(contents().values()) and "beams.csv" not in contents()


def test_a_plan_json_is_run_into_its_own_folder(beamplan):
    beamplan(f"{PLAN} --formats csv --sat-lon 56W")
    before = contents()
    beamplan("plan out/plan.json --formats csv --out out")
    assert contents() == before


def test_a_users_scenario_is_not_replaced_by_a_sizings(tmp_path):
    (tmp_path / "scenario.toml").write_text("mine")
    with (
        pytest.raises(ValueError, match="is an input of this run"),
        staged(tmp_path, [tmp_path / "scenario.toml"]) as stage,
    ):
        (stage / "scenario.toml").write_text("new")
    assert list_names(tmp_path) == ["scenario.toml"]


@needs_links
def test_nothing_is_written_or_removed_through_a_link(beamplan):
    beamplan(f"{PLAN} --formats csv,gxt")
    Path("out/gxt").rename("filed")
    Path("out/beams.csv").rename("filed/beams.csv")
    Path("out/gxt").symlink_to("../filed")
    Path("out/beams.csv").symlink_to("../filed/beams.csv")
    Path("out/beams.geojson").symlink_to("missing")
    before = {path: path.read_bytes() for path in Path("filed").iterdir()}
    beamplan(f"{PLAN} --formats csv,geojson,gxt --beam-deg 0.4")
    assert {path: path.read_bytes() for path in Path("filed").iterdir()} == before
    links = {path.name for path in Path("out").iterdir() if path.is_symlink()}
    assert links == {"gxt.kept-1", "beams.kept-1.csv", "beams.kept-1.geojson"}


def test_a_plan_json_cannot_claim_a_file_outside_its_folder(beamplan):
    beamplan(f"{PLAN} --formats csv")
    Path("mine.txt").write_text("mine")
    plan = json.loads(contents()["plan.json"])
    plan["files"] += ["../mine.txt", str(Path("mine.txt").absolute()), ""]
    plan["checksums"] |= dict.fromkeys(plan["files"][2:], hashlib.sha256(b"mine").hexdigest())
    Path("out/plan.json").write_text(json.dumps(plan))
    beamplan(f"{PLAN} --formats csv")
    assert Path("mine.txt").read_text() == "mine"


def test_a_lone_picture_is_replaced_only_if_it_is_ours(tmp_path):
    def draw(shade):
        with staged(tmp_path, remarks=Remarks()) as stage:
            image.imsave(stage / "pattern.png", [[[shade] * 3]])
        return list_names(tmp_path)

    assert draw(0.0) == draw(1.0) == ["pattern.png"]
    assert image.imread(tmp_path / "pattern.png").min() == 1
    image.imsave(tmp_path / "pattern.png", [[[0.5] * 3]])
    assert draw(0.0) == ["pattern.kept-1.png", "pattern.png"]


def test_what_a_killed_run_of_the_release_had_moved_away_is_brought_back(beamplan):
    Path("out/.beamplan-a1b2c3d4/old").mkdir(parents=True)
    Path("out/.beamplan-a1b2c3d4/old/beams.csv").write_text("mine")
    beamplan(f"{PLAN} --formats csv")
    assert list_names("out") == ["beams.csv", "beams.kept-1.csv", "plan.json"]
    assert contents()["beams.kept-1.csv"] == b"mine"


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")
def test_names_that_are_not_utf8_are_written_and_run_again(beamplan):
    area, out = os.fsdecode(b"c\xf4te.wkt"), os.fsdecode(b"r\xe9sultat")
    Path(area).write_text("POLYGON ((0 0, 1 0, 1 1, 0 0))")
    beamplan("plan --search none --no-po-check --formats csv,gpkg,kmz,gxt,html --out", out, area)
    again = beamplan("plan --formats csv --json --out again", Path(out, "plan.json"))
    assert json.loads(again.stdout)["area_name"] == "c\ufffdte"


def test_a_geopackage_that_a_gis_left_open_is_kept_with_its_latest_edits(beamplan):
    beamplan(f"{PLAN} --formats gpkg --out open")
    with closing(sqlite3.connect("open/plan.gpkg", isolation_level=None)) as gis:
        gis.executescript("PRAGMA journal_mode = WAL; CREATE TABLE mine (note)")
        shutil.copytree("open", "out")
    beamplan(f"{PLAN} --formats gpkg --beam-deg 0.4")
    for name, n_mine in (("plan.kept-1.gpkg", 1), ("plan.gpkg", 0)):
        with closing(sqlite3.connect(f"out/{name}")) as database:
            found = database.execute("SELECT * FROM sqlite_master WHERE name = 'mine'")
            assert len(found.fetchall()) == n_mine


def write_run(folder, files, record=PLAN_FILE, inputs=()):
    remarks = Remarks()
    with staged(folder, inputs, remarks) as stage:
        for name, text in files.items():
            (stage / name).write_text(text)
        write_record(stage, {"format_version": 1, "scenario": {}}, record)
    return remarks.warnings


@pytest.mark.parametrize("inodes", [itertools.repeat(0), itertools.count(1)], ids=["0", "new"])
def test_a_drive_with_useless_inodes_is_rerun_and_spares_its_inputs(tmp_path, monkeypatch, inodes):
    def with_inode(stat):
        def mocked(*arguments, **options):
            mode, _, *rest = stat(*arguments, **options)
            return os.stat_result([mode, next(inodes), *rest])

        return mocked

    (area := tmp_path / "area.csv").write_text("mine")
    with monkeypatch.context() as patch:
        for name in ("stat", "fstat", "lstat"):
            patch.setattr(os, name, with_inode(getattr(os, name)))
        for text in ("first", "second"):
            assert not write_run(tmp_path, {"beams.csv": text}, inputs=[area])
        with pytest.raises(ValueError, match="is an input of this run"):
            write_run(tmp_path, {"area.csv": "new"}, inputs=[area])
    assert list_names(tmp_path) == ["area.csv", "beams.csv", "plan.json"]
    assert (area.read_text(), (tmp_path / "beams.csv").read_text()) == ("mine", "second")


@pytest.mark.skipif(sys.platform == "win32", reason="it mocks flock")
def test_a_drive_without_locks_is_written(tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr("fcntl.flock", refuse)
    write_run(tmp_path, {"beams.csv": "first"})
    assert list_names(tmp_path) == ["beams.csv", "plan.json"]


@pytest.mark.parametrize("edit", ["", "beam_deg = 2\n"])
def test_a_sizings_scenario_is_known_as_ours_after_a_plan_unless_it_is_edited(tmp_path, edit):
    write_run(tmp_path, {"scenario.toml": "reuse = 3\n"})
    write_run(tmp_path, {"beams.csv": "of a plan"})
    with (tmp_path / "scenario.toml").open("a") as file:
        file.write(edit)
    warnings = write_run(tmp_path, {"scenario.toml": "reuse = 4\n"})
    assert bool(warnings) == (tmp_path / "scenario.kept-1.toml").exists() == bool(edit)
    assert tomllib.loads((tmp_path / "scenario.toml").read_text()) == {"reuse": 4}


def test_a_shaped_beam_replaces_its_own_files_and_keeps_those_of_a_plan(tmp_path):
    write_run(tmp_path, {"beams.csv": "plan", "report.html": "plan"})
    assert write_run(tmp_path, {"report.html": "first", "sites.csv": "first"}, SHAPED_FILE)
    assert not write_run(tmp_path, {"report.html": "second"}, SHAPED_FILE)
    kept = ["beams.csv", "plan.json", "report.html", "report.kept-1.html", "shaped.json"]
    assert list_names(tmp_path) == kept
