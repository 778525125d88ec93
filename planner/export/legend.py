"""Which beams are drawn alike in GeoJSON, the GeoPackage and the KMZ, and how."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from planner.export.palette import FILL_OPACITY, cell_colour
from planner.plan.result import Plan

KEY_JOINER = "-"

# The opacity and the weight of each set's beams, so that narrow ones stand out on wide ones.
_EMPHASIS = {"wide": (0.18, 1), "narrow": (0.65, 2)}


@dataclass(frozen=True)
class Look:
    label: str
    """For a legend whose subject is plain."""
    title: str
    """For a folder, which must stand alone."""
    colour: str
    opacity: float = FILL_OPACITY
    weight: int = 1
    """A factor on the width of its lines."""


@dataclass(frozen=True)
class Legend:
    fields: tuple[str, ...]
    """The columns that decide a beam's look."""
    looks: dict[str, Look]
    """By the joined values of those columns, in the order in which they are drawn."""

    def key(self, row: Mapping[Any, Any]) -> str:
        return KEY_JOINER.join(str(row[field]) for field in self.fields)

    def look(self, row: Mapping[Any, Any]) -> Look:
        return self.looks[self.key(row)]


def legend_of(plan: Plan) -> Legend:
    """A look for each frequency cell in use, and with two sizes for each cell of each set."""
    fields = [name for name in ("beam_set", "frequency_cell") if name in plan.beams]
    firsts = plan.beams.drop_duplicates(fields).sort_values("frequency_cell")
    legend = Legend(tuple(fields), {})
    for row in sorted(firsts.to_dict("records"), key=lambda row: row.get("beam_set") == "narrow"):
        cell, colour = str(row["frequency_cell"]), cell_colour(row["frequency_cell"])
        if detail := plan.best_server.channels.describe_cell(row["frequency_cell"]):
            cell += f" ({detail})"
        if beam_set := row.get("beam_set"):
            title = f"{beam_set.title()} beams, frequency cell {cell}"
            look = Look(title, title, colour, *_EMPHASIS[beam_set])
        else:
            look = Look(cell, f"Frequency cell {cell}", colour)
        legend.looks[legend.key(row)] = look
    return legend
