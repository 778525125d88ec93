"""How the headline figures differ from a pinned plan's, and what to try next."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from planner.common.json_values import json_ready
from planner.export.report.spelling import signed
from planner.plan.figure import Figure, Headline
from planner.plan.headlines.next_step import suggest_narrow_deg
from planner.plan.result import Plan

Pinned = Mapping[str, Mapping[str, Any]]  # what `keep_figure` gave, by each figure's key


@dataclass(frozen=True)
class Change:
    label: str
    """Empty for the tile's main figure."""
    by: str
    was: str
    verdict: str
    """'better', 'worse', or empty."""

    def __str__(self) -> str:
        return " ".join(filter(None, (self.label, self.by, self.was and f"from {self.was}")))


@dataclass(frozen=True)
class NextStep:
    label: str
    values: dict[str, str]
    """For the form's fields."""


def keep_figure(figure: Figure) -> dict[str, Any]:
    """What the page keeps of a figure, for its table of pinned plans."""
    names = ("label", "shown", "text", "unit", "more_is_better")
    return {name: getattr(figure, name) for name in names} | {"value": stored_value(figure)}


def stored_value(figure: Figure) -> float | None:
    """With the digits that plan.json has."""
    value: float | None = json_ready(figure.value)
    return int(value) if value is not None and figure.key.startswith("n_") else value


def list_changes(tile: Headline, pinned: Pinned, awaits_check: bool) -> list[Change]:
    """Of every figure of the tile, the main one first. A check that is still awaited is none."""
    figures = [each for each in tile.figures if not (awaits_check and each.key.endswith("_po"))]
    return list(_compare(tile, figures, pinned))


def _compare(tile: Headline, figures: list[Figure], pinned: Pinned) -> Iterator[Change]:
    for figure in figures:
        label, was = "" if figure.key == tile.key else figure.label, pinned.get(figure.key)
        if was is None:
            yield Change(label, "new", "", "")
        elif figure.shown is None or was["shown"] is None:
            if figure.text != was["text"]:
                yield Change(label, "", was["text"], "")
        elif figure.shown != was["shown"] or figure.text != was["text"]:
            step, verdict = figure.shown - was["shown"], ""
            if (
                figure.more_is_better is not None
                and (value := stored_value(figure)) != was["value"]
            ):
                is_better = (value > was["value"]) == figure.more_is_better
                verdict = "better" if is_better else "worse"
            yield Change(label, signed(step, figure.decimals) if step else "", was["text"], verdict)


def list_next_steps(plan: Plan, has_own_beams: bool) -> Iterator[NextStep]:
    """The ways to serve more of the demand that this plan does not use yet."""
    settings = plan.settings
    if settings.narrow_beam_deg is None and not has_own_beams:
        narrow_deg = suggest_narrow_deg(plan)
        yield NextStep(f"Add narrow beams of {narrow_deg}°", {"narrow_beam_deg": narrow_deg})
    if settings.payload == "fixed":
        yield NextStep("Make the payload flexible", {"payload": "flexible"})
