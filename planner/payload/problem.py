"""The allocation as a problem on plain arrays, which is the same for both payloads.

A slot is a channel of the flexible payload, or a time slot of the hopping one. The unknowns are
which beams use each slot, and each beam's power density.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np
from scipy import sparse

from planner.common.caching import cached_property
from planner.common.directions import Bools, Floats, Ints
from planner.link.capacity import carried_bits_per_hz

SECOND_MODEL = 0.05  # the worth of what the second model serves, against the first


@dataclass(frozen=True, eq=False)
class Shares:
    """What each beam gets."""

    uses: Bools
    """(beams, slots)."""
    density_w_mhz: Floats
    """For each beam, in every slot that it uses."""


@dataclass(frozen=True, eq=False)
class Supply:
    """What the payload has to share out."""

    n_slots: int
    band_mhz: float
    most_w: Floats
    """For each beam."""
    total_w: float = np.inf
    """The most for all the beams of a flexible payload."""
    least_w: float = 0.0
    """The search turns no beam down further."""
    most_lit: int | None = None
    """If the beams hop: the most in one slot. A lit beam spreads `most_w` over the whole band."""
    flux: sparse.csr_array | None = None
    """(beams, points): the share of the flux limit that 1 W/MHz puts on each point."""

    @property
    def hops(self) -> bool:
        return self.most_lit is not None

    @property
    def slot_mhz(self) -> float:
        """What one slot is worth to a beam."""
        return self.band_mhz / self.n_slots

    @property
    def legal_w_mhz(self) -> Floats:
        """The density at which each beam alone reaches the flux limit."""
        if self.flux is None:
            return np.full(len(self.most_w), np.inf)
        return 1 / np.maximum(self.flux.max(axis=1).toarray().ravel(), 1e-30)

    @property
    def peak_w_mhz(self) -> Floats:
        """The highest density that each beam can have."""
        if self.hops:
            return self.most_w / self.band_mhz
        return np.minimum(np.minimum(self.most_w, self.total_w) / self.slot_mhz, self.legal_w_mhz)

    def power_w(self, shares: Shares) -> Floats:
        """Each beam's. If the beams hop, it is the mean over time."""
        return shares.density_w_mhz * shares.uses.sum(axis=1) * self.slot_mhz


@dataclass(frozen=True, eq=False)
class Places:
    """Points that stand for the demand, and after them points that stand for the ground's edges."""

    beam: Ints
    noise_w_mhz: Floats
    """The density from its own beam that gives each place a C/N of 1."""
    leakage: sparse.csr_array
    """(beams, places): what each other beam gives a place, over what its own beam gives it."""
    least_cni: Floats
    """The C/(N+I), as a ratio, that each place should have in one slot at least. It may be 0."""
    is_firm: Bools
    """Whether that comes before the demand. If not, it only comes before saving power."""
    demand_mbps: Floats
    """Of the first places only."""
    model: Ints
    """Of the same places: 0, or 1 if the figures are from a second model of the patterns."""

    @classmethod
    def join(cls, parts: Sequence["Places"]) -> "Places":
        """The parts that have a demand must come first."""
        columns = {
            each.name: np.concatenate([getattr(part, each.name) for part in parts])
            for each in fields(cls)
            if each.name != "leakage"
        }
        return cls(leakage=sparse.hstack([it.leakage for it in parts], format="csr"), **columns)

    def cni(self, shares: Shares) -> Floats:
        """C/(N+I) as a ratio: (places, slots). It is 0 in the slots that the beam does not use."""
        sent = shares.uses * shares.density_w_mhz[:, None]
        return sent[self.beam] / (self.noise_w_mhz[:, None] + self.leakage.T @ sent)


@dataclass(frozen=True, eq=False)
class Ladder:
    """The MODCODs, from the slowest."""

    threshold: Floats
    """The C/(N+I), as a ratio, that each needs with its margin."""
    bits_per_hz: Floats

    def efficiency(self, cni: Floats) -> Floats:
        """Bit/s/Hz at each C/(N+I), which is 0 where no MODCOD works."""
        return np.append(0.0, self.bits_per_hz)[np.searchsorted(self.threshold, cni, side="right")]


@dataclass(frozen=True, eq=False)
class Problem:
    """Capacity and demand are counted in accounts: one for each beam, by each model in turn."""

    supply: Supply
    places: Places
    ladder: Ladder
    correction: Floats | float = 1.0
    """Each account's true capacity, over its capacity at these few places."""

    @property
    def n_beams(self) -> int:
        return len(self.supply.most_w)

    @cached_property
    def account(self) -> Ints:
        """That of each place with a demand."""
        model = self.places.model
        return self.places.beam[: len(model)] + self.n_beams * model

    @cached_property
    def importance(self) -> Floats:
        """Of each account. The second model only decides among near equals."""
        n_models = self.places.model.max(initial=0) + 1
        return np.repeat([1.0, SECOND_MODEL][:n_models], self.n_beams)

    @cached_property
    def demand_mbps(self) -> Floats:
        return np.bincount(self.account, self.places.demand_mbps, len(self.importance)).astype(
            float
        )

    def capacity_mbps(self, shares: Shares) -> Floats:
        """Each account's, without the correction."""
        bits_per_hz = self.ladder.efficiency(self.places.cni(shares)[: len(self.account)])
        weight, slowest = self.places.demand_mbps, self.ladder.bits_per_hz[0]
        carried = carried_bits_per_hz(
            bits_per_hz, weight, self.account, len(self.importance), slowest
        )
        return self.supply.slot_mhz * carried.sum(axis=1)

    def served_mbps(self, shares: Shares) -> float:
        best = self.places.cni(shares)[: len(self.account)].max(axis=1)
        closing = self.places.demand_mbps * (best >= self.ladder.threshold[0])
        reached_mbps = np.bincount(self.account, closing, len(self.importance))
        capacity_mbps = self.correction * self.capacity_mbps(shares)
        return float(self.importance @ np.minimum(capacity_mbps, reached_mbps))

    def count_failing(self, shares: Shares) -> int:
        """How many places lack the C/(N+I) that they must have."""
        places = self.places
        return int(
            (places.cni(shares).max(axis=1) < 0.999 * places.least_cni)[places.is_firm].sum()
        )
