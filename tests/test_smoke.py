"""A short walk through every library that popproj uses. `make lowest` takes it on their lowest allowed versions."""

import importlib
import io
import pkgutil

import httpx
import pandas as pd
import pytest

import popproj
from popproj.cli import COMMANDS
from popproj.resources import DATA
from tests.scb_server import scb  # noqa: F401
from tests.scb_tables import regional_table
from tests.servers import Server

# ruff: noqa: F811
pytestmark = pytest.mark.slow


@pytest.fixture
def run(cli):
    def output(*arguments):
        code, out, err = cli(*arguments)
        assert code == 0, err
        return out

    return output


def test_every_module_imports_and_every_command_has_help(run):
    for module in pkgutil.walk_packages(popproj.__path__, "popproj."):
        if module.name != "popproj.__main__":
            importlib.import_module(module.name)
    assert all("Usage" in run(command, "--help") for command in COMMANDS)


def test_a_projection_is_printed_saved_as_a_workbook_and_given_bands(run, tmp_path):
    main, fewer = (pd.read_csv(io.StringIO(run("run", "scb2026", *more))) for more in ((), ("--tfr-shift=-0.3",)))
    assert 10e6 < fewer["population"].iloc[-1] < main["population"].iloc[-1] < 13e6
    run("run", "scb2026", "-o", tmp_path / "sweden.xlsx")
    sheets = pd.read_excel(tmp_path / "sweden.xlsx", sheet_name=None, header=None, engine="calamine")
    assert any((sheet == 2070).any(axis=None) for sheet in sheets.values())
    assert "2070" in run("uncertainty", "scb2026", "--paths", 100)


def test_an_area_is_built_from_a_file_and_another_is_fetched(run, scb, tmp_path):
    scb.tables = {"TAB698": regional_table(years=3)}
    run("area", "--population", DATA / "areas" / "lulea" / "population.csv", "-o", tmp_path / "own.json")
    run("fetch", "--region", "0998", "-o", tmp_path / "fetched.json")
    sizes = [popproj.load_baseline(tmp_path / name).population.sum() for name in ("own.json", "fetched.json")]
    assert sizes == pytest.approx([80_304, 40_000], rel=0.001)


def test_the_dashboard_is_served():
    with Server() as server, httpx.Client(base_url=server.url, trust_env=False, timeout=60) as client:
        paths = ("", "healthz", "_dash-layout", "_dash-dependencies")
        assert [client.get(path).status_code for path in paths] == [200] * len(paths)
