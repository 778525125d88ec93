"""The plan that the library returns: its records, its summary and its pictures."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol

from planner.plan import summary
from planner.plan.records import PlanRecords

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Display(Protocol):
    """Shows a plan. The pictures are made in export/, which lies above, so api.py supplies it."""

    def draw(self, plan: "Plan", name: str) -> "Figure": ...

    def render_html(self, plan: "Plan") -> str: ...


@dataclass(frozen=True, eq=False, repr=False)
class Plan(PlanRecords):
    """Spot beams over a service area, as `plan_area` and `size_antenna` return them.

    Attributes:
        beams: A GeoDataFrame with a row and a footprint for each beam.
        sites: A DataFrame of the sites with what each gets, or None.
        gaps: The ground of the target that is in no beam, as a shapely geometry.
        settings: The settings as given, with the slot filled in.
        held_settings: The same, with this plan's antenna and boresight fixed.
        meets_targets: Whether every target is met.
        notes: How the inputs were understood.
        warnings: What was repaired, dropped or clipped, and which figures are in doubt.

    The other attributes serve the writers, and may change.

    >>> from planner import Settings, plan_area
    >>> plan = plan_area("Kenya", Settings(sat_lon_deg=38, beam_deg=0.8))
    >>> len(plan.beams), plan.gaps.is_empty
    (8, True)
    """

    display: Display | None = None

    def _repr_html_(self) -> str | None:
        """What a notebook shows: the headline figures, the warnings and the map."""
        return self.display.render_html(self) if self.display else None

    def plot(self, name: str = "map") -> "Figure":
        """Draw one of the maps. A notebook shows the figure, and its `savefig` writes a file.

        Args:
            name: "map", "view", "performance" or "coverage". A plan with a link also has "eirp"
                and "efficiency", one with an availability has "fade", and one with a demand has
                "demand". An uplink adds "gt", a payload that is not fixed adds "payload" and
                "allocation", and a sized plan has its chart, "trade".

        Returns:
            A new matplotlib figure. pyplot does not know of it, so it need not be closed.

        Raises:
            InputError: The plan has no such map. The message says which setting would give it.

        >>> from planner import Settings, plan_area
        >>> plan = plan_area("Uruguay", Settings(power_w=60))
        >>> plan.plot("eirp").savefig("eirp.png")
        """
        assert self.display, "only the plans that the library returns can be drawn"
        return self.display.draw(self, name)

    def summary(self) -> dict[str, Any]:
        """The content of plan.json, less what it says of the files.

        >>> from planner import plan_area
        >>> plan_area("Uruguay").summary()["coverage_fraction"]
        1.0
        """
        return summary.summarise(self)
