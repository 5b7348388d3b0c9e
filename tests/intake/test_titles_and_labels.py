"""What a title, a caption or a label changes about the figures below it."""

import pytest

from popproj.errors import InputError
from popproj.intake import read_table
from tests.intake.samples import as_xlsx, read_text, sums, values, warnings

BY_AGE = "Ålder;2024|0;20|1;19|2+;2021"


@pytest.mark.parametrize(
    ("title", "measure"),
    [
        ("Utländska medborgare efter region, ålder, kön och år", "foreign_born"),
        ("Foreign citizens", "foreign_born"),
        ("Personer med utländsk bakgrund 2024", "foreign_born"),
        ("Sysselsatta efter ålder och år", "population"),
        ("Bostadsbestånd", "dwellings"),
    ],
)
def test_another_subject_is_refused_by_its_title(title, measure):
    with pytest.raises(InputError, match=title):
        read_text(f"{title}|Område;2024|Näset;20", measure=measure)


@pytest.mark.parametrize(
    ("title", "heading", "measure"),
    [
        ("Utländska medborgare", "Folkmängd 2024", "foreign_born"),
        ("Döda i cancer", "2024", "deaths"),
        ("Folkmängd 20-64 år", "2024", "population"),
        ("Fiskare efter region och år", "2024", "population"),
        ("Språkstöd i Mallvik", "2024", "foreign_born"),
    ],
)
def test_a_doubtful_title_is_quoted(title, heading, measure):
    assert f'"{title}"' in warnings(read_text(f"{title}|Område;{heading}|Näset;20", measure=measure))


@pytest.mark.parametrize(
    "title", ["Folkmängd efter medborgarskap och år", "Folkmängd 2020-2024, exkl. asylsökande", "Mallviks kommun"]
)
def test_an_ordinary_title_gives_no_warning(title):
    assert not read_text(f"{title}|Område;2024|Näset;20", measure="population").warnings


def test_another_subject_in_a_heading_or_the_files_name():
    with pytest.raises(InputError, match="Asylsökande"):
        read_text("År;Asylsökande|2024;20", measure="foreign_born")
    table = read_text("År;Antal|2024;20", measure="foreign_born", name="utlandska_medborgare.csv")
    assert '"utlandska_medborgare.csv"' in warnings(table)


@pytest.mark.parametrize(
    ("title", "name", "sex"),
    [
        ("Folkmängd, kvinnor", "", "women"),
        ("Folkmängd efter ålder och år (män)", "", "men"),
        ("Male population", "", "men"),
        ("Folkmängd|Kön: Kvinnor", "", "women"),
        ("Folkmängd|Kön;Män|", "", "men"),
        ("Kvinnlig befolkning", "", "women"),
        ("Folkmängd", "folkmangd_kvinnor.csv", "women"),
        ("Folkmängd, kvinnor och män", "kvinnor.csv", ""),
        ("Folkmängd, men utan skyddade personer", "", ""),
    ],
)
def test_one_sex_in_the_title(title, name, sex):
    assert sums(read_text(f"{title}|{BY_AGE}", name=name), "sex") == {sex: 2060}


def test_one_sex_in_the_sheets_name():
    workbook = as_xlsx([["Folkmängd"], ["Ålder", 2024], [0, 20], ["1+", 900]], names=["Kvinnor"])
    assert sums(read_table(workbook), "sex") == {"women": 920}


def test_the_women_in_a_title_of_births_are_the_mothers():
    assert sums(read_text("Födda, kvinnor 15-49 år|Område;2024|Näset;20"), "sex") == {"": 20}
    assert sums(read_text("Födda flickor|Område;2024|Näset;20"), "sex") == {"women": 20}


@pytest.mark.parametrize(
    "text",
    [
        "Folkmängd efter födelseår, 31 december 2024|Område;2018;2019;2020|Näset;51;47;44",
        "Population by year of birth, 2024|area,2018,2019,2020,Total|Näset,51,47,44,142",
        "Folkmängd 2024-12-31|Område;Födda 2018;Födda 2019;Födda 2020|Näset;51;47;44",
        "Folkmängd 2024|;Födelseår;;|Område;2018;2019;2020|Näset;51;47;44",
        "Folkmängd 2024|Födelseår;2018;2019;2020|Näset;51;47;44",
        "Folkmängd 2024|Årskull;Antal|2018;51|2019;47|2020;44",
        "Folkmängd 2024|Exporterad 2025-03-01|Födelseår;Antal|2 018;51|2 019;47|2 020;44",
        "Född;Folkmängd 2024|2018;51|2019;47|2020;44",
        "year,birth_year,population|2024,2018,51|2024,2019,47|2024,2020,44|2024,2025,0",
        "Födelseår;2025-01-01|2018;51|2019;47|2020;44",
    ],
)
def test_years_of_birth_become_ages(text):
    assert sums(read_text(text), "year age") == {(2024, 6): 51, (2024, 5): 47, (2024, 4): 44}


def test_years_that_the_title_does_not_name_may_be_years_of_birth():
    assert "years of birth" in warnings(read_text("Folkmängd 31 december 2024|Område;2018;2019|Näset;51;47"))
    assert not read_text("Folkmängd 31 december 2019|Område;2018;2019|Näset;51;47").warnings


def test_a_cohort_ages_from_year_to_year():
    table = read_text("Födelseår;Folkmängd 2023;Folkmängd 2024|2024;;5|2023;7;8|2022;9;10|-2021;100;99")
    expected = {(2023, 0): 7, (2023, 1): 9, (2023, 2): 100, (2024, 0): 5, (2024, 1): 8, (2024, 2): 109}
    assert (sums(table, "year age"), table.open_age) == (expected, 2)


def test_years_of_birth_need_the_year_of_the_count():
    text = "Folkmängd efter födelseår|Område;2018;2019|Näset;51;47"
    with pytest.raises(InputError, match="year of birth"):
        read_text(text)
    assert sums(read_text(text, year=2024), "age") == {6: 51, 5: 47}


@pytest.mark.parametrize(
    "text", ["Födelseår;Födda|2018;51|2019;47", "Födda efter födelseår|Område;2018;2019|Näset;51;47"]
)
def test_for_births_the_year_of_birth_is_the_year(text):
    assert sums(read_text(text), "measure year") == {("births", 2018): 51, ("births", 2019): 47}


@pytest.mark.parametrize("unit", ["antal/1000 inv", "per 1 000 invånare", "antal / 100 inv.", "antal/inv", "andel (%)"])
def test_a_unit_in_a_key_figures_name_is_refused(unit):
    with pytest.raises(InputError, match="not plain counts") as refusal:
        read_text(
            f"Nyckeltal;Område;2024|Färdigställda bostäder i småhus under året, {unit};Näset;1,2", measure="dwellings"
        )
    assert unit[-8:-2] in refusal.value.text.en


def test_a_key_figure_that_is_a_count_is_read():
    rows = "Färdigställda bostäder i småhus under året, antal;Näset;12|Färdigställda bostäder, antal/1000 inv;Näset;1,2"
    assert sums(read_text(f"Nyckeltal;Område;2024|{rows}"), "measure") == {"dwellings": 12, "houses": 12}


@pytest.mark.parametrize(
    "text",
    [
        "År;Färdigställda bostäder|2021;1812|2022;1940|2023;1105",
        "Färdigställda bostäder|;Antal|2021;1812|2022;1940|2023;1105",
        "Färdigställda bostäder|Område;2021;2022;2023|Totalt;1812;1940;1105",
        "Färdigställda bostäder|Kommunkod;2021;2022;2023|1880;1812;1940;1105",
        "Födda|Område;2 021;2 022;2 023|Näset;1 812;1 940;1 105",
        "Födda;År|1812;2021|1940;2022|1105;2023",
        "Födda|2021;2022;2023|1812;1940;1105",
    ],
)
def test_figures_that_look_like_years(text):
    assert sums(read_text(text), "year") == {2021: 1812, 2022: 1940, 2023: 1105}


@pytest.mark.parametrize(
    ("name", "whole", "quarter"),
    [("förändringar", "hela året", "kvartal 1"), ("population changes", "whole year", "1st quarter")],
)
def test_measures_as_the_values_of_changes(name, whole, quarter):
    counts = {"folkmängd": 4140, "folkökning": 12, "födda": 44, "döda": 39, "samtliga inflyttningar": 250}
    rows = [f"Näset,{label},{whole},2023,{count}" for label, count in counts.items()]
    for more in ([], [f"Näset,födda,{quarter},2023,9"]):
        table = read_text("|".join([f"region,{name},period,år,Antal personer", *rows, *more]))
        assert sums(table, "measure") == {"population": 4140, "births": 44, "deaths": 39, "in_moves": 250}


@pytest.mark.parametrize(
    "text",
    [
        "Summa av Folkmängd;Kolumnetiketter;|Radetiketter;2024;Totalsumma|Åby;605;605|Näset;392;392|Totalsumma;997;997",
        "Sum of Population,Column Labels|Row Labels,2024|Åby,605|Näset,392|Grand Total,997",
        "År;2024||Radetiketter;Summa av Folkmängd|Åby;605|Näset;392|Totalsumma;997",
        "Summa av Folkmängd;Kolumnetiketter;;|Radetiketter;Åby;Näset;Totalsumma|2024;605;392;997",
    ],
)
def test_a_pivot_table_of_areas(text):
    assert sums(read_text(text), "region year") == {("Åby", 2024): 605, ("Näset", 2024): 392}


def test_bare_numbers_in_a_pivot_table():
    text = "Summa av Folkmängd;Kolumnetiketter|Radetiketter;2024|{};20|{};19|Totalsumma;39"
    assert sums(read_text(text.format(0, 1)), "age") == {0: 20, 1: 19}
    assert sums(read_text(text.format(211, 212)), "region") == {"0211": 20, "0212": 19}
    with pytest.raises(InputError, match="ages or areas"):
        read_text(text.format(11, 12))


@pytest.mark.parametrize(
    "text",
    [
        "Folkmängd|;Utfall;;Prognos|Område;2023;2024;2025|Näset;40;41;42,3",
        "Population|area,2023,2024,2025 (forecast)|Näset,40,41,42",
        "Folkmängd|Område;Utfall 2023;Utfall 2024;Prognos 2025|Näset;40;41;42",
        "Folkmängd|År;Utfall;Prognos|2023;40;|2024;41;41,5|2025;;42",
        "År;Typ;Folkmängd|2023;Utfall;40|2024;Utfall;41|2025;Prognos;42",
        "År;Status;Folkmängd|2023;;40|2024;;41|2025;prognos;42",
        "År;Folkmängd;Kommentar|2023;40;|2024;41;|2025;42;prognos",
        "År;Folkmängd|2023;40|2024;41|2025 prognos;42",
        "År;Prognos;Folkmängd|2023;Nej;40|2024;Nej;41|2025;Ja;42",
        "Folkmängd|Område;2023;2024;2025*|Näset;40;41;42|* Prognos",
        "year,series,population|2023,actual,40|2024,actual,41|2025,projected,42",
        "Folkmängd|Område;2023;2024;2025|;Utfall;Utfall;Prognos|Näset;40;41;42",
        "Folkmängd|;;Utfall;Prognos|Område;2023;2024;2025|Näset;40;41;42",
        "Folkmängd|Område;2023;Utfall 2024;Prognos 2025|Näset;40;41;42",
        "Folkmängd|;Prognos;Utfall;;|2026;2025;2024;2023;Område|43;42;41;40;Näset",
        "År;Status;Folkmängd|2023;utfall;40|2024;;41|2025;prognos;42|2026;;43",
        "År;Status;Folkmängd|2023;;40|2023;prognos;39|2024;;41|2024;prognos;40",
    ],
)
def test_a_forecast_beside_the_outcome_is_left_out(text):
    table = read_text(text)
    assert sums(table, "year") == {2023: 40, 2024: 41}
    assert "the forecast is left out" in warnings(table)


def test_the_forecast_can_be_chosen():
    assert values("År;Typ;Folkmängd|2024;Utfall;41|2025;Prognos;42", select={"Typ": "Prognos"}) == [42]


def test_thousands_that_are_read_as_decimals_among_whole_numbers_are_pointed_out():
    table = read_text("Folkmängd|;Utfall;Prognos|Ålder;2024;2025|0;41;42,3|1;45;42,8|2+;4,054;4080,4")
    assert "age 2+, 2024 is read as about 4. If it is 4054, write it so." in warnings(table)
