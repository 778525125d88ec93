"""What the overlays show, whether of a plan or of a shaped beam."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import shapely

from planner.common.directions import Floats, Ints
from planner.export.legend import Legend
from planner.export.overlays.features import COLUMNS, Features, outline, points_at
from planner.export.values import rounded, six_digits, tidy
from planner.performance.at_sites import ServedSites
from planner.performance.contours import Contours
from planner.placing.scene import Scene

_ON_CONTOURS = ["beam_id", "name", "beam_set", "frequency_cell", "sub_band", "polarisation"]


@dataclass(frozen=True, eq=False)
class Radiation:
    """The beams' patterns in one direction."""

    is_receive: bool
    beams: pd.DataFrame
    """A row for each beam, with az_deg and el_deg of its peak."""
    peaks: dict[str, Floats]
    """Each beam's figures at its peak, under the names that they have on a contour."""
    gain_dbi: Callable[[Ints, Floats], Floats]
    trace: Callable[[Sequence[float]], Iterator[Contours]]

    @property
    def prefix(self) -> str:
        """Of the names of its files and layers."""
        return "rx_" if self.is_receive else ""

    def features(self, contours: Contours, levels_db: Sequence[float]) -> Features:
        """A row for each beam and each of these levels that reaches the ground."""
        kept = ~shapely.is_empty(contours.uncut) & np.isin(contours.levels_db, levels_db)
        rows, levels = np.nonzero(kept)
        beams, level_db = contours.beams[rows], contours.levels_db[levels]
        table = pd.DataFrame(self.beams.filter(_ON_CONTOURS).iloc[beams]).reset_index(drop=True)
        table = table.assign(
            level_db=level_db,
            **{name: peak[beams] + level_db for name, peak in self.peaks.items()},
            area_km2=[six_digits(size_km2) for size_km2 in contours.area_km2[kept]],
        )
        shapes = tidy(contours.ground[kept])
        is_drawn = ~shapely.is_empty(shapes)  # rounding can leave nothing of a sliver
        return Features(rounded(table[is_drawn], COLUMNS), shapes[is_drawn])


TakeContours = Callable[[Radiation, Contours], None]


class Content(ABC):
    """The layers are methods, so that only those of the chosen formats are worked out."""

    scene: Scene
    legend: Legend
    radiations: list[Radiation]
    """The transmit patterns, and then any receive patterns."""
    sites: ServedSites | None
    paragraphs: list[str]
    """What the beams are, and then the warnings."""
    gpkg_name: str
    kmz_name: str
    own_levels_db: tuple[float, ...] = ()
    """The contours to draw if the user chooses none."""

    @abstractmethod
    def footprints(self) -> Features:
        """Each beam's figures and its edge."""

    def centres(self, footprints: Features) -> Features:
        table = footprints.table
        return Features(table, points_at(table[["lon_deg", "lat_deg"]].to_numpy()))

    def service_area(self) -> Features:
        area = self.scene.area
        return outline(
            area.geometry,
            name=area.name,
            area_km2=six_digits(area.area_km2),
            visible_km2=six_digits(self.scene.view.visible_km2),
            sat_lon_deg=self.scene.satellite.lon_deg,
        )

    def cells(self) -> Features | None:
        return None

    def gaps(self) -> Features | None:
        return None

    def avoided_area(self) -> Features | None:
        return None

    def name_level(self, level_db: float) -> str:
        """A level from the peak, as the list of places shows it."""
        return f"{level_db:g} dB"
