"""Estimates the constants of `popproj.methods.housing` from the 290 municipalities, projected from 2014 to 2019.

What each municipality gained beyond its projection is regressed on the dwellings that it completed beyond those that
its projected growth called for. Both are per inhabitant, and the intercept takes up the nation's own error. It needs
SCB's tables in $POPPROJ_REAL_FILES.
"""

import os
import sys
from itertools import pairwise
from pathlib import Path

import numpy as np

from benchmarks.backtest import Trial, municipal_files
from popproj import Scenario, project
from popproj.methods.housing import NEWCOMERS_AGES
from popproj.model.step import aged


def slope(x, y, size, by_size=False):
    """Of y by [area, ...] on x by [area], both per inhabitant. Small areas are noisier, so they weigh less."""
    weights = size**0.25
    columns = np.array([x / size, np.ones(len(x)), *([np.log(size)] if by_size else [])])
    return np.linalg.lstsq((columns * weights).T, (y.T / size * weights).T)[0][0]


def with_interval(x, y, size, by_size=False):
    draws = np.random.default_rng(0).integers(len(x), size=(1000, len(x)))
    low, high = np.quantile([slope(x[each], y[each], size[each], by_size) for each in draws], [0.025, 0.975])
    return f"{slope(x, y, size, by_size):.2f} (95 %: {low:.2f} to {high:.2f})"


def cohort_gains(populations):
    """[area, age] from [year, area, sex, age]: what the cohorts gained, by their age at the time. Moves less deaths."""
    return sum(after - aged(before) for before, after in pairwise(populations)).sum(axis=1)


def main():
    folder = os.environ.get("POPPROJ_REAL_FILES") or sys.exit("POPPROJ_REAL_FILES must name a folder of SCB's tables.")
    trial = Trial(municipal_files(Path(folder)), 2014, 5)
    years, size = range(trial.base_year, trial.year + 1), trial.total(trial.base_year)
    built = {year: trial.yearly("built", "dwellings", year) for year in years[1:]}

    def run(**settings):
        """[year, area, sex, age]"""
        plans = ({year: counts[area] for year, counts in built.items()} for area in range(len(size)))
        scenarios = (Scenario(until=trial.year, dwellings=plan, **settings) for plan in plans)
        runs = (project(*pair).projection for pair in zip(trial.baselines, scenarios, strict=True))
        return np.stack([each.population.sum(axis=1) for each in runs], axis=1)

    plain, housed = run(persons_per_dwelling=0), run(persons_per_dwelling=1)
    observed = np.array([trial.observed(year) for year in years])
    # One mover a dwelling gives a little more than one inhabitant, as the movers have children.
    effect, missed = ((each[-1] - plain[-1]).sum(axis=(1, 2)) for each in (housed, observed))
    print(f"PERSONS_PER_DWELLING: {with_interval(effect, missed, size)}")
    print(f"The same among areas of one size: {with_interval(effect, missed, size, by_size=True)}")

    gains = cohort_gains(observed) - cohort_gains(plain)
    # Those aged 0 are mostly births. Infants have had half a year to move in, so they count as half of the next age.
    gains[:, 0] = gains[:, 1] / 2
    # Large towns both build more and draw other ages than small ones do, so size is held constant.
    by_group = np.maximum(slope(effect, np.add.reduceat(gains, list(NEWCOMERS_AGES), axis=1), size, by_size=True), 0)
    print(
        "NEWCOMERS_AGES:", dict(zip(NEWCOMERS_AGES, (100 * by_group / by_group.sum()).round(1).tolist(), strict=True))
    )

    outcome = observed[-1].sum(axis=(1, 2))
    print("\n| Persons per dwelling | Mean error | Scaled to the true sum |\n|--:|--:|--:|")
    for persons in (0, 0.7, 1.1, 1.5, 2.1):
        totals = plain[-1].sum(axis=(1, 2)) + persons * effect
        errors = (np.abs(totals * scale / outcome - 1).mean() for scale in (1, outcome.sum() / totals.sum()))
        print(f"| {persons} | " + " | ".join(f"{100 * error:.2f} %" for error in errors) + " |")


if __name__ == "__main__":
    main()
