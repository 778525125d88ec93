"""The library's functions. The command goes through them too."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import replace
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeVar

from planner.common.errors import InputError, issue_warnings
from planner.common.remarks import Remarks
from planner.earth.area import ServiceArea
from planner.export.folder import output_folder
from planner.export.notebook import Notebook
from planner.export.options import outputs_for
from planner.export.write import write_files
from planner.plan.build import make_plan
from planner.plan.result import Plan
from planner.read import area as area_reader
from planner.read.inputs import read_inputs
from planner.settings import Limits, Settings
from planner.sizing import sized_plan

if TYPE_CHECKING:
    from pathlib import Path

_Kind = TypeVar("_Kind")


def read_area(
    area: Any,
    *,
    select: str | Sequence[str] = (),
    layer: str | None = None,
    crs: Any = None,
    include_remote: bool = False,
    buffer_km: float = 0.0,
    encoding: str | None = None,
) -> ServiceArea:
    """Read a service area. Call this to choose part of a file, or to read once for many plans.

    Args:
        area: A built-in name, a path, a shapely geometry in lon/lat, or a GeoDataFrame.
        select: One or more conditions such as "NAME=Brazil". Only features that match are read.
        layer: The layer, folder or sheet to read.
        crs: The coordinate system of a file that names none.
        include_remote: Whether a named area keeps its far-off parts.
        buffer_km: Grows the area by this distance. Lines then become corridors, and points discs.
        encoding: The encoding of a text table. It is guessed if it is not given.

    Returns:
        An area to pass to `plan_area` or `size_antenna`.

    >>> round(read_area("Kenya+Uganda").area_km2, -4)
    830000.0
    """
    found = area_reader.read_area(
        area,
        select=select,
        layer=layer,
        crs=crs,
        include_remote=include_remote,
        buffer_km=buffer_km,
        encoding=encoding,
    )
    issue_warnings(found.warnings)
    return found


def plan_area(
    area: Any,
    settings: Settings | None = None,
    *,
    beams: Any = None,
    sites: Any = None,
    weight: str | None = None,
    demand: Any = None,
    demand_column: str | None = None,
    demand_period: Any = None,
    narrow_area: Any = None,
    allocation: Any = None,
    encoding: str | None = None,
) -> Plan:
    """Lay out beams over an area, and work out what they give.

    Args:
        area: Anything that `read_area` takes or returns.
        settings: The slot, the beam size, the antenna and the rest.
        beams: A layout to evaluate in place of a new one: a path, a DataFrame or a GeoDataFrame.
        sites: Places to serve: a path, a DataFrame or a GeoDataFrame.
        weight: The column of the sites to add up for each beam.
        demand: Where service is wanted: a path, a DataFrame, a GeoDataFrame or "population".
        demand_column: The column, or the raster band, that holds the demand.
        demand_period: The year, date or hour to take, if the demand has several.
        narrow_area: What the narrow beams must cover: anything that `read_area` takes.
        allocation: An allocation to evaluate in place of a search: a path or a DataFrame.
        encoding: The encoding of text tables. It is guessed if it is not given.

    Returns:
        The plan. Each of its warnings is also issued as a `PlanWarning`.

    >>> plan = plan_area("Brazil", Settings(sat_lon_deg=-60))
    >>> plan
    <Plan: 45 beams over Brazil>

    To edit a plan and keep its antenna, give its `held_settings`:

    >>> edited = plan_area("Brazil", plan.held_settings, beams=plan.beams.iloc[1:])
    >>> edited.gaps.is_empty
    False
    """
    area, settings = _as_area(area, encoding), _expect("settings", settings or Settings(), Settings)
    plan = make_plan(
        area,
        settings,
        read_inputs(
            area,
            settings,
            beams=beams,
            sites=sites,
            weight=weight,
            demand=demand,
            demand_column=demand_column,
            demand_period=demand_period,
            narrow_area=narrow_area,
            allocation=allocation,
            encoding=encoding,
        ),
    )
    issue_warnings(plan.warnings)
    return replace(plan, display=Notebook())


def size_antenna(
    area: Any,
    settings: Settings,
    limits: Limits | None = None,
    *,
    sites: Any = None,
    weight: str | None = None,
    demand: Any = None,
    demand_column: str | None = None,
    demand_period: Any = None,
    narrow_area: Any = None,
    encoding: str | None = None,
    executor: Executor | None = None,
) -> Plan:
    """Find the design with the fewest beams that meets the targets.

    Args:
        area: Anything that `read_area` takes or returns.
        settings: They must give `min_eoc_dbi`, `min_gt_db` or `min_served_gbps`, and may give
            `min_ci_db`. The beam size, the diameter, F/D and the number of apertures are searched,
            unless the settings give them.
        limits: Where the search may look.
        sites, weight, demand, demand_column, demand_period, narrow_area, encoding: As for
            `plan_area`.
        executor: Makes several layouts at once. It does not change the result.

    Returns:
        The plan of the chosen design. If no design will do, it is the plan of the nearest one,
        and its `meets_targets` is false.

    >>> targets = Settings(sat_lon_deg=38, min_eoc_dbi=43, min_ci_db=14)
    >>> size_antenna("Kenya", targets, Limits(max_diameter=2)).meets_targets
    True
    """
    area, settings = _as_area(area, encoding), _expect("settings", settings, Settings)
    limits = _expect("limits", limits or Limits(), Limits)
    inputs = read_inputs(
        area,
        settings,
        sites=sites,
        weight=weight,
        demand=demand,
        demand_column=demand_column,
        demand_period=demand_period,
        narrow_area=narrow_area,
        encoding=encoding,
    )
    plan = sized_plan(area, settings, limits, inputs, executor)
    issue_warnings(plan.warnings)
    return replace(plan, display=Notebook())


def write_plan(
    plan: Plan,
    folder: str | PathLike[str],
    *,
    formats: str | Sequence[str] | None = None,
    contours: str | Sequence[float] | None = None,
    gxt_adm: str | None = None,
    gxt_sat_name: str | None = None,
    gxt_notice_id: int | str | None = None,
) -> "list[Path]":
    """Write a plan's files.

    Args:
        plan: What `plan_area` or `size_antenna` returned.
        folder: Where to write. It is made if need be, and `~` is your home folder.
        formats: The formats, as a list or as text with commas. The default is the command's.
        contours: Levels of gain contours, in dB from each beam's peak.
        gxt_adm: The notifying administration, for the header of GXT files.
        gxt_sat_name: The satellite's name, for the same.
        gxt_notice_id: The notice id, for the same.

    Returns:
        The paths of the files.

    >>> [path.name for path in write_plan(plan_area("Uruguay"), "uruguay", formats="csv")]
    ['plan.json', 'beams.csv']
    """
    _expect("plan", plan, Plan)
    if not isinstance(folder, str | PathLike):
        raise InputError(f"`folder` is {folder!r}; give a path.")
    outputs = outputs_for(
        plan.settings.pattern, formats, contours, gxt_adm, gxt_sat_name, gxt_notice_id
    )
    remarks = Remarks()
    paths = write_files(plan, output_folder(folder), outputs, remarks)
    issue_warnings(remarks.warnings)
    return paths


def _as_area(area: Any, encoding: str | None) -> ServiceArea:
    return area if isinstance(area, ServiceArea) else area_reader.read_area(area, encoding=encoding)


def _expect(name: str, value: Any, kind: type[_Kind]) -> _Kind:
    if not isinstance(value, kind):
        raise InputError(
            f"The argument {name} is of type {type(value).__name__}; give a {kind.__name__}."
        )
    return value
