"""Draw two-sizes.png again: Australia with one size, and with two sizes placed in both ways.

python docs/images/draw_two_sizes.py
"""

import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely
from draw import save_small
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from planner import PlanWarning, Settings, plan_area
from planner.earth.footprints import discs_az_el
from planner.export.maps.saving import house_style

WIDE, NARROW = "#2a6fb0", "#c8501e"


def draw_plan(axes, plan, title):
    for part in shapely.get_parts(plan.view.az_el):
        axes.add_patch(Polygon(part.exterior.coords, fc="0.9", ec="0.45", lw=0.5))
    for each in plan.layout.sets:
        colour, alpha = (NARROW, 0.3) if each.name == "narrow" else (WIDE, 0.06)
        for disc in discs_az_el(each.layout.centres, each.layout.radius_deg):
            axes.add_patch(
                Polygon(disc.exterior.coords, fc=to_rgba(colour, alpha), ec=colour, lw=0.7)
            )
    demand = plan.inputs.demand
    sizes = 40 * np.sqrt(demand.values / demand.values.max())
    axes.scatter(*plan.satellite.to_view(demand.lon_lat_deg).T, sizes, "0.1", lw=0, zorder=3)
    served_gbps = plan.beams["served_mbps"].sum() / 1000
    axes.set_title(f"{title}\n{len(plan.beams)} beams serve {served_gbps:.1f} Gbit/s", size=11)
    axes.set(aspect="equal", xticks=[], yticks=[])


def two_sizes_figure():
    settings = Settings(
        sat_lon_deg=140,
        narrow_beam_deg=0.3,
        polarisation="dual-circular",
        power_w=60,
        demand_gbps=15,
        po_check=False,
    )
    by_demand = plan_area("Australia", replace(settings, max_beams=71), demand="population")
    by_area = plan_area(
        "Australia",
        settings,
        demand="population",
        narrow_area="New South Wales+Victoria, Australia",
    )
    figure = Figure(figsize=(10, 3.2), layout="constrained")
    plans = {
        "One size": by_demand.lattice,
        "Narrow beams for the demand": by_demand,
        "Narrow beams over two states": by_area,
    }
    for axes, (title, plan) in zip(
        figure.subplots(1, 3, sharex=True, sharey=True), plans.items(), strict=True
    ):
        draw_plan(axes, plan, title)
    return figure


if __name__ == "__main__":
    warnings.simplefilter("ignore", PlanWarning)
    with house_style():
        save_small(two_sizes_figure(), Path(__file__).with_name("two-sizes.png"))
