"""The last observed year in review: how the population changed, and against the years before it."""

from collections.abc import Mapping

import numpy as np

from popproj.baselines.area.observed_years import last_ended_year
from popproj.formatting import COUNT, PERCENT, TWO_DECIMALS
from popproj.model.baseline import Baseline
from popproj.reports.blocks import Brief, Section
from popproj.reports.year_tables import YEAR_END, change_rows, year_table
from popproj.text import Language, Text

Series = Mapping[str, Mapping[int, float]]
_YEARS_BEFORE = 5
_RECORD_AFTER = 10
"""A figure is told as the highest or the lowest for so many years or more."""
_COUNTS = ("population", "births", "deaths", "immigrants", "emigrants", "domestic_in", "domestic_out")


def section(brief: Brief) -> Section | None:
    series = observed_series(brief.scene.baseline, min(brief.far, last_ended_year()))
    year = max(series["population"], default=0)
    if year - 1 not in series["population"]:
        return None
    rows = [
        *change_rows(brief.scene, series, adjusted=True),
        (Text("Children per woman", "Barn per kvinna"), series["tfr"], TWO_DECIMALS),
        (Text("Completed dwellings", "Färdigställda bostäder"), series["dwellings"], COUNT),
    ]
    years = [each for each in range(year - _YEARS_BEFORE, year + 1) if each in series["population"]]
    span = f"{years[0]}–{year}"
    table = year_table(
        brief.scene, Text(f"The population's changes in {span}", f"Folkmängdens förändringar {span}"), rows, years
    )
    return brief.section(
        Text(f"{year} in review", f"Året {year} i korthet"),
        " ".join(review(series, year, brief.language)),
        table._replace(totals=[[row[0] for row in table.rows].index(YEAR_END(brief.language))]),
    )


def observed_series(baseline: Baseline, until: int) -> Series:
    """In whole persons, so that the table's sums are those of its figures."""
    known = {name: baseline.history.known(name, until) for name in (*_COUNTS, "net_migration", "dwellings", "tfr")}
    return {
        name: dict(zip(years, (values if name == "tfr" else np.rint(values)).tolist(), strict=True))
        for name, (years, values) in known.items()
    }


def review(series: Series, year: int, language: Language) -> list[str]:
    """A sentence on each thing that is known of the year."""
    sentences = [_growth(series["population"], year, language)]
    if year in series["births"] and year in series["deaths"]:
        sentences.append(_natural_change(series["births"][year], series["deaths"][year], language))
        sentences.append(_record(series["births"], year, language))
    if year in series["net_migration"]:
        sentences.append(_moves(series, year, language))
    return [each for each in sentences if each]


def _growth(population: Mapping[int, float], year: int, language: Language) -> str:
    end = population[year]
    before = population[year - 1]
    if end == before:
        words = Text("In {year} the population stayed at {end}.", "Under {year} låg folkmängden kvar på {end}.")
    elif end > before:
        words = Text(
            "In {year} the population grew by {size} ({share}), to {end}.",
            "Under {year} ökade folkmängden med {size} ({share}) till {end}.",
        )
    else:
        words = Text(
            "In {year} the population fell by {size} ({share}), to {end}.",
            "Under {year} minskade folkmängden med {size} ({share}) till {end}.",
        )
    size = COUNT(abs(end - before), language)
    share = PERCENT(abs(end - before) / max(before, 1), language)
    sentence = words(language, year=year, size=size, share=share, end=COUNT(end, language))
    if (first := year - 1 - _YEARS_BEFORE) not in population:
        return sentence
    earlier = Text(
        "In {first}–{last} it changed by {mean} a year on average.",
        "Åren {first}–{last} ändrades den i genomsnitt med {mean} per år.",
    )
    mean = COUNT.difference((before - population[first]) / _YEARS_BEFORE, language)
    return f"{sentence} {earlier(language, first=first + 1, last=year - 1, mean=mean)}"


def _natural_change(births: float, deaths: float, language: Language) -> str:
    words = Text(
        "Births numbered {births} and deaths {deaths}, so births less deaths came to {net}.",
        "Det föddes {births} barn och {deaths} personer dog, vilket ger ett födelsenetto på {net}.",
    )
    net = COUNT.difference(births - deaths, language)
    return words(language, births=COUNT(births, language), deaths=COUNT(deaths, language), net=net)


def _record(births: Mapping[int, float], year: int, language: Language) -> str:
    """The years are followed back, without a gap, to one with a figure as extreme."""
    for sign, extreme in ((1, Text("fewest", "lägsta")), (-1, Text("most", "högsta"))):
        since = year - 1
        while since in births and sign * (births[since] - births[year]) > 0:
            since -= 1
        if year - since > _RECORD_AFTER:
            words = Text(
                "The births were the {extreme} since {since}.", "Antalet födda var det {extreme} sedan {since}."
            )
            if since not in births:
                since += 1
                words = Text(
                    "The births were the {extreme} since at least {since}.",
                    "Antalet födda var det {extreme} sedan åtminstone {since}.",
                )
            return words(language, extreme=extreme(language), since=since)
    return ""


def _moves(series: Series, year: int, language: Language) -> str:
    net = series["net_migration"][year]
    words = Text("Net migration was {net}.", "Flyttnettot var {net}.")
    within = series["domestic_in"].get(year, np.nan) - series["domestic_out"].get(year, np.nan)
    if np.isfinite(within):
        words = Text(
            "Net migration was {net}: {within} against the rest of Sweden and {abroad} against other countries.",
            "Flyttnettot var {net}: {within} mot övriga Sverige och {abroad} mot utlandet.",
        )
    figures = {"net": net, "within": within, "abroad": net - within}
    return words(language, **{key: COUNT.difference(value, language) for key, value in figures.items()})
