"""The check of a Gaussian plan by physical optics. It never stops a plan."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from planner.antenna import validity
from planner.antenna.patterns import Patterns
from planner.common.columns import Columns
from planner.common.directions import Bools, Ints
from planner.common.errors import UnsolvableError
from planner.common.progress import announce
from planner.layout.beams import Layout
from planner.performance.antennas import AimedAntenna
from planner.performance.best_server import BestServer
from planner.performance.interference import NOBODY, closest_cofrequency
from planner.performance.models import solve_antennas
from planner.performance.per_beam import Performance, assess_rims
from planner.settings import PatternSettings

MOST_BEAMS = 400  # of a larger plan, only the beams that are likely to be worst are checked
MOST_SCAN_WIDTHS = 30.0  # in wavelengths over the diameter; the cost grows as its fourth power
_NEIGHBOURS = 18  # interferers of each such beam: two rings of a lattice


@dataclass(frozen=True, eq=False)
class SolvedBeams:
    """The beams that a check solves: those that it reports, and their interferers."""

    antennas: Sequence[AimedAntenna]
    server: BestServer
    is_reported: Bools
    is_whole_plan: bool

    def check(self, figures: Columns, why_not: str) -> "PoCheck":
        reported = {name: values[self.is_reported] for name, values in figures.items()}
        return PoCheck(self.server.layout.beam_id[self.is_reported], reported, self, why_not)


@dataclass(frozen=True, eq=False)
class PoCheck:
    """The figures of the beams that were checked, which may be all, some or none."""

    beam_id: Ints = field(default_factory=lambda: np.empty(0, np.int64))
    figures: Columns = field(default_factory=dict)
    solved: SolvedBeams | None = None
    why_not: str = ""
    """If no beam was checked, or none of one of two sets, the reason."""

    @property
    def best_server(self) -> BestServer | None:
        """Only if every beam was checked."""
        return self.solved.server if self.solved and self.solved.is_whole_plan else None

    @property
    def patterns(self) -> Patterns | None:
        """Of the beams that were solved."""
        return self.solved.server.patterns if self.solved else None

    def with_figures(self, other: "PoCheck | None") -> "PoCheck":
        """With those of another check of the same beams too."""
        return replace(self, figures=self.figures | other.figures) if other else self

    @property
    def eoc_dbi(self) -> float:
        return self.worst("eoc_dbi")

    @property
    def ci_db(self) -> float:
        return self.worst("ci_db")

    def worst(self, name: str) -> float:
        """NaN if no beam that was checked has this figure."""
        return float(np.fmin.reduce(self.figures.get(name, []), initial=np.nan))

    def of_set(self, aimed: AimedAntenna) -> "PoCheck":
        """The figures of one antenna's beams."""
        if not (is_its := np.isin(self.beam_id, aimed.layout.beam_id)).any():
            return PoCheck(why_not=self.why_not)
        figures = {name: values[is_its] for name, values in self.figures.items()}
        return PoCheck(self.beam_id[is_its], figures)


def unchecked_warnings(
    performance: Performance, antennas: Sequence[AimedAntenna], check: PoCheck | None
) -> list[str]:
    """Where physical optics gives no figure for a beam, general warnings stand in for it."""
    if performance.best_server.patterns.solved or (check and check.best_server):
        return []
    ci_db = performance.rims.ci_db
    return [
        warning
        for it in antennas
        for warning in it.label(validity.pattern_warnings(it.antenna, it.beams, ci_db[it.indices]))
    ]


def check_by_po(
    gaussian: Performance,
    antennas: Sequence[AimedAntenna],
    settings: PatternSettings,
    earlier: PoCheck | None = None,
) -> PoCheck:
    """Solve the beams of each set that can be solved. An `earlier` check may save work."""
    layout, known = gaussian.best_server.layout, earlier.patterns if earlier else None
    reasons = [_find_obstacle(each) for each in antennas]
    why_not = max(reasons)
    if all(reasons) or (why_not and layout.narrow_share is None):
        return PoCheck(why_not=why_not)
    announce("Checking by physical optics")
    checkable = [each for each, reason in zip(antennas, reasons, strict=True) if not reason]
    reported = beams = np.sort(np.concatenate([each.indices for each in checkable]))
    if len(beams) > MOST_BEAMS:
        reported = np.unique(
            [it for each in checkable for it in _suspects(gaussian, each, settings)]
        )
        beams = _with_interferers(gaussian.best_server, reported)
    is_whole_plan = len(reported) == len(layout.centres)
    server = gaussian.best_server
    if not is_whole_plan:
        checkable = [_select_antenna(each, beams) for each in checkable]
        channels = server.channels.select(beams)
        server = replace(server, layout=_select(layout, beams), channels=channels)
    try:
        server = replace(server, patterns=solve_antennas(checkable, settings, known))
    except UnsolvableError as error:
        return PoCheck(why_not=error.reason)
    solved = SolvedBeams(checkable, server, np.isin(beams, reported), is_whole_plan)
    return solved.check(assess_rims(server, settings).figures, why_not)


def _find_obstacle(aimed: AimedAntenna) -> str:
    aperture = aimed.antenna.aperture
    if aperture.optics == "lens":
        return "it cannot model a lens"
    if np.radians(aimed.scan_deg.max()) * aperture.diameter_wl > MOST_SCAN_WIDTHS:
        which = f"{aimed.name} beams" if aimed.is_one_of_two else "beams"
        return f"it is slow for {which} scanned this far; give `pattern='po'`"
    return ""


def _suspects(gaussian: Performance, aimed: AimedAntenna, settings: PatternSettings) -> list[int]:
    """For each side of offset: the beams with the worst Gaussian figures, and those scanned
    farthest toward that side, where physical optics is harshest.
    """
    centres, found = gaussian.best_server.layout.centres, []
    sides_deg = settings.offset_directions_deg(aimed.antenna.apertures)
    side_rad = np.radians(sides_deg)[aimed.layout.aperture - 1]
    for each_rad in np.unique(side_rad):
        members = aimed.indices[side_rad == each_rad]
        away = -centres[:, :2] @ [np.cos(each_rad), np.sin(each_rad)]
        rankings = ((gaussian.rims.eoc_dbi, 4), (gaussian.rims.ci_total_db, 8), (away, 10))
        for values, count in rankings:
            found += members[np.argsort(values[members], kind="stable")[:count]].tolist()
    return found


def _with_interferers(server: BestServer, beams: Ints) -> Ints:
    """These beams and their nearest interferers. The true worst C/I may be somewhat lower."""
    near = [
        closest_cofrequency(server.layout.centres, groups, _NEIGHBOURS)[beams]
        for groups in (server.channels.frequency_cell, server.channels.sub_band)
    ]
    return np.setdiff1d(np.append(beams, near), NOBODY)


def _select_antenna(aimed: AimedAntenna, beams: Ints) -> AimedAntenna:
    """With only those of its beams that are among these, and its indices into them."""
    rows = np.flatnonzero(np.isin(aimed.indices, beams))
    indices, layout = np.searchsorted(beams, aimed.indices[rows]), _select(aimed.layout, rows)
    return replace(aimed, beam_set=replace(aimed.beam_set, indices=indices, layout=layout))


def _select(layout: Layout, beams: Ints) -> Layout:
    columns = ("az_el_deg", "beam_deg", "beam_id", "aperture", "frequency_cell", "power_w")
    values = {name: getattr(layout, name) for name in (*columns, "is_narrow")}
    return replace(layout, **{name: it[beams] for name, it in values.items() if it is not None})
