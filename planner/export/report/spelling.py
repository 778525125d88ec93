"""Numbers and messages as the page shows them."""

import math
import re
from collections.abc import Iterable

from markupsafe import Markup, escape

from planner.common import wording
from planner.plan.figure import NOTHING as NOTHING
from planner.plan.figure import decimals_for as decimals_for

_MINUS = re.compile(r"(?<![^\s(])-(?=\d)")
_BEFORE_UNIT = re.compile(
    r"(?<=\d) (?=(?:%|λ|m|W|K|km²|dB[iW]?|dB/K|[GM]Hz|[GM]bit/s|bit/s/Hz)(?!\w))|(?<=Eq\.) "
)
_FLAG = re.compile(r"(?<!\S)--[a-z][a-z-]+")


def fixed(value: float | None, decimals: int = 2) -> str:
    """With thousands marked and a true minus sign; a dash for what has no value."""
    if value is None or math.isnan(value):
        return NOTHING
    return f"{value:z,.{decimals}f}".replace("-", "−")


def each_fixed(values: Iterable[float], decimals: int) -> list[str]:
    """The same for many values at once, which is quicker."""
    text = " ".join(map(f"{{:z,.{decimals}f}}".format, values))
    return text.replace("-", "−").replace("nan", NOTHING).split()


def signed(value: float | None, decimals: int = 2) -> str:
    """A change, with a plus sign if it is a rise."""
    text = fixed(value, decimals)
    return f"+{text}" if value and round(value, decimals) > 0 else text


def amount(value: float) -> str:
    """To three significant digits, or to the unit if that is finer."""
    return fixed(value, decimals_for(value))


def percent(fraction: float) -> str:
    """A share whose sign stays on the line of its number."""
    return wording.percent(fraction).replace(" %", "\u00a0%")


def typeset(text: str) -> str:
    """Plain text with true minus signs, and with each unit kept on the line of its number."""
    return _BEFORE_UNIT.sub("\u00a0", _MINUS.sub("−", text))


def whole_flags(message: str) -> Markup:
    """A message, escaped, in which no line can break inside a flag."""
    return Markup(_FLAG.sub(r'<span class="flag">\g<0></span>', str(escape(message))))
