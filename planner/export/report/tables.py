"""The columns of the page's tables, each value spelt once for the table and for the script."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from planner.common.columns import BEAM_COLUMNS, Column
from planner.export.report.spelling import each_fixed
from planner.plan.figure import NOTHING, decimals_by_target, decimals_for
from planner.plan.findings import list_targets
from planner.plan.result import Plan

# The table's first columns, in the order that puts the most wanted on a phone's screen.
_FIRST = (
    *("beam_id", "name", "beam_set", "frequency_cell", "polarisation"),
    *("eoc_dbi", "ci_db", "ci_total_db"),
    *("meets_targets", "capacity_mbps", "capacity_faded_mbps", "demand_mbps", "served_mbps"),
    *("limited_by", "eoc_gt_db", "return_capacity_mbps"),
    *("n_sites", "load", "eoc_gaussian_dbi", "ci_gaussian_db", "peak_dbi", "scan_beamwidths"),
    *("in_model_range", "aperture", "beam_deg"),
)
_LAST = ("lon_deg", "lat_deg", "elevation_deg")
# Any column that is not named here goes into the table, as well as on to the beam's card.
_ONLY_ON_CARD = (
    *("az_deg", "el_deg", "scan_deg", "scan_loss_db", "beamwidth_deg", "ci_ring_db"),
    *("peak_gaussian_dbi", "slant_range_km", "footprint_km2", "area_share", "sub_band"),
    *("bandwidth_mhz", "peak_eirp_dbw", "pfd_dbw_m2_mhz"),
    *("no_modcod_fraction", "no_modcod_faded_fraction", "rx_peak_dbi", "rx_eoc_dbi", "peak_gt_db"),
    *(name for name in BEAM_COLUMNS if "_pointing_" in name),
)
_KEY_FIGURES = (
    *("beam_set", "frequency_cell", "sub_band", "polarisation", "aperture"),
    *("peak_dbi", "eoc_dbi", "ci_db"),
    *("ci_total_db", "scan_beamwidths", "in_model_range", "meets_targets", "n_sites", "load"),
    *("eoc_eirp_dbw", "capacity_mbps", "capacity_faded_mbps", "demand_mbps", "served_mbps"),
    *("limited_by", "eoc_gt_db", "return_capacity_mbps"),
)
_DECIMALS = {
    "az_deg": 3,
    "el_deg": 3,
    "beam_deg": 3,
    "beamwidth_deg": 3,
    "elevation_deg": 1,
    "slant_range_km": 0,
    "footprint_km2": 0,
}


@dataclass(frozen=True, eq=False)
class Shown:
    """A column with its values."""

    name: str
    label: str
    unit: str
    values: pd.Series
    text: list[str]
    in_table: bool = True

    @property
    def is_figure(self) -> bool:
        return self.values.dtype.kind == "f" or self.name == "n_sites"

    @property
    def least(self) -> str:
        return self.text[self.values.argmin()]

    def for_script(self) -> dict[str, Any]:
        """With the values to sort and filter by, if the table has the column."""
        found = {"name": self.name, "label": self.label, "unit": self.unit, "text": self.text}
        if not self.in_table:
            return found
        return found | {"values": _to_list(self.values.round(6) if self.is_figure else self.values)}


def _to_list(values: pd.Series) -> list[Any]:
    """With None for an empty value."""
    empties = pd.isna(values.array).tolist()
    return [None if empty else it for it, empty in zip(values.tolist(), empties, strict=True)]


def shown(column: Column, values: pd.Series, decimals: int | None, in_table: bool = True) -> Shown:
    if values.dtype.kind == "b":
        text = ["yes" if value else "no" for value in values.tolist()]
    elif decimals is None:
        text = [str(value) if value not in (None, "") else NOTHING for value in _to_list(values)]
    else:
        text = each_fixed(values.to_numpy(float, na_value=np.nan).tolist(), decimals)
    return Shown(column.name, column.label, column.unit, values, text, in_table)


def beam_columns(plan: Plan) -> list[Shown]:
    """Every column that the plan has, to the decimals that a reader wants."""
    worth_a_column = {
        "beam_deg": bool(np.ptp(plan.layout.beam_deg) > 0),
        "in_model_range": not (plan.model.has_sidelobes or plan.beams["in_model_range"].all()),
        "demand_share": "demand_mbps" not in plan.beams,
        "bandwidth_mhz": plan.settings.payload == "flexible",
    }
    targets = list_targets(plan)
    worth_a_column |= dict.fromkeys(targets, True)
    found = []
    between = [name for name in BEAM_COLUMNS if name not in _LAST]
    for name in dict.fromkeys([*_FIRST, *between, *_LAST]):
        if name not in plan.beams:
            continue
        column, values = BEAM_COLUMNS[name], plan.beams[name]
        if name.endswith(("_share", "_fraction", "duty")):
            column, values = Column(name, column.label, "%", 2, column.meaning), 100 * values
        decimals = decimals_by_target(targets.get(name), values) or _decimals(column, values)
        in_table = worth_a_column.get(name, name not in _ONLY_ON_CARD)
        found.append(shown(column, values, decimals, in_table))
    return found


def key_figures(columns: dict[str, Shown]) -> list[str]:
    """The columns of a beam's tooltip, which also head its card."""
    found = [name for name in _KEY_FIGURES if name in columns]
    return [name for name in found if name != "in_model_range" or columns[name].in_table]


def decimals_of_amounts(values: pd.Series) -> int:
    """For a column whose values may be of any size."""
    return 0 if (values % 1 == 0).all() else decimals_for(values.mean())


def _decimals(column: Column, values: pd.Series) -> int | None:
    if column.name in ("load", "n_sites") or column.name.endswith(("_share", "_fraction", "_mbps")):
        return decimals_of_amounts(values)
    return None if column.decimals is None else _DECIMALS.get(column.name, 2)
