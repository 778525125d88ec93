"""Targets in, the design with the fewest beams out."""

from planner.sizing.choice import sized_plan

__all__ = ["sized_plan"]
