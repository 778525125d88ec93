"""The headlines of the layout, the antennas and the beams' patterns."""

from collections.abc import Iterator
from dataclasses import replace

from planner.antenna import equations as eq
from planner.common.columns import BEAM_COLUMNS
from planner.common.directions import Ints
from planner.common.wording import counted, east_west, percent
from planner.earth.area import area_km2
from planner.layout.beams import Layout
from planner.plan import findings
from planner.plan.figure import Figure, Group, Headline, count, decimals_by_target, decimals_for
from planner.plan.findings import find_worst
from planner.plan.records import PlanRecords


def count_beams(plan: PlanRecords) -> Iterator[Headline]:
    slot = f"from {east_west(plan.satellite.lon_deg)}"
    parts = [Figure("beam_deg", "Beam size", plan.antennas[0].layout.beam_deg.min(), "°", 3, None)]
    if plan.layout.is_narrow is None:
        n_min, detail = findings.minimum_beams(plan), _describe_sizes(plan.layout)
        smallest_deg = plan.layout.beam_deg.min()
        basis = f" of {smallest_deg:g}°" if plan.layout.beam_deg.max() > smallest_deg else ""
        words = (
            f"{detail} {slot} (Eq. 2 minimum {n_min:,.1f}{basis}; "
            f"{eq.ESTIMATE_FACTOR:g} × estimate {eq.ESTIMATE_FACTOR * n_min:,.1f})"
        )
        detail += f"; lattice {len(plan.lattice.beams):,}" if plan.lattice else ""
    else:
        sets = {f"{len(each.indices):,} {each.name}": each.layout for each in plan.antennas}
        detail = ", ".join(sets)
        words = f"{slot}: " + " and ".join(f"{n} {_describe_sizes(it)}" for n, it in sets.items())
        share = Figure("narrow_share", "Narrow beams' band", plan.layout.narrow_share, "%", 1, None)
        if share.value is not None and not plan.payload:
            words += f", which have {share} of the band"
        parts += [count("n_narrow", "Narrow beams", plan.layout.is_narrow.sum(), None), share]
    yield Headline(
        **vars(count("n_beams", "Beams", len(plan.beams))),
        group="design",
        rank=2,
        detail=detail,
        words=words,
        parts=tuple(parts),
    )


def _describe_sizes(layout: Layout) -> str:
    sizes_deg = sorted({layout.beam_deg.min(), layout.beam_deg.max()})
    return "of " + " to ".join(f"{size_deg:g}°" for size_deg in sizes_deg)


def describe_coverage(plan: PlanRecords) -> Iterator[Headline]:
    share, settings = plan.coverage_fraction, plan.settings
    gaps_km2 = float(area_km2(plan.gaps))
    gaps = Figure("gaps_km2", "Gaps", gaps_km2, "km²", decimals_for(gaps_km2), False)
    remarks = [f"{gaps} unserved"] if share < 1 else []
    if settings.coverage < 1 or settings.coverage_of == "demand":
        remarks.append(f"{counted(plan.layout.n_given_up, 'beam')} saved")
    seen = plan.view.visible_km2 / plan.area.area_km2
    yield Headline(
        *("coverage_fraction", "Coverage", share, "%"),
        group="design",
        rank=4,
        detail="no gap" if share == 1 else f"{gaps} of gaps",
        words=f"of {plan.scene.target.area_sq_deg:.4g} sq deg" + (", proved" if share == 1 else ""),
        remarks=tuple(remarks),
        caveat=f"only {percent(seen)} in view" if seen < 1 else "",
        parts=(gaps,),
        is_bad=share < settings.coverage and settings.coverage_of == "area",
    )


def describe_antennas(plan: PlanRecords) -> Iterator[Headline]:
    for aimed in plan.antennas:
        antenna, layout = aimed.antenna, aimed.layout
        key, whose = ("narrow_", ", narrow") if aimed.name == "narrow" else ("", "")
        yield Headline(
            *(f"{key}diameter_m", f"Antenna{whose}", antenna.diameter_m, "m", 3),
            more_is_better=False,
            text=f"{layout.n_apertures} × {antenna.diameter_m:.3f}",
            group="design",
            rank=8,
            detail=f"F/D {antenna.f_over_d:.3g}",
            words=f"{antenna.aperture.optics}{_in_use(layout.aperture, layout.n_apertures)} "
            f"({antenna.aperture.diameter_wl:.1f} λ at {plan.settings.freq_ghz:g} GHz), "
            f"F/D {antenna.f_over_d:.3g}, "
            f"{layout.n_cells} frequency cells{_in_use(layout.frequency_cell, layout.n_cells)}",
            parts=(
                count(f"{key}apertures", f"Apertures{whose}", layout.n_apertures),
                Figure(f"{key}f_over_d", f"F/D{whose}", antenna.f_over_d, more_is_better=None),
            ),
        )


def _in_use(numbers: Ints, available: int) -> str:
    used = len(set(numbers.tolist()))
    return f", {used} in use" if used < available else ""


def find_worst_rims(plan: PlanRecords) -> Iterator[Headline]:
    has_total = "ci_total_db" in plan.beams
    yield _worst_rim(plan, "eoc_dbi", "Worst edge", "rims", 6)
    yield _worst_rim(plan, "ci_db", "Worst C/I", "rims", 20 if has_total else 7)
    if has_total:
        is_dual = plan.settings.uses("polarisation")
        reason = plan.settings.polarisation if is_dual else "unequal powers"
        yield _worst_rim(plan, "ci_total_db", "Worst total C/I", "rims", 7, reason)


def describe_receive(plan: PlanRecords) -> Iterator[Headline]:
    if receive := plan.receive:
        edge = _worst_figure(plan, "rx_eoc_dbi", "Worst receive edge")
        source = f"from {edge.amount} at {receive.freq_ghz:g} GHz and {receive.noise_k:g} K"
        headline = _worst_rim(plan, "eoc_gt_db", "Worst edge G/T", "uplink", 6, source)
        yield replace(headline, parts=(*headline.parts, edge))
        yield _worst_rim(plan, "rx_ci_db", "Worst receive C/I", "uplink", 16)


def _worst_rim(
    plan: PlanRecords, name: str, label: str, group: Group, rank: int, *remarks: str
) -> Headline:
    """The least of one of the beams' columns, and of its column with the pointing error."""
    figure, parts = _worst_figure(plan, name, label), []
    if figure.value is None:
        words = "(no frequency is used twice)"
        return Headline(
            name,
            label,
            None,
            text="none",
            group=group,
            rank=rank,
            detail="no interferer",
            words=words,
        )
    if (mispointed := findings.with_pointing(name)) in plan.beams:
        parts.append(_worst_figure(plan, mispointed, f"{label} with pointing error"))
    return Headline(
        **vars(figure),
        group=group,
        rank=rank,
        beam_id=find_worst(plan.beams, name).beam_id,
        remarks=(*(f"{it.text} at worst with pointing error" for it in parts), *remarks),
        parts=tuple(parts),
    )


def _worst_figure(plan: PlanRecords, name: str, label: str) -> Figure:
    target = findings.list_targets(plan).get(name)
    return Figure(
        *(name, label, find_worst(plan.beams, name).value, BEAM_COLUMNS[name].unit),
        decimals=decimals_by_target(target, plan.beams[name]) or 2,
        po_value=find_worst(findings.checked_beams(plan), name).value,
        has_po_check=True,
    )


def count_sites(plan: PlanRecords) -> Iterator[Headline]:
    if not (sites := plan.served_sites):
        return
    served = count("n_served", "Number of sites served", sites.served.sum(), True)
    weight = sites.sites.weight_column
    by_weight = Figure(
        "weight_served_fraction", "Sites served, by weight", sites.weight_served_fraction, "%"
    )
    is_weighed = by_weight.value is not None
    detail = f"{served} of {counted(len(sites.served), 'site')}"
    yield Headline(
        *("served_fraction", "Sites served", sites.served.mean(), "%"),
        group="service",
        rank=5,
        detail=detail,
        words=f"({detail})",
        remarks=(f"{by_weight} by {weight}",) if is_weighed else (),
        parts=(served, by_weight) if is_weighed else (served,),
    )


def judge_targets(plan: PlanRecords) -> Iterator[Headline]:
    """The value counts the beams that miss a target. The words also judge the served demand."""
    served = findings.judge_served(plan)
    if not (plan.settings.has_targets or served):
        return

    def judge(
        n_missing: int | None, serves_enough: bool | None, bound: str = ""
    ) -> tuple[str, str]:
        who = [f"by {bound}{counted(n_missing, 'beam')}"] if n_missing else []
        who += ["for the served demand"] if serves_enough is False else []
        if who:
            return "missed", " and ".join(who)
        return "met", "by every beam" if plan.settings.has_targets else "for the served demand"

    missing, by_po = findings.count_misses(plan), findings.count_po_misses(plan)
    verdict, detail = judge(missing, served.is_met if served else None)
    is_whole = plan.po_check is not None and plan.po_server is not None
    po_verdict = judge(
        by_po, served.is_met_by_po if served else None, "" if is_whole else "at least "
    )
    is_known = is_whole or bool(by_po)  # beams that were not checked may still miss
    yield Headline(
        *("n_beams_missing", "Targets", missing),
        decimals=0,
        more_is_better=False,
        po_value=by_po if is_known else None,
        has_po_check=True,
        text=verdict,
        po_text=" ".join(po_verdict) if is_known else "",
        group="service",
        rank=3,
        detail=detail,
        words=detail + (", with the pointing error" if plan.settings.with_pointing else ""),
        is_bad=verdict == "missed",
        is_in_doubt=po_verdict[0] == "missed",
    )
