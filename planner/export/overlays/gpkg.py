"""Every layer of a plan or a shaped beam in one GeoPackage."""

import re
import shutil
import sqlite3
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import pyogrio
import shapely
from pyogrio.errors import DataLayerError, DataSourceError

from planner.common.directions import Floats
from planner.common.errors import InputError
from planner.common.progress import announce
from planner.common.records import Sites
from planner.export.overlays import features, qgis
from planner.export.overlays.content import Content, Radiation, TakeContours
from planner.export.overlays.features import Features
from planner.export.values import rounded
from planner.performance.at_sites import ServedSites
from planner.performance.contours import Contours

_VERSION = "1.2"  # GDAL before 3.7, and so many a QGIS, warns of the default 1.4
_MOST_FIELDS = 1998  # SQLite allows 2,000 columns, and the key and the geometry take two
_PERHAPS_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}|-?\d{1,3}")  # 1.250 may be 1250


@contextmanager
def writing(content: Content, folder: Path, levels_db: Sequence[float]) -> Iterator[TakeContours]:
    """pyogrio misreads a path with a ! or with bytes that are not UTF-8, so it writes elsewhere."""
    announce("Writing the GeoPackage")
    with tempfile.TemporaryDirectory(prefix="beamplan-") as elsewhere:
        draft = Path(elsewhere, content.gpkg_name)
        try:
            with _writing_layers(content, draft, levels_db) as take:
                yield take
            _remove_dates(draft)
        except (DataLayerError, DataSourceError, sqlite3.Error) as error:
            raise InputError(
                f"{draft.name} could not be put together in {draft.parents[1]}: {error}. If that "
                "disk is full, free some space. Otherwise set TMPDIR to another folder, or leave "
                "gpkg out of `formats`."
            ) from None
        shutil.copyfile(draft, folder / draft.name)


def _remove_dates(path: Path) -> None:
    """A rerun must give the same bytes, since plan.json holds the file's checksum."""
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        database.execute("UPDATE gpkg_contents SET last_change = '1980-01-01T00:00:00.000Z'")
        database.execute("VACUUM")


@contextmanager
def _writing_layers(
    content: Content, path: Path, levels_db: Sequence[float]
) -> Iterator[TakeContours]:
    geometry_columns: dict[str, str] = {}

    def add(name: str, found: Features, geometry_type: str = "MultiPolygon") -> None:
        append = name in geometry_columns
        geometry_columns[name] = _write_layer(path, name, found, geometry_type, append)

    def take(radiation: Radiation, contours: Contours) -> None:
        add(f"{radiation.prefix}contours", radiation.features(contours, levels_db))

    add("footprints", footprints := content.footprints())
    add("centres", content.centres(footprints), "Point")
    areas = {
        "cells": content.cells(),
        "service_area": content.service_area(),
        "gaps": content.gaps(),
        "avoided_area": content.avoided_area(),
    }
    for name, found in areas.items():
        if found:
            add(name, found)
    if content.sites:
        add("sites", _sites(content.sites), "Point")
    yield take
    _write(qgis.style_table(content.legend, geometry_columns), path, layer="layer_styles")


def _write_layer(path: Path, name: str, found: Features, geometry_type: str, append: bool) -> str:
    """The key and the geometry take names that no column has. Returns the geometry's."""
    taken = {column.casefold() for column in found.table.columns}
    key, geometry = _unused("fid", taken), _unused("geom", taken)
    shapes = found.shapes.copy()
    shapes[shapely.is_empty(shapes)] = None
    column = gpd.GeoSeries(shapes, index=found.table.index, crs="EPSG:4326", name=geometry)
    _write(
        gpd.GeoDataFrame(pd.concat([found.table, column], axis=1), geometry=geometry),
        path,
        layer=name,
        geometry_type=geometry_type,
        promote_to_multi=geometry_type != "Point",
        append=append,
        layer_options={"FID": key, "GEOMETRY_NAME": geometry},
    )
    return geometry


def _write(table: pd.DataFrame, path: Path, **options: Any) -> None:
    pyogrio.write_dataframe(
        table, path, driver="GPKG", dataset_options={"VERSION": _VERSION}, **options
    )


def _sites(served: ServedSites) -> Features:
    """SQLite tells no names apart by case, so a column that repeats another takes a number."""
    table, columns = rounded(served.table, served.columns), {}
    n_own = len(served.sites.table.columns)
    taken = set(table.columns[n_own:])
    if (n_extra := len(table.columns) - _MOST_FIELDS) > 0:
        raise InputError(
            f"The sites have {n_own:,} columns, but a GeoPackage has room for only "
            f"{n_own - n_extra:,} of them. Remove some, or leave gpkg out of `formats`."
        )
    for index, (heading, values) in enumerate(table.items()):
        if index < n_own:
            name = _unused(" ".join(str(heading).replace("\0", " ").split()) or "column", taken)
            taken.add(name.casefold())
            columns[name] = _typed(values, _find_numbers(served.sites, index))
        else:
            columns[heading] = values
    return Features(pd.DataFrame(columns), features.points_at(served.sites.lon_lat_deg))


def _unused(name: str, taken: set[str]) -> str:
    tries = (name, *(f"{name}_{number}" for number in range(2, len(taken) + 3)))
    return next(each for each in tries if each.casefold() not in taken)


def _find_numbers(sites: Sites, index: int) -> Floats | None:
    """The values in a column of text, if its heading is its own and they can mean nothing else."""
    headings = list(map(str, sites.table.columns))
    numbers = sites.numeric_columns.get(headings[index])
    if numbers is None or headings.count(headings[index]) > 1:
        return None
    was_read = headings[index] == sites.weight_column or any(
        np.array_equal(numbers, each, equal_nan=True) for each in sites.lon_lat_deg.T
    )
    texts = [str(cell).strip() for cell in sites.table.iloc[~np.isnan(numbers), index]]
    in_doubt = "." in "".join(texts) and all(map(_PERHAPS_THOUSANDS.fullmatch, texts))
    return None if in_doubt and not was_read else numbers


def _typed(values: pd.Series, numbers: Floats | None) -> pd.Series:
    """A user's column as a field of whole numbers, of other numbers, or of text."""
    if values.dtype.kind in "biufM":
        return values
    cells = values.astype(object).map(str, na_action="ignore").replace("", None).astype("string")
    if numbers is None:
        return cells.str.replace("\0", "\ufffd")
    is_whole = cells.str.fullmatch(r"\s*(-?[0-9]{1,15})?\s*").all()
    return pd.Series(numbers, values.index).astype("Int64" if is_whole else "Float64")
