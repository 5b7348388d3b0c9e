"""The district method against what happened, and beside the City of Stockholm's own forecast.

It needs SCB's and the cities' tables in $POPPROJ_REAL_FILES. No series of districts by age was found, so each county's
municipalities stand in for districts.
"""

import os
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.backtest import Trial, known_in, municipal_files, percent
from benchmarks.backtest_2025 import To2025
from popproj import Scenario, project
from popproj.baselines.area import build_area, read_file, tidy_file
from popproj.baselines.districts.figures import District, DistrictFigures
from popproj.baselines.districts.files import with_file
from popproj.baselines.districts.plan import with_programme_of
from popproj.baselines.districts.projecting import project_districts
from popproj.baselines.municipalities.figures import figures as bundled
from popproj.methods import district_trend

FIRST_AGES = list(range(0, 81, 5))
ORIGINS, HORIZONS = range(2000, 2021), (5, 10)
SIZES = (100, 500, 2000, 5000, np.inf)


def in_groups(by_age):
    return np.add.reduceat(by_age, FIRST_AGES, axis=-1)


def county_errors(trial, *, with_totals=True):
    """The mean errors by five-year group of popproj and of constant shares, scaled to each county's true groups."""
    counties, year = np.array([region.code[:2] for region in trial.regions]), trial.base_year
    ages = known_in(trial.files[:1], year)[0].table.cells
    counted, outcome = in_groups(trial.observed(year).sum(axis=1)), in_groups(trial.outcome.sum(axis=1))
    totals = {each: trial.total(each) for each in range(year - 20, year + 1)}
    misses = []
    for county in sorted(set(counties) - {"09"}):  # Gotland is one municipality.
        members = np.flatnonzero(counties == county)
        own = ages[ages["region"].str.startswith(county)].groupby(["sex", "age", "year"], as_index=False)["value"].sum()
        long = pd.DataFrame({"year": list(totals), "value": [each[members].sum() for each in totals.values()]})
        baseline = build_area([tidy_file("population", "ages", own), tidy_file("totals", "totals", long)]).baseline
        districts = [
            District(
                code=trial.regions[member].code,
                population=[counted[member].tolist()],
                totals={each: people[member] for each, people in totals.items() if with_totals},
            )
            for member in members
        ]
        figures = DistrictFigures(place=county, year=year, first_ages=FIRST_AGES, districts=districts)
        run = project_districts(project(baseline, Scenario(until=trial.year)), figures)
        projected = np.transpose([run.aged(first, last - 1)[-1] for first, last in pairwise([*FIRST_AGES, 200])])
        true = outcome[members]
        misses.append([each / each.sum(axis=0) * true.sum(axis=0) / true - 1 for each in (projected, counted[members])])
    return np.abs(np.concatenate(misses, axis=1)).mean(axis=(1, 2))


def linkoping_totals(folder):
    """The districts' totals by [district, year], and the whole's by [year], as frames."""
    table = pd.read_csv(next((folder / "districts").glob("linkoping_totals_*")), na_values="..", index_col="Namn")
    table = table.drop(columns="Kod").rename(columns=int)
    return table.drop("Hela kommunen"), table.loc["Hela kommunen"]


def by_popproj(totals, whole, ahead):
    rates = district_trend.share_rates(totals, whole)
    return district_trend.shares_ahead(np.nan_to_num(totals[:, -1]), rates, ahead)[-1]


def by_constant_shares(totals, _whole, _ahead):
    return np.nan_to_num(totals[:, -1])


def by_half_a_line(totals, whole, ahead):
    shares = totals / whole
    return np.nan_to_num(shares[:, -1] + ahead / 2 * np.nan_to_num(shares[:, -1] - shares[:, -11]) / 10)


def total_errors(folder, rule, ahead):
    """For each district and starting year: its size, whether it had 500 in all of 1990-2025, and its absolute error."""
    totals, whole = linkoping_totals(folder)
    always_large, rows = (totals.loc[:, 1990:] >= 500).all(axis=1), []
    for year in (year for year in ORIGINS if year + ahead in totals):
        shares = rule(totals.loc[:, :year].to_numpy(), whole.loc[:year].to_numpy(), ahead)
        error = (shares / shares.sum() * whole[year + ahead] / totals[year + ahead] - 1).abs()
        rows.append(pd.DataFrame({"size": totals[year], "always_large": always_large, "error": error}))
    return pd.concat(rows).dropna()


def median_error(folder, rule, ahead, chosen="always_large"):
    return total_errors(folder, rule, ahead).query(chosen)["error"].median()


def stockholm(folder):
    """By borough: the population in 2024, and popproj's and the city's figures for 2034."""
    path = next((folder / "districts").glob("stockholm_forecast_*"))
    table = pd.read_csv(path, sep=";", encoding="latin-1", decimal=",")
    table.columns = ["region", "homes", "year", "age", "value"]
    table["value"] = pd.to_numeric(table["value"])
    boroughs = table[table["region"].str.startswith("SDO") & (table["age"] != "Totalt")]
    counted = boroughs.query("year == 2024 and homes == 'Totalt'").drop(columns="homes").round()
    as_file = counted.rename(columns={"value": "population"}).to_csv(index=False).encode()
    city = counted.groupby(["year", "age"], as_index=False, sort=False)["value"].sum()
    long = bundled("totals").loc["0180", :2024].rename_axis("year").rename("value").reset_index()
    ages = read_file("population", city.rename(columns={"value": "population"}).to_csv(index=False).encode())
    baseline = build_area([ages, tidy_file("totals", "totals", long)]).baseline
    figures = with_file(None, "population", as_file, "boroughs", baseline)
    figures = with_file(figures, "plan", next((folder / "districts").glob("stockholm_projects_*")), "plan", baseline)
    run = project_districts(project(baseline, with_programme_of(figures, Scenario(until=2034))), figures)
    labels = [f"{each.code} - {each.name}" for each in run.districts]
    theirs = boroughs.query("year == 2034")

    def city_s(rows):
        return rows.groupby("region")["value"].sum()[labels].to_numpy()

    everyone = theirs.query("homes == 'Totalt'")
    columns = {
        "2024": run.aged()[0],
        "popproj": run.aged()[-1],
        "city": city_s(everyone),
        "popproj, new": run.aged(only_new=True)[-1],
        "city, new": city_s(theirs.query("homes == 'nybyggnation'")),
        "popproj, 6–15": run.aged(6, 15)[-1],
        "city, 6–15": city_s(everyone[everyone["age"].isin(["6-9 år", "10-12 år", "13-15 år"])]),
    }
    return pd.DataFrame(columns, run.titles("sv"))


def show_counties(files):
    print("| Error by five-year group | popproj | Without totals by year | Constant shares |\n|---|--:|--:|--:|")
    for trial in (Trial(files, 2014, 5), To2025(files, 2019, 6)):
        (ours, constant), (bare, _) = county_errors(trial), county_errors(trial, with_totals=False)
        print(f"| {trial.base_year}–{trial.year} | " + " | ".join(map(percent, (ours, bare, constant))) + " |")


def show_linkoping(folder):
    rules = {"popproj": by_popproj, "Constant shares": by_constant_shares, "Their mean with a line": by_half_a_line}
    print("\n| Median error of the total | 5 years | 10 years |\n|---|--:|--:|")
    for label, chosen in (("500 or more in all years", "always_large"), ("500 or more at the start", "size >= 500")):
        for name, rule in rules.items():
            errors = (percent(median_error(folder, rule, ahead, chosen)) for ahead in HORIZONS)
            print(f"| {label}: {name} | " + " | ".join(errors) + " |")
    print("\n| Half, and four in five, missed by less than | 5 years | 10 years |\n|---|--:|--:|")
    errors = [total_errors(folder, by_popproj, ahead) for ahead in HORIZONS]
    for low, high in pairwise(SIZES):
        own = (each["error"][each["size"].between(low, high, "left")].quantile([0.5, 0.8]) for each in errors)
        print(f"| {low:,} to {high:,} | " + " | ".join(", ".join(f"{q:.1%}" for q in each) for each in own) + " |")


def show_stockholm(folder):
    def gap(ours, theirs):
        return f"{ours / theirs - 1:+.1%}" if theirs else ""

    table = stockholm(folder)
    table.loc["Stockholm"] = table.sum()
    print(
        "\n| Borough | 2024 | popproj, 2034 | The city, 2034 | Difference | In new homes | Aged 6–15 |\n|---|"
        + "--:|" * 6
    )
    for name, row in table.iterrows():
        counts = (f"{row[column]:,.0f}" for column in ("2024", "popproj", "city"))
        gaps = (gap(row[f"popproj{part}"], row[f"city{part}"]) for part in ("", ", new", ", 6–15"))
        print(f"| {name} | " + " | ".join((*counts, *gaps)) + " |")


def main():
    if not (folder := os.environ.get("POPPROJ_REAL_FILES")):
        print("The districts are skipped: POPPROJ_REAL_FILES does not name a folder of real tables.")
        return
    show_counties(municipal_files(Path(folder)))
    show_linkoping(Path(folder))
    show_stockholm(Path(folder))


if __name__ == "__main__":
    main()
