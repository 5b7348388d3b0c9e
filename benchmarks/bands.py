"""How often the bands held what happened. With `--fit`, the constants of the spread `record` are estimated instead.

The nation needs only the bundled data. The areas need SCB's tables in $POPPROJ_REAL_FILES, and take some minutes.
"""

import itertools
import os
import sys
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from unittest.mock import patch

import numpy as np

from benchmarks.backtest import Trial, municipal_files, simulations
from popproj import load_baseline, project, simulate
from popproj.baselines.area.nation import FIRST_YEAR, nation_in
from popproj.baselines.area.totals import LINE_YEARS, line_through
from popproj.baselines.observed import national_history
from popproj.model.indicators import People
from popproj.scenarios.uncertainty import area_errors, coverage, national_errors, simulation
from popproj.scenarios.uncertainty.area_errors import AgeErrors, GrowthError
from popproj.scenarios.uncertainty.coverage import COUNTS
from popproj.scenarios.uncertainty.national_errors import Error

ROUNDS = ("scb2011", "scb2012", "scb2016")
FIRST_ORIGIN, FIRST_ROUND = 1980, 1985
LAST_MUNICIPAL_YEAR = 2019
Z_80, Z_95 = 1.2816, 1.96

SERIES = {"fertility": "tfr", "mortality": "e0", "immigration": "immigrants", "emigration": "emigrants"}
YEARS_AHEAD = {"fertility": 30, "mortality": 30, "immigration": 15, "emigration": 15}
"""Further ahead, assuming no change in migration misses mostly by its upward trend, which a round allows for."""
LONGEST_MEMORY = {"fertility": 0.95, "mortality": 1.0, "immigration": 0.9, "emigration": 0.9}
RECENT_YEARS, PACE_WEIGHT = 5, 0.45
"""The area method's growth over the nation's is close to 0.45 × the last 5 years' plus 0.45 × the last 20 years'."""
FITTED_AGES = (People(0, 4), People(6, 15), People(65, 79))
"""The ages that say most about each of `AgeErrors`."""
SIZE_CLASSES = (0, 10_000, 20_000, 50_000, np.inf)


@contextmanager
def using(module, **constants):
    """Simulations are cached by their arguments, so the cache is emptied when the constants change."""
    with patch.multiple(module, **constants):
        simulation._simulations.clear()
        yield
    simulation._simulations.clear()


def misfit(squares, deviation):
    """The lower, the likelier are errors with these mean squares under a normal distribution."""
    return (np.log(deviation) + squares / (2 * deviation**2)).sum(axis=-1)


def on_log_scale(name, values_of):
    """A year of life expectancy is about a ninth in the log of the death rates."""
    if name == "mortality":
        return -(values_of("e0_women") + values_of("e0_men")) / 2 / 9
    return np.log(values_of(SERIES[name]))


@cache
def observed(name):
    """[year], from FIRST_YEAR."""
    return on_log_scale(name, lambda measure: national_history().series[measure])


def errors_of_round(name, round_):
    """[years ahead]"""
    result = project(load_baseline(round_))
    outcome = observed(name)[result.years[1] - FIRST_YEAR :]
    return outcome - on_log_scale(name, lambda measure: result.series[measure][1 : len(outcome) + 1])


def errors_of_series(name):
    """From each year since 1980, of assuming no change; for mortality, that it falls as in the last twenty years."""
    series = observed(name)
    for t in range(FIRST_ORIGIN - FIRST_YEAR, len(series) - 1):
        slope = (series[t] - series[t - 20]) / 20 if name == "mortality" else 0
        yield series[t + 1 :] - series[t] - slope * np.arange(1, len(series) - t)


def mean_squares(errors, years):
    """[years ahead]; NaN beyond the longest of the errors."""
    errors = list(errors)
    squares = ([each[t] ** 2 for each in errors if t < len(each)] for t in range(years))
    return np.array([np.mean(each) if each else np.nan for each in squares])


def fit_national(name, rounds=ROUNDS):
    """The rounds and the observed series weigh the same, at each horizon that both reach."""
    years = YEARS_AHEAD[name]
    sources = ((errors_of_round(name, round_) for round_ in rounds), errors_of_series(name))
    squares = np.nanmean([mean_squares(errors, years) for errors in sources], axis=0)
    shocks = np.geomspace(0.001, 0.3, 300)[:, None, None]
    noises = np.linspace(0, np.sqrt(squares[0]), 21)[:, None]

    def best(memory, momentum):
        scores = misfit(squares, np.hypot(shocks * Error(1, memory, momentum, 0).deviation(years), noises))
        shock, noise = np.unravel_index(scores.argmin(), scores.shape)
        return scores.min(), (shocks.flat[shock], memory, momentum, noises.flat[noise])

    roots = np.arange(0, LONGEST_MEMORY[name] + 0.01, 0.05)
    fitted = min(best(memory, momentum) for momentum, memory in itertools.combinations_with_replacement(roots, 2))[1]
    return Error(*(float(f"{value:.2g}") for value in fitted))


def held(rounds, spread="record", measures=COUNTS):
    """The shares of the outcomes inside the 80 % and the 95 % band."""
    found = [each for name in rounds for each in coverage(load_baseline(name), spread) if each.measure in measures]
    return np.sum([(each.held_80, each.held_95) for each in found], axis=0) / sum(len(each.years) for each in found)


def row(label, *pairs, decimals=0):
    cells = (" / ".join(f"{100 * share:.{decimals}f}" for share in pair) + " %" for pair in pairs)
    print(f"| {label} | " + " | ".join(cells) + " |", flush=True)


def show_nation():
    print("| Inside the 80 / 95 % band | `record` | `scb` |\n|---|--:|--:|")
    for label, measures in (("All eight measures", COUNTS), *((measure, [measure]) for measure in COUNTS)):
        row(label, held(ROUNDS, "record", measures), held(ROUNDS, "scb", measures))
    print("\n| Round | `record` | `record`, fitted without the round | `scb` |\n|---|--:|--:|--:|")
    for round_ in (*ROUNDS, "scb1986"):
        others = [other for other in ROUNDS if other != round_]
        with using(national_errors, ERRORS={name: fit_national(name, others) for name in SERIES}):
            left_out = held([round_])
        row(round_, held([round_]), left_out, held([round_], "scb"))

    baseline, oldest = load_baseline("scb2026"), {"80+": People(80), "100+": People(100)}
    measures = {name: name for name in ("population", "tfr", "e0_women", "immigrants", "emigrants")} | oldest
    print(
        "\n| scb2026, 95 % band | `record`, 2035 | `record`, 2070 | `scb`, 2035 | `scb`, 2070 |\n|---|--:|--:|--:|--:|"
    )
    runs = [simulate(baseline, spread=spread, groups=list(oldest.values())) for spread in ("record", "scb")]
    for label, measure in measures.items():
        ends = (run.bands(measure)[[0, -1], year - baseline.base_year] for run in runs for year in (2035, 2070))
        cells = ("–".join(f"{end:.2f}" if end < 200 else f"{round(end, -2):,.0f}" for end in pair) for pair in ends)
        print(f"| {label} | " + " | ".join(cells) + " |")


def errors_of_totals(trial):
    """{years ahead: [size, error; origin, municipality]}, from each year since 1980.

    The ages are known only from 2010, so the totals are projected by a rule that comes close to the area method.
    """
    last = LAST_MUNICIPAL_YEAR - FIRST_YEAR
    totals = np.array([trial.total(FIRST_YEAR + t) for t in range(last + 1)]).T
    sweden, errors = totals.sum(axis=0), {ahead: [] for ahead in range(1, max(area_errors.HORIZONS) + 1)}
    for year in range(FIRST_ORIGIN, LAST_MUNICIPAL_YEAR):
        t, ahead = year - FIRST_YEAR, np.arange(1, len(errors) + 1)
        recent = np.where(np.arange(last + 1) >= t - RECENT_YEARS, totals, np.nan)
        pace = sum(np.array([line_through(own, sweden, year).pace for own in known]) for known in (totals, recent))
        if year >= FIRST_ROUND:
            national = nation_in(year).totals[t + ahead] / sweden[t]
        else:
            national = 1 + ahead * (1 - sweden[t - LINE_YEARS] / sweden[t]) / LINE_YEARS
        for n in ahead[t + ahead <= last]:
            projected = totals[:, t] * national[n - 1] * np.exp(PACE_WEIGHT * pace * n)
            errors[n].append((totals[:, t], np.log(totals[:, t + n] / projected)))
    return {n: np.swapaxes(found, 0, 1) for n, found in errors.items()}


def fit_growth(errors):
    """On the first ten years ahead, which have many more independent periods than the next ten."""

    def score(growth):
        return sum(misfit(errors[n][1] ** 2, growth.of_total(errors[n][0], n)).mean() for n in (1, 2, 3, 5, 7, 10))

    grid = itertools.product(np.arange(50, 75) / 10_000, np.arange(0, 21, 2) / 100, np.arange(80, 96) / 100)
    return min((GrowthError(*map(float, values)) for values in grid), key=score)


def fit_by_age(trial, paths=50):
    """So that the groups' shares of the total vary as much in the paths as they missed by in the trial.

    The nation's error in fertility is known from far more years, so it is left out on both sides.
    """

    def log_shares(cells):
        return np.log([ages.count(cells[:, None]) / cells.sum(axis=(1, 2)) for ages in FITTED_AGES])

    known = national_errors.ERRORS | {"fertility": Error(0, 0, 0, 0)}

    def variances(constants):
        with using(area_errors, BY_AGE=AgeErrors(*constants)), using(national_errors, ERRORS=known):
            runs = simulations(trial.baselines, trial.year, FITTED_AGES, paths)
            shares = [[run.paths(ages)[-1] / run.paths("population")[-1] for ages in FITTED_AGES] for run in runs]
        return np.log(shares).var(axis=-1, ddof=1).mean(axis=0)

    # A variance is a sum of the squares of the constants, each with a weight that one run finds.
    step, count = 0.1, len(FITTED_AGES)
    without = variances(np.zeros(count))
    weights = np.transpose([variances(step * unit) - without for unit in np.eye(count)]) / step**2
    errors = log_shares(trial.outcome) - log_shares(trial.projected)
    errors[0] -= errors[0].mean()
    missed = (errors**2).mean(axis=1)
    return AgeErrors(*np.sqrt(np.maximum(np.linalg.solve(weights, missed - without), 0)).round(3).tolist())


def show_totals(errors):
    def inside(n, chosen=np.s_[:]):
        sizes, missed = (part[chosen] for part in errors[n])
        return [np.mean(np.abs(missed) <= z * area_errors.GROWTH.of_total(sizes, n)) for z in (Z_80, Z_95)]

    horizons = area_errors.HORIZONS
    print("\n| Totals inside the 80 / 95 % band; years ahead | " + " | ".join(map(str, horizons)) + " |")
    print("|---|" + "--:|" * len(horizons))
    row("All municipalities, from each year since 1980", *map(inside, horizons))
    for low, high in itertools.pairwise(SIZE_CLASSES):
        row(f"{low:,} to {high:,}", *(inside(n, (low <= errors[n][0]) & (errors[n][0] < high)) for n in horizons))
    row("The worst starting year", *(min(inside(n, t) for t in range(len(errors[n][0]))) for n in horizons))


def show_widths(trial):
    """The tables of totals use the formula. This shows how close the paths, which users get, come to it."""
    horizons, baselines = area_errors.HORIZONS, trial.baselines[::5]
    runs = simulations(baselines, trial.base_year + max(horizons), (), 200)
    bands = np.array([run.bands("population") for run in runs])
    widths = np.median((bands[:, 3] - bands[:, 1]) / (2 * bands[:, 2]), axis=0)
    sizes = bands[:, 2, 0]
    pairs = ((Z_80 * np.median(area_errors.GROWTH.of_total(sizes, n)), widths[n]) for n in horizons)
    row("Median half-width of the 80 % band: formula / paths", *pairs, decimals=1)


def main():
    fitting, folder = "--fit" in sys.argv, os.environ.get("POPPROJ_REAL_FILES")
    if fitting:
        print("ERRORS =", {name: fit_national(name) for name in SERIES})
    else:
        show_nation()
    if not folder:
        print("The areas are skipped: POPPROJ_REAL_FILES does not name a folder of SCB's tables.")
        return
    trial = Trial(municipal_files(Path(folder)), 2014, 5)
    errors = errors_of_totals(trial)
    if fitting:
        print("GROWTH =", growth := fit_growth(errors), flush=True)
        with using(area_errors, GROWTH=growth):
            print("BY_AGE =", fit_by_age(trial))
    else:
        show_totals(errors)
        show_widths(trial)


if __name__ == "__main__":
    main()
