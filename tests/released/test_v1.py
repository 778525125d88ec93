"""What the first release wrote. It made the files in v1/: never edit them."""

import json
from pathlib import Path

import pandas as pd
import pytest

V1 = Path(__file__).parent / "v1"


def assert_same_beams(stored, ignore=()):
    old = pd.read_csv(V1 / stored / "beams.csv").drop(columns=list(ignore))
    # Physical optics interpolates from a grid, whose place shows in a C/I of 30 dB.
    atol = 5e-3 if str(stored) == "po" else 2e-3
    pd.testing.assert_frame_equal(pd.read_csv("new/beams.csv")[old.columns], old, atol=atol)


@pytest.mark.parametrize(
    "file", ["plan/plan.json", "po/plan.json", "size/plan.json", "size/scenario.toml"]
)
def test_a_stored_file_gives_the_same_plan(beamplan, file):
    beamplan("plan --formats csv --out new", V1 / file)
    stored = Path(file).parent
    assert_same_beams(stored)
    old, new = (json.loads(Path(at, "plan.json").read_text()) for at in (V1 / stored, "new"))
    assert new["antenna"] == pytest.approx(old["antenna"])
    assert new["scenario"] == old["scenario"]
    assert old.keys() - new.keys() <= {"sizing"}


@pytest.mark.parametrize("stored", ["plan", "po", "size"])
def test_a_stored_beam_list_gives_the_same_figures(beamplan, stored):
    folder = V1 / stored
    beamplan("plan --formats csv --out new", folder / "plan.json", "--beams", folder / "beams.csv")
    assert_same_beams(stored)
