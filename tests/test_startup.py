"""Names and commands are imported only when they are used."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import popproj
from popproj.cli import COMMANDS


def test_help_imports_no_numerical_library():
    arguments = [sys.executable, "-X", "importtime", "-m", "popproj", "--help"]
    done = subprocess.run(arguments, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported and not imported & {"numpy", "pandas", "pydantic", "dash"}
    assert all(summary in done.stdout for summary in COMMANDS.values())


@pytest.mark.parametrize("name", COMMANDS)
def test_every_listed_command_has_its_own_help(cli, name):
    code, out, _ = cli(name, "--help")
    description = sys.modules["popproj.cli." + name.replace("-", "_")].command.__doc__
    assert code == 0 and " ".join(description.split()[:5]) in " ".join(out.split())


def test_a_command_after_two_dashes_is_run_and_a_misspelt_one_is_refused(cli):
    assert "scb2026" in cli("--", "baselines")[1]
    code, _, err = cli("baseline")
    assert code == 2 and "No such command" in err


def test_type_checkers_see_the_names_that_programs_get():
    tree = ast.parse(Path(popproj.__file__).read_text("utf-8"))
    imports = (node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom))
    declared = {alias.asname: node.module for node in imports for alias in node.names if alias.asname}
    assert declared == popproj._MODULE_OF
    assert all(hasattr(popproj, name) and name in dir(popproj) for name in popproj.__all__)
    assert not hasattr(popproj, "no_such_name")
