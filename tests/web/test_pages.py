import io

import openpyxl
import plotly.graph_objects as go
import pytest

from popproj.baselines.catalogue import bundled_names
from popproj.baselines.file import write_baseline
from popproj.scenarios.advanced import MODELS
from popproj.web.page import PAGES
from tests.toy import toy_baseline
from tests.web.asking import Tab, components, key_of

VIEWS = [*(f"page={key}" for key in PAGES), *(f"page=advanced&model={key}" for key in list(MODELS)[1:])]
VIEWS += [
    "page=accuracy&part=checks",
    "page=compare&pyramids=difference",
    "page=age-groups&indicator=cohort_e0&as=index",
]
KEPT = "s1.baseline=scb1986&s2.baseline=scb2012&s2.tfr=2"


@pytest.mark.slow
@pytest.mark.parametrize("name", bundled_names())
def test_every_page_draws_for_every_baseline(name):
    for view in VIEWS:
        for more in ("lang=sv", f"tfr-shift=0.2&until=2120&{KEPT}&reference=1", f"variant=no-migration&{KEPT}"):
            tab = Tab(f"baseline={name}&{view}&{more}")
            assert tab.notices == [], view
            ids = [key_of(each["props"]["id"]) for each in components(tab.layout) if "id" in each["props"]]
            assert len(ids) == len(set(ids)), view


@pytest.mark.slow
@pytest.mark.parametrize("view", VIEWS)
def test_every_figure_is_valid_for_plotly_and_has_a_title_and_a_source(view):
    tab = Tab(f"{view}&bands=1&e0-shift=2&{KEPT}&goal-population=12000000", waits=True)
    assert "Computing" not in str(tab.layout)
    captions = tab.exhibits("text")
    for key, figure in tab.exhibits("figure").items():
        if go.Figure(figure).data:
            title, *_, source = (each["props"]["children"] for each in captions[key])
            assert title and source.startswith("Source")


@pytest.mark.parametrize("page", ["overview", "uncertainty", "age-groups"])
def test_an_area_has_bands(page):
    assert "toself" in str(Tab(f"baseline=lulea&page={page}&bands=1&until=2030", waits=True).exhibits("figure"))


def test_bands_are_refused_for_a_baseline_that_is_too_large():
    tab = Tab("bands=1&page=own-area").upload("open-baseline", write_baseline(toy_baseline(groups=6)))
    assert "too large for bands" in tab.notices[0] and tab.status["incomplete"] != "slow"


def test_bands_never_hold_up_a_slider_and_the_chart_says_that_they_are_coming():
    tab = Tab("bands=1&tfr-shift=0.1")
    assert tab.status["incomplete"] == "slow" and "toself" not in str(tab.exhibits("figure"))
    assert "Computing the bands" in str(tab.exhibits("text")["population"])


def test_a_view_that_the_data_cannot_support_says_why():
    assert "do not tell countries of birth apart" in str(Tab("baseline=scb1986&page=birth-country").layout)
    assert "for all of Sweden" in str(Tab("baseline=lulea&page=advanced&model=returns").layout)


def test_a_failed_upload_changes_nothing():
    tab = Tab("page=own-area&tfr-shift=0.2").upload("open-baseline", b"\0\1")
    assert tab.link["tfr-shift"] == "0.2" and tab.own == {} and "baseline" in tab.notices[0]


def test_a_name_never_becomes_a_formula_in_the_workbook():
    tab = Tab("name=%3D1%2B1&tfr-shift=0.2&until=2030&s1.name=%7B%3DA1%7D").press("save-workbook")
    book = openpyxl.load_workbook(io.BytesIO(tab.download))
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert {"=1+1", "{=A1}"} <= {cell.value for cell in cells}
    assert not any(cell.data_type == "f" for cell in cells)


@pytest.mark.parametrize(
    ("link", "chart"),
    [
        ("", "foreign-born-share"),
        ("page=variants", "second"),
        ("page=advanced&model=mortality-pace", "pace"),
        ("page=advanced&model=mortality-pace", "life-expectancy"),
        ("page=advanced&model=groups", "group-tfr"),
        ("page=advanced&model=origins", "net-migration"),
        ("page=accuracy", "e0-women"),
    ],
)
def test_released_embeds_find_their_charts(link, chart):
    tab = Tab(f"{link}&chart={chart}", embedded=True)
    assert tab.notices == [] and tab.exhibits("figure")[chart]["data"]


def test_a_page_that_fails_gives_way_to_the_first_and_the_scenario_stays(monkeypatch):
    monkeypatch.setattr("popproj.web.pages.report.report", lambda *_: 1 / 0)
    monkeypatch.setattr(Tab, "may_fail", True)
    tab = Tab("page=report&tfr-shift=0.2")
    assert tab.notices[0].startswith("“Report” cannot be shown.") and "division" not in tab.notices[0]
    assert "page" not in tab.link and tab.link["tfr-shift"] == "0.2" and tab.exhibits("figure")["population"]["data"]
