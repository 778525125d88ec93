"""The tables of columns, for every writer and for the manual."""

from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

FORMAT_VERSION = 1  # of plan.json

Columns = dict[str, NDArray[Any]]  # what a stage adds to a table, by the columns' names


@dataclass(frozen=True)
class Column:
    name: str
    label: str
    """A few words, for a heading or a balloon."""
    unit: str
    decimals: int | None
    """As written to files; None for whole numbers, text and true/false."""
    meaning: str


def by_name(*columns: Column) -> dict[str, Column]:
    return {column.name: column for column in columns}


def gaussian_name(name: str) -> str:
    """Where a Gaussian figure stands when physical optics takes its column."""
    stem, unit = name.rsplit("_", 1)
    return f"{stem}_gaussian_{unit}"


def _gaussian_twin(column: Column) -> Column:
    meaning = f"With `--pattern po`: `{column.name}` by the Gaussian model"
    label = f"{column.label} (Gaussian)"
    return Column(gaussian_name(column.name), label, column.unit, column.decimals, meaning)


# fmt: off
_ON_THE_RIM = (
    Column("peak_dbi", "Peak", "dBi", 3, "Directivity at the beam's centre"),
    Column("eoc_dbi", "Edge of coverage", "dBi", 3, "The least directivity on the rim (Eq. 20)"),
    Column("ci_db", "C/I", "dB", 3,
        "The least co-polar C/I on the rim (Eq. 22). The Gaussian model counts the six closest "
        "co-frequency beams, and physical optics counts all of them. Empty if there is none"),
)
_ON_THE_GROWN_RIM = (
    Column("eoc_pointing_dbi", "Edge, with pointing", "dBi", 3,
        "The worse of `eoc_dbi` and the same on a rim that is grown by the pointing error"),
    Column("ci_pointing_db", "C/I, with pointing", "dB", 3,
        "The worse of `ci_db` and the same on a rim that is grown by the pointing error"),
)
_IN_TOTAL = (
    Column("ci_total_db", "Total C/I", "dB", 3,
        "With two polarisations or unequal powers: the least C/I on the rim when the other "
        "polarisation is counted too, and each beam has its own power"),
    Column("ci_total_pointing_db", "Total C/I, with pointing", "dB", 3,
        "The worse of `ci_total_db` and the same on a rim that is grown by the pointing error"),
)

BEAM_COLUMNS = by_name(
    Column("beam_id", "Beam", "", None,
        "The beam's number. It counts from 1, from north to south and from west to east"),
    Column("name", "Name", "", None, "The beam's name, if a beam list gives names"),
    Column("beam_set", "Set", "", None, "With two beam sizes: `wide` or `narrow`"),
    Column("aperture", "Aperture", "", None, "The reflector or lens that makes the beam, from 1"),
    Column("frequency_cell", "Frequency cell", "", None, "The beam's colour, from 1"),
    Column("sub_band", "Sub-band", "", None,
        "With two polarisations: the part of the band that the beam uses, from 1"),
    Column("polarisation", "Polarisation", "", None, "With two polarisations: H, V, RHCP or LHCP"),
    Column("az_deg", "Azimuth", "°", 6,
        "The angle of the centre east of nadir, as the satellite sees it"),
    Column("el_deg", "Elevation in view", "°", 6,
        "The angle of the centre north of nadir, as the satellite sees it"),
    Column("lon_deg", "Longitude", "°", 6, "The centre's longitude; empty if it misses the Earth"),
    Column("lat_deg", "Latitude", "°", 6, "The centre's latitude; empty if it misses the Earth"),
    Column("beam_deg", "Diameter", "°", 6, "θ0, the diameter of the rim"),
    Column("scan_deg", "Scan", "°", 4, "The angle from the antenna's boresight to the centre"),
    Column("scan_beamwidths", "Scan", "beamwidths", 3,
        "δ, the scan divided by the half-power width of an unscanned beam"),
    Column("scan_loss_db", "Scan loss", "dB", 3, "GL, the directivity lost by scanning (Eq. 15)"),
    Column("beamwidth_deg", "Beamwidth", "°", 5, "θ3(δ), the full half-power width (Eq. 14)"),
    Column("in_model_range", "In the model's range", "", None,
        "False where δ is above 7. The Gaussian figures are then extrapolated"),
    *_ON_THE_RIM,
    Column("ci_ring_db", "C/I if ringed", "dB", 3,
        "The C/I that the beam would have in a full ring of six identical interferers (Eq. 23)"),
    *_ON_THE_GROWN_RIM,
    *_IN_TOTAL,
    *map(_gaussian_twin, _ON_THE_RIM + _ON_THE_GROWN_RIM + _IN_TOTAL),
    Column("rx_peak_dbi", "Receive peak", "dBi", 3,
        "With `--uplink-ghz`: directivity at the beam's centre, at that frequency"),
    Column("rx_eoc_dbi", "Receive edge", "dBi", 3, "The least receive directivity on the rim"),
    Column("rx_eoc_pointing_dbi", "Receive edge, with pointing", "dBi", 3,
        "The worse of `rx_eoc_dbi` and the same on a rim that is grown by the pointing error"),
    Column("rx_ci_db", "Receive C/I", "dB", 3,
        "`rx_eoc_dbi` over the sum of this beam's greatest directivities on the rims of the "
        "co-frequency beams. Empty if there is none"),
    Column("peak_gt_db", "Peak G/T", "dB/K", 3, "G/T at the beam's centre"),
    Column("eoc_gt_db", "Edge G/T", "dB/K", 3, "The least G/T on the rim"),
    Column("eoc_gt_pointing_db", "Edge G/T, with pointing", "dB/K", 3,
        "The G/T of `rx_eoc_pointing_dbi`"),
    Column("elevation_deg", "Elevation", "°", 3,
        "The satellite's elevation, seen from the ground at the centre"),
    Column("slant_range_km", "Slant range", "km", 3,
        "The distance from the satellite to the ground at the centre"),
    Column("footprint_km2", "Footprint", "km²", 1, "The area of the footprint on the ellipsoid"),
    Column("area_share", "Share of the area", "", 8,
        "The fraction of the target that this beam serves. The column adds up to "
        "`coverage_fraction`"),
    Column("meets_targets", "Meets the targets", "", None,
        "With `--min-eoc-dbi`, `--min-ci-db` or `--min-gt-db`: whether the beam meets them"),
    Column("n_sites", "Sites", "", None, "With `--sites`: how many sites the beam serves"),
    Column("load", "Load", "", 6, "With `--weight`: the sum of the weights of those sites"),
    Column("power_w", "Power", "W", 3,
        "The beam's RF power, if a beam list gives powers or the payload is not fixed"),
    Column("bandwidth_mhz", "Bandwidth", "MHz", 6,
        "With `--power-w`: the width of the beam's sub-band or channels"),
    Column("duty", "Duty", "", 6, "With hopping: the fraction of the time that the beam is lit"),
    Column("peak_eirp_dbw", "Peak EIRP", "dBW", 3, "EIRP at the beam's centre"),
    Column("eoc_eirp_dbw", "Edge EIRP", "dBW", 3, "The least EIRP on the rim"),
    Column("pfd_dbw_m2_mhz", "Flux density", "dBW/m²/MHz", 3,
        "The beam's highest power flux density on the ground, with no atmosphere"),
    Column("pfd_margin_db", "Flux margin", "dB", 3,
        "How far the beam, with those on its frequency, stays under the flux limit, if any"),
    Column("capacity_mbps", "Capacity", "Mbit/s", 3,
        "The bandwidth times the harmonic mean of `bits_per_hz` over the beam's demand, or over "
        "its ground. A place with no MODCOD takes the slowest one's time and receives nothing"),
    Column("capacity_faded_mbps", "Faded capacity", "Mbit/s", 3,
        "With `--availability-pct`: the capacity when every place has its fade"),
    Column("no_modcod_fraction", "Without a MODCOD", "", 8,
        "The fraction of that demand or ground that has no MODCOD under a clear sky"),
    Column("no_modcod_faded_fraction", "Without a MODCOD, faded", "", 8,
        "The same when every place has its fade"),
    Column("demand_share", "Share of the demand", "", 8,
        "With a demand: the fraction of the area's demand that lies where this beam serves"),
    Column("demand_mbps", "Demand", "Mbit/s", 3,
        "With `--demand-gbps`, or a demand in Mbit/s: the demand that lies where this beam serves"),
    Column("served_mbps", "Served", "Mbit/s", 3,
        "The lesser of the beam's capacity and its demand that has a MODCOD"),
    Column("limited_by", "Limited by", "", None,
        "If the payload is not fixed: what holds back a beam that does not serve all its demand"),
    Column("return_capacity_mbps", "Return capacity", "Mbit/s", 3,
        "With `--uplink-ghz` and `--power-w`: what the beam carries from its terminals"),
    Column("return_capacity_faded_mbps", "Faded return capacity", "Mbit/s", 3,
        "The same when every place has its fade at the uplink frequency"),
)

SITE_COLUMNS = by_name(
    Column("status", "Status", "", None,
        "`served`, `outside the beams`, `below minimum elevation`, `out of view` or `no position`"),
    Column("beam_id", "Beam", "", None,
        "The serving beam, which is the strongest of those whose rim holds the site"),
    Column("beam_name", "Name", "", None, "The serving beam's name, if a beam list gives names"),
    Column("frequency_cell", "Frequency cell", "", None, "The serving beam's frequency cell"),
    Column("directivity_dbi", "Directivity", "dBi", 3,
        "The serving beam's directivity toward the site"),
    Column("ci_db", "C/I", "dB", 3,
        "C/I at the site, from the same interferers as the serving beam's `ci_db`"),
    Column("ci_total_db", "Total C/I", "dB", 3,
        "With two polarisations, or beams of different powers: C/I at the site when the other "
        "polarisation and each beam's power are counted too"),
    Column("elevation_deg", "Elevation", "°", 3,
        "The satellite's elevation at the site; negative below the horizon"),
    Column("slant_range_km", "Slant range", "km", 3,
        "The distance from the site to the satellite; empty below the horizon"),
    Column("eirp_dbw", "EIRP", "dBW", 3,
        "With `--power-w`: the serving beam's EIRP toward the site"),
    Column("cn_db", "C/N", "dB", 3, "The carrier-to-noise ratio under a clear sky"),
    Column("cni_db", "C/(N+I)", "dB", 3,
        "The ratio of the carrier to noise and interference. Each interferer has its own power"),
    Column("modcod", "MODCOD", "", None,
        "The most efficient DVB-S2X MODCOD that works with the margin; empty if none does"),
    Column("bits_per_hz", "Efficiency", "bit/s/Hz", 4,
        "That MODCOD's bits per symbol, divided by 1 + roll-off; 0 with no MODCOD"),
    Column("fade_db", "Fade", "dB", 3,
        "With `--availability-pct`: the total attenuation by ITU-R P.618 that is not exceeded for "
        "that share of an average year"),
    Column("cni_faded_db", "Faded C/(N+I)", "dB", 3,
        "`cni_db` with the fade in place of the clear-sky loss, and with the sky noise it brings"),
    Column("modcod_faded", "Faded MODCOD", "", None,
        "The most efficient MODCOD that still works in that fade; empty if none does"),
    Column("gt_db", "G/T", "dB/K", 3,
        "With `--uplink-ghz`: the serving beam's G/T toward the site"),
    Column("return_cn_db", "Return C/N", "dB", 3,
        "With `--power-w` too: the C/N of a terminal's carrier at the satellite"),
    Column("return_cni_db", "Return C/(N+I)", "dB", 3,
        "The same with one terminal in each other beam of the sub-band"),
    Column("return_modcod", "Return MODCOD", "", None,
        "The most efficient DVB-RCS2 waveform that works with the margin; empty if none does"),
    Column("return_fade_db", "Return fade", "dB", 3, "`fade_db` at the uplink frequency"),
    Column("return_cn_faded_db", "Faded return C/N", "dB", 3, "`return_cn_db` in that fade"),
    Column("return_cni_faded_db", "Faded return C/(N+I)", "dB", 3, "`return_cni_db` in that fade"),
    Column("return_modcod_faded", "Faded return MODCOD", "", None,
        "The most efficient waveform that still works in that fade; empty if none does"),
)

FEED_COLUMNS = by_name(
    BEAM_COLUMNS["aperture"],
    BEAM_COLUMNS["beam_id"],
    Column("offset_side", "Side", "", None,
        "The side of the paraboloid's axis on which the reflector lies"),
    *(Column(f"{xyz}_wl", xyz, "λ", 4, f"The phase centre's {xyz} in λ") for xyz in "xyz"),
    *(Column(f"{xyz}_m", xyz, "m", 6, f"The phase centre's {xyz} in metres") for xyz in "xyz"),
    *(Column(f"axis_{xyz}", xyz, "", 6, f"The {xyz} of the horn's unit axis") for xyz in "xyz"),
    Column("diameter_wl", "Diameter", "λ", 4, "The horn's diameter in wavelengths"),
)
# fmt: on
