"""One contoured beam over a whole service area, from a shaped reflector."""

from planner.contoured.build import make_contoured_beam
from planner.contoured.result import ContouredBeam, ShapingInputs

__all__ = ["ContouredBeam", "ShapingInputs", "make_contoured_beam"]
