"""Assumptions for each birth-country group: its TFR, and its immigration as a number or as a rate on its origin."""

import re
from dataclasses import replace

import numpy as np

from popproj.errors import InputError
from popproj.methods.convergence import converged
from popproj.methods.origins import immigrants_from, origin_rate
from popproj.model.arrays import NATIVE, TINY, Array
from popproj.model.assumptions import Assumptions, Fertility
from popproj.model.baseline import Baseline
from popproj.scenarios.advanced.model import Inputs, Model
from popproj.scenarios.advanced.setting import Setting
from popproj.text import Text
from popproj.typed_numbers import CHILDREN, PERSONS, PERSONS_A_YEAR, YEARS, Unit

_POINTS = Text(
    "One number, or points such as 2030: {}; 2050: {}. Empty keeps the projection's own path.",
    "Ett tal, eller punkter som 2030: {}; 2050: {}. Tomt behåller framskrivningens egen bana.",
)


class _ByGroup(Model):
    """Each of `per_group` stands for one setting a group, whose key ends in the group's id."""

    per_group: tuple[Setting, ...]
    needs_groups = True
    first_group = NATIVE

    def setting(self, key: str) -> Setting | None:
        for setting in self.per_group:
            if found := re.fullmatch(rf"{setting.key}-([\w-]{{1,40}})", key):
                return _named(setting, found[1], Text(found[1], found[1]))
        return super().setting(key)

    def settings_on(self, baseline: Baseline) -> tuple[Setting, ...]:
        groups = baseline.groups[self.first_group :]
        return (*(_named(setting, *group) for setting in self.per_group for group in groups), *self.settings)


def _named(setting: Setting, group: str, name: Text) -> Setting:
    label = Text(*(f"{what}: {who}" for what, who in zip(setting.label, name, strict=True)))
    return replace(setting, key=f"{setting.key}-{group}", label=label)


def _scaled_to(cells: Array, fallback: Array, totals: Array) -> Array:
    """[year, ...] with new totals. A year that is empty takes the pattern of `fallback`."""
    axes = tuple(range(1, cells.ndim))
    pattern = np.where(cells.sum(axes, keepdims=True) > 0, cells, fallback)
    return np.asarray(pattern / (pattern.sum(axes, keepdims=True) + TINY) * np.expand_dims(totals, axes))


def _with_immigrants(baseline: Baseline, assumptions: Assumptions, totals: dict[int, Array]) -> Assumptions:
    immigration = assumptions.migration.immigration.copy()
    fallback = baseline.main.migration.over(assumptions.years).immigration
    for group, total in totals.items():
        immigration[:, group] = _scaled_to(immigration[:, group], fallback[:, group], total)
    return replace(assumptions, migration=replace(assumptions.migration, immigration=immigration))


class Groups(_ByGroup):
    key = "groups"
    title = Text("Birth-country groups", "Födelselandsgrupper")
    summary = Text(
        "Set fertility and immigration for each group, and let women's and men's migration grow alike.",
        "Ange fruktsamhet och invandring för varje grupp, och låt kvinnors och mäns migration bli alltmer lika.",
    )
    per_group = (
        Setting(
            "tfr-of",
            Text("TFR", "Fruktsamhet"),
            CHILDREN,
            Text(_POINTS.en.format(1.8, 1.7), _POINTS.sv.format("1,8", "1,7")),
            highest=8,
            kind="levels",
        ),
        Setting(
            "immigrants-of",
            Text("Immigrants", "Invandrare"),
            PERSONS_A_YEAR,
            Text(*(text.format(9000, 12000) for text in _POINTS)),
            highest=1e6,
            kind="levels",
        ),
    )
    settings = (
        Setting(
            "sexes-alike-after",
            Text("The sexes migrate alike after", "Könen flyttar lika efter"),
            YEARS,
            Text(
                "Women's and men's immigration and emigration rates meet halfway, in even steps. SCB took 50 years.",
                "Kvinnors och mäns invandring och utvandringstal möts halvvägs, i jämna steg. SCB räknade med 50 år.",
            ),
            lowest=1,
            kind="whole",
        ),
    )

    def apply(self, inputs: Inputs, assumptions: Assumptions) -> Assumptions:
        baseline, years = inputs.baseline, assumptions.years
        rates, totals = assumptions.fertility.rates.copy(), {}
        for place, group in enumerate(baseline.groups):
            if (tfr := inputs.path(f"tfr-of-{group.id}", years, rates[0, place].sum())) is not None:
                rates[:, place] = _scaled_to(rates[:, place], rates.sum(axis=1), tfr)
            first_year = assumptions.migration.immigration[0, place].sum()
            if (immigrants := inputs.path(f"immigrants-of-{group.id}", years, first_year)) is not None:
                totals[place] = immigrants
        migration = _with_immigrants(baseline, assumptions, totals).migration
        if inputs.value("sexes-alike-after"):
            span = int(inputs.number("sexes-alike-after"))
            immigration, emigration = (converged(flow, span) for flow in (migration.immigration, migration.emigration))
            migration = replace(migration, immigration=immigration, emigration=emigration)
        return replace(assumptions, fertility=Fertility(rates), migration=migration)


class Origins(_ByGroup):
    key = "origins"
    title = Text("Population at the origin", "Befolkningen i ursprungsländerna")
    summary = Text(
        "A fixed share of the people in a group's countries moves to Sweden each year, as SCB assumes for the Nordic "
        "countries and the EU. SCB printed no such populations, so they are your own figures.",
        "En fast andel av invånarna i en grupps länder flyttar till Sverige varje år, som SCB antar för Norden och EU. "
        "SCB tryckte inga sådana folkmängder, så de är dina egna uppgifter.",
    )
    first_group = NATIVE + 1
    per_group = (
        Setting(
            "origin-of",
            Text("People at the origin", "Invånare i ursprunget"),
            PERSONS,
            Text(*(text.format(22_000_000, 24_000_000) for text in _POINTS)),
            lowest=1,
            highest=2e10,
            kind="levels",
            recorded_in="origins-source",
        ),
        Setting(
            "origin-rate-of",
            Text("Rate of moving here", "Benägenhet att flytta hit"),
            Unit(Text("a year, per million", "per år och miljon"), "any"),
            Text(
                "Empty takes the rate that gives the projection's own immigration in its first year.",
                "Tomt ger det tal som återger framskrivningens egen invandring under det första året.",
            ),
            highest=100_000,
            recorded_in="origins-source",
        ),
    )
    settings = (Setting.source_note("origins-source"),)

    def apply(self, inputs: Inputs, assumptions: Assumptions) -> Assumptions:
        totals = {}
        for place, group in enumerate(inputs.baseline.groups):
            people = inputs.path(f"origin-of-{group.id}", assumptions.years) if place != NATIVE else None
            if people is not None:
                rate = inputs.value(f"origin-rate-of-{group.id}")
                if not isinstance(rate, float):
                    rate = origin_rate(inputs.baseline.main.migration.immigration[0, place], people[:1])
                totals[place] = immigrants_from(people, rate)
        if any(total.max() > 1e6 for total in totals.values()):
            raise InputError(
                "That gives over a million immigrants a year. See that the populations are in persons.",
                "Det ger över en miljon invandrare per år. Se till att folkmängderna anges i personer.",
            )
        return _with_immigrants(inputs.baseline, assumptions, totals)
