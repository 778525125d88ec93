"""plan.json, a section at a time. Nothing else in beamplan reads these dictionaries."""

from dataclasses import asdict
from typing import Any

import pandas as pd

from planner.antenna import equations as eq
from planner.antenna.summary import antenna_summary
from planner.common.columns import FORMAT_VERSION
from planner.common.json_values import json_ready
from planner.common.version import VERSION
from planner.earth.area import area_km2
from planner.performance.antennas import AimedAntenna
from planner.plan import findings
from planner.plan.records import PlanRecords
from planner.settings import Settings, reworded

Section = dict[str, Any]

_WORST_STEMS = {
    "eoc_dbi": "eoc",
    "ci_db": "ci",
    "ci_total_db": "ci_total",
    "scan_beamwidths": "scan",
}
_RECEIVE_STEMS = {"rx_eoc_dbi": "rx_eoc", "rx_ci_db": "rx_ci", "eoc_gt_db": "eoc_gt"}
_CHECKED_OF_LINK = (
    *("capacity_gbps", "capacity_faded_gbps", "served_gbps", "pfd_margin_db"),
    *("worst_place", "worst_place_pointing", "worst_place_faded"),
)


def summarise(plan: PlanRecords) -> Section:
    """A section that does not apply to the plan is empty, and adds no key."""
    found: Section = {
        "format_version": FORMAT_VERSION,
        "beamplan_version": VERSION,
        "area_name": plan.area.name,
    }
    for describe in (
        _describe_counts,
        _describe_coverage,
        _describe_settings,
        _describe_antenna,
        _describe_figures,
        _describe_po_check,
        _compare_models,
        _describe_targets,
        _describe_sites,
        _describe_narrow,
        _describe_lattice,
        _describe_link,
        _describe_uplink,
        _describe_demand,
        _describe_sizing,
        _list_remarks,
        _list_from_memory,
    ):
        found |= describe(plan)
    return json_ready(found) | {"scenario": plan.scenario()}


def _describe_counts(plan: PlanRecords) -> Section:
    n_min = findings.minimum_beams(plan)
    return {
        "n_beams": len(plan.beams),
        "n_min": n_min,
        "n_estimate": eq.ESTIMATE_FACTOR * n_min,
        "n_beams_saved": plan.layout.n_given_up,
    }


def _describe_coverage(plan: PlanRecords) -> Section:
    return {
        "area_sq_deg": plan.scene.target.area_sq_deg,
        "area_km2": plan.area.area_km2,
        "visible_km2": plan.view.visible_km2,
        "coverage_fraction": plan.coverage_fraction,
        "gaps_km2": area_km2(plan.gaps),
    }


def _describe_settings(plan: PlanRecords) -> Section:
    settings, layout = plan.settings, plan.antennas[0].layout
    return {
        "sat_lon_deg": plan.satellite.lon_deg,
        "beam_deg": layout.beam_deg.min(),
        "pointing_error_deg": settings.pointing_error_deg,
        "min_elevation_deg": settings.min_elevation_deg,
        "apertures": layout.n_apertures,
        "reuse": layout.n_cells,
        "freq_ghz": settings.freq_ghz,
        "pattern": plan.model.name,
        **_given_features(settings, "polarisation", "xpd_db"),
        "layout": plan.layout.kind,
        **_given_features(settings, "min_spacing", "coverage_of"),
        "lattice_rotation_deg": layout.rotation_deg,
    }


def _given_features(settings: Settings, *names: str) -> Section:
    return {name: getattr(settings, name) for name in names if settings.uses(name)}


def _describe_antenna(plan: PlanRecords, aimed: AimedAntenna | None = None) -> Section:
    aimed = aimed or plan.antennas[0]
    boresight = findings.locate_boresight(plan, aimed.boresight)
    return {
        **{f"boresight_{name}": value for name, value in asdict(boresight).items()},
        "antenna": antenna_summary(aimed.antenna),
    }


def _describe_narrow(plan: PlanRecords) -> Section:
    if (aimed := plan.antennas[-1]).name != "narrow":
        return {}
    found = {
        "n_beams": len(aimed.indices),
        "beam_deg": aimed.layout.beam_deg.min(),
        "share": plan.layout.narrow_share,
        **_describe_antenna(plan, aimed),
        "worst": _worst_figures(plan.beams.iloc[aimed.indices]),
    }
    if plan.po_check:
        checked = findings.rows_of_set(findings.checked_beams(plan), aimed)
        found["po_check"] = _describe_check(checked, plan.po_check.of_set(aimed).why_not)
    return {"narrow": found}


def _describe_uplink(plan: PlanRecords) -> Section:
    if not (receive := plan.receive):
        return {}
    found: Section = {
        "uplink_ghz": receive.freq_ghz,
        "sat_noise_k": receive.noise_k,
        "antenna": antenna_summary(receive.antennas[0].antenna),
        "worst": _worst_figures(plan.beams, _RECEIVE_STEMS),
        **(plan.return_link.summary() if plan.return_link else {}),
    }
    if (checked := findings.checked_beams(plan)) is not None and "eoc_gt_db" in checked:
        found["po_check"] = _worst_figures(checked, _RECEIVE_STEMS)
        if plan.po_return_link:
            found["po_check"] |= _pick_checked(plan.po_return_link.summary(), "return_")
    return {"uplink": found}


def _describe_figures(plan: PlanRecords) -> Section:
    levels = {name: level for name, level in asdict(plan.over_area).items() if level is not None}
    return {"worst": _worst_figures(plan.beams), "levels": levels}


def _worst_figures(beams: pd.DataFrame, stems: dict[str, str] = _WORST_STEMS) -> Section:
    """The worst of each figure that the table has, and the beam that has it."""
    found: Section = {}
    for name, stem in stems.items():
        if name in beams:
            worst = findings.find_worst(beams, name)
            found |= {name: worst.value, f"{stem}_beam_id": worst.beam_id}
    names = map(findings.with_pointing, stems)
    return found | {name: beams[name].min() for name in names if name in beams}


def _describe_po_check(plan: PlanRecords) -> Section:
    if not plan.po_check:
        return {}
    found = _describe_check(findings.checked_beams(plan), plan.po_check.why_not)
    found |= _without_empty(n_beams_missing=findings.count_po_misses(plan))
    return {"po_check": found | (_pick_checked(plan.po_link.summary()) if plan.po_link else {})}


def _describe_check(checked: pd.DataFrame | None, why_not: str) -> Section:
    found: Section = {"eoc_dbi": None, "ci_db": None, "n_beams_checked": 0}
    if checked is not None:
        found |= {"n_beams_checked": len(checked), **_worst_figures(checked)}
    return found | _without_empty(not_done_because=reworded(why_not) or None)


def _pick_checked(link: Section, prefix: str = "") -> Section:
    return {key: link[key] for name in _CHECKED_OF_LINK if (key := prefix + name) in link}


def _without_empty(**values: Any) -> Section:
    return {name: value for name, value in values.items() if value is not None}


def _compare_models(plan: PlanRecords) -> Section:
    found = {name: asdict(most) for name, most in findings.compare_models(plan).items()}
    return {"po_against_gaussian": found} if found else {}


def _describe_targets(plan: PlanRecords) -> Section:
    settings = plan.settings
    if not settings.has_targets and settings.min_served_gbps is None:
        return {}
    targets = {
        "min_eoc_dbi": settings.min_eoc_dbi,
        "min_ci_db": settings.min_ci_db,
        **_without_empty(min_gt_db=settings.min_gt_db, min_served_gbps=settings.min_served_gbps),
        **_given_features(settings, "with_pointing"),
        "met": plan.meets_targets,
        "n_beams_missing": findings.count_misses(plan),
    }
    return {"targets": targets}


def _describe_sites(plan: PlanRecords) -> Section:
    if not (served := plan.served_sites):
        return {}
    sites = {
        "n_sites": len(served.served),
        "n_served": served.served.sum(),
        "served_fraction": served.served.mean(),
        "weight": served.sites.weight_column,
        "weight_served_fraction": served.weight_served_fraction,
    }
    return {"sites": sites}


def _describe_lattice(plan: PlanRecords) -> Section:
    """What a free layout or a second size gains and costs. A change is ours less the lattice's."""
    if not (lattice := plan.lattice):
        return {}
    found: Section = {
        "n_beams": len(lattice.beams),
        "n_beams_saved": len(lattice.beams) - len(plan.beams),
        "diameter_m": lattice.antenna.diameter_m,
        **_describe_changes(findings.compare_rims(plan.beams, lattice.beams)),
    }
    if by_po := findings.compare_rims(*map(findings.checked_beams, (plan, lattice))):
        found["po_check"] = _describe_changes(by_po)
    if plan.layout.is_narrow is not None:
        found |= {"beam_deg": lattice.antenna.beam_deg, "apertures": lattice.layout.n_apertures}
        sections = (found, found.get("po_check", {}))
        for section, rate_gbps in zip(sections, findings.served_gbps(lattice), strict=False):
            section["served_gbps"] = rate_gbps
    return {"lattice": found}


def _describe_changes(changes: dict[str, findings.Change]) -> Section:
    found: Section = {}
    for name, change in changes.items():
        found |= {name: change.lattice, f"{_WORST_STEMS[name]}_change_db": change.difference}
    return found


def _describe_link(plan: PlanRecords) -> Section:
    if not plan.link:
        return {}
    return {"link": plan.link.summary() | (plan.payload.summary() if plan.payload else {})}


def _describe_demand(plan: PlanRecords) -> Section:
    """With no demand file, a total demand lies evenly over the ground."""
    return _without_empty(demand_covered_fraction=findings.demand_covered_fraction(plan))


def _describe_sizing(plan: PlanRecords) -> Section:
    if not (trade := plan.trade):
        return {}
    failure = reworded(trade.failure) or None
    found = {"shaped_eoc_dbi": trade.shaped_dbi, "binding_limit": failure}
    return {"sizing": found | _without_empty(binding_direction=trade.binding or None)}


def _list_remarks(plan: PlanRecords) -> Section:
    """Files name settings by their flags, whoever writes them."""
    return {
        "notes": list(map(reworded, plan.notes)),
        "warnings": list(map(reworded, plan.warnings)),
    }


def _list_from_memory(plan: PlanRecords) -> Section:
    return {"from_memory": plan.inputs_from_memory} if plan.inputs_from_memory else {}
