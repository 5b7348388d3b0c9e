"""The codes and labels of SCB's register tables, and the noise that SCB adds to its figures from 2025."""

from typing import NamedTuple

import numpy as np

FIRST_WITH_NOISE = 2025
LARGEST_NOISE = 3
_ALL_AGES = "totalt, samtliga åldrar"
_UNKNOWN = "uppgift saknas"


class Value(NamedTuple):
    label: str
    span: tuple[int | None, int | None]
    """The start and stop, along an axis of single ages or sexes, of the cells that the value sums."""


_EVERYONE = (None, None)
_NOBODY = (0, 0)
_OLD_TOTAL = {"tot": Value("totalt ålder", _EVERYONE)}
_FIRST_TOTAL = {"TotSA": Value(_ALL_AGES, _EVERYONE)}
_LAST_TOTALS = dict.fromkeys(("TOT1", "TOT10", "TOT5"), Value(_ALL_AGES, _EVERYONE))


def sexes(*, noisy: bool) -> dict[str, Value]:
    """For an axis with women first."""
    total = {"TotSa": Value("totalt, samtliga män och kvinnor", _EVERYONE)} if noisy else {}
    return total | {"1": Value("män", (1, 2)), "2": Value("kvinnor", (0, 1))}


def ages(*, noisy: bool, moves: bool = False) -> dict[str, Value]:
    """For an axis from 0 to 100. From 2025 each band of five or ten years stands after its first single age."""
    values = _FIRST_TOTAL.copy() if noisy and not moves else {}
    for age in range(100):
        values[str(age)] = Value(f"{age} år", (age, age + 1))
        for width in (5, 10):
            if noisy and age % width == 0:
                last = age + width - 1
                values[f"{age or ''}-{last}"] = Value(f"{age}–{last} år", (age, last + 1))
    oldest = Value("100+ år", (100, None))
    if not noisy:
        return values | {"100+": oldest} | _OLD_TOTAL
    return values | dict.fromkeys(("100+1", "100+5", "100+10"), oldest) | (_OLD_TOTAL if moves else {}) | _LAST_TOTALS


def mothers_ages(*, noisy: bool) -> dict[str, Value]:
    """For an axis from 14 to 49. No mother's age is unknown here."""
    youngest = Value("–14 år", (0, 1))
    values = dict.fromkeys(("-1410", "-145"), youngest) | _FIRST_TOTAL if noisy else {}
    values["-14"] = youngest
    for age in range(15, 49):
        start = age - 14
        values[str(age)] = Value(f"{age} år", (start, start + 1))
        for width in (5, 10):
            if noisy and age < 45 and (age - 15) % width == 0:
                last = age + width - 1
                values[f"{age}-{last}"] = Value(f"{age}–{last} år", (start, start + width))
        if noisy and age == 45:
            values |= dict.fromkeys(("45+10", "45+5"), Value("45+ år", (start, None)))
    values["49+"] = Value("49+ år", (35, None))
    unknown = dict.fromkeys(("us", "US10", "US5") if noisy else ("us",), Value(_UNKNOWN, _NOBODY))
    return values | (_LAST_TOTALS if noisy else _OLD_TOTAL) | unknown


def labels_of(values: dict[str, Value]) -> dict[str, str]:
    return {code: value.label for code, value in values.items()}


def summed(cells: np.ndarray, values: dict[str, Value], axis: int) -> np.ndarray:
    """The cells with one entry along `axis` for each of the values."""
    along = np.moveaxis(cells, axis, 0)
    return np.stack([along[slice(*value.span)].sum(axis=0) for value in values.values()], axis)


def with_noise(counts: np.ndarray, last_axis: dict[str, Value]) -> np.ndarray:
    """Each count moved by at most three, and by nothing on average. A 0 stays, and a 1 or 2 becomes 0 or 3.

    SCB's noise follows from who is counted, so the codes of `last_axis` that count the same people get the same.
    """
    spans = [value.span for value in last_axis.values()]
    alike = [spans.index(span) for span in spans]
    chance = np.random.default_rng(0).random(counts.shape)[..., alike]
    size = np.abs(counts)
    reach = np.clip(size - 3, 0, LARGEST_NOISE)
    moved = size + np.floor(chance * (2 * reach + 1)) - reach
    return np.sign(counts) * np.where(size < 3, 3 * (chance < size / 3), moved)
