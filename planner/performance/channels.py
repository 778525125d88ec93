"""Who shares spectrum with whom, and how much of the band and of the time each beam has."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from planner.common.caching import cached_property
from planner.common.directions import Bools, Floats, Ints
from planner.common.errors import InputError
from planner.layout.beams import Layout
from planner.settings import PatternSettings

_POLARISATIONS = {"dual-linear": ("H", "V"), "dual-circular": ("RHCP", "LHCP")}


@dataclass(frozen=True, eq=False)
class Channels:
    """The band and the time are cut into slots, and beams that use the same slot interfere.

    With a fixed payload, the slots are the sub-bands. With one polarisation, each frequency cell is
    a sub-band. With two, cells 1 and 2 are the first sub-band, and 3 and 4 the second; odd cells
    are H or RHCP. Other payloads have channels or time slots instead: see `allocate`.
    """

    frequency_cell: Ints
    n_cells: int
    polarisation: str = "single"
    xpd_db: float = np.inf
    power_w: Floats | None = None
    """Each beam's while it is lit. None if all have the power of the settings."""
    narrow_share: float | None = None
    """The share of the band that the later half of the sub-bands has, with two beam sizes."""
    payload: Literal["fixed", "flexible", "hopping"] = "fixed"
    allocated: Bools | None = None

    def __post_init__(self) -> None:
        check_cells(self.n_cells // (2 if self.narrow_share else 1), self.polarisation)

    def allocate(
        self, payload: Literal["flexible", "hopping"], uses: Bools, power_w: Floats
    ) -> "Channels":
        """The same beams on equal channels or time slots. Each keeps its polarisation."""
        return replace(self, payload=payload, allocated=uses, power_w=power_w)

    def select(self, beams: Ints) -> "Channels":
        """The fixed reuse of some of the beams."""
        power_w = None if self.power_w is None else self.power_w[beams]
        return replace(self, frequency_cell=self.frequency_cell[beams], power_w=power_w)

    @cached_property
    def uses(self) -> Bools:
        """Which slots each beam uses: (beams, slots)."""
        if self.allocated is not None:
            return self.allocated
        return self.sub_band[:, None] == np.arange(1, self.n_sub_bands + 1)

    @cached_property
    def slot_share(self) -> Floats:
        """Each slot's share of the band, or with hopping of the time."""
        count = self.uses.shape[1]
        if self.allocated is not None or self.narrow_share is None:
            return np.full(count, 1 / count)
        return np.repeat([1 - self.narrow_share, self.narrow_share], count // 2) / (count // 2)

    @property
    def band_share(self) -> Floats:
        """The share of the band over which each beam spreads its power while it is lit."""
        share = self.uses @ self.slot_share
        return np.ones_like(share) if self.payload == "hopping" else share

    @property
    def duty(self) -> Floats:
        """The share of the time that each beam is lit."""
        return self.uses @ self.slot_share / self.band_share

    @property
    def is_dual(self) -> bool:
        return self.polarisation != "single"

    @cached_property
    def power_dbw(self) -> Floats | None:
        """Each beam's, but only if they differ."""
        differ = self.power_w is not None and np.ptp(self.power_w)
        return 10 * np.log10(np.asarray(self.power_w)) if differ else None

    @property
    def has_total_ci(self) -> bool:
        """Whether the total C/I differs from the paper's, which is co-polar at equal powers."""
        return self.is_dual or self.power_dbw is not None

    def relative_db(self, others: Ints, beam: Ints | int) -> Floats:
        """The power of other beams over that of a beam."""
        if self.power_dbw is None:
            return np.zeros(np.shape(others))
        return self.power_dbw[others] - self.power_dbw[beam]

    @property
    def n_sub_bands(self) -> int:
        return self.n_cells // 2 if self.is_dual else self.n_cells

    @property
    def sub_band(self) -> Ints:
        return (self.frequency_cell + 1) // 2 if self.is_dual else self.frequency_cell

    @property
    def hand(self) -> Ints:
        """0 for H or RHCP, and 1 for V or LHCP. One polarisation is H."""
        return (self.frequency_cell - 1) % 2 * self.is_dual

    @property
    def polarisations(self) -> list[str]:
        """Each beam's: H, V, RHCP or LHCP."""
        names = _POLARISATIONS.get(self.polarisation, ("H",))
        return [names[hand] for hand in self.hand.tolist()]

    def describe_cell(self, cell: int) -> str:
        """'sub-band 1, V' with two polarisations, and nothing with one."""
        if not self.is_dual:
            return ""
        return f"sub-band {(cell + 1) // 2}, {_POLARISATIONS[self.polarisation][(cell - 1) % 2]}"

    def members(self, cell: int) -> Ints:
        return np.flatnonzero(self.frequency_cell == cell)

    def cross_polar(self, cell: int) -> Ints:
        """The beams in the same sub-band as this cell, and in the other polarisation."""
        return self.members(cell + 1 if cell % 2 else cell - 1)[: None if self.is_dual else 0]


def assign_channels(layout: Layout, settings: PatternSettings) -> Channels:
    """The fixed reuse of a layout."""
    return Channels(
        layout.frequency_cell,
        layout.n_cells,
        settings.polarisation,
        settings.xpd_db,
        layout.power_w,
        layout.narrow_share,
    )


def check_cells(n_cells: int, polarisation: str) -> None:
    if polarisation != "single" and n_cells % 2:
        raise InputError(
            f"`polarisation='{polarisation}'` gives each sub-band two frequency cells, and this "
            f"plan has {n_cells} cells. Give `reuse=4`, or use one polarisation."
        )
