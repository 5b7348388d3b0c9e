"""What pyproject.toml, the pinned requirements and the Dockerfile promise."""

import ast
import json
import os
import re
import subprocess
import sys
import time
import tomllib
from functools import cache
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.scb_server import Reply, Server

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
DECLARED = {canonicalize_name(each.name): each for each in map(Requirement, PROJECT["dependencies"])}
DISTRIBUTIONS = {"docx": "python-docx", "PIL": "pillow"}
"""Those that are not named as their module."""


@cache
def imported():
    modules = set()
    for path in (ROOT / "app.py", *(ROOT / "popproj").rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                modules |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                modules.add(node.module)
    packages = {module.partition(".")[0] for module in modules} - sys.stdlib_module_names - {"popproj"}
    return {canonicalize_name(DISTRIBUTIONS.get(package, package)) for package in packages}


def test_the_libraries_that_are_declared_are_those_that_are_imported():
    assert imported() == DECLARED.keys()


@pytest.mark.parametrize("file", ["requirements.txt", "requirements-dev.txt"])
def test_every_declared_library_is_pinned_within_its_range_and_to_no_registry(file):
    pins = [Requirement(line) for line in (ROOT / file).read_text("utf-8").splitlines()]
    assert DECLARED.keys() <= {pin.name for pin in pins}
    for pin in pins:
        (exactly,) = pin.specifier
        assert exactly.operator == "==" and exactly.version in DECLARED.get(pin.name, pin).specifier, pin


def test_every_declared_library_has_a_lowest_version():
    assert [name for name, each in DECLARED.items() if ">=" not in str(each.specifier)] == []


def test_the_images_user_owns_each_folder_that_the_program_writes_in():
    dockerfile = (ROOT / "Dockerfile").read_text("utf-8")
    owned = re.search(r"install --directory --owner popproj (.*)", dockerfile)[1].split()
    for name in ("POPPROJ_CACHE", "MPLCONFIGDIR"):
        assert f"${name}" in owned and re.search(rf"^ENV .*\b{name}=/", dockerfile, re.MULTILINE)


@pytest.mark.parametrize(("status", "exit_code"), [(200, 0), (503, 1)])
def test_the_health_check_asks_the_server_itself_and_not_the_proxy(status, exit_code):
    command = re.search(r"HEALTHCHECK.*\n\s*CMD (.*)", (ROOT / "Dockerfile").read_text("utf-8"))[1]
    with Server(time) as dashboard, Server(time) as proxy:
        dashboard.interfere = lambda path: Reply(status=status)
        arguments = json.loads(command.replace("8050", str(dashboard.server_port)))[1:]
        proxies = dict.fromkeys(("http_proxy", "HTTP_PROXY"), proxy.url.removesuffix("/api/v2"))
        done = subprocess.run([sys.executable, *arguments], env=os.environ | proxies | {"no_proxy": "", "NO_PROXY": ""})
    assert (done.returncode, dashboard.statuses("/healthz"), proxy.log) == (exit_code, [status], [])
