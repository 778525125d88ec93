"""Which of a set's four frequency cells share a sub-band, and which a polarisation."""

from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from planner.common.directions import chord_length
from planner.layout.two_sets import NARROW, WIDE, Beams
from planner.two_sizes.model import Model
from planner.two_sizes.service import Service

_ORDERS = np.array(
    [(0, 1, 2, 3), (0, 2, 1, 3), (0, 3, 1, 2), (0, 1, 3, 2), (0, 2, 3, 1), (0, 3, 2, 1)]
)
_ADJACENT = 1.4  # in spacings


def pair_cells(model: Model, beams: Beams) -> Beams:
    """The same beams, with each set's cells in the best order."""
    if not model.settings.uses("polarisation"):
        return beams
    for size in (WIDE, NARROW):
        rows = np.outer(beams.size == size, np.equal(model.sets.counts, 4))
        groups = (np.where(rows, order[beams.groups], beams.groups) for order in _ORDERS)
        services = [Service(model, replace(beams, groups=each)) for each in groups]
        beams = min(services, key=lambda it: (_find_conflict(it, size), -it.served_mbps)).beams
    return beams


def _find_conflict(service: Service, size: int) -> float:
    """How many bands an allocation would lack. Adjacent beams of one polarisation share one."""
    model, own = service.model, service.beams.size == size
    if model.settings.payload == "fixed":
        return 0.0
    needed = np.minimum(
        service.fill[own] * model.bandwidth_mhz[size] / model.settings.bandwidth_mhz, 1
    )
    reach = chord_length(_ADJACENT * model.sets.spacing_deg[size])
    pairs = KDTree(service.beams.centres[own]).query_pairs(reach, output_type="ndarray")
    hand = service.beams.groups[own, 1][pairs] % 2
    lacking = np.maximum(needed[pairs].sum(axis=1) - 1, 0)
    return round(float(lacking[hand[:, 0] == hand[:, 1]].sum()), 2)
