"""The search for the two lattices, the narrow beams and the share that serve the most demand.

Method: a first choice of narrow beams settles the share. Many placements of the narrow lattice are
then scored quickly, the best are chosen from with care, and the best of those are nudged. For each
finalist, the wide lattice is placed over what the narrow beams leave, and the narrow beams are
chosen again to fill its gaps and to spend the beams that it saved. Last, wide beams that a few
narrow ones can replace are tried without. It is not a proof of the best.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from planner.common.directions import Ints, angle_deg, chord_length
from planner.common.progress import announcing_as, track
from planner.layout.lattice.exact_count import BeamFinder, unique_indices
from planner.layout.lattice.geometry import Lattice
from planner.layout.lattice.search import Placement, promising_placements
from planner.layout.quota import Quota
from planner.layout.two_sets import NARROW, WIDE, Beams
from planner.two_sizes.choice import Goal, choose_narrow
from planner.two_sizes.model import Model
from planner.two_sizes.placements import nudge_lattice, propose_lattices
from planner.two_sizes.service import Service

_TRIALS = 16_000  # placements that are scored quickly
_PLACES_PER_BEAM = 30  # where the demand has more, fewer placements are tried
_CHOSEN_FROM = 40
_FINALISTS = 3
_NUDGES = np.geomspace(0.08, 0.005, 24)  # in spacings
_ROUNDS = 4
_ZONE_SHARES = (0.8, 0.87, 0.92, 0.95, 0.97, 0.98, 0.99, 0.995)  # of what narrow beams serve
_SURPLUSES = (0.0, 0.25)  # narrow beams that the wide lattice may count on, beyond those chosen
_ROTATIONS_DEG = np.arange(-30, 30, 1.5)
_WIDE_PLACEMENTS = 3
_MOST_REPLACING = 3  # narrow beams for one wide one
_REPLACEMENTS = 8
_SAMPLES_PER_CELL = 6  # a narrow beam's, with samples a third of its diameter apart
_NONE = np.empty((0, 2), np.int64)


@dataclass(frozen=True, eq=False)
class Trial:
    """A wide placement, and the beams on offer on a narrow lattice, of which some are lit."""

    wide: Placement
    lattice: Lattice
    service: Service
    required: Ints
    """The indices of the narrow beams that cover what the wide ones leave."""

    @property
    def model(self) -> Model:
        return self.service.model

    @property
    def beams(self) -> Beams:
        return self.service.lit_beams

    @property
    def narrow(self) -> Ints:
        """The indices of those that are lit."""
        return self.model.sets.find_on(self.lattice, self.beams.of_size(NARROW)).indices


class LatticeSearch:
    """`whole` is a wide placement that covers the target, with any narrow beams that are `given`.

    Those stay, and so does their lattice.
    """

    def __init__(
        self, model: Model, goal: Goal, whole: Placement, given: Placement | None = None
    ) -> None:
        self._model, self._goal, self._whole, self._given = model, goal, whole, given
        self._sets = model.sets
        self._points_deg = self._sets.target.frame.to_equidistant_deg(model.demand.directions)

    def run(self, best: bool) -> Trial:
        """Unless the `best` is wanted, both lattices stay centred."""
        model = self._model.aimed_at(self._sets.place(self._whole, WIDE))
        given = self._given
        lattice = given.lattice if given else Lattice(float(self._sets.spacing_deg[NARROW]))
        trial = self._best_share(
            self._choose(replace(model, share=share), self._whole, lattice)
            for share in track(model.shares, "Dividing the band")
        )
        if best:
            finalists = [trial] if given else self._place_narrow(self._draw_in(self._again(trial)))
            trial = self._best(self._place_wide(self._again(each)) for each in finalists)
        trial = self._replace_wide(trial)
        near = [share for share in model.shares if abs(share - trial.model.share) < 0.2]
        trial = self._drop_spare(self._best_share(self._again(trial, share) for share in near))
        if model.is_flexible:
            poorest = trial.model.at_its_poorest
            trial = self._choose(poorest, trial.wide, trial.lattice, required=trial.narrow)
            trial = self._drop_spare(trial)
        return trial

    def _choose(
        self,
        model: Model,
        wide: Placement,
        lattice: Lattice,
        start: Ints = _NONE,
        required: Ints = _NONE,
        rounds: int = 0,
    ) -> Trial:
        """The best narrow beams on this lattice, beginning with those at the indices `start`."""
        holders = lattice.corners_around(self._points_deg).reshape(-1, 2)
        fixed = np.concatenate([required, self._given.indices if self._given else _NONE])
        indices, which = unique_indices(np.concatenate([fixed, start, holders]))
        beams = self._sets.place(wide, WIDE) + self._sets.place(Placement(lattice, indices), NARROW)
        kept = beams.size == WIDE
        kept[len(wide) + which[: len(fixed)]] = True
        lit = kept.copy()
        lit[len(wide) + which[: len(fixed) + len(start)]] = True
        service = Service(model, beams, lit)
        choose_narrow(service, self._goal, kept, rounds)
        if rounds:  # the boresights follow the beams
            service = Service(model.aimed_at(service.lit_beams), beams, service.lit)
        return Trial(wide, lattice, service, required)

    def _again(self, trial: Trial, share: float | None = None) -> Trial:
        """The narrow beams chosen again, with the boresights following the beams."""
        model = replace(trial.model.aimed_at(trial.beams), share=share or trial.model.share)
        return self._choose(model, trial.wide, trial.lattice, trial.narrow, trial.required, _ROUNDS)

    def _around(self, trial: Trial, wide: Placement) -> Trial:
        """The narrow beams chosen again, around other wide beams."""
        left, required = self._sets.left_on_lattice(wide).plane, _NONE
        if not left.is_empty:
            finder = BeamFinder(left, trial.lattice.spacing_deg)
            required = finder.needed(trial.lattice, preferred=trial.narrow)
        return self._choose(trial.model, wide, trial.lattice, trial.narrow, required, rounds=1)

    def _draw_in(self, trial: Trial) -> Trial:
        """Try to do without the narrow beams that lie farthest from where most is served."""
        service, trials = trial.service, [trial]
        rows = np.flatnonzero(service.lit & (service.beams.size == NARROW))
        centres, worth = service.beams.centres[rows], service.find_losses()[rows].clip(1e-9)
        if len(rows) < 2 or trial.model.aims[NARROW] is not None:
            return trial
        middle = worth @ centres / np.linalg.norm(worth @ centres)
        off_deg = angle_deg(centres, middle)
        order = np.argsort(off_deg, kind="stable")
        counts = np.searchsorted(worth[order].cumsum() / worth.sum(), _ZONE_SHARES) + 1
        for count in np.unique(counts[counts < len(rows)]):
            zone = middle, float(off_deg[order[count - 1]] + self._sets.beam_deg[NARROW] / 2)
            model = replace(trial.model, zone=zone).aimed_at(
                service.beams.only(rows[order[:count]])
            )
            start = trial.narrow[order[:count]]
            trials.append(self._choose(model, trial.wide, trial.lattice, start, rounds=1))
        return self._best(trials)

    def _place_narrow(self, first: Trial) -> list[Trial]:
        """The finalists, each with the whole wide placement."""
        model, rng, n_narrow = first.model, np.random.default_rng(0), max(len(first.narrow), 1)
        effort = (
            min(_PLACES_PER_BEAM * max(len(first.beams), 100) / len(self._points_deg), 1) ** 0.8
        )
        count = max(int(effort * _CHOSEN_FROM), _FINALISTS)
        lattices = propose_lattices(model, n_narrow, max(int(effort * _TRIALS), 200), count)
        trials = [
            self._choose(model, self._whole, lattice)
            for lattice in track(lattices, "Choosing the narrow beams")
        ]
        trials = sorted([first, *trials], key=self._rank, reverse=True)[:_FINALISTS]
        for step in track(_NUDGES[:: int(effort**-0.5)], "Nudging the narrow beams"):
            for index, trial in enumerate(trials):
                lattice = nudge_lattice(model, trial.lattice, step, rng)
                moved = self._choose(trial.model, self._whole, lattice, trial.narrow)
                trials[index] = self._best([trial, moved])
        return trials

    def _place_wide(self, trial: Trial) -> Trial:
        """The best of some wide placements over what the narrow beams leave."""
        spacing_deg, placements = float(self._sets.spacing_deg[WIDE]), []
        for surplus in _SURPLUSES if self._goal.counts_beams else _SURPLUSES[:1]:
            left = self._sets.left_on_lattice(self._with_surplus(trial, surplus))
            if left.plane.is_empty:
                placements.append(Placement(trial.wide.lattice, _NONE))
                break
            with announcing_as("Placing the wide beams"):
                found = promising_placements(left, spacing_deg, _ROTATIONS_DEG, _WIDE_PLACEMENTS)
            placements += [wide for wide in found if len(wide) == len(found[0])][:2]
        if self._goal.counts_beams:
            return self._best([trial, *(self._around(trial, wide) for wide in placements)])
        return self._around(trial, placements[0]) if len(placements[0]) < len(trial.wide) else trial

    def _with_surplus(self, trial: Trial, surplus: float) -> Placement:
        """The narrow beams, and this share more of the next best."""
        service, lit = trial.service, trial.service.lit
        choose_narrow(service, Goal(max_beams=int(lit.sum() + surplus * len(trial.narrow))), lit)
        more = Placement(trial.lattice, trial.narrow)
        service.light(lit)
        return more

    def _drop_spare(self, trial: Trial) -> Trial:
        """The beams that this saves are spent, and may make more wide ones spare."""
        sets = self._sets
        while len(beams := sets.drop_spare_wide(trial.beams)) < len(trial.beams):
            owing = beams.only(np.unique(sets.find_duties(beams, sets.find_owed(beams))[1]))
            wide = sets.find_on(trial.wide.lattice, beams.of_size(WIDE))
            required = sets.find_on(trial.lattice, owing).indices
            trial = self._choose(trial.model, wide, trial.lattice, trial.narrow, required)
        return trial

    def _replace_wide(self, trial: Trial) -> Trial:
        """Try to do without the wide beams that have least of their own to cover."""
        if not self._goal.counts_beams:
            return trial
        sets, tried = self._sets, set()
        samples = Quota(sets.target, 1).sample(sets.beam_deg[NARROW] / 3).directions
        for turn in track(range(_REPLACEMENTS), "Replacing wide beams"):
            if not len(trial.wide):
                break
            wide, narrow = trial.beams.of_size(WIDE), trial.beams.of_size(NARROW)
            reach = chord_length(sets.beam_deg / 2)
            chords, near = KDTree(wide.centres).query(samples, k=2)
            is_own = (chords[:, 1] > reach[WIDE]) & (
                KDTree(narrow.centres).query(samples)[0] > reach[NARROW]
            )
            cells = np.bincount(near[is_own, 0], minlength=len(wide)) / _SAMPLES_PER_CELL
            rows = [
                row
                for row in np.argsort(cells, kind="stable")
                if cells[row] < _MOST_REPLACING and tuple(trial.wide.indices[row]) not in tried
            ]
            if not (rows := rows[: len(rows) // (2 * (_REPLACEMENTS - turn)) + 1]):
                break
            tried |= {tuple(trial.wide.indices[row]) for row in rows}
            fewer = Placement(trial.wide.lattice, np.delete(trial.wide.indices, rows, axis=0))
            trial = self._best([trial, self._around(trial, fewer)])
        return trial

    def _rank(self, trial: Trial) -> tuple[float, ...]:
        return self._goal.rank(trial.service)

    def _best(self, trials: Iterable[Trial]) -> Trial:
        return max(trials, key=self._rank)

    def _best_share(self, trials: Iterable[Trial]) -> Trial:
        by_service = {trial.service: trial for trial in trials}
        return by_service[self._goal.pick(by_service)]
