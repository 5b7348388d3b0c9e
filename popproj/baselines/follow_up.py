"""A projection against what has since been observed: the total, age groups, and what made the gap."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from popproj.baselines.area.checks import Checks
from popproj.baselines.area.events import partial
from popproj.baselines.area.files import AreaFile, choose_region, regions_in, rows_of
from popproj.baselines.area.kinds import label_of
from popproj.baselines.area.nation import national_rounds, regrouped
from popproj.baselines.area.records import ByAge, observed_by_age, with_observed
from popproj.baselines.area.year_cells import population_in
from popproj.baselines.observed import history_of
from popproj.baselines.places import places
from popproj.errors import InputError
from popproj.formatting import COUNT, PERCENT
from popproj.model.arrays import Array
from popproj.model.baseline import Baseline
from popproj.model.indicators import People, age_bands
from popproj.scenarios.result import Result
from popproj.scenarios.service_findings import Finding
from popproj.text import Language, Text

AGE_GROUPS = {
    f"age_{first}_{last or 'plus'}": People(first, last)
    for first, last in ((0, 5), (6, 15), (16, 19), (20, 29), (30, 44), (45, 64), (65, 79), (80, None))
}
_BANDS = dict(zip(("age_0_19", "age_20_64", "age_65_plus"), age_bands(), strict=True))
"""For an outcome that is not known by single age."""
CAUSES = {
    "births": Text("Births", "Födda"),
    "deaths": Text("Deaths", "Döda"),
    "net_migration": Text("Net migration", "Flyttnetto"),
    "other": Text("Corrections", "Justeringar"),
    "born_since": Text("Children born since the start", "Barn födda efter starten"),
    "older_cohorts": Text("Deaths and moves", "Döda och flyttningar"),
}
"""The last two stand in for the others where births or deaths are not known."""
_FLOWS = ("births", "deaths", "net_migration")


class Outcome(NamedTuple):
    """Observations by year."""

    series: dict[str, dict[int, float]]
    """Named as the summary's columns."""
    by_age: dict[int, Array]
    """[sex, age]"""


def outcome_in(baseline: Baseline) -> Outcome:
    known = {name: baseline.history.known(name) for name in ("population", *_BANDS, *_FLOWS)}
    by_age = observed_by_age(baseline)
    series = {name: dict(zip(years, values.tolist(), strict=True)) for name, (years, values) in known.items()}
    return Outcome(series, dict(zip(*by_age, strict=True)) if by_age else {})


def outcome_of_later(baseline: Baseline, later: Baseline) -> Outcome:
    """What a later baseline of the same area has observed."""
    return _joined(baseline, outcome_in(later), later.region.en)


def outcome_of_files(baseline: Baseline, files: Sequence[AreaFile], region: str | None = None) -> Outcome:
    """From the population by age, of which one year is enough, and births and deaths if the files have them."""
    code = baseline.name.removeprefix("area-").partition("-")[0]
    own = code if code.isdigit() and any(each.code == code for each in regions_in(files)) else baseline.region.sv
    chosen = choose_region(files, region or (own if len(regions_in(files)) > 1 else None))
    rows, usual = rows_of(files, chosen, Checks()), regrouped(national_rounds()[0].population.sum(axis=0))
    counted = rows["population"].query(f"value > 0 and year >= {baseline.base_year}")
    by_age = {year: population_in(rows["population"], year, usual) for year in sorted(set(counted["year"].tolist()))}
    series = {"population": {year: float(cells.sum()) for year, cells in by_age.items()}}
    for flow in ("births", "deaths"):
        cells = rows[flow].dropna(subset="value")
        if fault := partial(cells, flow):
            name = label_of(flow)
            raise InputError(f"The figures for {name.en} {fault.en}", f"Talen för {name.sv} {fault.sv}")
        series[flow] = {int(year): float(cells["value"][cells["year"] == year].sum()) for year in set(cells["year"])}
    return _joined(baseline, Outcome(series, by_age), "" if region else chosen.name)


def _joined(baseline: Baseline, new: Outcome, name: str) -> Outcome:
    """The baseline's own observations with the new ones, once those are seen to be for the same area."""
    start, totals = float(baseline.population.sum()), new.series["population"]
    year = min((year for year in totals if year >= baseline.base_year), default=None)
    if year is not None and abs(totals[year] / start - 1) > 0.02 + (0.04 + 2 / start**0.5) * (
        year - baseline.base_year
    ):
        sizes = [(COUNT(totals[year], language), COUNT(start, language)) for language in ("en", "sv")]
        raise InputError(
            f"The outcome has {sizes[0][0]} inhabitants in {year}, and the projection starts from {sizes[0][1]}. "
            "Give figures for the same area.",
            f"Utfallet har {sizes[1][0]} invånare {year}, och framskrivningen utgår från {sizes[1][1]}. "
            "Ange uppgifter för samma område.",
        )
    known = {place.name for place in places()}
    if name != baseline.region.sv and {name, baseline.region.sv} <= known:
        raise InputError(
            f"The outcome is for {name}, but the projection is for {baseline.region.en}.",
            f"Utfallet gäller {name}, men framskrivningen gäller {baseline.region.sv}.",
        )
    own = outcome_in(baseline)
    return Outcome({key: old | new.series.get(key, {}) for key, old in own.series.items()}, own.by_age | new.by_age)


def with_outcome(baseline: Baseline, outcome: Outcome) -> Baseline:
    """The baseline with the outcome's later years among its observations. What it projects stays the same."""
    history, last = baseline.history, max(outcome.series["population"], default=0)
    if last <= baseline.base_year:
        raise InputError(
            f"The files have no population after {baseline.base_year}, the year that the projection starts from.",
            f"Filerna har ingen folkmängd efter {baseline.base_year}, året som framskrivningen utgår från.",
        )
    known = {name: dict(zip(*history.known(name), strict=True)) for name in history.series}
    bands = {name: {y: people.count(p[None]) for y, p in outcome.by_age.items()} for name, people in _BANDS.items()}
    for name, values in (outcome.series | bands).items():
        known[name] = known.get(name, {}) | {year: each for year, each in values.items() if year > baseline.base_year}
    years = range(
        min(min(each) for each in known.values() if each), max(max(each) for each in known.values() if each) + 1
    )
    series = {name: np.array([each.get(year, np.nan) for year in years]) for name, each in known.items() if each}
    by_age = ByAge(sorted(outcome.by_age), np.array([outcome.by_age[year] for year in sorted(outcome.by_age)]))
    title = (text.partition(" + ")[0] for text in baseline.title)
    return replace(
        with_observed(baseline, by_age),
        history=history_of(years[0], series),
        title=Text(f"{next(title)} + outcome {last}", f"{next(title)} + utfall {last}"),
    )


class Line(NamedTuple):
    projected: float
    observed: float

    @property
    def difference(self) -> float:
        return self.observed - self.projected


class FollowUp(NamedTuple):
    """One year's."""

    year: int
    total: Line
    ages: dict[str, Line]
    causes: dict[str, Line]
    """Summed from the base year, by the keys of CAUSES."""

    @property
    def effects(self) -> dict[str, float]:
        """What each cause added to the outcome, beyond the projection. They sum to the total's difference."""
        return {cause: line.difference * (-1 if cause == "deaths" else 1) for cause, line in self.causes.items()}


def follow_up(result: Result, outcome: Outcome | None = None) -> list[FollowUp]:
    """Each projected year that has been observed. Without an outcome, the baseline's own observations are used."""
    outcome = outcome or outcome_in(result.baseline)
    return [_one_year(result, outcome, year) for year in result.years[1:] if year in outcome.series["population"]]


def _one_year(result: Result, outcome: Outcome, year: int) -> FollowUp:
    t, since = result.years.index(year), range(result.years[1], year + 1)
    start, cells = float(result.series["population"][0]), result.projection.population[t]
    total = Line(float(cells.sum()), outcome.series["population"][year])

    def aged(people: People) -> Line:
        return Line(float(people.count(cells)), float(people.count(outcome.by_age[year][None])))

    if year in outcome.by_age:
        ages = {name: aged(people) for name, people in AGE_GROUPS.items()}
    else:
        bands = (name for name in _BANDS if year in outcome.series[name])
        ages = {name: Line(float(result.series[name][t]), outcome.series[name][year]) for name in bands}
    causes = {
        flow: Line(float(result.series[flow][1 : t + 1].sum()), sum(outcome.series[flow][each] for each in since))
        for flow in _FLOWS
        if outcome.series[flow].keys() >= set(since)
    }
    if "births" in causes and "deaths" in causes:
        rest = total.observed - start - causes["births"].observed + causes["deaths"].observed
        moves = causes.setdefault("net_migration", Line(float(result.series["net_migration"][1 : t + 1].sum()), rest))
        causes["other"] = Line(0.0, rest - moves.observed)
    elif year in outcome.by_age:
        born = aged(People(0, t - 1))
        older = Line(total.projected - born.projected - start, total.observed - born.observed - start)
        causes = {"born_since": born, "older_cohorts": older}
    else:
        causes = {}
    return FollowUp(year, total, ages, causes)


def age_label(name: str) -> Text:
    ages = name.removeprefix("age_").replace("_plus", "+").replace("_", "–")
    return Text(f"Age {ages}", f"{ages} år")


def follow_up_frame(years: Sequence[FollowUp]) -> pd.DataFrame:
    """One row for each year and measure, unrounded."""
    rows = [
        (each.year, measure, *line, line.difference)
        for each in years
        for measure, line in ({"population": each.total} | each.ages | each.causes).items()
    ]
    return pd.DataFrame(rows, columns=["year", "measure", "projected", "observed", "difference"])


_MORE_AND_FEWER = {
    "births": (Text("{} more were born", "{} fler föddes"), Text("{} fewer were born", "{} färre föddes")),
    "deaths": (Text("{} more died", "{} fler dog"), Text("{} fewer died", "{} färre dog")),
    "net_migration": (
        Text("net migration was {} higher", "flyttnettot blev {} högre"),
        Text("net migration was {} lower", "flyttnettot blev {} lägre"),
    ),
    "other": (
        Text("corrections added {}", "justeringar lade till {}"),
        Text("corrections took {}", "justeringar drog av {}"),
    ),
    "born_since": (
        Text("the children born since the start are {} more", "barnen födda efter starten är {} fler"),
        Text("the children born since the start are {} fewer", "barnen födda efter starten är {} färre"),
    ),
    "older_cohorts": (
        Text("deaths and moves left {} more of the rest", "dödsfall och flyttningar gav {} fler av de övriga"),
        Text("deaths and moves left {} fewer of the rest", "dödsfall och flyttningar gav {} färre av de övriga"),
    ),
}


def gap_finding(year: FollowUp, language: Language) -> Finding:
    """The gap in the total, and its causes with the largest first."""
    gap = round(year.total.difference)
    size = f"{COUNT.rough(abs(gap), language)} ({PERCENT(abs(gap) / max(year.total.projected, 1), language)})"
    if gap > 0:
        headline = Text(
            "The population in {} was {} larger than projected", "Folkmängden {} blev {} större än framskrivet"
        )
    elif gap < 0:
        headline = Text(
            "The population in {} was {} smaller than projected", "Folkmängden {} blev {} mindre än framskrivet"
        )
    else:
        headline = Text("The population in {} was as projected", "Folkmängden {} blev som framskrivet")
    gaps = sorted(
        ((round(line.difference), cause) for cause, line in year.causes.items()), key=lambda each: -abs(each[0])
    )
    parts = [
        _MORE_AND_FEWER[cause][by < 0](language).format(COUNT.rough(abs(by), language)) for by, cause in gaps if by
    ]
    listed = Text(" and ", " och ")(language).join(filter(None, (", ".join(parts[:-1]), *parts[-1:])))
    detail = Text("Against the projection, {}.", "Jämfört med framskrivningen: {}.")(language).format(listed)
    return Finding(headline(language).format(year.year, size), detail if parts else "")
