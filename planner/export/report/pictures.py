"""The printed maps and charts that the page holds. matplotlib loads only if it has one."""

import base64
import io
from pathlib import Path
from typing import TYPE_CHECKING

from planner.plan.result import Plan

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MEDIA_TYPES = {"png": "image/png", "svg": "image/svg+xml"}


def embed_map(plan: Plan, folder: Path, name: str) -> str:
    """A map as a data URL. One that this run has already drawn into the folder is used again."""
    if (drawn := folder / f"{name}.png").exists():
        return _data_url(drawn.read_bytes(), "png")
    from planner.export.maps import draw_map

    return embed_figure(draw_map(plan, name), "png")


def embed_figure(figure: "Figure", suffix: str) -> str:
    """As an image, so that the styles and ids of an SVG stay out of the page."""
    from planner.export.maps.saving import save

    save(figure, picture := io.BytesIO(), suffix)
    return _data_url(picture.getvalue(), suffix)


def _data_url(content: bytes, suffix: str) -> str:
    return f"data:{_MEDIA_TYPES[suffix]};base64,{base64.b64encode(content).decode()}"
