"""A user's list of beams: first the settings as it changes them, and then its layout."""

from planner.placing.lists.adopt import adopt_list, bandwidth_warnings
from planner.placing.lists.settings import follow_list

__all__ = ["adopt_list", "bandwidth_warnings", "follow_list"]
