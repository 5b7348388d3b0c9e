"""Variants of popproj's own, for a round that published none. `round.toml` gives each one's size."""

import numpy as np

from popproj.baselines.rounds.recipes.smooth_fit import ramps
from popproj.baselines.rounds.recipes.tables_by_span import FOREIGN_BORN, projected_years
from popproj.baselines.rounds.round import Round
from popproj.model.assumptions import Assumptions, Component, Fertility, Migration, Mortality


def own_variants(round_: Round, main: Assumptions) -> dict[str, Component]:
    """Each multiplies fertility, the pace at which death rates fall, or foreign-born immigration."""
    variants: dict[str, Component] = {}
    for name, stated in round_.spec.get("variants", {}).items():
        if "mortality_pace" in stated:
            rates = main.mortality.rates
            variants[name] = Mortality(rates[0] * (rates / rates[0]) ** stated["mortality_pace"])
            continue
        phase = ramps(projected_years(round_), [round_.spec["base_year"], stated["by"]])[..., None]
        if "fertility" in stated:
            variants[name] = Fertility(main.fertility.rates * (1 + (stated["fertility"] - 1) * phase))
        else:
            immigration = np.array(main.migration.immigration)
            immigration[:, FOREIGN_BORN] *= 1 + (stated["immigration"] - 1) * phase[..., None]
            variants[name] = Migration(immigration, main.migration.emigration)
    return variants
