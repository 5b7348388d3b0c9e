"""The dashboard on loopback, as it is shipped, and a proxy to stand in front of it."""

import http.client
import itertools
import os
import socket
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import psutil


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as held:
        return held.getsockname()[1]


class Server:
    """`command` may hold {port}."""

    def __init__(self, *arguments, command=None, **popen):
        self.port, self._popen = free_port(), popen
        self.url = f"http://127.0.0.1:{self.port}/"
        usual = [sys.executable, "-m", "popproj", "serve", "--port", "{port}", "--workers", "2"]
        # Unless a test gives the address of its own stand-in for SCB, the dashboard calls no one.
        popen["env"] = dict(popen.get("env") or os.environ)
        if not popen["env"].get("POPPROJ_API_URL", "").startswith("http://127.0.0.1:"):
            popen["env"]["POPPROJ_OFFLINE"] = "1"
        self._command = [str(part).replace("{port}", str(self.port)) for part in (*(command or usual), *arguments)]

    def start(self):
        with tempfile.TemporaryFile() as log:
            self.process = subprocess.Popen(self._command, stdout=log, stderr=log, **self._popen)
            for _ in range(1200):
                if self.process.poll() is not None:
                    break
                with suppress(OSError), socket.create_connection(("127.0.0.1", self.port), 1):
                    return self
                time.sleep(0.1)
            log.seek(0)
            raise RuntimeError(f"The server did not start: {log.read().decode()}")

    __enter__ = start

    def workers(self):
        return psutil.Process(self.process.pid).children()

    def stop(self, *_):
        if self.process.poll() is None:
            for process in (*(workers := self.workers()), self.process)[::-1]:
                with suppress(psutil.NoSuchProcess):
                    process.kill()
            self.process.wait()
            psutil.wait_procs(workers, timeout=2)

    __exit__ = stop


@contextmanager
def proxy(servers, prefix, strip=True):
    """Hands requests under `prefix` to the servers in turn. Gives its address."""
    turns = itertools.cycle(servers)

    class Handler(BaseHTTPRequestHandler):
        def forward(self):
            if not self.path.startswith(prefix + "/"):
                return self.send_error(404)
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            connection = http.client.HTTPConnection("127.0.0.1", next(turns).port)
            connection.request(self.command, self.path.removeprefix(prefix * strip), body, dict(self.headers))
            reply = connection.getresponse()
            self.send_response(reply.status)
            for name, value in reply.getheaders():
                if name.lower() != "connection":
                    self.send_header(name, value)
            self.end_headers()
            self.wfile.write(reply.read())
            return connection.close()

        do_GET = do_POST = forward

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as front:
        threading.Thread(target=front.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{front.server_port}{prefix}/"
        front.shutdown()
