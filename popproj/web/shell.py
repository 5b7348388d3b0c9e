"""What surrounds a page: the header, the tabs, the sliders and the footer. It is built anew when a page opens."""

from dash import Input, Output, State, dcc, html

from popproj.baselines.area.records import rests_on
from popproj.charts.chart import AgeChart, LineChart
from popproj.charts.scene import is_past_round
from popproj.errors import InputError
from popproj.scenarios.link import query_of
from popproj.scenarios.uncertainty import past_misses
from popproj.text import Text
from popproj.web import controls, exports, sidebar, slots, waiting
from popproj.web.controls import aria, page_link
from popproj.web.link import link_to, parameters_for, parameters_in
from popproj.web.options import EMBEDDED_CHART
from popproj.web.page import PAGES, TABS, Children
from popproj.web.picker import picker
from popproj.web.view import FIRST_PAGE, View
from popproj.web.wiring import Json, callback, in_browser, open_view, read_visit, stand_in
from popproj.web.years import year_control


def layout() -> list[Children]:
    """What is there before the link has been read."""
    stores = [dcc.Store(name) for name in ("opening", "opened", "here", "order", "trouble")]
    messages = html.Div(
        [html.P(id="offline", role="alert"), html.Div(id="notices", role="status")], className="messages"
    )
    return [dcc.Location("url", refresh=False), *stores, html.Div(id="shell"), messages, *exports.dialog()]


in_browser("follow", Input("url", "href"))
in_browser("opened", Input("opened", "data"), prevent_initial_call=True)
in_browser("obey", Input("order", "data"), State(controls.ANY_PARAMETER, "value"), prevent_initial_call=True)
in_browser("handleTrouble", Input("trouble", "data"), prevent_initial_call=True)


@callback(Output("shell", "children"), Output("opened", "data"), Input("opening", "data"), prevent_initial_call=True)
def open_page(opening: Json) -> tuple[Children, Json]:
    visit, library = read_visit(opening)
    notices: list[Text] = []
    try:
        parameters = parameters_in(visit.query)
    except InputError as error:
        parameters, notices = {}, [error.text]
    if missing := waiting.missing_file(parameters, library):
        view = stand_in(opening)
        return _waiting(view, parameters, missing, waiting.asking_for(view, missing))
    if awaited := waiting.with_areas(parameters, library, notices):
        view = stand_in(opening)
        return _waiting(view, parameters, awaited[0], waiting.fetching(view, *awaited))
    view = open_view(opening, parameters)
    view.notices[:0] = notices
    content = _embedded(view) if view.embedded else _whole(view)
    query = query_of(parameters_for(view))
    # The figures are drawn by a second request, which need not carry the user's files again.
    own = {name: held.model_dump(exclude={"content"}) for name, held in visit.own.items()}
    link = visit.model_dump(exclude={"own"}) | {"query": query, "own": own}
    title = f"{view.say(view.baseline.region)}: {view.say(PAGES[view.page].title)} · popproj"
    stores = [dcc.Store("link", data=link), dcc.Store({"status": view.page})]
    return [*content, *stores], _opened(view, query, title, draws=True)


def _opened(view: View, query: str, title: str = "popproj", *, draws: bool = False) -> Json:
    """Tells the browser that a page has opened, and whether figures are still to come."""
    lost = Text(
        "The server does not answer. Your scenario is safe in the link, and the page carries on when it is back.",
        "Servern svarar inte. Ditt scenario finns kvar i länken, och sidan fortsätter när servern är tillbaka.",
    )
    unkept = Text(
        "This browser cannot store files, so yours last only until the page is closed.",
        "Webbläsaren kan inte lagra filer, så dina finns bara kvar tills sidan stängs.",
    )
    too_large = Text(
        "The files may be at most 32 MB together. Export fewer regions or years.",
        "Filerna får vara högst 32 MB tillsammans. Exportera färre regioner eller år.",
    )
    texts = {"lost": lost, "unkept": unkept, "too-large": too_large, "close": Text("Close", "Stäng")}
    words = {key: view.say(text) for key, text in texts.items()}
    notices = [view.say(notice) for notice in view.notices]
    page = {"query": query, "language": view.language, "title": title, "draws": draws}
    return page | {"notices": notices, "words": words}


def _waiting(view: View, parameters: dict[str, str], name: str, content: Children) -> tuple[Children, Json]:
    header = None if view.embedded else _header(view, picker(view, name), [], [])
    main = html.Main(content, "content", className="waiting", tabIndex=-1)
    return [header, main], _opened(view, query_of(parameters))


def _header(view: View, place: Children, tabs: Children, tools: list[Children]) -> html.Header:
    other, name = ("en", "English") if view.language == "sv" else ("sv", "Svenska")
    return html.Header(
        [
            html.Button(view.say(Text("Skip to the content", "Gå till innehållet")), className="skip primary"),
            dcc.Link(["pop", html.B("proj")], f"?page={FIRST_PAGE}", className="brand"),
            html.Div(
                controls.field(view, Text("Place and projection", "Område och framskrivning"), place), className="place"
            ),
            html.Nav(tabs, className="tabs", **aria(label=view.say(Text("Tasks", "Uppgifter")))),
            html.Div([*tools, html.Span(page_link(view, name, lang=other), lang=other)], className="tools"),
        ],
        className="top",
    )


def _tab(view: View, label: Text, page: str, current: bool) -> Children:
    link = page_link(view, label, page=page)
    return html.Span(link, **aria(current="true")) if current else link


def _whole(view: View) -> list[Children]:
    page = PAGES[view.page]
    firsts = {each.tab: each.key for each in reversed(PAGES.values())}
    tabs = [_tab(view, label, firsts[tab], tab == page.tab) for tab, label in TABS.items()]
    siblings = [
        _tab(view, each.title, each.key, each is page) for each in PAGES.values() if page.tab and each.tab == page.tab
    ]
    heading = [
        html.H1(view.say(page.title), className="unseen" if len(siblings) > 1 else ""),
        html.Nav(siblings, className="pages", **aria(label=view.say(Text("Pages", "Sidor"))))
        if len(siblings) > 1
        else None,
        year_control(view) if page.year_control else None,
    ]
    footer = _footer(view) if page.sliders else None
    main = [
        html.Div(heading, className="heading"),
        controls.note(view, page.lead, "lead"),
        _round_warning(view) if page.sliders else None,
    ]
    return [
        _header(view, picker(view), tabs, [exports.download_menu(view), exports.share_menu(view)]),
        html.Div(
            [
                sidebar.layout(view) if page.sliders else None,
                html.Main([*main, *page.layout(view), footer], "content", className=f"page-{page.key}", tabIndex=-1),
            ],
            className="body with-sliders" if page.sliders else "body",
        ),
    ]


def _round_warning(view: View) -> Children:
    """Says so if the figures rest on an earlier round than SCB's latest."""
    baseline, latest = view.baseline, view.library[view.library.default]
    if is_past_round(baseline):
        words = Text(
            f"This is an earlier projection, {baseline.title.en}: what was expected in {baseline.base_year + 1}, "
            "not what happened or what SCB expects today.",
            f"Det här är en äldre framskrivning, {baseline.title.sv}: det som väntades {baseline.base_year + 1}, "
            "inte det som hände eller det som SCB väntar sig i dag.",
        )
        onward = page_link(
            view, Text(f"Go to {latest.title.en}", f"Gå till {latest.title.sv}"), baseline=view.library.default, year=""
        )
        return html.P([view.say(words), " ", onward], className="caveat")
    if not baseline.national and baseline.base_year < latest.base_year:
        return controls.note(view, rests_on(baseline), "caveat")
    return None


def _footer(view: View) -> html.Footer:
    baseline = view.baseline
    paragraphs = [html.P(view.say(text)) for text in (baseline.description, *baseline.notes)]
    misses = past_misses(baseline) if view.page == FIRST_PAGE else None
    about = controls.folded(view, Text("About this projection", "Om framskrivningen"), *paragraphs)
    return html.Footer([controls.note(view, misses.sentence, "answer") if misses else None, about])


def _embedded(view: View) -> list[Children]:
    """One of a page's charts, for a frame on another site."""
    charts = {
        key: each for key, each in PAGES[view.page].exhibits(view).items() if isinstance(each, LineChart | AgeChart)
    }
    if not charts:
        view.page = FIRST_PAGE
        return _embedded(view)
    key = EMBEDDED_CHART.among(view.options, charts)
    if view.options.get(EMBEDDED_CHART.key, key) != key:
        view.notices.append(
            Text("There is no such chart; another is shown.", "Diagrammet finns inte; ett annat visas.")
        )
    yearly = isinstance(charts[key], AgeChart)
    explore = html.A(
        view.say(Text("Explore in popproj", "Utforska i popproj")), href=link_to(view, chart=""), target="_blank"
    )
    chart = slots.age_chart_slot(view, key) if yearly else slots.chart_slot(view, key)
    content = [
        html.H1("popproj", className="unseen"),
        chart,
        html.Footer([year_control(view) if yearly else None, explore]),
    ]
    return [html.Main(content, "content", className="embedded")]
