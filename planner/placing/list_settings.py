"""Moved to `planner.placing.lists`."""

from planner.placing.lists import follow_list

__all__ = ["follow_list"]
