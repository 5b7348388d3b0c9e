"""The comparison as a report to print."""

from popproj.scenarios.describe import caveats, changes_text
from popproj.scenarios.measures import SUMMARY
from popproj.text import Text
from popproj.web.blocks import YEAR_CHOSEN, grid, note, sources_table, table
from popproj.web.elements import Content, h, joined
from popproj.web.figures.measures import results_chart, simulation_for
from popproj.web.page import Page
from popproj.web.pages import comparison, people
from popproj.web.pages.age_groups import groups_table
from popproj.web.view import View


def _draw(view: View) -> Content:
    results, stocks, region = comparison.compared(view), people.stocks(view), view.baseline.region
    chosen = stocks[comparison.MEASURE.among(view, stocks)]
    keys = dict.fromkeys(("population", "dependency_ratio", comparison.MEASURE.among(view, stocks)))
    measures = {key: stocks[key] for key in keys} | {key: SUMMARY[key] for key in ("tfr", "net_migration")}
    simulation = simulation_for(view, list(measures.values()))
    baselines = list(dict.fromkeys(result.baseline for result in results))
    scenarios = [[view.name(r), changes_text(r.baseline, r.scenario, view.language)] for r in results]
    sources = [
        source._replace(input=joined(baseline.title, source.input, separator=": "))
        for baseline in baselines
        for source in baseline.sources
    ]
    return [
        h("YearBar", h("PrintButton.primary", Text("Print, or save as PDF", "Skriv ut eller spara som PDF"))),
        h("h1", Text(f"{region.en}: the population to ", f"{region.sv}: befolkningen till "), YEAR_CHOSEN),
        [h("p.lead", joined(baseline.title, baseline.description, separator=": ")) for baseline in baselines],
        [h("p.caveat", text) for text in dict.fromkeys(text for result in results for text in caveats(result))],
        h("h2", Text("The scenarios", "Scenarierna")),
        table(
            "scenarios", Text("Assumptions", "Antaganden"), ["Scenario", Text("Settings", "Inställningar")], scenarios
        ),
        grid(
            [
                results_chart(view, key.replace("_", "-"), measure, results, simulation)
                for key, measure in measures.items()
            ]
        ),
        h("h2", Text("How they differ", "Hur de skiljer sig")),
        comparison.why_sentence(view, chosen),
        comparison.differences(view, results),
        grid(comparison.pyramids(view, results)),
        h("h2", view.name(view.result)),
        groups_table(view),
        h("h2", Text("Sources", "Källor")),
        sources_table("sources", Text("Inputs", "Underlag"), sources),
        [note(baseline.credit) for baseline in baselines],
        note(Text("These figures can be opened again at ", "Talen kan öppnas igen på "), h("OwnLink")),
    ]


PAGE = Page("report", Text("Report", "Rapport"), _draw, sliders=False, under="compare")
