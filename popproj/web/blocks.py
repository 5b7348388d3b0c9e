"""What pages show besides charts: cards, tables, and figures that follow the chosen year."""

from collections.abc import Iterable, Sequence

from popproj.formatting import Format
from popproj.model.arrays import Array
from popproj.model.baseline import Source
from popproj.scenarios.describe import STATUS
from popproj.text import Text
from popproj.web.elements import Content, Element, Words, h

YEAR_CHOSEN = h("Year")
"""The year that the year slider stands at."""


def number(value: float | Array, number_format: Format) -> Element:
    """One number, or one for each of `view.years`, of which the chosen year's is shown."""
    return h("Figure", value=value, format=number_format)


def by_year(texts: Sequence[Words]) -> Element:
    """One text for each of `view.years`."""
    return h("ByYear", texts=list(texts))


def card(title: Content, *content: Content, lead: Content = None) -> Element:
    return h("section.card", h("h2", title), h("p.lead", lead) if lead else None, *content)


def table(key: str, title: Content, header: Sequence[Content], rows: Sequence[Sequence[Content]]) -> Element:
    """A table that can be saved as CSV. The first cell of a row is its heading; give figures as `number`."""

    def cell(tag: str, content: Content, figures: bool, scope: str | None = None) -> Element:
        return h(f"{tag}.figure" if figures else tag, content, scope=scope)

    numeric = [
        any(isinstance(item := row[column], Element) and item.tag == "Figure" for row in rows)
        for column in range(len(header))
    ]
    head = h("tr", [cell("th", content, figures, "col") for content, figures in zip(header, numeric, strict=True)])
    body = [
        h("tr", h("th", row[0], scope="row"), [cell("td", *pair) for pair in zip(row[1:], numeric[1:], strict=True)])
        for row in rows
    ]
    return h("Table", h("h3", title, id=f"{key}-title"), h("table", h("thead", head), h("tbody", body)), id=key)


def sources_table(key: str, title: Content, sources: Iterable[Source]) -> Element:
    rows = [[source.input, STATUS[source.status], source.source] for source in sources]
    return table(key, title, [Text("Input", "Underlag"), "Status", Text("Source", "Källa")], rows)


def row(*content: Content) -> Element:
    """Controls side by side, wrapping on a narrow screen."""
    return h("div.row", *content)


def grid(*content: Content) -> Element:
    """Charts or cards in two columns, or one on a narrow screen."""
    return h("div.grid", *content)


def note(*content: Content) -> Element:
    return h("p.note", *content)


def working() -> Element:
    """Stands in for what `view.may_be_slow` has put off."""
    return h("p.working", Text("Calculating…", "Beräknar…"), role="status")
