"""Running the app: under gunicorn, or on Windows under waitress."""

import gc
import os
import sys
from typing import Any

from flask import Flask
from threadpoolctl import threadpool_limits

from popproj.server.memory import keep_heap_small

THREADS = 100
"""For each worker, started as needed. A slow client holds one, but few compute at a time (see `server/bodies.py`)."""


def _before_fork(_server: object, _worker: object) -> None:
    threadpool_limits(1)  # The workers already share the cores.
    gc.freeze()  # No request then waits for a sweep of all that is loaded.
    # NumPy lets go of the interpreter hundreds of times in a request, and heavy work would keep it 5 ms each time.
    sys.setswitchinterval(0.0002)
    keep_heap_small()


def gunicorn_settings(workers: int | None = None) -> dict[str, Any]:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 2
    return {
        # A browser keeps to one worker. With more workers than cores, the system evens out their load.
        "workers": workers or int(os.environ.get("WEB_CONCURRENCY", 0)) or min(2 * cores, 8),
        "worker_class": "popproj.server.worker.Worker",
        "threads": THREADS,
        "preload_app": True,  # The workers then share the baselines' memory, and a new one starts at once.
        "pre_fork": _before_fork,
        "timeout": 60,
        "graceful_timeout": 5,
        "limit_request_line": 8190,
        "control_socket_disable": True,  # It would need a home folder, and two servers would share it.
    }


def serve(server: Flask, host: str, port: int, workers: int | None) -> None:
    if sys.platform == "win32":
        import waitress

        waitress.serve(server, host=host, port=port, threads=4 * (workers or 2))
        return

    from gunicorn.app.base import BaseApplication

    class Application(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            bind = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
            for name, value in (gunicorn_settings(workers) | {"bind": bind}).items():
                self.cfg.set(name, value)

        def load(self) -> Flask:
            return server

    Application().run()
