"""Moved to `planner.placing.lists`."""

from planner.placing.lists import adopt_list

__all__ = ["adopt_list"]
