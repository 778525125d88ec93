"""Physical optics of an offset paraboloid and its feeds; see docs/physical-optics.md.

1. Quadrature. Gauss points lie in rows across the aperture. Their number follows from the
   diameter, the taper, the depth of the dish, and the widest angle between a reflected ray and a
   direction that is asked for. Feeds with like needs share one set of points.
2. Shared kernels. Direction cosines are taken in the plane of the rim. The far-field kernel then
   splits into a factor in x, a factor in y and a short series for the depth of the dish. Two real
   matrix products give all the beams of a reflector on one grid.
3. Interpolation. The field of a finite aperture is band-limited. The grid is 2.5 times finer than
   the sampling theorem needs, and the complex field is interpolated from 8 × 8 nodes. Round a rim,
   the field is sampled at about 20 points, and a Fourier series gives it at 72.
4. Directions off the grid are summed directly. If many are asked for, they get further grids.
5. When a beam moves, the others keep their feeds. They keep their fields too, unless the move
   changes the extent of the grid.
"""

from planner.antenna.po.feeds import Feeds
from planner.antenna.po.patterns import FieldGrid, PoPatterns, solve_beams
from planner.antenna.po.study import RingStudy, ring_study

__all__ = ["Feeds", "FieldGrid", "PoPatterns", "RingStudy", "ring_study", "solve_beams"]
