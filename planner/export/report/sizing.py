"""The trade of a sizing, as a table and a chart."""

from dataclasses import dataclass

from planner.export.report.pictures import embed_figure
from planner.export.report.tables import Shown, shown
from planner.plan.figure import decimals_by_target
from planner.plan.result import Plan
from planner.plan.trade_table import TRADE_COLUMNS

# What a phone has room for.
_FIRST = ("n_beams", "served_gbps", "eoc_dbi", "ci_db", "eoc_gt_db", "meets_targets", "diameter_m")


@dataclass(frozen=True, eq=False)
class ShownTrade:
    columns: list[Shown]
    chosen: list[bool]
    chart_url: str


def show_trade(plan: Plan) -> ShownTrade:
    from planner.export.trade_chart import trade_figure  # matplotlib loads only for a sizing

    assert plan.trade
    designs, settings = plan.trade.designs, plan.settings
    targets = {
        "eoc_dbi": settings.min_eoc_dbi,
        "ci_db": settings.min_ci_db,
        "eoc_gt_db": settings.min_gt_db,
        "served_gbps": settings.min_served_gbps,
    }
    columns = []
    for name in filter(designs.__contains__, dict.fromkeys([*_FIRST, *TRADE_COLUMNS])):
        column, values = TRADE_COLUMNS[name], designs[name]
        if name != "chosen" and (name != "pattern" or (values == "po").any()):
            decimals = decimals_by_target(targets.get(name), values) or column.decimals
            columns.append(shown(column, values, decimals))
    return ShownTrade(columns, designs["chosen"].tolist(), embed_figure(trade_figure(plan), "svg"))
