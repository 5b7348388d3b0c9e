"""A first guess at a round by birth group: another round's age profiles, at the levels that this one states."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from popproj.baselines.rounds.recipes.documented_assumptions import (
    documented_assumptions,
    falling_mortality,
    single_ages,
    yearly_reductions,
)
from popproj.baselines.rounds.recipes.tables_by_span import (
    FOREIGN_BORN,
    projected_years,
    spread,
    straight_lines,
    with_total,
)
from popproj.baselines.rounds.round import Round
from popproj.methods.convergence import converged
from popproj.model.arrays import NATIVE, WOMEN, Array
from popproj.model.assumptions import Assumptions, Fertility, Migration


def first_guess(round_: Round) -> tuple[Array, Assumptions]:
    """The base population, [group, sex, age], and the main assumptions."""
    lent = documented_assumptions(Round.open(round_.spec["profiles_from"]))
    own = slice(-len(projected_years(round_)), None)
    immigration = _stated_immigration(round_, _sexes_converging(round_, lent.migration.immigration[own]))
    main = Assumptions(
        Fertility(with_total(lent.fertility.rates[own], _main_tfr(round_, lent))),
        falling_mortality(round_, yearly_reductions(round_)),
        Migration(immigration, _sexes_converging(round_, lent.migration.emigration[own])),
    )
    return _base(round_, lent), main


def _main_tfr(round_: Round, lent: Assumptions) -> Array:
    """[year, group, 1]. A group with only a future level stated runs to it from the lending round's base year."""
    stated = round_.table("group_tfr").query("variant == 'main'")
    years = projected_years(round_)
    groups = list(round_.spec["groups"])
    start = pd.DataFrame({"birth_group": groups, "year": years[0] - 1, "value": lent.fertility.rates[0].sum(axis=-1)})
    unanchored = ~start["birth_group"].isin(stated.loc[stated["year"] <= years[0], "birth_group"])
    return spread(pd.concat([start[unanchored], stated]), years, single_ages(round_), groups)[:, :, 0]


def _sexes_converging(round_: Round, flows: Array) -> Array:
    """Each year, each sex takes on a little more of the other's pattern."""
    return converged(flows, round(0.5 / round_.spec["sex_convergence"]))


def _stated_immigration(round_: Round, profiles: Array) -> Array:
    totals = spread(round_.table("immigrants"), projected_years(round_), single_ages(round_), ["sweden", "foreign"])
    natives = with_total(profiles[:, :1], totals[:, :1])
    return filled_by_permits(
        round_, np.concatenate([natives, profiles[:, FOREIGN_BORN]], axis=1), totals.sum(axis=1)[:, None]
    )


def needs_permit(round_: Round) -> NDArray[np.bool_]:
    """[group]"""
    return np.isin(list(round_.spec["groups"]), round_.spec["permit_groups"])


def filled_by_permits(round_: Round, immigration: Array, total: Array) -> Array:
    """Scale the groups that need a residence permit until all add up to a total, [year, 1, 1 or sex, 1]."""
    permit = needs_permit(round_)
    axes = (1, 3) if total.shape[2] > 1 else (1, 2, 3)
    filled = immigration.copy()
    filled[:, permit] = with_total(
        immigration[:, permit], total - immigration[:, ~permit].sum(axis=axes, keepdims=True), axes
    )
    return filled


def _base(round_: Round, lent: Assumptions) -> Array:
    ages = single_ages(round_)
    printed = round_.table("results").query(f"year == {round_.spec['base_year']} and age_from.notna()")
    width = (printed["age_to"] - printed["age_from"] + 1).fillna(5)
    everyone = np.stack(
        [
            np.exp(np.interp(ages, rows["age_from"] + 2, np.log(rows["value"] / width[rows.index])))
            for _, rows in printed.groupby("sex", sort=False)
        ]
    )
    everyone *= np.exp(-0.5 * np.maximum(np.array(ages) - printed["age_from"].max() - 2, 0))
    foreign = _foreign_born(round_, lent, everyone)
    return np.concatenate([(everyone - foreign.sum(axis=0))[None], foreign])


def _foreign_born(round_: Round, lent: Assumptions, everyone: Array) -> Array:
    """[foreign group, sex, age]: each group as its own migration would shape it, at the size that its births imply.

    Births say nothing of the old, who came in other waves than today's. Their mix is the specification's estimate.
    """
    arriving = lent.migration.immigration[0, FOREIGN_BORN]
    staying = np.exp(-lent.migration.emigration[0, FOREIGN_BORN])
    settled = arriving * np.sqrt(staying)
    for age in single_ages(round_)[1:]:
        settled[..., age] += settled[..., age - 1] * staying[..., age]
    stated = spread(round_.table("births_by_group"), range(1), range(1), list(round_.spec["groups"]))[0, FOREIGN_BORN]
    births = stated / 100 * (everyone[WOMEN] * lent.fertility.rates[0, NATIVE]).sum()
    settled *= births / (settled[:, WOMEN] * lent.fertility.rates[0, FOREIGN_BORN]).sum(axis=-1).reshape(-1, 1, 1)

    older = round_.spec["older_foreign_born"]
    by_births, estimated = straight_lines(single_ages(round_), older["ages"]).T
    mix = np.array([older["shares"][group] for group in round_.spec["groups"] if group in older["shares"]])
    foreign: Array = by_births * settled + estimated * older["of_everyone"] * everyone * mix.reshape(-1, 1, 1)
    return foreign
