"""The MODCODs of both directions, and the modem that chooses among them.

The forward link has DVB-S2 and DVB-S2X with normal frames: ETSI EN 302 307-1, Table 13, and
EN 302 307-2, Table 20a. They were taken from public transcriptions, not from the standards
themselves. A MODCOD is left out if another carries as much at a lower threshold.

The return link has the long bursts of DVB-RCS2 (waveforms 13 to 22), as CNES's OpenSAND lists
them. That list states no error rate.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from planner.common.directions import Floats, Ints
from planner.settings import LinkSettings

NO_MODCOD = 0
MOST_ROBUST = 1

# Name, bits per symbol before pilots and roll-off, and the ideal Es/N0 in dB.
_DVB_S2X = (
    ("QPSK 2/9", 0.434841, -2.85),
    ("QPSK 1/4", 0.490243, -2.35),
    ("QPSK 13/45", 0.567805, -2.03),
    ("QPSK 1/3", 0.656448, -1.24),
    ("QPSK 2/5", 0.789412, -0.30),
    ("QPSK 9/20", 0.889135, 0.22),
    ("QPSK 1/2", 0.988858, 1.00),
    ("QPSK 11/20", 1.088581, 1.45),
    ("QPSK 3/5", 1.188304, 2.23),
    ("QPSK 2/3", 1.322253, 3.10),
    ("QPSK 3/4", 1.487473, 4.03),
    ("QPSK 4/5", 1.587196, 4.68),
    ("8APSK 5/9-L", 1.647211, 4.73),
    ("8APSK 26/45-L", 1.713601, 5.13),
    ("8PSK 3/5", 1.779991, 5.50),
    ("16APSK 1/2-L", 1.972253, 5.97),
    ("16APSK 8/15-L", 2.104850, 6.55),
    ("16APSK 5/9-L", 2.193247, 6.84),
    ("16APSK 3/5-L", 2.370043, 7.41),
    ("16APSK 28/45", 2.458441, 8.10),
    ("16APSK 23/36", 2.524739, 8.38),
    ("16APSK 2/3-L", 2.635236, 8.43),
    ("16APSK 2/3", 2.637201, 8.97),
    ("16APSK 25/36", 2.745734, 9.27),
    ("16APSK 13/18", 2.856231, 9.71),
    ("16APSK 3/4", 2.966728, 10.21),
    ("16APSK 7/9", 3.077225, 10.65),
    ("16APSK 4/5", 3.165623, 11.03),
    ("32APSK 2/3-L", 3.291954, 11.10),
    ("16APSK 5/6", 3.300184, 11.61),
    ("32APSK 32/45", 3.510192, 11.75),
    ("32APSK 11/15", 3.620536, 12.17),
    ("32APSK 3/4", 3.703295, 12.73),
    ("32APSK 7/9", 3.841226, 13.05),
    ("32APSK 4/5", 3.951571, 13.64),
    ("64APSK 32/45-L", 4.206428, 13.98),
    ("64APSK 11/15", 4.338659, 14.81),
    ("64APSK 7/9", 4.603122, 15.47),
    ("64APSK 4/5", 4.735354, 15.87),
    ("64APSK 5/6", 4.936639, 16.55),
    ("256APSK 29/45-L", 5.065690, 16.98),
    ("256APSK 2/3-L", 5.241514, 17.24),
    ("256APSK 31/45-L", 5.417338, 18.10),
    ("256APSK 32/45", 5.593162, 18.59),
    ("256APSK 11/15-L", 5.768987, 18.84),
    ("256APSK 3/4", 5.900855, 19.57),
)
# Name, bits per symbol with the burst's own overhead, and Es/N0 in dB.
_DVB_RCS2 = (
    ("QPSK 1/3", 0.61, -0.51),
    ("QPSK 1/2", 0.93, 1.71),
    ("QPSK 2/3", 1.30, 3.69),
    ("QPSK 3/4", 1.47, 4.73),
    ("QPSK 5/6", 1.64, 5.94),
    ("8PSK 2/3", 1.75, 7.49),
    ("8PSK 3/4", 1.98, 8.77),
    ("8PSK 5/6", 2.19, 10.23),
    ("16QAM 3/4", 2.66, 10.72),
    ("16QAM 5/6", 2.96, 12.04),
)


@dataclass(frozen=True, eq=False)
class Modem:
    """Each array has an item for each MODCOD, in rising order, after one that stands for none."""

    names: NDArray[np.object_]
    bits_per_symbol: Floats
    threshold_db: Floats
    roll_off: float
    margin_db: float

    @property
    def steps_db(self) -> Floats:
        """The C/(N+I) that each needs with the margin."""
        return self.threshold_db + self.margin_db

    @property
    def steps_bits_per_hz(self) -> Floats:
        return self.bits_per_symbol / (1 + self.roll_off)

    @property
    def needed_db(self) -> float:
        """The least C/(N+I) at which the link closes."""
        return float(self.steps_db[MOST_ROBUST])

    @property
    def slowest_bits_per_hz(self) -> float:
        return float(self.steps_bits_per_hz[MOST_ROBUST])

    def choose(self, cni_db: Floats) -> Ints:
        """The index of the most efficient MODCOD that works. NaN gets none."""
        met = np.searchsorted(self.steps_db, cni_db, side="right") - 1
        return np.where(np.isnan(cni_db), NO_MODCOD, met)

    def bits_per_hz(self, cni_db: Floats) -> Floats:
        return self.steps_bits_per_hz[self.choose(cni_db)]


def forward_modem(settings: LinkSettings) -> Modem:
    return _build_modem(_DVB_S2X, settings)


def return_modem(settings: LinkSettings) -> Modem:
    return _build_modem(_DVB_RCS2, settings)


def _build_modem(table: tuple[tuple[str, float, float], ...], settings: LinkSettings) -> Modem:
    names, bits, threshold_db = zip((None, 0.0, -np.inf), *table, strict=True)
    columns = np.array(names, dtype=object), np.array(bits), np.array(threshold_db)
    return Modem(*columns, settings.roll_off, settings.margin_db)
