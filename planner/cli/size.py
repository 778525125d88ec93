"""beamplan size"""

from dataclasses import replace
from typing import Any

import click

from planner.cli.options import Command, flags, json_flag, quiet_flag
from planner.cli.plan import FLAGS
from planner.cli.terminal import Terminal
from planner.common.options import declared_options
from planner.settings import LIMITS, LIST_OPTIONS, OPTIONS, Limits

_ONLY_FOR_PLAN = ("beam_deg", "beams", "design_beam_deg", "fill_gaps", "allocation")


@click.command(
    cls=Command, short_help="Find the design with the fewest beams that meets your targets."
)
@click.argument("area")
@flags(
    [name for name in FLAGS if name not in _ONLY_FOR_PLAN],
    **declared_options(Limits),
    diameter=replace(
        OPTIONS["diameter"], subject=LIMITS, help="Fix the diameter.", default_help=""
    ),
)
@json_flag
@quiet_flag
def size(area: str, as_json: bool, quiet: bool, **values: Any) -> None:
    """Find the design with the fewest beams over AREA that meets the targets.

    It searches beam size, diameter, F/D and apertures, and among equals takes the smaller
    reflector. It writes that plan, the trade, and a scenario.toml that reproduces it.
    """
    from planner.api import size_antenna
    from planner.cli.run import run

    run(
        Terminal(as_json, quiet),
        area,
        values,
        lambda area, asked: size_antenna(
            area,
            asked.settings("apertures", "f_over_d", "max_beams"),
            asked.limits(),
            **asked.pick(LIST_OPTIONS),
        ),
        unread=("diameter", "f_over_d"),
    )
