"""Requests that stall, trickle or crowd a worker. Nothing here measures speed."""

import http.client
import json
import select
import socket
import sys
import time
from contextlib import ExitStack, closing

import pytest

from tests.servers import Server
from tests.web.asking import CALLBACK, Tab, client

pytestmark = pytest.mark.slow
JSON = {"Content-Type": "application/json"}
LARGE = 30 * 2**20


def one_worker(silence):
    program = (
        f"from popproj import cli; from popproj.server import worker; worker.LONGEST_SILENCE = {silence}; cli.main()"
    )
    return Server(command=[sys.executable, "-c", program, "serve", "--offline", "--port", "{port}", "--workers", "1"])


@pytest.fixture(scope="module")
def slow_to_time_out():
    """No time-out comes during a test, so an answer from this server has not waited for one."""
    with one_worker(silence=600) as server:
        yield server


@pytest.fixture(scope="module")
def impatient():
    with one_worker(silence=1) as server:
        yield server


@pytest.fixture(scope="module")
def slider():
    return json.dumps(Tab().request({"link": "overview"}, "data", {"query": "tfr-shift=0.1"})).encode()


@pytest.fixture
def begin():
    """Sends the start of a request, and leaves its connection open until the test ends."""
    with ExitStack() as connections:

        def send(server, start):
            connection = connections.enter_context(socket.create_connection(("127.0.0.1", server.port), 30))
            connection.sendall(start)
            return connection

        yield send


def head(length=None):
    framing = f"Content-Length: {length}" if length else "Transfer-Encoding: chunked"
    return (
        f"POST {CALLBACK} HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n{framing}\r\n\r\n".encode()
    )


def answer(connection):
    with closing(http.client.HTTPResponse(connection)) as reply:
        reply.begin()
        reply.read()
        return reply


def post(server, body):
    """As a browser does, this sends the whole body before it reads the answer."""
    with closing(http.client.HTTPConnection("127.0.0.1", server.port, timeout=30)) as connection:
        connection.request("POST", CALLBACK, body, JSON)
        return connection.getresponse()


def has_answer(connection, seconds):
    return bool(select.select([connection], [], [], seconds)[0])


STALLS = {
    "headers": head(1000)[:40],
    "small body": head(1000) + b" " * 500,
    "large body": head(LARGE) + b" " * 100_000,
    "chunks": head() + b"ff\r\n  ",
}


def test_sliders_are_answered_beside_two_dozen_stalls_of_each_kind(slow_to_time_out, begin, slider):
    for start in [*STALLS.values()] * 24:
        begin(slow_to_time_out, start)
    assert [post(slow_to_time_out, slider).status for _ in range(3)] == [200] * 3


def test_stalls_get_408_and_give_their_room_back(impatient, begin, slider):
    stalled = [begin(impatient, start) for start in STALLS.values()]
    assert [answer(connection).status for connection in stalled] == [408] * len(STALLS)
    assert once_there_is_room(impatient, slider.ljust(40 * 2**20)).status == 200


def once_there_is_room(server, body):
    for _ in range(100):
        if (reply := post(server, body)).status != 503:
            break
        time.sleep(0.1)
    return reply


def test_a_large_body_that_finds_no_room_is_told_to_come_again(slow_to_time_out, begin, slider):
    body = slider.ljust(40 * 2**20)
    assert once_there_is_room(slow_to_time_out, body).status == 200
    # Of two that cannot both fit, the first to be answered is the one that was refused.
    pair = [begin(slow_to_time_out, head(len(body))) for _ in range(2)]
    (refused,), _, _ = select.select(pair, [], [], 30)
    assert answer(refused).status == 503
    for whole in (body, iter([body])):
        reply = post(slow_to_time_out, whole)
        assert (reply.status, reply.headers["Retry-After"]) == (503, "2")
    assert post(slow_to_time_out, body * 2).status == 413
    for connection in pair:
        connection.close()
    assert once_there_is_room(slow_to_time_out, body).status == 200


@pytest.mark.parametrize("start", [head(1000)[:-4], head(LARGE) + b" " * 2**22], ids=["headers", "after a fast start"])
def test_a_trickle_gets_408(impatient, begin, start):
    connection = begin(impatient, start)
    for _ in range(300):
        if has_answer(connection, 0.1):
            break
        connection.sendall(b" ")
    else:
        pytest.fail("The server still waits.")
    assert answer(connection).status == 408


def test_a_steady_line_may_take_longer_than_the_longest_silence(impatient, begin, slider):
    piece = b" " * 20_000
    connection = begin(impatient, head(len(slider) + 40 * len(piece)) + slider)
    for _ in range(40):
        time.sleep(0.05)
        connection.sendall(piece)
    assert answer(connection).status == 200


def test_a_body_that_dash_asks_for_again_takes_no_second_turn(impatient, begin, slider):
    body = slider.ljust(2**20)
    start = head().replace(b"Host:", b"Content-Encoding: gzip\r\nHost:")
    connection = begin(impatient, start + b"%x\r\n%b\r\n0\r\n\r\n" % (len(body), body))
    assert answer(connection).status in (200, 400)


def test_a_large_body_of_tiny_values_is_not_parsed(slider):
    body = slider[:-1] + b', "more": [' + b"{}," * 200_000 + b"{}]}"
    assert client().post(CALLBACK, data=body, headers=JSON).status_code == 400
