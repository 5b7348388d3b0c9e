"""The report for a council, to print or to save as a Word file."""

from dataclasses import replace

from dash import Input, html

from popproj.charts.by_age import compared_pyramids
from popproj.charts.chart import LineChart
from popproj.errors import InputError
from popproj.model.baseline import LAST_YEAR
from popproj.reports.blocks import Block, Brief, Charts, Link, Note, Points, Report, Section, Subheading
from popproj.reports.council import for_council
from popproj.reports.reading_table import Table
from popproj.reports.report import LONGEST_TITLE, report, usual_title
from popproj.reports.workbook import banded_groups
from popproj.scenarios.names import LONGEST_NAME, clean_name
from popproj.scenarios.scenario import Scenario
from popproj.text import Text
from popproj.web import controls, own_districts, people
from popproj.web.exports import own_baselines, saved
from popproj.web.link import link_to
from popproj.web.options import LAST_REPORTED, Number, Words
from popproj.web.page import Children, Exhibits, Page, Size
from popproj.web.pages.compare import MEASURE
from popproj.web.pages.plan import AHEAD, horizon
from popproj.web.slots import chart_slot, html_table, text_slot
from popproj.web.view import View, heavy_work
from popproj.web.wiring import DOWNLOAD, Json, action

_TITLE = Words("title", Text("Your title for the report", "Din rubrik på rapporten"), LONGEST_TITLE)
_NEAR = Number("near-year", Text("Near year", "Närliggande år"), 1900, LAST_YEAR)
_NAME = Text("The scenario's name", "Scenariots namn")
_OPEN_AGAIN = Text("This link opens the same figures again:", "Den här länken öppnar samma siffror igen:")
_WITH_ITS_FILE = Text(
    "With the projection's own file, which the report's author has, this link opens the same figures again:",
    "Med framskrivningens egen fil, som rapportens författare har, öppnar den här länken samma siffror igen:",
)
_NEEDS_DISTRICTS = Text(
    "To show the districts, the link needs their file, which the report's author has.",
    "För att visa delområdena behöver länken deras fil, som rapportens författare har.",
)
_WITHOUT_DISTRICTS = Text(
    "The link also names districts, which could not be had for this report.",
    "Länken anger också delområden, som inte gick att få med i rapporten.",
)


def _last_year(view: View) -> int:
    """A municipality plans for some years ahead, while Sweden's projection is read to its end."""
    usual = horizon(view) if AHEAD.key in view.options or not view.baseline.national else view.years[-1]
    chosen = LAST_REPORTED.whole_or(view.options, 0)
    return min(max(chosen or usual, view.years[1]), view.years[-1])


def _shortened(view: View) -> View:
    """The view with the report's years only. An embedded chart keeps them all, since it has its own year control."""
    last = _last_year(view)

    def cut(scenario: Scenario) -> Scenario:
        baseline = view.baseline_of(scenario)
        return scenario.changed(until=max(min(scenario.until or baseline.horizon, last), baseline.base_year + 1))

    if view.embedded:
        return view
    return replace(view, scenario=view.scenario.changed(until=last), kept=[cut(each) for each in view.kept])


def _brief(view: View) -> Brief:
    address = link_to(view, page=PAGE.key, year="", **{LAST_REPORTED.key: str(_last_year(view))})
    link: list[Block] = [view.say(_WITH_ITS_FILE if own_baselines(view) else _OPEN_AGAIN), Link(address)]
    short = _shortened(view)
    stocks = people.stocks(view)
    chosen = MEASURE.among(view.options, stocks)
    scene = short.banded([stocks[chosen]], pyramid=True, always=True, more=banded_groups(short.result))
    view.put_off = short.put_off
    try:
        districts = own_districts.scene_of(short)
    except InputError as error:
        districts = None
        view.notices.append(error.text)
        link.append(Note(view.say(_WITHOUT_DISTRICTS)))
    link += [Note(view.say(_NEEDS_DISTRICTS))] if own_districts.is_held(view) else []
    more = {chosen.replace("_", "-"): stocks[chosen]}
    return Brief(scene, _NEAR.whole_or(view.options, 0), view.spread, link, more, districts)


def _report(view: View, brief: Brief) -> Report:
    return report(brief, clean_name(view.options.get(_TITLE.key, "")))


def layout(view: View) -> Children:
    def year(option: Number) -> html.Div:
        chooser = controls.dropdown(view, controls.setting(option.key), choices={}, **view.values[option.key])
        return controls.field(view, option.label, chooser)

    title = view.options.get(_TITLE.key, "")
    tools = controls.row(
        controls.typed(view, _TITLE.key, _TITLE.label, title, **view.values[_TITLE.key]),
        controls.typed(view, "name", _NAME, view.scenario.name, maxLength=LONGEST_NAME, **view.values["name"]),
        year(_NEAR),
        year(LAST_REPORTED),
    )
    buttons = controls.row(
        controls.button(view, Text("Save as a Word file", "Spara som Word-fil"), "save-this-report", "primary"),
        html.Button(view.say(Text("Print, or save as PDF", "Skriv ut eller spara som PDF")), className="plain print"),
    )
    return [tools, buttons, html.Article(text_slot(view, "parts", "container"), className="report")]


def _offer_years(view: View, option: Number, years: range, chosen: int) -> None:
    options = [{"value": str(year), "label": str(year)} for year in years]
    view.values[option.key] = {"options": options, "value": str(chosen)}


def _shown(view: View, block: Block) -> Children:
    if isinstance(block, Charts):
        sizes: dict[str, Size] = {
            key: "medium" if isinstance(each, LineChart) else "large" for key, each in block.by_key.items()
        }
        return html.Div([chart_slot(view, key, size) for key, size in sizes.items()], className="chart-row")
    if isinstance(block, Points):
        return html.Ul([html.Li(item) for item in block.items])
    if isinstance(block, Subheading):
        return html.H3(block.text)
    if isinstance(block, Note):
        return html.Small(block.text)
    if isinstance(block, Link):
        return html.Small(block.address, className="address")
    return html_table(block) if isinstance(block, Table) else html.P(block)


def exhibits(view: View) -> Exhibits:
    def section(each: Section) -> html.Section:
        content = [html.H2(each.title), *(_shown(view, block) for block in each.blocks)]
        return html.Section(content, className="new-page" * each.new_page)

    def parts() -> Children:
        title = html.Div([html.H2(made.title), html.P(made.subtitle)], className="report-title")
        return [title, *map(section, made.sections)]

    brief = _brief(view)
    made = _report(view, brief)
    told = for_council(brief.scene)
    view.values[_TITLE.key] = {"placeholder": usual_title(told)}
    view.values["name"] = {"placeholder": told.name(told.result)}
    _offer_years(view, _NEAR, brief.scene.years[1:], brief.near)
    _offer_years(view, LAST_REPORTED, view.years[1:], brief.far)
    rows = [block for each in made.sections for block in each.blocks if isinstance(block, Charts)]
    charts = {key: chart for row in rows for key, chart in row.by_key.items()}
    if view.embedded:
        # Embeds that are in use name the pyramids of all the scenarios.
        charts |= {f"pyramid-{number}": chart for number, chart in enumerate(compared_pyramids(brief.scene), 1)}
    return {**charts, "parts": parts}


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
        return saved(f"popproj-{view.baseline.name}.docx", word_file(_report(view, _brief(view))))
