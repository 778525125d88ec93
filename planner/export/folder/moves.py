"""Which files move where when a run's files take their places.

All that is in the way leaves first, and then the new files arrive. plan.json is the last to leave
and the last to arrive. So a folder with only some of the new files has no plan.json, and after any
interruption the remaining moves can be worked out again from what is left.
"""

import os
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from planner.common.errors import InputError
from planner.common.wording import listed
from planner.export.folder.names import PLAN_FILE, RECORD_FILES, SCENARIO_FILE, files_in
from planner.export.folder.record import Record, find_record_name, read_record
from planner.read.checksums import hash_file

_JOURNAL_ENDS = ("-wal", "-shm", "-journal")  # SQLite's


@dataclass(frozen=True)
class Moves:
    renames: list[tuple[Path, Path]]
    warnings: list[str]


def choose_moves(folder: Path, new: Path, replaced: Path, inputs: Collection[Path]) -> Moves:
    """Our own unchanged files go to `replaced`. Any other file in the way gets a new name."""
    arriving = _plan_last(files_in(new))
    record_name = find_record_name(new)
    record = read_record(folder, record_name or PLAN_FILE)
    in_the_way = {found for name in arriving if (found := _obstacle(folder, name))}
    _refuse_obstacles(folder, in_the_way, inputs)
    stale = _stale(record, inputs) if record_name else set()
    leaving = _plan_last(in_the_way | stale | _find_journals(folder, [*arriving, *stale]))
    kept = name_kept(folder, [name for name in leaving if not _is_replaceable(record, new, name)])
    renames = [(folder / name, kept.get(name, replaced / name)) for name in leaving]
    renames += [(new / name, folder / name) for name in arriving]
    return Moves(renames, _explain(record, kept))


def name_kept(folder: Path, names: Collection[str]) -> dict[str, Path]:
    """beams.csv becomes beams.kept-1.csv. The files of one run share the first free number."""
    paths = {name: folder / name for name in names}
    tries = (
        {name: path.with_stem(f"{path.stem}.kept-{number}") for name, path in paths.items()}
        for number in count(1)
    )
    return next(kept for kept in tries if not any(map(os.path.lexists, kept.values())))


def _plan_last(names: Iterable[str]) -> list[str]:
    return sorted(names, key=lambda name: (name in RECORD_FILES, name))


def _obstacle(folder: Path, name: str) -> str | None:
    """What has this file's name, or has the name of its subfolder and is a file or a link."""
    for parent in reversed(Path(name).parents[:-1]):
        if (folder / parent).is_symlink() or (folder / parent).is_file():
            return parent.as_posix()
    return name if os.path.lexists(folder / name) else None


def _refuse_obstacles(folder: Path, names: Iterable[str], inputs: Collection[Path]) -> None:
    for path in (folder / name for name in sorted(names)):
        if _is_folder(path):
            raise InputError(f"{path} is a folder, where a file must go; give another `folder`.")
        if _is_input(path, inputs):
            raise InputError(
                f"{path} is an input of this run, and would be overwritten. "
                "Give another `folder`, or rename the file."
            )


def _stale(record: Record, inputs: Collection[Path]) -> set[str]:
    """The files of the last plan. A scenario stays, since users run it again."""
    paths = {name: record.folder / name for name in record.names if name != SCENARIO_FILE}
    return {
        name
        for name, path in paths.items()
        if os.path.lexists(path) and not _is_folder(path) and not _is_input(path, inputs)
    }


def _find_journals(folder: Path, names: Iterable[str]) -> set[str]:
    """A GIS keeps its latest edits beside an open GeoPackage. They would corrupt a new one."""
    journals = (name + end for name in names if name.endswith(".gpkg") for end in _JOURNAL_ENDS)
    return {name for name in journals if (folder / name).is_file()}


def _is_folder(path: Path) -> bool:
    return path.is_dir() and not path.is_symlink()


def _is_input(path: Path, inputs: Collection[Path]) -> bool:
    """Whether the path is an input, or a link to a folder that an input's path goes through."""
    places = [place for each in inputs for place in (each, each.parent)]
    return path.exists() and any(place.exists() and _is_same(path, place) for place in places)


def _is_same(first: Path, second: Path) -> bool:
    """Some network drives give every file the inode 0, and others a new inode at each call."""
    one, other = first.stat(), second.stat()
    return first.resolve() == second.resolve() or (one.st_ino != 0 and os.path.samestat(one, other))


def _is_replaceable(record: Record, new: Path, name: str) -> bool:
    """Whether the file is as we wrote it, or has the same bytes as the one that replaces it."""
    path = record.folder / name
    if path.is_file() and not path.is_symlink():
        with suppress(OSError):  # a file that cannot be read is kept
            return record.is_unchanged(name) or hash_file(new / name) == hash_file(path)
    return False


def _explain(record: Record, kept: dict[str, Path]) -> list[str]:
    """One warning for each reason to keep files."""
    groups: dict[str, list[str]] = {}
    for name, path in kept.items():
        if name not in record.names:
            reason = "Files that beamplan has no record of writing were in the way"
        elif name in record.checksums:
            reason = "Files have been changed since beamplan wrote them"
        else:
            reason = "The last plan has no checksums to show whether you have edited its files"
        groups.setdefault(reason, []).append(f"{name} as {path.name}")
    return [
        f"{reason}. They are kept in {record.folder} under new names: {listed(names, 12)}."
        for reason, names in groups.items()
    ]
