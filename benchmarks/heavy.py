"""One worker under its heaviest requests, on loopback: `python -m benchmarks.heavy`. It needs Linux.

`benchmarks.load` ends with these cases.
"""

import base64
import http.client
import itertools
import json
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import urlencode

import numpy as np

from popproj.intake import UPLOAD_LIMITS
from tests.servers import Server
from tests.web.asking import CALLBACK, Tab

STALLED, UPLOADS, SCENARIOS, SLIDER_MOVES = 24, 4, 7, 400
_fresh = itertools.count(1)


# These three functions are all that knows the callbacks' inputs.
def slider_body() -> bytes:
    query = f"e0-shift=1&tfr-shift={next(_fresh) / 100_000:.5f}"
    return _encoded(Tab().request({"link": "overview"}, "data", {"query": query}))


def upload_body(contents: list[bytes]) -> bytes:
    """A name that was never used keeps each file out of the worker's cache."""
    texts = [base64.b64encode(content).decode() for content in contents]
    files = [{"kind": "population", "name": f"{next(_fresh)}.csv", "content": text, "answers": []} for text in texts]
    return _encoded(Tab("page=own-area&area=0114+Kommunen+nummer+0").request({"shelf": "area"}, "data", files))


def report_body() -> bytes:
    """The round of 2012 has the most groups, and 2120 is the last year that can be chosen."""
    link = {}
    for number in range(SCENARIOS):
        scenario = {"baseline": "scb2012", "until": 2120, "e0-shift": number / 2, "tfr-shift": next(_fresh) / 10_000}
        prefix = f"s{number}." if number else ""
        link |= {prefix + key: value for key, value in scenario.items()}
    return _encoded(Tab(urlencode(link)).request("save-report", "n_clicks", 1))


def _encoded(request: object) -> bytes:
    return json.dumps(request).encode()


def largest_file() -> bytes:
    """A made-up population that is within 2 % of both the limit on bytes and the limit on cells."""
    years = [str(year) for year in range(1975, 2025)]
    ages = [*map(str, range(100)), "100+"]
    count = UPLOAD_LIMITS.cells // (len(years) + 3) // (2 * len(ages))
    regions = [f"{114 + number:04} Kommunen nummer {number}" for number in range(count)]
    labels = list(itertools.product(regions, ages, ["män", "kvinnor"]))
    figures = np.random.default_rng(0).integers(10_000, 99_999, (len(labels), len(years)))
    rows = [["region", "ålder", "kön", *years]]
    rows += [[*label, *map(str, row)] for label, row in zip(labels, figures.tolist(), strict=True)]
    content = "\n".join(map(";".join, rows)).encode()
    assert 0.98 < len(content) / UPLOAD_LIMITS.file_bytes <= 1, len(content)
    return content


def post(server: Server, body: bytes, patience: float = 300) -> bytes:
    """The answer. As a browser does, this sends the request again when the server is busy."""
    while True:
        connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=patience)
        connection.request("POST", CALLBACK, body, {"Content-Type": "application/json"})
        reply = connection.getresponse()
        answer = reply.read()
        connection.close()
        if "Retry-After" not in reply.headers:
            assert reply.status == 200 and b'"trouble":' not in answer, answer[:300]
            return answer
        time.sleep(int(reply.headers["Retry-After"]))


def peak_megabytes(server: Server) -> float:
    (worker,) = server.workers()
    status = Path(f"/proc/{worker.pid}/status").read_text()
    kibibytes = status.partition("VmHWM:")[2].split()[0]
    return int(kibibytes) * 1024 / 1e6


def slider_seconds(server: Server, moves: int) -> list[float]:
    times = []
    for _ in range(moves):
        body = slider_body()
        start = time.perf_counter()
        post(server, body, patience=30)
        times.append(time.perf_counter() - start)
    return times


def stalled_uploads(server: Server, content: bytes) -> list[float]:
    """The seconds of each move of a slider, beside uploads that have stopped halfway."""
    body = upload_body([content])
    head = f"POST {CALLBACK} HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n"
    head += f"Content-Length: {len(body)}\r\n\r\n"
    half = head.encode() + body[: len(body) // 2]
    with ExitStack() as connections:
        for _ in range(STALLED):
            connection = socket.create_connection(("127.0.0.1", server.port), timeout=30)
            connections.enter_context(connection)
            connection.sendall(half)
        return slider_seconds(server, 40)


def largest_uploads(server: Server, content: bytes) -> float:
    """The worker's peak in megabytes, after several users have each sent two such files at the same moment."""
    bodies = [upload_body([content, content]) for _ in range(UPLOADS)]
    with ThreadPoolExecutor(UPLOADS) as pool:
        answers = list(pool.map(post, [server] * UPLOADS, bodies))
    assert all(b"inhabitants at the end of" in answer for answer in answers), "The files were not understood."
    return peak_megabytes(server)


def largest_report(server: Server) -> float:
    """The worker's peak in megabytes, after a Word report with as many scenarios as a link holds."""
    answer = post(server, report_body())
    assert b".docx" in answer, "No report came."
    return peak_megabytes(server)


def main() -> None:
    content = largest_file()
    with Server("--workers", 1) as server:
        report = largest_report(server)
    with Server("--workers", 1) as server:
        uploads = largest_uploads(server, content)
    with Server("--workers", 1) as server:
        lone = slider_seconds(server, SLIDER_MOVES)  # These moves also fill the worker's caches.
        beside = stalled_uploads(server, content)
        largest_report(server)
        largest_uploads(server, content)
        in_turn = largest_report(server)
    ratio = np.percentile(beside, 95) / np.percentile(lone, 95)
    print("| Load on one worker | Measured | Target |\n|---|--:|--:|")
    print(f"| A slider beside {STALLED} stalled uploads: 95th percentile over a lone user's | {ratio:.1f} | under 3 |")
    print(f"| Peak with {UPLOADS} of the largest uploads at once, MB | {uploads:.0f} | under 600 |")
    print(f"| Peak with a Word report of {SCENARIOS} scenarios, MB | {report:.0f} | under 600 |")
    print(f"| Peak with sliders, a report, the uploads and a report in turn, MB | {in_turn:.0f} | under 600 |")


if __name__ == "__main__":
    main()
