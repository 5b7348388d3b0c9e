"""A paste into the tables of services, dwellings and levels: how it is read, and what it replaces."""

from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st

from popproj.intake.plans import by_year
from popproj.intake.plans.dwellings import pasted_programme
from popproj.intake.plans.lines import pasted_lines
from popproj.scenarios.service_table import COLUMNS
from popproj.web import placing
from popproj.web.pastes import Paste, Unread, with_pastes
from tests.web.asking import Tab

SERVICES = "baseline=lulea&until=2027&page=plan&services=A,,1,0.5,100,70;A,,2,0.9;B,,6-15,1,200;C,,80%2B,0.1"
BUILDING = "baseline=lulea&until=2035&page=building&dwellings=2026:1,2027:2,2033:3"
LEVELS = "baseline=lulea&until=2050&page=assumptions&tfr=2026:1.4,2050:1.8&e0-men=2030:83"
REPLACED = "The paste replaced earlier rows. The browser's Back button returns to what you had."


def paste(link, text, *place, **more):
    return Tab(link).paste(text.replace("|", "\t") + "\r\n", *place, **more)


@pytest.mark.parametrize(
    ("text", "row", "column", "expected"),
    [
        ("Places|Cost\n10|20", 2, "cost_per_user", "A,,1,0.5,100,70;A,,2,0.9;B,,6-15,1,20,10;C,,80+,0.1"),
        ("Platser|Kostnad\n10|20", 2, "service", "A,,1,0.5,100,70;A,,2,0.9;B,,6-15,1,20,10;C,,80+,0.1"),
        ("Service|Places\nc|5\nA|9", 0, "service", "A,,1,0.5,100,9;A,,2,0.9;B,,6-15,1,200;C,,80+,0.1,,5"),
        ("Service|Ages|Places\nA|2|70", 0, "service", "A,,1,0.5,100,70;A,,2,0.9,,70;B,,6-15,1,200;C,,80+,0.1"),
        ("Service|Use rate\nA|80", 0, "service", "A,,1,0.8,100,70;A,,2,0.8;B,,6-15,1,200;C,,80+,0.1"),
        ("Service|Ages|Use rate\nD|3|40", 1, "ages", "D,,3,0.4"),
        (
            "Service|Ages|Use rate\nB|7|40\nD|3|5",
            4,
            "service",
            "A,,1,0.5,100,70;A,,2,0.9;C,,80+,0.1;B,,7,0.4;D,,3,0.05",
        ),
        ("D||3|40\n||4|50", 0, "service", "D,,3,0.4;D,,4,0.5"),
        ("D||3|40", 0, "service", "D,,3,0.4;B,,6-15,1,200;C,,80+,0.1"),
        ("A||1|40", 0, "service", "A,,1,0.4,100,70;A,,2,0.9;B,,6-15,1,200;C,,80+,0.1"),
        ("D||3|40", 4, "service", "A,,1,0.5,100,70;A,,2,0.9;B,,6-15,1,200;C,,80+,0.1;D,,3,0.4"),
        ("7\n\n8", 0, "cost_per_user", "A,,1,0.5,7,70;A,,2,0.9;B,,6-15,1,8;C,,80+,0.1"),
        ("X\nY", 2, "service", "A,,1,0.5,100,70;A,,2,0.9;X,,6-15,1,200;Y,,80+,0.1"),
        ("service,ages,use_rate\nD,3,0.4", 0, "service", "D,,3,0.4"),
    ],
)
def test_pasted_services_take_their_places_and_keep_nothing_of_those_that_they_replace(text, row, column, expected):
    tab = paste(SERVICES, text, row, column)
    assert tab.link["services"] == expected
    is_all_there = all(f"{name}," in expected for name in ("A,,1", "A,,2", ",6-15", ",80+"))
    assert (REPLACED in tab.notices) != is_all_there


@pytest.mark.parametrize("text", ["0,9\n12", "0.9\n12", "Nyttjandegrad\n0,9\n12"])
def test_a_pasted_column_of_rates_has_one_scale_and_says_so(text):
    tab = paste(SERVICES, text, 0, "use_rate")
    assert tab.link["services"].startswith("A,,1,0.009,100,70;A,,2,0.12;")
    assert "different scales" in tab.notices[0] and "read as per cent" in tab.notices[1]


def test_unknown_headings_are_named():
    tab = paste(SERVICES, "Rent|Desks\n10|20", 2, "cost_per_user")
    assert "B,,6-15,1,10,20" in tab.link["services"] and "no column called “Rent”, “Desks”" in tab.notices[0]
    tab = paste(SERVICES, "Rent|Places\n10|20", 2, "cost_per_user")
    assert "B,,6-15,1,200,20" in tab.link["services"] and "under “Rent” cannot be used" in tab.notices[0]


@pytest.mark.parametrize(
    "text",
    [
        "2027|300\n2028|0\n2029|2030",
        "År|Bostäder\n2027|300\n2028|–\n2029|2 030\nSumma|2330",
        "Antal lägenheter|Färdigår\n2030|2029\n300|2027\n0|2028",
        "Bostäder\n\nÅr|Förslag A\n2027|300\n2028|0\n2029|2030",
        "|Dwellings\n2027|300\n2028|0\n2029|2030",
        "2027|2028|2029\n300|0|2030",
        "År|2027|2028|2029|Totalt\nBostäder|300|0|2030|2330",
        "Plan 2026\n|2027|2028|2029\nBostäder|300|0|2030\nBefolkning|80000|80100|80200",
        "Projekt|2027|2028|2029|Summa\nKajen|100||2000|2100\nÄngen|200||30|230\nSumma|300||2030|2330",
        "Projekt|År|Antal bostäder\nKajen|2027|100\nÄngen|2029|2030\nTorget|2027|200",
        "Projekt|Område|Byggstart|Inflyttning|Antal\nKajen|Norr|2025|Q3 2027|300\nÄngen|Syd|2026|2029-06-01|2030",
        "Project|Completion year|Units\nQuay|2027|300\nMeadow|2029|2030\nTotal||2330",
        "Kajen|2027|100\nÄngen|2029|2030\nTorget|2027|200",
        "|2027|2028|2029\nKajen|100||2030\nvarav småhus|50||\nÄngen|200||",
        "|2027|2028|2029\nTotalt|300|0|2030\nBefolkning|80000|80100|80200",
        "Kajen|300|2027\nÄngen|2030|2029",
        "2027|100\n2027|200\n2029|2030",
        "År;Bostäder\n2027;300\n2028;0\n2029;2030",
        "sep=,\nÅr,Bostäder\n2027,300\n  \n2028,0\n2029,2030",
        "Projekt,2027,2028,2029\nKajen,100,0,2000\nÄngen,200,0,30",
        "# Exported 2026\nProjekt, År, Bostäder\nKajen, 2027, 300\nÄngen, 2029, 2030",
        "```csv\nÅr,Bostäder\n2027,300\n2028,0\n2029,2030\n```",
    ],
)
def test_a_programme_is_the_same_down_across_and_as_projects_and_no_old_year_is_left(text):
    tab = paste(BUILDING, text)
    assert tab.link["dwellings"] == "2027:300,2028:0,2029:2030" and "houses" not in tab.link
    assert REPLACED in tab.notices


@pytest.mark.parametrize("link", [BUILDING, f"{BUILDING}&houses=2026:1"])
@pytest.mark.parametrize(
    "text",
    [
        "År|I flerbostadshus|Småhus\n2027|200|100\n2028|50|0",
        "Year|Houses|Flats|Or in all\n2027|100|200|\n2028|0|50|50",
        "År|Småhus|Lägenheter|Totalt\n2027|100|200|300\n2028|0|50|50",
        "År|Bostäder|varav småhus\n2027|300|100\n2028|50|0",
        "|2027|2028\nSmåhus|100|0\nFlerbostadshus|200|50\nTotalt|300|50",
        "Projekt|Hustyp|År|Antal\nA|Villor|2027|60\nB|Radhus|2027|40\nC|Lägenheter|2027|200\nD|Flerbostadshus|2028|50",
        "Projekt|Typ|2027|2028\nA|Småhus|100|\nB|Flerbostadshus|200|50",
    ],
)
def test_houses_and_flats_are_kept_apart_and_the_table_gets_their_columns(link, text):
    tab = paste(link, text)
    assert (tab.link["dwellings"], tab.link["houses"]) == ("2027:300,2028:50", "2027:100,2028:0")
    assert "houses" in tab.props["grid-programme-table"]["dashGridOptions"]["context"]["columns"]


def test_a_year_and_one_number_are_all_dwellings_in_a_table_with_houses_too():
    tab = paste(f"{BUILDING}&houses=2026:1", "2027|300\n2028|50")
    assert tab.link["dwellings"] == "2027:300,2028:50" and "houses" not in tab.link


@pytest.mark.parametrize("years", ["År\nA|100|2027–2029", "År\nA|100|2027-29", "Från år|Till år\nA|100|2027|2029"])
def test_a_project_over_several_years_is_shared_between_them(years):
    tab = paste(BUILDING, f"Projekt|Bostäder|{years}")
    assert tab.link["dwellings"] == "2027:34,2028:33,2029:33" and "to 100 dwellings in 2027–2029" in tab.notices[0]


def test_a_project_without_a_year_is_named_and_one_without_a_number_stops_the_paste():
    tab = paste(BUILDING, "Projekt|År|Bostäder\nA|2027|5\nB|efter 2030|6")
    assert tab.link["dwellings"] == "2027:5" and tab.notices[0] == "Left out for lack of a year: “B”."
    tab = paste(BUILDING, "Projekt|År|Bostäder\nA|2027|5\nB|2028|ca 6")
    assert tab.link["dwellings"] == "2026:1,2027:2,2033:3"
    assert tab.notices == ["Nothing was pasted. Row 3: 'ca 6' is not a number."]


def test_a_project_with_an_empty_number_is_named():
    tab = paste(BUILDING, "Projekt|År|Bostäder\nNorr||\nA|2027|5\nB|2028|")
    assert tab.link["dwellings"] == "2027:5" and tab.notices[0] == "Left out for lack of a number: “B”."


@pytest.mark.parametrize(
    "cells", [["Kostnad, kr", "146,9", "12,5"], ["1,122,432", "1,384,968.5"], ["Skola, kommunal", "Skola, fri"]]
)
def test_the_commas_of_a_lone_column_divide_nothing(cells):
    assert [line.cells for line in pasted_lines("\n".join(cells))] == [[cell] for cell in cells]


def test_a_wrong_cell_is_named_though_the_table_is_built_anew_with_more_columns():
    tab = paste(BUILDING, "År|Småhus|Flerbostadshus\n2028|100|12x\n2029|40|350")
    assert tab.link["dwellings"] == "2029:390"
    assert tab.notices[-1].startswith("The row “2028; 100; 12x” was not used. '12x' is not a number")


def test_a_list_of_projects_needs_years_and_says_which_it_took():
    tab = paste(BUILDING, "Projekt|Bostäder\nA|5\nB|6")
    assert tab.link["dwellings"] == "2026:1,2027:2,2033:3" and "needs the year" in tab.notices[0]
    tab = paste(BUILDING, "Projekt|Byggstart|Bostäder\nA|2027|5\nB|2027|6")
    assert tab.link["dwellings"] == "2027:11" and tab.notices[0] == "“Byggstart” was taken as the year of completion."


def test_headings_alone_replace_nothing():
    tab = paste(SERVICES, "Verksamhet|Kön|Ålder|Nyttjandegrad")
    assert tab.link["services"] == Tab(SERVICES).link["services"] and "No figures" in tab.notices[0]


@given(st.lists(st.tuples(st.integers(2026, 2040), st.integers(0, 3), st.integers(0, 2500)), min_size=2, max_size=9))
def test_no_dwelling_of_a_list_is_lost_or_added(projects):
    lines = [f"P{at}\t{count}\t{year}-{year + more}" for at, (year, more, count) in enumerate(projects)]
    reading = pasted_programme(pasted_lines("\n".join(["Projekt\tAntal\tÅr", *lines])), ["year"], 2026, "sv")
    years = range(min(year for year, _, _ in projects), max(year + more for year, more, _ in projects) + 1)
    assert [int(row["year"]) for row in reading.rows] == list(years)
    assert sum(int(row["dwellings"]) for row in reading.rows) == sum(count for _, _, count in projects)


@pytest.mark.parametrize(
    "text",
    [
        "År|Flyttnetto|Barn per kvinna\n2035|2000|1,5\n2045|2050|1,6",
        "Net migration (thousands)|Total fertility rate (TFR)|Year\n2|1.5|2035\n2.05|1.6|2045",
        "|2035|2045\nFlyttnetto, personer per år|2000|2050\nSummerad fruktsamhet|1,5|1,6",
    ],
)
def test_pasted_levels_replace_their_own_columns_and_the_others_keep_their_years(text):
    link = paste(LEVELS, text, 1, "e0_women").link
    assert (link["tfr"], link["net-migration"]) == ("2035:1.5,2045:1.6", "2035:2000,2045:2050")
    assert link["e0-men"] == "2030:83" and "e0-women" not in link


def test_levels_without_headings_go_to_the_column_that_was_pasted_into():
    assert paste(LEVELS, "2035|2045\n86|87", 0, "e0_women").link["e0-women"] == "2035:86,2045:87"
    link = paste(LEVELS, "2035|1,5\n2045|1,6").link
    assert (link["tfr"], link["e0-men"]) == ("2035:1.5,2045:1.6", "2030:83")
    assert paste(LEVELS, "2045|1,6", 2).link["tfr"] == "2026:1.4,2045:1.6,2050:1.8"


def test_an_advanced_table_goes_by_its_headings_in_either_language():
    link = paste("page=advanced&model=mortality-pace&until=2030", "Ålder|Män|Kvinnor\n0|3|2\n100+|1|1").link
    assert (link["a.pace-women"], link["a.pace-men"]) == ("0:2,100:1", "0:3,100:1")


def test_what_is_typed_before_the_grid_shows_a_paste_stays_with_the_year_that_it_was_typed_beside():
    def type_beside_2027_and_2031(rows):
        rows[1]["dwellings"] = "7"
        rows[5]["dwellings"] = "8"

    tab = paste(BUILDING, "2027|300\n2028|400", then=type_beside_2027_and_2031)
    assert tab.link["dwellings"] == "2027:7,2028:400,2031:8"


def test_a_row_that_is_removed_before_the_grid_shows_a_paste_stays_removed():
    tab = paste(SERVICES, "Service|Places\nB|5\nC|6", then=lambda rows: rows.pop(2))
    assert tab.link["services"] == "A,,1,0.5,100,70;A,,2,0.9;C,,80+,0.1,,6"


@pytest.mark.parametrize(
    ("text", "cause"),
    [("1|2", "wider than the table"), ("1\n" * 400, "at most 280 rows"), ("År|Bostäder\nSumma|3", "No figures")],
)
def test_a_refused_paste_changes_nothing_and_loses_no_typing(text, cause):
    tab = paste(BUILDING, text, 0, "dwellings", then=lambda rows: rows[0].update(dwellings="9"))
    assert tab.link["dwellings"] == "2026:9,2027:2,2033:3" and cause in tab.notices[0]


CELLS = "||||2027|2028|2027-29|5|0,9|-|x|År|Projekt|Småhus|Bostäder|Typ|Summa|Från|Till|Verksamhet|Ålder|Andel|TFR|#"


@given(
    st.lists(st.lists(st.sampled_from(CELLS.split("|")), min_size=1, max_size=5), min_size=1, max_size=4),
    st.integers(0, 2),
    st.integers(0, 2),
)
def test_any_paste_gives_rows_of_the_table_or_a_cause(lines, row, column):
    text = "\n".join(map("\t".join, lines))
    tables = [
        (placing.services, list(COLUMNS)),
        (partial(placing.programme, 2026, "sv"), ["year", "houses", "flats", "dwellings"]),
        (partial(placing.levels, "sv"), list(by_year.LEVELS)),
    ]
    for place, columns in tables:
        rows = [{"id": "0", columns[0]: "2027", columns[3]: "1"}, {"id": "1"}]
        pasted = Paste(rows=rows, row=row, column=columns[column], text=text)
        result, notices = with_pastes(Unread(turn=1, pastes=[pasted]), rows, columns, place)
        assert all(each.keys() <= {"id", *columns} for each in result)
        assert len({each["id"] for each in result}) == len(result)
        assert result == rows or not any("Nothing was pasted" in notice.en for notice in notices)
