"""Whatever comes in gives a table or an InputError, and what is too large is refused."""

import contextlib
import io
import math
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from popproj.errors import InputError
from popproj.intake import MEASURES, UPLOAD_LIMITS, Limits, parse_number, read_rows, read_table
from popproj.intake.formats import jsonstat
from tests.intake.samples import EXPECTED, as_csv, as_json, as_xlsx, cells, json_stat, long, pc_axis, wide

WORDS = (
    "region ålder kön år månad civilstånd id Folkmängd Döda Födda Dödstal antal män kvinnor totalt gifta Åby 0114 "
    '0 1 2 5 -14 0-4 85-89 90+ 100 100+ okänd 2024 2025 2024M12 1,234 0.5 .. - " #'
)
CELLS = st.sampled_from([*WORDS.split(), "", "", "Döda 2024"])
COLUMNS = {
    "region": ["00 Riket", "0114", "Åby", "Alla Helgona", "Åby summa", "totalt", ""],
    "församling": ["Näs", "111", "totalt"],
    "hustyp": ["småhus", "flerbostadshus", "totalt"],
    "ålder": ["0", "1", "-14", "15", "0-4", "85-89", "90+", "100", "100+", "101+", "okänd", "open-ended", "totalt", ""],
    "kön": ["män", "kvinnor", "totalt", ""],
    "år": ["2024", "2025", "2024M12", "2024K4", "2024K1", "2025-01-01", "totalt"],
    "grupp": ["gifta", "a", "b", "c", "totalt"],
    "tabellinnehåll": [
        "Folkmängd",
        "Födda",
        "Födda pojkar",
        "Dödstal",
        "Folkökning",
        "Nya bostäder",
        "Inflyttade inom länet",
    ],
}
JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["0", "index", "label"]), inner),
    max_leaves=6,
)


def check(data):
    with contextlib.suppress(InputError):
        table = read_table(data, limits=UPLOAD_LIMITS, age_bands=True, year=2024)
        found = cells(table)
        assert found
        assert all(0 <= value < math.inf for value in found.values())
        assert {key[4] for key in found} <= set(MEASURES)
        assert {key[0] for key in found} == {region.label for region in table.regions}


def repacked(workbook, part, change):
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook)) as old, zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name.endswith(part) else old.read(name))
    return packed.getvalue()


def damaged(data, draw):
    start = draw(st.integers(0, len(data)))
    return data[:start] + draw(st.binary(max_size=4)) + data[start + draw(st.integers(0, 30)) :]


SMALL_WORKBOOK = as_xlsx(wide()[:5])
FILES = [as_csv(wide()[:9]), as_csv(long()[:9], encoding="utf-16"), SMALL_WORKBOOK, pc_axis(), as_json(json_stat())]


@given(st.sampled_from([b"", b"PK\x03\x04", b"\xff\xfe", b'{"', b'TITLE="x";']), st.binary(max_size=200))
def test_any_bytes(opening, rest):
    check(opening + rest)


@settings(max_examples=200)
@given(st.lists(st.lists(CELLS, max_size=5), max_size=7), st.sampled_from(",;\t"))
def test_any_grid_of_likely_words(rows, separator):
    check("\n".join(separator.join(row) for row in rows).encode())


@settings(max_examples=150)
@given(st.data(), st.lists(st.sampled_from(list(COLUMNS)), unique=True, min_size=1))
@pytest.mark.slow
def test_any_mix_of_labels(data, names):
    labels = st.tuples(*(st.sampled_from(COLUMNS[name]) for name in names))
    rows = data.draw(st.dictionaries(labels, st.sampled_from(["0", "3", "40", ".."]), max_size=12))
    check(as_csv([["Döda"], [*names, "antal"], *([*key, value] for key, value in rows.items())]))


@settings(max_examples=120)
@given(st.data(), st.sampled_from(range(len(FILES))))
@pytest.mark.slow
def test_any_damage(data, number):
    check(damaged(FILES[number], data.draw))


@given(st.data(), st.sampled_from(["sheet1.xml", "workbook.xml", "sharedStrings.xml", "styles.xml", ".rels"]))
@pytest.mark.slow
def test_any_damage_inside_a_workbook(data, part):
    check(repacked(SMALL_WORKBOOK, part, lambda xml: damaged(xml, data.draw)))


@given(st.sampled_from(["id", "size", "dimension", "value", "status", "label", "dataset"]), JSON)
def test_any_json(key, value):
    check(as_json({**json_stat(), key: value}))


@settings(max_examples=15)
@given(st.randoms(use_true_random=True))
def test_any_order_of_rows_and_columns_gives_the_same_cells(random):
    heading, *rows = random.choice([wide, long])()
    order = random.sample(range(len(heading)), len(heading))
    random.shuffle(rows)
    assert cells(read_table(as_csv([[row[i] for i in order] for row in [heading, *rows]]))) == EXPECTED


@pytest.mark.parametrize("data", FILES, ids=["csv", "utf-16", "xlsx", "px", "json"])
def test_limits_hold_in_every_format(data):
    with pytest.raises(InputError, match=r"too large.*MB"):
        read_table(data, limits=Limits(100, 10**6, 10**6))
    with pytest.raises(InputError, match="too large"):
        read_table(data, limits=Limits(10**6, 10**6, 20))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda xml: xml + b" " * UPLOAD_LIMITS.unpacked_bytes, "when unpacked"),
        (lambda xml: xml.replace(b'<row r="5"', b'<row r="1048576"').replace(b'r="E5"', b'r="XFD5"'), "cells"),
        (lambda xml: xml[:-200], "damaged"),
    ],
)
def test_a_small_workbook_cannot_ask_for_much_memory(change, message):
    with pytest.raises(InputError, match=message):
        read_table(repacked(SMALL_WORKBOOK, "sheet1.xml", change), limits=UPLOAD_LIMITS)


def test_a_small_json_stat_file_cannot_ask_for_much_memory():
    dimension = {"category": {"index": [str(code) for code in range(1000)]}}
    document = {"id": list("abcd"), "size": [1000] * 4, "dimension": dict.fromkeys("abcd", dimension), "value": {}}
    with pytest.raises(InputError, match="too large"):
        jsonstat.decode(document)


def test_json_stat_decodes_to_codes():
    document = json_stat()
    document["value"][:2], document["status"] = [None, None], {"0": "..", "1": "-"}
    frame = jsonstat.decode(document)
    assert frame.iloc[1].tolist() == ["0114", "0", "1", "X1", "2024", 0]
    assert frame["value"].isna().tolist() == [True] + [False] * 807


@pytest.mark.parametrize("write", [as_csv, as_xlsx])
def test_rows_of_text_keep_their_numbers(write):
    assert read_rows(write([[" namn ", "från"], [], ["x", 1.5]])) == [["namn", "från"], ["", ""], ["x", "1.5"]]


def test_numbers():
    texts = ["1 234", "1\u202f234,5", "1.234,5", "1,234.5", "1,234,567", "0,123", "−2", "1e3", "-", ",5"]
    assert list(map(parse_number, texts)) == [1234, 1234.5, 1234.5, 1234.5, 1234567, 0.123, -2, 1000, 0, 0.5]
    assert math.isnan(parse_number(".."))
    for text in ("1,234", "12 34", "1_000", "inf", "5%", "1,2,3"):
        with pytest.raises(InputError):
            parse_number(text)
