"""`popproj validate`"""

import csv
import sys
from typing import Annotated

import typer

from popproj.baselines.catalogue import round_names
from popproj.baselines.rounds.round import Round
from popproj.baselines.rounds.validate import validate


def command(
    baseline: Annotated[
        str | None, typer.Argument(help="A bundled baseline or a round's folder; without one, all.")
    ] = None,
) -> None:
    """Compare baselines with SCB's published figures. Exits 1 if a bound is missed."""
    rounds = [Round.open(name) for name in ([baseline] if baseline else round_names())]
    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerow(["baseline", "check", "fitted", "figures", "error", "bound", "unit", "worst_at", "result"])
    missed = 0
    for round_ in rounds:
        for note in round_.spec.get("notes", ()):
            typer.echo(f"{round_.folder.name}: {note['en']}", err=True)
        for check in validate(round_):
            missed += not check.passed
            result = "reported" if check.bound is None else "pass" if check.passed else "FAIL"
            fitted = "fitted" if check.fitted else "not fitted"
            figures = [check.figures, f"{check.error:.4f}", check.bound, check.unit, check.worst_at]
            table.writerow([round_.folder.name, check.label.en, fitted, *figures, result])
    if missed:
        typer.echo(f"popproj: {missed} of the checks missed their bounds.", err=True)
        raise typer.Exit(1)
