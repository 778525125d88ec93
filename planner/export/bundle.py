"""A plan's outputs, with the inputs and the scenario that make the plan again on any computer."""

import shutil
import zipfile
from dataclasses import replace
from pathlib import Path
from typing import Any

from planner.common.progress import track
from planner.common.remarks import Remarks
from planner.export import tables
from planner.export.folder import SCENARIO_FILE
from planner.export.folder.names import files_in
from planner.export.inputs import list_inputs, store_scenario
from planner.export.options import Outputs
from planner.export.write import write_files
from planner.payload import held_allocation, hold_allocation
from planner.plan.result import Plan
from planner.read.checksums import list_parts

INPUTS = "inputs"
_HORNS = {"feed": "feed_pattern", "uplink_feed": "uplink_feed_pattern"}  # lists, and their keys


def write_bundle(
    plan: Plan, folder: Path, outputs: Outputs, remarks: Remarks, is_edited: bool
) -> list[str]:
    """Fill a new folder, and return the names of its files.

    Edited beams become a beam list, and their allocation a file, so that neither is searched for.
    """
    copies = {
        key: copy_input(path, folder / INPUTS / key) for key, path in list_inputs(plan).items()
    }
    if is_edited:
        home = folder / INPUTS / "beams"
        home.mkdir(parents=True)
        tables.write_beams(_with_given_powers(plan), home)
        copies["beams"] = home / "beams.csv"
        if plan.payload:
            copies["allocation"] = home / "allocation.csv"
            plan.payload.table().to_csv(copies["allocation"], index=False)
            held = held_allocation(hold_allocation(plan.payload))
            plan = replace(plan, inputs=replace(plan.inputs, allocation=held))
    plan = _read_from(plan, copies)
    write_files(plan, folder, replace(outputs, formats=(*outputs.formats, "csv")), remarks)
    if not plan.trade:  # a sizing has written its own
        scenario = store_scenario(plan, folder).as_toml(remarks)
        (folder / SCENARIO_FILE).write_bytes(scenario.encode())
    return sorted(files_in(folder), key=lambda name: ("/" in name, name))


def pack_bundle(folder: Path, names: list[str], archive: Path) -> None:
    with zipfile.ZipFile(archive, "x", zipfile.ZIP_DEFLATED, strict_timestamps=False) as packed:
        for name in track(names, "Packing the files"):
            packed.write(folder / name, name)


def copy_input(path: Path, folder: Path) -> Path:
    """Copy it into the folder, with the files that are read together with it."""
    copy = folder / path.name
    home = copy if path.is_dir() else folder
    home.mkdir(parents=True, exist_ok=True)
    for part in filter(Path.is_file, list_parts(path)):
        shutil.copyfile(part, home / part.name)
    return copy


def _with_given_powers(plan: Plan) -> Plan:
    """The powers that a payload chose are in its allocation, and are not the beams' own."""
    if plan.payload is None:
        return plan
    beams, given_w = plan.beams.drop(columns="power_w"), plan.layout.power_w
    return replace(plan, beams=beams if given_w is None else beams.assign(power_w=given_w))


def _read_from(plan: Plan, copies: dict[str, Path]) -> Plan:
    """The plan, as if these had been its inputs."""

    def moved(record: Any, key: str) -> Any:
        if key not in copies:
            return record
        return replace(record, source={**record.source, key: str(copies[key])})

    inputs = {name: moved(each, _HORNS.get(name, name)) for name, each in vars(plan.inputs).items()}
    horns: dict[str, Any] = {key: str(copies[key]) for key in _HORNS.values() if key in copies}
    return replace(
        plan,
        scene=replace(plan.scene, area=moved(plan.area, "area")),
        inputs=replace(plan.inputs, **inputs),
        settings=replace(plan.settings, **horns),
    )
