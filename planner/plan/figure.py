"""A figure of a plan, with its label and unit, and how its number is spelt."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal, get_args

from planner.common.wording import percent

NOTHING = "–"
BY_PO = "by physical optics"

Group = Literal["design", "rims", "service", "link", "uplink"]
GROUPS: tuple[Group, ...] = get_args(Group)


@dataclass(frozen=True)
class Figure:
    key: str
    """Unique within a plan, and the same in every plan. It is plan.json's name where it can be."""
    label: str
    value: float | None
    """As plan.json has it, so a fraction if the unit is %. None if there is no such figure."""
    unit: str = ""
    decimals: int = 2
    more_is_better: bool | None = True
    """None if neither more nor less is better."""
    po_value: float | None = None
    """What the check of a Gaussian plan by physical optics gives."""
    has_po_check: bool = False
    """Whether that check gives this figure, when it is made."""
    text: str = ""
    """The value without its unit. It is spelt from the value unless it is given."""
    po_text: str = ""

    def __post_init__(self) -> None:
        for number, text in (("value", "text"), ("po_value", "po_text")):
            value = getattr(self, number)
            value = None if value is None or math.isnan(value) else float(value)
            object.__setattr__(self, number, value)
            if value is not None and not getattr(self, text):
                object.__setattr__(self, text, self._spell(value))
        object.__setattr__(self, "text", self.text or NOTHING)

    def _spell(self, value: float) -> str:
        if self.unit == "%":
            return percent(value, self.decimals).removesuffix(" %")
        return f"{value:z,.{self.decimals}f}"

    @property
    def shown(self) -> float | None:
        """The value in its unit, rounded as it is printed."""
        scale = 100 if self.unit == "%" else 1
        return None if self.value is None else round(scale * self.value, self.decimals)

    @property
    def amount(self) -> str:
        """'42.58 dBi'."""
        return self.text if self.value is None else f"{self.text} {self.unit}".strip()

    @property
    def po_amount(self) -> str:
        return f"{self.po_text} {self.unit}".strip() if self.po_text else ""

    def __str__(self) -> str:
        """'93.52 Gbit/s (81.10 Gbit/s by physical optics)'."""
        return self.amount + (f" ({self.po_amount} {BY_PO})" if self.po_amount else "")


@dataclass(frozen=True, kw_only=True)
class Headline(Figure):
    """A figure that the command, the browser, the notebook and the report all show."""

    group: Group
    rank: int
    """Where there is room for only a few headlines, those of the lowest rank are shown."""
    detail: str = ""
    """Two to four words that follow the figure where there is little room."""
    words: str = ""
    """What follows it where there is room, if that is more than the detail."""
    beam_id: int | None = None
    remarks: tuple[str, ...] = ()
    """Further clauses, which may quote the parts."""
    caveat: str = ""
    """What the figure leaves out. Like any message, it names settings by their keywords."""
    parts: tuple[Figure, ...] = ()
    """The other numbers in the words and the remarks."""
    is_bad: bool = False
    is_in_doubt: bool = False
    """Whether physical optics contradicts it."""

    @property
    def figures(self) -> list[Figure]:
        """Every number of the headline, each under its own key, for comparing plans."""
        found: list[Figure] = []
        for figure in (self, *self.parts):
            found.append(figure)
            if figure.po_value is not None:
                found.append(
                    Figure(
                        *(f"{figure.key}_po", f"{figure.label} {BY_PO}", figure.po_value),
                        *(figure.unit, figure.decimals, figure.more_is_better),
                        text=figure.po_text,
                    )
                )
        return found

    @property
    def line(self) -> str:
        """All but the label and the caveat, as one line. A verdict, which has no unit, is
        followed by its words before physical optics gives its own."""
        words = self.words or self.detail
        form = "at beam {}" if self.po_text and not words else "(beam {})"
        beam = "" if self.beam_id is None else form.format(self.beam_id)
        first = " ".join(filter(None, (str(self) if self.unit else self.text, words, beam)))
        by_po = f"{BY_PO}, {self.po_text}" if self.po_text and not self.unit else ""
        return "; ".join(filter(None, (first, by_po, *self.remarks)))

    def without_po(self) -> "Headline":
        return replace(self, po_value=None, po_text="")


def count(key: str, label: str, value: int, more_is_better: bool | None = False) -> Figure:
    return Figure(key, label, value, decimals=0, more_is_better=more_is_better)


def decimals_for(value: float) -> int:
    """The decimals that show three significant digits."""
    return max(0, 2 - math.floor(math.log10(abs(value)))) if value else 0


def decimals_by_target(target: float | None, values: Iterable[float]) -> int | None:
    """If there is a target: enough that a figure which misses it is not rounded up to it."""
    if target is None:
        return None
    nearest = max((value for value in values if value < target), default=-math.inf)
    return next((count for count in range(2, 6) if round(nearest, count) < target), 6)
