"""The shipped server under load, on loopback: `python -m benchmarks.load [SECONDS]`."""

import base64
import http.client
import itertools
import json
import random
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import brotli
import numpy as np

from popproj.baselines.area.example import template
from tests.servers import Server
from tests.web.asking import CALLBACK, Tab

USERS, SCENARIOS = 50, 10_000
SHIPPED = [sys.executable, "-m", "popproj", "serve", "--port", "{port}"]
HEADERS = {"Content-Type": "application/json", "Accept-Encoding": "br"}
fresh = itertools.count(1)


def bodies(link, identity, name, value):
    """Makes the requests that the browser posts. In each, a number that was never used stands in place of FRESH."""
    body = json.dumps(Tab(link).request(identity, name, value))
    return lambda: body.replace("FRESH", f"{next(fresh) / 100_000:.5f}")


_FILE = {"kind": "population", "name": "FRESH.csv", "content": base64.b64encode(template(filled=True)).decode()}
slider = bodies("", "link", "data", {"query": "e0-shift=1&tfr-shift=FRESH"})
bands = bodies("", "link", "data", {"query": "bands=1&tfr-shift=FRESH", "patient": True})
upload = bodies("page=own-area", {"shelf": "area"}, "data", [_FILE | {"answers": []}])


def post(connection, body):
    """Seconds until the whole answer has come, or NaN for an error."""
    start = time.perf_counter()
    try:
        connection.request("POST", CALLBACK, body, HEADERS)
        reply = connection.getresponse()
        content, took = reply.read(), time.perf_counter() - start
    except (OSError, http.client.HTTPException):
        connection.close()
        return np.nan
    answer = brotli.decompress(content) if reply.getheader("Content-Encoding") else content
    return took if reply.status == 200 and b'"trouble":{"data":{"notice"' not in answer else np.nan


def user(server, request, seconds, seed, pause=1.0):
    """Each move comes at a random moment within its second."""
    connection, chance, start = http.client.HTTPConnection("127.0.0.1", server.port), random.Random(seed), time.time()
    times = []
    for turn in range(int(seconds / pause)):
        time.sleep(max(start + (turn + chance.random()) * pause - time.time(), 0))
        if pause > 1:
            connection.close()  # the server has by now closed its end
        times.append(post(connection, request()))
    return times


def crowd(server, seconds, others=()):
    with ThreadPoolExecutor(USERS + len(others)) as pool:
        heavy = [pool.submit(user, server, request, seconds, -seed, 5) for seed, request in enumerate(others, 1)]
        times = np.concatenate(list(pool.map(lambda seed: user(server, slider, seconds, seed), range(USERS))))
    return times, sum(np.isnan(each.result()).sum() for each in heavy)


def hurry(server, count):
    connection = http.client.HTTPConnection("127.0.0.1", server.port)
    return [post(connection, slider()) for _ in range(count)]


def main(seconds=120):
    with Server(command=SHIPPED) as server, ThreadPoolExecutor(4) as pool:
        list(pool.map(hurry, [server] * 4, [50] * 4))
        lone = user(server, slider, seconds / 4, 0)
        together, _ = crowd(server, seconds)
        mixed, errors = crowd(server, seconds / 2, [bands, bands, bands, upload])
        lone = np.percentile(lone + user(server, slider, seconds / 4, 1), 95)
        # So many that each of four workers sees its ten thousand.
        rest = np.concatenate(list(pool.map(hurry, [server] * 4, [SCENARIOS * seconds // 120] * 4)))
        memory = max(worker.memory_info().rss for worker in server.workers())
    errors += sum(np.isnan(times).sum() for times in (together, mixed, rest))
    print("| Load | Measured | Target |\n|---|--:|--:|")
    print(
        f"| {USERS} users: 95th percentile over a lone user's | {np.nanpercentile(together, 95) / lone:.1f} | under 3 |"
    )
    print(f"| The same, while three ask for bands and one uploads | {np.nanpercentile(mixed, 95) / lone:.1f} | |")
    print(f"| Errors | {errors} | 0 |")
    print(f"| Largest worker after {next(fresh):,} scenarios, MB | {memory / 1e6:.0f} | under 400 |")
    print(f"\nA lone user's 95th percentile was {lone * 1e3:.0f} ms.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
