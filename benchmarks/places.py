"""The 290 municipalities against one projection of Sweden, and how the cost grows with the number of parts.

With `--fit` it estimates IMMIGRATION_POWER instead, from SCB's tables in $POPPROJ_REAL_FILES.
"""

import itertools
import os
import sys
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.timing import medians, peak
from popproj import Scenario, project
from popproj.baselines.municipalities.bundle import municipalities
from popproj.baselines.municipalities.figures import FOREIGN_BORN_YEAR, figures
from popproj.model.parts import Course, Habits
from popproj.subareas.run import run_parts

fresh = itertools.count(1)


def sweden():
    return project(municipalities().whole, Scenario(tfr_shift=next(fresh) * 1e-5, e0_shift=1, migration_shift=5000))


def each_cut_in(pieces):
    parts = municipalities()
    habits, course = ([np.repeat(each, pieces, axis=-1) for each in arrays] for arrays in (parts.habits, parts.course))
    population = np.repeat(parts.population, pieces, axis=-1) / pieces
    return replace(parts, population=population, habits=Habits(*habits), course=Course(*course))


def running(parts):
    return lambda: run_parts(parts, sweden().projection)


def immigration_power(folder):
    events = pd.read_csv(next((folder / "municipal").glob("events_*")), dtype={"code": str}).query("sex == 'total'")
    sums = events.groupby("code")[["immigrants", "population"]].sum()
    shares = (figures("foreign_born")[FOREIGN_BORN_YEAR] / figures("totals")[FOREIGN_BORN_YEAR]).dropna()
    rates = (sums["immigrants"] / sums["population"])[shares.index]
    return np.polyfit(np.log(shares), np.log(rates), 1)[0]


def main():
    if "--fit" in sys.argv:
        print(f"IMMIGRATION_POWER = {immigration_power(Path(os.environ['POPPROJ_REAL_FILES'])):.2f}")
        return
    start = time.process_time()
    municipalities()
    loading = time.process_time() - start
    all_290, tenfold = running(municipalities()), running(each_cut_in(10))
    one, many = medians(15, (sweden, 40), (all_290, 2))
    _, more = medians(5, (all_290, 5), (tenfold, 1))
    print("| Places | Measured | Target |\n|---|--:|--:|")
    print(f"| The 290: times one projection of Sweden | {many:.0f} | at most 100 |")
    print(f"| Ten times as many parts: time, memory | {more:.1f}, {peak(tenfold) / peak(all_290):.1f} | at most 12 |")
    print(f"\nThe 290 took {one * many * 1e3:.0f} ms, and reading their file {loading:.2f} s.")


if __name__ == "__main__":
    main()
