"""The trade of a sizing, as a table and a chart."""

import base64
import io
from dataclasses import dataclass

from planner.export.report.tables import Shown, shown
from planner.plan import Plan
from planner.trade import TRADE_COLUMNS


@dataclass(frozen=True, eq=False)
class ShownTrade:
    columns: list[Shown]
    chosen: list[bool]
    chart_url: str


def trade_of(plan: Plan) -> ShownTrade:
    assert plan.trade
    designs = plan.trade.designs
    columns = [
        shown(column, designs[name], column.decimals)
        for name, column in TRADE_COLUMNS.items()
        if name != "chosen" and (name != "pattern" or (designs[name] == "po").any())
    ]
    return ShownTrade(columns, designs["chosen"].tolist(), _chart_url(plan))


def _chart_url(plan: Plan) -> str:
    """As an image, so that the chart's styles and ids stay out of the page."""
    import matplotlib

    from planner.export.trade_chart import trade_figure

    picture = io.BytesIO()
    with matplotlib.rc_context({"svg.hashsalt": "beamplan", "svg.fonttype": "path"}):
        trade_figure(plan).savefig(picture, format="svg", metadata={"Date": None})
    return "data:image/svg+xml;base64," + base64.b64encode(picture.getvalue()).decode()
