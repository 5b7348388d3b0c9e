"""The summary: today's population, the budget's figures, and the findings for the near and the far year."""

from dataclasses import replace

from popproj.charts import findings
from popproj.charts.over_time import measure_chart, scenarios_chart
from popproj.charts.scene import has, is_main
from popproj.formatting import COUNT, WHOLE_PERCENT
from popproj.model.indicators import People, ratio
from popproj.planning.budget import budget_for
from popproj.reports.blocks import Block, Brief, Charts, Points, Section, Subheading
from popproj.reports.council import BASE_CASE
from popproj.reports.main_findings import main_findings, near_findings, overtaken
from popproj.reports.reading_table import Cell, Figures, Table
from popproj.reports.year_tables import ALL
from popproj.scenarios.budget_groups import groups_of
from popproj.scenarios.describe import ESTIMATED_GROUPS, caveats
from popproj.scenarios.measures import SUMMARY, age_group
from popproj.text import Text, listed

_STARTING_VALUES = Text(
    "The services' use rates and costs are national starting values, not local ones.",
    "Verksamheternas nyttjandegrader och kostnader är startvärden för riket, inte lokala uppgifter.",
)
_BUDGET_YEARS = 2
"""A forecast is made in its first year, when the budget is drawn up for its second."""


def section(brief: Brief) -> Section:
    scene = brief.scene
    near: list[Block] = []
    if brief.near < brief.far:
        near = [_up_to(brief, brief.near), Points(near_findings(scene, brief.near))]
    total, *rest = main_findings(scene)
    return brief.section(
        Text("Findings", "Sammanfattning"),
        f"{overtaken(scene)} {_opening(brief)}".strip(),
        _chart(brief),
        *near,
        _up_to(brief, brief.far),
        Points([f"{total} {_cases(brief)}".strip(), *(_explained(brief, point) for point in rest)]),
        _key_figures(brief),
        _caveats(brief),
    )


def _explained(brief: Brief, point: str) -> str:
    """The findings are read on their own, so they say what the base case is where they name it."""
    name = Text(f"“{BASE_CASE.en}”", f"”{BASE_CASE.sv}”")(brief.language)
    words = Text(
        f"{name} is the projection without the added assumptions.",
        f"{name} är framskrivningen utan de tillagda antagandena.",
    )
    is_named = name in point and is_main(brief.scene.reference)
    return f"{point} {words(brief.language)}" if is_named else point


def _caveats(brief: Brief) -> str:
    """One that holds only for another scenario stands under that scenario's name."""
    scene = brief.scene
    language = brief.language
    own = caveats(scene.result)
    own += [] if scene.result.scenario.services or scene.baseline.national else [_STARTING_VALUES]
    others = [
        f"{scene.name(result)}: {text(language)}"
        for result in scene.compared()[1:]
        for text in caveats(result)
        if text not in (*own, ESTIMATED_GROUPS)
    ]
    return " ".join([*(text(language) for text in own), *others])


def _up_to(brief: Brief, year: int) -> Subheading:
    return Subheading(Text(f"Up to {year}", f"Fram till {year}")(brief.language))


def _opening(brief: Brief) -> str:
    scene = brief.scene
    language = brief.language
    budget = budget_for(scene.result, People())
    years = scene.years[1 : 1 + _BUDGET_YEARS]

    def each_year(words: Text, counts: list[float]) -> str:
        pairs = zip(years, counts[1:], strict=False)
        return listed([words(language, year=year, count=COUNT(count, language)) for year, count in pairs], language)

    sentences = Text(
        "{place} had {start} inhabitants on 31 December {base}. The forecast gives {ends}. "
        "The mean population, for the budget, is {means}.",
        "{place} hade {start} invånare den 31 december {base}. Prognosen ger {ends}. "
        "Medelfolkmängden, som underlag för budgeten, blir {means}.",
    )
    if scene.baseline.national:
        sentences = Text(
            "The projection for {place} starts from {start} inhabitants on 31 December {base}. It gives {ends}. "
            "The mean population is {means}.",
            "Framskrivningen för {place} utgår från {start} invånare den 31 december {base}. Den ger {ends}. "
            "Medelfolkmängden blir {means}.",
        )
    return sentences(
        language,
        place=scene.baseline.region(language),
        start=COUNT(budget.year_end[0], language),
        base=scene.years[0],
        ends=each_year(Text("{count} at the end of {year}", "{count} vid slutet av {year}"), budget.year_end.tolist()),
        means=each_year(Text("{count} in {year}", "{count} år {year}"), budget.mean.tolist()),
    )


def _chart(brief: Brief) -> Charts:
    """The forecast among the cases that were kept. Its title is the forecast's own finding."""
    scene = brief.scene
    population = SUMMARY["population"]
    kept = [each for each in brief.cases if each in scene.kept]
    if not kept:
        return Charts({"population": measure_chart(scene, population)})
    chart = scenarios_chart(replace(scene, reference=scene.result, kept=kept), population)
    title = findings.finding(population, scene.years, population.shown(scene.result.projection), brief.language)
    return Charts({"population": replace(chart, title=scene.title(title))})


def _cases(brief: Brief) -> str:
    scene = brief.scene
    language = brief.language
    words = Text("{count} in “{name}”", "{count} i ”{name}”")
    ends = [
        words(language, name=scene.name(each), count=COUNT.rough(each.series["population"][-1], language))
        for each in brief.cases
        if each in scene.kept and not is_main(each)
    ]
    sentence = Text("With other assumptions it is {ends}.", "Med andra antaganden blir den {ends}.")
    return sentence(language, ends=listed(ends, language)) if ends else ""


def _key_figures(brief: Brief) -> Table:
    scene = brief.scene
    language = brief.language
    years = sorted({*brief.key_years, *scene.years[: 1 + _BUDGET_YEARS]})
    ahead = brief.key_years[1:]
    groups = [*(age_group(people) for people in groups_of(scene.baseline, None)), age_group(People(), ALL)]
    rows: list[list[Cell]] = []
    for group in (each for each in groups if has(scene.result, each)):
        counts = group.shown(scene.result.projection)
        changes = ratio(counts, counts[:1]) - 1
        rows.append(
            [
                group.label(language),
                *(Figures(counts[year - years[0]], COUNT) for year in years),
                *(Figures(changes[year - years[0]], WHOLE_PERCENT.difference) for year in ahead),
            ]
        )
    header = [Text("Age", "Ålder")(language), *map(str, years)]
    header += [Text(f"Change to {year}", f"Ändring till {year}")(language) for year in ahead]
    title = Text("The forecast in brief: population on 31 December", "Prognosen i korthet: folkmängd 31 december")
    return Table(title(language), header, rows, language, totals=[len(rows) - 1])
