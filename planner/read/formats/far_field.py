"""The far fields that HFSS (.ffd), CST (.ffs) and FEKO (.ffe) export, as sets of polar cuts.

Each holds E_θ and E_φ on a grid of θ and φ, in one block of rows for each frequency, with time as
exp(jωt). The layouts are drawn from the makers' help pages, and from public files and readers.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import groupby
from pathlib import PurePath

import numpy as np

from planner.common.directions import Floats
from planner.common.errors import InputError
from planner.read.formats import cut
from planner.read.formats.cut import POLAR, THETA_PHI, Cut, CutSet, Line, parse_numbers

_FEKO_COLUMNS = ("Theta", "Phi", "Re(Etheta)", "Im(Etheta)", "Re(Ephi)", "Im(Ephi)")
_FREQUENCY = re.compile(r"(?i)^#?\s*frequency\b[\s:=]*([\d.]+(?:e[+-]?\d+)?)\s*([kMG]?)")
_GHZ = {"": 1e-9, "k": 1e-6, "m": 1e-3, "g": 1.0}


@dataclass(frozen=True)
class _Block:
    """A run of rows of numbers, and the other lines that come before it."""

    heading: list[str]
    rows: list[Line]

    def numbers(self) -> list[list[float]]:
        """The lines of the heading that hold only numbers."""
        return [values for line in self.heading if (values := parse_numbers(line))]

    def value(self, key: str) -> str | None:
        """What follows `key` in the heading."""
        found = (re.match(rf"(?i)#*\s*{key}[\s:]+(.*)", line) for line in self.heading)
        return next((match[1].strip() for match in found if match), None)

    @property
    def freq_ghz(self) -> float | None:
        for match in filter(None, map(_FREQUENCY.match, self.heading)):
            if (value := parse_numbers(match[1])) and value[0] > 0:
                return value[0] * _GHZ[match[2].lower()]
        return None


def parse_horn(text: str, name: str) -> list[CutSet]:
    """The sets in a file of any of the four formats. Its suffix tells which, or else its start."""
    parsers: dict[str, Callable[[str, str], list[CutSet]]] = {
        ".cut": cut.parse_sets,
        ".ffd": _parse_hfss,
        ".ffs": _parse_cst,
        ".ffe": _parse_feko,
    }
    suffix = PurePath(name).suffix.lower()
    return parsers[suffix if suffix in parsers else _guess_suffix(text)](text, name)


def _guess_suffix(text: str) -> str:
    start = text[:1000].lstrip()
    if re.match(r"(?i)//\s*CST Farfield", start):
        return ".ffs"
    if re.match(r"(?i)##\s*File Type", start):
        return ".ffe"
    widths = [len(parse_numbers(line)) for line in start.split("\n")[:2]]
    return ".ffd" if widths == [3, 3] else ".cut"


def _parse_hfss(text: str, name: str) -> list[CutSet]:
    """Two lines give the start, stop and count of θ and of φ. In the rows, φ changes fastest."""
    blocks = _split_blocks(text, 4, name)
    sweeps = blocks[0].numbers()
    if [len(sweep) for sweep in sweeps] != [3, 3] or not all(map(_is_sweep, sweeps)):
        raise InputError(
            f"{name} does not start as an HFSS .ffd file does, with one line for θ and one for φ. "
            "Each has the start and the stop in degrees, and the count."
        )
    _require_blocks(blocks, parse_numbers(blocks[0].value("frequencies") or ""), name)
    sets = []
    for block in blocks:
        _require_rows(block, [sweeps[0][2], sweeps[1][2]], name)
        sweeps_deg = [np.linspace(start, stop, int(count)) for start, stop, count in sweeps]
        theta_deg, phi_deg = (each.ravel() for each in np.meshgrid(*sweeps_deg, indexing="ij"))
        table = np.c_[theta_deg, phi_deg, cut.parse_rows(block.rows, 4, name)]
        sets.append(CutSet(_cut_grid(table, block, name), block.freq_ghz))
    return sets


def _is_sweep(sweep: list[float]) -> bool:
    return abs(sweep[0]) < 721 and abs(sweep[1]) < 721 and sweep[2] >= 1 and sweep[2] % 1 == 0


def _parse_cst(text: str, name: str) -> list[CutSet]:
    """Its comments vary, so the numbers are known by their order.

    The position and two axes have three numbers each. Then each frequency has three powers and its
    own value in Hz, one on a line. Each block has its counts of φ and θ, then rows of φ, θ, E.
    """
    if re.search(r"(?im)^\s*multipoles?\s*$", text[:1000]):
        raise InputError(f"{name} holds multipoles. Export the far field source as a far field.")
    blocks = _split_blocks(re.sub("//.*", "", text), 6, name)
    singles: list[float] = []
    for values in (values for block in blocks for values in block.numbers()):
        singles = [] if len(values) == 3 else singles + values * (len(values) == 1)
    freqs_ghz: list[float | None] = [None] * len(blocks)
    if singles and len(singles) % 4 == 0:
        _require_blocks(blocks, [len(singles) // 4], name)
        freqs_ghz = [hz / 1e9 if 0 < hz < np.inf else None for hz in singles[3::4]]
    sets = []
    for block, freq_ghz in zip(blocks, freqs_ghz, strict=True):
        _require_rows(block, next((it for it in block.numbers() if len(it) == 2), []), name)
        table = cut.parse_rows(block.rows, 6, name)[:, [1, 0, 2, 3, 4, 5]]
        sets.append(CutSet(_cut_grid(table, block, name), freq_ghz))
    return sets


def _parse_feko(text: str, name: str) -> list[CutSet]:
    """Each block has lines of `#Key: value`, and one of column headings in quotes."""
    sets = []
    for block in _split_blocks(text, 3, name):
        quoted = (re.findall(r'"([^"]+)', line) for line in block.heading if line.startswith("#"))
        found = next((each for each in quoted if len(each) > 2), _FEKO_COLUMNS)
        headings = [each.lower() for each in found if each.strip()]
        width = len(block.rows[0][1].split())
        if missing := [each for each in _FEKO_COLUMNS if each.lower() not in headings[:width]]:
            raise InputError(
                f"{name}, line {block.rows[0][0]}: there is no column {missing[0]}. Export the far "
                "field in spherical coordinates, with the real and imaginary parts of Eθ and Eφ."
            )
        counts = [block.value(f"No. of {angle} Samples") or "" for angle in ("Theta", "Phi")]
        _require_rows(block, parse_numbers(" ".join(counts)), name)
        columns = [headings.index(each.lower()) for each in _FEKO_COLUMNS]
        table = cut.parse_rows(block.rows, width, name, columns)
        sets.append(CutSet(_cut_grid(table, block, name), block.freq_ghz))
    return sets


def _split_blocks(text: str, least_width: int, name: str) -> list[_Block]:
    def is_row(line: Line) -> bool:
        words = line[1].split(None, least_width)
        return len(words) >= least_width and words[0][0] in "+-.0123456789"

    lines = cut.number_lines(text)
    blocks: list[_Block] = []
    heading: list[str] = []
    for are_rows, run in groupby(lines, is_row):
        if are_rows:
            blocks.append(_Block(heading, list(run)))
        else:
            heading = [line.strip() for _, line in run]
    if not blocks:
        raise InputError(f"{name} has no rows of a far field. Export or copy it again.")
    if is_row(lines[-1]):
        if len(lines) > 1 and cut.ends_in_a_number(text, lines[-2][1]):
            raise cut.cut_off(name, lines)
    elif not all(line.startswith("**") for line in heading):  # FEKO's comments
        raise cut.cut_off(name, lines)
    return blocks


def _require_blocks(blocks: list[_Block], stated: list[float], name: str) -> None:
    if stated and stated[0] != len(blocks):
        raise InputError(
            f"{name} should have one block of rows for each frequency ({stated[0]:g}), but "
            f"has {len(blocks):,}. It is cut off or damaged; export or copy it again."
        )


def _require_rows(block: _Block, counts: list[float], name: str) -> None:
    if len(counts) == 2 and counts[0] * counts[1] != len(block.rows):
        raise InputError(
            f"{name}, line {block.rows[0][0]}: expected {counts[0]:g} × {counts[1]:g} "
            f"rows, but found {len(block.rows):,}. The file is cut off or damaged; export it again."
        )


def _cut_grid(table: Floats, block: _Block, name: str) -> list[Cut]:
    """From rows of θ, φ and the two complex components, in any order."""
    (theta_deg, along), (phi_deg, around) = (
        np.unique(angles_deg, return_inverse=True) for angles_deg in table[:, :2].T
    )
    places = around * len(theta_deg) + along
    is_grid = len(np.unique(places)) == len(table) == len(theta_deg) * len(phi_deg)
    if not is_grid or abs(table[:, :2]).max() > 721:
        raise InputError(
            f"{name}, line {block.rows[0][0]}: the rows from here on do not give each θ once for "
            "each φ. Export one whole grid of angles, in degrees."
        )
    fields = np.ascontiguousarray(table[np.argsort(places), 2:]).view(complex)
    planes = zip(phi_deg, fields.reshape(len(phi_deg), -1, 2), strict=True)
    return [Cut(theta_deg, float(phi), THETA_PHI, POLAR, its) for phi, its in planes]
