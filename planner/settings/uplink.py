"""The settings of the receive side, and of the return link."""

import math
from dataclasses import dataclass
from os import PathLike

from planner.common import checks
from planner.common.errors import InputError
from planner.common.options import setting
from planner.settings.beams import PatternSettings
from planner.settings.link import ZENITH_RANGE_DB, LinkSettings, check_band, usual_zenith_db
from planner.settings.subjects import (
    TARGETS,
    UPLINK,
)

_OF_RETURN_LINK = (
    *("terminal_eirp_dbw", "return_carrier_mhz"),
    *("return_bandwidth_mhz", "return_clear_sky_db"),
)


def usual_eirp_dbw(dish_m: float, uplink_ghz: float) -> float:
    """The EIRP of 3GPP TR 38.821's 0.6 m terminal at 30 GHz, scaled with the dish's gain."""
    return round(46.2 + 20 * math.log10(dish_m / 0.6 * uplink_ghz / 30), 6)


@dataclass(frozen=True, kw_only=True)
class ReceiveSettings(PatternSettings):
    """The same reflectors and horns, at the frequency at which they receive."""

    # fmt: off
    uplink_ghz: float | None = setting(
        UPLINK, "Uplink frequency (GHz)", "GHZ", "Also receive, at this frequency; adds G/T.",
        limits=(0.1, 1000),
    )
    uplink_feed_pattern: str | PathLike[str] | None = setting(
        UPLINK, "Horn pattern at the uplink", "FILE", "Your horn's own pattern at that frequency.",
        default_help="the paper's Gaussian feed", check=checks.text, needs="uplink_ghz",
    )
    sat_noise_k: float = setting(
        UPLINK, "Satellite's noise (K)", "KELVIN",
        "The receiver's noise temperature, with its losses and the warm Earth.",
        default=700.0, limits=(10, 100_000), needs="uplink_ghz",
    )
    # fmt: on


@dataclass(frozen=True, kw_only=True)
class UplinkSettings(ReceiveSettings, LinkSettings):
    """The target for G/T, and what a terminal sends."""

    # fmt: off
    min_gt_db: float | None = setting(
        TARGETS, "Least G/T (dB/K)", "DB", "Target for every beam's G/T at its edge.",
        limits=(-50, 70), needs="uplink_ghz",
    )
    terminal_eirp_dbw: float = setting(
        UPLINK, "Terminal's EIRP (dBW)", "DBW", "What a terminal sends, for the return link.",
        default_help="by dish and frequency", limits=(-30, 100), needs="uplink_ghz",
    )
    return_carrier_mhz: float = setting(
        UPLINK, "Return carrier (MHz)", "MHZ", "The width of one terminal's carrier.",
        default=10.0, limits=(0.0001, 100_000), needs="uplink_ghz",
    )
    return_bandwidth_mhz: float = setting(
        UPLINK, "Return bandwidth (MHz)", "MHZ", "The whole band of the return link.",
        default_help="as the downlink", limits=(0.001, 100_000), needs="uplink_ghz",
    )
    return_clear_sky_db: float = setting(
        UPLINK, "Return clear-sky loss (dB)", "DB", "The uplink's loss at the zenith.",
        default_help="the downlink's if given, else by frequency", limits=ZENITH_RANGE_DB,
        needs="uplink_ghz",
    )
    # fmt: on

    def __post_init__(self) -> None:
        super().__post_init__()
        if (uplink_ghz := self.uplink_ghz) is None:
            return
        zenith_db = self.clear_sky_db if self.gives("clear_sky_db") else usual_zenith_db(uplink_ghz)
        self._follow("return_clear_sky_db", zenith_db)
        self._follow("terminal_eirp_dbw", usual_eirp_dbw(self.terminal_m, uplink_ghz))
        self._follow("return_bandwidth_mhz", self.bandwidth_mhz)
        if self.has_link:
            check_band("return_bandwidth_mhz", self.return_bandwidth_mhz, "uplink_ghz", uplink_ghz)

    def uses(self, name: str) -> bool:
        """The return link needs both an uplink and a power."""
        return super().uses(name) and (self.has_link or name not in _OF_RETURN_LINK)

    def refuse_idle(self) -> None:
        for name in _OF_RETURN_LINK:
            if self.gives(name) and self.uplink_ghz is not None and not self.has_link:
                raise InputError(
                    f"`{name}` has no effect without `power_w`, which adds the return link; "
                    "add that, or leave it out."
                )
        super().refuse_idle()
