"""From an area's files to its baseline, for one area or for all that the files hold."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from popproj.baselines.area import texts
from popproj.baselines.area.assumptions import Estimates, assumptions_of
from popproj.baselines.area.checks import Checks, Rank
from popproj.baselines.area.chosen_years import Years, parse_years
from popproj.baselines.area.events import events_of
from popproj.baselines.area.files import AreaFile, ByRegion, choose_region, name_of, regions_in, rows_of
from popproj.baselines.area.foreign_born import foreign_born_of
from popproj.baselines.area.history import area_history, dwellings_of
from popproj.baselines.area.kinds import TOTALS
from popproj.baselines.area.method import LATEST, Method
from popproj.baselines.area.moves import moves_of, tell_of_net, year_weights
from popproj.baselines.area.nation import FIRST_YEAR, nation_in, national_rounds
from popproj.baselines.area.records import round_sentence
from popproj.baselines.area.sources import sources_of
from popproj.baselines.area.standard_events import expected_events
from popproj.baselines.area.stocks import base_year_of, stocks_of, with_earlier_years
from popproj.baselines.area.totals import line_of, totals_of, without_noise
from popproj.baselines.area.understood import Understood, understood_in
from popproj.baselines.area.vital_rates import fertility_of, mortality_of
from popproj.baselines.observed import national_history
from popproj.baselines.places import is_place
from popproj.errors import InputError
from popproj.intake import Region
from popproj.intake.notes import quote
from popproj.model.baseline import ABROAD, EVERYONE, SWEDEN, Baseline, ByAge, Parent
from popproj.model.steering import ALL_GROUPS_MOVE
from popproj.text import Text

MOST_FILES = 20
_YEARS_OF_LIFE = 9.0
"""Life expectancy falls by about 0.09 years when all death rates rise by 1 %."""


class Area(NamedTuple):
    baseline: Baseline
    understood: tuple[Understood, ...]
    facts: tuple[Text, ...]
    warnings: tuple[Text, ...]
    """What the user should check, the most important first. Those on the figures are among the baseline's notes."""


def build_area(
    files: Sequence[AreaFile],
    region: str | None = None,
    base_year: int | None = None,
    method: Method = LATEST,
    *,
    years: Years | None = None,
) -> Area:
    """The baseline of the region that is named, from its last year with a population unless another is given.

    `years` are those that its rates rest on, such as `"2021-2025"`. Without them the method chooses.
    """
    _check_files(files)
    return _build(files, choose_region(files, region), base_year, method._replace(years=parse_years(years)))


def build_areas(
    files: Sequence[AreaFile], base_year: int | None = None, *, years: Years | None = None
) -> Iterator[tuple[Region, Area | InputError]]:
    """Every region of `regions_in(files)`, with its area or with the reason why it has none. All share a base year."""
    _check_files(files)
    if unnamed := [quote(file.name) for file in files if not any(region.label for region in file.table.regions)]:
        raise InputError(
            f"{unnamed[0]} names no regions, so it cannot serve for all of them. Export it by region.",
            f"{unnamed[0]} anger inga regioner och kan därför inte gälla för alla. Exportera den efter region.",
        )
    counted = [file.table.cells.query("measure == 'population'") for file in files if file.kind == "population"]
    base_year = nation_in(base_year_of(pd.concat(counted), base_year)).base_year
    by_region = ByRegion(files)
    method = LATEST._replace(years=parse_years(years))

    def attempt(region: Region) -> Area | InputError:
        try:
            return _build(by_region.files_of(region), region, base_year, method)
        except InputError as error:
            return error

    return ((region, attempt(region)) for region in regions_in(files))


def _check_files(files: Sequence[AreaFile]) -> None:
    if len(files) > MOST_FILES or not any(file.kind == "population" for file in files):
        raise InputError(
            f"An area needs a file of its population, and may have at most {MOST_FILES} files in all.",
            f"Ett område behöver en fil med folkmängden, och får ha högst {MOST_FILES} filer totalt.",
        )


def _build(files: Sequence[AreaFile], region: Region, base_year: int | None, method: Method = LATEST) -> Area:
    checks = Checks()
    rows = rows_of(files, region, checks, base_year)
    counted = rows["population"]
    nation = nation_in(base_year_of(counted, base_year))
    stocks = without_noise(stocks_of(counted, nation, checks, method.years), rows[TOTALS])
    totals = totals_of(rows[TOTALS], stocks)
    line = line_of(totals, stocks, Checks() if stocks.is_nation else checks)
    stocks = with_earlier_years(stocks, line.rate, totals, checks)
    expected = expected_events(stocks)
    events = events_of(rows, stocks, expected, checks)
    mortality = mortality_of(stocks, events.get("deaths"), expected["deaths"], checks)
    fertility = fertility_of(stocks, events.get("births"), expected["births"], mortality.events)
    moves = moves_of(stocks, events, expected, fertility.events, mortality.events, year_weights(stocks, method), checks)
    tell_of_net(rows["net_moves"], moves, checks)
    foreign = foreign_born_of(rows["foreign_born"], stocks, checks)
    estimates = Estimates(stocks, fertility, mortality, moves, line, foreign, method)
    main, variants = assumptions_of(estimates)

    series = {"population": totals, **dwellings_of(rows, len(totals))}
    if foreign:
        series["foreign_born"] = np.where(foreign.given, foreign.population.sum(axis=(1, 2)), np.nan)
    history = area_history(stocks, events, expected, fertility, moves, series)
    observed = ByAge((np.flatnonzero(stocks.counted) + FIRST_YEAR).tolist(), stocks.population[stocks.counted])
    rests_on = round_sentence(nation.round, nation.base_year)
    baseline = Baseline(
        **texts.names_of(region, name_of(region), stocks),
        region_code=region.code if is_place(region.code) else "",
        parent=Parent(nation.round.base_year),
        national=stocks.is_nation,
        official=False,
        base_year=nation.base_year,
        groups=(SWEDEN, ABROAD) if foreign else (EVERYONE,),
        groups_estimated=foreign is not None and not foreign.is_counted,
        population=estimates.base,
        main=main,
        alternatives=variants,
        boys_share=nation.round.boys_share,
        history=national_history() if stocks.is_nation else history,
        observed=observed,
        sources=sources_of(rows, estimates, events, history),
        notes=(*texts.area_notes(stocks.base.sum()), rests_on, *checks.ranked()),
        parameters={
            "tfr_level_sd": np.array([fertility.fit.level_sd * main.fertility.rates[0, 0].sum()]),
            "e0_level_sd": np.array([mortality.fit.level_sd * _YEARS_OF_LIFE]),
            **({ALL_GROUPS_MOVE: np.ones(1)} if foreign and not stocks.is_nation else {}),
        },
    )
    # A user who chose the base year knows that it is an old one.
    if base_year is None and nation.round is not national_rounds()[0]:
        checks.ranks[rests_on] = Rank.WEAK_BASIS
    for file in files:
        for warning in file.table.warnings:
            checks.ranks[Text(*(f"{quote(file.name)[1:-1]}: {text}" for text in warning))] = Rank.READING
    return Area(baseline, understood_in(rows, nation.base_year), tuple(checks.facts), checks.ranked())
