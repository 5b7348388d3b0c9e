"""Each municipality's fertility and mortality relative to Sweden's, from its published rates of the last five years."""

import numpy as np

from popproj.baselines.municipalities.figures import BASE_YEAR, figures
from popproj.baselines.observed import national_history
from popproj.methods.moving import student_shape
from popproj.model import lifetable
from popproj.model.arrays import SEXES, WOMEN, Array
from popproj.model.assumptions import Assumptions
from popproj.model.projection import Projection

YEARS = range(BASE_YEAR - 4, BASE_YEAR + 1)
FERTILITY_SPREAD, E0_SPREAD = 0.09, 1.0
"""How far municipalities truly differ from Sweden: as a share of its fertility, and in years of life."""
_FEW_INFANTS, _MANY_INFANTS = 100, 1000
_TILTS = np.linspace(-0.1, 0.1, 41)
"""The change in the log of fertility for each year of age. The largest moves the mean age by about 2.5 years."""
_AGE_AT_DEATH_SD = 11.0
_DIFFERING = ((40, 90, 105), (1.6, 0.6, 0.2))
"""Ages, and how much death rates differ between places at each, relative to one another."""


def _national(measure: str) -> Array:
    return national_history().known(measure, BASE_YEAR)[1][-len(YEARS) :]


def fertility_levels(population: Array, main: Projection) -> Array:
    """[part]: the TFR over Sweden's. The fewer the births, the nearer it is taken to be 1."""
    seen = figures("tfr")[list(YEARS)].div(_national("tfr")).apply(np.log)
    births = seen.count(axis=1).to_numpy() * (main.fertility_rate[0] @ population[:, WOMEN].sum(axis=0))
    trust = births / (births + FERTILITY_SPREAD**-2)
    return np.asarray(np.exp(trust * seen.mean(axis=1).fillna(0).to_numpy()))


def fertility_ratios(population: Array, main: Projection) -> Array:
    """[age, part]. The level is the published one, and the mothers' ages are those that give the counted infants."""
    rates = main.fertility_rate[0]
    women = population[:, WOMEN].sum(axis=0)
    ages = np.clip(np.arange(len(rates)), 20, 42)
    shapes = student_shape(women) * np.exp(_TILTS[:, None, None] * ages[:, None])
    shapes *= rates.sum() / (rates @ shapes)[:, None]
    births = rates @ (shapes * women)
    untilted = births[len(_TILTS) // 2]
    # Where the women are spread as in Sweden, no tilt changes the births, and the penalty then keeps it small.
    misfit = (np.log(births / untilted) - _infants_over(population, untilted)) ** 2 + (0.2 * _TILTS[:, None]) ** 2
    shape = shapes[misfit.argmin(axis=0), :, np.arange(women.shape[-1])].T
    return np.asarray(shape * fertility_levels(population, main))


def _infants_over(population: Array, births: Array) -> Array:
    """[part]: the log of the base year's infants over those that its published TFR gives, from `births` at Sweden's.

    Where infants are few, it is drawn towards that of places of the same size.
    """
    infants = population[:, :, 0].sum(axis=(0, 1))
    expected = births * (figures("tfr")[BASE_YEAR] / _national("tfr")[-1]).to_numpy()
    known = np.isfinite(expected)
    seen = np.log(infants / expected * expected[known].sum() / infants[known].sum())
    size = np.log(np.minimum(infants, _MANY_INFANTS))
    usual = np.polyval(np.polyfit(size[known], seen[known], 1), size)
    trust = known * infants / (infants + _FEW_INFANTS)
    return np.asarray(usual + trust * np.nan_to_num(seen - usual))


def e0_gaps(population: Array, main: Projection) -> Array:
    """[sex, part]: life expectancy less Sweden's. With few deaths it is drawn towards 0."""
    table = figures("life_expectancy")
    seen = np.array([table[f"{sex}_2021_2025"] - _national(f"e0_{sex}").mean() for sex in SEXES])
    deaths = len(YEARS) * (main.death_rate[0][..., None] * population.sum(axis=0)).sum(axis=1)
    trust = np.isfinite(seen) * deaths / (deaths + (_AGE_AT_DEATH_SD / E0_SPREAD) ** 2)
    return np.asarray(trust * np.nan_to_num(seen))


def mortality_ratios(population: Array, main: Projection) -> Array:
    """[sex, age, part]"""
    rates = main.death_rate[0][:, None]
    wanted = lifetable.life_expectancy(rates) + e0_gaps(population, main)
    shape = np.interp(np.arange(rates.shape[-1]), *_DIFFERING)
    level = np.zeros_like(wanted)
    for _ in range(20):
        # Life expectancy falls by about eight years for each unit of the level.
        level += (lifetable.life_expectancy(rates * np.exp(level[..., None] * shape)) - wanted) / 8
    return np.exp(level[:, None] * shape[:, None])


def level_errors(population: Array, main: Assumptions) -> tuple[float, float]:
    """The standard errors of a place's own TFR and life expectancy, from how many events they rest on."""
    births = len(YEARS) * (main.fertility.rates[0] * population[:, WOMEN]).sum()
    deaths = len(YEARS) * (main.mortality.rates[0] * population).sum()
    tfr = main.fertility.rates[0].mean(axis=0).sum()
    return tfr * (births + FERTILITY_SPREAD**-2) ** -0.5, (deaths / _AGE_AT_DEATH_SD**2 + E0_SPREAD**-2) ** -0.5
