"""A finished allocation, which the plan and the writers only read."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from planner.common.columns import Columns
from planner.common.directions import Bools, Floats
from planner.link import Link
from planner.payload.problem import Supply
from planner.performance.channels import Channels
from planner.settings import PayloadSettings


@dataclass(frozen=True, eq=False, repr=False)
class Payload:
    """Who gets which channels or time slots, and what that is worth against the fixed payload.

    The figures are by the plan's own model, unless their name says physical optics.
    """

    link: Link
    po_link: Link | None
    """Of a Gaussian plan whose check covered every beam."""
    fixed_links: tuple[Link, ...]
    """With the fixed payload: by the plan's model, and then by the check's."""
    supply: Supply
    settings: PayloadSettings
    allocated_by: str
    """The search's model, gaussian or po; or file; or edit, if it was held while beams changed."""
    bound_mbps: Floats
    """What each beam could serve alone, with the whole band and the most power."""
    limited_by: NDArray[np.object_]
    """A key of `LIMITS` for each beam, or None for one that serves its demand."""

    @property
    def channels(self) -> Channels:
        return self.link.downlink.channels

    @property
    def kind(self) -> str:
        """flexible or hopping."""
        return self.channels.payload

    @property
    def is_searched(self) -> bool:
        return self.allocated_by not in ("file", "edit")

    @property
    def slot_name(self) -> str:
        return "time slot" if self.supply.hops else "channel"

    @property
    def uses(self) -> Bools:
        """(beams, slots)."""
        return self.channels.uses

    @property
    def n_slots(self) -> int:
        return self.supply.n_slots

    @property
    def slot_edges_mhz(self) -> Floats:
        """Of the channels, from the lower edge of the band."""
        return np.linspace(0, self.supply.band_mhz, self.n_slots + 1)

    @property
    def lit_beams(self) -> int | None:
        return self.supply.most_lit

    @property
    def power_w(self) -> Floats:
        """Each beam's while it is lit."""
        return self.link.downlink.power_w

    @property
    def max_power_w(self) -> float:
        return float(self.supply.most_w.max())

    @property
    def total_power_w(self) -> float:
        """The most that the payload can send at once."""
        if self.lit_beams is None:
            return float(self.supply.total_w)
        return float(np.sort(self.power_w)[-self.lit_beams :].sum())

    @property
    def used_power_w(self) -> float:
        """If the beams hop, it is the mean over time."""
        return float(self.power_w @ self.channels.duty)

    @property
    def spare_power_w(self) -> float:
        return max(self.total_power_w - self.used_power_w, 0.0)

    @property
    def served_gbps(self) -> float:
        return served_gbps(self.link)

    @property
    def served_fixed_gbps(self) -> float:
        return served_gbps(self.fixed_links[0])

    @property
    def served_bound_gbps(self) -> float:
        return float(self.bound_mbps.sum() / 1000)

    @property
    def served_po_gbps(self) -> float | None:
        return served_gbps(self.po_link) if self.po_link else None

    @property
    def served_fixed_po_gbps(self) -> float | None:
        return served_gbps(self.fixed_links[1]) if self.po_link else None

    @property
    def beam_columns(self) -> Columns:
        return {"limited_by": self.limited_by}

    def table(self) -> pd.DataFrame:
        """The rows of allocation.csv. `power_w` is the beam's whole power, in each of its rows."""
        beam, slot = np.nonzero(self.uses)
        beam_id = self.link.downlink.best_server.layout.beam_id[beam]
        if self.supply.hops:
            return pd.DataFrame({"beam_id": beam_id, "time_slot": slot + 1})
        edges_mhz = self.slot_edges_mhz.round(9)
        return pd.DataFrame(
            {
                "beam_id": beam_id,
                "channel": slot + 1,
                "start_mhz": edges_mhz[slot],
                "stop_mhz": edges_mhz[slot + 1],
                "power_w": self.power_w[beam],
            }
        )

    def summary(self) -> dict[str, str | float]:
        """The keys that `link` gains in plan.json."""
        names = (
            "lit_beams" if self.supply.hops else "max_power_w",
            *("total_power_w", "used_power_w", "spare_power_w", "allocated_by"),
            *("served_fixed_gbps", "served_fixed_po_gbps", "served_bound_gbps"),
        )
        slots = {"time_slots" if self.supply.hops else "channels": self.n_slots}
        figures = {name: it for name in names if (it := getattr(self, name)) is not None}
        return {"payload": self.kind, **slots, **figures}


def served_gbps(link: Link) -> float:
    return float(link.beam_columns["served_mbps"].sum() / 1000)
