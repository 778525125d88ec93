"""The settings of the link budget and of the demand."""

import bisect
import math
from dataclasses import dataclass

from planner.common.errors import InputError
from planner.common.options import as_default, declared_options, setting
from planner.settings.beams import PatternSettings
from planner.settings.subjects import (
    DEMAND,
    LINK,
)

POWER_RANGE_W = (0.001, 100_000.0)
ZENITH_RANGE_DB = (0.0, 1000.0)

# The gases' loss at the zenith, in dB by GHz: ITU-R P.676-12 summed through the standard
# atmosphere of P.835, with the 16.8 g/m³ of water vapour at sea level that give 0.5 dB at 20 GHz.
# tests/link/test_rain.py works it out again.
# fmt: off
_ZENITH_DB = {
    0.1: 0.00367, 0.2: 0.00945, 0.3: 0.0149, 0.5: 0.0228, 1: 0.0313, 5: 0.0427, 7.9: 0.0538,
    10: 0.0662, 13: 0.0948, 15.5: 0.14, 17: 0.192, 18: 0.249, 20: 0.5, 21.5: 0.909, 22: 1.04,
    22.5: 1.09, 23: 1.03, 26.5: 0.504, 28.5: 0.425, 30.5: 0.406, 34: 0.437, 38.5: 0.546, 43: 0.754,
    46.5: 1.07, 49.5: 1.67, 50.5: 2.08, 51.5: 2.84, 52: 3.48, 53: 6.16, 56: 59.9, 57: 113, 58: 123,
    59: 148, 60: 155, 61: 158, 63: 143, 63.5: 74.5, 66: 10.7, 67: 5.71, 67.5: 4.51, 68.5: 3.23,
    70: 2.43, 82: 1.56, 112: 2.94, 115: 4.06, 117: 7.92, 118: 17.2, 118.75: 110, 119: 33.7, 120: 11,
    121: 6.38, 123: 4.11, 127: 3.49, 152: 5.11, 168: 9.12, 176: 22.3, 183: 174, 192: 21.4,
    205: 11.1, 240: 12.4, 305: 24.5, 315: 34.6, 325: 219, 335: 42.8, 350: 42.7, 400: 81, 500: 262,
    850: 339, 1000: 2900,
}
# fmt: on


def usual_zenith_db(freq_ghz: float) -> float:
    """The clear sky's loss at the zenith, from 0.1 to 1,000 GHz.

    The table is interpolated in logarithms. It follows P.676 within 5 % up to 57 GHz; above that,
    it smooths over the narrow lines of oxygen and water vapour.
    """
    rows_ghz = list(_ZENITH_DB)
    row = min(bisect.bisect(rows_ghz, freq_ghz), len(rows_ghz) - 1)
    low_ghz, high_ghz = rows_ghz[row - 1 : row + 1]
    along = math.log(freq_ghz / low_ghz) / math.log(high_ghz / low_ghz)
    return round(_ZENITH_DB[low_ghz] * (_ZENITH_DB[high_ghz] / _ZENITH_DB[low_ghz]) ** along, 4)


def usual_gt_db(dish_m: float, freq_ghz: float) -> float:
    """The G/T of 3GPP TR 38.821's 0.6 m terminal at 20 GHz, scaled with the dish's gain.

    It keeps that terminal's efficiency and noise, so it holds for a dish of many wavelengths.
    """
    return round(15.9 + 20 * math.log10(dish_m / 0.6 * freq_ghz / 20), 6)


def check_band(name: str, band_mhz: float, freq_name: str, freq_ghz: float) -> None:
    if band_mhz >= 1000 * freq_ghz:
        raise InputError(
            f"`{name}` is {band_mhz:,g} MHz, which is no less than the frequency itself "
            f"(`{freq_name}={freq_ghz:g}`). Give a band that is a small part of the frequency, "
            f"such as `{name}={25 * freq_ghz:g}`."
        )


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
        default_help="by dish and frequency", limits=(-50, 70), needs="power_w",
    )
    terminal_m: float = setting(
        LINK, "Terminal's dish (m)", "METRES", "The diameter of the terminal's dish.",
        default=0.6, limits=(0.01, 100), needs="power_w",
    )
    clear_sky_db: float = setting(
        LINK, "Clear-sky loss (dB)", "DB", "The atmosphere's loss at the zenith.",
        default_help="by frequency", limits=ZENITH_RANGE_DB, needs="power_w",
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

    def __post_init__(self) -> None:
        super().__post_init__()
        self._follow("terminal_gt_db", usual_gt_db(self.terminal_m, self.freq_ghz))
        self._follow("clear_sky_db", usual_zenith_db(self.freq_ghz))
        if self.has_link:
            check_band("bandwidth_mhz", self.bandwidth_mhz, "freq_ghz", self.freq_ghz)

    def _follow(self, name: str, value: float) -> None:
        """Fill in a setting that was not given. `dataclasses.replace` works it out again."""
        if not self.gives(name):
            object.__setattr__(self, name, as_default(value))

    @property
    def has_link(self) -> bool:
        return self.power_w is not None or self.total_power_w is not None

    def uses(self, name: str) -> bool:
        """A total power turns the link on, as a power for each beam does."""
        if declared_options(self)[name].needed_name == "power_w":
            return self.has_link
        return super().uses(name)
