"""The shaped beam that the library returns: its records, its summary and its pictures."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from planner.contoured.records import ShapedRecords
from planner.contoured.summary import summarise

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class ContouredBeam(ShapedRecords):
    """One beam from a shaped reflector, as `shape_beam` returns it.

    Attributes:
        eoc_dbi: The least directivity over the area and its pointing margin.
        peak_dbi: The greatest directivity.
        isolation_db: How far the greatest directivity in the avoided area lies below `eoc_dbi`,
            or None.
        meets_targets: Whether that is as far as was asked.
        surface: A DataFrame of the reflector's grid, as in surface.csv.
        sites: A DataFrame of the sites with the level at each, or None.
        settings: The settings as given, with the slot, the diameter and the taper filled in.
        notes: How the inputs were understood.
        warnings: What was repaired, dropped or clipped, and which figures are in doubt.

    The other attributes serve the writers, and may change.

    >>> beam = shape_beam("Uruguay", Settings(diameter=1))
    >>> beam.peak_dbi > beam.eoc_dbi, list(beam.surface)[:3]
    (True, ['x_wl', 'y_wl', 'z_wl'])
    """

    draw: "Callable[[ContouredBeam, str], Figure] | None" = None
    """The pictures are made in export/, which lies above, so the library supplies this."""

    def __repr__(self) -> str:
        return f"<ContouredBeam: {self.eoc_dbi:.2f} dBi over {self.area.name}>"

    def plot(self, name: str = "map") -> "Figure":
        """Draw "map", "view" or "surface", as a new matplotlib figure."""
        assert self.draw, "only the beams that the library returns can be drawn"
        return self.draw(self, name)

    def summary(self) -> dict[str, Any]:
        """The content of shaped.json, less what it says of the files."""
        return summarise(self)
