"""Paths in scenarios. They are written and read from the scenario's own folder."""

import json
import os
import re
from collections.abc import Container
from contextlib import suppress
from pathlib import Path, PurePosixPath, PureWindowsPath

from planner.common.remarks import Remarks
from planner.read.base.text import local_path, read_bytes
from planner.read.builtin.names import is_name, is_population


def make_relative(path: Path, folder: Path) -> str:
    """The path as a scenario in this folder spells it. It is absolute only across drives.

    Links can give several routes from the folder to the file. The one that climbs least is the
    most likely to hold in a copy of the project.
    """
    home, target = folder.resolve(), path.parent.resolve() / path.name
    routes = []
    for end, start in ((path, folder), (path, home), (target, home)):
        with suppress(ValueError):  # on another drive
            route = Path(os.path.relpath(end, start))
            if local_path(home / route).resolve() == path.resolve():
                routes.append(route)
    spelt = min(routes, key=lambda route: route.parts.count(".."), default=path).as_posix()
    could_be_a_name = not _looks_like_path(spelt) or spelt.startswith("~")
    return f"./{spelt}" if could_be_a_name else spelt


def locate(name: str, value: str, scenario: Path) -> str:
    """The absolute path that a scenario's setting names. A built-in name stays as it is."""
    if "://" in value:
        return value  # for the reader to refuse
    spelt = PureWindowsPath(value).as_posix() if "\\" in value else value
    if spelt.startswith("~"):
        return str(local_path(spelt))
    homes = (scenario.parent.resolve(), scenario.parent, scenario.resolve().parent)
    places = [Path(os.path.normpath(home / spelt)) for home in homes]
    path = next(filter(os.path.exists, places), places[1])
    if not os.path.isfile(path) and _is_built_in(name, value, path):  # noqa: PTH113 (never raises)
        return value
    return str(path)


def _is_built_in(name: str, value: str, path: Path) -> bool:
    if name in ("area", "narrow_area", "avoid"):
        return is_name(value) or not (_looks_like_path(value) or os.path.lexists(path))
    return name == "demand" and is_population(value)


def _looks_like_path(text: str) -> bool:
    return bool(re.search(r"[/\\]|\.\w+$", text))


def follow_project(name: str, value: str, scenario: Path, remarks: Remarks) -> str:
    """The input to read for an absolute path, in a project that may have been copied or moved.

    beamplan 0.1 wrote absolute paths. If such a file is gone, its counterpart near the scenario is
    read. If both exist, the path is obeyed. Either way there is a warning.
    """
    stated = PureWindowsPath(value)
    if not stated.root or (outputs := _list_unchecked_outputs(scenario)) is None:
        return value
    if not (nearby := _find_counterpart(stated, scenario.parent, outputs)):
        return value
    if not os.path.exists(value):  # noqa: PTH110  (never raises)
        remarks.warn(
            f"{scenario.name} names {value}, which does not exist. The project seems to have "
            f"been moved, so {nearby} was read instead."
        )
        return str(nearby)
    if nearby.resolve() != Path(value).resolve():
        route = make_relative(nearby, scenario.parent)
        remarks.warn(
            f"{scenario.name} names {value} by its full path, so that file was read, and not "
            f'{nearby}. If this project is a copy, change {name} in {scenario.name} to "{route}".'
        )
    return value


def _list_unchecked_outputs(scenario: Path) -> list[Path] | None:
    """The files of the plan that the scenario belongs to, if beamplan 0.1 wrote that plan."""
    is_toml = scenario.suffix.lower() == ".toml"
    with suppress(ValueError, KeyError, TypeError, RecursionError):
        plan = json.loads(read_bytes(scenario.with_name("plan.json") if is_toml else scenario))
        if "checksums" not in plan and (not is_toml or scenario.name in plan["files"]):
            return [scenario.parent / name for name in plan["files"]]
    return None


def _find_counterpart(
    stated: PureWindowsPath, folder: Path, outputs: Container[Path]
) -> Path | None:
    """The nearest file, in the folder or the two above it, whose path ends as the stated one."""
    tails = [PurePosixPath(*stated.parts[start:]) for start in range(1, len(stated.parts))]
    places = (home / tail for home in (folder, *folder.parents[:2]) for tail in tails)
    return next((path for path in filter(os.path.exists, places) if path not in outputs), None)
