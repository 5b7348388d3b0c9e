"""A baseline for a round that prints results but no inputs by birth group, on another round's age profiles."""

from popproj.baselines.catalogue import BASELINE_FILE
from popproj.baselines.rounds.recipes.group_fit import GroupFit
from popproj.baselines.rounds.recipes.group_priors import first_guess
from popproj.baselines.rounds.recipes.stated_variants import stated_variants
from popproj.baselines.rounds.round import Round
from popproj.model.baseline import Baseline


def build(round_: Round) -> dict[str, Baseline]:
    population, main = GroupFit(round_, *first_guess(round_)).solve()
    return {BASELINE_FILE: round_.baseline(population, main, stated_variants(round_, main))}
