"""`popproj calibrate`"""

from pathlib import Path
from typing import Annotated

import typer

from popproj.baselines.catalogue import round_names
from popproj.baselines.file import save_baseline
from popproj.baselines.rounds import recipes
from popproj.baselines.rounds.round import Round


def command(
    name: Annotated[
        str | None,
        typer.Argument(metavar="[ROUND]", help="A bundled round or a round's folder; without one, all."),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="Write into DIR/ROUND instead of the round's own folder."),
    ] = None,
) -> None:
    """Build a round's baseline again from its published tables."""
    # A round may borrow profiles from an older one, or work its base population back from its `next_round`.
    rounds = map(Round.open, [name] if name else reversed(round_names()))
    for round_ in sorted(rounds, key=lambda round_: "next_round" in round_.spec):
        folder = output / round_.folder.name if output else round_.folder
        folder.mkdir(parents=True, exist_ok=True)
        typer.echo(f"Building {round_.folder.name} ...", err=True)
        for file, baseline in recipes.build(round_).items():
            save_baseline(baseline, folder / file)
            typer.echo(f"Wrote {folder / file}", err=True)
