"""The `popproj` command. Each command is the function `command` in the module of its name."""

import importlib
import os
import sys

import typer

from popproj.errors import InputError

COMMANDS = {
    "serve": "Serve the dashboard.",
    "baselines": "List the bundled baselines and their variants.",
    "run": "Project a baseline under a scenario.",
    "places": "Project all municipalities under a scenario for Sweden.",
    "districts": "Project a municipality's districts.",
    "uncertainty": "Give the 80 % and 95 % bands around a scenario.",
    "follow-up": "Set a projection against what has since been observed.",
    "advanced": "List or estimate the settings of SCB's assumption models.",
    "validate": "Compare baselines with SCB's published figures.",
    "calibrate": "Build a round's baseline again from its published tables.",
    "read": "Print a table from SCB as tidy CSV.",
    "area": "Build a baseline for a municipality or county from files.",
    "forecast": "Turn a forecast that you already have into a baseline.",
    "fetch": "Build a baseline from SCB's statistical database.",
}
"""Each command's line in `popproj --help`. They stand here so that the list needs no command to be imported."""
_OUT_OF_MEMORY = "There is not enough memory. If a file is large, export fewer regions or years."


def _application(wanted: str | None) -> typer.Typer:
    """Only the wanted command is imported. The others are placeholders, to be listed or suggested."""
    app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
    app.callback(help="Explore Sweden's future population with SCB's cohort-component model.")(lambda: None)
    for name, summary in COMMANDS.items():
        module = "popproj.cli." + name.replace("-", "_")
        command = importlib.import_module(module).command if name == wanted else lambda: None
        app.command(name, short_help=summary)(command)
    return app


def main(arguments: list[str] | None = None) -> None:
    """Run a command. Bad input exits 2 with a line that names the cause."""
    arguments = sys.argv[1:] if arguments is None else arguments
    wanted = next((argument for argument in arguments if not argument.startswith("-")), None)
    try:
        _application(wanted)(arguments, prog_name="popproj")
    except InputError as error:
        print(f"popproj: {error}", file=sys.stderr)
        sys.exit(2)
    except MemoryError as error:
        # The traceback holds on to what filled the memory, and printing needs a little of it.
        error.__traceback__ = None
        print(f"popproj: {_OUT_OF_MEMORY}", file=sys.stderr)
        sys.exit(2)
    except BrokenPipeError:
        # The reader has had enough, as in `popproj run | head`. Python would complain when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        print(f"popproj: {place}{error.strerror or error}", file=sys.stderr)
        sys.exit(2)
