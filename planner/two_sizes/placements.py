"""A quick search for the placements of the narrow lattice that suit a demand.

Method: random rotations and shifts, and a hill climb from the best of them. Each is scored by what
its best cells would serve if each place went to its nearest beam, under a typical interference.
A placement is a row of three numbers: the rotation in degrees, and the shift as `Lattice` has it.
"""

import numpy as np

from planner.antenna.equations import directivity_dbi
from planner.common.directions import Floats, angle_deg
from planner.common.progress import announce, track
from planner.layout.lattice.geometry import ROW_HEIGHT, Lattice
from planner.layout.two_sets import NARROW
from planner.link.equations import cni_db, to_db
from planner.two_sizes.model import Model

_STEPS = np.geomspace(0.2, 0.01, 48)  # of the hill climb, in spacings
_OVER_RING_DB = (15.0, 8.0)  # a typical C/I over that of Eq. 23, at the centre and on the rim
_VALUES_AT_ONCE = 20_000  # which fit the processor's cache
_LABEL = "Placing the narrow beams"


def propose_lattices(model: Model, n_narrow: int, trials: int, count: int) -> list[Lattice]:
    """The `count` most promising, in order. Half of the `trials` go into the climb."""
    announce(_LABEL)
    rng, scorer = np.random.default_rng(0), _Scorer(model, n_narrow)
    placements = rng.uniform((-30, 0, 0), (30, 1, ROW_HEIGHT), (trials // 2, 3))
    scores = scorer.score(placements)
    best = np.argsort(-scores, kind="stable")[: max(trials // 2 // len(_STEPS), count)]
    placements, scores = placements[best], scores[best]
    for step in track(_STEPS, _LABEL):
        tried = _nudge(model, placements, step, rng)
        is_better = (new := scorer.score(tried)) > scores
        placements[is_better], scores[is_better] = tried[is_better], new[is_better]
    return [
        _to_lattice(model, placements[row]) for row in np.argsort(-scores, kind="stable")[:count]
    ]


def nudge_lattice(model: Model, lattice: Lattice, step: float, rng: np.random.Generator) -> Lattice:
    """The lattice turned and shifted at random, so that its beams move by about `step` spacings."""
    placement = np.array([lattice.rotation_deg, *lattice.shift])
    return _to_lattice(model, _nudge(model, placement, step, rng))


def _nudge(model: Model, placements: Floats, step: float, rng: np.random.Generator) -> Floats:
    reach = max(model.sets.target.radius_deg / model.sets.spacing_deg[NARROW], 1.0)
    moves = rng.normal(0, step, placements.shape) * (np.degrees(1 / reach), 1, 1)
    return np.clip(placements + moves, (-30, -np.inf, -np.inf), (30, np.inf, np.inf))


def _to_lattice(model: Model, placement: Floats) -> Lattice:
    rotation_deg, along, across = placement.tolist()
    return Lattice(float(model.sets.spacing_deg[NARROW]), rotation_deg, (along, across))


class _Scorer:
    def __init__(self, model: Model, n_narrow: int) -> None:
        near = model.is_in_zone(model.demand.directions)
        points_deg = _find_points_deg(model)[near]
        self._points = (points_deg / model.sets.spacing_deg[NARROW]).T.astype(np.float32)
        self._n_narrow, self._mbps = n_narrow, model.demand.mbps[near]
        needs_mhz = _find_needs_mhz(model, n_narrow)[:, near]
        self._at_centre, at_rim = needs_mhz / model.bandwidth_mhz[NARROW]
        self._slope = 3 * (at_rim - self._at_centre)  # the rim is at a third of a square spacing

    def score(self, placements: Floats) -> Floats:
        batches = min(len(placements) * len(self._mbps) // _VALUES_AT_ONCE + 1, len(placements))
        return np.concatenate([self._score(each) for each in np.array_split(placements, batches)])

    def _score(self, placements: Floats) -> Floats:
        turn_deg, along, across = placements.T[..., None].astype(np.float32)
        cos, sin = np.cos(np.radians(turn_deg)), np.sin(np.radians(turn_deg))
        east, north = self._points
        x = east * cos + north * sin - along
        y = (north * cos - east * sin - across) / np.float32(2 * ROW_HEIGHT)

        # The even rows and the odd rows each make a rectangular grid. The nearer point is the cell.
        column, row = np.rint(x), np.rint(y)
        x, y = x - column, y - row
        to_even, to_odd = x**2 + 3 * y**2, (0.5 - np.abs(x)) ** 2 + 3 * (0.5 - np.abs(y)) ** 2
        is_odd = to_odd < to_even
        column, row = column - (is_odd & (x < 0)), 2 * row + np.copysign(is_odd, y, dtype=y.dtype)
        width, cell = int(np.ptp(column)) + 1, (row - row.min()).astype(np.int64)
        cell = cell * width + (column - column.min()).astype(np.int64)
        if cell.max() > 20 * len(self._mbps):  # few places among very many cells
            cell = np.unique(cell, return_inverse=True)[1].reshape(cell.shape)
        size = int(cell.max()) + 1
        cell = (cell + size * np.arange(len(placements))[:, None]).ravel()

        fill = self._at_centre + self._slope * np.minimum(to_odd, to_even)
        fill = np.bincount(cell, fill.ravel(), size * len(placements))
        mbps = np.bincount(cell, np.tile(self._mbps, len(placements)), len(fill))
        served = (mbps / np.maximum(fill, 1)).reshape(-1, size)
        return np.sort(served, axis=1)[:, -self._n_narrow :].sum(axis=1)


def _find_points_deg(model: Model) -> Floats:
    """The terminals in the plane, each moved so that its nearest beam is its strongest.

    Of two neighbours, the less scanned one is stronger, and serves a little beyond the half way.
    """
    frame, antenna = model.sets.target.frame, model.antennas[NARROW]
    points_deg = frame.to_equidistant_deg(model.demand.directions)
    outward_deg = points_deg - frame.to_equidistant_deg(model.boresights[NARROW])
    scan_deg = np.hypot(*outward_deg.T) + 1e-9
    here, farther = (antenna.beams(scan_deg + more_deg) for more_deg in (0, 0.01))
    shift_deg = (farther.eoc_dbi - here.eoc_dbi) / 0.01 * here.beamwidth_deg**2 / 24
    shift_deg = shift_deg.clip(-0.05 * antenna.beam_deg, 0.05 * antenna.beam_deg)
    return points_deg + outward_deg * (shift_deg / scan_deg)[:, None]


def _find_needs_mhz(model: Model, n_narrow: int) -> Floats:
    """The band that each terminal would take at the centre of a narrow beam, and on its rim."""
    demand, antenna = model.demand, model.antennas[NARROW]
    figures = antenna.beams(angle_deg(demand.directions, model.boresights[NARROW]))
    off_deg = np.array([[0], [antenna.beam_deg / 2]])
    gain_dbi = directivity_dbi(figures.peak_dbi, off_deg, figures.beamwidth_deg)
    cn_db = gain_dbi + to_db(demand.cn_per_density * model.density_w_per_mhz(n_narrow)[NARROW])
    ci_db = antenna.ring_ci_db(figures.beamwidth_deg) + np.reshape(_OVER_RING_DB, (2, 1))
    bits = model.modem.bits_per_hz(cni_db(cn_db, ci_db))
    return demand.mbps / np.maximum(bits, model.modem.slowest_bits_per_hz)
