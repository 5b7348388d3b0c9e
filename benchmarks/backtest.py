"""The area method against what happened, beside plain rivals: all 290 municipalities, and the 21 counties.

It needs SCB's tables in $POPPROJ_REAL_FILES, and takes some minutes. To add a figure, write a function from a `Trial`
to a text and put it in ROWS. With `--constants`, it shows instead how the result depends on the constants in
`popproj.methods.local_growth`.
"""

import os
import sys
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path
from unittest.mock import patch

import numpy as np

from popproj import InputError, Scenario, project, simulate
from popproj.baselines.area import build_area, build_areas, read_file, regions_in, tidy_file
from popproj.methods import local_growth
from popproj.model.indicators import People

MUNICIPAL = {"population": "population_*", "deaths": "deaths_*", "totals": "totals_*", "built": "dwellings_*"}
COUNTY = {"population": "county_popn_*", "births": "county_births_*", "deaths": "county_deaths_*"}
LINE_YEARS, RATIO_YEARS, LONG_RUN = 20, 10, 45
BANDED = {"Total": People()} | {
    f"Ages {first}–{last}": People(first, last) for first, last in ((1, 5), (6, 15), (16, 18), (20, 64), (65, 79))
}
BANDED["Ages 80+"] = People(80)


def municipal_files(folder):
    return [read_file(kind, next((folder / "municipal").glob(name))) for kind, name in MUNICIPAL.items()]


def county_files(folder):
    return [read_file(kind, next((folder / "regional").glob(name))) for kind, name in COUNTY.items()]


def known_in(files, year):
    """The files with their rows up to a year only, so that nothing later can reach the builder."""
    return [file._replace(table=replace(file.table, cells=file.table.cells.query(f"year <= {year}"))) for file in files]


def simulations(baselines, until, groups, paths):
    """Each area has its own seed, so that the luck of a few paths evens out over the areas."""
    for seed, baseline in enumerate(baselines):
        yield simulate(baseline, Scenario(until=until), paths, seed, groups=groups)


@dataclass
class Trial:
    """Every area in the files, projected from a base year. Arrays are by [area, ...], in the order of `regions`."""

    files: list
    base_year: int
    ahead: int

    @property
    def year(self):
        return self.base_year + self.ahead

    @cached_property
    def regions(self):
        return regions_in(self.files)

    @cached_property
    def baselines(self):
        areas = [area for _, area in build_areas(known_in(self.files, self.base_year), self.base_year)]
        if failed := [area for area in areas if isinstance(area, InputError)]:
            raise failed[0]
        # No figure here needs the variants, which are most of a baseline's memory.
        return [replace(area.baseline, alternatives={}) for area in areas]

    @cached_property
    def projected(self):
        """[area, sex, age] in `year`."""
        runs = (project(baseline, Scenario(until=self.year)).projection for baseline in self.baselines)
        return np.array([run.population[-1].sum(axis=0) for run in runs])

    @cached_property
    def long_run(self):
        """[area, year]: the totals from the base year, for LONG_RUN years."""
        scenario = Scenario(until=self.base_year + LONG_RUN)
        return np.array([project(baseline, scenario).series["population"] for baseline in self.baselines])

    @cached_property
    def bands(self):
        """For each of BANDED, [5, area] in `year`."""
        runs = simulations(self.baselines, self.year, list(BANDED.values()), 300)
        ends = np.array([[run.bands(ages)[:, -1] for ages in BANDED.values()] for run in runs])
        return dict(zip(BANDED, np.moveaxis(ends, 0, -1), strict=True))

    @cached_property
    def outcome(self):
        """[area, sex, age] in `year`."""
        return self.observed(self.year)

    def observed(self, year):
        """[area, sex, age], women first."""
        cells = self.files[0].table.cells.query(f"year == {year}")
        table = cells.pivot(index="region", columns=["sex", "age"], values="value").sort_index(axis=1)
        return table.loc[self._labels, ["women", "men"]].to_numpy().reshape(len(table), 2, -1)

    def yearly(self, kind, measure, year):
        """[area]: a measure's sum in a year, such as `yearly("built", "dwellings", 2015)`."""
        cells = next(file for file in self.files if file.kind == kind).table.cells
        chosen = cells[(cells["year"] == year) & (cells["measure"] == measure)]
        return chosen.groupby("region")["value"].sum()[self._labels].to_numpy()

    def total(self, year):
        """[area], from the long totals if there are any."""
        return self.yearly(
            "totals" if any(f.kind == "totals" for f in self.files) else "population", "population", year
        )

    @property
    def _labels(self):
        return [region.label for region in self.regions]


def model(trial):
    return trial.projected.sum(axis=(1, 2))


def with_dwellings(trial):
    """With the dwellings that each area went on to complete as its building programme."""
    years = range(trial.base_year + 1, trial.year + 1)
    built = np.array([trial.yearly("built", "dwellings", year) for year in years]).T
    scenarios = (Scenario(until=trial.year, dwellings=dict(zip(years, each, strict=True))) for each in built)
    return np.array([project(*pair).series["population"][-1] for pair in zip(trial.baselines, scenarios, strict=True)])


def no_change(trial):
    return trial.total(trial.base_year)


def straight_line(trial):
    now, before = trial.total(trial.base_year), trial.total(trial.base_year - LINE_YEARS)
    return now + (now - before) * trial.ahead / LINE_YEARS


def cohort_change(trial):
    """[area, sex, age]: each cohort changes as in the last years, and infants keep their ratio to women of 15–49."""
    first = max(trial.base_year - RATIO_YEARS, trial.files[0].table.cells["year"].min())
    past = np.array([trial.observed(year) for year in range(first, trial.base_year + 1)])

    def feeding(population):
        mothers = population[..., :1, 15:50].sum(axis=-1, keepdims=True).repeat(2, axis=-2)
        return np.concatenate([mothers, population[..., :-2], population[..., -2:].sum(-1, keepdims=True)], axis=-1)

    ratios, population = past[1:].sum(axis=0) / np.maximum(feeding(past[:-1]).sum(axis=0), 1), past[-1]
    for _ in range(trial.ahead):
        population = feeding(population) * ratios
    return population


def mean_error(projected, outcome):
    return np.abs(projected / outcome - 1).mean()


def total_error(trial, method=model, scaled=False):
    """With `scaled`, the areas are first scaled to their true sum, which takes the nation's own error away."""
    projected, outcome = method(trial), trial.outcome.sum(axis=(1, 2))
    return mean_error(projected * (outcome.sum() / projected.sum() if scaled else 1), outcome)


def group_error(trial, projected=None, edges=range(0, 91, 5)):
    """Of the age groups from each edge up to the next."""
    cells = trial.projected if projected is None else projected, trial.outcome
    return mean_error(*(np.add.reduceat(each.sum(axis=1), edges, axis=1)[:, :-1] for each in cells))


def held(trial, name):
    """The shares of the areas whose outcome lay inside the 80 % and the 95 % band."""
    outcome, bands = BANDED[name].count(trial.outcome[:, None]), trial.bands[name]
    return [np.mean((bands[low] <= outcome) & (outcome <= bands[-1 - low])) for low in (1, 0)]


def half_width(trial):
    _, lower, median, upper, _ = trial.bands["Total"]
    return np.median((upper - lower) / (2 * median))


def shrinking(trial):
    return int((trial.long_run[:, -1] < trial.long_run[:, 0]).sum())


def over_nation(trial, ahead):
    """The areas' sum over the projection of all Sweden from the same files, less one."""
    files = [file for file in known_in(trial.files, trial.base_year) if file.kind in ("population", "births", "deaths")]
    sums = (
        file.table.cells.groupby(["measure", "sex", "age", "year"], as_index=False)["value"].sum() for file in files
    )
    sweden = build_area([tidy_file(file.kind, file.name, cells) for file, cells in zip(files, sums, strict=True)])
    national = project(sweden.baseline, Scenario(until=trial.base_year + ahead)).series["population"][-1]
    return trial.long_run[:, ahead].sum() / national - 1


def without(trial, *kinds):
    return Trial([file for file in trial.files if file.kind not in kinds], trial.base_year, trial.ahead)


def held_in_percent(trial, name):
    return " / ".join(f"{100 * share:.0f}" for share in held(trial, name)) + " %"


def percent(share, sign=""):
    return f"{100 * share:{sign}.2f} %"


ROWS = {
    "Total: popproj": lambda trial: percent(total_error(trial)),
    "Total: no change": lambda trial: percent(total_error(trial, no_change)),
    "Total: a straight line through 20 years": lambda trial: percent(total_error(trial, straight_line)),
    "Total, scaled to the true sum: popproj": lambda trial: percent(total_error(trial, scaled=True)),
    "Total, scaled: popproj from the population file alone": lambda trial: percent(
        total_error(without(trial, "births", "deaths", "totals", "built"), scaled=True)
    ),
    "Total, scaled: no change": lambda trial: percent(total_error(trial, no_change, scaled=True)),
    "Total, scaled: the straight line": lambda trial: percent(total_error(trial, straight_line, scaled=True)),
    "Five-year groups, ages 0–89: popproj": lambda trial: percent(group_error(trial)),
    "Five-year groups: cohort-change ratios": lambda trial: percent(group_error(trial, cohort_change(trial))),
    "Ages 0–5: popproj": lambda trial: percent(group_error(trial, edges=(0, 6))),
    "Ages 6–15: popproj": lambda trial: percent(group_error(trial, edges=(6, 16))),
    "Ages 80–99: popproj": lambda trial: percent(group_error(trial, edges=(80, 100))),
}
BUILDING_ROWS = {
    "Total: the trend": lambda trial: percent(total_error(trial)),
    "Total: with what was built": lambda trial: percent(total_error(trial, with_dwellings)),
    "Scaled to the true sum: the trend": lambda trial: percent(total_error(trial, scaled=True)),
    "Scaled: with what was built": lambda trial: percent(total_error(trial, with_dwellings, scaled=True)),
}
BAND_ROWS = {name: partial(held_in_percent, name=name) for name in BANDED}
BAND_ROWS["Total: median half-width of the 80 % band"] = lambda trial: percent(half_width(trial))
LONG_RUN_ROWS = {
    f"Municipalities that shrink over {LONG_RUN} years": lambda trial: str(shrinking(trial)),
    "Their sum against the nation after 10 years": lambda trial: percent(over_nation(trial, 10), "+"),
    f"The same after {LONG_RUN} years": lambda trial: percent(over_nation(trial, LONG_RUN), "+"),
}


def show(heading, trials, rows):
    print(f"\n| {heading} | " + " | ".join(trials) + " |\n|---|" + "--:|" * len(trials))
    for label, figure in rows.items():
        print(f"| {label} | " + " | ".join(map(figure, trials.values())) + " |", flush=True)


def show_constants(files):
    print("| Power of the size | Weight of the trend | Scaled error, 2014–19 | Shrink from 2014 |\n|--:|--:|--:|--:|")
    for power, weight in ((0, 0), (0, 0.5), (0.5, 0), (0.5, 0.5), (0.5, 1), (1, 0.5)):
        with patch.multiple(local_growth, FOLLOWING=power, TREND_WEIGHT=weight):
            trial = Trial(files, 2014, 5)
            print(
                f"| {power} | {weight} | {percent(total_error(trial, scaled=True))} | {shrinking(trial)} |", flush=True
            )


def main():
    folder = os.environ.get("POPPROJ_REAL_FILES")
    if not folder:
        print("The back-test is skipped: POPPROJ_REAL_FILES does not name a folder of SCB's tables.")
        return
    municipal = municipal_files(Path(folder))
    if "--constants" in sys.argv:
        show_constants(municipal)
        return
    counties, early = county_files(Path(folder)), Trial(municipal, 2014, 5)
    trials = {"290 municipalities, 2014–19": early}
    trials |= {f"21 counties, {year}–{year + 10}": Trial(counties, year, 10) for year in (1995, 2005)}
    show("Mean error", trials, ROWS)
    show("The building programme", {"290 municipalities, 2014–19": early}, BUILDING_ROWS)
    show("Inside the 80 / 95 % band", trials, BAND_ROWS)
    show("The long run", {"From 2014": early, "From 2019": Trial(municipal, 2019, 0)}, LONG_RUN_ROWS)


if __name__ == "__main__":
    main()
