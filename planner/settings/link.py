"""The settings of the link budget and of the demand."""

from dataclasses import dataclass

from planner.common.options import declared_options, setting
from planner.settings.beams import PatternSettings
from planner.settings.subjects import (
    DEMAND,
    LINK,
)

POWER_RANGE_W = (0.001, 100_000.0)


@dataclass(frozen=True, kw_only=True)
class LinkSettings(PatternSettings):
    """The power, the band, the terminal and the weather."""

    # fmt: off
    power_w: float | None = setting(
        LINK, "Power for each beam (W)", "W", "RF power for each beam; adds the link budget.",
        limits=POWER_RANGE_W,
    )
    bandwidth_mhz: float = setting(
        LINK, "Bandwidth (MHz)", "MHZ", "The whole band, which the sub-bands share.",
        default=500.0, limits=(0.001, 100_000), needs="power_w",
    )
    loss_db: float = setting(
        LINK, "Loss (dB)", "DB", "The loss from the amplifier to the radiated power.",
        default=1.5, limits=(0, 40), needs="power_w",
    )
    terminal_gt_db: float = setting(
        LINK, "Terminal's G/T (dB/K)", "DB", "The terminal's G/T under a clear sky, in dB/K.",
        default=15.9, limits=(-50, 70), needs="power_w",
    )
    terminal_m: float = setting(
        LINK, "Terminal's dish (m)", "METRES", "The diameter of the terminal's dish.",
        default=0.6, limits=(0.01, 100), needs="power_w",
    )
    clear_sky_db: float = setting(
        LINK, "Clear-sky loss (dB)", "DB", "The atmosphere's loss at the zenith.",
        default=0.5, limits=(0, 40), needs="power_w",
    )
    roll_off: float = setting(
        LINK, "Roll-off", "RATIO", "The carrier's roll-off.",
        default=0.1, limits=(0, 1), needs="power_w",
    )
    margin_db: float = setting(
        LINK, "Margin (dB)", "DB", "The margin over each MODCOD's ideal threshold.",
        default=1.0, limits=(0, 40), needs="power_w",
    )
    availability_pct: float | None = setting(
        LINK, "Availability (%)", "PERCENT", "Add the rain fade for this, such as 99.7.",
        limits=(50, 99.999), needs="power_w",
    )
    demand_gbps: float | None = setting(
        DEMAND, "Total demand (Gbit/s)", "GBPS", "The total to which the demand is scaled.",
        limits=(1e-6, 1e6), needs="power_w",
    )
    total_power_w: float | None = setting(
        LINK, "Total power (W)", "W",
        "RF power of all the beams together; alone, it sets the power for each beam.",
        default_help="beams × power", limits=(POWER_RANGE_W[0], 1e7),
    )
    max_pfd: float | None = setting(
        LINK, "Flux limit (dBW/m²/MHz)", "DBW", "The highest flux density, in dBW/m²/MHz.",
        default_help="the band's limit", limits=(-200, -50), needs="power_w",
    )
    # fmt: on

    @property
    def has_link(self) -> bool:
        return self.power_w is not None or self.total_power_w is not None

    def uses(self, name: str) -> bool:
        """A total power turns the link on, as a power for each beam does."""
        if declared_options(self)[name].needed_name == "power_w":
            return self.has_link
        return super().uses(name)
