"""A design, and how near it comes to the targets."""

from dataclasses import dataclass

import numpy as np

from planner.common.directions import Floats, Values

PO_SPARE_DB = 0.003  # so that a design holds however the plan's own tables are laid out
NO_TARGET_DB = -1000.0
_RANGE_PENALTY_DB = 1000.0


@dataclass(frozen=True)
class AntennaTargets:
    """What every beam must meet."""

    eoc_dbi: float = NO_TARGET_DB
    ci_db: float = NO_TARGET_DB
    gt_db: float = NO_TARGET_DB

    @property
    def has_uplink(self) -> bool:
        return self.gt_db > NO_TARGET_DB / 2

    def raised_by(self, eoc_db: float, ci_db: float, gt_db: float) -> "AntennaTargets":
        return AntennaTargets(self.eoc_dbi + eoc_db, self.ci_db + ci_db, self.gt_db + gt_db)

    def edge_margin_db(self, eoc_dbi: Values, gt_db: Values) -> Floats:
        """Of the direction that has less. A smaller beam raises both alike."""
        return np.minimum(eoc_dbi - self.eoc_dbi, gt_db - self.gt_db)

    def score_db(self, edge_margin_db: Values, ci_db: Values, excess: Values) -> Floats:
        """The least margin if the targets are met in range; else less than 0, by what lacks."""
        ci_margin_db = np.minimum(ci_db - self.ci_db, -2 * NO_TARGET_DB)
        lack_db = np.maximum(-edge_margin_db, 0) + np.maximum(-ci_margin_db, 0)
        lack_db = lack_db + _RANGE_PENALTY_DB * (excess + (excess > 0))
        return np.where(lack_db > 0, -lack_db, np.minimum(edge_margin_db, ci_margin_db))


@dataclass(frozen=True)
class Design:
    """An antenna on a real layout, with its worst figures. The C/I is infinite with no reuse."""

    n_beams: int
    beam_deg: float
    apertures: int
    diameter_wl: float
    f_over_d: float
    eoc_dbi: float
    ci_db: float
    eoc_gt_db: float
    """Infinite if there is no target for it."""
    scan_beamwidths: float
    excess: float
    """By how much it passes the ranges within which its figures are trusted; 0 within them."""
    pattern: str = "gaussian"
    also: "Design | None" = None
    """The same design by the Gaussian model, where it must meet the targets by both."""
    served_gbps: float | None = None
    """Only if there is a target for it, and the design's link was worked out."""
    n_narrow: int = 0

    def rank(self) -> tuple[int, float, int, float]:
        """Of the designs that meet the targets, the one with the least rank is chosen."""
        return self.n_beams, self.diameter_wl, self.apertures, self.beam_deg

    def score_db(self, targets: AntennaTargets) -> float:
        edge_margin_db = targets.edge_margin_db(self.eoc_dbi, self.eoc_gt_db)
        own_db = float(targets.score_db(edge_margin_db, self.ci_db, self.excess))
        return min(own_db, self.also.score_db(targets)) if self.also else own_db

    def is_sure_to_meet(self, targets: AntennaTargets) -> bool:
        return self.score_db(targets) >= (PO_SPARE_DB if self.pattern == "po" else 0)

    def binding(self, targets: AntennaTargets) -> str:
        """The direction whose edge has the least margin, by any model that counts."""
        models = [self, self.also] if self.also else [self]
        down_db = min(each.eoc_dbi for each in models) - targets.eoc_dbi
        up_db = min(each.eoc_gt_db for each in models) - targets.gt_db
        return "uplink" if up_db < down_db else "downlink"


@dataclass(frozen=True)
class BestAntennas:
    """The best designs on one layout."""

    balanced: Design
    """With the largest margin on the targets, or the least lack."""
    smallest: Design | None
    """The smallest reflector that meets the targets."""
    lack_db: float
    """At the edge, once the C/I is met; infinite if it cannot be."""
