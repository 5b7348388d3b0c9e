"""All of a round's variants around its main line."""

from popproj.scenarios.describe import is_plain_variant, variant_label
from popproj.scenarios.measures import SUMMARY
from popproj.scenarios.scenario import Scenario
from popproj.text import Text
from popproj.web.blocks import YEAR_CHOSEN, grid, number, table
from popproj.web.controls import button
from popproj.web.elements import Content, h
from popproj.web.figures.measures import has, results_chart, simulation_for
from popproj.web.headlines import gap
from popproj.web.options import Option
from popproj.web.page import Page
from popproj.web.view import View

_MEASURE = Option("variants-of", Text("Second chart", "Andra diagrammet"))
_COLUMNS = (
    *("dependency_ratio", "age_0_19", "age_20_64", "age_65_plus", "foreign_born_share"),
    *("births", "deaths", "net_migration", "tfr", "e0_women", "e0_men"),
)


def _draw(view: View) -> Content:
    baseline, population = view.baseline, SUMMARY["population"]
    labels = {column: SUMMARY[column].label for column in _COLUMNS if has(view.result, SUMMARY[column])}
    measure = SUMMARY[_MEASURE.among(view, labels)]
    results = [view.run(Scenario(baseline=view.scenario.baseline, variant=name)) for name in baseline.variants]
    own = [] if is_plain_variant(view.scenario) else [view.result]
    simulation = simulation_for(view, []) if view.result.projection is view.main.projection else None
    main = population.shown(view.main.projection)
    rows: list[list[Content]] = [
        [
            variant_label(baseline, name, view.language),
            number(counts := population.shown(result.projection), population.format),
            gap(population, counts, main),
            number(measure.shown(result.projection), measure.format),
            variant.description,
            button(Text("Use", "Välj"), "variant", name, off=name == view.scenario.variant),
        ]
        for (name, variant), result in zip(baseline.variants.items(), results, strict=True)
    ]
    header: list[Content] = [
        *(Text("Variant", "Alternativ"), population.label, Text("Against main", "Mot huvudalt."), measure.label),
        *(Text("Assumption", "Antagande"), h("span.unseen", Text("Start from it", "Utgå från det"), data_export="no")),
    ]
    return [
        h("YearBar", _MEASURE.select(view, labels)),
        grid(
            results_chart(view, "population", population, results + own, simulation),
            results_chart(view, "second", measure, results + own, simulation),
        ),
        table("variants", [Text("The variants in ", "Alternativen år "), YEAR_CHOSEN], header, rows),
    ]


PAGE = Page(
    "variants",
    Text("Variants", "Alternativ"),
    _draw,
    Text(
        "Each variant changes one assumption. They show what matters, not how likely it is.",
        "Varje alternativ ändrar ett antagande. De visar vad som spelar roll, inte hur troligt det är.",
    ),
    options=[_MEASURE],
)
