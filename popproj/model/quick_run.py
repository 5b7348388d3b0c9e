"""All the years of one scenario under competing risks, rearranged for speed. This is what runs when a slider moves.

The tests hold these runs to the plain step. Once the rates are given, that step is linear in the people who go into
it. With S for `survival`, a for `resident_time` and b for `entrant_time`, a cell with R residents and I entrants has

    exposure = R·a + I·b        population = R·S + I·a        deaths = m·exposure        emigrants = e·exposure

The entrants are the assumed immigrants I, the share s of the year's B newborns, and the share p of the x extra
immigrants that steering adds. Only R, B and x depend on earlier years. Everything else is worked out for all years at
once, before and after the loop. Arrays are [year, group, sex, age], or [year, cell] where they are flat.
"""

from collections.abc import Iterator

import numpy as np

from popproj.model.arrays import NATIVE, TINY, WOMEN, Array
from popproj.model.baseline import Baseline
from popproj.model.steering import LEAST_GAIN, Course, Movers, fertile_ages, steered_year
from popproj.model.step import Rates, Year, sex_shares, staying

_NEWBORN = np.s_[:, NATIVE, :, 0]


def _flat(cells: Array) -> Array:
    return cells.reshape(len(cells), -1)


class _Run:
    """The population, year after year:

        population = R·S + I·a + B·s·a + x·p·a

    The terms are the rows of a table, so that one product with the weights (1, 1, B, x) gives a year.
    """

    def __init__(self, baseline: Baseline, rates: Rates, profile: Array | None = None) -> None:
        """`profile` is p. Without it there are no extra immigrants."""
        self.rates, self.sexes = rates, sex_shares(baseline.boys_share)
        self.survival, self.resident_time, self.entrant_time = staying(rates.death_rate + rates.emigration)
        years, *cells = self.survival.shape
        self.residents, self.population = np.zeros((years, *cells)), np.empty((years + 1, *cells))
        self.population[0] = baseline.population

        terms = np.empty((years, 3 if profile is None else 4, *cells))
        np.multiply(rates.immigration, self.resident_time, out=terms[:, 1])
        terms[:, 2] = 0
        terms[:, 2][_NEWBORN] = self.sexes * self.resident_time[_NEWBORN]
        if profile is not None:
            np.multiply(profile, self.resident_time, out=terms[:, 3])
        self._terms, self._weights = terms.reshape(*terms.shape[:2], -1), np.ones(terms.shape[1])
        self._surviving, self._survival = self._terms[:, 0], _flat(self.survival)
        self._year_ends = _flat(self.population[1:])

    def years(self) -> Iterator[tuple[int, Array]]:
        """Each year's number and its flat residents, who are last year's population a year older."""
        shape = len(self.residents), -1, self.residents.shape[-1]
        before = self.population[:-1].reshape(shape)
        now = self.residents.reshape(shape)
        views = zip(before[..., :-1], now[..., 1:], before[..., -1], now[..., -1], _flat(now), strict=True)
        for t, (younger, a_year_older, oldest, open_age, residents) in enumerate(views):
            a_year_older[...] = younger
            open_age += oldest
            yield t, residents

    def end_year(self, t: int, residents: Array, born: float, extra: float | None = None) -> None:
        np.multiply(residents, self._survival[t], self._surviving[t])
        self._weights[2] = born
        if extra is not None:
            self._weights[3] = extra
        self._weights.dot(self._terms[t], self._year_ends[t])

    def finished(self, births: Array, immigrants: Array) -> Year:
        """The flows of all years. The results overwrite the factors, as new memory costs more than the arithmetic."""
        exposure = np.multiply(self.residents, self.resident_time, out=self.residents)
        exposure[_NEWBORN] += _flat(births).sum(axis=1, keepdims=True) * self.sexes * self.entrant_time[_NEWBORN]
        exposure += np.multiply(immigrants, self.entrant_time, out=self.entrant_time)
        deaths = np.multiply(self.rates.death_rate, exposure, out=self.survival)
        emigrants = np.multiply(self.rates.emigration, exposure, out=self.resident_time)
        return Year(self.population, births, deaths, immigrants, emigrants, exposure)


def run_freely(baseline: Baseline, rates: Rates) -> Year:
    """The years that the rates give as they stand. The population starts with the base year."""
    run = _Run(baseline, rates)
    women = np.s_[:, :, WOMEN]
    # births = f·exposure = (f·a)·R + f·I·b
    per_resident = np.zeros(run.residents.shape)
    per_resident[women] = rates.fertility * run.resident_time[women]
    to_immigrants = rates.fertility * rates.immigration[women] * run.entrant_time[women]
    known = _flat(to_immigrants).sum(axis=1).tolist()
    bearing = _flat(per_resident)
    for t, residents in run.years():
        run.end_year(t, residents, known[t] + bearing[t].dot(residents))
    return run.finished(per_resident[women] * run.residents[women] + to_immigrants, rates.immigration)


class _NetMigration:
    """What it takes to reach a net migration N. Summed over the cells,

        N = Σ (I + x·p) − Σ e·exposure
          = Σ I·(1 − e·b) + x·Σ p·(1 − e·b) − Σ e·a·R − B·Σ s·e·b

    This is linear in x, so x = (lacking + B·lost_per_birth) / gain, with the three terms defined below.
    """

    def __init__(self, run: _Run, profile: Array, wanted: Array) -> None:
        _, _, immigration, emigration = run.rates
        leaving = emigration * run.entrant_time
        self.lost_per_birth: list[float] = (leaving[_NEWBORN] @ run.sexes).tolist()
        """Σ s·e·b"""
        remaining = _flat(np.subtract(1, leaving, out=leaving))
        self.gain: list[float] = (np.vecdot(_flat(profile), remaining) + TINY).tolist()
        """Σ p·(1 − e·b)"""
        self._before_residents: list[float] = (wanted - np.vecdot(_flat(immigration), remaining)).tolist()
        self._lost_per_resident = _flat(np.multiply(emigration, run.resident_time, out=leaving))

    def lacking(self, t: int, residents: Array) -> float:
        """N − Σ I·(1 − e·b) + Σ e·a·R"""
        return self._before_residents[t] + float(self._lost_per_resident[t].dot(residents))


class _Births:
    """The births that give a TFR. At each age, all groups of women together have the exposure M and, at the unscaled
    fertility rates f, the births F:

        M = Σ (R·a + I·b + x·p·b)        F = Σ f·(R·a + I·b + x·p·b)

    The rates are scaled by TFR / Σ (F / M). As in `_Run`, the terms are the rows of a table, here with the weights
    (1, 1, x) for each group.
    """

    def __init__(self, run: _Run, profile: Array) -> None:
        fertility, _, immigration, _ = run.rates
        self._shape, self._ages = fertility.shape, fertile_ages(fertility)
        women = np.s_[..., WOMEN, self._ages]
        a = run.resident_time[women]
        b = run.entrant_time[women].copy()
        f = fertility[..., self._ages].copy()
        exposure = np.array([a, immigration[women] * b + TINY, profile[women] * b])
        # As [year, term, group, M or F, age]. The first term is multiplied by R when its year comes.
        self._terms = np.array([exposure, exposure * f]).transpose(2, 1, 3, 0, 4).copy()
        years, _, groups, _, ages = self._terms.shape
        self._rows, self._of_residents = self._terms.reshape(years, 3 * groups, -1), _flat(self._terms[:, 0])
        cells = np.arange(run.residents[0].size).reshape(run.residents[0].shape)
        self._mothers = cells[women].repeat(2, axis=0).ravel()
        self._weights, self._scales = np.ones((years, 3 * groups)), np.zeros(years)
        self._weights_of_extra = self._weights[:, 2 * groups :]
        sums = np.empty((2, ages))
        self._workspace = sums, sums.ravel(), *sums, np.ones(ages)

    def total(self, t: int, residents: Array, tfr: float, extra: float) -> float:
        sums, flat_sums, exposure, births, every_age = self._workspace
        of_residents = self._of_residents[t]
        of_residents *= residents[self._mothers]
        self._weights_of_extra[t] = extra
        self._weights[t].dot(self._rows[t], flat_sums)
        np.divide(births, exposure, exposure)
        unscaled_tfr, unscaled_births = sums.dot(every_age).tolist()
        self._scales[t] = scale = tfr / (unscaled_tfr + TINY)
        return float(scale * unscaled_births)

    def by_mother(self) -> Array:
        """[year, group, age], once every year has had its `total`."""
        weights = (self._weights * self._scales[:, None]).reshape(self._terms.shape[:3])
        births = np.zeros(self._shape)
        births[..., self._ages] = np.einsum("ytg,ytga->yga", weights, self._terms[:, :, :, 1])
        return births


def run_steered(baseline: Baseline, rates: Rates, course: Course, movers: Movers) -> Year:
    """The years with a TFR and a net migration. The population starts with the base year.

    B and x depend on each other, but x depends on B only through the few newborns who emigrate. So B is found with
    the x that a guess of B calls for, and x is then found exactly.
    """
    run = _Run(baseline, rates, movers.profile)
    net = _NetMigration(run, movers.profile, course.net_migration)
    births = _Births(run, movers.profile)
    tfr = course.tfr.tolist()
    guess = course.births.tolist()
    removable = movers.own.tolist()
    extras = np.zeros(len(tfr))
    by_plain_step = {}
    last_error = 1.0
    for t, residents in run.years():
        lacking = net.lacking(t, residents)
        lost_per_birth = net.lost_per_birth[t]
        gain = net.gain[t]
        born = births.total(t, residents, tfr[t], (lacking + guess[t] * last_error * lost_per_birth) / gain)
        last_error = born / guess[t] if guess[t] > 0 else 1.0
        lacking += born * lost_per_birth
        extra = lacking / gain if abs(lacking) > 1e-6 else 0.0
        if extra < -removable[t] or (extra and gain < LEAST_GAIN):
            # Immigration alone cannot give this net migration, and the step is not linear in the emigration rates.
            by_plain_step[t] = steered_year(baseline, rates, course, movers, t, run.residents[t])
            run.population[t + 1] = by_plain_step[t].population
        else:
            run.end_year(t, residents, born, extra)
            extras[t] = extra

    immigrants = movers.profile * extras[:, None, None, None]
    immigrants += rates.immigration
    years = run.finished(births.by_mother(), immigrants)
    for t, year in by_plain_step.items():
        for all_years, flow in zip(years[1:], year[1:], strict=True):
            all_years[t] = flow
    return years
