"""Opening users' files, and turning their bytes into text however they were saved."""

import codecs
import os
import re
import stat
import unicodedata
from pathlib import Path

from planner.errors import InputError, did_you_mean
from planner.read.limits import check_file_size

_BYTE_ORDER_MARKS = {  # UTF-32 first: its little-endian mark starts with UTF-16's
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_UNACCENTED = str.maketrans(
    {"ø": "o", "đ": "d", "ð": "d", "ł": "l", "ı": "i", "æ": "ae", "œ": "oe"}  # noqa: RUF001
)


def read_text(path: str | Path, notes: list[str] | None = None) -> str:
    """The file's text, with lines that end in LF. A guessed encoding is added to the notes."""
    return decode(read_bytes(Path(path)), Path(path).name, notes)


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
        raise not_found(path) from None
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"{path} cannot be read: {getattr(error, 'strerror', error)}.") from None


def not_found(path: Path) -> InputError:
    """The error for a missing file, with the neighbours that it resembles."""
    try:
        neighbours = [entry.name for entry in os.scandir(path.parent) if entry.is_file()]
    except OSError:
        neighbours = []
    hint = did_you_mean(path.name, neighbours) or " Check the path."
    return InputError(f"{path}: no such file.{hint}")


def decode(content: bytes, name: str, notes: list[str] | None = None) -> str:
    """Text from UTF-8, UTF-16, UTF-32 or, failing those, Windows-1252."""
    encoding = marked_encoding(content)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError(
                f"{name} is cut off or damaged: it starts as {encoding.removesuffix('-sig')} "
                "text and does not go on so. Save it again as UTF-8."
            ) from None
        text = content.decode("cp1252", errors="replace")
        if notes is not None:
            notes.append(
                f"{name} is not UTF-8; it was read as Windows-1252. "
                "If names look wrong, save it as UTF-8."
            )
    text = text.rstrip("\0\x1a").lstrip("\ufeff")
    if re.search(r"[\x00-\x08]", text):
        raise InputError(f"{name} is not a text file, nor any other kind that can be used here.")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def marked_encoding(content: bytes) -> str | None:
    """The encoding that a byte-order mark shows, or the zero bytes of UTF-16 without one."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    even, odd = content[0:400:2], content[1:400:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > 0.7 * len(high) and low.count(0) < 0.1 * len(low):
            return encoding
    return None


def fold(text: object) -> str:
    """Text as it is compared: without case, accents or stray spaces."""
    letters = unicodedata.normalize("NFKD", str(text).casefold().translate(_UNACCENTED))
    return " ".join("".join(each for each in letters if not unicodedata.combining(each)).split())


def words_of(text: object) -> list[str]:
    """The folded words and numbers of a text, whatever stands between them."""
    return re.findall(r"[^\W_]+", fold(text))
