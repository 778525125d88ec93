"""Flags, made from the declared settings. Values arrive as text, and the settings check them."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

import click

from planner.common.checks import split_items
from planner.common.naming import as_flag
from planner.common.options import Option
from planner.settings import OPTIONS, OUTPUT, SUBJECTS

Decorator = Callable[[Any], Any]


class Flag(click.Option):
    def __init__(self, *declarations: Any, subject: str, **attributes: Any) -> None:
        super().__init__(*declarations, **attributes)
        self.subject = subject


class Command(click.Command):
    """Lists its flags by subject."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        rows: dict[str, list[tuple[str, str]]] = {subject: [] for subject in SUBJECTS}
        for parameter in self.get_params(ctx):
            if isinstance(parameter, click.Option) and (record := parameter.get_help_record(ctx)):
                rows[getattr(parameter, "subject", OUTPUT)].append(record)
        for subject, records in rows.items():
            if records:
                with formatter.section(subject):
                    formatter.write_dl(records)


def flags(names: Collection[str] = (), **own: Option) -> Decorator:
    """Add the flags of these settings, and any that only this command has."""
    options = {name: OPTIONS[name] for name in names} | own

    def decorate(command: Any) -> Any:
        for name, option in reversed(options.items()):
            command = _flag(name, option)(command)
        return command

    return decorate


def given_flags(values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value not in (None, ())}


json_flag = click.option(
    "--json", "as_json", is_flag=True, help="Print the summary as JSON, and nothing else."
)
quiet_flag = click.option("--quiet", is_flag=True, help="Print only warnings and errors.")


def _flag(name: str, option: Option) -> Decorator:
    """A default is only shown here. It is applied where the value is used."""
    shared: dict[str, Any] = {"cls": Flag, "subject": option.subject}
    if option.is_switch:
        spelt = as_flag(name) + (f"/{as_flag(name, 'False')}" if option.default else "")
        return click.option(spelt, name, is_flag=True, default=None, help=option.help, **shared)
    default = option.default_help or ",".join(map(str, split_items(option.default or ())))
    return click.option(
        as_flag(name),
        name,
        metavar=option.metavar or "|".join(map(str, option.choices)),
        multiple=name == "select",
        help=option.help + (f"  [default: {default}]" if default else ""),
        **shared,
    )
