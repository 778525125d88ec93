"""What the page and the files say of two sizes, a flexible payload and the uplink."""

import numpy as np
import pandas as pd
import pytest

from tests.export.report.reader import number


def table(reader, name):
    return {label: cells for label, *cells in reader.rows(name)}


def numbers(cells):
    return pytest.approx(list(map(number, cells)), abs=0.006)


def test_each_set_has_its_antenna_its_check_and_its_sheet(read):
    reader = read("features")
    summary, rows = reader.summary, table(reader, "#sets")
    narrow, sets = summary["narrow"], reader.beams.groupby("beam_set")
    assert summary["apertures"] == 4 and summary["beam_deg"] == 1.6 and narrow["beam_deg"] == 0.8
    assert narrow["n_beams"] == sets.size()["narrow"] == number(rows["Beams"][1])
    assert narrow["worst"]["eoc_dbi"] == pytest.approx(sets["eoc_dbi"].min()["narrow"], abs=1e-3)
    assert rows["Apertures, m"] == [
        f"4 × {each['antenna']['diameter_m']:.3f}" for each in (summary, narrow)
    ]
    by_po = [each["po_check"]["eoc_dbi"] for each in (summary, narrow)]
    assert by_po == numbers(rows["Worst edge of coverage by physical optics, dBi"])
    assert reader.page.locator("#antenna .steps").count() == 4


def test_two_sizes_stand_beside_one_with_their_cost(read):
    reader = read("features")
    lattice, rows = reader.summary["lattice"], table(reader, "#lattice")
    served_gbps = [reader.summary["link"]["served_gbps"], lattice["served_gbps"]]
    assert served_gbps == numbers(rows["Demand served, Gbit/s"][:2])
    assert rows["Apertures"] == ["8", "4", "+4"]
    tile = reader.text("[data-figure=one_size_served_gbps]")
    assert ("serve no more" in tile) == (served_gbps[0] <= 1.001 * served_gbps[1])


def test_the_payload_stands_between_the_fixed_one_and_the_bound(read, written):
    reader = read("features")
    link, rows = reader.summary["link"], table(reader, "#served")
    rates_gbps = [link[f"served{kind}_gbps"] for kind in ("_fixed", "", "_bound")]
    assert rates_gbps == numbers(cells[0] for cells in rows.values())
    assert [reader.summary["po_check"]["served_gbps"]] == numbers(rows["Flexible"][1:])
    assert len(reader.rows("#held-back")) == reader.beams["limited_by"].notna().sum() > 0
    assert "--narrow-beam-deg" in reader.text("#next-step")
    allocation = pd.read_csv(written("features") / "allocation.csv")
    widths_mhz = (allocation["stop_mhz"] - allocation["start_mhz"]).groupby(allocation["beam_id"])
    assert widths_mhz.sum().to_numpy() == pytest.approx(reader.beams["bandwidth_mhz"])


def test_the_return_budget_can_be_checked_by_hand(read):
    reader = read("features")
    uplink, rows = reader.summary["uplink"], table(reader, "#return-budget")
    line = {label: number(cells[0]) for label, cells in rows.items() if label != "MODCOD"}
    path_db = 20 * np.log10(4 * np.pi * line["Slant range"] * 1e3 * 30e9 / 299_792_458)
    cn_db = line["EIRP"] - path_db - line["Clear-sky loss"] + line["G/T"] + 228.6
    assert line["C/N"] == pytest.approx(cn_db - 10 * np.log10(10e6 / 1.1), abs=0.03)
    assert line["C/(N+I)"] == pytest.approx(uplink["return_worst_place"]["cni_db"], abs=0.006)
    assert [uplink["worst"]["eoc_gt_db"]] == numbers([reader.tile("eoc_gt_db")])
    assert "0 dB/K of G/T at the edge" in reader.text("#verdict")


def test_the_page_holds_the_maps_of_the_payload_and_of_gt(read):
    pictures = read("features").page.locator(".picture img")
    widths = pictures.evaluate_all("all => all.map(image => image.naturalWidth)")
    assert len(widths) == 2 and min(widths) > 0
