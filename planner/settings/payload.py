"""The settings of a payload that moves its spectrum and its power to the demand."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Self

from planner.common import checks
from planner.common.options import declared_options, setting
from planner.settings.beams import MAX_BEAMS
from planner.settings.link import POWER_RANGE_W, LinkSettings
from planner.settings.subjects import (
    PAYLOAD,
    TARGETS,
)

_FLEXIBLE, _HOPPING = "payload='flexible'", "payload='hopping'"


@dataclass(frozen=True, kw_only=True)
class PayloadSettings(LinkSettings):
    """How the band, the time and the power are shared among the beams."""

    # fmt: off
    payload: str = setting(
        PAYLOAD, "Payload", "", "Share the band and the power equally, or by the demand.",
        default="fixed", choices=("fixed", "flexible", "hopping"), needs=_FLEXIBLE,
    )
    channels: int = setting(
        PAYLOAD, "Channels", "COUNT", "With flexible: the whole band is cut into this many.",
        default=16, check=partial(checks.whole, low=1, high=256), needs=_FLEXIBLE,
    )
    max_power_w: float | None = setting(
        PAYLOAD, "Most power for one beam (W)", "W", "With flexible: the most for one beam.",
        default_help="4 × power", limits=POWER_RANGE_W, needs=_FLEXIBLE,
    )
    time_slots: int = setting(
        PAYLOAD, "Time slots", "COUNT", "With hopping: the time slots of one cycle.",
        default=32, check=partial(checks.whole, low=1, high=1024), needs=_HOPPING,
    )
    lit_beams: int | None = setting(
        PAYLOAD, "Lit beams", "COUNT", "With hopping: the most beams that are lit at once.",
        default_help="a quarter of the beams", check=partial(checks.whole, low=1, high=MAX_BEAMS),
        needs=_HOPPING,
    )
    min_served_gbps: float | None = setting(
        TARGETS, "Least served demand (Gbit/s)", "GBPS", "Target for the demand that is served.",
        limits=(1e-6, 1e6), needs="power_w",
    )
    # fmt: on

    def uses(self, name: str) -> bool:
        """The settings of one kind of payload do not apply to the other."""
        needs = declared_options(self)[name].needs
        if name != "payload" and needs in (_FLEXIBLE, _HOPPING):
            return needs == f"payload='{self.payload}'"
        return super().uses(name)

    def count_lit(self, n_beams: int) -> int:
        """How many of the beams transmit at once."""
        if self.payload != "hopping":
            return n_beams
        return min(self.lit_beams or -(-n_beams // 4), n_beams)

    def with_power_for(self, n_beams: int) -> Self:
        """The settings with `power_w` filled in, where only the total power was given."""
        if self.power_w is not None or self.total_power_w is None:
            return self
        return replace(self, power_w=self.total_power_w / self.count_lit(n_beams))
