"""Made-up projections, laid out as SCB's tables. Arrays are [year, group, sex, age], women first."""

from functools import cache
from types import SimpleNamespace

import numpy as np

from popproj.model.projection import project_freely
from tests.scb_server import ServedTable
from tests.toy import toy_baseline

# The Swedish labels and the codes are those of SCB's tables. The English labels are translations.
GROUPS = {
    "90": ("totalt", "total"),
    "310": ("födda i Norden eller EU utom Sverige", "born in the Nordic countries or EU except Sweden"),
    "300": ("födda i Sverige", "born in Sweden"),
    "320": ("födda i Afrika", "born in Africa"),
    "330": ("födda i Asien", "born in Asia"),
    "340": (
        "födda i Europa utom Norden och EU samt Sydamerika, Nordamerika och Oceanien",
        "born in the rest of Europe, America and Oceania",
    ),
}
NATIONAL_CONTENTS = {
    "population": ("000005MQ", "Folkmängd", "Population size"),
    "mean": ("000005MS", "Medelfolkmängd", "Mean population"),
    "deaths": ("000005MP", "Döda", "Deaths"),
    "immigrants": ("000005MR", "Inflyttade", "In-migrants"),
    "emigrants": ("00009X00", "Utflyttade", "Out-migrants"),  # Its real code is not known.
}
REGIONAL_CONTENTS = {
    "population": ("000004LG", "Folkmängd", "Population size"),
    "births": ("000004LF", "Födda", "Births"),
    "deaths": ("000004LE", "Döda", "Deaths"),
    "domestic_in": ("000004LH", "Inrikes inflyttning", "Internal inmigrations"),
    "domestic_out": ("000004LI", "Inrikes utflyttning", "Internal outmigrations"),
    "immigrants": ("000004LJ", "Invandring", "Immigration"),
    "emigrants": ("000004LK", "Utvandring", "Emigration"),
}
AREAS = {"0999": ("Småby", 2_400), "0998": ("Mellanstad", 40_000), "09": ("Påhittade län", 1_000_000)}


@cache
def nation(years=8, size=10e6, balanced=False):
    """Whole persons: each cell rounded alone or, as at SCB, with stocks that follow exactly from the flows."""
    baseline = toy_baseline(groups=5, years=years, size=size)
    run = project_freely(baseline, baseline.main)
    base, births = run.population[0].round(), run.births.round()
    cells = {name: getattr(run, name).round() for name in ("deaths", "immigrants", "emigrants")}
    cells["population"] = run.population[1:].round()
    for t in range(years if balanced else 0):
        present = _older(cells["population"][t - 1] if t else base) + cells["immigrants"][t]
        boys = (births[t].sum() * baseline.boys_share).round()
        present[0, :, 0] += births[t].sum() - boys, boys
        for name in ("deaths", "emigrants"):
            cells[name][t] = np.minimum(cells[name][t], present)
            present -= cells[name][t]
        cells["population"][t] = present
    return SimpleNamespace(base=base, cells=cells, births=births, run=run)


@cache
def area(size, years=47):
    """Unrounded, by a step that is not ours: risks on the year's start, and then a small unexplained adjustment."""
    age = np.arange(101)
    young = np.exp(-(((age - 25) / 10) ** 2)) + 0.4 * np.exp(-age / 8) + 0.15 / (1 + np.exp((age - 70) / 8))
    stock = np.ones((1, 2, 1)) / (1 + np.exp((age - 84) / 4.5))
    base = stock = stock * size / stock.sum()
    fertility = np.exp(-(((age - 30) / 7) ** 2)) * 1.8 / (7 * np.sqrt(np.pi))
    rows, death_rates = [], []
    for t in range(years):
        start, births = _older(stock), np.zeros_like(stock)
        births[0, :, 0] = start[0, 0] @ fertility * np.array([0.486, 0.514])
        start = start + births
        death_rates.append((2e-4 + 3.5e-6 * np.exp(0.118 * age)) * np.array([[1.0], [1.4]]) * 0.988**t)
        arrivals = np.ones_like(stock) * young / young.sum() / 2 * size * 0.05
        flows = {
            "deaths": start * -np.expm1(-death_rates[-1]),
            "domestic_in": 0.85 * arrivals,
            "immigrants": 0.15 * arrivals,
            "domestic_out": 0.13 * young * start,
            "emigrants": 0.012 * young * start,
        }
        stock = (start + arrivals - flows["deaths"] - flows["domestic_out"] - flows["emigrants"]) * 1.0001
        rows.append({"population": stock, "births": births, **flows})
    cells = {name: np.stack([row[name] for row in rows]) for name in rows[0]}
    return SimpleNamespace(base=base, cells=cells, death_rates=np.stack(death_rates), tfr=fertility.sum())


def _older(stock):
    older = np.roll(stock, 1, axis=-1)
    older[..., -1] += stock[..., -1]
    older[..., 0] = 0
    return older


def _years(first, count, english):
    return ("år", "year")[english], {str(year): str(year) for year in range(first, first + count)}


def projection_table(title, split, contents, cells, first, english=False):
    """As at SCB, men come before women, and neither sex nor age has a total."""
    values = np.stack(list(cells.values()))[..., ::-1, :]
    oldest, unit = values.shape[-1] - 1, ("år", "years")[english]
    sexes = (("män", "kvinnor"), ("men", "women"))[english]
    variables = {
        **split,
        "Kon": (("kön", "sex")[english], dict(zip("12", sexes, strict=True))),
        "Alder": (("ålder", "age")[english], {str(age): f"{age} {unit}" for age in (*range(oldest), f"{oldest}+")}),
        "ContentsCode": (
            ("tabellinnehåll", "observations")[english],
            {contents[name][0]: contents[name][1 + english] for name in cells},
        ),
        "Tid": _years(first, values.shape[1], english),
    }
    return ServedTable(title, variables, values.transpose(2, 3, 4, 0, 1).copy(), tuple(split))


def _as_served(by_group, with_total):
    total = [by_group.sum(axis=1, keepdims=True)] if with_total else []
    return np.concatenate([*total, by_group[:, [1, 0, 2, 3, 4]]], axis=1)


def national_tables(
    made=None, first=2026, english=False, with_base=False, with_total=False, ids=("TAB5958", "TAB5959")
):
    """SCB's tables of counts have no total among the birth groups, but its tables of rates have."""
    made = made or nation()
    cells = {"mean": made.run.exposure.round(), **made.cells}
    if with_base:
        cells = {name: np.concatenate([np.full_like(values[:1], np.nan), values]) for name, values in cells.items()}
        cells["population"][0] = made.base
    labels = {code: names[english] for code, names in GROUPS.items() if with_total or code != "90"}
    flows = projection_table(
        ("Folkmängd, döda och flyttningar efter födelseregion", "Population, deaths and moves by region of birth")[
            english
        ],
        {"Fodelseregion": (("födelseregion", "region of birth")[english], labels)},
        NATIONAL_CONTENTS,
        {name: _as_served(values, with_total) for name, values in cells.items()},
        first - with_base,
        english,
    )
    births = _as_served(made.births, with_total)[..., 15:50]
    births = np.concatenate([births, births.sum(axis=-1, keepdims=True)], axis=-1)
    ages = {str(age): f"{age} år" for age in range(16, 49)}
    variables = {
        "ModerFodregion": (("mammans födelseregion", "mother's region of birth")[english], labels),
        "Alder": ("ålder", {"-15": "–15 år", **ages, "49+": "49+ år", "tot": "totalt ålder"}),
        "ContentsCode": ("tabellinnehåll", {"000005MU": ("Antal", "Number")[english]}),
        "Tid": _years(first, len(births), english),
    }
    title = ("Antal födda efter mammans födelseregion och ålder", "Births by the mother's region of birth and age")
    mothers = ServedTable(title[english], variables, births.transpose(1, 2, 0)[:, :, None].copy(), ("ModerFodregion",))
    return dict(zip(ids, (flows, mothers), strict=True))


def register_table(first=2015):
    """The population up to 2023, when it is the regional projection's base, by marital status without a total."""
    base = np.concatenate([area(size).base for _, size in AREAS.values()])
    stocks = base * 1.01 ** np.arange(first - 2023, 1).reshape(-1, 1, 1, 1)
    split = {"Region": ("region", {code: name for code, (name, _) in AREAS.items()})}
    title, contents = "Folkmängden efter region och civilstånd", {"population": ("BE0101N1", "Folkmängd")}
    table = projection_table(title, split, contents, {"population": stocks}, first)
    table.variables = {"Civilstand": ("civilstånd", {"OG": "ogifta", "G": "gifta"}), **table.variables}
    table.cells, table.optional = np.stack([table.cells * 0.75, table.cells * 0.25]), ("Civilstand",)
    return table


def regional_table(decimals=4, years=47, english=False):
    made = [area(size, years).cells for _, size in AREAS.values()]
    cells = {name: np.concatenate([each[name] for each in made], axis=1).round(decimals) for name in made[0]}
    split = {"Region": ("region", {code: name for code, (name, _) in AREAS.items()})}
    title = ("Folkmängd, födda, döda och flyttningar efter region", "Population, births, deaths and moves by region")
    return projection_table(title[english], split, REGIONAL_CONTENTS, cells, 2024, english)
