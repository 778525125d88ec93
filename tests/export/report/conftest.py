import os
from contextlib import suppress

import pytest

from planner import write_plan
from planner.layout.free import thinning
from tests.export.report.cases import planned
from tests.export.report.reader import Reader

DESKTOP = {"viewport": {"width": 1280, "height": 900}}


@pytest.fixture(autouse=True)
def short_searches(monkeypatch):
    """The report shows what a search found. How good that is, other tests find out."""
    monkeypatch.setattr(thinning, "_STEPS_PER_BEAM", 10)
    monkeypatch.setattr(thinning, "_SPREAD_TRIES", 1)


@pytest.fixture(scope="session")
def written(tmp_path_factory):
    """The folder of a case's outputs. Its inputs are in the folder above.

    A case that one worker has finished serves the other workers of the run too.
    """
    own = tmp_path_factory.getbasetemp()
    shared = own.parent if "PYTEST_XDIST_WORKER" in os.environ else own

    def write(case):
        if not (finished := shared / f"report of {case}").exists():
            folder = tmp_path_factory.mktemp("private-folder")
            write_plan(planned(case, folder), folder / "out", formats="csv,html")
            with suppress(OSError):  # another worker was quicker
                folder.rename(finished)
        return finished / "out"

    return write


@pytest.fixture(scope="module")
def window(browser):
    """A tab for each kind of device. Opening one costs more than loading a page."""
    tabs = {}

    def tab(device):
        if (key := repr(device)) not in tabs:
            tabs[key] = browser.new_page(offline=True, **DESKTOP | device)
        return tabs[key]

    return tab


@pytest.fixture
def read(window, written):
    """Open a case's report. The test fails if the page logs anything or asks for anything."""
    complaints, requests, urls, pages = [], [], [], []
    listeners = {
        "console": lambda message: complaints.append(message.text),
        "pageerror": lambda error: complaints.append(error.message),
        "request": lambda request: requests.append(request.url),
    }

    def open_report(case, **device):
        page, folder = window(device), written(case)
        pages.append(page)
        for event, listener in listeners.items():
            page.on(event, listener)
        urls.append((folder / "report.html").as_uri())
        page.goto(urls[-1])
        return Reader(page, folder)

    yield open_report
    for page in pages:
        page.goto("about:blank")
        page.mouse.move(0, 0)
        for event, listener in listeners.items():
            page.remove_listener(event, listener)
    assert complaints == []
    assert [url for url in requests if not url.startswith("data:")] == urls
