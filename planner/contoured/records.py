"""A finished shaped beam, which the writers only read."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import shapely

from planner.antenna.design import Antenna
from planner.antenna.shaped import ShapedBeam
from planner.antenna.shaping import Extreme, SampledArea, ShapedPattern
from planner.common.caching import cached_property
from planner.common.columns import Column, by_name
from planner.common.directions import Floats, Frame, Ints, from_az_el, to_az_el_deg
from planner.common.naming import scenario_key
from planner.common.records import Inputs
from planner.common.remarks import Remarks
from planner.earth.area import ServiceArea
from planner.earth.satellite import Satellite
from planner.performance.at_sites import HIDDEN, NO_POSITION, OUTSIDE, SERVED, TOO_LOW, ServedSites
from planner.performance.contours import Contours, trace_contours
from planner.placing.scene import Scene
from planner.settings import Settings
from planner.settings.shaped import SHARED_SETTINGS

SURFACE_COLUMNS = by_name(
    *(Column(f"{xyz}_wl", xyz, "λ", 6, f"The node's {xyz} in wavelengths") for xyz in "xyz"),
    *(Column(f"{xyz}_m", xyz, "m", 9, f"The node's {xyz} in metres") for xyz in "xyz"),
)

_STEPS_DB = (1, 2, 3, 5, 10)
_MOST_STEPS = 5  # from the least directivity to the peak
_OUTER_DB = (10, 6, 3)  # below those
_SMALLEST_DROP_DB = 0.1  # a contour nearer to the peak is only a dot
_ROUNDING_DB = 0.005  # so that the weakest place of the area itself is served


@dataclass(frozen=True, eq=False)
class ShapingInputs:
    """What a shaped beam needs besides its area and its settings."""

    shared: Inputs
    """Those that a plan takes too: the sites and the horn."""
    avoid: ServiceArea | None
    isolation_db: float
    edge_db: float

    @property
    def remarks(self) -> Remarks:
        return self.shared.remarks + (self.avoid.remarks if self.avoid else Remarks())


@dataclass(frozen=True, eq=False)
class Avoided:
    area: SampledArea
    greatest: Extreme
    free_dbi: float
    """The least directivity of a beam that avoids nothing."""


@dataclass(frozen=True, eq=False, repr=False)
class ShapedRecords:
    """All that is known of one shaped beam."""

    settings: Settings
    inputs: ShapingInputs
    remarks: Remarks
    scene: Scene
    antenna: Antenna
    frame: Frame
    """About the boresight. Its axes are the reflector's, in which the extremes are given."""
    target: SampledArea
    pattern: ShapedPattern
    least: Extreme
    peak: Extreme
    cross_peak: Extreme
    least_xpd_db: float
    avoided: Avoided | None
    estimate: ShapedBeam
    scenario_file: Path | None = None
    """The scenario that the command was given, which the writers must not replace."""

    def scenario(self) -> dict[str, Any]:
        """The keys of a scenario file that makes this beam again."""
        inputs, shared = self.inputs, set(map(scenario_key, SHARED_SETTINGS))
        keys = {key: it for key, it in self.settings.scenario_keys().items() if key in shared}
        keys = {**self.area.source, **keys, **inputs.shared.source, "edge_db": inputs.edge_db}
        if inputs.avoid and inputs.avoid.source:
            keys |= {**inputs.avoid.source, "isolation_db": inputs.isolation_db}
        return {key: list(it) if isinstance(it, tuple) else it for key, it in keys.items()}

    @property
    def from_memory(self) -> list[str]:
        """The keys of the inputs that a program gave, and that no scenario can name."""
        given = {"sites": self.inputs.shared.sites, "avoid": self.inputs.avoid}
        return [key for key, value in given.items() if value and key not in self.scenario()]

    @property
    def eoc_dbi(self) -> float:
        return self.least.level_dbi

    @property
    def peak_dbi(self) -> float:
        return self.peak.level_dbi

    @property
    def isolation_db(self) -> float | None:
        return self.eoc_dbi - self.avoided.greatest.level_dbi if self.avoided else None

    @property
    def meets_targets(self) -> bool:
        return self.isolation_db is None or self.isolation_db >= self.inputs.isolation_db

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(self.remarks.notes)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(self.remarks.warnings)

    @property
    def area(self) -> ServiceArea:
        return self.scene.area

    @property
    def satellite(self) -> Satellite:
        return self.scene.satellite

    @property
    def radiated_dbw(self) -> float | None:
        """If there is a power. Adding a directivity gives the EIRP."""
        power_w = self.settings.power_w
        return None if power_w is None else 10 * math.log10(power_w) - self.settings.loss_db

    @property
    def surface(self) -> pd.DataFrame:
        reflector = self.pattern.reflector
        grids_wl = [*np.meshgrid(reflector.x_wl, reflector.y_wl, indexing="ij"), reflector.z_wl]
        nodes_wl = np.reshape(grids_wl, (3, -1)).T
        nodes = np.hstack([nodes_wl, nodes_wl * self.antenna.wavelength_m])
        return pd.DataFrame(nodes, columns=list(SURFACE_COLUMNS))

    @cached_property
    def served_sites(self) -> ServedSites | None:
        """Every site in view has its level. It is served if that is at least `eoc_dbi`."""
        if not (sites := self.inputs.shared.sites):
            return None
        satellite, places_deg = self.satellite, sites.lon_lat_deg
        elevation_deg, az_el_deg = (
            satellite.elevation_deg(places_deg),
            satellite.to_view(places_deg),
        )
        in_view = (elevation_deg >= 0) & np.isfinite(az_el_deg[:, 0])
        level_dbi = np.full(len(places_deg), np.nan)
        level_dbi[in_view] = self.level_dbi(from_az_el(az_el_deg[in_view]))
        reasons = {
            NO_POSITION: np.isnan(places_deg[:, 0]),
            HIDDEN: ~in_view,
            TOO_LOW: elevation_deg < self.settings.min_elevation_deg,
            OUTSIDE: level_dbi < self.eoc_dbi - _ROUNDING_DB,
        }
        status = np.select(list(reasons.values()), list(reasons), SERVED).astype(object)
        figures = {
            "status": status,
            "directivity_dbi": level_dbi,
            "elevation_deg": elevation_deg,
            "slant_range_km": np.where(in_view, satellite.slant_range_km(places_deg), np.nan),
            **({} if self.radiated_dbw is None else {"eirp_dbw": level_dbi + self.radiated_dbw}),
        }
        served = status == SERVED
        return ServedSites(sites, pd.DataFrame(figures), served, np.array([served.sum()]), None)

    @property
    def sites(self) -> pd.DataFrame | None:
        return self.served_sites.table if self.served_sites else None

    @cached_property
    def round_levels(self) -> Floats:
        """Rising levels for contours, in whole dBi, or in whole dBW if there is a power."""
        least, peak = (each + (self.radiated_dbw or 0) for each in (self.eoc_dbi, self.peak_dbi))
        step = next((it for it in _STEPS_DB if (peak - least) / it <= _MOST_STEPS), _STEPS_DB[-1])
        inner = np.arange(step * (least // step), peak - _SMALLEST_DROP_DB, step)
        drops: list[float] = [*_OUTER_DB]
        if self.isolation_db is not None:
            drops.append(round(max(min(self.isolation_db, self.inputs.isolation_db), 0)))
        return np.unique(np.r_[step * (least // step) - np.array(drops), inner])

    def az_el_deg(self, extreme: Extreme) -> Floats:
        return to_az_el_deg(self.frame.from_local(extreme.direction))

    def level_dbi(self, directions: Floats) -> Floats:
        """Co-polar directivity toward (n, 3) directions from the satellite."""
        return self.pattern.level_dbi(self.frame.to_local(directions))

    def gain_dbi(self, beams: Ints, directions: Floats) -> Floats:
        """The same, as the patterns of a plan with this one beam."""
        return np.tile(self.level_dbi(directions), (len(beams), 1))

    def contours(self, levels_db: Sequence[float]) -> Iterator[Contours]:
        """At these levels from the peak, with every island that the beam has over the target."""
        middle = self.frame.centre[None]
        from_middle_db = np.add(levels_db, self.peak_dbi - self.level_dbi(middle)[0]).tolist()
        reach_deg = float(np.abs(shapely.bounds(self.target.plane)).max())
        diameter_wl = self.antenna.aperture.diameter_wl
        for found in trace_contours(
            self, middle, self.satellite, diameter_wl, from_middle_db, reach_deg
        ):
            yield replace(found, levels_db=np.array(levels_db, dtype=float))
