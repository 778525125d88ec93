"""All the settings of a plan together."""

from dataclasses import dataclass, replace
from typing import Any, TypeVar

from planner.antenna.settings import BEAM_RANGE_DEG, StoredWavelengths
from planner.common.errors import InputError
from planner.common.naming import scenario_key
from planner.common.options import CheckedSettings, declared_options, setting, unmarked
from planner.settings.beams import TargetSettings
from planner.settings.link import LinkSettings
from planner.settings.narrow import NarrowSettings
from planner.settings.payload import PayloadSettings
from planner.settings.subjects import LISTS, PATTERN
from planner.settings.uplink import UplinkSettings

_Part = TypeVar("_Part", bound=CheckedSettings)

SEARCH_SETTINGS = (  # not for a beam list
    *("coverage", "coverage_of", "layout", "min_spacing"),
    "max_beams",
)


@dataclass(frozen=True, kw_only=True)
class Settings(UplinkSettings, PayloadSettings, LinkSettings, TargetSettings, NarrowSettings):
    """The settings of a plan. Each keyword is a flag of `beamplan plan`, with the same default.

    Keywords are spelt with `_` for `-`, and the slot is `sat_lon_deg`. docs/command-line.md
    explains each of them. Values are checked at once, and a bad one raises `InputError`.
    The object is frozen; use `dataclasses.replace` to vary it.

    >>> settings = Settings(sat_lon_deg="60W", beam_deg=0.8, diameter="65in")
    >>> settings.sat_lon_deg, settings.apertures
    (-60.0, 4)
    """

    # fmt: off
    po_check: bool = setting(
        PATTERN, "Check by physical optics", "", "Check a Gaussian plan by physical optics.",
        default=True, needs="po_check",
    )
    design_beam_deg: float | None = setting(
        LISTS, "Antenna's beam size (°)", "DEG", "The beam size that the antenna is made for.",
        default_help="the smallest in the beam list", limits=BEAM_RANGE_DEG,
    )
    fill_gaps: bool = setting(
        LISTS, "Fill the gaps", "", "Add the fewest beams that close the gaps of a beam list.",
        default=False, needs="fill_gaps",
    )
    # fmt: on

    def refuse_idle(self) -> None:
        super().refuse_idle()
        if self.with_pointing and not self.has_targets:
            raise InputError(
                "`with_pointing` applies to the targets; give `min_eoc_dbi` or `min_ci_db` too."
            )
        if self.power_w and self.total_power_w and self.payload != "flexible":
            raise InputError(
                "`power_w` and `total_power_w` fix each other, unless `payload='flexible'`; "
                "give only one."
            )

    @property
    def has_targets(self) -> bool:
        """Whether there is a target that each beam must meet."""
        return any(it is not None for it in (self.min_eoc_dbi, self.min_ci_db, self.min_gt_db))

    def without_search(self) -> "Settings":
        """For a beam list, whose beams are all kept where they are."""
        return self.without(*SEARCH_SETTINGS)

    def without(self, *names: str) -> "Settings":
        """With these settings back at their defaults."""
        return replace(self, **{name: getattr(Settings, name) for name in names})

    def part(self, kind: type[_Part]) -> _Part:
        """Only the settings of one base class: all that a stage of the plan may read."""
        return kind(**{name: getattr(self, name) for name in declared_options(kind)})

    def scenario_keys(self) -> dict[str, Any]:
        """The settings as a scenario file spells them, but not defaults that follow others."""
        used = [
            name
            for name, option in declared_options(self).items()
            if self.uses(name) and (option.default is not None or self.gives(name))
        ]
        values = {name: unmarked(getattr(self, name)) for name in used}
        for name, length_m in self.lengths_in_metres().items():
            length = getattr(self, name)
            values[name] = str(length) if isinstance(length, StoredWavelengths) else length_m
        if self.feed_pattern is not None:
            del values["horn"]
        return {scenario_key(name): value for name, value in values.items() if value is not None}
