"""The area method from 2019 against the outcome of 2025, and how long a municipality's past trend lasts in it.

It needs SCB's tables in $POPPROJ_REAL_FILES, and takes some minutes. The outcome is the one that popproj bundles.
"""

import os
from dataclasses import replace
from functools import cached_property
from pathlib import Path

import numpy as np

from benchmarks.backtest import BANDED, LINE_YEARS, Trial, held_in_percent, municipal_files, percent, show
from popproj.baselines.area import tidy_file
from popproj.baselines.municipalities.all_places import project_places
from popproj.baselines.municipalities.figures import BASE_YEAR, figures

START = 2019
STUDENTS = (19, 25)
DECADES = 4


class To2025(Trial):
    @cached_property
    def outcome(self):
        """[area, 1, age], both sexes together."""
        return figures("population_2025_by_age").loc[[region.code for region in self.regions]].to_numpy()[:, None]

    @cached_property
    def scaled(self):
        """[area, age]: each age is scaled to Sweden's true sum, which takes the nation's own error away."""
        projected = self.projected.sum(axis=1)
        return projected * self.outcome.sum(axis=(0, 1)) / projected.sum(axis=0)

    def misses(self, edges):
        """[area, group], for the ages from each edge up to the next."""
        projected, outcome = (
            np.add.reduceat(each, edges, axis=1)[:, :-1] for each in (self.scaled, self.outcome[:, 0])
        )
        return projected / outcome - 1


def from_one_year(files):
    """The totals, and the ages of the base year alone with both sexes together."""
    cells = files[0].table.cells.query(f"year == {START}")
    together = cells.groupby(["region", "age", "year"], as_index=False, observed=True)["value"].sum()
    return [tidy_file("population", "ages", together), *(file for file in files if file.kind == "totals")]


def in_five_year_groups(files):
    """As SCB publishes small districts: the last group is 80 and over."""
    ages, *others = from_one_year(files)
    cells = ages.table.cells.assign(age=lambda rows: (rows["age"] // 5 * 5).clip(upper=80))
    grouped = cells.groupby(["region", "sex", "age", "year", "measure"], as_index=False, observed=True)["value"].sum()
    bands = {first: first + 4 for first in range(0, 80, 5)}
    return [ages._replace(table=replace(ages.table, cells=grouped, open_age=80, age_bands=bands)), *others]


def log_shares(totals):
    return np.log(totals / totals.sum(axis=0))


def slopes(past, totals):
    """Each decade's change in the areas' shares of Sweden, regressed on that of the twenty years before the first.

    `past` is by [area] and `totals` by [area, year]. Both changes are yearly, so 1 means that the trend goes on.
    """
    shares = log_shares(totals)
    before = (shares[:, 0] - log_shares(past)) / LINE_YEARS
    decades = np.diff(shares[:, : 10 * DECADES + 1 : 10]) / 10
    return np.polyfit(before, decades, 1)[0]


def show_trends(trial):
    def observed(year):
        """Of the municipalities whose growth shows no change of borders."""
        early = np.array([trial.total(each) for each in range(year - LINE_YEARS, START + 1)], float).T
        totals = np.hstack([early, figures("totals").loc[:, START + 1 :]])
        with np.errstate(divide="ignore", invalid="ignore"):
            steady = (np.abs(np.diff(np.log(totals))) < 0.1).all(axis=1)
        return slopes(totals[steady, 0], totals[steady, LINE_YEARS:])

    rows = {
        **{f"Observed from {year}": observed(year) for year in (1975, 1980, 1984)},
        f"Projected from {START}": slopes(trial.total(START - LINE_YEARS), trial.long_run),
        f"The bundled municipalities, from {BASE_YEAR}": slopes(
            figures("totals")[BASE_YEAR - LINE_YEARS].to_numpy(), project_places().aged().T
        ),
    }
    print("\n| Share of the past trend in each decade | 1 | 2 | 3 | 4 | Fourth over first |\n|---|" + "--:|" * 5)
    for label, found in rows.items():
        print(f"| {label} | " + " | ".join(f"{slope:.2f}" for slope in found) + f" | {found[-1] / found[0]:.0%} |")


ROWS = {
    "Total": lambda trial: percent(np.abs(trial.scaled.sum(axis=1) / trial.outcome.sum(axis=(1, 2)) - 1).mean()),
    "Five-year groups, ages 0–89": lambda trial: percent(np.abs(trial.misses(range(0, 91, 5))).mean()),
    "Ages 19–24": lambda trial: percent(np.abs(trial.misses(STUDENTS)).mean()),
    "Ages 19–24: bias": lambda trial: percent(trial.misses(STUDENTS).mean(), "+"),
}


def main():
    if not (folder := os.environ.get("POPPROJ_REAL_FILES")):
        print("The back-test is skipped: POPPROJ_REAL_FILES does not name a folder of SCB's tables.")
        return
    files = municipal_files(Path(folder))
    inputs = {"Ten years": files, "One year": from_one_year(files), "One year, in groups": in_five_year_groups(files)}
    trials = {label: To2025(each, START, BASE_YEAR - START) for label, each in inputs.items()}
    show(f"Mean error, {START}–{BASE_YEAR}", trials, ROWS)
    show_trends(trials["Ten years"])
    del trials["One year, in groups"]
    show(
        "Inside the 80 / 95 % band",
        trials,
        {name: lambda each, name=name: held_in_percent(each, name) for name in BANDED},
    )


if __name__ == "__main__":
    main()
