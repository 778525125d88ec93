"""Feeds on their spherical cap, and the currents that they induce on the reflector."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.distance import cdist

from planner.antenna import equations as eq
from planner.antenna.po.horn_table import HornTable
from planner.antenna.po.reflector import Reflector, Surface
from planner.antenna.polarisation import Jones, jones_vectors
from planner.common.caching import cached_property
from planner.common.directions import Floats, Ints

Phasors = NDArray[np.complex64]
Singles = NDArray[np.float32]
Names = NDArray[np.str_]

_PER_FEED = ("position_wl", "axis", "polarisation", "beam_polarisation", "diameter_wl")
_CACHED_VALUES = 32_768  # currents are worked out in pieces that stay in the processor's cache
_POWER_NODES, _POWER_WEIGHTS = np.polynomial.legendre.leggauss(48)


@dataclass(frozen=True, eq=False)
class Feeds:
    """A feed for each beam, in the coordinates of its own reflector.

    The origin is the paraboloid's vertex and z its axis, toward the Earth, so that the focus is
    (0, 0, F). x points to the reflector's centre, and y is turned from x as north is from east.
    """

    position_wl: Floats
    axis: Floats
    """Unit vectors from the feeds to the reflector."""
    polarisation: Floats
    """Unit vectors of the electric field on each feed's axis, if its beam were H."""
    beam_polarisation: Names
    """H, V, RHCP or LHCP. A circular feed has the other hand than its beam."""
    diameter_wl: Floats
    horn: str | HornTable
    """The kind of Gaussian feed, or the user's own horn."""

    def __getitem__(self, which: Ints | slice) -> "Feeds":
        return replace(self, **{name: getattr(self, name)[which] for name in _PER_FEED})

    def __len__(self) -> int:
        return len(self.diameter_wl)

    @staticmethod
    def joined(parts: "list[Feeds]") -> "Feeds":
        arrays: dict[str, Any] = {
            name: np.concatenate([getattr(part, name) for part in parts]) for name in _PER_FEED
        }
        return replace(parts[0], **arrays)

    @cached_property
    def half_power_deg(self) -> Floats:
        """Of Gaussian feeds."""
        return eq.feed_half_power_deg(self.diameter_wl, str(self.horn))

    @cached_property
    def jones(self) -> Jones:
        """Of each beam in (east, north), and equally of its feed in the feed's own (x, y)."""
        return jones_vectors(self.beam_polarisation)

    @cached_property
    def own_axes(self) -> Singles:
        """x and y of each feed, as (2, 3, feeds). With `axis` they are truly right-handed."""
        axes = [self.polarisation.T, np.cross(self.polarisation, self.axis).T]
        return np.array(axes, np.float32, order="C")

    @property
    def identity(self) -> NDArray[Any]:
        """A row for each feed. Feeds of one horn and reflector are alike if their rows are."""
        return np.column_stack([self.position_wl, self.diameter_wl, self.jones])

    def rays_to(self, points_wl: Floats) -> Floats:
        """Unit vectors from each feed to each point: (feeds, points, 3)."""
        apart_wl = points_wl - self.position_wl[:, None]
        return apart_wl / np.linalg.norm(apart_wl, axis=-1, keepdims=True)

    def taper_db(self, reflector: Reflector) -> Floats:
        if isinstance(self.horn, HornTable):
            return np.full(len(self), self.horn.taper_db)
        edge = eq.feed_log_field(reflector.aperture.half_angle_deg, self.half_power_deg)
        return -20 * np.log10(np.e) * edge

    @cached_property
    def directivity(self) -> Floats:
        """On the axis, from the power that each Gaussian feed radiates over the whole sphere."""
        last_rad = np.minimum(np.radians(8 * self.half_power_deg), np.pi)[:, None]  # -190 dB
        off_rad = last_rad * (_POWER_NODES + 1) / 2
        power = np.exp(2 * eq.feed_log_field(np.degrees(off_rad), self.half_power_deg[:, None]))
        return 4 / ((power * np.sin(off_rad) * last_rad) @ _POWER_WEIGHTS)


def feeds_on_cap(
    reflector: Reflector,
    aims: Floats,
    diameter_wl: Floats,
    polarisations: Names,
    horn: str | HornTable,
) -> Feeds:
    """The feeds whose central rays leave the reflector along `aims`, co-polarised.

    They lie on the cap of radius F sec²(θ2/2) about the point where a focused feed's axis meets
    the reflector, and look at that point.
    """
    focal_length_wl = reflector.aperture.focal_length_wl
    incidence_rad = np.radians(reflector.aperture.offset_deg) / 2
    pivot_wl = reflector.points_wl(2 * focal_length_wl * np.tan(incidence_rad), np.array(0.0))
    normal = np.array([-np.sin(incidence_rad), 0, np.cos(incidence_rad)])
    mirror = np.eye(3) - 2 * np.outer(normal, normal)
    axis = aims @ mirror
    return Feeds(
        position_wl=pivot_wl - focal_length_wl / np.cos(incidence_rad) ** 2 * axis,
        axis=axis,
        polarisation=-reflector.co_polar(aims) @ mirror,
        beam_polarisation=polarisations,
        diameter_wl=diameter_wl,
        horn=horn,
    )


def phasors(path_wl: NDArray[Any]) -> Phasors:
    """exp(2πj path). Whole wavelengths are dropped before the precision is."""
    phase_rad = (path_wl - np.rint(path_wl)).astype(np.float32) * np.float32(2 * np.pi)
    result = np.empty(phase_rad.shape, np.complex64)
    result.real, result.imag = np.cos(phase_rad), np.sin(phase_rad)
    return result


def currents(reflector: Reflector, surface: Surface, feeds: Feeds) -> Phasors:
    """The currents 2 n × H times their areas, as (points, 3, feeds).

    They are scaled so that their radiated sum, squared, is the directivity.
    """
    result = np.empty((len(surface), 3, len(feeds)), np.complex64)
    step = max(1, _CACHED_VALUES // len(feeds))
    for start in range(0, len(surface), step):
        piece = slice(start, start + step)
        points_wl = surface.points_wl[piece]
        wave, (h_x, h_y, h_z) = _incident(points_wl, feeds)
        wave *= surface.areas_wl2[piece, None].astype(np.float32)
        slope_x, slope_y = reflector.slopes(points_wl).T[..., None].astype(np.float32)
        # The normal (-dz/dx, -dz/dy, 1) carries the ratio of true to projected area.
        np.multiply(wave, -slope_y * h_z - h_y, out=result[piece, 0])
        np.multiply(wave, slope_x * h_z + h_x, out=result[piece, 1])
        np.multiply(wave, slope_y * h_x - slope_x * h_y, out=result[piece, 2])
    return result


def _incident(points_wl: Floats, feeds: Feeds) -> tuple[Phasors, list[Singles]]:
    """Each feed's spherical wave at each point, and the components of its magnetic field."""
    range_wl = cdist(points_wl, feeds.position_wl)
    spreading = 1 / range_wl.astype(np.float32)
    ends_wl, starts_wl = (each.T.astype(np.float32, "C") for each in (points_wl, feeds.position_wl))
    ray = [(ends_wl[i, :, None] - starts_wl[i]) * spreading for i in range(3)]
    axis = feeds.axis.T.astype(np.float32, order="C")
    chord_squared = sum((ray[i] - axis[i]) ** 2 for i in range(3))
    off_axis_deg = np.arcsin(np.sqrt(chord_squared) / 2) * (360 / np.pi)
    field, on_axis = _radiate(feeds, ray, off_axis_deg)
    # Ludwig's third definition carries a vector from the feed's axis to each ray.
    lean = sum(ray[i] * on_axis[i] for i in range(3)) / (2 - chord_squared / 2)
    magnetic = [on_axis[i] - lean * (ray[i] + axis[i]) for i in range(3)]
    # The quarter wavelength is the factor -j of the radiation integral.
    return phasors(-0.25 - range_wl) * (field * spreading), magnetic


def _radiate(feeds: Feeds, ray: list[Any], off_axis_deg: Singles) -> tuple[Any, list[Any]]:
    """The magnetic field along each ray, as a factor and a vector across the feed's axis."""
    x, y = feeds.own_axes
    if isinstance(feeds.horn, HornTable):
        on_x, on_y = (sum(ray[i] * each[i] for i in range(3)) for each in (x, y))
        phi_rad = np.arctan2(on_y, on_x)
        along_x, along_y = feeds.horn.fields(feeds.beam_polarisation, off_axis_deg, phi_rad)
        field: Any = 1.0
    else:  # a Gaussian feed is balanced, and has no cross-polar field of its own
        along_x, along_y = feeds.jones.T.astype(
            np.complex64 if np.iscomplexobj(feeds.jones) else np.float32
        )
        field = np.exp(eq.feed_log_field(off_axis_deg, feeds.half_power_deg.astype(np.float32)))
        field *= np.sqrt(feeds.directivity).astype(np.float32)
    return field, [along_y * x[i] - along_x * y[i] for i in range(3)]
