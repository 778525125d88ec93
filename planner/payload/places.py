"""The few places that stand for a link's demand and ground in the search."""

import numpy as np
import pandas as pd
import shapely
from scipy import sparse

from planner.common.directions import Floats, Ints
from planner.link import Link
from planner.link import equations as eq
from planner.link.direction import AZ_EL, CLEAR, FADED
from planner.link.ground import area_in_view, points_per_beam
from planner.payload.problem import Places, Supply
from planner.performance.interference import BLOCK_VALUES

_MOST_SPLITS = 10
_BEARINGS = 10
_OUTLINE_POINTS = 40  # for each beam
_OUTWARD = np.array([0.15, 0.35, 0.6, 0.9, 1.3])  # in spacings of the samples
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
    return downlink.add_fade(edges.drop_duplicates(AZ_EL).reset_index(drop=True))


def couple(
    link: Link,
    supply: Supply,
    table: pd.DataFrame,
    margin_db: float,
    model: int | None = None,
    sky: str = CLEAR,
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
    if sky == FADED:
        own /= eq.from_db((table["cn_db"] - table["cn_faded_db"]).to_numpy())
    needed, had = eq.from_db(downlink.modem.needed_db), eq.from_db(table[f"cni{sky}_db"].to_numpy())
    within = np.minimum(had, 0.97 * own * supply.peak_w_mhz[beam])
    least = np.minimum(within, needed * eq.from_db(margin_db)) * (within >= needed)
    weight = np.empty(0) if model is None else table["weight"].to_numpy()
    return Places(
        beam=beam,
        noise_w_mhz=1 / own,
        leakage=sparse.hstack(blocks, format="csr"),
        least_cni=least,
        is_firm=(least > 0) & (sky == CLEAR),
        demand_mbps=weight * (link.demand_mbps or 0),
        model=np.full(len(weight), model or 0),
    )


def _off_centre_deg(at_deg: Floats, weight: Floats, group: Ints) -> Floats:
    sums = np.column_stack([np.bincount(group, weight * each) for each in at_deg.T])
    return at_deg - (sums / np.bincount(group, weight)[:, None])[group]


def _push_outward(link: Link, edges: pd.DataFrame, outward: Floats) -> pd.DataFrame:
    """Step toward the true edge, which lies between the samples."""
    downlink, region = link.downlink, area_in_view(link.scene)
    layout, beam = downlink.best_server.layout, edges["beam"].to_numpy()
    step_deg = outward * layout.beam_deg[beam, None] / np.sqrt(points_per_beam(layout))
    tried_deg = (edges[AZ_EL].to_numpy() + _OUTWARD[:, None, None] * step_deg).reshape(-1, 2)
    seed = np.tile(np.arange(len(edges)), len(_OUTWARD))
    inside = shapely.intersects_xy(region, *tried_deg.T)
    tried = downlink.clear_sky(link.scene.satellite.to_ground(tried_deg[inside]))
    tried = tried.set_axis(seed[inside])
    holds = (tried["beam"] == beam[tried.index]) & (tried["bits_per_hz"] > 0)
    found = pd.concat([edges, tried[holds.to_numpy()]])
    return found[~found.index.duplicated(keep="last")]
