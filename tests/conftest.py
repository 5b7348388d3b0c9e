import os
import socket
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from popproj.cli import main

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=60,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def away_from_scb(tmp_path_factory):
    """No test, and no program that a test starts, can fall back on SCB's own address or on the user's cache."""
    with socket.socket() as closed, pytest.MonkeyPatch.context() as patch:
        closed.bind(("127.0.0.1", 0))
        patch.setenv("POPPROJ_API_URL", f"http://127.0.0.1:{closed.getsockname()[1]}/api/v2")
        patch.setenv("POPPROJ_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="session")
def real_files():
    """The folder of other people's SCB exports, which are read in place and never copied."""
    folder = os.environ.get("POPPROJ_REAL_FILES")
    if not folder or not Path(folder).is_dir():
        pytest.skip("POPPROJ_REAL_FILES does not name a folder of real SCB files")
    return Path(folder)


@pytest.fixture
def cli(capsys):
    """Run `popproj` in this process; gives the exit code, standard output and standard error."""

    def run(*arguments):
        code = 0
        try:
            main([str(argument) for argument in arguments])
        except SystemExit as stop:
            code = stop.code or 0
        return (code, *capsys.readouterr())

    return run
