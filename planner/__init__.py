"""Plan the spot beams of a geostationary satellite over a service area.

>>> from planner import Settings, plan_area
>>> plan = plan_area("Brazil", Settings(sat_lon_deg=-60, beam_deg=0.8))
>>> plan.beams  # a GeoDataFrame

The names in `__all__` are the library. Everything else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from planner.common.errors import InputError, PlanWarning
from planner.common.version import VERSION as __version__  # noqa: F401
from planner.settings import Limits, Settings

if TYPE_CHECKING:
    from planner.api import Plan, plan_area, read_area, size_antenna, write_plan
    from planner.shaped_api import ContouredBeam, shape_beam, write_shaped_beam

__all__ = [
    "ContouredBeam",
    "InputError",
    "Limits",
    "Plan",
    "PlanWarning",
    "Settings",
    "plan_area",
    "read_area",
    "shape_beam",
    "size_antenna",
    "write_plan",
    "write_shaped_beam",
]
_SHAPED = ("ContouredBeam", "shape_beam", "write_shaped_beam")


def __getattr__(name: str) -> Any:
    """Load geopandas only when it is needed, so that `beamplan --help` is quick."""
    if name in __all__:
        return getattr(
            import_module("planner.shaped_api" if name in _SHAPED else "planner.api"), name
        )
    raise AttributeError(f"module 'planner' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
