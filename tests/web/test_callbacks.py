"""The callbacks as Dash's own scripts see them."""

import threading

import orjson
import pytest

from popproj.baselines.area.example import template
from popproj.baselines.file import write_baseline
from popproj.baselines.register_areas import Register, Status
from popproj.scenarios.advanced import MODELS
from popproj.text import Text
from popproj.web.page import PAGES
from popproj.web.view import heavy_work
from tests.made_up_districts import as_file, in_two_scenarios, population
from tests.toy import toy_baseline
from tests.web.asking import CALLBACK, Tab, client, components, key_of, shelved

VIEWS = [f"baseline=lulea&until=2030&page={key}" for key in PAGES]
VIEWS += [f"until=2030&page=advanced&model={key}" for key in MODELS] + ["baseline=gone~1", "baseline=area-2584"]


@pytest.fixture(scope="module")
def callbacks():
    return client().get("/_dash-dependencies").json


def named_by(callback):
    outputs = [] if callback["no_output"] else callback["output"].strip(".").split("...")
    running = (callback.get("running") or {}).get("running", {})
    properties = [each["id"] for each in (*callback["inputs"], *callback["state"])]
    return properties + [each.rpartition(".")[0] for each in (*outputs, *running)]


def fits(named, identity):
    if isinstance(identity, str) or not named.startswith("{"):
        return named == identity
    pattern = orjson.loads(named)
    return pattern.keys() == identity.keys() and all(
        isinstance(value, list) or identity[key] == value for key, value in pattern.items()
    )


@pytest.mark.slow
def test_every_id_that_a_callback_names_is_on_some_page(callbacks, monkeypatch):
    own = Tab("page=own-area").upload("open-baseline", write_baseline(toy_baseline())).edit("page", "own-area")
    unclear = b"region,age,sex,scenario,2024\nX,0,men,Low,5\nX,0,women,Low,6\nX,0,men,High,7\nX,0,women,High,8\n"
    own.send({"shelf": "area"}, "data", shelved(unclear))
    layouts = [client().get("/_dash-layout").json, own.layout, Tab(embedded=True).layout]
    layouts += [Tab(view).layout for view in VIEWS]
    monkeypatch.setattr(Register, "start", lambda _, name: Status("working", name, Text("", "")))
    layouts.append(Tab("baseline=place-2281-2025&refine=1").layout)
    town = "baseline=place-2281-2025&page=districts"
    districts = Tab(town).upload("add-district-population", as_file(population()))
    layouts += [districts.layout, Tab(districts.query).layout, Tab(town, districts.own).layout]
    layouts.append(Tab(town).upload("add-district-population", as_file(in_two_scenarios())).layout)
    monkeypatch.setattr(client().application.config["REGISTER"], "offline", False)
    monkeypatch.setattr(Register, "start_districts", Register.start)
    layouts.append(Tab(f"{town}&fetch-districts=1").layout)
    ids = {key_of(each["props"]["id"]): each["props"]["id"] for each in components(layouts) if "id" in each["props"]}
    named = {name for callback in callbacks for name in named_by(callback)}
    assert len(named) > 100
    assert [name for name in named if not any(fits(name, identity) for identity in ids.values())] == []


def test_every_callback_on_the_server_has_named_outputs(callbacks):
    on_server = [each for each in callbacks if not each["clientside_function"]]
    assert [each["inputs"] for each in on_server if each["no_output"] or "{" in each["output"]] == []
    assert any("overview-pyramid.figure" in each["output"] for each in on_server)


def test_a_busy_worker_asks_heavy_requests_to_come_back_and_still_answers_a_slider():
    tab, begun, done = Tab("until=2030"), threading.Event(), threading.Event()

    def work():
        with heavy_work():
            begun.set()
            done.wait()

    threading.Thread(target=work).start()
    begun.wait()
    try:
        reply = client().post(CALLBACK, json=tab.request("save-report", "n_clicks", 1))
        assert (reply.status_code, reply.headers["Retry-After"]) == (202, "1")
        assert tab.edit("tfr-shift", "0.1").link["tfr-shift"] == "0.1"
    finally:
        done.set()


def test_a_shelf_is_read_no_further_than_its_limit():
    tab = Tab("page=own-area").send({"shelf": "area"}, "data", shelved(*[template(filled=True)] * 21))
    assert str(tab.exhibits("text")["files"]).count("all that can be read at once") == 1
