"""Return migration of the Sweden-born."""

from dataclasses import replace

import numpy as np

from popproj.methods.return_migration import LAG, Abroad, Returns, expected_for, project_returns, steady_abroad
from popproj.model.arrays import NATIVE, TINY
from popproj.model.assumptions import Assumptions
from popproj.model.baseline import Baseline
from popproj.model.projection import Projection, project_freely
from popproj.scenarios.advanced.model import Inputs, Model
from popproj.scenarios.advanced.setting import Setting
from popproj.text import Text
from popproj.typed_numbers import PERCENT, PERCENT_A_YEAR, PERSONS

FITTED_YEARS = 5
"""The projection's first years, whose flows set the stock abroad and the return rates."""


def _first_years(baseline: Baseline) -> tuple[Abroad, float]:
    """The stock abroad, with rates for which the regression gives the projection's returns, and the emigrants."""
    run = project_freely(baseline, baseline.main.over(min(FITTED_YEARS, baseline.main.years)))
    leaving = run.emigrants[:, NATIVE].mean(axis=0)
    returning = run.immigrants[:, NATIVE].mean(axis=0)
    steady = steady_abroad(leaving, returning, run.death_rate[0])
    persons = steady.stock.sum()
    return steady.scaled(persons, expected_for(returning.sum(), leaving.sum()) / (persons + TINY)), leaving.sum()


class ReturnMigration(Model):
    key = "returns"
    title = Text("Return migration", "Återinvandring")
    summary = Text(
        "The Sweden-born who emigrate add to a stock abroad, of which a part returns each year. SCB's regression adds "
        "the emigration of three years before, so more emigration brings more returns.",
        "Inrikes födda som utvandrar ökar antalet utomlands, och en del av dem återvänder varje år. SCB:s regression "
        "lägger till utvandringen tre år tidigare, så att ökad utvandring ger fler återinvandrare.",
    )
    needs_groups = True
    settings = (
        Setting(
            "native-emigration",
            Text("Emigration rates of the Sweden-born", "Utvandringstal för inrikes födda"),
            PERCENT,
            Text(
                "As a share of the projection's own. At 150, half as many again leave.",
                "Som andel av framskrivningens egna. Vid 150 utvandrar 50 procent fler.",
            ),
            highest=1000,
            kind="levels",
            default=100,
            start=100,
        ),
        Setting(
            "abroad",
            Text("Sweden-born abroad at the start", "Inrikes födda utomlands vid start"),
            PERSONS,
            Text(
                "SCB estimated this from 1851 on, but did not print it.",
                "SCB skattade det från 1851, men tryckte det inte.",
            ),
            highest=5e6,
            kind="whole",
        ),
        Setting(
            "return-rate",
            Text("Share who return", "Andel som återvänder"),
            PERCENT_A_YEAR,
            Text("Of those abroad, before the regression.", "Av dem som bor utomlands, före regressionen."),
            highest=30,
        ),
    )

    def obstacle(self, baseline: Baseline) -> Text | None:
        if baseline.national and baseline.convention == "competing-risks":
            return super().obstacle(baseline)
        return Text(
            "SCB's regression is for all of Sweden, with the Sweden-born as a group of their own.",
            "SCB:s regression gäller hela riket, med inrikes födda som en egen grupp.",
        )

    def settings_on(self, baseline: Baseline, own: Assumptions) -> tuple[Setting, ...]:
        abroad = _first_years(baseline)[0]
        (emigration, stock, rate) = self.settings
        steady = Text(
            "As if the flows of the projection's first five years had always held",
            "Som om flödena under framskrivningens första fem år alltid hade gällt",
        )
        fitted = Text("Fitted to the returns of those five years", "Anpassad till återinvandringen de fem åren")
        return (
            emigration,
            stock.starting_at(round(float(abroad.stock.sum()), -3), "estimated", steady),
            rate.starting_at(round(100 * abroad.crude_rate, 2), "estimated", fitted),
        )

    def returns(self, inputs: Inputs, run: Projection) -> Returns:
        """What a projection's emigrants give. The three years before it are taken to be like its first."""
        abroad, emigrants = _first_years(inputs.baseline)
        start = abroad.scaled(inputs.number("abroad"), inputs.number("return-rate") / 100)
        return project_returns(start, run.emigrants[:, NATIVE], np.full(LAG, emigrants), run.death_rate)

    def apply(self, inputs: Inputs, assumptions: Assumptions) -> Assumptions:
        """The projection's own returns, changed in the proportion that the settings change the model's."""
        baseline = inputs.baseline
        before = assumptions.migration
        usual = self.returns(inputs.unchanged, project_freely(baseline, assumptions)).returns
        emigration = before.emigration.copy()
        emigration[:, NATIVE] *= inputs.path("native-emigration", assumptions.years)[:, None, None] / 100
        assumptions = replace(assumptions, migration=replace(before, emigration=emigration))
        for _ in range(3):  # Those who return may leave again, which settles in a few passes.
            wanted = self.returns(inputs, project_freely(baseline, assumptions)).returns
            immigration = before.immigration.copy()
            immigration[:, NATIVE] *= np.divide(wanted, usual, np.ones_like(usual), where=usual >= 1)[:, None, None]
            assumptions = replace(assumptions, migration=replace(assumptions.migration, immigration=immigration))
        return assumptions
