"""The shipped server under load, on loopback: `python -m benchmarks.load [SECONDS]`."""

import http.client
import itertools
import json
import random
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import brotli
import numpy as np

from benchmarks import heavy
from popproj.baselines.area.example import template
from tests.servers import Server
from tests.web.asking import CALLBACK, Tab, shelved

USERS, SCENARIOS = 50, 10_000
SHIPPED = [sys.executable, "-m", "popproj", "serve", "--port", "{port}"]
HEADERS = {"Content-Type": "application/json", "Accept-Encoding": "br"}
fresh = itertools.count(1)
REST = 0.25
"""The seconds after a reply that the browser waits before it asks for the bands and the other years."""


def bodies(*requests):
    """Makes the requests of one move. In each move, a number that was never used stands in place of FRESH."""
    texts = [json.dumps(request) for request in requests]

    def made():
        number = f"{next(fresh) / 100_000:.5f}"
        return [text.replace("FRESH", number) for text in texts]

    return made


def move(link):
    tab = Tab(link)
    sent = {"query": f"{tab.query}&edit.tfr-shift=FRESH"}
    return bodies(tab.request(tab.store, "data", sent), tab.request("resting-link", "data", sent))


slider, bands = move("e0-shift=1"), move("bands=1")
_FILE = shelved(template(filled=True))[0] | {"name": "FRESH.csv"}
upload = bodies(Tab("page=own-area").request({"shelf": "area"}, "data", [_FILE]))
report = bodies(Tab("baseline=lulea&tfr-shift=0.1").request("save-report", "n_clicks", 1))


def post(connection, body):
    """Seconds until the whole answer has come, or NaN for an error. A busy server is asked again, as a browser does."""
    start = time.perf_counter()
    try:
        while True:
            connection.request("POST", CALLBACK, body, HEADERS)
            reply = connection.getresponse()
            content, took = reply.read(), time.perf_counter() - start
            if not reply.getheader("Retry-After"):
                break
            time.sleep(0.5)
    except (OSError, http.client.HTTPException):
        connection.close()
        return np.nan
    answer = brotli.decompress(content) if reply.getheader("Content-Encoding") else content
    return took if reply.status == 200 and b'"trouble":' not in answer else np.nan


def user(server, request, seconds, seed, pause=1.0):
    """The time to each move's first figures. A move comes at a random moment within its second."""
    connection, chance, start = http.client.HTTPConnection("127.0.0.1", server.port), random.Random(seed), time.time()
    moments = [start + (turn + chance.random()) * pause for turn in range(int(seconds / pause))]
    times = []
    for moment, following in zip(moments, [*moments[1:], np.inf], strict=True):
        time.sleep(max(moment - time.time(), 0))
        if pause > 1:
            connection.close()  # the server has by now closed its end
        first, *second = request()
        times.append(post(connection, first))
        if second and time.time() + REST < following:
            time.sleep(REST)
            times[-1] += 0 * post(connection, *second)  # Only its errors count.
    return times


def crowd(server, seconds, others=(), pause=5):
    with ThreadPoolExecutor(USERS + len(others)) as pool:
        heavy = [pool.submit(user, server, request, seconds, -seed, pause) for seed, request in enumerate(others, 1)]
        times = np.concatenate(list(pool.map(lambda seed: user(server, slider, seconds, seed), range(USERS))))
    return times, sum(np.isnan(each.result()).sum() for each in heavy)


def hurry(server, count):
    connection = http.client.HTTPConnection("127.0.0.1", server.port)
    return [post(connection, slider()[0]) for _ in range(count)]


def main(seconds=120):
    with Server(command=SHIPPED) as server, ThreadPoolExecutor(4) as pool:
        list(pool.map(hurry, [server] * 4, [50] * 4))
        lone = user(server, slider, seconds / 4, 0)
        together, _ = crowd(server, seconds)
        mixed, errors = crowd(server, seconds / 2, [bands, bands, bands, upload])
        reporting, more_errors = crowd(server, seconds / 4, [report] * 6, pause=seconds / 4)
        lone = np.percentile(lone + user(server, slider, seconds / 4, 1), 95)
        # So many that each of four workers sees its ten thousand.
        rest = np.concatenate(list(pool.map(hurry, [server] * 4, [SCENARIOS * seconds // 120] * 4)))
        memory = max(worker.memory_info().rss for worker in server.workers())
    errors += more_errors + sum(np.isnan(times).sum() for times in (together, mixed, reporting, rest))
    print("| Load | Measured | Target |\n|---|--:|--:|")
    print(
        f"| {USERS} users: 95th percentile over a lone user's | {np.nanpercentile(together, 95) / lone:.1f} | under 3 |"
    )
    print(f"| The same, while three ask for bands and one uploads | {np.nanpercentile(mixed, 95) / lone:.1f} | |")
    print(f"| The same, while six ask for a Word report | {np.nanpercentile(reporting, 95) / lone:.1f} | |")
    print(f"| Errors | {errors} | 0 |")
    print(f"| Largest worker after {next(fresh):,} scenarios, MB | {memory / 1e6:.0f} | under 600 |")
    print(f"\nA lone user's 95th percentile was {lone * 1e3:.0f} ms.\n")
    heavy.main()


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
