"""What to try when much of the demand is not served."""

from planner.plan import findings
from planner.plan.records import PlanRecords


def suggest_next_step(plan: PlanRecords) -> str:
    """One line, which names settings by their keywords. Empty if the demand is well served."""
    if not (plan.link and findings.is_underserved(plan)):
        return ""
    link, beams, settings = plan.link.figures, plan.beams, plan.settings
    assert link.demand
    covered_gbps = beams["demand_mbps"].sum() / 1000
    dark_gbps = (beams["demand_mbps"] * beams["no_modcod_fraction"].fillna(0)).sum() / 1000
    if link.demand.demand_gbps - covered_gbps > link.demand.unserved_gbps / 2:
        return "Most of the unserved demand lies in no beam; cover more of the area."
    if dark_gbps > link.demand.unserved_gbps / 2:
        return "Most of the unserved demand has no MODCOD; raise `power_w` or `terminal_m`."
    steps = []
    if link.demand.most_idle and settings.payload == "fixed":
        steps.append("`payload='flexible'` to move the band to the demand")
    if plan.layout.is_narrow is None and plan.lists.demand and not plan.lists.beams:
        narrow_deg = f"{plan.antenna.beam_deg / 2:.2g}"
        steps.append(f"`narrow_beam_deg={narrow_deg}` to put narrow beams over it")
    return f"Try {', or '.join(steps) or 'more `bandwidth_mhz`, or more and smaller beams'}."
