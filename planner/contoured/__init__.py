"""One contoured beam over a whole service area, from a shaped reflector."""

from planner.contoured.build import make_contoured_beam
from planner.contoured.records import ShapingInputs
from planner.contoured.result import ContouredBeam

__all__ = ["ContouredBeam", "ShapingInputs", "make_contoured_beam"]
