"""Every remedy that a refusal suggests works where it is shown."""

import re
import shlex

import pytest

from popproj.baselines.area import read_file
from popproj.errors import InputError
from popproj.intake import ReadOptions
from tests.intake.samples import CASES, as_xlsx

OPEN_FILES = {
    "select": ("deaths", (CASES / "22a-remedy-select.csv").read_bytes(), "version=final", 6),
    "sheet": ("deaths", as_xlsx(*([["kön", "Döda 2024"], ["män", n], ["kvinnor", 2]] for n in (3, 4))), "Sheet2", 6),
    "year": ("deaths", b"sex;deaths\nmen;4\nwomen;2", "2024", 6),
    "decimal": ("deaths", b"sex;deaths 2024\nmen;4.000\nwomen;2.000", "point", 6),
    "measure": ("moves", b"sex;2024\nmen;4\nwomen;2", "immigrants", 6),
}


@pytest.fixture
def area(cli, tmp_path):
    return lambda *more: cli("area", "--population", CASES / "skissvik-population.csv", "-o", tmp_path / "a", *more)


def suggested(message):
    return [shlex.split(flag.replace("YEAR", "2024")) for flag in re.findall(r'--\w+ (?:"[^"]*"|\w+)', message)]


@pytest.mark.parametrize("option", OPEN_FILES)
def test_a_remedy_is_data_and_the_text_names_no_flag(option):
    kind, content, answer, total = OPEN_FILES[option]
    with pytest.raises(InputError) as refusal:
        read_file(kind, content, "x.csv")
    remedy = refusal.value.remedy
    assert (remedy.option, remedy.file) == (option, "x.csv")
    assert answer in remedy.choices or option == "year"
    assert "--" not in "".join(refusal.value.text)
    assert read_file(kind, content, options=ReadOptions().given(option, answer)).table.cells["value"].sum() == total


@pytest.mark.parametrize("command", ["read", "area"])
@pytest.mark.parametrize("option", OPEN_FILES)
def test_the_suggested_flag_works_as_it_is_printed(option, command, cli, area, tmp_path):
    kind, content, _, _ = OPEN_FILES[option]
    path = tmp_path / "x.csv"
    path.write_bytes(content)
    run = (lambda *flag: area(f"--{kind}", path, *flag)) if command == "area" else lambda *f: cli("read", path, *f)
    code, _, message = run()
    flag = suggested(message)[0]
    assert (code, flag[0]) == (2, f"--{option}")
    assert run(*flag)[0] == 0


def test_the_workbook_with_a_preliminary_and_a_final_sheet(area):
    deaths = "--deaths", CASES / "22b-remedy-sheet.xlsx"
    assert [area(*deaths, *flag)[0] for flag in suggested(area(*deaths)[2])] == [0, 0]


def test_a_value_can_be_aimed_at_one_file(area, tmp_path):
    for name in ("a.csv", "b.csv"):
        (tmp_path / name).write_text("sex;2024\nmen;14\nwomen;12")
    files = "--moves", tmp_path / "a.csv", "--moves", tmp_path / "b.csv", "--measure", "a.csv:in_moves"
    assert ["--measure", "b.csv:out_moves"] in suggested(area(*files)[2])
    assert area(*files, "--measure", "b.csv:out_moves")[0] == 0


def test_a_selection_that_fits_no_file_is_refused(area):
    code, _, message = area("--deaths", CASES / "22a-remedy-select.csv", "--select", "final", "--select", "färg=röd")
    assert code == 2
    assert "matches nothing in any" in message


def test_each_kind_finds_its_own_sheet_of_one_workbook():
    ages = [["ålder", "Folkmängd 2024"], *([age, 50] for age in range(101))]
    workbook = as_xlsx(ages, [["kön", "Döda 2024"], ["män", 5]])
    assert [read_file(kind, workbook).table.measures for kind in ("population", "deaths")] == [
        ("population",),
        ("deaths",),
    ]
