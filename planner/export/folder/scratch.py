"""The hidden folder in which a run writes its files, and from which they move into place."""

import json
import os
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from planner.common.remarks import Remarks
from planner.common.wording import listed
from planner.export.folder.failures import explain_refused_move
from planner.export.folder.moves import choose_moves, name_kept
from planner.export.folder.names import files_in

SCRATCH_FOLDER = ".beamplan-scratch"


class Scratch:
    """Only the holder of the folder's lock may use it.

    `new` holds the files that are still to move. `ready` exists from the moment that all of them
    are written until all have moved, or the move has been undone. It lists the run's inputs.
    """

    def __init__(self, folder: Path) -> None:
        self.folder, self.root = folder, folder / SCRATCH_FOLDER
        self.new, self.replaced, self.ready = (
            self.root / name for name in ("new", "replaced", "ready")
        )

    def create(self) -> None:
        # Not by `tempfile`: on Windows, files from its folders stay private to their owner.
        self.new.mkdir(parents=True)

    def install(self, inputs: Collection[Path], remarks: Remarks) -> None:
        """Move all of the new files into place, or none."""
        moves = choose_moves(self.folder, self.new, self.replaced, inputs)
        is_resumed = self.ready.exists()
        if not is_resumed:
            self._mark_ready(inputs)
        done = []
        try:
            for source, destination in moves.renames:
                done.append((source, destination))
                self._move(source, destination)
        except BaseException:
            for source, destination in reversed(done):
                if not os.path.lexists(source):
                    self._move(destination, source)
            if not is_resumed:
                self.ready.unlink()
            raise
        remarks.warn(*moves.warnings)
        self.ready.unlink()

    def sweep(self) -> None:
        """Remove the scratch folder, unless it holds the rest of an unfinished move."""
        if not self.ready.exists():
            with suppress(OSError):
                _remove(self.root)

    def recover(self, inputs: Collection[Path], remarks: Remarks) -> None:
        """Finish the move of a run that was killed, and remove what it left."""
        if self.ready.exists():
            spared = [self.folder / name for name in json.loads(self.ready.read_bytes())]
            self.install([*inputs, *spared], remarks)
            remarks.warn(
                f"An earlier run was stopped while it moved its files into {self.folder}. "
                "That move was finished first. Any file that it set aside has .kept- in its name."
            )
        self.sweep()
        for leftover in self.folder.glob(".beamplan-????????"):
            self._empty_leftover(leftover, remarks)

    def _mark_ready(self, inputs: Collection[Path]) -> None:
        home, paths = self.folder.resolve(), [path.resolve() for path in inputs]
        names = [path.relative_to(home).as_posix() for path in paths if path.is_relative_to(home)]
        draft = self.ready.with_suffix(".draft")
        draft.write_text(json.dumps(names), encoding="ascii")
        draft.replace(self.ready)

    def _move(self, source: Path, destination: Path) -> None:
        """A subfolder is made for its first file, and removed after its last."""
        destination.parent.mkdir(parents=True, exist_ok=True)
        try:
            if destination.is_relative_to(self.replaced):
                destination.unlink(missing_ok=True)  # from the run whose move is being finished
            source.rename(destination)
        except PermissionError as error:
            in_folder = destination if source.is_relative_to(self.root) else source
            raise explain_refused_move(in_folder, error) from None
        if source.parent not in (self.folder, self.new):
            with suppress(OSError):
                source.parent.rmdir()

    def _empty_leftover(self, leftover: Path, remarks: Remarks) -> None:
        """beamplan 0.1 moved files into its scratch folder without asking whose they were."""
        with suppress(OSError):
            if leftover.is_symlink() or {path.name for path in leftover.iterdir()} - {"new", "old"}:
                return
            kept = name_kept(self.folder, files_in(leftover / "old"))
            for name, path in kept.items():
                self._move(leftover / "old" / name, path)
            if kept:
                remarks.warn(
                    f"An earlier run was stopped, and left files in {leftover}. They are kept in "
                    f"{self.folder} under new names: {listed(path.name for path in kept.values())}."
                )
            _remove(leftover)


def _remove(folder: Path) -> None:
    """No link is followed. `shutil.rmtree` would give up on a drive whose inodes change."""
    if folder.is_symlink():
        return
    for path in list(folder.iterdir()):
        if path.is_dir() and not path.is_symlink():
            _remove(path)
        else:
            path.unlink()
    folder.rmdir()
