"""What users bring besides a service area: beams, sites, demand, an allocation and horns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
import shapely

from planner.common.directions import Bools, Floats, Ints
from planner.common.polygons import Geometries
from planner.common.remarks import Remarks
from planner.common.wording import listed


@dataclass(frozen=True, eq=False)
class _Rows:
    file_name: str
    places: tuple[str, ...]
    """Where each row stands, for messages: 'line 14', 'feature 3'."""

    def locate(self, rows: Bools) -> str:
        """The start of a message about these rows: 'mine.csv, line 3, line 8'."""
        places = (place for place, is_meant in zip(self.places, rows, strict=True) if is_meant)
        return f"{self.file_name}, {listed(places, most=5)}"


@dataclass(frozen=True, eq=False)
class BeamList(_Rows):
    """A layout as its file gives it, a row a beam. NaN stands for what a row leaves out.

    Every row has lon/lat, az/el or a footprint.
    """

    names: tuple[str, ...]
    """Empty strings where there is none."""
    beam_id: Floats
    lon_lat_deg: Floats
    az_el_deg: Floats
    beam_deg: Floats
    aperture: Floats
    frequency_cell: Floats
    sub_band: Floats
    hand: Floats
    """0 for H or RHCP, and 1 for V or LHCP."""
    slant_range_km: Floats
    """As an earlier plan wrote it, which tells an edited pair of coordinates from a stale one."""
    is_from_a_plan: bool = False
    """Whether a plan wrote the list, so that its frequency cells are numbered as ours are."""
    polarisation: str | None = None
    """dual-linear or dual-circular, if any row names a polarisation of that kind."""
    power_w: Floats | None = None
    """None if no row gives one."""
    footprints: Geometries | None = None
    """In lon/lat, if the file draws its beams. None stands for a row that has none."""
    drawn: Geometries | None = None
    """The same, with those of a plan's own file too, which are only checked against the centres."""
    sat_lon_deg: float | None = None
    """The slot, if the file states one."""
    source: Mapping[str, Any] = field(default_factory=dict)
    remarks: Remarks = field(default_factory=Remarks)
    is_narrow: Bools | None = None
    """Which rows have `narrow` in the column beam_set. None if there is no such column."""
    bandwidth_mhz: Floats | None = None
    """As an earlier plan wrote it, or as the user has edited it since. It sets nothing."""


@dataclass(frozen=True, eq=False)
class Allocation(_Rows):
    """An allocation.csv: a row for each beam and each of its channels or time slots.

    There is at least one row, and no pair of a beam and a number occurs twice.
    """

    kind: str
    """The heading of the numbers: channel or time_slot."""
    beam_id: Ints
    number: Ints
    """Of the channel or time slot, from 1."""
    start_mhz: Floats | None = None
    """None if the file has no such column, and NaN for an empty cell; so too for the next two."""
    stop_mhz: Floats | None = None
    power_w: Floats | None = None
    source: Mapping[str, Any] = field(default_factory=dict)
    remarks: Remarks = field(default_factory=Remarks)


@dataclass(frozen=True, eq=False)
class NarrowArea:
    """The ground that narrow beams must cover."""

    name: str
    geometry: shapely.Geometry
    """Valid polygons in lon/lat, cut at 180°, as a service area has."""
    source: Mapping[str, Any] = field(default_factory=dict)
    remarks: Remarks = field(default_factory=Remarks)


@dataclass(frozen=True, eq=False)
class Sites:
    """Places whose service is asked for."""

    table: pd.DataFrame
    """Every row and column of the file. Cells of a text table stay the text that they were."""
    lon_lat_deg: Floats
    """NaN for a site that has no position."""
    weights: Floats | None = None
    weight_column: str | None = None
    source: Mapping[str, Any] = field(default_factory=dict)
    remarks: Remarks = field(default_factory=Remarks)
    numeric_columns: Mapping[str, Floats] = field(default_factory=dict)
    """The values of the columns of text that hold numbers, by heading; NaN for an empty cell."""


@dataclass(frozen=True, eq=False)
class Demand:
    """Where service is wanted within the service area, as points with a value each."""

    name: str
    """For messages and legends: 'Population in towns.csv'."""
    lon_lat_deg: Floats
    values: Floats
    """Each is above zero. They are in the file's own unit."""
    outside: float
    """The sum of the values that lie outside the area, and were left out."""
    unit_mbps: float | None = None
    """That unit in Mbit/s, if the column's heading gives a bit rate."""
    caveat: str = ""
    """A sentence to show wherever a figure from this demand is shown."""
    source: Mapping[str, Any] = field(default_factory=dict)
    remarks: Remarks = field(default_factory=Remarks)


@dataclass(frozen=True)
class Inputs:
    """Whichever of these the user gave."""

    beams: BeamList | None = None
    sites: Sites | None = None
    demand: Demand | None = None
    feed: Any = None
    """The `FeedPattern` of the user's horn. Its class is in antenna/, above this package."""
    uplink_feed: Any = None
    """The same, at the uplink's frequency."""
    narrow_area: NarrowArea | None = None
    allocation: Allocation | None = None

    @property
    def source(self) -> dict[str, Any]:
        """The scenario keys that read them again."""
        return {key: value for each in self._given for key, value in each.source.items()}

    @property
    def remarks(self) -> Remarks:
        return sum((each.remarks for each in self._given), Remarks())

    @property
    def _given(self) -> list[Any]:
        return [each for each in vars(self).values() if each is not None]
