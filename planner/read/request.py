"""What a run is asked for: the settings that were given, over the keys of a scenario."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from planner.antenna.settings import LENGTHS, StoredWavelengths, is_in_wavelengths, parse_length
from planner.common.errors import InputError
from planner.common.naming import as_flag, as_key, scenario_key
from planner.common.options import declared_options
from planner.common.remarks import Remarks
from planner.common.wording import listed
from planner.plan.holding import hold_antennas, read_hardware
from planner.read.scenario import Scenario, is_scenario, read_scenario
from planner.settings import OPTIONS, SEARCH_SETTINGS, Limits, Settings, reworded

_RIVALS = {  # the keys of a scenario that a given setting replaces
    "taper_db": ("feed_diameter",),
    "feed_diameter": ("taper_db",),
    "feed_pattern": ("taper_db", "horn", "feed_set"),
    "horn": ("feed_pattern", "feed_set"),
    "beams": ("narrow_area",),
}


@dataclass(frozen=True)
class Request:
    values: dict[str, Any]
    """`area`, and only those settings that were given, by their keywords."""
    scenario_file: Path | None = None
    stored: frozenset[str] = frozenset()
    """The keywords whose values come from that file."""
    remarks: Remarks = field(default_factory=Remarks)

    @property
    def inherited(self) -> frozenset[str]:
        """The stored keywords that were chosen for other formats than those of this run."""
        is_plan = self.scenario_file and self.scenario_file.suffix.lower() != ".toml"
        has_own_formats = "formats" in self.values and "formats" not in self.stored
        return self.stored if is_plan or has_own_formats else frozenset()

    def pick(self, names: Collection[str]) -> dict[str, Any]:
        return {name: self.values[name] for name in names if name in self.values}

    def settings(self, *without: str) -> Settings:
        return Settings(**self.pick(declared_options(Settings).keys() - set(without)))

    def limits(self) -> Limits:
        return Limits(**self.pick(declared_options(Limits)))

    def explain(self, error: InputError) -> str:
        """The error in the user's own spelling: keys if the scenario is at fault, else flags."""
        if self.scenario_file is None or error.setting not in self.stored:
            return reworded(str(error))

        def spell(name: str, value: str | None) -> str:
            is_flag = name in self.values and name not in self.stored
            return (as_flag if is_flag else as_key)(name, value)

        return f"{self.scenario_file.name}: {reworded(str(error), spell)}"


def read_request(area: str, given: Mapping[str, Any], readable: Collection[str]) -> Request:
    """`area` may name a scenario. Of its keys, only the `readable` ones are used."""
    if "beams" in given:
        _refuse_search_settings(given)
    if not is_scenario(area):
        return Request({**given, "area": area})
    remarks = Remarks()
    scenario = read_scenario(area, remarks)
    if unused := _list_unused(scenario, given, readable):
        keys = listed(map(scenario_key, unused), 20)
        remarks.note(f"This command does not use the scenario's {keys}.")
    _check_from_memory(scenario, given, readable, remarks)
    dropped = {*unused, *given, *(rival for name in given for rival in _RIVALS.get(name, ()))}
    stored = {
        name: scenario.resolve(name, remarks) for name in scenario.values if name not in dropped
    }
    stored = {name: stored[name] for name in stored if not _is_turned_off(name, given)}
    if "beams" in given:
        stored = {name: stored[name] for name in stored if name not in SEARCH_SETTINGS}
        stored |= _held_antenna(scenario, given, remarks)
    stored |= _mark_wavelengths(scenario, stored, given, remarks)
    return Request({**stored, **given}, scenario.path, frozenset(stored), remarks)


def _list_unused(
    scenario: Scenario, given: Mapping[str, Any], readable: Collection[str]
) -> list[str]:
    """In a scenario of one beam size, `max_beams` is a limit that only a sizing uses."""
    usable = {*readable, "area"}
    is_sizing = "max_diameter" in readable
    if not is_sizing and "narrow_beam_deg" not in {*given, *scenario.values}:
        usable.discard("max_beams")
    return [name for name in scenario.values if name not in usable]


def _mark_wavelengths(
    scenario: Scenario, stored: Mapping[str, Any], given: Mapping[str, Any], remarks: Remarks
) -> dict[str, StoredWavelengths]:
    """The lengths that are stored in wavelengths. At another frequency, they get a warning."""
    names = [name for name in LENGTHS if name in stored and is_in_wavelengths(stored[name])]
    marked = {name: StoredWavelengths(stored[name]) for name in names}
    if not names or "freq_ghz" not in given:
        return marked
    option = OPTIONS["freq_ghz"]
    then = Settings(freq_ghz=scenario.values.get("freq_ghz", option.default))
    if (now_ghz := option.checked("freq_ghz", given["freq_ghz"])) != then.freq_ghz:
        lengths_wl = {name: parse_length(name, stored[name])[0] for name in names}
        metres = (f"`{name}={wl * then.wavelength_m:.6g}`" for name, wl in lengths_wl.items())
        remarks.warn(
            f"{scenario.path.name} gives lengths in wavelengths, so at {now_ghz:g} GHz they are "
            f"{then.freq_ghz / now_ghz:.3g} times what they were at {then.freq_ghz:g} GHz. To keep "
            f"the same hardware, give them in metres: {' '.join(metres)}."
        )
    return marked


def _check_from_memory(
    scenario: Scenario, given: Mapping[str, Any], readable: Collection[str], remarks: Remarks
) -> None:
    """A plan.json cannot name the lists that a program gave as tables."""
    lost = (scenario.summary or {}).get("from_memory")
    for name in map(str, lost) if isinstance(lost, list) else ():
        if name in given or name not in readable:
            continue
        fact = f"The {name} of {scenario.path.name} came from a program, not from a file."
        if name == "beams":
            raise InputError(f"{fact} Give the beams.csv that was written with it as `beams`.")
        remarks.warn(f"{fact} To plan with that input again, give `{name}`.")


def _is_turned_off(name: str, given: Mapping[str, Any]) -> bool:
    """Whether a flag such as --layout lattice ends the feature of a scenario's key."""
    needed = OPTIONS[name].needed_name if name in OPTIONS else ""
    return needed in given and _is_default(needed, given[needed])


def _is_default(name: str, value: Any) -> bool:
    return bool(OPTIONS[name].checked(name, value) == OPTIONS[name].default)


def _refuse_search_settings(given: Mapping[str, Any]) -> None:
    for name in SEARCH_SETTINGS:
        if name in given and not _is_default(name, given[name]):
            raise InputError(
                f"`{name}` shapes a layout that beamplan makes; with `beams`, leave it out."
            )


def _held_antenna(scenario: Scenario, given: Mapping[str, Any], remarks: Remarks) -> dict[str, Any]:
    """A plan.json with a beam list is an edit of that plan, which must not redesign its antenna."""
    if scenario.summary is None:
        return {}
    try:
        hardware, narrow = [read_hardware(scenario.summary)], scenario.summary.get("narrow")
        hardware += [read_hardware(narrow, "narrow")] if narrow else []
        held = hold_antennas(hardware, scenario.values, given)
        if narrow and "narrow_share" not in scenario.values and 0 < (narrow["share"] or 0) < 1:
            held["narrow_share"] = narrow["share"]
    except (KeyError, TypeError):
        name = scenario.path.name
        raise InputError(f"{name} is not a whole plan.json; make the plan again.") from None
    remarks.note(f"The antenna and its boresight are those of {scenario.path.name}.")
    if "boresight" not in {*held, *scenario.values, *given}:
        remarks.warn(
            f"The boresight of {scenario.path.name} misses the Earth, so it cannot be held and "
            "follows the edited beams. Give `boresight` to fix it."
        )
    return held
