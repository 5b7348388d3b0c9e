import gzip
import re
from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st

from popproj import InputError, load_baseline, save_baseline
from popproj.server.bodies import LARGEST_REQUEST
from popproj.web import app, shell
from popproj.web.library import served_baselines
from tests.web.asking import CALLBACK, Tab

anything = st.recursive(
    st.none() | st.booleans() | st.integers() | st.text(max_size=5),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner, max_size=3),
)


@pytest.fixture(scope="module")
def client():
    return app.create_app(prefix="/pop", offline=True).server.test_client()


@pytest.fixture(scope="module")
def opening(client):
    return partial(Tab("page=own-area", server=client).request, "opening", "data")


def test_headers_allow_framing_only_for_the_embed_view(client):
    page, embed = client.get("/"), client.get("/embed")
    assert page.headers["Content-Security-Policy"].endswith("frame-ancestors 'none'")
    assert "frame-ancestors" not in embed.headers["Content-Security-Policy"]
    assert (page.headers["X-Frame-Options"], embed.headers.get("X-Frame-Options")) == ("DENY", None)
    assert page.headers["X-Content-Type-Options"] == "nosniff" and "Set-Cookie" not in page.headers
    assert "unsafe" not in re.search("script-src[^;]*", page.headers["Content-Security-Policy"])[0]


def test_static_files_are_packed_and_cached_at_relative_addresses(client):
    page = client.get("/").text
    addresses = re.findall(r'(?:src|href)="\.(/[^"]+\.(?:js|css)[^"]*)"', page)
    assert len(addresses) > 10 and '"requests_pathname_prefix":"./"' in page and "relative-to" not in page
    replies = [client.get(address, headers={"Accept-Encoding": "gzip"}) for address in addresses]
    assert all("immutable" in reply.headers["Cache-Control"] for reply in replies)
    assert b"popproj" in gzip.decompress(replies[addresses.index(next(a for a in addresses if "link.js" in a))].data)


def test_health_and_a_prefix_that_the_proxy_leaves_on(client):
    assert client.get("/healthz").status_code == client.get("/pop/healthz").status_code == 200
    assert client.get("/pop?lang=sv").headers["Location"] == "/pop/?lang=sv"


@pytest.mark.parametrize(
    "path",
    ["/app.py", "/assets/../app.py", "/assets/%2e%2e/app.py", "/_dash-component-suites/dash/dash.py", "/_reload-hash"],
)
def test_no_request_names_a_file_on_the_server(client, path):
    reply = client.get(path)
    assert (reply.status_code, reply.text.strip()) == (404, "404 NOT FOUND")


@given(st.sampled_from(["query", "language", "address", "own", "embedded", "files", "serial", "other"]), anything)
def test_any_request_gets_a_page_or_a_named_refusal(client, opening, field, value):
    reply = client.post(CALLBACK, json=opening({field: value})).json
    assert reply["response"] or "was refused" in reply["sideUpdate"]["trouble"]["data"]["en"]


@given(st.sampled_from(["output", "outputs", "inputs", "state", "changedPropIds"]), anything)
def test_a_broken_envelope_gets_no_traceback(client, opening, field, value):
    reply = client.post(CALLBACK, json=opening({}) | {field: value})
    assert reply.status_code in (200, 400) and "Traceback" not in reply.text


def test_a_request_that_is_too_large_is_told_the_limit(client):
    reply = client.post(CALLBACK, data=b" " * (LARGEST_REQUEST + 1), content_type="application/json")
    assert reply.status_code == 413 and "48 MB" in reply.text


def test_a_fault_shows_no_traceback(client, opening, monkeypatch):
    body = opening({})
    monkeypatch.setattr(shell, "draft_of", lambda *_: 1 / 0)
    reply = client.post(CALLBACK, json=body).text
    assert "Something went wrong" in reply and "division" not in reply


def test_a_folder_of_baselines_is_served_to_everyone(tmp_path):
    with pytest.raises(InputError, match="no baseline file"):
        served_baselines(tmp_path)
    save_baseline(load_baseline("scb1986"), tmp_path / "ours.json.gz")
    tab = Tab("baseline=ours", server=app.create_app(tmp_path, offline=True).server.test_client())
    assert (tab.link["baseline"], tab.notices) == ("ours", [])
