"""The report for a council, to print or to save as a Word file."""

from collections.abc import Iterator
from dataclasses import replace

from dash import ALL, MATCH, Input, State, html

from popproj.charts.chart import AgeChart
from popproj.reports.reading_table import Table
from popproj.reports.report import Block, Charts, Link, Points, Report, report, usual_title
from popproj.reports.workbook import banded_groups
from popproj.text import Text
from popproj.web import controls, people
from popproj.web.exports import NEEDS_FILE, own_baselines
from popproj.web.link import edit, link_to
from popproj.web.options import Option
from popproj.web.page import Children, Exhibits, Page
from popproj.web.pages.compare import MEASURE
from popproj.web.pages.plan import AHEAD, horizon
from popproj.web.slots import SLOTS, age_chart_slot, chart_slot, drawn, fill_slots, text_slot
from popproj.web.view import View
from popproj.web.wiring import HERE, LINK, Json, acting, callback, download, open_view

_TITLE = Option("title", Text("Your title for the report", "Din rubrik på rapporten"))
_OPEN_AGAIN = Text("This link opens the same figures again:", "Den här länken öppnar samma siffror igen:")


def _usual_year(view: View) -> int:
    """A municipality plans for some years ahead, while Sweden's projection is read to its end."""
    return (
        min(horizon(view), view.years[-1])
        if AHEAD.key in view.options or not view.baseline.national
        else view.years[-1]
    )


def _shortened(view: View) -> View:
    """The view with the report's years only. An embedded chart keeps them all, since it has its own year control."""
    last = max(view.year or _usual_year(view), view.years[1])
    return view if view.embedded else replace(view, scenario=view.scenario.changed(until=last))


def _report(view: View, *, bands: bool = True) -> Report:
    link: list[Block] = [view.say(_OPEN_AGAIN), Link(link_to(view, page=PAGE.key))]
    link += [view.say(NEEDS_FILE)] if own_baselines(view) else []
    short, stocks = _shortened(view), people.stocks(view)
    chosen = MEASURE.among(view.options, stocks)
    scene = (
        short.banded([stocks[chosen]], pyramid=True, always=True, more=banded_groups(short.result))
        if bands
        else short.scene
    )
    view.put_off = short.put_off
    more = {chosen.replace("_", "-"): stocks[chosen]}
    return report(scene, link, view.options.get(_TITLE.key, ""), view.spread, more)


def _keyed(made: Report) -> Iterator[list[tuple[str, Block]]]:
    """Each section's blocks, with a key for each one's slot."""
    for number, section in enumerate(made.sections, 1):
        yield [(f"part-{number}-{place}", block) for place, block in enumerate(section.blocks, 1)]


def layout(view: View) -> Children:
    def slot(key: str, block: Block) -> Children:
        if not isinstance(block, Charts):
            return text_slot(key)
        slots = [
            (age_chart_slot if isinstance(chart, AgeChart) else chart_slot)(view, name)
            for name, chart in block.by_key.items()
        ]
        return html.Div(slots, className="chart-row")

    made, short = _report(view, bands=False), _shortened(view)
    years = {str(year): str(year) for year in view.years[1:]}
    last = controls.dropdown(
        view, controls.parameter("year", str(_usual_year(view)), "page"), str(short.years[-1]), years
    )
    tools = controls.row(
        controls.typed(view, _TITLE.key, _TITLE.label, view.options.get(_TITLE.key, ""), usual_title(short.scene)),
        controls.field(view, Text("Last year", "Slutår"), last),
        controls.button(view, Text("Save as a Word file", "Spara som Word-fil"), {"save-report": "page"}, "primary"),
        html.Button(view.say(Text("Print, or save as PDF", "Skriv ut eller spara som PDF")), className="plain print"),
    )
    sections = [
        controls.section(view, section.title, *(slot(key, block) for key, block in blocks))
        for section, blocks in zip(made.sections, _keyed(made), strict=True)
    ]
    return [tools, html.Article([text_slot("title", "report-title"), *sections], className="report")]


def exhibits(view: View) -> Exhibits:
    made = _report(view)
    shown: dict[str, Children] = {"title": [html.H2(made.title), html.P(made.subtitle)]}
    for key, block in (each for blocks in _keyed(made) for each in blocks):
        if isinstance(block, Charts):
            shown |= block.by_key
        elif isinstance(block, Points):
            shown[key] = html.Ul([html.Li(item) for item in block.items])
        elif isinstance(block, Link):
            shown[key] = html.Small(block.address, className="address")
        else:
            shown[key] = block if isinstance(block, Table) else html.P(block)
    return shown


PAGE = Page("report", "plan", Text("Report", "Rapport"), None, layout, exhibits, sliders=False, year_control=False)


@callback(drawn(PAGE.key), LINK, SLOTS)
def draw(link: Json, slots: list[Json]) -> Json:
    view = open_view(link)
    return fill_slots(view, slots, exhibits(view))


@callback(
    Input({"save-report": MATCH}, "n_clicks"),
    State({"typed": _TITLE.key, "redraw": ALL}, "value"),
    HERE,
    prevent_initial_call=True,
)
def save_word_file(_clicks: int, titles: list[str | None], here: Json) -> None:
    """A title that was typed just before the click is not yet in the link, so it is read from its box."""
    from popproj.reports.word import word_file  # python-docx and matplotlib are large, and few requests need them

    view = acting(here)
    for title in titles:
        edit(view, _TITLE.key, title or "")
    made = _report(view)
    download(f"popproj-{view.baseline.name}.docx", view.in_turn(lambda: word_file(made)))
