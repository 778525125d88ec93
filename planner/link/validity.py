"""Notes and warnings on the link: where it does not close, and where the models do not hold."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from planner.common.remarks import Remarks
from planner.common.wording import counted, listed, percent
from planner.link import equations as eq
from planner.link import flux
from planner.link.direction import CLEAR, FADED, Direction
from planner.link.downlink import Downlink, implied_temperature_k, terminal_temperature_k
from planner.link.modcods import MOST_ROBUST
from planner.link.result import Link, OneWay, ReturnLink
from planner.settings import LinkSettings
from planner.settings.link import usual_gt_db, usual_zenith_db

_RAIN_RANGE_GHZ = (4.0, 55.0)
_RAIN_LEAST_AVAILABILITY_PCT = 95.0
_WIDEST_BAND = 0.25  # of its frequency
_USUAL_GT_SPREAD_DB = 2.0  # between real terminals with one size of dish
_THICK_AIR_DB = 3.0  # at the zenith


def review_forward(link: Link, remarks: Remarks) -> None:
    downlink = link.downlink
    remarks.note(*_demand_notes(link), *_idle_band_notes(downlink), *_flux_notes(link))
    _review_terminal(downlink.settings, remarks)
    remarks.warn(
        *_path_warnings(downlink, "clear_sky_db", "bandwidth_mhz"),
        *_rain_warnings(downlink),
        *_power_warnings(downlink),
        *_flux_warnings(link),
        *_horizon_warnings(link),
        *_closing_warnings(
            link, "link", "Raise `power_w` or `terminal_m`, or lower `bandwidth_mhz`."
        ),
        *_idle_beam_warnings(link),
    )


def review_return(link: ReturnLink, remarks: Remarks) -> None:
    cure = "Raise `terminal_eirp_dbw`, or lower `return_carrier_mhz`."
    remarks.warn(
        *_path_warnings(link.direction, "return_clear_sky_db", "return_bandwidth_mhz"),
        *_rain_warnings(link.direction),
        *_closing_warnings(link, "return link", cure),
    )


def _demand_notes(link: Link) -> Iterator[str]:
    is_scaled = link.downlink.settings.demand_gbps is not None
    if link.demand is None and is_scaled:
        yield "No `demand` was given, so the total demand lies evenly over the visible ground."
    elif link.demand and link.demand_mbps is None:
        yield (
            "The demand's values are not a bit rate, so they only weight each beam's capacity and "
            "give its share of the demand. Give `demand_gbps` to see how much of the demand is "
            "served."
        )
    elif link.demand and not is_scaled:
        yield (
            f"By the unit in its heading, the demand in the area is {link.demand_mbps:,.6g} Mbit/s."
        )


def _idle_band_notes(downlink: Downlink) -> Iterator[str]:
    channels, band_mhz = downlink.channels, downlink.settings.bandwidth_mhz
    idle_mhz = band_mhz * (1 - channels.slot_share[channels.uses.any(axis=0)].sum())
    if downlink.allocation is None and idle_mhz > 1e-6 * band_mhz:
        yield (
            f"Of the {band_mhz:g} MHz band, {idle_mhz:g} MHz is idle: each beam has one sub-band, "
            "and no beam uses the others. With a demand, `payload='flexible'` lets a beam use more."
        )


def _review_terminal(settings: LinkSettings, remarks: Remarks) -> None:
    """A G/T that is given may overrule the dish, or be beyond any dish of that size."""
    gt_db, usual_db = settings.terminal_gt_db, usual_gt_db(settings.terminal_m, settings.freq_ghz)
    dish = f"{settings.terminal_m:g} m dish at {settings.freq_ghz:g} GHz"
    implied_k, taken_k = implied_temperature_k(settings), terminal_temperature_k(settings)
    if abs(gt_db - usual_db) >= 0.05:
        is_far = abs(gt_db - usual_db) > _USUAL_GT_SPREAD_DB and settings.gives("terminal_m")
        (remarks.warn if is_far else remarks.note)(
            f"`terminal_gt_db={gt_db:g}` overrules the dish: the usual G/T of a {dish} is "
            f"{usual_db:.1f} dB/K. For the G/T to follow `terminal_m` and `freq_ghz`, leave "
            "`terminal_gt_db` out, or take it out of the scenario or the plan.json."
        )
    if implied_k != taken_k:
        in_rain = f" The rise in sky noise was worked out for {taken_k:,.0f} K."
        remarks.warn(
            f"A G/T of {gt_db:g} dB/K with a {dish} means a system temperature of "
            f"{implied_k:,.1f} K, which is unlikely.{in_rain if settings.availability_pct else ''} "
            "Give `terminal_gt_db` and `terminal_m` of the same terminal."
        )


def _path_warnings(direction: Direction, zenith_name: str, band_name: str) -> Iterator[str]:
    freq_ghz, zenith_db = direction.path.freq_ghz, direction.path.zenith_db
    usual_db, band_mhz = usual_zenith_db(freq_ghz), getattr(direction.settings, band_name)
    if zenith_db < usual_db - 1:
        yield (
            f"At {freq_ghz:g} GHz the air takes about {usual_db:,.1f} dB at the zenith, but the "
            f"link counts only the {zenith_db:g} dB that was given. Give "
            f"`{zenith_name}={usual_db:.1f}`, unless the air is much drier or thinner there."
        )
    elif usual_db > _THICK_AIR_DB:
        yield (
            f"At {freq_ghz:g} GHz, oxygen and water vapour take about {usual_db:,.1f} dB at the "
            "zenith, even under a clear sky. Choose a frequency at which the air absorbs less."
        )
    if band_mhz > _WIDEST_BAND * 1000 * freq_ghz:
        yield (
            f"The band of {band_mhz:,g} MHz is {band_mhz / freq_ghz / 10:.0f} % of its frequency, "
            f"{freq_ghz:g} GHz. No such band is allotted to satellites, and the beams are worked "
            f"out for one frequency only. Give the real band as `{band_name}`."
        )


def _rain_warnings(direction: Direction) -> Iterator[str]:
    """Where P.618 is used outside its range."""
    settings, freq_ghz = direction.settings, direction.path.freq_ghz
    if settings.availability_pct is None:
        return
    low_ghz, high_ghz = _RAIN_RANGE_GHZ
    if not low_ghz <= freq_ghz <= high_ghz:
        yield (
            f"ITU-R P.618's total fade holds from {low_ghz:g} to {high_ghz:g} GHz. At "
            f"{freq_ghz:g} GHz it is extrapolated."
            + " The ionosphere's effects are left out."
            * (freq_ghz < low_ghz)
        )
    if settings.availability_pct < _RAIN_LEAST_AVAILABILITY_PCT:
        yield (
            f"ITU-R P.618's rain model holds for an availability from 95 to 99.999 %. At "
            f"{settings.availability_pct:g} % it is extrapolated."
        )
    if settings.min_elevation_deg < eq.FLAT_FROM_DEG:
        yield (
            "ITU-R P.618's total fade holds from 5° of elevation, and `min_elevation_deg` is "
            f"{settings.min_elevation_deg:g}. The fade at any place below 5° is extrapolated."
        )


def _power_warnings(downlink: Downlink) -> Iterator[str]:
    power_w = downlink.power_w
    if downlink.allocation is None and np.ptp(power_w):
        yield (
            f"The beams' powers range from {power_w.min():g} to {power_w.max():g} W. The total "
            "C/I, `min_ci_db` and the link budget count each interferer at its own power. "
            "The co-polar C/I describes the antenna with equal powers."
        )


def _flux_warnings(link: Link) -> Iterator[str]:
    if link.flux is None:
        return
    margin_db = link.beam_columns["pfd_margin_db"].round(3)
    if (n_over := int((margin_db < 0).sum())) > 0:
        beam_id = link.downlink.best_server.layout.beam_id[margin_db.argmin()]
        over_db = np.ceil(-10 * margin_db.min()) / 10
        yield (
            f"The flux density of {counted(n_over, 'beam')} is over {link.flux.limit.name}, by up "
            f"to {over_db:.1f} dB (beam {beam_id}). Lower `power_w` by that much, or "
            "raise `bandwidth_mhz`. The column pfd_margin_db has each beam's margin."
        )


def _flux_notes(link: Link) -> Iterator[str]:
    """Where no limit applies at the frequency itself."""
    settings, highest = link.downlink.settings, link.beam_columns["pfd_dbw_m2_mhz"].max()
    if link.flux:
        return
    low_ghz, high_ghz = flux.ROUTINE_BAND_GHZ
    if low_ghz <= settings.freq_ghz <= high_ghz and highest > flux.ROUTINE_DBW_M2_MHZ:
        yield (
            f"The flux density reaches {highest:.1f} dBW/m²/MHz. That is no breach of a limit, but "
            f"above {flux.ROUTINE_DBW_M2_MHZ:g} the FCC asks an operator to coordinate with its "
            f"neighbours. `max_pfd={flux.ROUTINE_DBW_M2_MHZ:g}` takes that level as the limit."
        )
    if reached := flux.find_limits(settings.freq_ghz, settings.bandwidth_mhz):
        yield (
            f"The edge of the band comes under {reached[0].name}. It was not checked, because "
            "`freq_ghz` lies outside that range."
        )


def _horizon_warnings(link: Link) -> Iterator[str]:
    scene, settings = link.scene, link.downlink.settings
    if settings.min_elevation_deg >= eq.FLAT_FROM_DEG or not settings.clear_sky_db:
        return
    edge_deg = scene.satellite.to_ground(scene.view.outline_az_el_deg)
    if (scene.satellite.elevation_deg(edge_deg) < eq.FLAT_FROM_DEG).any():
        yield (
            "Some of the area sees the satellite below 5°. The clear-sky loss there is a rough "
            "estimate for a curved atmosphere, and leaves out refraction and multipath. Do not "
            "rely on the link's figures there, or give `min_elevation_deg=5`."
        )


def _idle_beam_warnings(link: Link) -> Iterator[str]:
    is_idle = link.samples.per_beam(link.samples.own) == 0
    if len(beam_ids := link.downlink.best_server.layout.beam_id[is_idle]):
        yield (
            f"The capacity is 0 for {counted(len(beam_ids), 'beam')} ({listed(beam_ids)}). Such a "
            "beam serves no ground: other beams are stronger everywhere within its rim, or it "
            "reaches no ground above `min_elevation_deg`."
        )


def _closing_warnings(link: OneWay, name: str, cure: str) -> Iterator[str]:
    """Where the beams reach, but no MODCOD works."""
    modem, samples = link.direction.modem, link.samples
    tables = {"ground": samples.ground, "demand": samples.demand}
    present = {noun: table for noun, table in tables.items() if table is not None}
    needed = f"what {modem.names[MOST_ROBUST]} needs with the margin"
    for sky in link.direction.skies:
        places = pd.concat([table[[f"cni{sky}_db", "ci_link_db"]] for table in present.values()])
        short_db = modem.needed_db - places[f"cni{sky}_db"]
        if not (short_db > 0).any():
            continue
        when = "Under a clear sky"
        if sky == FADED:
            when = f"In the fade for {link.direction.settings.availability_pct:g} % availability"
        advice = cure
        if (places["ci_link_db"][short_db > 0] < modem.needed_db).mean() > 0.5:
            advice = "Interference is the cause, so more power in every beam will not help."
        if (short_db > 0).all():
            yield (
                f"{when}, the {name} closes nowhere in the area. Even at the best place, C/(N+I) "
                f"is {_decibels(short_db.min())} short of {needed}. {advice}"
            )
            continue
        worst = link.worst.clear if sky == CLEAR else link.worst.faded
        most_db = max(short_db.max(), modem.needed_db - worst[f"cni{sky}_db"].min())
        shares = [f"{_share_failing(table, sky)} of the {noun}" for noun, table in present.items()]
        yield (
            f"{when}, the {name} does not close for {' and '.join(shares)}. C/(N+I) there is up to "
            f"about {_decibels(most_db)} short of {needed}. Those places take their share of the "
            f"time, and receive nothing. {advice}"
        )


def _share_failing(places: pd.DataFrame, sky: str) -> str:
    return percent(min(round(places["weight"][places[f"bits_per_hz{sky}"] == 0].sum(), 12), 1), 1)


def _decibels(level_db: float) -> str:
    return f"{max(level_db, 0.1):,.1f} dB"
