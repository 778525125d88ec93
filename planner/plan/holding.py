"""The settings that keep an earlier plan's antennas while its beams are edited."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from planner.common.directions import to_az_el_deg
from planner.earth.satellite import Satellite
from planner.performance.antennas import AimedAntenna

# Each of these changes the room for the feeds, or sizes them in another way.
_RESIZE_FEEDS = {"f_over_d", "clearance", "optics", "apertures", "taper_db", "feed_pattern"}


@dataclass(frozen=True)
class Hardware:
    """What a plan worked out for one set's antenna from its beams."""

    beam_set: str
    beam_deg: float
    diameter_m: float
    feed_diameter_m: float
    boresight_deg: Sequence[float] | None
    """Lon/lat, or None if the boresight misses the Earth."""


def list_hardware(antennas: Sequence[AimedAntenna], satellite: Satellite) -> list[Hardware]:
    found = []
    for aimed in antennas:
        antenna, place_deg = aimed.antenna, satellite.to_ground(to_az_el_deg(aimed.boresight))
        boresight_deg = None if np.isnan(place_deg).any() else tuple(place_deg.round(6).tolist())
        lengths_m = antenna.diameter_m, antenna.feed_diameter_m
        found.append(Hardware(aimed.name, float(antenna.beam_deg), *lengths_m, boresight_deg))
    return found


def read_hardware(section: Mapping[str, Any], beam_set: str = "wide") -> Hardware:
    """From plan.json, or from its section `narrow`."""
    lengths_m = section["antenna"]["diameter_m"], section["antenna"]["feed_diameter_m"]
    place_deg = section["boresight_lon_deg"], section["boresight_lat_deg"]
    boresight_deg = None if None in place_deg else place_deg
    return Hardware(beam_set, section["beam_deg"], *lengths_m, boresight_deg)


def hold_antennas(
    hardware: Sequence[Hardware], scenario: Collection[str], changed: Collection[str] = ()
) -> dict[str, Any]:
    """Keywords that fix what the earlier plan's scenario left to be worked out from its beams.

    `scenario` names the settings that it had, and `changed` those that the user gives anew.
    """
    held: dict[str, Any] = {}
    for each in hardware:
        prefix = "narrow_" if each.beam_set == "narrow" else ""
        held["narrow_beam_deg" if prefix else "design_beam_deg"] = each.beam_deg
        held[f"{prefix}diameter"] = each.diameter_m
        if "taper_db" not in scenario and not {*_RESIZE_FEEDS, f"{prefix}diameter"} & set(changed):
            held[f"{prefix}feed_diameter"] = each.feed_diameter_m
        if each.boresight_deg is not None:
            held[f"{prefix}boresight"] = tuple(each.boresight_deg)
    return {name: value for name, value in held.items() if name not in (*scenario, *changed)}
