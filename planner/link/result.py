"""The finished link in each direction, which the plan and the writers only read."""

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from planner.common.caching import cached_property
from planner.common.directions import Floats
from planner.common.records import Demand, Sites
from planner.link.budget import BudgetLine, list_forward_budgets, list_return_budgets
from planner.link.capacity import Samples
from planner.link.direction import CLEAR, FADED, LON_LAT, Direction, tabulate_service
from planner.link.downlink import Downlink, terminal_temperature_k
from planner.link.flux import Flux
from planner.link.ground import Scattered
from planner.link.rain import Weather, name_recommendations
from planner.link.summary import (
    BeamLoad,
    DemandSummary,
    FluxSummary,
    LinkSummary,
    Place,
    RainSummary,
    ReturnSummary,
    to_json,
)
from planner.link.uplink import Uplink
from planner.link.worst import WorstPlaces
from planner.performance.at_sites import ServedSites
from planner.placing.scene import Scene

_OF_A_PLACE = [field.name for field in fields(Place)]
_FIGURES = ["beam", "within_rim", *_OF_A_PLACE[3:]]
_FORWARD_AT_SITES = [
    *("eirp_dbw", "cn_db", "cni_db", "modcod", "bits_per_hz"),
    *("fade_db", "cni_faded_db", "modcod_faded"),
]
_RETURN_AT_SITES = [
    *("cn_db", "cni_db", "modcod"),
    *("fade_db", "cn_faded_db", "cni_faded_db", "modcod_faded"),
]
_SETTINGS = (
    *("bandwidth_mhz", "loss_db", "terminal_gt_db", "terminal_m"),
    *("clear_sky_db", "roll_off", "margin_db"),
)
_NAMED_BEAMS = 5


@dataclass(frozen=True, eq=False, repr=False)
class OneWay:
    """What the beams carry in one direction, and what any place gets."""

    direction: Direction
    scene: Scene
    samples: Samples
    beam_columns: dict[str, Floats]
    weather: Weather | None
    """At the samples and the sites. A later link uses it again."""

    def at(self, lon_lat_deg: ArrayLike) -> dict[str, Any]:
        """Arrays of figures for places of shape (..., 2), each of shape (...).

        `beam` is the index of the serving beam. A hidden place, or one given as NaN, has -1 and
        NaN figures. A place outside every rim or below the least elevation has the levels of the
        strongest beam nearby, but it is not served: its MODCOD is None, and it gets 0 bit/s/Hz.
        """
        found = self._pick(self._work_out(lon_lat_deg), _FIGURES)
        return {name: values.reshape(np.shape(lon_lat_deg)[:-1]) for name, values in found.items()}

    @cached_property
    def worst(self) -> WorstPlaces:
        return WorstPlaces(self.scene, self.direction, self.samples)

    @property
    def worst_place_deg(self) -> tuple[float, float] | None:
        """Lon/lat of the lowest clear-sky C/(N+I) in the area, or None if none of it is served."""
        if self.worst.clear.empty:
            return None
        lon_deg, lat_deg = self.worst.clear[LON_LAT].iloc[0]
        return float(lon_deg), float(lat_deg)

    @property
    def beam_worst_places_deg(self) -> Floats:
        """The same for each beam, of shape (beams, 2). It is NaN for one that serves no ground."""
        return self.worst.of_each_beam_deg

    def _work_out(self, lon_lat_deg: ArrayLike) -> pd.DataFrame:
        return self.direction.work_out(np.array(lon_lat_deg, dtype=float).reshape(-1, 2))

    def _at_sites(self, served_sites: ServedSites, names: list[str]) -> pd.DataFrame:
        """A row for each site, which is empty if the site is not served."""
        assert served_sites.service
        rows = np.flatnonzero(served_sites.served)
        places = self.direction.add_budget(tabulate_service(served_sites.service).iloc[rows])
        places = self.direction.add_fade(places, self.weather)
        columns = self._pick(places, names)
        return pd.DataFrame(columns, index=rows).reindex(range(len(served_sites.served)))

    def _pick(self, places: pd.DataFrame, names: list[str]) -> dict[str, Any]:
        """Those of the columns that the table has, with each MODCOD by its name."""
        modcods = self.direction.modem.names
        columns = {name: np.array(places[name]) for name in names if name in places}
        return {name: modcods[it] if "modcod" in name else it for name, it in columns.items()}

    def _describe_first(self, places: pd.DataFrame) -> Place | None:
        if places.empty:
            return None
        place = self.direction.add_fade(places[:1])
        got = {name: value.item() for name, value in self._pick(place, _OF_A_PLACE).items()}
        for name, value in got.items():
            if isinstance(value, float):
                got[name] = round(value, 6 if name in LON_LAT else 3)
        beam_id = self.direction.best_server.layout.beam_id[place["beam"].item()]
        return Place(beam_id=int(beam_id), **got)


@dataclass(frozen=True, eq=False, repr=False)
class Link(OneWay):
    """The forward link, from the satellite to the terminals."""

    direction: Downlink
    demand: Demand | None
    demand_mbps: float | None
    """The demand in the area, or None if nothing gives it a unit."""
    sites: Sites | None
    flux: Flux | None
    """The beams against the limit on flux density, if one applies."""
    scattered: Scattered
    """The first points of the samples, which a later link with the same beams uses again."""

    @property
    def downlink(self) -> Downlink:
        return self.direction

    def site_columns(self, served_sites: ServedSites) -> pd.DataFrame:
        return self._at_sites(served_sites, _FORWARD_AT_SITES)

    def budgets(self, lon_lat_deg: ArrayLike) -> list[BudgetLine]:
        """The budgets at (n, 2) places, such as `beam_worst_places_deg`. Each value is an array."""
        return list_forward_budgets(self.direction, self._work_out(lon_lat_deg))

    def summary(self) -> dict[str, Any]:
        """The content of `link` in plan.json."""
        return to_json(self.figures)

    @cached_property
    def figures(self) -> LinkSummary:
        downlink, capacity_mbps = self.direction, self.beam_columns["capacity_mbps"].sum()
        settings, duty = downlink.settings, downlink.channels.duty
        assert settings.power_w is not None
        named = (self.demand.name, self.demand.caveat) if self.demand else (None, None)
        if self.demand is None and self.demand_mbps is not None:
            named = "Even over the ground", ""
        return LinkSummary(
            capacity_gbps=_gbps(capacity_mbps),
            power_w=settings.power_w,
            total_power_w=round(float(downlink.power_w @ duty), 6),
            **{name: float(getattr(settings, name)) for name in _SETTINGS},
            beam_bandwidth_mhz=round(float(downlink.bandwidth_mhz.mean()), 6),
            mean_bits_per_hz=round(float(capacity_mbps / (downlink.bandwidth_mhz @ duty)), 4),
            no_modcod_fraction=self.samples.ground_without_modcod(CLEAR),
            worst_place=self._describe_first(self.worst.clear),
            worst_place_pointing=self._describe_first(self.worst.mispointed),
            rain=self._describe_rain(),
            flux=self._describe_flux(),
            demand_name=named[0],
            demand_caveat=named[1],
            demand=self._describe_demand(),
        )

    def _describe_flux(self) -> FluxSummary | None:
        if self.flux is None:
            return None
        margin_db = self.beam_columns["pfd_margin_db"]
        return FluxSummary(
            pfd_limit=self.flux.limit.name,
            pfd_margin_db=round(float(margin_db.min()), 3) + 0.0,
            pfd_beam_id=int(self.direction.best_server.layout.beam_id[margin_db.argmin()]),
            n_beams_over_pfd=int((margin_db.round(3) < 0).sum()),
        )

    def _describe_rain(self) -> RainSummary | None:
        settings = self.direction.settings
        if settings.availability_pct is None:
            return None
        return RainSummary(
            availability_pct=settings.availability_pct,
            capacity_faded_gbps=_gbps(self.beam_columns["capacity_faded_mbps"].sum()),
            no_modcod_faded_fraction=self.samples.ground_without_modcod(FADED),
            system_temperature_k=round(terminal_temperature_k(settings), 1),
            recommendations=name_recommendations(),
            worst_place_faded=self._describe_first(self.worst.faded),
        )

    def _describe_demand(self) -> DemandSummary | None:
        demand, total_mbps, columns = self.demand, self.demand_mbps, self.beam_columns
        if total_mbps is None:
            return None
        served_mbps = min(columns["served_mbps"].sum(), total_mbps)
        excess_mbps = columns["demand_mbps"] - columns["capacity_mbps"]
        return DemandSummary(
            demand_gbps=_gbps(total_mbps),
            served_gbps=_gbps(served_mbps),
            unserved_gbps=_gbps(total_mbps - served_mbps),
            outside_gbps=_gbps(total_mbps * demand.outside / demand.values.sum() if demand else 0),
            n_beams_overloaded=int((excess_mbps > 0).sum()),
            most_overloaded=self._describe_beams(excess_mbps),
            most_idle=self._describe_beams(-excess_mbps),
        )

    def _describe_beams(self, by_mbps: Floats) -> tuple[BeamLoad, ...]:
        """The few beams for which this figure is highest, if it is above zero."""
        layout = self.direction.best_server.layout
        return tuple(
            BeamLoad(
                beam_id=int(layout.beam_id[beam]),
                name=layout.names[beam] if layout.names else None,
                demand_mbps=round(float(self.beam_columns["demand_mbps"][beam]), 3),
                capacity_mbps=round(float(self.beam_columns["capacity_mbps"][beam]), 3),
            )
            for beam in np.argsort(-by_mbps, kind="stable")[:_NAMED_BEAMS]
            if by_mbps[beam] > 0
        )


@dataclass(frozen=True, eq=False, repr=False)
class ReturnLink(OneWay):
    """The return link, from the terminals to the satellite."""

    direction: Uplink

    def site_columns(self, served_sites: ServedSites) -> pd.DataFrame:
        return self._at_sites(served_sites, _RETURN_AT_SITES).add_prefix("return_")

    def budgets(self, lon_lat_deg: ArrayLike) -> list[BudgetLine]:
        """The budgets at (n, 2) places, such as `beam_worst_places_deg`. Each value is an array."""
        return list_return_budgets(self.direction, self._work_out(lon_lat_deg))

    def summary(self) -> dict[str, Any]:
        """What the return link adds to `uplink` in plan.json."""
        return to_json(self.figures)

    @cached_property
    def figures(self) -> ReturnSummary:
        uplink, capacity_mbps = self.direction, self.beam_columns["return_capacity_mbps"].sum()
        settings = uplink.settings
        clear = ReturnSummary(
            return_capacity_gbps=_gbps(capacity_mbps),
            terminal_eirp_dbw=float(settings.terminal_eirp_dbw),
            return_carrier_mhz=float(settings.return_carrier_mhz),
            return_bandwidth_mhz=float(settings.return_bandwidth_mhz),
            return_clear_sky_db=float(settings.return_clear_sky_db),
            return_mean_bits_per_hz=round(float(capacity_mbps / uplink.bandwidth_mhz.sum()), 4),
            return_no_modcod_fraction=self.samples.ground_without_modcod(CLEAR),
            return_worst_place=self._describe_first(self.worst.clear),
            return_worst_place_pointing=self._describe_first(self.worst.mispointed),
        )
        if uplink.rain is None:
            return clear
        return replace(
            clear,
            return_capacity_faded_gbps=_gbps(self.beam_columns["return_capacity_faded_mbps"].sum()),
            return_no_modcod_faded_fraction=self.samples.ground_without_modcod(FADED),
            return_worst_place_faded=self._describe_first(self.worst.faded),
        )


def _gbps(rate_mbps: float) -> float:
    return round(float(rate_mbps) / 1000, 9)
