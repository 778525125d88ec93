"""The directivity and C/I that are met over most, and over all, of the service area."""

from dataclasses import dataclass

import numpy as np
import shapely

from planner.common.directions import Floats, Ints, from_az_el
from planner.common.polygons import split_polygons, valid
from planner.common.progress import announce
from planner.layout.scanlines import ring_edges, runs_inside
from planner.performance.best_server import BestServer
from planner.performance.sampling import ground_per_view, zoom_to_minima
from planner.placing.scene import Scene

SAMPLES = 40_000
_OUTLINE_SAMPLES = 10_000
_SEEDS = 40  # the worst samples, about each of which the true minimum is sought
_ZOOMS = 6


@dataclass(frozen=True)
class AreaFigures:
    """Shares are of the visible service area on the ground. C/I is NaN with no interferer."""

    directivity_95_dbi: float
    directivity_100_dbi: float
    ci_95_db: float
    ci_100_db: float
    ci_total_95_db: float | None = None
    ci_total_100_db: float | None = None
    """The last two are None unless the plan has a total C/I."""

    def met(self, figure: str) -> tuple[float, float]:
        """The levels of `directivity_dbi`, `ci_db` or `ci_total_db` over 95 % and over 100 %."""
        stem, unit = figure.rsplit("_", 1)
        return getattr(self, f"{stem}_95_{unit}"), getattr(self, f"{stem}_100_{unit}")


def sample_area(scene: Scene, best_server: BestServer) -> AreaFigures:
    """From an even grid in the view, and a closer look at its worst points and the outline's."""
    announce("Sampling the service area")
    parts = valid(split_polygons(scene.view.az_el)[0])
    step_deg = max(np.sqrt(shapely.area(parts).sum() / SAMPLES), 1e-4)
    grid_deg = runs_inside(ring_edges(parts) / step_deg).whole_points() * step_deg
    outline_deg = scene.view.outline_az_el_deg
    outline_deg = outline_deg[:: len(outline_deg) // _OUTLINE_SAMPLES + 1]
    points_deg = np.vstack([grid_deg, outline_deg])
    weights = np.zeros(len(points_deg))
    weights[: len(grid_deg)] = ground_per_view(scene.satellite, grid_deg)
    if len(grid_deg) < 100:  # a speck, for which the outline stands
        weights[:] = 1

    region = shapely.MultiPolygon(list(split_polygons(parts)[0]))
    shapely.prepare(region)
    served = best_server.toward(from_az_el(points_deg))
    figures = ("directivity_dbi", "ci_db", "ci_total_db")[: 2 + best_server.channels.has_total_ci]
    values = np.nan_to_num([getattr(served, name) for name in figures], nan=np.inf, posinf=np.inf)
    most = [np.quantile(row, 0.05, weights=weights, method="inverted_cdf") for row in values]
    seeds_deg = points_deg[np.argsort(values, kind="stable")[:, :_SEEDS]]

    def level(places_deg: Floats, seed: Ints) -> Floats:
        got = best_server.toward(from_az_el(places_deg))
        return np.choose(seed // seeds_deg.shape[1], [getattr(got, name) for name in figures])

    _, least = zoom_to_minima(level, seeds_deg.reshape(-1, 2), step_deg, region, _ZOOMS)
    found = np.c_[most, least.reshape(len(figures), -1).min(axis=1)].ravel()
    return AreaFigures(*(float(value) if np.isfinite(value) else np.nan for value in found))
