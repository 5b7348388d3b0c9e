"""From an area's files to its baseline: the area's ratios to the nation, on the nation's path."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from popproj.baselines.area import texts
from popproj.baselines.area.events import Counts, events_of
from popproj.baselines.area.files import AreaFile, choose_region, name_of, rows_of
from popproj.baselines.area.moves import Moves, moves_of
from popproj.baselines.area.nation import FIRST_YEAR, Nation, nation_in
from popproj.baselines.area.records import ByAge, records_of
from popproj.baselines.area.standard import FLOWS, INWARD, OUTWARD, expected_events, standard_flows
from popproj.baselines.area.stocks import Stocks, base_year_of, stocks_of
from popproj.baselines.area.vital import Vital, fertility_of, mortality_of
from popproj.baselines.observed import history_of, national_history
from popproj.errors import InputError
from popproj.intake.notes import Notes
from popproj.model.arrays import TINY, WOMEN, Array
from popproj.model.assumptions import Assumptions, Fertility, Migration, Mortality
from popproj.model.baseline import EVERYONE, Baseline, History, Variant
from popproj.model.indicators import People, age_bands
from popproj.text import Text

MOST_FILES = 12
_DIGITS = 5
"""Far more than any rate is known to. The file travels to and from a browser, so it carries no more."""
_YEARS_OF_LIFE = 9.0
"""What life expectancy falls by, per unit of the log of all death rates."""
_HIGHEST_RATE = 2.0


class Area(NamedTuple):
    baseline: Baseline
    facts: tuple[Text, ...]
    warnings: tuple[Text, ...]
    """What the user should check. They also go with the baseline, among its notes."""


def build_area(files: Sequence[AreaFile], region: str | None = None, base_year: int | None = None) -> Area:
    """The baseline of the region that is named, from its last year with a population unless another is given."""
    if len(files) > MOST_FILES or not any(file.kind == "population" for file in files):
        raise InputError(
            f"An area needs a file of its population, and may have at most {MOST_FILES} files in all.",
            f"Ett område behöver en fil med folkmängden, och får ha högst {MOST_FILES} filer totalt.",
        )
    notes = Notes()
    chosen = choose_region(files, region)
    rows = rows_of(files, chosen, notes)
    counted = rows[rows["measure"] == "population"]
    nation = nation_in(base_year_of(counted, base_year))
    stocks = stocks_of(counted, nation, notes)
    expected = expected_events(stocks)
    events = events_of(rows, stocks, expected, notes)
    mortality = mortality_of(stocks, events.get("deaths"), expected["deaths"], notes)
    fertility = fertility_of(stocks, events.get("births"), expected["births"], mortality.events)
    moves = moves_of(stocks, events, expected, fertility.events, mortality.events, notes)

    def following(path: Nation) -> Assumptions:
        return Assumptions(
            Fertility(_kept(path.fertility[path.future, None] * fertility.fit.ratio, _HIGHEST_RATE)),
            Mortality(_kept(path.death_rate[path.future, None] * mortality.fit.ratio, _HIGHEST_RATE)),
            _migration(stocks, path, moves),
        )

    main = following(nation)
    alternatives = {}
    for name, (part, label, description) in texts.VARIANTS.items():
        if path := nation.variants.get(name):
            changed = {part: getattr(following(path), part)}
            alternatives[name] = replace(Variant(label, description, official=False), **changed)
    observed = ByAge((np.flatnonzero(stocks.counted) + FIRST_YEAR).tolist(), stocks.population[stocks.counted])
    baseline = Baseline(
        **texts.names_of(chosen, name_of(chosen), stocks),
        national=stocks.is_nation,
        official=False,
        base_year=nation.base_year,
        groups=(EVERYONE,),
        population=stocks.base[None].copy(),
        main=main,
        alternatives=alternatives,
        boys_share=nation.round.boys_share,
        history=national_history() if stocks.is_nation else _history(stocks, events, expected, fertility, moves),
        sources=texts.sources_of(counted, stocks, events, fertility, mortality, moves),
        notes=(*texts.notes_of(stocks), *notes.warnings),
        parameters={
            "tfr_level_sd": np.array([fertility.fit.level_sd * main.fertility.rates[0].sum()]),
            "e0_level_sd": np.array([mortality.fit.level_sd * _YEARS_OF_LIFE]),
            **records_of(observed, nation.round),
        },
    )
    return Area(baseline, tuple(notes.facts), tuple(notes.warnings))


def _kept(values: Array, highest: float = np.inf) -> Array:
    unit = 10.0 ** (np.floor(np.log10(values + TINY)) + 1 - _DIGITS)
    kept: Array = np.minimum(np.round(values / unit) * unit, highest)
    return kept


def _migration(stocks: Stocks, path: Nation, moves: Moves) -> Migration:
    standard = standard_flows(stocks, path)
    flows = {flow: standard[flow][path.future, None] * moves.ratios[flow] for flow in FLOWS}
    arrivals, leaving = (flows[domestic] + flows[foreign] for domestic, foreign in (INWARD, OUTWARD))
    whole = Migration(_kept(arrivals), _kept(leaving, _HIGHEST_RATE))
    if not moves.is_split:
        return whole
    return replace(
        whole,
        domestic_in_share=(flows["domestic_in"] / (arrivals + TINY)).round(3),
        domestic_out_share=(flows["domestic_out"] / (leaving + TINY)).round(3),
    )


def _history(
    stocks: Stocks, events: Mapping[str, Counts], expected: Mapping[str, Array], fertility: Vital, moves: Moves
) -> History:
    """What the files show, to their last year: after an earlier base year, it is the outcome to compare with."""
    population = np.where(stocks.counted[:, None, None, None], stocks.population[:, None], np.nan)
    names = ("population", "age_0_19", "age_20_64", "age_65_plus")
    series = {name: part.count(population) for name, part in zip(names, (People(), *age_bands()), strict=True)}
    unknown = np.full(len(population), np.nan)
    yearly = {measure: counts.yearly(expected[measure]) for measure, counts in events.items()}
    series |= {measure: yearly[measure] for measure in ("births", "deaths") if measure in yearly}
    # The summary's immigrants and emigrants are all who move in and out.
    for whole, (domestic, foreign) in (("in_moves", INWARD), ("out_moves", OUTWARD)):
        within, abroad, everyone = (yearly.get(measure, unknown) for measure in (domestic, foreign, whole))
        series[foreign] = np.where(np.isnan(everyone), within + abroad, everyone)
        series[domestic] = np.where(np.isnan(within), everyone - abroad, within)
    both_ends = stocks.counted & np.roll(stocks.counted, 1)
    # A woman who is there for a moment and has a child would give a tiny area an enormous rate.
    rates = fertility.events[:, WOMEN] / np.maximum(stocks.exposure[:, WOMEN], 1)
    series["tfr"] = np.where(both_ends, rates.sum(axis=1), np.nan)
    series = dict(history_of(FIRST_YEAR, series).series)
    net = series["net_migration"]
    series["net_migration"] = np.where(np.isnan(net) & both_ends, moves.residual, net)
    first, last = np.flatnonzero(stocks.counted)[[0, -1]].tolist()
    shown = {name: values[first : last + 1] for name, values in series.items() if np.isfinite(values).any()}
    return History(FIRST_YEAR + first, shown)
