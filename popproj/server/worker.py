"""gunicorn's threaded worker, with the time-out on reading that it lacks. It cannot be imported on Windows."""

import socket
import time
from contextlib import suppress
from typing import Any

from gunicorn.workers.gthread import ThreadWorker

from popproj.server.memory import give_memory_back

LONGEST_SILENCE = 20.0
LONGEST_READING = 30 * 60
SLOWEST_LINE = 16_000
"""In bytes a second. At this pace a file of 16 MB takes 22 minutes."""
_MOST_DISCARDED = 100 * 2**20
_TIMED_OUT = b"HTTP/1.1 408 Request Timeout\r\nConnection: close\r\nContent-Length: 0\r\n\r\n"
_HEAVY_SECONDS = 0.3


class _TimedSocket(socket.socket):
    """A connection that ends when its client falls silent or lags behind the slowest line, in headers or body."""

    def start_clock(self, farewell: bytes) -> None:
        now = time.monotonic()
        self._deadline = now + LONGEST_SILENCE
        self._last_moment = now + LONGEST_READING
        self._farewell = farewell

    def recv(self, size: int, flags: int = 0, /) -> bytes:
        if self.gettimeout() is not None:
            return super().recv(size, flags)  # Here gunicorn has set a limit of its own.
        left = self._deadline - time.monotonic()
        self.settimeout(max(left, 0.001))
        try:
            received = super().recv(size, flags)
        except TimeoutError:
            with suppress(OSError):
                self.send(self._farewell)
            self.hang_up()
            return b""  # gunicorn and Werkzeug then give the request up, as when a client has left.
        finally:
            self.settimeout(None)
        # Bytes earn time, but it cannot be saved up, or a fast start would pay for a long trickle.
        earned = self._deadline + len(received) / SLOWEST_LINE
        silent = time.monotonic() + LONGEST_SILENCE
        self._deadline = min(earned, silent, self._last_moment)
        return received

    def discard_the_rest(self) -> None:
        """A browser sends a whole body before it reads the answer, and would lose a refusal if it were cut off."""
        self.start_clock(farewell=b"")
        discarded = 0
        with suppress(OSError):
            self.settimeout(None)
            self.shutdown(socket.SHUT_WR)
            while discarded < _MOST_DISCARDED and (received := self.recv(2**16)):
                discarded += len(received)

    def hang_up(self) -> None:
        with suppress(OSError):
            self.shutdown(socket.SHUT_RDWR)


class Worker(ThreadWorker):  # type: ignore[misc]
    def handle(self, conn: Any) -> object:
        """Serves one request in a thread. Gives False when the connection is to be closed."""
        start = time.thread_time()
        outcome = self._handle_in_time(conn)
        if time.thread_time() - start > _HEAVY_SECONDS:
            give_memory_back()  # A report leaves over 100 MB of holes between the values that are cached.
        return outcome

    def _handle_in_time(self, conn: Any) -> object:
        if self.cfg.is_ssl:
            return super().handle(conn)  # TLS puts a socket of its own in place of this one.
        if not isinstance(conn.sock, _TimedSocket):
            conn.sock = _TimedSocket(fileno=conn.sock.detach())
        conn.sock.start_clock(farewell=_TIMED_OUT)
        outcome = super().handle(conn)
        if outcome is False:
            conn.sock.discard_the_rest()
            # Otherwise gunicorn waits two seconds for a silent client, in the one thread that accepts connections.
            conn.sock.hang_up()
        return outcome
