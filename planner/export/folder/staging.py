"""Writing to a folder: lock it, write to a scratch folder, then move the files into place."""

import secrets
import warnings
from collections.abc import Collection, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from planner.common.errors import InputError, PlanWarning
from planner.common.remarks import Remarks
from planner.export.folder.failures import explaining_failure
from planner.export.folder.lock import locked
from planner.export.folder.record import find_record_name, stamp_pictures
from planner.export.folder.scratch import Scratch
from planner.export.folder.signals import deferring_signals


def check_writable(folder: Path) -> None:
    """Fail now, and not after the work, if nothing can be written there."""
    with explaining_failure(folder):
        existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        if not existing.is_dir():
            raise InputError(f"{existing} is a file, not a folder; give another `folder`.")
        probe = existing / f".beamplan-probe-{secrets.token_hex(4)}"
        with deferring_signals():
            probe.mkdir()
            probe.rmdir()


@contextmanager
def staged(
    folder: Path, inputs: Collection[Path] = (), remarks: Remarks | None = None
) -> Iterator[Path]:
    """Yield an empty folder. If all goes well, what is written there moves into `folder`.

    None of the `inputs` is moved or replaced. Warnings go to `remarks`, or else are issued.
    """
    check_writable(folder)
    scratch, said = Scratch(folder), Remarks()
    with _noting_on_failure(said), explaining_failure(folder), ExitStack() as cleanup:
        with deferring_signals():
            cleanup.enter_context(_created(folder))
            cleanup.enter_context(locked(folder))
            cleanup.callback(scratch.sweep)
            scratch.recover(inputs, said)
            scratch.create()
        yield scratch.new
        if not find_record_name(scratch.new):
            stamp_pictures(scratch.new)
        with deferring_signals(), cleanup:  # a signal may end the process, so clean up before it
            scratch.install(inputs, said)
    for message in said.warnings:
        if remarks is None:
            warnings.warn(message, PlanWarning, stacklevel=3)
        else:
            remarks.warn(message)


def recover(folder: Path, remarks: Remarks) -> None:
    """Finish the move of a run that was killed in this folder, so that its files can be read."""
    scratch = Scratch(folder)
    with explaining_failure(folder):
        if scratch.ready.exists():
            with deferring_signals(), locked(folder):
                scratch.recover((), remarks)


@contextmanager
def _created(folder: Path) -> Iterator[None]:
    """Make the folder. What was made is removed again if the run leaves it empty."""
    missing = [path for path in (folder, *folder.parents) if not path.exists()]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        yield
    finally:
        for path in missing:
            with suppress(OSError):
                path.rmdir()


@contextmanager
def _noting_on_failure(remarks: Remarks) -> Iterator[None]:
    """The user must learn of renamed files even if the run then fails or is stopped."""
    try:
        yield
    except BaseException as error:
        for message in remarks.warnings:
            error.add_note(message)
        raise
