"""What the pictures say of a plan, and how users' names stay plain text."""

import unicodedata
from typing import Any

import numpy as np
from matplotlib import font_manager
from matplotlib.text import Text
from numpy.typing import ArrayLike

from planner.antenna.equations import MAX_TRUSTED_CI_DB
from planner.common.wording import east_west
from planner.export.maps.saving import FONT, measure_in
from planner.plan.result import Plan

SIDELOBES_NOTE = (
    f"The Gaussian model has no sidelobes, so a C/I above about {MAX_TRUSTED_CI_DB:g} dB "
    "is optimistic."
)
LETTERS_NOTE = "A box in a name stands for a letter that no installed font has."
_UNPRINTABLE = ("Cc", "Cs", "Cn")  # XML cannot hold these


def one_line(name: str, most: int) -> str:
    """The name without control characters, ending in an ellipsis if it is longer than this."""
    spaced = "".join(" " if unicodedata.category(c) in _UNPRINTABLE else c for c in name)
    words = " ".join(spaced.split())
    return words if len(words) <= most else words[: most - 1].rstrip() + "…"


def fonts_for(text: str) -> tuple[list[str], bool]:
    """Installed font families that have the text's letters, and whether they have them all."""
    missing = _lacked_by(FONT, {ord(letter) for letter in text if not letter.isspace()})
    families = [FONT]
    upright = {
        font.name
        for font in font_manager.fontManager.ttflist
        if (font.style, font.weight) == ("normal", 400) and not font.name.startswith("Last Resort")
    }
    for family in sorted(upright, key=lambda name: ("Sans" not in name, name)):
        if not missing:
            break
        if (left := _lacked_by(family, missing)) != missing:
            families.append(family)
            missing = left
    return [*families, "sans-serif"], not missing


def _lacked_by(family: str, codes: set[int]) -> set[int]:
    try:
        path = font_manager.findfont(font_manager.FontProperties(family=[family]))
        font = font_manager.get_font(path)
    except (OSError, RuntimeError):  # a bitmap or damaged font
        return codes
    return {code for code in codes if not font.get_char_index(code)}


def verbatim(families: list[str]) -> dict[str, Any]:
    """The properties of a Text that holds a user's words."""
    return {"parse_math": False, "usetex": False, "fontfamily": families}


def width_pt(text: Text) -> float:
    return float(measure_in(text)[0] * 72)


def fit_name(text: Text, name: str, rest: str, room_pt: float) -> None:
    """Set the text to the name and the rest, with as much of the name as there is room for."""
    most = min(len(name), 120)
    while True:
        text.set_text(f"{one_line(name, most)}{rest}")
        over = width_pt(text) / room_pt
        if over <= 1 or most <= 4:
            return
        most = max(min(int(most / over), most - 1), 4)


def shrink_to_fit(text: Text, room_pt: float) -> None:
    text.set_fontsize(
        text.get_fontproperties().get_size() * min(room_pt / max(width_pt(text), 1), 1)
    )


def with_unit(value: float, unit: str, decimals: int = 2) -> str:
    """'−3.25 dB'."""
    return f"{value:.{decimals}f} {unit}".replace("-", "−").strip()


def span(values: ArrayLike, mark: str = "") -> str:
    """'60', or '12.5 to 240'."""
    least, most = (f"{float(f'{end:.4g}'):,g}{mark}" for end in (np.min(values), np.max(values)))
    return least if least == most else f"{least} to {most}"


def data_rate(rate_mbps: float) -> str:
    return f"{rate_mbps / 1000:,.2f} Gbit/s" if rate_mbps >= 1000 else f"{rate_mbps:.4g} Mbit/s"


def beams_and_slot(plan: Plan) -> str:
    """'131 beams of 1° from 60°W'."""
    sets = [(len(each.indices), span(each.layout.beam_deg, "°")) for each in plan.antennas]
    return f"{_count_sets(sets, 'beam', 'beams')} from {east_west(plan.satellite.lon_deg)}"


def antenna_line(plan: Plan) -> str:
    antenna, kind = plan.antenna, plan.settings.polarisation
    sets = [(each.antenna.apertures, f"{each.antenna.diameter_m:.3g} m") for each in plan.antennas]
    optics = antenna.aperture.optics
    return "  ·  ".join(
        [
            _count_sets(sets, optics, optics + ("es" if optics == "lens" else "s")),
            f"{plan.settings.freq_ghz:g} GHz",
            f"{antenna.reuse}-cell reuse" + ("" if kind == "single" else f", {kind}"),
        ]
    )


def _count_sets(sets: list[tuple[int, str]], one: str, many: str) -> str:
    """'4 reflectors of 1.2 m and 4 of 3.9 m'."""
    (count, size), *others = sets
    first = f"{count:,} {one if count == 1 else many} of {size}"
    return " and ".join([first, *(f"{count:,} of {size}" for count, size in others)])


def describe_terminal(plan: Plan) -> str:
    settings = plan.settings
    return (
        f"The terminal's G/T is {with_unit(settings.terminal_gt_db, 'dB/K', 1)}. The MODCODs are "
        f"those of DVB-S2X, with a margin of {settings.margin_db:g} dB and no pointing error."
    )


def describe_cell(plan: Plan, cell: int) -> str:
    """'Frequency cell 2', or with two polarisations 'Cell 2: sub-band 1, V'."""
    detail = plan.best_server.channels.describe_cell(cell)
    return f"Cell {cell}: {detail}" if detail else f"Frequency cell {cell}"


def describe_targets(plan: Plan) -> str:
    """'43 dBi, C/I 14 dB'."""
    settings = plan.settings
    targets = {
        "{:g} dBi": settings.min_eoc_dbi,
        "C/I {:g} dB": settings.min_ci_db,
        "G/T {:g} dB/K": settings.min_gt_db,
    }
    return ", ".join(words.format(it) for words, it in targets.items() if it is not None)
