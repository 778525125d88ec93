"""A finished plan, which the writers only read."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from planner.antenna.design import Antenna
from planner.antenna.models import Model
from planner.antenna.patterns import Patterns
from planner.common.caching import cached_property
from planner.common.directions import Floats
from planner.common.records import Inputs, Sites
from planner.common.remarks import Remarks
from planner.earth.area import ServiceArea
from planner.earth.satellite import Satellite
from planner.earth.view import View
from planner.layout.beams import Layout
from planner.link import Link, ReturnLink, assess_link, assess_return_link
from planner.payload import Payload
from planner.performance.antennas import AimedAntenna, gather
from planner.performance.at_sites import ServedSites, serve_sites
from planner.performance.best_server import BestServer
from planner.performance.contours import Contours, trace_contours
from planner.performance.over_area import AreaFigures, sample_area
from planner.performance.per_beam import Performance
from planner.performance.po_check import PoCheck
from planner.performance.receive import Receive
from planner.placing.scene import Scene
from planner.plan.holding import Hardware, hold_antennas, list_hardware
from planner.plan.service import add_link_columns
from planner.plan.trade_table import Trade
from planner.settings import LinkSettings, Settings, UplinkSettings

_TABLES = ("beams", "sites", "demand", "narrow_area", "allocation")


@dataclass(frozen=True, eq=False, repr=False)
class PlanRecords:
    """All that the stages found. `Plan` explains the attributes that are public."""

    beams: gpd.GeoDataFrame
    settings: Settings
    remarks: Remarks
    scene: Scene
    inputs: Inputs
    layout: Layout
    antennas: tuple[AimedAntenna, ...]
    """One for each set of beams, the wide one first."""
    performance: Performance
    po_check: PoCheck | None = None
    receive: Receive | None = None
    link: Link | None = None
    payload: Payload | None = None
    return_link: ReturnLink | None = None
    served_sites: ServedSites | None = None
    lattice: "PlanRecords | None" = None
    """The plan to compare with: a free layout's lattice, or one beam size in place of two."""
    scenario_file: Path | None = None
    """The scenario that the command was given, which the writers must not replace."""
    trade: Trade | None = None
    """The designs that were weighed, if sizing chose this one."""

    def __repr__(self) -> str:
        return f"<Plan: {len(self.beams)} beams over {self.area.name}>"

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(self.remarks.notes)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(self.remarks.warnings)

    @property
    def sites(self) -> pd.DataFrame | None:
        return self.served_sites.table if self.served_sites else None

    @cached_property
    def gaps(self) -> shapely.Geometry:
        return self.satellite.ground_under(self.gaps_az_el)

    @property
    def meets_targets(self) -> bool:
        beams_do = "meets_targets" not in self.beams or bool(self.beams["meets_targets"].all())
        return beams_do and self.serves_enough and not (self.trade and self.trade.failure)

    @property
    def serves_enough(self) -> bool:
        """Whether the served demand meets `min_served_gbps`, if that is given."""
        least_gbps = self.settings.min_served_gbps
        return least_gbps is None or bool(self.beams["served_mbps"].sum() >= 1000 * least_gbps)

    @property
    def held_settings(self) -> Settings:
        settings = self.settings
        held = hold_antennas(self.hardware, settings.scenario_keys())
        held |= settings.lengths_in_metres()
        if self.layout.narrow_share is not None:
            held["narrow_share"] = self.layout.narrow_share
        return replace(settings.without_search(), **held)

    @property
    def hardware(self) -> list[Hardware]:
        return list_hardware(self.antennas, self.satellite)

    def scenario(self) -> dict[str, Any]:
        """The keys of a scenario file that makes this plan again."""
        keys = self.sources | self.settings.scenario_keys() | self.sources  # with full paths
        return {
            key: list(value) if isinstance(value, tuple) else value for key, value in keys.items()
        }

    @property
    def sources(self) -> dict[str, Any]:
        """The scenario keys that name the inputs."""
        return {**self.area.source, **self.inputs.source}

    @property
    def inputs_from_memory(self) -> list[str]:
        """The keys of the lists that a program gave as tables, which no scenario can name."""
        given = [key for key in _TABLES if getattr(self.inputs, key)]
        return [key for key in given if key not in self.sources]

    @cached_property
    def po_link(self) -> Link | None:
        """The link of a Gaussian plan by physical optics, if the check covered every beam."""
        if self.payload:
            return self.payload.po_link
        if not (self.link and self.po_check and (solved := self.po_check.best_server)):
            return None
        settings = self.settings.with_power_for(len(self.beams)).part(LinkSettings)
        return assess_link(self.scene, solved, settings, self.inputs, Remarks(), self.link)

    @cached_property
    def po_return_link(self) -> ReturnLink | None:
        """The same for the return link."""
        check = self.receive.po_check if self.receive else None
        if not (self.po_link and check and check.best_server):
            return None
        settings = self.settings.with_power_for(len(self.beams)).part(UplinkSettings)
        solved = check.best_server
        return assess_return_link(self.po_link, solved, settings, Remarks(), self.return_link)

    def serve_place(self, lon_lat_deg: Floats) -> dict[str, Any]:
        """The row of sites.csv that a site there would have, without its empty cells."""
        site = Sites(pd.DataFrame(index=[0]), np.reshape(lon_lat_deg, (1, 2)))
        least_deg = self.settings.min_elevation_deg
        got = serve_sites(
            site, self.satellite, self.best_server, self.receive, least_deg, Remarks()
        )
        return dict(add_link_columns(got, self.link, self.return_link).table.iloc[0].dropna())

    @property
    def antenna(self) -> Antenna:
        """With two sizes, the wide beams'."""
        return self.antennas[0].antenna

    @property
    def boresight(self) -> Floats:
        return self.antennas[0].boresight

    @property
    def model(self) -> Model:
        return self.patterns.model

    @property
    def area(self) -> ServiceArea:
        return self.scene.area

    @property
    def satellite(self) -> Satellite:
        return self.scene.satellite

    @property
    def view(self) -> View:
        return self.scene.view

    @property
    def best_server(self) -> BestServer:
        return self.performance.best_server

    @property
    def po_server(self) -> BestServer | None:
        """The beams by physical optics, if the plan or its check solved them all."""
        if self.patterns.solved:
            return self.best_server
        return self.po_check.best_server if self.po_check else None

    @property
    def patterns(self) -> Patterns:
        return self.best_server.patterns

    @property
    def coverage_fraction(self) -> float:
        """1 only if there is no gap at all."""
        proof = self.layout.proof
        return 1.0 if proof.gaps.is_empty else min(proof.coverage_fraction, 1 - 1e-9)

    @cached_property
    def gaps_az_el(self) -> shapely.Geometry:
        return self.scene.target.to_az_el(self.layout.proof.seamless_gaps)

    def contours(self, levels_db: Sequence[float], receive: bool = False) -> Iterator[Contours]:
        """Of the beams' transmit patterns, or of their receive patterns."""
        side = self.receive if receive else self
        assert side
        sizes_wl = [
            np.full(len(it.indices), it.antenna.aperture.diameter_wl) for it in side.antennas
        ]
        diameter_wl = gather(side.antennas, sizes_wl)
        centres = self.layout.centres
        return trace_contours(side.patterns, centres, self.satellite, diameter_wl, levels_db)

    @cached_property
    def over_area(self) -> AreaFigures:
        return sample_area(self.scene, self.best_server)
