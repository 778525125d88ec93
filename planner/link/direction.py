"""The one budget that serves both directions, at any places on the ground."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
import pandas as pd

from planner.antenna.settings import LIGHT_SPEED_M_PER_S
from planner.common.caching import cached_property
from planner.common.directions import Bools, Floats, Ints, Values, from_az_el, to_az_el_deg
from planner.earth.satellite import LOWEST_ELEVATION_DEG, Satellite
from planner.link import equations as eq
from planner.link.capacity import carried_bits_per_hz
from planner.link.modcods import NO_MODCOD, Modem
from planner.link.rain import Rain, Weather
from planner.performance.best_server import BestServer, group_rows
from planner.performance.serving import NO_BEAM, Service, serve_places
from planner.settings import LinkSettings

LON_LAT = ["lon_deg", "lat_deg"]
AZ_EL = ["az_deg", "el_deg"]
CLEAR, FADED = "", "_faded"  # the two skies, as the columns' names spell them
_CIRCULAR_TILT_DEG = 45.0
_OF_THE_PLACE = (
    *(*LON_LAT, *AZ_EL, "elevation_deg", "range_km", "weight", "km2"),
    *("beam", "within_rim", "served", "directivity_dbi", "ci_total_db"),
)


@dataclass(frozen=True, eq=False)
class Path:
    """The way between the ground and the satellite, at one frequency."""

    satellite: Satellite
    freq_ghz: float
    zenith_db: float
    rain: Rain | None

    def free_space_db(self, range_km: Values) -> Floats:
        return eq.free_space_loss_db(range_km, LIGHT_SPEED_M_PER_S / (self.freq_ghz * 1e9))

    def clear_sky_db(self, elevation_deg: Values) -> Floats:
        return self.zenith_db * eq.air_mass(elevation_deg)

    def loss_db(self, range_km: Values, elevation_deg: Values) -> Floats:
        return self.free_space_db(range_km) + self.clear_sky_db(elevation_deg)


@dataclass(frozen=True, eq=False)
class Direction(ABC):
    """The downlink or the uplink. Each says what its two ends do, and the rest is worked out here.

    The methods return tables with a row for each place and a column for each term.
    """

    path: Path
    modem: Modem
    best_server: BestServer
    """The transmitting beams, which decide in both directions which beam a place belongs to."""
    settings: LinkSettings

    @property
    @abstractmethod
    def bandwidth_mhz(self) -> Floats:
        """Each beam's."""

    @abstractmethod
    def _ends(self, places: pd.DataFrame) -> dict[str, Values]:
        """At least `eirp_dbw`, `gt_db`, `symbol_rate_mhz` and `ci_link_db`."""

    @abstractmethod
    def _fade_effects(self, places: pd.DataFrame) -> dict[str, Values]:
        """What a fade does besides weakening the carrier: `noise_rise_db` and `ci_drop_db`."""

    @property
    def satellite(self) -> Satellite:
        return self.path.satellite

    @property
    def rain(self) -> Rain | None:
        return self.path.rain

    @property
    def skies(self) -> tuple[str, ...]:
        return (CLEAR, FADED) if self.rain else (CLEAR,)

    @property
    def n_beams(self) -> int:
        return len(self.best_server.layout.centres)

    @cached_property
    def hand(self) -> Ints:
        """Each beam's polarisation: 0 for H or RHCP, and 1 for V or LHCP."""
        return self.best_server.channels.hand

    def work_out(self, lon_lat_deg: Floats) -> pd.DataFrame:
        """Every term, with the fade if there is an availability."""
        return self.add_fade(self.clear_sky(lon_lat_deg))

    def clear_sky(self, lon_lat_deg: Floats) -> pd.DataFrame:
        """The terms are NaN at a hidden place. Only a place that is `served` has a MODCOD."""
        return self.add_budget(self.locate(lon_lat_deg))

    def locate(self, lon_lat_deg: Floats) -> pd.DataFrame:
        """Where each place is and which beam it belongs to. This is the same in both directions."""
        least_deg = self.settings.min_elevation_deg
        return tabulate_service(
            serve_places(self.satellite, self.best_server, lon_lat_deg, least_deg, everywhere=True)
        )

    def add_budget(self, places: pd.DataFrame) -> pd.DataFrame:
        """The clear-sky budget at located places, in place of any budget that they have."""
        got = {name: places[name].to_numpy() for name in _OF_THE_PLACE if name in places}
        got |= self._ends(places)
        got["free_space_db"] = self.path.free_space_db(got["range_km"])
        got["clear_sky_db"] = self.path.clear_sky_db(got["elevation_deg"])
        loss_db, rate_mhz = got["free_space_db"] + got["clear_sky_db"], got["symbol_rate_mhz"]
        got["cn_db"] = eq.cn_db(got["eirp_dbw"], loss_db, got["gt_db"], rate_mhz)
        got["pfd_dbw_m2_mhz"] = eq.pfd_dbw_m2_mhz(got["eirp_dbw"], got["range_km"], rate_mhz)
        got |= self._receive(got["cn_db"], got["ci_link_db"], got["served"], CLEAR)
        return pd.DataFrame(got, places.index, copy=False)

    def add_fade(self, places: pd.DataFrame, known: Weather | None = None) -> pd.DataFrame:
        """The budget in rain too, if there is an availability. `known` weather saves time.

        The fade takes the place of the clear-sky loss, and is never less than it.
        """
        if self.rain is None:
            return places
        weather = self.rain.look_up(places[LON_LAT].to_numpy(), known)
        tilt_deg = self._tilt_deg(places)
        places = places.assign(
            fade_db=np.maximum(weather.fade_db(tilt_deg), places["clear_sky_db"]),
            absorbed_db=weather.absorbed_db(tilt_deg),
        )
        places = places.assign(**self._fade_effects(places))
        deeper_db = places["fade_db"] - places["clear_sky_db"] + places["noise_rise_db"]
        cn_db = (places["cn_db"] - deeper_db).to_numpy()
        ci_db = (places["ci_link_db"] - places["ci_drop_db"]).to_numpy()
        received = self._receive(cn_db, ci_db, places["served"].to_numpy(), FADED)
        return places.assign(cn_faded_db=cn_db, ci_faded_db=ci_db, **received)

    def mispoint(self, places: pd.DataFrame, offset_deg: Floats) -> pd.DataFrame:
        """The clear-sky budget when the antenna sees each place this far off, in az and el.

        Each terminal stays with its beam.
        """
        az_deg, el_deg = (places[AZ_EL].to_numpy() + offset_deg).T
        return self.add_budget(self._look_again(places.assign(az_deg=az_deg, el_deg=el_deg)))

    def capacity_mbps(self, places: pd.DataFrame) -> dict[str, Floats]:
        """For each sky, what each beam carries to or from these weighted places."""
        weight, beam = places["weight"].to_numpy(), places["beam"].to_numpy()
        slowest = self.modem.slowest_bits_per_hz
        bits = {sky: places[f"bits_per_hz{sky}"].to_numpy() for sky in self.skies}
        return {
            sky: self.bandwidth_mhz * carried_bits_per_hz(it, weight, beam, self.n_beams, slowest)
            for sky, it in bits.items()
        }

    def _look_again(self, places: pd.DataFrame) -> pd.DataFrame:
        """Renew whatever `_ends` reads of the places, once their directions have changed."""
        return places

    def _receive(
        self, cn_db: Floats, ci_db: Floats, served: Bools, sky: str
    ) -> dict[str, Floats | Ints]:
        cni_db = eq.cni_db(cn_db, ci_db)
        modcod = np.where(served, self.modem.choose(cni_db), NO_MODCOD)
        bits_per_hz = self.modem.steps_bits_per_hz[modcod]
        return {
            f"cni{sky}_db": cni_db,
            f"modcod{sky}": modcod,
            f"bits_per_hz{sky}": np.where(np.isnan(cni_db), np.nan, bits_per_hz),
        }

    def _tilt_deg(self, places: pd.DataFrame) -> Floats:
        """A single polarisation may be of any kind, so it counts as circular: between H and V."""
        if self.best_server.channels.polarisation != "dual-linear":
            return np.full(len(places), _CIRCULAR_TILT_DEG)
        from_slot_deg = places[LON_LAT].to_numpy() - (self.satellite.lon_deg, 0)
        tilt_deg = eq.horizontal_tilt_deg(from_slot_deg, directions_of(places))
        return np.where(self.hand[places["beam"]], 90 - tilt_deg, tilt_deg)


def tabulate_service(service: Service) -> pd.DataFrame:
    coordinates = (*service.lon_lat_deg.T, *to_az_el_deg(service.directions).T)
    elevation_deg = np.maximum(service.elevation_deg, LOWEST_ELEVATION_DEG)
    names = ("range_km", "beam", "within_rim", "served", "directivity_dbi", "ci_total_db")
    columns = dict(zip(LON_LAT + AZ_EL, coordinates, strict=True))
    columns["elevation_deg"] = np.where(service.in_view, elevation_deg, np.nan)
    return pd.DataFrame(columns | {name: getattr(service, name) for name in names}, copy=False)


def directions_of(places: pd.DataFrame) -> Floats:
    return from_az_el(places[AZ_EL].to_numpy())


def rows_by_beam(places: pd.DataFrame) -> list[tuple[int, Ints]]:
    """Each beam that has places, with their positions in the table."""
    return [(beam, rows) for beam, rows in group_rows(places["beam"].to_numpy()) if beam != NO_BEAM]
