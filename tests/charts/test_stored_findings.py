"""The titles and findings of a few scenarios, in both languages, stored beside the figures that they speak of.

The files show a change, not an error. After a change that is meant, `python -m tests.charts.test_stored_findings`
stores them again. Read the difference, and hold each new sentence to the figures under it.
"""

from pathlib import Path
from urllib.parse import parse_qsl

import numpy as np
import pytest

from popproj.charts.attribution import attributed
from popproj.charts.chart import AgeChart, LineChart, title_of
from popproj.reports.main_findings import main_findings
from popproj.reports.reading_table import Table, cell_text
from popproj.web.library import Library
from popproj.web.link import read_into
from popproj.web.page import PAGES
from popproj.web.slots import plain
from popproj.web.view import View
from popproj.web.years import in_year
from tests.charts.reading import text_of
from tests.web.asking import client

STORED = Path(__file__).parent / "stored"
SERVICES = "services=School,,6-15,1,120000,8200;Care,,80%2B,0.15,900000,750"
CASES = {
    "sweden": ("", ["overview", "birth-country", "assumptions", "variants", "uncertainty&above=12000000", "accuracy"]),
    "more-children": (
        "tfr-shift=0.2&migration-shift=-10000&s1.variant=high-migration",
        ["overview", "compare&compare=foreign_born_share&pyramids=difference", "age-groups&sex=women&born=foreign"],
    ),
    "town-that-builds": (
        f"baseline=lulea&until=2040&dwellings=500&neutral-pace=growth&{SERVICES}",
        ["plan", "building", "assumptions"],
    ),
    "town-that-empties": (
        "baseline=lulea&net-migration=-5000&until=2120",
        ["overview", "compare&compare=dependency_ratio", "birth-country"],
    ),
}
_MOST_ROWS = 6


def view_of(link, language):
    config = client().application.config
    return read_into(
        View(Library(config["SERVED"], config["REGISTER"]), language, does_slow_work=True), dict(parse_qsl(link))
    )


def figures_of(exhibit):
    if isinstance(exhibit, Table):
        place = exhibit.place_of(None)
        rows = [exhibit.header, *exhibit.rows[:_MOST_ROWS]]
        return [" | ".join(cell_text(cell, place, "en")[:40] for cell in row) for row in rows]
    if isinstance(exhibit, AgeChart):
        last = [(layer.name, np.atleast_2d(layer.values)[-1]) for layer in exhibit.layers]
        return [
            f"{name}: " + ", ".join(f"{exhibit.format.rough(values[age], 'en')} at {age}" for age in (0, 35, 70))
            for name, values in last
        ]
    return [
        f"{line.name}: "
        + ", ".join(
            f"{exhibit.format.rough(line.y[at], 'en')} in {line.x[at]}"
            for at in sorted({0, len(line.x) // 2, len(line.x) - 1})
        )
        for line in exhibit.lines
    ]


def words_of(exhibit, year):
    if isinstance(exhibit, LineChart | AgeChart):
        return f"{title_of(exhibit)} / {exhibit.subtitle}"
    return exhibit.title if isinstance(exhibit, Table) else text_of(in_year(plain(exhibit), year))


def written(name):
    link, pages = CASES[name]
    views = [view_of(link, language) for language in ("en", "sv")]
    lines = [f"?{link}", "", "# The report's findings"]
    for sentences in zip(*(main_findings(view.scene) for view in views), strict=True):
        lines += [*sentences, ""]
    for page in pages:
        views = [view_of(f"{link}&page={page}", language) for language in ("en", "sv")]
        english, swedish = (PAGES[view.page].exhibits(view) for view in views)
        lines.append(f"# {page}")
        told = set()
        for key, exhibit in english.items():
            if not exhibit or exhibit is True or callable(exhibit) or id(exhibit) in told or key == "sources":
                continue
            lines += [words_of(each, views[0].years[-1]) for each in (exhibit, swedish[key])]
            if isinstance(exhibit, LineChart | AgeChart) and not told:
                lines += [attributed(each).source for each in (exhibit, swedish[key])]
            if isinstance(exhibit, LineChart | AgeChart | Table):
                lines += [f"    {row}" for row in figures_of(exhibit)]
            lines.append("")
            told.add(id(exhibit))
    return "\n".join(line.rstrip() for line in lines)


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES)
def test_a_scenario_gives_its_stored_findings(name):
    assert written(name).splitlines() == (STORED / f"{name}.txt").read_text("utf-8").splitlines()


if __name__ == "__main__":
    for case in CASES:
        (STORED / f"{case}.txt").write_text(written(case), "utf-8")
