"""The link budget line by line, at the worst place and at each beam's worst place."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from planner.common.wording import east_west, north_south
from planner.export.report.spelling import NOTHING, fixed
from planner.link import Link, ReturnLink

_DECIMALS = {"km": 0, "K": 1, "bit": 3, "bit/s/Hz": 3}


@dataclass(frozen=True)
class ShownLine:
    label: str
    unit: str
    how: str
    text: list[str]
    """An item for each place."""


def show_worst_budget(link: Link | ReturnLink) -> list[ShownLine]:
    return _show(link, [link.worst_place_deg]) if link.worst_place_deg else []


def show_beam_budgets(link: Link | ReturnLink) -> dict[str, Any]:
    """For the beams' cards. A beam that serves no ground has no place."""
    places_deg = link.beam_worst_places_deg
    return {
        "places": [
            None if np.isnan(lon_deg) else f"{north_south(lat_deg)}, {east_west(lon_deg)}"
            for lon_deg, lat_deg in places_deg.tolist()
        ],
        "lines": [asdict(line) for line in _show(link, places_deg)],
    }


def _show(link: Link | ReturnLink, lon_lat_deg: ArrayLike) -> list[ShownLine]:
    return [
        ShownLine(label, unit, how, [_spell(value, unit) for value in values.tolist()])
        for label, values, unit, how in link.budgets(lon_lat_deg)
    ]


def _spell(value: float | str | None, unit: str) -> str:
    if isinstance(value, str):
        return value
    return fixed(value, _DECIMALS.get(unit, 2)) if value is not None else NOTHING
