"""The budget line by line, so that it can be checked by hand."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from planner.link import equations as eq
from planner.link.direction import CLEAR, FADED, Direction
from planner.link.downlink import TERMINAL_RANGE_K, Downlink, terminal_temperature_k
from planner.link.modcods import NO_MODCOD
from planner.link.uplink import Uplink
from planner.performance.serving import NO_BEAM


class BudgetLine(NamedTuple):
    """Losses are positive numbers, and `how` says where they are subtracted."""

    label: str
    value: Any
    """An array with an item for each place: a number or a MODCOD's name, or NaN or None."""
    unit: str
    how: str


_Lines = list[tuple[str, Any, str, str]]


def list_forward_budgets(downlink: Downlink, places: pd.DataFrame) -> list[BudgetLine]:
    """The same lines for any places."""
    settings = downlink.settings

    def of_beam(values: Any) -> Any:
        return np.where(places["beam"] == NO_BEAM, np.nan, values[places["beam"]])

    power_w = of_beam(downlink.power_w)
    source = "Given for" if settings.gives("terminal_gt_db") else "From the size of the dish, for"
    others = "From the other beams of the sub-band, if any"
    if downlink.allocation:
        others = "From the other beams in the best of the beam's channels or time slots, if any"
    lines: _Lines = [
        ("Amplifier power", power_w, "W", "The serving beam's"),
        ("Power", eq.to_db(power_w), "dBW", "10 log(amplifier power)"),
        ("Output loss", settings.loss_db, "dB", "Given, from the amplifier to the radiated power"),
        ("Directivity", places["directivity_dbi"], "dBi", "The serving beam's, toward the place"),
        ("EIRP", places["eirp_dbw"], "dBW", "Power − output loss + directivity"),
        *_path_lines(downlink, places),
        ("G/T", places["gt_db"], "dB/K", f"{source} the terminal under a clear sky"),
        ("Bandwidth", of_beam(downlink.bandwidth_mhz), "MHz", "The serving beam's"),
        *_noise_lines(downlink, places, others),
    ]
    if downlink.rain:
        lines += _sky_noise_lines(downlink, places) + _modcod_lines(downlink, places, FADED, "C/I")
    return _for_each_place(lines, places)


def list_return_budgets(uplink: Uplink, places: pd.DataFrame) -> list[BudgetLine]:
    """The same for one terminal's carrier on its way to the satellite."""
    settings = uplink.settings
    source = "Given" if settings.gives("terminal_eirp_dbw") else "From the size of the dish"
    lines: _Lines = [
        ("EIRP", places["eirp_dbw"], "dBW", f"{source}, for the terminal"),
        *_path_lines(uplink, places),
        ("Directivity", places["rx_dbi"], "dBi", "The serving beam's on receive, toward the place"),
        ("Noise temperature", settings.sat_noise_k, "K", "Given for the satellite's receiver"),
        ("G/T", places["gt_db"], "dB/K", "Directivity − 10 log(noise temperature)"),
        ("Bandwidth", settings.return_carrier_mhz, "MHz", "Given for one terminal's carrier"),
        *_noise_lines(uplink, places, "From one terminal in each other beam of the sub-band"),
    ]
    if uplink.rain:
        lines += [
            _fade_line(uplink, places),
            ("Faded C/N", places["cn_faded_db"], "dB", "C/N + clear-sky loss − fade"),
            ("Faded C/I", places["ci_faded_db"], "dB", "C/I + clear-sky loss − fade"),
            *_modcod_lines(uplink, places, FADED, "faded C/I"),
        ]
    return _for_each_place(lines, places)


def _for_each_place(lines: _Lines, places: pd.DataFrame) -> list[BudgetLine]:
    return [
        BudgetLine(label[0].upper() + label[1:], np.broadcast_to(value, len(places)), unit, how)
        for label, value, unit, how in lines
    ]


def _path_lines(direction: Direction, places: pd.DataFrame) -> _Lines:
    path = direction.path
    free_space = f"20 log(4π × slant range / wavelength), at {path.freq_ghz:g} GHz"
    atmosphere = f"{path.zenith_db:g} dB at the zenith / sin(elevation)"
    if direction.settings.min_elevation_deg < eq.FLAT_FROM_DEG:
        atmosphere += ", and less than that below 5°"
    return [
        ("Slant range", places["range_km"], "km", "From the satellite to the place"),
        ("Elevation", places["elevation_deg"], "°", "Of the satellite, seen from the place"),
        ("Free-space loss", places["free_space_db"], "dB", free_space),
        ("Clear-sky loss", places["clear_sky_db"], "dB", atmosphere),
    ]


def _noise_lines(direction: Direction, places: pd.DataFrame, interferers: str) -> _Lines:
    bandwidth = f"10 log(bandwidth in Hz / (1 + {direction.modem.roll_off:g}))"
    cn = "EIRP − free-space loss − clear-sky loss + G/T − Boltzmann's constant − noise bandwidth"
    return [
        ("Boltzmann's constant", -eq.BOLTZMANN_DB, "dBW/K/Hz", "10 log(1.38 × 10⁻²³ J/K)"),
        ("Noise bandwidth", eq.to_db(places["symbol_rate_mhz"] * 1e6), "dBHz", bandwidth),
        ("C/N", places["cn_db"], "dB", cn),
        ("C/I", places["ci_link_db"], "dB", interferers),
        *_modcod_lines(direction, places, CLEAR, "C/I"),
    ]


def _fade_line(direction: Direction, places: pd.DataFrame) -> tuple[str, Any, str, str]:
    how = (
        f"ITU-R P.618's total, not exceeded for {direction.settings.availability_pct:g} % of the "
        "year; at least the clear-sky loss"
    )
    return "Fade", places["fade_db"], "dB", how


def _sky_noise_lines(downlink: Downlink, places: pd.DataFrame) -> _Lines:
    settings, (least_k, most_k) = downlink.settings, TERMINAL_RANGE_K
    system = (
        f"Gain of a {settings.terminal_m:g} m dish of {100 * eq.DISH_EFFICIENCY:g} % efficiency "
        f"/ (G/T), kept from {least_k:,g} to {most_k:,g} K"
    )
    sky = (
        f"{eq.RAIN_TEMPERATURE_K:g} K × (10^(−clear-sky loss / 10) − 10^(−absorption / 10)), "
        "and at least 0"
    )
    rise = "10 log(1 + added sky noise / system temperature)"
    return [
        _fade_line(downlink, places),
        ("Absorption", places["absorbed_db"], "dB", "P.618's total without its scintillation"),
        ("System temperature", terminal_temperature_k(settings), "K", system),
        ("Added sky noise", places["noise_rise_k"], "K", sky),
        ("Noise rise", places["noise_rise_db"], "dB", rise),
        ("Faded C/N", places["cn_faded_db"], "dB", "C/N + clear-sky loss − fade − noise rise"),
    ]


def _modcod_lines(direction: Direction, places: pd.DataFrame, sky: str, ci: str) -> _Lines:
    modem, modcod = direction.modem, places[f"modcod{sky}"].to_numpy()
    faded = "faded " if sky else ""
    threshold_db = np.where(modcod == NO_MODCOD, np.nan, modem.threshold_db[modcod])
    cni = f"−10 log(10^(−{faded}C/N / 10) + 10^(−{ci} / 10))"
    choice = (
        f"The most efficient whose threshold + {modem.margin_db:g} dB of margin ≤ {faded}C/(N+I)"
    )
    efficiency = f"Bits per symbol / (1 + {modem.roll_off:g})"
    lines: _Lines = [
        ("C/(N+I)", places[f"cni{sky}_db"], "dB", cni),
        ("MODCOD", modem.names[modcod], "", choice),
        ("threshold", threshold_db, "dB", "That MODCOD's Es/N0"),
        ("bits per symbol", modem.bits_per_symbol[modcod], "bit", "That MODCOD's"),
        ("efficiency", places[f"bits_per_hz{sky}"], "bit/s/Hz", efficiency),
    ]
    return [(faded + label, value, unit, how) for label, value, unit, how in lines]
