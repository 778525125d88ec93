"""How a plan shows itself in a notebook. matplotlib loads only when a map is drawn."""

import base64
import io
from html import escape
from typing import TYPE_CHECKING

from planner.common.errors import InputError
from planner.plan.headlines import list_headlines, suggest_next_step
from planner.plan.result import Plan

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LEFT = 'style="text-align:left;padding-right:1em"'


class Notebook:
    """The `Display` that the library gives to each of its plans."""

    def draw(self, plan: Plan, name: str) -> "Figure":
        from planner.export.maps import draw_map
        from planner.export.trade_chart import trade_figure

        if name != "trade":
            return draw_map(plan, str(name))
        if not plan.trade:
            raise InputError("The chart 'trade' needs a plan that size_antenna returned.")
        return trade_figure(plan)

    def render_html(self, plan: Plan) -> str:
        """The two classes stop MathJax from reading a user's dollar signs as mathematics."""
        from planner.export.maps.saving import save

        save(self.draw(plan, "map"), picture := io.BytesIO(), "png")
        rows = "".join(
            f"<tr><th {_LEFT}>{escape(each.label)}</th><td {_LEFT}>"
            f"{escape('; '.join(filter(None, (each.line, each.caveat))))}</td></tr>"
            for each in list_headlines(plan)
        )
        failure = [plan.trade.failure] if plan.trade and plan.trade.failure else []
        warnings = "".join(f"<li>{escape(text)}</li>" for text in [*failure, *plan.warnings])
        return (
            '<div class="tex2jax_ignore mathjax_ignore">'
            f"<h3>{escape(plan.area.name)}</h3><table>{rows}</table>"
            f"<p>The figures are by {plan.model.phrase}. {escape(suggest_next_step(plan))}</p>"
            + (f"<p><b>Warnings</b></p><ul>{warnings}</ul>" if warnings else "")
            + '<img alt="The beams on the ground" width="640" style="max-width:100%" '
            f'src="data:image/png;base64,{base64.b64encode(picture.getvalue()).decode()}"></div>'
        )
