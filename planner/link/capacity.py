"""The places that a capacity is taken over, and its formula."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from planner.common.caching import cached_property
from planner.common.directions import Floats, Ints


def carried_bits_per_hz(
    bits_per_hz: Floats, weight: Floats, beam: Ints, n_beams: int, slowest: float
) -> Floats:
    """What each beam carries in a hertz: the weighted harmonic mean over its places.

    The mean is harmonic because a slow terminal holds the carrier longer for the same data. A
    place with no MODCOD takes the time of the `slowest` one, and receives nothing. A better
    signal at any place therefore never lowers the result.

    `bits_per_hz` is (places,) or (places, slots), and the result has beams in place of places.
    """
    if bits_per_hz.ndim > 1:
        each = [carried_bits_per_hz(it, weight, beam, n_beams, slowest) for it in bits_per_hz.T]
        return np.column_stack(each)
    data = np.bincount(beam, weight * (bits_per_hz > 0), n_beams)
    time = np.bincount(beam, weight / np.maximum(bits_per_hz, slowest), n_beams)
    return np.divide(data, time, out=np.zeros(n_beams), where=time > 0)


@dataclass(frozen=True, eq=False)
class Samples:
    """Tables of served places, as a `Direction` makes them, with a column `weight`."""

    n_beams: int
    ground: pd.DataFrame
    """Of the visible area. Weights are shares of its ground."""
    footprints: pd.DataFrame
    """For the beams that serve none of the area. Weights are in km²."""
    demand: pd.DataFrame | None
    """Weights are shares of the demand in the area."""

    @property
    def wanted(self) -> pd.DataFrame:
        """Where the demand is. If none is given, it is even over the ground."""
        return self.ground if self.demand is None else self.demand

    @cached_property
    def own(self) -> pd.DataFrame:
        """Each beam's demand, or else its ground, or else its footprint."""
        chosen, is_done = [], np.zeros(self.n_beams, bool)
        for places in (self.wanted, self.ground, self.footprints):
            beam = places["beam"].to_numpy()
            chosen.append(places[~is_done[beam]])
            is_done[beam] = True
        return pd.concat(chosen, ignore_index=True)

    def apply(self, change: Callable[[pd.DataFrame], pd.DataFrame]) -> "Samples":
        demand = None if self.demand is None else change(self.demand)
        return Samples(self.n_beams, change(self.ground), change(self.footprints), demand)

    def per_beam(self, places: pd.DataFrame, factor: "pd.Series[float] | float" = 1.0) -> Floats:
        """The sum of the weights times this factor."""
        return np.bincount(places["beam"], places["weight"] * factor, self.n_beams).astype(float)

    def beams_without_modcod(self, sky: str) -> Floats:
        """The share of each beam's own places that has no MODCOD; NaN if it has no places."""
        with np.errstate(invalid="ignore"):
            failing = self.per_beam(self.own, self.own[f"bits_per_hz{sky}"] == 0)
            return failing / self.per_beam(self.own)

    def ground_without_modcod(self, sky: str) -> float:
        """Of the whole ground, so that what lies outside every rim counts too."""
        closing = self.ground["weight"][self.ground[f"bits_per_hz{sky}"] > 0]
        return max(round(1 - float(closing.sum()), 12), 0.0) + 0.0
