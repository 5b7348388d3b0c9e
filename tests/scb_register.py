"""SCB's register tables on loopback, with their own codes and labels. `python -m tests.scb_register` serves them.

Luleå has its bundled figures, except that its deaths and moves are given made-up ages. The other places are made up:
they are Luleå at another size. Arrays are [year, sex, age], women first, unless more is said.
"""

import time
from contextlib import contextmanager, suppress
from copy import deepcopy
from functools import cache

import numpy as np
import pandas as pd

from popproj.baselines.places import places
from popproj.resources import DATA
from tests import scb_layouts
from tests.scb_districts import districts_table
from tests.scb_layouts import FIRST_WITH_NOISE as NOISY
from tests.scb_layouts import labels_of, summed, with_noise
from tests.scb_server import ServedTable, Server
from tests.scb_tables import REGIONAL_CONTENTS, projection_table

SIZES = {"0180": 12, "2403": 0.03, "25": 3, "2580": 1, "2584": 0.3}
"""By code, as a multiple of Luleå."""
AGES = np.arange(101)
MOVES = {
    "in_moves": ("BE0101AU", "0000086B", "Inflyttningar"),
    "out_moves": ("BE0101AV", "0000086F", "Utflyttningar"),
    "immigrants": ("BE0101AX", "00000869", "Invandringar"),
    "emigrants": ("BE0101AY", "00000867", "Utvandringar"),
    "net": ("BE0101AZ", "00000868", "Flyttningsöverskott"),
    "net_abroad": ("BE0101A1", "0000086A", "Invandringsöverskott"),
    "domestic_in": ("BE0101A2", "0000086D", "Inrikes inflyttningar"),
    "domestic_out": ("BE0101A3", "0000086E", "Inrikes utflyttningar"),
    "net_domestic": ("BE0101A4", "0000086C", "Inrikes flyttningsöverskott"),
}
_BUNDLED_MOVES = ("domestic_in_moves", "domestic_out_moves", "immigrants", "emigrants")
_ORDER = ("Region", "Civilstand", "Alder", "AlderModer", "Kon", "Fodelseregion", "ContentsCode", "Tid")


def _regions(codes):
    names = {place.code: place.name for place in places()}
    return {"Region": ("region", {code: names[code] for code in codes})}


def _time(years):
    return {"Tid": ("år", {str(year): str(year) for year in years})}


def register_table(title, contents, codes, years, cells, *, ages=None, split=None, optional=()):
    """`cells` are [content, region, year, (split,) sex, age]. Sums are added, and from 2025 noise in every figure."""
    noisy = years[0] >= NOISY
    ages = ages or scb_layouts.ages(noisy=noisy)
    sexes = scb_layouts.sexes(noisy=noisy)
    cells = summed(summed(cells, sexes, -2), ages, -1)
    if noisy:
        cells = with_noise(cells, ages)
    age = {"AlderModer": ("moderns ålder", labels_of(ages))} if "49+" in ages else {"Alder": ("ålder", labels_of(ages))}
    sex = {"Kon": ("kön", labels_of(sexes))}
    split = split or {}
    contents = {"ContentsCode": ("tabellinnehåll", contents)}
    given = contents | _regions(codes) | _time(years) | split | sex | age
    order = [code for code in _ORDER if code in given]
    cells = cells.transpose([list(given).index(code) for code in order]).copy()
    return ServedTable(title, {code: given[code] for code in order}, cells, ("Region", *optional))


def population_table(codes, years, stocks):
    """`stocks` are [region, year, sex, age]. The marital statuses are made up."""
    statuses = {"OG": "ogifta", "G": "gifta", "SK": "skilda", "ÄNKL": "änkor/änklingar"}
    others = [stocks // 3, stocks // 10, stocks // 20]
    parts = [stocks - sum(others), *others]
    contents = {"BE0101N1": "Folkmängd", "BE0101N2": "Folkökning"}
    optional = ()
    if years[0] >= NOISY:
        statuses = {"SC": "totalt, samtliga civilstånd"} | statuses
        parts = [stocks, *parts]
        contents = {"000007ME": "Folkmängd", "000007MG": "Folkökning"}
        optional = ("Kon",)
    cells = np.stack(parts, axis=2)
    cells = np.stack([cells, np.diff(cells, axis=1, prepend=cells[:, :1])])
    title = "Folkmängden efter region, civilstånd, ålder och kön"
    split = {"Civilstand": ("civilstånd", statuses)}
    return register_table(title, contents, codes, years, cells, split=split, optional=optional)


def births_table(codes, years, births):
    """`births` are [region, year, child's sex, mother's age from 14 to 49]."""
    noisy = years[0] >= NOISY
    title = "Födda efter region, moderns ålder och barnets kön"
    contents = {"00000863" if noisy else "BE0101E2": "Antal"}
    ages = scb_layouts.mothers_ages(noisy=noisy)
    optional = ("Kon",) if noisy else ("AlderModer", "Kon")
    return register_table(title, contents, codes, years, births[None], ages=ages, optional=optional)


def deaths_table(codes, years, deaths):
    contents = {"000008FN" if years[0] >= NOISY else "BE0101D8": "Antal"}
    return register_table("Döda efter region, ålder (under året) och kön", contents, codes, years, deaths[None])


def moves_table(codes, years, moves):
    """`moves` have a first axis in the order of `MOVES`."""
    noisy = years[0] >= NOISY
    title = "Flyttningar efter region, ålder och kön"
    contents = {content[noisy]: content[2] for content in MOVES.values()}
    ages = scb_layouts.ages(noisy=noisy, moves=True)
    return register_table(title, contents, codes, years, moves, ages=ages, optional=("Alder", "Kon"))


def foreign_born_table(codes, years, foreign, everyone):
    groups = {"09": "född i Sverige", "11": "utrikes född"}
    parts = [everyone - foreign, foreign]
    if years[0] >= NOISY:
        groups = {"samt": "samtliga födelseregioner"} | groups
        parts = [everyone, *parts]
    title = "Inrikes och utrikes födda efter region, ålder och kön"
    contents = {"0000086R" if years[0] >= NOISY else "000001NS": "Antal"}
    split = {"Fodelseregion": ("födelseregion", groups)}
    return register_table(title, contents, codes, years, np.stack(parts, axis=2)[None], split=split)


def dwellings_table(codes, years, built):
    """`built` is [region, year]. A quarter of them are made houses, and all are given four rooms."""
    types = {"Hustyp": ("hustyp", {"FLERBO": "flerbostadshus", "SMÅHUS": "småhus"})}
    contents = {
        "BO0101A5": "Färdigställda lägenheter i nybyggda hus",
        "BO0101A6": "Rumsenheter i färdigställda lägenheter i nybyggda hus",
    }
    dwellings = np.stack([built - built // 4, built // 4], axis=1)
    variables = _regions(codes) | types | {"ContentsCode": ("tabellinnehåll", contents)} | _time(years)
    title = "Färdigställda lägenheter i nybyggda hus efter region och hustyp"
    return ServedTable(title, variables, np.stack([dwellings, 4 * dwellings], axis=2), ("Region", "Hustyp"))


@cache
def lulea(name):
    """A bundled table, by year."""
    return pd.read_csv(DATA / "areas" / "lulea" / f"{name}.csv", index_col="year", comment="#")


def _by_age(name):
    return lulea(name).iloc[:, -1].to_numpy(float).reshape(-1, 2, len(AGES))


def _whole(totals, weights):
    """Whole numbers by [year, ...] that sum to the totals."""
    weights = np.broadcast_to(weights, (len(totals), *weights.shape[-2:]))
    shares = weights.reshape(len(totals), -1).cumsum(axis=1)
    running = (np.asarray(totals)[:, None] * shares / shares[:, -1:]).round()
    return np.diff(running, prepend=0).reshape(weights.shape)


def _sized(cells):
    """By [region, ...]. Chance does the rounding, so that a small place is as uneven as a real one."""
    chance = np.random.default_rng(1).random(cells.shape)
    return np.stack([np.floor(cells * size + chance) for size in SIZES.values()])


@cache
def _figures():
    totals, events, stocks = lulea("totals")["population"], lulea("events"), _by_age("population")
    young = np.exp(-(((AGES - 25) / 9) ** 2)) + 0.3 * np.exp(-AGES / 8) + 0.12 / (1 + np.exp((AGES - 65) / 8))
    movers = np.stack([young] * 2)
    moves = {name.removesuffix("_moves"): _sized(_whole(events[name], movers)) for name in _BUNDLED_MOVES}
    arrivals, leavers = moves["domestic_in"] + moves["immigrants"], moves["domestic_out"] + moves["emigrants"]
    moves |= {"in_moves": arrivals, "out_moves": leavers, "net": arrivals - leavers}
    moves["net_abroad"] = moves["immigrants"] - moves["emigrants"]
    moves["net_domestic"] = moves["domestic_in"] - moves["domestic_out"]
    births = np.pad(lulea("births_by_mother_age")["births"].to_numpy(float).reshape(len(events), -1), ((0, 0), (1, 0)))
    earlier = _whole(totals.iloc[: -len(stocks)], stocks[0])
    return {
        "population": _sized(np.concatenate([earlier, stocks])),
        "births": _sized(np.stack([births // 2, births - births // 2], axis=1)),
        "deaths": _sized(_whole(events["deaths"], stocks[5] * (0.001 + np.exp(0.115 * (AGES - 105))))),
        "moves": np.stack([moves[name] for name in MOVES]),
        "foreign_born": _sized(_by_age("foreign_born")),
    }


def _since(first_year, cells, axis):
    """The cells from SCB's first year to 2025. Years that are not bundled are blank."""
    padding = [(0, 0)] * cells.ndim
    padding[axis] = (NOISY + 1 - first_year - cells.shape[axis], 0)
    return np.pad(cells, padding, constant_values=np.nan)


def _split_at_noise(make, first_year, *figures):
    """The table up to 2024, and the one from 2025."""
    figures = [_since(first_year, cells, -3) for cells in figures]
    earlier = make(list(SIZES), range(first_year, NOISY), *(cells[..., :-1, :, :] for cells in figures))
    return earlier, make(list(SIZES), [NOISY], *(cells[..., -1:, :, :] for cells in figures))


def _put_luleas_own(tables):
    """Luleå's bundled figures for 2025 already carry SCB's noise, so they are served as SCB published them."""

    def put(table, figures, **chosen):
        place = tables[table].place({"Region": ["2580"]} | chosen)
        cells = tables[table].cells
        cells[place] = np.resize(figures, cells[place].shape)

    def totals_of(table):
        code = "AlderModer" if table == "TAB6401" else "Alder"
        ages = [age for age in tables[table].variables[code][1] if age.lower().startswith("tot")]
        return {code: ages, "Kon": ["TotSa"]}

    events = lulea("events").loc[NOISY]
    single = {"Alder": [*map(str, range(100)), "100+1"], "Kon": ["2", "1"]}
    everyone = {"Civilstand": ["SC"], "ContentsCode": ["000007ME"]}
    foreign = _by_age("foreign_born")[-1]
    put("TAB5557", _by_age("population")[-1].T, **single, **everyone)
    put("TAB5557", lulea("totals").at[NOISY, "population"], **totals_of("TAB5557"), **everyone)
    put("TAB6645", foreign.T, **single, Fodelseregion=["11"])
    put("TAB6645", foreign.sum(), **totals_of("TAB6645"), Fodelseregion=["11"])
    mothers = [*map(str, range(15, 49)), "49+"]
    put("TAB6401", lulea("births_by_mother_age").loc[NOISY, "births"].to_numpy(), AlderModer=mothers, Kon=["TotSa"])
    put("TAB6401", events["births"], **totals_of("TAB6401"))
    put("TAB6756", events["deaths"], **totals_of("TAB6756"))
    for column in _BUNDLED_MOVES:
        content = MOVES[column.removesuffix("_moves")][1]
        put("TAB6640", events[column], **totals_of("TAB6640"), ContentsCode=[content])


@cache
def _register_tables():
    figures = _figures()
    foreign = figures["foreign_born"]
    everyone = np.maximum(figures["population"][:, -foreign.shape[1] :], foreign)
    pairs = {
        ("TAB638", "TAB5557"): _split_at_noise(population_table, 1968, figures["population"]),
        ("TAB1264", "TAB6401"): _split_at_noise(births_table, 1968, figures["births"]),
        ("TAB959", "TAB6756"): _split_at_noise(deaths_table, 1968, figures["deaths"]),
        ("TAB1212", "TAB6640"): _split_at_noise(moves_table, 1997, figures["moves"]),
        ("TAB4823", "TAB6645"): _split_at_noise(foreign_born_table, 2000, foreign, everyone),
    }
    tables = {name: table for names, pair in pairs.items() for name, table in zip(names, pair, strict=True)}
    _put_luleas_own(tables)
    built = _since(1938, _sized(lulea("totals")["dwellings_completed"].dropna().to_numpy()), -1)
    tables["TAB2538"] = dwellings_table(list(SIZES), range(1938, NOISY + 1), built)
    return tables | {"TAB698": _projection(), "TAB6574": districts_table()}


def register_tables():
    """Every table that an area or its districts come from, by id, for a test to change as it likes."""
    return deepcopy(_register_tables())


def _projection():
    """SCB's totals for Luleå, all with the age structure that it projects for 2040."""
    totals, shape = lulea("scb_projection")["population"], _by_age("scb_projection_by_age")[1]
    stocks = np.multiply.outer(np.outer(totals, list(SIZES.values())), shape / shape.sum()).round(4)
    title = "Folkmängd, födda, döda och flyttningar efter region, kön och ålder"
    return projection_table(title, _regions(SIZES), REGIONAL_CONTENTS, {"population": stocks}, int(totals.index[0]))


@contextmanager
def register_server(calls_per_second=0):
    """It keeps real time. With no limit on calls it is quick, and with 3 a second it is as slow as SCB."""
    with Server(time) as server:
        server.tables = register_tables()
        server.config["maxCallsPerTimeWindow"] = calls_per_second
        yield server


if __name__ == "__main__":
    with register_server(calls_per_second=3) as served, suppress(KeyboardInterrupt):
        served.remembers_for = 300
        print(f"POPPROJ_API_URL={served.url}", flush=True)
        served.closing.wait()
