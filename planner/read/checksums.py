"""Checksums of files, and of inputs that are made of several files."""

import hashlib
import os
from pathlib import Path

COMPANIONS = {  # the files that are read together with a file of this suffix
    ".shp": (".shx", ".dbf", ".prj", ".cpg"),
    ".tab": (".map", ".id", ".dat", ".dbf", ".ind"),
    ".asc": (".prj",),
    ".mif": (".mid",),
    ".gpkg": (".gpkg-wal",),
}


def hash_file(path: Path) -> str:
    """The SHA-256 of the file, as `sha256sum` prints it."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def hash_input(path: Path) -> str | None:
    """One checksum for all the files of an input. None if they cannot be read."""
    try:
        checksums = [hash_file(each) for each in list_parts(path) if _has_content(each)]
    except (OSError, ValueError):
        return None
    if len(checksums) > 1:
        return hashlib.sha256("".join(checksums).encode()).hexdigest()
    return checksums[0] if checksums else None


def _has_content(path: Path) -> bool:
    return path.is_file() and path.stat().st_size > 0


def list_parts(path: Path) -> list[Path]:
    """The files of a folder, or a file with those that are read together with it."""
    if path.is_dir():
        found = [each for each in path.iterdir() if each.suffix != ".lock"]  # a GIS has it open
    else:
        names = {(path.stem + suffix).lower() for suffix in COMPANIONS.get(path.suffix.lower(), ())}
        beside = path.parent.iterdir() if names else ()
        found = [path, *(each for each in beside if each.name.lower() in names)]
    return sorted(found, key=lambda each: os.fsencode(each.name.lower()))
