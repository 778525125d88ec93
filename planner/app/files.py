"""The only files that the browser can refer to: its uploads, and those of the command line.

It knows each by a random id. Nothing that it sends is ever joined on to a path, except the cleaned
name of an upload.
"""

import os
import re
import secrets
import shutil
from collections.abc import AsyncIterable
from pathlib import Path

from planner.common.errors import InputError
from planner.export.bundle import copy_input
from planner.read.base import limits
from planner.read.base.text import read_bytes
from planner.read.formats import archive

MOST_UPLOADED_MB = 2_000  # in all, until the server stops
MOST_UPLOADS = 2_000

_UNSAFE = re.compile(r'[\x00-\x1f\x7f/\\:*?"<>|]|^[. ]+|[. ]+$')
_DEVICE = re.compile(r"(?i)^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))")  # of Windows
_LONGEST_NAME = 60  # letters; 255 bytes hold them in any script

# An id, a name and perhaps a checksum. A file that the user must still give has no id.
FileRef = dict[str, str | None]


class Files:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._paths: dict[str, Path] = {}
        self._uploaded_bytes = 0

    def admit(self, path: Path) -> FileRef:
        file_id = secrets.token_hex(8)
        self._paths[file_id] = path
        return {"id": file_id, "name": path.name}

    def admit_copy(self, path: Path) -> FileRef:
        """A file of the command line. A download holds what was planned, even if it is changed.

        A very large file, which only a raster may be, is read where it is.
        """
        if os.path.isfile(path) and path.stat().st_size > limits.MAX_FILE_MB * 1e6:  # noqa: PTH113
            return self.admit(path)
        if not (path.suffix.lower() == ".gdb" and path.is_dir()):
            read_bytes(path, most=1)  # for its errors
        return self.admit(copy_input(path, self.new_folder()))

    def locate(self, file: FileRef, setting: str | None = None) -> Path:
        if (path := self._paths.get(str(file.get("id")))) is None:
            raise InputError(
                f"The plan needs the file {file.get('name')}. Choose it, or drop it on the page.",
                setting=setting,
            )
        return path

    async def receive(self, name: str, content: AsyncIterable[bytes], beside: str = "") -> FileRef:
        """Keep an upload in a new folder, or `beside` an earlier one, as a Shapefile needs.

        Only the total is limited here. Each reader has its own limit, and a raster has none.
        """
        if len(self._paths) >= MOST_UPLOADS:
            raise _full()
        neighbour = self._paths.get(beside)
        is_ours = neighbour and neighbour.is_relative_to(self.folder)
        folder = neighbour.parent if neighbour and is_ours else self.new_folder()
        path = folder / clean_name(name)
        if path.exists():
            raise InputError(f"Two of the files are called {path.name}; give one at a time.")
        size_bytes = 0
        try:
            with path.open("xb") as file:
                async for chunk in content:
                    size_bytes += len(chunk)
                    self._uploaded_bytes += len(chunk)
                    if self._uploaded_bytes > MOST_UPLOADED_MB * 1e6:
                        raise _too_large(path.name)
                    file.write(chunk)
        except BaseException:
            self._uploaded_bytes -= size_bytes
            path.unlink(missing_ok=True)
            raise
        return self.admit(path)

    def unpack(self, path: Path) -> list[Path]:
        """The files of an uploaded ZIP archive. They count as uploads."""
        found = archive.unzip(path, path.name, folder := self.new_folder())
        size_bytes = sum(each.stat().st_size for each in found)
        if self._uploaded_bytes + size_bytes > MOST_UPLOADED_MB * 1e6:
            shutil.rmtree(folder)
            raise _full()
        self._uploaded_bytes += size_bytes
        return found

    def new_folder(self) -> Path:
        folder = self.folder / secrets.token_hex(8)
        folder.mkdir()
        return folder

    def hide_folders(self, message: str) -> str:
        """A message in which an upload goes by its name alone."""
        return re.sub(re.escape(str(self.folder)) + r"[/\\]\w+[/\\]", "", message)


def clean_name(name: str) -> str:
    """The last part of the name, in a form that is an ordinary file on every system."""
    last = re.split(r"[/\\]", name)[-1][-_LONGEST_NAME:]
    return _DEVICE.sub("_", _UNSAFE.sub("_", last)) or "upload"


def _too_large(name: str) -> InputError:
    return InputError(
        f"With {name}, the uploads would pass the limit of {MOST_UPLOADED_MB:,} MB in all. "
        "Download your plan, and start `beamplan serve` again with any large file as a flag."
    )


def _full() -> InputError:
    return InputError(
        f"The uploads have reached the limit of {MOST_UPLOADED_MB:,} MB in {MOST_UPLOADS:,} files. "
        "Download your plan, and start `beamplan serve` again."
    )
