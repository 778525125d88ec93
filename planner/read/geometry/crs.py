"""From the coordinates of a file to WGS84 longitude and latitude."""

import re
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyproj
import shapely

from planner.common.caching import cached_property
from planner.common.directions import Floats
from planner.common.errors import InputError
from planner.common.remarks import Remarks
from planner.earth.area import EDGE_STEP_DEG
from planner.read.base.layer import Layer
from planner.read.base.limits import check_vertices
from planner.read.base.matching import split_words

WGS84 = pyproj.CRS("OGC:CRS84")
MAX_LON_DEG = 540
MAX_LAT_DEG = 90.001  # rounding carries some published outlines just past a pole
_EDGE_STEP_M = 2_000  # bends by under 1 m in lon/lat, up to 85° of latitude
_USE_MARGIN_DEG = 10


def parse_crs(value: Any, origin: str = "`crs`") -> pyproj.CRS:
    """A horizontal CRS on the Earth from an EPSG code, WKT, a PROJ string or a CRS."""
    value = value.strip() if isinstance(value, str) else value
    with suppress(pyproj.exceptions.CRSError):
        crs = pyproj.CRS.from_user_input(value).to_2d()
        # PROJ takes any word for the CRS whose name is most like it.
        is_word = isinstance(value, str) and not re.search(r"[:=\[]|^\d+$", value)
        is_meant = not is_word or "".join(split_words(value)) in (
            "".join(split_words(crs.name)),
            "crs84",
        )
        if is_meant and (crs.is_geographic or crs.is_projected):
            return crs
    raise InputError(
        f"{origin} is '{str(value)[:80]}', which is no known CRS of a map. Give `crs` with an "
        "EPSG code, such as EPSG:4326 for degrees or EPSG:32633 for UTM zone 33N."
    )


def fits_degrees(xy: Floats) -> bool:
    return bool((np.abs(xy) <= (MAX_LON_DEG, MAX_LAT_DEG)).all())


@dataclass(frozen=True, eq=False)
class Georeference:
    """Where the coordinates of one file lie on the Earth."""

    file_name: str
    crs: pyproj.CRS

    @cached_property
    def in_degrees(self) -> bool:
        """Whether the coordinates are longitude and latitude in degrees, on whatever datum."""
        is_plain = self.crs.is_geographic and not self.crs.is_derived
        return is_plain and bool(np.isclose(self._unit, np.radians(1)))

    def moves(self, xy: Floats) -> bool:
        """Whether these coordinates differ from WGS84 lon/lat."""
        if not self.in_degrees or self.crs.equals(WGS84, ignore_axis_order=True):
            return not self.in_degrees
        sample = xy[:: len(xy) // 100 + 1]
        change_deg = (self.to_lon_lat(sample) - sample + 180) % 360 - 180
        return bool(np.abs(change_deg).max(initial=0) > 1e-9)

    def densified(self, shapes: Any) -> Any:
        """The shapes with edges so short that they stay straight in lon/lat."""
        step = (np.radians(EDGE_STEP_DEG) if self.crs.is_geographic else _EDGE_STEP_M) / self._unit
        check_vertices(f"{self.file_name}, in lon/lat,", int(np.sum(shapely.length(shapes)) / step))
        return shapely.segmentize(shapes, step)

    def to_lon_lat(self, xy: Floats) -> Floats:
        was_online = pyproj.network.is_network_enabled()
        pyproj.network.set_network_enabled(False)  # or PROJ_NETWORK=ON would fetch datum grids
        try:
            lon_lat_deg = np.column_stack(self._transformer.transform(*xy.T))
        except pyproj.exceptions.ProjError:
            lon_lat_deg = np.full_like(xy, np.inf)
        finally:
            pyproj.network.set_network_enabled(was_online)
        if not fits_degrees(lon_lat_deg):
            x, y = xy[np.argmin(np.abs(lon_lat_deg[:, 1]) <= MAX_LAT_DEG)]
            raise InputError(
                f"{self.file_name}: ({x:.10g}, {y:.10g}) is no place on the Earth in "
                f"{self.crs.name}. Give the right CRS with `crs`."
            )
        return lon_lat_deg

    @cached_property
    def _transformer(self) -> pyproj.Transformer:
        return pyproj.Transformer.from_crs(self.crs, WGS84, always_xy=True)

    @property
    def _unit(self) -> float:
        """Metres or radians in a unit of the coordinates."""
        return float(self.crs.axis_info[0].unit_conversion_factor)


def place(layer: Layer, xy: Floats, given: pyproj.CRS | None, remarks: Remarks) -> Georeference:
    """The CRS of a layer with these coordinates: as given, as declared, or degrees if they fit."""
    name = layer.file_name
    if not np.isfinite(xy).all():
        raise InputError(f"{name} has a coordinate that is not a number. Correct or remove it.")
    placement = Georeference(name, _chosen_crs(layer, given, remarks) or WGS84)
    if placement.in_degrees:
        _check_degrees(name, xy)
        if layer.crs is None and given is None and not layer.implies_degrees:
            remarks.note(f"{name} names no CRS; its values fit degrees and were read as WGS84.")
    elif len(xy) and placement.crs.is_projected:
        _check_projected(placement, xy, remarks)
    return placement


def _chosen_crs(layer: Layer, given: pyproj.CRS | None, remarks: Remarks) -> pyproj.CRS | None:
    if layer.crs is None:
        return given
    try:
        declared = parse_crs(layer.crs, f"The CRS of {layer.file_name}")
    except InputError:
        if given is None:
            raise
        return given
    if given and not given.equals(declared, ignore_axis_order=True):
        remarks.warn(
            f"{layer.file_name} declares {declared.name}, but was read as {given.name}, "
            "as `crs` asks."
        )
    return given or declared


def _check_degrees(name: str, xy: Floats) -> None:
    if fits_degrees(xy):
        return
    x, y = xy[np.argmax((np.abs(xy) > (MAX_LON_DEG, MAX_LAT_DEG)).any(axis=1))]
    if fits_degrees(xy[:, ::-1]):
        raise InputError(
            f"{name}: latitude {y:.10g} is outside -90..90. Are longitude and latitude swapped? "
            "Longitude comes first. If the values are not degrees, give `crs`."
        )
    raise InputError(
        f"{name} has coordinates such as ({x:.10g}, {y:.10g}), which are not degrees. Say what "
        "they are with `crs`, such as `crs='EPSG:32633'` for UTM zone 33N."
    )


def _check_projected(placement: Georeference, xy: Floats, remarks: Remarks) -> None:
    name, crs = placement.file_name, placement.crs
    if fits_degrees(xy) and crs.axis_info[0].unit_conversion_factor < 10:
        raise InputError(
            f"{name} has coordinates such as ({xy[0, 0]:.10g}, {xy[0, 1]:.10g}), which look like "
            f"degrees, not like {crs.name}. If they are, give `crs='EPSG:4326'`."
        )
    lon_deg, lat_deg = placement.to_lon_lat(xy[:: len(xy) // 100 + 1]).T
    if use := crs.area_of_use:
        width_deg = (use.east - use.west) % 360 or 360
        inside = (lon_deg - use.west + _USE_MARGIN_DEG) % 360 <= width_deg + 2 * _USE_MARGIN_DEG
        inside &= (use.south - _USE_MARGIN_DEG < lat_deg) & (lat_deg < use.north + _USE_MARGIN_DEG)
        if not inside.any():
            remarks.warn(
                f"{name} lies far outside the region that {crs.name} is made for. "
                "Check the CRS, and that easting comes before northing."
            )
