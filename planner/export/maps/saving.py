"""The style of every picture, and files that depend on neither the date nor the user's setup."""

import io
import logging
import warnings
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import matplotlib.style
import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from PIL import Image

from planner.common.directions import Floats

FONT = "DejaVu Sans"  # comes with matplotlib
INK = "#1D2733"
FAINT_INK = "#566270"
DPI = 160
WIDTH_IN = 10.0

_RULER = RendererAgg(1, 1, DPI)  # for measuring; a page's own renderer holds all its pixels
_STYLE = {
    "font.family": "sans-serif",
    "font.sans-serif": [FONT],
    "font.size": 9,
    "text.color": INK,
    "text.hinting": "no_hinting",
    "axes.edgecolor": FAINT_INK,
    "axes.labelcolor": INK,
    "axes.linewidth": 0.7,
    "xtick.color": FAINT_INK,
    "ytick.color": FAINT_INK,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "hatch.linewidth": 0.55,
    "legend.frameon": False,
    "pdf.fonttype": 42,
    "svg.fonttype": "none",
    "svg.hashsalt": "beamplan",
}
_OPTIONS: dict[str, dict[str, Any]] = {
    "svg": {"metadata": {"Date": None}},
    "pdf": {"metadata": {"CreationDate": None}},
}


@contextmanager
def house_style() -> Iterator[None]:
    """Matplotlib's defaults and ours, for the enclosed code alone."""
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        # A sheet says once, in a footnote, that a name has letters which no font has.
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not")
        fonts_log = logging.getLogger("matplotlib.font_manager")
        fonts_log.addFilter(_worth_telling)
        try:
            yield
        finally:
            fonts_log.removeFilter(_worth_telling)


def _worth_telling(record: logging.LogRecord) -> bool:
    """A font that is borrowed for a few letters of the title often has no bold."""
    return "Failed to find font weight" not in record.getMessage()


class Page(Figure):
    """A figure that keeps the house style wherever it is drawn, shown or saved."""

    def __init__(self, height_in: float = WIDTH_IN) -> None:
        super().__init__(figsize=(WIDTH_IN, height_in), dpi=DPI)
        FigureCanvasAgg(self)

    def draw(self, renderer: Any) -> None:
        with house_style():
            super().draw(renderer)

    def savefig(self, *target: Any, **options: Any) -> None:
        with house_style():
            super().savefig(*target, **options)

    def _repr_png_(self) -> bytes:
        """What Jupyter shows."""
        save(self, png := io.BytesIO(), "png")
        return png.getvalue()


def measure_in(artist: Artist) -> Floats:
    """The width and height of a text or a legend on a `Page`."""
    return np.divide(artist.get_window_extent(_RULER).size, DPI)


def save(figure: Figure, target: Path | IO[bytes], suffix: str) -> None:
    """Write a `Page` as png, svg or pdf."""
    if suffix != "png":
        figure.savefig(target, format=suffix, **_OPTIONS[suffix])
        return
    # Without an alpha channel and with light compression, this takes half the time of `savefig`.
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    pixels = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    pixels.save(
        target, "png", dpi=(figure.dpi, figure.dpi), compress_level=1, compress_type=zlib.Z_RLE
    )
