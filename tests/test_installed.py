import os
import subprocess
import sys
import zipfile
from pathlib import Path

import httpx
from hatchling.builders.wheel import WheelBuilder

from tests.servers import Server
from tests.web.asking import Tab

ROOT = Path(__file__).parents[1]


def assert_serves(server):
    with httpx.Client(base_url=server.url, trust_env=False, timeout=60) as client:
        assert client.get("healthz").status_code == client.get("assets/link.js").status_code == 200
        assert "SCB 2026" in str(Tab(server=client).exhibits("figure"))


def test_the_wheel_runs_and_serves_from_any_folder(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    zipfile.ZipFile(wheel).extractall(tmp_path / "site")
    elsewhere = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(tmp_path / "site")}}

    def output(*arguments):
        return subprocess.run(
            [sys.executable, *arguments], capture_output=True, text=True, check=True, **elsewhere
        ).stdout

    assert output("-c", "from popproj.resources import DATA; print(DATA)").startswith(str(tmp_path))
    assert output("-m", "popproj", "run", "scb2016").splitlines()[-1].startswith("2060,")
    with Server(**elsewhere) as server:
        assert_serves(server)


def test_gunicorn_serves_the_checkout():
    with Server(
        command=[sys.executable, "-m", "gunicorn", "app:server", "--bind", "127.0.0.1:{port}"], cwd=ROOT
    ) as server:
        assert_serves(server)
