"""The same reflectors and horns at the uplink's frequency: directivity, G/T and C/I."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from planner.antenna import validity
from planner.antenna.horn.pattern import FeedPattern
from planner.antenna.patterns import Patterns
from planner.antenna.settings import LIGHT_SPEED_M_PER_S
from planner.common.columns import Columns
from planner.common.directions import Floats, Ints
from planner.common.errors import UnsolvableError
from planner.common.progress import announce
from planner.common.remarks import Remarks
from planner.performance.antennas import AimedAntenna, join_beam_figures
from planner.performance.best_server import BestServer, group_rows
from planner.performance.interference import least_on_own_rims_dbi, received_interference_dbi
from planner.performance.models import model_gaussian, solve_antennas
from planner.performance.po_check import PoCheck
from planner.settings import ReceiveSettings


@dataclass(frozen=True, eq=False)
class Receive:
    """What the beams of a plan receive."""

    freq_ghz: float
    noise_k: float
    antennas: tuple[AimedAntenna, ...]
    """The plan's hardware, in wavelengths of this frequency."""
    best_server: BestServer
    """With the receive patterns. A place keeps the beam that serves it on the downlink."""
    figures: Columns
    po_check: PoCheck | None = None
    """The same figures by physical optics, if the plan is Gaussian and has the check."""

    @property
    def patterns(self) -> Patterns:
        return self.best_server.patterns

    def gt_db(self, beams: Ints, directions: Floats) -> Floats:
        """The G/T of each of these beams toward its own row of the (n, 3) directions."""
        gain_dbi = np.empty(len(beams))
        for beam, rows in group_rows(beams):
            gain_dbi[rows] = self.patterns.gain_dbi(np.array([beam]), directions[rows])[0]
        return gt_db(gain_dbi, self.noise_k)


def gt_db(directivity_dbi: Floats, noise_k: float) -> Floats:
    """G/T, where the noise temperature includes the losses before the receiver."""
    return directivity_dbi - 10 * np.log10(noise_k)


def assess_receive(
    transmit: BestServer,
    antennas: Sequence[AimedAntenna],
    feed: FeedPattern | None,
    settings: ReceiveSettings,
    remarks: Remarks,
    earlier: Receive | None = None,
) -> Receive:
    """The receive figures by the model of the `transmit` patterns. `feed` is the horn's own."""
    assert settings.uplink_ghz
    announce("Working out the receive side")
    wavelength_m = LIGHT_SPEED_M_PER_S / (settings.uplink_ghz * 1e9)
    tuned = tuple(
        replace(each, antenna=each.antenna.at_wavelength(wavelength_m, settings.horn, feed))
        for each in antennas
    )
    server = model_gaussian(transmit.layout, join_beam_figures(tuned), settings)
    if transmit.patterns.solved:
        known = earlier.patterns if earlier else None
        patterns = solve_antennas(tuned, settings, known, standing=transmit.patterns)
        server = replace(server, patterns=patterns)
    for each in tuned:
        found = each.label(_model_warnings(each, server.patterns))
        remarks.warn(*(f"Receiving at {settings.uplink_ghz:g} GHz: {it}" for it in found))
    if antennas[0].antenna.feed and not feed:
        remarks.warn(
            "The horn of `feed_pattern` is known only at the downlink's frequency, so the receive "
            "figures are those of the paper's Gaussian feed. Give `uplink_feed_pattern` too."
        )
    figures = receive_figures(server, settings)
    return Receive(settings.uplink_ghz, settings.sat_noise_k, tuned, server, figures)


def check_receive_by_po(
    receive: Receive,
    check: PoCheck,
    settings: ReceiveSettings,
    remarks: Remarks,
    earlier: Receive | None = None,
) -> Receive:
    """Add the figures by physical optics, for the beams that the downlink's `check` has."""
    if not check.solved:
        return replace(receive, po_check=check)
    announce("Checking the receive side by physical optics")
    part, known = check.solved, earlier.po_check.patterns if earlier and earlier.po_check else None
    tuned = {each.name: each.antenna for each in receive.antennas}
    antennas = [replace(each, antenna=tuned[each.name]) for each in part.antennas]
    try:
        patterns = solve_antennas(antennas, settings, known, standing=part.server.patterns)
    except UnsolvableError as error:
        remarks.warn(f"The receive side was not checked by physical optics: {error.reason}.")
        return replace(receive, po_check=PoCheck(why_not=error.reason))
    solved = replace(part, antennas=antennas, server=replace(part.server, patterns=patterns))
    figures = receive_figures(solved.server, settings)
    return replace(receive, po_check=solved.check(figures, check.why_not))


def receive_figures(server: BestServer, settings: ReceiveSettings) -> Columns:
    """The columns of the beams whose receive patterns these are."""
    layout, patterns = server.layout, server.patterns
    eoc_dbi = least_on_own_rims_dbi(patterns, layout.radius_deg)
    grown_dbi = least_on_own_rims_dbi(patterns, layout.radius_deg + settings.pointing_error_deg)
    pointing_dbi = np.minimum(eoc_dbi, grown_dbi)
    others_dbi = received_interference_dbi(patterns, layout.radius_deg, layout.frequency_cell)
    return {
        "rx_peak_dbi": patterns.peak_dbi,
        "rx_eoc_dbi": eoc_dbi,
        "rx_eoc_pointing_dbi": pointing_dbi,
        "rx_ci_db": eoc_dbi - others_dbi,
        "peak_gt_db": gt_db(patterns.peak_dbi, settings.sat_noise_k),
        "eoc_gt_db": gt_db(eoc_dbi, settings.sat_noise_k),
        "eoc_gt_pointing_db": gt_db(pointing_dbi, settings.sat_noise_k),
    }


def _model_warnings(aimed: AimedAntenna, patterns: Patterns) -> list[str]:
    antenna, beams = aimed.antenna, aimed.beams
    found = [*validity.feed_warnings(antenna, beams), *validity.horn_warnings(antenna, beams)]
    if patterns.model.has_sidelobes:
        return found
    return [
        *found,
        *validity.scan_warnings(beams.scan_beamwidths),
        *validity.crossover_warnings(antenna, beams),
    ]
