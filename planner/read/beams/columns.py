"""The columns of a beam list that give a beam's name, centre, size and power."""

import re
from collections.abc import Sequence

import numpy as np
import shapely

from planner.common.directions import Floats
from planner.common.errors import InputError
from planner.common.polygons import Geometries
from planner.common.remarks import Remarks
from planner.common.wording import listed
from planner.earth.area import ServiceArea
from planner.read.points import lon_lat_columns
from planner.read.tables import headers
from planner.read.tables.cells import parse_number, unguarded
from planner.read.tables.coordinates import Coordinates, check_pairs, named_columns
from planner.read.tables.table import Table, is_blank
from planner.settings import POWER_RANGE_W

MAX_VIEW_DEG = 30.0  # from nadir, and across a beam; the Earth's edge is at 8.7°

# Headings as headers.heading_key gives them, the surest first.
_IDS = "id no nr num number beam spot index"
_NAMES = "name label title nombre nom"
_DIAMETERS = "diameter diam dia theta0 θ0 θ theta size width angulardiameter diametro diametre"
_BEAMWIDTHS = "beamwidth hpbw bw halfpowerwidth halfpowerbeamwidth 3dbbeamwidth beamwidth3db"
_POWERS_W = "powerw powerwatt powerwatts rfpowerw txpowerw transmitpowerw"
_POWERS_DBW = "powerdbw rfpowerdbw txpowerdbw transmitpowerdbw"
_WRITTEN_BY_A_PLAN = "scan scanbeamwidths scanlossdb inmodelrange eocdbi ciringdb slantrangekm"


def plan_columns(headings: Sequence[object]) -> list[int]:
    """The columns of results, which show that a plan wrote the list."""
    return headers.columns_named(headings, _WRITTEN_BY_A_PLAN)


class Columns:
    """Reads the columns of a beam list, and remembers which it has used."""

    def __init__(self, table: Table, remarks: Remarks) -> None:
        self.table, self.remarks, self.name = table, remarks, table.file_name
        self.is_ours = bool(plan_columns(table.headings))
        self.used: set[int] = set()

    def centres(
        self, lon_lat_deg: Floats | None, footprints: Geometries | None, area: ServiceArea | None
    ) -> tuple[Floats, Floats]:
        """Lon/lat and az/el. A beam with a footprint needs neither."""
        table = self.table
        is_named = named_columns(table, Remarks()) is not None
        is_drawn = lon_lat_deg is not None or footprints is not None
        az_el_deg = self._az_el_deg(is_needed=not is_drawn and not is_named)
        if lon_lat_deg is None and (is_named or (az_el_deg is None and not is_drawn)):
            lon_lat_deg = self._pair(lon_lat_columns(table, self.remarks, area=area))
        nowhere = np.full((len(table.lines), 2), np.nan)
        lon_lat_deg = nowhere if lon_lat_deg is None else lon_lat_deg
        az_el_deg = nowhere.copy() if az_el_deg is None else az_el_deg
        is_lost = np.isnan(lon_lat_deg[:, 0]) & np.isnan(az_el_deg[:, 0])
        if (is_lost := is_lost & shapely.is_missing(footprints)).any():
            raise table.error(
                int(np.argmax(is_lost)), "the beam has no centre. Give lon and lat, or az and el."
            )
        return lon_lat_deg, az_el_deg

    def ids_and_names(self) -> tuple[Floats, tuple[str, ...]]:
        ids, column = self.blank(), self.take(_IDS)
        named = self.take(_NAMES)
        if column is not None:
            texts = self.table.texts(column)
            found = np.array([parse_number(text, self.table.decimal_mark) for text in texts])
            given = found[[not is_blank(text) for text in texts]]
            if ((given >= 1) & (given < 1e9) & (given % 1 == 0)).all():
                ids = self._without_repeats(found)
            else:
                use = "gives the names" if named is None else "was not used"
                title = self.table.title(column)
                self.remarks.note(f"{self.name}: {title} is not numbers from 1, so it {use}.")
                named = column if named is None else named
        names = [""] * len(ids) if named is None else self.table.texts(named)
        return ids, tuple(unguarded(name.strip()) for name in names)

    def diameters_deg(self) -> Floats:
        column = self.take_exactly("beamdeg")
        column, factor = self.take(_DIAMETERS) if column is None else column, 1
        if column is None and (column := self.take("radius halfangle")) is not None:
            factor = 2
            self.remarks.note(f"{self.name}: the diameter is twice {self.table.title(column)}.")
        if column is None and not self.is_ours and (column := self.take(_BEAMWIDTHS)) is not None:
            self.remarks.warn(
                f"{self.name}: took {self.table.title(column)} for the diameter of each beam at "
                "its edge of coverage. Head the column beam_deg to confirm that."
            )
        if column is None:
            return self.blank()
        if unit := headers.heading_unit(self.table.full_headings[column]):
            raise InputError(
                f"{self.name}: {self.table.title(column)} is in {unit}. Give the size in degrees, "
                "as the satellite sees it."
            )
        self.used.add(column)
        diameter_deg = factor * self.table.angles_deg(column)[0]
        if (is_wrong := (diameter_deg <= 0) | (diameter_deg > MAX_VIEW_DEG)).any():
            row = int(np.argmax(is_wrong))
            raise self.table.error(
                row,
                f"{self.table.title(column)} makes the beam {diameter_deg[row]:g}° across; give "
                f"degrees as the satellite sees them, above 0 and up to {MAX_VIEW_DEG:g}.",
            )
        return diameter_deg

    def powers_w(self, is_needed: bool) -> Floats | None:
        """A faulty column is an error only if a link budget was asked for."""
        try:
            return self._powers_w()
        except InputError as error:
            if is_needed:
                raise
            self.remarks.warn(f"{error} That column was not used, so there is no link budget.")
            return None

    def _powers_w(self) -> Floats | None:
        """A heading must name the unit, since a bare 'power' is as often dBW or an EIRP."""
        if (column := self.take(_POWERS_W)) is not None:
            power_w = self._numbers_in("W", column)
        elif (column := self.take(_POWERS_DBW)) is not None:
            power_w = 10 ** (np.minimum(self._numbers_in("dBW", column), 999) / 10)
        else:
            return None
        low_w, high_w = POWER_RANGE_W
        for row in np.flatnonzero((power_w < low_w) | (power_w > high_w))[:1].tolist():
            raise self.table.error(
                row,
                f"{self.table.title(column)} gives {power_w[row]:g} W; give from {low_w:g} to "
                f"{high_w:,g} W. To switch a beam off, delete its row.",
            )
        return None if np.isnan(power_w).all() else power_w

    def bandwidths_mhz(self) -> Floats | None:
        """Only those of a plan's own list. In any other, the column is reported as unused."""
        if not self.is_ours or (column := self.take("bandwidthmhz")) is None:
            return None
        try:
            return self._numbers_in("MHz", column)
        except InputError as error:
            self.remarks.warn(f"{error} That column is a result, and was not used.")
            return None

    def slant_ranges_km(self) -> Floats:
        column = self.take("slantrangekm")
        if column is None:
            return self.blank()
        texts = (text.strip().removesuffix("km") for text in self.table.texts(column))
        return np.array([parse_number(text, self.table.decimal_mark) for text in texts])

    def report_unused(self) -> None:
        """A heading that was not understood must not pass for a column that is not there."""
        unused = [
            column
            for column, heading in enumerate(self.table.headings)
            if column not in self.used and heading != "folder" and any(self.table.texts(column))
        ]
        if unused and not self.is_ours:
            self.remarks.warn(
                f"{self.name}: did not use {listed(map(self.table.title, unused))}. Besides the "
                "centre, a beam can have beam_id, name, beam_deg, beam_set, aperture, "
                "frequency_cell, sub_band, polarisation and power_w."
            )

    def _az_el_deg(self, is_needed: bool) -> Floats | None:
        table = self.table
        az, el = headers.az_el_columns(table.headings)
        if self.is_ours:  # elevation_deg is then the satellite's height above the horizon
            el = headers.columns_named(table.headings, "el")
        if not az or not el:
            if is_needed and az:
                raise InputError(f"{self.name} has {table.title(az[0])}, but no column el_deg.")
            return None
        az_el_deg = np.column_stack([table.angles_deg(az[0])[0], table.angles_deg(el[0])[0]])
        if (is_wide := (np.abs(az_el_deg) > MAX_VIEW_DEG).any(axis=1)).any():
            if not is_needed and headers.heading_key(table.headings[el[0]]) != "el":
                return None  # where a dish on the ground points
            row = int(np.argmax(is_wide))
            raise table.error(
                row,
                f"az {az_el_deg[row, 0]:g}°, el {az_el_deg[row, 1]:g}° is far off the Earth. Give "
                "angles as the satellite sees them, zero at nadir; the Earth's edge is at 8.7°.",
            )
        return self._pair(Coordinates(az_el_deg, (az[0], el[0])))

    def _numbers_in(self, unit: str, column: int) -> Floats:
        texts = [re.sub(rf"(?i)\s*{unit}\s*$", "", text) for text in self.table.texts(column)]
        return self.table.with_column(column, texts).numbers(column, self.remarks)

    def _pair(self, found: Coordinates) -> Floats:
        check_pairs(self.table, found, allow_blank=True)
        self.used.update(found.columns)
        return found.xy

    def _without_repeats(self, ids: Floats) -> Floats:
        is_repeat = ~np.isnan(ids)
        is_repeat[np.unique(ids, return_index=True)[1]] = False
        if is_repeat.any():
            places = listed(map(self.table.place, np.flatnonzero(is_repeat).tolist()))
            self.remarks.warn(
                f"{self.name}: the id on {places} is taken, so that beam gets another."
            )
        return np.where(is_repeat, np.nan, ids)

    def take(self, keys: str) -> int | None:
        """The best column of these headings that has not been used."""
        both = (self.table.headings, self.table.full_headings)
        for column in (each for some in both for each in headers.columns_named(some, keys)):
            is_diameter = headers.heading_words(self.table.headings[column]) == ["beam", "deg"]
            if column not in self.used and not is_diameter:
                self.used.add(column)
                return column
        return None

    def take_exactly(self, spelling: str) -> int | None:
        """The column whose heading has these words and no others, whatever stands between them."""
        for column, heading in enumerate(self.table.headings):
            if "".join(headers.heading_words(heading)) == spelling:
                self.used.add(column)
                return column
        return None

    def blank(self) -> Floats:
        return np.full(len(self.table.lines), np.nan)
