"""The headline figures of the link as records, and as plan.json holds them."""

from dataclasses import asdict, dataclass, fields
from typing import Any

_FADED_FIGURES = ("fade_db", "cni_faded_db", "modcod_faded", "bits_per_hz_faded")


@dataclass(frozen=True, kw_only=True)
class Place:
    """What one place gets. The last four figures are None without an availability."""

    lon_deg: float
    lat_deg: float
    beam_id: int
    eirp_dbw: float
    pfd_dbw_m2_mhz: float
    """At the receiving end."""
    cn_db: float
    cni_db: float
    modcod: str | None
    bits_per_hz: float
    fade_db: float | None = None
    cni_faded_db: float | None = None
    modcod_faded: str | None = None
    bits_per_hz_faded: float | None = None


@dataclass(frozen=True, kw_only=True)
class BeamLoad:
    beam_id: int
    name: str | None = None
    demand_mbps: float
    capacity_mbps: float


@dataclass(frozen=True, kw_only=True)
class RainSummary:
    availability_pct: float
    capacity_faded_gbps: float
    no_modcod_faded_fraction: float
    system_temperature_k: float
    recommendations: tuple[str, ...]
    worst_place_faded: Place | None
    """Where `cni_faded_db` is lowest, which is seldom the worst place under a clear sky."""


@dataclass(frozen=True, kw_only=True)
class DemandSummary:
    demand_gbps: float
    served_gbps: float
    unserved_gbps: float
    outside_gbps: float
    n_beams_overloaded: int
    most_overloaded: tuple[BeamLoad, ...]
    most_idle: tuple[BeamLoad, ...]


@dataclass(frozen=True, kw_only=True)
class FluxSummary:
    pfd_limit: str
    """Whose limit it is, in words."""
    pfd_margin_db: float
    """The least of any beam. It is negative above the limit."""
    pfd_beam_id: int
    n_beams_over_pfd: int


@dataclass(frozen=True, kw_only=True)
class LinkSummary:
    """The forward link. A worst place is None if none of the area is served."""

    capacity_gbps: float
    power_w: float
    total_power_w: float
    """With hopping, the mean over time."""
    bandwidth_mhz: float
    loss_db: float
    terminal_gt_db: float
    terminal_m: float
    clear_sky_db: float
    roll_off: float
    margin_db: float
    beam_bandwidth_mhz: float
    """The mean over the beams."""
    mean_bits_per_hz: float
    no_modcod_fraction: float
    worst_place: Place | None
    worst_place_pointing: Place | None = None
    """With the satellite's pointing error, if there is one, in the direction that costs most."""
    rain: RainSummary | None = None
    flux: FluxSummary | None = None
    demand_name: str | None = None
    demand_caveat: str | None = None
    demand: DemandSummary | None = None


@dataclass(frozen=True, kw_only=True)
class ReturnSummary:
    """The return link. The figures in rain are None without an availability."""

    return_capacity_gbps: float
    terminal_eirp_dbw: float
    return_carrier_mhz: float
    return_bandwidth_mhz: float
    return_clear_sky_db: float
    return_mean_bits_per_hz: float
    return_no_modcod_fraction: float
    return_worst_place: Place | None
    return_worst_place_pointing: Place | None = None
    return_capacity_faded_gbps: float | None = None
    return_no_modcod_faded_fraction: float | None = None
    return_worst_place_faded: Place | None = None


def to_json(record: Any) -> dict[str, Any]:
    """A summary's keys, with those of its parts among them. What does not apply is left out."""
    found: dict[str, Any] = {}
    for field in fields(record):
        value = getattr(record, field.name)
        if isinstance(value, RainSummary | FluxSummary | DemandSummary):
            found |= to_json(value)
        elif isinstance(value, Place):
            absent = _FADED_FIGURES if value.fade_db is None else ()
            found[field.name] = {key: it for key, it in asdict(value).items() if key not in absent}
        elif isinstance(value, tuple):
            found[field.name] = [to_json(it) if isinstance(it, BeamLoad) else it for it in value]
        elif value is not None or field.default is not None:
            found[field.name] = value
    return found
