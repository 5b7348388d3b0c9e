"""A projection against what has since been observed: the total, age groups, and what made the gap."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from popproj.baselines.area.observed_years import last_ended_year
from popproj.formatting import COUNT, PERCENT
from popproj.model.indicators import People
from popproj.planning.outcome import BANDS, FLOWS, Outcome, outcome_in
from popproj.planning.service_findings import Finding
from popproj.scenarios.result import Result
from popproj.text import Language, Text

AGE_GROUPS = {
    f"age_{first}_{last or 'plus'}": People(first, last)
    for first, last in ((0, 5), (6, 15), (16, 19), (20, 29), (30, 44), (45, 64), (65, 79), (80, None))
}
CAUSES = {
    "births": Text("Births", "Födda"),
    "deaths": Text("Deaths", "Döda"),
    "net_migration": Text("Net migration", "Flyttnetto"),
    "other": Text("Corrections", "Justeringar"),
    "born_since": Text("Children born since the start", "Barn födda efter starten"),
    "older_cohorts": Text("Deaths and moves", "Döda och flyttningar"),
}
"""The last two stand in for the others where births or deaths are not known."""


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
    ended = (year for year in result.years[1:] if year <= last_ended_year())
    return [_one_year(result, outcome, year) for year in ended if year in outcome.series["population"]]


def _one_year(result: Result, outcome: Outcome, year: int) -> FollowUp:
    t = result.years.index(year)
    since = range(result.years[1], year + 1)
    start = float(result.series["population"][0])
    cells = result.projection.population[t]
    total = Line(float(cells.sum()), outcome.series["population"][year])

    def aged(people: People) -> Line:
        return Line(float(people.count(cells)), float(people.count(outcome.by_age[year][None])))

    if year in outcome.by_age:
        ages = {name: aged(people) for name, people in AGE_GROUPS.items()}
    else:
        bands = (name for name in BANDS if year in outcome.series[name])
        ages = {name: Line(float(result.series[name][t]), outcome.series[name][year]) for name in bands}
    causes = {
        flow: Line(float(result.series[flow][1 : t + 1].sum()), sum(outcome.series[flow][each] for each in since))
        for flow in FLOWS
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
        Text("deaths and moves left {} more inhabitants", "dödsfall och flyttningar gav {} fler invånare"),
        Text("deaths and moves left {} fewer inhabitants", "dödsfall och flyttningar gav {} färre invånare"),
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
