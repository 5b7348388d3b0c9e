"""Made-up baselines for tests."""

import numpy as np

from popproj.model.assumptions import Assumptions, Fertility, Migration, Mortality
from popproj.model.baseline import EVERYONE, SWEDEN, Baseline, Group
from popproj.text import Text


def toy_baseline(groups=2, years=45, ages=106, size=10e6, seed=0, convention="competing-risks", **more):
    rng = np.random.default_rng(seed)
    age = np.arange(ages)
    young_adults = np.exp(-(((age - 28) / 12) ** 2)) + 0.02
    population = rng.uniform(0.8, 1.2, (groups, 2, ages)) / (1 + np.exp((age - 82) / 5))
    population[1:] *= 0.25 / max(groups - 1, 1)
    population *= size / population.sum()
    fertility = np.exp(-(((age - 31) / 7) ** 2)) * ((age >= 15) & (age <= 49))
    fertility = fertility / fertility.sum() * rng.uniform(1.5, 2.2, (1, groups, 1)) * np.ones((years, 1, 1))
    deaths = np.minimum(2e-4 + 6e-6 * np.exp(0.11 * age), 0.8) * np.array([[1.0], [1.4]])
    deaths = deaths * 0.99 ** np.arange(years)[:, None, None, None]
    immigration = young_adults * rng.uniform(0.8, 1.2, (years, groups, 2, 1))
    immigration[:, 0] *= 0.2
    immigration *= size / 100 / immigration.sum(axis=(1, 2, 3), keepdims=True)
    emigration = young_adults * np.full((years, groups, 2, 1), 0.05)
    emigration[:, 0] *= 0.15
    if convention == "death-risks":
        emigration = emigration * population
    made_up = Text("Made up", "Påhittad")
    others = (Group(f"group-{number}", made_up) for number in range(1, groups))
    fields = {
        "name": "toy",
        **dict.fromkeys(("title", "description", "credit", "region"), made_up),
        "national": False,
        "official": False,
        "base_year": 2025,
        "groups": (SWEDEN if groups > 1 else EVERYONE, *others),
        "population": population,
        "main": Assumptions(Fertility(fertility), Mortality(deaths), Migration(immigration, emigration)),
        "convention": convention,
    }
    return Baseline(**(fields | more))
