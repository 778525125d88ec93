"""A page of panels above one another, with a plan's heading, one legend and footnotes."""

import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.text import Text

from planner.export.maps.marks import MISS_COLOUR
from planner.export.maps.saving import FAINT_INK, WIDTH_IN, Page
from planner.export.maps.sheet import NOTE_LETTERS, NOTE_LINE_IN
from planner.export.maps.wording import (
    LETTERS_NOTE,
    fit_name,
    fonts_for,
    one_line,
    shrink_to_fit,
    verbatim,
)

_HEADING_IN, _TICKS_IN, _LEGEND_IN = 0.98, 0.6, 0.65
_ALERT_LINE_IN, _ALERT_LETTERS = 0.17, 132
_LEFT, _RIGHT = 0.08, 0.965
INNER_PT = (_RIGHT - _LEFT) * WIDTH_IN * 72


class Chart:
    """The panels share their x axis. `title` follows the area's name; an `alert` is in red."""

    def __init__(
        self,
        name: str,
        title: str,
        subtitle: str,
        heights_in: Sequence[float],
        notes: Iterable[str],
        alert: str = "",
    ) -> None:
        fonts, has_letters = fonts_for(one_line(name, 120))
        alerts = textwrap.wrap(alert, _ALERT_LETTERS, break_on_hyphens=False)
        words = " ".join([*notes, *([] if has_letters else [LETTERS_NOTE])])
        lines = textwrap.wrap(words, NOTE_LETTERS)
        legend_in = 0.2 + len(lines) * NOTE_LINE_IN + _LEGEND_IN  # from the foot of the page
        top_in = legend_in + _TICKS_IN + sum(heights_in)
        height_in = top_in + len(alerts) * _ALERT_LINE_IN + _HEADING_IN
        self.figure, self._legend_top = Page(height_in), legend_in / height_in
        grid = {"left": _LEFT, "right": _RIGHT, "hspace": 0.08, "height_ratios": heights_in}
        grid |= {"top": top_in / height_in, "bottom": (legend_in + _TICKS_IN) / height_in}
        self.panels: list[Axes] = list(
            self.figure.subplots(len(heights_in), sharex=True, gridspec_kw=grid)
        )
        heading = self._write(0.46, "", size=15, weight="bold", **verbatim(fonts))
        fit_name(heading, name, f": {title}", INNER_PT)
        shrink_to_fit(self._write(0.72, subtitle, color=FAINT_INK), INNER_PT)
        for row, line in enumerate(alerts):
            self._write(0.95 + row * _ALERT_LINE_IN, line, color=MISS_COLOUR, **verbatim(fonts))
        self.figure.text(_LEFT, 0.2 / height_in, "\n".join(lines), size=7.5, color=FAINT_INK)

    def list_keys(self) -> dict[str, Artist]:
        """All that has a label in the panels, each label once."""
        keys: dict[str, Artist] = {}
        for axes in self.panels:
            handles, labels = axes.get_legend_handles_labels()
            keys |= dict(zip(labels, handles, strict=True))
        return keys

    def write_legend(self, keys: dict[str, Artist]) -> None:
        legend = self.figure.legend(
            list(keys.values()),
            list(keys),
            loc="upper left",
            ncols=min(-(-len(keys) // 2), 4),
            fontsize=8.5,
            borderpad=0,
            borderaxespad=0,
            handlelength=2.6,
        )
        legend.set_bbox_to_anchor((_LEFT, self._legend_top))

    def _write(self, down_in: float, words: str, **style: Any) -> Text:
        return self.figure.text(_LEFT, 1 - down_in / self.figure.get_figheight(), words, **style)
