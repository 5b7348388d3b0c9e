"""Variants built from the assumptions that a report states for them. None of their results is read here."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from popproj.baselines.rounds.recipes.documented_assumptions import falling_mortality, single_ages, yearly_reductions
from popproj.baselines.rounds.recipes.group_priors import filled_by_permits
from popproj.baselines.rounds.recipes.tables_by_span import projected_years, spread, straight_lines, with_total
from popproj.baselines.rounds.round import Round
from popproj.model.arrays import MEN, SEXES, WOMEN, Array
from popproj.model.assumptions import Assumptions, Component, Fertility, Migration


def stated_variants(round_: Round, main: Assumptions) -> dict[str, Component]:
    years = projected_years(round_)
    ages = single_ages(round_)
    groups = list(round_.spec["groups"])
    tfr = round_.table("group_tfr")
    immigrants = round_.table("variant_immigrants")
    variants: dict[str, Component] = {}
    for name, stated in round_.spec["variants"].items():
        if len(rows := tfr[tfr["variant"] == name]):
            variants[name] = Fertility(with_total(main.fertility.rates, spread(rows, years, ages, groups)[:, :, 0]))
        elif len(rows := immigrants[immigrants["variant"] == name]):
            immigration = main.migration.immigration.copy()
            for group, share in stated.get("share_of_main", {}).items():
                immigration[:, groups.index(group)] *= np.interp(years, share["years"], share["values"])[:, None, None]
            immigration = filled_by_permits(round_, immigration, spread(rows, years, ages))
            variants[name] = Migration(immigration, main.migration.emigration)
        else:
            variants[name] = falling_mortality(round_, _reductions(round_, stated["reductions"]))
    return variants


def _reductions(round_: Round, stated: Mapping[str, Any]) -> Array:
    """[year, 1, sex, age]: the stated reductions, a multiple of the main ones at the oldest ages, straight between."""
    main = yearly_reductions(round_)
    oldest = stated["multiple_from_age"]
    reductions = stated["multiple"] * main
    for sex, name in enumerate(SEXES):
        if name in stated:
            knots = [*stated[name]["ages"], oldest]
            values = [*stated[name]["values"], reductions[0, 0, sex, oldest]]
            reductions[:, 0, sex, :oldest] = np.interp(range(oldest), knots, values)
    if "men_join_women" in stated:
        weights = straight_lines(projected_years(round_), stated["men_join_women"])
        reductions[:, 0, MEN] = weights @ reductions[0, 0, [MEN, WOMEN]]
    return np.asarray(reductions)
