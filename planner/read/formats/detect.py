"""Any file, told by its content and not its extension, as layers and tables."""

import re
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from planner.common.errors import InputError
from planner.common.remarks import Remarks
from planner.common.wording import listed
from planner.read.base.encodings import decode, marked_encoding
from planner.read.base.layer import Layer
from planner.read.base.select import matching_layers
from planner.read.base.text import read_bytes
from planner.read.formats import archive, gdal
from planner.read.formats.documents import NotAMapError, json_parts, xml_layers
from planner.read.formats.gxt import is_gxt, parse_gxt
from planner.read.formats.gxt_area import gxt_layer
from planner.read.formats.gxt_beams import gxt_beam_layer
from planner.read.formats.links import refuse_links
from planner.read.formats.osm import is_poly, poly_layer
from planner.read.formats.safe_xml import xml_text
from planner.read.geometry.wkt import starts_as_wkt, wkt_layer
from planner.read.tables.delimited import text_table
from planner.read.tables.table import Table
from planner.read.tables.workbooks import sheet_tables, xlsx_sheets

Part = Layer | Table

_HEAD_BYTES = 65_536
# What is read from an archive: the first of these groups that it has a file of.
_PACKED = (
    ".shp .gpkg .gdb .geojson .topojson .geojsonl .json .kml .gml .gpx .fgb .tab .mif .gxt .wkt "
    ".sqlite .dxf .gmt .osm .pbf .poly",
    ".csv .tsv .xlsx .ods",
    ".zip .kmz .gz",
    ".txt .dat .xml",
)
_OTHER_KINDS = {
    rb"\xd0\xcf\x11\xe0": "an .xls workbook, or one with a password; save it as .xlsx or CSV",
    rb"%PDF-": "a PDF; export the outline from the program that drew it",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "a picture; trace the outline in a GIS",
    # TIFF, NetCDF, HDF, and the text grids of Esri, GRASS and Surfer
    rb"II[*+]\0|MM\0[*+]|CDF[\1\2\5]|\x89HDF|DSAA\s"
    rb"|(?i:(\xef\xbb\xbf)?\s*(n(cols|rows)\s+\d+\s+n(cols|rows)\s|north:\s*\S+\s+south:))": (
        "a raster or a picture, with no outline and no places in it. "
        "A raster of demand is given with `demand`"
    ),
    rb"7z\xbc\xaf|Rar!\x1a|BZh\d1AY|\xfd7zXZ|(?s:.{257})ustar": "a non-ZIP archive; unpack it",
    rb"PAR1|ARROW1": "Parquet or Arrow; save it as GeoPackage",
    rb"version https://git-lfs": "a Git LFS pointer; fetch the file that it stands for",
}


def read_parts(
    path: Path,
    remarks: Remarks,
    layer: str | None = None,
    every_folder: bool = False,
    *,
    encoding: str | None = None,
    as_beams: bool = False,
) -> list[Part]:
    """The layers and tables of a file, or those of one name.

    With `as_beams`, a GXT file gives a feature for each beam instead of the ground that it serves.
    """
    reader = _Reader(layer, every_folder, remarks, encoding, as_beams)
    try:
        parts = list(reader.read(path, path.name))
    except RecursionError:
        raise InputError(f"{path.name} is nested too deeply to be a map.") from None
    except InputError as error:
        if doubts := [text for text in remarks.warnings if "`encoding`" in text]:
            raise InputError(f"{error} {doubts[-1]}") from None
        raise
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror or error}.") from None
    return parts if layer is None else _named(parts, layer, path.name)


@dataclass
class _Reader:
    layer: str | None
    every_folder: bool
    remarks: Remarks
    encoding: str | None
    as_beams: bool
    n_archives: int = 0

    def read(self, path: Path, name: str) -> Sequence[Part]:
        if path.suffix.lower() == ".gdb" and path.is_dir():
            return gdal.file_layers(path, ".gdb", name, self.layer, self.remarks)
        head = read_bytes(path, _HEAD_BYTES)
        _refuse_other_kinds(path, head, name)
        if head.startswith((b"PK\x03\x04", b"PK\x05\x06", b"\x1f\x8b")):
            return self._packed(path, head, name)
        if suffix := gdal.gdal_suffix(head):
            refuse_links(head, name)
            return gdal.file_layers(path, suffix, name, self.layer, self.remarks, self.encoding)
        start = head.decode(marked_encoding(head) or "latin-1", "ignore").lstrip("\ufeff \t\r\n")
        if re.match(r"<[?!]|<[\w:]+(\s+[\w:]+\s*=|\s*>\s*<)", start):
            text = xml_text(read_bytes(path), name, self.remarks, self.encoding)
            return xml_layers(text, name, path.stem, self.layer, self.remarks)
        text = decode(read_bytes(path), name, self.remarks, self.encoding)
        return self._text(text, name, path.stem)

    def _text(self, text: str, name: str, stem: str) -> Sequence[Part]:
        if not text or text.isspace():
            raise InputError(f"{name} is empty. Export or copy it again.")
        text = re.sub(r"(?m)^```\w*$", "", text) if text.lstrip().startswith("```") else text
        if is_gxt(text):
            gxt = parse_gxt(text, name, self.remarks)
            if self.as_beams:
                return [gxt_beam_layer(gxt, name, stem, self.remarks)]
            return [gxt_layer(gxt, name, stem, self.every_folder, self.remarks)]
        if is_poly(text):
            return [poly_layer(text, name, stem, self.remarks)]
        if re.match(r'(?:\s*//.*)*[\s\x1e]*(\{\s*(["\'}/]|$)|\[\s*([\[{\]]|$))', text):
            return json_parts(text, name, stem, self.layer, self.remarks)
        uncommented = re.sub(r"(?m)^[ \t]*(#|--).*", "", text) if "(" in text else text
        if starts_as_wkt(uncommented):
            return [wkt_layer(uncommented, name, stem, self.remarks)]
        return [text_table(text, name, stem, self.remarks)]

    def _packed(self, path: Path, head: bytes, name: str) -> Sequence[Part]:
        members = archive.zip_names(path, name) if head.startswith(b"PK") else None
        if members and "xl/workbook.xml" in members:
            return sheet_tables(xlsx_sheets(path, name), name, self.remarks)
        if members and b"opendocument.spreadsheet" in head[:200]:
            refuse_links(head, name)
            return sheet_tables(gdal.ods_sheets(path, name, self.remarks), name, self.remarks)
        self.n_archives += 1
        if self.n_archives > 2:
            raise InputError(f"{name} is one of several archives in an archive; unpack it first.")
        with tempfile.TemporaryDirectory() as folder:
            if members is None:
                return self.read(archive.gunzip(path, name, Path(folder)), name)
            return self._members(archive.unzip(path, name, Path(folder)), name)

    def _members(self, files: list[Path], name: str) -> list[Part]:
        whole = {file.parent if file.parent.suffix.lower() == ".gdb" else file for file in files}
        groups = [sorted(f for f in whole if f.suffix.lower() in each.split()) for each in _PACKED]
        for index, group in enumerate(groups):
            parts: list[Part] = []
            for file in group:
                with suppress(NotAMapError):
                    parts += self.read(file, name if len(group) == 1 else f"{name}/{file.name}")
            if parts:
                if others := [file.name for later in groups[index + 1 : -1] for file in later]:
                    self.remarks.warn(f"{name} also holds {listed(others)}, which was not read.")
                return parts
        held = f"only {listed(file.name for file in files)}" if files else "nothing"
        raise InputError(f"{name} holds {held}. Pack a Shapefile, KML, GeoJSON or table in it.")


def _refuse_other_kinds(path: Path, head: bytes, name: str) -> None:
    suffix = path.suffix.lower()
    if suffix in (".shx", ".dbf", ".prj", ".cpg"):
        raise InputError(f"{name} is only a part of a Shapefile; give {path.stem}.shp.")
    for start, kind in _OTHER_KINDS.items():
        if re.match(start, head):
            raise InputError(f"{name} is {kind}.")


def _named(parts: list[Part], layer: str, file_name: str) -> list[Part]:
    """The parts of that name, and the features in KML folders of that name."""
    folders = [part.folders if isinstance(part, Layer) else () for part in parts]
    names = [part.name for part in parts]
    names += dict.fromkeys(name for each in folders for within in each for name in within)
    wanted = set(np.array(names)[matching_layers(layer, names, file_name)])
    found = []
    for part, each in zip(parts, folders, strict=True):
        inside = np.array([not wanted.isdisjoint(within) for within in each], dtype=bool)
        if inside.any():
            found.append(part.keep(inside))
        elif part.name in wanted:
            found.append(part)
    return found
