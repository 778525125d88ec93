"""Opening users' files."""

import os
import re
import stat
from pathlib import Path

from planner.common.errors import InputError
from planner.common.remarks import Remarks
from planner.common.wording import did_you_mean
from planner.read.base.encodings import GIVE_ENCODING, decode
from planner.read.base.limits import check_file_size


def read_text(path: str | Path, remarks: Remarks | None = None) -> str:
    """The text of a file that `encoding` does not apply to, with lines that end in LF."""
    found = Remarks()
    text = decode(read_bytes(Path(path)), Path(path).name, found)
    if remarks is not None:
        remarks.note(*(each.replace(GIVE_ENCODING, "") for each in found.notes))
        remarks.warn(*(each.replace(GIVE_ENCODING, "") for each in found.warnings))
    return text


def local_path(path: str | os.PathLike[str]) -> Path:
    """The absolute path of a file that the user names. A link keeps its own name and folder."""
    text = os.fspath(path)
    if re.match(r"[A-Za-z][\w+.-]+://|/vsi", text):
        raise InputError(f"{text} is not a file on this computer. Download it, and give the file.")
    return Path(os.path.abspath(os.path.expanduser(text)))  # noqa: PTH100, PTH111  (never raise)


def read_bytes(path: Path, most: int = -1) -> bytes:
    """The content, or the start of it, of an ordinary file within the size limit."""
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            kind = "a folder" if stat.S_ISDIR(status.st_mode) else "a device or a pipe"
            raise InputError(f"{path} is {kind}; give a file.")
        check_file_size(path.name, status.st_size)
        with path.open("rb") as file:
            return file.read(most)
    except (FileNotFoundError, NotADirectoryError):
        raise _not_found(path) from None
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"{path} cannot be read: {getattr(error, 'strerror', error)}.") from None


def _not_found(path: Path) -> InputError:
    """The error for a missing file, with the neighbours that it resembles."""
    try:
        neighbours = [entry.name for entry in os.scandir(path.parent) if entry.is_file()]
    except OSError:
        neighbours = []
    hint = did_you_mean(path.name, neighbours) or " Check the path."
    return InputError(f"{path}: no such file.{hint}")
