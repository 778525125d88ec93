"""Running the stages of a plan, and using their results again while their inputs are the same."""

import inspect
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from planner.common.options import CheckedSettings, declared_options
from planner.common.remarks import Remarks

_Result = TypeVar("_Result")
_KEPT = 4  # results of each stage


@dataclass(frozen=True, eq=False)
class _Run:
    inputs: list[Any]
    result: Any
    remarks: Remarks


class StageCache:
    """The latest results of each stage. It saves time, and never changes a result.

    A stage is a function of its arguments alone. Settings and plain values are compared by value,
    and the results of other stages by identity, so a change reaches just the stages that read it.
    Edits, changed settings and sizing all go through here.
    """

    def __init__(self) -> None:
        self._runs: dict[Callable[..., Any], list[_Run]] = defaultdict(list)

    def run(
        self,
        stage: Callable[..., _Result],
        *inputs: Any,
        remarks: Remarks | None = None,
        **named: Any,
    ) -> _Result:
        """The stage's result, with its notes and warnings added to `remarks`.

        A stage that has the parameter `earlier` is given its own latest result. It may take from
        that whatever still applies, such as the fields of the beams that have not moved.
        """
        runs, key = self._runs[stage], [*map(_comparable, inputs), _comparable(named)]
        run = next((each for each in runs if each.inputs == key), None)
        if run is None:
            said, takes = Remarks(), inspect.signature(stage).parameters
            offered = {"remarks": said, "earlier": runs[-1].result if runs else None}
            given = {name: value for name, value in offered.items() if name in takes}
            run = _Run(key, stage(*inputs, **named, **given), said)
        runs[:] = [*(each for each in runs if each is not run), run][-_KEPT:]
        if remarks is not None:
            remarks.note(*run.remarks.notes)
            remarks.warn(*run.remarks.warnings)
        return run.result


def _comparable(value: Any) -> Any:
    """A setting that was given differs from its default, even if both have the same value."""
    if isinstance(value, Mapping):
        return {name: _comparable(each) for name, each in value.items()}
    if isinstance(value, CheckedSettings):
        return value, [value.gives(name) for name in declared_options(value)]
    return value
