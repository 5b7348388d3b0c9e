"""Whole persons that add up to their totals. The screen, the CSV files and the workbook all round here."""

from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from popproj.model import indicators
from popproj.model.arrays import NATIVE, TINY, Array
from popproj.model.indicators import FIRST_OLD_AGE, FIRST_WORKING_AGE
from popproj.model.projection import Projection

BANDS = {
    "age_0_19": slice(0, FIRST_WORKING_AGE),
    "age_20_64": slice(FIRST_WORKING_AGE, FIRST_OLD_AGE),
    "age_65_plus": slice(FIRST_OLD_AGE, None),
}
FLOWS = ("births", "deaths", "immigrants", "emigrants")


def apportion(cells: Array, totals: Array) -> Array:
    """Whole numbers near `cells` [year, ...] that sum to `totals` [year].

    The running sum is rounded, so any run of neighbouring ages is also within about one person of its true sum.
    """
    running = np.cumsum(cells.reshape(len(cells), -1), axis=1)
    running = np.rint(running * (totals[:, None] / (running[:, -1:] + TINY)))
    running[:, 1:] -= running[:, :-1].copy()
    return running.reshape(cells.shape)


class Whole:
    """A projection in whole persons. Rates and ratios are those of the unrounded figures."""

    def __init__(self, projection: Projection) -> None:
        self._cells = projection.population
        series = indicators.summary(projection)
        for name in series.keys() & {"population", "foreign_born", "domestic_in", "domestic_out", *FLOWS}:
            series[name] = np.rint(series[name])
        series["net_migration"] = series["immigrants"] - series["emigrants"]
        self._bands = apportion(np.stack([series[name] for name in BANDS], axis=1), series["population"])
        self.series: dict[str, Array] = series | dict(zip(BANDS, self._bands.T, strict=True))

    @cached_property
    def population(self) -> Array:
        """[year, group, sex, age], summing to each age band and to the foreign-born."""
        native = self._cells[:, : NATIVE + 1]
        foreign = self._cells[:, NATIVE + 1 :]
        whole = np.empty_like(self._cells)
        abroad = np.zeros_like(self._bands)
        if foreign.size:
            by_band = np.stack([foreign[..., ages].sum(axis=(1, 2, 3)) for ages in BANDS.values()], axis=1)
            abroad = np.minimum(apportion(by_band, self.series["foreign_born"]), self._bands)
        for band, ages in enumerate(BANDS.values()):
            whole[:, : NATIVE + 1, :, ages] = apportion(native[..., ages], self._bands[:, band] - abroad[:, band])
            if foreign.size:
                whole[:, NATIVE + 1 :, :, ages] = apportion(foreign[..., ages], abroad[:, band])
        return whole


_rounded: WeakKeyDictionary[Projection, Whole] = WeakKeyDictionary()


def whole(projection: Projection) -> Whole:
    """Rounded once, and kept for as long as the projection is."""
    found = _rounded.get(projection)
    if found is None:
        found = _rounded[projection] = Whole(projection)
    return found


def nearest_summing_to(cells: Array, totals: Array) -> Array:
    """Whole numbers, none negative, near `cells` [year, part] that sum to `totals` [year].

    The largest remainders are rounded up, so a cell that is whole already stays as it is.
    """
    cells = np.maximum(cells, 0) + TINY
    cells = cells * (totals / cells.sum(axis=1))[:, None]
    floors = np.floor(cells)
    ranks = np.argsort(np.argsort(floors - cells, axis=1, kind="stable"), axis=1)
    return np.asarray(floors + (ranks < (totals - floors.sum(axis=1))[:, None]))


def both_ways(cells: Array, part_totals: Array, group_totals: Array) -> Array:
    """Whole numbers near `cells` [year, part, group] that sum to both totals, which are whole and agree."""
    # The first year sets the order, so that a year's figures do not depend on how many years follow it.
    *groups, largest = np.argsort(cells[0].sum(axis=0))
    rounded = np.zeros_like(cells)
    owed = np.zeros_like(part_totals)
    for group in groups:
        # What a part lost by rounding in one group it gets back in the next, unless it has nobody there.
        wanted = cells[..., group] + owed * np.minimum(cells[..., group], 1)
        rounded[..., group] = nearest_summing_to(wanted, group_totals[:, group])
        owed += cells[..., group] - rounded[..., group]
    rounded[..., largest] = part_totals - rounded.sum(axis=-1)
    for year, part in np.argwhere(rounded[..., largest] < 0):
        table = rounded[year]
        while table[part, largest] < 0:
            group = table[part].argmax()
            other = table[:, largest].argmax()
            table[[part, other], [largest, group]] += 1
            table[[part, other], [group, largest]] -= 1
    return rounded
