"""The stand-in for SCB, held to replies that were recorded at SCB and to what is known of its server."""

import json

import httpx
import numpy as np
import pytest

from tests import scb_layouts
from tests.scb_register import register_tables
from tests.scb_server import page, problem, scb  # noqa: F401

# ruff: noqa: F811
RECORDED = ("TAB638", "TAB5557", "TAB1264", "TAB6401", "TAB6756", "TAB6640", "TAB6645", "TAB2538")
BIRTHS = {"Region": ["2584"], "ContentsCode": ["00000863"], "Tid": ["2025"]}


@pytest.fixture
def api(scb):
    scb.tables = register_tables()
    scb.config["maxCallsPerTimeWindow"] = 0
    with httpx.Client(base_url=scb.url, trust_env=False) as client:
        yield client


def post(api, table, selection):
    body = {"selection": [{"variableCode": name, "valueCodes": codes} for name, codes in selection.items()]}
    return api.post(f"tables/{table}/data", json=body)


def recorded(real_files, name):
    return json.loads((real_files / "api" / f"{name}.json").read_bytes())


def test_every_recorded_table_has_its_variables_codes_and_labels_in_their_order(api, real_files):
    assert {path.name[:-12] for path in (real_files / "api" / "layouts").glob("*_layout.json")} == set(RECORDED)
    for table in RECORDED:
        layout = recorded(real_files, f"layouts/{table}_layout")
        served = api.get(f"tables/{table}/metadata").json()
        assert served["id"] == ["Region", *layout], table
        for code, variable in layout.items():
            ours = served["dimension"][code]
            assert ours["label"] == variable["label"], (table, code)
            assert list(ours["category"]["label"].items()) == list(variable["values"].items()), (table, code)
            # Where the recording does not say that a variable may be left out, the stand-in demands it.
            assert ours["extension"]["elimination"] == bool(variable["elimination"]), (table, code)


def test_the_limits_and_the_parts_of_a_reply_are_those_recorded(scb, real_files):
    assert scb.config.items() <= recorded(real_files, "config").items()
    table = register_tables()["TAB6401"]
    for name, ours in (("metadata", table.dataset()), ("data", table.dataset(table.default_selection()))):
        theirs = recorded(real_files, f"TAB6471_{name}")
        assert list(ours) == [part for part in theirs if part != "note"]
        assert (ours["version"], ours["class"], ours["role"]) == (theirs["version"], theirs["class"], theirs["role"])


def assert_bears_scbs_noise(births):
    """`births` are by the codes of the mother's age and the child's sex."""
    assert not {1, 2} & set(births.values())
    for sex in ("TotSa", "1", "2"):
        assert len({births[total, sex] for total in ("TotSA", "TOT1", "TOT5", "TOT10")}) == 1
        assert births["45+5", sex] == births["45+10", sex]
        assert births["us", sex] == 0
    gaps = np.array([births[age, "TotSa"] - births[age, "1"] - births[age, "2"] for age in map(str, range(20, 45))])
    assert 1.5 < np.sqrt(np.mean(gaps**2)) < 4 and np.abs(gaps).max() <= 3 * scb_layouts.LARGEST_NOISE


def test_the_recorded_births_bear_this_noise(real_files):
    rows = recorded(real_files, "v1_FoddaKCKM_motala_2025_data")["data"]
    assert_bears_scbs_noise({tuple(row["key"][1:3]): int(row["values"][0]) for row in rows})


def test_the_served_births_bear_this_noise(api):
    ages = list(scb_layouts.mothers_ages(noisy=True))
    sexes = list(scb_layouts.sexes(noisy=True))
    values = post(api, "TAB6401", BIRTHS | {"AlderModer": ages, "Kon": sexes}).json()["value"]
    assert_bears_scbs_noise(dict(zip(((age, sex) for age in ages for sex in sexes), values, strict=True)))


def test_the_noise_is_small_and_has_no_bias_and_spares_only_zero():
    counts = np.tile(np.array([0, 1, 2, 4, 5, 6, 1000])[:, None, None], (1, 2000, 3))
    noise = scb_layouts.with_noise(counts, scb_layouts.sexes(noisy=True)) - counts
    assert np.abs(noise).max(axis=(1, 2)).tolist() == [0, 2, 2, 1, 2, 3, 3]
    assert np.abs(noise.mean(axis=(1, 2))).max() < 0.1


def test_a_variable_that_is_left_out_gives_its_total_and_not_the_sum_of_all_its_codes(api):
    everyone = BIRTHS | {"AlderModer": ["TotSA"]}
    total = post(api, "TAB6401", everyone | {"Kon": ["TotSa"]}).json()["value"]
    assert post(api, "TAB6401", everyone).json()["value"] == total
    query = {f"valueCodes[{name}]": ",".join(codes) for name, codes in everyone.items()}
    assert api.get("tables/TAB6401/data", params=query).json()["value"] == total


def test_faulty_requests_are_answered_as_at_scb(api, scb):
    gone = [api.get(f"tables/TAB1{path}") for path in ("", "/metadata", "/data")]
    assert [reply.status_code for reply in gone] == [404, 404, 400]
    assert {reply.json()["title"] for reply in gone} == {"Non-existent table"}
    repeated = post(api, "TAB6401", BIRTHS | {"AlderModer": ["20", "20"]})
    assert (repeated.status_code, repeated.content) == (500, b"")
    long = api.get("tables/TAB638/data", params={"valueCodes[Alder]": "1" * 2100})
    assert (long.status_code, long.content) == (404, page().body)
    assert len(api.get("tables/TAB638/data").json()["value"]) == 1
    everything = {name: list(labels) for name, (_, labels) in scb.tables["TAB638"].variables.items()}
    assert post(api, "TAB638", everything).json()["title"] == "Too many cells selected"


def test_an_error_is_repeated_for_as_long_as_replies_are_remembered(api, scb):
    scb.remembers_for = 300
    scb.fail_with(problem(404, "Non-existent table"), at="/metadata")
    for seconds in (0, 299, 1):
        scb.clock.sleep(seconds)
        api.get("tables/TAB638/metadata")
    assert scb.statuses() == [404, 404, 200]
