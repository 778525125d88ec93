"""Starting and stopping the server."""

import contextlib
import secrets
import signal
import socket
import tempfile
import threading
import warnings
import webbrowser
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from types import FrameType
from typing import Any

import uvicorn

from planner.app.files import Files
from planner.app.guard import HOST, Guard
from planner.app.opening import describe_command
from planner.app.routes import Routes
from planner.common.errors import InputError, PlanWarning

_LAST_WAIT_S = 2


def run_server(
    values: Mapping[str, Any], port: int, announce: Callable[[str], None], opens_browser: bool
) -> None:
    """Serve until Ctrl-C or a hang-up. `announce` is given the address."""
    warnings.simplefilter("ignore", PlanWarning)  # the page shows them
    scratch = tempfile.TemporaryDirectory(prefix="beamplan-", ignore_cleanup_errors=True)
    with _listen(port) as listener, scratch as folder:
        files = Files(Path(folder).resolve())
        routes = Routes(files, describe_command(values, files))
        port, secret = listener.getsockname()[1], secrets.token_hex(16)
        server = _Server(Guard(routes.mount(secret), port, secret), routes.jobs.close)
        address = f"http://{HOST}:{port}/{secret}/"
        with _ending_on_hang_up(server):
            announce(address)
            if opens_browser:  # a browser that runs in the terminal would not return
                threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
            with contextlib.chdir(files.new_folder()):  # where no name of an area can be a file
                server.run([listener])
                routes.jobs.wait_until_idle(_LAST_WAIT_S)


@contextlib.contextmanager
def _ending_on_hang_up(server: uvicorn.Server) -> Iterator[None]:
    """Closing the terminal ends the server as Ctrl-C does, unless `nohup` has started it."""
    number = getattr(signal, "SIGHUP", None)
    if number is None or signal.getsignal(number) == signal.SIG_IGN:
        yield
        return
    before = signal.signal(number, server.handle_exit)
    try:
        yield
    finally:
        signal.signal(number, before)


def _listen(port: int) -> socket.socket:
    try:
        listener = socket.create_server((HOST, port))
    except OSError as error:
        reason = str(error.strerror).partition(" (")[0]
        raise InputError(
            f"Port {port} cannot be used: {reason}. Give `port=0` for any free one."
        ) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # or each answer waits 40 ms
    return listener


class _Server(uvicorn.Server):
    """Ctrl-C is the usual way to end it, so it stops the work and is no failure."""

    def __init__(self, app: Guard, stop_work: Callable[[], None]) -> None:
        config = uvicorn.Config(
            app,
            ws="none",
            lifespan="off",
            log_level="error",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=_LAST_WAIT_S,
        )
        super().__init__(config)
        self._stop_work = stop_work

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        self._stop_work()
        self.should_exit = True
