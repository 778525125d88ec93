"""The flux density on the ground, against the limit that protects terrestrial services.

The limits are those of the ITU Radio Regulations, Table 21-4, for a geostationary satellite. They
were taken from two public transcriptions of the 2024 edition, not from the text itself.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from planner.common.caching import cached_property
from planner.common.directions import Floats, Ints, angle_deg, from_az_el, rims
from planner.earth.satellite import Satellite
from planner.link import equations as eq
from planner.link.downlink import Downlink
from planner.link.radiated import onto_earth
from planner.performance.channels import Channels

# No row applies in this band. The level is the FCC's routine one (47 CFR 25.140, of about 2016).
ROUTINE_BAND_GHZ, ROUTINE_DBW_M2_MHZ = (19.7, 20.2), -118.0

# Bands in GHz; the bandwidth of reference in MHz; and dBW/m² in it, by elevation in degrees.
_TABLE_21_4: tuple[tuple[tuple[tuple[float, float], ...], float, dict[int, int]], ...] = (
    (((2.5, 2.69),), 1, {5: -136, 25: -125}),
    (((3.4, 4.2), (4.5, 4.8), (7.25, 7.9)), 0.004, {5: -152, 25: -142}),
    (((10.7, 11.7),), 0.004, {5: -150, 25: -140}),
    (((37.5, 40), (42, 42.5)), 1, {5: -127, 20: -107, 25: -105}),
    (((40.5, 42),), 1, {5: -120, 15: -110, 25: -105}),
    (((17.7, 19.7), (40, 40.5)), 1, {5: -115, 25: -105}),
)
_RINGS = np.array([0.1, 0.25, 0.5, 0.85])  # in radii of the beam
_RING_POINTS = 12
_LOW_ELEVATIONS_DEG = np.arange(0.0, 30.0)
_REACH = 3.0  # beam diameters, within which a beam is tried at those elevations
_NEIGHBOURS = 60  # the nearest beams, which are all that count at a beam's points


@dataclass(frozen=True)
class Limit:
    """It is linear between its elevations, and flat beyond them."""

    name: str
    reference_mhz: float
    dbw_m2_by_elevation: dict[int, float] | dict[int, int]

    def dbw_m2_mhz(self, elevation_deg: Floats) -> Floats:
        elevations_deg, levels = zip(*self.dbw_m2_by_elevation.items(), strict=True)
        return np.interp(elevation_deg, elevations_deg, levels) - eq.to_db(self.reference_mhz)


def find_limits(freq_ghz: float, bandwidth_mhz: float = 0.0) -> list[Limit]:
    """The rows that a band about this frequency touches. Where two meet, the stricter is first."""
    half_ghz = bandwidth_mhz / 2000 * (1 - 1e-9)
    return [
        Limit(f"the Radio Regulations' limit for {low:g} to {high:g} GHz", reference_mhz, levels)
        for bands, reference_mhz, levels in _TABLE_21_4
        for low, high in bands
        if low - half_ghz <= freq_ghz <= high + half_ghz
    ]


@dataclass(frozen=True, eq=False)
class Flux:
    """Each beam is tried at points about its centre, and along its way to the Earth's edge.

    All the beams in a slot add up there, in both polarisations and with no loss in the air.
    """

    downlink: Downlink
    limit: Limit

    @classmethod
    def of(cls, downlink: Downlink) -> "Flux | None":
        """None if no limit applies. `max_pfd` takes the place of the band's own."""
        if (most := downlink.settings.max_pfd) is not None:
            return cls(downlink, Limit(f"the given limit of {most:g} dBW/m²/MHz", 1, {0: most}))
        limits = find_limits(downlink.settings.freq_ghz)
        return cls(downlink, limits[0]) if limits else None

    def margin_db(self, channels: Channels) -> Floats:
        """Each beam's least margin in any of its slots, with the powers of these `channels`.

        It is taken at the beam's own worst point, and wherever the beam is the strongest in a slot.
        """
        assert channels.power_w is not None
        density = channels.power_w / (self.downlink.settings.bandwidth_mhz * channels.band_share)
        highest = np.empty(len(density))
        for beam, near, shares in self._shares():
            shares = shares * density[near, None]
            sharing = channels.uses[near][:, channels.uses[beam]].T
            is_own = sharing.astype(float) @ (shares > shares[0]) == 0
            is_own[:, shares[0].argmax()] = True
            highest[beam] = (sharing @ shares)[is_own].max()
        return -eq.to_db(highest)

    @cached_property
    def share_of_limit(self) -> sparse.csr_array:
        """What 1 W/MHz from the column's beam makes at the worst point of the row's beam."""
        rows = [(near, shares[:, shares[0].argmax()]) for _, near, shares in self._shares()]
        near, shares = (np.array(each) for each in zip(*rows, strict=True))
        starts = np.arange(len(near) + 1) * near.shape[1]
        return sparse.csr_array((shares.ravel(), near.ravel(), starts), shape=(len(near),) * 2)

    def _shares(self) -> Iterator[tuple[int, Ints, Floats]]:
        """Each beam; those near it, itself first; and their (near, points) shares of the limit."""
        layout, patterns = self.downlink.best_server.layout, self.downlink.best_server.patterns
        for beam, (directions, per_dbi) in enumerate(zip(*self._points, strict=True)):
            apart = angle_deg(layout.centres, layout.centres[beam]) / layout.beam_deg
            apart[beam] = -1
            near = np.argsort(apart, kind="stable")[: _NEIGHBOURS + 1]
            yield beam, near, eq.from_db(patterns.gain_dbi(near, directions) + per_dbi)

    @cached_property
    def _points(self) -> tuple[Floats, Floats]:
        """(beams, points) directions, and the dB over the limit of 1 W/MHz and 0 dBi there."""
        downlink, layout = self.downlink, self.downlink.best_server.layout
        settings, satellite, centres = (
            downlink.settings,
            downlink.satellite,
            layout.centres[:, None],
        )
        rings = rims(centres, layout.radius_deg[:, None] * _RINGS, _RING_POINTS)
        low = _toward_edge(satellite, layout.az_el_deg)
        is_near = angle_deg(low, centres) < _REACH * layout.beam_deg[:, None]
        low = np.where(is_near[..., None], low, centres)
        tried = np.concatenate([centres, rings.reshape(len(centres), -1, 3), low], axis=1)
        directions, lon_lat_deg = onto_earth(tried, satellite)
        # Each carrier is flat over its symbol rate. A whole band may be less than the reference.
        peak = (1 + settings.roll_off) * min(settings.bandwidth_mhz / self.limit.reference_mhz, 1)
        level_db = eq.to_db(peak) - settings.loss_db
        level_db = level_db - eq.spreading_db(satellite.slant_range_km(lon_lat_deg))
        return directions, level_db - self.limit.dbw_m2_mhz(satellite.elevation_deg(lon_lat_deg))


def _toward_edge(satellite: Satellite, az_el_deg: Floats) -> Floats:
    """Directions with the low elevations, on the line from nadir through each of these."""
    bearing_rad = np.arctan2(az_el_deg[:, 1], az_el_deg[:, 0])
    outward = np.column_stack([np.cos(bearing_rad), np.sin(bearing_rad)])
    edge_deg = 1 / np.linalg.norm(outward / satellite.horizon.bounds[2:], axis=1)[:, None]
    # The sine rule in the triangle of the satellite, the place and the Earth's centre.
    sine = np.sin(np.radians(edge_deg)) * np.cos(np.radians(_LOW_ELEVATIONS_DEG))
    return from_az_el(np.degrees(np.arcsin(sine))[..., None] * outward[:, None])
