"""The shaped beam's report.html: one page that holds all that it needs, with no script."""

import base64
import io
from pathlib import Path

from planner.antenna.worksheet import shaped_steps
from planner.contoured import ContouredBeam
from planner.contoured.summary import list_headlines
from planner.export.inputs import list_inputs
from planner.export.maps.saving import save
from planner.export.options import Outputs
from planner.export.report import FILE_NAME, sites
from planner.export.report.reproduce import recipe_for
from planner.export.report.templating import STATIC, environment, join_styles
from planner.export.shaped.pictures import FIGURES, draw

_HERE = Path(__file__).parent


def write(beam: ContouredBeam, folder: Path, outputs: Outputs) -> None:
    page = environment(_HERE).get_template("shaped.html")
    text = page.render(
        beam=beam,
        summary=beam.summary(),
        headlines=list_headlines(beam),
        pictures={name: _picture_url(beam, name, folder) for name in FIGURES},
        sites_listed=sites.listed(beam.served_sites) if beam.served_sites else {},
        steps=shaped_steps(beam.antenna, beam.estimate),
        recipe=recipe_for(beam.scenario(), list_inputs(beam), beam.from_memory, "beamplan shaped"),
        style=join_styles(STATIC / f"{name}.css" for name in ("base", "page", "print")),
    )
    (folder / FILE_NAME).write_text(text, encoding="utf-8", newline="\n")


def _picture_url(beam: ContouredBeam, name: str, folder: Path) -> str:
    """The PNG file if that was written, since drawing takes longer than all else."""
    if (path := folder / f"{name}.png").exists():
        content = path.read_bytes()
    else:
        save(draw(beam, name), picture := io.BytesIO(), "png")
        content = picture.getvalue()
    return "data:image/png;base64," + base64.b64encode(content).decode()
