"""The figures that vary from place to place, for the maps and the browser. Loads no matplotlib."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from planner.common.directions import Floats, from_az_el
from planner.performance.serving import NO_BEAM
from planner.plan.result import Plan


@dataclass(frozen=True)
class Quantity:
    name: str
    label: str
    unit: str


_CO_POLAR = Quantity("ci_db", "C/I", "dB")
_TOTAL = Quantity("ci_total_db", "Total C/I", "dB")
_DIRECTIVITY = Quantity("directivity_dbi", "Directivity", "dBi")
_CLEAR_SKY = (
    Quantity("eirp_dbw", "EIRP", "dBW"),
    Quantity("cn_db", "C/N", "dB"),
    Quantity("cni_db", "C/(N+I)", "dB"),
    Quantity("bits_per_hz", "Efficiency", "bit/s/Hz"),
)
_FADED = (
    Quantity("fade_db", "Fade", "dB"),
    Quantity("cni_faded_db", "Faded C/(N+I)", "dB"),
    Quantity("bits_per_hz_faded", "Faded efficiency", "bit/s/Hz"),
)
_GT = Quantity("gt_db", "G/T", "dB/K")
_RETURN = Quantity("return_cni_db", "Return C/(N+I)", "dB")


def list_quantities(plan: Plan) -> dict[str, Quantity]:
    """What this plan can be sampled for, by name. A total C/I comes before the co-polar one."""
    total = [_TOTAL] if plan.best_server.channels.has_total_ci else []
    found = [_DIRECTIVITY, *total, _CO_POLAR]
    if plan.link:
        found += _CLEAR_SKY + (_FADED if plan.link.downlink.rain else ())
    found += [_GT] * bool(plan.receive) + [_RETURN] * bool(plan.return_link)
    return {quantity.name: quantity for quantity in found}


def sample_places(plan: Plan, names: Sequence[str], lon_lat_deg: Floats) -> dict[str, Any]:
    """The named quantities at (n, 2) places, with `beam`, the index of the serving beam.

    A place that is hidden, or given as NaN, has the beam -1 and NaN figures. A place outside every
    rim has the levels of the strongest beam nearby, and an efficiency of 0. The C/I is NaN where
    there is no interferer. Rain is slow, so it is worked out only if a name needs it.
    """
    of_antenna = [it.name for it in (_DIRECTIVITY, _CO_POLAR, _TOTAL, _GT) if it.name in names]
    of_link = [name for name in names if name not in (*of_antenna, _RETURN.name)]
    found = _sample_antenna(plan, of_antenna, lon_lat_deg) if of_antenna else {}
    if _RETURN.name in names and plan.return_link:
        places = plan.return_link.direction.clear_sky(lon_lat_deg)
        found |= {_RETURN.name: places["cni_db"].to_numpy(), "beam": places["beam"].to_numpy()}
    return found | (_sample_link(plan, of_link, lon_lat_deg) if of_link else {})


def _sample_antenna(plan: Plan, names: Sequence[str], lon_lat_deg: Floats) -> dict[str, Any]:
    directions = from_az_el(plan.satellite.to_view(lon_lat_deg))
    seen = np.isfinite(directions[:, 0])
    served = plan.best_server.toward(directions[seen])
    found: dict[str, Any] = {name: np.full(len(seen), np.nan) for name in names}
    found["beam"] = np.full(len(seen), NO_BEAM)
    for name, values in found.items():
        if name == _GT.name and plan.receive:
            values[seen] = plan.receive.gt_db(served.beam, directions[seen])
        else:
            values[seen] = getattr(served, name)
    return found


def _sample_link(plan: Plan, names: Sequence[str], lon_lat_deg: Floats) -> dict[str, Any]:
    assert plan.link
    downlink = plan.link.downlink
    needs_rain = any(quantity.name in names for quantity in _FADED)
    places = (downlink.work_out if needs_rain else downlink.clear_sky)(lon_lat_deg)
    return {name: places[name].to_numpy() for name in ("beam", *names)}
