"""Estimates the constants in `data/methods/cohort_drift.csv`, and prints them as that file.

It needs SCB's tables in $POPPROJ_REAL_FILES, and uses no year after 2019. Each municipality's traits in one year are
held against how its cohorts changed in some later years. The unusual years 2014-2017 are left out.
"""

import os
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.backtest import Trial, municipal_files
from popproj.baselines.area.nation import FIRST_YEAR
from popproj.baselines.area.totals import line_through
from popproj.methods.cohort_drift import KNOTS, TRAITS, between_knots, traits_of

LATER_YEARS = {2010: (2011, 2012, 2013), 2013: (2018, 2019), 2017: (2018, 2019)}
MOST_WEIGHT = 300
"""Persons in a cohort. Above this, a cohort's drift is no longer mostly chance, and large cities should not decide."""
CREDIT = """\
# Estimated by benchmarks/drift.py, on Statistics Sweden's (SCB) figures for the 290 municipalities up to 2019.
# The yearly drift of a cohort, for one unit of each trait. popproj/methods/cohort_drift.py defines the traits.
"""


def trends(trial, year):
    totals = np.array([trial.total(each) for each in range(FIRST_YEAR, year + 1)], float).T
    return np.array([line_through(np.where(own > 0, own, np.nan), totals.sum(axis=0), year).rate for own in totals])


def estimated(files):
    trial, rows, drifts = Trial(files, 2019, 0), [], []
    people = {year: trial.observed(year).sum(axis=1).astype(float) for year in range(2010, 2020)}
    for base, years in LATER_YEARS.items():
        traits = traits_of(people[base], people[base].sum(axis=0), trends(trial, base))
        design = (between_knots(traits.shape[1])[:, :, None] * traits[:, :, None])[:, 1:95]
        actual = sum(people[year][:, 1:95] for year in years)
        national = {year: people[year].sum(axis=0)[1:95] / people[year - 1].sum(axis=0)[:94] for year in years}
        expected = sum(people[year - 1][:, :94] * national[year] for year in years) + 1e-9
        root = np.sqrt(np.minimum(expected, MOST_WEIGHT)).ravel()
        rows.append(design.reshape(len(root), -1) * root[:, None])
        drifts.append((actual / expected - 1).ravel() * root)
    found = np.linalg.lstsq(np.concatenate(rows), np.concatenate(drifts))[0]
    return pd.DataFrame(found.reshape(len(KNOTS), -1).round(4), pd.Index(KNOTS, name="age"), TRAITS)


if __name__ == "__main__":
    print(CREDIT + estimated(municipal_files(Path(os.environ["POPPROJ_REAL_FILES"]))).to_csv(), end="")
