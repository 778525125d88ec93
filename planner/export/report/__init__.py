"""report.html: one page that holds all that it needs, and reads well without its script."""

from pathlib import Path

from planner.antenna import worksheet
from planner.export.options import Outputs
from planner.export.report import budgets, reproduce, sites, sizing
from planner.export.report.backdrops import draw_backdrops
from planner.export.report.colourings import choose_colourings
from planner.export.report.explorer import SCRIPTS, explore
from planner.export.report.templating import STATIC, environment, join_scripts, join_styles
from planner.plan.result import Plan

FILE_NAME = "report.html"

_STYLES = ("base", "page", "map", "print")


def write(plan: Plan, folder: Path, outputs: Outputs) -> None:
    (folder / FILE_NAME).write_text(render_page(plan), encoding="utf-8", newline="\n")


def render_page(plan: Plan) -> str:
    backdrops = draw_backdrops(plan)
    explorer = explore(plan, backdrops, choose_colourings(plan))
    most_scanned = plan.beams.iloc[plan.beams["scan_beamwidths"].argmax()]
    template = environment().get_template("page.html")
    return template.render(
        plan=plan,
        summary=plan.summary(),
        columns=explorer.columns,
        canvas=backdrops[0].canvas,
        parts=explorer.backdrop_parts() | explorer.plan_parts() | explorer.scriptless_parts(),
        sites_listed=sites.listed(plan.served_sites) if plan.served_sites else {},
        budget=budgets.show_worst_budget(plan.link) if plan.link else [],
        design_steps=worksheet.design_steps(plan.antenna),
        beam_steps=worksheet.beam_steps(plan.antenna, plan.beams["scan_deg"].max()),
        most_scanned=int(most_scanned["beam_id"]),
        recipe=reproduce.write_recipe(plan),
        trade=sizing.show_trade(plan) if plan.trade else None,
        data=explorer.for_script(),
        style=join_styles(STATIC / f"{name}.css" for name in _STYLES),
        script=join_scripts(STATIC / f"{name}.js" for name in SCRIPTS),
    )
