"""The style of every picture, and files that depend on neither the date nor the user's setup."""

import logging
import warnings
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import matplotlib.style
from matplotlib.figure import Figure

INK = "#1D2733"
FAINT_INK = "#566270"
DPI = 160

_STYLE = {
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
    "png": {"pil_kwargs": {"compress_type": zlib.Z_RLE}},  # on maps, both quicker and smaller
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


def save(figure: Figure, target: Path | IO[Any], suffix: str) -> None:
    """Write the figure as png, svg or pdf."""
    with house_style():
        figure.savefig(target, format=suffix, dpi=DPI, **_OPTIONS[suffix])
