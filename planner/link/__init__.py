"""The link between the satellite and a terminal, both ways: budget, rain, capacity and flux."""

from planner.link.assess import assess_link, assess_return_link, total_demand_mbps
from planner.link.rain import check_rain_available
from planner.link.result import Link, ReturnLink
from planner.link.summary import LinkSummary, Place, ReturnSummary

__all__ = [
    "Link",
    "LinkSummary",
    "Place",
    "ReturnLink",
    "ReturnSummary",
    "assess_link",
    "assess_return_link",
    "check_rain_available",
    "total_demand_mbps",
]
