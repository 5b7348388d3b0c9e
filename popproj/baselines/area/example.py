"""The template for an area's figures: empty, or filled in for a made-up municipality."""

import numpy as np
import pandas as pd

from popproj.baselines.area.nation import AGES, FIRST_YEAR, OPEN_AGE, nation_in
from popproj.baselines.area.standard import FLOWS, moving_rate
from popproj.baselines.catalogue import load_baseline, round_names
from popproj.model.arrays import MEN, WOMEN
from popproj.model.step import Rates, aged, competing_risks
from popproj.scenarios.uncertainty.chance import by_chance
from popproj.text import Language, Text

MADE_UP = Text("Made-up example", "Påhittat exempel")
_COLUMNS = {
    "region": Text("region", "region"),
    "year": Text("year", "år"),
    "sex": Text("sex", "kön"),
    "age": Text("age", "ålder"),
    "population": Text("population", "folkmängd"),
    "births": Text("births", "födda"),
    "deaths": Text("deaths", "döda"),
    "domestic_in": Text("domestic in-moves", "inrikes inflyttade"),
    "immigrants": Text("immigrants", "invandrade"),
    "domestic_out": Text("domestic out-moves", "inrikes utflyttade"),
    "emigrants": Text("emigrants", "utvandrade"),
}
_YEARS = 11


def made_up_area(
    size: int = 24_000, fertility: float = 1.1, mortality: float = 1.05, attraction: float = 1.05, seed: int = 0
) -> pd.DataFrame:
    """Eleven years of whole persons, drawn at random at so many times the national or standard rates."""
    nation = nation_in(load_baseline(round_names()[0]).base_year)
    random = np.random.default_rng(seed)
    years = range(nation.base_year - _YEARS + 1, nation.base_year + 1)
    first = nation.population[years[0] - 1 - FIRST_YEAR]
    share, rate = size / first.sum(), moving_rate(size)
    population = random.poisson(share * first).astype(float)[None, ..., None]
    frames = []
    for year in years:
        t, residents = year - FIRST_YEAR, aged(population)
        within, abroad = attraction * share * nation.population[t] * rate, share * nation.immigration[t]
        leaving = rate + nation.emigration_rate[t]
        cells = fertility * nation.fertility[t], mortality * nation.death_rate[t], within + abroad, leaving
        expected = competing_risks(residents, Rates(*(each[None, ..., None] for each in cells)), 0.5145, None)
        drawn = by_chance(residents, expected, 0.5145, random)
        population = drawn.population
        stock, mothers, deaths, arrivals, departures = (each[0, ..., 0].astype(int) for each in drawn[:5])
        births = np.zeros_like(stock)
        births[WOMEN] = mothers
        domestic_in = random.binomial(arrivals, within / (within + abroad))
        domestic_out = random.binomial(departures, rate / leaving)
        moves = domestic_in, arrivals - domestic_in, domestic_out, departures - domestic_out
        counts = {"population": stock, "births": births, "deaths": deaths, **dict(zip(FLOWS, moves, strict=True))}
        labels = {"year": year, "sex": np.repeat(["women", "men"], len(AGES)), "age": np.tile(AGES, 2)}
        frames.append(pd.DataFrame(labels | {name: each[[WOMEN, MEN]].ravel() for name, each in counts.items()}))
    return pd.concat(frames, ignore_index=True)


def template(language: Language = "en", *, filled: bool = False) -> bytes:
    """CSV that a spreadsheet in that language opens. Births stand on the women's rows, by the mother's age."""
    frame = made_up_area().assign(region=MADE_UP(language))[list(_COLUMNS)]
    frame["age"] = frame["age"].astype(str).replace(str(OPEN_AGE), f"{OPEN_AGE}+")
    if language == "sv":
        frame["sex"] = frame["sex"].replace({"women": "kvinnor", "men": "män"})
    if not filled:
        frame = frame[["year", "sex", "age"]].reindex(columns=list(_COLUMNS)[1:])
    frame = frame.rename(columns={name: label(language) for name, label in _COLUMNS.items()})
    return frame.to_csv(index=False, sep=";" if language == "sv" else ",", lineterminator="\r\n").encode("utf-8-sig")
