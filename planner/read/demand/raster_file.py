"""Opening a GeoTIFF or an Esri ASCII grid, and checking that it holds amounts.

GDAL is allowed only that one driver, and is told that the file is alone in its folder. So it opens
no address, and no other file but the .prj of an ASCII grid.
"""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np
import pyproj
import rasterio
from rasterio.enums import ColorInterp
from rasterio.io import DatasetReader

from planner.common.errors import InputError
from planner.common.remarks import Remarks
from planner.common.wording import listed
from planner.read.base.matching import find_heading
from planner.read.geometry.crs import WGS84, fits_degrees, parse_crs

MAX_CELLS = 20_000_000_000
MAX_BLOCK_MB = 500
_SETTINGS = {
    "GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR",
    "GDAL_PAM_ENABLED": "NO",
    "GDAL_GEOREF_SOURCES": "INTERNAL",
    "GDAL_CACHEMAX": 128_000_000,
}
_CLASS_TAGS = re.compile(r"(?i)layer_type=thematic|^(flag_meanings|legend|class_?(names|values))=")
_COLOURS = {ColorInterp.red, ColorInterp.cyan, ColorInterp.Y}


@contextmanager
def open_raster(path: Path, driver: str) -> Iterator[DatasetReader]:
    try:
        with rasterio.Env(**_SETTINGS), warnings.catch_warnings():
            warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
            with rasterio.open(path, driver=driver) as raster:
                _check_size(raster, path.name)
                yield raster
    except (rasterio.errors.RasterioError, rasterio.errors.CRSError, UnicodeDecodeError) as error:
        cause = str(error.__cause__ or error).rstrip(".")[:200]
        raise InputError(
            f"{path.name} is cut off or damaged: {cause}. Export or copy it again."
        ) from None


def choose_band(raster: DatasetReader, path: Path, wanted: str | None, remarks: Remarks) -> int:
    """The number of the band, from 1, that holds the demand."""
    bands = [b for b in raster.indexes if raster.colorinterp[b - 1] != ColorInterp.alpha]
    names = [raster.descriptions[band - 1] or "" for band in bands]
    choices = listed(f"{b} ({n})" if n else b for b, n in zip(bands, names, strict=True))
    if _COLOURS.intersection(raster.colorinterp):
        raise _not_amounts(path, "is a picture in colour")
    if wanted is None and len(bands) != 1:
        raise InputError(
            f"{path.name} has several bands: {choices}. Choose one with `demand_column`."
        )
    index = 0 if wanted is None else find_heading(wanted, [*map(str, bands), *names])
    if index is None:
        raise InputError(
            f"`demand_column` is {wanted}, but {path.name} has no such band. "
            f"Its bands are: {choices}."
        )
    _check_amounts(raster, path, bands[index % len(bands)], remarks)
    return int(bands[index % len(bands)])


def read_crs(raster: DatasetReader, name: str, remarks: Remarks) -> pyproj.CRS:
    grid = raster.transform
    corners = np.transpose(raster.xy([0, raster.height - 1], [0, raster.width - 1]))
    if grid.is_identity or grid.is_degenerate or not np.isfinite(corners).all():
        raise InputError(
            f"{name} does not say where its cells are, and files beside it, such as a .tfw, are "
            "not read. Save it as a GeoTIFF with its position and its CRS inside."
        )
    crs = None
    with suppress(InputError):
        crs = parse_crs(raster.crs.to_wkt()) if raster.crs else None
    if crs is None and not raster.crs and fits_degrees(corners):
        remarks.note(f"{name} names no CRS; its corners fit degrees and were read as WGS84.")
        return WGS84
    if crs is None:
        raise InputError(f"{name} names no known CRS. Save it as a GeoTIFF with its CRS inside.")
    return crs


def _check_size(raster: DatasetReader, name: str) -> None:
    if raster.width * raster.height > MAX_CELLS:
        raise InputError(
            f"{name} has more than the limit of {MAX_CELLS:,} cells. Save only the part that you "
            "need, or use a coarser edition: cells of 1 km are far finer than any beam."
        )
    if raster.dtypes[0].startswith("complex"):
        raise InputError(f"{name} holds complex numbers. Give a raster of amounts, such as people.")
    n_bands = raster.count if raster.profile.get("interleave") == "pixel" else 1
    block_mb = np.prod(raster.block_shapes[0]) * np.dtype(raster.dtypes[0]).itemsize * n_bands / 1e6
    if block_mb > MAX_BLOCK_MB:
        raise InputError(
            f"{name} is stored in blocks of {block_mb:,.0f} MB; the limit is {MAX_BLOCK_MB} MB. "
            "Save it in tiles, for example with gdal_translate -co TILED=YES."
        )


def _check_amounts(raster: DatasetReader, path: Path, band: int, remarks: Remarks) -> None:
    if raster.colorinterp[band - 1] == ColorInterp.palette:
        raise _not_amounts(path, "has a colour table, so it is a raster of classes")
    tags = [f"{key}={value}" for key, value in (raster.tags() | raster.tags(band)).items()]
    beside = _peek_at_sidecar(path)
    if any(map(_CLASS_TAGS.search, tags)) or b"<CategoryNames" in beside:
        raise _not_amounts(path, "names categories, so it is a raster of classes")
    if re.search(rb"<(NoDataValue|Scale|Offset|SRS|GeoTransform)\b", beside):
        remarks.warn(
            f"{path.name}.aux.xml gives a no-data value, a scale or a position, but it was not "
            "used. To use it, save both as one GeoTIFF with gdal_translate."
        )


def _peek_at_sidecar(path: Path) -> bytes:
    """GDAL keeps category names beside the file. No value or link is taken from there."""
    sidecar = Path(f"{path}.aux.xml")
    with suppress(OSError):
        if sidecar.is_file():
            with sidecar.open("rb") as file:
                return file.read(1_000_000)
    return b""


def _not_amounts(path: Path, cause: str) -> InputError:
    return InputError(
        f"{path.name} {cause}, and its cells cannot be added up. Give a raster whose cells hold "
        "amounts, such as a population count."
    )
