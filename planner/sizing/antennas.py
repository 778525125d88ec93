"""The best antennas for one layout, by the Gaussian model.

Method: branch and bound. Directivity is cheap for the whole grid of antennas at once, and the worst
C/I is not. But the C/I at any one point of any rim bounds it from above. So the most promising
antenna is worked out in full, its worst point tightens the bound of all the others, and this
repeats until the best one is known. Guarantee: the result is the best on the grid.
"""

from collections.abc import Callable

import numpy as np

from planner.antenna import equations as eq
from planner.antenna.design import Antenna
from planner.common.directions import Floats, angle_deg, rims
from planner.layout.beams import Layout
from planner.performance.best_server import BestServer
from planner.performance.interference import RIM_POINTS
from planner.performance.models import model_gaussian
from planner.sizing.designs import AntennaTargets, BestAntennas, Design
from planner.sizing.space import Space, range_excess, range_used, receive_edge_gt_db

Figures = Callable[[], tuple[Floats, Floats]]  # every antenna's margin at the edge, and its C/I


class AntennaGrid:
    """All diameters and F/D on one layout. `ci_db` is an upper bound where not yet worked out."""

    def __init__(self, layout: Layout, boresight: Floats, space: Space) -> None:
        self.layout, self.boresight, self.space = layout, boresight, space
        self._beam_deg = float(layout.beam_deg[0])
        self.rim_deg = self._beam_deg / 2 + space.pointing_deg
        self._scan_deg = angle_deg(layout.centres, boresight)
        mesh = np.meshgrid(space.diameters_wl(self._beam_deg), space.f_over_ds)
        self.diameter_wl, self.f_over_d = (axis.ravel() for axis in mesh)
        self._family = self.antenna(slice(None))
        # Against the scan, the edge directivity has one hump at most: it is least at an end.
        inner, outer = (self._family.beams(end(self._scan_deg)) for end in (np.min, np.max))
        self.eoc_dbi = np.minimum(
            *(
                eq.directivity_dbi(at.peak_dbi, self.rim_deg, at.beamwidth_deg)
                for at in (inner, outer)
            )
        )
        ends_deg = np.array([[self._scan_deg.min()], [self._scan_deg.max()]])
        gt_db = receive_edge_gt_db(space, self._family, ends_deg, self.rim_deg)
        self.gt_db = np.broadcast_to(gt_db, (2, len(self.eoc_dbi))).min(axis=0)
        self.excess = range_excess(range_used(self._family, inner, outer))
        self._scan_beamwidths = outer.scan_beamwidths
        self.ci_db = np.full(len(self.eoc_dbi), np.inf)
        self._known = np.zeros(len(self.eoc_dbi), dtype=bool)
        self._bounded_at: set[tuple[int, int]] = set()

    def antenna(self, index: int | slice) -> Antenna:
        return self.space.family(
            self.layout.n_apertures,
            self._beam_deg,
            self.diameter_wl[index],
            self.f_over_d[index],
            self.layout.feed_spacing,
        )

    def model(self, index: int) -> BestServer:
        """The beams that one of the antennas makes."""
        beams = self.antenna(index).beams(self._scan_deg)
        return model_gaussian(self.layout, beams, self.space.settings)

    def choose(self, targets: AntennaTargets) -> BestAntennas:
        edge_db = targets.edge_margin_db(self.eoc_dbi, self.gt_db)
        balanced, smallest, lack_db = self.search(targets, lambda: (edge_db, self.ci_db))
        return BestAntennas(
            self.design(balanced), None if smallest is None else self.design(smallest), lack_db
        )

    def search(self, targets: AntennaTargets, figures: Figures) -> tuple[int, int | None, float]:
        """The fields of `BestAntennas`, as indices, by figures that never fall as `ci_db` rises."""

        def score_db() -> Floats:
            return targets.score_db(*figures(), self.excess)

        def edge_if_ci_is_met_db() -> Floats:
            edge_db, ci_db = figures()
            return np.where((ci_db >= targets.ci_db) & (self.excess == 0), edge_db, -np.inf)

        def smallness() -> Floats:
            margin_db = score_db()
            return np.where(margin_db >= 0, 1e-6 * margin_db - self.diameter_wl, -np.inf)

        balanced = self._best(score_db)
        if score_db()[balanced] >= 0:
            return balanced, self._best(smallness), 0.0
        strongest = self._best(edge_if_ci_is_met_db)
        return balanced, None, -float(edge_if_ci_is_met_db()[strongest])

    def design(self, index: int) -> Design:
        if not self._known[index]:
            self._work_out(index)
        return Design(
            n_beams=len(self._scan_deg),
            beam_deg=self._beam_deg,
            apertures=self.layout.n_apertures,
            diameter_wl=float(self.diameter_wl[index]),
            f_over_d=float(self.f_over_d[index]),
            eoc_dbi=float(self.eoc_dbi[index]),
            ci_db=float(self.ci_db[index]),
            eoc_gt_db=float(self.gt_db[index]),
            scan_beamwidths=float(self._scan_beamwidths[index]),
            excess=float(self.excess[index]),
        )

    def _best(self, merit: Callable[[], Floats]) -> int:
        while not self._known[index := int(np.argmax(merit()))]:
            self._work_out(index)
        return index

    def _work_out(self, index: int) -> None:
        model = self.model(index)
        ci_db = model.on_rims(np.full(len(self._scan_deg), self.rim_deg)).ci_total_db
        if np.isnan(ci_db).all():  # no beam has an interferer, whatever the antenna
            self._known[:] = True
            return
        self._bound_by(int(np.nanargmin(ci_db)), model)
        self.ci_db[index], self._known[index] = np.nanmin(ci_db), True

    def _bound_by(self, beam: int, model: BestServer) -> None:
        cross_polar = model.leakage.interferers(beam)
        group = np.concatenate([[beam], model.interferers(beam), cross_polar])
        loss_db = np.zeros((len(group), 1))
        loss_db[len(group) - len(cross_polar) :] = model.channels.xpd_db
        rim = rims(self.layout.centres[beam], self.rim_deg, RIM_POINTS)
        gain_dbi = model.patterns.gain_dbi(group, rim) - loss_db
        point = int(np.argmin(eq.ci_db(gain_dbi[0], gain_dbi[1:], axis=0)))
        if (beam, point) not in self._bounded_at:
            self._bounded_at.add((beam, point))
            beams = self._family.beams(self._scan_deg[group, None])
            off_deg = angle_deg(self.layout.centres[group, None], rim[point])
            gain_dbi = eq.directivity_dbi(beams.peak_dbi, off_deg, beams.beamwidth_deg) - loss_db
            bound_db = eq.ci_db(gain_dbi[0], gain_dbi[1:], axis=0)
            self.ci_db = np.where(self._known, self.ci_db, np.minimum(self.ci_db, bound_db))
