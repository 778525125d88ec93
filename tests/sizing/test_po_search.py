"""A sized design holds by physical optics."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from planner import InputError, Limits, Settings, plan_area, read_area, size_antenna

GROUND = read_area(shapely.Polygon([(0, 10), (21, 12), (24, 26), (10, 22), (2, 28)]))
SETTINGS = Settings(sat_lon_deg=0, min_eoc_dbi=39, min_ci_db=16, search="none")
LIMITS = Limits(apertures=4, max_f_over_d=1.2)


def by_po(plan, **changes):
    return plan_area(GROUND, replace(plan.settings, pattern="po", **changes))


@pytest.fixture(scope="module")
def sized():
    return size_antenna(GROUND, SETTINGS, LIMITS)


def test_the_default_holds_by_both_models_where_the_gaussian_choice_does_not(sized):
    assert sized.meets_targets
    assert by_po(sized).meets_targets
    assert sized.summary()["po_check"]["n_beams_missing"] == 0
    assert not by_po(size_antenna(GROUND, replace(SETTINGS, po_check=False), LIMITS)).meets_targets


def test_the_trade_gives_the_figures_of_physical_optics_for_the_choice(sized):
    (chosen,) = sized.trade.designs.query("chosen").itertuples()
    beams = by_po(sized).beams
    assert chosen.pattern == "po"
    assert (chosen.eoc_dbi, chosen.ci_db) == pytest.approx(
        (beams.eoc_dbi.min(), beams.ci_db.min()), abs=0.003
    )


def test_no_reflector_that_is_one_per_cent_smaller_will_do(sized):
    for share in np.linspace(0.9, 0.99, 4):
        diameter = f"{share * sized.antenna.aperture.diameter_wl}wl"
        assert not by_po(sized, diameter=diameter).meets_targets


@pytest.mark.parametrize(
    ("given", "columns"),
    [
        ({"with_pointing": True, "pattern": "po"}, ["eoc_pointing_dbi", "ci_pointing_db"]),
        ({"with_pointing": True, "po_check": False}, ["eoc_pointing_dbi", "ci_pointing_db"]),
        (
            {"polarisation": "dual-circular", "xpd_db": 22, "pattern": "po"},
            ["eoc_dbi", "ci_total_db"],
        ),
    ],
    ids=["pointing-po", "pointing-gaussian", "dual-po"],
)
def test_the_targets_apply_to_the_figures_that_the_settings_choose(given, columns):
    plan = size_antenna(GROUND, replace(SETTINGS, min_ci_db=14, **given), LIMITS)
    margins_db = plan.beams[columns].min() - [39, 14]
    assert 0 <= margins_db.min() < 0.15


def test_a_ci_that_sidelobes_forbid_is_refused_though_the_gaussian_model_allows_it():
    settings = replace(SETTINGS, min_ci_db=35)
    assert size_antenna(GROUND, replace(settings, po_check=False), LIMITS).meets_targets
    plan = size_antenna(GROUND, settings, LIMITS)
    assert not plan.meets_targets
    assert "by physical optics" in plan.trade.failure


def test_two_polarisations_leave_out_three_apertures_unless_they_are_asked_for():
    dual = replace(SETTINGS, polarisation="dual-linear", po_check=False, min_ci_db=10)
    assert set(size_antenna(GROUND, dual).trade.designs.apertures) == {4}
    with pytest.raises(InputError, match="has 3 cells"):
        size_antenna(GROUND, dual, Limits(apertures=3))


def test_no_design_of_the_trade_seems_to_beat_the_choice_by_a_hair(sized):
    (chosen,) = sized.trade.designs.query("chosen").itertuples()
    settings = replace(SETTINGS, min_eoc_dbi=chosen.eoc_dbi - 0.001, pattern="po")
    designs = size_antenna(GROUND, settings, LIMITS).trade.designs
    passed_over = designs.query("pattern == 'po' and meets_targets and not chosen")
    assert (passed_over.eoc_dbi >= settings.min_eoc_dbi + 0.003).all()
    assert (passed_over.n_beams >= designs.query("chosen").n_beams.item()).all()


def test_a_ci_that_the_other_polarisation_forbids_is_blamed_on_the_xpd():
    dual = replace(SETTINGS, polarisation="dual-linear", po_check=False, min_ci_db=24)
    failure = size_antenna(GROUND, dual, LIMITS).trade.failure
    assert "`xpd_db=25`" in failure
    assert "reuse" not in failure
