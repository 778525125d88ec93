"""What is read off a finished plan, for plan.json, the headlines and the report alike."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from planner.common.columns import gaussian_name
from planner.common.directions import Floats, to_az_el_deg
from planner.payload import LIMITS
from planner.performance.antennas import AimedAntenna
from planner.performance.targets import gt_column, meets_targets, target_columns
from planner.plan.records import PlanRecords

RIM_FIGURES = ("eoc_dbi", "ci_db", "ci_total_db")
WELL_SERVED = 0.8  # of the demand


@dataclass(frozen=True)
class Worst:
    """The worst value of a figure, and its beam. Both are None if no beam has the figure."""

    value: float | None
    beam_id: int | None


@dataclass(frozen=True)
class ModelDifference:
    """The beam at which physical optics and the Gaussian model differ most in one figure."""

    beam_id: int
    po: float
    gaussian: float
    difference_db: float
    worst_gaussian: float
    """Of all the beams."""


@dataclass(frozen=True)
class Change:
    """A figure of a plan, beside that of the lattice which it is compared with."""

    ours: float | None
    lattice: float | None

    @property
    def difference(self) -> float | None:
        return None if self.ours is None or self.lattice is None else self.ours - self.lattice


@dataclass(frozen=True)
class Boresight:
    az_deg: float
    el_deg: float
    lon_deg: float | None
    lat_deg: float | None
    """The last two are None if the boresight misses the Earth."""


@dataclass(frozen=True)
class ServedVerdict:
    """The served demand against its target."""

    target_gbps: float
    is_met: bool
    is_met_by_po: bool | None
    """None if there is no such check."""

    @property
    def words(self) -> str:
        verdict = {True: "met", False: "missed"}
        text = f"the target of {self.target_gbps:g} Gbit/s is {verdict[self.is_met]}"
        if self.is_met_by_po in (None, self.is_met):
            return text
        return f"{text}, but by physical optics it is {verdict[not self.is_met]}"


@dataclass(frozen=True)
class HeldBack:
    """A beam that a flexible or hopping payload leaves overloaded."""

    beam_id: int
    demand_mbps: float
    served_mbps: float
    limit: str
    """What holds it back, such as 'its band'."""


def list_held_back(plan: PlanRecords) -> list[HeldBack]:
    """With the most unserved demand first."""
    if not plan.payload:
        return []
    rows = plan.beams[["beam_id", "demand_mbps", "served_mbps", "limited_by"]].dropna()
    found = [
        HeldBack(beam_id, demand_mbps, served_mbps, LIMITS[limit])
        for beam_id, demand_mbps, served_mbps, limit in rows.itertuples(index=False)
    ]
    return sorted(found, key=lambda beam: beam.served_mbps - beam.demand_mbps)


def locate_boresight(plan: PlanRecords, direction: Floats) -> Boresight:
    az_el_deg = to_az_el_deg(direction)
    lon_deg, lat_deg = plan.satellite.to_ground(az_el_deg).round(6).tolist()
    az_deg, el_deg = az_el_deg.round(9).tolist()
    return Boresight(az_deg, el_deg, *((None, None) if np.isnan(lon_deg) else (lon_deg, lat_deg)))


def find_worst(beams: pd.DataFrame | None, name: str) -> Worst:
    """The least of a column, or the greatest of the scan."""
    if beams is None or name not in beams or beams[name].isna().all():
        return Worst(None, None)
    values = beams[name].to_numpy(float)
    row = np.nanargmax(values) if name == "scan_beamwidths" else np.nanargmin(values)
    return Worst(float(values[row]), int(beams["beam_id"].iloc[row]))


def with_pointing(name: str) -> str:
    """The column that has this figure with the pointing error: eoc_pointing_dbi for eoc_dbi."""
    return "_pointing_".join(name.rsplit("_", 1))


def checked_beams(plan: PlanRecords) -> pd.DataFrame | None:
    """The figures by physical optics of the beams that the check solved, if it solved any."""
    check = plan.po_check
    if not (check and check.figures):
        return None
    return pd.DataFrame({"beam_id": check.beam_id, **check.figures})


def minimum_beams(plan: PlanRecords) -> float:
    """Eq. 2: the target's solid angle over that of one beam, the smallest of the first set."""
    return plan.scene.minimum_beams(plan.antennas[0].layout.beam_deg.min())


def list_targets(plan: PlanRecords) -> dict[str, float]:
    """The targets that each beam must meet, by the column that they apply to."""
    settings = plan.settings
    names = *target_columns(settings, plan.beams), gt_column(settings)
    values = settings.min_eoc_dbi, settings.min_ci_db, settings.min_gt_db
    return {name: value for name, value in zip(names, values, strict=True) if value is not None}


def count_misses(plan: PlanRecords) -> int:
    """The beams that miss a target."""
    return int((~plan.beams["meets_targets"]).sum()) if "meets_targets" in plan.beams else 0


def count_po_misses(plan: PlanRecords) -> int | None:
    """The same among the beams that physical optics checked. None with no target or no check."""
    if not (plan.settings.has_targets and plan.po_check and plan.po_check.figures):
        return None
    return int((~meets_targets(plan.settings, plan.po_check.figures)).sum())


def demand_covered_fraction(plan: PlanRecords) -> float | None:
    """The share of the demand that lies within a rim. None if the plan has no demand."""
    if "demand_share" not in plan.beams:
        return None
    return min(round(float(plan.beams["demand_share"].sum()), 12), 1.0)


def compare_models(plan: PlanRecords) -> dict[str, ModelDifference]:
    """By the figure's column. Only a plan by physical optics has both models for each beam."""
    beams, found = plan.beams, {}
    for name in ("peak_dbi", "eoc_dbi", "ci_db"):
        if (gaussian := beams.get(gaussian_name(name))) is None:
            continue
        apart_db = (beams[name] - gaussian).dropna()
        if not apart_db.empty:
            row = apart_db.abs().idxmax()
            found[name] = ModelDifference(
                beams["beam_id"][row],
                beams[name][row],
                gaussian[row],
                apart_db[row],
                gaussian.min(),
            )
    return found


def served_gbps(plan: PlanRecords) -> list[float]:
    """By the plan's own patterns, and then by the check's. Empty if the demand has no rate."""
    demands = (link.figures.demand for link in (plan.link, plan.po_link) if link)
    return [demand.served_gbps for demand in demands if demand]


def judge_served(plan: PlanRecords) -> ServedVerdict | None:
    target_gbps, rates_gbps = plan.settings.min_served_gbps, served_gbps(plan)
    if target_gbps is None or not rates_gbps:
        return None
    is_met, *by_po = (rate_gbps >= target_gbps for rate_gbps in rates_gbps)
    return ServedVerdict(target_gbps, is_met, by_po[0] if by_po else None)


def rows_of_set(beams: pd.DataFrame | None, aimed: AimedAntenna) -> pd.DataFrame | None:
    """One antenna's beams, or None if the table has none of them."""
    if beams is None or not (is_its := beams["beam_id"].isin(aimed.layout.beam_id)).any():
        return None
    return beams[is_its]


def is_underserved(plan: PlanRecords) -> bool:
    """Whether the served demand misses its target, or, with no target, much of it is unserved."""
    if verdict := judge_served(plan):
        return not verdict.is_met
    demand = plan.link.figures.demand if plan.link else None
    return demand is not None and demand.served_gbps < WELL_SERVED * demand.demand_gbps


def compare_rims(beams: pd.DataFrame | None, lattice: pd.DataFrame | None) -> dict[str, Change]:
    """The worst figures of two tables of beams, by their column. Empty if either is missing."""
    if beams is None or lattice is None:
        return {}
    return {
        name: Change(find_worst(beams, name).value, find_worst(lattice, name).value)
        for name in RIM_FIGURES
        if name in lattice
    }
