"""The shapes of a plan that several maps draw, each worked out once."""

from dataclasses import dataclass

import numpy as np
import shapely

from planner.common.caching import cached_property
from planner.common.directions import Bools, Floats, Frame, to_az_el_deg
from planner.common.polygons import Geometries, valid
from planner.earth.footprints import discs_az_el
from planner.export.maps.basemap import Basemap
from planner.export.maps.frames import Ground, GroundFrame, MapFrame
from planner.export.maps.sheet import Sheet, paired_frame
from planner.export.maps.wording import antenna_line, beams_and_slot, one_line
from planner.layout.proof import cut_shares
from planner.plan.result import Plan

_LONGEST_NAME = 24
_MANY_BEAMS = 500


@dataclass(frozen=True, eq=False)
class Subject:
    plan: Plan

    @cached_property
    def names(self) -> list[str]:
        """Of the beams, as short as a label must be; empty strings where there is none."""
        names = self.plan.layout.names or [""] * len(self.plan.beams)
        return [one_line(name, _LONGEST_NAME) for name in names]

    @property
    def is_narrow(self) -> Bools:
        """Which beams are of the narrow set. With one size, none is."""
        layout = self.plan.layout
        return np.zeros(len(layout.beam_id), bool) if layout.is_narrow is None else layout.is_narrow

    @property
    def payload(self) -> str:
        return self.plan.link.downlink.channels.payload if self.plan.link else "fixed"

    @property
    def demand_gbps(self) -> float:
        assert self.plan.link
        assert self.plan.link.figures.demand
        return self.plan.link.figures.demand.demand_gbps

    @property
    def demand_name(self) -> str:
        demand = self.plan.inputs.demand
        return one_line(demand.name, 120) if demand else ""

    @cached_property
    def basemap(self) -> Basemap:
        plan = self.plan
        return Basemap(
            plan.area,
            plan.satellite,
            plan.view,
            plan.settings.min_elevation_deg,
            title=beams_and_slot(plan),
            subtitle=f"{antenna_line(plan)}  ·  {plan.model.label}",
            other_names="".join([self.demand_name, *self.names]),
            is_crowded=len(self.names) > _MANY_BEAMS,
            shows_horizon=not shapely.contains(plan.satellite.horizon, self.discs_az_el).all(),
        )

    @cached_property
    def footprints(self) -> Geometries:
        return self.basemap.weld(self.plan.beams.geometry.to_numpy())

    @cached_property
    def discs_az_el(self) -> Geometries:
        return discs_az_el(self.plan.layout.centres, self.plan.layout.radius_deg)

    @cached_property
    def cells_az_el(self) -> Geometries:
        """Each disc, less what is nearer to another beam of its size."""
        layout, nadir = self.plan.layout, Frame(np.array([0.0, 0.0, 1.0]))
        cells = self.discs_az_el.copy()
        sizes_deg, counts = np.unique(layout.beam_deg, return_counts=True)
        for size_deg in sizes_deg[counts > 1]:
            beams = np.flatnonzero(layout.beam_deg == size_deg)
            shares = cut_shares(
                shapely.box(-1, -1, 1, 1), nadir, layout.centres[beams], layout.radius_deg[beams]
            )
            shares = shapely.transform(
                shapely.segmentize(shares, 0.02), lambda xy: to_az_el_deg(nadir.from_gnomonic(xy))
            )
            own = shapely.area(shares) > 0  # of beams with one centre, only one has a share
            cells[beams[own]] = shapely.intersection(cells[beams[own]], valid(shares[own]))
        return cells

    @cached_property
    def cells(self) -> Geometries:
        """The same on the ground."""
        return self.basemap.weld(self.plan.satellite.ground_under(self.cells_az_el))

    @cached_property
    def ground(self) -> Ground:
        return self.fit_ground(self.footprints)

    def fit_ground(self, footprints: Geometries) -> Ground:
        """The projection about the visible area, these footprints and the boresights."""
        rims_deg = shapely.get_coordinates(footprints)
        return self.basemap.fit_ground(np.vstack([rims_deg, self.boresight_lon_lat_deg]))

    @cached_property
    def cells_frame(self) -> GroundFrame:
        """For two panels that show a figure in each beam."""
        return paired_frame(self.ground, is_detailed=bool(self.is_narrow.any()))

    @cached_property
    def boresight_az_el_deg(self) -> Floats:
        """A row for each set of beams."""
        return to_az_el_deg(np.array([each.boresight for each in self.plan.antennas]))

    @cached_property
    def boresight_lon_lat_deg(self) -> Floats:
        """NaN if it misses the Earth."""
        return self.plan.satellite.to_ground(self.boresight_az_el_deg)


class PlanSheet(Sheet):
    """A page that shows a plan."""

    def __init__(
        self, subject: Subject, topic: str, frame: MapFrame, panels: int = 1, bars: bool = False
    ) -> None:
        super().__init__(subject.basemap, topic, frame, panels, bars)
        self.subject = subject
