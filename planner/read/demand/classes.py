"""Telling classes and no-data marks by a raster's values, where the file does not declare them."""

from collections import Counter

import numpy as np

from planner.common.directions import Bools, Floats
from planner.common.errors import InputError
from planner.common.remarks import Remarks
from planner.common.wording import counted, listed

DECLARE_NO_DATA = (
    "If that value marks cells with no data, declare it, for example with gdal_translate -a_nodata."
)
_LARGEST_CODE = 255
_MOST_CLASSES = 50
_LEAST_CELLS_EACH = 10
_SURE_MARKS = [2.0**bits - less for bits in (31, 32, 63, 64) for less in (0, 1)]
_USUAL_MARKS = [2.0**bits - 1 for bits in (7, 8, 15, 16)]
_USUAL_MARKS += [10.0**digits - 1 for digits in range(3, 31)]


class ValueCounts:
    """How often each value occurs, for as long as all of them could be the codes of classes."""

    def __init__(self, is_whole: bool) -> None:
        self._is_whole, self._may_be_codes = is_whole, True
        self._counts = np.zeros(_LARGEST_CODE + 1, dtype=np.int64)

    def add(self, values: Floats) -> None:
        self._may_be_codes = (
            self._may_be_codes and values.max() <= _LARGEST_CODE and not (values % 1).any()
        )
        if self._may_be_codes:
            self._counts += np.bincount(values.astype(int).ravel(), minlength=len(self._counts))

    def check(self, name: str, is_band_chosen: bool, remarks: Remarks) -> None:
        """A few integers with gaps between them are codes. Other such values may be amounts."""
        codes = np.flatnonzero(self._counts[1:]) + 1
        most = min(_MOST_CLASSES, self._counts.sum() / _LEAST_CELLS_EACH)
        if not (self._may_be_codes and 1 < len(codes) <= most):
            return
        holds = f"{name} holds only the values {listed(codes)}"
        has_gaps = len(codes) > 2 and np.ptp(codes) >= 2 * len(codes)
        if self._is_whole and has_gaps and not is_band_chosen:
            raise InputError(
                f"{holds}, so it seems to be a raster of classes, whose cells cannot be added up. "
                "Give a raster of amounts, such as a population count. If these are amounts, say "
                "so with `demand_column=1`."
            )
        remarks.warn(
            f"{holds}. They were added up as amounts, which is wrong if they stand for classes, "
            "such as kinds of land cover."
        )


class Fills:
    """Values that mark cells with no data, though the file does not declare them.

    The largest integers of 32 and 64 bits are left out. Any other mark could be an amount, so it
    is counted, with a warning if it stands far above all the rest.
    """

    def __init__(self) -> None:
        self._largest, self._count, self._next = 0.0, 0, 0.0
        self._left_out: Counter[float] = Counter()

    def add(self, stored: Floats) -> Bools:
        """Returns which of the values are to be left out."""
        is_fill = np.isin(stored, _SURE_MARKS)
        self._left_out.update(
            dict(zip(*np.unique(stored[is_fill], return_counts=True), strict=True))
        )
        largest = float(stored.max(initial=self._largest, where=~is_fill))
        if largest > self._largest:
            self._largest, self._count, self._next = largest, 0, self._largest
        self._count += int((stored == largest).sum())
        self._next = float(stored.max(initial=self._next, where=stored < largest))
        return is_fill

    def check(self, name: str, remarks: Remarks) -> None:
        for mark, count in self._left_out.items():
            remarks.warn(
                f"{name} holds {mark:.10g} in {counted(count, 'cell')}. That value usually marks "
                "cells with no data, so they were left out."
            )
        largest = self._largest
        is_usual = np.isclose(largest, _USUAL_MARKS, rtol=1e-7, atol=0).any()
        is_repeated = self._count > 1 and largest > 100 * self._next > 0
        if is_repeated or (is_usual and largest > 2 * self._next):
            remarks.warn(
                f"{name} holds {largest:.10g} in {counted(self._count, 'cell')}, far above all "
                f"other values, and that was counted as demand. {DECLARE_NO_DATA}"
            )
