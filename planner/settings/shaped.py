"""The settings that only a shaped beam has, and those of a plan that it shares."""

from planner.antenna.settings import BEAMS, DEFAULT_EDGE_DB
from planner.common import checks
from planner.common.options import Option
from planner.settings.subjects import TARGETS

DEFAULT_ISOLATION_DB = 27.0

# The keywords of `shape_beam`.
# fmt: off
SHAPED_OPTIONS = {
    "avoid": Option(
        TARGETS, "Area to avoid", "AREA", "With po: a name or a file of an area to keep off.",
        check=checks.text,
    ),
    "isolation_db": Option(
        TARGETS, "Isolation (dB)", "DB",
        "How far the beam over that area must lie below its least in the service area.",
        default=DEFAULT_ISOLATION_DB, limits=(0, 60),
    ),
    "edge_db": Option(
        BEAMS, "Edge level (dB)", "DB", "M, the pencil beam's level at the edge.",
        default=DEFAULT_EDGE_DB, limits=(0.1, 20),
    ),
}

# The keywords of `Settings` that have an effect on it.
SHARED_SETTINGS = (
    "sat_lon_deg", "pointing_error_deg", "min_elevation_deg", "pattern", "optics", "freq_ghz",
    "diameter", "f_over_d", "clearance", "horn", "feed_diameter", "taper_db", "feed_pattern",
    "feed_set", "power_w", "loss_db",
)
# fmt: on
