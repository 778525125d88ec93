"""The headlines of what the beams carry, in each direction. Each has PO's figure beside it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from planner.common.wording import counted, east_west, north_south, percent
from planner.link import Place
from planner.plan import findings
from planner.plan.figure import BY_PO, Figure, Group, Headline, count, decimals_for
from planner.plan.records import PlanRecords

_NOT_CHECKED = "not checked by physical optics for so many beams; give `pattern='po'`"


def describe_served(plan: PlanRecords) -> Iterator[Headline]:
    if not (plan.link and (demand := plan.link.figures.demand)):
        return
    wanted = _rate("demand_gbps", "Demand", [demand.demand_gbps], None)
    share = Figure("served_share", "Share served", demand.served_gbps / demand.demand_gbps, "%", 0)
    overloaded = count("n_beams_overloaded", "Overloaded beams", demand.n_beams_overloaded)
    remarks = (
        [f"{counted(demand.n_beams_overloaded, 'beam')} overloaded"] if overloaded.value else []
    )
    verdict = findings.judge_served(plan)
    yield Headline(
        **vars(_rate("served_gbps", "Demand served", findings.served_gbps(plan))),
        group="link",
        rank=1,
        detail=f"of {wanted}",
        words=f"of {wanted}, or {share}",
        remarks=(*remarks, *([verdict.words] if verdict else [])),
        parts=(wanted, share, overloaded),
        is_bad=findings.is_underserved(plan),
        is_in_doubt=verdict is not None and verdict.is_met and verdict.is_met_by_po is False,
    )


def describe_payload(plan: PlanRecords) -> Iterator[Headline]:
    """What a flexible or hopping payload gains over the fixed one, and the power that it needs."""
    if not (payload := plan.payload):
        return
    fixed_gbps = [payload.served_fixed_gbps, payload.served_fixed_po_gbps]
    theirs = [each for each in fixed_gbps if each is not None]
    fixed_w = payload.fixed_links[0].downlink.power_w
    is_listed = plan.layout.power_w is not None
    powers = "the list's powers" if is_listed else f"{_spell_watts(fixed_w[0])} W a beam"
    if payload.lit_beams:
        powers += f" and {_spell_watts(fixed_w.sum())} W in all"
    bound = _rate("served_bound_gbps", "Bound on the served demand", [payload.served_bound_gbps])
    yield Headline(
        **vars(_rate("served_fixed_gbps", "With a fixed payload", theirs, None)),
        group="link",
        rank=9,
        detail=f"served, at {powers}",
        remarks=(
            f"the {payload.kind} payload serves {_compare_served(plan, theirs)}",
            f"no allocation can serve over {bound}",
        ),
        parts=(bound,),
    )
    slots = counted(payload.n_slots, payload.slot_name)
    if payload.lit_beams:
        slots += f", with up to {counted(payload.lit_beams, 'beam')} lit at once"
    limit_w = payload.total_power_w
    yield Headline(
        *("spare_power_w", "Power left over", payload.spare_power_w, "W", decimals_for(limit_w)),
        group="link",
        rank=13,
        detail=f"of {_spell_watts(limit_w)} W",
        remarks=(slots,),
    )


def _spell_watts(power_w: float) -> str:
    return f"{round(power_w, decimals_for(power_w)):,g}"


def compare_with_one_size(plan: PlanRecords) -> Iterator[Headline]:
    """What a second size gains over the best lattice of as many beams, and what it costs."""
    if plan.layout.is_narrow is None or not (lattice := plan.lattice):
        return
    if theirs := findings.served_gbps(lattice):
        figure = _rate("one_size_served_gbps", "With one beam size", theirs, None)
        gain = f"two sizes serve {_compare_served(plan, theirs)}"
    else:
        edge_dbi = lattice.beams["eoc_dbi"].min()
        figure = Figure("one_size_eoc_dbi", "Edge with one size", edge_dbi, "dBi", 2, None)
        gain = "two sizes give " + " and ".join(
            f"{plan.beams['eoc_dbi'].iloc[each.indices].min():.2f} dBi in the {each.name} beams"
            for each in plan.antennas
        )
    largest_m = max(each.antenna.diameter_m for each in plan.antennas)
    cost = (
        f"they need {sum(each.layout.n_apertures for each in plan.antennas)} apertures of up to "
        f"{largest_m:.3f} m, in place of {lattice.layout.n_apertures} of "
        f"{lattice.antenna.diameter_m:.3f} m"
    )
    yield Headline(
        **vars(figure),
        group="link" if theirs else "service",
        rank=9,
        detail=f"{'served by' if theirs else 'from'} {counted(len(lattice.beams), 'beam')} "
        f"of {lattice.antenna.beam_deg:.3g}°",
        remarks=(gain, cost),
        is_bad="no more" in gain,
    )


def _compare_served(plan: PlanRecords, theirs_gbps: Sequence[float]) -> str:
    """'27.3 % more (no more by physical optics)'."""
    gains = [
        "no more" if ours <= 1.001 * it else f"{percent(ours / it - 1, 1)} more" if it else "more"
        for ours, it in zip(findings.served_gbps(plan), theirs_gbps, strict=False)
    ]
    return gains[0] + "".join(f" ({gain} {BY_PO})" for gain in gains[1:])


def describe_forward_link(plan: PlanRecords) -> Iterator[Headline]:
    both = [each.figures for each in (plan.link, plan.po_link) if each]
    if not both:
        return
    link = both[0]
    watts = _spell_watts(link.total_power_w)
    power = Figure("total_power_w", "Total power", link.total_power_w, "W", 2, False, text=watts)
    efficiency = Figure("mean_bits_per_hz", "Mean efficiency", link.mean_bits_per_hz, "bit/s/Hz")
    mean = " on average" if plan.beams["bandwidth_mhz"].nunique() > 1 else ""
    capacity = _rate("capacity_gbps", "Capacity", [each.capacity_gbps for each in both])
    yield replace(
        _carried(
            *(capacity, "link", 5, f"from {power}", link.no_modcod_fraction),
            f"{efficiency} in {link.beam_bandwidth_mhz:.4g} MHz a beam{mean}",
            parts=(power, efficiency),
        ),
        caveat=_NOT_CHECKED if plan.po_check and plan.po_check.figures and not both[1:] else "",
    )
    rains = [each.rain for each in both if each.rain]
    if rains:
        rates_gbps = [each.capacity_faded_gbps for each in rains]
        capacity = _rate("capacity_faded_gbps", "Capacity in rain", rates_gbps)
        yield _carried(capacity, "link", 10, _when(plan), rains[0].no_modcod_faded_fraction)
    yield from _describe_places(
        *("", "Worst place", "link"),
        [each.worst_place for each in both],
        [each.worst_place_pointing for each in both],
        [each.worst_place_faded for each in rains],
    )


def describe_return_link(plan: PlanRecords) -> Iterator[Headline]:
    both = [each.figures for each in (plan.return_link, plan.po_return_link) if each]
    if not both:
        return
    link = both[0]
    eirp = Figure("terminal_eirp_dbw", "Terminal's EIRP", link.terminal_eirp_dbw, "dBW", 1, None)
    rates_gbps = [each.return_capacity_gbps for each in both]
    yield _carried(
        _rate("return_capacity_gbps", "Return capacity", rates_gbps),
        *("uplink", 11, f"from terminals of {eirp}", link.return_no_modcod_fraction),
        f"{link.return_mean_bits_per_hz:.2f} bit/s/Hz in carriers of "
        f"{link.return_carrier_mhz:g} MHz",
        parts=(eirp,),
    )
    if link.return_capacity_faded_gbps is not None:
        rates_gbps = [each.return_capacity_faded_gbps or 0.0 for each in both]
        capacity = _rate("return_capacity_faded_gbps", "Return capacity in rain", rates_gbps)
        yield _carried(capacity, "uplink", 17, _when(plan), link.return_no_modcod_faded_fraction)
    yield from _describe_places(
        *("return_", "Worst return place", "uplink"),
        [each.return_worst_place for each in both],
        [each.return_worst_place_pointing for each in both],
        [each.return_worst_place_faded for each in both],
    )


def describe_flux(plan: PlanRecords) -> Iterator[Headline]:
    both = [it.figures.flux for it in (plan.link, plan.po_link) if it and it.figures.flux]
    if not both:
        return
    flux, n_over = both[0], both[0].n_beams_over_pfd
    yield Headline(
        **vars(_by_both("pfd_margin_db", "Flux margin", [it.pfd_margin_db for it in both], "dB")),
        group="link",
        rank=3 if n_over else 18,
        detail=f"{counted(n_over, 'beam')} over" if n_over else "under the limit",
        words=f"against {flux.pfd_limit}",
        beam_id=flux.pfd_beam_id,
        remarks=(f"{counted(n_over, 'beam')} over the limit",) if n_over else (),
        is_bad=n_over > 0,
        is_in_doubt=not n_over and both[-1].n_beams_over_pfd > 0,
    )


def describe_demand_covered(plan: PlanRecords) -> Iterator[Headline]:
    if (share := findings.demand_covered_fraction(plan)) is not None:
        yield Headline(
            *("demand_covered_fraction", "Demand covered", share, "%"),
            group="link",
            rank=15 if plan.link else 5,
            detail="lies within a beam",
        )


def _by_both(
    key: str, label: str, values: Sequence[float | None], unit: str, decimals: int = 2
) -> Figure:
    """From the plan's own value, and then the check's if there is one."""
    po_value = values[1] if values[1:] else None
    return Figure(key, label, values[0], unit, decimals, po_value=po_value, has_po_check=True)


def _rate(
    key: str, label: str, values_gbps: Sequence[float], more_is_better: bool | None = True
) -> Figure:
    figure = _by_both(key, label, values_gbps, "Gbit/s", max(2, decimals_for(values_gbps[0])))
    return replace(figure, more_is_better=more_is_better)


def _when(plan: PlanRecords) -> str:
    return f"at {plan.settings.availability_pct:g} % availability"


def _carried(
    capacity: Figure,
    group: Group,
    rank: int,
    detail: str,
    dark_fraction: float | None,
    *remarks: str,
    parts: tuple[Figure, ...] = (),
) -> Headline:
    """A capacity, with the share of the ground that gets none of it."""
    key = capacity.key.replace("capacity", "no_modcod").replace("gbps", "fraction")
    dark = Figure(key, f"{capacity.label}: ground with no MODCOD", dark_fraction, "%", 1, False)
    return Headline(
        **vars(capacity),
        group=group,
        rank=rank,
        detail=detail,
        remarks=(*remarks, *([f"{dark} of the ground has no MODCOD"] if dark.value else [])),
        parts=(*parts, dark),
    )


def _describe_places(
    prefix: str,
    label: str,
    group: Group,
    clear: Sequence[Place | None],
    mispointed: Sequence[Place | None],
    faded: Sequence[Place | None],
) -> Iterator[Headline]:
    """The least C/(N+I). Each sequence has the plan's own place, and then the check's."""

    def level(key: str, words: str, places: Sequence[Place | None], is_faded: bool) -> Figure:
        levels_db = [(it.cni_faded_db if is_faded else it.cni_db) if it else None for it in places]
        return _by_both(f"{prefix}worst_{key}", label + words, levels_db, "dB")

    def describe(figure: Figure, place: Place, modcod: str | None, *parts: Figure) -> Headline:
        return Headline(
            **vars(figure),
            group=group,
            rank=19 if prefix else 12,
            detail="of C/(N+I)",
            words=f"of C/(N+I) at {east_west(place.lon_deg)} {north_south(place.lat_deg)}",
            beam_id=place.beam_id,
            remarks=(modcod or "no MODCOD", *(f"{it} with pointing error" for it in parts)),
            parts=parts,
            is_bad=not modcod,
        )

    if place := clear[0]:
        pointing = level("cni_pointing_db", " with pointing error", mispointed, False)
        parts = [pointing] if mispointed[0] else []
        yield describe(level("cni_db", "", clear, False), place, place.modcod, *parts)
    if faded and (place := faded[0]):
        yield describe(level("cni_faded_db", " in rain", faded, True), place, place.modcod_faded)
