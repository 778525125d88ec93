"""The chart of an allocation: a column for each beam, and a row for each channel or time slot."""

from dataclasses import dataclass

import numpy as np

from planner.common.directions import Bools
from planner.export.palette import cell_colour
from planner.plan.result import Plan

_MOST_NUMBERS = 32  # of beams, under the chart


@dataclass(frozen=True)
class BeamColumn:
    beam_id: int
    slots: str
    """The data of a path, in which a beam is 1 wide and a slot 1 high."""
    colour: str
    demand_mbps: float
    served_mbps: float
    n_used: int


@dataclass(frozen=True)
class AllocationChart:
    slot_name: str
    n_slots: int
    columns: list[BeamColumn]
    keys: list[tuple[str, str]]
    """A colour, and the polarisation that it stands for."""
    top_mbps: float
    """The end of the bars' scale. A far greater demand runs off it."""
    number_every: int


def chart_allocation(plan: Plan) -> AllocationChart | None:
    if plan.link is None or plan.settings.payload == "fixed":
        return None
    beams, channels = plan.beams, plan.link.downlink.channels
    colours = [cell_colour(hand + 1) for hand in channels.hand]
    figures = (beams[name].tolist() for name in ("demand_mbps", "served_mbps"))
    paths, counts = map(_trace_runs, channels.uses), channels.uses.sum(axis=1).tolist()
    rows = zip(beams["beam_id"], paths, colours, *figures, counts, strict=True)
    names = beams.get("polarisation", ["In use"] * len(beams))
    return AllocationChart(
        "Channel" if plan.settings.payload == "flexible" else "Time slot",
        channels.uses.shape[1],
        [BeamColumn(*row) for row in rows],
        sorted(dict(zip(colours, names, strict=True)).items()),
        float(min(beams["demand_mbps"].max(), 2 * beams["served_mbps"].max())) or 1.0,
        -(-len(beams) // _MOST_NUMBERS),
    )


def _trace_runs(uses: Bools) -> str:
    edges = np.flatnonzero(np.diff(uses, prepend=False, append=False)).reshape(-1, 2)
    return "".join(f"M0 {start}h1V{stop}H0z" for start, stop in edges.tolist())
