"""Fertility by birth order and cohort, for the women born in Sweden."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from popproj.errors import InputError
from popproj.methods import birth_order, cohorts
from popproj.methods.published import table
from popproj.model.arrays import NATIVE, Array
from popproj.model.assumptions import Assumptions, Fertility
from popproj.model.baseline import Baseline
from popproj.scenarios.advanced.model import Inputs, Model, report_of_2012
from popproj.scenarios.advanced.setting import Setting
from popproj.text import Text
from popproj.typed_numbers import PERCENT, YEARS

_ORDERS = {
    "first": Text("At least one child", "Minst ett barn"),
    "second": Text("At least two children", "Minst två barn"),
    "third": Text("At least three children", "Minst tre barn"),
    "fourth": Text("Four or more children", "Fyra eller fler barn"),
}
_SHARE = Text(
    "The share of women who end with so many children. As at SCB, the last counts all births from the fourth on.",
    "Andelen kvinnor som till slut har så många barn. Som hos SCB räknar den sista alla födslar från den fjärde.",
)
_OURS = Text("popproj's choice", "popprojs val")


def past_rates(baseline: Baseline, years: int, first_rates: Array) -> Array:
    """[year, fertile age] up to the base year: an estimate from the observed TFR."""
    observed = dict(zip(*baseline.history.known("tfr", baseline.base_year), strict=True))
    return cohorts.past_rates(observed, range(baseline.base_year + 1 - years, baseline.base_year + 1), first_rates)


class BirthOrder(Model):
    key = "birth-order"
    title = Text("Birth order and cohort", "Ordningsnummer och kohort")
    summary = Text(
        "Say how many children women end up with, and when they start. SCB's tables of the years between births "
        "then give the birth rates of the Sweden-born, or of all women where the projection has no birth groups.",
        "Ange hur många barn kvinnor får till slut, och när de börjar. SCB:s tabeller över åren mellan födslarna ger "
        "sedan fruktsamheten för inrikes födda, eller för alla kvinnor om framskrivningen saknar födelselandsgrupper.",
    )
    settings = (
        *(Setting(f"{order}-births", label, PERCENT, _SHARE) for order, label in _ORDERS.items()),
        Setting(
            "first-birth-age",
            Text("Mean age at the first birth", "Medelålder vid första barnet"),
            YEARS,
            Text("A later start moves all later births too.", "En senare start flyttar även följande födslar."),
            lowest=20,
            highest=38,
        ),
        Setting(
            "reached-from-age",
            Text("Reached by women now aged up to", "Nås av kvinnor som nu är högst"),
            YEARS,
            Text("Older women go part of the way.", "Äldre kvinnor går en del av vägen."),
            lowest=14,
            highest=35,
            kind="whole",
        ).starting_at(25, "estimated", _OURS),
        Setting(
            "settling-years",
            Text("Years to leave today's rates", "År för att lämna dagens tal"),
            YEARS,
            Text("Each cohort makes up for these years later.", "Varje kohort tar igen dessa år senare."),
            highest=20,
            kind="whole",
        ).starting_at(8, "estimated", _OURS),
    )

    def settings_on(self, baseline: Baseline) -> tuple[Setting, ...]:
        latest, source = table("birth_order_shares").iloc[-1], report_of_2012("table A", "tabell A")
        shares = [
            setting.starting_at(round(100 * float(latest[order]), 2), "published", source)
            for setting, order in zip(self.settings, _ORDERS, strict=False)
        ]
        first_births = birth_order.split_by_order(cohorts.fertile(baseline.main.fertility.rates[-1, NATIVE]))[0]
        age = self.settings[len(shares)].starting_at(
            round(float(np.clip(cohorts.mean_age(first_births), 20, 38)), 1),
            "derived",
            Text("From the projection's last birth rates", "Ur framskrivningens sista fruktsamhetstal"),
        )
        return (*shares, age, *self.settings[len(shares) + 1 :])

    def apply(self, inputs: Inputs, assumptions: Assumptions) -> Assumptions:
        shares = [inputs.number(f"{order}-births") for order in _ORDERS]
        if any(later > earlier for earlier, later in pairwise(shares)):
            raise InputError(
                "The share with a further child cannot exceed the share with one fewer. Lower the later share first.",
                "Andelen med ytterligare ett barn kan inte vara större än den före. Sänk den senare andelen först.",
            )
        rates = assumptions.fertility.rates.copy()
        own = cohorts.fertile(rates[:, NATIVE])
        modelled = birth_order.period_rates(
            past_rates(inputs.baseline, len(cohorts.AGES), own[0]),
            own,
            np.array(shares) / 100,
            inputs.number("first-birth-age"),
            int(inputs.number("reached-from-age")),
            int(inputs.number("settling-years")),
        )
        rates[:, NATIVE] = 0
        fertile = rates[:, NATIVE, cohorts.FIRST_AGE : cohorts.LAST_AGE + 1]
        fertile[:] = modelled[:, : fertile.shape[1]]
        return replace(assumptions, fertility=Fertility(rates))
