"""The inputs that a plan needs besides its area. Each reader is loaded only if it is needed."""

from dataclasses import replace
from typing import Any

from planner.common.errors import InputError
from planner.common.records import Inputs, NarrowArea
from planner.common.remarks import Remarks
from planner.earth.area import ServiceArea
from planner.read.area import read_area
from planner.read.points import without_area_options
from planner.settings import OPTIONS, Settings


def read_inputs(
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
) -> Inputs:
    """Read whichever of these are given, and the horns that the settings name."""
    if weight is not None and sites is None:
        raise InputError("`weight` names a column of the sites; give `sites` too.")
    if demand_column is not None and demand is None:
        raise InputError("`demand_column` names a column of the demand; give `demand` too.")
    if demand_period is not None and demand is None:
        raise InputError("`demand_period` chooses rows of the demand; give `demand` too.")
    inputs = Inputs(feed=read_horn(settings), uplink_feed=_read_uplink_horn(settings))
    if beams is not None:
        from planner.read.beams import read_beams

        beam_list = read_beams(
            beams,
            area=area,
            encoding=encoding,
            needs_polarisations=settings.uses("polarisation"),
            needs_powers=_asks_for_link(settings),
        )
        inputs = replace(inputs, beams=beam_list)
    if sites is not None:
        from planner.read.sites import read_sites

        inputs = replace(inputs, sites=read_sites(sites, weight, area=area, encoding=encoding))
    if demand is not None:
        from planner.read.demand import read_demand

        inputs = replace(
            inputs, demand=read_demand(demand, area, demand_column, encoding, demand_period)
        )
    if narrow_area is not None:
        found = read_second_area("narrow_area", narrow_area, encoding)
        narrow = NarrowArea(found.name, found.geometry, found.source, found.remarks)
        inputs = replace(inputs, narrow_area=narrow)
    if allocation is not None:
        from planner.read.allocation import read_allocation

        inputs = replace(inputs, allocation=read_allocation(allocation, encoding))
    return inputs


def _asks_for_link(settings: Settings) -> bool:
    of_link = (name for name, option in OPTIONS.items() if option.needed_name == "power_w")
    return settings.has_link or any(map(settings.gives, of_link))


def read_second_area(key: str, given: Any, encoding: str | None = None) -> ServiceArea:
    """The area that the setting `key` names. The options of the service area do not apply to it.

    An area that a program has cut or grown has no source, since its name would not give it back.
    """
    try:
        area = read_area(given, encoding=encoding)
    except InputError as error:
        way_out = "Give a name, or a file of polygons that is in degrees or declares its CRS."
        raise InputError(f"`{key}`: {without_area_options(str(error), way_out)}") from None
    source = dict(area.source) if area.source.keys() <= {"area", "encoding"} else {}
    if "area" in source:
        source[key] = source.pop("area")
    said = (list(map(without_area_options, each)) for each in (area.notes, area.warnings))
    return replace(area, source=source, remarks=Remarks(*said))


def read_horn(settings: Settings) -> Any:
    """The `FeedPattern` that the settings name, or None."""
    if settings.feed_pattern is None:
        return None
    from planner.read.feed import read_feed

    return read_feed(settings.feed_pattern, settings.feed_set, settings.freq_ghz)


def _read_uplink_horn(settings: Settings) -> Any:
    if settings.uplink_feed_pattern is None:
        return None
    from planner.read.feed import read_feed

    return read_feed(settings.uplink_feed_pattern, None, settings.uplink_ghz, "uplink_feed_pattern")
