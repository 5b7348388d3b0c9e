"""Every way of writing one table gives the same cells."""

import io
import itertools
import zipfile

import pytest

from popproj.errors import InputError
from popproj.intake import read_table
from tests.intake.samples import (
    AGES,
    EXPECTED,
    REGIONS,
    SEXES,
    TITLE,
    YEARS,
    age_label,
    as_csv,
    as_json,
    as_xlsx,
    blank_repeats,
    cells,
    combinations,
    json_stat,
    long,
    pc_axis,
    people,
    read_text,
    scb_workbook_rows,
    values,
    wide,
)


def changed(rows, columns, change):
    return [rows[0]] + [[change(c) if i in columns else c for i, c in enumerate(row)] for row in rows[1:]]


def english():
    words = {"män": "Males", "kvinnor": "Females", "1 år": "1 year", "100+ år": "100 years and over"}
    rows = changed(wide(), (1, 2), lambda label: words.get(label, label.replace("år", "years")))
    return [["Population by region, age, sex and year"], [], ["Region", "Age", "Sex", *YEARS], *rows[1:]]


def coded():
    rows = [
        [int(code), REGIONS[code], age, 1 if sex == "men" else 2, *(people(code, age, sex, y) for y in YEARS)]
        for code, age, sex in combinations()
    ]
    return [["Kommunkod", "Kommun", "Alder", "Kon", *(f"BE0101N1 {year}" for year in YEARS)], *rows]


def sexes_across(headings):
    return headings + [
        [f"{code} {name}", age_label(age), *(people(code, age, sex, year) for year in YEARS for sex in SEXES)]
        for code, name in REGIONS.items()
        for age in AGES
    ]


def ages_across(label):
    return [[TITLE], ["region", "kön", "år", *map(label, AGES)]] + [
        [f"{code} {REGIONS[code]}", SEXES[sex], year, *(people(code, age, sex, year) for age in AGES)]
        for code, sex, year in itertools.product(REGIONS, SEXES, YEARS)
    ]


def regions_across():
    return [[TITLE], ["år", "kön", "ålder", *(f"{code} {name}" for code, name in REGIONS.items())]] + [
        [year, SEXES[sex], age, *(people(code, age, sex, year) for code in REGIONS)]
        for year, sex, age in itertools.product(YEARS, SEXES, AGES)
    ]


def by_marital_status(total):
    rows = [["region", "civilstånd", *wide()[0][1:]]]
    for region, age, sex, *figures in wide()[1:]:
        parts = {"gifta": [n // 3 for n in figures], "skilda": [n // 9 for n in figures], "änkor/änklingar": [1, 2]}
        parts["ogifta"] = [n - sum(part[i] for part in parts.values()) for i, n in enumerate(figures)]
        rows += [[region, name, age, sex, *part] for name, part in {**parts, **dict.fromkeys(total, figures)}.items()]
    return rows


def with_totals_and_bands():
    rows = wide()
    bands = [(low, low + width - 1) for width in (5, 10) for low in range(0, 100, width)]
    spans = [(f"{low}–{high} år", range(low, high + 1)) for low, high in bands]
    spans += [("100+ år", [100])] * 2 + [("65+ år", range(65, 101))] + [("totalt, samtliga åldrar", AGES)] * 2
    both = {"totalt, samtliga män och kvinnor": SEXES}
    singles = [(age_label(age), [age]) for age in AGES]
    for ages, sexes in ((spans, {**both, **{label: [sex] for sex, label in SEXES.items()}}), (singles, both)):
        for code, (age, within), (sex, among) in itertools.product(REGIONS, ages, sexes.items()):
            sums = [sum(people(code, a, s, year) for a in within for s in among) for year in YEARS]
            rows.append([f"{code} {REGIONS[code]}", age, sex, *sums])
    return rows


def pivot_table():
    rows = [["Summa av Folkmängd", "", "", "år"], ["region", "ålder", "kön", *YEARS, "Totalsumma"]]
    for region, group in itertools.groupby(wide()[1:], lambda row: row[0]):
        body = [[*row, sum(row[3:])] for row in group]
        rows += [*blank_repeats(body, 3), [f"{region} Summa", "", "", *(sum(r[i] for r in body) for i in (3, 4, 5))]]
    return [*rows, ["Totalsumma", "", "", 1, 2, 3]]


def zipped(data):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("TAB1_sv.csv", data)
    return packed.getvalue()


LAYOUTS = {
    "wide": wide,
    "long": long,
    "english": english,
    "codes without leading zeros": coded,
    "no column names": scb_workbook_rows,
    "blank repeats": lambda: blank_repeats(wide(), 3),
    "title, notes and empty rows": lambda: [
        [TITLE],
        ["Hämtad", "2025-03-01"],
        ["Rader", 404],
        [],
        *wide()[:50],
        [],
        ["# kontrollerat"],
        *wide()[50:],
        [],
        ["Källa: SCB", 2025],
        ["Påhittat", "helt", "och", "hållet"],
    ],
    "empty margin": lambda: [[], *(["", *row, ""] for row in wide())],
    "repeated headings": lambda: [*wide()[:203], [], wide()[0], *wide()[203:]],
    "reversed": lambda: [row[::-1] for row in [long()[0], *long()[:0:-1]]],
    "running number": lambda: [[i - 1 if i else "", *row] for i, row in enumerate(long())],
    "spare columns": lambda: [
        [*row, *((f"r{i}", i * 1.5, "kolla" * (i == 9), "Åsa län") if i else ("id", "andel", "Övrigt", "län"))]
        for i, row in enumerate(long())
    ],
    "growth beside population": lambda: [[*row, -5 if i else "Folkökning 2024"] for i, row in enumerate(wide())],
    "measure in rows": lambda: (
        [["tabellinnehåll", *long()[0][:4], "värde"]]
        + [[what, *row] for row in long()[1:] for what in ("Folkmängd", "Folkökning")]
    ),
    "year-end dates": lambda: changed(long(), [3], lambda year: f"{year}-12-31"),
    "spaces in numbers": lambda: changed(wide(), (3, 4), lambda n: f"{n:,}".replace(",", "\u00a0")),
    "decimal commas": lambda: changed(wide(), (3, 4), lambda n: f"{n:,},0".replace(",", " ", n > 999)),
    "thousands commas": lambda: changed(wide(), (3, 4), lambda n: f"{n:,}"),
    "padding and case": lambda: changed(wide(), (1, 2), lambda label: f"  {label.upper()} "),
    "100-w": lambda: changed(wide(), [1], lambda label: label.replace("+", "-w")),
    "two heading rows": lambda: sexes_across(
        [[TITLE], ["", "", 2023, "", 2024, ""], ["region", "ålder", *["män", "kvinnor"] * 2]]
    ),
    "named heading rows": lambda: sexes_across(
        [[TITLE], ["", "år", 2023, 2023, 2024, 2024], ["", "kön", *["män", "kvinnor"] * 2], ["region", "ålder"]]
    ),
    "sex and year in a heading": lambda: sexes_across(
        [[TITLE], ["region", "ålder", *(f"{sex} {year}" for year in YEARS for sex in SEXES.values())]]
    ),
    "ages across": lambda: ages_across(age_label),
    "bare ages across": lambda: ages_across(int),
    "regions across": regions_across,
    "marital status": lambda: by_marital_status([]),
    "marital status and its total": lambda: by_marital_status(["totalt, samtliga civilstånd"]),
    "totals and bands": with_totals_and_bands,
    "pivot table": pivot_table,
    "whole lines in one column": lambda: [[line] for line in as_csv(wide(), ",").decode().splitlines()],
}

FILES = {
    "json-stat": lambda: as_json(json_stat()),
    "sparse json-stat": lambda: as_json({**json_stat(), "value": dict(enumerate(json_stat()["value"]))}),
    "pc-axis": pc_axis,
    "pc-axis in utf-8": lambda: pc_axis().decode("cp1252").encode("utf-8-sig"),
    "zipped": lambda: zipped(as_csv(long())),
    "inline strings": lambda: as_xlsx(wide(), constant_memory=True),
    "a sheet of notes first": lambda: as_xlsx([["Om filen"], ["Hämtad", 2025]], wide()),
    "declared separator": lambda: b"sep=;\r\n" + as_csv(wide()),
    "utf-8 read as windows": lambda: as_csv(wide()).decode("cp1252").encode(),
    "mixed encodings": lambda: as_csv(wide()[:99]) + as_csv(wide()[99:], encoding="cp1252"),
}


@pytest.mark.parametrize("write", [as_csv, as_xlsx])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_layout(layout, write):
    table = read_table(write(LAYOUTS[layout]()))
    assert cells(table) == EXPECTED
    assert table.open_age == 100
    assert len(table.warnings) == (layout == "thousands commas")


@pytest.mark.parametrize("file", FILES)
def test_format(file):
    assert cells(read_table(FILES[file]())) == EXPECTED


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850", "mac_roman"]
)
def test_encoding(encoding):
    assert cells(read_table(as_csv(wide(), encoding=encoding))) == EXPECTED


@pytest.mark.parametrize("layout", ["english", "title, notes and empty rows"])
@pytest.mark.parametrize(("separator", "newline"), [(",", "\r\n"), ("\t", "\r"), ("|", "\n"), (" ", "\r\r\n")])
def test_separator(layout, separator, newline):
    assert cells(read_table(as_csv(LAYOUTS[layout](), separator, newline=newline))) == EXPECTED


@pytest.mark.parametrize("separator", [",", "\t"])
def test_decimal_commas_do_not_confuse_the_separator(separator):
    assert cells(read_table(as_csv(LAYOUTS["decimal commas"](), separator))) == EXPECTED


def test_rows_come_in_one_order_whatever_the_layout():
    assert read_table(as_csv(LAYOUTS["reversed"]())).cells.equals(read_table(pc_axis()).cells)


@pytest.mark.parametrize(
    "text",
    [
        "region;år;Folkmängd;Folkökning|-;-;antal;%|2580;2024;500;1,5",
        "region;år;Folkmängd;Döda|;(år);(personer);(promille)|2580;2024;500;9,5",
        "region;datum;Folkmängd|;;-|2580;2024-12-31;500",
        "region;år;Folkmängd|2 580;2 024;500",
        "region;datum;Folkmängd|２５８０;45657;５００",
    ],
)
def test_units_below_the_headings_and_labels_formatted_as_numbers(text):
    assert cells(read_text(text)) == {("2580", "", None, 2024, "population"): 500}


def test_a_row_of_sums_may_add_up_the_years_too():
    assert values("region;år;Döda|Åby;2023;5|Åby;2024;6|Total;4047;11") == [5, 6]


def test_a_faulty_first_row_is_not_taken_for_a_heading():
    with pytest.raises(InputError, match=r'"about 5" \(row 2'):
        read_text("region;datum;Döda|Åby;2023-12-31;about 5|Åby;2024-12-31;6")
