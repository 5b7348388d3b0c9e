"""Smooth corrections that bring a first guess by birth group into line with a round's main results."""

import numpy as np

from popproj.baselines.rounds.recipes.documented_assumptions import single_ages
from popproj.baselines.rounds.recipes.held_totals import aims
from popproj.baselines.rounds.recipes.smooth_fit import Curves, Unknown, fit, rough, smooth
from popproj.baselines.rounds.recipes.tables_by_span import (
    FOREIGN_BORN,
    cells_of,
    projected_years,
    spread,
    straight_lines,
    with_total,
)
from popproj.baselines.rounds.round import Round
from popproj.model import engine
from popproj.model.arrays import NATIVE, TINY, WOMEN, Array
from popproj.model.assumptions import Assumptions, Fertility, Migration


class GroupFit:
    """The results tell only the native-born from the foreign-born, so the foreign groups share their corrections."""

    def __init__(self, round_: Round, base: Array, guess: Assumptions) -> None:
        self.settings, self.mortality = round_.spec["fit"], guess.mortality
        self.years, self.ages = projected_years(round_), single_ages(round_)
        self.guess = engine.single(base, guess, round_.spec["boys_share"], "competing-risks")

        self.figures = {
            key: (cells_of(rows, 2, self.ages), rows[["value"]].to_numpy(), rows[["tolerance"]].to_numpy())
            for key, rows in aims(round_).groupby(["year", "measure"])
        }
        fertility = round_.table("fertility")
        printed = spread(fertility, self.years, self.ages)[:, 0, 0] / 1000
        self.all_women = {year: printed[self.years.index(year)] for year in set(fertility["year"])}

    def unknowns(self) -> dict[str, Unknown]:
        """Curves by age are [knot in time, sex, age], and levels [sex, year]; fertility has one sex."""
        ages = len(self.ages)
        unknowns = {"population": Unknown(rough(ages, **self.settings["population"]), (2,))}
        for name, stated in self.settings["profiles"].items():
            basis = smooth(ages, stated["spread"], stated.get("width", 1))
            unknowns[name] = Unknown(basis, (1, stated.get("sexes", 2)))
            if "years" in stated:
                basis = smooth(ages, stated["change"], stated.get("width", 1) * 1.3)
                unknowns[f"{name}_change"] = Unknown(basis, (len(stated["years"]) - 1, stated.get("sexes", 2)))
        for name, stated in self.settings["levels"].items():
            knots = stated["years"]
            basis = straight_lines(self.years, knots) @ rough(len(knots), stated["spread"], memory=stated["memory"])
            unknowns[name] = Unknown(basis, (stated.get("sexes", 2),))
        return unknowns

    def _profile(self, curves: Curves, name: str) -> Array:
        """[1 or year, 1, sex, age, scenario]: a factor by age, which may change from one knot in time to the next."""
        at_knots = curves[name]
        knots = self.settings["profiles"][name].get("years")
        if knots:
            at_knots = np.cumsum(np.concatenate([at_knots, curves[f"{name}_change"]]), axis=0)
            at_knots = np.tensordot(straight_lines(self.years, knots), at_knots, axes=1)
        return np.exp(at_knots[:, None])

    def batch(self, curves: Curves) -> engine.Batch:
        guess = self.guess

        def level(name: str) -> Array:
            return np.exp(curves[name]).swapaxes(0, 1)[:, None, :, None]

        def corrected(rates: Array, native: Array, foreign: Array) -> Array:
            return np.concatenate([rates[:, :1] * native, rates[:, FOREIGN_BORN] * foreign], axis=1)

        def keeping_total(immigrants: Array, name: str) -> Array:
            pooled = immigrants.sum(axis=1, keepdims=True)
            factor = self._profile(curves, name)
            kept: Array = factor * (pooled.sum(axis=3, keepdims=True) / (pooled * factor).sum(axis=3, keepdims=True))
            return kept

        odds = guess.population[FOREIGN_BORN] / guess.population[NATIVE] * self._profile(curves, "foreign_born")[0]
        everyone = guess.population.sum(axis=0) * np.exp(curves["population"])
        tfr = guess.fertility.sum(axis=2, keepdims=True)
        fertility = with_total(guess.fertility * self._profile(curves, "mothers")[:, :, 0], tfr, axis=2)
        return guess._replace(
            population=with_total(np.concatenate([np.ones_like(odds[:1]), odds]), everyone, axis=0),
            fertility=corrected(fertility, level("native_tfr")[:, :, 0], level("foreign_tfr")[:, :, 0]),
            immigration=corrected(
                guess.immigration,
                keeping_total(guess.immigration[:, :1], "native_immigrants"),
                keeping_total(guess.immigration[:, FOREIGN_BORN], "foreign_immigrants"),
            ),
            emigration=corrected(
                guess.emigration,
                self._profile(curves, "native_emigrants") * level("native_emigration"),
                self._profile(curves, "foreign_emigrants") * level("foreign_emigration"),
            ),
        )

    def misfit(self, curves: Curves) -> Array:
        """[figure, scenario]: the errors of the run that the curves give, in tolerances."""
        batch = self.batch(curves)
        errors = [self._errors(self.years.start - 1, "population", batch.population)]
        for when, year in zip(self.years, engine.project_years(batch), strict=True):
            counts = year._replace(births=year.births[:, None])._asdict()
            errors += [self._errors(when, name, counts[name]) for name in counts if (when, name) in self.figures]
            if (printed := self.all_women.get(when)) is not None:
                rates = year.births.sum(axis=0) / (year.exposure[:, WOMEN].sum(axis=0) + TINY)
                errors.append((rates - printed[:, None])[printed > 0] / self.settings["fertility_tolerance"])
        return np.concatenate(errors)

    def _errors(self, year: int, measure: str, counts: Array) -> Array:
        """From [group, sex, age, scenario], where births have the mothers as their only sex."""
        cells, printed, tolerance = self.figures[year, measure]
        pooled = np.stack([counts[NATIVE], counts[FOREIGN_BORN].sum(axis=0)])
        errors: Array = (np.tensordot(cells[:, :, : counts.shape[1]], pooled, axes=3) - printed) / tolerance
        return errors

    def solve(self) -> tuple[Array, Assumptions]:
        """The base population and the main assumptions."""
        best = self.batch(fit(self.unknowns(), self.misfit))
        migration = Migration(best.immigration[..., 0], best.emigration[..., 0])
        return best.population[..., 0], Assumptions(Fertility(best.fertility[..., 0]), self.mortality, migration)
