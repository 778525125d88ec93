"""The search for wide and narrow beams. It lies above `link/`, whose equations it needs."""

from planner.two_sizes.search import choose_share, search_two_sizes

__all__ = ["choose_share", "search_two_sizes"]
