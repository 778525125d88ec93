"""An antenna with every dimension settled, and the Gaussian figures of its beams."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from planner.antenna import equations as eq
from planner.antenna.horn.pattern import FeedPattern
from planner.antenna.settings import WL_DECIMALS, AntennaSettings, to_metres
from planner.common.caching import cached_property
from planner.common.directions import Bools, Floats, Values
from planner.common.errors import InputError

DEFAULT_CROSSOVER_DB = 4.0
_FEED_ALLOWANCE = 1.005  # a lattice's true spacing shrinks by up to 0.4 % at the Earth's edge


@dataclass(frozen=True)
class Aperture:
    """A reflector or a lens, without its feeds."""

    optics: str
    diameter_wl: float
    focal_length_wl: float
    clearance_wl: float

    @cached_property
    def _angles_deg(self) -> tuple[float, float]:
        if self.optics == "lens":
            return _scalar_if_one(
                eq.lens_half_angle_deg(self.diameter_wl, self.focal_length_wl)
            ), 0.0
        half_deg, offset_deg = eq.reflector_angles_deg(
            self.diameter_wl, self.focal_length_wl, self.clearance_wl
        )
        return _scalar_if_one(half_deg), _scalar_if_one(offset_deg)

    @property
    def half_angle_deg(self) -> float:
        """θ1."""
        return self._angles_deg[0]

    @property
    def offset_deg(self) -> float:
        """θ2."""
        return self._angles_deg[1]

    def scan_factor_deg_per_wl(self, taper_db: Values) -> Floats:
        return eq.scan_factor_deg_per_wl(
            self.diameter_wl, self.focal_length_wl, self.offset_deg, taper_db
        )

    def touching_feed_wl(self, apart_deg: Values, horn: str | FeedPattern) -> Floats:
        """The diameter at which the feeds of beams this far apart touch."""
        if self.optics == "lens":
            return eq.lens_touching_feed_wl(apart_deg, self.focal_length_wl)
        if isinstance(horn, FeedPattern):
            taper_db = horn.taper_db(self.half_angle_deg)
            return eq.touching_feed_wl(apart_deg, self.scan_factor_deg_per_wl(taper_db))
        # Eq. 7 needs the taper, which needs the feed: try the branch for 6 dB and more first.
        trial_wl = eq.touching_feed_wl(apart_deg, self.scan_factor_deg_per_wl(6.0))
        trial_taper_db = eq.taper_db(self.half_angle_deg, trial_wl, horn)
        return eq.touching_feed_wl(apart_deg, self.scan_factor_deg_per_wl(trial_taper_db))

    def scan_loss_db(self, scan_beamwidths: Values) -> Floats:
        if self.optics == "lens":
            return eq.lens_scan_loss_db(scan_beamwidths)
        return eq.reflector_scan_loss_db(
            scan_beamwidths, self.diameter_wl, self.focal_length_wl, self.clearance_wl
        )


@dataclass(frozen=True, eq=False)
class BeamFigures:
    """The Gaussian model of one beam, or of each in an array."""

    feed_diameter_wl: Floats
    taper_db: Floats
    feed_exponent: Floats
    efficiency: Floats
    unscanned_beamwidth_deg: Floats
    scan_beamwidths: Floats
    scan_loss_db: Floats
    beamwidth_deg: Floats
    crossover_db: Floats
    peak_dbi: Floats
    eoc_dbi: Floats


@dataclass(frozen=True)
class Antenna:
    """One of the like apertures, with the feed that makes a beam of `beam_deg`.

    It is hardware: its lengths in metres stay the same at any frequency (`at_wavelength`). They are
    kept in wavelengths, as the equations take them.
    """

    aperture: Aperture
    horn: str
    feed_diameter_wl: float
    beam_deg: float
    apertures: int
    reuse: int
    wavelength_m: float
    feed_spacing: float = 1.0
    """The distance between the closest beams of one aperture, as a share of a lattice's."""
    feed: FeedPattern | None = None
    """The user's own horn, in place of the Gaussian one that `horn` names."""

    def beams(self, scan_deg: Values = 0.0, beam_deg: Values | None = None) -> BeamFigures:
        """Beams scanned from the boresight.

        A beam of another size gets a Gaussian feed in proportion. A user's horn serves every size.
        """
        beam_deg = self.beam_deg if beam_deg is None else beam_deg
        half_angle_deg, diameter_wl = self.aperture.half_angle_deg, self.aperture.diameter_wl
        feed_wl = self.feed_diameter_wl * np.divide(beam_deg, self.beam_deg)
        if self.feed:
            feed_wl = self.feed_diameter_wl * np.ones_like(feed_wl)
            taper_db = self.feed.taper_db(half_angle_deg) * np.ones_like(feed_wl)
        else:
            taper_db = eq.taper_db(half_angle_deg, feed_wl, self.horn)
        exponent = eq.feed_exponent(half_angle_deg, taper_db)
        efficiency = eq.efficiency(half_angle_deg, exponent)
        unscanned_deg = eq.beamwidth_deg(taper_db, diameter_wl)
        scan_beamwidths = scan_deg / unscanned_deg
        scan_loss_db = self.aperture.scan_loss_db(scan_beamwidths)
        beamwidth_deg = eq.scanned_beamwidth_deg(unscanned_deg, scan_loss_db)
        peak_dbi = eq.peak_dbi(diameter_wl, efficiency, scan_loss_db)
        return BeamFigures(
            feed_diameter_wl=feed_wl,
            taper_db=taper_db,
            feed_exponent=exponent,
            efficiency=efficiency,
            unscanned_beamwidth_deg=unscanned_deg,
            scan_beamwidths=scan_beamwidths,
            scan_loss_db=scan_loss_db,
            beamwidth_deg=beamwidth_deg,
            crossover_db=eq.crossover_db(beam_deg, beamwidth_deg),
            peak_dbi=peak_dbi,
            eoc_dbi=eq.directivity_dbi(peak_dbi, beam_deg / 2, beamwidth_deg),
        )

    def ring_ci_db(self, beamwidth_deg: Values, beam_deg: Values | None = None) -> Floats:
        """Eq. 23, with the interferers as far off as the frequency cells put them."""
        beam_deg = self.beam_deg if beam_deg is None else beam_deg
        return eq.ring_ci_db(beam_deg, eq.reuse_spacing_deg(beam_deg, self.reuse), beamwidth_deg)

    def at_wavelength(self, wavelength_m: float, horn: str, feed: FeedPattern | None) -> "Antenna":
        """The same hardware at another frequency, where its horn is `feed` or else Gaussian."""
        scale, old = self.wavelength_m / wavelength_m, self.aperture
        lengths_wl = (old.diameter_wl, old.focal_length_wl, old.clearance_wl)
        aperture = Aperture(old.optics, *(scale * length_wl for length_wl in lengths_wl))
        if feed:
            feed.require_rim(aperture.half_angle_deg)
        return replace(
            self,
            aperture=aperture,
            feed_diameter_wl=scale * self.feed_diameter_wl,
            wavelength_m=wavelength_m,
            horn="file" if feed else horn,
            feed=feed,
        )

    @property
    def diameter_m(self) -> float:
        return to_metres(self.aperture.diameter_wl, self.wavelength_m)

    @property
    def feed_diameter_m(self) -> float:
        return to_metres(self.feed_diameter_wl, self.wavelength_m)

    @property
    def f_over_d(self) -> float:
        return self.aperture.focal_length_wl / self.aperture.diameter_wl

    @property
    def closest_pair_deg(self) -> Floats:
        """The angle between the closest beams of one aperture."""
        return self.feed_spacing * eq.reuse_spacing_deg(self.beam_deg, self.apertures)

    @property
    def touching_feed_wl(self) -> float:
        """The largest feed that fits."""
        return _scalar_if_one(self._room_wl(self.closest_pair_deg))

    def feeds_overlap(self, feed_wl: Values, apart_deg: Values) -> Bools:
        """Whether feeds of this mean diameter overlap, for beams of one aperture so far apart."""
        return feed_wl > self._room_wl(apart_deg) * _FEED_ALLOWANCE

    def _room_wl(self, apart_deg: Values) -> Floats:
        return self.aperture.touching_feed_wl(apart_deg, self.feed or self.horn)


def design_antenna(
    settings: AntennaSettings,
    n_cells: int | None = None,
    feed_spacing: float = 1.0,
    feed: FeedPattern | None = None,
) -> Antenna:
    """The antenna that the settings describe. A layout may bring its own cells and spacing.

    Where beams stand closer than on a lattice, the default reflector grows to keep the taper.
    """

    def with_diameter(diameter_wl: float) -> Antenna:
        return antenna_family(
            settings, settings.beam_deg, diameter_wl, settings.f_over_d, n_cells, feed_spacing, feed
        )

    diameter_wl = settings.length_wl("diameter")
    if diameter_wl is None:
        diameter_wl = _fit_crossover_wl(with_diameter, feed_spacing * settings.beam_deg)
    antenna = with_diameter(diameter_wl)
    antenna = replace(antenna, feed_diameter_wl=round(antenna.feed_diameter_wl, WL_DECIMALS))
    if feed:
        feed.require_rim(antenna.aperture.half_angle_deg)
    return antenna


def _fit_crossover_wl(with_diameter: Callable[[float], Antenna], beam_deg: float) -> float:
    # The taper widens the beam and grows with the diameter, so approach the answer from below.
    wanted_deg = beam_deg / float(eq.edge_width_deg(DEFAULT_CROSSOVER_DB, 1.0))
    diameter_wl = float(eq.beamwidth_deg(0.0, 1.0)) / wanted_deg
    for _ in range(100):
        too_wide = float(with_diameter(diameter_wl).beams().beamwidth_deg) / wanted_deg
        if abs(too_wide - 1) < 1e-12:
            return round(diameter_wl, WL_DECIMALS)
        diameter_wl *= too_wide
    raise InputError("No diameter gives this antenna a 4 dB crossover; give `diameter`.")


def antenna_family(
    settings: AntennaSettings,
    beam_deg: Any,
    diameter_wl: Any,
    f_over_d: Any,
    n_cells: int | None = None,
    feed_spacing: float = 1.0,
    feed: FeedPattern | None = None,
) -> Antenna:
    """The antenna with these in place of the settings' own. Arrays give a family at once."""
    clearance_wl = settings.length_wl("clearance")
    if clearance_wl is None:
        clearance_wl = 0.0 if settings.optics == "lens" else diameter_wl / 2
    aperture = Aperture(settings.optics, diameter_wl, f_over_d * diameter_wl, clearance_wl)
    return Antenna(
        aperture=aperture,
        horn="file" if feed else settings.horn,
        feed_diameter_wl=_feed_diameter_wl(settings, feed_spacing * beam_deg, aperture, feed),
        beam_deg=beam_deg,
        apertures=settings.apertures,
        reuse=n_cells or settings.frequency_cells,
        wavelength_m=settings.wavelength_m,
        feed_spacing=feed_spacing,
        feed=feed,
    )


def _feed_diameter_wl(
    settings: AntennaSettings, beam_deg: Values, aperture: Aperture, feed: FeedPattern | None
) -> float:
    if given_wl := settings.length_wl("feed_diameter"):
        return given_wl
    if settings.taper_db is not None:
        half_angle_deg = aperture.half_angle_deg
        return _scalar_if_one(
            eq.feed_for_taper_wl(half_angle_deg, settings.taper_db, settings.horn)
        )
    apart_deg = eq.reuse_spacing_deg(beam_deg, settings.apertures)
    return _scalar_if_one(aperture.touching_feed_wl(apart_deg, feed or settings.horn))


def _scalar_if_one(values: Floats) -> Any:
    """A float for one antenna; the array itself for a family."""
    return values if np.ndim(values) else float(values)
