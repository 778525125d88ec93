"""A horn's far field as harmonics in φ: the sum over m of h[θ, m] exp(jmφ).

Harmonics are (θ, orders from -M to M, 2). The last axis holds the Ludwig-3 components along x and
y, in the horn's right-handed axes. Time goes as exp(jωt).
"""

import numpy as np
from numpy.typing import NDArray

from planner.common.directions import Floats

Fields = NDArray[np.complex128]

WIDEST_GAP_DEG = 90.0  # between half planes; with a wider one, even a round horn is not known
ROUND_HORN_GAP_DEG = 60.0  # with a wider one, only a round horn is known
_SAME_PLANE_DEG = 0.5
_HIGHEST_ORDER = 72  # a horn needs about π times its diameter in wavelengths
_TO_CIRCULAR = np.array([[1, 1], [1j, -1j]])  # x + jy and x - jy


def orders(harmonics: Fields) -> NDArray[np.int64]:
    return np.arange(harmonics.shape[-2]) - harmonics.shape[-2] // 2


def widest_gap_deg(phi_deg: Floats) -> float:
    """Between neighbouring half planes, rounded as files round their angles."""
    ordered = np.sort(phi_deg % 360)
    return round(float(np.diff(ordered, append=ordered[0] + 360).max()), 1)


def fit_harmonics(phi_deg: Floats, fields: Fields) -> Fields:
    """From fields (θ, φ, 2), by least squares, up to the order that the widest gap allows."""
    gap_deg = widest_gap_deg(phi_deg)
    highest = int(180 / max(gap_deg, 180 / _HIGHEST_ORDER) + 0.01)
    every = np.arange(-highest, highest + 1)
    waves = np.exp(1j * np.outer(np.radians(phi_deg), every))
    parts = []
    for sense, part in zip((1, -1), np.moveaxis(fields @ _TO_CIRCULAR, -1, 0), strict=True):
        # Four half planes cannot tell order 2 from -2. A round horn has only one of the two.
        known = (every != -2 * sense) | (gap_deg <= ROUND_HORN_GAP_DEG)
        parts.append(part @ np.linalg.pinv(waves * known, rcond=1e-3).T)
    return np.stack(parts, axis=-1) @ np.linalg.inv(_TO_CIRCULAR)


def fill_by_symmetry(phi_deg: Floats, fields: Fields, hand: int) -> tuple[Floats, Fields]:
    """Add the images of the half planes, wherever there is a wide gap between them.

    A horn polarised along x (hand 0) is taken to be symmetric about its E and H planes. A circular
    one (hand 1 for x + jy, or -1) is taken to be the same after a quarter turn, but for its phase.
    """
    for step in range(2):
        if hand:
            turn_deg = (180.0, 90.0)[step]
            image_deg = phi_deg + turn_deg
            images = turn_vectors(fields, turn_deg) * np.exp(1j * hand * np.radians(turn_deg))
        else:
            image_deg, images = 180.0 * step - phi_deg, fields * (1, -1)
        ordered_deg, at_deg = np.sort(phi_deg % 360), image_deg % 360
        around_deg = np.r_[ordered_deg[-1] - 360, ordered_deg, ordered_deg[0] + 360]
        after = np.searchsorted(ordered_deg, at_deg) + 1
        after_deg, before_deg = around_deg[after] - at_deg, at_deg - around_deg[after - 1]
        is_new = np.minimum(after_deg, before_deg) > _SAME_PLANE_DEG
        needed = is_new & (after_deg + before_deg > ROUND_HORN_GAP_DEG + _SAME_PLANE_DEG)
        phi_deg = np.concatenate([phi_deg, image_deg[needed]])
        fields = np.concatenate([fields, images[:, needed]], axis=1)
    return phi_deg, fields


def turn_vectors(fields: Fields, turn_deg: float) -> Fields:
    """Turn each field vector from x toward y."""
    cos, sin = np.cos(np.radians(turn_deg)), np.sin(np.radians(turn_deg))
    return fields @ np.array([[cos, sin], [-sin, cos]])


def linear_pair(harmonics: Fields, hand: int) -> Fields:
    """The horn polarised along x and along y, on a new first axis. Both are real on the axis.

    A linear horn is turned by 90°. A circular one is combined with its mirror image, which has the
    other hand.
    """
    on_axis = harmonics[0, harmonics.shape[1] // 2] @ np.array([1, -1j * hand])
    own = harmonics / on_axis
    if hand:
        mirrored = own[:, ::-1] * (1, -1)
        return np.stack([own + mirrored, (own - mirrored) / (1j * hand)])
    return np.stack([own, turn_vectors(own, 90) * (-1j) ** orders(own)[:, None]])
