"""The text of a TICRA .cut file, as sets of cuts.

A cut is a line of text, the line `V_INI V_INC V_NUM C ICOMP ICUT NCOMP`, and V_NUM rows of NCOMP
real and imaginary pairs. The layout is drawn from public files and readers.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from planner.antenna.horn.harmonics import Fields
from planner.common.directions import Floats
from planner.common.errors import InputError

THETA_PHI, CIRCULAR, LUDWIG_3 = 1, 2, 3  # ICOMP
POLAR, CONICAL = 1, 2  # ICUT
_HEADER = "V_INI V_INC V_NUM C ICOMP ICUT NCOMP"
# Fortran writes D for E, and drops the letter before an exponent of three digits.
_FORTRAN_EXPONENT = re.compile(r"(?<=[\d.])(?:[dD](?=[+-]?\d)|(?=[+-]\d{3}(?![\d.])))")
_FREQUENCY = re.compile(r"(?i)(?<![\w.–-])(\d+(?:\.\d*)?(?:e[+-]?\d+)?)\s*([MG])Hz")
_RANGE = re.compile(r"(?i)[\dz]\s*(?:-|–|to|\.\.)\s*[\d.]+\s*[MG]Hz")
_LARGEST = 1e100  # its square is still a number

Line = tuple[int, str]  # its number in the file, and its text


@dataclass(frozen=True, eq=False)
class Cut:
    varying_deg: Floats
    """θ in a polar cut, and φ in a conical one."""
    constant_deg: float
    components: int
    kind: int
    fields: Fields
    """(angles, 2). A third component is radial, and is left out."""
    has_radial: bool = False
    title: str = ""


@dataclass(frozen=True, eq=False)
class CutSet:
    """One whole pattern."""

    cuts: list[Cut]
    freq_ghz: float | None
    may_be_cut_off: bool = False
    """Whether the format has no count by which missing cuts would show."""


def parse_sets(text: str, name: str) -> list[CutSet]:
    """Files do not mark their sets, so a new one starts wherever a cut comes a second time."""
    found: list[dict[tuple[float, ...], Cut]] = []
    for cut in _parse_cuts(text, name):
        key = (cut.kind, cut.constant_deg, *cut.varying_deg[[0, -1]])
        if not found or key in found[-1]:
            found.append({})
        found[-1][key] = cut
    if not found:
        raise InputError(
            f"{name} is not a TICRA .cut file: it has no line `{_HEADER}`. Give the horn's far "
            "field as a .cut, .ffd, .ffs or .ffe file."
        )
    sets = [list(cuts.values()) for cuts in found]
    return [CutSet(cuts, _find_freq_ghz(cuts[0].title), may_be_cut_off=True) for cuts in sets]


def _find_freq_ghz(title: str) -> float | None:
    """The format has no place for the frequency, but some programs put it in the line of text."""
    found = _FREQUENCY.findall(title)
    if len(found) != 1 or _RANGE.search(title):
        return None
    return float(found[0][0]) / (1 if found[0][1] in "Gg" else 1000) or None


def _parse_cuts(text: str, name: str) -> list[Cut]:
    lines = number_lines(text)
    cuts: list[Cut] = []
    at = end = 0
    while at < len(lines):
        number, values = lines[at][0], parse_numbers(lines[at][1])
        at += 1
        if len(values) == 7:
            title = " ".join(line for _, line in lines[end : at - 1])
            cuts.append(_parse_cut(values, title, lines, at, name))
            at = end = at + len(cuts[-1].fields)
        elif cuts and len(values) >= 4:
            raise InputError(
                f"{name}, line {number}: this row is in no cut. Check V_NUM in the cut before it, "
                f"and that each cut starts with `{_HEADER}`."
            )
    if cuts and (_starts_a_cut(lines, end) or ends_in_a_number(text, lines[-2][1])):
        raise cut_off(name, lines)
    return cuts


def number_lines(text: str) -> list[Line]:
    """The lines that are not blank, with spaces in place of commas and semicolons."""
    lines = text.replace(",", " ").replace(";", " ").split("\n")
    return [(number, line) for number, line in enumerate(lines, 1) if line.strip()]


def cut_off(name: str, lines: list[Line]) -> InputError:
    return InputError(f"{name} is cut off at line {lines[-1][0]}. Export or copy it again.")


def parse_numbers(line: str) -> list[float]:
    """Empty for a line of text."""
    try:
        return [float(word) for word in re.findall(r"[^\s,;]+", _FORTRAN_EXPONENT.sub("e", line))]
    except ValueError:
        return []


def parse_rows(
    lines: list[Line], width: int, name: str, columns: Sequence[int] | None = None
) -> Floats:
    """Rows of `width` numbers. Only the `columns` are kept, and they must be finite."""
    try:
        table = np.loadtxt([line for _, line in lines], ndmin=2, comments=None)
    except ValueError:
        table = np.empty((0, 0))
    if table.shape[1] != width:  # Fortran's exponents, or a row that is at fault
        rows = (parse_numbers(line) for _, line in lines)
        table = np.array([row if len(row) == width else [np.nan] * width for row in rows])
    table = table[:, columns or slice(None)]
    if len(faults := np.flatnonzero(~(abs(table) < _LARGEST).all(axis=1))):
        raise InputError(
            f"{name}, line {lines[faults[0]][0]}: expected {width} finite numbers, as one of "
            f"{len(lines):,} such rows. The file is cut off or damaged; export it again."
        )
    return table


def _parse_cut(header: list[float], title: str, lines: list[Line], at: int, name: str) -> Cut:
    first_deg, step_deg, count, constant_deg, components, kind, n_parts = header
    where = f"{name}, line {lines[at - 1][0]}"
    _check_header(header, where)
    own = lines[at : at + int(count)]
    if len(own) < count:
        raise InputError(
            f"{where}: this cut should have {count:,.0f} rows, but the file is cut off at line "
            f"{lines[-1][0]}. Export or copy it again."
        )
    fields = np.ascontiguousarray(parse_rows(own, 2 * int(n_parts), name)[:, :4]).view(complex)
    varying_deg = first_deg + step_deg * np.arange(count)
    return Cut(varying_deg, constant_deg, int(components), int(kind), fields, n_parts == 3, title)


def _check_header(header: list[float], where: str) -> None:
    first_deg, step_deg, count, constant_deg, components, kind, n_parts = header
    if components not in (THETA_PHI, CIRCULAR, LUDWIG_3):
        raise InputError(
            f"{where}: ICOMP is {components:g}. Export θ and φ components (1), circular ones (2) "
            "or Ludwig-3 ones (3), in the axes of the cuts."
        )
    if kind not in (POLAR, CONICAL) or n_parts not in (2, 3):
        raise InputError(
            f"{where}: ICUT is {kind:g} and NCOMP is {n_parts:g}. Export polar (1) or conical (2) "
            "cuts with 2 or 3 components."
        )
    angles_deg = np.array([first_deg, first_deg + step_deg * (count - 1), constant_deg])
    if not (count >= 2 and count % 1 == 0 and abs(step_deg) > 1e-5 and all(abs(angles_deg) < 721)):
        raise InputError(
            f"{where}: {count:g} angles from {first_deg:g}° in steps of {step_deg:g}°, at "
            f"{constant_deg:g}°, make no cut. The line should hold `{_HEADER}`, in degrees."
        )


def _starts_a_cut(lines: list[Line], end: int) -> bool:
    """Whether what follows the last cut starts like the file, and so like one more cut."""
    return end < len(lines) and lines[end][1].split()[0] == lines[0][1].split()[0]


def ends_in_a_number(text: str, row_before: str) -> bool:
    """Whether the text stops inside its last number, before the end of that number's exponent."""
    last, before = re.split(r"[\s,;]", text[-80:])[-1:], row_before.split()[-1]
    if text[-1].isspace() or not (last and parse_numbers(last[0])):
        return False
    whole = r"[eEdD][+-]\d\d+$"
    return bool(re.search(whole, before)) and not re.search(whole, last[0])
