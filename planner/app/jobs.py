"""The work that requests ask for. It is bounded, takes turns, and stops when nobody waits."""

import asyncio
import json
import logging
import threading
import time
from collections import deque
from collections.abc import AsyncIterator, Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from planner.common.errors import InputError
from planner.common.progress import reporting_to

MOST_JOBS = 16  # running or waiting
_TURN_S = 0.25
_PROGRESS_S = 0.15

Answer = dict[str, Any]


class _CancelledError(BaseException):
    """Not an Exception, so that no step of the library takes it for a failure of its own."""


@dataclass(eq=False)
class _Job:
    progress: Answer = field(default_factory=lambda: {"label": "Waiting for other work"})
    answer: Answer = field(default_factory=dict)
    is_cancelled: bool = False
    turn_began_s: float = 0.0


class Jobs:
    """Each job has a thread, but only one runs at a time, because plans share prepared geometries
    and matplotlib's state. A long job lets the others in whenever it reports progress.
    """

    def __init__(self, describe: Callable[[InputError], Answer]) -> None:
        self._describe = describe
        self._queue: deque[_Job] = deque()
        self._changed = threading.Condition()
        self._is_closed = False

    async def stream(self, work: Callable[[], Answer]) -> AsyncIterator[str]:
        """Lines of JSON: any number with `progress`, then one with `result` or `error`."""
        job, done, loop = _Job(), asyncio.Event(), asyncio.get_running_loop()
        if not self._admit(job):
            yield _line({"error": {"message": "The server is busy. Try again in a moment."}})
            return

        def run() -> None:
            self._run(job, work)
            with suppress(RuntimeError):  # the server has stopped
                loop.call_soon_threadsafe(done.set)

        threading.Thread(target=run, daemon=True).start()
        try:
            while not done.is_set() and not self._is_closed:
                try:
                    await asyncio.wait_for(done.wait(), _PROGRESS_S)
                except TimeoutError:
                    yield _line({"progress": job.progress})
            if job.answer:
                yield _line(job.answer)
        finally:
            with self._changed:
                job.is_cancelled = True
                self._changed.notify_all()

    def close(self) -> None:
        """End every stream, and with it its job. A signal handler may call this."""
        self._is_closed = True

    def wait_until_idle(self, most_s: float) -> bool:
        with self._changed:
            return self._changed.wait_for(lambda: not self._queue, most_s)

    def _admit(self, job: _Job) -> bool:
        with self._changed:
            if len(self._queue) >= MOST_JOBS:
                return False
            self._queue.append(job)
            return True

    def _run(self, job: _Job, work: Callable[[], Answer]) -> None:
        def listen(label: str, done: int, total: int | None) -> None:
            job.progress = {"label": label, "done": done, "total": total}
            if job.is_cancelled:
                raise _CancelledError
            if len(self._queue) > 1 and time.monotonic() - job.turn_began_s > _TURN_S:
                with self._changed:
                    self._queue.rotate(-1)
                    self._changed.notify_all()
                self._await_turn(job)

        try:
            self._await_turn(job)
            job.progress = {"label": "Working"}
            with reporting_to(listen):
                job.answer = {"result": work()}
        except _CancelledError:
            pass
        except InputError as error:
            job.answer = {"error": self._describe(error)}
        except Exception:
            logging.getLogger(__name__).exception("A request of the browser failed.")
            message = "beamplan has met an error of its own. Its terminal shows the details."
            job.answer = {"error": {"message": message}}
        finally:
            with self._changed:
                self._queue.remove(job)
                self._changed.notify_all()

    def _await_turn(self, job: _Job) -> None:
        with self._changed:
            self._changed.wait_for(lambda: job.is_cancelled or self._queue[0] is job)
        if job.is_cancelled:
            raise _CancelledError
        job.turn_began_s = time.monotonic()


def _line(answer: Answer) -> str:
    return json.dumps(answer, separators=(",", ":"), allow_nan=False) + "\n"
