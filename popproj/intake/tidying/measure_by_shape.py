"""What the figures themselves show of a table that does not say what it counts."""

import numpy as np

from popproj.intake.formats.cube import Cube, Dimension
from popproj.intake.vocabulary.labels import parse_age


def may_be_population(cube: Cube, age: Dimension | None) -> bool:
    """False for the shapes of rates, deaths (mostly old), births (no children) and moves (mostly young adults)."""
    if np.nanmax(cube.values, initial=0) <= 1:
        return False
    if age is None:
        return True
    ages = [parse_age(label) for label in age.labels]
    years = np.array([each.low if each and each.low == each.high else -1 for each in ages])
    counts = np.bincount(age.index, np.nan_to_num(cube.values), len(ages))
    if years.max() < 80:
        return not 10 <= years[years >= 0].min(initial=99) <= 20 or years.max() > 55
    everyone, old, young = (
        counts[(years >= low) & (years <= high)].sum() for low, high in ((0, 200), (70, 200), (19, 33))
    )
    return bool(old <= 0.55 * everyone and young <= 0.4 * everyone)


def has_halves(cube: Cube) -> bool:
    """The mean of two whole numbers ends in .5 about half the time."""
    fractions = np.modf(cube.values[np.isfinite(cube.values) & (cube.values > 0)])[0]
    halves = np.count_nonzero(fractions == 0.5)
    return bool(halves == np.count_nonzero(fractions) and max(5, 0.3 * len(fractions)) < halves < 0.7 * len(fractions))
