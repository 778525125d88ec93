"""Shaping a reflector so that one feed lights a region of directions; see docs/shaped.md."""

from planner.antenna.shaping.pattern import ShapedPattern, focal_feed
from planner.antenna.shaping.sampling import Extreme, SampledArea
from planner.antenna.shaping.search import Goal, shape_reflector
from planner.antenna.shaping.surface import ShapedReflector

__all__ = [
    "Extreme",
    "Goal",
    "SampledArea",
    "ShapedPattern",
    "ShapedReflector",
    "focal_feed",
    "shape_reflector",
]
