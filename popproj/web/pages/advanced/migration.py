"""The panels of return migration, reasons for residence and the population at the origin."""

import numpy as np

from popproj.baselines.estimates.origins import origin_settings, origins_template
from popproj.formatting import COUNT
from popproj.model.arrays import NATIVE
from popproj.reports.model_tables import returns_table
from popproj.scenarios.advanced import MODELS
from popproj.scenarios.advanced.groups import Origins
from popproj.scenarios.advanced.reasons import REASONS, Reasons, growth_rules
from popproj.scenarios.advanced.returns import ReturnMigration
from popproj.scenarios.measures import PERSONS, SUMMARY
from popproj.scenarios.projecting import assumptions_of
from popproj.text import Text
from popproj.web.blocks import grid, note, row
from popproj.web.controls import button
from popproj.web.elements import Content
from popproj.web.figures.chart import Topic
from popproj.web.figures.lines import Line, time_chart
from popproj.web.figures.measures import measure_chart, topic_of
from popproj.web.figures.style import REFERENCE, SCENARIO, nth_stroke
from popproj.web.pages.advanced.fertility import immigrants_by_group
from popproj.web.pages.advanced.panel import Panel, form_actions, form_buttons, set_all
from popproj.web.view import View


def _returns(view: View) -> Content:
    table, years = returns_table(view.result), view.years[1:]
    own = view.main.projection.immigrants[:, NATIVE].sum(axis=(1, 2))
    flows = [
        Line(
            Text("Returns, by the model", "Återinvandrare, modellen"),
            years,
            table["modelled_returns"].to_numpy(float),
            SCENARIO,
        ),
        Line(Text("Returns, main projection", "Återinvandrare, huvudalternativet"), years, own, REFERENCE),
        Line(SUMMARY["emigrants"].label, years, table["native_emigrants"].to_numpy(float), nth_stroke(1)),
    ]
    title = Text("Migration of the Sweden-born", "Inrikes föddas migration")
    abroad = Topic("abroad", Text("Sweden-born abroad, estimated", "Inrikes födda utomlands, skattat"), PERSONS, COUNT)
    return grid(
        time_chart(view, topic_of("returns", SUMMARY["immigrants"], title), flows, from_zero=True),
        time_chart(
            view, abroad, [Line(abroad.title, years, table["abroad"].to_numpy(float), SCENARIO)], from_zero=True
        ),
    )


def _reasons(view: View) -> Content:
    advanced, model = view.scenario.advanced, Reasons()
    later = list(MODELS.values())[list(MODELS).index(model.key) :]
    before = view.scenario.changed(advanced=advanced.changed({key: None for m in later for key in advanced.of(m)}))
    wanted = model.immigrants(advanced.inputs(model, view.baseline), assumptions_of(view.baseline, before))[1]
    lines = [
        Line(label, view.years[1:], np.maximum(counts, 0), nth_stroke(place))
        for place, (label, counts) in enumerate(zip(REASONS.values(), wanted, strict=True))
    ]
    title = Text("Immigrants by reason, estimated", "Invandrare efter skäl, skattat")
    return [
        grid(
            time_chart(view, topic_of("reasons", SUMMARY["immigrants"], title), lines, from_zero=True),
            measure_chart(view, "emigrants", SUMMARY["emigrants"]),
        ),
        note(
            Text(
                "The reasons cover the foreign-born, but not those from the Nordic countries and the EU where the "
                "projection tells them apart. The left chart is before the migration slider.",
                "Skälen gäller utrikes födda, men inte födda i Norden och EU där framskrivningen skiljer ut dem. "
                "Det vänstra diagrammet är före migrationsreglaget.",
            )
        ),
    ]


_RULES = Text("Use SCB's growth rules of 2012", "Använd SCB:s tillväxtregler från 2012")
PANELS = (
    Panel(ReturnMigration.key, _returns),
    Panel(
        Reasons.key,
        _reasons,
        lambda _: row(button(_RULES, "do:growth-rules")),
        folded=lambda key: key.startswith(("risk", "share", "ages")),
        actions={"growth-rules": lambda view, *_: set_all(view, growth_rules())},
    ),
    Panel(
        Origins.key,
        lambda view: grid(immigrants_by_group(view), measure_chart(view, "net-migration", SUMMARY["net_migration"])),
        lambda _: form_buttons("origins"),
        actions=form_actions("origins", origins_template, origin_settings),
    ),
)
