"""The search for the fewest beams of one size that also serve `min_served_gbps`.

Method: space mapping. A whole plan is slow, so the Gaussian model with the fixed payload, at a few
thousand places, stands in for it. The search starts from the fewest beams that meet the other
targets. It brackets and bisects the beam size at which the estimate is enough, and tries a few
larger beams, which may serve as much by luck. The best of these is then planned in full. What that
plan serves corrects the estimate, and the search goes on until no fewer beams are promising.

Guarantee: a design is given as meeting the targets only if its whole plan does.
"""

from dataclasses import dataclass, replace

import numpy as np

from planner.common.directions import Ints
from planner.common.progress import announcing_as
from planner.layout.beams import Layout
from planner.link.downlink import Downlink
from planner.payload.places import thin_demand
from planner.settings import LinkSettings
from planner.sizing.antennas import AntennaGrid
from planner.sizing.binding_limit import AT_LIMIT, name_limits
from planner.sizing.designs import Design
from planner.sizing.planning import Planned, Planner
from planner.sizing.po_search import choose_by_po
from planner.sizing.space import BEAM_STEP, DIAMETER_STEP
from planner.sizing.sweep import lay_out

_PLACES = 6000
_MOST_PLANS = (5, 10)  # once one meets the targets, and before
_STRIDES = (8, 100)  # the least and the most steps of beam size in one leap
_LUCKY_STEPS = (1, 2, 3, 4, 6, 8, *range(11, 90, 3))  # back from the first size that is enough
_LUCKY_SHARE = 0.88  # of what is needed; several sizes in a row below it end that search
_LUCKY_BEAMS = 1200  # in all of those layouts
_MOST_BEAMS = 2000
_STALLED = 1.01  # the least gain for which twice as many beams are worth trying
_DIAMETER_STRIDES = (48, 16)  # in steps of the grid
_USUAL_SIZE = 75.0  # D θ0 in λ°, near a crossover of 4 dB
_LEAST_SIZE = 45.0  # below it the beams overlap so much that their edges may have no link
_SMALLER_TRIES = (1.002, 1.015)  # of the target, which the estimate of a smaller reflector must be


@dataclass(frozen=True, eq=False)
class _Estimate:
    """An antenna that meets the other targets by the Gaussian model, and what it may serve."""

    design: Design
    layout: Layout
    gbps: float


class ServedSearch:
    """Steps index the beam sizes from that of the `start`, so a later step has more beams."""

    def __init__(self, planner: Planner, start: Planned) -> None:
        self._planner, self._space, self._start = planner, planner.space, start
        self._target_gbps = float(self._space.settings.min_served_gbps or 0)
        sizes_deg, first_deg = self._space.beam_sizes_deg, start.design.beam_deg
        self._sizes_deg = np.append(first_deg, sizes_deg[sizes_deg < first_deg])
        assert start.plan.link
        self._places = thin_demand(start.plan.link, _PLACES)
        self._demand_gbps = (start.plan.link.demand_mbps or 0) / 1000
        self._estimates: dict[int, list[_Estimate]] = {}
        self._stopped_by: dict[int, Design] = {}
        self._plans: dict[_Estimate, Planned | None] = {}
        self._electrical_size = _USUAL_SIZE

    def fewest(self) -> Planned:
        """The plan that meets the targets with the fewest beams, or else serves the most."""
        promising = max(self._estimate(0), key=lambda each: each.gbps, default=None)
        while promising and len(self._plans) < _MOST_PLANS[self._best() is None]:
            self._plans[promising] = self._plan(promising)
            promising = self._propose()
        if best := self._best():
            return self._shrink_reflector(*best)
        planned = [*filter(None, self._plans.values()), self._start]
        return max(planned, key=lambda each: each.served_gbps)

    def designs(self) -> list[Design]:
        """For the trade. An estimate is given as served only for the payload that it models."""
        is_fixed = self._space.settings.payload == "fixed"
        return [
            planned.design
            if (planned := self._plans.get(each))
            else replace(each.design, served_gbps=each.gbps if is_fixed else None)
            for each in self._all()
        ]

    def name_limit(self, nearest: Design) -> str:
        """Why no design serves enough."""
        settings, limits = self._space.settings, self._space.limits
        if self._target_gbps > self._demand_gbps:
            return f"the demand, which is {self._demand_gbps:,.2f} Gbit/s in all"
        power = "total_power_w" if settings.total_power_w else "power_w"
        cause = f"`{power}={getattr(settings, power):g}` and the band, since more beams gain little"
        if settings.gives("beam_deg"):
            cause = f"`beam_deg={settings.beam_deg:g}`"
        elif self._stopped_by and not self._has_stalled():
            beyond = self._stopped_by[min(self._stopped_by)]
            cause = f"`max_beams={limits.max_beams}`"
            if self._space.allows(beyond.n_beams):
                found = name_limits(beyond, self._space, self._planner.targets)
                cause = f"{', and '.join(found)}, which allows no smaller beams"
        elif settings.diameter is not None:
            cause = f"`diameter='{settings.diameter}'`, since smaller beams would only overlap"
        elif nearest.diameter_wl >= AT_LIMIT * self._space.max_diameter_wl:
            cause = (
                f"`max_diameter='{limits.max_diameter}'`, since smaller beams would only overlap"
            )
        ways = ["`payload='flexible'`"] if settings.payload == "fixed" else []
        ways += ["`narrow_beam_deg`", f"more `{power}`"]
        return f"{cause}. To serve more, try {', '.join(ways)} or more `bandwidth_mhz`"

    def _all(self) -> list[_Estimate]:
        return [each for found in self._estimates.values() for each in found]

    def _best(self) -> tuple[_Estimate, Planned] | None:
        meeting = [(each, it) for each, it in self._plans.items() if it and it.meets_targets]
        return min(meeting, key=lambda pair: pair[1].design.rank(), default=None)

    def _needed_gbps(self) -> float:
        """The estimate that stands for the target, by the plans that came nearest to it."""
        pairs = sorted((it.served_gbps, each.gbps) for each, it in self._plans.items() if it)
        true_gbps, thought_gbps = np.array([(0, 0), *pairs], float).T
        if self._target_gbps < true_gbps[-1]:
            return float(np.interp(self._target_gbps, true_gbps, thought_gbps))
        return self._target_gbps * (thought_gbps[-1] / true_gbps[-1] if true_gbps[-1] else 1)

    def _propose(self) -> _Estimate | None:
        """The design to plan next: the fewest beams that seem enough, or else the most served."""
        best, needed_gbps = self._best(), self._needed_gbps()
        if self._target_gbps > self._demand_gbps or (best and best[0] in self._estimates[0]):
            return None
        self._scout(needed_gbps)
        most_beams = best[0].design.n_beams - 1 if best else np.inf
        untried = [
            it for it in self._all() if it not in self._plans and it.design.n_beams <= most_beams
        ]
        if enough := [each for each in untried if each.gbps >= needed_gbps]:
            return min(enough, key=lambda each: (each.design.n_beams, -each.gbps))
        tried_gbps = max((each.gbps for each, it in self._plans.items() if it), default=0)
        top = max(untried, key=lambda each: each.gbps, default=None)
        floor_gbps = 0.99 * needed_gbps if best else tried_gbps
        return top if top and top.gbps > floor_gbps else None

    def _scout(self, needed_gbps: float) -> None:
        """Estimate the beam sizes about the first that seems enough, or that cannot be made."""

        def is_far_enough(step: int) -> bool:
            return self._gbps(step) >= needed_gbps or step in self._stopped_by

        while not any(map(is_far_enough, list(self._estimates))):
            last = max(self._estimates)
            if last == len(self._sizes_deg) - 1 or self._has_stalled():
                return
            lack = needed_gbps / max(self._gbps(last), 1e-9)
            stride = int(np.clip(1.5 * np.log(lack) / np.log(BEAM_STEP**2), *_STRIDES))
            self._estimate(min(last + stride, len(self._sizes_deg) - 1))
        high = min(filter(is_far_enough, list(self._estimates)))
        low = max((step for step in self._estimates if step < high), default=high)
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if is_far_enough(middle) else (middle, high)
        self._try_luck(high, needed_gbps)

    def _try_luck(self, enough: int, needed_gbps: float) -> None:
        """Larger beams can serve as much, if their borders happen to divide the cities well."""
        served_gbps, n_beams = [], 0
        for step in (max(enough - back, 0) for back in _LUCKY_STEPS):
            served_gbps.append(self._gbps(step))
            n_beams += max((each.design.n_beams for each in self._estimate(step)), default=0)
            is_hopeless = max(served_gbps[-6:]) < _LUCKY_SHARE * needed_gbps
            if len(served_gbps) >= 6 and (is_hopeless or n_beams > _LUCKY_BEAMS):
                return

    def _has_stalled(self) -> bool:
        """Whether the last doubling of the beams gained next to nothing."""
        found = [(each.design.n_beams, each.gbps) for each in self._all()]
        most_beams = max((count for count, _ in found), default=0)
        before = [gbps for count, gbps in found if 2 * count <= most_beams]
        stalls = bool(before) and max(gbps for _, gbps in found) < _STALLED * max(before)
        return stalls or most_beams > _MOST_BEAMS

    def _gbps(self, step: int) -> float:
        return max((each.gbps for each in self._estimate(step)), default=0.0)

    def _estimate(self, step: int) -> list[_Estimate]:
        """The antenna that serves the most, for each number of apertures that has one."""
        if step in self._estimates:
            return self._estimates[step]
        beam_deg, found = float(self._sizes_deg[step]), []
        with announcing_as(f"Sizing: the demand served by beams of {beam_deg:g}°"):
            for grid in map(self._grid, lay_out(self._planner.scene, self._space, beam_deg)):
                best = grid.choose(self._planner.targets)
                if best.smallest and self._space.allows(best.smallest.n_beams):
                    found.append(self._climb(grid))
        if not found:
            self._stopped_by[step] = best.balanced
        return self._estimates.setdefault(step, found)

    def _grid(self, layout: Layout) -> AntennaGrid:
        return AntennaGrid(layout, self._planner.scene.boresight(layout.centres), self._space)

    def _list_diameters(self, grid: AntennaGrid) -> Ints:
        """The antennas that may meet the targets, each at its best F/D, from the smallest."""
        targets = self._planner.targets
        edge_db = targets.edge_margin_db(grid.eoc_dbi, grid.gt_db)
        able = np.flatnonzero(targets.score_db(edge_db, grid.ci_db, grid.excess) >= 0)
        merit_db = edge_db[able] + 0.4 * grid.f_over_d[able]
        able = able[np.lexsort([-merit_db, grid.diameter_wl[able]])]
        return able[np.unique(grid.diameter_wl[able], return_index=True)[1]]

    def _climb(self, grid: AntennaGrid) -> _Estimate:
        """Up the served demand along the diameters, from the size that was best last time."""
        known: dict[int, _Estimate] = {}
        beam_deg, at_wl = float(grid.layout.beam_deg[0]), 0.0

        def nearest(diameter_wl: float) -> _Estimate:
            while True:  # each antenna that fails tightens the bounds of the others
                able = self._list_diameters(grid)
                index = int(able[np.abs(grid.diameter_wl[able] - diameter_wl).argmin()])
                if index not in known and grid.design(index).score_db(self._planner.targets) >= 0:
                    known[index] = self._estimate_antenna(grid, index)
                if index in known:
                    return known[index]

        best = nearest(self._electrical_size / beam_deg)
        for stride in _DIAMETER_STRIDES[len(self._estimates) > 0 :]:
            while at_wl != best.design.diameter_wl:
                at_wl = best.design.diameter_wl
                beside = [nearest(at_wl * DIAMETER_STEP**way) for way in (-stride, stride)]
                best = max([best, *beside], key=lambda each: each.gbps)
            at_wl = 0.0
        self._electrical_size = best.design.diameter_wl * beam_deg
        return best

    def _estimate_antenna(self, grid: AntennaGrid, index: int) -> _Estimate:
        n_beams, settings = len(grid.layout.centres), self._space.settings
        link = settings.without("availability_pct", "payload").with_power_for(n_beams)
        downlink = Downlink.of(
            self._planner.scene.satellite, grid.model(index), link.part(LinkSettings)
        )
        places = downlink.clear_sky(self._places[["lon_deg", "lat_deg"]].to_numpy())
        places = places.assign(weight=self._places["weight"].to_numpy())[places["served"]]
        closing = np.bincount(places["beam"], places["weight"] * (places["modcod"] > 0), n_beams)
        served_gbps = np.minimum(
            downlink.capacity_mbps(places)[""] / 1000, self._demand_gbps * closing
        )
        return _Estimate(grid.design(index), grid.layout, float(served_gbps.sum()))

    def _plan(self, estimate: _Estimate) -> Planned | None:
        """If physical optics fails that antenna, the one with the most margin takes its place."""
        planner, design, layout = self._planner, estimate.design, estimate.layout
        with announcing_as(f"Sizing: the plan of {design.n_beams:,} beams"):
            if self._space.by_po and not planner.antenna_will_do(design, layout):
                design = choose_by_po(self._grid(layout), planner.targets).balanced
                if not (design.pattern == "po" and design.is_sure_to_meet(planner.targets)):
                    return None
            return planner.plan(design, layout)

    def _shrink_reflector(self, estimate: _Estimate, best: Planned) -> Planned:
        """The smallest reflector on the same layout that still seems to do, if its plan agrees."""
        grid, planner = self._grid(estimate.layout), self._planner
        per_estimate = best.served_gbps / estimate.gbps if estimate.gbps else 0
        able = self._list_diameters(grid)
        is_sound = grid.diameter_wl[able] * best.design.beam_deg >= _LEAST_SIZE
        able = able[is_sound & (grid.diameter_wl[able] < best.design.diameter_wl)]
        low = 0
        for spare in _SMALLER_TRIES:
            high = len(able)
            while low < high:
                index = int(able[middle := (low + high) // 2])
                gbps = per_estimate * self._estimate_antenna(grid, index).gbps
                will_do = grid.design(index).score_db(planner.targets) >= 0
                will_do &= gbps >= spare * self._target_gbps
                low, high = (low, middle) if will_do else (middle + 1, high)
            if low == len(able):
                break
            design = grid.design(int(able[low]))
            with announcing_as("Sizing: a smaller reflector"):
                if planner.antenna_will_do(design, grid.layout):
                    smaller = planner.plan(design, grid.layout)
                    if smaller.meets_targets:
                        return smaller
            low += (len(able) - low + 2) // 3
        return best
