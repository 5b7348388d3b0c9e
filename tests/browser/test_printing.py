"""The report in the browser: on paper, and beside the year slider."""

import pytest

pytestmark = pytest.mark.slow
_ON_PAPER = """() => addEventListener("beforeprint", () => {
  const width = (each) => Math.round(each.getBoundingClientRect().width);
  const plots = [...document.querySelectorAll(".report .plot")];
  window.widths = plots.map((plot) => [width(plot), width(plot.querySelector(".main-svg"))]);
})"""


@pytest.mark.parametrize("width", [390, 690])
def test_charts_are_drawn_at_the_papers_width_from_a_narrow_window(visit, width):
    user = visit("baseline=lulea&page=report&last-year=2028", width=width)
    user.page.evaluate(_ON_PAPER)
    user.page.pdf()
    widths = user.page.evaluate("widths")
    # The text is 700 pixels wide on A4, and two charts in a row have 16 between them.
    assert len(widths) > 10 and {tuple(pair) for pair in widths} == {(700, 700), (342, 342)}
    assert user.wait().page.evaluate("document.documentElement.scrollWidth") == width


def test_the_year_slider_leaves_the_reports_last_year_alone(visit):
    user = visit("baseline=lulea")
    for key in ("Home", "ArrowRight", "ArrowRight"):
        user.slider("Year").press(key)
    assert user.menu("download").follow("Report").text(".report-title h2") == "Luleå: the population to 2040"
    assert user.link["year"] == "2027"
