"""What each beam size promises before any layout is made."""

from dataclasses import dataclass

import numpy as np

from planner.antenna import equations as eq
from planner.common.directions import Floats
from planner.placing.scene import Scene
from planner.settings import MAX_BEAMS
from planner.sizing.designs import AntennaTargets
from planner.sizing.space import (
    ELECTRICAL_SIZES,
    Space,
    range_excess,
    range_used,
    receive_edge_gt_db,
)

_SIZES = np.geomspace(*ELECTRICAL_SIZES, 65)
_SLACK_DB = 0.1  # for the coarse diameters, and for trying only the longest focal length


@dataclass(frozen=True, eq=False)
class Bounds:
    """Arrays of (apertures, beam size, diameter), for a beam at the least scan the area forces."""

    eoc_dbi: Floats
    gt_db: Floats
    ring_ci_db: Floats
    excess: Floats

    def possible_steps(self, targets: AntennaTargets) -> range:
        """The beam sizes outside which no layout can reach the directivity and the G/T."""
        edge_db = targets.edge_margin_db(self.eoc_dbi, self.gt_db)
        possible = (edge_db + _SLACK_DB >= 0) & (self.excess == 0)
        steps = np.flatnonzero(possible.any(axis=(0, 2)))
        return range(steps[0], steps[-1] + 1) if len(steps) else range(0)

    def nearest_step(self, targets: AntennaTargets) -> int:
        """The largest beam size that comes about as near to the targets as any."""
        edge_db = targets.edge_margin_db(self.eoc_dbi, self.gt_db)
        score_db = targets.score_db(edge_db, self.ring_ci_db, self.excess).max(axis=(0, 2))
        return int(np.argmax(score_db >= min(score_db.max(), 0) - _SLACK_DB))


def bound_designs(scene: Scene, space: Space) -> Bounds:
    sizes_deg = space.beam_sizes_deg
    few_enough = sizes_deg**-2 * scene.minimum_beams(1.0) < MAX_BEAMS / 2
    beam_deg = sizes_deg[: max(few_enough.sum(), 1), None]
    # Some beam must reach the far edge of the area, unless coverage may be given up there.
    covers_all = space.settings.coverage == 1 and space.settings.coverage_of == "area"
    reach_deg = scene.target.radius_deg if covers_all else 0.0
    scan_deg = np.maximum(reach_deg - beam_deg / 2, 0)
    diameter_wl = space.allowed_wl(_SIZES / beam_deg)
    f_over_d = space.f_over_ds[-1:]
    if space.inputs.feed:  # F/D sets the taper of a given horn, so the longest is not the best
        f_over_d = np.repeat(space.f_over_ds, len(_SIZES))
        diameter_wl = np.tile(diameter_wl, len(space.f_over_ds))
    found = []
    for apertures in space.apertures:
        family = space.family(apertures, beam_deg, diameter_wl, f_over_d)
        beams = family.beams(scan_deg)
        excess = range_excess(range_used(family, beams, beams))
        rim_deg = beam_deg / 2 + space.pointing_deg
        eoc_dbi = eq.directivity_dbi(beams.peak_dbi, rim_deg, beams.beamwidth_deg)
        gt_db = receive_edge_gt_db(space, family, scan_deg, rim_deg) + 0 * eoc_dbi
        found.append((eoc_dbi, gt_db, family.ring_ci_db(beams.beamwidth_deg), excess))
    return Bounds(*np.swapaxes(found, 0, 1))
