"""beamplan size"""

from typing import Any

import click

from planner.cli import options as o
from planner.cli.terminal import Terminal
from planner.settings import Limits


@click.command(short_help="Find the design with the fewest beams that meets your targets.")
@click.argument("area")
@o.flags(*o.TARGETS)
@o.own_flag("max_diameter", "LENGTH", "The largest aperture: 2 (metres), 80in or 130wl.")
@o.own_flag("max_f_over_d", "RATIO", "The longest focal length.", Limits.max_f_over_d)
@o.own_flag("max_beams", "COUNT", "The most beams.")
@o.own_flag("apertures", "LIST", "The numbers of apertures to compare.", Limits.apertures)
@o.own_flag("diameter", "LENGTH", "Fix the diameter.")
@o.own_flag("f_over_d", "RATIO", "Fix F/D.")
@o.flags(*o.VIEW, *o.FEED_AND_OPTICS, *o.LAYOUT, *o.SITES, *o.FILE, *o.OUTPUT, "json", "quiet")
def size(area: str, as_json: bool, quiet: bool, **flags: Any) -> None:
    """Find the design with the fewest beams in which every beam over AREA meets the targets.

    It searches beam size, diameter, F/D and apertures, and among equals takes the smaller
    reflector. It writes that plan, the trade, and a scenario.toml that reproduces it.
    """
    terminal = Terminal(as_json, quiet)
    with terminal.working():
        from planner.api import read_lists
        from planner.cli.request import Request
        from planner.cli.results import show_plan
        from planner.export.write import write_files
        from planner.sizing import sized_plan

        request = Request.of(area, flags, unread=("diameter", "f_over_d"))
        settings = request.settings("apertures", "f_over_d")
        limits = Limits(**request.pick(*o.LIMITS, "apertures", "f_over_d"))
        outputs = request.outputs(settings)
        service_area = request.area()
        folder = request.folder(service_area)
        _, sites = read_lists(**request.pick(*o.SITES))
        made = sized_plan(service_area, settings, limits, sites)
        files = write_files(made, folder, outputs, request.scenario_files)
    show_plan(terminal, made, files, request.notes)
