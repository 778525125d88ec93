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
    with serving(folder=home) as started:
        yield started


@pytest.fixture
def visit(browser, server):
    """Open the page. The test fails if it logs an error, or asks any other server for anything."""
    contexts, complaints, requests = [], [], []

    def open_page(device=LAPTOP):
        contexts.append(context := browser.new_context(**device))
        context.set_default_timeout(60_000)
        context.on("console", lambda message: complaints.append(message.text))
        context.on("weberror", lambda error: complaints.append(error.error.message))
        context.on("request", lambda request: requests.append(request.url))
        page = context.new_page()
        page.goto(server.address)
        return User(page)

    yield open_page
    for context in contexts:
        context.close()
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
        page.uncheck("#formats [value=png]")
        page.uncheck("#formats [value=html]")
        with page.expect_download() as download:
            page.click("#download-all")
        page.click("#downloads [data-close]")
        unpacked, again = replan(download.value.path())
        for table in unpacked.glob("*.csv"):
            assert table.read_bytes() == (again / table.name).read_bytes(), table.name
        return flattened(again / "plan.json")

    return run
