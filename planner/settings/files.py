"""The options that name the inputs and the outputs."""

from planner.common import checks
from planner.common.options import Option
from planner.settings.subjects import (
    AREA,
    DEMAND,
    LISTS,
    NARROW,
    OUTPUT,
    PAYLOAD,
)

FORMATS = ("geojson", "csv", "gpkg", "kmz", "gxt", "png", "svg", "pdf", "html", "grd")
DEFAULT_FORMATS = ("geojson", "csv", "png", "html")

# The keywords of `read_area`, of `plan_area` and of `write_plan`. A FILE or FOLDER is a path.
# fmt: off
_ENCODING = Option(
    AREA, "Text encoding", "NAME", "The encoding of text tables, such as cp1251.",
    default_help="guessed", check=checks.text,
)
AREA_OPTIONS = {
    "select": Option(
        AREA, "Features", "COLUMN=VALUE", "Take only these features of the file; repeatable."
    ),
    "layer": Option(AREA, "Layer", "NAME", "Take only this layer, folder or sheet of the file."),
    "crs": Option(AREA, "CRS", "CRS", "The file's CRS if it names none, such as EPSG:32633."),
    "include_remote": Option(
        AREA, "Include remote parts", "",
        "Keep the far-off parts of a named area, such as Réunion for France.", default=False,
    ),
    "buffer_km": Option(
        AREA, "Buffer (km)", "KM",
        "Grow the area by this distance. Lines then become corridors, and points discs.",
        default=0.0, limits=(0, 5000),
    ),
    "encoding": _ENCODING,
}
LIST_OPTIONS = {
    "beams": Option(
        LISTS, "Beam list", "FILE", "Evaluate these beams instead of laying out new ones.",
        check=checks.text,
    ),
    "sites": Option(
        LISTS, "Sites", "FILE", "Places whose beam, directivity and C/I go into sites.csv.",
        check=checks.text,
    ),
    "weight": Option(
        LISTS, "Sites' weight", "COLUMN", "The sites' column to add up for each beam.",
        check=checks.text,
    ),
    "demand": Option(
        DEMAND, "Demand", "FILE", "Points, polygons or a GeoTIFF; or the word population.",
        default_help="even over the ground", check=checks.text,
    ),
    "demand_column": Option(
        DEMAND, "Demand's column", "COLUMN", "The column of that file that holds the demand.",
        check=checks.text,
    ),
    "demand_period": Option(
        DEMAND, "Demand's period", "VALUE", "Take only this year, date or hour of that file."
    ),
    "narrow_area": Option(
        NARROW, "Narrow area", "AREA", "A name or a file that the narrow beams must cover.",
        default_help="placed by the demand", check=checks.text,
    ),
    "allocation": Option(
        PAYLOAD, "Allocation", "FILE", "Evaluate this allocation.csv instead of searching.",
        check=checks.text,
    ),
    "encoding": _ENCODING,
}
OUTPUT_OPTIONS = {
    "formats": Option(
        OUTPUT, "Formats", "LIST", f"Any of {', '.join(FORMATS)}; or all.", default=DEFAULT_FORMATS
    ),
    "contours": Option(
        OUTPUT, "Contours (dB)", "LIST", "Gain contours, in dB from each peak: -3,-6,-10."
    ),
    "gxt_adm": Option(
        OUTPUT, "GXT administration", "CODE", "The notifying administration, for GXT files.",
        check=checks.text,
    ),
    "gxt_sat_name": Option(
        OUTPUT, "GXT satellite name", "NAME", "The satellite's name, for GXT files.",
        default_help="the area's name", check=checks.text,
    ),
    "gxt_notice_id": Option(OUTPUT, "GXT notice id", "NUMBER", "The notice id, for GXT files."),
    "folder": Option(
        OUTPUT, "Folder", "FOLDER", "Where to write.",
        default_help="named after the area", check=checks.text,
    ),
}
# fmt: on
