import base64
import pickle
from dataclasses import replace
from xml.etree import ElementTree

import pytest
import shapely
from matplotlib.figure import Figure

from planner import InputError, Settings, plan_area, read_area

NAME = "<script>alert('x')</script> & $y$"


@pytest.fixture(scope="module")
def plan():
    area = replace(read_area(shapely.box(-8, -4, 8, 4)), name=NAME)
    return plan_area(area, Settings(search="none", f_over_d=3, min_eoc_dbi=50))


def test_a_plan_shows_its_figures_its_warnings_and_its_map_and_names_stay_text(plan):
    page = ElementTree.fromstring(plan._repr_html_().replace("></div>", "/></div>"))
    assert page.findtext("h3") == NAME
    rows = {row.findtext("th"): row.findtext("td") for row in page.iter("tr")}
    worst_db, by_po_db = plan.beams["ci_db"].min(), plan.summary()["po_check"]["ci_db"]
    assert rows["Worst C/I"].startswith(f"{worst_db:.2f} dB ({by_po_db:.2f} dB by physical optics)")
    assert rows["Targets"].startswith(f"missed by {len(plan.beams)} beams")
    assert plan.warnings and tuple(item.text for item in page.iter("li")) == plan.warnings
    assert base64.b64decode(page.find("img").get("src").partition(",")[2])[1:4] == b"PNG"


def test_a_plan_that_came_from_another_process_can_be_drawn(plan):
    figure = pickle.loads(pickle.dumps(plan)).plot("view")
    assert isinstance(figure, Figure) and "Azimuth" in figure.axes[0].get_xlabel()


@pytest.mark.parametrize(
    ("name", "way_out"),
    [
        ("eirp", "give `power_w`"),
        ("fade", "`availability_pct`"),
        ("demand", "give `demand`"),
        ("trade", "size_antenna"),
        ("covrage", "has map, view, performance, coverage. Did you mean coverage"),
    ],
)
def test_a_map_that_the_plan_cannot_have_is_refused_with_the_way_out(plan, name, way_out):
    with pytest.raises(InputError, match=way_out):
        plan.plot(name)
