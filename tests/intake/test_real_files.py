"""Other people's exports, against the figures that SCB publishes."""

import json

import pytest

from popproj.errors import InputError
from popproj.intake import read_table
from popproj.intake.formats import jsonstat
from tests.intake.samples import warnings

LINKOPING = "regional/linkoping_history_*"


def read(real_files, pattern, **options):
    (path,) = real_files.glob(pattern)
    return read_table(path, **options)


def total(table, measure, year):
    return table.cells.query("measure == @measure and year == @year")["value"].sum()


@pytest.mark.parametrize(
    ("pattern", "measure", "year", "answer", "warned"),
    [
        ("national/BE0101N1_*", "population", 2015, 9_851_017, False),
        ("national/BE0101N1_*", "population", 2024, 10_587_710, False),
        ("national/BE0101E2_*", "births", 2024, 98_451, False),
        ("national/00000863_*", "births", 2025, 97_484, False),
        ("national/0000088D_*", "population", 2025, 5_274_947, True),
        ("national/eha_swedeaths.csv", "deaths", 2020, 98_124, False),
        ("regional/county_popn_*", "population", 2015, 9_851_017, False),
        ("regional/county_births_*", "births", 2015, 114_870, False),
        ("regional/county_deaths_*", "deaths", 2015, 90_907, False),
        ("regional/BE0101A1.px", "population", 2005, 9_047_752, False),
        ("regional/BE0101N1_swegeojson.xlsx", "population", 2019, 10_327_589, False),
        (LINKOPING, "population", 2024, 168_035, True),
    ],
)
def test_sum(real_files, pattern, measure, year, answer, warned):
    table = read(real_files, pattern)
    assert total(table, measure, year) == answer
    assert bool(table.warnings) == warned


def test_two_formats_of_the_same_counts_agree_cell_by_cell(real_files):
    from_px, from_csv = (
        read(real_files, pattern).cells.query("year == 2005").groupby(["sex", "age"])["value"].sum()
        for pattern in ("regional/BE0101A1.px", "national/BE0101N1_*")
    )
    assert from_px.equals(from_csv)


def test_a_municipalitys_own_compilation(real_files):
    table = read(real_files, LINKOPING)
    for year in (1968, 2024):
        assert total(table, "immigrants", year) + total(table, "domestic_in", year) == total(table, "in_moves", year)
    assert total(table, "births", 2025) > 0.9 * total(table, "births", 2024)
    assert table.open_age == table.cells["age"].max() == 100
    assert "not known by sex: immigrants" in warnings(table)


def test_mean_population_is_not_taken_for_the_year_ends(real_files):
    assert read(real_files, "national/eha_swepop.csv").measures == ("mean_population",)
    with pytest.raises(InputError, match="holds mean population"):
        read(real_files, "national/eha_swepop.csv", measure="population")


def test_rates(real_files):
    table = read(real_files, "national/scb2019_death_rates_*")
    assert (table.measures, table.open_age, len(table.cells)) == (("death_rate",), 105, 2 * 106 * 102)


def test_latin_1(real_files):
    assert read(real_files, "regional/BE0101D9_*").find_region("jamtland") == ("23", "Jämtland county")


def test_coded_totals_and_bands_with_noise(real_files):
    table = read(real_files, "api/v1_FoddaKCKM_*")
    assert table.cells["age"].dropna().unique().tolist() == list(range(14, 50))
    assert total(table, "births", 2025) == pytest.approx(334, rel=0.1)
    assert not table.warnings


@pytest.mark.parametrize(
    ("pattern", "message"),
    [
        ("regional/*infoviz.xlsx", "ages are missing"),
        ("api/TAB6471_data.json", "by month"),
        ("api/TAB6471_meta*", "metadata"),
    ],
)
def test_refusal(real_files, pattern, message):
    with pytest.raises(InputError, match=message):
        read(real_files, pattern)


def test_json_stat_reply_decodes_in_order(real_files):
    frame = jsonstat.decode(json.loads((real_files / "api/TAB6471_data.json").read_bytes()))
    by_sex = frame.pivot(index=["Region", "Alder", "Tid"], columns="Kon", values="value")
    assert (by_sex["1"] + by_sex["2"] - by_sex["TotSa"]).abs().max() <= 9
