"""The checksums that tell which files in a folder are still as beamplan wrote them.

plan.json, or shaped.json, holds the checksum of each file of its run, and its own. A picture that
is written without either holds its own. So does scenario.toml, which outlives its plan.json.
"""

import hashlib
import json
import zlib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from planner.export.folder.names import PLAN_FILE, RECORD_FILES, SCENARIO_FILE, files_in
from planner.read.checksums import hash_file

_BLANK = "0" * 64  # stands in for the checksum of plan.json while that is worked out
_TOML_COMMENT = b"# The lines above, as beamplan wrote them: "
_PNG_KEYWORD = b"tEXtbeamplan-sha256\0"
_PNG_END_BYTES = 12
_PNG_CHECKSUM_BYTES = 4 + len(_PNG_KEYWORD) + 64 + 4  # the length, the text and its CRC


@dataclass(frozen=True)
class Record:
    """What a folder's plan.json says that its run wrote."""

    folder: Path
    names: list[str] = field(default_factory=list)
    checksums: dict[str, Any] = field(default_factory=dict)
    """Empty for a plan of beamplan 0.1."""

    def is_unchanged(self, name: str) -> bool:
        path, stated = self.folder / name, self.checksums.get(name)
        if not isinstance(stated, str):
            return _holds_own_checksum(path)
        if name in RECORD_FILES:
            return _hash(path.read_bytes().replace(stated.encode(), _BLANK.encode())) == stated
        return hash_file(path) == stated


def find_record_name(stage: Path) -> str | None:
    """Which of `RECORD_FILES` is among a run's new files."""
    return next((name for name in RECORD_FILES if (stage / name).exists()), None)


def read_record(folder: Path, record_name: str) -> Record:
    """The record is empty if plan.json is missing, damaged or another program's."""
    try:
        path = folder / record_name
        plan = json.loads(path.read_bytes()) if path.is_file() else {}
        if "format_version" in plan and "scenario" in plan:
            names = [name for name in plan["files"] if _is_within(folder, name)]
            return Record(folder, names, dict(plan.get("checksums", {})))
    except (OSError, ValueError, KeyError, TypeError, RuntimeError):
        pass
    return Record(folder)


def _is_within(folder: Path, name: str) -> bool:
    """Whether the name leads into the folder, without .. and through no link."""
    path = folder.resolve() / name
    is_plain = ".." not in path.parts and not Path(name).anchor and Path(name).as_posix() == name
    return is_plain and path.parent.resolve() == path.parent


def write_record(stage: Path, summary: dict[str, Any], name: str = PLAN_FILE) -> list[str]:
    """Write plan.json or shaped.json, once all other files are there. Returns the names of all."""
    if (scenario := stage / SCENARIO_FILE).exists():
        scenario.write_bytes(_with_comment(scenario.read_bytes()))
    checksums = {name: _BLANK} | {each: hash_file(stage / each) for each in files_in(stage)}

    def encode() -> bytes:
        content = summary | {"files": list(checksums), "checksums": checksums}
        text = json.dumps(content, indent=2, ensure_ascii=False) + "\n"
        return text.encode(errors="backslashreplace")  # for a path that is not UTF-8

    checksums[name] = _hash(encode())
    (stage / name).write_bytes(encode())
    return list(checksums)


def stamp_pictures(stage: Path) -> None:
    """Put each PNG's checksum into a text chunk of its own."""
    for path in stage.glob("*.png"):
        path.write_bytes(_with_checksum(path.read_bytes()))


def _with_checksum(png: bytes) -> bytes:
    text = _PNG_KEYWORD + _hash(png).encode()
    chunk = (len(text) - 4).to_bytes(4) + text + zlib.crc32(text).to_bytes(4)
    return png[:-_PNG_END_BYTES] + chunk + png[-_PNG_END_BYTES:]


def _with_comment(toml: bytes) -> bytes:
    return toml + _TOML_COMMENT + _hash(toml).encode() + b"\n"


def _holds_own_checksum(path: Path) -> bool:
    if path.name == SCENARIO_FILE:
        toml = path.read_bytes()
        return _with_comment(toml.rpartition(_TOML_COMMENT)[0]) == toml
    if path.suffix != ".png":
        return False
    png = path.read_bytes()
    plain = png[: -_PNG_CHECKSUM_BYTES - _PNG_END_BYTES] + png[-_PNG_END_BYTES:]
    return _with_checksum(plain) == png


def _hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
