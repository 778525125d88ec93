"""From bytes to text, in the encoding that a file shows or the user names, or by a guess."""

import codecs
import re
from contextlib import suppress
from typing import Any

from planner.common import checks
from planner.common.errors import InputError
from planner.common.remarks import Remarks

_BYTE_ORDER_MARKS = {  # UTF-32 first: its little-endian mark starts with UTF-16's
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
GIVE_ENCODING = ", or give `encoding`"
_WESTERN = "cp1252"
_CODE_PAGES = [f"cp{page}" for page in (*range(1250, 1257), 874, 932, 936, 949, 950)]
# The accented letters of Spanish and Portuguese, French, Italian, and the Germanic languages.
_WESTERN_ALPHABETS = ("áàâãçéêíñóôõúü", "àâçéèêëîïôùûüÿœ", "àéèìòù", "äåæéëöøüß")
# Those of the other Latin code pages: Polish, Czech and Slovak, Hungarian, Romanian, the South
# Slavic languages, and Turkish.
_OTHER_ALPHABETS = {
    "cp1250": ("ąćęłńóśźż", "áäčďéěíĺľňóôŕřšťúůýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp1254": ("âçğıîöşûü\N{COMBINING DOT ABOVE}",),
}
_WORD = re.compile(r"[^\0-@\[-`{-\x7f\s]{1,30}")
_WESTERN_SIGNS = "°ºª\xa0´‘’“”–—…€µ±²·"  # noqa: RUF001
# A short table is too little for statistics, but its heading for latitude shows the code page.
_LATITUDE_IN = {1251: "широта", 1250: "szerokość", 936: "纬度", 932: "緯度", 949: "위도"}
# Chinese that is misread turns into half-width katakana, or into Hangul mixed with ideographs.
_GARBLED = re.compile("[\uff61-\uff9f]|[\u4e00-\u9fff][\uac00-\ud7a3]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_CONTROL = re.compile(r"[\x01-\x08]")


def check_encoding(encoding: Any) -> str | None:
    """The name that the user gave, if it is that of a text encoding."""
    if encoding is None:
        return None
    name = checks.text("encoding", str(encoding)).strip()
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        raise InputError(
            f"`encoding` is {name}, which is not a known text encoding. "
            "Give a name such as utf-8, cp1251 or shift_jis."
        ) from None
    return name


def decode(content: bytes, name: str, remarks: Remarks, encoding: str | None = None) -> str:
    """The text, with lines that end in LF.

    Unicode shows itself, so `encoding` is used only for other files. One run can then read a
    GeoJSON file in UTF-8 beside a table in a code page.
    """
    text = _decoded(content, name, remarks, encoding).rstrip("\0\x1a").lstrip("\ufeff")
    if text.count("\0") > 0.2 * len(text) or len(_CONTROL.findall(text)) > 2 + len(text) / 200:
        raise InputError(f"{name} is not a text file, nor any other kind that can be used here.")
    text = text.replace("\0", "")  # fixed-width exports pad with it
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(
            f"{name}, line {line}: it holds the invisible control character "
            f"U+{ord(control[0]):04X}. Type that line again, if this is a text file."
        )
    return text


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


def _decoded(content: bytes, name: str, remarks: Remarks, given: str | None) -> str:
    marked = marked_encoding(content)
    if marked or not (given and b"\x1b" in content):  # ISO 2022 is ASCII with escapes
        with suppress(UnicodeDecodeError):
            return content.decode(marked or "utf-8")
    if marked:
        raise InputError(
            f"{name} is cut off or damaged: it starts as {marked.removesuffix('-sig')} "
            "text and does not go on so. Save it again as UTF-8."
        )
    if given is None:
        return _guessed(content, name, remarks)
    try:
        return content.decode(given)
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"{name}, line {line}: this is not {given} text. Give another `encoding`, "
            "or save the file as UTF-8."
        ) from None


def _guessed(content: bytes, name: str, remarks: Remarks) -> str:
    text = content.decode("utf-8", "surrogateescape")
    if len(text) - len(text.encode("ascii", "ignore")) > 2 * len(_STRAY_BYTE.findall(text)):
        text = _STRAY_BYTE.sub(lambda c: bytes([ord(c[0]) % 256]).decode(_WESTERN, "replace"), text)
        guess, is_sure = "UTF-8 with a few letters of Windows-1252", False
    else:
        page, is_sure = _code_page(content)
        text, guess = content.decode(page, "replace"), page.replace("cp", "Windows-")
    examples = ", ".join(f"'{word}'" for word in _doubtful_first(text)[:3])
    say = remarks.note if is_sure else remarks.warn
    say(
        f"{name} is not UTF-8. It was read as {guess}, which gives {examples}. "
        f"If that is wrong, save the file as UTF-8{GIVE_ENCODING}."
    )
    return text


def _doubtful_first(text: str) -> list[str]:
    """The words that are not ASCII: first those of no Western language, then the most accented."""
    words = dict.fromkeys(word for word in _WORD.findall(text[:1_000_000]) if not word.isascii())
    return sorted(words, key=lambda word: (_is_spelt_in(word), -len(_accented(word))))


def _accented(text: str) -> set[str]:
    return {each for each in set(text.lower()) if not each.isascii()} - set(_WESTERN_SIGNS)


def _is_spelt_in(text: str, alphabets: tuple[str, ...] = _WESTERN_ALPHABETS) -> bool:
    """Whether one of the alphabets has all the letters."""
    letters = _accented(text)
    return any(letters <= set(alphabet) for alphabet in alphabets)


def _code_page(content: bytes) -> tuple[str, bool]:
    """The likeliest code page, and whether there is little doubt."""
    for page, word in _LATITUDE_IN.items():
        if word in content[:4096].decode(f"cp{page}", "replace").casefold():
            return f"cp{page}", True
    western = content.decode(_WESTERN, "replace").lower()
    if _is_spelt_in(western):
        return _WESTERN, not re.search(r"[à-ÿ]{3}", western)
    # Latin code pages differ in too few letters for statistics to choose among them. Another is
    # taken if a word is in no Western language, and it puts all the letters in one language.
    latin_words = [word for word in _doubtful_first(western) if re.search("[a-z]", word)]
    if any(len(word) > 2 and not _is_spelt_in(word) for word in latin_words):
        for other, alphabets in _OTHER_ALPHABETS.items():
            if _is_spelt_in(content.decode(other, "replace"), alphabets):
                return other, False

    from charset_normalizer import from_bytes

    # The numbers of a table would drown the few words that tell.
    words = (word for word in re.split(rb"[\0-@]+", content[:1_000_000]) if not word.isascii())
    matches = list(from_bytes(b" ".join(words), cp_isolation=_CODE_PAGES))
    matches = [each for each in matches if not _GARBLED.search(str(each))]
    is_latin = len(re.findall(r"[a-z][^\0-\x7f][a-z]", western)) > len(
        re.findall(r"[^\0-\x7f]{3}", western)
    )
    return _WESTERN if is_latin or not matches else matches[0].encoding, False
