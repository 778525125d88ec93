"""Demand from a raster, read a window at a time."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pyproj
from rasterio.enums import ColorInterp
from rasterio.io import DatasetReader
from rasterio.windows import Window

from planner.common.directions import Bools, Floats
from planner.common.errors import InputError
from planner.common.progress import track
from planner.common.records import Demand
from planner.common.remarks import Remarks
from planner.earth.area import ServiceArea
from planner.read.demand.border import EARTH_RADIUS_KM
from planner.read.demand.cells import CellAdder
from planner.read.demand.classes import DECLARE_NO_DATA, Fills, ValueCounts
from planner.read.demand.columns import warn_unless_amounts
from planner.read.demand.raster_file import choose_band, open_raster, read_crs
from planner.read.demand.tally import Tally
from planner.read.geometry.crs import WGS84
from planner.read.tables.kinds import Kind, unit_mbps

_WINDOW_CELLS = 2**21
_WIDEST_WINDOW = 2**16
_DENSITY = re.compile(r"(?i)dens(i|\b|_)|dichte|(per|/)[ _]?(sq|square|km|ha\b)|km-2|_pd_")
_LARGEST_AMOUNT = 1e30  # beyond this, a value is a no-data mark that the file does not declare


def read_raster(path: Path, driver: str, area: ServiceArea, wanted_band: str | None) -> Demand:
    remarks, tally = Remarks(), Tally(area)
    with open_raster(path, driver) as raster, _offline():
        band = choose_band(raster, path, wanted_band, remarks)
        crs = read_crs(raster, path.name, remarks)
        adder = CellAdder(_locator(raster, crs, path.name), _cell_km(raster, crs), tally)
        counts, fills = _add_band(raster, band, adder, path.name)
        fills.check(path.name, remarks)
        counts.check(path.name, wanted_band is not None, remarks)
        title, unit = raster.descriptions[band - 1] or "", raster.units[band - 1] or ""
    if adder.off_earth:
        remarks.warn(
            f"{path.name} has cells that are no place on the Earth in {crs.name}. Their demand of "
            f"{adder.off_earth:,.6g} counts as outside the area."
        )
    tally.outside += adder.off_earth
    tally.merge()
    for label in (path.stem, f"{title} {unit}"):
        if _DENSITY.search(label):
            warn_unless_amounts(Kind.RATIO, path.name, remarks)
    source = {"demand": str(path)} | ({"demand_column": wanted_band} if wanted_band else {})
    name = f"{title or 'Demand'} in {path.name}"
    return tally.finish(name, path.name, source, remarks, unit_mbps(f"{title} {unit}"))


def _add_band(
    raster: DatasetReader, band: int, adder: CellAdder, name: str
) -> tuple[ValueCounts, Fills]:
    fills = Fills()
    counts = ValueCounts("int" in raster.dtypes[band - 1] and raster.scales[band - 1] == 1)
    for window in track(_windows(raster, adder.block), f"Reading {name}"):
        values, is_missing = _read_window(raster, band, window)
        values[is_missing] = 0
        is_missing |= fills.add(values)
        values *= raster.scales[band - 1]
        values += raster.offsets[band - 1]
        values[is_missing] = 0
        _check_values(values, window, name)
        counts.add(values)
        if values.any():
            adder.add_window(values, (window.col_off, window.row_off))
    return counts, fills


def _read_window(raster: DatasetReader, band: int, window: Window) -> tuple[Floats, Bools]:
    """The stored values, and which have no data. GDAL obeys only one of a file's ways to say so."""
    stored = raster.read(band, window=window, masked=True)
    is_missing = np.ma.getmaskarray(stored) | np.isnan(stored.data)
    if (no_data := raster.nodatavals[band - 1]) is not None:
        with np.errstate(over="ignore"):
            is_missing |= stored.data == no_data
    for other, colour in zip(raster.indexes, raster.colorinterp, strict=True):
        if colour == ColorInterp.alpha:
            is_missing |= raster.read(other, window=window) == 0
    return stored.data.astype(float), is_missing


def _windows(raster: DatasetReader, block: int) -> list[Window]:
    """Windows in the shape of the file's own tiles or strips, so that few are unpacked twice."""
    width = min(raster.width, max(2048, raster.block_shapes[0][1]), _WIDEST_WINDOW)
    height = max(block, _WINDOW_CELLS // width)
    return [
        Window(left, top, min(width, raster.width - left), min(height, raster.height - top))
        for top in range(0, raster.height, height)
        for left in range(0, raster.width, width)
    ]


def _check_values(values: Floats, window: Window, name: str) -> None:
    if values.min() < 0 or values.max() > _LARGEST_AMOUNT:
        row, column = np.argwhere((values < 0) | (values > _LARGEST_AMOUNT))[0]
        raise InputError(
            f"{name}, row {window.row_off + row + 1}, column {window.col_off + column + 1}: the "
            f"demand is {values[row, column]:g}; give a finite amount of 0 or more. "
            f"{DECLARE_NO_DATA}"
        )


def _locator(raster: DatasetReader, crs: pyproj.CRS, name: str) -> Callable[[Floats], Floats]:
    """A function from (column, row) to lon/lat, which gives NaN for what is off the Earth."""
    try:
        transformer = pyproj.Transformer.from_crs(crs, WGS84, always_xy=True)
    except pyproj.exceptions.ProjError:
        raise InputError(
            f"{name} is in {crs.name}, which cannot be turned into longitude and latitude. "
            "Save it in another CRS."
        ) from None
    grid = raster.transform

    def locate(cells: Floats) -> Floats:
        columns, rows = cells.T
        x, y = grid.a * columns + grid.b * rows + grid.c, grid.d * columns + grid.e * rows + grid.f
        lon_lat_deg = np.column_stack(transformer.transform(x, y))
        lon_lat_deg[~(np.abs(lon_lat_deg[:, 1]) <= 90 + 1e-9)] = np.nan
        lon_lat_deg[:, 0] = (lon_lat_deg[:, 0] + 180) % 360 - 180
        return lon_lat_deg

    return locate


def _cell_km(raster: DatasetReader, crs: pyproj.CRS) -> float:
    """The longer side of a cell, where the map is true to scale."""
    unit_km = EARTH_RADIUS_KM if crs.is_geographic else 1e-3  # of a radian, or of a metre
    return float(max(np.abs(raster.res)) * crs.axis_info[0].unit_conversion_factor * unit_km)


@contextmanager
def _offline() -> Iterator[None]:
    """PROJ_NETWORK=ON in the environment would otherwise fetch datum grids."""
    was_online = pyproj.network.is_network_enabled()
    pyproj.network.set_network_enabled(False)
    try:
        yield
    finally:
        pyproj.network.set_network_enabled(was_online)
