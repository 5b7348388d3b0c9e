"""A made-up municipality whose true rates are known, and its figures as files."""

from functools import cache

import numpy as np
import pandas as pd

from popproj.baselines.area import read_file
from popproj.baselines.area.nation import AGES, FIRST_YEAR, nation_in
from popproj.baselines.area.standard_events import FLOWS, moving_rate
from popproj.baselines.catalogue import load_baseline, round_names
from popproj.model.arrays import MEN, WOMEN
from popproj.model.step import Rates, aged, competing_risks
from popproj.scenarios.uncertainty.chance import by_chance

KEYS = ["year", "sex", "age"]
_YEARS = 11


@cache
def made_up_area(size=24_000, fertility=1.1, mortality=1.05, attraction=1.05, seed=0):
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


def as_csv(frame):
    return frame.assign(age=frame["age"].astype(str).replace("100", "100+")).to_csv(index=False).encode()


def made_up_county():
    """The population of three made-up municipalities, as one file."""
    sizes = {"2560 Älvsbyn": 8_000, "2581 Piteå": 42_000, "2584 Kiruna": 22_000}
    areas = [made_up_area(size)[[*KEYS, "population"]].assign(region=name) for name, size in sizes.items()]
    return as_csv(pd.concat(areas))


def population_file(frame):
    return read_file("population", as_csv(frame))
