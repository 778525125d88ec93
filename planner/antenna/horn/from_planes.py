"""From a horn's field in a few half planes to its whole pattern, saying what is assumed."""

from typing import Any

import numpy as np

from planner.antenna.horn import harmonics as hm
from planner.antenna.horn.harmonics import Fields
from planner.antenna.horn.pattern import FeedPattern, radiated_power
from planner.common.directions import Floats
from planner.common.errors import InputError
from planner.common.remarks import Remarks

_MOST_BELOW_PEAK_DB = 10.0  # on the axis
_AXIS_TOLERANCE = 0.2  # between the planes' fields on the axis: 1.6 dB or 11°
_SNAP_DEG = 5.0  # a smaller slant is the horn's own cross-polar field, and is kept
_PURE_DB = -15.0  # cross-polar level on the axis
_HARMLESS_DB = 0.05


def build_pattern(
    name: str,
    theta_deg: Floats,
    phi_deg: Floats,
    fields: Fields,
    remarks: Remarks,
    source: dict[str, Any],
) -> FeedPattern:
    """`fields` are Ludwig-3 components along x and y, as (θ, φ, 2). θ starts at 0."""
    hand, slant_deg = _find_polarisation(name, _field_on_axis(name, fields), remarks)
    phi_deg, fields = phi_deg - slant_deg, hm.turn_vectors(fields, -slant_deg)
    harmonics = hm.fit_harmonics(*_go_round(name, phi_deg, fields, hand, remarks))
    _remark_on_the_back(name, theta_deg, harmonics, remarks)
    return FeedPattern(name, theta_deg, hm.linear_pair(harmonics, hand), remarks, source, hand)


def _field_on_axis(name: str, fields: Fields) -> Fields:
    sizes = np.linalg.norm(fields, axis=-1)
    if not sizes[0].max() > sizes.max() * 10 ** (-_MOST_BELOW_PEAK_DB / 20):
        raise InputError(
            f"{name} has no main lobe at θ = 0. Give the horn's far field as real and imaginary "
            "parts, in axes whose z is the horn's axis."
        )
    on_axis = fields[0].mean(axis=0)
    reversed_beside = np.real(np.sum(fields[1] * fields[0].conj(), axis=-1)) < 0
    apart = np.linalg.norm(fields[0] - on_axis, axis=-1).max()
    if apart > _AXIS_TOLERANCE * sizes[0].max() or reversed_beside.any():
        raise InputError(
            f"The cuts of {name} do not agree with each other at θ = 0. Check that they share one "
            "phase reference, and in a .cut file that ICOMP names their kind of component."
        )
    return on_axis


def _find_polarisation(name: str, on_axis: Fields, remarks: Remarks) -> tuple[int, float]:
    """The hand (0 if linear, 1 for x + jy, -1 for x - jy), and a linear horn's angle from x."""
    x, y = on_axis / np.linalg.norm(on_axis)
    mixed = 2 * np.conj(x) * y
    if abs(mixed.imag) > 0.5**0.5:
        hand, slant_deg = int(np.sign(mixed.imag)), 0.0
        co_polar = (1 + abs(mixed.imag)) / 2
        remarks.note(
            f"The horn of {name} is {'LHCP' if hand > 0 else 'RHCP'}. Its mirror image is taken "
            "for the other hand, and the two together for a linear polarisation."
        )
    else:
        hand, slant_deg = 0, np.degrees(np.arctan2(mixed.real, abs(x) ** 2 - abs(y) ** 2)) / 2
        if abs(slant_deg - 45 * round(slant_deg / 45)) < _SNAP_DEG:
            slant_deg = 45.0 * round(slant_deg / 45)
        co_polar = abs(hm.turn_vectors(np.array([x, y]), -slant_deg)[0]) ** 2
        along = {0: "along x", 90: "along y"}.get(abs(slant_deg), f"at {slant_deg:.0f}° from x")
        remarks.note(
            f"The horn of {name} is polarised {along}. It is turned about its axis for H or V, "
            "and combined with its own 90° turn for a circular polarisation."
        )
    if (1 - co_polar) / co_polar > 10 ** (_PURE_DB / 10):
        remarks.warn(
            f"The horn of {name} is neither linear nor circular: its cross-polar field on the axis "
            f"is only {10 * np.log10(co_polar / (1 - co_polar)):.1f} dB down. Check the file."
        )
    return hand, float(slant_deg)


def _go_round(
    name: str, phi_deg: Floats, fields: Fields, hand: int, remarks: Remarks
) -> tuple[Floats, Fields]:
    """Half planes all round the axis."""
    every_deg, every = hm.fill_by_symmetry(phi_deg, fields, hand)
    gap_deg = hm.widest_gap_deg(every_deg)
    if gap_deg > hm.WIDEST_GAP_DEG:
        raise InputError(
            f"{name} has too few cuts to give the horn's pattern all round its axis; it may be cut "
            "off. Give cuts at φ = 0°, 45° and 90° at least."
        )
    if gap_deg > hm.ROUND_HORN_GAP_DEG:
        remarks.warn(
            f"{name} has so few cuts that the horn was taken to be round. If it is not, or if the "
            "file is cut off, give cuts at φ = 0°, 45° and 90° at least."
        )
    elif len(every_deg) > len(phi_deg):
        symmetry = "the same after a quarter turn" if hand else "symmetric about its E and H planes"
        remarks.note(f"The cuts of {name} do not go all round: the horn is taken to be {symmetry}.")
    return every_deg, every


def _remark_on_the_back(name: str, theta_deg: Floats, harmonics: Fields, remarks: Remarks) -> None:
    """Say what a file that stops short of 180° leaves unknown."""
    last_deg = theta_deg[-1]
    if last_deg > 179.9:
        return
    power = np.sum(abs(harmonics) ** 2, axis=(1, 2))
    last_power = power[theta_deg >= 0.9 * last_deg].mean()  # the very last may be in a null
    missing = last_power * (1 + np.cos(np.radians(last_deg))) / 2
    error_db = 10 * np.log10(1 + missing / radiated_power(theta_deg, harmonics))
    assumed = f"{name} stops at θ = {last_deg:g}°; the horn is taken to radiate nothing beyond."
    if error_db < _HARMLESS_DB:
        remarks.note(assumed)
    else:
        remarks.warn(
            f"{assumed} If it went on at its last level, the directivities by physical optics "
            f"would be {error_db:.2f} dB lower. Give the pattern out to 180°."
        )
