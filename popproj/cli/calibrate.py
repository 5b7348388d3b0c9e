"""`popproj calibrate`"""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated

import typer

from popproj.baselines.area.bundled import build_bundled
from popproj.baselines.catalogue import AREAS, BASELINE_FILE, area_names, round_names
from popproj.baselines.file import save_baseline
from popproj.baselines.municipalities import bundle
from popproj.baselines.municipalities.estimating import estimate_parts
from popproj.baselines.municipalities.figures import FOLDER
from popproj.baselines.rounds import recipes
from popproj.baselines.rounds.round import Round
from popproj.model.baseline import Baseline


def command(
    name: Annotated[
        str | None,
        typer.Argument(
            metavar="[ROUND]", help="A bundled round or area, `municipalities`, or a round's folder; without one, all."
        ),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="Write into DIR/ROUND instead of the round's own folder."),
    ] = None,
) -> None:
    """Build a bundled baseline again from its published tables."""

    def save(home: Path, baselines: Mapping[str, Baseline]) -> None:
        folder = output / home.name if output else home
        folder.mkdir(parents=True, exist_ok=True)
        for file, baseline in baselines.items():
            save_baseline(baseline, folder / file)
            typer.echo(f"Wrote {folder / file}", err=True)

    names = [name] if name else [*reversed(round_names()), *area_names(), bundle.NAME]
    rounds = [Round.open(each) for each in names if each not in (*area_names(), bundle.NAME)]
    # A round may borrow profiles from an older one, or work its base population back from its `next_round`.
    for round_ in sorted(rounds, key=lambda round_: "next_round" in round_.spec):
        typer.echo(f"Building {round_.folder.name} ...", err=True)
        save(round_.folder, recipes.build(round_))
    # The areas come last, since they follow the rounds.
    for area in (each for each in names if each in area_names()):
        typer.echo(f"Building {area} ...", err=True)
        save(AREAS / area, {BASELINE_FILE: build_bundled(area)})
    if bundle.NAME in names:
        typer.echo(f"Building {bundle.NAME} ...", err=True)
        folder = output / bundle.NAME if output else FOLDER
        folder.mkdir(parents=True, exist_ok=True)
        bundle.save_parts(estimate_parts(), folder / bundle.FILE)
        typer.echo(f"Wrote {folder / bundle.FILE}", err=True)
