"""The beams' gain toward any direction: the one interface behind every figure and map."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar, Protocol

import numpy as np

from planner.antenna import equations as eq
from planner.antenna.models import GAUSSIAN, Model
from planner.antenna.po import PoPatterns
from planner.common.caching import cached_property
from planner.common.directions import Bools, Floats, Ints, rims


class Gains(Protocol):
    """All that a contour needs to know of some beams."""

    def gain_dbi(self, beams: Ints, directions: Floats) -> Floats:
        """Co-polar directivity of these beams toward (n, 3) directions, as (beams, n)."""


class Patterns(Gains, Protocol):
    """The patterns of all the beams of a plan. No caller needs to ask which kind it has."""

    @property
    def model(self) -> Model: ...

    @property
    def centres(self) -> Floats: ...

    @property
    def peak_dbi(self) -> Floats:
        """Each beam's directivity at its own centre."""

    @property
    def warnings(self) -> tuple[str, ...]: ...

    @property
    def solved(self) -> tuple[tuple[Ints, PoPatterns], ...]:
        """The feeds and complex fields of each antenna that has them, after its beams' indices."""

    def leaked_dbi(self, beams: Ints, directions: Floats, xpd_db: float) -> Floats:
        """As `gain_dbi`, into a terminal of the other polarisation with this discrimination."""

    def rim_dbi(self, beams: Ints, centres: Floats, radius_deg: Floats, n_points: int) -> Floats:
        """The gain of (circles, k) beams on the `rims` about the centres: (circles, k, points)."""


@dataclass(frozen=True, eq=False)
class GaussianPatterns:
    """The paper's patterns: round main lobes, each with its own scan loss and width."""

    centres: Floats
    peak_dbi: Floats
    beamwidth_deg: Floats
    model: ClassVar[Model] = GAUSSIAN
    warnings: ClassVar[tuple[str, ...]] = ()
    solved: ClassVar[tuple[tuple[Ints, PoPatterns], ...]] = ()

    def gain_dbi(self, beams: Ints, directions: Floats) -> Floats:
        """As `Gains.gain_dbi`, and also for stacks: (..., beams) and (..., n, 3)."""
        cosines = self.centres[beams] @ np.swapaxes(directions, -1, -2)
        off_axis_deg = np.degrees(np.arccos(np.minimum(cosines, 1)))
        return eq.directivity_dbi(
            self.peak_dbi[beams, None], off_axis_deg, self.beamwidth_deg[beams, None]
        )

    def leaked_dbi(self, beams: Ints, directions: Floats, xpd_db: float) -> Floats:
        return self.gain_dbi(beams, directions) - xpd_db

    def rim_dbi(self, beams: Ints, centres: Floats, radius_deg: Floats, n_points: int) -> Floats:
        return self.gain_dbi(beams, rims(centres, radius_deg, n_points))


@dataclass(frozen=True, eq=False)
class JoinedPatterns:
    """The beams of several antennas, each with patterns of the same model."""

    parts: tuple[tuple[Ints, Patterns], ...]
    """The indices of each antenna's beams among all, and their patterns."""

    @property
    def model(self) -> Model:
        return self.parts[0][1].model

    @cached_property
    def centres(self) -> Floats:
        return np.concatenate([part.centres for _, part in self.parts])[self._order]

    @cached_property
    def peak_dbi(self) -> Floats:
        return np.concatenate([part.peak_dbi for _, part in self.parts])[self._order]

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(each for _, part in self.parts for each in part.warnings)

    @property
    def solved(self) -> tuple[tuple[Ints, PoPatterns], ...]:
        return tuple((own[some], it) for own, part in self.parts for some, it in part.solved)

    def gain_dbi(self, beams: Ints, directions: Floats) -> Floats:
        gain_dbi = np.empty((len(beams), len(directions)))
        for part, is_its, own in self._split(beams):
            gain_dbi[is_its] = part.gain_dbi(own[is_its], directions)
        return gain_dbi

    def leaked_dbi(self, beams: Ints, directions: Floats, xpd_db: float) -> Floats:
        leaked_dbi = np.empty((len(beams), len(directions)))
        for part, is_its, own in self._split(beams):
            leaked_dbi[is_its] = part.leaked_dbi(own[is_its], directions, xpd_db)
        return leaked_dbi

    def rim_dbi(self, beams: Ints, centres: Floats, radius_deg: Floats, n_points: int) -> Floats:
        gain_dbi = np.empty((*beams.shape, n_points))
        for part, is_its, own in self._split(beams):
            gain_dbi[is_its] = part.rim_dbi(own, centres, radius_deg, n_points)[is_its]
        return gain_dbi

    @cached_property
    def _order(self) -> Ints:
        """Where each beam stands when the parts are put end to end."""
        return np.argsort(np.concatenate([indices for indices, _ in self.parts]))

    def _split(self, beams: Ints) -> Iterator[tuple[Patterns, Bools, Ints]]:
        """Each part that has some of the beams, which those are, and its own indices for them."""
        place = self._order[np.asarray(beams, dtype=int)]
        for indices, part in self.parts:
            if (is_its := (place >= 0) & (place < len(indices))).any():
                yield part, is_its, np.where(is_its, place, place[is_its][0])
            place = place - len(indices)
