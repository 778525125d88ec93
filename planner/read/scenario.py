"""Scenario files: the flags of a run, as the keys of a TOML file or of an earlier plan.json."""

import json
import re
import tomllib
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, time
from pathlib import Path
from typing import Any

from planner.common import checks
from planner.common.columns import FORMAT_VERSION
from planner.common.errors import InputError
from planner.common.naming import as_key, respell, scenario_key
from planner.common.remarks import Remarks
from planner.common.wording import did_you_mean, listed
from planner.read.base.text import local_path, read_bytes, read_text
from planner.read.checksums import hash_input
from planner.read.scenario_paths import follow_project, locate
from planner.settings import OPTIONS

_KEYWORDS = {scenario_key(name): name for name in ("area", *OPTIONS)}
_PATH_KINDS = ("FILE", "FOLDER", "AREA")
PATH_SETTINGS = ("area", *(name for name in OPTIONS if OPTIONS[name].metavar in _PATH_KINDS))
_MOST_PLAN_BYTES = 10_000_000  # a larger file is an area, and is not read twice
CHECKSUM_COMMENT = "# sha256"  # in a scenario.toml, before the checksum and the path of an input


@dataclass(frozen=True)
class Scenario:
    path: Path
    values: dict[str, Any]
    """By keyword, with paths as the file spells them. They are checked in full where used."""
    summary: dict[str, Any] | None
    """The whole file, if it is a plan.json."""
    checksums: dict[str, Any]
    """Of the inputs when the file was written, by their paths as it spells them."""

    def resolve(self, name: str, remarks: Remarks) -> Any:
        """The value of a setting. A path is made absolute, and its file is checked for changes."""
        value = self.values[name]
        if name not in PATH_SETTINGS:
            return value
        path = locate(name, follow_project(name, value, self.path, remarks), self.path)
        if value in self.checksums and hash_input(Path(path)) not in (self.checksums[value], None):
            remarks.warn(
                f"{path} has changed since {self.path.name} was written, so this plan may "
                "differ from that one."
            )
        return path


def is_scenario(text: str) -> bool:
    """Whether this names a TOML file, or a plan.json of ours."""
    if text.lower().endswith(".toml"):
        return True
    if not text.lower().endswith(".json"):
        return False
    content = read_bytes(local_path(text), most=_MOST_PLAN_BYTES)
    if re.match(rb'\W*"format_version"', content[:64]):  # as we write it, even if it is cut off
        return True
    if b'"format_version"' in content.replace(b"\0", b""):  # UTF-16 has zero bytes
        with suppress(ValueError, RecursionError, AttributeError):
            return {"format_version", "scenario"} <= json.loads(content).keys()
    return False


def read_scenario(text: str, remarks: Remarks) -> Scenario:
    path = local_path(text)
    content = read_text(path, remarks)
    summary = None if path.suffix.lower() == ".toml" else _from_plan(content, path.name)
    keys = _from_toml(content, path.name) if summary is None else summary["scenario"]
    values: dict[str, Any] = {}
    for spelt, value in keys.items():
        name = _keyword(path.name, spelt, value)
        if name in values:
            raise InputError(f"{path.name} gives {scenario_key(name)} twice; keep one.")
        _check_type(path.name, name, value)
        values[name] = value
    if "area" not in values:
        raise InputError(f'{path.name} names no area; add a line such as area = "Brazil".')
    checksums = _read_checksums(content) if summary is None else summary["input_checksums"]
    return Scenario(path, values, summary, checksums)


def _read_checksums(toml: str) -> dict[str, str]:
    checksums = {}
    for checksum, quoted in re.findall(rf'(?m)^{CHECKSUM_COMMENT} (\w{{64}}) (".*")', toml):
        with suppress(ValueError):  # it is only a comment, and users may edit it
            checksums[json.loads(quoted)] = checksum
    return checksums


def _from_toml(content: str, name: str) -> dict[str, Any]:
    try:
        return tomllib.loads(content)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        place = re.search(r"at line (\d+)", str(error))
        lines = content.split("\n")
        line = lines[int(place[1]) - 1].strip() if place else content.strip().split("\n")[-1]
        if "\\" in line:
            hint = "Write a path with / or in single quotes."
        elif "\N{NO-BREAK SPACE}" in line:
            hint = "It has a non-breaking space; type a plain one."
        else:
            hint = 'Write key = value, with text in straight quotes ("60W") and a decimal point.'
        raise InputError(f"{name} is not TOML: {error}, in {line[:80]!r}. {hint}") from None


def _from_plan(content: str, name: str) -> dict[str, Any]:
    try:
        plan = json.loads(content)
        if plan["format_version"] > FORMAT_VERSION:
            raise InputError(f"{name} was written by a later beamplan; upgrade to open it.")
        checksums = dict(plan.get("input_checksums", {}))
        return plan | {"scenario": dict(plan["scenario"]), "input_checksums": checksums}
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError(f"{name} is not a whole plan.json; make the plan again.") from None


def _keyword(file_name: str, spelt: str, value: Any) -> str:
    if isinstance(value, dict):
        raise InputError(
            f"{file_name} has a section [{spelt}]; a scenario's keys stand at the top."
        )
    key = scenario_key(spelt.strip().lower().lstrip("-").replace("-", "_"))
    if key not in _KEYWORDS:
        hint = did_you_mean(key, _KEYWORDS) or f" The keys are {listed(_KEYWORDS, most=100)}."
        raise InputError(f"{file_name} has an unknown key, {spelt}.{hint}")
    return _KEYWORDS[key]


def _check_type(file_name: str, name: str, value: Any) -> None:
    """A flag is always text, but a scenario can give any type."""
    try:
        if name == "demand_period" and type(value) in (int, float, date, datetime, time):
            return
        if name == "area" or OPTIONS[name].check is checks.text:
            checks.text(name, value)
        elif OPTIONS[name].is_switch:
            checks.switch(name, value)
        elif name == "select" and not all(isinstance(each, str) for each in _as_list(value)):
            raise InputError(f'`select` is {value}; give text such as "NAME=Brazil", or a list.')
    except InputError as error:
        raise InputError(f"{file_name}: {respell(str(error), as_key, [name])}") from None


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]
