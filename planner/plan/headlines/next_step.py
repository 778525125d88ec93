"""What to try when much of the demand is not served."""

import numpy as np

from planner.plan import findings
from planner.plan.records import PlanRecords

_NARROW_RATIO = 0.4  # of the wide beams' diameter
_IDLE = 1.1  # the capacity over the served demand, from which moving the band is worth a try


def suggest_narrow_deg(plan: PlanRecords) -> str:
    """A first size of narrow beams to try, as a user would type it."""
    return f"{_NARROW_RATIO * plan.layout.beam_deg.max():.2g}"


def suggest_next_step(plan: PlanRecords) -> str:
    """One line, which names settings by their keywords. Empty if the demand is well served."""
    if not (plan.link and findings.is_underserved(plan)):
        return ""
    link, beams = plan.link.figures, plan.beams
    assert link.demand
    covered_gbps = beams["demand_mbps"].sum() / 1000
    dark_gbps = (beams["demand_mbps"] * beams["no_modcod_fraction"].fillna(0)).sum() / 1000
    if link.demand.demand_gbps - covered_gbps > link.demand.unserved_gbps / 2:
        return "Most of the unserved demand lies in no beam; cover more of the area."
    if dark_gbps > link.demand.unserved_gbps / 2:
        return "Most of the unserved demand has no MODCOD; raise `power_w` or `terminal_m`."
    steps = []
    if not plan.payload and link.capacity_gbps > _IDLE * link.demand.served_gbps:
        steps.append("`payload='flexible'` to move the band to the demand")
    if plan.payload and (plan.payload.lit_beams or len(beams)) < len(beams):
        steps.append("more `lit_beams`")
    if plan.inputs.demand and not plan.inputs.beams:
        if (plan.settings.max_beams or np.inf) <= len(beams):
            steps.append("a larger `max_beams`")
        if plan.settings.narrow_beam_deg is None:
            narrow_deg = suggest_narrow_deg(plan)
            steps.append(f"`narrow_beam_deg={narrow_deg}` to add narrow beams where the demand is")
        else:
            steps.append("a smaller `narrow_beam_deg`")
    return f"Try {', or '.join(steps) or 'more `bandwidth_mhz`, or more and smaller beams'}."
