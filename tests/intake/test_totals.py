"""A row is a total only if its figures bear that out, and places are never added up unasked."""

import pytest

from popproj.errors import InputError
from tests.intake.samples import read_text, sums, values, warnings

TWO = {"Åby": 300, "Östanö": 120}


def regions(text, **options):
    return sums(read_text(text, **options), "region")


@pytest.mark.parametrize("name", ["Alla Helgona", "All Saints", "Summa Gård", "Both Banks", "Total Park"])
@pytest.mark.parametrize("count", [50, 900])
def test_a_place_with_the_name_of_a_total_is_a_place(name, count):
    rows = f"region,population 2024|{name},{count}|Åby,300|Östanö,120"
    assert regions(rows) == regions(f"{rows}|Total,{420 + count}") == {name: count, **TWO}


@pytest.mark.parametrize("name", ["Totalt", "Alla områden", "Fiktuna totalt", "I alt", "All of Fiktuna"])
def test_a_row_that_sums_the_others_is_left_out(name):
    assert regions(f"region;Folkmängd 2024|{name};420|Åby;300|Östanö;120") == TWO


@pytest.mark.parametrize(("name", "count"), [("Totalt", 900), ("Båda", 127)])
def test_a_total_that_the_figures_do_not_bear_out_is_kept(name, count):
    table = read_text(f"region;Folkmängd 2024|{name};{count}|Åby;300|Östanö;120")
    assert (sums(table, "region"), "kept as a region" in warnings(table)) == ({name: count, **TWO}, True)


def test_totals_within_each_municipality():
    rows = "kommun;område;Folkmängd 2024|A;Åby;300|A;Östanö;120|A;Totalt;420|B;Totalt;77|C;Näs;9|C;Totalt;9"
    assert regions(rows) == {**TWO, "B": 77, "Näs": 9}


@pytest.mark.parametrize(
    "name", ["församling", "Parish", "NYKO 3", "statistikområde", "valdistrikt", "Statistical area", "bydel", "tätort"]
)
def test_small_areas_are_regions(name):
    assert regions(f"kommun,{name},Folkmängd 2024|Fiktuna,Åby,300|Fiktuna,Östanö,120") == TWO


@pytest.mark.parametrize("name", ["socken", "by", "postort", "zone", "Stadtteil", "skolekrets"])
def test_other_kinds_of_small_areas(name):
    assert regions(f"kommun;{name};Folkmängd 2024|Fiktuna;Åby;300|Fiktuna;Östanö;120") == TWO


def test_one_district_of_each_municipality_is_not_the_municipality():
    rows = "municipality,district,population 2024|A,Centre,30|B,Centre,12"
    assert regions(rows) == {"Centre, A": 30, "Centre, B": 12}


def test_small_areas_by_number_alone():
    assert regions("kommun;skolområde;Folkmängd 2024|Fiktuna;1;50|Fiktuna;2;6") == {"1": 50, "2": 6}


def test_an_unknown_column_that_divides_the_regions_holds_regions():
    assert regions("kommun;trakt;Folkmängd 2024|A;Åby;300|A;Östanö;120|B;Näs;9") == {**TWO, "Näs": 9}


def test_small_areas_are_added_up_on_request():
    rows = "kommun;församling;Folkmängd 2024|Fiktuna;Alla Helgona;300|Fiktuna;Östanö;120|Fiktuna;Näs;9"
    with pytest.raises(InputError, match="smaller areas") as refusal:
        read_text(rows).find_region("Fiktuna")
    assert list(refusal.value.remedy.choices) == ["församling=*"]
    assert regions(rows, select={"församling": "*"}) == {"Fiktuna": 429}


def test_time_is_not_added_up_even_on_request():
    with pytest.raises(InputError, match="on request"):
        read_text("kvartal;Folkmängd 2024|3;510|4;520", select={"kvartal": "*"})


def test_the_same_names_in_every_municipality():
    rows = "municipality,district,population 2024|A,Town,1|A,Rural,2|B,Town,3|B,Rural,4|C,Town,5|C,Rural,6"
    assert regions(rows) == {"Town, A": 1, "Rural, A": 2, "Town, B": 3, "Rural, B": 4, "Town, C": 5, "Rural, C": 6}
    assert read_text(rows).find_region("town, b").name == "Town, B"
    with pytest.raises(InputError, match="could be"):
        read_text(rows).find_region("Town")


def test_the_same_code_in_two_municipalities():
    rows = "kommunkod;kommun;nyckelkod;Folkmängd 2024|9901;A;11;1|9901;A;12;2|9902;B;11;3"
    assert regions(rows) == {"Nr 11, A": 1, "12": 2, "Nr 11, B": 3}


def test_a_municipality_that_changed_county_is_one_region():
    assert regions("län;kommun;år;Döda|A län;Åby;2006;1|B län;Åby;2007;2|B län;Näs;2007;4") == {"Åby": 3, "Näs": 4}


@pytest.mark.parametrize(
    ("rows", "everyone"),
    [
        ("båda föräldrarna inrikes födda;700|en förälder utrikes född;90|övriga;200", 990),
        ("Sverige;700|Europa totalt;100|Norden;60|EU;40", 800),
        ("Sverige;700|utrikes födda, totalt;100", 800),
        ("alla i kommunen;855|a;700|b;155", 855),
        ("kaikki;855|a;700|b;155", 855),
        ("totalt;90|a;700|b;155", 855),
    ],
)
def test_totals_among_groups(rows, everyone):
    assert values(f"födelseregion;Folkmängd 2024|{rows}") == [everyone]


def test_a_subtotal_that_the_figures_do_not_explain_is_not_added():
    with pytest.raises(InputError, match="cannot be added up"):
        read_text("födelseregion;Folkmängd 2024|Sverige;700|Europa totalt;100|Norden;60")


@pytest.mark.parametrize("name", ["status", "typ", "version"])
def test_preliminary_and_final_figures_are_not_added(name):
    with pytest.raises(InputError, match="cannot be added up"):
        read_text(f"{name};Döda 2024|preliminär;5|slutlig;6")
    table = read_text(f"år;kön;{name};Döda|2023;män;slutlig;5|2023;kvinnor;slutlig;4|2024;män;preliminär;6")
    assert sums(table, "year") == {2023: 9, 2024: 6}


def test_a_total_for_one_sex_or_some_ages_is_not_everyone():
    assert sums(read_text("kön;Döda 2024|Kvinnor totalt;5|Män totalt;6"), "sex") == {"women": 5, "men": 6}
    assert sums(read_text("ålder;Döda 2024|0-64 totalt;5|65+ totalt;6", age_bands=True), "age") == {0: 5, 65: 6}
