"""The settings that make the plan again, without the folders of the user who made it."""

import shlex
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import tomli_w

from planner.export.inputs import list_inputs
from planner.plan.result import Plan


@dataclass(frozen=True)
class Recipe:
    scenario: str
    command: list[str]
    """In parts, between which a line may break."""
    files: list[str]
    """The names of the input files."""
    from_memory: list[str]
    """The inputs that came from no file, and that neither text can name."""


def write_recipe(plan: Plan) -> Recipe:
    keys = plan.scenario()
    if not plan.patterns.solved and not plan.settings.gives("offset_sides"):
        del keys["offset_sides"]
    return recipe_for(keys, list_inputs(plan), plan.inputs_from_memory)


def recipe_for(
    keys: dict[str, Any],
    inputs: dict[str, Path],
    from_memory: list[str],
    command: str = "beamplan plan",
) -> Recipe:
    """From a scenario's keys, and the input files that some of them name."""
    files = _without_folders(inputs)
    keys = keys | files
    return Recipe(
        scenario=tomli_w.dumps(keys).strip(),
        command=[command, *_arguments(keys)],
        files=list(dict.fromkeys(files.values())),
        from_memory=["area"] * ("area" not in keys) + from_memory,
    )


def _without_folders(paths: dict[str, Path]) -> dict[str, str]:
    """Different files of one name get a folder named after the key."""
    names = [path.name for path in set(paths.values())]
    return {
        key: path.name if names.count(path.name) == 1 else f"{key}/{path.name}"
        for key, path in paths.items()
    }


def _arguments(keys: dict[str, Any]) -> list[str]:
    area = keys.get("area", "AREA")
    parts = [_word(f"./{area}" if area.startswith("-") else area)]
    for key, value in keys.items():
        flag = "--" + key.replace("_", "-")
        if key == "select":
            parts += [f"{flag} {_word(choice)}" for choice in value]
        elif isinstance(value, bool):
            parts.append(flag if value else flag.replace("--", "--no-"))
        elif key != "area":
            parts.append(f"{flag} {_word(value)}")
    return parts


def _word(value: Any) -> str:
    """Quoted for a shell; in double quotes, which Windows reads too, where they are enough."""
    if isinstance(value, list):
        return ",".join(map(_word, value))
    text = repr(value).removesuffix(".0") if isinstance(value, float) else str(value)
    quoted = shlex.quote(text)
    return quoted if quoted == text or set(text) & set('"$`\\!') else f'"{text}"'
