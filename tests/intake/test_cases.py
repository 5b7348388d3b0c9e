"""Small made-up files, each with one kind of fault that real exports bring out."""

import pytest

from popproj.errors import InputError
from popproj.intake import read_table
from tests.intake.samples import CASES, read_text, sums, warnings

TWO_TOWNS = {("Fiktuna", 2023): 4140, ("Fiktuna", 2024): 4191, ("Provinge", 2023): 795, ("Provinge", 2024): 805}
TWO_YEARS = {2023: 4140, 2024: 4191}
MOVES = ("in_moves", "out_moves", "immigrants", "emigrants", "domestic_in", "domestic_out")


def table_of(first, second, *rows):
    return {(a, b): value for a, row in zip(first, rows, strict=True) for b, value in zip(second, row, strict=True)}


RESULTS = {
    "01": ("measure year", {("population", 2023): 4140, ("births", 2023): 48}),
    "02": ("region", {"Provinge": 805, "Alla Vindars Ö": 127, "Båda Broarna": 301, "Skissvik": 471}),
    "03": ("year", TWO_YEARS),
    "05": ("region", {"Alla Helgona": 1018, "Mallby": 1772, "Låtsered": 1401}),
    "06": ("year", TWO_YEARS),
    "07": ("measure", {"domestic_in": 214, "domestic_out": 200, "immigrants": 27, "emigrants": 13}),
    "08": ("region", {"111 Kvarnbacken": 605, "112 Tegelängen": 392, "121 Sågudden": 200}),
    "09": (
        "region age",
        table_of(("Fiktuna", "Provinge"), (0, 5, 10, 15, 65), (221, 240, 252, 2498, 980), (38, 44, 47, 451, 225)),
    ),
    "10": ("sex age", table_of(("men", "women"), (0, 1, 2), (21, 24, 19), (18, 22, 25))),
    "11": ("measure year sex", {("deaths", 2025, "men"): 15, ("deaths", 2025, "women"): 13}),
    "12a": ("measure", dict(zip(MOVES, (125, 122, 26, 10, 99, 112), strict=True))),
    "12b": ("measure", dict(zip(MOVES, (120, 115, 26, 10, 94, 105), strict=True))),
    "13": ("region", {"Centrum, Fiktuna": 2395, "Kvarnbacken": 605, "Centrum, Provinge": 546, "Ekudden": 259}),
    "14": ("region year", TWO_TOWNS),
    "15": ("region year", TWO_TOWNS),
    "16": ("sex age", table_of(("women", "men"), (0, 1, 2, 3), (20, 23, 21, 2026), (22, 24, 19, 2036))),
    "17": ("sex age", table_of(("women", "men"), (9, 10, 11), (24, 30, 26), (27, 10, 22))),
    "18": ("sex age", table_of(("men", "women"), (98, 99, 100), (3, 2, 1), (7, 5, 4))),
    "19": ("sex age", table_of(("men", "women"), (0, 65, 80), (1, 1, 0), (0, 0, 4))),
    "20": ("measure sex", {("net_moves", "women"): 3, ("net_moves", "men"): 4}),
    "21": ("year", TWO_YEARS),
}
WARNINGS = {"01": "left out: 2024", "03": "1 January", **dict.fromkeys(("10", "11", "12a", "12b", "17", "18"), "ages")}


def case(number):
    (path,) = CASES.glob(f"{number}-*")
    return path


@pytest.mark.parametrize("number", RESULTS)
def test_result(number):
    table = read_table(case(number), age_bands=True)
    by, expected = RESULTS[number]
    assert sums(table, by) == expected
    assert WARNINGS[number] in warnings(table) if number in WARNINGS else not table.warnings


@pytest.mark.parametrize(("number", "unit"), [("04a", "per cent"), ("04b", "thousands")])
def test_another_unit_is_refused_by_name(number, unit):
    with pytest.raises(InputError, match=f'unit as "{unit}"'):
        read_table(case(number))


@pytest.mark.parametrize(("number", "open_age"), [("09", 65), ("11", 100), ("16", 3), ("18", 100)])
def test_open_age(number, open_age):
    assert read_table(case(number), age_bands=True).open_age == open_age


def test_exact_zeros_in_a_status_list_build_an_area(cli, tmp_path):
    files = "--population", CASES / "skissvik-population.csv", "--deaths", case("19")
    code, _, said = cli("area", *files, "-o", tmp_path / "area.json")
    assert code == 0
    assert "555 inhabitants in 2024" in said


def test_a_net_alone_builds_an_area_and_is_accounted_for(cli, tmp_path):
    files = "--population", CASES / "skissvik-population.csv", "--moves", case("20")
    code, _, said = cli("area", *files, "-o", tmp_path / "area.json")
    assert code == 0
    assert "555 inhabitants in 2024" in said and "a net of 7 in 2024" in said


@pytest.mark.parametrize("unit", ["Prozent", "Tausend", "tuhatta", "antal i 100-tal", "k"])
def test_units_in_other_words(unit):
    with pytest.raises(InputError, match=f'unit as "{unit}"'):
        read_table(case("04b").read_bytes().replace(b"thousands", unit.encode()))


@pytest.mark.parametrize("headings", ["Age 0 4,Age 5 64,Age 65 Plus", "age.0.4,age.5.64,age.65.plus"])
def test_age_columns_without_dashes(headings):
    table = read_text(f"Population|region,year,{headings}|Åby,2024,1,20,300", age_bands=True)
    assert (sums(table, "age"), table.age_bands) == ({0: 1, 5: 20, 65: 300}, {0: 4, 5: 64})


def test_moves_named_by_the_municipalities_that_they_come_from():
    headings = "Inflyttade från andra kommuner i länet;Inflyttade från kommuner utanför länet;Invandrade"
    assert sums(read_text(f"år;{headings}|2024;1;2;4"), "measure") == {"domestic_in": 3, "immigrants": 4}


def test_content_codes_in_a_column_of_their_own():
    table = read_text("Region;ContentsCode;Tid;value|9901;BE0101AU;2024;5|9901;BE0101AV;2024;3|9901;BE0101A1;2024;1")
    assert (sums(table, "measure"), table.warnings) == ({"in_moves": 5, "out_moves": 3}, ())


def test_figures_in_the_first_column():
    rows = (";".join(reversed(line.split(";"))) for line in case("18").read_text("utf-8").splitlines())
    assert sums(read_text("|".join(rows)), "sex age") == RESULTS["18"][1]
