"""The antenna of each set of beams: its design, its boresight, and whether its feeds fit."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np
from scipy.spatial import KDTree

from planner.antenna.design import Antenna, BeamFigures, design_antenna
from planner.antenna.horn.pattern import FeedPattern
from planner.common.caching import cached_property
from planner.common.directions import Floats, Ints, angle_deg
from planner.common.remarks import Remarks
from planner.common.wording import counted, listed
from planner.layout.beams import BeamSet, Layout
from planner.placing.scene import Scene, aim_boresight
from planner.settings import NarrowSettings

_NEIGHBOURS = 12


@dataclass(frozen=True, eq=False)
class AimedAntenna:
    """The like apertures that make one set of beams, and where they point."""

    beam_set: BeamSet
    antenna: Antenna
    boresight: Floats
    is_one_of_two: bool = False

    @property
    def name(self) -> str:
        return self.beam_set.name

    @property
    def indices(self) -> Ints:
        """Of its beams in the whole plan."""
        return self.beam_set.indices

    @property
    def layout(self) -> Layout:
        """Its beams alone."""
        return self.beam_set.layout

    @property
    def scan_deg(self) -> Floats:
        return angle_deg(self.layout.centres, self.boresight)

    @cached_property
    def beams(self) -> BeamFigures:
        return self.antenna.beams(self.scan_deg, self.layout.beam_deg)

    def label(self, warnings: list[str]) -> list[str]:
        """Warnings about this antenna, which say which one it is and name its own settings."""
        if not self.is_one_of_two:
            return warnings
        if self.name == "narrow":
            own = "`(beam_deg|diameter|feed_diameter|boresight)`"
            warnings = [re.sub(own, r"`narrow_\1`", each) for each in warnings]
        return [f"{self.name.capitalize()} beams: {each}" for each in warnings]


def fit_antennas(
    scene: Scene,
    layout: Layout,
    feed: FeedPattern | None,
    design_beam_deg: float | None,
    settings: NarrowSettings,
    remarks: Remarks,
) -> tuple[AimedAntenna, ...]:
    """An antenna for each set, made for the set's smallest beam unless a size is given."""
    found = []
    for beam_set in layout.sets:
        own, beams = settings.for_set(beam_set.name), beam_set.layout
        beam_deg = settings.narrow_beam_deg if beam_set.name == "narrow" else design_beam_deg
        own = replace(own, beam_deg=beam_deg or float(beams.beam_deg.min()))
        antenna = design_antenna(own, beams.n_cells, beams.feed_spacing, feed)
        boresight = replace(scene, aim=aim_boresight(scene.satellite, own)).boresight(beams.centres)
        found.append(AimedAntenna(beam_set, antenna, boresight, layout.is_narrow is not None))
        remarks.warn(*found[-1].label(crowding_warnings(beams, antenna)))
    return tuple(found)


def gather(antennas: Sequence[AimedAntenna], values: Sequence[Floats]) -> Floats:
    """One array for all the beams, from one for each antenna's."""
    return np.concatenate(values)[np.argsort(np.concatenate([it.indices for it in antennas]))]


def join_beam_figures(antennas: Sequence[AimedAntenna]) -> BeamFigures:
    """The Gaussian model of all the beams."""
    names = [each.name for each in fields(BeamFigures)]
    return BeamFigures(
        *(gather(antennas, [getattr(each.beams, name) for each in antennas]) for name in names)
    )


def crowded_pairs(layout: Layout, antenna: Antenna) -> Ints:
    """The indices of the beams of one aperture whose feeds would overlap, as (pairs, 2)."""
    feed_wl = antenna.beams(0.0, layout.beam_deg).feed_diameter_wl
    pairs = []
    for aperture in np.unique(layout.aperture):
        members = np.flatnonzero(layout.aperture == aperture)
        centres = layout.centres[members]
        near = KDTree(centres).query(centres, k=np.arange(min(_NEIGHBOURS, len(members))) + 1)[1]
        apart_deg = np.maximum(angle_deg(centres[:, None], centres[near]), 1e-9)
        mean_wl = (feed_wl[members, None] + feed_wl[members[near]]) / 2
        first, rank = np.nonzero(antenna.feeds_overlap(mean_wl, apart_deg))
        pairs.append(np.column_stack([members[first], members[near[first, rank]]]))
    found = np.unique(np.sort(np.concatenate(pairs), axis=1), axis=0)
    return found[found[:, 0] != found[:, 1]]


def crowding_warnings(layout: Layout, antenna: Antenna) -> list[str]:
    pairs = crowded_pairs(layout, antenna)
    if not len(pairs):
        return []
    used = len(np.unique(layout.aperture))
    if layout.kind != "list":
        way_out = "Use a smaller feed or taper, more apertures, or a longer focal length."
    elif used < antenna.apertures:
        way_out = (
            f"The list uses {counted(used, 'aperture')} and the feeds are sized for "
            f"{antenna.apertures}: give `apertures`, or a smaller `feed_diameter`."
        )
    else:
        way_out = "Move them apart or to other apertures, or give a smaller `feed_diameter`."
    ids = sorted(np.sort(layout.beam_id[pairs], axis=1).tolist())
    return [
        f"The feeds would not fit: they overlap for {counted(len(pairs), 'pair')} of beams "
        f"({listed((f'{one}–{other}' for one, other in ids), most=5)}). {way_out}"
    ]
