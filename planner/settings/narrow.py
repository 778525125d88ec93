"""The settings of a second, narrow set of beams."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Self

from planner.antenna.settings import BEAM_RANGE_DEG, Length
from planner.common import checks
from planner.common.options import setting
from planner.settings.beams import MAX_BEAMS, LayoutSettings, PatternSettings, place_deg
from planner.settings.subjects import NARROW


@dataclass(frozen=True, kw_only=True)
class NarrowSettings(PatternSettings, LayoutSettings):
    """Two beam sizes. `beam_deg` is then the wide one."""

    # fmt: off
    narrow_beam_deg: float | None = setting(
        NARROW, "Narrow beams' diameter (°)", "DEG",
        "Add narrow beams of this diameter, from reflectors of their own.", limits=BEAM_RANGE_DEG,
    )
    max_beams: int | None = setting(
        NARROW, "Most beams", "COUNT", "The most beams of both sizes together.",
        check=partial(checks.whole, low=1, high=MAX_BEAMS), needs="narrow_beam_deg",
    )
    narrow_share: float | None = setting(
        NARROW, "Narrow beams' share of the band", "SHARE",
        "The share of the band that the narrow beams have.",
        default_help="the best for the demand, else 0.5", limits=(0.01, 0.99),
        needs="narrow_beam_deg",
    )
    narrow_diameter: Length | None = setting(
        NARROW, "Narrow beams' reflector (m)", "LENGTH",
        "The diameter of the narrow beams' reflectors.",
        default_help="for a 4 dB crossover", needs="narrow_beam_deg",
    )
    narrow_feed_diameter: Length | None = setting(
        NARROW, "Narrow beams' feeds (m)", "LENGTH", "The diameter of each narrow beam's horn.",
        default_help="the feeds touch", needs="narrow_beam_deg",
    )
    narrow_boresight: Sequence[float] | str | None = setting(
        NARROW, "Narrow beams' boresight (lon, lat)", "LON,LAT",
        "Where the narrow beams' antenna points.",
        default_help="the middle of those beams", check=place_deg, needs="narrow_beam_deg",
    )
    # fmt: on

    def __post_init__(self) -> None:
        super().__post_init__()
        self.length_wl("narrow_diameter")
        self.length_wl("narrow_feed_diameter")

    def for_set(self, name: str) -> Self:
        """The settings of the "wide" or the "narrow" set's antenna, as if it were the only one."""
        if name == "wide":
            return self
        return replace(
            self,
            beam_deg=self.narrow_beam_deg or self.beam_deg,
            diameter=self.narrow_diameter,
            feed_diameter=self.narrow_feed_diameter,
            taper_db=None if self.narrow_feed_diameter else self.taper_db,
            boresight=self.narrow_boresight,
        )
