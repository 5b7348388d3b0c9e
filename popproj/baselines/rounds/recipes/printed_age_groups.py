"""A baseline from a report that prints its results in five-year age groups, but no single ages or migration profiles.

The report's rates and yearly flows are used as printed. The base population by single age and birth group, the age
profiles of migration and the foreign-born women's ages at childbirth are fitted to its results.
"""

import numpy as np
import pandas as pd
from scipy.interpolate import PchipInterpolator
from scipy.special import expit, logit

from popproj.baselines.catalogue import BASELINE_FILE
from popproj.baselines.observed import national_history
from popproj.baselines.rounds.recipes.held_totals import EXACT, QUICK, Figures, Run, run_to_totals
from popproj.baselines.rounds.recipes.smooth_fit import Curves, Unknown, fit, normalised, ramps, rough, smooth
from popproj.baselines.rounds.recipes.tables_by_cell import between, fertility_shape, grid
from popproj.baselines.rounds.recipes.tables_by_span import projected_years, with_total
from popproj.baselines.rounds.round import Round
from popproj.methods.permits import Permits, usual_relative_risk, with_permits
from popproj.model import engine
from popproj.model.arrays import NATIVE, SEXES, WOMEN, Array
from popproj.model.assumptions import Mortality
from popproj.model.baseline import Baseline

HOLDOUT_FILE = "holdout.json.gz"
FOREIGN = 1


def build(round_: Round) -> dict[str, Baseline]:
    report = Report(round_)
    return {
        BASELINE_FILE: report.fitted_until(round_.spec["horizon"], variants=True),
        HOLDOUT_FILE: report.fitted_until(round_.spec["fit"]["holdout_until"], variants=False),
    }


def reduced_mortality(round_: Round) -> Mortality:
    """The first year's death rates, each reduced by its printed percentage from year to year."""
    years = projected_years(round_)
    stated = round_.spec["open_expectancy"]
    table = round_.table("death_rates")
    reductions = round_.table("death_rate_reductions")
    ages = range(table["age"].max() + 1)
    printed = sorted(set(reductions["year"]))
    percent = np.empty((len(years) - 1, 2, len(ages)))
    for (sex, age), row in reductions.sort_values(["age", "year"]).groupby(["sex", "age"], sort=False):
        line = np.polyval(np.polyfit(row["year"], row["percent"], 1), printed)
        line[: len(row)] = row["percent"]  # the straight line is used only where a row lacks a year
        percent[:, SEXES.index(str(sex)), int(str(age)) :] = np.interp(years[1:], printed, line)[:, None]
    first = grid(table, "per_1000", sex=SEXES, age=ages) / 1000
    rates = np.cumprod(np.concatenate([first[None], 1 - percent / 100]), axis=0)
    growth = (1 + stated["yearly_percent"] / 100) ** np.arange(1, len(years) + 1)
    return Mortality(rates[:, None], np.outer(growth, [stated[sex] for sex in SEXES]))


def _single_ages(groups: pd.DataFrame, ages: int) -> Array:
    """[sex, age]: a smooth first guess that keeps the sum of each printed group."""
    firsts = sorted(set(groups["age_from"]))
    counts = grid(groups, "value", sex=SEXES, age_from=firsts)
    # Those at or above each age fall away smoothly on a log scale, which suits the oldest too.
    older = np.cumsum(counts[:, ::-1], axis=1)[:, ::-1]
    curve = np.exp(PchipInterpolator(firsts, np.log(older), axis=1)(np.arange(ages)))
    return -np.diff(curve, axis=1, append=0.0)


def _to_observed_totals(population: Array, year: int) -> Array:
    """[group, sex, age, scenario], scaled to the counted native and foreign-born, which the report only rounds."""
    history = national_history()
    everyone, foreign = (history.series[name][year - history.first_year] for name in ("population", "foreign_born"))
    return with_total(population, np.reshape([everyone - foreign, foreign], (2, 1, 1, 1)), axis=(1, 2))


class Report:
    """The printed inputs as arrays, and the run that they give together with a set of curves."""

    def __init__(self, round_: Round) -> None:
        self.round, self.settings, self.years = round_, round_.spec["fit"], projected_years(round_)
        self.groups, self.base_year = list(round_.spec["groups"]), round_.spec["base_year"]
        self.results = results = round_.table("results").query("variant == 'main'")
        self.mortality = reduced_mortality(round_)
        self.ages = ages = self.mortality.rates.shape[-1]

        base = results.query(self.settings["age_groups"])
        self.base = _single_ages(base[base["year"] == self.base_year], ages)
        self.foreign_share = np.interp(np.arange(ages), *np.transpose(self.settings["foreign_born_share"]))
        self.fertility_shape = fertility_shape(round_.table("fertility_rates"), "per_1000", self.years, ages)
        self.tfr = grid(results.query(self.settings["tfr"]), "value", year=self.years)
        self.immigrants, self.emigrants = (
            grid(rows.dropna(subset="sex"), "value", year=self.years, birth_group=self.groups, sex=SEXES)
            for rows in (results[results["measure"] == measure] for measure in ("immigrants", "emigrants"))
        )
        self.arriving, self.leaving, fertility = (
            grid(round_.table("starting_profiles"), column, birth_group=self.groups, sex=SEXES, age=range(ages))
            for column in ("immigrants", "emigration_rate", "fertility_rate")
        )
        floored = fertility[:, WOMEN] + 1e-3  # the ratio of two rates near zero is noise
        self.fertility_ratio = floored[FOREIGN] / floored[NATIVE]

        permits = round_.table("asylum_permits")
        self.permits = {
            str(name): grid(rows, "permits", 0.0, year=self.years) for name, rows in permits.groupby("alternative")
        }
        self.main_permits = self.permits[round_.spec["asylum"]["main"]]
        # The sexes of the permit holders, from how immigration of each sex rises and falls with the permits.
        known = self.main_permits > 0
        slopes = np.polyfit(self.main_permits[known], self.immigrants[known, FOREIGN], 1)[0]
        self.asylum_sexes = slopes / slopes.sum()

    def unknowns(self) -> dict[str, Unknown]:
        spread = self.settings["spread"]
        ages = self.ages
        changes = {name: len(knots) - 1 for name, knots in self.settings["changes"].items()}
        profiles = {}
        for flow in ("immigration", "emigration"):
            profiles[flow] = Unknown(smooth(ages, spread["profile"]))
            profiles[f"{flow}_sexes"] = Unknown(smooth(ages, spread["sexes"]), (2,))
            profiles[f"native_{flow}"] = Unknown(smooth(ages, spread[f"native_{flow}"]))
        return profiles | {
            "base": Unknown(rough(ages, spread["base"], memory=4), (2,)),
            "foreign_share": Unknown(smooth(ages, spread["foreign_share"]), (2,)),
            "asylum": Unknown(smooth(ages, spread["asylum"], width=0.7), (2,)),
            "immigration_change": Unknown(smooth(ages, spread["change"], width=1.5), (changes["immigration"], 2)),
            "emigration_change": Unknown(smooth(ages, spread["change"], width=2), (changes["emigration"], 2)),
            "mothers": Unknown(smooth(ages, spread["mothers"], width=2)),
            "foreign_fertility": Unknown(np.eye(changes["fertility"] + 1) * spread["mothers"]),
            "tfr": Unknown(np.eye(len(self.years))),
        }

    def asylum_profile(self, curves: Curves) -> Array:
        """[sex, age, scenario], summing to 1."""
        by_age = normalised(self.arriving[FOREIGN, ..., None] * np.exp(curves["asylum"]))
        return np.asarray(by_age * self.asylum_sexes[:, None, None])

    def run(self, curves: Curves, passes: int) -> Run:
        def changing(name: str, start: Array) -> Array:
            """[year, group, sex, age, scenario]: a profile, of which that of the foreign-born changes over time."""
            logs = np.stack(np.broadcast_arrays(curves[f"native_{name}"], curves[name] + curves[f"{name}_sexes"]))
            profile = np.repeat((start[..., None] * np.exp(logs))[None], len(self.years), axis=0)
            weights = ramps(self.years, self.settings["changes"][name])
            profile[:, FOREIGN] *= np.exp(np.tensordot(weights, curves[f"{name}_change"], axes=1))
            return profile

        everyone = self.base[..., None] * np.exp(curves["base"])
        share = expit(logit(self.foreign_share)[:, None] + curves["foreign_share"])
        base = _to_observed_totals(np.stack([1 - share, share]) * everyone, self.base_year)

        others = self.immigrants.copy()
        others[:, FOREIGN] -= np.outer(self.main_permits, self.asylum_sexes)
        immigration = normalised(changing("immigration", self.arriving)) * others[..., None, None]
        immigration[:, FOREIGN] += self.main_permits[:, None, None, None] * self.asylum_profile(curves)

        level = between(self.years, self.settings["changes"]["fertility"], curves["foreign_fertility"])
        foreign = self.fertility_ratio[:, None] * np.exp(curves["mothers"] + level[:, None])
        # The TFR may lie anywhere that rounds to the printed one; the printed births say where.
        tfr = self.tfr[:, None] + self.settings["tfr_rounding"] * np.tanh(curves["tfr"])
        all_women = self.fertility_shape[..., None] * tfr[:, None]
        fertility = np.stack([all_women, all_women * foreign], axis=1)

        def scaling(t: int, emigrants: Array) -> Array:
            factor: Array = self.emigrants[t, ..., None, None] / emigrants.sum(axis=2, keepdims=True)
            return factor

        emigration = changing("emigration", self.leaving)
        batch = engine.Batch(base, fertility, self.mortality.rates[..., None], immigration, emigration)
        return run_to_totals(batch, scaling, all_women, passes)

    def fitted_until(self, last_year: int, variants: bool) -> Baseline:
        """The baseline fitted to the results up to a year. The printed assumptions are used for all years."""
        figures = Figures(self.round, last_year)
        curves = fit(self.unknowns(), lambda trial: figures.misfit(self.run(trial, QUICK)))
        run = self.run(curves, EXACT)
        base = run.population[0, ..., 0]
        main = run.assumptions(self.mortality.open_expectancy)
        plain = self.round.baseline(base, main, {})
        if not variants:
            return plain

        profile = np.zeros_like(base)
        profile[FOREIGN] = self.asylum_profile(curves)[..., 0]
        risk = usual_relative_risk("asylum")
        changed = {}
        for name, stated in self.round.spec["variants"].items():
            extra = self.permits[stated["permits"]] - self.main_permits
            changed[name] = with_permits(plain, main, [Permits(extra, profile, risk)])
        return self.round.baseline(base, main, changed, parameters={"asylum_profile": profile})
