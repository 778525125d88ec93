"""The command line: a module for each command. They load the library only when they run."""

import gc
import os
import platform
import signal
import sys
import traceback
from pathlib import Path

import click

from planner.cli.antenna import antenna
from planner.cli.areas import areas
from planner.cli.plan import plan
from planner.cli.serve import serve
from planner.cli.shaped import shaped
from planner.cli.size import size
from planner.cli.streams import find_output_failure, prepare_streams
from planner.cli.terminal import EXIT_BAD_INPUT, EXIT_BY_SIGNAL, EXIT_UNFORESEEN, Terminal
from planner.common.version import VERSION

# Python looks for cyclic garbage after every 700 new objects, which is a tenth of a plan's time.
_OBJECTS_PER_COLLECTION = 1_000_000


@click.group(
    commands=[serve, plan, size, antenna, shaped, areas],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog="Start with: beamplan serve, or beamplan plan Brazil --sat-lon 60W --beam-deg 0.8",
)
@click.version_option(VERSION, message="beamplan %(version)s")
def beamplan() -> None:
    """Plan the spot beams of a geostationary satellite over a service area."""


def main() -> None:
    # Our matrix products are small: threads gain little, and stall them on a busy machine.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if "serve" not in sys.argv[1:2]:  # a server runs for long, and must free its old plans
        gc.set_threshold(_OBJECTS_PER_COLLECTION)
    prepare_streams()
    signal.signal(signal.SIGTERM, _stop)
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # nohup
        signal.signal(signal.SIGHUP, _stop)
    status = _run_command()
    if failure := find_output_failure():
        Terminal().complain(f"Error: Cannot write to standard output: {failure.strerror}.")
        status = max(status, EXIT_BAD_INPUT)
    gc.freeze()  # or Python would search all that is loaded for garbage, several times, as it exits
    sys.exit(status)


def _stop(number: int, _: object) -> None:
    """Unwind as for Ctrl-C, so that the scratch folder is removed."""
    sys.exit(EXIT_BY_SIGNAL + number)


def _run_command() -> int:
    """The exit status. Click and Python would give 1 for any failure, but 1 is a missed target."""
    try:
        return beamplan(prog_name="beamplan", standalone_mode=False) or 0
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except (Exception, KeyboardInterrupt) as error:
        cause = (error.__cause__ or error) if isinstance(error, click.Abort) else error
        if isinstance(cause, KeyboardInterrupt):
            Terminal().complain("Stopped.")
            return EXIT_BY_SIGNAL + signal.SIGINT
        if sys.flags.dev_mode:
            traceback.print_exception(cause)
        Terminal().complain(_describe_unforeseen(cause))
        return EXIT_UNFORESEEN


def _describe_unforeseen(error: BaseException) -> str:
    if isinstance(error, MemoryError):
        return "Error: There is not enough memory. Close other programs, or make a smaller plan."
    package = Path(__file__).parents[1]
    frames = traceback.extract_tb(error.__traceback__)
    places = [
        f" in {Path(frame.filename).relative_to(package).as_posix()}, line {frame.lineno}"
        for frame in frames
        if Path(frame.filename).is_relative_to(package)
    ]
    what = traceback.format_exception_only(error)[0].strip().partition("\n")[0][:300]
    return (
        f"Error: beamplan met an unforeseen problem{''.join(places[-1:])}: {what}\n"
        "Please report it. Include the command, its input files if you may share them, the whole "
        "traceback (run it again with PYTHONDEVMODE=1), and this line: "
        f"beamplan {VERSION}, Python {platform.python_version()}, {platform.platform(terse=True)}."
    )
