import os
import shlex

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from planner import cli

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
