"""Reading the body of a request, within bounds."""

import threading
from contextlib import ExitStack
from functools import cached_property
from typing import Any

from flask import Request, abort
from werkzeug.exceptions import ServiceUnavailable

LARGEST_REQUEST = 48 * 2**20
_SMALL_REQUEST = 2**19
_ROOM_FOR_BODIES = 64 * 2**20
_MOST_VALUES = 200_000
_computing = threading.Semaphore(4)
_large_computing = threading.Lock()
_reserving = threading.Lock()
_reserved: dict[Request, int] = {}


class BoundedRequest(Request):
    """Bounds how many bodies a worker holds, and how many it works on. One that is still arriving blocks no work."""

    _is_read = False

    @cached_property
    def _held(self) -> ExitStack:
        return ExitStack()

    def get_data(self, *_: Any, **__: Any) -> Any:
        """Reads the body and waits for a turn, once only. `get_json` keeps what it parses, so no bytes are kept."""
        if self._is_read:
            return b""
        self._is_read = True
        stream = self.stream  # Werkzeug refuses a body that is too large here, before it is told to come again.
        declared = self.content_length or 0
        if declared > _SMALL_REQUEST:
            self._reserve(declared)
        body = bytearray()
        while piece := stream.read(2**16):
            body += piece
            if len(body) > _SMALL_REQUEST and self not in _reserved:
                self._reserve(LARGEST_REQUEST)  # A body in chunks declares no length.
        if len(body) < declared:
            abort(400)
        if self in _reserved:
            # Only files make a body large. One of tiny values would grow 25 times over when it is parsed.
            if sum(map(body.count, b",[{")) > _MOST_VALUES:
                abort(400)
            self._held.enter_context(_large_computing)
        self._held.enter_context(_computing)
        return body

    def _reserve(self, size: int) -> None:
        with _reserving:
            if sum(_reserved.values()) + size > _ROOM_FOR_BODIES:
                raise ServiceUnavailable(retry_after=2)
            _reserved[self] = size

    def close(self) -> None:
        with _reserving:
            _reserved.pop(self, None)
        self._held.close()
        super().close()
