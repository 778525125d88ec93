"""The command line: a module for each command. They load the library only when they run."""

import os
import sys

import click

from planner.cli.antenna import antenna
from planner.cli.areas import areas
from planner.cli.plan import plan
from planner.cli.shaped import shaped
from planner.cli.size import size


@click.group(
    commands=[plan, size, antenna, shaped, areas],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog="Start with: beamplan plan Brazil --sat-lon 60W --beam-deg 0.8",
)
@click.version_option(package_name="beamplan", message="beamplan %(version)s")
def beamplan() -> None:
    """Plan the spot beams of a geostationary satellite over a service area."""


def main() -> None:
    # Our matrix products are small: threads gain little, and stall them on a busy machine.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")  # a console that lacks θ or λ must not stop a run
    beamplan(prog_name="beamplan")
