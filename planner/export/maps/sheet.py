"""A page: heading, one or two panels, legend and footnotes, each given its room in inches.

Placing them by measure spares the second draw that matplotlib's layout engines need.
"""

import textwrap
from dataclasses import dataclass

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.transforms import offset_copy

from planner.common.caching import cached_property
from planner.common.polygons import Geometries
from planner.export.maps.basemap import Basemap
from planner.export.maps.frames import Ground, GroundFrame, MapFrame, Room
from planner.export.maps.saving import DPI, FAINT_INK, WIDTH_IN, Page, measure_in
from planner.export.maps.wording import LETTERS_NOTE, fit_name, shrink_to_fit, verbatim

_LEFT_IN, _RIGHT_IN, _BETWEEN_IN = 0.7, 0.35, 0.7
_INNER_IN = WIDTH_IN - _LEFT_IN - _RIGHT_IN
_HEADING_IN, _CAPTION_IN, _TICKS_IN, _AXIS_LABEL_IN = 0.92, 0.46, 0.3, 0.2
_BAR_IN, _BAR_LABELS_IN, _UPRIGHT_BAR_IN = 0.14, 0.5, 0.85
NOTE_LINE_IN, NOTE_LETTERS = 0.145, 160

WHOLE = Room(_INNER_IN, 4.2, _INNER_IN)
WHOLE_WITH_BAR = Room(_INNER_IN - _UPRIGHT_BAR_IN, 4.2, _INNER_IN)
_BESIDE = Room((_INNER_IN - _BETWEEN_IN) / 2, 3.4, 6.4)
_STACKED = Room(_INNER_IN - _UPRIGHT_BAR_IN, 2.8, 4.9)
_TALL = Room(_INNER_IN - _UPRIGHT_BAR_IN, 2.8, 7.0)


def paired_frame(ground: Ground, is_detailed: bool = False) -> GroundFrame:
    """The frame of two panels: side by side, or one above the other if the content is wide.

    A detailed map, with numbers in narrow beams, takes a longer page if that makes it larger.
    """
    beside = GroundFrame(ground, _BESIDE)
    if is_detailed and (tall := GroundFrame(ground, _TALL)).per_pt < 0.8 * beside.per_pt:
        return tall
    return beside if beside.is_round or ground.aspect <= 1.1 else GroundFrame(ground, _STACKED)


@dataclass(frozen=True)
class Panel:
    axes: Axes
    bar: Axes | None
    """For a colour bar, on a sheet that has them."""


class Sheet:
    def __init__(
        self, basemap: Basemap, topic: str, frame: MapFrame, panels: int = 1, bars: bool = False
    ) -> None:
        self.basemap, self.topic, self.frame = basemap, topic, frame
        self.figure = Page()
        self.stacked = bars and frame.size_in[0] > _INNER_IN / 2
        self.panels = [self._panel(bars) for _ in range(panels)]
        self.notes: list[str] = []
        self._keys: dict[str, Artist] = {}

    @cached_property
    def area_and_edges(self) -> tuple[Geometries, Geometries]:
        """The polygons and the outline of the whole service area, as they lie in a panel."""
        return self.frame.place_with_edges(self.basemap.area)

    @cached_property
    def area(self) -> Geometries:
        """The polygons of the visible area, as they lie in a panel."""
        if self.basemap.clipped.is_empty:
            return self.area_and_edges[0]
        return self.frame.place(self.basemap.visible_area)

    def key(self, label: str, handle: Artist) -> None:
        """Add a line to the legend, unless it is there."""
        self._keys.setdefault(label, handle)

    def caption(self, panel: Panel, title: str, detail: str) -> None:
        for text, up_pt, size, weight in ((title, 18, 10, "bold"), (detail, 6, 9, "normal")):
            above = offset_copy(panel.axes.transAxes, self.figure, 0, up_pt, "points")
            words = panel.axes.text(0, 1, text, transform=above, size=size, weight=weight)
            shrink_to_fit(words, (self.frame.size_in[0] + 0.2) * 72)

    def finish(self) -> Figure:
        """Give the page its height, and put everything in its place."""
        self._clip_to_boxes()
        legend, notes = self._legend(), self._footnotes()
        boxes_in, down_in = self._boxes_in()
        notes_in = down_in + measure_in(legend)[1] + 0.12
        height_in = notes_in + len(notes) * NOTE_LINE_IN + 0.2
        self.figure.set_size_inches(WIDTH_IN, round(height_in * DPI) / DPI)

        def at(right_in: float, below_in: float) -> tuple[float, float]:
            return right_in / WIDTH_IN, 1 - below_in / height_in

        for axes, (left_in, top_in, wide_in, high_in) in boxes_in:
            corner = at(left_in, top_in + high_in)
            axes.set_position((*corner, wide_in / WIDTH_IN, high_in / height_in))
        legend.set_bbox_to_anchor(at(_LEFT_IN, down_in))
        style = {"size": 7.5, "color": FAINT_INK, "va": "top", **verbatim(self.basemap.fonts[0])}
        for row, note in enumerate(notes):
            self.figure.text(*at(_LEFT_IN, notes_in + row * NOTE_LINE_IN), note, **style)
        basemap = self.basemap
        title = self.figure.text(
            *at(_LEFT_IN, 0.46), "", size=15, weight="bold", **verbatim(self.basemap.fonts[0])
        )
        fit_name(title, basemap.service_area.name, f": {basemap.title}", _INNER_IN * 72)
        subtitle = f"{self.topic}  ·  {basemap.subtitle}"
        shrink_to_fit(
            self.figure.text(*at(_LEFT_IN, 0.72), subtitle, size=9.5, color=FAINT_INK),
            _INNER_IN * 72,
        )
        return self.figure

    def _panel(self, with_bar: bool) -> Panel:
        frame = self.frame
        projection = frame.ground.crs if isinstance(frame, GroundFrame) else None
        axes = self.figure.add_axes((0, 0, 1, 1), projection=projection)
        axes.set(xlim=(frame.low[0], frame.high[0]), ylim=(frame.low[1], frame.high[1]))
        axes.set_autoscale_on(False)
        axes.set_title("", y=1)  # a fixed place spares matplotlib the search for one
        return Panel(axes, self.figure.add_axes((0, 0, 1, 1)) if with_bar else None)

    def _clip_to_boxes(self) -> None:
        """Cartopy clips to a path even if it is a rectangle, which doubles the cost of drawing."""
        if isinstance(self.frame, GroundFrame) and not self.frame.is_round:
            for axes in (panel.axes for panel in self.panels):
                for artist in (*axes.patches, *axes.collections, *axes.lines):
                    artist.set(clip_path=None, clip_box=axes.bbox)

    def _boxes_in(self) -> tuple[list[tuple[Axes, tuple[float, ...]]], float]:
        """Left, top, width and height of each axes, and how far down the page they reach."""
        wide_in, high_in = self.frame.size_in
        boxes: list[tuple[Axes, tuple[float, ...]]] = []
        left_in, down_in = _LEFT_IN, _HEADING_IN
        for panel in self.panels:
            top_in = (down_in if self.stacked else _HEADING_IN) + (_CAPTION_IN if panel.bar else 0)
            boxes.append((panel.axes, (left_in, top_in, wide_in, high_in)))
            down_in = top_in + high_in + _TICKS_IN
            down_in += _AXIS_LABEL_IN if panel.axes.get_xlabel() else 0
            if panel.bar and self.stacked:
                boxes.append((panel.bar, (left_in + wide_in + 0.15, top_in, _BAR_IN, high_in)))
            elif panel.bar:
                boxes.append((panel.bar, (left_in, down_in, wide_in, _BAR_IN)))
                down_in += _BAR_IN + _BAR_LABELS_IN
                left_in += wide_in + _BETWEEN_IN
        return boxes, down_in + 0.05

    def _legend(self) -> Legend:
        """In as few rows as the page's width allows."""
        labels, handles = list(self._keys), list(self._keys.values())
        for rows in range((len(labels) + 4) // 5, len(labels) + 1):
            legend = self.figure.legend(
                handles,
                labels,
                loc="upper left",
                ncols=-(-len(labels) // rows),
                fontsize=8.5,
                handleheight=1.1,
                borderpad=0,
                borderaxespad=0,
            )
            if rows == len(labels) or measure_in(legend)[0] <= _INNER_IN:
                break
            legend.remove()
        return legend

    def _footnotes(self) -> list[str]:
        notes = list(dict.fromkeys(self.notes))
        if not self.basemap.fonts[1]:
            notes.append(LETTERS_NOTE)
        if isinstance(self.frame, GroundFrame):
            notes.append("Lambert azimuthal equal-area projection.")
        return textwrap.wrap(" ".join([*notes, "Coasts and borders: Natural Earth."]), NOTE_LETTERS)
