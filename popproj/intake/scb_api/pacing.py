"""Keeping to a server's limit on the number of calls in a window of time."""

import time
from collections import deque
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Protocol


class Pace(Protocol):
    def limit(self, calls: int, window: float) -> None:
        """Allow so many calls in any `window` seconds. No calls means no limit, as in PxWebApi."""

    def turn(self) -> AbstractContextManager[None]:
        """Wait until a call is allowed. The call is made inside the `with` block."""


class OwnPace:
    """The pace of a client that has the limit to itself."""

    def __init__(self) -> None:
        self._ends: deque[float] = deque()
        self._calls, self._window = 0, 0.0

    def limit(self, calls: int, window: float) -> None:
        self._calls, self._window = calls, window

    @contextmanager
    def turn(self) -> Iterator[None]:
        while len(self._ends) >= self._calls > 0:
            time.sleep(max(0, self._ends.popleft() + self._window - time.monotonic()))
        try:
            yield
        finally:
            # A call is counted from its end, because the server may have seen it at any time until then.
            self._ends.append(time.monotonic())
