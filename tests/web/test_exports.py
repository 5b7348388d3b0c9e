"""What leaves the dashboard says what it assumes, in one unit, and carries nothing that it does not show."""

import csv
import html
import io
import re
from urllib.parse import parse_qsl

import openpyxl
import pytest

from popproj import Scenario, project
from tests.charts.reading import text_of
from tests.web.asking import Tab

KEPT = "s1.name=Closure&s1.migration-shift=-20000&s2.name=Boom&s2.tfr=2.5"
NOT_SCB = "Source: a scenario computed with popproj, not by SCB."


def exported(link, key, kind):
    tab = Tab(link, address="https://example.org/").send("export", "data", {"exhibit": key, "kind": kind})
    assert tab.notices == []
    return tab


def csv_of(link, key):
    return exported(link, key, "csv").download.decode("utf-8-sig")


def embed_link(link, key):
    code = text_of(exported(link, key, "embed").props["dialog"]["children"])
    return html.unescape(re.search(r'src="[^?]*\?([^"]*)"', code)[1])


def embedded_caption(link):
    return text_of(Tab(link, embedded=True).exhibits("text")[dict(parse_qsl(link))["chart"]])


def told_in(kind, link, key):
    if kind == "embed":
        return embedded_caption(embed_link(link, key))
    if kind == "svg":
        return " ".join(re.findall("<!-- (.*?) -->", exported(link, key, kind).download.decode()))
    return csv_of(link, key)


@pytest.mark.parametrize("kind", ["csv", "svg", "embed"])
@pytest.mark.parametrize(("page", "key"), [("overview", "population"), ("overview", "pyramid"), ("compare", "why")])
def test_a_chart_of_the_users_scenario_names_the_place_and_every_change(page, key, kind):
    told = told_in(kind, f"page={page}&tfr-shift=0.2&e0-men=90&variant=low-migration&until=2080", key)
    for words in (NOT_SCB, "Sweden", "Low migration", "+0.2 children per woman", "men: 90 years", "after 2070"):
        assert words in told
    assert re.search("Based on: .*SCB.*2026 projection", told)


@pytest.mark.parametrize(
    ("link", "key"),
    [
        ("page=compare", "differences"),
        ("page=age-groups", "planning-groups"),
        ("page=plan", "services"),
        ("page=variants", "population-fertility"),
        ("page=advanced&model=groups", "group-tfr"),
    ],
)
def test_so_does_any_other_table_or_chart(link, key):
    told = csv_of(f"baseline=scb2012&until=2015&migration-shift=500&{link}", key)
    assert NOT_SCB in told and "Change in net migration: +500 persons a year" in told and "Sweden" in told


def test_a_chart_of_the_report_is_credited_once():
    told = csv_of("page=report&until=2027&tfr-shift=0.2", "population")
    assert told.count("not by SCB") == 1 and "Based on: Statistics Sweden (SCB), 2026 projection" in told


def workbook_of(link):
    return openpyxl.load_workbook(io.BytesIO(Tab(link).press("save-workbook").download))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("link", "credit"), [("", "Statistics Sweden"), ("tfr=2", "A scenario computed with popproj, not by SCB. Based on")]
)
def test_a_workbook_says_whose_scenario_it_is(link, credit):
    assert dict(workbook_of(f"until=2027&{link}")["About"].values)["Source"].startswith(credit)


@pytest.mark.slow
def test_a_workbook_tells_sweden_from_the_area_that_it_is_compared_with():
    headings, *rows = workbook_of("baseline=lulea&until=2026&s1.baseline=scb2026")["Comparison"].values
    town, sweden = (dict(zip(headings, row, strict=True)) for row in rows if row[1] == 2026)
    assert (town["Scenario"], sweden["Scenario"]) == ("Main projection", "SCB 2026: Main projection")
    assert sweden["Immigrants"] == round(project("scb2026").series["immigrants"][1])


def test_only_scbs_own_projections_are_credited_to_scb():
    assert "Source: Statistics Sweden (SCB), 2026 projection" in csv_of(KEPT, "population")
    official = csv_of("baseline=scb2012&variant=high-fertility", "pyramid")
    assert NOT_SCB not in official and "“High fertility” assumes" in official
    assert NOT_SCB in csv_of("variant=high-fertility", "pyramid")
    assert "Closure” assumes: Change in net migration: −20,000" in csv_of(f"{KEPT}&page=compare", "lines")
    assert "not by SCB" in project("scb2026", Scenario(tfr=2)).plot().layout.annotations[-1].text


@pytest.mark.parametrize(
    ("link", "key", "shown", "private"),
    [
        ("tfr-shift=0.1&services=Beds,,80%2B,0.1", "population", ["tfr-shift"], ["Closure", "Boom", "s1.", "Beds"]),
        ("reference=2&title=Draft", "population", ["Boom", "reference=1"], ["Closure", "Draft"]),
        ("page=compare", "lines", ["Closure", "Boom"], []),
        ("page=compare&name=Mine&e0-shift=1", "pyramid-4", ["Boom"], ["Closure", "Mine", "e0-shift"]),
        ("page=age-groups&group=80-&bands=1", "group", ["group=80-", "bands=1"], ["s1."]),
    ],
)
def test_an_embed_carries_only_what_it_shows(link, key, shown, private):
    link = f"{KEPT}&until=2030&{link}"
    carried = embed_link(link, key)
    assert [words for words in shown + private if words in carried] == shown
    assert embedded_caption(carried).startswith(text_of(Tab(link).exhibits("text")[key][0]))


def test_a_gap_in_a_share_is_in_points_on_screen_and_a_fraction_like_the_shares_in_a_file():
    link = "page=compare&compare=foreign_born_share&tfr-shift=0.2"
    own, main = (project("scb2026", each).series["foreign_born_share"][-1] for each in (Scenario(tfr_shift=0.2), None))
    assert round(100 * (main - own), 1) == 0.8
    shown = Tab(link).exhibits("text")
    assert "is 0.8 points lower" in text_of(shown["why-sentence"]) and "−0.8 points" in text_of(shown["differences"])
    rows = {row[0]: row[1:] for row in csv.reader(io.StringIO(csv_of(link, "differences"))) if row}
    assert list(map(float, rows["Foreign-born share"])) == pytest.approx([main, own, own - main], abs=1e-6)


@pytest.mark.slow
def test_an_areas_workbook_heads_its_moves_by_what_they_are():
    book = workbook_of("baseline=lulea&until=2027&lang=sv")
    headings, _, first_year, _ = book["Översikt"].values
    row, series = dict(zip(headings, first_year, strict=True)), project("lulea").series
    for everyone, within, abroad, column, domestic in (
        ("Inflyttade, totalt", "Inrikes inflyttade", "Invandrare", "immigrants", "domestic_in"),
        ("Utflyttade, totalt", "Inrikes utflyttade", "Utvandrare", "emigrants", "domestic_out"),
    ):
        assert (row[everyone], row[within]) == (round(series[column][1]), round(series[domestic][1]))
        assert row[abroad] == row[everyone] - row[within]
    assert any("svacka 2027" in str(cell) for sheet in book for cells in sheet.values for cell in cells)
