"""What the written files say of a plan's inputs: their paths and their checksums."""

import json
import re
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, fields, is_dataclass
from pathlib import Path
from typing import Any, Protocol, TypeVar

import tomli_w

from planner.common.remarks import Remarks
from planner.earth.area import ServiceArea
from planner.read.checksums import hash_input
from planner.read.scenario import CHECKSUM_COMMENT, PATH_SETTINGS
from planner.read.scenario_paths import make_relative

_STRAY_BYTE = re.compile("[\ud800-\udfff]")  # how Python holds a file name that is not UTF-8


class Result(Protocol):
    """A plan or a shaped beam."""

    @property
    def area(self) -> ServiceArea: ...

    @property
    def notes(self) -> Sequence[str]: ...

    @property
    def warnings(self) -> Sequence[str]: ...

    def scenario(self) -> dict[str, Any]: ...


AnyResult = TypeVar("AnyResult", bound=Result)


@dataclass(frozen=True)
class StoredScenario:
    keys: dict[str, Any]
    """With paths from the output folder."""
    checksums: dict[str, str]
    """Of each input, by its path in `keys`."""

    def as_toml(self, remarks: Remarks) -> str:
        comments = [
            f"{CHECKSUM_COMMENT} {checksum} {json.dumps(path, ensure_ascii=False)}\n"
            for path, checksum in self.checksums.items()
        ]
        text = tomli_w.dumps(self.keys) + "".join(comments)
        if _STRAY_BYTE.search(text):
            remarks.warn(
                "The name of an input is not UTF-8, so scenario.toml cannot hold it. "
                "Run plan.json instead, or rename the file and correct the scenario."
            )
        return _readable(text)


def list_inputs(plan: Result) -> dict[str, Path]:
    """The files that the plan was made from, by their keys. A built-in name is not a file."""
    paths = {key: Path(value) for key, value in plan.scenario().items() if key in PATH_SETTINGS}
    return {key: path for key, path in paths.items() if path.is_absolute()}


def store_scenario(plan: Result, folder: Path) -> StoredScenario:
    inputs = list_inputs(plan)
    routes = {key: make_relative(path, folder) for key, path in inputs.items()}
    checksums = {routes[key]: found for key, path in inputs.items() if (found := hash_input(path))}
    return StoredScenario(plan.scenario() | routes, checksums)


def make_names_readable(plan: AnyResult) -> AnyResult:
    """The plan with U+FFFD for each byte of a file name that is not UTF-8, for titles and text."""
    names = [plan.area.name, *map(str, plan.scenario().values()), *plan.notes, *plan.warnings]
    return _readable(plan) if any(map(_STRAY_BYTE.search, names)) else plan


def _readable(value: Any) -> Any:
    """Text without stray bytes, or a copy of a record with all of its text so."""
    if isinstance(value, str):
        return _STRAY_BYTE.sub("\ufffd", value) if _STRAY_BYTE.search(value) else value
    if type(value) in (list, tuple):
        return type(value)(map(_readable, value))
    if isinstance(value, dict):
        return {key: _readable(each) for key, each in value.items()}
    if is_dataclass(value) and not isinstance(value, type):
        value = copy(value)
        for field in fields(value):
            object.__setattr__(value, field.name, _readable(getattr(value, field.name)))
    return value
