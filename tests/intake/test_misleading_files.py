"""Made-up files that would give a plausible wrong figure, through the command or the page that a planner would use."""

import io
from pathlib import Path

import pandas as pd
import pytest

from tests.web.asking import Tab

FILES = Path(__file__).parent / "misleading"
MALLVIK = FILES / "mallvik.csv"
TWO_DISTRICTS = {"Kvarnbacken 2023": 605, "Kvarnbacken 2024": 611, "Tegelängen 2023": 392, "Tegelängen 2024": 401}


def named(pattern, names, *counts):
    return {pattern.format(name): count for name, count in zip(names, counts, strict=True)}


READINGS = {
    "04": (
        "measure year",
        named("{} 2022", ("dwellings", "houses", "flats"), 145, 41, 104)
        | named("{} 2023", ("dwellings", "houses", "flats"), 119, 33, 86),
    ),
    "05a": (
        "region age year",
        named("Kvarnbacken {} 2024", (6, 5, 4), 51, 47, 44) | named("Tegelängen {} 2024", (6, 5, 4), 31, 27, 25),
    ),
    "05b": (
        "sex age year",
        named("men {}", ("5 2023", "4 2023", "6 2024", "5 2024"), 51, 41, 52, 42)
        | named("women {}", ("5 2023", "4 2023", "6 2024", "5 2024"), 48, 38, 47, 37),
    ),
    "06": ("sex year", {"women 2023": 2060, "women 2024": 2083}),
    "07": ("measure", {"domestic_in": 85, "domestic_out": 75, "immigrants": 5, "emigrants": 3}),
    "11": (
        "measure year",
        named("{} 2022", ("dwellings", "houses", "flats"), 140, 40, 100)
        | named("{} 2023", ("dwellings", "houses", "flats"), 110, 30, 80),
    ),
    "14 --measure in_moves": ("measure", {"in_moves": 50, "out_moves": 40}),
    "15 --measure foreign_born": ("measure", {"foreign_born": 93}),
    "17": ("age", {"0-19": 900, "20-64": 2200, "65": 1000}),
    "18": ("measure year", named("dwellings {}", range(2021, 2025), 1812, 940, 1105, 676)),
    "19": (
        "measure",
        named("{}", ("population", "births", "deaths"), 4140, 44, 39)
        | named("{}", ("in_moves", "out_moves", "immigrants", "emigrants"), 250, 243, 30, 14),
    ),
    "20a": ("region year", TWO_DISTRICTS),
    "20b": ("age year", named("{} 2023", range(3), 20, 19, 21) | named("{} 2024", range(3), 21, 20, 22)),
    "21": ("age year", named("{} 2024", range(3), 41, 45, 4054)),
}


def file(number):
    (path,) = FILES.glob(f"{number}-*")
    return path


def checks(told):
    return " ".join(line for line in told.splitlines() if "Check:" in line)


@pytest.fixture
def area(cli, tmp_path):
    """Builds `a.json`, and gives the exit code and all that was said."""

    def build(*options, population=MALLVIK):
        code, out, told = cli("area", "--population", population, "-o", tmp_path / "a.json", *options)
        return code, out + told

    return build


@pytest.mark.parametrize("case", READINGS)
def test_the_figures_that_are_read(cli, case):
    number, *options = case.split()
    by, expected = READINGS[case]
    cells = pd.read_csv(io.StringIO(cli("read", file(number), *options)[1]), dtype=str)
    assert cells["value"].astype(float).groupby(cells[by.split()].agg(" ".join, axis=1)).sum().to_dict() == expected


@pytest.mark.parametrize(
    ("number", "said"), [("12", '"0990 Hela kommunen" contains the other regions'), ("21", "the forecast is left out")]
)
def test_what_is_pointed_out(cli, number, said):
    assert said in checks(cli("read", file(number))[2])


@pytest.mark.parametrize(
    ("number", "slot", "cause"),
    [
        ("01", "--built", "cannot be one year's building"),
        ("02", "--foreign-born", "Utländska medborgare"),
        ("13", "--built", "antal/1000 inv"),
        ("16", "--deaths", "lack the ages 0–64"),
    ],
)
def test_a_slot_refuses_what_does_not_belong_in_it(area, number, slot, cause):
    code, told = area(slot, file(number))
    assert code == 2 and cause in told


def test_a_forecast_is_neither_the_base_nor_the_outcome(area, cli, tmp_path):
    code, told = area(population=file("03"))
    assert code == 0 and "24,630 inhabitants in 2025" in told and "the forecast is left out" in checks(told)
    area()
    compared = pd.read_csv(io.StringIO(cli("follow-up", tmp_path / "a.json", "--population", file("03"))[1]))
    assert compared.query("measure == 'population'")[["year", "observed"]].to_numpy().tolist() == [[2025, 24_630]]


def test_years_without_building_are_pointed_out_and_as_zeros_give_the_true_pace(area, cli, tmp_path):
    said = checks(area("--built", file("08"))[1])
    assert "6 of the 10 years" in said and "125 a year" in said and "it is 50" in said
    filled = tmp_path / "filled.csv"
    zeros = "".join(f"{year};0\n" for year in (2016, 2017, 2019, 2020, 2022, 2023))
    filled.write_text(file("08").read_text("utf-8") + zeros, "utf-8")
    area("--built", filled)
    plain, housed = (
        pd.read_csv(io.StringIO(cli("run", tmp_path / "a.json", "--until", 2040, *more)[1]))["population"].tolist()
        for more in ((), ("--dwellings", 50, "--neutral-pace", "past"))
    )
    assert housed == plain


def test_five_year_groups_are_divided_with_a_check(area):
    code, told = area(population=file("22"))
    assert code == 0 and "1,725 inhabitants in 2024" in told and "age groups" in checks(told)


@pytest.mark.parametrize(
    ("number", "column", "services"),
    [("09", "service", "Skola,,6-15,1,146900,8500"), ("10", "use_rate", "A,,1,0.009;B,,2,0.12")],
)
def test_a_paste(number, column, services):
    tab = Tab("baseline=lulea&until=2026&lang=sv&page=plan&services=A,,1,0.5;B,,2,0.5")
    assert tab.paste(file(number).read_text("utf-8"), 0, column).link["services"] == services


def test_units_in_a_services_headings(cli):
    out = cli("run", "lulea", "--until", 2026, "--table", "services", "--services", file("23"))[1]
    first = pd.read_csv(io.StringIO(out)).iloc[0]
    assert (first["year"], first["users"], first["capacity"]) == (2025, 8377, 8500)
    assert first["cost"] == pytest.approx(8377 * 146_900, abs=146_900 / 2)
