"""The user's horn, from the far field that TICRA, HFSS, CST or FEKO exports."""

from itertools import groupby
from os import PathLike

import numpy as np

from planner.antenna.horn.from_planes import build_pattern
from planner.antenna.horn.harmonics import Fields
from planner.antenna.horn.pattern import FeedPattern, spline
from planner.common.directions import Floats
from planner.common.errors import InputError
from planner.common.remarks import Remarks
from planner.common.wording import counted
from planner.read.base.text import local_path, read_text
from planner.read.formats.cut import CIRCULAR, CONICAL, THETA_PHI, Cut, CutSet
from planner.read.formats.far_field import parse_horn

_LEAST_ANGLES = 4  # in a half plane
_MOST_ANGLES = 18_001
_ROUNDING_DEG = 2e-3
_NEAR = 0.02  # of the frequency; the taper in dB then differs by about 4 %

Plane = tuple[float, Floats, Fields]  # φ, a rising θ that may start below 0, and Ludwig-3 fields


def read_feed(
    path: str | PathLike[str],
    feed_set: int | None = None,
    freq_ghz: float | None = None,
    setting: str = "feed_pattern",
) -> FeedPattern:
    """The horn in a file, which `setting` names.

    Of several sets, `feed_set` chooses one, counted from 1. Without it, the set nearest to
    `freq_ghz` is taken, if the file gives its frequencies.
    """
    file, remarks = local_path(path), Remarks()
    sets = parse_horn(read_text(file), file.name)
    if feed_set is None:
        feed_set = _find_set(sets, freq_ghz, file.name, can_choose=setting == "feed_pattern")
    cuts = _take_set(sets, feed_set, file.name)
    _remark_on_frequency(sets, feed_set, freq_ghz, file.name, remarks)
    if any(cut.has_radial for cut in cuts):
        remarks.note(
            f"{file.name} has three components, as a near field has. The first two are taken as "
            "the far field, which holds only if they were worked out far from the horn."
        )
    if any(cut.kind == CONICAL for cut in cuts):
        planes = _cross_cones(cuts, file.name)
    else:
        planes = [_polar_plane(cut) for cut in cuts]
    theta_deg, phi_deg, fields = _sample_halves(planes, file.name, remarks)
    source = {setting: str(file)}
    return build_pattern(file.name, theta_deg, phi_deg, fields, remarks, source)


def _find_set(sets: list[CutSet], freq_ghz: float | None, name: str, can_choose: bool) -> int:
    numbers = np.arange(len(sets)) + 1
    stated_ghz = np.array([each.freq_ghz or np.nan for each in sets])
    if freq_ghz is not None and np.isfinite(stated_ghz).all():
        numbers = numbers[stated_ghz == stated_ghz[abs(np.log(stated_ghz / freq_ghz)).argmin()]]
    if len(numbers) == 1:
        return int(numbers[0])
    way_out = "Export a file with only the one that you need."
    if can_choose:
        way_out = f"Choose one with `feed_set`, from {numbers[0]} to {numbers[-1]}."
    shared_ghz = stated_ghz[numbers - 1]
    kind = (
        f" at {shared_ghz[0]:g} GHz"
        if np.ptp(shared_ghz) == 0
        else ", such as one for each frequency"
    )
    raise InputError(f"{name} holds {len(numbers):,} sets of cuts{kind}. {way_out}")


def _take_set(sets: list[CutSet], feed_set: int, name: str) -> list[Cut]:
    if not 1 <= feed_set <= len(sets):
        raise InputError(
            f"`feed_set` is {feed_set}, but {name} holds {counted(len(sets), 'set')} of cuts. "
            "Sets count from 1."
        )
    cuts, first = sets[feed_set - 1].cuts, sets[0].cuts
    if feed_set == len(sets) and len(cuts) < len(first) and sets[-1].may_be_cut_off:
        raise InputError(
            f"{name} is cut off: its last set has {counted(len(cuts), 'cut')}, and its first has "
            f"{len(first)}. Export or copy it again."
        )
    return cuts


def _remark_on_frequency(
    sets: list[CutSet], feed_set: int, freq_ghz: float | None, name: str, remarks: Remarks
) -> None:
    if (own_ghz := sets[feed_set - 1].freq_ghz) is None or freq_ghz is None:
        return
    which = f"{name}, set {feed_set} of {len(sets):,}," if len(sets) > 1 else name
    if abs(own_ghz / freq_ghz - 1) > _NEAR:
        remarks.warn(
            f"The pattern of {which} is for {own_ghz:g} GHz, but it is used at {freq_ghz:g} GHz. "
            f"The taper may be wrong. Give the horn's pattern at {freq_ghz:g} GHz."
        )
    elif len(sets) > 1:
        remarks.note(
            f"The pattern of {which} is used at {freq_ghz:g} GHz. It is for {own_ghz:g} GHz."
        )


def _to_ludwig_3(cut: Cut) -> Fields:
    """Components along x and y. The unit vectors of a polar cut run smoothly through θ = 0."""
    first, second = cut.fields.T
    if cut.components == THETA_PHI:
        phi_rad = np.radians(cut.varying_deg if cut.kind == CONICAL else cut.constant_deg)
        cos, sin = np.cos(phi_rad), np.sin(phi_rad)
        return np.stack([first * cos - second * sin, first * sin + second * cos], axis=-1)
    if cut.components == CIRCULAR:  # the unit vectors are (x - jy) / √2 and (x + jy) / √2
        return np.stack([first + second, 1j * (second - first)], axis=-1) / np.sqrt(2)
    return cut.fields


def _polar_plane(cut: Cut) -> Plane:
    return _in_order(cut.constant_deg, cut.varying_deg, _to_ludwig_3(cut))


def _cross_cones(cuts: list[Cut], name: str) -> list[Plane]:
    """The polar cuts that run across conical ones."""
    phi_deg = cuts[0].varying_deg
    if not all(cut.kind == CONICAL and np.array_equal(cut.varying_deg, phi_deg) for cut in cuts):
        raise InputError(
            f"{name} mixes conical cuts with polar ones, or with conical ones at other values of "
            "φ. Export polar cuts only."
        )
    theta_deg = np.array([cut.constant_deg for cut in cuts])
    fields = np.stack([_to_ludwig_3(cut) for cut in cuts], axis=1)
    return [_in_order(phi, theta_deg, its) for phi, its in zip(phi_deg, fields, strict=True)]


def _in_order(phi_deg: float, theta_deg: Floats, fields: Fields) -> Plane:
    """θ beyond 180° is the same direction as θ - 360°."""
    turns = np.where(abs(theta_deg) > 180.5, np.round(theta_deg / 360), 0)
    theta_deg, kept = np.unique((theta_deg - 360 * turns).round(6), return_index=True)
    return phi_deg, theta_deg, fields[kept]


def _sample_halves(
    planes: list[Plane], name: str, remarks: Remarks
) -> tuple[Floats, Floats, Fields]:
    """θ, φ and the fields (θ, φ, 2) in every half plane. Negative θ lies at φ + 180°."""
    halves = [(plane, sign) for plane in planes for sign in _find_sides(plane, name)]
    ends_deg = np.array([np.max(sign * theta_deg) for (_, theta_deg, _), sign in halves])
    step_deg = min(np.diff(theta_deg).min() for _, theta_deg, _ in planes)
    last_deg = min(ends_deg.min(), 180)
    if ends_deg.max() > last_deg + 1.5 * step_deg:
        remarks.warn(
            f"The cuts of {name} end at different angles, up to θ = {ends_deg.max():g}°. All were "
            f"used only as far as the shortest, {last_deg:g}°."
        )
    theta_deg = np.linspace(0, last_deg, min(round(last_deg / step_deg) + 1, _MOST_ANGLES))
    phi_deg = np.array([plane[0] + 90 * (1 - sign) for plane, sign in halves])
    fields = []
    for _, run in groupby(halves, lambda half: half[0][1].tobytes()):  # one spline for like cuts
        alike, signs = zip(*run, strict=True)
        curve = spline(alike[0][1], np.stack([plane[2] for plane in alike], axis=1))
        is_negative = np.less(signs, 0)[:, None]
        fields.append(np.where(is_negative, curve(-theta_deg), curve(theta_deg)))
    return theta_deg, phi_deg, np.concatenate(fields, axis=1)


def _find_sides(plane: Plane, name: str) -> list[int]:
    """The signs of θ for which a cut has a half plane."""
    phi_deg, theta_deg, _ = plane
    sides = [sign for sign in (1, -1) if np.sum(sign * theta_deg > 0) >= _LEAST_ANGLES]
    if not sides or theta_deg[0] > _ROUNDING_DEG or theta_deg[-1] < -_ROUNDING_DEG:
        raise InputError(
            f"{name} has {counted(len(theta_deg), 'angle')} from θ = {theta_deg[0]:g}° to "
            f"{theta_deg[-1]:g}° at φ = {phi_deg:g}°. Give the pattern from the axis, θ = 0, out "
            "to 90° or more, in steps of about 1°."
        )
    return sides
