"""What the library raises."""

import warnings
from collections.abc import Iterable

from planner.common.naming import first_setting


class InputError(ValueError):
    """The input cannot be used. The message names the cause and the way out.

    `setting` is the keyword of the setting that is at fault. Unless it is given, it is the first
    one that the message names, or None if the message names none.

    >>> from planner import Settings
    >>> try:
    ...     Settings(sat_lon_deg=500)
    ... except InputError as error:
    ...     print(error.setting)
    sat_lon_deg
    """

    def __init__(self, *message: object, setting: str | None = None) -> None:
        super().__init__(*message)
        self.setting = setting or first_setting(str(self))


class UnsolvableError(InputError):
    """Physical optics cannot solve these beams. A check by it gives the `reason`, and goes on."""

    def __init__(self, reason: str, way_out: str = "") -> None:
        super().__init__(f"{reason[0].upper()}{reason[1:]}. {way_out}" if way_out else reason)
        self.reason = reason


class PlanWarning(UserWarning):
    """Something was repaired, dropped or clipped, or a figure is outside the model's range.

    A plan keeps the same messages in `Plan.warnings`, so a program may turn these off:

    >>> import warnings
    >>> warnings.simplefilter("ignore", PlanWarning)
    """


def issue_warnings(messages: Iterable[str]) -> None:
    """Issue each as a `PlanWarning`, from the line that called the library."""
    for message in messages:
        warnings.warn(message, PlanWarning, stacklevel=3)
