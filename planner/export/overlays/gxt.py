"""GXT, the ITU's format for gain contours: a file for each beam, and one for the service area."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import shapely

from planner.common.directions import Floats, from_az_el
from planner.common.polygons import Geometries, split_polygons
from planner.earth.antimeridian import cut_at_180
from planner.earth.outlines import LONGEST_EDGE_DEG
from planner.earth.satellite import Satellite
from planner.export.overlays.content import Content, Radiation, TakeContours
from planner.export.overlays.gxt_header import Header
from planner.export.values import COORDINATE_DECIMALS, tidy
from planner.performance.contours import Contours
from planner.placing.scene import Scene

_ON_HORIZON_DEG = 0.06  # of elevation; the sides of the Earth's polygon rise to 0.05°
_PEAK_ELEVATION_DEG = 0.1  # a peak stands clear of the horizon, so that it is plainly inside
_POINT = f"%.{COORDINATE_DECIMALS}f;%.{COORDINATE_DECIMALS}f"

Mark = tuple[float, Floats]  # a gain in dB, and the lon/lat of a point or a line that has it


@contextmanager
def writing(
    content: Content, folder: Path, levels_db: Sequence[float], header: Header
) -> Iterator[TakeContours]:
    folder, satellite = folder / "gxt", content.scene.satellite
    folder.mkdir()
    for each in content.radiations:
        rows = _service_area_rows(content.scene, each)
        _write(folder / f"{each.prefix}service_area.gxt", satellite, header, rows)
    edge_deg = shapely.get_coordinates(satellite.ground_above(_PEAK_ELEVATION_DEG))
    edge_deg = edge_deg[satellite.elevation_deg(edge_deg) < 2 * _PEAK_ELEVATION_DEG]

    def take(radiation: Radiation, contours: Contours) -> None:
        for beam, regions in zip(contours.beams, contours.uncut, strict=True):
            lines = [
                (level_db, line)
                for level_db, region in zip(contours.levels_db, regions, strict=True)
                if level_db in levels_db
                for line in _lines(region, satellite)
            ]
            peak = _peak(satellite, radiation, beam, regions, edge_deg)
            rows = _gain_rows(header.beam_ids[beam], radiation, peak, lines)
            name = f"{radiation.prefix}beam_{radiation.beams['beam_id'].iloc[beam]:03}.gxt"
            _write(folder / name, satellite, header, rows)

    yield take


def _direction_row(radiation: Radiation) -> str:
    """Emission or reception, by the satellite."""
    return f"emi_rcp={'R' if radiation.is_receive else 'E'}"


def _service_area_rows(scene: Scene, radiation: Radiation) -> list[str]:
    """The part of the area that is planned.

    The format is not known to have holes, or a rule for crossing 180°. So each region is a plain
    ring that stays on one side of 180°, and no two overlap. Any reader then finds the same ground.
    """
    ground = shapely.segmentize(cut_at_180(scene.view.ground), LONGEST_EDGE_DEG)
    rings = [ring for piece in _cut_through_holes(tidy(ground)) for ring in _rings(piece)]
    rows = ["[SAHeader]", "beam_id=AREA", _direction_row(radiation), "reason=C", "srv_area=MAIN"]
    rows += ["area_no=1", f"n_rgn={len(rings)}"]
    for number, ring_deg in enumerate(rings, start=1):
        rows += [f"[SR{number}]", f"rgn_name=R{number}", "discrete=N", *_point_rows("P", ring_deg)]
    return rows


def _cut_through_holes(ground: shapely.Geometry) -> Iterator[shapely.Polygon]:
    """The same ground as polygons without holes, by cuts along meridians."""
    for polygon in split_polygons(ground)[0]:
        holes = shapely.polygons(shapely.get_rings(polygon)[1:])
        if not len(holes):
            yield polygon
            continue
        west_deg, _, east_deg, _ = shapely.bounds(holes).T
        cut_deg = np.sort((west_deg + east_deg) / 2)[len(holes) // 2]
        for side in shapely.box([-181, cut_deg], -91, [cut_deg, 181], 91):
            yield from _cut_through_holes(polygon & side)


def _rings(region: shapely.Geometry) -> list[Floats]:
    """Each with the inside on its left."""
    parts, _ = split_polygons(shapely.orient_polygons(region))
    return [shapely.get_coordinates(ring) for ring in shapely.get_rings(parts)]


def _lines(region: shapely.Geometry, satellite: Satellite) -> Iterator[Floats]:
    """The outline of a region, less the stretches where it only follows the horizon."""
    for ring in _rings(region):
        is_low = satellite.elevation_deg(ring) < _ON_HORIZON_DEG
        on_horizon = np.flatnonzero(is_low[:-1] & is_low[1:])
        if not len(on_horizon):
            yield ring
        elif is_low.all():
            if np.ptp(ring[:, 0]) > 90:  # all the Earth in view, and not a sliver of its edge
                yield ring
        else:
            from_horizon = np.roll(ring[:-1], -on_horizon[0] - 1, axis=0)
            pieces = np.split(from_horizon, on_horizon[1:] - on_horizon[0])
            yield from (piece for piece in pieces if len(piece) > 1)


def _peak(
    satellite: Satellite, radiation: Radiation, beam: int, regions: Geometries, edge_deg: Floats
) -> Mark:
    """The centre; for one in space, the strongest place on the Earth's edge and its gain."""
    az_el_deg = np.array([radiation.beams[name].iloc[beam] for name in ("az_deg", "el_deg")])
    centre_deg = satellite.to_ground(az_el_deg)
    if satellite.elevation_deg(centre_deg) >= _PEAK_ELEVATION_DEG:
        return 0.0, centre_deg
    # Readers tell the inside of an open contour by the peak, so it must lie in the highest one.
    places_deg = edge_deg
    if len(reached := regions[~shapely.is_empty(regions)]):
        turns = np.round((satellite.lon_deg - edge_deg[:, 0]) / 360)
        inside = shapely.contains_xy(reached[0], edge_deg[:, 0] + 360 * turns, edge_deg[:, 1])
        inner_deg = shapely.get_coordinates(shapely.point_on_surface(split_polygons(reached[0])[0]))
        places_deg = np.vstack([edge_deg[inside], inner_deg])
    directions = from_az_el(np.vstack([az_el_deg, satellite.to_view(places_deg)]))
    gain_dbi = radiation.gain_dbi(np.array([beam]), directions)[0]
    best = np.nanargmax(gain_dbi[1:])
    return round(gain_dbi[1 + best] - gain_dbi[0], 2) + 0.0, places_deg[best]


def _gain_rows(beam_id: str, radiation: Radiation, peak: Mark, lines: list[Mark]) -> list[str]:
    peak_db, peak_deg = peak
    rows = [
        *(
            "[COHeader]",
            f"beam_id={beam_id}",
            _direction_row(radiation),
            "polar_disc=C",
            "reason=C",
        ),
        *("n_bore=1", f"n_cont={len(lines)}", "[B1]", f"gain={_number(peak_db)}"),
        "p=" + _POINT % tuple(_as_written_deg(peak_deg[None])[0]),
    ]
    for number, (gain_db, line_deg) in enumerate(lines, start=1):
        rows += [f"[C{number}]", f"gain={_number(gain_db)}", *_point_rows("p", line_deg)]
    return rows


def _point_rows(key: str, line_deg: Floats) -> list[str]:
    points_deg = _as_written_deg(line_deg)
    numbered = np.column_stack([np.arange(1, len(points_deg) + 1), points_deg])
    points = "\n".join([f"{key}%d={_POINT}"] * len(numbered)) % tuple(numbered.ravel().tolist())
    return [f"n_point={len(points_deg)}", points]


def _write(path: Path, satellite: Satellite, header: Header, diagram: list[str]) -> None:
    rows = [
        *("[FormatInfo]", "format_ver=2", "[GeoMain]", f"ntc_id={header.notice_id}"),
        *(f"adm={header.administration}", f"sat_name={header.sat_name}"),
        *(f"long_nom={_number(satellite.lon_deg)}", "n_diag=1", *diagram),
    ]
    path.write_text("\n".join(rows) + "\n", encoding="ascii", newline="\r\n")


def _as_written_deg(lon_lat_deg: Floats) -> Floats:
    """Rounded, with longitudes in -180..180 and no point twice running."""
    points_deg = lon_lat_deg.round(COORDINATE_DECIMALS) + 0.0
    points_deg[:, 0] -= 360 * np.round(points_deg[:, 0] / 360)
    return points_deg[np.r_[True, np.diff(points_deg, axis=0).any(axis=1)]]


def _number(value: float) -> str:
    return np.format_float_positional(value, min_digits=2)
