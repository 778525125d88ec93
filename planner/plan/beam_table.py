"""The table of beams: where each lies, what it gives, and its footprint."""

from dataclasses import dataclass

import geopandas as gpd
import numpy as np
import shapely

from planner.common.columns import BEAM_COLUMNS, Columns
from planner.common.directions import Bools, Floats
from planner.common.polygons import Geometries
from planner.common.remarks import Remarks
from planner.common.rows import find_rows, keep_or_make
from planner.common.wording import counted, listed
from planner.earth.area import area_km2
from planner.earth.footprints import discs_az_el
from planner.earth.satellite import Satellite
from planner.layout.beams import Layout
from planner.layout.target import reach_beyond_rim_deg
from planner.performance.targets import meets_targets
from planner.placing.scene import Scene
from planner.settings import Settings


@dataclass(frozen=True, eq=False)
class Footprints:
    """The ground within each beam's rim."""

    satellite: Satellite
    discs_deg: Floats
    """Each beam's az, el and diameter; NaN for one that is on the ground only if mispointed."""
    ground: Geometries


def tabulate_beams(
    scene: Scene, layout: Layout, footprints: Footprints, figures: Columns, settings: Settings
) -> gpd.GeoDataFrame:
    """The columns of all the stages, in the order of BEAM_COLUMNS."""
    columns = _position_columns(scene, layout) | figures
    columns["footprint_km2"] = area_km2(footprints.ground)
    if settings.has_targets:
        columns["meets_targets"] = meets_targets(settings, figures)
    table = {name: columns[name] for name in BEAM_COLUMNS if name in columns}
    return gpd.GeoDataFrame(table, geometry=footprints.ground, crs="EPSG:4326")


def _position_columns(scene: Scene, layout: Layout) -> Columns:
    lon_lat_deg, is_narrow = scene.satellite.to_ground(layout.az_el_deg), layout.is_narrow
    return {
        "beam_id": layout.beam_id,
        **({"name": np.array(layout.names, object)} if layout.names else {}),
        **({} if is_narrow is None else {"beam_set": np.where(is_narrow, "narrow", "wide")}),
        "aperture": layout.aperture,
        "frequency_cell": layout.frequency_cell,
        "az_deg": layout.az_el_deg[:, 0],
        "el_deg": layout.az_el_deg[:, 1],
        "lon_deg": lon_lat_deg[:, 0],
        "lat_deg": lon_lat_deg[:, 1],
        "beam_deg": layout.beam_deg,
        "elevation_deg": scene.satellite.elevation_deg(lon_lat_deg),
        "slant_range_km": scene.satellite.slant_range_km(lon_lat_deg),
        "area_share": layout.proof.served,
    }


def trace_footprints(
    scene: Scene, layout: Layout, margin_deg: float, remarks: Remarks, earlier: Footprints | None
) -> Footprints:
    """`earlier` ones from the same slot are kept for the beams that have not moved."""

    def trace(rows: Bools | slice) -> Geometries:
        discs = discs_az_el(layout.centres[rows], layout.radius_deg[rows])
        return scene.satellite.ground_under(discs)

    discs_deg = np.column_stack([layout.az_el_deg, layout.beam_deg])
    if earlier and earlier.satellite == scene.satellite:
        ground = keep_or_make(find_rows(discs_deg, earlier.discs_deg), earlier.ground, trace)
    else:
        ground = trace(slice(None))
    discs_deg[shapely.is_empty(ground)] = np.nan
    _fill_empty(ground, scene, layout, margin_deg, remarks)
    return Footprints(scene.satellite, discs_deg, ground)


def _fill_empty(
    footprints: Geometries, scene: Scene, layout: Layout, margin_deg: float, remarks: Remarks
) -> None:
    if (in_space := shapely.is_empty(footprints)).any():
        reach_deg = layout.radius_deg[in_space] + reach_beyond_rim_deg(margin_deg)
        footprints[in_space] = scene.satellite.ground_under(
            discs_az_el(layout.centres[in_space], reach_deg)
        )
        remarks.warn(
            f"{counted(int(in_space.sum()), 'beam')} ({listed(layout.beam_id[in_space])}) would "
            "reach the ground only when the pointing is off. The footprint given is the ground "
            "that is then reached."
        )
