"""The user's work, as the page keeps it and sends it with each request."""

import hashlib
import json
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from planner.app.files import FileRef, Files
from planner.common.caching import cached_property
from planner.common.errors import InputError
from planner.common.options import declared_options
from planner.plan.draft import Draft
from planner.read.builtin.names import is_name, suggest_names
from planner.read.request import Request
from planner.read.scenario import PATH_SETTINGS
from planner.settings import AREA_OPTIONS, LIST_OPTIONS, OPTIONS, OUTPUT_OPTIONS, Settings

POPULATION = "population"
FILE_SETTINGS = tuple(name for name in PATH_SETTINGS if name != "folder")
AREA_SETTINGS = ("area", "narrow_area")  # these take a name, a file or a drawn outline
PLAN_SETTINGS = ("area", *declared_options(Settings), *AREA_OPTIONS, *LIST_OPTIONS)
DOWNLOAD_SETTINGS = tuple(name for name in OUTPUT_OPTIONS if name not in PATH_SETTINGS)

PATH_MARKS = re.compile(r"[/\\:~]|\.\.")


@dataclass(frozen=True)
class Work:
    values: dict[str, Any] = field(default_factory=dict)
    """The settings that were given, by keyword, with the name of a built-in area."""
    files: dict[str, FileRef] = field(default_factory=dict)
    """For the settings that take a file."""
    draft: Draft | None = None
    """The beams, once they have been edited."""

    @classmethod
    def from_json(cls, sent: Mapping[str, Any]) -> "Work":
        values, files = dict(sent.get("values", {})), dict(sent.get("files", {}))
        refuse_unknown(values, PLAN_SETTINGS)
        refuse_unknown(files, FILE_SETTINGS)
        for name, value in values.items():
            _refuse_path(name, value)
        return cls(values, files, Draft.from_json(sent["draft"]) if sent.get("draft") else None)

    def to_json(self) -> dict[str, Any]:
        return {
            "values": self.values,
            "files": self.files,
            "draft": self.draft and vars(self.draft),
        }

    def locate(self, files: Files) -> Request:
        """The settings, with the path of each file."""
        paths = {name: str(files.locate(file, name)) for name, file in self.files.items()}
        return Request(self.values | paths)

    @cached_property
    def key(self) -> tuple[str, str]:
        """One digest of the settings, and one of the beams. An edit changes only the second."""
        if self.draft is None:
            return digest([self.values, self.files]), ""
        return digest([self.values, self.files]), digest(vars(self.draft))


def digest(value: Any) -> str:
    """The same for 1 and 1.0, which a browser does not tell apart."""
    plain = json.loads(json.dumps(value), parse_int=float)
    return hashlib.sha256(json.dumps(plain, sort_keys=True).encode()).hexdigest()


def refuse_unknown(given: Collection[str], known: Collection[str]) -> None:
    for name in set(given) - set(known):
        raise InputError(f"{name} is not a setting that the browser can give.")


def is_built_in(name: str, value: Any) -> bool:
    """Whether a setting that takes a file has a built-in name instead."""
    if name in AREA_SETTINGS:
        return isinstance(value, str) and not PATH_MARKS.search(value) and is_name(value)
    return name == "demand" and str(value).casefold() == POPULATION


def _refuse_path(name: str, value: Any) -> None:
    if name == "crs" and re.search(r"[/\\~]", str(value)):  # PROJ would open such a grid
        raise InputError("In the browser, give `crs` as a code such as EPSG:32633.")
    if name not in PATH_SETTINGS or is_built_in(name, value):
        return
    if name in AREA_SETTINGS and isinstance(value, str) and not PATH_MARKS.search(value):
        unknown = next(term.strip() for term in value.split("+") if not is_name(term))
        hint = suggest_names(unknown) or " Check the spelling, choose a file, or draw the outline."
        raise InputError(f"No area is called “{unknown}”.{hint}", setting=name)
    raise InputError(
        "The browser cannot name a file on the server. Choose the file, or drop it on the page.",
        setting=name,
    )


def spell_values(values: Mapping[str, Any]) -> dict[str, Any]:
    """Settings as the form's fields hold them. A field that has its default is left empty."""
    found: dict[str, Any] = {}
    for name, value in values.items():
        if name == "select":
            found[name] = [value] if isinstance(value, str) else list(value)
        elif name not in OPTIONS or spell(value) != spell(OPTIONS[name].default):
            found[name] = value if isinstance(value, bool) else spell(value)
    return found


def spell(value: Any) -> str:
    if isinstance(value, list | tuple):
        return ",".join(map(spell, value))
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)
