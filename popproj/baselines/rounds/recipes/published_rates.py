"""A baseline from an observed population and a projection's published rates and yearly totals.

The rates, and each year's number of immigrants and emigrants, are used as published. Who the migrants are, and the
ages of the oldest, are fitted to the published population, births and deaths.
"""

import numpy as np
from scipy.ndimage import gaussian_filter1d

from popproj.baselines.catalogue import BASELINE_FILE, load_baseline
from popproj.baselines.rounds.recipes.documented_assumptions import single_ages
from popproj.baselines.rounds.recipes.held_totals import EXACT, QUICK, Figures, Run, run_to_totals
from popproj.baselines.rounds.recipes.own_variants import own_variants
from popproj.baselines.rounds.recipes.smooth_fit import Curves, Unknown, fit, normalised, ramps, smooth
from popproj.baselines.rounds.recipes.tables_by_cell import between, fertility_shape, grid
from popproj.baselines.rounds.recipes.tables_by_span import FOREIGN_BORN, projected_years, with_total
from popproj.baselines.rounds.round import Round
from popproj.model import engine
from popproj.model.arrays import NATIVE, SEXES, TINY, WOMEN, Array
from popproj.model.baseline import Baseline
from popproj.model.projection import project_freely
from popproj.model.step import aged


def build(round_: Round) -> dict[str, Baseline]:
    publication = Publication(round_)
    figures = Figures(round_, round_.spec["horizon"])
    curves = fit(publication.unknowns(), lambda trial: figures.misfit(publication.run(trial, QUICK)))
    run = publication.run(curves, EXACT)
    main = run.assumptions()
    return {BASELINE_FILE: round_.baseline(run.population[0, ..., 0], main, own_variants(round_, main))}


class Publication:
    """The published inputs as arrays, first guesses for the rest, and the run that they give with a set of curves."""

    def __init__(self, round_: Round) -> None:
        self.round, self.settings = round_, round_.spec["fit"]
        self.years, self.ages = projected_years(round_), single_ages(round_)
        totals = round_.table("results").query(self.settings["totals"])
        self.immigrants, self.emigrants, tfr = grid(
            totals, "value", measure=["immigrants", "emigrants", "tfr"], year=self.years
        )
        shape = fertility_shape(round_.table("fertility_rates"), "rate", self.years, len(self.ages))
        self.all_women = (shape * tfr[:, None])[..., None]

        deaths = round_.table("death_rates")
        printed = sorted(set(deaths["year"]))
        log_rates = np.log(grid(deaths, "rate", year=printed, sex=SEXES, age=self.ages))
        self.death_rate = np.exp(between(self.years, printed, log_rates))[:, None, ..., None]

        self.returning, native_emigrants, natives = (
            self._by_age("native_migration", column) for column in ("immigrants", "emigrants", "population_start")
        )
        self.base = np.stack([self._by_age("population", group) for group in round_.spec["groups"]])
        # The count ends in an open age. The natives of the migration table, a year older there, divide it further.
        self.oldest = slice(round_.table("population")["age"].max(), None)
        self.oldest_shape = np.pad(natives[:, 1:], ((0, 0), (0, 1)))[:, self.oldest]
        natives[:, 0] = natives[:, 1] / 2  # newborns are there for half the year
        self.native_rate = native_emigrants / natives
        self._first_guesses(native_emigrants)

    def _by_age(self, table: str, column: str) -> Array:
        return grid(self.round.table(table), column, 0.0, sex=SEXES, age=self.ages)

    def _first_guesses(self, native_emigrants: Array) -> None:
        """For the foreign-born, a mean of one observed year and an earlier round's long run."""
        lender = load_baseline(self.round.spec["profiles_from"])
        lent = project_freely(lender, lender.main)
        ages = np.minimum(self.ages, lender.open_age)
        immigrants, emigrants, exposure, births = (
            np.stack([cells[:, NATIVE], cells[:, FOREIGN_BORN].sum(axis=1)], axis=1)[..., ages]
            for cells in (lent.immigrants, lent.emigrants, lent.exposure, lent.births)
        )
        later = len(immigrants) // 2
        weight = self.settings["observed_weight"]

        def blend(observed: Array, long_run: Array) -> Array:
            return np.asarray(weight * observed + (1 - weight) * long_run)

        def foreign(column: str, natives: Array) -> Array:
            return np.maximum(self._by_age("observed_migration", column) - natives, 0)

        self.arrived = with_total(foreign("immigrants", self.returning), np.ones(1), axis=(0, 1))
        self.arriving = blend(self.arrived, with_total(immigrants[later, 1], np.ones(1), axis=(0, 1)))

        # Both sets of rates are brought to one level. The very old are too few, so they get the long-run rates.
        stock = aged(self.base[..., None])[1, ..., 0]
        few = 1000
        left = gaussian_filter1d(foreign("emigrants", native_emigrants), 1)
        long_run = emigrants[later, 1] / (exposure[later, 1] + TINY)
        left *= (long_run * stock).sum() / left.sum()
        self.foreign_rate = blend((left + few * long_run) / (stock + few), long_run)

        def growth(yearly: Array) -> Array:
            """[year]: as in the earlier round, counted from its own start."""
            return np.asarray(np.interp(range(len(self.years)), range(len(yearly)), yearly / yearly[0]))

        self.returning_growth = growth(immigrants[:, NATIVE].sum(axis=(1, 2)))
        self.native_rate_growth = growth(
            emigrants[:, NATIVE].sum(axis=(1, 2)) / (self.native_rate * exposure[:, NATIVE]).sum(axis=(1, 2))
        )
        rates = births[later] / (exposure[later, :, WOMEN] + TINY)
        ratio = (rates + 1e-3) / (rates[NATIVE] + 1e-3)  # the ratio of two rates near zero is noise
        self.fertility = with_total(self.all_women[:, None] * ratio[..., None], rates.sum(axis=1)[:, None, None], 2)

    def unknowns(self) -> dict[str, Unknown]:
        spread = self.settings["spread"]
        ages = len(self.ages)
        unknowns = {
            "oldest": Unknown(spread["oldest"] * np.arange(self.oldest_shape.shape[1])[:, None]),
            "native_levels": Unknown(spread["native_level"] * np.eye(2), (2,)),
        }
        for name, knots in self.settings["changes"].items():
            unknowns[name] = Unknown(smooth(ages, spread["profile"]))
            unknowns[f"{name}_sexes"] = Unknown(smooth(ages, spread["sexes"], width=2), (2,))
            unknowns[f"{name}_change"] = Unknown(smooth(ages, spread["change"], width=1.5), (len(knots) - 1,))
        if self.settings.get("waves"):
            unknowns["wave"] = Unknown(smooth(ages, spread["wave"], width=2), (len(self.settings["waves"]), 2))
        return unknowns

    def run(self, curves: Curves, passes: int) -> Run:
        def changing(name: str, start: Array) -> Array:
            """[year, sex, age, scenario]"""
            change = np.tensordot(ramps(self.years, self.settings["changes"][name]), curves[f"{name}_change"], axes=1)
            profile: Array = start[..., None] * np.exp(curves[name] + curves[f"{name}_sexes"] + change[:, None])
            return profile

        base = np.repeat(self.base[..., None], curves["oldest"].shape[-1], axis=-1)
        shares = normalised(self.oldest_shape[..., None] * np.exp(curves["oldest"]))
        base[:, :, self.oldest] = base[:, :, self.oldest].sum(axis=2, keepdims=True) * shares

        ends = [self.years[0], self.years[-1]]
        returning, native_rate = (
            (growth[:, None] * np.exp(between(self.years, ends, level.cumsum(axis=0))))[:, None, None]
            * first[..., None]
            for growth, level, first in zip(
                (self.returning_growth, self.native_rate_growth),
                curves["native_levels"],
                (self.returning, self.native_rate),
                strict=True,
            )
        )
        others = self.immigrants[:, None, None, None] - returning.sum(axis=(1, 2), keepdims=True)
        arriving = others * normalised(changing("immigration", self.arriving), (1, 2))
        foreign_rate = changing("emigration", self.foreign_rate)
        for wave, curve in zip(self.settings.get("waves", ()), curves.get("wave", ()), strict=True):
            t = self.years.index(wave["year"])
            foreign_rate[t] = self._with_wave(t, wave["arrived"], curve, foreign_rate[t], native_rate[t])

        def scaling(t: int, emigrants: Array) -> Array:
            natives, foreign = emigrants.sum(axis=(1, 2), keepdims=True)
            return np.stack([np.ones_like(natives), (self.emigrants[t] - natives) / foreign])

        batch = engine.Batch(
            base,
            self.fertility,
            self.death_rate,
            np.stack([returning, arriving], axis=1),
            np.stack([native_rate, foreign_rate], axis=1),
            self.round.spec["boys_share"],
        )
        return run_to_totals(batch, scaling, self.all_women, passes)

    def _with_wave(self, t: int, arrived: int, curve: Array, usual: Array, native_rate: Array) -> Array:
        """The foreign-born's rates in a year of far more emigrants than the next.

        The extra ones start out like the observed immigrants, as old as those who `arrived` in a year have become.
        """
        natives, stock = self.base[..., None]
        ordinary = self.emigrants[t + 1] - (native_rate * natives).sum(axis=(0, 1))
        since = self.years[t] - arrived
        extra = np.pad(gaussian_filter1d(self.arrived, 1), ((0, 0), (since, 0)))[:, :-since, None] * np.exp(curve)
        extra = (self.emigrants[t] - self.emigrants[t + 1]) * normalised(extra, (0, 1))
        rates: Array = usual * ordinary / (usual * stock).sum(axis=(0, 1)) + extra / (stock + 100)
        return rates
