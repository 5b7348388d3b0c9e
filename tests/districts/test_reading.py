"""The districts' files as they come, and what is refused."""

import gzip
from pathlib import Path

import numpy as np
import orjson
import pandas as pd
import pytest

from popproj import InputError, load_baseline, project
from popproj.baselines.districts.example import example_for
from popproj.baselines.districts.figures import read_districts, write_districts
from popproj.baselines.districts.files import read_files, with_file
from popproj.baselines.districts.plan import programme_of_plan, with_programme_of
from popproj.baselines.districts.projecting import project_districts
from popproj.planning.school_areas import checked_areas, read_areas_file
from popproj.scenarios.scenario import Scenario
from tests.made_up_districts import SHARES, TOWN, as_file, population, totals

FIGURES = with_file(None, "population", as_file(population()), "ages.csv", TOWN)
LONG = population().melt(["Delområde", "År"], var_name="Ålder", value_name="Antal")


def read(table, name="ages.csv"):
    return with_file(None, "population", as_file(table), name, TOWN)


def added(subject, text):
    return with_file(FIGURES, subject, text.replace("|", "\t").encode(), "file", TOWN)


def with_sum(label):
    table = population()
    table.loc[4] = [label, 2025, *table.iloc[:, 2:].sum()]
    return table


@pytest.mark.parametrize(
    "table",
    [
        LONG,
        with_sum("Hela kommunen"),
        with_sum("2281 Sundsvall"),
        with_sum("Totalt"),
        population().assign(Totalt=population().iloc[:, 2:].sum(axis=1)),
        pd.concat([population(2024), population()]),
        population().drop(columns="År"),
    ],
)
def test_any_layout_gives_the_same_districts(table):
    figures = read(table)
    assert (figures.year, figures.first_ages) == (2025, [0, 6, 16, 19, 25, 45, 65, 80])
    assert [each.label for each in figures.districts] == list(SHARES)
    assert [each.population for each in figures.districts] == [
        [row] for row in population().iloc[:, 2:].to_numpy().tolist()
    ]


def test_single_ages_by_sex_are_kept():
    cells = TOWN.population.sum(axis=0)[:, :101]
    rows = [
        (name, sex, age, 2025, round(share * cells[place, age]))
        for name, shares in (("A", (0.8, 0.2)), ("B", (0.2, 0.8)))
        for (place, sex), share in zip(enumerate(("kvinnor", "män")), shares, strict=True)
        for age in range(101)
    ]
    figures = read(pd.DataFrame(rows, columns=["område", "kön", "ålder", "år", "folkmängd"]))
    first = project_districts(project(TOWN, Scenario(until=2026)), figures).result(0).projection.population[0, 0]
    np.testing.assert_allclose(first[:, :90], cells[:, :90] * [[0.8], [0.2]], atol=1)


def test_of_several_levels_the_smallest_areas_are_used():
    table = with_sum("Hela staden")
    table.loc[5] = ["1 Staden", 2025, *table.iloc[:2, 2:].sum()]
    table.loc[6] = ["2 Omlandet", 2025, *table.iloc[2:4, 2:].sum()]
    figures = read(table)
    assert [each.label for each in figures.districts] == list(SHARES)
    assert "several levels" in figures.checks["population"][-1].en


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (population()[:3], r"add up to 7\d,\d{3} people in 2025, but Sundsvall has 9\d,\d{3} in 2025"),
        (population(2019), "counted in 2019, but the projection of Sundsvall starts from 2025"),
        (population().drop(columns="16-18 år"), "ages are missing: 16–18"),
        (totals(), "by age or age group"),
        (
            pd.DataFrame({"Delområde": [f"D{n}" for n in range(1001)], "År": 2025, "0-49 år": 60, "50+ år": 38}),
            "1,001 districts, and at most 1,000",
        ),
    ],
)
def test_districts_that_cannot_be_the_municipalitys_are_refused(table, cause):
    with pytest.raises(InputError, match=cause):
        read(table)


def test_an_earlier_count_is_carried_to_the_base_year_with_a_note():
    projected = project_districts(project(TOWN, Scenario(until=2026)), read(population(2024)))
    assert "counted in 2024, so their population in 2025 is an estimate" in projected.notes[0].en
    assert projected.aged()[0].sum() == pytest.approx(TOWN.population.sum())


@pytest.mark.parametrize(
    "text",
    [
        "Projekt|Delområde|Färdigt|Antal|Hustyp\nKajen|Centrum|2027|100|lägenheter\nÄngen|40|2028-2029|20|villor",
        "Område|År|Småhus|Lägenheter\n10|2027||100\nLandet|2028|10|\nLandet|2029|10|0\nSumma||20|100",
        "Plan för bostäder\n\nDistrict|Kind|2027|2028|2029\n10 Centrum|flats|100||\n40 Landet|houses|-|10|10",
        "Centrum|2027|100|flerbostadshus\nlandet|2028–29|20|småhus",
        "SDO|basomr|projekt|beftyp|ar|Summa av lgh\nX|1001|A|H|2027|100\nX|4002|B|S|2028|10\nX|4002|B|S|2029|10",
        "Delområde|Från|Till|Bostäder|varav småhus\nCentrum|2027|2027|100|0\nLandet|2028|2029|20|20",
    ],
)
def test_a_plan_is_read_in_any_layout(text):
    figures = added("plan", text)
    found = [(each.district, each.year, each.kind, each.dwellings) for each in figures.plan]
    assert found == [(0, 2027, "flats", 100), (3, 2028, "houses", 10), (3, 2029, "houses", 10)]
    assert "plan" not in figures.checks


def test_a_plan_says_what_it_left_out_or_assumed_and_sums_to_the_programme():
    rows = ("Centrum|2024|70|H", "Centrum|2027|100|X", "Kajen|2029|30|S", "|2029|5|H", "Campus|efter 2035|9|U")
    figures = added("plan", "\n".join(("Delområde|År|Bostäder|Typ", *rows)))
    told = " ".join(check.en for check in figures.checks["plan"])
    for words in (
        'new ones: "Kajen"',
        "70 dwellings in 2025 or earlier",
        "5 dwellings have no district",
        "row “6”",
        "flats: “X”",
    ):
        assert words in told
    assert programme_of_plan(figures.plan) == {
        "dwellings": {2027: 100, 2028: 0, 2029: 35},
        "houses": {2027: 0, 2028: 0, 2029: 30},
    }


@pytest.mark.parametrize(
    ("subject", "text", "cause"),
    [
        (
            "plan",
            "Delområde|År|Bostäder\nN|2027|5\nS|2027|5\nÖ|2027|5\nV|2027|5",
            "No column names any of the districts",
        ),
        ("plan", "Delområde|Start|Bostäder\nCentrum|2027|5", "year of completion"),
        ("plan", "Delområde|År|Bostäder\nCentrum|2027|ca 5", "Row 2"),
        ("plan", "Delområde|År|Bostäder\nCentrum|2020|5", "completed after 2025"),
        ("totals", "Delområde|År|Folkmängd\nNorr|2025|5\nSyd|2025|6", "none of the districts"),
        ("totals", "Delområde|År|Folkmängd\nCentrum|2025|5\nCampus|2025|6", "not those of the population by age"),
        ("totals", "Delområde|År|Folkmängd\nCentrum|2023|5\nCampus|2023|6", "not those of the population by age"),
        ("totals", "Delområde|År|Folkmängd\nCentrum|2025|27700\n10|2025|6", "both mean"),
        ("totals", "Delområde|År|Folkmängd\nCentrum|2025|27700\nCentrum|2024|900000000", "far too large"),
        ("built", "Delområde|År|Bostäder\nCentrum|2025|14000\nCampus|2025|6000", "not all that exist"),
        ("boundaries", '{"features": [{"geometry": {"type": "Polygon", "coordinates": [[1]]}}]}', "not GeoJSON"),
    ],
)
def test_a_wrong_file_is_refused_with_the_cause(subject, text, cause):
    with pytest.raises(InputError, match=cause):
        added(subject, text)


def with_cell(table, row, column, value):
    table = table.astype(object).reset_index(drop=True)
    table.loc[row, column] = value
    return table


def told(figures, subject):
    return " ".join(check.en for check in figures.checks.get(subject, []))


@pytest.mark.parametrize("part", [slice(None), slice(2), slice(3, None)])
def test_districts_may_stand_across_by_code_or_name(part):
    across = population().drop(columns="År").set_index("Delområde").T.rename(columns=lambda label: label[part])
    figures = read(across.rename_axis("Ålder").reset_index())
    assert {each.label: each.population for each in figures.districts} == {
        each.label[part]: each.population for each in FIGURES.districts
    }


def test_a_suppressed_count_is_estimated_with_a_word():
    figures = read(with_cell(population(), 1, "16-18 år", "<5"))
    assert figures.districts[1].population[0][2] == 2 and '"<5" is taken as 2' in told(figures, "population")


@pytest.mark.parametrize(
    ("earlier", "years"),
    [
        (with_cell(LONG.assign(År=2024), 1, "Antal", ".."), [[2024, 2025], [2025], [2024, 2025], [2024, 2025]]),
        (LONG.assign(År=2024)[:8], [[2025]] * 4),
        (LONG.assign(År=1850), [[2025]] * 4),
    ],
)
def test_a_year_that_lacks_some_people_gives_no_total(earlier, years):
    table = pd.concat([earlier, LONG])
    for figures in (read(table), with_file(FIGURES, "totals", as_file(table), "file", TOWN)):
        assert [list(each.totals) for each in read_districts(write_districts(figures)).districts] == years


def test_a_small_sum_among_the_districts_is_pointed_out():
    table = population()
    table.loc[4] = ["Summa öarna", 2025, *[10] * 8]
    assert '"Summa öarna" is taken as a district' in told(read(table), "population")


@pytest.mark.parametrize(
    "text",
    [
        "Delområde|År|Färdigställda\nCentrum|2023|5\n10|2024|6\nLandet|2024|7",
        "År|Centrum|Landet\n2023|5|\n2024|6|7",
        "Delområde|År|Småhus|Flerbostadshus\nCentrum|2023||5\nCentrum|2024|2|4\nLandet|2024|7|..",
    ],
)
def test_what_was_built_is_read_in_any_layout(text):
    assert [each.built for each in added("built", text).districts] == [{2023: 5, 2024: 6}, {}, {}, {2024: 7}]


def test_scbs_two_divisions_do_not_become_one_series():
    codes = [f"2281R00{number}" for number in range(4)]
    old, new = (population(year).assign(Delområde=codes) for year in (2023, 2025))
    both = pd.concat([old, new.assign(Delområde=[f"{code}_RegSO2025" for code in codes])])
    for figures in (
        with_file(read(new), "totals", as_file(both), "file", TOWN),
        with_file(read(old), "population", as_file(new), "file", TOWN),
    ):
        assert [list(each.totals) for each in figures.districts] == [[2025]] * 4
    assert "SCB redrew" in told(with_file(read(new), "totals", as_file(old), "file", TOWN), "totals")


@pytest.mark.parametrize(
    ("subject", "text", "words"),
    [
        ("built", "Delområde|År|Bostäder\nCentrm|2023|500\nLandet|2024|7", 'left out: "Centrm"'),
        ("totals", "Delområde|År|Folkmängd\nCentrum|2025|27700\nCampus|2025|11600", 'no totals for "30 Villastaden"'),
        ("plan", "Delområde|2027|2028|Senare\nCentrum|1|2|30", "column “Senare”"),
        ("plan", "Delområde|År|Bostäder\nCentrum|2027|..\nLandet|2027|4", "taken as 0: row “2”"),
        ("plan", "Delområde|År|Bostäder\n10|2027|5\n100|2027|4", 'codes they start with: "100"'),
    ],
)
def test_nothing_is_left_out_or_moved_without_a_word(subject, text, words):
    assert words in told(added(subject, text), subject)


@pytest.mark.parametrize(
    "text",
    [
        "Delområde|Projekt|År|Bostäder\nCentrum|A|2027|2\nCentrum|B|2027|3\nCentrum|Summa|2027|5\nLandet|C|2028-29|8\n"
        "Landet Summa||2028-29|8\nHela kommunen||2027|5",
        "Delområde|Typ|2027|2028-2029|Totalt\nCentrum|H|5||5\nCentrum|Totalt|5||5\nLandet|Alla||8|8",
        "Delområde|2027|2028|2029|2027-2029\nCentrum|5|||5\nLandet||4|4|8",
        "Nr|Delområde|År|Bostäder\n20|Centrum|2 027|5\n30|Landet|2 028|4\n40|Landet|2 029|4",
    ],
)
def test_a_plan_counts_each_dwelling_once_and_in_its_place(text):
    found = [(each.district, each.year, each.dwellings) for each in added("plan", text).plan]
    assert found == [(0, 2027, 5), (3, 2028, 4), (3, 2029, 4)]


def test_a_plan_in_periods_is_spread_over_their_years():
    plan = added("plan", "Delområde|2026-2027|2028-2030\nCentrum|4|9").plan
    assert programme_of_plan(plan)["dwellings"] == {2026: 2, 2027: 2, 2028: 3, 2029: 3, 2030: 3}


@pytest.mark.parametrize("subject", ["plan", "built"])
def test_a_name_that_two_districts_share_is_refused(subject):
    figures = read(with_cell(population(), 1, "Delområde", "20 Centrum"))
    content = "Delområde;År;Bostäder\nCentrum;{0};5\nLandet;{0};6".format(2027 if subject == "plan" else 2024)
    with pytest.raises(InputError, match='could be "10 Centrum", "20 Centrum"'):
        with_file(figures, subject, content.encode(), "file", TOWN)


@pytest.mark.parametrize(
    "text",
    [
        "Skola;Delområde;Platser\nA;Centrum;100\nB;Landet;50\nA;Campus;100",
        "Skola;Delområde;Platser\nA;Centrum;100\n;Campus;\nB;Landet;50",
        "School;Districts;Capacity\nA;10, 20;100\nB;40;50\nTotal;;150",
    ],
)
def test_school_areas_are_read_in_any_layout(text):
    areas = checked_areas(read_areas_file(text.encode()), FIGURES.districts)
    assert [(area.name, area.members, area.places) for area in areas] == [("A", (0, 1), 100), ("B", (3,), 50)]


def test_grades_are_not_passed_over_for_the_usual_ages():
    with pytest.raises(InputError, match="ages instead of grades"):
        read_areas_file("Skola;Delområden;Årskurs;Platser\nA;Centrum;F-6;100".encode())


def test_boundaries_in_metres_keep_their_proportions():
    ring = [[617000, 6920000], [619000, 6920000], [619000, 6921000], [617000, 6921000], [617000, 6920000]]
    feature = {"properties": {"id": 7, "KOD": 20.0}, "geometry": {"type": "Polygon", "coordinates": [ring]}}
    figures = added("boundaries", orjson.dumps({"features": [feature]}).decode())
    width, height = np.ptp(figures.districts[1].shape[0][0], axis=0)
    assert width / height == pytest.approx(2, rel=0.01) and "10 Centrum" in figures.checks["boundaries"][0].en


def test_a_newer_population_keeps_the_plan_or_says_that_it_went():
    planned = added("plan", "Delområde|År|Bostäder|Typ\nLandet|2027|5|S\nKajen|2028|6|H")
    again = with_file(planned, "population", as_file(population()[::-1]), "newer", TOWN)
    assert [again.districts[each.district].name for each in again.plan] == ["Landet", "Kajen"]
    other = with_file(planned, "population", as_file(population().assign(Delområde=list("ABCD"))), "other", TOWN)
    assert not other.plan and "add these again: building plan" in other.checks["population"][-1].en


def test_a_districts_file_of_version_1_opens_whole():
    stored = (Path(__file__).parents[1] / "frozen" / "districts-v1.json.gz").read_bytes()
    figures = with_file(None, "population", stored, "saved", TOWN)
    assert gzip.decompress(write_districts(figures)) == gzip.decompress(stored)
    assert (len(figures.districts), len(figures.plan), len(figures.areas), figures.made_up) == (6, 24, 2, True)
    with pytest.raises(InputError, match="but Kiruna has"):
        with_file(None, "population", stored, "saved", load_baseline("Kiruna"))
    for old, new, cause in ((b'"version":1', b'"version":2', "Upgrade"), (b'"district":4', b'"district":9', "damaged")):
        with pytest.raises(InputError, match=cause):
            read_districts(gzip.decompress(stored).replace(old, new))


@pytest.mark.parametrize("place", ["Bjurholm", "Stockholm", "lulea"])
def test_the_example_fits_any_municipality_and_says_that_it_is_made_up(place):
    baseline = load_baseline(place)
    figures = example_for(baseline, "sv")
    projected = project_districts(project(baseline, with_programme_of(figures, Scenario(until=2030))), figures)
    assert len(projected.districts) == 6 and "made up" in projected.notes[0].en
    assert len(checked_areas(figures.areas, projected.districts)) == 2


def test_linkopings_and_stockholms_files_are_read(real_files):
    folder = real_files / "districts"
    names = {
        "population": "linkoping_ages_2025.csv",
        "totals": "linkoping_totals_1970-2025.csv",
        "boundaries": "linkoping.geojson",
    }
    figures = read_files(load_baseline("Linköping"), {subject: folder / name for subject, name in names.items()})
    assert [len(figures.districts), sum(bool(each.shape) for each in figures.districts)] == [71, 70]
    assert (
        figures.districts[1].label == "111 Ryd" and np.sum([each.population for each in figures.districts]) == 168_713
    )

    names = {"population": "stockholm_forecast_2024-2034.csv", "plan": "stockholm_projects_2025-2034.csv"}
    figures = read_files(load_baseline("Stockholm"), {subject: folder / name for subject, name in names.items()})
    assert programme_of_plan(figures.plan)["dwellings"][2026] == 2860 and "3,813 dwellings in 2025" in str(
        figures.checks
    )
