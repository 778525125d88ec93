"""What the page says of the check by physical optics, the free layout and the link."""

import numpy as np
import pytest

from tests.export.report.cases import WEIGHT
from tests.export.report.reader import number


def test_the_top_has_the_figures_by_physical_optics(read):
    reader = read("link")
    check = reader.summary["po_check"]
    check |= {"worst_cni_db": check["worst_place"]["cni_db"]}
    for key in ("eoc_dbi", "ci_total_db", "capacity_gbps", "served_gbps", "worst_cni_db"):
        shown = reader.text(f"[data-figure={key}] .by-po strong")
        assert number(shown) == pytest.approx(check[key], abs=0.006)
    total_db = reader.beams["ci_total_db"].min()
    assert number(reader.tile("ci_total_db")) == pytest.approx(total_db, abs=0.006)
    assert reader.texts("#carried dt")[0] == "Demand served"


def test_a_target_that_physical_optics_misses_is_not_shown_as_met(read):
    reader = read("link")
    assert reader.summary["targets"]["met"]
    n_missing = reader.summary["po_check"]["n_beams_missing"]
    assert "but not by physical optics" in reader.text("#verdict h2")
    assert "dB of total C/I, with the pointing error." in reader.text("#verdict")
    assert f"By physical optics, {n_missing} beam" in reader.text("#verdict")


def test_the_free_layout_stands_beside_the_lattice(read):
    reader = read("link")
    rows = {label: list(map(number, figures)) for label, *figures in reader.rows("#lattice")}
    assert rows["Beams"][:2] == [len(reader.beams), reader.summary["lattice"]["n_beams"]]
    assert "Worst total C/I by physical optics, dB" in rows
    for free, lattice, change in rows.values():
        assert free - lattice == pytest.approx(change, abs=0.016)


def check_by_hand(lines):
    """The budget, from its own printed lines."""
    line = {label: number(text) for label, text in lines.items() if label != "MODCOD"}
    eirp_dbw = 10 * np.log10(line["Amplifier power"]) - line["Output loss"] + line["Directivity"]
    free_space_db = 20 * np.log10(4 * np.pi * line["Slant range"] * 1e3 * 20e9 / 299_792_458)
    cn_db = eirp_dbw - free_space_db - line["Clear-sky loss"] + line["G/T"]
    cn_db -= line["Boltzmann's constant"] + line["Noise bandwidth"]
    cni_db = -10 * np.log10(10 ** (-cn_db / 10) + 10 ** (-line["C/I"] / 10))
    assert [line["EIRP"], line["C/N"], line["C/(N+I)"]] == pytest.approx(
        [eirp_dbw, cn_db, cni_db], abs=0.03
    )
    assert line["Threshold"] + 1 <= line["C/(N+I)"]
    return line["C/(N+I)"]


def test_the_budgets_can_be_checked_by_hand(read):
    reader = read("link")
    place = reader.summary["link"]["worst_place"]
    worst_db = check_by_hand({label: value for label, value, *_ in reader.rows("#budget")})
    assert worst_db == pytest.approx(place["cni_db"], abs=0.006)
    by_beam_db = {}
    for beam_id in reader.beams.index:
        reader.page.click(f"#beams tbody th button:text-is('{beam_id}')")
        by_beam_db[beam_id] = check_by_hand(reader.facts("#beam-budget"))
    assert by_beam_db[place["beam_id"]] == min(by_beam_db.values()) == worst_db
    assert len(set(by_beam_db.values())) > 1


def test_the_new_figures_colour_the_map(read):
    reader = read("link")
    offered = set(reader.texts("#colour-by option"))
    assert offered >= {"Polarisation", "Total C/I", "Edge EIRP", "Demand against capacity"}
    assert WEIGHT in reader.texts("#demand h3")[0]
