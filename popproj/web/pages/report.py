"""The report for a council, to print or to save as a Word file."""

from dataclasses import replace

from dash import Input, html

from popproj.charts.chart import AgeChart
from popproj.reports.reading_table import Table
from popproj.reports.report import Block, Charts, Link, Points, Report, report, usual_title
from popproj.reports.workbook import banded_groups
from popproj.scenarios.names import clean_name
from popproj.text import Text
from popproj.web import controls, people
from popproj.web.exports import NEEDS_FILE, own_baselines, saved
from popproj.web.link import link_to
from popproj.web.options import Option
from popproj.web.page import Children, Exhibits, Page, Size
from popproj.web.pages.compare import MEASURE
from popproj.web.pages.plan import AHEAD, horizon
from popproj.web.slots import chart_slot, html_table, text_slot
from popproj.web.view import View, heavy_work
from popproj.web.wiring import DOWNLOAD, Json, action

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


def _report(view: View) -> Report:
    link: list[Block] = [view.say(_OPEN_AGAIN), Link(link_to(view, page=PAGE.key))]
    link += [view.say(NEEDS_FILE)] if own_baselines(view) else []
    short, stocks = _shortened(view), people.stocks(view)
    chosen = MEASURE.among(view.options, stocks)
    scene = short.banded([stocks[chosen]], pyramid=True, always=True, more=banded_groups(short.result))
    view.put_off = short.put_off
    more = {chosen.replace("_", "-"): stocks[chosen]}
    return report(scene, link, clean_name(view.options.get(_TITLE.key, "")), view.spread, more)


def layout(view: View) -> Children:
    years = {str(year): str(year) for year in view.years[1:]}
    last = controls.dropdown(view, controls.setting("year"), str(_shortened(view).years[-1]), years)
    tools = controls.row(
        controls.typed(view, _TITLE.key, _TITLE.label, view.options.get(_TITLE.key, ""), **view.values[_TITLE.key]),
        controls.field(view, Text("Last year", "Slutår"), last),
        controls.button(view, Text("Save as a Word file", "Spara som Word-fil"), "save-this-report", "primary"),
        html.Button(view.say(Text("Print, or save as PDF", "Skriv ut eller spara som PDF")), className="plain print"),
    )
    return [tools, html.Article(text_slot(view, "parts", "container"), className="report")]


def exhibits(view: View) -> Exhibits:
    def shown(block: Block) -> Children:
        if isinstance(block, Charts):
            sizes: dict[str, Size] = {
                key: "large" if isinstance(each, AgeChart) else "medium" for key, each in block.by_key.items()
            }
            return html.Div([chart_slot(view, key, size) for key, size in sizes.items()], className="chart-row")
        if isinstance(block, Points):
            return html.Ul([html.Li(item) for item in block.items])
        if isinstance(block, Link):
            return html.Small(block.address, className="address")
        return html_table(block) if isinstance(block, Table) else html.P(block)

    def parts() -> Children:
        title = html.Div([html.H2(made.title), html.P(made.subtitle)], className="report-title")
        return [title, *(controls.section(view, each.title, *map(shown, each.blocks)) for each in made.sections)]

    made = _report(view)
    view.values[_TITLE.key] = {"placeholder": usual_title(_shortened(view).scene)}
    rows = [block for section in made.sections for block in section.blocks if isinstance(block, Charts)]
    return {**{key: chart for row in rows for key, chart in row.by_key.items()}, "parts": parts}


PAGE = Page(
    "report",
    "plan",
    Text("Report", "Rapport"),
    None,
    layout,
    exhibits,
    texts=["parts"],
    sliders=False,
    year_control=False,
)


@action(DOWNLOAD, Input("save-report", "n_clicks"))
@action(DOWNLOAD, Input("save-this-report", "n_clicks"))
def save_word_file(view: View) -> Json:
    from popproj.reports.word import word_file  # python-docx and matplotlib are large, and few requests need them

    with heavy_work():
        return saved(f"popproj-{view.baseline.name}.docx", word_file(_report(view)))
