"""What the page says, against the plan's other files."""

import re
import shlex
import shutil

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

from planner.cli import beamplan
from tests.export.report.cases import AREA_FILE, NAMES, WEIGHT
from tests.export.report.reader import number


def assert_rounds(text, value):
    """The text is the value to the decimals that it shows, allowing for the file's own rounding."""
    decimals = len(text.split()[0].partition(".")[2])
    assert number(text) == pytest.approx(value, abs=0.56 * 10**-decimals + 5e-4, nan_ok=True), text


@pytest.mark.parametrize("case", ["lattice", "named", "horizon", "po"])
def test_the_figures_are_those_of_the_files(read, case):
    reader = read(case)
    summary, worst, levels = reader.summary, reader.summary["worst"], reader.summary["levels"]
    names = reader.page.locator("#beams thead th").evaluate_all(
        "all => all.map(heading => heading.dataset.column)"
    )
    table = pd.DataFrame(reader.rows("#beams"), columns=names).drop(columns="name", errors="ignore")
    for name, texts in table.items():
        for text, value in zip(texts, reader.beams[name], strict=True):
            assert_rounds({"yes": "1", "no": "0"}.get(text, text), float(value))

    count, antenna, eoc, ci = map(reader.tile, ("n_beams", "diameter_m", "eoc_dbi", "ci_db"))
    assert number(count) == summary["n_beams"]
    assert number(antenna) == summary["apertures"]
    assert_rounds(antenna.partition("×")[2], summary["antenna"]["diameter_m"])
    assert_rounds(eoc, worst["eoc_dbi"])
    if worst["ci_db"] is not None:
        assert_rounds(ci, worst["ci_db"])
    assert_rounds(re.search(r"minimum ([\d.]+)", reader.text("#answer"))[1], summary["n_min"])
    assert "Eq. 2 divides" in reader.text("header")
    assert f"beamplan {summary['beamplan_version']}." in reader.text("footer")
    assert_rounds(reader.text(".lead").partition("cover ")[2], 100 * summary["coverage_fraction"])
    assert_rounds(reader.rows("#levels")[0][1], levels["directivity_95_dbi"])
    assert_rounds(reader.rows("#levels")[0][2], levels["directivity_100_dbi"])
    assert reader.texts("#warnings p") == summary["warnings"]
    assert reader.texts("#notes p") == summary["notes"]
    assert reader.page.locator(".gaps").count() == 2 * (summary["coverage_fraction"] < 1)


def directions(az_deg, el_deg):
    az, el = np.radians([az_deg, el_deg])
    return np.stack([np.cos(el) * np.sin(az), np.sin(el), np.cos(el) * np.cos(az)], axis=-1)


def round_the_rim(beams, beam_id):
    """Eq. 22 from beams.csv alone: the C/I at each point of the rim, and each beam's share."""
    centres = pd.DataFrame(directions(beams["az_deg"], beams["el_deg"]), index=beams.index)
    centre, radius = centres.loc[beam_id].to_numpy(), np.radians(beams["beam_deg"][beam_id] / 2)
    alike = centres[beams["frequency_cell"] == beams["frequency_cell"][beam_id]]
    near = (alike @ centre).nlargest(7).index
    east = np.cross([0, 1, 0], centre)
    east /= np.linalg.norm(east)
    turns = np.linspace(0, 2 * np.pi, 7200)[:, None]
    across = np.cos(turns) * east + np.sin(turns) * np.cross(centre, east)
    rim = np.cos(radius) * centre + np.sin(radius) * across
    off_deg = np.degrees(np.arccos(pd.DataFrame(rim) @ centres.loc[near].T.reset_index(drop=True)))
    gain_dbi = beams["peak_dbi"][near] - 12 * (off_deg / beams["beamwidth_deg"][near]) ** 2
    power = 10 ** (gain_dbi / 10)
    wanted = power.pop(beam_id)
    return 10 * np.log10(wanted / power.sum(axis=1)), power.div(power.sum(axis=1), axis=0)


def test_the_shares_are_those_of_eq_22_at_the_worst_point_of_the_rim(read):
    reader = read("lattice")
    for beam_id in (1, 9, 14, 22):
        reader.click(beam_id)
        shown = pd.Series({int(label.split()[1]): v for label, v in reader.shares().items()})
        ci_db, shares = round_the_rim(reader.beams, beam_id)
        assert number(reader.facts("#card")["C/I"]) == pytest.approx(ci_db.min(), abs=0.02)
        at_worst = shares[ci_db < ci_db.min() + 0.05]
        assert (at_worst - shown).fillna(shown).abs().max(axis=1).min() < 0.002
        assert shown.is_monotonic_decreasing


def test_physical_optics_is_set_beside_the_gaussian_model(read):
    reader = read("po")
    beams = reader.beams
    columns = (("peak", "dbi"), ("eoc", "dbi"), ("ci", "db"))
    for (stem, unit), row in zip(columns, reader.rows("#differences"), strict=True):
        po, gaussian = beams[f"{stem}_{unit}"], beams[f"{stem}_gaussian_{unit}"]
        beam_id, apart_db = int(row[1].split()[1]), po - gaussian
        assert abs(apart_db[beam_id]) == pytest.approx(apart_db.abs().max(), abs=0.002)
        for text, values in zip(row[2:], (po, gaussian, apart_db), strict=True):
            assert_rounds(text, values[beam_id])
    crowded = beams["frequency_cell"] == beams["frequency_cell"].mode()[0]
    reader.click(beams.index[crowded][0])
    assert "All others" in reader.shares()
    assert sum(reader.shares().values()) == pytest.approx(1, abs=0.005)


def test_the_beams_that_miss_a_target_are_named_and_marked(read):
    reader = read("lattice")
    missing = reader.beams.index[reader.beams["ci_db"] < 19]
    assert reader.text("#verdict").startswith(
        f"The targets are not met {len(missing)} of {len(reader.beams)} beams fall short of 19 dB"
    )
    assert reader.texts("#beams tr.missing th") == list(map(str, missing))
    outlines = "".join(reader.footprint(beam_id).get_attribute("d") for beam_id in missing)
    assert reader.page.get_attribute("#view-ground .misses", "d") == outlines


@pytest.mark.parametrize(
    ("case", "verdict", "mark"), [("sized", "met", "chosen"), ("unmet", "not met", "nearest")]
)
def test_a_sizing_shows_its_trade(read, written, case, verdict, mark):
    reader = read(case)
    rows, designs = reader.rows("#trade"), pd.read_csv(written(case) / "trade.csv")
    assert reader.text("#verdict h2") == f"The targets are {verdict}"
    limit = reader.summary["sizing"]["binding_limit"]
    assert (limit is None) == (case == "sized")
    assert ("The limit that binds" in reader.text("#verdict")) == (limit is not None)
    assert limit is None or limit in reader.text("#verdict")
    assert [row[-1] for row in rows] == [mark if chosen else "" for chosen in designs["chosen"]]
    for row, design in zip(rows, designs.itertuples(), strict=True):
        assert_rounds(row[0], design.n_beams)
        assert_rounds(row[1], design.eoc_dbi)
    assert reader.page.locator(".chart img").evaluate("image => image.naturalWidth") > 0


def test_the_sites_are_listed_from_the_worst_off(read, written):
    reader = read("named")
    sites = pd.read_csv(written("named") / "sites.csv").assign(town=NAMES).set_index("town")
    rows = reader.rows("#site-list")
    served = sites[sites["status"] == "served"].sort_values("directivity_dbi")
    assert [row[0] for row in rows] == [NAMES[5], NAMES[4], *served.index]
    for name, status, *figures in rows:
        assert status == sites["status"][name]
        columns = ["beam_id", "directivity_dbi", "ci_db", "elevation_deg", "lon", "lat", WEIGHT]
        for text, value in zip(figures, sites.loc[name, columns], strict=True):
            assert_rounds(text, value)
    assert reader.page.get_attribute("#view-ground .served.few", "d").count("M") == len(served)


def test_one_beam_claims_no_interferer_and_no_idle_apertures(read):
    reader = read("one beam")
    assert reader.tile("ci_db") == "none"
    assert "reflector, 1 in use" in reader.text("#answer")
    reader.click(1)
    assert reader.facts("#card")["C/I"] == "no interferer"
    assert reader.shares() == {}


def test_users_names_stay_text(read):
    reader = read("named")
    area = AREA_FILE.removesuffix(".geojson")
    assert reader.page.title() == f"{area}: 6 beams from 50°W"
    assert reader.text("h1") == f"{area} from 50°W"
    assert [row[1] for row in reader.rows("#beams")] == NAMES
    assert set(NAMES[:5]) <= set(reader.texts("#view-ground text"))
    assert f"by {WEIGHT}" in reader.text("#answer")
    assert reader.texts("[data-colouring=load] h3") == [f"Load, {WEIGHT}"]
    for beam_id, name in zip(reader.beams.index, NAMES, strict=True):
        reader.hover(beam_id)
        assert reader.text("#tooltip h3") == f"Beam {beam_id}: {name}"
        reader.click(beam_id)
        assert reader.text("#card h3") == f"Beam {beam_id}: {name}"
        assert reader.page.locator("b, i:has-text('load')").count() == 0
    reader.page.fill("[name=search]", "åLAND")
    assert reader.listed() == [7]


@pytest.mark.parametrize(
    ("case", "way"),
    [
        *(("named", "scenario"), ("named", "command"), ("sized", "scenario")),
        *(("po", "command"), ("link", "command"), ("features", "command")),
    ],
)
def test_the_settings_make_the_plan_elsewhere(read, written, tmp_path, monkeypatch, case, way):
    reader, folder = read(case), written(case)
    assert "private-folder" not in (folder / "report.html").read_text(encoding="utf-8")
    shutil.copytree(folder.parent, tmp_path / "other", ignore=shutil.ignore_patterns("out"))
    monkeypatch.chdir(tmp_path / "other")
    scenario, command = reader.texts("#reproduce pre")
    (tmp_path / "other" / "scenario.toml").write_text(scenario, encoding="utf-8")
    words = ["plan", "scenario.toml"] if way == "scenario" else shlex.split(command)[1:]
    result = CliRunner().invoke(
        beamplan, [*words, "--formats", "csv", "--out", str(tmp_path / "out")]
    )
    assert result.exit_code == 0, result.output
    assert (tmp_path / "out" / "beams.csv").read_bytes() == (folder / "beams.csv").read_bytes()


def test_paper_has_the_map_on_its_first_page_and_no_controls(read):
    reader = read("po", viewport={"width": 688, "height": 1000})  # A4 within its margins
    reader.page.emulate_media(media="print")
    assert reader.page.locator("select:visible, input:visible, .zoom:visible").count() == 0
    assert reader.page.evaluate("""() => {
      const box = (css) => document.querySelector(css).getBoundingClientRect();
      return box("#map-section").bottom < 1016 && box("#beams").bottom <= box("#row-count").top;
    }""")
    assert not reader.is_too_wide()


def test_the_page_reads_without_its_script(read):
    reader = read("lattice", java_script_enabled=False)
    assert reader.page.is_visible("#beams") and reader.page.is_visible("#view-ground")
    assert reader.listed() == reader.beams.index.tolist()
    assert reader.text("#row-count") == f"{len(reader.beams)} beams."
    assert reader.page.locator("select:visible").count() == 0
