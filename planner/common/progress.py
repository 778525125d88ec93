"""Lets long steps tell how far they are, to whoever is listening."""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Step = TypeVar("Step")
Listener = Callable[[str, int, int | None], None]  # label, steps done, steps in all if known

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)
_latest: ContextVar[tuple[str, int, int | None] | None] = ContextVar("latest", default=None)


@contextmanager
def reporting_to(listener: Listener | None) -> Iterator[None]:
    """Send the progress of the enclosed code to the listener, or to nobody."""
    token, earlier = _listener.set(listener), _latest.set(None)
    try:
        yield
    finally:
        _listener.reset(token)
        _latest.reset(earlier)


@contextmanager
def announcing_as(label: str, done: int = 0, total: int | None = None) -> Iterator[None]:
    """Say this now, and again in place of whatever the enclosed code announces."""
    announce(label, done, total)
    listener = _listener.get()
    with reporting_to(listener and (lambda *_: listener(label, done, total))):
        _latest.set((label, done, total))
        yield


def announce(label: str, done: int = 0, total: int | None = None) -> None:
    """Say what is being done now."""
    if listener := _listener.get():
        _latest.set((label, done, total))
        listener(label, done, total)


def announce_again() -> None:
    """Repeat the latest announcement, which gives the listener a chance to stop a long step."""
    if latest := _latest.get():
        announce(*latest)


def track(steps: Iterable[Step], label: str, total: int | None = None) -> Iterator[Step]:
    """Yield the steps, announcing each."""
    if isinstance(steps, Collection):
        total = len(steps)
    for done, step in enumerate(steps):
        announce(label, done, total)
        yield step
