"""How a setting is declared. Its keyword, flag, scenario key and form field follow from that."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from planner.common import checks
from planner.common.errors import InputError


@dataclass(frozen=True)
class Option:
    subject: str
    """The heading under which `--help` and the browser's form list it."""
    label: str
    """A few words, with the unit, for the form."""
    metavar: str
    help: str
    default: Any = None
    default_help: str = ""
    """What a default of None stands for."""
    limits: tuple[float, float] | None = None
    choices: tuple[Any, ...] = ()
    check: Callable[[str, Any], Any] | None = None
    """For a value that is neither a number within limits, nor a choice, nor a switch."""
    needs: str = ""
    """The setting that turns its feature on, as a message names it: "layout='free'".

    While that one has its default, this one is an error if given, and is left out of scenarios.
    A setting that turns on a feature names itself.
    """

    @property
    def needed_name(self) -> str:
        return self.needs.partition("=")[0]

    @property
    def is_switch(self) -> bool:
        return isinstance(self.default, bool)

    def checked(self, name: str, value: Any) -> Any:
        if self.is_switch:
            return checks.switch(name, value)
        if self.choices:
            return checks.choice(name, value, self.choices)
        if self.limits:
            return checks.number(name, value, *self.limits)
        return self.check(name, value) if self.check else value


def setting(*description: str, **rules: Any) -> Any:
    """A dataclass field, from the arguments of an `Option`."""
    subject, label, metavar, text = description
    option = Option(subject, label, metavar, text, **rules)
    mark = _DEFAULT_TYPES.get(type(option.default))
    default = mark(option.default) if mark else option.default
    return field(default=default, metadata={"option": option})


def declared_options(settings: Any) -> dict[str, Option]:
    """The options of a dataclass whose fields are all made by `setting`."""
    return {each.name: each.metadata["option"] for each in fields(settings)}


class CheckedSettings:
    """A frozen dataclass of `setting` fields, which checks each value when it is made."""

    def __post_init__(self) -> None:
        for name, option in declared_options(self).items():
            if self.gives(name):
                object.__setattr__(self, name, option.checked(name, getattr(self, name)))

    def gives(self, name: str) -> bool:
        """Whether the user gave this setting, even if its value equals the default."""
        value = getattr(self, name)
        return not (isinstance(value, _Default) or value is getattr(type(self), name))

    def uses(self, name: str) -> bool:
        """Whether the feature that this setting belongs to is on."""
        needed = declared_options(self)[name].needed_name
        return not needed or getattr(self, needed) != getattr(type(self), needed)

    def refuse_idle(self) -> None:
        """A setting that would have no effect is an error. A beam list can turn a feature on."""
        for name, option in declared_options(self).items():
            if self.gives(name) and option.needed_name != name and not self.uses(name):
                raise InputError(
                    f"`{name}` has no effect without `{option.needs}`; add that, or leave it out."
                )


class _Default:
    """Marks a default. It equals the plain value, and `dataclasses.replace` keeps the mark."""


class _DefaultFloat(float, _Default): ...


class _DefaultInt(int, _Default): ...


class _DefaultText(str, _Default): ...


_DEFAULT_TYPES: Mapping[type, type] = {float: _DefaultFloat, int: _DefaultInt, str: _DefaultText}


def unmarked(value: Any) -> Any:
    """The value in a built-in type, for writers that go by the exact type."""
    return type(value).__bases__[0](value) if isinstance(value, _Default) else value


def as_default(value: float) -> float:
    """Mark a value that was worked out from other settings, so that it does not count as given."""
    return _DefaultFloat(value)
