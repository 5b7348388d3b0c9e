"""The Word report and the workbook, read back as a planner's programs would read them."""

import io
import re
from datetime import date

import docx
import numpy as np
import openpyxl
import pytest
from docx.shared import Cm

from popproj import Scenario, project, simulate
from tests.web.asking import Tab

pytestmark = pytest.mark.slow
ADDRESS = "https://example.org/pop/"
BEDS = "Beds,,80%2B,0.1,900000,600"


def word(link, **visit):
    tab = Tab(link, address=ADDRESS, **visit).press("save-report")
    assert tab.notices == []
    return docx.Document(io.BytesIO(tab.download))


def styled(document, style):
    return [paragraph.text for paragraph in document.paragraphs if paragraph.style.name == style]


def rows_of(document, caption):
    table = document.tables[styled(document, "Caption").index(caption)]
    return {row.cells[0].text: [cell.text for cell in row.cells[1:]] for row in table.rows}


def rough(count):
    return f"{float(f'{count:.3g}'):,.0f}"


@pytest.fixture(scope="module")
def council():
    return word(f"baseline=lulea&migration-shift=200&services={BEDS}&title=Plan+for+%3Cb%3E%7BPAGE%7D%07%26&name=%3D1")


def test_it_has_the_planners_title_the_date_page_numbers_and_every_part(council):
    assert styled(council, "Title") == ["Plan for <b>{PAGE} &"] == [council.core_properties.title]
    assert styled(council, "Subtitle") == [f"Luleå 2025 · =1 · {date.today()}"]
    assert council.sections[0].footer._element.xpath(".//w:fldSimple/@w:instr") == ["PAGE"]
    assert styled(council, "Heading 1") == [
        *("Findings", "2025 in review", "Assumptions", "Alternatives", "Ages", "Services", "Uncertainty"),
        *("Method and sources", "Appendix: the forecast year by year"),
    ]
    descriptions = [shape._inline.docPr.get("descr") for shape in council.inline_shapes]
    assert len(descriptions) == 12 and all("Luleå" in text for text in descriptions)


def test_the_findings_are_those_of_the_scenario_fifteen_years_ahead(council):
    scenario = Scenario(migration_shift=200, until=2040)
    result, main = project("lulea", scenario), project("lulea", Scenario(until=2040))
    end, (low, high) = result.series["population"][-1], simulate("lulea", scenario).bands("population")[[1, 3], -1]
    points = styled(council, "List Bullet")[3:]  # after the near year's
    assert points[0] == (
        f"The population goes from 80,300 in 2025 to {rough(end)} in 2040 ({end / 80_304 - 1:+.0%}). "
        f"In 8 futures out of 10 it ends between {rough(low)} and {rough(high)}."
    )
    born, dying, moving = map(int, re.findall(r"\d+", points[1]))
    means = result.summary()[["births", "deaths", "net_migration"]].mean()
    assert [born, dying, moving] == pytest.approx(means.tolist(), abs=1)
    assert f"{rough(end - main.series['population'][-1])} higher" in points[2]
    oldest = result.detail().query("age >= 80").groupby("year")["population"].sum()
    assert f"Beds: places run short from {(oldest * 0.1 > 600.5).idxmax()}." in points[5]
    assert rows_of(council, "The bands in figures")["Population"][2:5:2] == [f"{low:,.0f}", f"{high:,.0f}"]
    assert rows_of(council, "Users")["Beds"][:3] == [f"{oldest[year] * 0.1:,.0f}" for year in (2025, 2030, 2040)]


def test_word_opens_it_in_its_own_mode_with_room_for_every_number(council):
    modes = council.settings.element.xpath("w:compat/w:compatSetting[@w:name='compatibilityMode']/@w:val")
    assert modes == ["15"]
    for table in council.tables:
        assert sum(column.width.cm for column in table.columns) == pytest.approx(17, abs=0.05)
        for cell in (cell for row in table.rows for cell in row.cells if re.fullmatch(r"[−+\d,.%]+", cell.text)):
            # No digit of Calibri is wider than 0.507 of its size, here 9 points, and a cell has two margins.
            assert cell.width.pt >= len(cell.text) * 0.507 * 9 + 2 * Cm(0.12).pt


def test_a_long_title_is_kept_whole():
    title = "Befolkningsprognos för Luleå kommun, " * 6 + "2026–2040"
    document = word(f"baseline=lulea&until=2026&title={title}")
    assert styled(document, "Title") == [title] == [document.core_properties.title]
    assert "cut to 250 characters" in Tab(f"title={title * 2}").notices[0]


def test_its_link_gives_the_same_report(council):
    (link,) = (each.target_ref for each in council.part.rels.values() if each.is_external)
    again = Tab(link.removeprefix(f"{ADDRESS}?"), waits=True)
    assert again.link["page"] == "report" and styled(council, "List Bullet")[0] in str(again.exhibits("text"))


def test_in_swedish_a_past_round_says_what_it_is_and_ends_in_the_chosen_year():
    document = word("baseline=scb1986&lang=sv&last-year=2000&s1.baseline=scb2012")
    assert styled(document, "Title") == ["Sverige: befolkningen till 2000"]
    assert "det som väntades 1986" in styled(document, "Normal")[0]
    assert not re.search(r"\b(the|and|of)\b", " ".join(paragraph.text for paragraph in document.paragraphs))


def test_the_workbook_has_services_bands_and_single_ages():
    tab = Tab(f"baseline=lulea&until=2030&services=%3D{BEDS}").press("save-workbook")
    book = openpyxl.load_workbook(io.BytesIO(tab.download))
    years, *ages = book["Single ages"].values
    assert years == ("Age", *map(str, range(2025, 2031))) and [row[0] for row in ages] == list(range(len(ages)))
    counts = np.array(ages)[:, 1:]
    assert counts.sum(axis=0).tolist() == [row[1] for row in book["Summary"].values][1:]
    year, name, users, cost, places, short = list(book["Services"].values)[-1]
    assert (year, name, places, short) == (2030, "=Beds", 600, users - 600)
    assert users == pytest.approx(counts[80:, -1].sum() / 10, abs=1) == pytest.approx(cost / 900_000, abs=1)
    name, year, own, lowest, *_, highest = list(book["Bands"].values)[-1]
    assert (name, year, own) == ("=Beds: users", 2030, users) and lowest < users < highest
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)
