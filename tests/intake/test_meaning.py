"""What small tables are taken to mean, and what the user is told."""

import pytest

from popproj.errors import InputError
from popproj.intake import read_table
from popproj.intake.vocabulary.labels import ALL_AGES, OPEN, UNKNOWN_AGE, parse_age
from popproj.intake.vocabulary.measure_names import parse_content
from tests.intake.samples import as_csv, as_xlsx, cells, read_text, values, warnings, wide


@pytest.mark.parametrize(
    ("labels", "age"),
    [
        (["1", "1.0", "1 year", "1 år", "1år", "Age 1", "1 1 år", "01"], (1, 1)),
        (["100+", "100+ år", "100-w år", "100+1", "100+10", "100 år och äldre", ">=100", "100–"], (100, OPEN)),
        (["-14 years", "–14 år", "<15", "-145", "-1410", "0-14", "under 15"], (0, 14)),
        (["TotSA", "TOT5", "totalt ålder", "total, all ages"], ALL_AGES),
        (["uppgift saknas", "data not available", "US10", "no information"], UNKNOWN_AGE),
        (["09-maj", "2024-05-09", "45421", "1.5", "9-5", "150", "6 months", ""], None),
    ],
)
def test_ages(labels, age):
    assert [parse_age(label) for label in labels] == [age] * len(labels)


@pytest.mark.parametrize(
    ("heading", "measure"),
    [
        ("Antal levande födda", "births"),
        ("Medelfolkmängd", "mean_population"),
        ("Inflyttningar", "in_moves"),
        ("Inrikes inflyttningar", "domestic_in"),
        ("Utflyttade_Utrikes", "emigrants"),
        ("Immigrations", "immigrants"),
        ("Domestic outmigrations", "domestic_out"),
        ("000004LE", "deaths"),
        *((other, "other") for other in ("Utrikes födda", "Invandringsöverskott", "Döda per 1 000", "Net immigration")),
    ],
)
def test_headings(heading, measure):
    assert parse_content(heading).measure == measure


def test_missing_is_never_zero_but_a_dash_is():
    table = read_text("ålder;Döda 2024|0;..|1;-|2;|3+;4")
    assert cells(table) == {("", "", 1, 2024, "deaths"): 0, ("", "", 3, 2024, "deaths"): 4}
    assert "left out: 1, the first being deaths, both sexes, age 0, 2024 (row 2, column B)" in warnings(table)
    assert "ages are missing: 2" in warnings(table)


def test_a_sum_with_a_missing_part_is_missing_unless_the_total_is_there():
    rows = "ålder;civilstånd;Döda 2024|0;gifta;..|0;ogifta;5|1+;gifta;1|1+;ogifta;2"
    assert values(rows) == [3]
    assert values(rows + "|0;totalt;9|1+;totalt;3") == [9, 3]


def test_the_total_serves_when_only_some_parts_were_exported():
    table = read_text("ålder;civilstånd;Folkmängd 2024|0;gifta;0|0;totalt;50|1+;gifta;1|1+;totalt;2")
    assert table.cells["value"].tolist() == [50, 2]
    assert "the total is used" in warnings(table)


def test_a_subtotal_is_found_though_no_label_says_so():
    rows = ["ålder;födelseregion;Folkmängd 2024"]
    parts = [(900, 40, 71), (830, 95, 20), (700, 61, 66), (990, 30, 12), (620, 82, 48), (555, 10, 90)]
    for age, (native, asia, africa) in enumerate(parts):
        groups = {"Sverige": native, "utrikes födda": asia + africa, "Asien": asia, "Afrika": africa}
        rows += [f"{age};{group};{count}" for group, count in groups.items()]
    assert values("|".join(rows)) == [sum(part) for part in parts]


@pytest.mark.parametrize(("year", "total", "warned"), [(2025, 106, False), (2025, 130, True), (2024, 106, True)])
def test_totals_may_differ_by_noise_from_2025(year, total, warned):
    table = read_text(f"kön;Döda {year}|män;50|kvinnor;50|totalt;{total}")
    assert table.cells["value"].tolist() == [50, 50]
    assert (f"{total}, but the parts make 100" in warnings(table)) == warned


def test_births_keep_unknown_ages_and_the_childs_sex():
    table = read_text("moderns ålder;kön;2024|-14 år;flickor;1|15 år;pojkar;2|uppgift saknas;pojkar;3")
    assert cells(table) == {
        ("", "women", 14, 2024, "births"): 1,
        ("", "men", 15, 2024, "births"): 2,
        ("", "men", None, 2024, "births"): 3,
    }


def test_births_on_womens_rows_only_are_not_all_girls():
    table = read_text("kön;ålder;år;Folkmängd;Födda|män;30;2024;500;0|kvinnor;30;2024;510;60")
    assert cells(table)["", "", 30, 2024, "births"] == 60


def test_births_at_age_zero_have_no_mothers_age():
    table = read_text("kön;ålder;Födda 2024|män;0;7|kvinnor;0;6|män;1;0|kvinnor;1;0")
    assert cells(table) == {("", "women", None, 2024, "births"): 6, ("", "men", None, 2024, "births"): 7}


def test_a_both_sex_figure_repeated_for_each_sex_counts_once():
    assert cells(read_text("kön;Invandrare 2024|män;40|kvinnor;40|båda könen;40")) == {
        ("", "", None, 2024, "immigrants"): 40
    }


def test_tables_that_end_at_different_ages_are_joined_at_the_lower():
    table = read_text("ålder;år;Folkmängd;Döda|100 år;2024;0;6|100-w år;2024;51;0|101+ år;2024;0;9")
    assert (table.cells["value"].tolist(), table.open_age) == ([51, 15], 100)


def test_bands_above_the_single_ages_become_the_open_age():
    table = read_text("ålder;Folkmängd 2024|89;50|90-94;30|95-99;8|100+;1")
    assert (table.cells["value"].tolist(), table.open_age) == ([50, 39], 90)


def test_bands_alone_must_be_asked_for():
    text = "ålder;Folkmängd 2024|0-4;30|5-9;40|0-9;70|10+;500"
    with pytest.raises(InputError, match="single years of age are needed"):
        read_text(text)
    table = read_text(text, age_bands=True)
    assert (table.cells["value"].tolist(), table.age_bands) == ([30, 40, 500], {0: 4, 5: 9})


def test_months_become_years():
    rows = "|".join(f"{year}M{month:02};{1000 + month};2" for year in (2024, 2025) for month in range(1, 13))
    table = read_text("månad;Folkmängd;Döda|" + rows.rpartition("|")[0])
    assert cells(table) == {("", "", None, 2024, "population"): 1012, ("", "", None, 2024, "deaths"): 24}
    assert "incomplete years are left out: 2025" in warnings(table)


def test_a_figure_that_looks_like_a_year_is_a_figure():
    assert values("region;år;Folkmängd|Åby;2023;2019|Åby;2024;2020") == [2019, 2020]
    assert values("Folkmängd efter region och år||;;2024|1880;Åby;2019|1980;Östanö;2020") == [2019, 2020]


def test_the_measure_comes_from_heading_title_caller_or_name_in_that_order():
    assert read_text("Födda efter kön och år|kön;Döda 2024|män;5").measures == ("deaths",)
    assert read_text("Döda efter kön och år|kön;2024|män;5", name="births.csv").measures == ("deaths",)
    assert read_text("kön;2024|män;5", name="births.csv", measure="deaths").measures == ("deaths",)
    assert read_text("kön;2024|män;5", name="BE0101D8_20250101.csv").measures == ("deaths",)


def test_only_a_table_shaped_like_a_population_is_taken_for_one():
    assert "read as population" in warnings(read_table(as_csv([["region", "age", "sex", 2023, 2024], *wide()[1:]])))
    with pytest.raises(InputError, match="does not say"):
        read_table(as_csv([["age", 2024], *([age, int(1.1**age)] for age in range(101))]))


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("ålder;Folkmängd 2024|0;5|1;5|4;5|5+;5", "ages are missing: 2–3"),
        ("ålder;Folkmängd 2024|0;5|1;5", "ages end at 1"),
        ("kön;Folkmängd 2024|kvinnor;5", "women only"),
        ("civilstånd;Folkmängd 2024|gifta;5|ogifta;6", "not everyone"),
        ("färg;Folkmängd 2024|röd;5|blå;6", "unfamiliar dimension"),
        ("kön;ålder;Döda 2024|män;0;1|män;1+;2|kvinnor;0;3", "no row for: 1, such as deaths, women, age 1+"),
        ("kön;Döda 2024|män;1|kvinnor;2|kvinnor;2", "counted once"),
        ("region;Döda 2024|00 Riket;9|01 Åby län;5", "several levels"),
        ("kön;Döda 2022;Döda 2023;Döda 2024|män;50;60;0", "is 0 in 2024"),
        ("Döda 2024|kön;antal|män;1|kvinnor;2", "taken from the title"),
    ],
)
def test_warning(text, warning):
    assert warning in warnings(read_text(text))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("", {}, "empty"),
        ("just some words", {}, "No table"),
        ("män;0;5|kvinnor;0;6", {}, "No headings"),
        ("2023;2024|5;6|7;8", {}, "ages are missing: rows 2–3"),
        ("ålder;Döda 2024|0;5|1;6x", {}, r'"6x" \(row 3, column B\) is not a number'),
        ("ålder;Döda 2024|0;5|1;-6", {}, r"-6 \(row 3, column B\)"),
        ("ålder;Döda 2024|0;5|09-maj;6", {}, '"09-maj" .*row 3.* is not an age'),
        ("kön;Döda 2024|0;5|1;6", {}, "is not a sex"),
        ("ålder,Döda 2024|0,5|1,6,5", {}, "row 3, column C.*no heading"),
        ("ålder;Döda 2024|0;5|0;6", {}, "5 at row 2, column B and 6 at row 3"),
        ("ålder;Döda 2024|0;1.234|1;2.345", {}, "ambiguous"),
        ('ålder;Döda 2024|"0;5|1;6|"2";7', {}, "Line 2 .* never closed"),
        ("ålder;Döda|0;5", {}, "year is missing"),
        ("ålder;år;Döda|0;2020-2024;5", {}, "is not a year"),
        ("ålder;Döda 2024|0;..", {}, "no figures"),
        ("månad;Folkmängd|2026M01;5", {}, "by month"),
        ("Medelålder efter region och år|region;2024|Åby;41,5", {}, "not a count"),
        ("Folkmängd efter region och år|region;Folkökning 2024|Åby;41", {}, "not a count"),
        ("Flyttningar efter kön och år|kön;2024|män;5", {"measure": "moves"}, "which moves"),
        ("Döda efter kön och år|kön;2024|män;5", {"measure": "births"}, "holds deaths, not births"),
        ("födelseregion;Dödstal 2024|Asien;0,1|Afrika;0,2", {}, "cannot be added up"),
        ("alternativ;Folkmängd 2030|låg;5|hög;6", {}, "cannot be added up"),
        ("kön;Döda 2024|män;5", {"select": {"kön": "x"}}, 'matches nothing.*"män"'),
        ("kön;2024|män;5", {"measure": "cats"}, "not a measure"),
        ("<html><table></table></html>", {}, "Save the table as"),
        ('{"id": ["a"], ', {}, "cut short"),
        ('CHARSET="ANSI";STUB="kön";VALUES("kön")="män","kvinnor";DATA=1;', {}, "should have 2 values"),
    ],
)
def test_refusal(text, options, message):
    with pytest.raises(InputError, match=message) as refusal:
        read_text(text, **options)
    assert refusal.value.text.sv != refusal.value.text.en


def test_options_settle_what_is_ambiguous():
    assert values("ålder;Döda 2024|0;1.234", decimal=",") == [1234]
    assert values("ålder;Döda 2024|0;1.234", decimal=".") == [1.234]
    assert values("alternativ;Folkmängd 2030|låg;5|hög;6", select={"Alternativ": "HÖG"}) == [6]
    assert read_text("ålder;Döda|0;5", year=2020).cells["year"].tolist() == [2020]


def test_other_cells_or_a_workbook_settle_the_decimal_mark():
    assert values("ålder;Döda 2024|0;1,234|1;0,5") == [1.234, 0.5]
    assert read_table(as_xlsx([["ålder", "Döda 2024"], [0, 1.234], [1, 7]])).cells["value"].tolist() == [1.234, 7]


def test_two_sheets_with_tables_need_a_choice():
    workbook = as_xlsx(wide(), [["kön", "Döda 2024"], ["män", 5]])
    with pytest.raises(InputError, match="Several sheets"):
        read_table(workbook)
    assert read_table(workbook, sheet="sheet2").measures == ("deaths",)


def test_a_faulty_table_is_not_passed_over_for_another_sheet():
    with pytest.raises(InputError, match=r'Sheet "Sheet1".*not a number'):
        read_table(as_xlsx([*wide(), ["0114 Åby", "5 år", "män", "x", 1]], [["kön", "Döda 2024"], ["män", 5]]))


REGIONS = "00 Riket", "01 Stockholms län", "0180 Stockholm", "0305 Håbo", "0643 Habo", "05 Östergötlands län"


@pytest.mark.parametrize(
    ("text", "code"),
    [
        *(("Stockholm", "0180"), ("stockholms kommun", "0180"), ("180", "0180"), ("0180 Stockholm", "0180")),
        *(("Stockholms län", "01"), ("Stockholm county", "01"), ("Region Stockholm", "01"), ("1", "01")),
        *(("håbo kommun", "0305"), ("HABO", "0643"), ("ostergotland", "05"), ("Sweden", "00")),
    ],
)
def test_find_region(text, code):
    assert read_text("region;Döda 2024|" + ";1|".join(REGIONS) + ";1").find_region(text).code == code


@pytest.mark.parametrize(
    ("text", "message"), [("Stokholm", "Did you mean"), ("Håbo län", "no region"), ("9999", "It has")]
)
def test_region_not_found(text, message):
    with pytest.raises(InputError, match=message):
        read_text("region;Döda 2024|" + ";1|".join(REGIONS) + ";1").find_region(text)
