"""The KMZ file, for Google Earth."""

import shutil
import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any

import numpy as np
import pyproj
import shapely

from planner.common.progress import track
from planner.export.legend import Legend
from planner.export.overlays import kml
from planner.export.overlays.content import Content, Radiation, TakeContours
from planner.export.overlays.features import AREA_COLOUR, Features
from planner.export.palette import FILL_OPACITY, GAP_COLOUR
from planner.export.values import records
from planner.performance.contours import Contours

_ZIP_TIME = (1980, 1, 1, 0, 0, 0)  # the earliest that a zip holds, so that reruns are alike
_FRAMED_DEG = 15.0  # from the middle of the view; Google Earth shows 30° to each side, less upward
_WGS84 = pyproj.Geod(ellps="WGS84")


@contextmanager
def writing(content: Content, folder: Path, levels_db: Sequence[float]) -> Iterator[TakeContours]:
    """Contours come by beam and are filed by level, so each level waits in a file of its own."""

    def take(radiation: Radiation, contours: Contours) -> None:
        found = radiation.features(contours, levels_db)
        for row, shape in zip(records(found.table), found.shapes, strict=True):
            which = " receiving" if radiation.is_receive else ""
            name = f"{_beam_name(row)}{which}, {content.name_level(row['level_db'])}"
            mark = _placemark(name, f"contour{content.legend.key(row)}", row, shape)
            waiting[radiation][row["level_db"]].write(mark.encode())

    def open_spool() -> IO[bytes]:
        return stack.enter_context(tempfile.TemporaryFile(dir=folder))

    with ExitStack() as stack:
        document = open_spool()
        waiting = {each: {it: open_spool() for it in levels_db} for each in content.radiations}
        document.writelines(piece.encode() for piece in _document(content))
        yield take if levels_db else lambda *_: None
        for radiation, spools in waiting.items() if levels_db else ():
            title = "Receive contours" if radiation.is_receive else "Contours"
            _append_contours(document, content, title, spools)
        document.write(b"</Document></kml>\n")
        _zip(document, folder / content.kmz_name)


def _document(content: Content) -> Iterator[str]:
    """All that comes before the contours."""
    beams, gaps, name = content.footprints(), content.gaps(), content.scene.area.name
    about = "".join(f"<p>{kml.html_text(paragraph)}</p>" for paragraph in content.paragraphs)
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<kml xmlns="http://www.opengis.net/kml/2.2"><Document>\n'
    yield f"<name>{kml.text(name)}</name><open>1</open>"
    yield kml.description(about) + _look_at(np.r_[beams.shapes, gaps.shapes if gaps else []])
    yield from _styles(content.legend)
    yield from _beam_folders(beams, content.legend)
    yield from _label_folder(beams, content.centres(beams))
    yield from _folder("Service area", "area", content.service_area(), [name])
    if gaps:
        yield from _folder("Gaps", "gaps", gaps, [f"Gap {each}" for each in gaps.table["gap_id"]])
    if avoided := content.avoided_area():
        yield from _folder("Avoided area", "gaps", avoided, list(avoided.table["name"]))


def _styles(legend: Legend) -> Iterator[str]:
    for key, look in legend.looks.items():
        yield kml.area_style(f"cell{key}", look.colour, 1.5 * look.weight, look.opacity)
        yield kml.area_style(f"contour{key}", look.colour, look.weight, 0)
    yield kml.area_style("area", AREA_COLOUR, 2, 0)
    yield kml.area_style("gaps", GAP_COLOUR, 1, 2 * FILL_OPACITY)
    yield kml.label_style("label")


def _look_at(ground: np.ndarray) -> str:
    """Straight down on the middle of the shapes, from high enough to see all of them."""
    lon_deg, lat_deg = shapely.get_coordinates(shapely.convex_hull(shapely.get_parts(ground))).T
    if not len(lon_deg):
        return ""
    from_first_deg = (lon_deg - lon_deg[0] + 180) % 360 - 180
    middle_lon_deg = lon_deg[0] + (from_first_deg.min() + from_first_deg.max()) / 2
    middle_lat_deg = (lat_deg.min() + lat_deg.max()) / 2
    ones = np.ones(len(lon_deg))
    arc_rad = (
        _WGS84.inv(middle_lon_deg * ones, middle_lat_deg * ones, lon_deg, lat_deg)[2] / _WGS84.a
    )
    radii = (np.sin(arc_rad) / np.tan(np.radians(_FRAMED_DEG)) + np.cos(arc_rad) - 1).max()
    return (
        f"<LookAt><longitude>{(middle_lon_deg + 180) % 360 - 180:.4f}</longitude>"
        f"<latitude>{middle_lat_deg:.4f}</latitude><altitude>0</altitude><heading>0</heading>"
        f"<tilt>0</tilt><range>{radii * _WGS84.a:.0f}</range></LookAt>\n"
    )


def _beam_folders(beams: Features, legend: Legend) -> Iterator[str]:
    keys = np.array(list(map(legend.key, beams.table[list(legend.fields)].to_dict("records"))))
    for key in track(list(legend.looks), "Writing the KMZ"):
        its = keys == key
        yield kml.folder_start(legend.looks[key].title)
        for row, shape in zip(records(beams.table[its]), beams.shapes[its], strict=True):
            yield _placemark(_beam_name(row), f"cell{key}", row, shape)
        yield "</Folder>\n"


def _label_folder(beams: Features, centres: Features) -> Iterator[str]:
    """A polygon shows no label, so each beam has a point: in its footprint if not at its centre."""
    yield kml.folder_start("Labels")
    for row, centre, shape in zip(records(beams.table), centres.shapes, beams.shapes, strict=True):
        label, point = row.get("name") or str(row["beam_id"]), centre or shape.point_on_surface()
        yield kml.placemark(label, kml.balloon(_beam_name(row), row), "label", "", point)
    yield "</Folder>\n"


def _folder(title: str, style_id: str, found: Features, names: list[str]) -> Iterator[str]:
    yield kml.folder_start(title)
    for name, row, shape in zip(names, records(found.table), found.shapes, strict=True):
        yield _placemark(name, style_id, row, shape)
    yield "</Folder>\n"


def _placemark(name: str, style_id: str, row: dict[str, Any], shape: shapely.Geometry) -> str:
    return kml.placemark(name, kml.balloon(name, row), style_id, kml.data(row), shape)


def _beam_name(row: dict[str, Any]) -> str:
    return row.get("name") or f"Beam {row['beam_id']}"


def _append_contours(
    document: IO[bytes], content: Content, title: str, waiting: dict[float, IO[bytes]]
) -> None:
    document.write(kml.folder_start(title).encode())
    for level_db, spool in waiting.items():
        document.write(kml.folder_start(f"{title} at {content.name_level(level_db)}").encode())
        spool.seek(0)
        shutil.copyfileobj(spool, document)
        document.write(b"</Folder>\n")
    document.write(b"</Folder>\n")


def _zip(document: IO[bytes], path: Path) -> None:
    entry = zipfile.ZipInfo("doc.kml", _ZIP_TIME)
    entry.compress_type, entry.file_size = zipfile.ZIP_DEFLATED, document.tell()
    entry.create_system = 0  # the same on every platform
    document.seek(0)
    with zipfile.ZipFile(path, "w") as archive, archive.open(entry, "w") as member:
        shutil.copyfileobj(document, member)
