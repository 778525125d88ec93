"""All that a user may say of a plan, declared and checked once. Loads no numerical library.

`Settings` joins one class for each stage of a plan, and a stage is given only its own class.
"""

from planner.common.naming import Speller, as_flag, respell
from planner.common.options import declared_options
from planner.settings.beams import MAX_BEAMS, LayoutSettings, PatternSettings, ViewSettings
from planner.settings.files import (
    AREA_OPTIONS,
    DEFAULT_FORMATS,
    FORMATS,
    LIST_OPTIONS,
    OUTPUT_OPTIONS,
)
from planner.settings.limits import Limits
from planner.settings.link import POWER_RANGE_W, LinkSettings
from planner.settings.narrow import NarrowSettings
from planner.settings.payload import PayloadSettings
from planner.settings.plan import SEARCH_SETTINGS, Settings
from planner.settings.shaped import SHAPED_OPTIONS
from planner.settings.subjects import AREA, LIMITS, OUTPUT, PATTERN, SERVER, SUBJECTS
from planner.settings.uplink import ReceiveSettings, UplinkSettings

__all__ = [
    "AREA",
    "AREA_OPTIONS",
    "DEFAULT_FORMATS",
    "FORMATS",
    "LIMITS",
    "LIST_OPTIONS",
    "MAX_BEAMS",
    "OPTIONS",
    "OUTPUT",
    "OUTPUT_OPTIONS",
    "PATTERN",
    "POWER_RANGE_W",
    "SEARCH_SETTINGS",
    "SERVER",
    "SUBJECTS",
    "LayoutSettings",
    "Limits",
    "LinkSettings",
    "NarrowSettings",
    "PatternSettings",
    "PayloadSettings",
    "ReceiveSettings",
    "Settings",
    "UplinkSettings",
    "ViewSettings",
    "reworded",
]

OPTIONS = (
    declared_options(Limits)
    | declared_options(Settings)
    | AREA_OPTIONS
    | LIST_OPTIONS
    | OUTPUT_OPTIONS
    | SHAPED_OPTIONS
)


def reworded(message: str, speller: Speller = as_flag) -> str:
    """A message of the library's, with flags in place of keywords, or another spelling."""
    return respell(message, speller, OPTIONS)
