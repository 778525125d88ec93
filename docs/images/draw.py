"""Draw the manual's pictures again: all of them, or those that are named.

    python docs/images/draw.py
    python docs/images/draw.py terms eirp

The map of the fade and the tutorial's offer need the extra beamplan[rain].
"""

import io
import sys
import warnings
from functools import cache
from pathlib import Path

from diagrams import reflector_figure, reuse_figure, terms_figure
from PIL import Image

from planner import Limits, PlanWarning, Settings, plan_area, size_antenna
from planner.export.maps.saving import house_style

WIDTH_PX, COLOURS = 800, 128


@cache
def plan_continent():
    """examples/south-america.toml"""
    return plan_area("South America", Settings(sat_lon_deg=-60))


@cache
def plan_link():
    """The command under "The link" in docs/maps.md."""
    link = {"power_w": 60, "availability_pct": 99.7, "demand_gbps": 40}
    settings = Settings(sat_lon_deg=-60, pattern="po", polarisation="dual-circular", **link)
    return plan_area("Brazil", settings, demand="population")


@cache
def plan_features():
    """The command under "Two sizes, a payload and the uplink" in docs/maps.md."""
    link = {"polarisation": "dual-circular", "power_w": 60, "demand_gbps": 15, "uplink_ghz": 30}
    sizes = {"narrow_beam_deg": 0.3, "max_beams": 71}
    settings = Settings(sat_lon_deg=140, payload="flexible", **sizes, **link)
    return plan_area("Australia", settings, demand="population")


def size_conus():
    """examples/size-conus.toml"""
    settings = Settings(sat_lon_deg=-101, apertures=4, min_eoc_dbi=43, min_ci_db=14)
    return size_antenna("CONUS", settings, Limits(max_diameter=2, max_f_over_d=1.6))


def plan_mexico(**more):
    """Step 3 of docs/tutorial.md, with the design that its step 2 chooses."""
    design = {"beam_deg": 0.756, "diameter": "104.76wl", "f_over_d": 1.6, "pattern": "po"}
    link = {"polarisation": "dual-circular", "power_w": 60, "demand_gbps": 15}
    settings = Settings(sat_lon_deg=-113, **design, **link, **more)
    return plan_area("Mexico", settings, demand="population")


def plan_offer():
    """Step 5 of docs/tutorial.md."""
    return plan_mexico(payload="flexible", narrow_beam_deg=0.4, max_beams=32, availability_pct=99.5)


PICTURES = {
    "terms": terms_figure,
    "reflector": reflector_figure,
    "reuse": reuse_figure,
    "south-america": lambda: plan_continent().plot("map"),
    "view": lambda: plan_continent().plot("view"),
    "performance": lambda: plan_continent().plot("performance"),
    "coverage": lambda: plan_continent().plot("coverage"),
    "eirp": lambda: plan_link().plot("eirp"),
    "efficiency": lambda: plan_link().plot("efficiency"),
    "fade": lambda: plan_link().plot("fade"),
    "demand": lambda: plan_link().plot("demand"),
    "gt": lambda: plan_features().plot("gt"),
    "allocation": lambda: plan_features().plot("allocation"),
    "trade": lambda: size_conus().plot("trade"),
    "tutorial-lattice": lambda: plan_area(
        "Mexico", Settings(sat_lon_deg=-113, beam_deg=0.7)
    ).plot(),
    "tutorial-demand": lambda: plan_mexico().plot("demand"),
    "tutorial-offer": lambda: plan_offer().plot("demand"),
}


def save_small(figure, path):
    """A palette of a few colours, with no dithering, keeps the file small. White stays white."""
    figure.savefig(drawn := io.BytesIO(), format="png", dpi=WIDTH_PX / figure.get_figwidth())
    picture = Image.open(drawn).convert("RGB").quantize(COLOURS, Image.Quantize.FASTOCTREE)
    picture.putpalette([255 if level > 252 else level for level in picture.getpalette()])
    picture.save(path, optimize=True)


if __name__ == "__main__":
    warnings.simplefilter("ignore", PlanWarning)
    for name in sys.argv[1:] or PICTURES:
        path = Path(__file__).with_name(f"{name}.png")
        with house_style():
            save_small(PICTURES[name](), path)
        print(f"{path.name}: {path.stat().st_size / 1000:.0f} kB")
