"""What each model of the beams' patterns is called, and what it can tell."""

import math
from dataclasses import dataclass

from planner.antenna import equations as eq


@dataclass(frozen=True)
class Model:
    name: str
    """As the setting `pattern` gives it."""
    label: str
    """For a title."""
    phrase: str
    """For a sentence, after the word 'by'."""
    has_sidelobes: bool
    """If it has, every co-frequency beam interferes. If not, only the closest do (Eq. 22)."""
    trusted_ci_db: float
    """A C/I above this is too high, because the model leaves out what then matters most."""
    trusted_scan_beamwidths: float


GAUSSIAN = Model(
    name="gaussian",
    label="Gaussian model",
    phrase="the Gaussian model",
    has_sidelobes=False,
    trusted_ci_db=eq.MAX_TRUSTED_CI_DB,
    trusted_scan_beamwidths=eq.MAX_SCAN_BEAMWIDTHS,
)
PHYSICAL_OPTICS = Model(
    name="po",
    label="physical optics",
    phrase="physical optics",
    has_sidelobes=True,
    trusted_ci_db=math.inf,
    trusted_scan_beamwidths=math.inf,
)
MODELS = {model.name: model for model in (GAUSSIAN, PHYSICAL_OPTICS)}
