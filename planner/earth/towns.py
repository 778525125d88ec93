"""The packaged names of towns, from GeoNames (CC BY 4.0), for maps and for finding a place."""

import csv
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
import shapely

from planner.common.directions import Bools, Floats, Ints
from planner.earth.natural_earth import data_file

_TYPICAL_PEOPLE = 100_000
_SIZE_POWER = 0.25


@dataclass(frozen=True, eq=False)
class Towns:
    names: np.ndarray[Any, Any]
    country_codes: np.ndarray[Any, Any]
    """ISO 3166 alpha-2."""
    lon_lat_deg: Floats
    people: Floats
    """In the town itself, to three digits."""
    isolation_km: Floats
    """The distance to the nearest larger town. A capital counts as twice its size."""

    def __getitem__(self, rows: Bools | Ints | slice) -> "Towns":
        return Towns(*(values[rows] for values in vars(self).values()))

    def __len__(self) -> int:
        return len(self.names)

    @property
    def prominence_km(self) -> Floats:
        """The isolation, weighted by size. A map names the towns for which this is long enough.

        So it names a city beside a larger one, and a village only where there is nothing else.
        """
        return self.isolation_km * (self.people / _TYPICAL_PEOPLE) ** _SIZE_POWER

    def lie_in(self, ground: shapely.Geometry) -> Bools:
        shapely.prepare(ground)
        return np.asarray(shapely.intersects_xy(ground, self.lon_lat_deg))


@cache
def towns() -> Towns:
    """Those of 15,000 people or more, and smaller ones that stand alone. The largest is first."""
    table = pd.read_csv(
        data_file("town_names.tsv.gz"), sep="\t", quoting=csv.QUOTE_NONE, na_filter=False
    )
    return Towns(
        table["name"].to_numpy(object),
        table["country"].to_numpy(object),
        table[["lon", "lat"]].to_numpy(float),
        table["people"].to_numpy(float),
        table["isolation_km"].to_numpy(float),
    )
