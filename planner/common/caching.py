"""A property that is worked out once."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

_Value = TypeVar("_Value")


class cached_property(Generic[_Value]):
    """As `functools.cached_property` from Python 3.12 on: it takes no lock.

    In Python 3.11 all the instances of a class share one lock, so a job of the browser that is
    paused or abandoned within a property would hold up every other job.
    """

    def __init__(self, work_out: Callable[[Any], _Value]) -> None:
        self._work_out, self.__doc__ = work_out, work_out.__doc__

    def __get__(self, instance: Any, owner: type | None = None) -> _Value:
        if instance is None:
            return self  # type: ignore[return-value]
        value = vars(instance)[self._work_out.__name__] = self._work_out(instance)
        return value
