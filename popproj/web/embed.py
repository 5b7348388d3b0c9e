"""One of a page's charts, for a frame on another site."""

from dash import html

from popproj.charts.attribution import attributed
from popproj.charts.chart import AgeChart, Chart
from popproj.charts.map_chart import MapChart
from popproj.text import Text
from popproj.web.link import link_to
from popproj.web.options import EMBEDDED_CHART
from popproj.web.page import EMBED, PAGES, Children, Exhibits, Page, Size
from popproj.web.slots import chart_slot, text_slot
from popproj.web.view import FIRST_PAGE, View
from popproj.web.years import year_control


def layout(view: View) -> Children:
    words = view.say(Text("Explore in popproj", "Utforska i popproj"))
    explore = html.A(words, href=link_to(view, chart=""), target="_blank")
    is_yearly = any(isinstance(each, AgeChart | MapChart) for each in view.exhibits.values())
    footer = html.Footer([year_control(view) if is_yearly else None, explore])
    content = [html.H1("popproj", className="unseen"), text_slot(view, "frame", "container"), footer]
    return [html.Main(content, "content", className="embedded")]


def exhibits(view: View) -> Exhibits:
    shown = PAGES[view.page].exhibits(view)
    charts = {key: each for key, each in shown.items() if isinstance(each, Chart)}
    if not charts:
        view.page = FIRST_PAGE
        return exhibits(view)
    key = EMBEDDED_CHART.among(view.options, charts)
    if view.options.get(EMBEDDED_CHART.key, key) != key:
        view.notices.append(
            Text("There is no such chart; another is shown.", "Diagrammet finns inte; ett annat visas.")
        )
    size: Size = "large" if isinstance(charts[key], AgeChart) else "medium"
    return {key: attributed(charts[key]), "frame": lambda: chart_slot(view, key, size)}


EMBED_PAGE = Page(EMBED, None, Text("Chart", "Diagram"), None, layout, exhibits, texts=["frame"], sliders=False)
