"""One writer to a sweep's folder, on file systems with locks and without."""

import errno
import os
import socket
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from ltbfe._errors import InputError

_LOCK, _OWNER = ".lock", ".owner"
_UNSUPPORTED = (errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP)


def has_locks(folder: Path) -> bool:
    """Lustre without its `flock` option has none, and nor has NFS without its lock daemon."""
    if sys.platform == "win32":
        return True
    import fcntl

    try:
        with (folder / _LOCK).open("rb") as file:
            fcntl.lockf(file, fcntl.LOCK_SH | fcntl.LOCK_NB, 1, 1)
    except OSError as error:
        return error.errno not in _UNSUPPORTED
    return True


@contextmanager
def sole_writer(folder: Path) -> Iterator[None]:
    (folder / _LOCK).touch()
    try:
        with FileLock(folder / _LOCK, timeout=0) if has_locks(folder) else _owning(folder / _OWNER):
            yield
    except Timeout:
        raise InputError(
            f"{folder}: another sweep is running in this folder. Wait for it, or choose another."
        ) from None
    finally:
        with suppress(OSError):
            (folder / _LOCK).touch()  # readers try it, to learn whether there are locks


@contextmanager
def _owning(marker: Path) -> Iterator[None]:
    """Without locks, a file names the writer. One left by a dead process of this machine is taken over."""
    import psutil

    with suppress(OSError, ValueError):
        host, process = marker.read_text(encoding="utf-8").split()
        if host == socket.gethostname() and not psutil.pid_exists(int(process)):
            marker.unlink()
    try:
        with marker.open("x", encoding="utf-8") as file:
            file.write(f"{socket.gethostname()} {os.getpid()}")
    except FileExistsError:
        raise InputError(
            f"{marker.parent}: another sweep is running in this folder ({marker.read_text(encoding='utf-8')}). "
            f"This file system has no locks, so if that process is gone, delete {marker}."
        ) from None
    try:
        yield
    finally:
        marker.unlink(missing_ok=True)
