"""Fertility by birth order and cohort, for the women born in Sweden."""

from collections.abc import Mapping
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
from popproj.scenarios.advanced.setting import Setting, Value
from popproj.text import Text
from popproj.typed_numbers import PERCENT, YEARS, write_number

_ORDERS = {
    "first": Text("At least one child", "Minst ett barn"),
    "second": Text("At least two children", "Minst två barn"),
    "third": Text("At least three children", "Minst tre barn"),
    "fourth": Text("Four or more children", "Fyra eller fler barn"),
}
_SHARE = Text(
    "The long-run share of women with so many children. As at SCB, the last counts all births from the fourth on.",
    "Andelen kvinnor som på sikt får så många barn. Som hos SCB räknar den sista alla födslar från den fjärde.",
)
_SPLIT = Text(
    "The projection's last birth rates, split by SCB's tables of 2012",
    "Framskrivningens sista fruktsamhetstal, uppdelade med SCB:s tabeller från 2012",
)
_SAME_TFR = 0.01
"""SCB's printed shares are shown for a projection whose long-run TFR is this near their sum."""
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
            Text("Applies fully to women aged up to", "Gäller fullt ut kvinnor som är högst"),
            YEARS,
            Text(
                "Those who are older today make a part of your change.",
                "De som är äldre i dag gör en del av din ändring.",
            ),
            lowest=14,
            highest=35,
            kind="whole",
            folded=True,
        ).starting_at(25, "estimated", _OURS),
        Setting(
            "settling-years",
            Text("Years to phase in your change", "År för att fasa in din ändring"),
            YEARS,
            Text("Each cohort makes up for these years later.", "Varje kohort tar igen dessa år senare."),
            highest=20,
            kind="whole",
            folded=True,
        ).starting_at(8, "estimated", _OURS),
    )

    def settings_on(self, baseline: Baseline, own: Assumptions) -> tuple[Setting, ...]:
        orders = birth_order.split_by_order(cohorts.fertile(own.fertility.rates[-1, NATIVE]))
        *shares, age, from_age, settling = self.settings
        if abs(sum(_table_a().values()) / 100 - orders.sum()) < _SAME_TFR:
            source = report_of_2012("table A", "tabell A")
            shares = [share.starting_at(_table_a()[share.key], "published", source) for share in shares]
        else:
            values = np.minimum.accumulate(np.minimum(100 * orders.sum(axis=1), 100)).round(1).tolist()
            shares = [s.starting_at(value, "estimated", _SPLIT) for s, value in zip(shares, values, strict=True)]
        mean_age = round(float(np.clip(cohorts.mean_age(orders[0]), age.lowest, age.highest)), 1)
        return *shares, age.starting_at(mean_age, "estimated", _SPLIT), from_age, settling

    def inputs(self, baseline: Baseline, own: Assumptions, given: Mapping[str, Value]) -> Inputs:
        """Shares that fit table A must run on any round, as stored scenarios have them. The round's own give way."""
        inputs = super().inputs(baseline, own, given)
        shares = {key: inputs.number(key) for key in _table_a()}
        beside_table_a = [shares[key] if key in given else share for key, share in _table_a().items()]
        if beside_table_a != sorted(beside_table_a, reverse=True):
            return inputs
        keys = list(shares)
        implied = dict[str, Value]()
        for place, key in enumerate(keys):
            highest = min((shares[earlier] for earlier in keys[:place] if earlier in given), default=100)
            lowest = max((shares[later] for later in keys[place:] if later in given), default=0)
            if not lowest <= shares[key] <= highest:
                implied[key] = min(max(shares[key], lowest), highest)
        return replace(inputs, given={**given, **implied})

    def shortcuts(self, baseline: Baseline) -> list[tuple[Text, Mapping[str, Value]]]:
        return [(Text("Use SCB's shares of 2012", "Använd SCB:s andelar från 2012"), _table_a())]

    def apply(self, inputs: Inputs, assumptions: Assumptions) -> Assumptions:
        rates = assumptions.fertility.rates.copy()
        own = cohorts.fertile(rates[:, NATIVE])
        modelled = birth_order.period_rates(
            past_rates(inputs.baseline, len(cohorts.AGES), own[0]),
            own,
            _families(inputs.unchanged),
            _families(inputs),
            int(inputs.number("reached-from-age")),
            int(inputs.number("settling-years")),
        )
        fertile = rates[:, NATIVE, cohorts.FIRST_AGE : cohorts.LAST_AGE + 1]
        fertile[:] = np.maximum(fertile + (modelled - own)[:, : fertile.shape[1]], 0)
        return replace(assumptions, fertility=Fertility(rates))


def _table_a() -> dict[str, float]:
    """The shares that SCB assumed in 2012 for the youngest cohorts, as settings."""
    youngest = table("birth_order_shares").iloc[-1]
    return {f"{order}-births": round(100 * float(youngest[order]), 2) for order in _ORDERS}


def _families(inputs: Inputs) -> birth_order.Families:
    shares = {label: inputs.number(f"{order}-births") for order, label in _ORDERS.items()}
    for (fewer, earlier), (more, later) in pairwise(shares.items()):
        if later > earlier:
            raise InputError(
                f"The share with a further child cannot exceed the share with one fewer: {more.en.lower()} is "
                f"{later:g} %, and {fewer.en.lower()} {earlier:g} %.",
                f"Andelen med ytterligare ett barn kan inte vara större än den före: {more.sv.lower()} är "
                f"{write_number(later, 'sv')} % och {fewer.sv.lower()} {write_number(earlier, 'sv')} %.",
            )
    return birth_order.Families(np.array([*shares.values()]) / 100, inputs.number("first-birth-age"))
