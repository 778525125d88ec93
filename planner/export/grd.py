"""Each beam's far field as a TICRA grid (.grd), in right-handed axes: u is west and v north."""

import re
from pathlib import Path

import numpy as np

from planner.antenna.po import FieldGrid, PoPatterns
from planner.antenna.po.feeds import Phasors
from planner.antenna.polarisation import CIRCULAR
from planner.common.directions import Floats, to_az_el_deg
from planner.common.progress import track
from planner.common.wording import strip_accents
from planner.earth.satellite import Satellite
from planner.plan.result import Plan

_MAX_TITLE = 120  # with its label, within the 132 characters of a Fortran text record
_KTYPE, _CIRCULAR, _LUDWIG_3, _COMPONENTS, _UV_GRID = 1, 2, 3, 2, 1
_LINEAR_PARTS = "Ludwig 3 components along u, then along v"
_CIRCULAR_PARTS = "right-hand, then left-hand circular components (IEEE)"


def write_grids(plan: Plan, folder: Path) -> None:
    """Write grd/beam_NNN.grd for each beam, and with an uplink grd/rx_beam_NNN.grd.

    A Gaussian plan has no fields to write.
    """
    sides = [("", "", plan.patterns, plan.settings.freq_ghz)]
    if plan.receive:
        sides.append(("rx_", ", receiving", plan.receive.patterns, plan.receive.freq_ghz))
    for prefix, remark, patterns, freq_ghz in sides:
        for beams, solved in patterns.solved:
            (folder / "grd").mkdir(exist_ok=True)
            for index, beam_id in enumerate(track(plan.layout.beam_id[beams], "Writing the grids")):
                title = f"{plan.area.name}, beam {beam_id}{remark}"
                path = folder / "grd" / f"{prefix}beam_{beam_id:03}.grd"
                write_grd(solved, index, freq_ghz, title, path, plan.satellite)


def write_grd(
    patterns: PoPatterns,
    beam_index: int,
    freq_ghz: float,
    title: str,
    path: Path,
    satellite: Satellite | None = None,
) -> None:
    """Write the grid round one beam."""
    polarisation = str(patterns.feeds.beam_polarisation[beam_index])
    grid, boresight = patterns.field_grid(beam_index), patterns.frame.centre
    write_field(grid, polarisation, boresight, freq_ghz, title, path, satellite)


def write_field(
    grid: FieldGrid,
    polarisation: str,
    boresight: Floats,
    freq_ghz: float,
    title: str,
    path: Path,
    satellite: Satellite | None,
) -> None:
    """The squared magnitude of a field is the directivity."""
    lines = [
        "VERSION: TICRA-EM-FIELD-V0.1",
        f"TITLE: {_one_line(title)}",  # as a value, so that no reader takes it for a key
        "SOURCE: beamplan, physical optics; squared field magnitude is directivity",
        *_describe_frame(boresight, satellite),
        _describe_polarisation(polarisation),
        "FREQUENCIES [GHz]:",
        f"  {freq_ghz:.10E}",
        "++++",
        f"{_KTYPE}",
        f"1 {_CIRCULAR if polarisation in CIRCULAR else _LUDWIG_3} {_COMPONENTS} {_UV_GRID}",
        "0 0",
        f"{-grid.u[-1]:.10E} {grid.v[0]:.10E} {-grid.u[0]:.10E} {grid.v[-1]:.10E}",
        f"{len(grid.u)} {len(grid.v)} 0",
    ]
    east_to_west = np.stack(_components(grid, polarisation), axis=-1)[:, ::-1]
    parts = east_to_west.ravel().view(np.float32)
    body = "% .5E % .5E % .5E % .5E\n" * grid.co_polar.size % tuple(parts.tolist())
    Path(path).write_text("\n".join([*lines, body]), encoding="ascii", newline="\n")


def _components(grid: FieldGrid, polarisation: str) -> tuple[Phasors, Phasors]:
    """The format's two components. Their order is the format's, whichever is co-polar.

    With (E_u, E_v) = (east, -north), the hands are (E_u ± j E_v) / √2. A beam's overall phase is
    arbitrary, and is chosen to leave the co-polar field as it is.
    """
    co, cross = grid.co_polar, grid.cross_polar
    return {
        "H": (co, -cross),
        "V": (cross, co),
        "RHCP": (co, 1j * cross),
        "LHCP": (-1j * cross, co),
    }[polarisation]


def _describe_frame(boresight: Floats, satellite: Satellite | None) -> list[str]:
    az_el_deg = to_az_el_deg(boresight)
    az_deg, el_deg = np.round(az_el_deg, 6) + 0.0
    lines = [
        "FRAME: right-handed; z is the antenna boresight, u points west and v points north",
        f"BORESIGHT: az {az_deg:.6f} deg (east of nadir), el {el_deg:.6f} deg (north)",
    ]
    if satellite is None:
        return lines
    lon_deg, lat_deg = np.round(satellite.to_ground(az_el_deg), 6) + 0.0
    ground = f"lon {lon_deg:.6f} deg (east), lat {lat_deg:.6f} deg (north), WGS 84"
    return [
        *lines,
        f"BORESIGHT ON THE GROUND: {ground if np.isfinite(lon_deg) else 'none, it is in space'}",
        f"SATELLITE: geostationary, lon {satellite.lon_deg:.6f} deg (east)",
    ]


def _describe_polarisation(polarisation: str) -> str:
    parts = _CIRCULAR_PARTS if polarisation in CIRCULAR else _LINEAR_PARTS
    which = "first" if polarisation in ("H", "RHCP") else "second"
    return f"POLARISATION: {polarisation}; {parts}; the {which} is co-polar"


def _one_line(text: str) -> str:
    """Printable ASCII, without the plus signs that end a header or the % that readers expand."""
    plain = re.sub(r"[^ -~]", "?", " ".join(strip_accents(text).split()))
    return re.sub(r"\+{2,}", "+", plain).replace("%", " percent")[:_MAX_TITLE]
