"""The library's functions for a shaped beam. The command goes through them too."""

from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from planner.common.errors import InputError, issue_warnings
from planner.common.remarks import Remarks
from planner.contoured import ContouredBeam, ShapingInputs, make_contoured_beam
from planner.contoured.hardware import keep_shared
from planner.earth.area import ServiceArea
from planner.export.folder import output_folder
from planner.export.options import outputs_for
from planner.export.shaped import write_files
from planner.read.area import read_area
from planner.read.inputs import read_inputs, read_second_area
from planner.settings import Settings
from planner.settings.shaped import SHAPED_OPTIONS

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def shape_beam(
    area: Any,
    settings: Settings | None = None,
    *,
    avoid: Any = None,
    isolation_db: float | None = None,
    edge_db: float | None = None,
    sites: Any = None,
    encoding: str | None = None,
) -> ContouredBeam:
    """Shape a reflector so that one beam covers an area, and solve it by physical optics.

    Args:
        area: Anything that `read_area` takes or returns.
        settings: The slot, the antenna and the power. Those of spot beams get a warning.
        avoid: Another such area, to keep the beam off.
        isolation_db: How far the beam there must lie below its least in `area`; 27 by default.
        edge_db: The paper's M, for the estimate by Eq. 28; 4 by default.
        sites: Places whose level is wanted: a path, a DataFrame or a GeoDataFrame.
        encoding: The encoding of text tables. It is guessed if it is not given.

    Returns:
        The beam. If the isolation is out of reach, it is the best one that was found, and its
        `meets_targets` is false. Each of its warnings is also issued as a `PlanWarning`.

    >>> beam = shape_beam("Kenya", Settings(sat_lon_deg=38, freq_ghz=12, diameter=1.5))
    >>> round(beam.eoc_dbi)
    38
    """
    if not isinstance(settings := settings or Settings(), Settings):
        kind = type(settings).__name__
        raise InputError(f"The argument settings is of type {kind}; give a Settings.")
    if isolation_db is not None and avoid is None:
        raise InputError("`isolation_db` has no effect without `avoid`; add that, or leave it out.")
    levels_db = _checked("isolation_db", isolation_db), _checked("edge_db", edge_db)
    settings, remarks = keep_shared(settings)
    area = area if isinstance(area, ServiceArea) else read_area(area, encoding=encoding)
    inputs = ShapingInputs(
        read_inputs(area, settings, sites=sites, encoding=encoding),
        None if avoid is None else read_second_area("avoid", avoid, encoding),
        *levels_db,
    )
    beam = make_contoured_beam(area, settings, inputs, remarks)
    issue_warnings(beam.warnings)
    return replace(beam, draw=_draw)


def write_shaped_beam(
    beam: ContouredBeam,
    folder: str | PathLike[str],
    *,
    formats: str | Sequence[str] | None = None,
    contours: str | Sequence[float] | None = None,
    gxt_adm: str | None = None,
    gxt_sat_name: str | None = None,
    gxt_notice_id: int | str | None = None,
) -> list[Path]:
    """Write what `shape_beam` returned. The arguments and the result are as for `write_plan`.

    >>> beam = shape_beam("Uruguay", Settings(diameter=1))
    >>> [path.name for path in write_shaped_beam(beam, "uruguay", formats="csv")]
    ['shaped.json', 'feeds.csv', 'surface.csv']
    """
    if not isinstance(beam, ContouredBeam):
        kind = type(beam).__name__
        raise InputError(f"The argument beam is of type {kind}; give what shape_beam returned.")
    if not isinstance(folder, str | PathLike):
        raise InputError(f"`folder` is {folder!r}; give a path.")
    outputs = outputs_for("po", formats, contours, gxt_adm, gxt_sat_name, gxt_notice_id)
    remarks = Remarks()
    paths = write_files(beam, output_folder(folder), outputs, remarks)
    issue_warnings(remarks.warnings)
    return paths


def _checked(name: str, value: float | None) -> float:
    option = SHAPED_OPTIONS[name]
    return float(option.default if value is None else option.checked(name, value))


def _draw(beam: ContouredBeam, name: str) -> "Figure":
    from planner.export.shaped.pictures import draw  # matplotlib loads only to draw

    return draw(beam, name)
