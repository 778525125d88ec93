"""Checks that bring a value to its type. Each takes the setting's keyword, for its message."""

import math
import os
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, TypeVar

from planner.common.errors import InputError
from planner.common.units import SHARE, find_unit

Choice = TypeVar("Choice", int, str)

# One comma is a decimal mark, unless it could as well part thousands, as in 1,500.
_AMOUNT = re.compile(
    r"(?![-+]?[1-9]\d{0,2},\d{3}(?!\d))([-+]?[\d_]*[.,]?\d*(?:[eE][-+]?\d+)?)\s*(.*)"
)


def number(name: str, value: Any, low: float, high: float) -> float:
    """The value as a float from low to high. Text may end in a unit: 0.5°, 95% or 20 dBW.

    The setting's own unit ends its keyword. One with no unit that goes up to 1 is a share.
    """
    found, typed = _split_unit(value)
    unit = find_unit(name) or (SHARE if high <= 1 else None)
    said = f"`{name}` is {value}"
    if typed:
        if unit is None or (converted := unit.convert(found, typed)) is None:
            advice = f"give it in {unit.advice}" if unit else "give a number with no unit"
            raise InputError(f"{said}, but {typed} is not a unit of that setting; {advice}.")
        if converted != found and math.isfinite(converted):
            said += f", which is {converted:g} {unit.symbol}".rstrip().replace(" °", "°")
        found = converted
    if not low <= found <= high:
        in_percent = f", or write {found:g}%" if unit is SHARE and 1 < found <= 100 * high else ""
        raise InputError(f"{said}; give a number from {low:g} to {high:g}{in_percent}.")
    return found


def _split_unit(value: Any) -> tuple[float, str]:
    """The number, or NaN, and the text after it."""
    match = _AMOUNT.fullmatch(str(value).strip().replace("−", "-"))
    if match and not re.match(r"[-+.,\d]", match[2]):
        with suppress(ValueError):
            return float(match[1].replace(",", ".")), match[2]
    return math.nan, ""


def whole(name: str, value: Any, low: int, high: int) -> int:
    """The value as an int from low to high."""
    found = number(name, value, low, high)
    if not found.is_integer():
        raise InputError(f"`{name}` is {value}; give a whole number.")
    return int(found)


def choice(name: str, value: Any, choices: Sequence[Choice]) -> Choice:
    """The choice that the value spells, in any letter case."""
    for candidate in choices:
        if str(value).strip().casefold().removesuffix(".0") == str(candidate):
            return candidate
    raise InputError(f"`{name}` is {value}; choose from {', '.join(map(str, choices))}.")


def switch(name: str, value: Any) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"`{name}` is {value}; give true or false, without quotes.")
    return value


def text(name: str, value: Any) -> str:
    """Text or a path that is not empty."""
    if not isinstance(value, str | os.PathLike):
        raise InputError(f"`{name}` is {value}; give text in quotes.")
    if not os.fspath(value).strip():
        raise InputError(f"`{name}` is empty; fill it in, or leave it out.")
    return os.fspath(value)


def longitude_deg(name: str, value: Any) -> float:
    """Degrees east in -180..180, from -60, 60W or 300."""
    found_deg = _signed_deg(value, "EW")
    if not -180 <= found_deg <= 360:
        raise InputError(f"`{name}` is {value}; give a longitude such as -60, 60W or 300.")
    return round(found_deg - 360, 10) if found_deg > 180 else found_deg


def latitude_deg(name: str, value: Any) -> float:
    """Degrees north, from -15 or 15S."""
    found_deg = _signed_deg(value, "NS")
    if not -90 <= found_deg <= 90:
        raise InputError(f"`{name}` has latitude {value}; give one from -90 to 90, such as 15S.")
    return found_deg


def split_items(value: Any) -> list[Any]:
    """A list, from a list or from text with commas."""
    if isinstance(value, str):
        return [item for item in re.split(r"\s*[,;]\s*", value.strip()) if item]
    try:
        return list(value)
    except TypeError:
        return [value]


def _signed_deg(value: Any, hemispheres: str) -> float:
    spelt = str(value).strip().upper().replace("−", "-")
    spelt = re.sub(r"(?<=[NS])(ORTH|OUTH)$|(?<=[EW])[AE]ST$", "", spelt)
    spelt = re.sub(r"DEG(REES?)?|[º˚]", "°", spelt)
    match = re.fullmatch(rf"([-+]?)(\d+\.?\d*(?:E-\d+)?|\.\d+)\s*°?\s*([{hemispheres}]?)", spelt)
    if not match or (match[1] and match[3]):
        return math.nan
    negative = match[1] == "-" or match[3] == hemispheres[1]
    return 0.0 - float(match[2]) if negative else float(match[2])
