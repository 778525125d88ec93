"""The server's own folder: what gets into it, and that it goes when the server does."""

import asyncio
import signal

import pytest

from planner.app import files
from planner.common.errors import InputError
from planner.read.base import limits
from tests.app.driver import serving


def upload(kept, name, size_bytes, beside=""):
    async def content():
        yield b"x" * size_bytes

    return asyncio.run(kept.receive(name, content(), beside))


@pytest.fixture
def kept(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_MB", 0.001)
    monkeypatch.setattr(files, "MOST_UPLOADED_MB", 0.004)
    (tmp_path / "server").mkdir()
    return files.Files(tmp_path / "server")


def test_an_upload_is_limited_only_by_the_total(kept):
    assert kept.locate(upload(kept, "people.tif", 3000)).stat().st_size == 3000
    with pytest.raises(InputError, match=r"With more\.tif, the uploads would pass the limit"):
        upload(kept, "more.tif", 3000)
    assert not list(kept.folder.rglob("more.tif"))


def test_a_large_file_is_read_where_it_is_and_no_upload_lands_beside_it(kept, tmp_path):
    (large := tmp_path / "people.tif").write_bytes(b"x" * 9000)
    (small := tmp_path / "sites.csv").write_text("lon,lat")
    assert kept.locate(kept.admit_copy(small)).is_relative_to(kept.folder)
    admitted = kept.admit_copy(large)
    assert kept.locate(admitted) == large
    assert kept.locate(upload(kept, "a.txt", 1, admitted["id"])).is_relative_to(kept.folder)


@pytest.mark.skipif(not hasattr(signal, "SIGHUP"), reason="this system has no hang-up")
def test_closing_the_terminal_removes_the_uploads(tmp_path):
    before = signal.signal(signal.SIGHUP, signal.SIG_DFL)  # the tests may run under nohup
    try:
        with serving(TMPDIR=str(tmp_path)) as server:
            server.upload("sites.csv", "lon,lat\n0,0\n")
            assert list(tmp_path.rglob("sites.csv"))
            server.process.send_signal(signal.SIGHUP)
            assert server.process.wait(30) == 0
    finally:
        signal.signal(signal.SIGHUP, before)
    assert not list(tmp_path.iterdir())
