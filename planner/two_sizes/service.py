"""The demand that some beams serve, and what each beam more or less would change.

A beam serves the demand that has a MODCOD, times the share of it that fits its band. That is the
link's capacity formula, put so that two sums for each beam are all that a change has to update.
Everything is worked out on pairs of a beam and a terminal near it, so the cost grows as they do.
"""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from planner.antenna.equations import directivity_dbi
from planner.common.directions import Bools, Floats, Ints, angle_deg, chord_length
from planner.layout.proof import TOLERANCE_DEG
from planner.layout.two_sets import NARROW, WIDE, Beams
from planner.link.equations import from_db
from planner.two_sizes.model import Model, Terminals

_HEARD_WIDTHS = 1.8  # farther from its centre, a Gaussian beam is 39 dB down
_HEARD_RADII = 12  # the most, however broad a poor antenna makes its beams


class _Pairs(NamedTuple):
    beam: Ints
    place: Ints
    gain: Floats
    """As a ratio."""


class Service:
    """Beams, of which some are `lit`. Those that are not are on offer.

    With `replaces`, the beams on offer are only weighed, and never lit. Each would take the place
    of the beam at that index, which interferes with all but them, and serves nobody. A lit beam
    has its own index there.
    """

    def __init__(
        self,
        model: Model,
        beams: Beams,
        lit: Bools | None = None,
        replaces: Ints | None = None,
        terminals: Terminals | None = None,
    ) -> None:
        self.model, self.beams, self._terminals = model, beams, terminals or model.demand
        self._mhz = model.bandwidth_mhz[beams.size]
        self._steps = from_db(model.modem.steps_db)
        self._peak_dbi, self._width_deg = np.empty((2, len(beams)))
        for size, antenna in enumerate(model.antennas):
            own = beams.size == size
            figures = antenna.beams(angle_deg(beams.centres[own], model.boresights[size]))
            self._peak_dbi[own], self._width_deg[own] = figures.peak_dbi, figures.beamwidth_deg

        radii_deg, everyone = model.sets.radii_deg(beams), np.ones(len(beams), bool)
        held = self._find_pairs(everyone, radii_deg + TOLERANCE_DEG)
        order = np.lexsort((-held.gain, held.place))
        self._held = _Pairs(held.beam[order], held.place[order], held.gain[order])
        reach_deg = np.clip(_HEARD_WIDTHS * self._width_deg, radii_deg, _HEARD_RADII * radii_deg)
        self._replaces = replaces
        on_air = everyone if replaces is None else replaces == np.arange(len(beams))
        self._heard = self._find_pairs(on_air, reach_deg + TOLERANCE_DEG)
        self._heard_slot, self._held_slot = self._slots(self._heard), self._slots(self._held)
        self.light(everyone if lit is None else lit)

    def light(self, lit: Bools) -> None:
        """Work out the interference, the MODCODs and each beam's load with these beams lit."""
        model, terminals, (beam, place, gain) = self.model, self._terminals, self._held
        self.lit, n_cells = lit, len(model.leakage)
        if self._replaces is None:
            levels, own = self._heard.gain * lit[self._heard.beam], gain * lit[beam]
        else:
            levels, own = self._heard.gain, self._leak_from(self._replaces[beam], beam, place)
        heard = np.bincount(self._heard_slot, levels, 2 * len(terminals.mbps) * n_cells)
        others = (heard.reshape(-1, n_cells) @ model.leakage).ravel()[self._held_slot]
        others = np.maximum(others - own, 0)
        density = model.density_w_per_mhz(int(lit.sum()))[self.beams.size[beam]]
        cni = gain / (1 / (density * terminals.cn_per_density[place]) + others)
        bits = model.modem.steps_bits_per_hz[np.searchsorted(self._steps, cni, side="right") - 1]
        mbps = terminals.mbps[place]
        self._loads = np.stack(
            [mbps * (bits > 0), mbps / np.maximum(bits, model.modem.slowest_bits_per_hz)]
        )
        """For each pair: the demand that has a MODCOD, and the MHz that all of it takes."""

        self._lit_pairs = np.flatnonzero(lit[beam])
        self._is_first = np.diff(place[self._lit_pairs], prepend=-1) > 0
        serving = self._lit_pairs[self._is_first]
        self._serving = np.full(len(terminals.mbps), len(beam))
        self._serving[place[serving]] = serving
        self._sums = _add_up(beam[serving], self._loads[:, serving], len(lit))
        self._served = _served_mbps(self._sums, self._mhz)

    @property
    def lit_beams(self) -> Beams:
        return self.beams.only(self.lit)

    @property
    def served_mbps(self) -> float:
        return float(self._served.sum())

    @property
    def closed_share(self) -> float:
        """The share of the demand that has a MODCOD."""
        return float(self._sums[0].sum() / max(self._terminals.mbps.sum(), 1e-300))

    @property
    def fill(self) -> Floats:
        """Each lit beam's demand over its capacity."""
        return self._sums[1] / self._mhz

    @property
    def unserved_mbps(self) -> Floats:
        """At each terminal."""
        share = np.minimum(self._served / np.maximum(self._sums[0], 1e-300), 1)
        return self._terminals.mbps * (1 - np.append(share[self._held.beam], 0)[self._serving])

    def find_gains(self) -> tuple[Floats, Floats]:
        """What lighting each beam alone would add to the served demand, and how full it would be.

        The interference that it would add is not counted.
        """
        beam, place, _ = self._held
        taken = np.flatnonzero(np.arange(len(beam)) < self._serving[place])
        sums = _add_up(beam[taken], self._loads[:, taken], len(self.lit))
        taken = taken[self._serving[place[taken]] < len(beam)]
        relief = self._pass_on(beam[taken], self._serving[place[taken]], -1)
        return _served_mbps(sums, self._mhz) + relief, sums[1] / self._mhz

    def find_losses(self) -> Floats:
        """What putting out each lit beam alone would take from the served demand."""
        is_second = ~self._is_first & np.append(False, self._is_first[:-1])
        heirs = self._lit_pairs[is_second]
        leavers = self._held.beam[self._serving[self._held.place[heirs]]]
        return self._served - self._pass_on(leavers, heirs, 1)

    def _pass_on(self, movers: Ints, pairs: Ints, sign: int) -> Floats:
        """For each beam that moves, the change to the others as they gain or lose these pairs."""
        count = len(self.lit)
        keys, which = np.unique(movers * count + self._held.beam[pairs], return_inverse=True)
        mover, other = np.divmod(keys, count)
        sums = self._sums[:, other] + sign * _add_up(which, self._loads[:, pairs], len(keys))
        change = _served_mbps(sums, self._mhz[other]) - self._served[other]
        return np.bincount(mover, change, count).astype(float)

    def _find_pairs(self, among: Bools, reach_deg: Floats) -> _Pairs:
        found = [(np.empty(0, int), np.empty(0, int), np.empty(0))]
        for size in (WIDE, NARROW):
            if len(rows := np.flatnonzero(among & (self.beams.size == size))):
                near = KDTree(self.beams.centres[rows]).sparse_distance_matrix(
                    self._terminals.tree, chord_length(reach_deg[rows].max()), output_type="ndarray"
                )
                found.append((rows[near["i"]], near["j"], near["v"]))
        beam, place, chord = (np.concatenate(each) for each in zip(*found, strict=True))
        return _Pairs(beam, place, self._gain(beam, np.degrees(2 * np.arcsin(chord / 2))))

    def _leak_from(self, source: Ints, beam: Ints, place: Ints) -> Floats:
        """What the terminals of some beams hear of other beams of the same set."""
        off_deg = angle_deg(self.beams.centres[source], self._terminals.directions[place])
        cell = self.beams.groups[:, 1]
        return self._gain(source, off_deg) * self.model.leakage[cell[source], cell[beam]]

    def _gain(self, beam: Ints, off_deg: Floats) -> Floats:
        gain_dbi = directivity_dbi(self._peak_dbi[beam], off_deg, self._width_deg[beam])
        return np.exp(gain_dbi * (np.log(10) / 10))

    def _slots(self, pairs: _Pairs) -> Ints:
        """One number for each place, set and frequency cell."""
        row = 2 * pairs.place + self.beams.size[pairs.beam]
        return row * len(self.model.leakage) + self.beams.groups[pairs.beam, 1]


def _add_up(owner: Ints, loads: Floats, count: int) -> Floats:
    return np.array([np.bincount(owner, each, count) for each in loads], dtype=float)


def _served_mbps(sums: Floats, bandwidth_mhz: Floats) -> Floats:
    return sums[0] * bandwidth_mhz / np.maximum(sums[1], bandwidth_mhz)
