"""Adding narrow beams to a wide set that has been sized.

The search for two sizes goes by the Gaussian model and the fixed payload. Its answer is planned in
full, and the count is then moved by the secant method until the fewest beams that serve enough are
known, or the plans run out.
"""

from dataclasses import dataclass, replace

import numpy as np

from planner.antenna.design import design_antenna
from planner.antenna.settings import to_metres
from planner.common.errors import InputError
from planner.common.progress import announcing_as
from planner.common.remarks import Remarks
from planner.plan.build import make_plan
from planner.settings import Settings
from planner.sizing.antennas import AntennaGrid
from planner.sizing.designs import Design
from planner.sizing.planning import Planned, Planner, lack_db
from planner.sizing.po_search import choose_by_po

_MOST_PLANS = 7


@dataclass(frozen=True, eq=False)
class Mixed:
    """The plans of two sizes that were made, and the one that is chosen."""

    tried: list[Planned]
    chosen: Planned


def fit_narrow_reflector(planner: Planner, settings: Settings, remarks: Remarks) -> Settings:
    """The limit on the diameter holds for the narrow beams' reflectors too."""
    most_wl, limit = planner.space.max_diameter_wl, planner.space.limits.max_diameter
    if limit is None or design_antenna(settings.for_set("narrow")).aperture.diameter_wl <= most_wl:
        return settings
    if settings.narrow_diameter is not None:
        raise InputError("`narrow_diameter` is larger than `max_diameter`; change one of them.")
    remarks.note(
        f"The narrow beams' reflectors are held to `max_diameter='{limit}'`, so their beams "
        "overlap more than usual."
    )
    return replace(settings, narrow_diameter=to_metres(most_wl, settings.wavelength_m))


def add_narrow_beams(planner: Planner, wide: Design, settings: Settings) -> Mixed:
    """`settings` have the narrow size, and the antenna of the `wide` design."""
    most = planner.space.limits.max_beams
    if settings.narrow_beam_deg and settings.narrow_beam_deg >= wide.beam_deg:
        raise InputError(
            f"`narrow_beam_deg={settings.narrow_beam_deg:g}` is not smaller than the wide beams, "
            f"which the targets make {wide.beam_deg:g}° across. Give a smaller one, or lower the "
            "targets."
        )

    def plan(max_beams: int | None) -> Planned:
        asked, space = replace(settings, max_beams=max_beams), planner.space
        with announcing_as(f"Sizing: two sizes, {f'{max_beams:,}' if max_beams else 'the'} beams"):
            return Planned.of(
                wide, make_plan(planner.scene.area, asked, space.lists, planner.cache)
            )

    if settings.min_served_gbps is None:
        return Mixed([only := plan(most)], only)
    tried = {(first := plan(None)).design.n_beams: first}
    if most and first.design.n_beams > most:
        tried = {most: plan(most)}
    fewest = min(tried) if planner.space.lists.narrow_area else wide.n_beams
    is_modelled = settings.payload == "fixed" and first.serves_enough and first in tried.values()
    while not is_modelled and len(tried) < _MOST_PLANS:
        count = _next_count(tried, settings.min_served_gbps, fewest, most)
        if count is None:
            break
        tried[count] = plan(count)
    plans = list(tried.values())
    if enough := [each for each in plans if each.serves_enough]:
        return Mixed(plans, min(enough, key=lambda it: (not it.meets_targets, it.design.n_beams)))
    return Mixed(plans, max(plans, key=lambda each: each.served_gbps))


def resize_narrow_reflector(planner: Planner, planned: Planned) -> float | None:
    """If narrow beams miss a target: any diameter, in metres, at which they meet it."""
    plan, space = planned.plan, planner.space
    narrow = plan.antennas[-1]
    if narrow.name != "narrow" or not lack_db(plan)[:, narrow.indices].any():
        return None
    limits = replace(space.limits, f_over_d=planned.design.f_over_d)
    own = replace(
        space, settings=plan.settings.for_set("narrow").without("diameter"), limits=limits
    )
    grid = AntennaGrid(narrow.layout, narrow.boresight, own)
    best = choose_by_po(grid, planner.targets) if space.by_po else grid.choose(planner.targets)
    return best.smallest and to_metres(best.balanced.diameter_wl, plan.settings.wavelength_m)


def _next_count(
    tried: dict[int, Planned], target_gbps: float, fewest: int, most: int | None
) -> int | None:
    """The count to plan next, or None if the answer is known or out of reach."""
    enough = [count for count, each in tried.items() if each.serves_enough]
    high = min(enough, default=None)
    low = max((count for count in tried if high is None or count < high), default=None)
    if high is None:
        assert low is not None
        ranked = sorted(tried, key=lambda count: tried[count].served_gbps)
        lack = target_gbps / max(tried[low].served_gbps, 1e-9)
        is_spent = tried[low].design.n_beams < low or ranked[-1] != low or lack > 1.25
        more = low + max(int(np.ceil(3 * (lack - 1) * low)), 1) * len(tried)
        return None if is_spent or low == most else min(more, most or more)
    if low is None:
        spare = tried[high].served_gbps / target_gbps - 1
        fewer = high - max(int(np.ceil(2 * spare * high)), 1) * len(tried)
        return max(fewer, fewest) if high > fewest else None
    served_gbps = [tried[count].served_gbps for count in (low, high)]
    between = int(np.ceil(np.interp(target_gbps, served_gbps, [low, high])))
    return min(max(between, low + 1), high - 1) if high - low > 1 else None
