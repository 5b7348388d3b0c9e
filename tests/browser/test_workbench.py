import io
import re

import pandas as pd
import pytest

from popproj import Scenario, load_baseline, simulate
from tests.made_up import ORIGINS, marital_file, mortality_history


def test_a_goal_is_sought_and_used(visit):
    user = visit("page=assumptions", language="sv").type("Mål", "12 000 000").follow("Använd nivån").follow("Utforska")
    assert user.traces("population")["Ditt scenario"]["y"][-1] == pytest.approx(12e6, abs=50)


def test_scenarios_are_compared_explained_and_taken_along(visit, cli, tmp_path):
    user = visit("page=compare&tfr-shift=0.2").type("Name for the scenario", "=<b>x")
    user.choose("Add an alternative", "Low migration").type("Life expectancy", "91").choose(
        "Measure differences", "=<b>x"
    )
    assert "=<b>x" in user.text("#exhibit-why-sentence") and user.page.locator("#exhibit-why-sentence b").count() == 0
    assert "=&lt;b&gt;x" in user.traces("lines")

    exported = user.csv(user.page.locator(".table-slot > button"))
    assert exported.columns[1] == "'=<b>x"
    assert {name: trace["y"][-1] for name, trace in user.traces("why").items()} == {"Mortality": exported.iloc[0, 3]}
    assert user.page.locator("#exhibit-differences tbody tr:visible").count() == 6
    assert len(user.choose("Show the ages as", "Differences").traces("difference-1")) == 2

    (tmp_path / "s.json").write_bytes(saved := user.menu("download").download(user.button("Scenario file")))
    printed = pd.read_csv(io.StringIO(cli("run", "scb2026", "--scenario", tmp_path / "s.json")[1]))
    assert printed["population"].iloc[-1] == exported.iloc[0, 2]
    user.open("page=compare").menu("download").upload(user.button("Open a scenario file"), saved)
    assert user.box("Name of scenario 1").input_value() == "=<b>x"


def test_any_ages_of_one_sex_agree_with_the_planning_groups(visit):
    user = visit("page=age-groups").choose("Age group", "Any ages").type("From age", "7").type("To age", "9")
    counts = user.choose("Sex", "Women").csv(user.chart_menu("group", "CSV")).iloc[:, 1]
    table = user.csv(user.page.locator(".table-slot > button"))
    assert list(table.iloc[3, [1, 2, 4, 6]]) == [counts.iloc[0], counts.iloc[-1], counts.max(), counts.min()]
    assert "20–69" in user.type("Old age from", "70").text("#exhibit-dependency figcaption p")
    assert "turn 70" in user.type("Year of birth", "2000").text("#exhibit-pyramid h2")


def test_the_chance_is_the_librarys_with_either_spread(visit):
    user = visit("page=uncertainty&migration-shift=10000&until=2050").type("Chance of exceeding", "11,800,000")
    for spread, label in (("scb", "SCB's method"), ("record", "As past projections")):
        user.page.locator(".choices").get_by_text(label).click()
        paths = simulate(load_baseline("scb2026"), Scenario(migration_shift=10_000, until=2050), spread=spread)
        shown = re.findall(r"(\d+)%", user.wait().text("#exhibit-chance"))[-1]
        assert shown == f"{100 * paths.chance('population', 11.8e6, 2050):.0f}"


def test_a_chart_goes_along_as_a_picture_with_its_title_and_source(visit):
    user = visit("year=2050")
    assert user.download(user.chart_menu("population", "PNG")).startswith(b"\x89PNG")
    drawing = user.download(user.chart_menu("pyramid", "SVG")).decode()
    assert "In 2050" in drawing and "Source: Statistics Sweden" in drawing


def test_the_assumption_models_take_files(visit):
    user = visit("page=advanced&model=mortality-pace")
    for kind, content in zip(("deaths", "population"), mortality_history(), strict=True):
        user.upload(user.button(f"Add {kind}"), content, f"{kind}.csv")
    assert user.press(re.compile("^Estimate$")).traces("pace")["Men"]["y"][70] == 2.5

    for model, content in (("origin", ORIGINS), ("Marital", marital_file())):
        assert b"# " in user.choose("Model", model).download(user.button("Download the template"))
        user.upload(user.button("Open your filled-in file"), content)
    assert {"a.pace-men", "a.origin-of-foreign", "a.married-women"} <= user.link.keys()
    assert user.text("#exhibit-marital") == user.open(user.page.url).text("#exhibit-marital")
    assert "a.married-women" not in user.press("Back to the projection's values").link


def test_the_readers_question_is_answered_beside_the_file(visit):
    user = visit("page=own-area")
    content = b"region,age,sex,scenario,2024\nX,0,men,Low,5\nX,0,women,Low,6\nX,0,men,High,7\nX,0,women,High,8\n"
    user.upload(user.button("Add a file"), content, "two.csv")
    assert "scenario" in user.text("#exhibit-files .caveat")
    user.page.locator("#exhibit-files .dash-dropdown").click()
    user.page.locator(".dash-dropdown-option", has_text="Low").click()
    assert user.wait().page.locator("#exhibit-files .caveat").count() == 0
    assert user.press("Remove").text("#exhibit-files") == ""
