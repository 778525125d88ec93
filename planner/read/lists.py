"""The inputs that a plan needs besides its area. Each reader is loaded only if it is needed."""

from dataclasses import replace
from typing import Any

from planner.common.errors import InputError
from planner.common.records import Lists, NarrowArea
from planner.earth.area import ServiceArea
from planner.read.area import read_area
from planner.read.points import without_area_options
from planner.settings import OPTIONS, Settings


def read_lists(
    area: ServiceArea,
    settings: Settings,
    *,
    beams: Any = None,
    sites: Any = None,
    weight: str | None = None,
    demand: Any = None,
    demand_column: str | None = None,
    demand_period: str | int | None = None,
    narrow_area: Any = None,
    allocation: Any = None,
    encoding: str | None = None,
) -> Lists:
    """Read whichever of these are given, and the horns that the settings name."""
    if weight is not None and sites is None:
        raise InputError("`weight` names a column of the sites; give `sites` too.")
    if demand_column is not None and demand is None:
        raise InputError("`demand_column` names a column of the demand; give `demand` too.")
    if demand_period is not None and demand is None:
        raise InputError("`demand_period` chooses rows of the demand; give `demand` too.")
    lists = Lists(feed=read_horn(settings), uplink_feed=_read_uplink_horn(settings))
    if beams is not None:
        from planner.read.beams import read_beams

        beam_list = read_beams(
            beams,
            area=area,
            encoding=encoding,
            needs_polarisations=settings.uses("polarisation"),
            needs_powers=_asks_for_link(settings),
        )
        lists = replace(lists, beams=beam_list)
    if sites is not None:
        from planner.read.sites import read_sites

        lists = replace(lists, sites=read_sites(sites, weight, area=area, encoding=encoding))
    if demand is not None:
        from planner.read.demand import read_demand

        lists = replace(lists, demand=read_demand(demand, area, demand_column, encoding))
    if narrow_area is not None:
        lists = replace(lists, narrow_area=_read_narrow_area(narrow_area, encoding))
    if allocation is not None:
        from planner.read.allocation import read_allocation

        lists = replace(lists, allocation=read_allocation(allocation, encoding))
    return lists


def _asks_for_link(settings: Settings) -> bool:
    of_link = (name for name, option in OPTIONS.items() if option.needed_name == "power_w")
    return settings.power_w is not None or any(map(settings.gives, of_link))


def _read_narrow_area(given: Any, encoding: str | None) -> NarrowArea:
    """An area that a program has cut or grown cannot be read again from its name alone."""
    try:
        area = read_area(given, encoding=encoding)
    except InputError as error:
        way_out = "Give a name, or a file of polygons that is in degrees or declares its CRS."
        message = f"`narrow_area`: {without_area_options(str(error), way_out)}"
        raise InputError(message) from None
    source = dict(area.source) if area.source.keys() <= {"area", "encoding"} else {}
    if "area" in source:
        source["narrow_area"] = source.pop("area")
    remarks = replace(
        area.remarks,
        notes=[without_area_options(text) for text in area.notes],
        warnings=[without_area_options(text) for text in area.warnings],
    )
    return NarrowArea(area.name, area.geometry, source, remarks)


def read_horn(settings: Settings) -> Any:
    """The `FeedPattern` that the settings name, or None."""
    if settings.feed_pattern is None:
        return None
    from planner.read.feed import read_feed

    return read_feed(settings.feed_pattern, settings.feed_set)


def _read_uplink_horn(settings: Settings) -> Any:
    if (path := getattr(settings, "uplink_feed_pattern", None)) is None:
        return None
    from planner.read.feed import read_feed

    horn = read_feed(path)
    return replace(horn, source={"uplink_feed_pattern": horn.source["feed_pattern"]})
