"""The two ends of the forward link: beams that share the band, and a terminal that listens."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from planner.common.caching import cached_property
from planner.common.directions import Floats, Ints, Values, angle_deg, rims
from planner.earth.satellite import Satellite
from planner.link import equations as eq
from planner.link.capacity import carried_bits_per_hz
from planner.link.direction import Direction, Path, directions_of, rows_by_beam
from planner.link.modcods import forward_modem
from planner.link.rain import choose_rain
from planner.performance.best_server import BestServer
from planner.performance.channels import Channels
from planner.performance.interference import BLOCK_VALUES
from planner.performance.serving import NO_BEAM
from planner.settings import LinkSettings

TERMINAL_RANGE_K = (50.0, 1000.0)
_RIM_PROBES = 12
_NEGLIGIBLE = 1e-6  # of a beam's own signal on its rim, for all the beams left out together


@dataclass(frozen=True, eq=False)
class Downlink(Direction):
    """With an allocation, a place has the figures of the best of its beam's slots."""

    allocation: Channels | None
    """The channels or time slots that take the place of the fixed reuse."""

    @classmethod
    def of(
        cls,
        satellite: Satellite,
        best_server: BestServer,
        settings: LinkSettings,
        allocation: Channels | None = None,
    ) -> Self:
        path = _build_path(satellite, settings)
        return cls(path, forward_modem(settings), best_server, settings, allocation)

    @cached_property
    def channels(self) -> Channels:
        """Who uses which slot, with every beam's power filled in."""
        return replace(self.allocation or self.best_server.channels, power_w=self.power_w)

    @cached_property
    def power_w(self) -> Floats:
        """Each beam's while it is lit."""
        given_w = (self.allocation or self.best_server.channels).power_w
        return np.full(self.n_beams, self.settings.power_w, float) if given_w is None else given_w

    @cached_property
    def bandwidth_mhz(self) -> Floats:
        """Each beam's while it is lit."""
        return self.settings.bandwidth_mhz * self.channels.band_share

    @cached_property
    def symbol_rate_mhz(self) -> Floats:
        return self.bandwidth_mhz / (1 + self.settings.roll_off)

    @cached_property
    def radiated_dbw(self) -> Floats:
        """For each beam. Adding the directivity gives the EIRP."""
        return eq.to_db(self.power_w) - self.settings.loss_db

    def coupling(self, places: pd.DataFrame, beams: Ints | None = None) -> Floats:
        """The C/N, as a ratio, that 1 W/MHz from each beam gives each place: (beams, places).

        The terminal at a place listens in the polarisation of its own beam.
        """
        beams = np.arange(self.n_beams) if beams is None else beams
        directions, listening = directions_of(places), self.hand[places["beam"]]
        gain = np.empty((len(beams), len(places)))
        for hand in np.unique(listening):
            gain[:, listening == hand] = self._gain(beams, hand, directions[listening == hand])
        lon_lat_deg = places[["lon_deg", "lat_deg"]].to_numpy()
        return gain * eq.from_db(cn_per_density_db(self.satellite, self.settings, lon_lat_deg))

    def capacity_mbps(self, places: pd.DataFrame) -> dict[str, Floats]:
        """With an allocation, it is the sum over each beam's slots."""
        if self.allocation is None:
            return super().capacity_mbps(places)
        worth_mhz = self.settings.bandwidth_mhz * self.allocation.slot_share
        cn_db = {sky: places[f"cn{sky}_db"].to_numpy() for sky in self.skies}
        weight, slowest = places["weight"].to_numpy(), self.modem.slowest_bits_per_hz
        found = {sky: np.zeros(self.n_beams) for sky in self.skies}
        for beam, rows, ci_db in self._slot_ci_db(places):
            for sky in self.skies:
                bits_per_hz = self.modem.bits_per_hz(eq.cni_db(cn_db[sky][rows, None], ci_db))
                carried = carried_bits_per_hz(bits_per_hz, weight[rows], 0 * rows, 1, slowest)
                found[sky][beam] = carried[0] @ worth_mhz[self.allocation.uses[beam]]
        return found

    def _ends(self, places: pd.DataFrame) -> dict[str, Values]:
        beam, ci_db = places["beam"].to_numpy(), places["ci_total_db"].to_numpy(copy=True)
        if self.allocation:
            for _, rows, each_db in self._slot_ci_db(places):
                best_db = each_db.max(axis=1)
                ci_db[rows] = np.where(np.isfinite(best_db), best_db, np.nan)
        return {
            "eirp_dbw": self.radiated_dbw[beam] + places["directivity_dbi"].to_numpy(),
            "gt_db": float(self.settings.terminal_gt_db),
            "symbol_rate_mhz": np.where(beam == NO_BEAM, np.nan, self.symbol_rate_mhz[beam]),
            "ci_link_db": ci_db,
        }

    def _fade_effects(self, places: pd.DataFrame) -> dict[str, Values]:
        """The rain adds noise. The interference comes along the carrier's path, so C/I stays."""
        rise_k = eq.sky_noise_rise_k(*places[["absorbed_db", "clear_sky_db"]].to_numpy().T)
        rise_db = eq.to_db(1 + rise_k / terminal_temperature_k(self.settings))
        return {"noise_rise_k": rise_k, "noise_rise_db": rise_db, "ci_drop_db": 0.0}

    def _look_again(self, places: pd.DataFrame) -> pd.DataFrame:
        got = self.best_server.toward(directions_of(places), places["beam"].to_numpy())
        return places.assign(directivity_dbi=got.directivity_dbi, ci_total_db=got.ci_total_db)

    def _slot_ci_db(self, places: pd.DataFrame) -> Iterator[tuple[int, Ints, Floats]]:
        """Each beam, its rows, and their C/I in each of its slots; infinite where it is alone."""
        uses, density = self.channels.uses, self.power_w / self.bandwidth_mhz
        directions, own_dbi = directions_of(places), places["directivity_dbi"].to_numpy()
        for beam, rows in rows_by_beam(places):
            others = self._find_interferers(beam)
            relative = uses[others][:, uses[beam]] * (density[others, None] / density[beam])
            blocks = np.array_split(rows, len(rows) * len(others) // BLOCK_VALUES + 1)
            sums = [
                self._gain(others, self.hand[beam], directions[it]).T @ relative for it in blocks
            ]
            with np.errstate(divide="ignore"):
                ci_db = own_dbi[rows, None] - eq.to_db(np.vstack(sums))
            yield beam, rows, ci_db

    def _find_interferers(self, beam: int) -> Ints:
        """The beams that share a slot with this one, less the far ones that are negligible."""
        if (known := self._known_interferers.get(beam)) is not None:
            return known
        layout, uses = self.best_server.layout, self.channels.uses
        others = np.flatnonzero(uses[:, uses[beam]].any(axis=1))
        centre, radius_deg = layout.centres[beam], layout.radius_deg[beam]
        probes = rims(centre[None], np.array([radius_deg]), _RIM_PROBES)[0]
        density = self.power_w[others] / self.bandwidth_mhz[others]
        levels = self._gain(others, self.hand[beam], probes) * density[:, None]
        level = levels.max(axis=1) / levels[others == beam].min()
        is_near = angle_deg(layout.centres[others], centre) < radius_deg + layout.beam_deg[others]
        order = np.argsort(level)
        is_near[order[np.cumsum(level[order]) > _NEGLIGIBLE]] = True
        return self._known_interferers.setdefault(beam, others[is_near & (others != beam)])

    @cached_property
    def _known_interferers(self) -> dict[int, Ints]:
        return {}

    def _gain(self, beams: Ints, hand: int, directions: Floats) -> Floats:
        """The beams' directivity, as a ratio, into terminals that listen in one polarisation."""
        server, is_same = self.best_server, self.hand[beams] == hand
        gain_dbi = np.empty((len(beams), len(directions)))
        for some, source in ((is_same, server.patterns), (~is_same, server.leakage)):
            if some.any():
                gain_dbi[some] = source.gain_dbi(beams[some], directions)
        return eq.from_db(gain_dbi)


def cn_per_density_db(satellite: Satellite, settings: LinkSettings, lon_lat_deg: Floats) -> Floats:
    """The clear-sky C/N that 1 W/MHz gives each place, from a directivity of 0 dBi."""
    range_km = satellite.slant_range_km(lon_lat_deg)
    loss_db = _build_path(satellite, settings).loss_db(
        range_km, satellite.elevation_deg(lon_lat_deg)
    )
    return eq.cn_db(
        -settings.loss_db, loss_db, settings.terminal_gt_db, 1 / (1 + settings.roll_off)
    )


def implied_temperature_k(settings: LinkSettings) -> float:
    """The system temperature at which the terminal's dish has its G/T."""
    return eq.system_temperature_k(
        settings.terminal_gt_db, settings.terminal_m, settings.wavelength_m
    )


def terminal_temperature_k(settings: LinkSettings) -> float:
    """The same, held within what real terminals have."""
    return float(np.clip(implied_temperature_k(settings), *TERMINAL_RANGE_K))


def _build_path(satellite: Satellite, settings: LinkSettings) -> Path:
    rain = choose_rain(satellite, settings.freq_ghz, settings)
    return Path(satellite, settings.freq_ghz, settings.clear_sky_db, rain)
