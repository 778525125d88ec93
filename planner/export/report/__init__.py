"""report.html: one page that holds all that it needs, and reads well without its script."""

from functools import partial
from pathlib import Path

from planner.antenna import worksheet
from planner.export.options import Outputs
from planner.export.report import budgets, pictures, reproduce, sites, sizing
from planner.export.report.backdrops import draw_backdrops
from planner.export.report.colourings import choose_colourings
from planner.export.report.explorer import SCRIPTS, explore
from planner.export.report.templating import STATIC, environment, join_scripts, join_styles
from planner.plan import findings
from planner.plan.figure import Figure, Headline
from planner.plan.headlines import list_headlines, suggest_next_step
from planner.plan.result import Plan

FILE_NAME = "report.html"

_STYLES = ("base", "page", "map", "print")
_TOP_RANK = 11  # a headline of a link with a higher rank stands in that link's own section
_COMPARED = ("n_beams", "diameter_m", *findings.RIM_FIGURES, "served_gbps", "capacity_gbps")


def write(plan: Plan, folder: Path, outputs: Outputs) -> None:
    (folder / FILE_NAME).write_text(render_page(plan, folder), encoding="utf-8", newline="\n")


def render_page(plan: Plan, folder: Path) -> str:
    backdrops = draw_backdrops(plan)
    explorer = explore(plan, backdrops, choose_colourings(plan))
    headlines = list_headlines(plan)
    template = environment().get_template("page.html")
    return template.render(
        plan=plan,
        settings=plan.settings,
        n_beams=len(plan.beams),
        headlines=headlines,
        top_rank=_TOP_RANK,
        next_step=suggest_next_step(plan),
        checked=findings.checked_beams(plan),
        beside_lattice=_pair_figures(headlines, list_headlines(plan.lattice))
        if plan.lattice
        else [],
        link=plan.link.figures if plan.link else None,
        columns=explorer.columns,
        canvas=backdrops[0].canvas,
        parts=explorer.backdrop_parts() | explorer.plan_parts() | explorer.scriptless_parts(),
        sites_listed=sites.listed(plan.served_sites) if plan.served_sites else {},
        show_worst_budget=budgets.show_worst_budget,
        embed_map=partial(pictures.embed_map, plan, folder),
        worksheet=worksheet,
        recipe=reproduce.write_recipe(plan),
        trade=sizing.show_trade(plan) if plan.trade else None,
        data=explorer.for_script(),
        style=join_styles(STATIC / f"{name}.css" for name in _STYLES),
        script=join_scripts(STATIC / f"{name}.js" for name in SCRIPTS),
    )


def _pair_figures(ours: list[Headline], theirs: list[Headline]) -> list[tuple[Figure, Figure]]:
    """The main figures that two plans both have, by either model."""
    first, second = (
        {
            figure.key: figure
            for headline in headlines
            for figure in headline.figures
            if figure.value is not None and figure.key.removesuffix("_po") in _COMPARED
        }
        for headlines in (ours, theirs)
    )
    return [(figure, second[key]) for key, figure in first.items() if key in second]
