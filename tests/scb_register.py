"""SCB's register tables on loopback, with their own codes and labels. `python -m tests.scb_register` serves them.

Luleå has its bundled figures, except that its deaths and moves are given made-up ages. The other places are made up:
they are Luleå at another size. Arrays are [year, sex, age], women first, unless more is said.
"""

import time
from contextlib import contextmanager, suppress
from functools import cache

import numpy as np
import pandas as pd

from popproj.baselines.places import places
from popproj.resources import DATA
from tests.scb_server import ServedTable, Server
from tests.scb_tables import REGIONAL_CONTENTS, projection_table

SIZES = {"0180": 12, "2403": 0.03, "25": 3, "2580": 1, "2584": 0.3}
"""By code, as a multiple of Luleå."""
NOISY = 2025
AGES = np.arange(101)
MOVES = {
    "in_moves": ("BE0101AU", "0000086B", "Inflyttningar"),
    "out_moves": ("BE0101AV", "0000086F", "Utflyttningar"),
    "immigrants": ("BE0101AX", "00000869", "Invandringar"),
    "emigrants": ("BE0101AY", "00000867", "Utvandringar"),
    "net": ("BE0101AZ", "00000868", "Flyttningsöverskott"),
    "net_abroad": ("BE0101A1", "0000086A", "Invandringsöverskott"),
    "net_domestic": ("BE0101A4", "0000086C", "Inrikes flyttningsöverskott"),
    "domestic_in": ("BE0101A2", "0000086D", "Inrikes inflyttningar"),
    "domestic_out": ("BE0101A3", "0000086E", "Inrikes utflyttningar"),
}


def _regions(codes):
    names = {place.code: place.name for place in places()}
    return {"Region": ("region", {code: names[code] for code in codes})}


def _time(years):
    return {"Tid": ("år", {str(year): str(year) for year in years})}


def _with_sums(cells, axis, *spans):
    sums = (cells.take(range(cells.shape[axis])[span], axis).sum(axis, keepdims=True) for span in spans)
    return np.concatenate([*sums, cells], axis)


def register_table(title, contents, codes, years, cells, *, split=None, mothers=False, totals=None):
    """`cells` are [content, region, year, (split,) sex, age], where the mothers' ages are 14 to 49.

    A table from 2025 has totals and bands among its sexes and ages, and noise in its cells. Its grand totals are left
    exact, or set to `totals` [content, region, year], so that a test knows what they are.
    """
    noisy = years[0] >= NOISY
    ages = {str(age): f"{age} år" for age in (range(15, 49) if mothers else range(100))}
    oldest = {"49+": "49+ år"} if mothers else {"100+1" if noisy else "100+": "100+ år"}
    ages = ({"-14": "–14 år"} if mothers else {}) | ages | oldest
    sexes, cells = {"1": "män", "2": "kvinnor"}, cells[..., ::-1, :]
    everything = slice(None)
    if noisy:
        bands = (
            {"15-19": slice(1, 6), "45+5": slice(31, None)} if mothers else {"-4": slice(5), "100+5": slice(100, 101)}
        )
        labels = ("15-19 år", "45+ år") if mothers else ("0-4 år", "100+ år")
        sums = dict.fromkeys(("TotSA", "TOT1"), "totalt, samtliga åldrar")
        ages, sexes = (
            sums | dict(zip(bands, labels, strict=True)) | ages,
            {"TotSa": "totalt, samtliga män och kvinnor"} | sexes,
        )
        exact = _with_sums(_with_sums(cells, -1, everything, everything, *bands.values()), -2, everything)
        cells = exact + np.random.default_rng(0).integers(-2, 3, exact.shape) * (exact > 4) * (totals is None)
        cells[..., 0, :2] = exact[..., 0, :2]
        if totals is not None:
            cells.reshape(*totals.shape, -1)[..., :2] = totals[..., None]
    elif "Fodelseregion" not in (split or {}):
        ages, cells = {"tot": "totalt ålder"} | ages, _with_sums(cells, -1, everything)
    age = {"AlderModer": ("moderns ålder", ages)} if mothers else {"Alder": ("ålder", ages)}
    variables = _regions(codes) | (split or {}) | {"Kon": ("kön", sexes)} | age
    optional = () if noisy else tuple(variables)
    variables |= {"ContentsCode": ("tabellinnehåll", contents)} | _time(years)
    return ServedTable(title, variables, np.moveaxis(cells, (0, 2), (-2, -1)).copy(), optional)


def population_table(codes, years, stocks, totals=None):
    """`stocks` are [region, year, sex, age]. The marital statuses are made up."""
    married = stocks // 3
    statuses, parts = {"OG": "ogifta", "G": "gifta"}, [stocks - married, married]
    if years[0] >= NOISY:
        statuses, parts = {"SC": "totalt, samtliga civilstånd"} | statuses, [stocks, *parts]
    contents = {"000007ME": "Folkmängd"} if years[0] >= NOISY else {"BE0101N1": "Folkmängd", "BE0101N2": "Folkökning"}
    cells = np.stack(parts, axis=2)
    cells = np.stack([cells, np.diff(cells, axis=1, prepend=cells[:, :1])][: len(contents)])
    title, split = "Folkmängden efter region, civilstånd, ålder och kön", {"Civilstand": ("civilstånd", statuses)}
    return register_table(title, contents, codes, years, cells, split=split, totals=totals)


def deaths_table(codes, years, deaths):
    contents = {"000008FN" if years[0] >= NOISY else "BE0101D8": "Antal"}
    return register_table("Döda efter region, ålder (under året) och kön", contents, codes, years, deaths[None])


def dwellings_table(codes, years, built):
    """`built` is [region, year]. A quarter of them are made houses."""
    types = {"Hustyp": ("hustyp", {"FLERBO": "flerbostadshus", "SMÅHUS": "småhus"})}
    contents = {"ContentsCode": ("tabellinnehåll", {"BO0101A5": "Färdigställda lägenheter i nybyggda hus"})}
    cells = np.stack([built - built // 4, built // 4], axis=1)[:, :, None]
    title = "Färdigställda lägenheter i nybyggda hus efter region och hustyp"
    return ServedTable(title, _regions(codes) | types | contents | _time(years), cells, ("Region", "Hustyp"))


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
    columns = ("domestic_in_moves", "domestic_out_moves", "immigrants", "emigrants")
    moves = {name.removesuffix("_moves"): _sized(_whole(events[name], np.stack([young] * 2))) for name in columns}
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


def register_tables():
    """Every table that an area is built from, by id."""
    figures, codes, tables = _figures(), list(SIZES), {}
    sizes = np.array(list(SIZES.values()))[None, :, None]

    def part(name, noisy):
        cells = figures[name]
        years = np.arange(NOISY + 1 - cells.shape[-3], NOISY + 1)
        chosen = (years >= NOISY) == noisy
        return codes, years[chosen].tolist(), cells[..., chosen, :, :]

    for noisy, ids in enumerate(("TAB638 TAB1264 TAB959 TAB1212 TAB4823", "TAB5557 TAB6401 TAB6756 TAB6640 TAB6645")):
        # Luleå's cells for 2025 carry SCB's own noise, so their published totals go with them.
        people, born = (
            (lulea(file).at[NOISY, column] * sizes).round() if noisy else None
            for file, column in (("totals", "population"), ("events", "births"))
        )
        _, birth_years, births = part("births", noisy)
        _, years, foreign = part("foreign_born", noisy)
        everyone = np.maximum(part("population", noisy)[2][:, -len(years) :], foreign)
        groups = {"09": "född i Sverige", "11": "utrikes född"} | ({"samt": "samtliga"} if noisy else {})
        made = (
            population_table(*part("population", noisy), people),
            register_table(
                "Födda efter region, moderns ålder och barnets kön",
                {"00000863": "Antal"} if noisy else {"BE0101E2": "Levande födda"},
                codes,
                birth_years,
                births[None],
                mothers=True,
                totals=born,
            ),
            deaths_table(*part("deaths", noisy)),
            register_table(
                "Flyttningar efter region, ålder och kön",
                {content[noisy]: content[2] for content in MOVES.values()},
                *part("moves", noisy),
            ),
            register_table(
                "Inrikes och utrikes födda efter region, ålder och kön",
                {"0000086R" if noisy else "000001NS": "Antal"},
                codes,
                years,
                np.stack([everyone - foreign, foreign, everyone][: len(groups)], axis=2)[None],
                split={"Fodelseregion": ("födelseregion", groups)},
            ),
        )
        tables |= dict(zip(ids.split(), made, strict=True))
    built = lulea("totals")["dwellings_completed"].dropna()
    return tables | {"TAB2538": dwellings_table(codes, built.index, _sized(built.to_numpy())), "TAB698": _projection()}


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
        print(f"POPPROJ_API_URL={served.url}", flush=True)
        served.closing.wait()
