"""A tile says "no change" only if none of its figures has changed."""

from dataclasses import replace

from planner.app.headline import keep_figure, list_changes
from planner.plan.figure import Figure, Headline

RAIN = Figure("faded_gbps", "In rain", 40.0, "Gbit/s")
TILE = Headline(
    "gbps", "Capacity", 50.0, "Gbit/s", po_value=48, group="link", rank=1, parts=(RAIN,)
)
PINNED = {figure.key: keep_figure(figure) for figure in TILE.figures}


def changes(tile, awaits_check=False):
    return [(str(each), each.verdict) for each in list_changes(tile, PINNED, awaits_check)]


def test_every_figure_of_a_tile_is_compared():
    assert changes(TILE) == []
    wetter = replace(TILE, parts=(Figure("faded_gbps", "In rain", 30.0, "Gbit/s"),))
    assert changes(wetter) == [("In rain −10.00 from 40.00", "worse")]
    checked = replace(TILE, po_value=49, po_text="")
    assert changes(checked) == [("Capacity by physical optics +1.00 from 48.00", "better")]
    assert changes(checked, awaits_check=True) == []
