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
_LEAST_STEP = 0.25  # of the bracket. Where the served demand is flat, a secant alone would creep
_WITHIN_REACH = 1.25  # of what is served where the search for two sizes stopped by itself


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

    def plan(max_beams: int | None, compare: bool = False) -> Planned:
        asked, inputs = replace(settings, max_beams=max_beams), planner.space.inputs
        with announcing_as(f"Sizing: two sizes{f', {max_beams:,} beams' if max_beams else ''}"):
            made = make_plan(planner.scene.area, asked, inputs, planner.cache, compare=compare)
            return Planned.of(wide, made)

    if settings.min_served_gbps is None:
        return Mixed([only := plan(most, compare=True)], only)
    tried = {(first := plan(None)).design.n_beams: first}
    if most and first.design.n_beams > most:
        tried = {most: plan(most)}
    if wide.n_beams < min(tried) and not planner.space.inputs.narrow_area:
        tried[wide.n_beams] = plan(wide.n_beams)
    while len(tried) < _MOST_PLANS and (
        count := _next_count(tried, settings.min_served_gbps, most)
    ):
        tried[count] = plan(count)
    plans = list(tried.values())
    enough = [each for each in plans if each.serves_enough]
    best = min(enough, key=lambda it: (not it.meets_targets, it.design.n_beams), default=None)
    best = best or max(plans, key=lambda each: each.served_gbps)
    return Mixed(plans, plan(best.plan.settings.max_beams, compare=True))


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
    if best.smallest is None:
        return None
    return to_metres(best.balanced.diameter_wl, plan.settings.wavelength_m)


def _next_count(tried: dict[int, Planned], target_gbps: float, most: int | None) -> int | None:
    """The count to plan next, or None if the answer is known or out of reach."""
    enough = {each.design.n_beams: each for each in tried.values() if each.serves_enough}
    if not enough:
        last = max(tried)
        lack = target_gbps / max(tried[last].served_gbps, 1e-9)
        is_rising = all(each.served_gbps <= tried[last].served_gbps for each in tried.values())
        can_grow = is_rising and tried[last].design.n_beams == last != most and lack < _WITHIN_REACH
        more = last + int(np.ceil((lack - 1) * last)) * len(tried)
        return min(more, most or more) if can_grow else None
    high = min(enough)
    low = max((count for count in tried if count < high), default=high)
    if high - low <= 1:
        return None
    # Each narrow beam adds less than the one before, so the line is drawn against a square root.
    fewest, served_gbps = min(tried), [tried[low].served_gbps, enough[high].served_gbps]
    share = np.clip(np.interp(target_gbps, served_gbps, [0, 1]), _LEAST_STEP, 1 - _LEAST_STEP)
    root = np.interp(share, [0, 1], np.sqrt([low - fewest, high - fewest]))
    return int(np.clip(np.ceil(fewest + root**2), low + 1, high - 1))
