"""Each of two sets is what a plan of its beams alone would be."""

from dataclasses import replace

import pytest
import shapely

from planner import Settings, plan_area

BOTH = Settings(sat_lon_deg=38, beam_deg=1, narrow_beam_deg=0.4, uplink_ghz=30, search="none")
CITY = shapely.box(35, -2.5, 39, 1)


def plan_alone(plan, hardware):
    beams = plan.beams[plan.beams.beam_set == hardware.beam_set]
    beams = beams[["az_deg", "el_deg", "beam_deg"]].assign(
        aperture=(beams.aperture - 1) % 4 + 1, frequency_cell=(beams.frequency_cell - 1) % 4 + 1
    )
    own = {"diameter": hardware.diameter_m, "boresight": hardware.boresight_deg}
    return plan_area("Kenya", replace(plan.settings, narrow_beam_deg=None, **own), beams=beams)


@pytest.mark.parametrize("given", [{}, {"pattern": "po", "polarisation": "dual-circular"}])
def test_each_set_has_the_figures_of_its_own_antenna(given):
    plan = plan_area("Kenya", replace(BOTH, **given), narrow_area=CITY)
    assert [round(each.diameter_m, 2) for each in plan.hardware] == [1.16, 2.9]
    for aimed, hardware in zip(plan.antennas, plan.hardware, strict=True):
        alone = plan_alone(plan, hardware)
        for name in ("peak_dbi", "eoc_dbi", "ci_db", "scan_deg", "rx_eoc_dbi", "rx_ci_db"):
            ours = plan.beams[name].to_numpy()[aimed.indices]
            assert ours == pytest.approx(alone.beams[name].to_numpy(), abs=0.01, nan_ok=True)
        if alone.po_check:
            check = plan.po_check.of_set(aimed)
            assert check.ci_db == pytest.approx(alone.po_check.ci_db, abs=0.01, nan_ok=True)


def test_one_set_is_checked_when_the_other_cannot_be():
    whole = plan_area("Kenya", BOTH, narrow_area=CITY)
    plan = plan_area(
        "Kenya", replace(BOTH, narrow_boresight=(-20, 0), narrow_diameter=4), narrow_area=CITY
    )
    wide, narrow = (plan.po_check.of_set(each) for each in plan.antennas)
    assert (narrow.figures, plan.po_link) == ({}, None)
    assert "narrow beams scanned this far" in narrow.why_not
    for name in ("eoc_dbi", "eoc_gt_db"):
        assert wide.worst(name) == pytest.approx(
            whole.po_check.of_set(whole.antennas[0]).worst(name)
        )
