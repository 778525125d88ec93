"""The headline figures of a plan.

The command, the browser, the notebook and the report only lay this list out. A new figure is one
function, named in `DESCRIBERS`. The browser asks after every edit, so none may sample the area.
"""

from planner.plan.figure import Headline
from planner.plan.headlines import beams, link
from planner.plan.headlines.next_step import suggest_next_step
from planner.plan.records import PlanRecords

__all__ = ["list_headlines", "suggest_next_step"]

DESCRIBERS = (
    beams.count_beams,
    beams.describe_coverage,
    beams.describe_antennas,
    beams.find_worst_rims,
    beams.count_sites,
    beams.judge_targets,
    link.describe_served,
    link.describe_payload,
    link.compare_with_one_size,
    link.describe_forward_link,
    link.describe_flux,
    link.describe_demand_covered,
    beams.describe_receive,
    link.describe_return_link,
)


def list_headlines(plan: PlanRecords) -> list[Headline]:
    """In reading order. A function that does not apply to the plan yields nothing."""
    return [headline for describe in DESCRIBERS for headline in describe(plan)]
