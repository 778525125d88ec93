"""contours.geojson and rx_contours.geojson, written as the contours come."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

from planner.export.geojson import collection, style
from planner.export.overlays.content import Content, Radiation, TakeContours
from planner.export.values import records
from planner.performance.contours import Contours


@contextmanager
def writing(content: Content, folder: Path, levels_db: Sequence[float]) -> Iterator[TakeContours]:
    def take(radiation: Radiation, contours: Contours) -> None:
        found = radiation.features(contours, levels_db)
        for row, shape in zip(records(found.table), found.shapes, strict=True):
            look = content.legend.look(row)
            adders[radiation](row | style(look.colour, 0, look.weight), shape)

    with ExitStack() as files:
        adders = {
            each: files.enter_context(collection(folder / f"{each.prefix}contours.geojson"))
            for each in content.radiations
        }
        yield take
