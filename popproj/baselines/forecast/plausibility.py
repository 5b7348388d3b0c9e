"""Refusing a forecast that is another place's, or that no moves could give."""

import numpy as np

from popproj.baselines.area import AreaFile
from popproj.baselines.forecast.figures import refusal
from popproj.formatting import COUNT, PERCENT
from popproj.methods.given_population import Counts
from popproj.model.arrays import Array
from popproj.text import Text

_MOST_OF_A_GROUP, _MOST_OF_ALL = 0.5, 0.15
"""How much of an age group, and of the population, may come or go in a year beyond the area's own moves."""
_PERSONS_IN_A_CELL = 30
"""On top of those shares, since one new block of flats can double a small district's age group."""


def check_same_place(file: AreaFile, region: Text, year: int, given: Counts, own: Array, years: int) -> None:
    """The forecast's first year against the area's `own` cells for it, which lie `years` from a count."""
    total = float(given.persons.sum())
    size = float(own.sum())
    if abs(total / size - 1) > 0.015 + (0.015 + 2 / size**0.5) * years:
        raise refusal(
            file,
            f"The forecast has {COUNT(total, 'en')} inhabitants in {year}, where {region.en} has about "
            f"{COUNT.rough(size, 'en')}. Give a forecast for the same place, in persons.",
            f"Prognosen har {COUNT(total, 'sv')} invånare {year}, medan {region.sv} har omkring "
            f"{COUNT.rough(size, 'sv')}. Ange en prognos för samma område, i antal personer.",
        )
    # The sexes are taken together, since a bundled place only estimates them.
    ages = np.unique(given.group[0], return_inverse=True)[1]
    shares = (given.persons / total - given.of(own) / size) / given.of(np.ones_like(own))
    unlike = float(np.abs(np.bincount(ages, shares[given.group].sum(axis=0))).sum() / 2)
    if unlike > 0.012 + 0.005 * years + 0.25 * (years * (ages.max() + 1) / size) ** 0.5:
        raise refusal(
            file,
            f"The forecast's ages in {year} are not those of {region.en}: {PERCENT(unlike, 'en')} of the inhabitants "
            "would have to be of other ages. Give a forecast for the same place.",
            f"Prognosens åldrar {year} stämmer inte med {region.sv}: {PERCENT(unlike, 'sv')} av invånarna skulle "
            "behöva ha en annan ålder. Ange en prognos för samma område.",
        )


def check_reachable(file: AreaFile, year: int, given: Counts, free: Array, years: int) -> None:
    """`free` is by [sex, age]: what the forecast's figures of `years` earlier lead to with the area's own moves."""
    everyone = Counts(np.zeros_like(given.group), given.persons.sum(keepdims=True))
    for counts, most in ((given, _MOST_OF_A_GROUP), (everyone, _MOST_OF_ALL)):
        expected = counts.of(free)
        allowed = years**0.5 * (most * expected + _PERSONS_IN_A_CELL * counts.of(np.ones_like(free)) ** 0.5)
        excess = np.abs(counts.persons - expected) / allowed
        if excess[worst := int(excess.argmax())] > 1:
            who = _who(counts, worst)
            wanted = counts.persons[worst]
            led_to = expected[worst]
            raise refusal(
                file,
                f"No likely moves give {COUNT(wanted, 'en')} {who.en} in {year}. The population of {year - years} "
                f"leads to about {COUNT.rough(led_to, 'en')}. Check the figures of those years.",
                f"Inga rimliga flyttningar ger {COUNT(wanted, 'sv')} {who.sv} {year}. Folkmängden {year - years} "
                f"leder till omkring {COUNT.rough(led_to, 'sv')}. Kontrollera talen för de åren.",
            )


def _who(counts: Counts, group: int) -> Text:
    sexes, ages = np.nonzero(counts.group == group)
    who = (Text("women", "kvinnor"), Text("men", "män"))[sexes[0]]
    if sexes[0] != sexes[-1]:
        who = Text("inhabitants", "invånare")
    low = ages.min()
    high = ages.max()
    if high == counts.group.shape[-1] - 1:
        span = f"{low}+" if low else ""
    else:
        span = f"{low}–{high}" if low < high else str(low)
    return Text(f"{who.en} aged {span}", f"{who.sv} i åldern {span}") if span else who
