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
from popproj.scenarios.advanced.model import OWN_PATH, Inputs, Model, as_points
from popproj.scenarios.advanced.setting import Setting
from popproj.scenarios.measures import MOVES_IN
from popproj.text import Text
from popproj.typed_numbers import CHILDREN, PERSONS, PERSONS_A_YEAR, YEARS, Unit


class _ByGroup(Model):
    """Each of `per_group` stands for one setting a group, whose key ends in the group's id."""

    per_group: tuple[Setting, ...]
    needs_groups = True
    first_group = NATIVE

    def setting(self, key: str) -> Setting | None:
        for setting in self.per_group:
            if found := re.fullmatch(rf"{setting.key}-([\w-]{{1,40}})", key):
                return setting.of(found[1], Text(found[1], found[1]))
        return super().setting(key)

    def setting_on(self, baseline: Baseline, key: str) -> Setting | None:
        return next((setting for setting in self._labelled(baseline) if setting.key == key), None)

    def settings_on(self, baseline: Baseline, own: Assumptions) -> tuple[Setting, ...]:
        return self._labelled(baseline)

    def _labelled(self, baseline: Baseline) -> tuple[Setting, ...]:
        groups = baseline.groups[self.first_group :]
        per_group = [
            replace(setting, label=MOVES_IN) if setting.key == "immigrants-of" and not baseline.national else setting
            for setting in self.per_group
        ]
        return (*(setting.of(*group) for setting in per_group for group in groups), *self.settings)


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
            Text("Each group keeps its own ages at birth.", "Varje grupp behåller sina åldrar vid barnafödandet."),
            highest=8,
            kind="levels",
        ),
        Setting(
            "immigrants-of",
            Text("Immigrants", "Invandrare"),
            PERSONS_A_YEAR,
            Text(
                "Each group keeps its own mix of ages and sexes.",
                "Varje grupp behåller sin ålders- och könsfördelning.",
            ),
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

    def settings_on(self, baseline: Baseline, own: Assumptions) -> tuple[Setting, ...]:
        *by_group, alike = super().settings_on(baseline, own)
        tfr = own.fertility.rates.sum(axis=2).T
        immigrants = own.migration.immigration.sum(axis=(2, 3)).T
        points = [
            *as_points(baseline.base_year + 1, tfr, tolerance=0.005, decimals=3),
            *as_points(baseline.base_year + 1, immigrants, tolerance=0.01 * immigrants.mean(axis=1) + 1, decimals=0),
        ]
        shown = (
            replace(setting.starting_at(path, "derived", OWN_PATH), start=float(first))
            for setting, path, first in zip(by_group, points, [*tfr[:, 0], *immigrants[:, 0]], strict=True)
        )
        return *shown, alike

    def apply(self, inputs: Inputs, assumptions: Assumptions) -> Assumptions:
        baseline = inputs.baseline
        years = assumptions.years
        rates = assumptions.fertility.rates.copy()
        totals = {}
        for place, group in enumerate(baseline.groups):
            if (key := f"tfr-of-{group.id}") in inputs.given:
                rates[:, place] = _scaled_to(rates[:, place], rates.sum(axis=1), inputs.path(key, years))
            if (key := f"immigrants-of-{group.id}") in inputs.given:
                totals[place] = inputs.path(key, years)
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
            Text(
                "Those who live in the group's countries. An empty column keeps the projection's own immigration.",
                "De som bor i gruppens länder. En tom kolumn behåller framskrivningens egen invandring.",
            ),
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
                "It needs the people at the origin. Empty gives the projection's own immigration in its first year.",
                "Kräver invånarna i ursprunget. Tomt ger framskrivningens egen invandring under det första året.",
            ),
            highest=100_000,
            recorded_in="origins-source",
        ),
    )
    settings = (Setting.source_note("origins-source"),)

    def apply(self, inputs: Inputs, assumptions: Assumptions) -> Assumptions:
        totals = {}
        for place, group in enumerate(inputs.baseline.groups):
            if (key := f"origin-of-{group.id}") in inputs.given:
                people = inputs.path(key, assumptions.years)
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
