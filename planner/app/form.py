"""The page's forms, made from the declared settings."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from planner.app.work import AREA_SETTINGS, DOWNLOAD_SETTINGS, FILE_SETTINGS, PLAN_SETTINGS, spell
from planner.common.columns import BEAM_COLUMNS
from planner.common.naming import respell
from planner.common.options import Option, declared_options
from planner.settings import OPTIONS, SUBJECTS, Limits

COMMON = ("sat_lon_deg", "beam_deg", "apertures", "freq_ghz", "layout", "pattern")
_SIZING_TARGETS = ("min_eoc_dbi", "min_ci_db", "min_gt_db", "min_served_gbps")
# What a field needs, where its option does not say all of it. A missing file has no column to name.
_NEEDS = {
    **dict.fromkeys(("demand_column", "demand_period"), "demand=file"),
    **dict.fromkeys(("fill_gaps", "design_beam_deg"), "beams"),
    **dict.fromkeys(
        ("terminal_eirp_dbw", "return_carrier_mhz", "return_bandwidth_mhz"), "uplink_ghz power_w"
    ),
    "weight": "sites",
    "narrow_area": "narrow_beam_deg",
    "allocation": "payload",
}
_EDITED = {"lon_deg", "lat_deg", "name", "beam_set", "aperture", "frequency_cell"}  # on a card
_CHOICE_WORDS = {"po": "Physical optics", "te11": "TE11"}
_LONGEST_HINT = 14  # letters of a default that fit beside a label


@dataclass(frozen=True)
class Field:
    name: str
    option: Option

    @property
    def kind(self) -> str:
        if self.name in AREA_SETTINGS:
            return "area"
        if self.name in FILE_SETTINGS:
            return "file"
        if self.name == "select":
            return "lines"
        return "switch" if self.option.is_switch else "choice" if self.option.choices else "text"

    @property
    def hint(self) -> str:
        """What an empty field stands for."""
        default = self.option.default
        return self.option.default_help or ("none" if default is None else spell(default))

    @property
    def is_wide(self) -> bool:
        return self.kind in ("area", "file", "lines") or len(self.hint) > _LONGEST_HINT

    @property
    def choices(self) -> list[tuple[str, str]]:
        """Values and their words. The default's value is empty, which leaves the setting out."""
        default = self.option.default
        found = [
            ("" if each == default else str(each), _spell_choice(str(each)))
            for each in self.option.choices
        ]
        return [("", self.hint), *found] if default is None else found

    @property
    def needs(self) -> str:
        """The fields that turn this one on, with spaces between them: `payload=hopping`."""
        needed = self.option.needed_name
        if self.name in _NEEDS or needed == self.name:
            return _NEEDS.get(self.name, "")
        return self.option.needs.replace("'", "") if needed == "payload" else needed

    @property
    def help(self) -> str:
        return in_form_words(self.option.help)


def list_forms() -> dict[str, object]:
    rest = _list_fields(name for name in PLAN_SETTINGS if name not in (*COMMON, "area"))
    rest.sort(key=_rank)
    groups = {
        subject: [each for each in rest if each.option.subject == subject] for subject in SUBJECTS
    }
    limits = declared_options(Limits)
    return {
        "common": _list_fields(COMMON),
        "groups": {subject: fields for subject, fields in groups.items() if fields},
        "targets": _list_fields(_SIZING_TARGETS),
        "limits": _list_fields(limits, limits),
        "outputs": _list_fields(name for name in DOWNLOAD_SETTINGS if name != "formats"),
    }


def in_form_words(message: str) -> str:
    """A message of the library's, with each setting named as its field is labelled."""

    def label(name: str, value: str | None) -> str:
        words = (OPTIONS.get(name) or BEAM_COLUMNS[name]).label.partition(" (")[0]
        if value in (None, "True"):
            return f"“{words}”"
        return f"“{words}: {_spell_choice(str(value).strip(chr(39)))}”"

    return respell(message, label, OPTIONS.keys() | _EDITED)


def _rank(field: Field) -> int:
    """What turns a feature on comes first in its group, and then the files that it reads."""
    if field.name in ("beams", "sites", "demand", "narrow_beam_deg", "total_power_w", "power_w"):
        return 0
    return 1 if field.name in ("weight", "narrow_area") else 2


def _list_fields(names: Iterable[str], options: Mapping[str, Option] = OPTIONS) -> list[Field]:
    return [Field(name, options[name]) for name in dict.fromkeys(names)]


def _spell_choice(choice: str) -> str:
    return _CHOICE_WORDS.get(choice, choice[:1].upper() + choice[1:])
