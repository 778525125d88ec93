"""The fade that is exceeded for a share of an average year, by ITU-R P.618 through `itur`.

`itur` is large and slow to load, so it is imported only when a fade is worked out.
"""

import importlib
import importlib.util
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from planner.common.caching import cached_property
from planner.common.directions import Floats, Ints
from planner.common.errors import InputError
from planner.earth.satellite import LOWEST_ELEVATION_DEG, Satellite
from planner.link import equations as eq
from planner.link.gases import zenith_gas_db
from planner.settings import LinkSettings

_RECOMMENDATIONS = (618, 453, 676, 835, 836, 837, 838, 839, 840, 1510, 1511)
_TILTS_DEG = np.array([0.0, 45.0, 90.0])
_N_PARTS = 3 + len(_TILTS_DEG)
_BLOCK_PLACES = 50_000
_INSTALL = (
    "`availability_pct` needs the package itur, which the extra beamplan[rain] provides. "
    'Install it with pip install ".[rain]" in beamplan\'s checkout, or with pip install itur.'
)


@dataclass(frozen=True, eq=False)
class Weather:
    """The parts of the fade at each place, for any polarisation."""

    lon_lat_deg: Floats
    parts_db: Floats
    """A row for each place: gases, clouds, scintillation, and rain at each of three tilts."""

    def fade_db(self, tilt_deg: Floats) -> Floats:
        """P.618's total attenuation (its section 2.5)."""
        gas_db, cloud_db, scintillation_db = self.parts_db.T[:3]
        return gas_db + np.hypot(self._rain_db(tilt_deg) + cloud_db, scintillation_db)

    def absorbed_db(self, tilt_deg: Floats) -> Floats:
        """The total without scintillation, which absorbs nothing and so makes no noise."""
        return self.parts_db[:, 0] + self.parts_db[:, 1] + self._rain_db(tilt_deg)

    def find(self, lon_lat_deg: Floats) -> Ints:
        """For each place, the row that holds it if there is one, or else some other row."""
        keys, rows = self._index
        return rows[keys.get_indexer(_key(lon_lat_deg))]

    @cached_property
    def _index(self) -> tuple["pd.Index[float]", Ints]:
        keys = pd.Index(_key(self.lon_lat_deg))
        rows = np.flatnonzero(~keys.duplicated())
        return keys[rows], rows

    def _rain_db(self, tilt_deg: Floats) -> Floats:
        """The tilt acts only through the cosine of twice itself, and a parabola in that fits."""
        level_db, between_db, upright_db = self.parts_db.T[3:]
        cosine = np.cos(2 * np.radians(tilt_deg))
        slope_db, bend_db = (level_db - upright_db) / 2, (level_db + upright_db) / 2 - between_db
        return between_db + slope_db * cosine + bend_db * cosine**2


@dataclass(frozen=True)
class Rain:
    """Everything but the place that a fade depends on."""

    satellite: Satellite
    freq_ghz: float
    exceeded_pct: float
    dish_m: float

    def look_up(self, lon_lat_deg: Floats, known: Weather | None = None) -> Weather:
        """The weather at each place; NaN at a hidden one. Places in `known` are copied from it."""
        parts_db = np.full((len(lon_lat_deg), _N_PARTS), np.nan)
        if known is not None and len(known.lon_lat_deg):
            match = known.find(lon_lat_deg)
            is_same = (known.lon_lat_deg[match] == lon_lat_deg).all(axis=1)
            parts_db[is_same] = known.parts_db[match[is_same]]
        elevation_deg = self.satellite.elevation_deg(lon_lat_deg)
        wanted = np.flatnonzero(np.isnan(parts_db[:, 0]) & (elevation_deg >= 0))
        for first in range(0, len(wanted), _BLOCK_PLACES):
            rows = wanted[first : first + _BLOCK_PLACES]
            above_deg = np.maximum(elevation_deg[rows], LOWEST_ELEVATION_DEG)
            parts_db[rows] = self.predict(lon_lat_deg[rows], above_deg).parts_db
        return Weather(lon_lat_deg, parts_db)

    def predict(self, lon_lat_deg: Floats, elevation_deg: Floats) -> Weather:
        """P.618 along paths of these elevations, from the ground's height in P.1511's map.

        Its rain allows for the Earth's curvature, but its clouds and scintillation grow without
        limit toward the horizon. They get the elevation at which flat air is as thick as the real.
        """
        lon, lat = lon_lat_deg.T
        air_mass = eq.air_mass(elevation_deg)
        flat_deg = np.degrees(np.arcsin(1 / air_mass))
        freq_ghz, pct = self.freq_ghz, self.exceeded_pct
        # Below 1 %, the rain's figure already includes most of the gases and clouds.
        clear_pct = max(pct, 1.0)
        with _quiet_itur() as itur:
            height = itur.topographic_altitude(lat, lon)
            gas_db = zenith_gas_db(itur, lon_lat_deg, height, freq_ghz, clear_pct)
            others = (
                itur.cloud_attenuation(lat, lon, flat_deg, freq_ghz, clear_pct),
                itur.scintillation_attenuation(
                    lat, lon, freq_ghz, flat_deg, pct, self.dish_m, eq.DISH_EFFICIENCY
                ),
                itur.rain_attenuation(
                    lat, lon, freq_ghz, elevation_deg, height, pct, tau=_TILTS_DEG
                ),
            )
        rows_db = [part.value.reshape(-1, len(lon)) for part in others]
        return Weather(lon_lat_deg, np.vstack([gas_db * air_mass, *rows_db]).T)


def choose_rain(satellite: Satellite, freq_ghz: float, settings: LinkSettings) -> Rain | None:
    """None without an availability."""
    if settings.availability_pct is None:
        return None
    check_rain_available()
    exceeded_pct = round(100 - settings.availability_pct, 9)
    return Rain(satellite, freq_ghz, exceeded_pct, settings.terminal_m)


def check_rain_available() -> None:
    """Raise InputError if `itur` is not installed. It does not load `itur`, so it is cheap."""
    if importlib.util.find_spec("itur") is None:
        raise InputError(_INSTALL)


def name_recommendations() -> tuple[str, ...]:
    """The Recommendations behind the fade, with the versions that `itur` uses."""
    with _quiet_itur():
        models = {n: importlib.import_module(f"itur.models.itu{n}") for n in _RECOMMENDATIONS}
    return tuple(f"ITU-R P.{number}-{model.get_version()}" for number, model in models.items())


def _key(lon_lat_deg: Floats) -> Floats:
    """One number for a place. The factor is irrational, so places on a grid do not share one."""
    return lon_lat_deg[:, 0] + np.pi * lon_lat_deg[:, 1]


@contextmanager
def _quiet_itur() -> Iterator[Any]:
    """Our own warnings replace those of `itur`. Its import changes NumPy's error handling, and
    leaving `errstate` undoes that.
    """
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        try:
            itur = importlib.import_module("itur")
        except ImportError as error:
            raise InputError(f"{_INSTALL} Loading it failed: {error}.") from error
        yield itur
