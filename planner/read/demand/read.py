"""The one way in for a demand."""

import gzip
import os
import re
import tempfile
import zlib
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from planner.common.errors import InputError
from planner.common.records import Demand
from planner.common.wording import did_you_mean, listed
from planner.earth.area import ServiceArea
from planner.read.base.text import local_path
from planner.read.builtin.names import is_population
from planner.read.demand.features import read_features
from planner.read.demand.population import estimate_population
from planner.read.formats import archive

_HEAD_BYTES = 1024
_DRIVERS = {rb"II[*+]\0|MM\0[*+]": "GTiff", rb"(?i)\s*n(cols|rows)\s+\d": "AAIGrid"}
_OTHER_RASTERS = {
    rb"(?s).*<VRTDataset": "is a VRT, which links to other files and is not read",
    rb"CDF[\1\2\5]|\x89HDF|EHFA_HEADER|DSAA\s|north:": "is a raster, but not a GeoTIFF",
}


def read_demand(
    demand: Any,
    area: ServiceArea,
    column: str | None = None,
    encoding: str | None = None,
    period: object = None,
) -> Demand:
    """The demand within the area, from a path, a (Geo)DataFrame or the word `population`.

    `column` names the column that holds the values, or the band of a raster. `period` chooses the
    rows of one year or hour.
    """
    column = None if column is None else str(column)
    period = ",".join(map(str, period)) if isinstance(period, list | tuple) else period
    period = None if period is None else str(period)
    if isinstance(demand, str) and is_population(demand):
        for name, value in (("demand_column", column), ("demand_period", period)):
            if value is not None:
                raise InputError(f"`{name}` does not apply to the population; leave it out.")
        return estimate_population(area)
    if (
        isinstance(demand, str)
        and demand.isalpha()
        and not Path(demand).exists()
        and (hint := did_you_mean(demand, ["population"]))
    ):
        raise InputError(f"`demand` is {demand}, and there is no such file.{hint}")
    if isinstance(demand, str | os.PathLike):
        with tempfile.TemporaryDirectory() as folder:
            path = local_path(demand)
            if driver := _find_driver(raster := _unpack_raster(path, Path(folder))):
                if period is not None:
                    raise InputError(
                        f"`demand_period` does not apply to a raster such as {path.name}. "
                        "Choose its band with `demand_column`."
                    )
                found = _read_raster(raster, driver, area, column)
                return replace(found, source={**found.source, "demand": str(path)})
    return read_features(demand, area, column, period, encoding)


def _peek(path: Path, opener: Any = open) -> bytes:
    """The start of a file. Its faults are left to the reader of tables and layers."""
    with suppress(OSError, ValueError, EOFError, zlib.error):
        if path.is_file():
            with opener(path, "rb") as file:
                return bytes(file.read(_HEAD_BYTES))
    return b""


def _unpack_raster(path: Path, folder: Path) -> Path:
    """The raster in a gzip or ZIP file, unpacked into the folder. Any other file stays as it is."""
    head = _peek(path)
    if head.startswith(b"\x1f\x8b"):
        inner = _peek(path, gzip.open)
        if any(re.match(start, inner) for start in (*_DRIVERS, *_OTHER_RASTERS)):
            return archive.gunzip(path, path.name, folder)
    elif head.startswith(b"PK\x03\x04"):
        is_raster = re.compile(r"(?i)\.(tiff?|asc|nc)$").search
        if any(map(is_raster, archive.zip_names(path, path.name))):
            rasters = [it for it in archive.unzip(path, path.name, folder) if _find_driver(it)]
            if len(rasters) > 1:
                raise InputError(
                    f"{path.name} holds several rasters: {listed(it.name for it in rasters)}. "
                    "Unpack it, and give one."
                )
            return rasters[0] if rasters else path
    return path


def _find_driver(path: Path) -> str | None:
    """GDAL's name for the raster's format, by its content. A raster of another kind is refused."""
    head = _peek(path)
    for start, cause in _OTHER_RASTERS.items():
        if re.match(start, head):
            raise InputError(
                f"{path.name} {cause}. Save it as one GeoTIFF, for example with gdal_translate."
            )
    return next((driver for start, driver in _DRIVERS.items() if re.match(start, head)), None)


def _read_raster(path: Path, driver: str, area: ServiceArea, band: str | None) -> Demand:
    try:
        import rasterio  # noqa: F401
    except ImportError:
        raise InputError(
            f"{path.name} is a raster, and reading it needs the package rasterio. Install the "
            'extra beamplan[raster]: run pip install ".[raster]" in the checkout of beamplan.',
            setting="demand",
        ) from None
    from planner.read.demand.raster import read_raster

    return read_raster(path, driver, area, band)
