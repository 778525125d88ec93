"""Small plans, one for each thing that the page must show."""

import warnings

import pandas as pd
import shapely

from planner import Limits, PlanWarning, Settings, plan_area, size_antenna

NAMES = ["<b>x</b> & y", "=SUM(A1)", "$x$", "Åland", "</script><!--", "{{ 7 * 7 }} \"'"]
AREA_FILE = "<b>Åland & $x$.geojson"
WEIGHT = "<i>load</i> & $x$"
ACROSS_180 = shapely.box(165, -25, 180, 0) | shapely.box(-180, -25, -165, 0)
SMALL = shapely.box(-66, -12, -54, 0)


def planned(case, folder):
    """The plan of a case, whose input files go into the folder."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", PlanWarning)
        return CASES[case](folder)


def area_file(folder, name="area.geojson"):
    (folder / name).write_text(shapely.to_geojson(SMALL), encoding="utf-8")
    return folder / name


def _named(folder):
    """Beams of mixed sizes with gaps between them, two of which have no interferer, and sites."""
    beams = {
        "name": NAMES,
        "beam_id": [5, 30, 12, 7, 100, 41],
        "lon": [-64, -60, -56, -64, -60, -56],
        "lat": [-3, -3, -3, -9, -9, -9],
        "diameter_deg": [0.8, 0.8, 0.8, 1.0, 0.8, 0.8],
        "frequency_cell": [1, 2, 3, 3, 4, 1],
    }
    sites = {
        "town": NAMES,
        "lon": [-64, -61, -56, -63, 120, -40],
        "lat": [-3, -3, -4, -8, 0, -20],
        WEIGHT: [10, 20, 30, 40, 1500, 2500],
    }
    for name, columns in (("my beams.csv", beams), ("towns & co.csv", sites)):
        pd.DataFrame(columns).to_csv(folder / name, index=False)
    return plan_area(
        area_file(folder, AREA_FILE),
        Settings(sat_lon_deg=-50, boresight=(-61, -5)),
        beams=folder / "my beams.csv",
        sites=folder / "towns & co.csv",
        weight=WEIGHT,
    )


def _carrying(folder):
    """A free layout in two polarisations, whose targets hold by the Gaussian model alone."""
    towns = {"town": NAMES[:3], "lon": [-64, -61, -56], "lat": [-3, -9, -4], WEIGHT: [1, 2, 7]}
    pd.DataFrame(towns).to_csv(folder / "towns.csv", index=False)
    settings = Settings(
        **{"beam_deg": 0.9, "layout": "free", "polarisation": "dual-circular", "min_ci_db": 10},
        **{"min_eoc_dbi": 42.55, "with_pointing": True, "power_w": 40, "demand_gbps": 5},
    )
    towns = folder / "towns.csv"
    return plan_area(area_file(folder), settings, sites=towns, demand=towns, demand_column=WEIGHT)


def _with_every_feature(folder):
    """Two sizes, a flexible payload and the uplink, which serve too little of the demand."""
    towns = {"lon": [-64, -63.5, -56], "lat": [-3, -3.5, -9], "mbps": [6000, 3000, 200]}
    pd.DataFrame(towns).to_csv(folder / "towns.csv", index=False)
    settings = Settings(
        **{"beam_deg": 1.6, "narrow_beam_deg": 0.8, "max_beams": 10, "search": "none"},
        **{"power_w": 60, "payload": "flexible", "channels": 8, "uplink_ghz": 30, "min_gt_db": 0},
    )
    return plan_area(area_file(folder), settings, demand=folder / "towns.csv")


def _sized(folder, min_eoc_dbi):
    settings = Settings(sat_lon_deg=-60, min_eoc_dbi=min_eoc_dbi, search="none", po_check=False)
    return size_antenna(
        area_file(folder), settings, Limits(apertures=4, max_diameter=0.9, f_over_d=1.5)
    )


CASES = {
    "lattice": lambda _: plan_area(
        ACROSS_180,
        Settings(
            sat_lon_deg=175, apertures=3, reuse=4, min_eoc_dbi=30, min_ci_db=19, search="none"
        ),
    ),
    "named": _named,
    "one beam": lambda _: plan_area("Luxembourg", Settings(search="none")),
    "horizon": lambda _: plan_area(
        shapely.box(150, 45, 180, 80), Settings(sat_lon_deg=110, search="none", coverage=0.9)
    ),
    "po": lambda folder: plan_area(
        area_file(folder),
        Settings(beam_deg=0.65, apertures=3, pattern="po", offset_sides="north", search="none"),
    ),
    "link": _carrying,
    "features": _with_every_feature,
    "sized": lambda folder: _sized(folder, 38),
    "unmet": lambda folder: _sized(folder, 58),
    "2,000 beams": lambda _: plan_area(
        shapely.box(-20, -20, 20, 20), Settings(beam_deg=0.19, search="none")
    ),
}
