"""What surrounds a page: the header, the sliders and the footer."""

from popproj.model.baseline import Baseline
from popproj.scenarios.describe import caveats
from popproj.text import Language, Text
from popproj.web.actions import full_link
from popproj.web.controls import button, page_link, upload
from popproj.web.elements import Content, Element, h
from popproj.web.options import BANDS, EMBEDDED_CHART
from popproj.web.pages import PAGES
from popproj.web.sidebar import sidebar
from popproj.web.view import FIRST_PAGE, View

_BRAND = h("span.brand", "pop", h("b", "proj"))
_TOO_NARROW = Text(
    "An area's bands are too narrow: tried on the counties' past, they held the outcome far less often than stated.",
    "Ett områdes band är för smala: prövade på länens historia rymde de utfallet mycket mer sällan än de anger.",
)


def whole(view: View) -> Element:
    page = PAGES[view.page]
    tabs = [
        page_link(tab.title, tab.key, current=tab.key == (page.under or page.key))
        for tab in PAGES.values()
        if tab.under is None
    ]
    heading = h("div.heading", h("h1", page.title), h("p.lead", page.lead)) if page.lead else None
    too_narrow = not view.baseline.national and (BANDS(view) or page.key == "uncertainty")
    warnings = [*caveats(view.result), *[_TOO_NARROW] * too_narrow] if page.sliders else []
    return h(
        "div.frame",
        h(
            "header.top",
            h("SkipLink", Text("Skip to the content", "Gå till innehållet")),
            page_link(_BRAND, FIRST_PAGE),
            h("nav", tabs, aria_label=Text("Pages", "Sidor")),
            h("div.tools", _share_menu(), _other_language(view.language)),
        ),
        h(
            "div.body.with-sliders" if page.sliders else "div.body",
            sidebar(view) if page.sliders else None,
            h(
                f"main.page-{page.key}",
                heading,
                [h("p.caveat", caveat) for caveat in warnings],
                page.draw(view),
                _footer(view.baseline) if page.sliders else None,
                key=page.key,
                tabIndex=-1,
            ),
        ),
    )


def bare(content: Content, language: Language) -> Element:
    header = h("header.top", _BRAND, h("div.tools", _other_language(language)))
    return h("div.frame", header, h("div.body", h("main", content)))


def embedded(view: View) -> Element:
    """One of the page's charts, for a frame on another site."""
    page = h("div", PAGES[view.page].draw(view))
    charts = {element.props["id"]: element for element in page.walk() if element.tag == "Chart"}
    if not charts:
        view.page = FIRST_PAGE
        return embedded(view)
    key = EMBEDDED_CHART.among(view, charts)
    if EMBEDDED_CHART.text(view) not in ("", key) and not view.put_off:
        view.notices.append(
            Text("There is no such chart; another is shown.", "Diagrammet finns inte; ett annat visas.")
        )
    chart = charts[key]
    explore = h("a", Text("Explore in popproj", "Utforska i popproj"), href=full_link(view), target="_blank")
    return h(
        "main.embedded",
        h("h1.unseen", chart.props["title"]),
        h("YearBar") if chart.props["yearly"] else None,
        chart,
        h("footer", h("p", chart.props["source"], " ", explore)),
    )


def _footer(baseline: Baseline) -> Element:
    about = h("summary", Text("About this projection", "Om framskrivningen"))
    paragraphs = [h("p", text) for text in (baseline.description, *baseline.notes)]
    return h("footer", h("p", baseline.credit), h("details", about, paragraphs))


def _share_menu() -> Element:
    return h(
        "Popover.menu",
        h("CopyLink", Text("Copy the link", "Kopiera länken")),
        button(Text("Excel workbook", "Excel-arbetsbok"), "do:save-workbook"),
        page_link(Text("Report to print", "Rapport att skriva ut"), "report"),
        button(Text("Save scenarios to a file", "Spara scenarier i en fil"), "do:save-scenarios"),
        upload(Text("Open a scenario file", "Öppna en scenariofil"), "do:open-scenarios", ".json"),
        label=Text("Share", "Dela"),
        id="share",
    )


def _other_language(language: Language) -> Element:
    other, name = ("en", "English") if language == "sv" else ("sv", "Svenska")
    return button(h("span", name, lang=other), "lang", other, look="quiet")
