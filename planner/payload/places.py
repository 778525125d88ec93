"""The few places that stand for a link's demand and ground in the search."""

import numpy as np
import pandas as pd
import shapely
from scipy import sparse

from planner.common.directions import Floats, Ints
from planner.link import Link
from planner.link import equations as eq
from planner.link.direction import AZ_EL
from planner.link.ground import area_in_view, points_per_beam
from planner.payload.problem import Places, Supply
from planner.performance.interference import BLOCK_VALUES

_MOST_SPLITS = 10
_BEARINGS = 10
_OUTLINE_POINTS = 40  # for each beam
_BISECTIONS = 4
_NEGLIGIBLE = 3e-6  # of a place's own signal


def thin_demand(link: Link, most: int) -> pd.DataFrame:
    """About `most` of the places that have a demand, each with the weight of those about it.

    Each beam's places are halved again and again, through their centre of weight. The place that
    is nearest to the centre of a group stands for it.
    """
    places = link.samples.wanted
    if len(places) <= most:
        return places
    at_deg, weight = places[AZ_EL].to_numpy(), places["weight"].to_numpy()
    group = np.unique(places["beam"], return_inverse=True)[1]
    for _ in range(_MOST_SPLITS):
        off_deg = _off_centre_deg(at_deg, weight, group)
        spread = np.column_stack([np.bincount(group, weight * each**2) for each in off_deg.T])
        half = 2 * group + (off_deg[np.arange(len(group)), spread.argmax(axis=1)[group]] > 0)
        number = np.cumsum(np.bincount(half) > 0) - 1
        if number[-1] >= most:
            break
        group = number[half]
    apart = pd.Series(np.square(_off_centre_deg(at_deg, weight, group)).sum(axis=1))
    return places.iloc[apart.groupby(group).idxmin()].assign(weight=np.bincount(group, weight))


def find_edges(link: Link) -> pd.DataFrame:
    """Of the ground that has a MODCOD: each beam's farthest place on each of ten bearings."""
    downlink, scene = link.downlink, link.scene
    outline_deg = scene.view.outline_az_el_deg
    outline_deg = outline_deg[:: len(outline_deg) // (_OUTLINE_POINTS * downlink.n_beams) + 1]
    outline = downlink.clear_sky(scene.satellite.to_ground(outline_deg))
    places = pd.concat([link.samples.ground, outline], ignore_index=True)
    places = places[places["bits_per_hz"] > 0].reset_index(drop=True)
    if places.empty:
        return places
    turn_rad = 2 * np.pi * np.arange(_BEARINGS) / _BEARINGS
    bearings = np.column_stack([np.cos(turn_rad), np.sin(turn_rad)])
    reach = pd.DataFrame(places[AZ_EL].to_numpy() @ bearings.T)
    farthest = reach.groupby(places["beam"]).idxmax().to_numpy()
    edges = places.iloc[farthest.ravel()].reset_index(drop=True)
    edges = _push_outward(link, edges, np.tile(bearings, (len(farthest), 1)))
    return edges.drop_duplicates(AZ_EL)


def couple(
    link: Link, supply: Supply, table: pd.DataFrame, margin_db: float, model: int | None = None
) -> Places:
    """The rows of the fixed payload's `link` as the search takes them.

    A place that has a MODCOD there must keep one, with up to this margin, if its own beam alone
    can give it one. With a `model`, the places carry their demand.
    """
    downlink, beam = link.downlink, table["beam"].to_numpy(int)
    own, blocks = np.empty(len(table)), []
    n_blocks = len(table) * downlink.n_beams // BLOCK_VALUES + 1
    for rows in np.array_split(np.arange(len(table)), n_blocks):
        coupling, itself = downlink.coupling(table.iloc[rows]), (beam[rows], np.arange(len(rows)))
        own[rows] = np.maximum(coupling[itself], 1e-20)
        coupling /= own[rows]
        coupling[itself] = 0
        blocks.append(sparse.csr_array(coupling * (coupling > _NEGLIGIBLE), dtype=np.float32))
    needed = eq.from_db(downlink.modem.needed_db)
    within = np.minimum(
        eq.from_db(table["cni_db"].to_numpy()), 0.97 * own * supply.peak_w_mhz[beam]
    )
    least = np.minimum(within, needed * eq.from_db(margin_db)) * (within >= needed)
    weight = np.empty(0) if model is None else table["weight"].to_numpy()
    return Places(
        beam=beam,
        noise_w_mhz=1 / own,
        leakage=sparse.hstack(blocks, format="csr"),
        least_cni=least,
        demand_mbps=weight * (link.demand_mbps or 0),
        model=np.full(len(weight), model or 0),
    )


def _off_centre_deg(at_deg: Floats, weight: Floats, group: Ints) -> Floats:
    sums = np.column_stack([np.bincount(group, weight * each) for each in at_deg.T])
    return at_deg - (sums / np.bincount(group, weight)[:, None])[group]


def _push_outward(link: Link, edges: pd.DataFrame, outward: Floats) -> pd.DataFrame:
    """Bisect toward the true edge, which lies between the samples."""
    downlink, region = link.downlink, area_in_view(link.scene)
    layout, beam = downlink.best_server.layout, edges["beam"].to_numpy()
    step_deg = outward * layout.beam_deg[beam, None] / np.sqrt(points_per_beam(layout))
    for halvings in range(_BISECTIONS):
        tried_deg = edges[AZ_EL].to_numpy() + step_deg / 2**halvings
        tried = downlink.clear_sky(link.scene.satellite.to_ground(tried_deg))
        holds = (tried["beam"] == beam) & (tried["bits_per_hz"] > 0)
        holds &= shapely.intersects_xy(region, *tried_deg.T)
        edges = pd.concat([edges[~holds], tried[holds]]).sort_index()
    return edges
