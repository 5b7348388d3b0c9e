"""SCB's table of districts for the stand-in. The districts are made up, and divide a bundled municipality."""

from functools import cache

import numpy as np

from popproj import load_baseline
from popproj.baselines.places import find_place
from tests.scb_layouts import FIRST_WITH_NOISE, Value, labels_of, summed, with_noise
from tests.scb_server import ServedTable

DISTRICTS = {"0180": 147, "2403": 2, "2580": 12, "2584": 5}
"""By municipality, how many it has."""
YEARS = range(2010, 2026)
NEW_DIVISION = 2024
NAMES = ("Centrum", "Norr, Öster och Hamnen", "Söder (västra)", "Ängen-Åsen")
_SEXES = {"1": Value("män", (1, 2)), "2": Value("kvinnor", (0, 1)), "1+2": Value("totalt", (None, None))}
_AGES = (
    {"totalt": Value("totalt", (None, None))}
    | {f"{age or ''}-{age + 4}": Value(f"{age}–{age + 4} år", (age // 5, age // 5 + 1)) for age in range(0, 80, 5)}
    | {"80-": Value("80– år", (16, None))}
)


@cache
def true_counts(code):
    """[district, year, sex, age group], before noise. In 2024 the first district takes over 6 % of the second."""
    town = load_baseline(f"place-{code}-2025")
    groups = np.add.reduceat(town.population.sum(axis=0), range(0, 85, 5), axis=-1)
    counted = dict(zip(*town.history.known("population"), strict=True))
    whole = np.multiply.outer([counted.get(year, groups.sum()) / groups.sum() for year in YEARS], groups)
    weights = np.random.default_rng(int(code)).uniform(1, 2, (DISTRICTS[code], 1, 1, groups.shape[-1]))
    cells = whole * weights / weights.sum(axis=0)
    moved = 0.06 * cells[1] * (np.array(YEARS) >= NEW_DIVISION)[:, None, None]
    cells[0] += moved
    cells[1] -= moved
    return np.diff(cells.cumsum(axis=0).round(), axis=0, prepend=0)


def _regions(code):
    """Each region's code, label and figures. Both divisions of RegSO and of DeSO stand among the municipalities."""
    town, cells = find_place(code).name, true_counts(code)
    is_new = (np.array(YEARS) >= NEW_DIVISION)[:, None, None]
    yield code, town, cells.sum(axis=0)
    for number, own in enumerate(cells):
        label = f"{town} ({NAMES[number] if number < len(NAMES) else f'Kvarteret {number + 1}'})"
        regso, deso = f"{code}R{number + 1:03}", f"{code}C{1010 + 10 * number}"
        old, new = np.where(is_new, np.nan, own), np.where(is_new, own, np.nan)
        yield from ((regso, label, old), (f"{regso}_RegSO2025", label, new))
        yield from ((deso, deso, old), (f"{deso}_DeSO2025", deso, new))


def districts_table():
    codes, labels, figures = zip(*(region for code in DISTRICTS for region in _regions(code)), strict=True)
    cells = summed(summed(np.array(figures), _SEXES, -2), _AGES, -1)
    noisy = YEARS.index(FIRST_WITH_NOISE)
    cells[:, noisy:] = with_noise(cells[:, noisy:], _AGES)
    variables = {
        "Region": ("region", dict(zip(codes, labels, strict=True))),
        "Alder": ("ålder", labels_of(_AGES)),
        "Kon": ("kön", labels_of(_SEXES)),
        "ContentsCode": ("tabellinnehåll", {"000007Y7": "Antal"}),
        "Tid": ("år", {str(year): str(year) for year in YEARS}),
    }
    cells = cells.transpose(0, 3, 2, 1)[:, :, :, None].copy()
    return ServedTable("Folkmängden per region efter ålder och kön", variables, cells)
