"""The trade of a sizing, as a table and a chart."""

import base64
import io
from dataclasses import dataclass

from planner.export.report.tables import Shown, pair_targets, shown
from planner.plan.figure import decimals_by_target
from planner.plan.result import Plan
from planner.plan.trade_table import TRADE_COLUMNS

_FIRST = ("n_beams", "eoc_dbi", "ci_db", "meets_targets", "diameter_m")  # what a phone has room for


@dataclass(frozen=True, eq=False)
class ShownTrade:
    columns: list[Shown]
    chosen: list[bool]
    chart_url: str


def show_trade(plan: Plan) -> ShownTrade:
    assert plan.trade
    designs = plan.trade.designs
    targets = pair_targets(plan, ("eoc_dbi", "ci_db"))
    columns = []
    for name in dict.fromkeys([*_FIRST, *TRADE_COLUMNS]):
        column, values = TRADE_COLUMNS[name], designs[name]
        if name != "chosen" and (name != "pattern" or (values == "po").any()):
            decimals = decimals_by_target(targets.get(name), values) or column.decimals
            columns.append(shown(column, values, decimals))
    return ShownTrade(columns, designs["chosen"].tolist(), _chart_url(plan))


def _chart_url(plan: Plan) -> str:
    """As an image, so that the chart's styles and ids stay out of the page."""
    from planner.export.maps.saving import save  # matplotlib loads only for a sizing
    from planner.export.trade_chart import trade_figure

    picture = io.BytesIO()
    save(trade_figure(plan), picture, "svg")
    return "data:image/svg+xml;base64," + base64.b64encode(picture.getvalue()).decode()
