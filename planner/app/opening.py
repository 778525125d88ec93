"""From a command line, or from uploaded files, to what the page's forms hold."""

import os
import zipfile
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path, PureWindowsPath
from typing import Any

from planner.app.files import FileRef, Files, clean_name
from planner.app.work import (
    AREA_SETTINGS,
    DOWNLOAD_SETTINGS,
    FILE_SETTINGS,
    PLAN_SETTINGS,
    Work,
    is_built_in,
    spell_values,
)
from planner.common.options import declared_options
from planner.common.remarks import Remarks
from planner.export.folder import SCENARIO_FILE
from planner.read.base.text import local_path
from planner.read.checksums import COMPANIONS, hash_input
from planner.read.formats.archive import zip_names
from planner.read.scenario import is_scenario, read_scenario
from planner.settings import Limits


def describe_command(values: Mapping[str, Any], files: Files) -> dict[str, Any]:
    """The work that a command line starts with. It alone may name the server's files."""
    found = {}
    for name in values.keys() & FILE_SETTINGS:
        text = os.path.expanduser(values[name])  # noqa: PTH111  (Path.expanduser can raise)
        is_word = name in AREA_SETTINGS and not set(text) & set("./\\")  # perhaps a misspelt name
        if os.path.isfile(text) or not (is_word or is_built_in(name, text)):  # noqa: PTH113
            found[name] = files.admit_copy(local_path(text))
    name = clean_name(Path(values["folder"]).name) if "folder" in values else ""
    return _describe(values, found) | {"downloadName": name}


def describe_uploads(uploads: Sequence[FileRef], files: Files) -> dict[str, Any]:
    """A scenario with those of its files that came with it; or else the files to find a use for."""
    paths = [files.locate(upload) for upload in uploads]
    if len(paths) == 1 and _is_bundle(paths[0]):
        paths = files.unpack(paths[0])
    scenarios = [path for path in paths if is_scenario(str(path))]
    if scenarios:
        first = min(scenarios, key=lambda path: path.name != SCENARIO_FILE)
        return {"scenario": _describe_scenario(first, paths, files)}
    companions = {
        (path.stem + suffix).lower()
        for path in paths
        for suffix in COMPANIONS.get(path.suffix.lower(), ())
    }
    mains = [each for each in uploads if str(each["name"]).lower() not in companions]
    return {"files": [each | {"checksum": hash_input(files.locate(each))} for each in mains]}


def _is_bundle(path: Path) -> bool:
    return zipfile.is_zipfile(path) and SCENARIO_FILE in zip_names(path, path.name)


def _describe_scenario(path: Path, uploads: list[Path], files: Files) -> dict[str, Any]:
    """No path in it is opened. Each is only compared with the names of the other uploads."""
    remarks = Remarks()
    scenario, found = read_scenario(str(path), remarks), dict[str, FileRef]()
    for name, value in scenario.values.items():
        if name in FILE_SETTINGS and not is_built_in(name, value):
            stated = PureWindowsPath(value)
            alike = [each for each in uploads if each.name == clean_name(value)]
            alike.sort(key=lambda each: each.parts[-len(stated.parts) :] != stated.parts)
            checksum = scenario.checksums.get(value)
            wanted = {"id": None, "name": stated.name, "checksum": checksum}
            found[name] = files.admit(alike[0]) if alike else wanted
            if alike and checksum not in (None, hash_input(alike[0])):
                remarks.warn(f"{stated.name} has changed since {path.name} was written.")
    return _describe(scenario.values, found) | {"warnings": remarks.warnings}


def _describe(values: Mapping[str, Any], files: dict[str, FileRef]) -> dict[str, Any]:
    """With the limits of a sizing and the outputs, which are no part of a plan."""
    spelt = spell_values({name: values[name] for name in values if name not in files})
    limits = declared_options(Limits).keys() - set(PLAN_SETTINGS)
    if "," in spelt.get("apertures", ""):
        limits.add("apertures")
    if "narrow_beam_deg" not in spelt:
        limits.add("max_beams")

    def pick(names: Collection[str]) -> dict[str, Any]:
        return {name: spelt[name] for name in spelt if name in names}

    work = Work(pick(set(PLAN_SETTINGS) - limits), files)
    return {"work": work.to_json(), "limits": pick(limits), "outputs": pick(DOWNLOAD_SETTINGS)}
