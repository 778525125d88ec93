import zipfile

import pytest

from tests.app.driver import LAPTOP, User, flattened, serving


@pytest.fixture(scope="session")
def home(tmp_path_factory):
    """The folder in which the server is started. The browser must reach none of its files."""
    folder = tmp_path_factory.mktemp("home")
    for name in ("private.wkt", "Uganda"):
        (folder / name).write_text("POLYGON ((10 0, 12 0, 12 2, 10 2, 10 0))")
    return folder


@pytest.fixture(scope="session")
def server(home):
    """Its Download starts without the maps and the report, which take seconds to draw."""
    with serving("--formats", "csv,geojson", folder=home, module="tests.app.quick_command") as one:
        yield one


@pytest.fixture(scope="module")
def window(browser):
    """A window for each kind of device, since it costs five times as much as a tab.

    A tab keeps its own work, so the tests stay apart.
    """
    windows = {}

    def find_window(device):
        if (key := repr(device)) not in windows:
            windows[key] = browser.new_context(**device)
            windows[key].set_default_timeout(60_000)
            windows[key].new_page()  # the window closes with its last tab
        return windows[key]

    return find_window


@pytest.fixture
def visit(window, server):
    """Open the page. The test fails if it logs an error, or asks any other server for anything."""
    pages, complaints, requests = [], [], []

    def open_page(device=LAPTOP):
        pages.append(page := window(device).new_page())
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(error.message))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(server.address)
        return User(page)

    yield open_page
    for page in pages:
        page.close()
    assert complaints == []
    assert [url for url in requests if not url.startswith((server.address, "data:"))] == []


@pytest.fixture
def replan(beamplan, tmp_path):
    """Unpack a download, and run the command on its scenario. Returns both folders."""

    def run(archive):
        with zipfile.ZipFile(archive) as packed:
            packed.extractall(tmp_path / "unpacked")
        beamplan("plan unpacked/scenario.toml --out again --formats csv")
        return tmp_path / "unpacked", tmp_path / "again"

    return run


@pytest.fixture
def download_and_replan(replan):
    """Download the plan on show. Returns the plan.json that the command makes of it, flattened."""

    def run(user):
        page = user.page
        page.click("#download")
        page.uncheck("#formats [value=geojson]")
        with page.expect_download() as download:
            page.click("#download-all")
        page.click("#downloads [data-close]")
        unpacked, again = replan(download.value.path())
        assert not (unpacked / "beams.geojson").exists()
        for table in unpacked.glob("*.csv"):
            assert table.read_bytes() == (again / table.name).read_bytes(), table.name
        return flattened(again / "plan.json")

    return run
