"""A change runs just the stages that read it, and the cache never changes a result."""

from dataclasses import replace

import pandas as pd
import pytest

from planner import Settings, read_area
from planner.common.records import Inputs
from planner.plan.build import make_plan
from planner.plan.stages import StageCache

FIRST = Settings(sat_lon_deg=38, beam_deg=0.9, search="none", power_w=60, uplink_ghz=30)
STAGES = ("view", "layout", "performance", "link")


@pytest.fixture(scope="module")
def area():
    return read_area("Kenya")


@pytest.mark.parametrize(
    ("change", "kept"),
    [
        ({"min_ci_db": 30}, 4),
        ({"po_check": False}, 4),
        ({"sat_noise_k": 300}, 4),
        ({"margin_db": 3}, 3),
        ({"terminal_m": 1.2}, 3),
        ({"freq_ghz": 12}, 2),
        ({"beam_deg": 0.8}, 1),
        ({"boresight": (37, 1)}, 1),
        ({"sat_lon_deg": 20}, 0),
        ({"pointing_error_deg": 0.2}, 0),
    ],
)
def test_a_change_reaches_only_the_stages_that_read_it(area, change, kept):
    cache, changed = StageCache(), replace(FIRST, **change)
    first = make_plan(area, FIRST, Inputs(), cache)
    again, afresh = make_plan(area, changed, Inputs(), cache), make_plan(area, changed, Inputs())
    is_kept = [getattr(again, name) is getattr(first, name) for name in STAGES]
    assert is_kept == [index < kept for index in range(len(STAGES))]
    pd.testing.assert_frame_equal(again.beams, afresh.beams)
    assert (again.notes, again.warnings) == (afresh.notes, afresh.warnings)


def test_a_value_that_is_given_is_not_the_default():
    cache = StageCache()
    given = [
        cache.run(Settings.gives, it, "f_over_d") for it in (Settings(), Settings(f_over_d=1.4))
    ]
    assert given == [False, True]
