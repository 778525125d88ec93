"""The styles that QGIS finds in a GeoPackage's layer_styles table, and applies on opening."""

from collections.abc import Callable, Collection
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

import pandas as pd

from planner.export.legend import KEY_JOINER, Legend, Look
from planner.export.overlays.features import AREA_COLOUR
from planner.export.palette import FILL_OPACITY, GAP_COLOUR
from planner.performance.at_sites import HIDDEN, OUTSIDE, SERVED, TOO_LOW

Symbol = tuple[str, dict[str, str]]  # fill or marker, and its properties


def style_table(legend: Legend, geometry_columns: dict[str, str]) -> pd.DataFrame:
    """A default style for each of these layers."""

    def by_look(symbol: Callable[[Look], Symbol]) -> Element:
        labels = {key: look.label for key, look in legend.looks.items()}
        field = f" || '{KEY_JOINER}' || ".join(legend.fields)  # a name, or an expression
        return _renderer(list(map(symbol, legend.looks.values())), field, labels)

    statuses = {SERVED: AREA_COLOUR} | dict.fromkeys((OUTSIDE, TOO_LOW, HIDDEN), GAP_COLOUR)
    renderers = {
        "footprints": by_look(lambda look: _fill(look.colour, look.opacity, 0.3 * look.weight)),
        "centres": by_look(lambda look: _marker(look.colour, "circle")),
        "cells": _renderer([_fill("#777777", 0, 0.15)]),
        "service_area": _renderer([_fill(AREA_COLOUR, 0, 0.4)]),
        "contours": by_look(lambda look: _fill(look.colour, 0, 0.12 * look.weight)),
        "rx_contours": by_look(
            lambda look: _fill(look.colour, 0, 0.12 * look.weight, outline_style="dash")
        ),
        "avoided_area": _renderer([_fill(GAP_COLOUR, 0, 0.4)]),
        "gaps": _renderer([_fill(GAP_COLOUR, 2 * FILL_OPACITY, 0.15)]),
        "sites": _renderer(
            [_marker(each, "square") for each in statuses.values()],
            "status",
            {status: status for status in statuses},
        ),
    }
    return pd.DataFrame(
        {
            "f_table_catalog": "",
            "f_table_schema": "",
            "f_table_name": layer,
            "f_geometry_column": geometry_column,
            "styleName": layer,
            "styleQML": _qml(renderers[layer]),
            "styleSLD": "",
            "useAsDefault": True,
            "description": "",
            "owner": "",
            "ui": "",
            "update_time": pd.NaT,
        }
        for layer, geometry_column in geometry_columns.items()
    )


def _fill(colour: str, opacity: float, width_mm: float, **more: str) -> Symbol:
    outline = {"outline_color": _rgba(colour, 1), "outline_width": f"{width_mm:g}"}
    return "fill", {"color": _rgba(colour, opacity), **outline, **more}


def _marker(colour: str, shape: str) -> Symbol:
    return "marker", {"name": shape, "color": _rgba(colour, 1), "size": "1.6"}


def _rgba(colour: str, opacity: float) -> str:
    return ",".join(map(str, [*bytes.fromhex(colour[1:]), round(255 * opacity)]))


def _renderer(
    symbols: Collection[Symbol], field: str = "", labels: dict[Any, str] | None = None
) -> Element:
    """One symbol for all features, or one for each value of a field, which has a label."""
    renderer = Element("renderer-v2", type="categorizedSymbol" if labels else "singleSymbol")
    if labels:
        renderer.set("attr", field)
        categories = SubElement(renderer, "categories")
        for index, (value, label) in enumerate(labels.items()):
            SubElement(
                categories,
                "category",
                value=str(value),
                label=label,
                symbol=str(index),
                render="true",
            )
    listed = SubElement(renderer, "symbols")
    for index, (kind, properties) in enumerate(symbols):
        symbol = SubElement(listed, "symbol", name=str(index), type=kind, alpha="1")
        layer = SubElement(symbol, "layer", {"class": f"Simple{kind.title()}", "enabled": "1"})
        options = SubElement(layer, "Option", type="Map")
        for name, value in properties.items():
            SubElement(options, "Option", name=name, value=value, type="QString")
    return renderer


def _qml(renderer: Element) -> str:
    root = Element("qgis", version="3.22.0", styleCategories="Symbology")
    root.append(renderer)
    return tostring(root, encoding="unicode")
