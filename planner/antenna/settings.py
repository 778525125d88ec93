"""What a user may say of the antenna, checked once. Loads no numerical library."""

import math
import re
from dataclasses import dataclass
from functools import partial
from os import PathLike

from planner.common import checks
from planner.common.errors import InputError
from planner.common.options import CheckedSettings, setting

LIGHT_SPEED_M_PER_S = 299_792_458.0
APERTURES = (1, 3, 4)
REUSES = (3, 4, 7)
BEAM_RANGE_DEG = (0.01, 20.0)
DIAMETER_RANGE_WL = (2.0, 20_000.0)
DEFAULT_EDGE_DB = 4.0  # M of a shaped beam
F_OVER_D_RANGE = (0.6, 2.0)  # where the paper's model holds

BEAMS, ANTENNA = "Beams", "Antenna"  # subjects

Length = float | str  # metres, or text with a unit: '65in', '106.9wl'

_METRES_PER_UNIT = {"": 1.0, "m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048}
_LENGTH_RANGES_WL = {
    "diameter": DIAMETER_RANGE_WL,
    "clearance": (0.0, 20_000.0),
    "feed_diameter": (0.1, 200.0),
}
LENGTHS = (*_LENGTH_RANGES_WL, "narrow_diameter", "narrow_feed_diameter")
WL_DECIMALS = 9  # so that a length is the same after it was stored in metres


@dataclass(frozen=True, kw_only=True)
class BeamSettings(CheckedSettings):
    """The beams' size, and how they are shared among apertures and frequency cells."""

    # fmt: off
    beam_deg: float = setting(
        BEAMS, "Beam diameter (°)", "DEG", "The beam's diameter at the triple crossover.",
        default=1.0, limits=BEAM_RANGE_DEG,
    )
    apertures: int = setting(
        BEAMS, "Apertures", "", "The number of reflectors or lenses.", default=4, choices=APERTURES
    )
    reuse: int | None = setting(
        BEAMS, "Frequency cells", "", "The number of frequency cells.",
        default_help="as many as apertures; 4 for one", choices=REUSES,
    )
    # fmt: on

    @property
    def frequency_cells(self) -> int:
        return self.reuse or (4 if self.apertures == 1 else self.apertures)


@dataclass(frozen=True, kw_only=True)
class AntennaSettings(BeamSettings):
    """The antenna and its beam size."""

    # fmt: off
    optics: str = setting(
        ANTENNA, "Optics", "", "An offset reflector or a lens.",
        default="reflector", choices=("reflector", "lens"),
    )
    horn: str = setting(
        ANTENNA, "Horn", "", "The kind of feed.", default="potter", choices=("potter", "te11")
    )
    freq_ghz: float = setting(
        ANTENNA, "Frequency (GHz)", "GHZ", "The frequency.", default=20.0, limits=(0.1, 1000)
    )
    diameter: Length | None = setting(
        ANTENNA, "Diameter (m)", "LENGTH", "The aperture's diameter: 1.6 (metres), 65in or 107wl.",
        default_help="for a 4 dB crossover",
    )
    f_over_d: float = setting(
        ANTENNA, "F/D", "RATIO", "Focal length over diameter.", default=1.4, limits=(0.1, 10)
    )
    clearance: Length | None = setting(
        ANTENNA, "Clearance (m)", "LENGTH", "The distance from the axis to the reflector's edge.",
        default_help="half the diameter",
    )
    feed_diameter: Length | None = setting(
        ANTENNA, "Feed diameter (m)", "LENGTH", "The diameter of each horn.",
        default_help="the feeds touch",
    )
    taper_db: float | None = setting(
        ANTENNA, "Edge taper (dB)", "DB", "Size the horns for this edge taper instead.",
        limits=(0.1, 60),
    )
    feed_pattern: str | PathLike[str] | None = setting(
        ANTENNA, "Horn pattern", "FILE", "Your own horn: a .cut, .ffd, .ffs or .ffe file.",
        default_help="the paper's Gaussian feed", check=checks.text,
    )
    feed_set: int | None = setting(
        ANTENNA, "Set in that file", "NUMBER", "Which set of cuts in that file to use, from 1.",
        check=partial(checks.whole, low=1, high=10_000), needs="feed_pattern",
    )
    # fmt: on

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in _LENGTH_RANGES_WL:
            self.length_wl(name)
        if self.feed_diameter is not None and self.taper_db is not None:
            raise InputError("`feed_diameter` and `taper_db` fix each other; give only one.")
        if self.feed_pattern is not None:
            self._refuse_beside_horn()
        if self.optics == "lens" and self.clearance is not None:
            raise InputError("A lens is fed on its axis and has no `clearance`; leave it out.")

    def _refuse_beside_horn(self) -> None:
        if self.taper_db is not None:
            raise InputError(
                "The horn of `feed_pattern` fixes the taper; leave `taper_db` out. "
                "To change the taper, change `f_over_d`."
            )
        # Stored scenarios name the default horn, and users add a file to them.
        if self.horn != AntennaSettings.horn:
            raise InputError("`feed_pattern` takes the place of `horn`; give only one.")
        if self.optics == "lens":
            raise InputError(
                "`feed_pattern` is for physical optics, which cannot model a lens. Use "
                "`optics='reflector'`, or give the horn's edge taper as `taper_db` instead."
            )

    @property
    def wavelength_m(self) -> float:
        return LIGHT_SPEED_M_PER_S / (self.freq_ghz * 1e9)

    def length_wl(self, name: str) -> float | None:
        """The diameter, clearance or feed diameter in wavelengths, if it was given."""
        length = getattr(self, name)
        if length is None:
            return None
        in_range_wl = _LENGTH_RANGES_WL[name.removeprefix("narrow_")]
        return to_wavelengths(name, length, self.wavelength_m, *in_range_wl)

    def lengths_in_metres(self) -> dict[str, float]:
        """The lengths that were given in wavelengths, which another frequency would change."""
        given = {name: getattr(self, name, None) for name in LENGTHS}
        return {
            name: to_metres(parse_length(name, length)[0], self.wavelength_m)
            for name, length in given.items()
            if length is not None and is_in_wavelengths(length)
        }


class StoredWavelengths(str):
    """A length that a stored file gives in wavelengths. It is stored again as it was."""


def is_in_wavelengths(length: Length) -> bool:
    return str(length).strip().lower().endswith(("wl", "λ"))


def to_metres(length_wl: float, wavelength_m: float) -> float:
    """With just enough digits to give the same wavelengths again."""
    return float(f"{length_wl * wavelength_m:.15g}")


def parse_length(name: str, length: Length) -> tuple[float, str]:
    """The number and its unit."""
    match = re.fullmatch(r"(.*?)\s*([a-zλ]*)", str(length).strip().lower(), flags=re.DOTALL)
    try:
        if match and match[2] in (*_METRES_PER_UNIT, "wl", "λ") and 0 <= float(match[1]) < math.inf:
            return float(match[1]), match[2]
    except ValueError:
        pass
    raise InputError(f"`{name}` is {length}; give a length such as 1.6 (metres), 65in or 107wl.")


def to_wavelengths(
    name: str, length: Length, wavelength_m: float, low_wl: float, high_wl: float
) -> float:
    """A length with its unit, in wavelengths from low to high."""
    amount, unit = parse_length(name, length)
    length_wl = amount * (_METRES_PER_UNIT[unit] / wavelength_m if unit in _METRES_PER_UNIT else 1)
    length_wl = round(length_wl, WL_DECIMALS)
    if not low_wl <= length_wl <= high_wl:
        raise InputError(
            f"`{name}` is {length}, which is {length_wl:,.4g} wavelengths at this frequency; give "
            f"from {low_wl:g} to {high_wl:,g}. A bare number is metres; add wl for wavelengths."
        )
    return length_wl
