"""The two ends of the return link: a terminal that sends, and a beam that receives."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from planner.common.caching import cached_property
from planner.common.directions import Bools, Floats, Ints, Values
from planner.common.errors import InputError
from planner.earth.satellite import HEIGHT_M
from planner.link import equations as eq
from planner.link.direction import Direction, Path, directions_of, rows_by_beam
from planner.link.downlink import Downlink
from planner.link.modcods import return_modem
from planner.link.rain import choose_rain
from planner.performance.best_server import BestServer
from planner.settings import UplinkSettings

_FEW_PLACES = 32  # that stand for all the terminals of a beam whose share is small
_MAIN_LOBE_REACH = 64  # beams
_IN_FULL = 12  # the strongest interferers, for which every place counts


@dataclass(frozen=True, eq=False)
class Uplink(Direction):
    """It keeps the fixed reuse, whatever the downlink's payload does."""

    settings: UplinkSettings
    receive_server: BestServer
    """The same beams with their receive patterns."""
    terminals: pd.DataFrame
    """Weighted places at which each beam's terminals stand."""

    @classmethod
    def of(
        cls,
        downlink: Downlink,
        receive_server: BestServer,
        settings: UplinkSettings,
        terminals: pd.DataFrame,
    ) -> Self:
        assert settings.uplink_ghz is not None
        satellite, freq_ghz = downlink.satellite, settings.uplink_ghz
        rain = choose_rain(satellite, freq_ghz, settings)
        path = Path(satellite, freq_ghz, settings.return_clear_sky_db, rain)
        modem = return_modem(settings)
        return cls(path, modem, downlink.best_server, settings, receive_server, terminals)

    def __post_init__(self) -> None:
        settings, least_mhz = self.settings, self.bandwidth_mhz.min()
        if settings.return_carrier_mhz > least_mhz * (1 + 1e-9):
            raise InputError(
                f"`return_carrier_mhz` is {settings.return_carrier_mhz:g}, which is wider than a "
                f"beam's {least_mhz:g} MHz of the return band. Give a narrower carrier, or raise "
                f"`return_bandwidth_mhz` from {settings.return_bandwidth_mhz:g}."
            )

    @cached_property
    def bandwidth_mhz(self) -> Floats:
        return self.settings.return_bandwidth_mhz * self.best_server.channels.band_share

    def _ends(self, places: pd.DataFrame) -> dict[str, Values]:
        settings, directions = self.settings, directions_of(places)
        rx_dbi = np.full(len(places), np.nan)
        for beam, rows in rows_by_beam(places):
            own = np.array([beam])
            rx_dbi[rows] = self.receive_server.patterns.gain_dbi(own, directions[rows])[0]
        others_db = self._interference_db[places["beam"]]
        return {
            "eirp_dbw": np.where(np.isnan(rx_dbi), np.nan, settings.terminal_eirp_dbw),
            "rx_dbi": rx_dbi,
            "gt_db": rx_dbi - eq.to_db(settings.sat_noise_k),
            "symbol_rate_mhz": settings.return_carrier_mhz / (1 + settings.roll_off),
            "ci_link_db": rx_dbi - self._extra_loss_db(places) - others_db,
        }

    def _fade_effects(self, places: pd.DataFrame) -> dict[str, Values]:
        """The satellite sees the warm Earth in any weather, so its noise stays as it is.

        The other terminals are far away, and under a clear sky, so the C/I falls with the fade.
        """
        deeper_db = (places["fade_db"] - places["clear_sky_db"]).to_numpy()
        return {"noise_rise_db": 0.0, "ci_drop_db": deeper_db}

    def _extra_loss_db(self, places: pd.DataFrame) -> Floats:
        """The clear-sky loss of each path, less that of the shortest path there is."""
        loss_db = self.path.loss_db(
            places["range_km"].to_numpy(), places["elevation_deg"].to_numpy()
        )
        return loss_db - self.path.loss_db(HEIGHT_M / 1000, 90.0)

    @cached_property
    def _interference_db(self) -> Floats:
        """What each beam receives from one terminal in each other beam of its sub-band.

        A terminal is averaged in power over its beam's places. The level is a directivity less
        the extra loss, since all terminals have one EIRP. It is NaN where there is no other.
        """
        places, directions = self.terminals, directions_of(self.terminals)
        weight, arriving = places["weight"].to_numpy(), eq.from_db(-self._extra_loss_db(places))
        rows_of, share = dict(rows_by_beam(places)), np.empty(len(places))
        few = np.zeros((self.n_beams, _FEW_PLACES), np.int64)
        for beam, rows in rows_of.items():
            share[rows] = weight[rows] / weight[rows].sum()
            few[beam] = rows[_pick_evenly(share[rows], _FEW_PLACES)]
        is_sending = np.isin(np.arange(self.n_beams), list(rows_of))
        beam_of = places["beam"].to_numpy()

        def received(beam: int, rows: Ints) -> Floats:
            return self._gain(beam, beam_of[rows], directions[rows]) * arriving[rows]

        total = np.full(self.n_beams, np.nan)
        for beam in range(self.n_beams):
            if len(others := self._find_interferers(beam, is_sending)):
                rough = received(beam, few[others].ravel()).reshape(len(others), -1).mean(axis=1)
                strong, weak = np.split(np.argsort(-rough, kind="stable"), [_IN_FULL])
                rows = np.concatenate([rows_of[other] for other in others[strong]])
                total[beam] = received(beam, rows) @ share[rows] + rough[weak].sum()
        return eq.to_db(np.where(total > 0, total, np.nan))

    def _find_interferers(self, beam: int, is_sending: Bools) -> Ints:
        """The other beams of the sub-band. A pattern with no sidelobes hears only the nearest."""
        sub_band, patterns = self.best_server.channels.sub_band, self.receive_server.patterns
        others = np.flatnonzero(is_sending & (sub_band == sub_band[beam]))
        others = others[others != beam]
        if patterns.model.has_sidelobes:
            return others
        nearness = patterns.centres[others] @ patterns.centres[beam]
        return others[np.argsort(-nearness, kind="stable")[:_MAIN_LOBE_REACH]]

    def _gain(self, beam: int, sender: Ints, directions: Floats) -> Floats:
        """A beam's directivity, as a ratio, for terminals in the polarisations of these beams."""
        server, own, side = self.receive_server, np.array([beam]), self.hand
        gain_dbi, is_same = np.empty(len(sender)), side[sender] == side[beam]
        for rows, source in ((is_same, server.patterns), (~is_same, server.leakage)):
            if rows.any():
                gain_dbi[rows] = source.gain_dbi(own, directions[rows])[0]
        return eq.from_db(gain_dbi)


def _pick_evenly(shares: Floats, count: int) -> Ints:
    """Items that each stand for an equal part of the shares (systematic resampling)."""
    return np.searchsorted(np.cumsum(shares), (np.arange(count) + 0.5) / count)
