"""One writer at a time. The operating system holds the lock, and frees it if the process dies."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from planner.common.errors import InputError

LOCK_FILE = ".beamplan-lock"
_NO_LOCKS = (errno.ENOLCK, errno.ENOSYS, errno.ENOTSUP, errno.EOPNOTSUPP, errno.EINVAL)


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Raises InputError if another run holds the lock. A file system with no locks is let pass."""
    path = folder / LOCK_FILE
    lock = FileLock(path, blocking=False, fallback_to_soft=False)
    try:
        lock.acquire()
    except Timeout:
        raise InputError(
            f"Another run of beamplan is writing to {folder}. "
            "Wait until it has finished, or give another `folder`."
        ) from None
    except OSError as error:
        if error.errno not in _NO_LOCKS:
            raise
    try:
        yield
    finally:
        # On Windows the library removes the file. Elsewhere it refuses a lock on a removed file,
        # so it is safe to remove the file while the lock is held.
        if os.name != "nt" or not lock.is_locked:
            with suppress(OSError):
                path.unlink()
        lock.release()
