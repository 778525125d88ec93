"""Colour scales that a few far values do not flatten, and their bars."""

from dataclasses import dataclass, field, replace

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Colormap, ListedColormap, LogNorm, Normalize
from matplotlib.ticker import LogLocator, StrMethodFormatter

from planner.antenna.equations import MAX_TRUSTED_CI_DB
from planner.common.directions import Floats
from planner.export.maps.marks import MISS_COLOUR
from planner.export.maps.sheet import Panel, Sheet
from planner.plan.result import Plan

NO_VALUE, NO_MODCOD = "#C4C8CC", "#E8897F"
COLOURS = colormaps["viridis"].with_extremes(bad=NO_VALUE)

_BELOW_DB = 10.0  # how far a scale reaches below the lowest twentieth: gaps go far lower
_ABOVE_DB = 15.0  # and a C/I's above the lowest quarter: it is the low end that matters
_MOST_CI_DB = 80.0  # Gaussian tails give hundreds, which mean nothing
_LEAST_SPAN_DB = 0.5
_UNTRUSTED_DB = 10.0  # how much of a Gaussian C/I above the trusted one a scale shows
_PALING = 0.55  # the share of white in its colours
_FADES = colormaps["magma_r"].with_extremes(bad=NO_VALUE)


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    extend: str
    """The ends beyond which there are values, as a colour bar names them."""
    palette: Colormap = field(default_factory=lambda: COLOURS)
    is_logarithmic: bool = False

    @property
    def norm(self) -> Normalize:
        return (LogNorm if self.is_logarithmic else Normalize)(self.low, self.high)

    def colours(self, values: Floats) -> Floats:
        return np.asarray(self.palette(self.norm(values)))


def choose_scale(plan: Plan, name: str, values: Floats) -> Scale | None:
    """For a column of the beams, or for a continuous quantity. None if there is no value."""
    if name.startswith("bits_per_hz"):
        return _fit_efficiency(values)
    scale = fit_scale(values, is_ci=name.startswith("ci_"))
    if scale and name == "fade_db":
        return replace(scale, palette=_FADES)
    if scale and name.startswith("ci_") and not plan.model.has_sidelobes:
        return _pale_where_untrusted(scale)
    return scale


def _fit_efficiency(bits_per_hz: Floats) -> Scale:
    """Places with no MODCOD have a colour of their own."""
    working = bits_per_hz[bits_per_hz > 0]
    low, high = (working.min(), working.max()) if len(working) else (0.4, 5.0)
    return Scale(low - 0.02, high + 0.02, "neither", COLOURS.with_extremes(under=NO_MODCOD))


def _pale_where_untrusted(scale: Scale) -> Scale:
    """The scale is pale above the C/I that the Gaussian model can tell, and soon ends."""
    if scale.high <= MAX_TRUSTED_CI_DB:
        return scale
    low, high = scale.low, min(scale.high, max(scale.low, MAX_TRUSTED_CI_DB) + _UNTRUSTED_DB)
    colours = COLOURS(np.linspace(0, 1, 256))
    untrusted = np.linspace(low, high, 256) > MAX_TRUSTED_CI_DB
    colours[untrusted] += _PALING * (1 - colours[untrusted])
    palette = ListedColormap(colours)
    runs_on = scale.extend in ("min", "both"), scale.extend in ("max", "both") or scale.high > high
    return Scale(low, high, _name_ends(*runs_on), palette.with_extremes(bad=NO_VALUE))


def _name_ends(below: bool, above: bool) -> str:
    return ("neither", "min", "max", "both")[int(below) + 2 * int(above)]


def fit_scale(values_db: Floats, is_ci: bool) -> Scale | None:
    """None if there is no value."""
    values_db = values_db[np.isfinite(values_db)]
    if not len(values_db):
        return None
    least, lowest, lower, upper, most = np.quantile(
        values_db, [0, 0.05, 0.25, 0.75, 1], method="lower"
    )
    low, high = max(least, lowest - _BELOW_DB), most
    if is_ci:
        high = min(lower + _ABOVE_DB, upper + max(1.5 * (upper - lower), 3))
        high = min(most, max(high, MAX_TRUSTED_CI_DB))  # a poor C/I never looks like the best
        if high > _MOST_CI_DB:
            low, high = min(low, _MOST_CI_DB / 2), _MOST_CI_DB
    spare = max(_LEAST_SPAN_DB - (high - low), 0) / 2
    low, high = low - spare, high + spare
    return Scale(float(low), float(high), _name_ends(least < low, most > high))


def draw_bar(
    sheet: Sheet, panel: Panel, scale: Scale | None, label: str, target: float | None = None
) -> None:
    assert panel.bar is not None
    if scale is None:
        panel.bar.set_visible(False)
        return
    bar = sheet.figure.colorbar(
        ScalarMappable(scale.norm, scale.palette),
        cax=panel.bar,
        orientation="vertical" if sheet.stacked else "horizontal",
        extend=scale.extend,
        label=label,
    )
    if scale.is_logarithmic:
        bar.locator = LogLocator(subs=(1, 2, 5) if scale.high < 300 * scale.low else (1,))
        bar.formatter = StrMethodFormatter("{x:g}")
        bar.minorticks_off()
    if target is not None and scale.low < target < scale.high:
        line = bar.ax.axhline if sheet.stacked else bar.ax.axvline
        line(target, color="white", lw=4)
        line(target, color=MISS_COLOUR, lw=2)
        bar.set_label(f"{label}; the line is the target")
