"""Last year's forecast against the outcome, if the forecast or a kept scenario starts before the last observed year."""

from typing import NamedTuple

import numpy as np

from popproj.baselines.forecast.texts import ESTIMATED_FLOWS
from popproj.charts.scene import Scene
from popproj.errors import InputError
from popproj.formatting import COUNT
from popproj.model.baseline import Baseline
from popproj.model.rounding import apportion
from popproj.planning.follow_up import CAUSES, FollowUp, Line, age_label, follow_up, gap_finding
from popproj.planning.outcome import outcome_of_later
from popproj.reports.blocks import Block, Brief, Note, Section
from popproj.reports.plan_tables import lines_table
from popproj.reports.year_tables import ALL
from popproj.scenarios.result import Result
from popproj.text import Text

_HEADINGS = Text("Forecast", "Prognos"), Text("Outcome", "Utfall")


class Followed(NamedTuple):
    forecast: Result
    outcome: FollowUp
    """That of the latest year."""


def section(brief: Brief) -> Section | None:
    followed = followed_up(brief.scene)
    if not followed:
        return None
    title = Text("Earlier forecasts against the outcome", "Tidigare prognoser mot utfallet")
    if len(followed) == 1:
        title = Text("An earlier forecast against the outcome", "En tidigare prognos mot utfallet")
        forecast, outcome = followed[0]
        if forecast.baseline is brief.scene.baseline:
            title = Text("The forecast against the outcome so far", "Prognosen mot utfallet hittills")
        elif outcome.year == forecast.years[1]:
            title = Text("Last year's forecast against the outcome", "Förra årets prognos mot utfallet")
    return brief.section(title, *(block for each in followed for block in _blocks(brief.scene, each)))


def followed_up(scene: Scene) -> list[Followed]:
    """The first scenario on each baseline for the scene's place that has an outcome, the newest first."""
    found: dict[Baseline, Followed] = {}
    for result in (scene.result, *scene.kept):
        if result.baseline in found or not _is_same_place(result.baseline, scene.baseline):
            continue
        try:
            outcome = outcome_of_later(result.baseline, scene.baseline)
        except InputError:
            continue  # Two areas of the same name, but of different sizes, are not the same place.
        if years := follow_up(result, outcome):
            found[result.baseline] = Followed(result, years[-1])
    return sorted(found.values(), key=lambda each: -each.forecast.years[0])


def _is_same_place(one: Baseline, other: Baseline) -> bool:
    if one.region_code and other.region_code:
        return one.region_code == other.region_code
    return one.region.sv.casefold() == other.region.sv.casefold()


def _blocks(scene: Scene, followed: Followed) -> list[Block]:
    (forecast, outcome) = followed
    language = scene.language
    total = _whole(outcome.total)
    first = forecast.years[1]
    opening = Text(
        "“{name}” started from the population of {base}, and gave {projected} inhabitants at the end of {year}. "
        "The outcome was {observed}.",
        "”{name}” utgick från folkmängden {base} och gav {projected} invånare vid slutet av {year}. "
        "Utfallet blev {observed}.",
    )
    figures = {key: COUNT(count, language) for key, count in total._asdict().items()}
    told = opening(language, name=scene.name(forecast), base=forecast.years[0], year=outcome.year, **figures)
    blocks: list[Block] = [f"{told} {gap_finding(outcome, language)}"]
    if outcome.ages:
        by_age = apportion(np.array(list(outcome.ages.values())).T, np.array(total)).T
        ages = {age_label(name): Line(*counts) for name, counts in zip(outcome.ages, by_age.tolist(), strict=True)}
        title = Text(f"Forecast and outcome by age in {outcome.year}", f"Prognos och utfall efter ålder {outcome.year}")
        table = lines_table(scene, title, (Text("Age", "Ålder"), *_HEADINGS), ages | {ALL: total})
        blocks.append(table._replace(totals=[len(ages)]))
    if causes := {CAUSES[cause]: _whole(line) for cause, line in outcome.causes.items() if any(_whole(line))}:
        span = f"{first}–{outcome.year}" if outcome.year > first else first
        title = Text(f"The changes in {span}, forecast and outcome", f"Förändringarna {span}, prognos och utfall")
        blocks.append(lines_table(scene, title, (Text("Cause", "Orsak"), *_HEADINGS), causes))
        blocks += [Note(ESTIMATED_FLOWS(language))] * (ESTIMATED_FLOWS in forecast.baseline.notes)
    return blocks


def _whole(line: Line) -> Line:
    return Line(*map(round, line))
