"""One made-up population, written in the layouts that SCB and its users produce."""

import csv
import io
import itertools
import json
from pathlib import Path

import xlsxwriter

from popproj.intake import read_table

CASES = Path(__file__).parent / "cases"
REGIONS = {"0114": "Åby", "1880": "Östanö"}
SEXES = {"men": "män", "women": "kvinnor"}
AGES = range(101)
YEARS = (2023, 2024)
TITLE = "Folkmängden efter region, ålder, kön och år"


def people(code, age, sex, year):
    return 2400 - 23 * age + (int(code) * 31 + age * age * 7 + year * 13 + len(sex) * 17) % 97


def age_label(age):
    return "100+ år" if age == 100 else f"{age} år"


def combinations():
    return itertools.product(REGIONS, AGES, SEXES)


EXPECTED = {
    (f"{code} {REGIONS[code]}", sex, age, year, "population"): people(code, age, sex, year)
    for code, age, sex in combinations()
    for year in YEARS
}


def wide():
    return [["region", "ålder", "kön", *(f"Folkmängd {year}" for year in YEARS)]] + [
        [f"{code} {REGIONS[code]}", age_label(age), SEXES[sex], *(people(code, age, sex, year) for year in YEARS)]
        for code, age, sex in combinations()
    ]


def long():
    return [["region", "ålder", "kön", "år", "Folkmängd"]] + [
        [*row[:3], year, value] for row in wide()[1:] for year, value in zip(YEARS, row[3:], strict=True)
    ]


def blank_repeats(rows, columns):
    """Labels left blank under the one above, as in SCB's workbooks."""
    result = [rows[0]]
    for above, row in itertools.pairwise(rows):
        same = next((i for i in range(columns) if row[i] != above[i]), columns)
        result.append([""] * same + row[same:])
    return result


def scb_workbook_rows():
    """No column names; a column of codes before each column of texts; a footer."""
    body = [
        [
            code,
            REGIONS[code],
            "100+" if age == 100 else str(age),
            age_label(age),
            "1" if sex == "men" else "2",
            SEXES[sex],
            *(people(code, age, sex, year) for year in YEARS),
        ]
        for code, age, sex in combinations()
    ]
    headings = [[""] * 6 + ["Folkmängd"], [""] * 6 + [str(year) for year in YEARS]]
    footer = [[], ["Uppgifterna är påhittade."], [], ["Senaste uppdatering:"], ["20250221 08:00"], ["antal"]]
    return [[TITLE], [], *headings, *blank_repeats(body, 6), *footer]


def as_csv(rows, separator=";", encoding="utf-8", newline="\n"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=newline).writerows(rows)
    return text.getvalue().encode(encoding)


def as_xlsx(*sheets, names=(), **options):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, options) as workbook:
        for rows, name in itertools.zip_longest(sheets, names):
            sheet = workbook.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return data.getvalue()


def _dimensions():
    return {
        "Region": ("region", REGIONS),
        "Alder": ("ålder", {age_label(age).split()[0]: age_label(age) for age in AGES}),
        "Kon": ("kön", {"1": "män", "2": "kvinnor"}),
        "ContentsCode": ("tabellinnehåll", {"X1": "Folkmängd"}),
        "Tid": ("år", {str(year): str(year) for year in YEARS}),
    }


def json_stat():
    dimensions = _dimensions()
    return {
        "version": "2.0",
        "class": "dataset",
        "label": TITLE,
        "id": list(dimensions),
        "size": [len(labels) for _, labels in dimensions.values()],
        "dimension": {
            key: {"label": name, "category": {"index": {code: i for i, code in enumerate(labels)}, "label": labels}}
            for key, (name, labels) in dimensions.items()
        },
        "value": [value for row in wide()[1:] for value in row[3:]],
    }


def as_json(document):
    return json.dumps(document, ensure_ascii=False).encode()


def pc_axis():
    def quoted(texts):
        return ",\n".join(f'"{text}"' for text in texts)

    lines = ['CHARSET="ANSI";', 'TITLE="Folkmängden efter region, ålder, "\n"kön och år";', 'NOTE="a; b=c";']
    lines += ['STUB="region","ålder","kön";', 'STUB[en]="region","age","sex";', 'HEADING="tabellinnehåll","år";']
    for name, labels in _dimensions().values():
        lines += [f'VALUES("{name}")={quoted(labels.values())};', f'CODES("{name}")={quoted(labels)};']
    lines += ['VALUES[en]("region")="A","B";', "DATA=", *(f"{row[3]} {row[4]} " for row in wide()[1:]), ";"]
    return "\r\n".join(lines).encode("cp1252")


def cells(table):
    """A table as a dictionary like EXPECTED, with None for no age."""
    frame = table.cells.astype({"age": object})
    frame.loc[table.cells["age"].isna(), "age"] = None
    found = {tuple(row[:5]): row[5] for row in frame.itertuples(index=False)}
    assert len(found) == len(frame)
    return found


def read_text(text, **options):
    """Read a small table whose rows are separated by `|`."""
    return read_table(text.replace("|", "\n").encode(), **options)


def values(text, **options):
    return read_text(text, **options).cells["value"].tolist()


def sums(table, by):
    """The table's sums by the columns that are named."""
    return table.cells.groupby(by.split() if " " in by else by)["value"].sum().to_dict()


def warnings(table):
    return " ".join(warning.en for warning in table.warnings)
