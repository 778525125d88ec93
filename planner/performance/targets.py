"""Whether beams meet the user's targets."""

from collections.abc import Container, Mapping
from typing import Any

import numpy as np

from planner.common.directions import Bools, Floats
from planner.common.wording import counted
from planner.performance.po_check import PoCheck
from planner.settings import Settings

_FIGURES = ("edge directivity", "C/I", "G/T")


def target_columns(settings: Settings, columns: Container[str]) -> tuple[str, str]:
    """Those of the beams' columns that `min_eoc_dbi` and `min_ci_db` apply to."""
    total = "_total" if "ci_total_db" in columns else ""
    pointing = "_pointing" if settings.with_pointing else ""
    return f"eoc{pointing}_dbi", f"ci{total}{pointing}_db"


def gt_column(settings: Settings) -> str:
    """The one that `min_gt_db` applies to."""
    return "eoc_gt_pointing_db" if settings.with_pointing else "eoc_gt_db"


def shortfalls_db(settings: Settings, figures: Mapping[str, Any]) -> Floats:
    """By how much each beam misses each target, as (3, beams). A missing figure meets it."""
    targets = np.array([settings.min_eoc_dbi, settings.min_ci_db, settings.min_gt_db], dtype=float)
    eoc_dbi, ci_db = (figures[name] for name in target_columns(settings, figures))
    gt_db = figures.get(gt_column(settings), np.full(len(eoc_dbi), np.nan))
    return np.fmax(targets[:, None] - [eoc_dbi, ci_db, gt_db], 0)


def meets_targets(settings: Settings, figures: Mapping[str, Any]) -> Bools:
    return shortfalls_db(settings, figures).max(axis=0) == 0


def miss_warnings(check: PoCheck | None, settings: Settings) -> list[str]:
    """About targets that the check by physical optics finds missed."""
    if not (check and check.figures and (lack_db := shortfalls_db(settings, check.figures)).any()):
        return []
    amounts = [
        f"the {figure} by up to {max(most_db, 0.01):.2f} dB"
        for figure, most_db in zip(_FIGURES, lack_db.max(axis=1), strict=True)
        if most_db > 0
    ]
    checked = "" if check.best_server else " that were checked"
    return [
        f"By physical optics, the targets are missed by {lack_db.any(axis=0).sum():,} of "
        f"{counted(len(check.beam_id), 'beam')}{checked}: {', and '.join(amounts)}. "
        "Give `pattern='po'` to see each beam's figures."
    ]
