"""Files: where the shipped ones are (in the package in a wheel, beside it in a checkout), and safe writing."""

import os
import secrets
import signal
import stat
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from types import FrameType

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled" / "data").is_dir() else _PACKAGE.parent

DATA = _ROOT / "data"
ASSETS = _ROOT / "assets"
_STOP_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]


def write_whole(path: Path, content: bytes) -> None:
    """Write a file whole or not at all, so that a failure leaves what was there.

    A file that exists keeps its mode, and a symbolic link goes on pointing at the file, which gets the content.
    """
    try:
        earlier = path.stat()
    except FileNotFoundError:
        earlier = None
    try:
        if earlier and _is_stream(earlier):
            with path.open("ab") as stream:
                stream.write(content)
        else:
            _replace(path.resolve(), content, earlier)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None


def _is_stream(file: os.stat_result) -> bool:
    """Whether it is a pipe, a device, or the file that the shell has opened as standard output."""
    with suppress(OSError):
        if os.path.samestat(file, os.fstat(1)):
            return True
    return not stat.S_ISREG(file.st_mode)


def _replace(target: Path, content: bytes, earlier: os.stat_result | None) -> None:
    partial = target.with_name(f".popproj-{secrets.token_hex(6)}.partial")
    with _removed_afterwards(partial):
        # The new content of a private file must not be open to others while it is written.
        partial.touch(0o600 if earlier else 0o666, exist_ok=False)
        partial.write_bytes(content)
        if earlier:
            _take_over_access(partial, earlier)
        partial.replace(target)


def _take_over_access(path: Path, earlier: os.stat_result) -> None:
    """Only root may give a file away, and some file systems have neither owners nor modes."""
    if hasattr(os, "chown"):
        with suppress(OSError):
            os.chown(path, -1, earlier.st_gid)
            os.chown(path, earlier.st_uid, -1)
    with suppress(PermissionError):
        path.chmod(stat.S_IMODE(earlier.st_mode))


@contextmanager
def _removed_afterwards(path: Path) -> Iterator[None]:
    """Also when the process is told to stop, which by default ends it without running any `finally`."""

    def stop(number: int, _frame: FrameType | None) -> None:
        path.unlink(missing_ok=True)
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)
        # The first process of a container is not ended by a signal that it has no handler for.
        raise SystemExit(128 + number)

    is_main_thread = threading.current_thread() is threading.main_thread()
    unhandled = [each for each in _STOP_SIGNALS if is_main_thread and signal.getsignal(each) == signal.SIG_DFL]
    for number in unhandled:
        signal.signal(number, stop)
    try:
        yield
    finally:
        path.unlink(missing_ok=True)
        for number in unhandled:
            signal.signal(number, signal.SIG_DFL)
