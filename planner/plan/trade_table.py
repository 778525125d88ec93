"""The designs that a sizing weighed."""

from dataclasses import dataclass

import pandas as pd

from planner.common.columns import Column, by_name

# fmt: off
TRADE_COLUMNS = by_name(
    Column("n_beams", "Beams", "", None, "The number of beams in the design's layout"),
    Column("n_narrow", "Narrow beams", "", None, "With two sizes: how many of them are narrow"),
    Column("beam_deg", "Beam", "°", 4, "θ0, the diameter of each beam"),
    Column("apertures", "Apertures", "", None, "The number of reflectors or lenses"),
    Column("diameter_m", "Diameter", "m", 3, "The diameter of each aperture in metres"),
    Column("diameter_wl", "Diameter", "λ", 2, "The same diameter in wavelengths"),
    Column("f_over_d", "F/D", "", 3, "Focal length over diameter"),
    Column("eoc_dbi", "Worst edge", "dBi", 2,
        "The least edge directivity of any beam, on the rim that the target applies to"),
    Column("ci_db", "Worst C/I", "dB", 2,
        "The least C/I of any beam, of the kind that the target applies to; empty with no reuse"),
    Column("eoc_gt_db", "Worst G/T", "dB/K", 2,
        "With `--min-gt-db`: the least G/T of any beam, on the rim that the target applies to"),
    Column("binding", "Binds", "", None,
        "With `--min-gt-db`: the direction with less margin at the edge, `downlink` or `uplink`"),
    Column("served_gbps", "Served", "Gbit/s", 3,
        "With `--min-served-gbps`: the demand that is served; empty if it was not worked out"),
    Column("scan_beamwidths", "Worst scan", "beamwidths", 2, "The greatest δ of any beam"),
    Column("pattern", "Pattern", "", None, "The model that gave the figures: `gaussian` or `po`"),
    Column("meets_targets", "Meets the targets", "", None,
        "Whether the design meets the targets by that model, and is within every limit"),
    Column("chosen", "Chosen", "", None, "True for the design whose plan is written"),
)
# fmt: on


@dataclass(frozen=True, eq=False)
class Trade:
    designs: pd.DataFrame
    """The best antenna found for each layout and number of apertures, by count.

    It has those of TRADE_COLUMNS that apply. The targets are in the plan's settings, and any of
    them may be None.
    """
    shaped_dbi: float
    """The least directivity of one shaped beam over the area, from the chosen antenna (Eq. 28)."""
    failure: str = ""
    """If no design meets the targets: the limit that binds. The chosen one is then the nearest."""

    @property
    def binding(self) -> str:
        """With a target for G/T: the chosen design's direction with less margin at the edge."""
        return self.designs.query("chosen")["binding"].iloc[0] if "binding" in self.designs else ""
