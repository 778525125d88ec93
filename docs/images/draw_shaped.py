"""Draw the picture of docs/shaped.md again: South America from the antenna of the paper's Case 4.

python docs/images/draw_shaped.py
"""

from pathlib import Path

from draw import save_small

from planner import Settings, shape_beam

if __name__ == "__main__":
    antenna = {"diameter": "28.45wl", "f_over_d": 0.824, "clearance": "3.18wl", "taper_db": 14}
    beam = shape_beam("South America", Settings(sat_lon_deg=-60, **antenna))
    save_small(beam.plot("view"), Path(__file__).with_name("shaped.png"))
