"""Interference from beams of the same sub-band in the other polarisation."""

from dataclasses import dataclass

import numpy as np

from planner.antenna import equations as eq
from planner.antenna.patterns import Patterns
from planner.common.directions import Floats, Ints
from planner.performance.channels import Channels

_MAIN_LOBE_REACH = 64  # beams; a main lobe further off than these adds nothing that can be written


@dataclass(frozen=True, eq=False)
class Leakage:
    """What each beam sends into a terminal that listens in the other polarisation."""

    patterns: Patterns
    channels: Channels

    def interferers(self, beam: int) -> Ints:
        """The beams that leak into this one. There are none with one polarisation."""
        others = self.channels.cross_polar(self.channels.frequency_cell[beam])
        if not self.patterns.model.has_sidelobes and len(others) > _MAIN_LOBE_REACH:
            nearness = self.patterns.centres[others] @ self.patterns.centres[beam]
            return others[np.argpartition(-nearness, _MAIN_LOBE_REACH)[:_MAIN_LOBE_REACH]]
        return others

    def on_rims_dbi(self, beams: Ints, rims: Floats) -> Floats:
        """The sum of all that leaks into each beam, at its own (beams, points, 3) directions.

        The levels count each interferer's power over that of the beam.
        """
        counts_all = self.patterns.model.has_sidelobes
        sharing = self.channels.frequency_cell[beams] if counts_all else beams
        total_dbi = np.empty(rims.shape[:2])
        for rows in (np.flatnonzero(sharing == each) for each in np.unique(sharing)):
            first, others = beams[rows[0]], self.interferers(beams[rows[0]])
            levels_dbi = self.gain_dbi(others, rims[rows].reshape(-1, 3))
            levels_dbi = levels_dbi + self.channels.relative_db(others, first)[:, None]
            total_dbi[rows] = eq.interference_dbi(levels_dbi, axis=0).reshape(len(rows), -1)
            total_dbi[rows] -= self.channels.relative_db(beams[rows], first)[:, None]
        return total_dbi

    def gain_dbi(self, beams: Ints, directions: Floats) -> Floats:
        return self.patterns.leaked_dbi(beams, directions, self.channels.xpd_db)
