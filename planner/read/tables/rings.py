"""Which rows of a table of vertices make a ring, and which rings make a feature."""

import re
from itertools import pairwise

import numpy as np
import pandas as pd
import shapely

from planner.common.directions import Floats, Ints
from planner.common.remarks import Remarks
from planner.read.geometry.antimeridian import unwrap
from planner.read.tables.headers import columns_named, heading_key
from planner.read.tables.table import Table

_PIECE = r"(ring|part|piece|group|subgroup)"
_NUMBERED = r"(id|no|nr|num|number|name|index)?"
_SURE_GROUP = rf"(polygon[eo]?|poligono|poly|shape|feature|{_PIECE}){_NUMBERED}"
_LIKELY_GROUP = (
    rf"(area|zon[ea]|region|country|state|island|contour|label|nom|nombre|f|object)?{_NUMBERED}"
)


class Vertices:
    """The rows of a table that have coordinates. A ring is an array of row numbers."""

    def __init__(
        self, table: Table, xy: Floats, others: list[int], projected: bool, remarks: Remarks
    ) -> None:
        self.table, self.xy, self.others = table, xy, others
        self.projected, self.remarks, self.name = projected, remarks, table.file_name

    def features(self) -> dict[str, list[Ints]]:
        """The rings of each feature, by its label."""
        columns = self._grouping_columns()
        groups = self._groups(columns)
        if columns:
            titles = " and ".join(map(self.table.title, columns))
            self.remarks.note(f"{self.name}: parted the rows into {len(groups)} by {titles}.")
        wholes = [c for c in columns if not re.match(_PIECE, heading_key(self.table.headings[c]))]
        wholes = wholes[:1] or ([] if self._has("hole", "ring", "part") else columns[:1])
        labels = self._labels(wholes[0]) if wholes else [""] * len(self.xy)
        features: dict[str, list[Ints]] = {}
        for rows in groups:
            for ring in self._rings(self._in_order(rows)):
                features.setdefault(labels[ring[0]], []).append(ring)
        return features

    def lines(self, columns: list[int], times: Floats | None = None) -> dict[str, Ints]:
        """The rows in their order, or in that of their times, parted by the labels in columns."""
        labels = [self._labels(column) for column in columns]
        lines = {}
        for rows in self._groups(columns):
            steps = np.zeros(1) if times is None else np.diff(times[rows])
            if times is not None and (steps > 0).any() and (steps < 0).any():
                rows = rows[np.argsort(times[rows], kind="stable")]
            lines[", ".join(each[rows[0]] for each in labels)] = self._in_order(rows)
        return lines

    def _has(self, *starts: str) -> bool:
        return any(heading_key(heading).startswith(starts) for heading in self.table.headings)

    def _labels(self, column: int) -> list[str]:
        """A label may stand on the first row of its outline only."""
        labels = [text.strip() for text in self.table.texts(column)]
        for row in range(1, len(labels)):
            labels[row] = labels[row] or labels[row - 1]
        return labels

    def _codes(self, columns: list[int]) -> Ints:
        """For each row, the number of its group, counted in the order that groups appear."""
        codes = np.zeros(len(self.xy), dtype=np.int64)
        for column in columns:
            found, labels = pd.factorize(np.array(self._labels(column), dtype=object))
            codes = pd.factorize(codes * len(labels) + found)[0]
        return codes

    def _groups(self, columns: list[int]) -> list[Ints]:
        codes = self._codes(columns)
        order = np.argsort(codes, kind="stable")
        return np.split(order, np.flatnonzero(np.diff(codes[order])) + 1)

    def _grouping_columns(self) -> list[int]:
        """Those that say so by their headings, and any other that the rings bear out."""
        keys = {column: heading_key(self.table.headings[column]) for column in self.others}
        chosen = [column for column, key in keys.items() if re.fullmatch(_SURE_GROUP, key)]
        chosen = [column for column in chosen if 3 <= self._largest([column]) < len(self.xy)]
        for column in sorted(keys, key=lambda each: not re.fullmatch(_LIKELY_GROUP, keys[each])):
            is_likely = re.fullmatch(_LIKELY_GROUP, keys[column]) or not self.table.has_header
            if column not in chosen and self._parts_further(chosen, column, bool(is_likely)):
                chosen.append(column)
        return chosen

    def _largest(self, columns: list[int]) -> int:
        return int(np.bincount(self._codes(columns)).max())

    def _parts_further(self, chosen: list[int], column: int, is_likely: bool) -> bool:
        """A column such as 'country' may only say where each vertex of one outline lies."""
        before, after = self._codes(chosen), self._codes([*chosen, column])
        share_left_over = np.mean(np.bincount(after)[after] < 3)  # in groups too small for a ring
        if after.max() == before.max() or share_left_over > (0.2 if is_likely else 0):
            return False
        joined, parted = self._all_rings(chosen), self._all_rings([*chosen, column])
        if all(map(self.is_closed, parted)):
            return True
        if all(map(self.is_closed, joined)):
            return False
        if is_likely and self._length(parted) < self._length(joined):
            return True
        if not all(map(self.is_simple, parted)):
            return False
        if not all(map(self.is_simple, joined)):
            return True
        self.remarks.warn(
            f"{self.name}: did not take {self.table.title(column)} to part the rows into several "
            "outlines. If it does, head it 'polygon'."
        )
        return False

    def _length(self, rings: list[Ints]) -> float:
        return float(sum(np.hypot(*np.diff(self.drawn(ring), axis=0).T).sum() for ring in rings))

    def _all_rings(self, columns: list[int]) -> list[Ints]:
        return [ring for rows in self._groups(columns) for ring in self._closed_runs(rows)]

    def _in_order(self, rows: Ints) -> Ints:
        """By a column that numbers the vertices, if the rows have been sorted some other way."""
        for column in columns_named(self.table.headings, "order seq sequence vertex vertexid"):
            texts = self.table.cells.iloc[rows, column].astype(str).str.strip()
            if texts.str.fullmatch(r"\d{1,9}").all() and texts.is_unique:
                ordered = rows[np.argsort(texts.astype(int).to_numpy())]
                if (ordered != rows).any() and (ordered != rows[::-1]).any():
                    title = self.table.title(column)
                    self.remarks.note(f"{self.name}: put the vertices in the order of {title}.")
                return ordered
        return rows

    def _closed_runs(self, rows: Ints) -> list[Ints]:
        """A ring ends where it returns to its first vertex."""
        keys = self.xy[rows, 0] + 1j * self.xy[rows, 1]
        repeats = np.flatnonzero(pd.Series(keys).duplicated())
        starts = [0]
        for index in repeats.tolist():
            if index >= starts[-1] + 3 and keys[index] == keys[starts[-1]] != keys[index - 1]:
                starts.append(index + 1)
            elif index == starts[-1] and keys[index] == keys[index - 1]:
                starts[-1] += 1
        return [rows[a:b] for a, b in pairwise([*starts, len(rows)]) if b > a]

    def _rings(self, rows: Ints) -> list[Ints]:
        """Empty rows part outlines only if that leaves sound rings where one would cross itself."""
        rings = []
        for ring in self._closed_runs(rows):
            blocks = np.split(ring, np.flatnonzero(np.diff(self.table.lines[ring]) > 1) + 1)
            if len(blocks) < 2 or self.is_closed(ring) or not all(map(self.is_simple, blocks)):
                rings.append(ring)
            elif self.is_simple(ring):
                self.remarks.warn(
                    f"{self.name}: read the rows on both sides of an empty one as one outline. "
                    "For several, end each on its first vertex."
                )
                rings.append(ring)
            else:
                self.remarks.note(f"{self.name}: empty rows part it into several outlines.")
                rings += blocks
        return rings

    def is_closed(self, ring: Ints) -> bool:
        return len(ring) > 3 and bool((self.xy[ring[0]] == self.xy[ring[-1]]).all())

    def closed(self, ring: Ints) -> Floats:
        return self.xy[ring if self.is_closed(ring) else np.r_[ring, ring[0]]]

    def drawn(self, ring: Ints) -> Floats:
        return self.closed(ring) if self.projected else unwrap(self.closed(ring))[0]

    def encloses_ground(self, ring: Ints) -> bool:
        return bool(shapely.multipoints(self.xy[ring]).convex_hull.area > 0)

    def is_simple(self, ring: Ints) -> bool:
        return len(ring) > 2 and len(xy := self.drawn(ring)) > 3 and shapely.polygons(xy).is_valid
