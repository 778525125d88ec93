"""The map, the card and the table of a plan: markup by element id, and data for the scripts."""

from dataclasses import dataclass
from typing import Any

from planner.common.directions import Floats
from planner.common.wording import counted
from planner.export.report import budgets, sites, tables
from planner.export.report.allocation import chart_allocation
from planner.export.report.backdrops import Backdrop
from planner.export.report.colourings import Colouring
from planner.export.report.landmarks import name_sites
from planner.export.report.templating import macros
from planner.export.report.views import MapView, draw_views
from planner.plan.result import Plan

Parts = dict[str, str]

# The report joins these modules into one script, in which each must follow its imports.
SCRIPTS = (
    *("dom", "degrees", "plan", "camera", "gestures", "lettering", "grid", "landmarks", "marks"),
    *("card", "map", "combobox", "find", "table", "report"),
)


@dataclass(frozen=True, eq=False)
class Explorer:
    plan: Plan
    columns: dict[str, tables.Shown]
    colourings: list[Colouring]
    views: list[MapView]
    sites_drawn: dict[str, Floats]

    def backdrop_parts(self) -> Parts:
        drawn = macros("drawn.html")
        towns = self.views[0].backdrop.towns
        return {
            f"{layer}-{view.backdrop.name}": draw(view.backdrop)
            for view in self.views
            for layer, draw in (("land", drawn.land), ("outline", drawn.outline))
        } | {"towns-data": drawn.data(towns.for_script() | self._locate(towns.lon_lat_deg))}

    def plan_parts(self) -> Parts:
        drawn, legend, table = map(macros, ("drawn.html", "legend.html", "table.html"))
        chart = chart_allocation(self.plan)
        parts = {
            "colour-by": legend.choices(self.colourings),
            "legend": legend.legend(self.plan, self.colourings, self.views[0], self.sites_drawn),
            "allocation": macros("allocation.html").chart(chart) if chart else "",
            "filters": table.filters(self.plan, self.columns),
            "table-head": table.head(self.columns),
            "table-notes": table.notes(self.plan, self.columns),
        }
        first = self.colourings[0]
        colours = [first.keys[key][0] for key in first.key_of_beam]
        kinds = self.plan.beams.get("beam_set", [""] * len(colours))
        for view in self.views:
            coloured = list(zip(colours, view.beams, kinds, strict=True))
            parts[f"beams-{view.backdrop.name}"] = drawn.beams(coloured, first.opacity)
            parts[f"marks-{view.backdrop.name}"] = drawn.marks(view, self.sites_drawn)
        return parts

    def scriptless_parts(self) -> Parts:
        """What the scripts would draw, for a viewer that runs none."""
        ids = self.columns["beam_id"].text
        return {
            "labels-ground": macros("drawn.html").labels(self.views[0], ids),
            "table-rows": macros("table.html").rows(self.columns),
            "row-count": f"{counted(len(ids), 'beam')}.",
        }

    def for_script(self) -> dict[str, Any]:
        rims, area = self.plan.performance.rims, {"area": self.plan.area.name}
        return {
            "sites": self._name_sites(),
            "columns": [column.for_script() for column in self.columns.values()],
            "keyFigures": tables.key_figures(self.columns),
            "colourings": {each.name: each.for_script() for each in self.colourings},
            "views": {view.backdrop.name: view.for_script() | area for view in self.views},
            "interferers": rims.interferers.tolist(),
            "shares": rims.shares.round(4).tolist(),
            "countsAllInterferers": self.plan.model.has_sidelobes,
            "budgets": budgets.show_beam_budgets(self.plan.link) if self.plan.link else None,
        }

    def _name_sites(self) -> dict[str, Any] | None:
        if not self.plan.served_sites:
            return None
        named = name_sites(self.plan.served_sites)
        return named.for_script() | self._locate(named.lon_lat_deg)

    def _locate(self, lon_lat_deg: Floats) -> dict[str, Any]:
        backdrops = [view.backdrop for view in self.views]
        return {"points": {each.name: each.locate(lon_lat_deg) for each in backdrops}}


def explore(plan: Plan, backdrops: list[Backdrop], colourings: list[Colouring]) -> Explorer:
    columns = {column.name: column for column in tables.beam_columns(plan)}
    sites_drawn = sites.drawn(plan.served_sites) if plan.served_sites else {}
    return Explorer(
        plan, columns, colourings, draw_views(plan, backdrops, sites_drawn), sites_drawn
    )
