"""Net moves by age group, observed against assumed, as a table for reading."""

from popproj.charts.moves import ages_label, with_reference
from popproj.charts.plotly_figure import OBSERVED
from popproj.charts.scene import Scene
from popproj.formatting import COUNT
from popproj.intake.notes import runs
from popproj.reports.reading_table import Cell, Figures, Table
from popproj.scenarios.moves_by_age import AGE_GROUPS, assumed_net, observed_net
from popproj.text import Text


def net_by_age_table(scene: Scene, years: int) -> Table:
    """Its last column is the event that would bring each age group to its observed net."""
    language = scene.language
    results = with_reference(scene)
    observed = observed_net(scene.baseline, years)
    columns = [(OBSERVED(language), observed)] if observed else []
    columns += [(scene.short_name(result), assumed_net(result.projection, years)) for result in results]

    def row(label: str, first: int, last: int | None) -> list[Cell]:
        nets = [round(net.aged(first, last)) for _, net in columns]
        return [label, *(Figures(net, COUNT.difference) for net in nets + [nets[0] - nets[-1]] * bool(observed))]

    rows = [row(ages_label(*ages), *ages) for ages in AGE_GROUPS]
    rows.append(row(Text("All", "Alla")(language), 0, None))
    header = [Text("Ages", "Ålder")(language), *(f"{name}, {runs(net.years)}" for name, net in columns)]
    header += [Text("Observed less assumed", "Utfall minus antaget")(language)] * bool(observed)
    title = Text("Net moves a year, by age group", "Flyttnetto per år, efter åldersgrupp")(language)
    return Table(
        title, header, rows, language, source=scene.source(), results=results, in_full=True, totals=[len(AGE_GROUPS)]
    )
