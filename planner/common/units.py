"""The units that may be typed after a setting's number. The end of its keyword gives its own."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from planner.common.wording import strip_accents

Conversion = Callable[[float], float]


@dataclass(frozen=True)
class Unit:
    symbol: str
    conversions: Mapping[str, Conversion]
    """To this unit, from each spelling of a unit of the same quantity."""
    advice: str
    """The usual ones among those, for messages."""

    def convert(self, amount: float, typed: str) -> float | None:
        """The amount in this unit; None if what was typed is no unit of the same quantity."""
        spelt = re.sub(r"[\s.()^]", "", strip_accents(typed.replace("º", "°").replace("˚", "°")))
        is_other = re.fullmatch(r"MW|[kKMGT]B(ps|/s)", spelt)  # megawatts, and bytes
        if is_other or (conversion := self.conversions.get(spelt.casefold())) is None:
            return None
        return float(f"{conversion(amount):.12g}")  # so that 95 % is 0.95 exactly


def _scaled(sizes: Mapping[str, float], own: str) -> dict[str, Conversion]:
    """Each key of `sizes` holds the spellings of one unit."""
    own_size = next(size for spellings, size in sizes.items() if own in spellings.split())

    def times(factor: float) -> Conversion:
        return lambda amount: amount * factor

    return {it: times(size / own_size) for each, size in sizes.items() for it in each.split()}


def _watts(dbw: float) -> float:
    return float(10 ** (min(dbw, 999) / 10))


def _dbw(watts: float) -> float:
    return 10 * math.log10(watts) if watts > 0 else math.nan


_ANGLES = {"° deg degs degree degrees": 1, "' ′ arcmin": 1 / 60, "arcsec": 1 / 3600}
_ANGLES |= {"rad": 180 / math.pi, "mrad": 0.18 / math.pi}
_FREQUENCIES = {"hz": 1, "khz": 1e3, "mhz": 1e6, "ghz": 1e9}
_BIT_RATES = {
    f"{prefix}bps {prefix}bit/s {prefix}bits/s {prefix}b/s {prefix}bit": 1000.0**power
    for power, prefix in enumerate(("", *"kmgt"))
}
_LENGTHS = {"mm": 0.001, "cm": 0.01, "m metre metres meter meters": 1, "km": 1000}
_LENGTHS |= {'in inch inches "': 0.0254, "ft foot feet": 0.3048, "mi mile miles": 1609.344}
_LENGTHS |= {"nmi nm nauticalmiles": 1852}
_WATTS = _scaled({"mw": 0.001, "w watt watts": 1, "kw": 1000}, "w")
_PERCENT = "% percent pct"

SHARE = Unit("", _scaled({_PERCENT: 0.01, "whole": 1}, "whole"), "%")
_BY_ENDING = {
    "deg": Unit("°", _scaled(_ANGLES, "deg"), "° or arcmin"),
    "ghz": Unit("GHz", _scaled(_FREQUENCIES, "ghz"), "GHz or MHz"),
    "mhz": Unit("MHz", _scaled(_FREQUENCIES, "mhz"), "kHz, MHz or GHz"),
    "gbps": Unit("Gbit/s", _scaled(_BIT_RATES, "gbps"), "Mbit/s, Gbit/s or Tbit/s"),
    "m": Unit("m", _scaled(_LENGTHS, "m"), "m, cm, in or ft"),
    "km": Unit("km", _scaled(_LENGTHS, "km"), "km, m, mi or nmi"),
    "k": Unit("K", {"k": float, "°k": float, "kelvin": float}, "K"),
    "pct": Unit("%", dict.fromkeys(_PERCENT.split(), float), "%"),
    "w": Unit(
        "W", _WATTS | {"dbw": _watts, "dbm": lambda dbm: _watts(dbm - 30)}, "W, kW, dBW or dBm"
    ),
    "dbw": Unit(
        "dBW",
        {
            "dbw": float,
            "dbm": lambda dbm: dbm - 30,
            "w": _dbw,
            "kw": lambda kw: _dbw(1000 * kw),
        },
        "dBW, dBm or W",
    ),
    "dbi": Unit("dBi", {"dbi": float, "db": float}, "dBi"),
    "gt_db": Unit("dB/K", dict.fromkeys(("db/k", "dbi/k", "db"), float), "dB/K"),
    "db": Unit("dB", {"db": float}, "dB"),
    "contours": Unit("dB", {"db": float}, "dB"),
    "pfd": Unit("dBW/m²/MHz", dict.fromkeys(("dbw/m2/mhz", "dbw/m2mhz"), float), "dBW/m²/MHz"),
}


def find_unit(keyword: str) -> Unit | None:
    """The unit that ends a setting's keyword: W for `power_w`."""
    return next(
        (unit for end, unit in _BY_ENDING.items() if f"_{keyword}".endswith(f"_{end}")), None
    )
