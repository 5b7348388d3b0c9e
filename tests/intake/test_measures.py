"""Moves in parts, net moves, the foreign-born and dwellings, and labels in other spellings and languages."""

import pytest

from popproj.errors import InputError
from popproj.intake import read_table
from tests.intake.samples import CASES, cells, read_text, sums, values, warnings


def measures(text, **options):
    return sums(read_text(text, **options), "measure")


@pytest.mark.parametrize(
    "headings",
    [
        "Inflyttningar från det egna länet;Inflyttningar från andra län",
        "Inrikes inflyttade inom länet;Inflyttade från övriga Sverige",
        "In-migration within the county;In-migration from other counties",
        "in_moves_same_county;in_moves_rest_of_Sweden",
    ],
)
def test_moves_within_and_between_counties_are_added_up(headings):
    assert measures(f"region;år;{headings}|Åby;2024;60;40") == {"domestic_in": 100}
    assert measures(f"region;år;{headings};Inrikes inflyttade|Åby;2024;60;40;100") == {"domestic_in": 100}
    assert measures(f"region;år;{headings}|01 Åby län;2024;60;40") == {"domestic_in": 40}


@pytest.mark.parametrize(
    "text",
    [
        ";;Inflyttade;;|region;år;inom länet;övriga län;utlandet|Åby;2024;60;40;7",
        "typ;Inflyttade 2024|inrikes;100|utrikes;7",
        "In-migration by origin and year|origin;2024|same county;60|other counties;40|abroad;7",
    ],
)
def test_moves_by_where_they_come_from(text):
    assert measures(text) == {"domestic_in": 100, "immigrants": 7}


def test_one_part_of_the_domestic_moves_is_not_taken_for_all():
    table = read_text("år;Utflyttade inom länet;Utvandrade|2024;60;4")
    assert (sums(table, "measure"), "only a part" in warnings(table)) == ({"emigrants": 4}, True)
    with pytest.raises(InputError, match="only a part"):
        read_text("år;Utflyttade inom länet|2024;60")


@pytest.mark.parametrize("heading", ["Flyttningsöverskott", "Flyttnetto", "Net migration", "BE0101AZ", "00000868"])
def test_a_net_is_read_only_where_moves_in_and_out_are_lacking(heading):
    assert measures(f"region;{heading} 2024|Åby;-3", measure="moves") == {"net_moves": -3}
    both = f"region;{heading} 2024;Inflyttade 2024;Utflyttade 2024|Åby;-3;5;8"
    assert measures(both) == {"in_moves": 5, "out_moves": 8}


@pytest.mark.parametrize("heading", ["BE0101A1", "Invandringsöverskott", "Inrikes flyttningsöverskott"])
def test_a_partial_net_is_neither_the_net_nor_a_population(heading):
    with pytest.raises(InputError, match="not a count"):
        read_text(f"region;{heading} 2024|Åby;16")
    with pytest.raises(InputError, match=r"not a count|does not say"):
        read_text(f"{heading} efter region och år|region;2024|Åby;16")


@pytest.mark.parametrize(
    "text",
    [
        "Inrikes och utrikes födda efter födelseregion och år|födelseregion;2024|Sverige;700|utrikes född;90",
        "Region,Fodelseregion,000001NS 2024|9901,09,700|9901,11,90|9901,samt,790",
        "country of birth,population 2024|Sweden,700|Finland,60|Syria,30|total,790",
        "Folkmängd|år;Inrikes födda;Utrikes födda|2024;700;90",
        "år;Folkmängd;Utrikes födda|2024;790;90",
    ],
)
def test_the_foreign_born_of_a_population(text):
    assert measures(text, measure="foreign_born")["foreign_born"] == 90
    assert measures(text)["population"] == 790


@pytest.mark.parametrize(
    "text", ["Foreign-born persons by sex and year|sex;Population 2024|men;90", "kön;Utrikes födda 2024|män;90"]
)
def test_the_foreign_born_are_not_taken_for_everyone(text):
    assert measures(text) == {"foreign_born": 90}
    with pytest.raises(InputError, match="holds foreign-born"):
        read_text(text, measure="population")


@pytest.mark.parametrize(
    "text",
    [
        "Folkmängd efter kön och år|kön;2024|män;90",
        "bakgrund;Folkmängd 2024|svensk bakgrund;700|utländsk bakgrund;90",
        "födelseregion;Döda 2024|inrikes födda;7|utrikes födda;1",
    ],
)
def test_others_are_not_taken_for_the_foreign_born(text):
    with pytest.raises(InputError, match="not foreign-born"):
        read_text(text, measure="foreign_born")


@pytest.mark.parametrize(
    "text",
    [
        "Färdigställda lägenheter i nybyggda hus efter region, hustyp och år|hustyp;2024|småhus;10|flerbostadshus;30",
        "Region,Hustyp,BO0101A5 2024|9901,SMÅHUS,10|9901,FLERBO,30",
        "type of building,Completed dwellings 2024|one- or two-dwelling buildings,10|multi-dwelling buildings,30",
        "Nybyggda bostäder|år;Småhus;Flerbostadshus;Totalt|2024;10;30;40",
        "year,completed houses,completed flats|2024,10,30",
        "region,sex,age,year,measure,value|A,,,2024,dwellings,40|A,,,2024,houses,10|A,,,2024,flats,30",
    ],
)
@pytest.mark.parametrize("stated", [None, "dwellings"])
def test_dwellings_by_type(text, stated):
    table = read_text(text, measure=stated)
    assert (sums(table, "measure"), table.warnings) == ({"dwellings": 40, "houses": 10, "flats": 30}, ())


@pytest.mark.parametrize(
    "title", ["Antal lägenheter", "Bostadsbestånd", "Påbörjade lägenheter i nybyggda hus", "Number of dwellings"]
)
@pytest.mark.parametrize("heading", ["2024", "Lägenheter 2024"])
def test_the_stock_and_the_started_are_not_the_completed(title, heading):
    with pytest.raises(InputError, match="not a count"):
        read_text(f"{title} efter region och år|region;{heading}|Åby;4000", measure="dwellings")


def test_dwellings_repeated_on_every_row_count_once():
    table = read_text("år;kön;Folkmängd;Färdigställda bostäder|2024;män;50;7|2024;kvinnor;60;7")
    assert cells(table)["", "", None, 2024, "dwellings"] == sums(table, "measure")["dwellings"] == 7


def test_a_population_by_type_of_building_is_a_population():
    assert measures("hustyp;Folkmängd 2024|småhus;700|flerbostadshus;90") == {"population": 790}


@pytest.mark.parametrize(
    "headings",
    [
        "age_0_4,age_5_64,age_65_plus",
        "ålder_0_4,ålder_5_64,ålder_65_w",
        "X0.4,X5.64,X65.",
        "Y_LT5,Y5-64,Y_GE65",
        "pop_0_4,pop_5_64,pop_65_over",
        "Folkmängd 0–4 år,Folkmängd 5–64 år,Folkmängd 65+ år",
        "k_0_4,k_5_64,k_65_w",
        "women_0_4,women_5_64,women_65_plus",
    ],
)
def test_ages_as_columns(headings):
    table = read_text(f"Population|year,{headings},total|2024,20,300,90,410", age_bands=True)
    assert (sums(table, "age"), table.age_bands) == ({0: 20, 5: 300, 65: 90}, {0: 4, 5: 64})


def test_a_measure_among_ages_is_their_total():
    table = read_text("år;Döda;0-17;18-64;65+|2024;81;5;6;70", age_bands=True)
    assert (table.measures, sums(table, "age")) == (("deaths",), {0: 5, 18: 6, 65: 70})


def test_a_column_that_is_not_understood_is_pointed_out():
    assert '"tonåringar"' in warnings(read_text("Folkmängd|år;0-12;tonåringar;20+|2024;1;2;3", age_bands=True))


@pytest.mark.parametrize(
    "text",
    [
        "køn;år;Folketal|Mænd;2024;5|Kvinder;2024;6|I alt;2024;11",
        "kjønn;år;Folkemengde|Menn;2024;5|Kvinner;2024;6|Begge kjønn;2024;11",
        "Sukupuoli;Vuosi;Väestö 31.12.|Miehet;2024;5|Naiset;2024;6|Yhteensä;2024;11",
        "Geschlecht;Jahr;Bevölkerung|männlich;2024;5|weiblich;2024;6|Insgesamt;2024;11",
        "Kon - kön;Tid - år;Folkmängd|1: män;2024: 2024;5|2: kvinnor;2024: 2024;6",
        "sex;year;population|1,00E+00;2,024E+03;5|2,00E+00;2,024E+03;6",
    ],
)
def test_other_languages_and_notations(text):
    table = read_text(text)
    assert cells(table) == {("", "men", None, 2024, "population"): 5, ("", "women", None, 2024, "population"): 6}
    assert not table.warnings


def test_an_open_ended_class_begins_where_the_figures_end():
    rows = "age;2023;2024|Less than 1 year;5;6|1 year;7;8|2 years;:;9|Open-ended age class;100;90"
    expected = {(2023, 0): 5, (2023, 1): 7, (2023, 2): 100, (2024, 0): 6, (2024, 1): 8, (2024, 2): 99}
    assert sums(read_text(rows, measure="population"), "year age") == expected


def test_keys_may_be_codes_and_rows_of_zeros_left_out():
    text = (CASES / "15-px-keys.px").read_text()
    text = text.replace('KEYS("sex")=VALUES', 'CODES("sex")="2","1";KEYS("sex")=CODES').replace(
        '"Provinge","men",391 395', ""
    )
    text = text.replace('","women",', '","2",').replace('","men",', '","1",')
    table = read_table(text.encode())
    assert table.cells["value"].tolist() == [2061, 2079, 2090, 2101, 404, 0, 410, 0]
    with pytest.raises(InputError, match="unknown, repeated or incomplete row"):
        read_table(text.replace('"Provinge","2"', '"Fiktuna","2"').encode())


def test_a_code_before_each_text():
    assert values("civilstånd;ålder;Döda 2024|OG - ogifta;-4 - 0-4 år;1|G - gifta;-4 - 0-4 år;2", age_bands=True) == [3]
