"""Rows that hold the same people as other rows, or that must never be added to them."""

import pytest

from popproj.errors import InputError
from tests.intake.samples import read_text, sums, warnings

BUILT = {"dwellings": 145, "houses": 41, "flats": 104}


@pytest.mark.parametrize(
    "text",
    [
        "Färdigställda bostäder|Hustyp;2022|Småhus;41|Flerbostadshus;104|varav studentbostäder;52",
        "Färdigställda bostäder|Hustyp;2022|Småhus;41|  - Därav radhus;12|Flerbostadshus;104|Totalt;145",
        "Färdigställda bostäder|Hustyp;2022|Småhus;41|Flerbostadshus;104|Studentbostäder (varav);52",
        "Färdigställda bostäder|Hustyp;2022|Totalt;145|varav småhus;41|varav flerbostadshus;104",
        "Completed dwellings|type,2022|Houses,41|Flats,104|of which: student flats,52",
        "Färdigställda bostäder|År;Småhus;Flerbostadshus;varav hyresrätter|2022;41;104;52",
        "År;Färdigställda bostäder;varav småhus;varav flerbostadshus|2022;145;41;104",
        "År;Hustyp;Färdigställda bostäder|2022;Småhus;41|2022;Flerbostadshus;104|2022;varav studentbostäder;52",
        "Färdigställda bostäder|Hustyp;Del;2022|Flerbostadshus;;104|;varav studentbostäder;52|Småhus;;41",
        "Färdigställda bostäder|Hustyp;2022|Småhus;41|Flerbostadshus;104|Flerbostadshus, varav studentbostäder;52",
    ],
)
def test_of_which_is_not_added(text):
    table = read_text(text)
    assert (sums(table, "measure"), table.warnings) == (BUILT, ())


@pytest.mark.parametrize(
    ("text", "by", "expected"),
    [
        ("Folkmängd|Kön;2024|Totalt;100|varav kvinnor;52", "sex", {"": 100}),
        ("Folkmängd|Kön;2024|Totalt;100|varav kvinnor;52|varav män;48", "sex", {"women": 52, "men": 48}),
        ("År;Folkmängd;varav kvinnor|2024;100;52", "sex", {"": 100}),
        ("År;Folkmängd;varav utrikes födda|2024;100;12", "measure", {"population": 100, "foreign_born": 12}),
        ("Mått;2024|Inflyttade;90|varav invandrade;12", "measure", {"in_moves": 90, "immigrants": 12}),
        ("Folkmängd|Ålder;2024|0-64;3100|65+;1000|varav 80+;300", "age", {0: 3100, 65: 1000}),
        ("Folkmängd|Område;2024|Åby;600|varav tätorten;400|Näset;50", "region", {"Åby": 600, "Näset": 50}),
    ],
)
def test_of_which_keeps_its_whole(text, by, expected):
    assert sums(read_text(text, age_bands=True), by) == expected


def test_an_unmarked_kind_of_dwelling_is_pointed_out():
    text = "Färdigställda bostäder|Hustyp;2022|Småhus;41|Flerbostadshus;104|{};52"
    assert '"Studentbostäder" is added' in warnings(read_text(text.format("Studentbostäder")))
    assert not read_text(text.format("Specialbostäder")).warnings


@pytest.mark.parametrize("later", [("småhus", "flerbostadshus"), ("SMAHUS", "Flerbo"), ("Villor", "Flerfamiljshus")])
def test_a_type_of_house_in_two_spellings(later):
    rows = "2022;Småhus;40|2022;Flerbostadshus;100|2023;{};30|2023;{};80".format(*later)
    table = read_text(f"År;Hustyp;Färdigställda bostäder|{rows}")
    assert table.cells["value"].tolist() == [140, 110, 40, 30, 100, 80]
    assert (table.measures, table.warnings) == (("dwellings", "houses", "flats"), ())


@pytest.mark.parametrize(
    "origins",
    [
        ("från annat område i kommunen", "från annan kommun i länet", "från annat län", "från utlandet"),
        ("inom kommunen", "från övriga länet", "från övriga Sverige", "från utlandet"),
        ("från andra stadsdelar", "från andra kommuner i länet", "från övriga län", "utrikes"),
        ("från övriga delar av Mallvik", "inom länet", "från andra län", "från utlandet"),
        ("from other districts", "from other municipalities in the county", "from other counties", "from abroad"),
    ],
)
@pytest.mark.parametrize("layout", ["rows", "columns", "origins"])
def test_a_districts_moves_include_those_within_the_municipality(origins, layout):
    counts = list(zip(origins, (50, 20, 15, 5), strict=True))
    text = {
        "rows": "Område;Flyttyp;2023|" + "|".join(f"Näset;Inflyttade {origin};{count}" for origin, count in counts),
        "columns": "År;" + ";".join(f"Inflyttade {origin}" for origin in origins) + "|2023;50;20;15;5",
        "origins": "Inflyttade|Område;Varifrån;2023|" + "|".join(f"Näset;{origin};{count}" for origin, count in counts),
    }[layout]
    table = read_text(text)
    assert (sums(table, "measure"), table.warnings) == ({"domestic_in": 85, "immigrants": 5}, ())


def test_other_municipalities_are_the_county_and_the_rest_together():
    text = "Flyttyp;2023|Inflyttade inom kommunen;50|Inflyttade från annan kommun;35"
    parts = "|Inflyttade inom länet;20|Inflyttade från annat län;15"
    assert sums(read_text(text), "measure") == sums(read_text(text + parts), "measure") == {"domestic_in": 85}


def test_a_kind_of_move_that_one_year_lacks_is_pointed_out():
    rows = "2023;Inflyttade inom kommunen;50|2023;Inflyttade från annan kommun;35|2024;Inflyttade från annan kommun;30"
    assert "2024, and are counted as 0" in warnings(read_text(f"År;Flyttyp;Antal|{rows}"))


def test_one_region_in_two_spellings():
    assert sums(read_text("Område;År;Folkmängd|Håbo;2023;5|HÅBO.;2024;6|Habo;2024;1"), "region") == {
        "Håbo": 11,
        "Habo": 1,
    }


def test_a_kind_of_move_that_is_not_understood_is_pointed_out():
    table = read_text("Flyttyp;2023|Inflyttade från grannbyn;50|Inrikes inflyttade;35")
    assert '"Inflyttade från grannbyn"' in warnings(table)


@pytest.mark.parametrize(
    "labels",
    [
        ("Inflytt från annat område i Mallvik", "Utflytt till annat område i Mallvik"),
        ("Inflytt från grannbyn", "Utflytt till grannbyn"),
        ("In", "Ut"),
        ("in", "out"),
        ("Moved in", "Moved out"),
        ("Flyttat in", "Flyttat ut"),
    ],
)
@pytest.mark.parametrize(("measure", "count"), [("in_moves", 50), ("out_moves", 40)])
def test_moves_out_are_never_added_to_moves_in(labels, measure, count):
    table = read_text("Område;Flyttyp;2023|Näset;{};50|Näset;{};40".format(*labels), measure=measure)
    assert sums(table, "measure")[measure] == count


def test_in_and_out_are_of_the_kind_that_the_title_names():
    table = read_text("Inrikes flyttningar|Riktning;2023|In;50|Ut;40|Netto;10")
    assert sums(table, "measure") == {"domestic_in": 50, "domestic_out": 40}


def test_deaths_are_never_added_to_births():
    table = read_text("Händelse;2023|Födda i byn;50|Döda i byn;40", measure="deaths")
    assert sums(table, "measure") == {"deaths": 40}


def test_moves_within_the_municipality_alone_are_not_taken_for_all():
    with pytest.raises(InputError, match="only moves within the municipality"):
        read_text("Flyttyp;2023|Inflyttade inom kommunen;50|Utflyttade inom kommunen;40", measure="moves")


@pytest.mark.parametrize(
    "text",
    [
        "region,födelseregion,Antal 2023|Näset,Sverige,512|Näset,totalt,605",
        "Population|region,region of birth,2023|Näset,total,605|Näset,Sweden,512",
        "Folkmängd|Födelseland;2023|Sverige;512|Finland;20|Totalt;605",
        "Folkmängd|År;Inrikes födda;Totalt|2023;512;605",
        "Folkmängd|Grupp;2023|Totalt;605|varav utrikes födda;93",
        "Folkmängd|Grupp;2023|Totalt;605|varav födda i Sverige;512",
        "År;Folkmängd;Inrikes födda|2023;605;512",
    ],
)
def test_the_foreign_born_are_everyone_but_those_born_in_sweden(text):
    assert sums(read_text(text, measure="foreign_born"), "measure")["foreign_born"] == 93


@pytest.mark.parametrize("label", ["Sverige", "totalt"])
def test_neither_the_natives_nor_everyone_are_the_foreign_born(label):
    with pytest.raises(InputError, match="but not the foreign-born"):
        read_text(f"region,födelseregion,Antal 2023|Näset,{label},512", measure="foreign_born")


@pytest.mark.parametrize("whole", ["Hela kommunen;1197;1209", "Mallvik;1197;1209", "Whole city;1230;1240"])
def test_a_whole_among_its_parts_is_pointed_out(whole):
    parts = "Folkmängd|Område;2023;2024|Kvarnbacken;605;611|Tegelängen;392;401|Sågudden;200;197"
    assert f'"{whole.partition(";")[0]}" contains the other regions' in warnings(read_text(f"{parts}|{whole}"))
    assert not read_text(f"{parts}|Storby;1150;1256").warnings


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("0-19;900|1-5;200|6-15;450|20-64;2200|65+;1000|80+;300", {0: 900, 20: 2200, 65: 1000}),
        ("0-19;900|20-64;2200|65+;1000|65-79;700|80+;300|1-5;200", {0: 900, 20: 2200, 65: 700, 80: 300}),
        ("0-17;800|16-19;200|18-64;2300|65-w;1000|Totalt;4100", {0: 800, 18: 2300, 65: 1000}),
        ("0 år;40|6 år;45|0-19 år;900|20-79 år;2900|80+ år;300|90+ år;40", {0: 900, 20: 2900, 80: 300}),
    ],
)
def test_overlapping_age_groups_keep_everyone(rows, expected):
    table = read_text(f"Folkmängd|Ålder;2024|{rows}", age_bands=True)
    assert (sums(table, "age"), table.warnings) == (expected, ())
