"""Beams that a file draws as outlines on the ground."""

import numpy as np
import shapely

from planner.common.errors import InputError
from planner.common.polygons import Geometries
from planner.common.remarks import Remarks
from planner.common.wording import counted
from planner.read.base.layer import Layer
from planner.read.beams.columns import plan_columns
from planner.read.beams.contours import join_contours
from planner.read.geometry.outline import feature_grounds, is_outline, simple_parts
from planner.read.points import layer_table
from planner.read.tables.headers import names_coordinates
from planner.read.tables.table import Table


def without_labels(layer: Layer, remarks: Remarks) -> Layer:
    """In a plan's KMZ the footprints carry each beam's columns, and the pins are only labels."""
    columns = plan_columns(list(layer.attributes.columns))
    is_beam = layer.attributes.iloc[:, columns].notna().any(axis=1).to_numpy()
    is_point = shapely.get_dimensions(layer.shapes) == 0
    if not is_beam.any() or is_beam.all() or (is_beam & is_point).any():
        return layer
    remarks.warn(
        f"{layer.file_name}: took each beam from the data of its footprint, and left out "
        f"{layer.label(np.flatnonzero(~is_beam))}. To move a beam, edit the plan's beams.csv."
    )
    return layer.keep(is_beam)


def are_footprints(layers: list[Layer]) -> bool:
    """Whether the beams are the outlines. Where points are more, the outlines are only a map.

    A plan's own files give each centre exactly, unless those columns have been deleted.
    """
    headings = (list(layer.attributes.columns) for layer in layers)
    if any(plan_columns(each) and names_coordinates(each) for each in headings):
        return False
    n_outlines = n_points = 0
    for layer in layers:
        shapes, rows = simple_parts(layer.shapes)
        drawn = np.unique(rows[is_outline(shapes)])
        n_outlines += len(drawn)
        pins = np.setdiff1d(rows[shapely.get_dimensions(shapes) == 0], drawn)
        if "name" in layer.attributes:  # a pin that is named as an outline is its label
            names = layer.attributes["name"].fillna("").astype(str).to_numpy()
            pins = pins[(names[pins] == "") | ~np.isin(names[pins], names[drawn])]
        n_points += len(pins)
    return n_outlines >= max(n_points, 1)


def plan_footprints(layers: list[Layer], table: Table) -> Geometries | None:
    """The footprint that a plan's own file draws for each row of the table, if it draws any."""
    for layer in layers:
        headings = list(layer.attributes.columns)
        if not plan_columns(headings) or not is_outline(simple_parts(layer.shapes)[0]).any():
            continue
        try:
            grounds = feature_grounds(layer, Remarks())
        except InputError:  # the columns give the beams, so a broken outline stops nothing
            return None
        if len(layers) == 1:
            return grounds if len(grounds) == len(table.lines) else None
        if "beam_id" in headings and "beam_id" in table.headings:  # the centres are another layer
            by_id = dict(zip(layer.attributes["beam_id"], grounds, strict=True))
            return np.array([by_id.get(each) for each in table.cells["beam_id"]], dtype=object)
    return None


def footprint_rows(layers: list[Layer], remarks: Remarks) -> tuple[Table, Geometries]:
    """A row for each beam, and its footprint in lon/lat; None if only columns say where it is."""
    frames, footprints = [], []
    for layer in layers:
        grounds = feature_grounds(layer, remarks)
        is_blank = shapely.get_num_coordinates(layer.shapes) == 0
        is_placed = names_coordinates(list(layer.attributes.columns))
        is_beam = ~shapely.is_missing(grounds) | (is_blank & is_placed)
        if len(others := np.flatnonzero(~is_beam)):
            are_pins = (shapely.get_dimensions(layer.shapes[others]) == 0).all()
            (remarks.note if are_pins else remarks.warn)(
                f"{layer.file_name}: each outline is a beam. Left out "
                f"{counted(len(others), 'feature')} with no outline: {layer.label(others)}."
            )
        frames.append(layer.attributes[is_beam])
        footprints.append(grounds[is_beam])
    table = layer_table(layers[0], frames)
    if not len(table.lines):
        raise InputError(f"{table.file_name} has no outline that encloses any ground.")
    return join_contours(table, np.concatenate(footprints), remarks)
