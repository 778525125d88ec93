"""The settings of the receive side, and of the return link."""

from dataclasses import dataclass
from os import PathLike

from planner.common import checks
from planner.common.options import setting
from planner.settings.beams import PatternSettings
from planner.settings.link import LinkSettings
from planner.settings.subjects import (
    TARGETS,
    UPLINK,
)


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
    terminal_eirp_dbw: float | None = setting(
        UPLINK, "Terminal's EIRP (dBW)", "DBW", "What a terminal sends, for the return link.",
        default_help="by dish and frequency", limits=(-30, 100), needs="uplink_ghz",
    )
    return_carrier_mhz: float = setting(
        UPLINK, "Return carrier (MHz)", "MHZ", "The width of one terminal's carrier.",
        default=10.0, limits=(0.0001, 100_000), needs="uplink_ghz",
    )
    return_bandwidth_mhz: float | None = setting(
        UPLINK, "Return bandwidth (MHz)", "MHZ", "The whole band of the return link.",
        default_help="as the downlink", limits=(0.001, 100_000), needs="uplink_ghz",
    )
    # fmt: on
