"""The best antennas for one layout, by physical optics.

Method: space mapping. Physical optics is too slow for the whole grid of antennas, so the Gaussian
model stands in for it, corrected by the differences that have been found so far, as functions of
the diameter. The antenna that the corrected model prefers is solved next. The search ends when that
antenna has been solved already, or when the corrected model shows that none will do.

Guarantee: an antenna is given as meeting the targets only if it was solved and does.
"""

from dataclasses import replace

import numpy as np

from planner.common.directions import Floats, Values
from planner.common.errors import InputError
from planner.performance.antennas import AimedAntenna
from planner.performance.best_server import BestServer
from planner.performance.interference import least_on_own_rims_dbi
from planner.performance.models import model_po, solve_antennas
from planner.performance.receive import gt_db
from planner.sizing.antennas import AntennaGrid
from planner.sizing.designs import PO_SPARE_DB, AntennaTargets, BestAntennas, Design

_KINDEST_DB = (0.3, 3.0, 1.5)  # the most that physical optics adds to the worst edge, C/I and G/T
_LOSS_PER_F_OVER_D_DB = 0.4  # about what a shorter focal length costs the edge of a scanned beam
_MOST_SOLUTIONS = 6
_HOPELESS_DB = (0.5, 0.05)  # a lack that ends the search after one solution, and after more


def choose_by_po(grid: AntennaGrid, targets: AntennaTargets) -> BestAntennas:
    """With the Gaussian pattern, a design must meet the targets by that model too."""
    needs_both = grid.space.settings.pattern == "gaussian"
    eoc_db, ci_db, uplink_db = _KINDEST_DB
    hoped = grid.choose(targets.raised_by(-eoc_db, -ci_db, 0 if needs_both else -uplink_db))
    if hoped.smallest is None:
        return hoped
    model = _CorrectedModel(grid, targets, needs_both)
    index, lack_db = model.first_guess(), 0.0
    while index not in model.solved and len(model.solved) < _MOST_SOLUTIONS:
        if not model.solve(index):
            return BestAntennas(replace(hoped.balanced, excess=1.0), None, np.inf)
        balanced, smallest, lack_db = grid.search(targets, model.figures)
        index = balanced if smallest is None else smallest
        if lack_db > _HOPELESS_DB[len(model.solved) > 1]:
            break
    designs = list(model.solved.values())
    meeting = [design for design in designs if design.is_sure_to_meet(targets)]
    return BestAntennas(
        balanced=max(designs, key=lambda design: design.score_db(targets)),
        smallest=min(meeting, key=Design.rank, default=None),
        lack_db=0.0 if meeting else lack_db,
    )


class _CorrectedModel:
    """It keeps the F/D of the first guess."""

    def __init__(self, grid: AntennaGrid, targets: AntennaTargets, needs_both: bool) -> None:
        self._grid, self._targets, self._needs_both = grid, targets, needs_both
        self.solved: dict[int, Design] = {}
        self._gt_offset_db: Values = 0.0

    def first_guess(self) -> int:
        """The Gaussian edge often does not depend on F/D, but by physical optics it does."""
        grid = self._grid
        edge_db = self._targets.edge_margin_db(grid.eoc_dbi, grid.gt_db)
        edge_db -= _LOSS_PER_F_OVER_D_DB * (grid.f_over_d.max() - grid.f_over_d)
        return grid.search(self._targets, lambda: (edge_db, grid.ci_db))[0]

    def solve(self, index: int) -> bool:
        """False if physical optics refuses this antenna."""
        grid = self._grid
        try:
            model = model_po(grid.layout, grid.antenna(index), grid.boresight, grid.space.settings)
            rims = model.on_rims(np.full(len(grid.layout.centres), grid.rim_deg))
            worst_gt_db = self._solve_uplink(index, model) if self._targets.has_uplink else np.inf
        except InputError:
            return False
        gaussian = grid.design(index)
        self.solved[index] = replace(
            gaussian,
            eoc_dbi=float(rims.eoc_dbi.min()),
            ci_db=float(np.fmin.reduce(rims.ci_total_db, initial=np.inf)),
            eoc_gt_db=worst_gt_db,
            pattern="po",
            also=gaussian if self._needs_both else None,
        )
        self._fit()
        return True

    def figures(self) -> tuple[Floats, Floats]:
        grid = self._grid
        edge_db = self._targets.edge_margin_db(
            grid.eoc_dbi + self._eoc_offset_db, grid.gt_db + self._gt_offset_db
        )
        ci_db = np.interp(np.minimum(grid.ci_db, 1e3), *self._ci_line_db)
        if self._needs_both:
            edge_db = np.minimum(edge_db, self._targets.edge_margin_db(grid.eoc_dbi, grid.gt_db))
            ci_db = np.minimum(ci_db, grid.ci_db)
        return np.where(self._is_searched, edge_db - PO_SPARE_DB, -1e3), ci_db - PO_SPARE_DB

    def _solve_uplink(self, index: int, transmit: BestServer) -> float:
        """The worst G/T on the rims, with the feeds where they stand for the downlink."""
        grid, settings = self._grid, self._grid.space.settings
        antenna = grid.space.at_uplink(grid.antenna(index))
        aimed = AimedAntenna(grid.layout.sets[0], antenna, grid.boresight)
        patterns = solve_antennas([aimed], settings, standing=transmit.patterns)
        edge_dbi = least_on_own_rims_dbi(patterns, np.full(len(aimed.indices), grid.rim_deg))
        return float(gt_db(edge_dbi, settings.sat_noise_k).min())

    def _fit(self) -> None:
        """Each edge by an offset against the diameter; the C/I as a rising function of the Gaussian
        one, since sidelobes let through only a part of what the main lobes gain.
        """
        grid, known = self._grid, sorted(self.solved)
        self._is_searched = grid.f_over_d == grid.f_over_d[known[0]]
        offsets_db = [self.solved[index].eoc_dbi - grid.eoc_dbi[index] for index in known]
        self._eoc_offset_db = np.interp(grid.diameter_wl, grid.diameter_wl[known], offsets_db)
        if self._targets.has_uplink:
            offsets_db = [self.solved[index].eoc_gt_db - grid.gt_db[index] for index in known]
            self._gt_offset_db = np.interp(grid.diameter_wl, grid.diameter_wl[known], offsets_db)

        pairs_db = sorted((grid.ci_db[index], self.solved[index].ci_db) for index in known)
        gaussian_db, solved_db = np.minimum(pairs_db, 1e3).T
        solved_db = np.maximum.accumulate(solved_db)
        slopes = np.diff(solved_db) / np.maximum(np.diff(gaussian_db), 1e-9)
        first, last = slopes[[0, -1]].clip(0.1, 1.5) if len(slopes) else (0.7, 0.7)
        self._ci_line_db = (
            np.r_[gaussian_db[0] - 2e3, gaussian_db, gaussian_db[-1] + 2e3],
            np.r_[solved_db[0] - 2e3 * first, solved_db, solved_db[-1] + 2e3 * last],
        )
