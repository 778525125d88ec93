import gc
import os
import shlex
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from planner import cli
from tests.short_searches import FULL, SHORT, set_searches

BROWSERS = ("chromium", "chromium-browser", "google-chrome")

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the tests run side by side

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=25,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")
set_searches(SHORT)


def pytest_collection_finish():
    """Searching all the loaded modules for garbage, again and again, would slow the tests."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture
def full_searches():
    set_searches(FULL)
    yield
    set_searches(SHORT)


@pytest.fixture
def beamplan(tmp_path, monkeypatch):
    """Runs a command as it is typed, in an empty folder, and checks its exit code."""
    monkeypatch.chdir(tmp_path)

    def run(words, *more, exits=0):
        arguments = [*shlex.split(words), *map(str, more)]
        result = CliRunner().invoke(cli.beamplan, arguments, catch_exceptions=False)
        assert result.exit_code == exits, result.output
        return result

    return run


def _do_without(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(scope="module")  # not the session: playwright's event loop would outlive its tests
def browser():
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        _do_without("playwright is not installed: pip install -e '.[dev]'")
    with sync_playwright() as playwright:
        found = next(filter(None, map(shutil.which, BROWSERS)), None)
        if not found and not Path(playwright.chromium.executable_path).exists():
            _do_without(
                f"No browser: put one of {', '.join(BROWSERS)} on PATH, "
                "or run `playwright install chromium`."
            )
        yield playwright.chromium.launch(executable_path=found)
