"""The designs that a sizing may choose from, and the ranges within which they are trusted."""

from dataclasses import dataclass, field, replace

import numpy as np

from planner.antenna import equations as eq
from planner.antenna.design import Antenna, BeamFigures, antenna_family
from planner.antenna.horn.pattern import LEAST_TAPER_DB
from planner.antenna.settings import BEAM_RANGE_DEG, DIAMETER_RANGE_WL, F_OVER_D_RANGE
from planner.antenna.validity import MAX_TRUSTED_CROSSOVER_DB, MAX_TRUSTED_TAPER_DB
from planner.common.checks import split_items
from planner.common.directions import Floats, Values
from planner.common.errors import InputError
from planner.common.records import Inputs
from planner.common.remarks import Remarks
from planner.performance.channels import check_cells
from planner.performance.receive import gt_db
from planner.settings import Limits, Settings

BEAM_STEP = 1.005
DIAMETER_STEP = 1.0025
F_OVER_D_STEP = 0.1
ELECTRICAL_SIZES = (15.0, 200.0)  # D θ0, in λ°: crossovers from 0.2 dB to past the model's range


@dataclass(frozen=True)
class Space:
    """A grid of beam sizes, diameters, F/D and apertures."""

    settings: Settings
    limits: Limits
    inputs: Inputs = field(default_factory=Inputs)

    def __post_init__(self) -> None:
        fixed_wl = self.settings.length_wl("diameter")
        if fixed_wl and fixed_wl > self.max_diameter_wl:
            raise InputError("`diameter` is larger than `max_diameter`; give only one of them.")

    @property
    def apertures(self) -> list[int]:
        return split_items(self.limits.apertures)

    @property
    def by_po(self) -> bool:
        """Whether designs are judged by physical optics."""
        settings = self.settings
        return settings.pattern == "po" or (settings.po_check and settings.optics == "reflector")

    @property
    def pointing_deg(self) -> float:
        """How far beyond the rim the targets apply."""
        return self.settings.pointing_error_deg if self.settings.with_pointing else 0.0

    @property
    def max_diameter_wl(self) -> float:
        return self.limits.max_diameter_wl(self.settings.wavelength_m)

    @property
    def beam_sizes_deg(self) -> Floats:
        """From the largest down."""
        if self.settings.gives("beam_deg"):
            return np.array([self.settings.beam_deg])
        low, high = np.log(BEAM_RANGE_DEG) / np.log(BEAM_STEP)
        sizes_deg = BEAM_STEP ** np.arange(np.floor(high), low, -1)
        return np.where(sizes_deg > 0.4, sizes_deg.round(3), sizes_deg.round(5))

    @property
    def f_over_ds(self) -> Floats:
        if self.limits.f_over_d:
            return np.array([self.limits.f_over_d])
        highest = self.limits.highest_f_over_d
        return np.append(
            np.arange(F_OVER_D_RANGE[0], highest - 1e-6, F_OVER_D_STEP).round(2), highest
        )

    def allows(self, n_beams: int) -> bool:
        return self.limits.max_beams is None or n_beams <= self.limits.max_beams

    def diameters_wl(self, beam_deg: float) -> Floats:
        low, high = np.log(np.divide(ELECTRICAL_SIZES, beam_deg)) / np.log(DIAMETER_STEP)
        return np.unique(self.allowed_wl((DIAMETER_STEP ** np.arange(np.ceil(low), high)).round(2)))

    def allowed_wl(self, diameter_wl: Floats) -> Floats:
        """The nearest diameters that the settings and limits allow."""
        if fixed_wl := self.settings.length_wl("diameter"):
            return np.full_like(diameter_wl, fixed_wl)
        return diameter_wl.clip(DIAMETER_RANGE_WL[0], np.floor(self.max_diameter_wl * 100) / 100)

    def family(
        self,
        apertures: int,
        beam_deg: Values,
        diameter_wl: Values,
        f_over_d: Values,
        feed_spacing: float = 1.0,
    ) -> Antenna:
        settings = replace(self.settings, apertures=apertures)
        feed = self.inputs.feed
        return antenna_family(settings, beam_deg, diameter_wl, f_over_d, None, feed_spacing, feed)

    def at_uplink(self, antenna: Antenna) -> Antenna:
        """The same hardware, in wavelengths of the uplink."""
        settings = self.settings
        assert settings.uplink_ghz
        wavelength_m = settings.wavelength_m * settings.freq_ghz / settings.uplink_ghz
        return antenna.at_wavelength(wavelength_m, settings.horn, self.inputs.uplink_feed)


def receive_edge_gt_db(space: Space, family: Antenna, scan_deg: Values, rim_deg: Values) -> Floats:
    """The Gaussian model's G/T on the rim of a beam at this scan; infinite with no target."""
    if space.settings.min_gt_db is None:
        return np.array(np.inf)
    beams = space.at_uplink(family).beams(scan_deg)
    edge_dbi = eq.directivity_dbi(beams.peak_dbi, rim_deg, beams.beamwidth_deg)
    return gt_db(edge_dbi, space.settings.sat_noise_k)


def span_space(settings: Settings, limits: Limits, inputs: Inputs, remarks: Remarks) -> Space:
    """What the settings give is not searched. Where the limits give it too, they decide."""
    for name in ("apertures", "f_over_d", "max_beams"):
        if not settings.gives(name):
            continue
        value = getattr(settings, name)
        if not limits.gives(name):
            limits = replace(limits, **{name: value})
        elif split_items(getattr(limits, name)) != [value]:
            remarks.warn(f"The settings and the limits both give `{name}`; the limits were used.")
    if settings.polarisation != "single" and not (settings.reuse or limits.gives("apertures")):
        limits = replace(limits, apertures=4)  # three apertures would have three cells
    for apertures in split_items(limits.apertures):
        check_cells(replace(settings, apertures=apertures).frequency_cells, settings.polarisation)
    return Space(settings.without("max_beams"), limits, inputs)


def range_used(
    antenna: Antenna, innermost: BeamFigures, outermost: BeamFigures
) -> dict[str, Values]:
    """The fraction that a design takes of each range within which its figures are trusted."""
    used: dict[str, Values] = {
        "scan": outermost.scan_beamwidths / eq.MAX_SCAN_BEAMWIDTHS,
        "taper": innermost.taper_db / MAX_TRUSTED_TAPER_DB,
        "crossover": innermost.crossover_db / MAX_TRUSTED_CROSSOVER_DB,
        "feeds": antenna.feed_diameter_wl / antenna.touching_feed_wl,
    }
    if feed := antenna.feed:
        used["horn"] = feed.least_diameter_wl / antenna.feed_diameter_wl
        used["reach"] = antenna.aperture.half_angle_deg / feed.theta_deg[-1]
        used["flat"] = 1.01 * LEAST_TAPER_DB / innermost.taper_db
    return used


def range_excess(used: dict[str, Values]) -> Floats:
    """By how much a design passes its ranges; 0 within them."""
    return np.maximum(np.max(np.broadcast_arrays(*used.values()), axis=0) - 1, 0)
