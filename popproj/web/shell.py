"""What surrounds a page: the header, the tabs, the sliders and the footer. It is built anew when a page opens."""

from urllib.parse import urlencode

from dash import Input, Output, dcc, html

from popproj.baselines.area.inherited import notes_of
from popproj.baselines.area.records import rests_on
from popproj.charts.scene import is_past_round
from popproj.scenarios.link import query_of
from popproj.scenarios.uncertainty import past_misses
from popproj.text import Text
from popproj.web import controls, drawing, exports, maps, national, refining, sidebar, slots, waiting
from popproj.web.controls import aria, page_link
from popproj.web.edits import OPENING_EDITS, PREFIX
from popproj.web.library import TryAgainError
from popproj.web.page import PAGES, TABS, Children
from popproj.web.picker import picker
from popproj.web.view import FIRST_PAGE, View
from popproj.web.wiring import FAULT, Json, callback, cause_of, draft_of, in_browser, read_visit
from popproj.web.years import in_year, shown_year, year_control

_WORDS = {
    "close": Text("Close", "Stäng"),
    "working": Text("Working…", "Arbetar …"),
    "fault": FAULT,
    "lost": Text(
        "The server does not answer. Your scenario is safe in the link, and the page carries on when it is back.",
        "Servern svarar inte. Ditt scenario finns kvar i länken, och sidan fortsätter när servern är tillbaka.",
    ),
    "unkept": Text(
        "This browser cannot store files, so yours last only until the page is closed.",
        "Webbläsaren kan inte lagra filer, så dina finns bara kvar tills sidan stängs.",
    ),
    "too-large": Text(
        "The files may be at most 32 MB together. Export fewer regions or years.",
        "Filerna får vara högst 32 MB tillsammans. Exportera färre regioner eller år.",
    ),
    "unused": Text("These cells were not used:", "De här rutorna användes inte:"),
    "too-long": Text(
        "That is too much to paste. Copy only the rows and columns that the table needs.",
        "Det är för mycket att klistra in. Kopiera bara de rader och kolumner som tabellen behöver.",
    ),
    "nameless": Text(
        "A row needs the name of its service. Type another name, or remove the row with its ×.",
        "En rad behöver verksamhetens namn. Skriv ett annat namn, eller ta bort raden med dess ×.",
    ),
}
"""What the scripts in `assets/` may have to say."""


def layout() -> list[Children]:
    """What is there before the link has been read."""
    stores = [dcc.Store(name) for name in ("resting-link", "opening", "opened", "complete", "export", "trouble")]
    messages = [
        html.P(id="offline", role="alert"),
        html.P(id="working", role="status", hidden=True),
        html.Div(id="notices", role="status"),
    ]
    dialog = html.Dialog(id="dialog", **aria(labelledby="dialog-title"))
    return [*stores, html.Div(id="shell"), html.Div(messages, className="messages"), dialog]


in_browser("start", Input("shell", "id"), initial=True)
in_browser("arrive", Output("shell", "children"), Input("opened", "data"))
in_browser("takeChange", Input("change", "data"))
in_browser("showTrouble", Input("trouble", "data"))


@callback(Output("opened", "data"), Input("opening", "data"))
def open_page(link: Json) -> Json:
    """A page's layout with its first figures. The browser shows it once no control is in use."""
    visit = read_visit(link)
    draft = draft_of(visit)
    refining.begin(draft)
    if awaited := waiting.awaited(draft):
        view = draft.stand_in()
        key = "waiting"
        title = "popproj"
        header = None if view.embedded else _header(view, picker(view, awaited[0]), [], [])
        content: Children = [header, html.Main(awaited[1], "content", className="waiting", tabIndex=-1)]
        postponed = urlencode([(PREFIX + edit.key, edit.text) for edit in draft.postponed])
        status = drawing.status_of(view, visit) | {"query": f"{query_of(draft.parameters)}&{postponed}"}
    else:
        view = draft.view()
        _work_out_or_leave(view)
        title = f"{view.say(view.baseline.region)}: {view.say(PAGES[view.page].title)} · popproj"
        page = drawing.page_of(view)
        key = page.key
        content = page.layout(view) if view.embedded else _whole(view)
        status = drawing.status_of(view, visit, "years" if page.year_control else None) | {"reopen": False}
    content += [
        dcc.Store({"link": key}, data=visit.model_dump() | {"query": status["query"], "opening": False, "files": None}),
        dcc.Store(f"{key}-status", data=status),
        dcc.Store("change", data=None),
        dcc.Download("download"),
    ]
    return {
        "layout": in_year(slots.plain(content), shown_year(view)),
        **{"key": key, "title": title, "language": view.language, "status": status, "opens": sorted(OPENING_EDITS)},
        "exports": [(kind, view.say(label)) for kind, label in slots.EXPORTS.items()],
        "outlines": maps.own_outlines(view),
        "words": {name: view.say(text) for name, text in _WORDS.items()},
    }


def _work_out_or_leave(view: View) -> None:
    """A page that cannot be drawn gives way to the first, or its link would show nothing to go on from."""
    try:
        drawing.work_out(view)
    except Exception as error:
        if view.page == FIRST_PAGE or isinstance(error, TryAgainError):
            raise
        title = PAGES[view.page].title
        cause = cause_of(error)
        view.notices.append(
            Text(f"“{title.en}” cannot be shown. {cause.en}", f"”{title.sv}” kan inte visas. {cause.sv}")
        )
        view.page = FIRST_PAGE
        drawing.work_out(view)


def _header(view: View, place: Children, tabs: Children, tools: list[Children]) -> html.Header:
    other, name = ("en", "English") if view.language == "sv" else ("sv", "Svenska")
    return html.Header(
        [
            html.Button(view.say(Text("Skip to the content", "Gå till innehållet")), className="skip primary"),
            page_link(["pop", html.B("proj")], "brand", page=FIRST_PAGE),
            html.Div(
                controls.field(view, Text("Place and projection", "Område och framskrivning"), place), className="place"
            ),
            html.Nav(tabs, className="tabs", **aria(label=view.say(Text("Tasks", "Uppgifter")))),
            html.Div([*tools, html.Span(page_link(name, lang=other), lang=other)], className="tools"),
        ],
        className="top",
    )


def _tab(view: View, label: Text, page: str, current: bool) -> Children:
    link = page_link(view.say(label), page=page)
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
    footer = _footer(view) if page.sliders and view.page != national.MAP_PAGE else None
    main = [
        html.Div(heading, className="heading"),
        None if refining.replaces_lead(view) else controls.note(view, page.lead, "lead"),
        _round_warning(view) if page.sliders and view.page != national.MAP_PAGE else None,
        national.banner(view),
        refining.origin(view),
        waiting.missing_tables(view),
    ]
    return [
        _header(view, picker(view), tabs, [exports.download_menu(view), exports.share_menu(view)]),
        html.Div(
            [
                sidebar.layout(national.steered(view)) if page.sliders else None,
                html.Main([*main, *page.layout(view), footer], "content", className=f"page-{page.key}", tabIndex=-1),
            ],
            className="body with-sliders" if page.sliders else "body",
        ),
    ]


def _round_warning(view: View) -> Children:
    """Says so if the figures rest on an earlier round than SCB's latest."""
    baseline = view.baseline
    latest = view.library[view.library.default]
    if is_past_round(baseline):
        words = Text(
            f"This is an earlier projection, {baseline.title.en}: what was expected in {baseline.base_year + 1}, "
            "not what happened or what SCB expects today.",
            f"Det här är en äldre framskrivning, {baseline.title.sv}: det som väntades {baseline.base_year + 1}, "
            "inte det som hände eller det som SCB väntar sig i dag.",
        )
        onward = page_link(
            view.say(Text(f"Go to {latest.title.en}", f"Gå till {latest.title.sv}")), place=view.library.default
        )
        return html.P([view.say(words), " ", onward], className="caveat")
    if not baseline.national and baseline.base_year < latest.base_year:
        return controls.note(view, rests_on(baseline), "caveat")
    return None


def _footer(view: View) -> html.Footer:
    baseline = view.baseline
    paragraphs = html.P("\n\n".join(map(view.say, (baseline.description, *notes_of(baseline)))))
    misses = past_misses(baseline) if view.page == FIRST_PAGE else None
    about = controls.folded(view, Text("About this projection", "Om framskrivningen"), paragraphs)
    return html.Footer([controls.note(view, misses.sentence, "answer") if misses else None, about])
