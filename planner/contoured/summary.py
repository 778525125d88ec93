"""The shaped beam as shaped.json describes it, and as the command and the report head it."""

from dataclasses import asdict, dataclass
from typing import Any

from planner.antenna import equations as eq
from planner.antenna.shaping.pattern import POLARISATION
from planner.antenna.summary import antenna_summary
from planner.common.columns import FORMAT_VERSION
from planner.common.directions import Floats, to_az_el_deg
from planner.common.json_values import json_ready
from planner.common.wording import counted
from planner.contoured.records import ShapedRecords
from planner.settings import reworded


@dataclass(frozen=True)
class Headline:
    label: str
    value: str
    unit: str
    detail: str


def summarise(beam: ShapedRecords) -> dict[str, Any]:
    """The keys of the estimate alone, with physical optics in the place of two of them."""
    settings, estimate = beam.settings, beam.estimate
    return json_ready(
        {
            "format_version": FORMAT_VERSION,
            "area_name": beam.area.name,
            "sat_lon_deg": beam.satellite.lon_deg,
            "pointing_error_deg": settings.pointing_error_deg,
            "min_elevation_deg": settings.min_elevation_deg,
            "freq_ghz": settings.freq_ghz,
            "wavelength_m": beam.antenna.wavelength_m,
            "pattern": "po",
            **antenna_summary(beam.antenna),
            "scan_deg": beam.scene.target.radius_deg,
            **asdict(estimate),
            "eoc_dbi": beam.eoc_dbi,
            "peak_dbi": beam.peak_dbi,
            "eoc_gaussian_dbi": estimate.eoc_dbi,
            "peak_gaussian_dbi": estimate.peak_dbi,
            "gain_area_product": _gain_area_product(beam),
            "cross_polar_db": beam.cross_peak.level_dbi - beam.peak_dbi,
            "least_xpd_db": beam.least_xpd_db,
            **_place(beam, "boresight", to_az_el_deg(beam.frame.centre)),
            **_place(beam, "eoc", beam.az_el_deg(beam.least)),
            **_place(beam, "peak", beam.az_el_deg(beam.peak)),
            "isolation_db": beam.isolation_db,
            "meets_targets": beam.meets_targets,
            "feed": _describe_feed(beam),
            "surface": _describe_surface(beam),
            **_describe_extras(beam),
            "notes": list(map(reworded, beam.notes)),
            "warnings": list(map(reworded, beam.warnings)),
        }
    )


def list_headlines(beam: ShapedRecords) -> list[Headline]:
    """The figures of the beam first, and then those of the reflector."""
    estimate, reflector = beam.estimate, beam.pattern.reflector
    wavelength_mm, aperture = 1000 * beam.antenna.wavelength_m, beam.antenna.aperture
    low_wl, high_wl = reflector.departure_range_wl
    usual = " to ".join(f"{each:,.0f}" for each in eq.GAIN_AREA_PRODUCTS)
    # fmt: off
    return [
        Headline("Least directivity", f"{beam.eoc_dbi:.2f}", "dBi",
            f"Eq. 28 estimates {estimate.eoc_dbi:.2f} dBi; the peak is {beam.peak_dbi:.2f} dBi"),
        Headline("Gain-area product", f"{_gain_area_product(beam):,.0f}", "",
            f"Over {estimate.area_sq_deg:.3g} square degrees; {usual} is usual"),
        Headline("Cross-polar level", f"{beam.cross_peak.level_dbi - beam.peak_dbi:.1f}", "dB",
            f"From the peak; the least XPD in the area is {beam.least_xpd_db:.1f} dB"),
        *_extra_headlines(beam),
        Headline("Reflector", f"{aperture.diameter_wl * wavelength_mm / 1000:.3g}", "m",
            f"{aperture.diameter_wl:.1f} λ, F/D {beam.antenna.f_over_d:.3g}, with a taper of "
            f"{float(beam.antenna.beams().taper_db):.1f} dB"),
        Headline("Depth of the shaping", f"{max(-low_wl, high_wl) * wavelength_mm:.1f}", "mm",
            f"From {low_wl:+z.2f} to {high_wl:+z.2f} λ off the paraboloid"),
        Headline("Least radius of curvature", f"{reflector.least_radius_wl * wavelength_mm:,.0f}",
            "mm", f"{reflector.least_radius_wl:.1f} λ"),
    ]
    # fmt: on


def _extra_headlines(beam: ShapedRecords) -> list[Headline]:
    found, settings = [], beam.settings
    if avoid := beam.inputs.avoid:
        verdict = "met" if beam.meets_targets else "not met"
        detail = f"From {avoid.name}; the target of {beam.inputs.isolation_db:g} dB is {verdict}"
        found.append(Headline("Isolation", f"{beam.isolation_db:z.2f}", "dB", detail))
    if (radiated_dbw := beam.radiated_dbw) is not None:
        detail = (
            f"The peak is {beam.peak_dbi + radiated_dbw:.2f} dBW, from {settings.power_w:g} W less "
            f"{settings.loss_db:g} dB of loss"
        )
        found.append(Headline("Least EIRP", f"{beam.eoc_dbi + radiated_dbw:.2f}", "dBW", detail))
    if sites := beam.served_sites:
        detail = (
            f"Of {counted(len(sites.served), 'site')}, these have the least directivity or more"
        )
        found.append(Headline("Sites served", f"{sites.served.sum():,}", "", detail))
    return found


def _gain_area_product(beam: ShapedRecords) -> float:
    return 10 ** (beam.eoc_dbi / 10) * beam.estimate.area_sq_deg


def _place(beam: ShapedRecords, stem: str, az_el_deg: Floats) -> dict[str, float]:
    values = [*az_el_deg, *beam.satellite.to_ground(az_el_deg)]
    names = (f"{stem}_{angle}_deg" for angle in ("az", "el", "lon", "lat"))
    return {name: round(value, 6) for name, value in zip(names, values, strict=True)}


def _describe_feed(beam: ShapedRecords) -> dict[str, Any]:
    feed = beam.pattern.feed
    return {
        "position_wl": feed.position_wl[0].round(9),
        "axis": feed.axis[0],
        "polarisation": POLARISATION,
        **({} if beam.antenna.feed else {"half_power_deg": feed.half_power_deg[0]}),
    }


def _describe_surface(beam: ShapedRecords) -> dict[str, Any]:
    reflector = beam.pattern.reflector
    low_wl, high_wl = reflector.departure_range_wl
    lengths_wl = {
        "centre_x": reflector.centre_x_wl,
        "depth": max(-low_wl, high_wl),
        "lowest": low_wl,
        "highest": high_wl,
        "least_radius": reflector.least_radius_wl,
    }
    return {
        "offset_side": "east",
        "n_nodes": list(reflector.z_wl.shape),
        **{f"{name}_wl": length for name, length in lengths_wl.items()},
        **{f"{name}_m": length * beam.antenna.wavelength_m for name, length in lengths_wl.items()},
    }


def _describe_extras(beam: ShapedRecords) -> dict[str, Any]:
    found: dict[str, Any] = {}
    if beam.avoided and beam.inputs.avoid:
        found["avoid"] = {
            "area_name": beam.inputs.avoid.name,
            "min_isolation_db": beam.inputs.isolation_db,
            "greatest_dbi": beam.avoided.greatest.level_dbi,
            **_place(beam, "greatest", beam.az_el_deg(beam.avoided.greatest)),
            "eoc_without_dbi": beam.avoided.free_dbi,
        }
    if (radiated_dbw := beam.radiated_dbw) is not None:
        found |= {
            "power_w": beam.settings.power_w,
            "loss_db": beam.settings.loss_db,
            "peak_eirp_dbw": beam.peak_dbi + radiated_dbw,
            "eoc_eirp_dbw": beam.eoc_dbi + radiated_dbw,
        }
    if sites := beam.served_sites:
        found["sites"] = {"n_sites": len(sites.served), "n_served": sites.served.sum()}
    return found | ({"from_memory": beam.from_memory} if beam.from_memory else {})
