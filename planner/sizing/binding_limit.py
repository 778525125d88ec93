"""Saying which limit keeps the nearest design from the targets."""

import numpy as np

from planner.antenna import equations as eq
from planner.antenna.settings import F_OVER_D_RANGE
from planner.antenna.validity import MAX_TRUSTED_CROSSOVER_DB, MAX_TRUSTED_TAPER_DB
from planner.common.wording import counted
from planner.sizing.designs import AntennaTargets, Design
from planner.sizing.space import Space, range_used

AT_LIMIT = 0.97
_LEAKAGE_MARGIN_DB = 4.0  # about what the neighbours' leakage takes off the XPD on a rim
_RANGES = {
    "scan": f"the model's range of {eq.MAX_SCAN_BEAMWIDTHS:g} beamwidths of scan "
    "(split the area between antennas)",
    "taper": f"the model's range of {MAX_TRUSTED_TAPER_DB:g} dB of taper",
    "crossover": f"the model's range of {MAX_TRUSTED_CROSSOVER_DB:g} dB of crossover",
    "feeds": "the room for the given feeds (leave out `feed_diameter` and `taper_db`)",
    "horn": "the room that the horn of `feed_pattern` needs (use a smaller horn)",
    "reach": "the last angle in `feed_pattern` (give the pattern out to 90° or more)",
    "flat": "the width of the horn's pattern (use a `feed_pattern` that is narrower)",
}


def verdict(nearest: Design, needed: Design | None, space: Space, targets: AntennaTargets) -> str:
    """`needed` is the design that would do but for `max_beams`, if there is one."""
    if needed:
        cause = f"`max_beams={space.limits.max_beams}`; the targets need {needed.n_beams}"
    else:
        cause = ", and ".join(name_limits(nearest, space, targets))
    return explain_failure(cause, nearest, space, targets)


def explain_failure(cause: str, nearest: Design, space: Space, targets: AntennaTargets) -> str:
    figures = [f"{nearest.eoc_dbi:.2f} dBi"]
    figures += [f"a C/I of {nearest.ci_db:.2f} dB"] if np.isfinite(nearest.ci_db) else []
    figures += [f"a G/T of {nearest.eoc_gt_db:.2f} dB/K"] if targets.has_uplink else []
    if nearest.served_gbps is not None:
        figures.append(f"{nearest.served_gbps:,.2f} Gbit/s")
    gives = " and ".join(filter(None, [", ".join(figures[:-1]), figures[-1]]))
    narrow = f", with {counted(nearest.n_narrow, 'narrow beam')}" if nearest.n_narrow else ""
    is_up = targets.has_uplink and nearest.binding(targets) == "uplink"
    return (
        f"No design meets the targets. The limit that binds: {cause}. The nearest design has "
        f"{counted(nearest.n_beams - nearest.n_narrow, 'beam')} of {nearest.beam_deg:g}° from "
        f"{nearest.diameter_wl * space.settings.wavelength_m:.3f} m{narrow}, and gives {gives}"
        f"{' by physical optics' if nearest.pattern == 'po' else ''}."
        f"{' The uplink falls short most.' * (is_up and nearest.eoc_gt_db < targets.gt_db)}"
    )


def name_limits(design: Design, space: Space, targets: AntennaTargets) -> list[str]:
    """The limits that this design stands at, or else the targets that oppose each other."""
    found = _reached_limits(design, space, targets)
    if not found and design.eoc_gt_db < targets.gt_db:
        return [
            "`min_gt_db` with the other targets, since the uplink's beams are of another width "
            "than the downlink's; lower one of them, or `sat_noise_k`"
        ]
    if space.settings.polarisation != "single":
        return _blame_leakage(design, space, targets) or found or ["the two targets; lower one"]
    if design.pattern == "po" and design.ci_db < targets.ci_db and not found:
        found.append("`min_ci_db`, since sidelobes limit the C/I; lower it, or try `reuse=7`")
    return found or ["the two targets together; lower one, or try `reuse=7`"]


def _reached_limits(design: Design, space: Space, targets: AntennaTargets) -> list[str]:
    settings, limits = space.settings, space.limits
    found = []
    if settings.diameter is not None:
        found.append(f"`diameter='{settings.diameter}'`")
    elif limits.max_diameter is not None:
        ceiling_dbi = eq.peak_dbi(space.max_diameter_wl, 1.0, 0.0)
        if ceiling_dbi < targets.eoc_dbi:
            why = f"a perfect aperture of that size peaks at {ceiling_dbi:.1f} dBi"
            found.append(f"`max_diameter='{limits.max_diameter}'` ({why})")
        elif design.diameter_wl >= AT_LIMIT * space.max_diameter_wl:
            found.append(f"`max_diameter='{limits.max_diameter}'`")
    if limits.max_beams and design.n_beams >= np.floor(AT_LIMIT * limits.max_beams):
        found.append(f"`max_beams={limits.max_beams}`")

    antenna = space.family(design.apertures, design.beam_deg, design.diameter_wl, design.f_over_d)
    inner = antenna.beams()
    outer = antenna.beams(design.scan_beamwidths * inner.unscanned_beamwidth_deg)
    used = range_used(antenna, inner, outer)
    if settings.feed_diameter is None and settings.taper_db is None:
        del used["feeds"]  # they touch by design
    found += [_RANGES[name] for name, fraction in used.items() if fraction >= AT_LIMIT]
    if design.f_over_d < F_OVER_D_RANGE[1] and outer.scan_loss_db > 1:
        name = "f_over_d" if limits.f_over_d else "max_f_over_d"
        found.append(f"`{name}={design.f_over_d:g}` ({outer.scan_loss_db:.1f} dB of scan loss)")
    return found


def _blame_leakage(design: Design, space: Space, targets: AntennaTargets) -> list[str]:
    """Where beams meet, a neighbour in the other polarisation is as strong as the beam itself."""
    xpd_db = space.settings.xpd_db
    if design.ci_db >= targets.ci_db or targets.ci_db < xpd_db - _LEAKAGE_MARGIN_DB:
        return []
    return [
        f"`xpd_db={xpd_db:g}`, since the other polarisation keeps the total C/I some dB below it; "
        "raise it, or lower `min_ci_db`"
    ]
