"""A finished plan in the terminal: its headlines, with a few further rows after each group."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import click
import pandas as pd

from planner.cli.terminal import EXIT_TARGET_MISSED, Terminal
from planner.common.remarks import Remarks
from planner.common.wording import counted, listed
from planner.plan import findings
from planner.plan.figure import GROUPS, Group, Headline
from planner.plan.findings import find_worst
from planner.plan.headlines import list_headlines, suggest_next_step
from planner.plan.result import Plan
from planner.plan.trade_table import TRADE_COLUMNS, Trade
from planner.settings import reworded

Row = tuple[str, str]
_TRADE_ROWS = 9
_NAMED_BEAMS = 3
_IMPOSSIBLE_DB = 80.0  # no antenna has such a C/I
_UNLIT_DB = 30  # under the worst edge, where neither model gives a figure worth quoting
_SHORT_NAMES = {"peak_dbi": "peak", "eoc_dbi": "edge", "ci_db": "C/I"}


def show_plan(terminal: Terminal, plan: Plan, files: list[Path], remarks: Remarks) -> None:
    """Print the answer, and exit 1 if it misses a target."""
    terminal.tell(f"Read {plan.area.describe()}")
    terminal.note(remarks.notes)
    if plan.trade:
        _show_trade(terminal, plan.trade)
    terminal.table([*_list_rows(plan), _files_row(files)])
    terminal.warn(remarks.warnings)
    if not plan.meets_targets:
        terminal.complain(reworded((plan.trade and plan.trade.failure) or _misses(plan)))
        raise click.exceptions.Exit(EXIT_TARGET_MISSED)


def _list_rows(plan: Plan) -> Iterator[Row]:
    further: dict[Group, tuple[Callable[[Plan], Iterator[Row]], ...]] = {
        "design": (_lattice_rows, _feed_rows),
        "rims": (_check_rows, _set_rows, _area_rows, _model_rows),
        "link": (_load_rows,),
    }
    headlines = list_headlines(plan)
    for group in GROUPS:
        for headline in headlines:
            if headline.group == group:
                yield from _headline_rows(headline)
        for list_rows in further.get(group, ()):
            yield from list_rows(plan)
    if next_step := suggest_next_step(plan):
        yield "Next step", reworded(next_step)


def _headline_rows(headline: Headline) -> Iterator[Row]:
    """The rims' figures by physical optics share a row of their own."""
    yield headline.label, (headline.without_po() if headline.group == "rims" else headline).line
    if headline.caveat:
        yield "", reworded(headline.caveat)


def _lattice_rows(plan: Plan) -> Iterator[Row]:
    if plan.layout.is_narrow is not None or not (lattice := plan.lattice):
        return

    def spell(changes: dict[str, findings.Change]) -> str:
        return ", ".join(
            f"{words} {change_db:+z.2f} dB"
            for name, words in (("eoc_dbi", "worst edge"), ("ci_db", "C/I"))
            if (change_db := changes[name].difference) is not None
        )

    n_beams = len(lattice.beams)
    text = f"saves {n_beams - len(plan.beams)} of the lattice's {counted(n_beams, 'beam')}; "
    text += spell(findings.compare_rims(plan.beams, lattice.beams))
    if by_po := findings.compare_rims(*map(findings.checked_beams, (plan, lattice))):
        text += f" (by physical optics: {spell(by_po)})"
    yield "Free layout", text


def _feed_rows(plan: Plan) -> Iterator[Row]:
    for aimed in plan.antennas:
        antenna, whose = aimed.antenna, ", narrow" if aimed.name == "narrow" else ""
        unscanned = antenna.beams()
        yield (
            f"Feeds{whose}",
            f"{1000 * antenna.feed_diameter_m:.1f} mm ({antenna.feed_diameter_wl:.2f} λ), "
            f"{unscanned.taper_db:.1f} dB taper, {unscanned.crossover_db:.1f} dB crossover",
        )
    if feed := plan.antenna.feed:
        centre_wl = feed.phase_centre_wl(plan.antenna.aperture.half_angle_deg)
        centre_mm = 1000 * centre_wl * plan.antenna.wavelength_m
        yield (
            "Horn",
            f"{feed.name}, {feed.directivity_dbi:.2f} dBi; phase centre at "
            f"z = {centre_mm:z.1f} mm ({centre_wl:z.2f} λ) in the file's axes",
        )
    yield "Pattern", plan.model.label


def _check_rows(plan: Plan) -> Iterator[Row]:
    if not (check := plan.po_check):
        return
    if (checked := findings.checked_beams(plan)) is None:
        yield "By physical optics", f"not checked: {reworded(check.why_not)}"
        return
    text = _spell_rims(checked)
    if len(checked) < len(plan.beams):
        which = "" if check.why_not else "likeliest "
        text += f" (of the {len(checked)} {which}beams that were checked; others may be worse)"
    yield "By physical optics", text
    if plan.settings.with_pointing:
        yield "", f"with pointing error: {_spell_rims(checked, findings.with_pointing)}"


def _set_rows(plan: Plan) -> Iterator[Row]:
    checked = findings.checked_beams(plan)
    for aimed in plan.antennas if len(plan.antennas) > 1 else ():
        text = _spell_rims(plan.beams.iloc[aimed.indices])
        if (own := findings.rows_of_set(checked, aimed)) is not None:
            text += f"; by physical optics, {_spell_rims(own)}"
        elif plan.po_check and checked is not None:
            text += f"; not checked by physical optics: {reworded(plan.po_check.why_not)}"
        yield f"{aimed.name.capitalize()} beams", text


def _spell_rims(beams: pd.DataFrame, column: Callable[[str], str] = str) -> str:
    forms = ("worst edge {:.2f} dBi", "worst C/I {:.2f} dB", "total {:.2f} dB")
    values = (find_worst(beams, column(name)).value for name in findings.RIM_FIGURES)
    pairs = zip(forms, values, strict=True)
    return ", ".join(form.format(value) for form, value in pairs if value is not None)


def _area_rows(plan: Plan) -> Iterator[Row]:
    scan = find_worst(plan.beams, "scan_beamwidths")
    yield "Worst scan", f"{scan.value:.1f} beamwidths (beam {scan.beam_id})"
    name, label = ("ci_total_db", "total C/I") if "ci_total_db" in plan.beams else ("ci_db", "C/I")
    levels = plan.over_area.met("directivity_dbi"), plan.over_area.met(name)
    for share, directivity_dbi, ci_db in zip((95, 100), *levels, strict=True):
        text = f"{directivity_dbi:.2f} dBi"
        if math.isfinite(ci_db):
            text += f", {label} {ci_db:.2f} dB"
            if ci_db > plan.model.trusted_ci_db:
                text += " (ignoring sidelobes)"
        if directivity_dbi < plan.beams["eoc_dbi"].min() - _UNLIT_DB:
            text = "no service: gaps lie far from every beam"
        yield f"Over {share} % of the area", text


def _model_rows(plan: Plan) -> Iterator[Row]:
    for name, most in findings.compare_models(plan).items():
        text = (
            f"{most.difference_db:+.2f} dB at beam {most.beam_id} "
            f"({most.po:.2f}; Gaussian {most.gaussian:.2f})"
        )
        if most.gaussian > _IMPOSSIBLE_DB:
            text = f"{most.po:.2f} dB at beam {most.beam_id}, from sidelobes that a Gaussian lacks"
        yield f"PO differs most, {_SHORT_NAMES[name]}", text
    if plan.trade:
        yield "One shaped beam", f"would give {plan.trade.shaped_dbi:.2f} dBi"


def _load_rows(plan: Plan) -> Iterator[Row]:
    if not (plan.link and (demand := plan.link.figures.demand)):
        return
    held_back = findings.list_held_back(plan)
    limits = {beam.beam_id: f", held back by {beam.limit}" for beam in held_back}
    loads = {"Most overloaded": demand.most_overloaded, "Most idle": demand.most_idle}
    for label, beams in loads.items():
        texts = (
            f"beam {beam.beam_id} (demand {_mbps(beam.demand_mbps)}, "
            f"capacity {_mbps(beam.capacity_mbps)} Mbit/s{limits.get(beam.beam_id, '')})"
            for beam in beams[:_NAMED_BEAMS]
        )
        yield label, "; ".join(texts) or "none"


def _mbps(rate_mbps: float) -> str:
    return f"{rate_mbps:,.0f}" if rate_mbps >= 10 else f"{rate_mbps:.2g}"


def _files_row(files: list[Path]) -> Row:
    folder = files[0].parent
    names = [path.name for path in files if path.parent == folder]
    below = Counter(path.parent.name for path in files if path.parent != folder)
    names += [f"{name}/ ({counted(count, 'file')})" for name, count in below.items()]
    return "Wrote", f"{folder}/: {', '.join(names)}"


def _misses(plan: Plan) -> str:
    if not findings.count_misses(plan):
        return (
            f"The plan serves {findings.served_gbps(plan)[0]:,.3f} Gbit/s, which misses the target "
            f"of {plan.settings.min_served_gbps:g} Gbit/s; `beamplan size` seeks a better design."
        )
    ids = plan.beams["beam_id"][~plan.beams["meets_targets"]]
    return (
        f"The targets are missed by {len(ids):,} of {counted(len(plan.beams), 'beam')}: "
        f"{listed(ids)}. They are marked in meets_targets; `beamplan size` seeks a better design."
    )


def _show_trade(terminal: Terminal, trade: Trade) -> None:
    """The choice, and the best design of the counts nearest to it."""
    order = ("chosen", "pattern", "meets_targets", "served_gbps", "eoc_dbi")
    designs = trade.designs.sort_values(
        [it for it in order if it in trade.designs], ascending=False
    )
    designs = designs.drop_duplicates("n_beams")
    apart = (designs["n_beams"] - designs["n_beams"].iloc[0]).abs()
    designs = designs.loc[apart.nsmallest(_TRADE_ROWS).index].sort_values("n_beams")
    names: tuple[str, ...] = (
        "n_beams",
        "beam_deg",
        "apertures",
        "diameter_m",
        "f_over_d",
        "eoc_dbi",
        "ci_db",
    )
    names += ("n_narrow", "eoc_gt_db", "served_gbps", "binding")
    columns = [TRADE_COLUMNS[name] for name in names if name in designs]
    rows = [
        [_spell_cell(row[column.name], column.decimals) for column in columns] + [_standing(row)]
        for row in designs.to_dict("records")
    ]
    header = [f"{column.label} {column.unit}".strip() for column in columns]
    terminal.table(rows, [*header, ""], "r" * len(columns) + "l")


def _spell_cell(value: float | str, decimals: int | None) -> str:
    if isinstance(value, str):
        return value
    return "-" if pd.isna(value) else f"{value:.{decimals or 0}f}"


def _standing(design: dict[str, Any]) -> str:
    words = (("misses", "meets"), ("nearest", "chosen"))[design["chosen"]]
    return words[design["meets_targets"]] + (" by PO" if design["pattern"] == "po" else "")
