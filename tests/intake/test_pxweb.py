import socket
import threading

import numpy as np
import pytest

from popproj.errors import InputError
from popproj.intake.scb_api import connection
from popproj.intake.scb_api.client import PATIENT, Client
from popproj.intake.scb_api.connection import Patience
from popproj.intake.scb_api.troubles import ServerError, UnavailableError
from tests.scb_server import Reply, ServedTable, Server, page, problem, scb  # noqa: F401

# ruff: noqa: F811
CELLS = np.arange(30 * 2 * 12.0).reshape(30, 2, 12)
ALL = {"Alder": [str(n) for n in range(30)], "Kon": ["1", "2"], "Tid": [str(n) for n in range(2026, 2038)]}


def table(title="Påhittad"):
    return ServedTable(title, {name: (name, {code: code for code in codes}) for name, codes in ALL.items()}, CELLS)


def download(server, selection=ALL, **options):
    server.tables.setdefault("T", table())
    with Client(server.url, **options) as client:
        return client.data("T", selection)


def test_cells_come_in_the_order_asked_for(scb):
    cells = download(scb, {"Tid": ["2028", "2026"], "Kon": ["2", "1"], "Alder": ["7", "3", "5"]})
    assert (cells == CELLS[[7, 3, 5]][:, ::-1][..., [2, 0]].T).all()


@pytest.mark.parametrize(("limit", "requests"), [(720, 1), (719, 2), (100, 8), (23, 60)])
def test_requests_are_split_to_fit_the_limit(scb, limit, requests):
    scb.config["maxDataCells"] = limit
    said = []
    assert (download(scb, progress=said.append) == CELLS).all()
    assert scb.statuses("/data") == [200] * requests
    assert said[-1] == "T: 720 of 720 cells"


@pytest.mark.parametrize("refusal", [problem(400, "Too many cells selected"), problem(403, "Forbidden")])
def test_a_lower_limit_than_announced_is_learnt_once(scb, refusal):
    scb.true_cell_limit, scb.too_many_cells = 200, refusal
    assert (download(scb) == CELLS).all()
    assert scb.statuses("/data")[:2] == [refusal.status] * 2
    assert set(scb.statuses("/data")[2:]) == {200}


@pytest.mark.parametrize(("refusal", "calls"), [(page(403), 2), (problem(403, "Forbidden"), 5)])
def test_a_table_that_is_forbidden_is_given_up_on_and_does_not_shrink_later_requests(scb, refusal, calls):
    scb.tables["T"] = table()
    scb.fail_with(*[refusal] * calls)
    with Client(scb.url) as client:
        with pytest.raises(InputError, match="refused, by SCB or by a firewall"):
            client.data("T", ALL)
        assert (client.data("T", ALL) == CELLS).all()
    assert scb.statuses("/data") == [403] * calls + [200]


@pytest.mark.parametrize(("calls", "window"), [(3, 1), (5, 10), (1, 2), (0, 0)])
def test_calls_are_paced_by_the_config_and_no_slower(scb, calls, window):
    scb.config |= {"maxDataCells": 48, "maxCallsPerTimeWindow": calls, "timeWindow": window}
    download(scb)
    assert scb.statuses() == [200] * 16
    assert scb.clock.now == 15 // max(calls, 1) * window


@pytest.mark.parametrize(
    ("headers", "wait"),
    [
        ({"Retry-After": "7"}, 7),
        ({"Retry-After": "Fri, 15 Jan 2027 08:00:42 GMT"}, 42),
        ({"Retry-After": "Mon, 01 Jun 2020 10:00:09 GMT", "Date": "Mon, 01 Jun 2020 10:00:00 GMT"}, 9),
        ({"Retry-After": "Mon, 01 Jun 2020 10:00:09 GMT"}, 0),
        *(({"Retry-After": nonsense}, 1) for nonsense in ("soon", "-3", "nan")),
        ({}, 1),
    ],
)
@pytest.mark.parametrize("status", [429, 503])
def test_retry_after_is_honoured(scb, status, headers, wait):
    scb.fail_with(problem(status, "Wait", **headers))
    assert (download(scb) == CELLS).all()
    assert scb.clock.waits == [wait]


def test_a_long_pause_is_neither_waited_out_nor_cut_short(scb):
    scb.fail_with(problem(429, "Too many requests", **{"Retry-After": "86400"}))
    with pytest.raises(InputError, match="pause of 86400 s"):
        download(scb)
    assert scb.statuses("/data") == [429]
    assert scb.clock.now == 0


def test_passing_trouble_is_retried_with_growing_waits(scb):
    scb.config["maxCallsPerTimeWindow"] = 30
    scb.fail_with(Reply(fault="drop"), Reply(b'{"id": [', fault="cut"), Reply(b"Oops", 502), Reply(fault="hang"))
    assert (download(scb, patience=Patience(reply=0.5)) == CELLS).all()
    assert scb.clock.waits == [1, 2, 4, 8]


@pytest.mark.parametrize(
    ("reply", "message"),
    [
        (problem(500, "Database down"), "out of order"),
        (problem(429, "Too many requests"), "takes no more requests"),
        (Reply(fault="drop"), "could not be reached"),
        (Reply(b"{", fault="trickle"), "did not answer within 60 s"),
    ],
)
def test_lasting_trouble_ends_in_a_message(scb, reply, message):
    scb.fail_with(*[reply] * 100)
    with pytest.raises(InputError, match=message) as error:
        download(scb)
    assert len(scb.statuses("/data")) == PATIENT.attempts
    assert error.value.text.sv != error.value.text.en


def test_a_refused_request_is_repeated_once_and_the_servers_words_are_kept_for_the_log(scb):
    with pytest.raises(ServerError, match="was refused") as error:
        download(scb, ALL | {"Kon": ["3"]})
    assert (scb.statuses("/data"), error.value.detail) == ([400, 400], '/tables/T/data: HTTP 400 "Non-existent value"')


def test_whoever_waits_is_told_that_scb_is_slow(scb, monkeypatch):
    monkeypatch.setattr(connection, "SLOW", 0.01)
    told = threading.Event()

    def answer_once_told(path):
        if path.endswith("/data"):
            told.wait(30)

    scb.interfere = answer_once_told
    cells = download(scb, progress=lambda message: message == "SCB is slow to answer." and told.set())
    assert told.is_set() and (cells == CELLS).all()


@pytest.mark.parametrize(
    "dataset",
    [
        table().dataset(ALL | {"Tid": ["2026"]}),
        table().dataset({"Alder": ALL["Alder"], "Tid": ALL["Tid"]}),
        table().dataset(ALL) | {"value": [1, 2]},
        {},
    ],
)
def test_other_cells_than_those_asked_for_are_refused(scb, dataset):
    scb.fail_with(Reply(dataset))
    with pytest.raises(InputError, match="did not send the figures"):
        download(scb)


def test_a_table_that_changes_during_the_download_is_refused(scb):
    scb.config["maxDataCells"] = 400
    scb.tables["T"] = table()
    scb.interfere = lambda path: setattr(scb.tables["T"], "updated", f"2026-04-{len(scb.log):02}")
    with pytest.raises(InputError, match="updated a table during"):
        download(scb)


@pytest.mark.parametrize(
    "reply", [Reply(b"<html>Log in</html>"), Reply([]), Reply({"maxDataCells": 0}), problem(404, "Not found")]
)
def test_something_other_than_the_api_is_said_to_be_so(scb, reply):
    scb.fail_with(reply, at="/config")
    with pytest.raises(InputError, match="Check the address"):
        download(scb)


def test_a_redirect_is_reported_and_not_followed(scb):
    scb.fail_with(Reply(status=301, headers={"Location": f"{scb.url}/moved"}), at="/config")
    with pytest.raises(ServerError, match="a new address") as error:
        download(scb)
    assert scb.statuses() == [301] and "/moved" in error.value.detail


def test_an_endless_reply_is_cut_off(scb, monkeypatch):
    monkeypatch.setattr(connection, "LARGEST_REPLY", 1000)
    with pytest.raises(InputError, match="too long a reply"):
        download(scb)


def test_a_closed_port_names_the_remedy():
    with socket.socket() as held:  # Bound but not listening, so that no other program can have the port.
        held.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{held.getsockname()[1]}"
        with pytest.raises(InputError, match=r"could not be reached.*proxy"), Client(url, Patience(reply=0.2)):
            pass


@pytest.mark.parametrize("url", ["", "scb", "ftp://127.0.0.1/", "http://", "http://127.0.0.1:x", "http://[::1"])
def test_a_malformed_address_is_refused_before_any_call(url):
    with pytest.raises(InputError, match="not an API's address"):
        Client(url)


def test_loopback_never_goes_through_a_proxy(scb, monkeypatch):
    with Server() as proxy:
        for name in ("http_proxy", "all_proxy"):
            monkeypatch.setenv(name, proxy.url.removesuffix("/api/v2"))
        monkeypatch.setenv("no_proxy", "")
        assert (download(scb) == CELLS).all()
    assert proxy.log == []


def test_a_search_reads_every_page(scb):
    scb.tables = {f"T{number}": table("Döda" if number % 2 else "Annat") for number in range(90)}
    with Client(scb.url) as client:
        assert [found.id for found in client.search("döda")] == [f"T{number}" for number in range(1, 90, 2)]
        assert list(client.search("saknas")) == []
    assert scb.statuses("/tables") == [200] * 4


def test_a_table_is_gone_only_if_the_list_of_tables_lacks_it_too(scb):
    scb.tables["T"] = table()
    with Client(scb.url) as client:
        assert client.table("U") is None
        scb.fail_with(*[problem(404, "Non-existent table")] * 3, at="/metadata")
        assert client.table("T").title == "Påhittad"
        scb.fail_with(*[problem(404, "Non-existent table")] * 100, at="/metadata")
        with pytest.raises(UnavailableError, match="out of order"):
            client.table("T")


def test_attempts_end_when_the_total_time_is_spent_but_pauses_for_the_rate_limit_do_not_count(scb):
    hurried = Patience(attempts=9, total=8)
    scb.fail_with(*[problem(503, "Down")] * 100)
    with pytest.raises(UnavailableError, match="out of order"):
        download(scb, patience=hurried)
    assert (scb.statuses("/data"), scb.clock.now) == ([503] * 4, 1 + 2 + 4)
    scb.clock.sleep(1)
    scb.fail_with(problem(429, "Too many requests", **{"Retry-After": "10"}))
    assert (download(scb, patience=hurried) == CELLS).all()


def test_a_call_that_httpx_cannot_time_out_is_left_behind(scb, monkeypatch):
    monkeypatch.setattr(socket, "getaddrinfo", lambda *_, **__: scb.closing.wait(60) and [])
    with pytest.raises(InputError, match=r"did not answer within 0\.1 s"):
        download(scb, patience=Patience(reply=0.1, attempts=1))
