"""Checks of a round's baseline against what SCB published, as its `round.toml` declares them.

The published figures are the rows of the round's `results.csv`. An empty `birth_group`, `sex`, `age_from` or
`age_to` means no limit, and the birth group `foreign` means all groups but the first.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from popproj.baselines.catalogue import BASELINE_FILE, ROUNDS, load_baseline
from popproj.baselines.rounds.round import Round
from popproj.errors import InputError
from popproj.model.arrays import SEXES, TINY, WOMEN, Array
from popproj.model.baseline import ABROAD, Baseline
from popproj.model.indicators import People, cohort_life_expectancy, from_base_year
from popproj.scenarios.projecting import project
from popproj.scenarios.scenario import Scenario
from popproj.text import Text

SERIES_KEYS = ["variant", "measure", "birth_group", "sex", "age_from", "age_to"]


@dataclass(frozen=True)
class Check:
    label: Text
    fitted: bool
    """Whether the calibration saw these figures, or figures that they are sums of."""
    figures: int
    error: float
    """The largest error, or the mean where the check says so, in the check's unit."""
    unit: str
    """`%`, or the measure's own unit: `years`, `children` or `persons`."""
    bound: float | None
    """Without one the check is only reported."""
    worst_at: str

    @property
    def passed(self) -> bool:
        return self.bound is None or self.error <= self.bound


def validate(round_: Round) -> list[Check]:
    results = round_.table("results")
    return [_check(round_, declared, results) for declared in round_.spec["checks"]]


def _check(round_: Round, declared: Mapping[str, Any], results: pd.DataFrame) -> Check:
    rows = round_.rows(results, declared["rows"]).reset_index(drop=True)
    baseline = load_baseline(round_.folder / declared["baseline"]) if "baseline" in declared else _own(round_)
    errors = np.abs(computed(baseline, rows) - rows["value"].to_numpy())
    unit = declared.get("unit", "%")
    if unit == "%":
        errors *= 100 / np.abs(rows["value"].to_numpy())
    worst = rows.iloc[int(np.argmax(errors))]
    return Check(
        Text(**declared["label"]),
        declared["fitted"],
        len(rows),
        float(errors.mean() if declared.get("statistic") == "mean" else errors.max()),
        unit,
        declared.get("bound"),
        _place(worst),
    )


def _own(round_: Round) -> Baseline:
    bundled = round_.folder.parent == ROUNDS
    return load_baseline(round_.folder.name if bundled else round_.folder / BASELINE_FILE)


def _place(row: "pd.Series[Any]") -> str:
    parts = [str(row["year"]), *(row[key] for key in ("variant", "birth_group", "sex") if pd.notna(row[key]))]
    if pd.notna(row["age_from"]):
        parts.append(f"{row['age_from']:.0f}" + (f"–{row['age_to']:.0f}" if pd.notna(row["age_to"]) else "+"))
    return " ".join(part for part in parts if part != "main")


def computed(baseline: Baseline, rows: pd.DataFrame) -> Array:
    """The engine's figure for each row of a `results.csv`."""
    values = np.empty(len(rows))
    years = rows["year"].to_numpy()
    until = max(baseline.horizon, int(years.max()))
    ids = [group.id for group in baseline.groups]
    found: dict[tuple[Any, ...], Array] = {}
    for place, key in enumerate(series_keys(rows)):
        if key not in found:
            variant, measure, *who = key
            found[key] = _series(baseline, Scenario(variant=variant, until=until), measure, people_of(ids, *who))
        values[place] = found[key][years[place] - baseline.base_year]
    return values


def series_keys(rows: pd.DataFrame) -> list[tuple[Any, ...]]:
    """For each row, all that names its figure but the year. An empty cell is None."""
    keys = rows[SERIES_KEYS].astype(object).where(rows[SERIES_KEYS].notna(), None)
    return list(keys.itertuples(index=False, name=None))


def people_of(
    ids: Sequence[str], group: str | None, sex: str | None, first: float | None, last: float | None
) -> People:
    """The people that a row counts, among the birth groups `ids`."""
    groups = None if group is None else tuple(range(1, len(ids))) if group == ABROAD.id else (ids.index(group),)
    return People(int(first or 0), None if last is None else int(last), SEXES.index(sex) if sex else None, groups)


def _series(baseline: Baseline, scenario: Scenario, measure: str, people: People) -> Array:
    result = project(baseline, scenario)
    projection = result.projection
    groups = list(people.groups or range(len(baseline.groups)))
    match measure:
        case "population":
            return people.count(projection.population)
        case "population_share":
            return people.count(projection.population) / result.series["population"]
        case "population_effect":
            main = _series(baseline, scenario.changed(variant="main"), "population", people)
            return people.count(projection.population) - main
        case "net_migration":
            return from_base_year(people.count(projection.immigrants) - people.count(projection.emigrants))
        case "tfr":
            women = projection.exposure[:, groups, WOMEN].sum(axis=1)
            return from_base_year((projection.births[:, groups].sum(axis=1) / (women + TINY)).sum(axis=1))
        case "life_expectancy":
            return from_base_year(projection.life_expectancy(people.first_age)[:, people.sex])
        case "cohort_life_expectancy":
            return from_base_year(cohort_life_expectancy(projection)[:, people.sex])
        case "births" | "deaths" | "immigrants" | "emigrants":
            return people.count(result.cells()[measure])
        case _ if measure in result.series:
            return result.series[measure]
    raise InputError(f"results.csv has an unknown measure, {measure!r}.")
